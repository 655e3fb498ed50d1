package bridge

import (
	"encoding"
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/pith/pith/internal/vm"
)

// This file tells the checker of expressions about the text of a type's values.
// It calls the type's own methods, on values that it makes for that.

// HasText reports whether a wrapped t converts to its text.
func (t *Type) HasText() bool { return t.conversion == convertText || t.conversion == convertStringer }

// ChoosesPrimitive reports whether t implements Primitive.
func (t *Type) ChoosesPrimitive() bool { return t.conversion == convertPrimitive }

// MarshalsItself reports whether t's text stands for its whole value, and is not only a label.
func (t *Type) MarshalsItself() bool {
	return t.conversion == convertText || t.Go.PkgPath() == "net/url"
}

// IsEmbedded reports whether f is an embedded struct, whose own fields are promoted.
func (f *Field) IsEmbedded() bool { return f.embedded }

// CanFail reports whether the function returns an error.
func (s *Signature) CanFail() bool { return s.fails }

// probed is what a type's methods have said, since each comparison in a rule asks again.
type probed struct {
	textOnce, orderOnce          sync.Once
	zeroText                     string
	hasZeroText, ordersOtherwise bool
}

// ZeroText returns the text of the zero t.
func (t *Type) ZeroText() (text string, ok bool) {
	p := &t.probed
	p.textOnce.Do(func() { p.zeroText, p.hasZeroText = textAt(reflect.New(t.Go)) })
	return p.zeroText, p.hasZeroText
}

// Respell returns the text of the t that text stands for.
func (t *Type) Respell(text string) (own string, ok bool) {
	const longest = 64
	// An exponent would have a decimal write out all its digits.
	if p := reflect.New(t.Go); len(text) <= longest && !hasExponent(text) && parseAt(p, text) {
		return textAt(p)
	}
	return "", false
}

func hasExponent(text string) bool {
	at := strings.IndexAny(text, "eEpP")
	return at > 0 && strings.Trim(text[at+1:], "+-_0123456789") == ""
}

// IntegerNamed returns the value of the integer type t whose text is name.
func (t *Type) IntegerNamed(name string) (int64, bool) {
	const searched = 64
	p := reflect.New(t.Go)
	for i := int64(-searched / 4); i < searched && t.HasText(); i++ {
		if t.signed {
			p.Elem().SetInt(i)
		} else if i >= 0 {
			p.Elem().SetUint(uint64(i))
		} else {
			continue
		}
		if text, ok := textAt(p); ok && strings.EqualFold(text, name) {
			return i, true
		}
	}
	return 0, false
}

// OrdersOtherwise reports whether t, a string or an integer, has a Cmp or Compare
// method that is seen to disagree with the order of what script gets.
func (t *Type) OrdersOtherwise() bool {
	t.probed.orderOnce.Do(func() { t.probed.ordersOtherwise = t.probeOrder() })
	return t.probed.ordersOtherwise
}

func (t *Type) probeOrder() bool {
	var rising []any
	switch t.Kind {
	case KindString:
		rising = []any{"1.10.0", "1.9.0", "10", "9", "B", "a", "high", "low", "v1.10.0", "v1.9.0"}
	case KindInteger:
		rising = []any{0, 1, 2, 3}
	}
	for _, method := range comparisonsOf(t.Go) {
		for i := 1; method.Type.In(1) == t.Go && i < len(rising); i++ {
			if isGreater(method, reflect.ValueOf(rising[i-1]).Convert(t.Go), reflect.ValueOf(rising[i]).Convert(t.Go)) {
				return true
			}
		}
	}
	return false
}

func isGreater(compare reflect.Method, a, b reflect.Value) bool {
	defer func() { _ = recover() }()
	return compare.Func.Call([]reflect.Value{a, b})[0].Int() > 0
}

// textAt returns false where a method fails or panics, as it may for a value that the program never makes.
func textAt(p reflect.Value) (text string, ok bool) {
	defer func() { _ = recover() }()
	switch v := p.Interface().(type) {
	case encoding.TextMarshaler:
		bytes, err := v.MarshalText()
		return string(bytes), err == nil
	case fmt.Stringer:
		return v.String(), true
	}
	return "", false
}

func parseAt(p reflect.Value, text string) (ok bool) {
	defer func() { _ = recover() }()
	v, parses := p.Interface().(encoding.TextUnmarshaler)
	return parses && v.UnmarshalText([]byte(text)) == nil
}

// TypeOfWrapped returns the type of the Go value that v stands for, or nil.
func TypeOfWrapped(v vm.Value) *Type {
	if w := wrapperOf(v); w != nil {
		return w.class.Type
	}
	return nil
}
