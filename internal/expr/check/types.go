package check

import (
	"reflect"
	"strings"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

type kinds = bridge.Kinds

const (
	kindUndefined kinds = 1 << vm.KindUndefined
	kindNull      kinds = 1 << vm.KindNull
	kindBoolean   kinds = 1 << vm.KindBoolean
	kindNumber    kinds = 1 << vm.KindNumber
	kindBigInt    kinds = 1 << vm.KindBigInt
	kindString    kinds = 1 << vm.KindString
	kindSymbol    kinds = 1 << vm.KindSymbol
	kindObject    kinds = 1 << vm.KindObject

	nullish = kindUndefined | kindNull
)

// form is what is known of the objects among a type's values.
type form uint8

const (
	formUnknown  form = iota
	formGo            // a wrapper of goType
	formArray         // an Array of elem, with no other property
	formRecord        // an object literal
	formFunction      // with a signature if it is the host's, or a builtIn if it is a standard method
	formInstance      // of the class builtIn
	formGlobal        // the standard global builtIn
)

// typ covers every value that an expression may have, and maybe more.
type typ struct {
	kinds kinds
	form  form
	// integer says that a number is a Go integer, and so within ±2^53.
	integer bool
	// whole says that an object's properties are not the host's data, so that a path ends at it.
	whole     bool
	goType    *bridge.Type
	elem      *typ
	signature *bridge.Signature
	builtIn   *builtIn
	// ref is the path from env that gave the value, until a use records it.
	ref string
}

var unknown = typ{kinds: bridge.AllKinds}

func only(k kinds) typ { return typ{kinds: k} }

func arrayOf(elem typ) typ { return typ{kinds: kindObject, form: formArray, elem: &elem} }

func instanceOf(class string) typ {
	return typ{kinds: kindObject, form: formInstance, builtIn: standard().classes[class]}
}

// fromGo returns the type that script sees of a t.
func fromGo(t *bridge.Type) typ {
	result := typ{kinds: t.Yields()}
	switch target, _ := t.Deref(); target.Kind {
	case bridge.KindInteger:
		result.integer = true
	case bridge.KindTime:
		result.form, result.builtIn, result.goType = formInstance, standard().classes["Date"], target
	case bridge.KindFunc:
		result.form, result.signature = formFunction, target.Signature()
	case bridge.KindStruct, bridge.KindList, bridge.KindMap, bridge.KindOpaque:
		result.form, result.goType = formGo, target
	case bridge.KindBytes, bridge.KindKeyedMap, bridge.KindError:
		result.whole = true
	case bridge.KindInterface:
		result.whole = target.Go.Implements(reflect.TypeFor[error]())
	}
	return result
}

func (t typ) may(k kinds) bool { return t.kinds&k != 0 }

func (t typ) with(k kinds) typ {
	t.kinds |= k
	return t
}

func (t typ) without(k kinds) typ {
	t.kinds &^= k
	return t
}

// join returns a type that covers both.
func join(a, b typ) typ {
	if !a.may(kindObject) {
		a, b = b, a
	}
	joined := a
	switch {
	case !b.may(kindObject):
	case a.form == formArray && b.form == formArray:
		joined = arrayOf(join(*a.elem, *b.elem))
	case a.form != b.form || a.goType != b.goType || a.signature != b.signature || a.builtIn != b.builtIn:
		joined = typ{}
	}
	joined.kinds, joined.ref = a.kinds|b.kinds, ""
	joined.integer = (a.integer || !a.may(kindNumber)) && (b.integer || !b.may(kindNumber))
	return joined
}

// shared returns what stays true of a value once script has a name for it, and
// so can change it.
func (t typ) shared() typ {
	if t.goType != nil || t.form == formGlobal || t.signature != nil || !t.may(kindObject) {
		return t
	}
	return only(t.kinds)
}

// isList reports whether t's objects are all arrays, Go's or script's.
func (t typ) isList() bool {
	return t.form == formArray || t.form == formGo && t.goType.Kind == bridge.KindList
}

// element returns the type of what iterating over a t gives.
func (t typ) element() typ {
	switch present := t.kinds &^ nullish; {
	case present == kindString:
		return only(kindString)
	case present != kindObject || !t.isList():
		return unknown
	case t.form == formArray:
		return *t.elem
	}
	return fromGo(t.goType.Elem)
}

// mayBeCalled reports whether some value of t is a function.
func (t typ) mayBeCalled() bool {
	return t.may(kindObject) && (t.form == formUnknown || t.form == formFunction || t.form == formGlobal && t.builtIn.callable)
}

// String names t for the author of a rule.
func (t typ) String() string {
	var names []string
	for _, k := range [...]struct {
		kind kinds
		name string
	}{{kindString, "a string"}, {kindNumber, "a number"}, {kindBigInt, "a BigInt"}, {kindBoolean, "a boolean"}, {kindSymbol, "a symbol"}} {
		if t.may(k.kind) && (k.kind != kindBigInt || !t.may(kindNumber)) {
			names = append(names, k.name)
		}
	}
	if t.may(kindObject) {
		names = append(names, t.objectName())
	}
	if t.may(kindNull) {
		names = append(names, "null")
	}
	if t.may(kindUndefined) {
		names = append(names, "undefined")
	}
	return strings.Join(names, " or ")
}

func (t typ) objectName() string {
	switch {
	case t.isList():
		return "an array"
	case t.form == formInstance:
		return "a " + t.builtIn.name
	case t.form != formUnknown && t.mayBeCalled():
		return "a function"
	}
	return "an object"
}
