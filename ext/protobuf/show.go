package protobuf

import (
	"encoding/json"
	"math"
	"strconv"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file converts fields for script.

func showField(b *bridge.Bridge, m protoreflect.Message, fd protoreflect.FieldDescriptor, readOnly bool) (vm.Value, error) {
	switch {
	case fd.IsList():
		return newList(collection{b: b, m: m, fd: fd, readOnly: readOnly}), nil
	case fd.IsMap():
		return newTable(collection{b: b, m: m, fd: fd, readOnly: readOnly}), nil
	case isAbsent(m, fd):
		return vm.Null, nil
	}
	// The bytes of a default belong to the descriptor.
	return showValue(b, fd, m.Get(fd), readOnly || fd.HasDefault() && !m.Has(fd))
}

// showValue converts one value of fd, or one element.
func showValue(b *bridge.Bridge, fd protoreflect.FieldDescriptor, v protoreflect.Value, readOnly bool) (vm.Value, error) {
	switch fd.Kind() {
	case protoreflect.BoolKind:
		return vm.Bool(v.Bool()), nil
	case protoreflect.StringKind:
		return b.ShowText(v.String())
	case protoreflect.BytesKind:
		return bridge.ShowUnadapted(b, v.Bytes(), readOnly)
	case protoreflect.FloatKind, protoreflect.DoubleKind:
		return vm.Number(v.Float()), nil
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind, protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		return b.ShowUint(v.Uint()), nil
	case protoreflect.EnumKind:
		return showEnum(b, fd.Enum(), v.Enum())
	case protoreflect.MessageKind, protoreflect.GroupKind:
		return b.Show(v.Message().Interface(), readOnly)
	}
	return b.ShowInt(v.Int()), nil
}

// showEnum gives a number that has no name as its digits, so that an enum is always a string.
func showEnum(b *bridge.Bridge, ed protoreflect.EnumDescriptor, n protoreflect.EnumNumber) (vm.Value, error) {
	if ed.FullName() == nullName {
		return vm.Null, nil
	}
	if value := ed.Values().ByNumber(n); value != nil {
		return b.ShowText(string(value.Name()))
	}
	return b.ShowText(strconv.Itoa(int(n)))
}

// marshalValue returns the JSON of what JSON.stringify would otherwise spoil: bytes
// as base64, and a float with no more digits than it has. It returns nil for the rest.
func marshalValue(b *bridge.Bridge, fd protoreflect.FieldDescriptor, v protoreflect.Value) ([]byte, error) {
	switch fd.Kind() {
	case protoreflect.BytesKind:
		if err := b.Realm().RequestAlloc(2 * int64(len(v.Bytes()))); err != nil {
			return nil, err
		}
		return json.Marshal(append([]byte{}, v.Bytes()...))
	case protoreflect.FloatKind:
		if f := v.Float(); !math.IsNaN(f) && !math.IsInf(f, 0) {
			return json.Marshal(float32(f))
		}
	case protoreflect.MessageKind:
		if inner := wrappedField(fd.Message()); inner != nil && v.Message().IsValid() && !b.IsAdapted(goTypeOf(v.Message())) {
			return marshalValue(b, inner, v.Message().Get(inner))
		}
	}
	return nil, nil
}
