package rules

import (
	"cmp"
	"encoding"
	"math"
	"math/big"
	"net/netip"
	"reflect"
	"strconv"
	"time"

	"github.com/pith/pith"
)

// This file compares the values that equal does not look into.

// leaves is done unless a and b are both containers.
func (c *comparison) leaves(a, b reflect.Value) (same, done bool, err error) {
	x, y := factsOf(a.Type()).sort, factsOf(b.Type()).sort
	if x > y {
		a, b, x, y = b, a, y, x
	}
	switch {
	case y == sortContainer:
		return false, false, nil
	case x == sortBool && y == sortBool:
		same = a.Bool() == b.Bool()
	case x == sortString && y == sortString:
		same, err = a.String() == b.String(), c.budget.Step(int64(a.Len())/bytesPerStep)
	case (x == sortNumber || x == sortDecimal) && y <= sortDecimal:
		same, err = c.numbers(a, b)
	case x == sortString && y == sortDecimal:
		if d, notANumber := parseDecimal(nil, a.String()); notANumber == nil {
			same, err = c.numbers(reflect.ValueOf(d).Elem(), b)
		}
		err = cmp.Or(err, c.budget.Step(int64(min(a.Len(), maxDigitsText))))
	case x == sortTime && y == sortTime:
		same = a.Interface().(time.Time).Equal(b.Interface().(time.Time))
	case x == sortString && y == sortTime:
		moment, notATime := time.Parse(time.RFC3339, a.String()[:min(a.Len(), maxParsedText)])
		same = notATime == nil && moment.Equal(b.Interface().(time.Time))
	case y == sortText && (x == sortText || x == sortString):
		same, err = c.texts(a, b)
	case x == sortContainer && a.Kind() == reflect.Struct: // such as a URL, or one that embeds a time
		if text, ok := leafText(a); ok {
			return c.leaves(reflect.ValueOf(text), b)
		}
	case y == sortTemporal:
		same, err = c.temporals(a, b.Interface().(plainTemporal))
	}
	return same, true, err
}

// maxParsedText is the longest string that is read as the other side's type.
const maxParsedText = 1 << 10

// texts compares a string, or a value that is known by its text, with such a value.
func (c *comparison) texts(a, b reflect.Value) (bool, error) {
	if err := c.budget.Step(32); err != nil {
		return false, err
	}
	text, hasText := "", false
	if a.Type() != b.Type() {
		if text, hasText = leafText(a); !hasText {
			return false, nil
		}
		// Read as b's type, it is equal however it was spelt.
		fresh := reflect.New(b.Type())
		if v, isVersion := fresh.Interface().(*version); isVersion {
			if parsed, err := newVersion(c.budget, text); err == nil {
				*v, a = *parsed, fresh.Elem()
			}
		} else if u, ok := fresh.Interface().(encoding.TextUnmarshaler); ok && len(text) <= maxParsedText && u.UnmarshalText([]byte(text)) == nil {
			a = fresh.Elem()
		}
	}
	if a.Type() == b.Type() {
		if x, ok := a.Interface().(netip.Addr); ok {
			return x.Unmap() == b.Interface().(netip.Addr).Unmap(), nil
		}
		if m := factsOf(a.Type()).method; m.Func.IsValid() {
			if m.Type.In(1) != b.Type() {
				b = reflect.ValueOf(pointerTo(b))
			}
			result := m.Func.Call([]reflect.Value{reflect.ValueOf(pointerTo(a)), b})[0]
			return result.IsZero() == result.CanInt(), nil
		}
		text, hasText = leafText(a)
	}
	other, ok := leafText(b)
	if a.Type() == b.Type() && (!ok || !hasText) {
		return false, pith.TypeErrorf("equal: cannot compare a %s that gives no text", b.Type())
	}
	return ok && text == other, c.budget.Step(int64(len(text)+len(other)) / 8)
}

func leafText(v reflect.Value) (string, bool) {
	p := pointerTo(v)
	if err, ok := p.(error); ok {
		return err.Error(), true
	}
	return textOf(p)
}

func (c *comparison) numbers(a, b reflect.Value) (bool, error) {
	x, smallA := smallNumber(a)
	y, smallB := smallNumber(b)
	if smallA && smallB {
		if a.Kind() == reflect.Float32 || b.Kind() == reflect.Float32 {
			x, y = shortest(x, a), shortest(y, b)
		}
		return x == y || math.IsNaN(x) && math.IsNaN(y), nil
	}
	if notFinite := func(f float64) bool { return math.IsNaN(f) || math.IsInf(f, 0) }; smallA && notFinite(x) || smallB && notFinite(y) {
		return false, nil
	}
	if a.Type() == b.Type() {
		switch p := pointerTo(a).(type) {
		case *big.Int:
			return p.Cmp(pointerTo(b).(*big.Int)) == 0, c.budget.Step(int64(p.BitLen()) / 8 / bytesPerStep)
		case *big.Rat:
			q := pointerTo(b).(*big.Rat) // both are in lowest terms
			return p.Num().Cmp(q.Num()) == 0 && p.Denom().Cmp(q.Denom()) == 0, c.budget.Step(int64(p.Num().BitLen()+p.Denom().BitLen()) / 8 / bytesPerStep)
		}
	}
	d, err := newDecimal(c.budget, exactNumber(a))
	if err != nil {
		return false, err
	}
	sign, err := d.compare(c.budget, exactNumber(b))
	return sign == 0, err
}

// smallNumber returns the number that script sees, if that is no BigInt or object.
func smallNumber(v reflect.Value) (f float64, ok bool) {
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		return float64(v.Int()) / float64(time.Millisecond), true
	case v.CanFloat():
		return v.Float(), true
	case v.CanInt():
		f = float64(v.Int())
	case v.CanUint():
		f = float64(v.Uint())
	default:
		return 0, false
	}
	return f, math.Abs(f) <= maxSafeInteger
}

// shortest takes a float32 as the digits that it prints as, so that it equals 0.1.
func shortest(f float64, v reflect.Value) float64 {
	if v.Kind() == reflect.Float32 {
		f, _ = strconv.ParseFloat(strconv.FormatFloat(f, 'e', -1, 32), 64) // it is a number
	}
	return f
}

// exactNumber returns v as something that newDecimal takes.
func exactNumber(v reflect.Value) any {
	switch f, small := smallNumber(v); {
	case small:
		return shortest(f, v)
	case v.CanInt():
		return big.NewInt(v.Int())
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint())
	}
	return pointerTo(v)
}
