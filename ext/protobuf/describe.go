package protobuf

import (
	"reflect"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/lib/datatype"
)

// This file tells the checker of rules what show.go gives.

func (reflector) Describe(t reflect.Type, isAdapted func(reflect.Type) bool) *datatype.Type {
	target := reflect.New(t).Interface()
	if e, ok := target.(protoreflect.Enum); ok {
		return describeEnum(e.Descriptor())
	}
	m := target.(proto.Message).ProtoReflect()
	if m.Descriptor() == nil {
		return nil // each dynamic message has its own
	}
	d := describer{isAdapted, map[variant]*datatype.Type{}}
	return d.message(m.New(), 0)
}

// describer goes by empty messages rather than by descriptors, to learn their Go types.
type describer struct {
	isAdapted func(reflect.Type) bool
	messages  map[variant]*datatype.Type
}

// variant is a message, or that and null.
type variant struct {
	md    protoreflect.MessageDescriptor
	extra datatype.Kinds
}

// message returns the type of m's values, and of those of the kinds extra.
func (d describer) message(m protoreflect.Message, extra datatype.Kinds) *datatype.Type {
	md := m.Descriptor()
	switch md.FullName() {
	case timestampName:
		return &datatype.Type{Kinds: datatype.Date | extra}
	case durationName:
		return &datatype.Type{Kinds: datatype.Number | extra, Duration: true}
	case valueName:
		return datatype.Unknown
	}
	if fd := wrappedField(md); fd != nil {
		t := *d.field(m, fd)
		t.Kinds |= extra
		return &t
	}
	if t := d.messages[variant{md, extra}]; t != nil {
		return t
	}
	t := &datatype.Type{Kinds: datatype.Object | extra, Name: string(md.FullName())}
	d.messages[variant{md, extra}] = t
	for i := range md.Fields().Len() {
		fd := md.Fields().Get(i)
		t.Fields = append(t.Fields, spelt(string(fd.Name()), keyOf(fd), d.field(m, fd)))
	}
	for _, od := range oneofsOf(md) {
		choice := &datatype.Type{Kinds: datatype.String | datatype.Null}
		for i := range od.Fields().Len() {
			choice.Enum = append(choice.Enum, string(od.Fields().Get(i).Name()))
		}
		f := spelt(string(od.Name()), camelCase(od.Name()), choice)
		f.ReadOnly = true
		t.Fields = append(t.Fields, f)
	}
	if md.FullName() == anyName {
		t.Fields = append(t.Fields, datatype.Field{Name: unpacked, ReadOnly: true, Type: datatype.Unknown})
	}
	return t
}

func spelt(name, alias string, t *datatype.Type) datatype.Field {
	if alias == name {
		alias = ""
	}
	return datatype.Field{Name: name, Alias: alias, Type: t}
}

func (d describer) field(m protoreflect.Message, fd protoreflect.FieldDescriptor) *datatype.Type {
	switch zero := m.NewField(fd); {
	case fd.IsList():
		return &datatype.Type{Kinds: datatype.List, Elem: d.value(fd, zero.List().NewElement(), 0)}
	case fd.IsMap():
		return &datatype.Type{Kinds: datatype.Object, Other: d.value(fd.MapValue(), zero.Map().NewValue(), 0)}
	case mayBeAbsent(fd):
		return d.value(fd, zero, datatype.Null)
	default:
		return d.value(fd, zero, 0)
	}
}

func (d describer) value(fd protoreflect.FieldDescriptor, zero protoreflect.Value, extra datatype.Kinds) *datatype.Type {
	t := &datatype.Type{Kinds: datatype.Number}
	switch fd.Kind() {
	case protoreflect.MessageKind, protoreflect.GroupKind:
		if d.isAdapted(goTypeOf(zero.Message())) {
			return datatype.Unknown
		}
		return d.message(zero.Message(), extra)
	case protoreflect.EnumKind:
		t = describeEnum(fd.Enum())
	case protoreflect.BoolKind:
		t.Kinds = datatype.Boolean
	case protoreflect.StringKind:
		t.Kinds = datatype.String
	case protoreflect.BytesKind:
		t.Kinds = datatype.Bytes
	case protoreflect.FloatKind, protoreflect.DoubleKind:
	case protoreflect.Int64Kind, protoreflect.Sint64Kind, protoreflect.Sfixed64Kind, protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		t.Kinds, t.Integer = datatype.Number|datatype.BigInt, true
	default:
		t.Integer = true
	}
	t.Kinds |= extra
	return t
}

// describeEnum leaves out the digits of a number that has no name, so that a
// misspelt name is caught.
func describeEnum(ed protoreflect.EnumDescriptor) *datatype.Type {
	if ed.FullName() == nullName {
		return &datatype.Type{Kinds: datatype.Null}
	}
	t := &datatype.Type{Kinds: datatype.String}
	for _, name := range enumNames(ed) {
		t.Enum = append(t.Enum, name)
	}
	return t
}
