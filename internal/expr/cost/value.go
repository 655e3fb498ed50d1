package cost

import (
	"math"
	"reflect"

	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/vm"
)

// class is check.Class, with those that only a rule makes.
type class = check.Class

const (
	anything = check.ClassAny
	scalar   = check.ClassScalar
	text     = check.ClassText
	date     = check.ClassDate
	goValue  = check.ClassValue
	list     = check.ClassList
	table    = check.ClassTable
	record   = check.ClassRecord
	function = check.ClassFunction
	pattern  = function + 1
	set      = function + 2
)

// value covers every value that a part of the rule may have.
type value struct {
	class class
	// size bounds the length of a string, a list or a table, and of any other value's text.
	size float64
	// big says that it may be a BigInt, and mixed that text may be a scalar too.
	big, mixed bool
	// unread says that it is the element of a loop in line, which reads it at each use.
	unread bool
	// elem covers what is in a list, a set or a table that the rule made. It is nil for
	// the host's, in which nothing is longer than deep.
	elem  *value
	shape check.Shape
	deep  float64
	// homes counts the maps above it, which a read of the host's data looks through.
	homes float64
	// search is, for a pattern, the steps of one search in a text of a given length.
	search func(n float64) float64
}

// Bounds on the text of a number or a 64-bit integer, and on that of a date or a standard function.
const scalarText, dateText = 25, 100

var (
	number  = value{class: scalar, size: scalarText}
	moment  = value{class: date, size: dateText}
	nothing = value{class: scalar}
)

func textOf(size float64) value { return value{class: text, size: size} }

func listOf(count float64, elem value) value { return value{class: list, size: count, elem: &elem} }

// hosted returns the value of the host's data of the given shape.
func hosted(shape check.Shape, deep, homes float64) value {
	v := value{class: shape.Class(), size: deep, big: shape.MayBeBigInt(), shape: shape, deep: deep, homes: homes}
	switch v.class {
	case scalar:
		if v.size = max(deep, scalarText); shape.IsWord() {
			v.size = scalarText
		}
	case text:
		if v.mixed = !shape.IsOnlyText(); v.mixed {
			v.size = max(deep, scalarText)
		}
	case date:
		v.size = dateText
	case goValue:
		v.size = max(deep, dateText)
	case list:
		if t := shape.Go(); t != nil && t.Kind() == reflect.Array {
			v.size = float64(t.Len())
		}
	case table:
		v.size += float64(shape.Fields())
	}
	return v
}

// element returns what lies in v.
func (v value) element() value {
	switch {
	case v.elem != nil:
		return *v.elem
	case v.class == table:
		return hosted(v.shape.Element(), v.deep, v.homes+1)
	}
	return hosted(v.shape.Element(), v.deep, v.homes)
}

// join returns a value that covers both.
func join(a, b value) value {
	if a.class == scalar && b.class != scalar {
		a, b = b, a
	}
	v := a
	v.size, v.big, v.mixed = max(a.size, b.size), a.big || b.big, a.mixed || b.mixed
	v.deep, v.homes = max(a.deep, b.deep), max(a.homes, b.homes)
	switch {
	case b.class == scalar && a.class != scalar:
		// Whatever is done to a scalar in its place fails, or costs less.
		if v.mixed = true; a.class == list || a.class == table || a.class == set {
			v.size = a.size
			if b.size > scalarText {
				return v.untyped()
			}
		}
	case a.class != b.class, a.class == pattern, a.class == function, a.class == record && a.shape.Go() != b.shape.Go():
		return v.untyped()
	case a.class == list || a.class == set || a.class == table:
		if v.elem = new(join(a.element(), b.element())); a.elem == nil || b.elem == nil {
			v.deep = max(v.deep, v.size) // which says that reading it costs as the host's does
		}
	}
	return v
}

// untyped forgets all of v but that it can be tested and compared with ===.
func (v value) untyped() value {
	return value{class: anything, size: v.size, big: true, deep: math.Inf(1)}
}

// per returns n/unit, rounded down as the engine does.
func per(n, unit float64) float64 { return math.Floor(n / unit) }

// scan returns the steps of copying or comparing n units of text, which may be of two bytes.
func scan(n float64) float64 { return per(2*n, vm.BytesPerStep) }

// log returns the depth of sorting n values.
func log(n float64) float64 { return math.Ceil(math.Log2(n + 1)) }

// goText returns the steps of a Go string's crossing into script.
func goText(n float64) float64 {
	if n < 64 {
		return 0
	}
	steps := per(n, 64) + per(n, 16)
	if n >= vm.InterruptibleBytes/2 {
		steps += per(n, 64)
	}
	return steps
}

// keyed returns the steps of using text of length n as a key.
func keyed(n float64) float64 { return 2*scan(n) + per(3*n, 16)*min(per(n, 128), 1) + per(6*n, 64) }

// longest returns the greatest length of anything in v, or infinity if that is not
// found within the budget of parts.
func longest(v reflect.Value, budget *int) float64 {
	if *budget--; *budget < 0 {
		return math.Inf(1)
	}
	n := 0.0
	switch v.Kind() {
	case reflect.String:
		return float64(v.Len())
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			return longest(v.Elem(), budget)
		}
	case reflect.Struct:
		for field, part := range v.Fields() {
			if field.IsExported() || field.Anonymous {
				n = max(n, longest(part, budget))
			}
		}
	case reflect.Slice, reflect.Array, reflect.Map:
		n = float64(v.Len())
		for key, part := range v.Seq2() {
			if n = max(n, longest(key, budget), longest(part, budget)); *budget < 0 {
				break
			}
		}
	}
	return n
}
