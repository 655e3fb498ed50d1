package bridge

import (
	"reflect"
	"slices"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// maxKeyParts bounds a key. Interfaces can share their contents, so that a small
// one would take Go for ever to hash.
const maxKeyParts = 1 << 16

// keyCost is what hashing or comparing a key goes through.
type keyCost struct{ bytes, parts int }

func (c *keyCost) add(key reflect.Value) {
	if c.parts++; c.parts > maxKeyParts {
		return
	}
	switch key.Kind() {
	case reflect.String:
		c.bytes = min(c.bytes+min(key.Len(), 1<<29), 1<<30)
	case reflect.Interface:
		c.add(key.Elem())
	case reflect.Struct:
		for i := range key.NumField() {
			c.add(key.Field(i))
		}
	case reflect.Array:
		for i := 0; i < key.Len() && c.parts <= maxKeyParts; i++ {
			c.add(key.Index(i))
		}
	}
}

func (c keyCost) steps() int { return c.bytes/vm.BytesPerStep + c.parts/2 }

func costOf(key reflect.Value) (c keyCost) {
	c.add(key)
	return c
}

// recordLookup counts finding key in w, and copying out its entry.
func (w *wrapper) recordLookup(key any) {
	c := w.class
	c.b.r.RecordSteps(costOf(reflect.ValueOf(key)).steps() + int(c.Elem.size)/vm.BytesPerStep)
}

// sortKeys sorts what came from a map, whose costliest key takes the given steps. They
// were counted beforehand, since how many it needs depends on the map's order.
func sortKeys[T any](r *vm.Realm, keys []T, costliest int, compare func(a, b T) int) (err error) {
	const stepsPerLook = 4096
	left := stepsPerLook
	slices.SortFunc(keys, func(a, b T) int {
		if left -= 1 + costliest; left < 0 && err == nil {
			left, err = stepsPerLook, r.CheckTime()
		}
		if err != nil {
			return 0
		}
		return compare(a, b)
	})
	return err
}

func sortGoKeys(r *vm.Realm, keys []reflect.Value) error {
	costliest := 0
	for _, key := range keys {
		costliest = max(costliest, costOf(key).steps())
	}
	return sortKeys(r, keys, costliest, compareKeys)
}

func sortNames(r *vm.Realm, names []string) error {
	longest := 0
	for _, name := range names {
		longest = max(longest, len(name))
	}
	return sortKeys(r, names, longest/vm.BytesPerStep, strings.Compare)
}
