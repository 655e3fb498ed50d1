package bridge

import (
	"slices"

	"github.com/pith/pith/internal/vm"
)

// This file has the two ways in which a struct's names differ from its JSON's: an
// embedded struct that has the name of a promoted field, and an inlined map.

// filledBy returns the field that v is for, when it is given under f's name: f, or
// the one that f shadows. parsed says that v is a member of parsed JSON.
func (f *Field) filledBy(v vm.Value, parsed bool) *Field {
	switch {
	case f.shadows == nil:
		return f
	case v.IsObject():
		parsed = v.Object().IsParsed() && f.shadows.Type.Accepts()&KindsOf(vm.KindObject) != 0
	case !v.IsNullish():
		parsed = true
	}
	if parsed {
		return f.shadows
	}
	return f
}

// inlinedMap returns the wrapper of the map that has the names which are no field
// of the struct w, or nil.
func (w *wrapper) inlinedMap() *wrapper {
	f := w.class.members().inlinedMap
	if f == nil {
		return nil
	}
	v, _ := f.Load(w.class.b.r, w.self) // a map always crosses
	return wrapperOf(v)
}

// withInlinedKeys appends the inlined map's keys to those of the fields.
func (w *wrapper) withInlinedKeys(keys []vm.Key) ([]vm.Key, error) {
	m := w.inlinedMap()
	if m == nil {
		return keys, nil
	}
	more, err := m.class.container.keys(m)
	return append(keys, slices.DeleteFunc(more, func(k vm.Key) bool { return w.class.fieldFor(k) != nil })...), err
}

// fillInlined stores a property that is no field of the struct at p.
func (d *decoder) fillInlined(t *Type, p address, k vm.Key, v vm.Value) error {
	f := t.members().inlinedMap
	switch {
	case f == nil:
		d.b.r.RecordSteps(suggestionSteps * len(t.members().fields))
		return &ConversionError{message: t.noField(k)}
	case f.ReadOnly && d.purpose == toStore:
		return within(&ConversionError{message: "the field is read-only"}, property(f.Name))
	}
	if p = f.route.build(p); *at[address](p) == nil {
		if err := d.ensureMap(f.Type, p); err != nil {
			return err
		}
	}
	return d.putNamed(f.Type, p, k, v)
}
