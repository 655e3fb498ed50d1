package bridge

import (
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// namedEntries is the container of a map[any]V, which YAML gives for an object
// that has one numeric key. It is a Map, and its entries are properties too. Those
// that a Map's own methods and size would hide are not.
type namedEntries struct{}

func (t *Type) hasNamedEntries() bool { return t.Kind == KindKeyedMap && t.Key.isAny }

// keyNamed returns the key of the entry that k names, or nil. A string comes
// before a number or a bool of the same text.
func (w *wrapper) keyNamed(k vm.Key) (any, error) {
	r := w.class.b.r
	name := keyText(r, k)
	if w.hasEntry(name) {
		return name, nil
	}
	if v := scalarNamed(r, name); !v.IsUndefined() {
		if key, ok, err := w.findKey(v); ok || err != nil {
			return key, err
		}
	}
	return nil, nil
}

func (w *wrapper) entryNamed(k vm.Key) (vm.Value, bool, error) {
	key, err := w.keyNamed(k)
	if key == nil || err != nil {
		return vm.Undefined, false, err
	}
	return w.entry(key, keyText(w.class.b.r, k))
}

// integerTypes are what a whole number may be among the keys of a map[any]V.
var integerTypes = [...]reflect.Type{
	reflect.TypeFor[int64](), reflect.TypeFor[int](), reflect.TypeFor[uint64](), reflect.TypeFor[uint](), reflect.TypeFor[int32](),
	reflect.TypeFor[uint32](), reflect.TypeFor[int16](), reflect.TypeFor[uint16](), reflect.TypeFor[int8](), reflect.TypeFor[uint8](),
}

// integerKey returns the key of a map[any]V that is the integer v, or nil.
func (w *wrapper) integerKey(v vm.Value) any {
	if !v.IsBigInt() && (!v.IsNumber() || v.Float() != math.Trunc(v.Float())) {
		return nil
	}
	for _, g := range integerTypes {
		t := w.class.b.TypeOf(g).unadapted()
		if p := t.new(); decodeInteger(t, p, v) == nil {
			if key := t.value(p).Interface(); w.hasEntry(key) {
				return key
			}
		}
	}
	return nil
}

// nameOfKey returns the property name of a key of a map[any]V, if it has one.
func nameOfKey(key reflect.Value) (name string, ok bool) {
	switch key = key.Elem(); {
	case !key.IsValid() || key.Type().PkgPath() != "":
		return "", false
	case key.Kind() == reflect.String:
		return key.String(), true
	case key.Kind() == reflect.Bool:
		return strconv.FormatBool(key.Bool()), true
	case key.Kind() == reflect.Float64 && key.Float()-key.Float() == 0:
		return numtext.Format(key.Float()), true
	case key.CanInt():
		return strconv.FormatInt(key.Int(), 10), true
	case key.CanUint() && key.Kind() != reflect.Uintptr:
		return strconv.FormatUint(key.Uint(), 10), true
	}
	return "", false
}

// entryNames returns, sorted, the names of the entries that have one.
func (w *wrapper) entryNames() ([]vm.Key, error) {
	keys, err := w.mapKeys()
	if err != nil {
		return nil, err
	}
	names := make([]string, 0, len(keys))
	for _, key := range keys {
		if err := w.class.b.r.Step(1); err != nil {
			return nil, err
		}
		if name, ok := nameOfKey(key); ok {
			names = append(names, name)
		}
	}
	if err := sortNames(w.class.b.r, names); err != nil {
		return nil, err
	}
	return internAll(w.class.b.r, slices.Compact(names))
}

func (namedEntries) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	if w.class.hasBuiltIn(k) {
		return vm.Undefined, false, nil
	}
	return w.entryNamed(k)
}

func (namedEntries) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	if w.class.hasBuiltIn(k) {
		return 0, false, nil
	}
	key, err := w.keyNamed(k)
	return vm.Plain, key != nil, err
}

func (namedEntries) set(w *wrapper, k vm.Key, v vm.Value) error {
	c := w.class
	if c.hasBuiltIn(k) {
		return w.typeErrorf("cannot set %s, which a Map has: call set(%s, value) on this %s", k.Quote(), k.Quote(), c.Go)
	}
	key, err := w.keyNamed(k)
	switch {
	case err != nil:
		return err
	case key != nil:
	case scalarNamed(c.b.r, keyText(w.class.b.r, k)).IsUndefined():
		key = keyText(w.class.b.r, k)
	default:
		return w.typeErrorf("cannot tell whether the new key %s of %s is a string: call set(key, value)", k.Quote(), c.Go)
	}
	return w.setEntry(key, v, property(keyText(w.class.b.r, k)))
}

func (namedEntries) remove(w *wrapper, k vm.Key) error {
	key, err := w.keyNamed(k)
	if key != nil {
		w.removeEntry(key)
	}
	return err
}

func (namedEntries) keys(w *wrapper) ([]vm.Key, error) {
	keys, err := w.entryNames()
	return slices.DeleteFunc(keys, w.class.hasBuiltIn), err
}
