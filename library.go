package pith

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/syntax"
)

// Library is a set of globals, modules and classes that a [Runtime] or an [Expr]
// gets by [WithLibrary]. It costs a runtime nothing until script touches it.
// Make one for the process, and do not change it once it is in use.
//
// A value in its maps is one of these:
//
//   - a Go function, which script calls as it does one from [Runtime.Set];
//   - a [*Class], which gives its constructor;
//   - a map[string]any of such values, which gives an object like Math;
//   - the result of [Lazy] or [FromModule];
//   - any other Go value, which gives a [ReadOnly] view.
//
// A name such as "[Symbol.iterator]" means the well-known symbol.
type Library struct {
	// Globals are global variables. They hide the standard ones and those of
	// earlier libraries; the host's own hide them.
	Globals map[string]any
	// Modules are imported by their names, which are not paths. Only the library
	// itself can import one whose name starts with "#".
	Modules map[string]Module
	// Additions are members for standard objects, such as "Math" or
	// "Number.prototype". Of the standard members, they can replace only the
	// toLocale… methods and localeCompare.
	Additions map[string]map[string]any
	// Classes has each [*Class] that no name above leads to.
	Classes []any
	// Options come before the library wherever it is used: other libraries, or
	// [WithTimers], which an Expr then goes without.
	Options []Option

	once   sync.Once
	built  *bridge.Library
	option Option
	err    error
}

// WithLibrary adds lib to a Runtime or an Expr; adding it again does nothing. It
// panics if lib has a fault other than in its JavaScript: see [Library.Check].
func WithLibrary(lib *Library) Option {
	if err := lib.prepare(); err != nil {
		panic(err)
	}
	return lib.option
}

// Check returns the first fault in l, such as a method with the wrong receiver. It
// also compiles the modules, which otherwise wait until they are first imported.
func (l *Library) Check() error {
	if err := l.prepare(); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(l.Modules)) {
		if module := l.Modules[name]; module.Exports == nil {
			_, err := l.built.Catalog().Compile(name)
			if fault, ok := errors.AsType[*syntax.Error](err); ok {
				return newSyntaxError(fault, module.Source)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Library) prepare() error {
	if l == nil {
		return errors.New("pith: the Library is nil")
	}
	l.once.Do(func() { l.err = l.build() })
	return l.err
}

func (l *Library) build() (err error) {
	spec := bridge.LibrarySpec{
		Globals: l.Globals, Modules: map[string]bridge.ModuleSpec{}, Additions: l.Additions, Classes: l.Classes,
		Standard: builtins.Libraries(), ClassSpec: classSpec,
	}
	for _, name := range slices.Sorted(maps.Keys(l.Modules)) {
		module := l.Modules[name]
		code, err := module.code()
		if err != nil {
			return fmt.Errorf("pith: library: module %q: %w", name, err)
		}
		spec.Modules[name] = bridge.ModuleSpec{Code: code, Exports: module.Exports}
	}
	if l.built, err = bridge.NewLibrary(spec); err != nil {
		return err
	}
	engine, before := l.built.Engine, slices.Clone(l.Options)
	l.option = Option{func(c *config) {
		if len(before) > 0 {
			c.applyForLibrary(before)
		}
		c.Libraries = c.Libraries.With(engine)
	}}
	return nil
}

// applyForLibrary applies the options that a library needs. Its timers are kept
// apart from those that the host asks for, which an Expr must refuse.
func (c *config) applyForLibrary(opts []Option) {
	timers := c.timers
	for _, opt := range opts {
		if opt.apply != nil {
			opt.apply(c)
		}
	}
	c.timers, c.libraryTimers = timers, c.libraryTimers || c.timers
}

// Module is the contents of a module. At most one field is set.
type Module struct {
	// Source is JavaScript. In a [Library] it is compiled once for the process.
	Source string
	// Program is from [CompileModule].
	Program *Program
	// Exports are Go values; the key "default" is the default export.
	Exports map[string]any
}

// code returns all of m but its exports.
func (m *Module) code() (loader.Provided, error) {
	switch {
	case m.Source != "" && m.Program != nil, m.Exports != nil && (m.Source != "" || m.Program != nil):
		return loader.Provided{}, errors.New("it has more than one of Source, Program and Exports")
	case m.Program == nil:
		return loader.Provided{Source: m.Source}, nil
	case m.Program.module == nil:
		return loader.Provided{}, errors.New("its Program is not from CompileModule")
	}
	return loader.Provided{Compiled: m.Program.module}, nil
}

// Lazy is, in a [Library], the result of the function fn, which a runtime calls
// when script first uses the value. fn returns one value and perhaps an error, and
// may take a [context.Context], a [*Call] and a [*Budget]. The value is the
// runtime's own, and not read-only. An [Expr] calls fn once in each evaluation
// that uses it.
func Lazy(fn any) any { return &bridge.Lazy{Make: fn} }

// FromModule is, in a [Library], an export of one of its modules in JavaScript,
// which a runtime evaluates when script first uses the value. The module must not
// await at its top level. An [Expr] that uses the value needs a new realm for each
// evaluation, which takes some microseconds.
func FromModule(module, export string) any { return &bridge.Import{Module: module, Export: export} }

// Class is a JavaScript class over the Go struct T, for a [Library]. Where that is
// in use, every T and *T is an instance: an ordinary object, with a real prototype,
// that shows only the members given here. Script can extend the class. If T has a
// Cmp or Compare method, < and its kin order two instances by that. If it has
// MarshalJSON or MarshalText, that is the default toJSON.
//
// The functions have Go signatures, as for [Runtime.Set]. Those of Methods,
// Mutators, Getters and Setters take a *T first, as (*T).String does. A method
// that returns an [iter.Seq] or an [iter.Seq2] gives an iterator.
//
// A *T gives the same object for as long as script holds that, or holds the
// instance whose getter returned it. Go code that must give back an instance of
// a script's subclass later keeps its [Value].
type Class[T any] struct {
	// Name is that of the constructor, and the Symbol.toStringTag.
	Name string
	// New serves new. It returns a new *T, and perhaps an error. If it is nil, only
	// Go code makes instances.
	New any
	// Extends is nil, or the *Class of the type of T's first field.
	Extends any
	// Methods do not change their receiver. Mutators do, and throw a TypeError on
	// one that is read-only, as Setters do.
	Methods, Mutators map[string]any
	// Getters and Setters of one name make an accessor.
	Getters, Setters map[string]any
	// Statics are the constructor's own members, and are as a Library's values.
	Statics map[string]any
	// Holds tells the memory limit what x keeps alive. It returns the bytes of Go
	// memory, beyond T's own size and what the class that it extends counts, and
	// calls hold with each [Value], [*Object] and pointer to a class's type. It
	// may be called whenever the runtime is used, also during [Budget.Alloc], and
	// must not use the runtime. If it is nil, only T's size counts.
	Holds func(x *T, hold func(any)) (bytes int64)

	// Copy lets an instance be part of a [Snapshot]. x is a shallow copy. Copy must
	// replace each slice, map and pointer of it whose contents can change with a copy,
	// and then call carry with the address of each [Value], [*Object] and pointer to a
	// class's type, which carry replaces. It must not use those, nor the runtime. An
	// empty function suits a type that has none of these. The class that it extends
	// copies its own part. Many goroutines may call Copy at once.
	Copy func(x *T, carry func(field any))

	built *bridge.Class
}

// classSpec returns nil unless v is a *Class.
func classSpec(v any) *bridge.ClassSpec {
	if class, ok := v.(interface{ spec() *bridge.ClassSpec }); ok {
		return class.spec()
	}
	return nil
}

func (c *Class[T]) spec() *bridge.ClassSpec {
	if c == nil {
		return nil
	}
	spec := &bridge.ClassSpec{
		Name: c.Name, Go: reflect.TypeFor[T](), New: c.New, Extends: c.Extends, Built: &c.built,
		Methods: c.Methods, Mutators: c.Mutators, Getters: c.Getters, Setters: c.Setters, Statics: c.Statics,
	}
	if copyValue := c.Copy; copyValue != nil {
		spec.Copy = func(target any, carry func(any)) { copyValue(target.(*T), carryHandles(carry)) }
	}
	if holds := c.Holds; holds != nil {
		spec.Holds = func(target any, hold func(any)) int64 {
			return holds(target.(*T), func(v any) {
				switch v := v.(type) {
				case Value:
					hold(v.h)
				case *Object:
					hold(v.Value().h)
				default:
					hold(v)
				}
			})
		}
	}
	return spec
}
