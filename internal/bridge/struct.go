package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// structure is the container of a struct.
type structure struct{}

func (t *Type) fieldFor(k vm.Key) *Field {
	if name := k.Name(); name != nil && name.Len() > maxNameLength {
		return nil
	}
	return t.Field(k.String())
}

// Load implements vm.Field.
func (f *Field) Load(r *vm.Realm, o *vm.Object) (vm.Value, error) {
	w := o.Payload().(*wrapper)
	w.sync()
	p := f.route.from(w.p)
	switch plain := f.Type.plain; {
	case p == nil:
		return vm.Undefined, nil
	case plain == reflect.Int:
		return integer(r, int64(*at[int](p))), nil
	case plain == reflect.Float64:
		return vm.Number(*at[float64](p)), nil
	case plain != reflect.Invalid && w.holding == nil:
		return w.class.b.loadPlain(plain, p)
	}
	mode := w.mode()
	if f.ReadOnly {
		mode |= accessReadOnly
	}
	if t := f.Type; t.Kind == KindPointer && t.Elem.Kind == KindStruct {
		if p = *at[address](p); p == nil {
			return vm.Null, nil
		}
		v := w.class.b.classOf(t.Elem, mode).share(p, sliceHeader{data: p}, accessPointedTo).self.Value()
		if w.holding != nil {
			return w.holding.pass(v, nil)
		}
		return v, nil
	}
	return w.member(f.Type, p, mode, f.index, f.Name, nil)
}

// Store implements vm.Field.
func (f *Field) Store(_ *vm.Realm, o *vm.Object, v vm.Value) error {
	w := o.Payload().(*wrapper)
	c, t := w.class, f.Type
	switch {
	case c.readOnly:
		return w.typeErrorf("cannot set %q: this %s is read-only", f.Name, c.Go)
	case f.ReadOnly:
		return w.typeErrorf("cannot set %q: the field of %s is read-only", f.Name, c.Go)
	case t.plain != reflect.Invalid && !t.unmarshalsText && f.route.hops == nil && !v.IsObject():
		w.sync()
		d := c.b.decoder(toStore)
		if err := d.run(t, f.route.from(w.p), v); err != nil {
			return c.b.refuse(err, "", property(f.Name))
		}
		if w.commit(); d.made != 0 {
			w.added(d.made)
		}
		return nil
	case f.filledBy(v, false) != f:
		return f.shadows.Store(c.b.r, o, v)
	}
	pl := place{parent: w, index: f.index}
	p, err := pl.decode(t, v)
	if err != nil {
		return c.b.refuse(err, "", property(f.Name))
	}
	if f.route.hops != nil {
		if err := w.prepareRoute(f); err != nil {
			return err
		}
	}
	pl.put(p, v)
	return nil
}

// prepareRoute is for a write to f, which is promoted through a pointer.
func (w *wrapper) prepareRoute(f *Field) error {
	w.sync()
	if w.holding != nil && w.holding.guard.coversRoute(w.p, f.route) {
		return w.typeErrorf("cannot set %q: it is a field of a read-only value", f.Name)
	}
	lacking := f.route.lacking(w.p)
	if lacking == 0 {
		return nil
	}
	err := w.class.b.host.Retain(lacking)
	if err == nil {
		w.added(lacking)
	}
	return err
}

// present returns the field that k names, unless a nil embedded pointer hides it.
func (structure) present(w *wrapper, k vm.Key) *Field {
	f := w.class.fieldFor(k)
	if w.sync(); f == nil || f.route.from(w.p) == nil {
		return nil
	}
	return f
}

func (s structure) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	f := s.present(w, k)
	if f == nil {
		if m := w.inlinedMap(); m != nil {
			return m.class.container.get(m, k)
		}
		return vm.Undefined, false, nil
	}
	v, err := f.Load(w.class.b.r, w.self)
	return v, true, err
}

func (s structure) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	f := s.present(w, k)
	if f == nil {
		if m := w.inlinedMap(); m != nil {
			return m.class.container.has(m, k)
		}
		return 0, false, nil
	}
	flags := vm.Plain
	if f.ReadOnly {
		flags &^= vm.Writable
	}
	if !f.enumerates(w.p) || f.Name != k.String() {
		flags &^= vm.Enumerable
	}
	return flags, true, nil
}

func (structure) set(w *wrapper, k vm.Key, v vm.Value) error {
	c := w.class
	if f := c.fieldFor(k); f != nil {
		return f.Store(c.b.r, w.self, v)
	}
	if m := w.inlinedMap(); m != nil {
		return m.set(k, v)
	}
	if c.inherited(k) != nil {
		return w.typeErrorf("cannot set %s: it is a method of %s", k.Quote(), c.Go)
	}
	c.b.r.RecordSteps(suggestionSteps * len(c.fields))
	return w.typeErrorf("%s", c.noField(k))
}

// suggestionSteps is about what comparing a name with a field's takes.
const suggestionSteps = 64

func (t *Type) noField(k vm.Key) string {
	if name := k.Name(); name != nil && name.Len() > maxNameLength {
		return t.Go.String() + " has no field " + k.Quote()
	}
	return t.Go.String() + " has no field " + k.Quote() + Suggestion(k.String(), t.fieldNames())
}

func (t *Type) fieldNames() []string {
	return t.Names(func(reflect.Type, string) bool { return false })
}

func (structure) remove(w *wrapper, k vm.Key) error {
	if w.class.fieldFor(k) != nil {
		return w.typeErrorf("cannot delete %s: it is a field of %s", k.Quote(), w.class.Go)
	}
	if m := w.inlinedMap(); m != nil {
		_, err := m.Delete(w.class.b.r, m.self, k)
		return err
	}
	return nil
}

func (structure) keys(w *wrapper) ([]vm.Key, error) { return w.withInlinedKeys(w.fieldKeys(false)) }

// enumerates reports whether script lists f among the keys of the struct at p. An
// embedded struct stands in for a field that it shadows.
func (f *Field) enumerates(p address) bool {
	return !f.embedded && !f.shadowed || f.shadows != nil && f.shadows.route.from(p) != nil
}

// fieldKeys lists the fields that enumerate, or those that JSON shows.
func (w *wrapper) fieldKeys(forJSON bool) []vm.Key {
	c := w.class
	if c.keys == nil {
		for _, f := range c.fields {
			c.keys = append(c.keys, c.b.r.TextKey(f.Name))
		}
	}
	w.sync()
	c.b.r.RecordSteps(len(c.fields))
	keys := make([]vm.Key, 0, len(c.fields))
	for i, f := range c.fields {
		if p := f.route.from(w.p); p != nil && (forJSON && !f.embedded && !f.isOmitted(p) || !forJSON && f.enumerates(w.p)) {
			keys = append(keys, c.keys[i])
		}
	}
	return keys
}
