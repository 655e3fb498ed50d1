package protobuf

import (
	"math"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// The well-known types go by name, since a dynamic message has no Go type of its own.
const (
	timestampName protoreflect.FullName = "google.protobuf.Timestamp"
	durationName  protoreflect.FullName = "google.protobuf.Duration"
	valueName     protoreflect.FullName = "google.protobuf.Value"
	nullName      protoreflect.FullName = "google.protobuf.NullValue"
	anyName       protoreflect.FullName = "google.protobuf.Any"
)

// The numbers of their fields.
const (
	secondsField, nanosField = 1, 2
	typeURLField, packField  = 1, 2

	nullField, numberField, stringField, boolField, structField, listField = 1, 2, 3, 4, 5, 6
)

func fieldOf(m protoreflect.Message, n protoreflect.FieldNumber) protoreflect.FieldDescriptor {
	return m.Descriptor().Fields().ByNumber(n)
}

// wrappedField returns the only field of a message that script sees as that field, or nil.
func wrappedField(md protoreflect.MessageDescriptor) protoreflect.FieldDescriptor {
	switch md.FullName() {
	case "google.protobuf.BoolValue", "google.protobuf.StringValue", "google.protobuf.BytesValue",
		"google.protobuf.Int32Value", "google.protobuf.Int64Value", "google.protobuf.UInt32Value", "google.protobuf.UInt64Value",
		"google.protobuf.FloatValue", "google.protobuf.DoubleValue", "google.protobuf.Struct", "google.protobuf.ListValue":
		return md.Fields().ByNumber(1)
	}
	return nil
}

// exactSeconds is how long a span can be for a float64 to hold its nanoseconds.
const exactSeconds = vm.MaxSafeInteger / 1_000_000_000

// showWellKnown returns vm.Empty if m is an ordinary message.
func showWellKnown(b *bridge.Bridge, m protoreflect.Message, readOnly bool) (vm.Value, error) {
	md := m.Descriptor()
	switch md.FullName() {
	case timestampName:
		// The Date is read-only, since a setter would not reach the message.
		return bridge.ShowUnadapted(b, time.Unix(secondsAndNanos(m)).UTC(), true)
	case durationName:
		seconds, nanos := secondsAndNanos(m)
		if seconds > -exactSeconds && seconds < exactSeconds {
			return vm.Number(float64(seconds*1e9+nanos) / 1e6), nil // rounded once, as a time.Duration is
		}
		return vm.Number(float64(seconds)*1e3 + float64(nanos)/1e6), nil
	case valueName:
		if fd := m.WhichOneof(md.Oneofs().Get(0)); fd != nil {
			return showValue(b, fd, m.Get(fd), readOnly)
		}
		return vm.Null, nil
	}
	if fd := wrappedField(md); fd != nil {
		return showField(b, m, fd, readOnly)
	}
	return vm.Empty, nil
}

func secondsAndNanos(m protoreflect.Message) (seconds, nanos int64) {
	return m.Get(fieldOf(m, secondsField)).Int(), m.Get(fieldOf(m, nanosField)).Int()
}

// unpackedFactor is about how much larger a message is in memory than on the wire.
const unpackedFactor = 16

// showPacked returns a read-only copy of what the Any m holds.
func showPacked(b *bridge.Bridge, m protoreflect.Message) (vm.Value, error) {
	r, url, data := b.Realm(), m.Get(fieldOf(m, typeURLField)).String(), m.Get(fieldOf(m, packField)).Bytes()
	if url == "" && len(data) == 0 {
		return vm.Null, nil
	}
	if err := r.Step(1 + (len(url)+len(data))/4); err != nil {
		return vm.Undefined, err
	}
	mt, err := protoregistry.GlobalTypes.FindMessageByURL(url)
	if err != nil {
		return vm.Undefined, r.TypeErrorf("cannot unpack %.200q: the host does not link that type", url)
	}
	if err := host.Of(r).Retain(messageSize(mt.Descriptor()) + unpackedFactor*int64(len(data))); err != nil {
		return vm.Undefined, err
	}
	inner := mt.New().Interface()
	if err := (proto.UnmarshalOptions{AllowPartial: true}).Unmarshal(data, inner); err != nil {
		return vm.Undefined, r.TypeErrorf("cannot unpack %.200q: %v", url, err)
	}
	return b.Show(inner, true)
}

// fillWellKnown is fillMessage, if m is not an ordinary message.
func fillWellKnown(d *bridge.Decoder, m protoreflect.Message, v vm.Value) (done bool, err error) {
	var seconds, nanos int64
	switch md := m.Descriptor(); md.FullName() {
	case timestampName:
		t, err := bridge.DecodeUnadapted[time.Time](d, v)
		if err != nil {
			return true, err
		}
		if year := t.UTC().Year(); year < 1 || year > 9999 {
			return true, bridge.Mismatch(v, string(timestampName), "it is out of range")
		}
		seconds, nanos = t.Unix(), int64(t.Nanosecond())
	case durationName:
		span, err := bridge.DecodeUnadapted[time.Duration](d, v)
		if err != nil {
			return true, err
		}
		seconds, nanos = int64(span/time.Second), int64(span%time.Second)
	case valueName:
		return true, fillValue(d, m, v)
	default:
		fd := wrappedField(md)
		if fd == nil {
			return false, nil
		}
		if v.IsNullish() {
			return true, bridge.Mismatch(v, string(md.FullName()), "")
		}
		return true, setField(d, m, fd, v)
	}
	m.Set(fieldOf(m, secondsField), protoreflect.ValueOfInt64(seconds))
	m.Set(fieldOf(m, nanosField), protoreflect.ValueOfInt32(int32(nanos)))
	return true, nil
}

// fillValue fills a google.protobuf.Value, which holds what JSON can.
func fillValue(d *bridge.Decoder, m protoreflect.Message, v vm.Value) error {
	var kind protoreflect.FieldNumber
	switch {
	case v.IsNullish():
		kind, v = nullField, vm.Null
	case v.IsBool():
		kind = boolField
	case v.IsString():
		kind = stringField
	case v.IsBigInt(), v.IsNumber() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		kind = numberField
	case v.IsObject():
		isArray, err := d.Bridge().Realm().IsArray(v)
		if err != nil {
			return err
		}
		if kind = structField; isArray {
			kind = listField
		}
	default:
		return bridge.Mismatch(v, string(valueName), "JSON has no such value")
	}
	return setField(d, m, fieldOf(m, kind), v)
}
