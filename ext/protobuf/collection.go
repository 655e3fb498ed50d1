package protobuf

import (
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// collection is what the live views of a repeated field and of a map share. It
// asks the message for the field at each use, since an empty one has no storage.
type collection struct {
	vm.Ordinary
	bridge.Part
	b        *bridge.Bridge
	m        protoreflect.Message
	fd       protoreflect.FieldDescriptor
	readOnly bool
}

var shapes = vm.NewLocal[vm.ShapeCache]()

func (c *collection) shape(proto *vm.Intrinsic) *vm.Shape {
	r := c.b.Realm()
	return shapes.Of(r).For(r, r.Intrinsic(proto))
}

// Trace implements vm.Tracer.
func (c *collection) Trace(census *vm.Census) { c.TraceTarget(census, c.m.Interface()) }

// TypeName implements vm.HostValue.
func (c *collection) TypeName() string { return typeNameOf(c.fd) }

// MarshalHost implements vm.HostValue.
func (*collection) MarshalHost(*vm.Realm) ([]byte, error) { return nil, nil }

// JSONKeys implements vm.HostValue.
func (*collection) JSONKeys(r *vm.Realm, o *vm.Object) ([]vm.Key, error) { return o.OwnKeys(r) }

// SetPrototypeOf implements vm.Exotic.
func (*collection) SetPrototypeOf(_ *vm.Realm, o, proto *vm.Object) (bool, error) {
	return proto == o.Proto(), nil
}

// PreventExtensions implements vm.Exotic.
func (c *collection) PreventExtensions(r *vm.Realm, _ *vm.Object) (bool, error) {
	return false, r.TypeErrorf("cannot freeze or seal %s, which Go code may still change", c.fd.FullName())
}

// Set implements vm.Exotic. It throws rather than refuses, so that sloppy code loses no write either.
func (c *collection) Set(r *vm.Realm, o *vm.Object, k vm.Key, v, receiver vm.Value) (bool, error) {
	if receiver != o.Value() && !c.readOnly {
		return c.Ordinary.Set(r, o, k, v, receiver)
	}
	return o.DefineOwnProperty(r, k, vm.DataDescriptor(v, vm.Plain))
}

func (c *collection) flags() vm.Flags {
	if c.readOnly {
		return vm.Plain &^ vm.Writable
	}
	return vm.Plain
}

// write runs change, unless the collection is read-only.
func (c *collection) write(verb string, k vm.Key, change func(*bridge.Decoder) error) (bool, error) {
	if c.readOnly {
		return false, c.b.Realm().TypeErrorf("cannot %s %s: this %s is read-only", verb, k.Quote(), c.fd.FullName())
	}
	return true, c.b.Store(func(d *bridge.Decoder) error {
		if err := change(d); err != nil {
			return bridge.Within(err, string(c.fd.Name()))
		}
		return nil
	})
}

// define is write for DefineOwnProperty.
func (c *collection) define(k vm.Key, property vm.Descriptor, change func(*bridge.Decoder) error) (bool, error) {
	if k.IsSymbol() || property.IsAccessor() || property.Denies(vm.Plain) || property.Has&vm.HasValue == 0 {
		return false, c.b.Realm().TypeErrorf("cannot define %s: %s holds only plain values", k.Quote(), c.fd.FullName())
	}
	return c.write("set", k, change)
}
