package bridge

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// This file checks what the public API was told of a library, and makes a
// vm.Library of it. library_item.go makes its values in a realm.

// LibrarySpec is a pith.Library.
type LibrarySpec struct {
	Globals   map[string]any
	Modules   map[string]ModuleSpec
	Additions map[string]map[string]any
	Classes   []any
	// Standard has the objects that Additions may name.
	Standard *vm.LibrarySet
	// ClassSpec returns what v says, or nil unless it is a pith.Class.
	ClassSpec func(v any) *ClassSpec
}

// ModuleSpec is a pith.Module. If it has Exports, they take the place of Code.
type ModuleSpec struct {
	Code    loader.Provided
	Exports map[string]any
}

// Library is a library of Go values. It is the Owner of its vm.Library, through
// which the checker reads it.
type Library struct {
	Engine  *vm.Library
	Globals map[string]*Item
	// Additions are by the path of their object, such as "Number.prototype".
	Additions map[string]map[string]*Item
	// Exports are those of the modules that are written in Go.
	Exports map[string]map[string]*Item

	classes map[reflect.Type]*Class
	catalog loader.Catalog
}

// Catalog implements loader.Cataloger.
func (l *Library) Catalog() *loader.Catalog { return &l.catalog }

// Item is a value that a library gives: a class, a namespace, an export of a module
// in JavaScript, or else a Go value.
type Item struct {
	Class   *Class
	Members map[string]*Item
	Import  *Import
	Go      any
	// IsLazy says that Go is a function, whose result is the value.
	IsLazy bool

	lazy      *Lazy
	namespace vm.Intrinsic
	catalog   *loader.Catalog
}

// Import names an export of one of the library's modules.
type Import struct{ Module, Export string }

// Lazy marks a function as making a value once for each realm.
type Lazy struct{ Make any }

// building guards what a ClassSpec's Built points to, since libraries share classes.
var building sync.Mutex

// libraryBuilder goes on after a fault, and reports the first.
type libraryBuilder struct {
	*Library
	spec        *LibrarySpec
	definitions []func(*vm.Library)
	fresh       []**Class // those that no earlier library has built
	depth       int
	err         error
}

// maxNamespaceDepth ends a map that holds itself.
const maxNamespaceDepth = 32

// NewLibrary returns the library that spec describes.
func NewLibrary(spec LibrarySpec) (*Library, error) {
	building.Lock()
	defer building.Unlock()
	lb := &libraryBuilder{spec: &spec, Library: &Library{
		classes: map[reflect.Type]*Class{}, Additions: map[string]map[string]*Item{}, Exports: map[string]map[string]*Item{},
	}}
	lb.Globals = lb.add(&vm.GlobalObject, "Globals", spec.Globals)
	for _, name := range []string{"undefined", "NaN", "Infinity", "globalThis"} {
		if lb.Globals[name] != nil {
			lb.failf("Globals", "%s cannot be replaced", name)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(spec.Additions)) {
		lb.addTo(path, spec.Additions[path])
	}
	for _, name := range slices.Sorted(maps.Keys(spec.Modules)) {
		lb.addModule(name, spec.Modules[name])
	}
	for i, class := range spec.Classes {
		lb.requireClass(fmt.Sprintf("Classes[%d]", i), class)
	}
	if lb.err != nil {
		for _, built := range lb.fresh {
			*built = nil
		}
		return nil, lb.err
	}
	lb.Engine = vm.NewLateLibrary(lb.definitions...)
	lb.Engine.Owner, lb.Engine.HasTypes = lb.Library, len(lb.classes) > 0
	return lb.Library, nil
}

func (lb *libraryBuilder) failf(where, format string, args ...any) {
	if lb.err == nil {
		lb.err = fmt.Errorf("pith: library: %s: %s", where, fmt.Sprintf(format, args...))
	}
}

// add makes values members of an object.
func (lb *libraryBuilder) add(to *vm.Intrinsic, where string, values map[string]any) map[string]*Item {
	items := make(map[string]*Item, len(values))
	for _, name := range slices.Sorted(maps.Keys(values)) {
		item, key := lb.item(where+property(name), values[name]), lb.memberName(where, name)
		items[name] = item
		lb.definitions = append(lb.definitions, func(lib *vm.Library) { lib.Add(to, item.member(to, key, name)) })
	}
	return items
}

// memberName returns name as the constructors of a vm.Member take it.
func (lb *libraryBuilder) memberName(where, name string) string {
	if symbol, ok := strings.CutPrefix(name, "[Symbol."); ok {
		if symbol, ok = strings.CutSuffix(symbol, "]"); ok && vm.WellKnownSymbol(symbol) != nil {
			return "@@" + symbol
		}
		lb.failf(where, "%s is not a well-known symbol", name)
	} else if name == "" || strings.HasPrefix(name, "@@") || strings.Trim(name, "0123456789") == "" {
		lb.failf(where, "%q cannot be a name; a symbol is written as in [Symbol.iterator]", name)
	}
	return name
}

func (lb *libraryBuilder) addTo(path string, values map[string]any) {
	where, to := "Additions"+property(path), &vm.GlobalObject
	for name := range strings.SplitSeq(path, ".") {
		if to, _ = lb.spec.Standard.Member(to, name); to == nil {
			lb.failf(where, "there is no such built-in object")
			return
		}
	}
	if to == &vm.GlobalObject || to == &vm.ObjectPrototype {
		lb.failf(where, "a library cannot add to this object")
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		// Fast paths and the checker rely on the other methods.
		_, exists := lb.spec.Standard.Member(to, lb.memberName(where, name))
		if exists && !strings.HasPrefix(name, "toLocale") && name != "localeCompare" || name == "length" {
			lb.failf(where, "%s cannot be replaced; only the toLocale… methods and localeCompare can", name)
		}
	}
	lb.Additions[path] = lb.add(to, where, values)
}

func (lb *libraryBuilder) addModule(name string, module ModuleSpec) {
	where := "Modules" + property(name)
	if !loader.IsBare(name) {
		lb.failf(where, `a module needs a name that is not a path, such as "acme:geo"`)
	}
	if module.Exports != nil {
		items := map[string]*Item{}
		for _, export := range slices.Sorted(maps.Keys(module.Exports)) {
			items[export] = lb.item(where+property(export), module.Exports[export])
		}
		lb.Exports[name] = items
		module.Code.Exports = func(r *vm.Realm) (map[string]vm.Value, error) { return loadItems(r, items) }
	}
	lb.catalog.Add(name, module.Code)
}

func (lb *libraryBuilder) item(where string, v any) *Item {
	switch v := v.(type) {
	case map[string]any:
		item := new(Item)
		if lb.depth++; lb.depth > maxNamespaceDepth {
			lb.failf(where, "the maps are nested too deeply")
		}
		if lb.err == nil {
			lb.definitions = append(lb.definitions, func(lib *vm.Library) { lib.Define(&item.namespace, vm.Spec{}) })
			item.Members = lb.add(&item.namespace, where, v)
		}
		lb.depth--
		return item
	case *Import:
		if module, ok := lb.spec.Modules[v.Module]; !ok || module.Exports != nil {
			lb.failf(where, "the library has no module %q in JavaScript", v.Module)
		}
		return &Item{Import: v, catalog: &lb.catalog}
	case *Lazy:
		if t := lb.function(where, v.Make); t != nil && (len(scriptParameters(t, 0)) > 0 || resultCount(t) != 1) {
			lb.failf(where, "Lazy needs a function that takes no argument from script and returns one value, not a %s", t)
		}
		return &Item{Go: v.Make, IsLazy: true, lazy: v}
	}
	if t := reflect.TypeOf(v); isClassType(t) {
		return &Item{Class: lb.requireClass(where, v)}
	} else if t != nil && t.Kind() == reflect.Func {
		lb.function(where, v)
	}
	return &Item{Go: v}
}

// function returns the type of fn, or nil unless that is a plain Go function.
func (lb *libraryBuilder) function(where string, fn any) reflect.Type {
	v := reflect.ValueOf(fn)
	switch _, marked := fn.(Marked); {
	case marked:
		lb.failf(where, "it cannot be Async, a Constructor or ReadOnly")
	case v.Kind() != reflect.Func:
		lb.failf(where, "it must be a function, not %T", fn)
	case v.IsNil():
		lb.failf(where, "the function is nil")
	default:
		return v.Type()
	}
	return nil
}

// scriptParameters returns the parameters of t, from the first'th on, that script passes.
func scriptParameters(t reflect.Type, first int) (params []reflect.Type) {
	for i := first; i < t.NumIn(); i++ {
		if in := t.In(i); (i != first || in != contextType) && in != reflect.PointerTo(public.Call) && in != reflect.PointerTo(public.Budget) {
			params = append(params, in)
		}
	}
	return params
}

// resultCount leaves out a trailing error.
func resultCount(t reflect.Type) int {
	if n := t.NumOut(); n > 0 && t.Out(n-1) == errorType {
		return n - 1
	}
	return t.NumOut()
}
