package bridge

import (
	"maps"
	"reflect"
	"slices"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// This file has what only TypeScript declarations ask of types and values.

// HostOfObject returns the host of a *pith.Object, which is a struct of one host.Handle.
func HostOfObject(o any) *host.Host { return (*host.Handle)(reflect.ValueOf(o).UnsafePointer()).Host }

// Crossed describes a script value that stands for a Go value.
type Crossed struct {
	// Type has no pointer in front, unless it is an error.
	Type                         *Type
	ReadOnly, Async, Constructor bool
	// Code is the address of a function's code.
	Code uintptr
}

// Crossed describes v; ok is false unless it came from Go.
func (b *Bridge) Crossed(v vm.Value) (c Crossed, ok bool) {
	if data := vm.PayloadOf[vm.ErrorData](v); data != nil && data.Cause != nil {
		return Crossed{Type: b.TypeOf(reflect.TypeOf(data.Cause))}, true
	}
	w := wrapperOf(v)
	if w == nil {
		return c, false
	}
	c.Type, c.ReadOnly = w.class.Type, w.class.readOnly
	if c.Type.reflector != nil {
		c.Type = b.TypeOf(c.Type.Go)
	}
	if f, isFunction := w.self.Payload().(*function); isFunction {
		c.Async, c.Constructor, c.Code = f.mode&accessAsync != 0, f.mode&accessConstructor != 0, f.value().Pointer()
	}
	return c, true
}

// Value returns what script gets for an item that is a Go value and not lazy.
func (item *Item) Value(r *vm.Realm, name string) (vm.Value, error) { return item.load(r, name) }

// Classes returns the library's classes, in no order.
func (l *Library) Classes() []*Class { return slices.Collect(maps.Values(l.classes)) }

// Decoding is how the decoder fills one type, without regard to its parts.
type Decoding struct {
	// Kind says by whose rules.
	Kind Kind
	// As is the type that is filled in the place of a KindAdapted, if any is.
	As *Type
	// Null says that null and undefined will do, and Text that a string may.
	Null, Text bool
	// JSON says that UnmarshalJSON gets what does not fit otherwise, and OwnForm that
	// the type has a marshaler too, so that its JSON need not look like it.
	JSON, OwnForm bool
}

// Decoding returns how a t is filled.
func (t *Type) Decoding() Decoding {
	d := Decoding{Kind: t.base, Null: t.nilable}
	switch a := t.adapter; {
	case a == nil:
		d.Text = t.unmarshalsText && t.base != KindBigInt || t.spelling == spellDigits && t.Elem == nil && t.base < KindRawJSON
		d.JSON, d.OwnForm = t.unmarshalsJSON, t.marshalling != marshalsNot
	case a.shown == nil:
	case a.Decodes:
		d.Kind, d.As = KindAdapted, a.shown
	case t.Kind == KindInterface || a.Shown == a.Go:
		d.Kind, d.As = KindAdapted, a.natural
	default:
		d.Text = t.keepsText()
	}
	return d
}

// ShownContents returns what WithType makes of the contents of the interface t, or nil.
func (t *Type) ShownContents() *Type {
	if t.Kind != KindInterface || t.adapter == nil {
		return nil
	}
	return t.adapter.shown
}

// Fields returns a struct's fields in order, with those that it promotes.
func (t *Type) Fields() []*Field {
	return slices.DeleteFunc(slices.Clone(t.members().fields), func(f *Field) bool { return f.shadowed })
}

// InlinedMap returns the field that has the names which are no field of the struct t, or nil.
func (t *Type) InlinedMap() *Field { return t.members().inlinedMap }

// NamesOf returns all that script may call the field f of t.
func (t *Type) NamesOf(f *Field) []string {
	return slices.DeleteFunc(NamesFor(f.Name), func(name string) bool { return t.Field(name) != f })
}

// NamesFor returns the lowerCamel form of a Go name, and the name if that is another.
func NamesFor(name string) []string { return slices.Compact([]string{lowerCamel(name), name}) }

// Path returns the indices that lead to f, as reflect counts them.
func (f *Field) Path() []int { return f.order }

// Origin returns the type that declares m, and whether a tag protects what m gives.
func (m *Method) Origin() (declarer reflect.Type, readOnly bool) {
	return m.declarer, m.mode&accessReadOnly != 0
}

// MethodNames returns the methods that script sees of a t, in order, with the names by which it does.
func (b *Bridge) MethodNames(t *Type) (methods []*Method, names [][]string) {
	for _, m := range t.members().methods {
		found := slices.DeleteFunc(NamesFor(m.Name), func(name string) bool {
			return t.Method(name) != m || t.Field(name) != nil || b.classOf(t, 0).hasBuiltIn(b.r.TextKey(name))
		})
		if len(found) > 0 && m.Allowed(b.host.Methods) {
			methods, names = append(methods, m), append(names, found)
		}
	}
	return methods, names
}

// ErrorFields returns the struct that the error type t is or points to, and those
// of its fields which an Error has.
func (b *Bridge) ErrorFields(t *Type) (owner *Type, fields []*Field) {
	if t.Go.Kind() == reflect.Pointer {
		t = t.Elem
	}
	if t.base != KindStruct {
		return t, nil
	}
	whole := b.classOf(t, 0).hasConstructor
	return t, slices.DeleteFunc(t.Fields(), func(f *Field) bool { return f.embedded || !f.Type.showsOnError(whole) })
}

// Positions returns where each of Params is among the Go function's parameters, and
// how many of those there are.
func (s *Signature) Positions() (positions []int, count int) {
	for i, in := range s.inputs {
		if in.source == fromArgument || in.source == fromRest {
			positions = append(positions, i)
		}
	}
	return positions, len(s.inputs)
}

// Yielded returns the one or two types of a sequence's values, or nil if script cannot iterate a t.
func (t *Type) Yielded() (types []*Type) {
	if hasSequenceShape(t.Go) {
		for in := range t.Go.In(0).Ins() {
			types = append(types, TypeOf(in, t.dialect))
		}
	}
	return types
}

// HasNamedEntries reports whether the entries of a KindKeyedMap are properties too.
func (t *Type) HasNamedEntries() bool { return t.hasNamedEntries() }

// HasNumericKeys reports whether the names in a KindMap are numbers.
func (t *Type) HasNumericKeys() bool {
	return t.Key.Kind == KindInteger && !t.Key.marshalsAsText
}

// TakesWrites reports whether a KindDynamic has a Set method.
func (t *Type) TakesWrites() bool {
	m, ok := reflect.PointerTo(t.Go).MethodByName("Set")
	return ok && m.Type.NumIn() == 3 && m.Type.In(2) == public.Value
}
