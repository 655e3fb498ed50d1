package gotypes

import (
	"fmt"
	"math/big"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"time"
)

// Dump returns all that v reaches as text with no addresses, so that two values
// are equal if their dumps are. It calls funcs and sequences to see what they give
// out, and leaves channels alone. v must have no cycles.
func Dump(v any) string { return dump(reflect.ValueOf(v)) }

func dump(v reflect.Value) string {
	if !v.IsValid() {
		return "nil"
	}
	if v.CanInterface() {
		switch x := v.Interface().(type) {
		case time.Time:
			return x.Format(time.RFC3339Nano)
		case big.Int:
			return x.String()
		case netip.Addr:
			return x.String()
		}
	}
	var parts []string
	switch v.Kind() {
	case reflect.Struct:
		for f, field := range v.Fields() {
			parts = append(parts, f.Name+":"+dump(field))
		}
	case reflect.Array:
		for _, elem := range v.Seq2() {
			parts = append(parts, dump(elem))
		}
	case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan:
		if v.IsNil() {
			return "nil"
		}
		return dumpReference(v)
	default:
		return fmt.Sprintf("%#v", v)
	}
	return "{" + strings.Join(parts, " ") + "}"
}

func dumpReference(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		return "&" + dump(v.Elem())
	case reflect.Interface:
		return v.Elem().Type().String() + "(" + dump(v.Elem()) + ")"
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			return fmt.Sprintf("%q", v.Bytes())
		}
		for _, elem := range v.Seq2() {
			parts = append(parts, dump(elem))
		}
	case reflect.Map:
		for key, elem := range v.Seq2() {
			parts = append(parts, dump(key)+":"+dump(elem))
		}
		slices.Sort(parts)
	case reflect.Func:
		for _, given := range givenOut(v) {
			parts = append(parts, dump(given))
		}
	}
	return "[" + strings.Join(parts, " ") + "]"
}

// givenOut returns what a generated func returns, or passes to its callback.
func givenOut(fn reflect.Value) (given []reflect.Value) {
	if fn.Type().NumIn() == 0 {
		return fn.Call(nil)
	}
	callback := fn.Type().In(0)
	fn.Call([]reflect.Value{reflect.MakeFunc(callback, func(args []reflect.Value) []reflect.Value {
		given = append(given, args...)
		return []reflect.Value{reflect.ValueOf(true)}[:callback.NumOut()]
	})})
	return given
}
