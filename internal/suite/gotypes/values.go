package gotypes

import (
	"encoding/json"
	"math"
	"math/big"
	"net/netip"
	"reflect"
	"time"
)

const maxValueDepth = 6

var (
	texts = []string{"", "a", "b", "Hello", "0", "7", "-1", "true", "null", "size", "get", "length", "constructor", "__proto__",
		"toJSON", "é", "日本語", "😀", "<a&b>", "\"q\"\\", "\n\t\x00", "\u2028"}
	integers = []int64{0, 0, 1, -1, 2, 7, 100, 1200, 1 << 31, 1<<53 - 1, 1 << 53, 1<<53 + 1, math.MaxInt64, math.MinInt64}
	floats   = []float64{0, 0, 1, -1, 0.1, 1.5, 19.99, 1e-7, 1e21, 1 << 53, 1e30, math.SmallestNonzeroFloat32, math.MaxFloat32}
	numbers  = []string{"0", "1", "-7", "1.0", "1e3", "0.1", "19.999999999999999999", "9007199254740993", "123456789012345678901234567890"}
	raws     = []string{`null`, `true`, `"a"`, `19.999999999999999999`, `9007199254740993`, `[ 1, "b", {} ]`, `{"b":1.0,"a":[null]}`}
)

// fill sets the variable v, which is zero. Containers below depth stay nil.
func (g generator) fill(v reflect.Value, depth int) {
	if !v.CanInterface() {
		g.fillFields(v, depth)
		return
	}
	switch p := v.Addr().Interface().(type) {
	case *time.Time:
		if !g.oneIn(4) {
			*p = time.Unix(g.Int64N(4e9), pick(g, 0, 5e8, g.Int64N(1e9))).In(pick(g, time.UTC, time.FixedZone("", 2*3600)))
		}
	case *time.Duration:
		*p = pick(g, 0, 1, 1500*time.Microsecond, time.Second, -90*time.Minute)
	case *big.Int:
		p.Lsh(big.NewInt(pick(g, integers...)), pick[uint](g, 0, 0, 70))
	case *netip.Addr:
		if !g.oneIn(4) {
			*p = netip.AddrFrom4([4]byte{10, 0, 0, byte(g.IntN(256))})
		}
	case *json.Number:
		*p = json.Number(pick(g, numbers...))
	case *json.RawMessage:
		if !g.oneIn(6) {
			*p = json.RawMessage(pick(g, raws...))
		}
	case *error:
		if g.oneIn(2) {
			*p = &Failure{g.IntN(600), pick(g, texts...)}
		}
	default:
		g.fillByKind(v, depth)
	}
}

func (g generator) value(t reflect.Type, depth int) reflect.Value {
	v := reflect.New(t).Elem()
	g.fill(v, depth)
	return v
}

func (g generator) fillByKind(v reflect.Value, depth int) {
	switch t := v.Type(); {
	case t.Kind() == reflect.Bool:
		v.SetBool(g.oneIn(2))
	case v.CanInt():
		v.SetInt(pick(g, integers...))
	case v.CanUint():
		v.SetUint(uint64(pick(g, integers...)))
	case v.CanFloat():
		v.SetFloat(pick(g, pick(g, floats...), g.NormFloat64()))
	case t.Kind() == reflect.String:
		v.SetString(pick(g, texts...))
	case t.Kind() == reflect.Struct:
		g.fillFields(v, depth)
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			g.fill(v.Index(i), depth)
		}
	case depth > 0 && !g.oneIn(6):
		v.Set(g.reference(t, depth-1))
	}
}

// fillFields reaches the exported fields of an unexported embedded struct too.
func (g generator) fillFields(v reflect.Value, depth int) {
	for f, field := range v.Fields() {
		if f.IsExported() || f.Anonymous {
			g.fill(field, depth)
		}
	}
}

// reference returns a t, of a kind that may be nil, that is not.
func (g generator) reference(t reflect.Type, depth int) reflect.Value {
	n := g.IntN(min(depth+2, 4))
	switch t.Kind() {
	case reflect.Pointer:
		return g.value(t.Elem(), depth).Addr()
	case reflect.Interface:
		return g.value(pick(g, boxed...), depth/2)
	case reflect.Slice:
		s := reflect.MakeSlice(t, n, n+g.IntN(2))
		for i := range n {
			g.fill(s.Index(i), depth-1)
		}
		return s
	case reflect.Map:
		m := reflect.MakeMap(t)
		for range n {
			m.SetMapIndex(g.key(t.Key()), g.value(t.Elem(), depth-1))
		}
		return m
	case reflect.Chan:
		c := reflect.MakeChan(reflect.ChanOf(reflect.BothDir, t.Elem()), n)
		for range n {
			c.Send(g.value(t.Elem(), depth))
		}
		c.Close()
		return c
	}
	return g.function(t, n, depth)
}

func (g generator) key(t reflect.Type) reflect.Value {
	if t == anyType {
		t = pick(g, typesOf("", "", 0, 0.0, false, Cell{})...)
	}
	return g.value(t, 0)
}

// function returns a func that gives out values of its own: as its result, or
// to the callback that it takes, n times.
func (g generator) function(t reflect.Type, n, depth int) reflect.Value {
	if t.NumIn() == 0 {
		results := []reflect.Value{g.value(t.Out(0), depth), reflect.Zero(errorType)}[:t.NumOut()]
		return reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return results })
	}
	calls := make([][]reflect.Value, n)
	for i := range calls {
		for in := range t.In(0).Ins() {
			calls[i] = append(calls[i], g.value(in, depth))
		}
	}
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value {
		for _, args := range calls {
			if in[0].IsNil() {
				break
			}
			if more := in[0].Call(args); len(more) > 0 && !more[0].Bool() {
				break
			}
		}
		return nil
	})
}
