package protobuf

import (
	"math"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// list is the payload of the array that stands for a repeated field.
type list struct {
	collection
	// read has the messages that script got from this view. Storing one again moves
	// it, as sort and shift do, so that script's hold on it stays live.
	read map[proto.Message]struct{}
}

var _ vm.HostList = (*list)(nil)

func newList(c collection) vm.Value {
	o, l := vm.NewExotic[list](c.b.Realm(), c.shape(&vm.ArrayPrototype))
	l.collection = c
	return o.Value()
}

// Trace implements vm.Tracer.
func (l *list) Trace(c *vm.Census) {
	c.Add(len(l.read) * elementSize)
	l.collection.Trace(c)
}

// IsArray implements vm.Exotic.
func (*list) IsArray(*vm.Realm) (bool, error) { return true, nil }

func (l *list) elements() protoreflect.List { return l.m.Get(l.fd).List() }

// Len implements vm.HostList.
func (l *list) Len() int { return l.elements().Len() }

// At implements vm.HostList.
func (l *list) At(r *vm.Realm, i int) (vm.Value, error) {
	elements := l.elements()
	if i < 0 || i >= elements.Len() {
		return vm.Undefined, nil
	}
	element := elements.Get(i)
	if !l.readOnly && l.fd.Message() != nil {
		if l.read == nil {
			l.read = map[proto.Message]struct{}{}
		}
		r.RecordAlloc(elementSize)
		l.read[element.Message().Interface()] = struct{}{}
	}
	return l.Pass(showValue(l.b, l.fd, element, l.readOnly))
}

// indexOf returns the index that k is, or -1.
func indexOf(k vm.Key) int {
	if !k.IsIndex() || k.Index() >= math.MaxInt32 {
		return -1
	}
	return int(k.Index())
}

func (l *list) has(i int) bool { return i >= 0 && i < l.Len() }

// GetOwnProperty implements vm.Exotic.
func (l *list) GetOwnProperty(r *vm.Realm, _ *vm.Object, k vm.Key) (vm.Descriptor, bool, error) {
	if k == vm.KeyLength {
		return vm.DataDescriptor(vm.Int(l.Len()), vm.Writable), true, nil
	}
	if !l.has(indexOf(k)) {
		return vm.Descriptor{}, false, nil
	}
	v, err := l.At(r, indexOf(k))
	return vm.DataDescriptor(v, l.flags()), true, err
}

// OwnKeys implements vm.Exotic.
func (l *list) OwnKeys(r *vm.Realm, _ *vm.Object) ([]vm.Key, error) {
	keys, err := r.IndexKeys(int64(l.Len()))
	return append(keys, vm.KeyLength), err
}

// MarshalMember implements vm.HostValue.
func (l *list) MarshalMember(_ *vm.Realm, k vm.Key) ([]byte, error) {
	if !l.has(indexOf(k)) {
		return nil, nil
	}
	return marshalValue(l.b, l.fd, l.elements().Get(indexOf(k)))
}

// DefineOwnProperty implements vm.Exotic.
func (l *list) DefineOwnProperty(r *vm.Realm, _ *vm.Object, k vm.Key, property vm.Descriptor) (bool, error) {
	return l.define(k, property, func(d *bridge.Decoder) error {
		v, i := property.Value, indexOf(k)
		if k == vm.KeyLength {
			if !v.IsNumber() || v.Float() < 0 || v.Float() > math.MaxInt32 || v.Float() != math.Trunc(v.Float()) {
				return r.RangeErrorf("invalid array length: %s", vm.Describe(v))
			}
			return l.resize(d, int(v.Float()))
		}
		if i < 0 {
			return bridge.Refused("cannot set " + k.Quote() + ": it holds only elements")
		}
		element, err := l.decode(d, v)
		if err == nil && i >= l.Len() {
			err = l.resize(d, i+1)
		}
		if err == nil {
			l.m.Mutable(l.fd).List().Set(i, element)
		}
		return err
	})
}

func (l *list) decode(d *bridge.Decoder, v vm.Value) (protoreflect.Value, error) {
	if m, ok := bridge.Reflected(v).(proto.Message); ok && !bridge.IsReadOnly(v) {
		if _, own := l.read[m]; own {
			return protoreflect.ValueOfMessage(m.ProtoReflect()), nil
		}
	}
	return decodeValue(d, l.fd, l.m.NewField(l.fd).List().NewElement(), v)
}

// resize adds zero values, since a repeated field has no holes.
func (l *list) resize(d *bridge.Decoder, n int) error {
	elements := l.m.Mutable(l.fd).List()
	if n <= elements.Len() {
		elements.Truncate(n)
		return nil
	}
	each := int64(elementSize)
	if md := l.fd.Message(); md != nil {
		each += messageSize(md)
	}
	if err := d.Charge(each * int64(n-elements.Len())); err != nil {
		return err
	}
	for elements.Len() < n {
		if err := l.b.Realm().Step(1); err != nil {
			return err
		}
		elements.Append(elements.NewElement())
	}
	return nil
}

// Delete implements vm.Exotic. It leaves the zero value.
func (l *list) Delete(_ *vm.Realm, _ *vm.Object, k vm.Key) (bool, error) {
	return l.write("delete", k, func(*bridge.Decoder) error {
		if k == vm.KeyLength {
			return bridge.Refused("cannot delete its length")
		}
		if l.has(indexOf(k)) {
			elements := l.m.Mutable(l.fd).List()
			elements.Set(indexOf(k), elements.NewElement())
		}
		return nil
	})
}

// Mutate implements vm.HostList. The generic algorithms would stop half way at a
// value that does not fit, so it tries those first.
func (l *list) Mutate(r *vm.Realm, method string, args vm.Args) (result vm.Value, done bool, err error) {
	if l.readOnly {
		return vm.Undefined, true, r.TypeErrorf("cannot %s the read-only %s; copy it with slice()", method, l.fd.FullName())
	}
	var added vm.Args
	switch {
	case method == "splice":
		added = args.From(2)
	case method == "unshift", method == "push" && len(args) > 1:
		added = args
	}
	for i := 0; i < len(added) && err == nil; i++ {
		_, err = l.write(method, vm.KeyLength, func(d *bridge.Decoder) error {
			_, err := l.decode(d, added[i])
			return err
		})
	}
	return vm.Undefined, err != nil, err
}
