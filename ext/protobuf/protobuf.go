// Package protobuf shows protocol buffers to script by their descriptors, rather
// than as the Go structs that are generated for them:
//
//	rule, err := pith.CompileExpr[*shoppb.Order, bool](
//		`status === "PAID" && createTime > new Date("2026-01-01")`, protobuf.Enable())
//
// docs/protobuf.md says what each kind of field becomes.
package protobuf

import (
	"reflect"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// Enable applies to every message and enum that a [pith.Runtime] or a [pith.Expr]
// meets, generated or dynamic. A field answers to its name and to its JSON name, an
// enum is the name of its value, and the well-known types are Dates, milliseconds
// and plain values. A message has no methods, and goes back to Go as itself.
func Enable() pith.Option { return bridge.ReflectorOption(reflector{}).(pith.Option) }

// reflector implements bridge.Reflector. Its targets are messages and pointers to enums.
type reflector struct{}

var (
	messageType = reflect.TypeFor[proto.Message]()
	enumType    = reflect.TypeFor[protoreflect.Enum]()
)

func (reflector) Handles(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return t.Kind() == reflect.Int32 && t.Implements(enumType)
	}
	if !reflect.PointerTo(t).Implements(messageType) {
		return false
	}
	for f := range t.Fields() {
		if f.Anonymous && (f.Type.Implements(messageType) || reflect.PointerTo(f.Type).Implements(messageType)) {
			return false // the host's own struct, which has the method only by promotion
		}
	}
	return true
}

func messageOf(target any) protoreflect.Message { return target.(proto.Message).ProtoReflect() }

const noDescriptor = "a dynamicpb.Message that has no descriptor; make it with dynamicpb.NewMessage"

func (reflector) Load(b *bridge.Bridge, target any, readOnly bool) (vm.Value, error) {
	if e, ok := target.(protoreflect.Enum); ok {
		return showEnum(b, e.Descriptor(), e.Number())
	}
	m := messageOf(target)
	if m.Descriptor() == nil {
		return vm.Undefined, b.Realm().TypeErrorf("script cannot use %s", noDescriptor)
	}
	return showWellKnown(b, m, readOnly)
}

func (reflector) Decode(d *bridge.Decoder, target any, v vm.Value) error {
	if e, ok := target.(protoreflect.Enum); ok {
		n, err := decodeEnum(d, e.Descriptor(), v)
		if err == nil {
			reflect.ValueOf(target).Elem().SetInt(int64(n))
		}
		return err
	}
	m := messageOf(target)
	if m.Descriptor() == nil {
		return bridge.Mismatch(v, noDescriptor, "")
	}
	return fillMessage(d, m, v)
}
