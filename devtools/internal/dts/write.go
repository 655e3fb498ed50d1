package dts

import (
	"slices"

	"github.com/pith/pith/internal/bridge"
)

// This file has what script may give for a Go type.

// write returns what fills a t.
func (w *writer) write(t *bridge.Type, at site) union {
	d := t.Decoding()
	if d.Kind == bridge.KindStruct || d.Kind == bridge.KindInstance {
		return union{w.inputType(t, at)}
	}
	if target, _ := t.Deref(); target.Kind == bridge.KindPointer {
		return union{"null"} // it leads only to pointers
	}
	var u union
	switch d.Kind {
	case bridge.KindPointer:
		u = w.write(t.Elem, at)
	case bridge.KindAdapted:
		u = w.writeAdapted(t, d, at)
	default:
		u = w.writeByKind(t, d.Kind, at)
		if t.Kind == bridge.KindOpaque || t.Kind == bridge.KindDynamic || t.Kind == bridge.KindError {
			u = u.with(w.readValue(t, at)...)
		}
	}
	return u.with(otherForms(d, true)...)
}

// otherForms returns what a type takes whatever its kind.
func otherForms(d bridge.Decoding, anyObject bool) (u union) {
	if d.Text && d.Kind != bridge.KindTime { // whose helper has that
		u = u.with("string")
	}
	if d.JSON {
		if u = u.with("string", "number", "bigint", "boolean"); anyObject {
			u = u.with("object")
		}
	}
	if d.Null || d.JSON && d.Kind == bridge.KindStruct {
		u = u.with("null")
	}
	return u
}

func (w *writer) writeAdapted(t *bridge.Type, d bridge.Decoding, at site) union {
	switch shown, _ := t.Shown(); {
	case shown == t && t.Kind == bridge.KindAdapted:
		return w.described(t.Described(), input)
	case d.As == nil || shown.Kind == bridge.KindAdapted && shown.Decoding().As != nil: // the latter is a circle
		return nil
	}
	return w.write(d.As, at)
}

func (w *writer) writeByKind(t *bridge.Type, kind bridge.Kind, at site) union {
	switch kind {
	case bridge.KindBool:
		return union{"boolean"}
	case bridge.KindInteger, bridge.KindBigInt, bridge.KindJSONNumber:
		return union{"number", "bigint"}
	case bridge.KindFloat:
		return union{"number"}
	case bridge.KindString:
		return union{"string"}
	case bridge.KindDuration:
		return union{w.types.helper("Duration")}
	case bridge.KindTime:
		return union{w.types.helper("Time")}
	case bridge.KindBytes:
		return union{w.types.helper("Bytes")}
	case bridge.KindRawJSON, bridge.KindValue:
		return union{"unknown"}
	case bridge.KindObject:
		return union{"object"}
	case bridge.KindInterface:
		if t.Go.NumMethod() == 0 {
			return union{"unknown"}
		}
		return w.interfaceType(t, site{hint: at.hint}).with(w.interfaceType(t, at)...)
	case bridge.KindSequence, bridge.KindChannel:
		return w.readValue(t, at.protected(true))
	case bridge.KindList, bridge.KindMap, bridge.KindKeyedMap, bridge.KindFunc:
		return w.inline(input, t, at, func() union { return w.writeContainer(t, kind, at) })
	}
	return nil
}

func (w *writer) writeContainer(t *bridge.Type, kind bridge.Kind, at site) union {
	if t.Go.Name() != "" {
		at.source, at.hint = w.source.Type(t.Go), t.Go.Name()+" Item"
	}
	if kind == bridge.KindFunc {
		return union{w.callback(t.Signature(), at)}
	}
	elem := w.write(t.Elem, at)
	switch {
	case kind == bridge.KindList && isTuple(t):
		return union{tupleOf(slices.Repeat([]string{elem.String()}, t.Go.Len()), true)}
	case kind == bridge.KindList:
		return union{w.types.helper("Items", elem)}
	}
	u := union{"ReadonlyMap<" + w.write(t.Key, at).String() + ", " + elem.String() + ">"}
	if elem.String() == "unknown" {
		elem = union{"any"} // only then does an interface fit
	}
	switch {
	case kind == bridge.KindMap:
		return union{recordOf(keyType(t), elem, true)}.with(u...)
	case t.HasNamedEntries():
		return union{recordOf("string", elem, true)}.with(u...)
	}
	return u
}

// stored returns what script may store in a t that it reads as seen, and whether that is
// enough of a difference to declare.
func (w *writer) stored(t *bridge.Type, seen union, at site) (u union, differs bool) {
	if u = w.write(t, at); seen.String() == "any" && u.String() == "unknown" {
		return u, false
	}
	if !slices.Contains(seen, "bigint") {
		u = u.without("bigint")
	}
	return u, u.String() != seen.String()
}

// inputType returns the name for what fills a struct or an instance of a class.
func (w *writer) inputType(t *bridge.Type, at site) string {
	s := subjectOf(t, at.hint)
	return w.types.declare(input, s, func(name string) func() string {
		decl, d := w.declarationOf(t, at), t.Decoding()
		var own union
		if fields := w.inputFields(t, site{hint: name, source: decl}); len(fields) > 0 {
			own = union{block(append(fields, brand(name)))}
		}
		others := otherForms(d, d.OwnForm || own == nil)
		if own == nil || t.Kind == bridge.KindDynamic {
			own = own.with(w.readValue(t, site{hint: at.hint, source: at.source})...)
		}
		return func() string {
			wrapped := w.types.declared(s, writable, readOnly)
			for _, class := range w.descendants(t.Class()) {
				wrapped = wrapped.with(w.types.declared(subjectOf(w.bridge.TypeOf(class.Go), ""), writable, readOnly)...)
			}
			return documented(decl.Doc, "type "+name+" = "+own.with(wrapped...).with(others...).String()+";")
		}
	})
}

func (w *writer) inputFields(t *bridge.Type, at site) (members []string) {
	for _, f := range t.Fields() {
		use := w.siteOf(t, f, at)
		if u := w.write(f.Type, use); len(u) > 0 {
			for _, name := range t.NamesOf(f) {
				members = append(members, documented(use.source.Doc, propertyName(name)+"?: "+orInherited(u, name).String()+";"))
			}
		}
	}
	if t.InlinedMap() != nil {
		members = append(members, "[key: string]: unknown;") // a narrower type would have to fit every field
	}
	return members
}

var objectMembers = []string{"constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf"}

// orInherited lets an object leave out the field name, where TypeScript would find Object's member instead.
func orInherited(u union, name string) union {
	if slices.Contains(objectMembers, name) {
		return slices.Clone(u).with(`globalThis.Object["` + name + `"]`)
	}
	return u
}
