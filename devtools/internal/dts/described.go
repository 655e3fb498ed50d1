package dts

import (
	"fmt"
	"strings"

	"github.com/pith/pith/internal/lib/datatype"
	"github.com/pith/pith/internal/lib/strlit"
)

// This file has the types that describe themselves, as protobuf's messages do.

// described returns what a t, which is nil if nothing is known, is in the view v.
func (w *writer) described(t *datatype.Type, v view) (u union) {
	if t == nil || t.Kinds == datatype.Any {
		return union{"any"}
	}
	has := func(kinds datatype.Kinds) bool { return t.Kinds&kinds != 0 }
	either := func(seen, helper string) {
		if v == input {
			seen = w.types.helper(helper)
		}
		u = u.with(seen)
	}
	for _, value := range t.Enum {
		if text, ok := value.(string); ok {
			value = strlit.Quote(text)
		}
		u = u.with(fmt.Sprint(value))
	}
	switch {
	case len(t.Enum) > 0 && v == input:
		u = u.with("number")
	case len(t.Enum) > 0:
	case has(datatype.Boolean):
		u = u.with("boolean")
	case has(datatype.String):
		u = u.with("string")
	case t.Duration:
		either("number", "Duration")
	case has(datatype.BigInt):
		u = u.with("number", "bigint")
	case has(datatype.Number):
		u = u.with("number")
	case has(datatype.Date):
		either("Date", "Time")
	case has(datatype.Bytes):
		either("Uint8Array", "Bytes")
	case has(datatype.List):
		u = u.with(w.describedList(t.Elem, v))
	case has(datatype.Object) && t.Other != nil:
		value := w.described(t.Other, v)
		if u = u.with(recordOf("string", value, v != writable)); v == input {
			u = u.with("ReadonlyMap<string | number | bigint | boolean, " + value.String() + ">")
		}
	case has(datatype.Object):
		u = u.with(w.describedObject(t, v))
	}
	if has(datatype.Null) {
		return u.with("null")
	}
	return u
}

func (w *writer) describedList(elem *datatype.Type, v view) string {
	seen := w.described(elem, v)
	if v == input {
		return w.types.helper("Items", seen)
	}
	if v == writable {
		if stored := w.described(elem, input); stored.String() != seen.String() {
			return w.types.helper("Slice", seen, stored)
		}
	}
	return arrayOf(seen, v == readOnly)
}

func (w *writer) describedObject(t *datatype.Type, v view) string {
	dot := strings.LastIndex(t.Name, ".")
	return w.types.declare(v, subject{t.Name, t.Name[dot+1:], t.Name[:max(dot, 0)]}, func(name string) func() string {
		var members []string
		for _, f := range t.Fields {
			seen, stored := w.described(f.Type, v), union(nil)
			if v != readOnly && !f.ReadOnly {
				stored = w.described(f.Type, input)
			}
			for _, spelling := range (union{f.Name}).with(f.Alias).without("") {
				members = append(members, property(propertyName(spelling), seen, stored, seen.String() != stored.String(), v == input || f.Optional))
			}
		}
		return fixed("interface " + name + " " + block(append(members, brand(name))))
	})
}
