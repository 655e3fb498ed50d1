package check

import (
	"reflect"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

// Class is what work on a value costs by.
type Class uint8

// The classes. Each may also be null or undefined.
const (
	ClassAny    Class = iota
	ClassScalar       // a boolean, a number or a BigInt
	ClassText
	ClassDate
	ClassValue // a Go value that converts to its text
	ClassList
	ClassTable // an object whose keys are data
	ClassRecord
	ClassFunction
)

// Shape is the type of the host's data, as far as its cost goes.
type Shape struct{ t typ }

// Shape returns that of e's value.
func (f *Facts) Shape(e ast.Expression) Shape { return Shape{f.of(e)} }

// Taken returns the shape of what a pattern takes by key.
func (f *Facts) Taken(key ast.Expression) Shape { return Shape{f.taken[key]} }

// Class returns that of all of s's values.
func (s Shape) Class() Class {
	t := s.t
	switch {
	case t.kinds == 0, t.may(kindSymbol), t.convertsItself() && t.sort != sortValue:
		return ClassAny
	case !t.may(kindObject | kindString):
		return ClassScalar
	case !t.may(kindObject):
		return ClassText
	case t.present() != kindObject:
		return ClassAny
	case t.sort == sortDate:
		return ClassDate
	case t.signature != nil:
		return ClassFunction
	case t.form != formGo && t.form != formData:
		return ClassAny
	case t.sort == sortTable && (t.form == formGo && t.goType.Key.Go.Kind() == reflect.String || t.form == formData):
		return ClassTable
	}
	return map[sort]Class{sortValue: ClassValue, sortList: ClassList, sortStruct: ClassRecord}[t.sort]
}

// MayBeBigInt reports whether one of s's values is.
func (s Shape) MayBeBigInt() bool { return s.t.may(kindBigInt) }

// IsWord reports whether s's integers fit 64 bits.
func (s Shape) IsWord() bool {
	return !s.MayBeBigInt() || s.t.has(traitInteger) && s.t.scalar != nil
}

// IsJSONNumber reports whether s's numbers are parsed from text each time that they are read.
func (s Shape) IsJSONNumber() bool {
	return s.t.scalar != nil && s.t.scalar.Kind == bridge.KindJSONNumber
}

// IsOnlyText reports whether each of s's values is a string, null or undefined.
func (s Shape) IsOnlyText() bool { return s.t.present() == kindString }

// Go returns the Go type of s's objects, or nil.
func (s Shape) Go() reflect.Type {
	if s.t.goType == nil {
		return nil
	}
	return s.t.goType.Go
}

// Fields returns how many properties a schema lists.
func (s Shape) Fields() int {
	if s.t.data == nil {
		return 0
	}
	return len(s.t.data.Fields)
}

// Element returns the shape of a list's elements or a table's entries.
func (s Shape) Element() Shape {
	switch t := s.t; {
	case t.sort != sortTable:
		return Shape{t.element()}
	case t.form == formGo:
		return Shape{fromGo(t.goType.Elem)}
	case t.form == formData && len(t.data.Fields) == 0:
		return Shape{fromData(t.data.Other)}
	}
	return Shape{unknown}
}

// Signature returns that of a host function, or nil.
func (s Shape) Signature() *bridge.Signature { return s.t.signature }

// IsInherited reports whether s is that of a standard method.
func (s Shape) IsInherited() bool { return s.t.form == formFunction && s.t.builtIn != nil }
