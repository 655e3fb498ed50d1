package protobuf

import (
	"fmt"
	"reflect"
	"strconv"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file fills messages from script. A message that is stored in another is
// copied, so script can make no cycle, which would overflow the stack of whoever
// marshals it.

// About what an element of a list and an entry of a map cost.
const elementSize, entrySize = 48, 96

func messageSize(md protoreflect.MessageDescriptor) int64 { return 128 + 16*int64(md.Fields().Len()) }

func goTypeOf(m protoreflect.Message) reflect.Type { return reflect.TypeOf(m.Interface()) }

// fillMessage sets the fields of m that v names.
func fillMessage(d *bridge.Decoder, m protoreflect.Message, v vm.Value) error {
	md := m.Descriptor()
	if source, ok := bridge.Reflected(v).(proto.Message); ok && md.FullName() != valueName && wrappedField(md) == nil {
		switch from := source.ProtoReflect().Descriptor(); {
		case from == md:
			return copyMessage(d, m.Interface(), source)
		case from.FullName() != md.FullName():
			return bridge.Refused(fmt.Sprintf("cannot use a %s as %s", from.FullName(), md.FullName()))
		}
	}
	if done, err := fillWellKnown(d, m, v); done {
		return err
	}
	var chosen map[protoreflect.OneofDescriptor]protoreflect.FieldDescriptor
	ok, err := d.EachEntry(v, func(name string, v vm.Value) error {
		fd, err := settableField(md, name)
		if err != nil || v.IsUndefined() {
			return err
		}
		if od := fd.ContainingOneof(); od != nil && !v.IsNull() {
			if rival := chosen[od]; rival != nil && rival != fd {
				return bridge.Refused(fmt.Sprintf("the oneof %s already has %s", od.Name(), rival.Name()))
			}
			if chosen == nil {
				chosen = map[protoreflect.OneofDescriptor]protoreflect.FieldDescriptor{}
			}
			chosen[od] = fd
		}
		return setField(d, m, fd, v)
	})
	if !ok && err == nil {
		return bridge.Mismatch(v, string(md.FullName()), "")
	}
	return err
}

// copyMessage replaces target, with the unknown fields and the extensions of source too.
func copyMessage(d *bridge.Decoder, target, source proto.Message) error {
	if target == source {
		return nil
	}
	if err := chargeMessage(d, source.ProtoReflect()); err != nil {
		return err
	}
	proto.Reset(target)
	proto.Merge(target, source)
	return nil
}

// chargeMessage counts a copy of m against the limits, its depth too.
func chargeMessage(d *bridge.Decoder, m protoreflect.Message) (err error) {
	if b := d.Bridge(); b != nil {
		r := b.Realm()
		if err := r.Enter(); err != nil {
			return err
		}
		defer r.Leave()
		if err := r.Step(1 + m.Descriptor().Fields().Len()); err != nil {
			return err
		}
	}
	charge := func(v protoreflect.Value, bytes int) bool {
		switch v := v.Interface().(type) {
		case protoreflect.Message:
			err = chargeMessage(d, v)
		case []byte:
			bytes += len(v)
		}
		if err == nil {
			err = d.Charge(int64(bytes))
		}
		return err == nil
	}
	m.Range(func(fd protoreflect.FieldDescriptor, v protoreflect.Value) bool {
		switch {
		case fd.IsMap():
			v.Map().Range(func(_ protoreflect.MapKey, v protoreflect.Value) bool { return charge(v, entrySize) })
		case fd.IsList():
			for i := 0; i < v.List().Len() && err == nil; i++ {
				charge(v.List().Get(i), elementSize)
			}
		default:
			charge(v, 0)
		}
		return err == nil
	})
	if err != nil {
		return err
	}
	return d.Charge(messageSize(m.Descriptor()) + int64(len(m.GetUnknown())))
}

// takesNull reports whether null is one of fd's values, rather than the lack of one.
func takesNull(fd protoreflect.FieldDescriptor) bool {
	return fd.Enum() != nil && fd.Enum().FullName() == nullName || fd.Message() != nil && fd.Message().FullName() == valueName
}

// setField changes m only if all of v fits. Undefined clears the field.
func setField(d *bridge.Decoder, m protoreflect.Message, fd protoreflect.FieldDescriptor, v vm.Value) (err error) {
	if v.IsUndefined() || v.IsNull() && (fd.IsList() || fd.IsMap() || fd.HasPresence() && !takesNull(fd)) {
		m.Clear(fd)
		return nil
	}
	value, fits := m.NewField(fd), true
	switch {
	case fd.IsList():
		list := value.List()
		fits, err = d.EachElement(v, func(v vm.Value) error {
			element, err := decodeValue(d, fd, list.NewElement(), v)
			if err != nil {
				return err
			}
			list.Append(element)
			return d.Charge(elementSize)
		})
	case fd.IsMap():
		fits, err = d.EachEntry(v, func(name string, v vm.Value) error {
			return setEntry(d, fd, value.Map, name, v)
		})
	default:
		value, err = decodeValue(d, fd, value, v)
	}
	switch {
	case err != nil:
		return err
	case !fits:
		return bridge.Mismatch(v, typeNameOf(fd), "")
	}
	m.Set(fd, value)
	return nil
}

// setEntry adds to the map of fd. It asks for that again after decoding, which may run script.
func setEntry(d *bridge.Decoder, fd protoreflect.FieldDescriptor, entries func() protoreflect.Map, name string, v vm.Value) error {
	key, ok := parseKey(fd, name)
	if !ok {
		return bridge.Refused(fmt.Sprintf("cannot use %.80q as a key of %s", name, typeNameOf(fd)))
	}
	value, err := decodeValue(d, fd.MapValue(), entries().NewValue(), v)
	if err == nil && !entries().Has(key) {
		err = d.Charge(entrySize + int64(len(name)))
	}
	if err == nil {
		entries().Set(key, value)
	}
	return err
}

// decodeValue makes one value of fd, or one element. zero is a new one, to be filled if it is a message.
func decodeValue(d *bridge.Decoder, fd protoreflect.FieldDescriptor, zero protoreflect.Value, v vm.Value) (protoreflect.Value, error) {
	switch fd.Kind() {
	case protoreflect.BoolKind:
		return decodeScalar[bool](d, v)
	case protoreflect.StringKind:
		return decodeScalar[string](d, v)
	case protoreflect.BytesKind:
		return decodeScalar[[]byte](d, v)
	case protoreflect.FloatKind:
		return decodeScalar[float32](d, v)
	case protoreflect.DoubleKind:
		return decodeScalar[float64](d, v)
	case protoreflect.Int32Kind, protoreflect.Sint32Kind, protoreflect.Sfixed32Kind:
		return decodeScalar[int32](d, v)
	case protoreflect.Int64Kind, protoreflect.Sint64Kind, protoreflect.Sfixed64Kind:
		return decodeScalar[int64](d, v)
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind:
		return decodeScalar[uint32](d, v)
	case protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		return decodeScalar[uint64](d, v)
	case protoreflect.EnumKind:
		n, err := decodeEnum(d, fd.Enum(), v)
		return protoreflect.ValueOfEnum(n), err
	}
	m := zero.Message()
	if err := d.Charge(messageSize(m.Descriptor())); err != nil {
		return zero, err
	}
	if !d.IsAdapted(goTypeOf(m)) {
		return zero, fillMessage(d, m, v)
	}
	made := reflect.New(goTypeOf(m))
	if err := d.Decode(made.Interface(), v); err != nil {
		return zero, err
	}
	source := made.Elem().Interface().(proto.Message)
	if made.Elem().IsNil() || source.ProtoReflect().Descriptor() != m.Descriptor() {
		return zero, bridge.Mismatch(v, string(m.Descriptor().FullName()), "")
	}
	return zero, copyMessage(d, m.Interface(), source)
}

func decodeScalar[T any](d *bridge.Decoder, v vm.Value) (protoreflect.Value, error) {
	x, err := bridge.DecodeUnadapted[T](d, v)
	return protoreflect.ValueOf(x), err
}

// decodeEnum takes a name, a number or its digits. Only an open enum takes a number that has no name.
func decodeEnum(d *bridge.Decoder, ed protoreflect.EnumDescriptor, v vm.Value) (protoreflect.EnumNumber, error) {
	if v.IsNull() && ed.FullName() == nullName {
		return 0, nil
	}
	var n int32
	if !v.IsString() {
		var err error
		if n, err = bridge.DecodeUnadapted[int32](d, v); err != nil {
			return 0, bridge.Mismatch(v, string(ed.FullName()), "")
		}
	} else {
		name := v.Str().String()
		if value := ed.Values().ByName(protoreflect.Name(name)); value != nil {
			return value.Number(), nil
		}
		digits, err := strconv.ParseInt(name, 10, 32)
		if err != nil {
			return 0, bridge.Mismatch(v, string(ed.FullName()), "it has no such value"+bridge.Suggestion(name, enumNames(ed)))
		}
		n = int32(digits)
	}
	if ed.IsClosed() && ed.Values().ByNumber(protoreflect.EnumNumber(n)) == nil {
		return 0, bridge.Mismatch(v, string(ed.FullName()), "it has no such value")
	}
	return protoreflect.EnumNumber(n), nil
}

// enumNames leaves out aliases, which script never reads.
func enumNames(ed protoreflect.EnumDescriptor) []string {
	var names []string
	for i := range ed.Values().Len() {
		if value := ed.Values().Get(i); ed.Values().ByNumber(value.Number()).Name() == value.Name() {
			names = append(names, string(value.Name()))
		}
	}
	return names
}

// typeNameOf spells fd's type as a .proto file does.
func typeNameOf(fd protoreflect.FieldDescriptor) string {
	name := fd.Kind().String()
	switch {
	case fd.IsMap():
		return "map<" + typeNameOf(fd.MapKey()) + ", " + typeNameOf(fd.MapValue()) + ">"
	case fd.Message() != nil:
		name = string(fd.Message().FullName())
	case fd.Enum() != nil:
		name = string(fd.Enum().FullName())
	}
	if fd.IsList() {
		return "repeated " + name
	}
	return name
}
