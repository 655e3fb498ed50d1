package pith

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// Value is a JavaScript value. The zero Value is undefined. Values cannot be
// compared with ==; use [Value.StrictEquals].
//
// A primitive is immutable, and may be used from any goroutine and given to any
// Runtime. An object belongs to the Runtime that made it, and giving it to
// another is an error.
type Value struct {
	_ [0]func()
	h host.Handle
}

// Kind is the type of a [Value].
type Kind uint8

// The kinds of value. Functions and arrays are objects.
const (
	KindUndefined Kind = iota
	KindNull
	KindBoolean
	KindNumber
	KindBigInt
	KindString
	KindSymbol
	KindObject
)

var kindNames = [...]string{"undefined", "null", "boolean", "number", "bigint", "string", "symbol", "object"}

// String returns the kind's name in lower case, such as "number".
func (k Kind) String() string {
	if int(k) < len(kindNames) {
		return kindNames[k]
	}
	return "Kind(" + strconv.Itoa(int(k)) + ")"
}

// Hint is the type that a conversion to a primitive prefers.
type Hint uint8

// The hints.
const (
	HintDefault Hint = iota // of + and ==
	HintNumber              // of the other arithmetic and of <
	HintString              // of templates and property keys
)

// String returns the hint as Symbol.toPrimitive receives it, such as "number".
func (h Hint) String() string {
	if h <= HintString {
		return vm.Hint(h).String()
	}
	return "Hint(" + strconv.Itoa(int(h)) + ")"
}

// Kind returns v's type.
func (v Value) Kind() Kind { return Kind(v.h.Raw.Kind()) }

// IsNullish reports whether v is undefined or null.
func (v Value) IsNullish() bool { return v.h.Raw.IsNullish() }

// IsFunction reports whether v can be called.
func (v Value) IsFunction() bool { return v.h.IsCallable() }

// IsArray reports whether Array.isArray is true of v.
func (v Value) IsArray() bool { return v.h.IsArray() }

// Bool reports whether v is truthy, as an if statement would test it.
func (v Value) Bool() bool { return v.h.Raw.ToBoolean() }

// Float converts a primitive to a number as unary + would. The result is NaN for
// a BigInt or a symbol, where that would throw, and for an object.
func (v Value) Float() float64 {
	if f, ok := v.h.Raw.PrimitiveNumber(); ok {
		return f
	}
	return math.NaN()
}

// Int returns [Value.Float], truncated and held within the range of an int64.
// NaN gives 0. To get an error instead, or to read a BigInt, use [As].
func (v Value) Int() int64 {
	if v.h.Raw.IsInt32() {
		return int64(v.h.Raw.Int32())
	}
	switch f := v.Float(); {
	case f >= math.MaxInt64:
		return math.MaxInt64
	case f <= math.MinInt64:
		return math.MinInt64
	case math.IsNaN(f):
		return 0
	default:
		return int64(f)
	}
}

// String converts a primitive as the String function would. It shows an object
// as a console would, cut short if it is large, without running script; for an
// object's own conversion, use [Value.ToString].
func (v Value) String() string { return v.h.String() }

// Object returns the object that v is, or nil.
func (v Value) Object() *Object {
	if !v.h.Raw.IsObject() {
		return nil
	}
	return &Object{v.h}
}

// StrictEquals reports whether v === w.
func (v Value) StrictEquals(w Value) bool { return v.h.StrictEquals(w.h) }

// ToPrimitive converts an object by its Symbol.toPrimitive, valueOf or toString
// method, and returns any other value as it is.
func (v Value) ToPrimitive(hint Hint) (Value, error) {
	if hint > HintString {
		return Value{}, fmt.Errorf("pith: unknown hint %d", hint)
	}
	if !v.h.Raw.IsObject() {
		return v, nil
	}
	return convert(v.h.Host, func() (vm.Value, error) { return v.h.Host.Realm.ToPrimitive(v.h.Raw, vm.Hint(hint)) })
}

// ToNumber converts v as unary + would, which may run script or throw.
func (v Value) ToNumber() (float64, error) {
	if f, ok := v.h.Raw.PrimitiveNumber(); ok {
		return f, nil
	}
	h := v.owner()
	number, err := convert(h, func() (vm.Value, error) {
		f, err := h.Realm.ToNumber(v.rawIn(h))
		return vm.Number(f), err
	})
	return resultOf(number.Float(), err)
}

// ToString converts v as a template literal would, which may run script or throw.
func (v Value) ToString() (string, error) {
	if kind := v.Kind(); kind != KindObject && kind != KindSymbol {
		return v.String(), nil
	}
	h := v.owner()
	text, err := convert(h, func() (vm.Value, error) {
		s, err := h.Realm.ToString(v.rawIn(h))
		return s.Value(), err
	})
	return resultOf(text.String(), err)
}

// Call calls v with undefined as this. The arguments cross as by [Runtime.ValueOf].
func (v Value) Call(ctx context.Context, args ...any) (Value, error) {
	// This is enter, written out: its layers cost as much as a small function does.
	h := v.h.Host
	if !v.h.Raw.IsObject() {
		h = v.owner()
		v.h.Raw = v.rawIn(h)
	}
	var result Value
	err := h.Enter(ctx, func() error {
		var room [usualArguments]vm.Value
		list, err := arguments(h, &room, args)
		if err != nil {
			return err
		}
		raw, err := h.Realm.Call(v.h.Raw, vm.Undefined, list...)
		if err == nil {
			result.h = h.Hand(raw)
		}
		return err
	})
	return resultOf(result, err)
}

// owner returns the host in which to operate on v. A primitive, which any
// goroutine may hold, gets a new one: it comes here only to have a TypeError made.
func (v Value) owner() *host.Host {
	if v.h.Raw.IsObject() {
		return v.h.Host
	}
	return New().host
}

// rawIn returns v as a value of its owner h.
func (v Value) rawIn(h *host.Host) vm.Value {
	raw, _ := h.Take(v.h) // refuses only another's object
	return raw
}
