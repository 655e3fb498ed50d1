package bridge

import (
	"cmp"
	"encoding"
	"fmt"
	"math/bits"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// entries is the container of a map whose keys can be property names.
type entries struct{}

// goKey returns a place's key as a value of the map's key type.
func (t *Type) goKey(key any) reflect.Value {
	if key == nil {
		return reflect.Zero(t.Key.Go)
	}
	return reflect.ValueOf(key).Convert(t.Key.Go)
}

// entryAt returns a transient copy of an entry, or nil. w must be in sync.
func (w *wrapper) entryAt(key any) address {
	c := w.class
	if c.quickKeys {
		c.b.r.RecordSteps(len(key.(string)) / vm.BytesPerStep)
		return c.b.scratch.lookUp(c.Elem, w.p, key.(string))
	}
	w.recordLookup(key)
	found := c.value(w.p).MapIndex(c.goKey(key))
	if !found.IsValid() {
		return nil
	}
	p := c.Elem.new()
	c.Elem.value(p).Set(found)
	return p
}

// named reads an entry of a map that has quickKeys.
func (w *wrapper) named(name string) (v vm.Value, ok bool, err error) {
	c := w.class
	b := c.b
	w.sync()
	if c.Elem.isAny {
		x, ok := (*at[map[string]any](w.p))[name]
		switch x := x.(type) {
		case nil:
			return vm.Null, ok, nil
		case string:
			if w.holding == nil {
				v, err = b.text(x)
				return v, true, err
			}
		case float64:
			return vm.Number(x), true, nil
		case int:
			return integer(b.r, int64(x)), true, nil
		case bool:
			return vm.Bool(x), true, nil
		}
		b.scratch.face = x
	} else if b.scratch.lookUp(c.Elem, w.p, name) == nil {
		return vm.Undefined, false, nil
	}
	v, err = w.member(c.Elem, b.scratch.room(c.Elem.layout), c.mode()|accessTransient, 0, name, nil)
	b.scratch.clear(c.Elem.layout)
	return v, true, err
}

func (w *wrapper) entry(key any, name string) (vm.Value, bool, error) {
	w.sync()
	p := w.entryAt(key)
	if p == nil {
		return vm.Undefined, false, nil
	}
	v, err := w.member(w.class.Elem, p, w.class.mode()|accessTransient, 0, name, key)
	return v, true, err
}

func (w *wrapper) hasEntry(key any) bool {
	w.sync()
	found := w.entryAt(key) != nil
	w.class.b.scratch.clear(w.class.Elem.layout)
	return found
}

// namedEntry is the cached form of a key of a map that has quickKeys.
type namedEntry struct {
	name string
	inheritedProperty
}

// Load implements vm.Field.
func (e *namedEntry) Load(r *vm.Realm, o *vm.Object) (vm.Value, error) {
	if v, ok, err := o.Payload().(*wrapper).named(e.name); ok {
		return v, err
	}
	return e.inheritedProperty.Load(r, o)
}

// keyText returns k as Go text, having counted the steps of hashing it.
func keyText(r *vm.Realm, k vm.Key) string {
	if name := k.Name(); name != nil && name.Len() >= minLong {
		return Of(host.Of(r)).longName(name)
	}
	text := k.String()
	r.RecordSteps(len(text) / vm.BytesPerStep)
	return text
}

// hasTextKeys reports whether the keys of the map t are spelt by MarshalText.
func (t *Type) hasTextKeys() bool {
	kind := t.Key.Go.Kind()
	return t.hasAdaptedKeys() || kind != reflect.String && (!isInteger(kind) || t.Key.marshalsAsText || t.Key.conversion == convertText && t.Key.unmarshalsText)
}

// holdsTime reports whether == on a t compares a time's zone and clock reading,
// which its text does not keep.
func holdsTime(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return t.Kind() == reflect.Array && holdsTime(t.Elem())
	}
	for f := range t.Fields() {
		if holdsTime(f.Type) {
			return true
		}
	}
	return t.ConvertibleTo(reflect.TypeFor[time.Time]())
}

// parseKey returns the place's key that a property name spells, or nil.
func (d *decoder) parseKey(t *Type, name string) (any, error) {
	if t.hasAdaptedKeys() {
		return d.parseAdaptedKey(t.Key, name)
	}
	kind := t.Key.Go.Kind()
	if kind == reflect.String {
		return name, nil
	}
	p := t.Key.new()
	key := t.Key.value(p)
	switch {
	case !isInteger(kind) && !t.Key.unmarshalsText:
		return nil, nil
	case t.hasTextKeys() && t.Key.unmarshalsText:
		if err := d.unmarshalText(t.Key, p, name); err != nil {
			if _, misspelt := err.(*ConversionError); misspelt {
				err = nil
			}
			return nil, err
		}
	case isSigned(kind):
		i, err := strconv.ParseInt(name, 10, t.Key.Go.Bits())
		if key.SetInt(i); err != nil || strconv.FormatInt(i, 10) != name {
			return nil, nil
		}
	default:
		u, err := strconv.ParseUint(name, 10, t.Key.Go.Bits())
		if key.SetUint(u); err != nil || strconv.FormatUint(u, 10) != name {
			return nil, nil
		}
	}
	if !key.Comparable() {
		return nil, nil
	}
	return key.Interface(), nil
}

// newKey is parseKey for an entry that is being added. A key that has UnmarshalText
// but is not spelt by MarshalText is read by it only here, as in encoding/json.
func (d *decoder) newKey(t *Type, k vm.Key, name string) (any, error) {
	key, err := d.parseKey(t, name)
	isString := t.Key.Go.Kind() == reflect.String
	if err == nil && t.Key.unmarshalsText && (key == nil || isString && !t.hasTextKeys()) {
		p := t.Key.new()
		err = d.unmarshalText(t.Key, p, name)
		if key = nil; err == nil && isString {
			key = *at[string](p)
		} else if err == nil && t.Key.value(p).Comparable() {
			key = t.Key.value(p).Interface()
		}
	}
	refusal, refused := err.(*ConversionError)
	if key != nil || err != nil && !refused {
		return key, err
	}
	e := &ConversionError{message: "cannot use " + k.Quote() + " as a key of " + t.Go.String()}
	if refused {
		e.message, e.cause = fmt.Sprintf("%s: %.200s", e.message, refusal.message), refusal.cause
	}
	return nil, e
}

// spellKey returns the property name of a map's key.
func (b *Bridge) spellKey(t *Type, key reflect.Value) (string, error) {
	switch kind := key.Kind(); {
	case t.hasAdaptedKeys():
		return b.spellAdaptedKey(t.Key, key)
	case kind == reflect.String:
		return key.String(), nil
	case t.hasTextKeys():
		p := t.Key.new()
		t.Key.value(p).Set(key)
		return b.marshalText(t.Key.pointer(p).(encoding.TextMarshaler))
	case isSigned(kind):
		return strconv.FormatInt(key.Int(), 10), nil
	}
	return strconv.FormatUint(key.Uint(), 10), nil
}

// keyFor returns the place's key that k names, or nil.
func (w *wrapper) keyFor(k vm.Key) (any, error) {
	c := w.class
	name := keyText(c.b.r, k)
	d := c.b.decoder(toPass)
	key, err := d.parseKey(c.Type, name)
	if err != nil || !c.hasTextKeys() || key != nil && w.hasEntry(key) {
		return key, err
	}
	// A key's text need not parse to an equal key, or at all.
	if listed := w.listedKey(name); listed != nil {
		return listed, nil
	}
	if !c.parsesKeys() || key != nil && c.timeKeys {
		defer c.b.r.DropRoots(c.b.r.RootMark())
		if _, err := w.keyNames(); err != nil {
			return nil, err
		}
		if listed := w.listedKey(name); listed != nil {
			return listed, nil
		}
	}
	return key, nil
}

// listedKey returns the key that keyNames last gave this name, if w still has it.
func (w *wrapper) listedKey(name string) any {
	if w.children != nil {
		if key := w.children.spellings[name]; key != nil && w.hasEntry(key) {
			return key
		}
	}
	return nil
}

func (entries) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	if w.class.quickKeys {
		return w.named(keyText(w.class.b.r, k))
	}
	key, err := w.keyFor(k)
	if key == nil || err != nil {
		return vm.Undefined, false, err
	}
	return w.entry(key, keyText(w.class.b.r, k))
}

func (entries) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	if w.class.quickKeys {
		return vm.Plain, w.hasEntry(keyText(w.class.b.r, k)), nil
	}
	key, err := w.keyFor(k)
	return vm.Plain, key != nil && err == nil && w.hasEntry(key), err
}

func (entries) set(w *wrapper, k vm.Key, v vm.Value) error {
	key, err := w.keyFor(k)
	if err != nil {
		return err
	}
	if c := w.class; key == nil || c.Key.unmarshalsText && !c.hasTextKeys() && !w.hasEntry(key) {
		d := c.b.decoder(toPass)
		if key, err = d.newKey(c.Type, k, keyText(c.b.r, k)); err != nil {
			return c.b.refuse(err, "", "")
		}
	}
	return w.setEntry(key, v, property(keyText(w.class.b.r, k)))
}

// entryOverhead is what a Go map spends on an entry beside its key and element.
const entryOverhead = 16

func (t *Type) entrySize() int64 { return 2*int64(t.Key.size+t.Elem.size) + entryOverhead }

func (w *wrapper) setEntry(key any, v vm.Value, step string) error {
	c := w.class
	p, err := place{parent: w}.decode(c.Elem, v)
	if err != nil {
		return c.b.refuse(err, "", step)
	}
	if !w.hasEntry(key) {
		size := c.entrySize() + int64(costOf(reflect.ValueOf(key)).bytes)
		if err := c.b.host.Retain(size); err != nil {
			return err
		}
		w.added(size)
	}
	if *at[address](w.p) == nil {
		if err := w.makeMap(); err != nil {
			return err
		}
	}
	place{parent: w, key: key}.put(p, v)
	return nil
}

// makeMap replaces a nil map by an empty one, which then has an identity.
func (w *wrapper) makeMap() error {
	c := w.class
	if w.fixed {
		return w.typeErrorf("cannot add to a nil %s that was passed by value: make the map, or pass a pointer to it", c.Go)
	}
	if err := c.b.host.Retain(mapSize(1, int64(c.Key.size+c.Elem.size))); err != nil {
		return err
	}
	c.value(w.p).Set(reflect.MakeMap(c.Go))
	if w.commit(); w.shared {
		return nil
	}
	if w.attached() {
		w.detach()
	}
	w.identify(nil, sliceHeader{data: *at[address](w.p)}, 0)
	c.b.remember(w)
	return nil
}

func (entries) remove(w *wrapper, k vm.Key) error {
	key, err := w.keyFor(k)
	if key != nil && err == nil {
		w.removeEntry(key)
	}
	return err
}

func (w *wrapper) removeEntry(key any) {
	place{parent: w, key: key}.evict()
	w.sync()
	w.class.value(w.p).SetMapIndex(w.class.goKey(key), reflect.Value{})
}

// mapKeys returns the map's keys, having counted the steps of sorting them.
func (w *wrapper) mapKeys() ([]reflect.Value, error) {
	w.sync()
	r, m := w.class.b.r, w.class.value(w.p)
	n := m.Len()
	if err := r.RequestScratch(int64(n) * int64(64+w.class.Key.size)); err != nil {
		return nil, err
	}
	keys := make([]reflect.Value, 0, n)
	for it := m.MapRange(); it.Next(); {
		keys = append(keys, it.Key())
		if err := r.Step(bits.Len(uint(n)) * (1 + costOf(keys[len(keys)-1]).steps())); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// spellingSize is about what an entry of children.spellings costs.
const spellingSize = 128

// keyNames returns the property names of the map's keys: integers in their
// order, and others in none.
func (w *wrapper) keyNames() ([]string, error) {
	c := w.class
	found, err := w.mapKeys()
	if err != nil {
		return nil, err
	}
	if isInteger(c.Key.Go.Kind()) {
		if err := sortGoKeys(c.b.r, found); err != nil {
			return nil, err
		}
	}
	var spellings map[string]any
	if c.hasTextKeys() {
		if err := c.b.r.RequestScratch(int64(len(found)) * spellingSize); err != nil {
			return nil, err
		}
		spellings = map[string]any{}
	}
	names := make([]string, 0, len(found))
	for _, key := range found {
		name, err := c.b.spellKey(c.Type, key)
		if err == nil {
			err = c.b.r.Step(1)
		}
		if err != nil {
			return nil, err
		}
		if spellings != nil {
			if spellings[name] != nil {
				continue
			}
			spellings[name] = key.Interface()
		}
		names = append(names, name)
	}
	if spellings != nil {
		w.ownChildren().spellings = spellings
	}
	return names, nil
}

func (entries) keys(w *wrapper) ([]vm.Key, error) {
	names, err := w.keyNames()
	if err != nil {
		return nil, err
	}
	if !isInteger(w.class.Key.Go.Kind()) {
		if err := sortNames(w.class.b.r, names); err != nil {
			return nil, err
		}
	}
	return internAll(w.class.b.r, names)
}

func internAll(r *vm.Realm, names []string) ([]vm.Key, error) {
	if err := r.RequestAlloc(int64(len(names)) * int64(vm.ValueSize)); err != nil {
		return nil, err
	}
	keys := make([]vm.Key, len(names))
	defer r.DropRoots(r.RootMark())
	r.AddRoot(vm.Keys(keys))
	for i, name := range names {
		if err := r.Step(1 + len(name)/vm.BytesPerStep); err != nil {
			return nil, err
		}
		if len(name) > vm.MaxStringLength {
			return nil, r.RangeErrorf("a Go string of %d bytes is too long for script", len(name))
		}
		keys[i] = r.TextKey(name)
	}
	return keys, nil
}

// compareKeys orders comparable values of one type. Pointers go by address.
func compareKeys(a, b reflect.Value) int {
	switch kind := a.Kind(); {
	case isSigned(kind):
		return cmp.Compare(a.Int(), b.Int())
	case isInteger(kind):
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.String:
		return strings.Compare(a.String(), b.String())
	case kind == reflect.Bool:
		return strings.Compare(strconv.FormatBool(a.Bool()), strconv.FormatBool(b.Bool()))
	case kind == reflect.Pointer || kind == reflect.Chan:
		return cmp.Compare(a.Pointer(), b.Pointer())
	case kind == reflect.Interface:
		if a, b = a.Elem(), b.Elem(); a.IsValid() && b.IsValid() && a.Type() == b.Type() {
			return compareKeys(a, b)
		}
		return strings.Compare(typeName(a), typeName(b))
	case kind == reflect.Struct:
		for i := range a.NumField() {
			if sign := compareKeys(a.Field(i), b.Field(i)); sign != 0 {
				return sign
			}
		}
	case kind == reflect.Array:
		for i := range a.Len() {
			if sign := compareKeys(a.Index(i), b.Index(i)); sign != 0 {
				return sign
			}
		}
	}
	return 0
}

func typeName(v reflect.Value) string {
	if !v.IsValid() {
		return ""
	}
	return v.Type().String()
}
