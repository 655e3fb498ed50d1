package dts

import (
	"reflect"
	"slices"

	"github.com/pith/pith/devtools/internal/gosource"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file has what script sees of a Go type.

// site is where a type is used.
type site struct {
	readOnly bool
	// hint names a struct that Go does not.
	hint string
	// source is the field or parameter, which names the parameters of a func.
	source gosource.Decl
}

func (s site) protected(readOnly bool) site {
	s.readOnly = s.readOnly || readOnly
	return s
}

// read returns what script gets from a variable of type t.
func (w *writer) read(t *bridge.Type, at site) union {
	target, _ := t.Deref()
	shown, nullable := t.Shown()
	u := w.readValue(shown, at.protected(shown != target)) // a write would not get past an adapter
	if kinds := t.Yields(); nullable || shown.Kind == bridge.KindInterface || kinds != bridge.AllKinds && kinds&bridge.KindsOf(vm.KindNull) != 0 {
		return u.with("null")
	}
	return u
}

// given is read for a result, or an argument of a callback. Go code too uses a func,
// a sequence or a channel that it is given without looking for nil.
func (w *writer) given(t *bridge.Type, at site) union {
	if t.Kind >= bridge.KindFunc {
		return w.readValue(t, at)
	}
	return w.read(t, at)
}

// readValue is read for a t that is not nil, and has no pointer or adapter in front.
func (w *writer) readValue(t *bridge.Type, at site) union {
	switch t.Kind {
	case bridge.KindUnsupported, bridge.KindPointer:
		return nil
	case bridge.KindBool, bridge.KindInteger, bridge.KindFloat, bridge.KindString, bridge.KindDuration,
		bridge.KindBigInt, bridge.KindJSONNumber, bridge.KindText:
		return primitivesOf(t)
	case bridge.KindBytes:
		return union{"Uint8Array"}
	case bridge.KindTime:
		return union{"Date"}
	case bridge.KindError:
		return union{w.errorType(t)}
	case bridge.KindInterface:
		return w.interfaceType(t, at)
	case bridge.KindAdapted:
		return w.described(t.Described(), viewOf(at.readOnly))
	case bridge.KindInstance:
		return union{w.instanceType(t.Class(), at.readOnly)}
	case bridge.KindDynamic:
		return union{recordOf("string", union{"any"}, at.readOnly || !t.TakesWrites())}
	case bridge.KindStruct, bridge.KindOpaque:
		return union{w.objectType(t, at)}
	case bridge.KindList, bridge.KindMap, bridge.KindKeyedMap, bridge.KindFunc, bridge.KindSequence, bridge.KindChannel:
		if methods, _ := w.bridge.MethodNames(t); len(methods) > 0 {
			return union{w.objectType(t, at)}
		}
		return w.inline(viewOf(at.readOnly), t, at, func() union { return union{w.container(t, at)} })
	}
	return union{"any"}
}

// primitivesOf takes an int for a number: it counts things, and 2^53 of them are too many.
func primitivesOf(t *bridge.Type) (u union) {
	for _, p := range [...]struct {
		kind vm.Kind
		name string
	}{{vm.KindBoolean, "boolean"}, {vm.KindNumber, "number"}, {vm.KindBigInt, "bigint"}, {vm.KindString, "string"}} {
		if t.Yields()&bridge.KindsOf(p.kind) != 0 {
			u = append(u, p.name)
		}
	}
	if kind := t.Go.Kind(); len(u) > 1 && (kind == reflect.Int || kind == reflect.Uint) {
		return u.without("bigint")
	}
	return u
}

// expansion is a type that is being written out.
type expansion struct {
	view view
	t    *bridge.Type
}

// inline returns what expand does, or a name for that if t holds itself.
func (w *writer) inline(v view, t *bridge.Type, at site, expand func() union) union {
	e, s := expansion{v, t}, subjectOf(t, at.hint)
	s.id = e.t // it may also be declared for its methods
	if !w.expanding[e] && len(w.types.declared(s, v)) == 0 {
		w.expanding[e] = true
		defer delete(w.expanding, e)
		if u := expand(); len(w.types.declared(s, v)) == 0 {
			return u
		}
	}
	return union{w.types.declare(v, s, func(name string) func() string {
		return fixed(documented(w.source.Type(t.Go).Doc, "type "+name+" = "+expand().String()+";"))
	})}
}

// maxTuple is the longest array whose length is declared.
const maxTuple = 8

func isTuple(t *bridge.Type) bool { return t.Go.Kind() == reflect.Array && t.Go.Len() <= maxTuple }

// container returns what a t is without its fields and methods, or "" if that is nothing.
func (w *writer) container(t *bridge.Type, at site) string {
	if t.Go.Name() != "" {
		at.source, at.hint = w.source.Type(t.Go), t.Go.Name()+" Item"
	}
	switch t.Kind {
	case bridge.KindList:
		return w.list(t, at)
	case bridge.KindMap:
		return recordOf(keyType(t), w.read(t.Elem, at), at.readOnly)
	case bridge.KindKeyedMap:
		return w.keyedMap(t, at)
	case bridge.KindChannel:
		return "AsyncIterable<" + w.given(t.Elem, at).String() + ">"
	case bridge.KindSequence:
		return w.types.helper("Sequence", w.yielded(t, at))
	case bridge.KindFunc:
		called := w.signature(t.Signature(), at, false)
		if t.Yielded() != nil {
			return w.iterableFunction(t, at, called)
		}
		return called.arrow()
	case bridge.KindStruct:
		if f := t.InlinedMap(); f != nil {
			return w.container(f.Type, at.protected(f.ReadOnly))
		}
	}
	return ""
}

// iterableFunction returns the type of a func that has the shape of a sequence.
func (w *writer) iterableFunction(t *bridge.Type, at site, called signature) string {
	return "Iterable<" + w.yielded(t, at).String() + "> & (" + called.arrow() + ")"
}

func keyType(t *bridge.Type) string {
	if t.HasNumericKeys() {
		return "number"
	}
	return "string"
}

func (w *writer) list(t *bridge.Type, at site) string {
	elem := w.read(t.Elem, at)
	if isTuple(t) {
		return tupleOf(slices.Repeat([]string{elem.String()}, t.Go.Len()), at.readOnly)
	}
	if t.Go.Kind() == reflect.Array && !at.readOnly {
		return w.types.helper("FixedArray", elem)
	}
	if !at.readOnly {
		if stored, differs := w.stored(t.Elem, elem, at); differs {
			return w.types.helper("Slice", elem, stored)
		}
	}
	return arrayOf(elem, at.readOnly)
}

func (w *writer) keyedMap(t *bridge.Type, at site) (text string) {
	key, value := w.read(t.Key, at), w.read(t.Elem, at)
	if at.readOnly {
		text = w.types.helper("ReadonlyKeyedMap", key, value, w.write(t.Key, at))
	} else {
		text = w.types.helper("KeyedMap", key, value, w.write(t.Key, at), w.write(t.Elem, at))
	}
	if t.HasNamedEntries() {
		text += " & " + recordOf("string", value, at.readOnly)
	}
	return text
}

// yielded returns the type of a sequence's values.
func (w *writer) yielded(t *bridge.Type, at site) union {
	types := t.Yielded()
	if len(types) == 1 {
		return w.given(types[0], at)
	}
	var pair []string
	for _, part := range types {
		pair = append(pair, w.given(part, at).String())
	}
	if len(pair) == 0 {
		return union{"undefined"}
	}
	return union{tupleOf(pair, false)}
}
