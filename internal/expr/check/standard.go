package check

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// builtIn is a standard global, prototype or method.
type builtIn struct {
	name     string
	callable bool
	members  map[string]typ // its own and those that it inherits

	owner  *builtIn // of a method
	result typ      // of calling it, unless arrayResult knows better
	// instance is what new makes of a constructor of Temporal's.
	instance *typ

	// Of a library's constructor: the type of its class, and its New if it has one.
	hostClass *bridge.Type
	hostNew   *bridge.Signature
}

// id returns such as "String.includes", for a static function or a method alike.
func (b *builtIn) id() string {
	if b.owner == nil {
		return b.name
	}
	return b.owner.name + "." + b.name
}

func (b *builtIn) names() []string { return slices.Sorted(maps.Keys(b.members)) }

// library is the standard library as the checker sees it.
type library struct {
	global  *builtIn
	classes map[string]*builtIn // the prototypes
}

// standard takes the names from a realm, so that they cannot differ from the engine's.
var standard = sync.OnceValue(func() *library {
	r := builtins.NewRealm(vm.Config{Isolated: true})
	lib := &library{global: describe(r, "globalThis", r.Global()), classes: map[string]*builtIn{}}
	for name, t := range lib.global.members {
		if v, _ := r.Get(r.Global(), r.TextKey(name)); v.IsObject() && name != "globalThis" {
			t.form, t.builtIn = formGlobal, describe(r, name, v.Object())
			t.builtIn.owner = lib.global
			lib.global.members[name] = t
		}
	}
	for _, class := range strings.Fields("Object Array String Number BigInt Boolean Symbol Date RegExp Map Set") {
		constructor, _ := r.Get(r.Global(), r.TextKey(class))
		prototype, _ := r.Get(constructor.Object(), vm.KeyPrototype)
		lib.classes[class] = describe(r, class, prototype.Object())
	}
	size, length := typ{kinds: kindNumber, origin: "size"}, typ{kinds: kindNumber, origin: "length"}
	lib.classes["RegExp"].members["lastIndex"] = unknown
	lib.classes["Map"].members["size"], lib.classes["Set"].members["size"] = size, size
	lib.classes["Array"].members["length"], lib.classes["String"].members["length"] = length, length
	lib.addResults()
	lib.addTemporal(r)
	return lib
})

// describe reads ordinary objects, which cannot fail.
func describe(r *vm.Realm, name string, o *vm.Object) *builtIn {
	b := &builtIn{name: name, callable: o.IsCallable(), members: map[string]typ{}, result: unknown}
	for ; o != nil; o = o.Proto() {
		keys, _ := o.OwnKeys(r)
		for _, k := range keys {
			if _, hidden := b.members[k.String()]; hidden || k.IsSymbol() {
				continue
			}
			d, _, _ := o.GetOwnProperty(r, k)
			t := only(1 << d.Value.Kind())
			if d.IsAccessor() {
				t = unknown
			} else if d.Value.IsCallable() && !d.Value.IsConstructor() {
				t.form, t.sort, t.builtIn = formFunction, sortFunction, &builtIn{name: k.String(), callable: true, owner: b, result: unknown}
			}
			b.members[k.String()] = t
		}
	}
	return b
}

// addResults says what the usual methods return. Leaving one out loses only precision.
func (lib *library) addResults() {
	text, number, truth := only(kindString), only(kindNumber), only(kindBoolean)
	returns := func(owner *builtIn, result typ, names string) {
		for name := range strings.FieldsSeq(names) {
			owner.members[name].builtIn.result = result
		}
	}
	for name, class := range lib.classes {
		if name != "Object" { // a Go value may have methods of these names
			returns(class, text, "toString")
		}
		returns(class, truth, "hasOwnProperty")
	}
	class := lib.classes["String"]
	returns(class, text, `charAt concat normalize padEnd padStart repeat slice substr substring toLowerCase toUpperCase
		toLocaleLowerCase toLocaleUpperCase toWellFormed trim trimEnd trimStart valueOf`)
	returns(class, number, "charCodeAt indexOf lastIndexOf localeCompare")
	returns(class, truth, "endsWith includes isWellFormed startsWith")
	returns(class, text.orMissing(), "at")
	returns(class, number.orMissing(), "codePointAt")
	class = lib.classes["Array"]
	returns(class, text, "join")
	returns(class, number, "findIndex findLastIndex indexOf lastIndexOf")
	returns(class, truth, "every includes some")
	returns(class, arrayOf(unknown), "concat flat flatMap toSpliced with")
	returns(lib.classes["Number"], text, "toExponential toFixed toLocaleString toPrecision")
	returns(lib.classes["RegExp"], truth, "test")
	returns(lib.classes["Map"], truth, "has")
	returns(lib.classes["Set"], truth, "has isDisjointFrom isSubsetOf isSupersetOf")
	class = lib.classes["Date"]
	returns(class, text, "toDateString toISOString toLocaleDateString toLocaleString toLocaleTimeString toTimeString toUTCString")
	for name := range class.members {
		if strings.HasPrefix(name, "get") || name == "valueOf" {
			returns(class, number, name)
		}
	}

	global := func(name string) *builtIn { return lib.global.members[name].builtIn }
	for name, member := range global("Math").members {
		if _, inherited := lib.classes["Object"].members[name]; !inherited && member.builtIn != nil {
			member.builtIn.result = number
		}
	}
	returns(lib.global, number, "Number parseFloat parseInt")
	returns(lib.global, text, "String Date decodeURI decodeURIComponent encodeURI encodeURIComponent")
	returns(lib.global, truth, "Boolean isFinite isNaN")
	returns(lib.global, only(kindBigInt), "BigInt")
	returns(global("Number"), truth, "isFinite isInteger isNaN isSafeInteger")
	returns(global("Number"), number, "parseFloat parseInt")
	returns(global("Date"), number, "UTC now parse")
	returns(global("Array"), truth, "isArray")
	returns(global("Object"), truth, "hasOwn is")
	returns(global("Object"), arrayOf(text), "keys")
	returns(global("Object"), arrayOf(unknown), "entries values")
	returns(global("JSON"), text.orMissing(), "stringify")
}

// primitiveClasses has the prototype of each kind of primitive that has one.
var primitiveClasses = [...]struct {
	kind  kinds
	class string
}{{kindString, "String"}, {kindNumber, "Number"}, {kindBigInt, "BigInt"}, {kindBoolean, "Boolean"}, {kindSymbol, "Symbol"}}
