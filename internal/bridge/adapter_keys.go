package bridge

import (
	"encoding"
	"math/big"
	"reflect"
	"strconv"

	"github.com/pith/pith/internal/vm"
)

// This file has the maps whose keys have an adapter.

// adaptKeys makes the map t an object or a Map, by what its keys are shown as.
func (t *Type) adaptKeys(a *adapter) {
	if a == nil || a.Reflector != nil {
		return
	}
	kind, shown := KindKeyedMap, pointee(a.Shown)
	if k := shown.Kind(); isPropertyKey(shown) || k <= reflect.Float64 || k == reflect.Interface {
		kind = KindMap
	}
	if t.Kind == t.base {
		t.Kind = kind
	}
	t.base = kind
}

// hasAdaptedKeys reports whether the map t has keys that an adapter spells.
func (t *Type) hasAdaptedKeys() bool { return t.Key.Kind == KindAdapted }

// parsesKeys reports whether a name leads to the map's key without a search.
func (t *Type) parsesKeys() bool {
	if t.hasAdaptedKeys() {
		return t.Key.flat && (t.Key.adapter.Decodes || t.Key.adapter.Reflector != nil)
	}
	return t.Key.unmarshalsText
}

func (b *Bridge) spellAdaptedKey(t *Type, key reflect.Value) (string, error) {
	p := t.new()
	t.value(p).Set(key)
	shown, p, mode, err := b.adapted(t, p, accessReadOnly, nil)
	if err != nil {
		return "", err
	}
	if shown != nil && shown.isWrapped() && shown.Go.Implements(textMarshalerType) {
		return b.marshalText(shown.value(p).Interface().(encoding.TextMarshaler))
	}
	v, err := b.load(shown, p, mode, "")
	if err != nil {
		return "", err
	}
	if v.IsObject() {
		return "", b.r.TypeErrorf("cannot use a %s as the name of an entry: WithType shows it as %s", t.Go, describe(v))
	}
	s, err := b.r.ToString(v)
	if err != nil {
		return "", err
	}
	return s.String(), nil
}

// parseAdaptedKey returns the key of type t that name spells, or nil.
func (d *decoder) parseAdaptedKey(t *Type, name string) (any, error) {
	text, err := newString(d.b.r, name)
	if err != nil {
		return nil, err
	}
	for _, v := range [...]vm.Value{text, scalarNamed(d.b.r, name)} {
		if v.IsUndefined() {
			break
		}
		p := t.new()
		err := d.decode(t, p, v)
		if key := t.value(p); err == nil && key.Comparable() {
			return key.Interface(), nil
		}
		if _, misspelt := err.(*ConversionError); err != nil && !misspelt {
			return nil, err
		}
	}
	return nil, nil
}

// scalarNamed returns the number, BigInt or boolean whose text is name, or undefined.
func scalarNamed(r *vm.Realm, name string) vm.Value {
	const longest = 32
	if len(name) > longest {
		return vm.Undefined
	}
	if i, ok := new(big.Int).SetString(name, 10); ok && i.String() == name && i.BitLen() > 53 {
		return smallBigInt(r, i)
	}
	if f, err := strconv.ParseFloat(name, 64); err == nil && vm.Describe(vm.Number(f)) == name {
		return vm.Number(f)
	}
	if name == "true" || name == "false" {
		return vm.Bool(name == "true")
	}
	return vm.Undefined
}
