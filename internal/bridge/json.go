package bridge

import (
	"cmp"
	"encoding"
	"encoding/json"
	"math"
	"reflect"

	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// This file has what JSON.stringify takes from encoding/json's rules.

// marshalling is the method by which a type writes itself as JSON.
type marshalling uint8

const (
	marshalsNot marshalling = iota
	marshalsJSON
	marshalsText
)

func marshallingOf(methods reflect.Type) marshalling {
	switch {
	case methods.Implements(reflect.TypeFor[json.Marshaler]()):
		return marshalsJSON
	case methods.Implements(textMarshalerType):
		return marshalsText
	}
	return marshalsNot
}

func (m marshalling) method() string {
	if m == marshalsJSON {
		return "MarshalJSON"
	}
	return "MarshalText"
}

// marshal runs the program's own code.
func (m marshalling) marshal(target any) ([]byte, error) {
	if m == marshalsText {
		text, err := target.(encoding.TextMarshaler).MarshalText()
		if err != nil {
			return nil, err
		}
		return json.Marshal(string(text))
	}
	text, err := target.(json.Marshaler).MarshalJSON()
	if text == nil {
		text = []byte{} // invalid, rather than none
	}
	return text, err
}

// MarshalHost implements vm.HostValue.
func (w *wrapper) MarshalHost(r *vm.Realm) (text []byte, err error) {
	switch c := w.class; {
	case c.marshalling != marshalsNot:
		err = w.ask(c.marshalling.method(), func(target any) (err error) {
			text, err = c.marshalling.marshal(target)
			return err
		})
		return text, err
	case c.Kind != KindOpaque:
		return nil, nil
	}
	v, err := convert(r, w.self.Value(), vm.HintDefault)
	if err != nil {
		return nil, err
	}
	return jsoncodec.Marshal(r, v)
}

// MarshalMember implements vm.HostValue.
func (w *wrapper) MarshalMember(_ *vm.Realm, k vm.Key) ([]byte, error) {
	if w.class.reflector != nil {
		return w.marshalReflected(k)
	}
	pl, err := w.placeOf(k)
	if pl.parent == nil || err != nil || !pl.slotType().mayMarshal() {
		return nil, err
	}
	b := w.class.b
	pl.parent.sync()
	t, p, _ := pl.fetch()
	defer func() { b.scratch = cell{} }() // which fetch may have used
	return b.marshalAt(t, p)
}

// JSONMember implements vm.HostNames.
func (w *wrapper) JSONMember(r *vm.Realm, k vm.Key) (vm.Value, error) {
	switch c := w.class; {
	case c.Kind == KindStruct:
		if f := c.fieldFor(k); f != nil && f.shadows != nil {
			return f.shadows.Load(r, w.self)
		}
	case c.hasNamedEntries():
		v, _, err := w.entryNamed(k)
		return v, err
	}
	return r.Get(w.self, k)
}

// IsGoMethod implements vm.HostNames.
func (w *wrapper) IsGoMethod(v vm.Value) bool {
	f := vm.PayloadOf[function](v)
	return f != nil && f.method != nil
}

// marshalAt is marshalLeaf past any pointers and interfaces.
func (b *Bridge) marshalAt(t *Type, p address) ([]byte, error) {
	for range maxIndirections {
		switch {
		case t == nil || p == nil || !t.mayMarshal():
			return nil, nil
		case t.Kind == KindInterface:
			t, p, _ = b.unbox(t, p, 0)
		case t.Kind == KindPointer:
			t, p = t.Elem, *at[address](p)
		case t.Kind == KindAdapted:
			return b.marshalAdapted(t, p)
		default:
			return b.marshalLeaf(t, p)
		}
	}
	return nil, nil
}

// placeOf returns the place that k names, which has no parent if there is none.
func (w *wrapper) placeOf(k vm.Key) (place, error) {
	switch c := w.class; c.Kind {
	case KindStruct:
		if f := c.fieldFor(k); f != nil {
			return place{parent: w, index: cmp.Or(f.shadows, f).index}, nil
		}
		if m := w.inlinedMap(); m != nil {
			return m.placeOf(k)
		}
	case KindKeyedMap:
		if !c.hasNamedEntries() || !c.Elem.mayMarshal() {
			break
		}
		if key, err := w.keyNamed(k); key != nil || err != nil {
			return place{parent: w, key: key}, err
		}
	case KindList:
		return w.element(indexOf(k)), nil
	case KindMap:
		if !c.Elem.mayMarshal() {
			break
		}
		if key, err := w.keyFor(k); key != nil || err != nil {
			return place{parent: w, key: key}, err
		}
	}
	return place{}, nil
}

// mayMarshal reports whether a t may have other JSON than what it becomes in
// script. A wrapper answers for itself.
func (t *Type) mayMarshal() bool {
	switch t.Kind {
	case KindInterface, KindJSONNumber, KindRawJSON:
		return true
	case KindAdapted:
		shown, _ := t.Shown()
		return shown.Kind != KindAdapted && shown.mayMarshal()
	case KindPointer:
		target, _ := t.Deref()
		return target.Kind != KindPointer && target.mayMarshal()
	case KindBool, KindFloat, KindString:
		return t.marshalling != marshalsNot || t.spelling == spellDigits || t.plain == reflect.Float32
	case KindInteger, KindText, KindBytes:
		return t.marshalling != marshalsNot || t.Kind == KindBytes && t.spelling == spellBase64
	}
	return false
}

// marshalLeaf returns the JSON of the value at p, or nil if it has none of its own.
func (b *Bridge) marshalLeaf(t *Type, p address) (text []byte, err error) {
	if t.Kind == KindRawJSON {
		if raw := *at[[]byte](p); len(raw) > 0 {
			return raw, nil
		}
		return nil, nil
	}
	p = t.clone(p) // it may be scratch memory, or an interface's
	if t.marshalling != marshalsNot {
		err = b.callOut(func() (err error) {
			text, err = t.marshalling.marshal(t.pointer(p))
			return err
		})
		return text, err
	}
	v := t.value(p)
	if v.CanFloat() && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)) {
		return nil, nil
	}
	if t.Kind == KindBytes || t.Kind == KindString {
		if err := b.r.RequestAlloc(int64(v.Len()) * 2); err != nil {
			return nil, err
		}
	}
	if text, err = json.Marshal(v.Interface()); err == nil && t.spelling == spellDigits && t.Kind != KindBytes {
		text, err = json.Marshal(string(text))
	}
	if err != nil {
		return nil, b.Raise(err)
	}
	return text, nil
}

// JSONKeys implements vm.HostValue.
func (w *wrapper) JSONKeys(_ *vm.Realm, o *vm.Object) ([]vm.Key, error) {
	switch c := w.class; {
	case c.Kind == KindStruct:
		return w.withInlinedKeys(withAddedKeys(w.fieldKeys(true), o))
	case c.hasNamedEntries():
		return w.entryNames()
	case c.Kind == KindMap && isInteger(c.Key.Go.Kind()):
		names, err := w.keyNames()
		if err != nil {
			return nil, err
		}
		if err := sortNames(c.b.r, names); err != nil { // as text, which is not how they enumerate
			return nil, err
		}
		return internAll(c.b.r, names)
	}
	return w.class.container.keys(w)
}

// isOmitted reports whether encoding/json would leave out the field at p.
func (f *Field) isOmitted(p address) bool {
	if !f.omitEmpty && !f.omitZero {
		return false
	}
	v := f.Type.value(p)
	if f.omitZero && isZero(v) {
		return true
	}
	switch v.Kind() {
	case reflect.Array, reflect.Map, reflect.Slice, reflect.String:
		return f.omitEmpty && v.Len() == 0
	case reflect.Struct:
		return false
	}
	return f.omitEmpty && v.IsZero()
}

// isZero is omitzero's test of an addressable value: its own method decides.
func isZero(v reflect.Value) bool {
	type zeroer interface{ IsZero() bool }
	if z, ok := reflect.TypeAssert[zeroer](v.Addr()); ok {
		return z.IsZero()
	}
	if v.IsZero() || !v.Type().Implements(reflect.TypeFor[zeroer]()) {
		return v.IsZero()
	}
	if v.Kind() == reflect.Interface && v.Elem().Kind() == reflect.Pointer && v.Elem().IsNil() {
		return true
	}
	return v.Interface().(zeroer).IsZero()
}
