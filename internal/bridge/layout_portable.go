//go:build !(gc && !go1.27 && !pithportable)

package bridge

import "reflect"

// This file does layout.go's work by what the language and reflect promise.

const knownLayouts = false

func isDirect(reflect.Type) bool { return false }

// unbox returns a copy of what the interface at p holds. The type is nil if that is nothing.
func (b *Bridge) unbox(t *Type, p address, mode access) (*Type, address, access) {
	held := t.value(p).Elem()
	if !held.IsValid() {
		return nil, nil, mode
	}
	t = b.TypeOf(held.Type())
	p = t.new()
	t.value(p).Set(held)
	return t, p, mode | accessTransient
}

// lookUp reads an entry of the map at m, which has quick lookup, into c. It
// returns nil if there is none.
func (c *cell) lookUp(elem *Type, m address, key string) address {
	var found bool
	if elem.isAny {
		c.face, found = (*at[map[string]any](m))[key]
	} else {
		c.text, found = (*at[map[string]string](m))[key]
	}
	if !found {
		return nil
	}
	return c.room(elem.layout)
}

// hasQuickLookup reports whether lookUp can read the string-keyed map t.
func hasQuickLookup(t *Type) bool {
	return t.Go.ConvertibleTo(reflect.TypeFor[map[string]any]()) || t.Go.ConvertibleTo(reflect.TypeFor[map[string]string]())
}
