package protobuf

import (
	"fmt"
	"strings"
	"unicode"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file has the properties of a message: its fields, its oneofs and what an Any holds.

// unpacked is the property of an Any that has the message inside.
const unpacked = "message"

func fieldNamed(md protoreflect.MessageDescriptor, name string) protoreflect.FieldDescriptor {
	if fd := md.Fields().ByName(protoreflect.Name(name)); fd != nil {
		return fd
	}
	return md.Fields().ByJSONName(name)
}

// keyOf returns the name under which fd enumerates: its JSON name, unless that is another field's.
func keyOf(fd protoreflect.FieldDescriptor) string {
	if name := fd.JSONName(); fieldNamed(fd.ContainingMessage(), name) == fd {
		return name
	}
	return string(fd.Name())
}

// oneofsOf leaves out those that only give a proto3 field presence.
func oneofsOf(md protoreflect.MessageDescriptor) []protoreflect.OneofDescriptor {
	var oneofs []protoreflect.OneofDescriptor
	for i := range md.Oneofs().Len() {
		if od := md.Oneofs().Get(i); !od.IsSynthetic() {
			oneofs = append(oneofs, od)
		}
	}
	return oneofs
}

func oneofNamed(md protoreflect.MessageDescriptor, name string) protoreflect.OneofDescriptor {
	for i := range md.Oneofs().Len() {
		if od := md.Oneofs().Get(i); !od.IsSynthetic() && (string(od.Name()) == name || camelCase(od.Name()) == name) {
			return od
		}
	}
	return nil
}

// camelCase spells a name as protoc derives a JSON name.
func camelCase(name protoreflect.Name) string {
	if !strings.Contains(string(name), "_") {
		return string(name)
	}
	var spelt strings.Builder
	startsWord := false
	for _, c := range name {
		if startsWord {
			c = unicode.ToUpper(c)
		}
		if startsWord = c == '_'; !startsWord {
			spelt.WriteRune(c)
		}
	}
	return spelt.String()
}

// isAbsent reports whether script sees the field as null for not being set.
func isAbsent(m protoreflect.Message, fd protoreflect.FieldDescriptor) bool {
	return mayBeAbsent(fd) && !m.Has(fd)
}

func mayBeAbsent(fd protoreflect.FieldDescriptor) bool {
	oneof := fd.ContainingOneof()
	return fd.HasPresence() && (!fd.HasDefault() || oneof != nil && !oneof.IsSynthetic())
}

func (reflector) Get(b *bridge.Bridge, target any, name string, readOnly bool) (v vm.Value, ok bool, err error) {
	m := messageOf(target)
	md := m.Descriptor()
	if fd := fieldNamed(md, name); fd != nil {
		v, err = showField(b, m, fd, readOnly)
		return v, true, err
	}
	if od := oneofNamed(md, name); od != nil {
		if fd := m.WhichOneof(od); fd != nil {
			v, err = b.ShowText(string(fd.Name()))
			return v, true, err
		}
		return vm.Null, true, nil
	}
	if name == unpacked && md.FullName() == anyName {
		v, err = showPacked(b, m)
		return v, true, err
	}
	return vm.Undefined, false, nil
}

func (reflector) Has(target any, name string) (ok, enumerable bool) {
	m := messageOf(target)
	md := m.Descriptor()
	if fd := fieldNamed(md, name); fd != nil {
		return true, name == keyOf(fd) && isListed(m, fd)
	}
	return oneofNamed(md, name) != nil || name == unpacked && md.FullName() == anyName, false
}

// isListed leaves out what is not set, so that a copy of a message sets no more than it had.
func isListed(m protoreflect.Message, fd protoreflect.FieldDescriptor) bool {
	return !fd.HasPresence() || m.Has(fd)
}

func (reflector) Keys(target any) []string {
	m := messageOf(target)
	fields := m.Descriptor().Fields()
	names := make([]string, 0, fields.Len())
	for i := range fields.Len() {
		if fd := fields.Get(i); isListed(m, fd) {
			names = append(names, keyOf(fd))
		}
	}
	return names
}

func (reflector) Set(d *bridge.Decoder, target any, name string, v vm.Value) error {
	m := messageOf(target)
	fd, err := settableField(m.Descriptor(), name)
	if err != nil {
		return err
	}
	if err := setField(d, m, fd, v); err != nil {
		return bridge.Within(err, name)
	}
	return nil
}

func settableField(md protoreflect.MessageDescriptor, name string) (protoreflect.FieldDescriptor, error) {
	if fd := fieldNamed(md, name); fd != nil {
		return fd, nil
	}
	if oneofNamed(md, name) != nil {
		return nil, bridge.Refused(fmt.Sprintf("%s is a oneof of %s: set one of its fields", name, md.FullName()))
	}
	return nil, bridge.Refused(noField(md, name))
}

func (reflector) MarshalMember(b *bridge.Bridge, target any, name string) ([]byte, error) {
	m := messageOf(target)
	fd := fieldNamed(m.Descriptor(), name)
	if fd == nil || fd.IsList() || fd.IsMap() || isAbsent(m, fd) {
		return nil, nil
	}
	return marshalValue(b, fd, m.Get(fd))
}

func (reflector) Name(target any) string { return string(messageOf(target).Descriptor().FullName()) }

func (reflector) Missing(target any, name string) string {
	return noField(messageOf(target).Descriptor(), name)
}

func noField(md protoreflect.MessageDescriptor, name string) string {
	var names []string
	for i := range md.Fields().Len() {
		fd := md.Fields().Get(i)
		if names = append(names, fd.JSONName()); strings.Contains(name, "_") {
			names[i] = string(fd.Name())
		}
	}
	for _, od := range oneofsOf(md) {
		names = append(names, string(od.Name()))
	}
	return fmt.Sprintf("%s has no field %.80q%s", md.FullName(), name, bridge.Suggestion(name, names))
}
