//go:build gc && !go1.27 && !pithportable

package bridge

import "reflect"

// This file relies on how Go lays out interfaces and maps, which no release
// promises. Raise the build tag for one with which .ci/run unsafe passes.

const knownLayouts = true

// interfaceHeader has the layout of an empty interface.
type interfaceHeader struct{ typ, data address }

// unpack returns the type word of the interface of type t at p, and the address
// of its data word. The type word is nil if the interface is.
func unpack(t *Type, p address) (typ, data address) {
	h := at[interfaceHeader](p)
	if t.isAny {
		return h.typ, addressOf(&h.data)
	}
	// All interfaces with methods have one layout.
	v := any(*at[interface{ method() }](p))
	return at[interfaceHeader](addressOf(&v)).typ, addressOf(&h.data)
}

// typeOfWord returns the type that an empty interface's type word stands for.
func typeOfWord(typ address) reflect.Type {
	return reflect.TypeOf(*at[any](addressOf(&interfaceHeader{typ: typ})))
}

// isDirect reports whether an interface holds a t in its data word, rather than
// a pointer to one.
func isDirect(t reflect.Type) bool {
	if t.Size() != wordSize {
		return false
	}
	zero := reflect.Zero(t).Interface()
	return at[interfaceHeader](addressOf(&zero)).data == nil
}

// dynamicType returns the plan for an interface's type word.
func (b *Bridge) dynamicType(word address) *Type {
	e := &b.recentTypes[hashOf(word)%cacheSize]
	if e.word != word {
		*e = typeEntry{word, b.TypeOf(typeOfWord(word))}
	}
	return e.t
}

// unbox returns what the interface at p holds. The type is nil if that is nothing.
func (b *Bridge) unbox(t *Type, p address, mode access) (*Type, address, access) {
	word, data := unpack(t, p)
	if word == nil {
		return nil, nil, mode
	}
	if t = b.dynamicType(word); t.direct {
		return t, data, mode | accessTransient
	}
	return t, *at[address](data), mode&^accessTransient | accessBoxed
}

// lookUp reads an entry of the string-keyed map at m into c, without reflection.
// It returns nil if there is none. The elements must have quick lookup: a map
// is laid out by the size and alignment of its keys and elements alone, so
// reading it as a map of a type with the same layout finds the same entry.
func (c *cell) lookUp(elem *Type, m address, key string) address {
	var found bool
	switch elem.layout {
	case layoutInterface:
		c.face, found = (*at[map[string]any](m))[key]
	case layoutString:
		c.text, found = (*at[map[string]string](m))[key]
	case layoutPointer:
		c.pointer, found = (*at[map[string]address](m))[key]
	case layoutSlice:
		c.slice, found = (*at[map[string]sliceHeader](m))[key]
	default:
		if elem.size == 1 {
			*at[uint8](addressOf(&c.word)), found = (*at[map[string]uint8](m))[key]
		} else {
			c.word, found = (*at[map[string]uint64](m))[key]
		}
	}
	if !found {
		return nil
	}
	return c.room(elem.layout)
}

// hasQuickLookup reports whether lookUp can read the string-keyed map t.
func hasQuickLookup(t *Type) bool {
	elem := t.Elem
	if elem.layout == layoutWord {
		return elem.size == 1 || elem.size == 8
	}
	return elem.layout != layoutOther && elem.layout != layoutHandle
}
