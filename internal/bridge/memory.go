package bridge

import (
	"reflect"
	"unsafe"

	"github.com/pith/pith/internal/host"
)

// address points to a Go value whose Type its holder knows. It is a real
// pointer, so the collector sees it, and it never points past its allocation.
type address = unsafe.Pointer

const wordSize = unsafe.Sizeof(uintptr(0))

// at views the value at p as a T, which must have the same layout.
func at[T any](p address) *T { return (*T)(p) }

func addressOf[T any](p *T) address { return unsafe.Pointer(p) }

// offset requires that the result lies in p's allocation.
func offset(p address, bytes uintptr) address { return unsafe.Add(p, bytes) }

// numberOf is for hashing and for keys that must not keep p alive. Go's heap
// does not move, and the number is never made a pointer again.
func numberOf(p address) uintptr { return uintptr(p) }

// bytesAt views a value's memory, for reading only.
func bytesAt(p address, size uintptr) string { return unsafe.String((*byte)(p), size) }

// sliceHeader has the layout of any slice.
type sliceHeader struct {
	data     address
	len, cap int
}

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

// value returns the settable value at p.
func (t *Type) value(p address) reflect.Value { return reflect.NewAt(t.Go, p).Elem() }

// pointer returns p as a *T.
func (t *Type) pointer(p address) any { return reflect.NewAt(t.Go, p).Interface() }

func (t *Type) new() address { return reflect.New(t.Go).UnsafePointer() }

// copy assigns the value at from to the variable at to.
func (t *Type) copy(to, from address) {
	switch t.layout {
	case layoutPointer:
		*at[address](to) = *at[address](from)
	case layoutString:
		*at[string](to) = *at[string](from)
	case layoutInterface:
		*at[any](to) = *at[any](from)
	case layoutSlice:
		*at[sliceHeader](to) = *at[sliceHeader](from)
	default:
		t.value(to).Set(t.value(from))
	}
}

func (t *Type) clone(p address) address {
	fresh := t.new()
	t.copy(fresh, p)
	return fresh
}

// layout is a class of types that memory, the collector and the calling
// convention cannot tell apart.
type layout uint8

const (
	layoutOther layout = iota
	layoutWord         // a bool or an integer
	layoutFloat        // a float64
	layoutPointer
	layoutString
	layoutInterface
	layoutSlice
	layoutHandle
)

func layoutOf(t reflect.Type) layout {
	switch k := t.Kind(); {
	case t == public.Value:
		return layoutHandle
	case k >= reflect.Bool && k <= reflect.Uintptr:
		return layoutWord
	case k == reflect.Float64:
		return layoutFloat
	case k == reflect.Pointer || k == reflect.Map || k == reflect.Func || k == reflect.Chan:
		return layoutPointer
	case k == reflect.String:
		return layoutString
	case k == reflect.Interface:
		return layoutInterface
	case k == reflect.Slice:
		return layoutSlice
	}
	return layoutOther
}

// cell is room for one value of any layout but layoutOther.
type cell struct {
	word    uint64
	pointer address
	text    string
	face    any
	slice   sliceHeader
	handle  host.Handle
}

func (c *cell) room(l layout) address {
	switch l {
	case layoutPointer:
		return addressOf(&c.pointer)
	case layoutString:
		return addressOf(&c.text)
	case layoutInterface:
		return addressOf(&c.face)
	case layoutSlice:
		return addressOf(&c.slice)
	case layoutHandle:
		return addressOf(&c.handle)
	}
	return addressOf(&c.word)
}

func (c *cell) clear(l layout) {
	switch l {
	case layoutPointer:
		c.pointer = nil
	case layoutString:
		c.text = ""
	case layoutInterface:
		c.face = nil
	case layoutSlice:
		c.slice = sliceHeader{}
	case layoutHandle:
		c.handle = host.Handle{}
	default:
		c.word = 0
	}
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

func hasQuickLookup(elem *Type) bool {
	if elem.layout == layoutWord {
		return elem.size == 1 || elem.size == 8
	}
	return elem.layout != layoutOther && elem.layout != layoutHandle
}
