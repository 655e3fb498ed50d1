package bridge

import (
	"fmt"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// This file copies the Go values of a library's classes. A class's Copy runs once
// for the image, where carry puts stand-ins in the fields that it is given, and
// again for each copy, where carry replaces those by the copy's own.

// standInHost marks a handle as a stand-in.
var standInHost = new(host.Host)

// prepareInstance is PrepareCopy for a writable instance.
func (w *wrapper) prepareInstance(im *vm.Imager, original *wrapper) {
	c := w.class
	value := c.b.deferValue(im, c.class, original.p)
	known := w.shared && c.b.identities.get(identity{numberOf(w.p), c}) == original
	shared := w.shared
	w.p, w.inline = nil, sliceHeader{}
	if known {
		im.Eager() // or a getter could return the value before it has its object
	}
	vm.Finish(im, w, func(r *vm.Realm, w *wrapper) {
		if w.p = r.WakeOpaque(value); shared {
			w.inline.data = w.p
		}
		if known {
			w.restoreIdentity()
		}
	})
}

// deferValue returns the stand-in for the value of class c at p.
func (b *Bridge) deferValue(im *vm.Imager, c *Class, p address) vm.Value {
	return im.DeferOpaque(p, c.Go, func(clone address) {
		x := &imagedValue{class: c, standIns: map[address]vm.Value{}}
		x.prepare(im, b, p, clone)
		vm.Finish(im, at[struct{}](clone), func(r *vm.Realm, own *struct{}) { x.finish(r, addressOf(own)) })
	})
}

// imagedValue is what an image keeps beside a Go value of a class.
type imagedValue struct {
	class *Class
	// standIns has what each pointer that carry left in the value stands for.
	standIns map[address]vm.Value
}

// unfinished is a class of pith's own that stands for work in progress. The host cannot give it a Copy.
type unfinished interface {
	SnapshotRefusal() (what, advice string)
}

// copyAt calls the Copy of each class that the value at p is of, ancestors first.
func (c *Class) copyAt(p address, carry func(field any)) {
	if c != nil {
		c.Parent.copyAt(p, carry)
		c.copy(reflect.NewAt(c.Go, p).Interface(), carry)
	}
}

func (x *imagedValue) prepare(im *vm.Imager, b *Bridge, original, clone address) {
	what := "a " + x.class.Name
	if work, ok := reflect.NewAt(x.class.Go, original).Interface().(unfinished); ok {
		im.Refuse(work.SnapshotRefusal())
		return
	}
	for c := x.class; c != nil; c = c.Parent {
		if c.copy == nil {
			im.Refuse(fmt.Sprintf("%s, and the class %s has no Copy", what, c.Name), "give it one, or make the value in each copy")
			return
		}
	}
	carried := map[any]bool{}
	x.class.copyAt(clone, func(field any) {
		if h, ok := field.(*host.Handle); ok {
			if carried[*h] = true; h.Host == b.host {
				*h = host.Handle{Host: standInHost, Raw: im.Defer(h.Raw)}
			} else if h.Raw.IsObject() {
				im.Refuse(what+" that holds an object of another Runtime", "")
			}
			return
		}
		pointer, class := b.classPointer(field)
		if class == nil {
			im.Refuse(fmt.Sprintf("%s, whose Copy gives carry a %T", what, field), "pass the address of a Value, an *Object or a pointer to a class's type")
		} else if p := pointer.UnsafePointer(); p != nil && class.Go.Size() > 0 && x.standIns[p].IsUndefined() {
			carried[pointer.Interface()] = true
			pointer.Set(reflect.New(class.Go))
			x.standIns[pointer.UnsafePointer()] = b.deferValue(im, class, p)
		}
	})
	// What Holds knows of and Copy has missed would be shared with the original.
	for c := x.class; c != nil; c = c.Parent {
		if c.holds != nil {
			c.holds(reflect.NewAt(c.Go, original).Interface(), func(v any) {
				if b.needsCarrying(v, original, x.class) && !carried[v] {
					im.Refuse(what+", whose Copy does not carry all that its Holds holds", "pass each to carry")
				}
			})
		}
	}
}

// needsCarrying reports whether v, which the value of class c at p holds, is something
// that a copy must not share. What lies within the value is copied with it.
func (b *Bridge) needsCarrying(v any, p address, c *Class) bool {
	if h, ok := v.(host.Handle); ok {
		return h.Host == b.host && (h.Raw.IsObject() || h.Raw.IsSymbol())
	}
	pointer := reflect.ValueOf(v)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() || pointer.Pointer()-numberOf(p) < c.Go.Size() {
		return false
	}
	t := b.TypeOf(pointer.Type().Elem())
	return t.class != nil && t.size > 0
}

// classPointer returns the variable that field points to, if that is a pointer to a class's type.
func (b *Bridge) classPointer(field any) (reflect.Value, *Class) {
	v := reflect.ValueOf(field)
	if v.Kind() != reflect.Pointer || v.IsNil() || v.Elem().Kind() != reflect.Pointer {
		return v, nil
	}
	return v.Elem(), b.TypeOf(v.Type().Elem().Elem()).class
}

func (x *imagedValue) finish(r *vm.Realm, own address) {
	x.class.copyAt(own, func(field any) {
		if h, ok := field.(*host.Handle); ok {
			if h.Host == standInHost {
				*h = host.Of(r).Hand(r.Wake(h.Raw))
			}
			return
		}
		pointer := reflect.ValueOf(field).Elem()
		if value, ok := x.standIns[pointer.UnsafePointer()]; ok {
			pointer.Set(reflect.NewAt(pointer.Type().Elem(), r.WakeOpaque(value)))
		}
	})
}
