package protobuf

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// table is the payload of the object that stands for a map field.
type table struct{ collection }

var _ interface {
	vm.HostValue
	vm.HostTable
} = (*table)(nil)

func newTable(c collection) vm.Value {
	o, t := vm.NewExotic[table](c.b.Realm(), c.shape(&vm.ObjectPrototype))
	t.collection = c
	return o.Value()
}

// IsTable implements vm.HostTable.
func (*table) IsTable() bool { return true }

// parseKey returns the key of the map fd that name spells.
func parseKey(fd protoreflect.FieldDescriptor, name string) (key protoreflect.MapKey, ok bool) {
	var v protoreflect.Value
	// A text that does not parse gives a number that is spelt otherwise.
	switch fd.MapKey().Kind() {
	case protoreflect.StringKind:
		return protoreflect.ValueOfString(name).MapKey(), true
	case protoreflect.BoolKind:
		v = protoreflect.ValueOfBool(name == "true")
	case protoreflect.Int32Kind, protoreflect.Sint32Kind, protoreflect.Sfixed32Kind:
		i, _ := strconv.ParseInt(name, 10, 32)
		v = protoreflect.ValueOfInt32(int32(i))
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind:
		u, _ := strconv.ParseUint(name, 10, 32)
		v = protoreflect.ValueOfUint32(uint32(u))
	case protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		u, _ := strconv.ParseUint(name, 10, 64)
		v = protoreflect.ValueOfUint64(u)
	default:
		i, _ := strconv.ParseInt(name, 10, 64)
		v = protoreflect.ValueOfInt64(i)
	}
	return v.MapKey(), v.String() == name
}

// find returns the entry that k names, which is not valid if there is none.
func (t *table) find(k vm.Key) (protoreflect.MapKey, protoreflect.Value) {
	if !k.IsSymbol() {
		name := k.String()
		t.b.Realm().RecordSteps(len(name) / vm.BytesPerStep)
		if key, ok := parseKey(t.fd, name); ok {
			return key, t.m.Get(t.fd).Map().Get(key)
		}
	}
	return protoreflect.MapKey{}, protoreflect.Value{}
}

// Entry implements vm.HostTable.
func (t *table) Entry(k vm.Key) (vm.Value, bool, error) {
	_, entry := t.find(k)
	if !entry.IsValid() {
		return vm.Undefined, false, nil
	}
	v, err := t.Pass(showValue(t.b, t.fd.MapValue(), entry, t.readOnly))
	return v, true, err
}

// HasEntry implements vm.HostTable.
func (t *table) HasEntry(k vm.Key) (bool, error) {
	_, entry := t.find(k)
	return entry.IsValid(), nil
}

// GetOwnProperty implements vm.Exotic.
func (t *table) GetOwnProperty(_ *vm.Realm, _ *vm.Object, k vm.Key) (vm.Descriptor, bool, error) {
	v, ok, err := t.Entry(k)
	return vm.DataDescriptor(v, t.flags()), ok, err
}

// MarshalMember implements vm.HostValue.
func (t *table) MarshalMember(_ *vm.Realm, k vm.Key) ([]byte, error) {
	if _, entry := t.find(k); entry.IsValid() {
		return marshalValue(t.b, t.fd.MapValue(), entry)
	}
	return nil, nil
}

// OwnKeys implements vm.Exotic. The keys are sorted, since a map has no order.
func (t *table) OwnKeys(r *vm.Realm, _ *vm.Object) (keys []vm.Key, err error) {
	entries := t.m.Get(t.fd).Map()
	n := entries.Len()
	if err := r.RequestScratch(int64(n) * entrySize); err != nil {
		return nil, err
	}
	found := make([]protoreflect.MapKey, 0, n)
	entries.Range(func(key protoreflect.MapKey, _ protoreflect.Value) bool {
		found, err = append(found, key), r.Step(bits.Len(uint(n)))
		return err == nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(found, keyOrder(t.fd.MapKey().Kind()))
	for _, key := range found {
		name := key.String()
		if err := r.Step(1 + len(name)/vm.BytesPerStep); err != nil {
			return nil, err
		}
		if len(name) > vm.MaxStringLength {
			return nil, r.RangeErrorf("a key of %d bytes is too long for script", len(name))
		}
		keys = append(keys, r.TextKey(name))
	}
	return keys, nil
}

func keyOrder(kind protoreflect.Kind) func(a, b protoreflect.MapKey) int {
	switch kind {
	case protoreflect.StringKind, protoreflect.BoolKind:
		return func(a, b protoreflect.MapKey) int { return cmp.Compare(a.String(), b.String()) }
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind, protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		return func(a, b protoreflect.MapKey) int { return cmp.Compare(a.Uint(), b.Uint()) }
	}
	return func(a, b protoreflect.MapKey) int { return cmp.Compare(a.Int(), b.Int()) }
}

// DefineOwnProperty implements vm.Exotic.
func (t *table) DefineOwnProperty(_ *vm.Realm, _ *vm.Object, k vm.Key, property vm.Descriptor) (bool, error) {
	return t.define(k, property, func(d *bridge.Decoder) error {
		name := strings.Clone(k.String()) // a substring would keep its parent alive
		if err := setEntry(d, t.fd, t.mutable, name, property.Value); err != nil {
			return bridge.Within(err, name)
		}
		return nil
	})
}

func (t *table) mutable() protoreflect.Map { return t.m.Mutable(t.fd).Map() }

// Delete implements vm.Exotic.
func (t *table) Delete(_ *vm.Realm, _ *vm.Object, k vm.Key) (bool, error) {
	return t.write("delete", k, func(*bridge.Decoder) error {
		if key, entry := t.find(k); entry.IsValid() {
			t.mutable().Clear(key)
		}
		return nil
	})
}
