package check

import (
	"reflect"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/datatype"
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
	numeric = kindNumber | kindBigInt
)

// form is what is known of the members of the objects among a type's values.
type form uint8

const (
	formUnknown  form = iota
	formGo            // a wrapper of goType
	formData          // a list or an object that data describes
	formArray         // an Array of elem, with no other property
	formRecord        // an object literal
	formFunction      // with a signature if it is the host's, or a builtIn if it is a standard method
	formInstance      // of the class builtIn
	formGlobal        // the standard global builtIn
)

// sort is what a value is to the author of a rule. Nothing that script does to an
// object changes it.
type sort uint8

const (
	sortAny     sort = iota // of several sorts, or an object that may convert to anything
	sortNothing             // null or undefined
	sortBoolean
	sortNumber
	sortText
	sortDate
	sortValue // a Go value that has a text form or an order: a decimal, an address
	sortList
	sortBytes
	sortTable  // a Go map, or an object literal
	sortStruct // any other Go struct
	sortFunction
	sortRegExp
	sortCollection // a Map or a Set
	sortIterator
	sortPromise
	sortTemporal
)

type traits uint32

// What is true of all of a type's values but null.
const (
	traitInteger  traits = 1 << iota // a Go integer: a number within ±2^53, or else a BigInt
	traitFloat                       // a Go float
	traitDuration                    // milliseconds
	traitDigits                      // a string that spells an integer
	traitSentence                    // a string that was put together, and spells no one number
	traitCounter                     // a number at first, and for as long as only numbers are added to it
	traitPlace                       // the index at which a list has something, or -1
	traitFresh                       // an object that has just been made
	traitElement                     // an element of a list, which is always the same object
	traitSetting                     // a global, which is the same for every input by design
	traitError                       // a Go error, which becomes a new Error each time that it is read
	traitWhole                       // its properties are not the host's data, so that a path ends at it

	// What is true of some of them.

	traitPointer    // Go tells it from others by its address
	traitUnverified // a schema promises the type, and nothing has checked that
	traitNaN        // NaN, or an invalid Date
	traitSkipped    // undefined only because an optional chain ended early
	traitFaulty     // a fault has been reported, and no other is to follow from it

	traitsOfAll = traitPointer - 1
)

// typ covers every value that an expression may have, and maybe more.
type typ struct {
	kinds kinds
	// quiet has the kinds of which no warning is given: a test has ruled them out,
	// or they depend on what a map or an interface holds at run time.
	quiet  kinds
	form   form
	sort   sort // of its objects
	traits traits
	// zeroUnits has those that a Temporal.Duration is sure to have none of.
	zeroUnits unitSet
	goType    *bridge.Type
	// scalar is the Go type that a primitive came from.
	scalar *bridge.Type
	// lostOrder is the Go type, with an order of its own, that WithType made it of.
	lostOrder reflect.Type
	data      *datatype.Type
	elem      *typ
	// pair has the two elements of an array that is an entry of a map.
	pair *[2]typ
	// passed is a test that every element of a list has passed.
	passed    *ast.ArrowFunctionExpression
	signature *bridge.Signature
	method    *bridge.Method
	builtIn   *builtIn
	// origin is the standard method or property that gave the value.
	origin string
	// ref is the path from env that gave the value, until a use records it.
	ref string
}

var (
	unknown = typ{kinds: bridge.AllKinds, quiet: bridge.AllKinds}
	faulty  = unknown.plus(traitFaulty)
)

func only(k kinds) typ { return typ{kinds: k} }

func objectOf(f form, s sort) typ { return typ{kinds: kindObject, form: f, sort: s} }

func arrayOf(elem typ) typ {
	return typ{kinds: kindObject, form: formArray, sort: sortList, elem: &elem}
}

var classSorts = map[string]sort{"Date": sortDate, "RegExp": sortRegExp, "Map": sortCollection, "Set": sortCollection}

func instanceOf(class string) typ {
	return typ{kinds: kindObject, form: formInstance, sort: classSorts[class], builtIn: standard().classes[class]}
}

func (t typ) may(k kinds) bool { return t.kinds&k != 0 }

// shows reports whether the types, and not only the data, allow one of k.
func (t typ) shows(k kinds) bool { return t.kinds&^t.quiet&k != 0 }

func (t typ) has(x traits) bool { return t.traits&x != 0 }

func (t typ) plus(x traits) typ {
	t.traits |= x
	return t
}

func (t typ) withRef(ref string) typ {
	t.ref = ref
	return t
}

func (t typ) with(k kinds) typ {
	t.kinds, t.quiet = t.kinds|k, t.quiet&^k
	return t
}

// orMissing is the type of looking for a t by an index or a key.
func (t typ) orMissing() typ {
	t.kinds, t.quiet = t.kinds|kindUndefined, t.quiet|kindUndefined&^t.kinds
	t.traits &^= traitSkipped
	return t
}

func (t typ) without(k kinds) typ {
	t.kinds, t.quiet = t.kinds&^k, t.quiet&^k
	return t
}

// present returns the kinds of t's values but null and undefined.
func (t typ) present() kinds { return t.kinds &^ nullish }

// what returns the sort of all of t's values but null and undefined.
func (t typ) what() sort {
	switch t.present() {
	case 0:
		return sortNothing
	case kindBoolean:
		return sortBoolean
	case kindNumber, kindBigInt, numeric:
		return sortNumber
	case kindString:
		return sortText
	case kindObject:
		return t.sort
	}
	return sortAny
}

// join returns a type that covers both.
func join(a, b typ) typ {
	if a.present() == 0 || !a.may(kindObject) && b.may(kindObject) {
		a, b = b, a
	}
	joined := a
	switch {
	case !b.may(kindObject):
	case a.form == formArray && b.form == formArray:
		joined = arrayOf(join(*a.elem, *b.elem))
	case a.form != b.form || a.goType != b.goType || a.signature != b.signature || a.method != b.method || a.builtIn != b.builtIn || a.data != b.data:
		joined = typ{}
		if a.sort == b.sort && a.sort != sortValue {
			joined.sort = a.sort
		}
	case a.sort != b.sort:
		joined.sort = sortAny
	}
	joined.kinds, joined.ref = a.kinds|b.kinds, ""
	joined.quiet = joined.kinds &^ (a.kinds &^ a.quiet) &^ (b.kinds &^ b.quiet)
	joined.traits = a.traits | b.traits&^traitsOfAll
	if b.present() != 0 {
		joined.traits &^= traitsOfAll &^ b.traits
		joined.passed, joined.pair, joined.origin, joined.zeroUnits = nil, nil, "", a.zeroUnits&b.zeroUnits
		if a.scalar != b.scalar || a.lostOrder != b.lostOrder {
			joined.scalar, joined.lostOrder = nil, nil
		}
		if a.data != b.data && joined.form != formData {
			joined.data = nil
		}
		if a.elem != b.elem && joined.form != formArray {
			joined.elem = nil
		}
	}
	return joined
}

// shared returns what stays true of a value once script has a name for it, and
// so might change it.
func (c *checker) shared(t typ) typ {
	t.traits &^= traitFresh
	if t.goType != nil || t.data != nil || t.form == formGlobal || t.signature != nil || !t.may(kindObject) || !c.changes && c.Level != Loose {
		return t
	}
	kept := typ{kinds: t.kinds, quiet: t.quiet, sort: t.sort, traits: t.traits}
	if t.form == formRecord {
		kept.sort = sortAny
	}
	return kept
}

// isList reports whether t's objects are all arrays, Go's or script's, whose members are known.
func (t typ) isList() bool { return t.sort == sortList && t.form != formUnknown }

// element returns the type of what iterating over a t gives.
func (t typ) element() typ {
	switch present := t.present(); {
	case present == kindString:
		return only(kindString)
	case present != kindObject || !t.isList():
		return unknown
	case t.form == formArray:
		elem := *t.elem
		elem.traits &^= traitFresh
		return elem
	case t.form == formData:
		return fromData(t.data.Elem).verifiedAs(t).plus(traitElement)
	}
	return fromGo(t.goType.Elem).plus(traitElement)
}

// mayBeCalled reports whether some value of t is a function.
func (t typ) mayBeCalled() bool {
	return t.may(kindObject) && (t.form == formUnknown || t.form == formFunction || t.form == formGlobal && t.builtIn.callable)
}

// String names t for the author of a rule.
func (t typ) String() string {
	if t.kinds == bridge.AllKinds {
		return "of any type"
	}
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

var sortNames = map[sort]string{
	sortDate: "a Date", sortList: "an array", sortBytes: "a list of bytes", sortFunction: "a function", sortRegExp: "a RegExp",
	sortCollection: "a Map or a Set", sortIterator: "an iterator", sortPromise: "a promise",
}

func (t typ) objectName() string {
	switch {
	case t.form == formInstance:
		return withArticle(t.builtIn.name)
	case t.form != formUnknown && t.mayBeCalled():
		return "a function"
	case sortNames[t.sort] != "":
		return sortNames[t.sort]
	}
	return "an object"
}

// name is String, but with the name of a Go value's type, and without null.
func (t typ) name() string {
	switch {
	case t.what() == sortNothing:
		return t.String()
	case t.has(traitDuration):
		return "a number of milliseconds"
	case t.present() != kindObject || t.form != formGo || t.sort == sortList:
	case t.sort == sortTable:
		return "a map"
	case t.goType.Go.Name() != "":
		return withArticle(t.goType.Go.String())
	}
	return t.without(nullish).String()
}

func withArticle(name string) string {
	if strings.ContainsAny(name[:1], "aeioAEIO") {
		return "an " + name
	}
	return "a " + name
}
