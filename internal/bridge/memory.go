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
	case k == reflect.Interface && (knownLayouts || t.NumMethod() == 0):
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
