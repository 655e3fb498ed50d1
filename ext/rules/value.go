package rules

import (
	"encoding"
	"fmt"
	"math/big"
	"reflect"
	"time"

	"github.com/pith/pith"
)

// This file reads the arguments that may be text or a Go value.

// maxIndirections stops at a pointer that leads to itself.
const maxIndirections = 16

// target returns what v's pointers and interfaces lead to, which is invalid for nil.
func target(v reflect.Value) reflect.Value {
	for i := 0; i < maxIndirections && (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface); i++ {
		v = v.Elem()
	}
	return v
}

// pointerTo returns a pointer to v or to a copy, which has the methods of both receivers.
func pointerTo(v reflect.Value) any {
	if v.CanAddr() {
		return v.Addr().Interface()
	}
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p.Interface()
}

// textOf returns a string, or the text of a Go value that has one. Numbers and times
// have none here: theirs depends on how they are written, and may be very long.
func textOf(x any) (text string, ok bool) {
	if text, ok = x.(string); ok {
		return text, true
	}
	v := target(reflect.ValueOf(x))
	if !v.IsValid() {
		return "", false
	}
	switch p := pointerTo(v).(type) {
	case *time.Time, *big.Int, *big.Float, *big.Rat, scaled, *pith.Value:
	case encoding.TextMarshaler:
		data, err := p.MarshalText()
		return string(data), err == nil
	case fmt.Stringer:
		return p.String(), true
	}
	if v.Kind() == reflect.String {
		return v.String(), true
	}
	return "", false
}

// describe names an argument in a message.
func describe(x any) string {
	switch x := x.(type) {
	case nil:
		return "null or undefined"
	case string:
		return fmt.Sprintf("%.60q", x)
	case bool, float64:
		return fmt.Sprint(x)
	case *big.Int:
		return "a BigInt"
	case time.Time:
		return "a Date"
	case []any:
		return "a list"
	case map[string]any:
		return "an object"
	case pith.Value:
		if x.IsFunction() {
			return "a function"
		}
		return "a value that is not plain data"
	case decimal:
		return "a decimal"
	case version:
		return "a version"
	}
	return fmt.Sprintf("a %T", x)
}
