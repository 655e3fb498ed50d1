package check

import (
	"iter"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// This file types what the host's libraries give, by its Go types.

// hostLibraries yields the libraries of Go values, the last first.
func (w *World) hostLibraries() iter.Seq[*bridge.Library] {
	return func(yield func(*bridge.Library) bool) {
		if w.Libraries == nil {
			return
		}
		for _, lib := range slices.Backward(w.Libraries.All()) {
			if owner, ok := lib.Owner.(*bridge.Library); ok && !yield(owner) {
				return
			}
		}
	}
}

// libraryGlobal returns the type of a global that a library gives.
func (w *World) libraryGlobal(name string) (typ, bool) {
	for lib := range w.hostLibraries() {
		if item := lib.Globals[name]; item != nil {
			return itemTypes{w.Dialect, map[*bridge.Class]typ{}}.of(name, item), true
		}
	}
	if name == "Intl" {
		return w.intlGlobal()
	}
	return unknown, false
}

// libraryNames returns the names of those globals.
func (w *World) libraryNames() (names []string) {
	for lib := range w.hostLibraries() {
		names = append(names, slices.Sorted(maps.Keys(lib.Globals))...)
	}
	if _, ok := w.intlGlobal(); ok {
		names = append(names, "Intl")
	}
	return names
}

// libraryMember returns the type of a member that a library adds to a standard
// object, if some value of type object may have it. It is exact only if all do.
func (w *World) libraryMember(object typ, name string) (typ, bool) {
	for lib := range w.hostLibraries() {
		for _, path := range slices.Sorted(maps.Keys(lib.Additions)) {
			if item := lib.Additions[path][name]; item != nil {
				if some, all := object.reaches(path); all {
					return itemTypes{w.Dialect, map[*bridge.Class]typ{}}.of(name, item), true
				} else if some {
					return unknown, true
				}
			}
		}
	}
	return unknown, false
}

// reaches reports whether some, and whether all, of t's values have the members of
// the standard object at path.
func (t typ) reaches(path string) (some, all bool) {
	owner, isPrototype := strings.CutSuffix(path, ".prototype")
	t = t.without(nullish)
	if t.has(traitInteger) {
		t = t.without(kindBigInt) // as good as never
	}
	for _, primitive := range primitiveClasses {
		if isPrototype && primitive.class == owner {
			return t.may(primitive.kind), t.kinds == primitive.kind
		}
	}
	switch {
	case !t.may(kindObject):
	case t.isList():
		some = path == "Array.prototype"
	case t.form == formInstance:
		some = isPrototype && t.builtIn == standard().classes[owner]
	case t.form == formGlobal:
		return path == t.builtIn.name || t.builtIn.callable && path == "Function.prototype", path == t.builtIn.name && t.kinds == kindObject
	}
	return some, some && t.kinds == kindObject
}

// itemTypes types the items of libraries. It has the constructors so far, since a
// static may lead back to its class.
type itemTypes struct {
	dialect      host.Dialect
	constructors map[*bridge.Class]typ
}

func (it itemTypes) of(name string, item *bridge.Item) typ {
	switch {
	case item.Class != nil:
		return it.constructor(item.Class)
	case item.Members != nil:
		b := &builtIn{name: name, members: maps.Clone(standard().classes["Object"].members), result: unknown}
		for name, member := range item.Members {
			b.members[name] = it.of(name, member)
		}
		return typ{kinds: kindObject, form: formGlobal, builtIn: b}
	case item.Import != nil:
		return unknown
	case item.Go == nil:
		return only(kindNull)
	}
	t := bridge.TypeOf(reflect.TypeOf(item.Go), it.dialect)
	switch {
	case item.IsLazy:
		return fromGo(t.Signature().Results[0])
	case item.IsFunction():
		return typ{kinds: kindObject, form: formFunction, sort: sortFunction, signature: t.Signature()}
	}
	return fromGo(t)
}

func (it itemTypes) constructor(class *bridge.Class) typ {
	if t, ok := it.constructors[class]; ok {
		return t
	}
	b := &builtIn{name: class.Name, callable: true, result: unknown, members: map[string]typ{}}
	if b.hostClass = bridge.TypeOf(class.Go, it.dialect); class.New != nil {
		b.hostNew = bridge.TypeOf(reflect.TypeOf(class.New), it.dialect).Signature()
	}
	t := typ{kinds: kindObject, form: formGlobal, builtIn: b}
	it.constructors[class] = t
	maps.Copy(b.members, standard().global.members["Function"].builtIn.members)
	b.members["prototype"] = only(kindObject)
	for _, c := range lineage(class) {
		for name, item := range c.Statics {
			b.members[name] = it.of(name, item)
		}
	}
	return t
}

// lineage returns class after its ancestors.
func lineage(class *bridge.Class) []*bridge.Class {
	if class == nil {
		return nil
	}
	return append(lineage(class.Parent), class)
}

// hostConstruct checks new of a library's class.
func (c *checker) hostConstruct(n *ast.NewExpression, class *builtIn) typ {
	if class.hostNew == nil {
		c.failf(n.Callee, "", "cannot use new on %s: only the host makes one", c.text(n.Callee))
		c.each(n.Arguments)
		return faulty
	}
	c.hostCall(&ast.CallExpression{Span: n.Span, Callee: n.Callee, Arguments: n.Arguments}, class.hostNew)
	return fromGo(class.hostClass).without(kindNull).plus(traitFresh)
}

// instanceTypes has the members of each class's instances. Like the plans that are
// its keys, it lasts as long as the process.
var instanceTypes = struct {
	sync.Mutex
	members map[*bridge.Type]*builtIn
}{members: map[*bridge.Type]*builtIn{}}

// fromClass is fromGo for a t that is, or points to, the type of a class.
func fromClass(t *bridge.Type) typ {
	instanceTypes.Lock()
	defer instanceTypes.Unlock()
	return instanceType(t)
}

func instanceType(t *bridge.Type) typ {
	target, _ := t.Deref()
	if target.Kind != bridge.KindInstance {
		return fromGo(t)
	}
	b := instanceTypes.members[target]
	if b == nil {
		b = &builtIn{name: target.Class().Name, members: maps.Clone(standard().classes["Object"].members), result: unknown}
		instanceTypes.members[target], b.members["constructor"] = b, only(kindObject)
		for _, class := range lineage(target.Class()) {
			for name, member := range class.Members {
				b.members[name] = memberType(member, target.Dialect())
			}
		}
	}
	instance := typ{kinds: t.Yields(), form: formInstance, builtIn: b, goType: target}
	instance.quiet = instance.kinds & kindNull // a function of a library gives a pointer as a matter of course
	if target.Ordered() {
		instance.sort = sortValue
	}
	return instance
}

func memberType(m *bridge.ClassMember, dialect host.Dialect) typ {
	switch {
	case m.Method != nil:
		return typ{kinds: kindObject, form: formFunction, sort: sortFunction, signature: bridge.MethodSignature(m.Method, dialect)}
	case m.Get == nil:
		return only(kindUndefined)
	}
	if results := bridge.MethodSignature(m.Get, dialect).Results; len(results) == 1 {
		return instanceType(results[0])
	}
	return arrayOf(unknown)
}

// mayBeInstanceOf reports whether some object of type t is of the class of target.
func (t typ) mayBeInstanceOf(target *bridge.Type) bool {
	if t.goType == nil || t.goType.Class() == nil {
		return false
	}
	// A pointer to an ancestor may be that of a descendant.
	return slices.Contains(lineage(t.goType.Class()), target.Class()) || slices.Contains(lineage(target.Class()), t.goType.Class())
}
