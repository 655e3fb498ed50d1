package bridge

import (
	"fmt"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// This file has the option WithType. An adapted type is a leaf: script gets a
// read-only view of what its adapter makes of it, and never the memory itself.

// Adapt returns an adapter that shows a T as a V. from may be nil.
func Adapt[T, V any](to func(T) (V, error), from func(V) (T, error)) (host.AdapterTypes, host.Adapter) {
	a := host.Adapter{To: func(source, target any) (err error) {
		value, ok := source.(T)
		if !ok {
			value = *source.(*T)
		}
		*target.(*V), err = to(value)
		return err
	}}
	if from != nil {
		a.From = func(source, target any) (err error) {
			*target.(*T), err = from(*source.(*V))
			return err
		}
	}
	return host.AdapterTypes{Go: reflect.TypeFor[T](), Shown: reflect.TypeFor[V](), Decodes: from != nil}, a
}

// adapter is how one of a dialect's adaptations applies to one type.
type adapter struct {
	*host.Adaptation
	// byAddress says that it is for the pointer to the type.
	byAddress bool
	// natural is the type's plan without the adapter, and shown that of what it
	// becomes, which is nil if a Reflector decides.
	natural, shown *Type
}

// adapterFor returns the adapter that applies to g, without its plans, or nil. The
// type itself wins over its pointer and that over an interface; among equals, the later.
func adapterFor(g reflect.Type, last *host.Adaptation) *adapter {
	if last == nil || g == public.Value || g == public.Object || g == public.Call || exactKinds[g] == KindMarked {
		return nil
	}
	pointer := reflect.PointerTo(g)
	for _, wanted := range [...]reflect.Type{g, pointer} {
		for a := last; a != nil; a = a.Previous {
			if a.Go == wanted {
				return &adapter{Adaptation: a, byAddress: wanted == pointer}
			}
		}
	}
	var inner *adapter
	if g.Kind() == reflect.Pointer && g.Elem().Kind() != reflect.Pointer {
		// What applies to the target comes first, unless the pointer will do for it too.
		if inner = adapterFor(g.Elem(), last); inner == nil || inner.Go == nil || inner.Go.Kind() != reflect.Interface {
			return nil
		}
	}
	for a := last; a != nil; a = a.Previous {
		switch {
		case a.Reflector != nil:
			if a.Reflector.(Reflector).Handles(g) {
				return &adapter{Adaptation: a, byAddress: true}
			}
		case a.Go.Kind() != reflect.Interface || inner != nil && inner.Adaptation != a:
		case g.Implements(a.Go):
			return &adapter{Adaptation: a}
		case pointer.Implements(a.Go):
			return &adapter{Adaptation: a, byAddress: true}
		}
	}
	return nil
}

// adapt applies key's dialect to t, which is new. It reports whether t has become
// a leaf, so that its plan is complete.
func (t *Type) adapt(key typeKey, unfinished map[typeKey]*Type) bool {
	last := key.dialect.Adapted
	if t.Go.Kind() == reflect.Map {
		t.adaptKeys(adapterFor(t.Go.Key(), last))
	}
	a := adapterFor(t.Go, last)
	if a == nil {
		if t.base == KindPointer && adapterFor(t.Go.Elem(), last) != nil {
			t.Kind = KindPointer // even if it is an error
		}
		return false
	}
	if key.spelling&spellUnadapted != 0 {
		if a.Reflector != nil && t.base == KindStruct {
			t.reflector, t.order = a.Reflector.(Reflector), nil
			t.Kind, t.base, t.conversion, t.marshalling = KindDynamic, KindDynamic, convertNone, marshalsNot
		}
		return false
	}
	t.adapter = a
	if t.Kind != KindInterface { // what an interface holds has a plan of its own
		t.Kind, t.base, t.plain, t.order = KindAdapted, KindAdapted, reflect.Invalid, nil
		t.conversion, t.marshalling, t.class = convertNone, marshalsNot, nil
		t.unmarshalsText, t.unmarshalsJSON, t.marshalsAsText = false, false, false
	}
	a.natural = plan(typeKey{t.Go, key.dialect, key.spelling | spellUnadapted}, unfinished)
	if a.Reflector == nil {
		shown := typeKey{a.Shown, key.dialect, key.spelling}
		if next := adapterFor(pointee(a.Shown), last); a.Shown == a.Go || next != nil && next.Adaptation == a.Adaptation {
			shown.spelling |= spellUnadapted
		}
		a.shown = plan(shown, unfinished)
	}
	return true
}

func pointee(g reflect.Type) reflect.Type {
	for i := 0; g.Kind() == reflect.Pointer && i < maxIndirections; i++ {
		g = g.Elem()
	}
	return g
}

// adaptsScalars reports whether some type that the fast paths take straight out
// of an interface has an adapter.
func adaptsScalars(last *host.Adaptation) bool {
	if last == nil {
		return false
	}
	for _, v := range [...]any{"", false, 0, int64(0), 0.0} {
		if adapterFor(reflect.TypeOf(v), last) != nil {
			return true
		}
	}
	return false
}

// unadapted returns t's plan without any adapter of its own.
func (t *Type) unadapted() *Type {
	if t.adapter != nil {
		return t.adapter.natural
	}
	return t
}

// Shown returns the type of what script sees when it reads a t, and whether it may
// see null instead. It is for the checker: unlike with Deref, the result need not
// describe any memory that t leads to.
func (t *Type) Shown() (target *Type, nullable bool) {
	target, nullable = t.Deref()
	for i := 0; target.Kind == KindAdapted && target.adapter.shown != nil && i < maxIndirections; i++ {
		isPointer := target.Go.Kind() == reflect.Pointer
		var more bool
		target, more = target.adapter.shown.Deref()
		nullable = nullable || isPointer || more
	}
	return target, nullable
}

// LostOrder returns the Go type of a t if that has Cmp or Compare, and an adapter
// for some interface takes it away: driver.Valuer makes text of a decimal. It
// returns nil for other types.
func (t *Type) LostOrder() reflect.Type {
	if t, _ = t.Deref(); t.Kind != KindAdapted || t.adapter.shown == nil || t.adapter.Go.Kind() != reflect.Interface {
		return nil
	}
	shown, _ := t.Shown()
	if natural, _ := t.adapter.natural.Deref(); natural.Ordered() && (shown.Kind == KindInterface || shown.Kind == KindString) {
		return natural.Go
	}
	return nil
}

// show runs t's adapter on the value at p, and returns where the result lies,
// which may be in c. That is nil if the value is a nil pointer.
func (b *Bridge) show(t *Type, p address, mode access, c *cell) (address, error) {
	a := t.adapter
	var source any
	switch {
	case t.Go.Kind() == reflect.Pointer && *at[address](p) == nil:
		return nil, nil
	case a.byAddress && mode&(accessTransient|accessBoxed) != 0:
		source = t.pointer(t.clone(p))
	case a.byAddress || a.Go == t.Go:
		source = t.pointer(p)
	default:
		source = t.value(p).Interface()
	}
	var result address
	if c != nil && a.shown.layout != layoutOther {
		result = c.room(a.shown.layout)
	} else {
		result = a.shown.new()
	}
	b.r.RecordSteps(1)
	to, target := b.host.Adapters.List[a.Index].To, a.shown.pointer(result)
	return result, b.callOut(func() error { return to(source, target) })
}

// adapted follows the adapters of the value at p to one that has none, or has a
// Reflector. The type is nil for null. c, if given, is room for the first result.
func (b *Bridge) adapted(t *Type, p address, mode access, c *cell) (*Type, address, access, error) {
	var applied *host.Adaptation
	for range maxIndirections {
		switch {
		case t == nil || p == nil:
			return nil, nil, 0, nil
		case t.Kind == KindInterface:
			t, p, mode = b.unbox(t, p, mode&^accessPointedTo)
		case t.Kind == KindPointer:
			t, p, mode = t.Elem, *at[address](p), mode&^(accessTransient|accessBoxed)|accessPointedTo
		case t.Kind != KindAdapted || t.adapter.shown == nil:
			return t, p, mode, nil
		case t.adapter.Adaptation == applied: // the adapter has left this one as it is
			t = t.adapter.natural
		default:
			var err error
			if p, err = b.show(t, p, mode, c); err != nil {
				return nil, nil, 0, err
			}
			// A write to the result would not reach the original.
			t, mode, applied, c = t.adapter.shown, accessReadOnly|accessTransient, t.adapter.Adaptation, nil
		}
	}
	return nil, nil, 0, b.r.TypeErrorf("cannot use a Go value that WithType converts in a circle")
}

func (b *Bridge) loadAdapted(t *Type, p address, mode access) (v vm.Value, err error) {
	if t.adapter.shown == nil {
		return b.loadReflected(t, p, mode)
	}
	f := b.takeFrame()
	room := t.adapter.shown.layout
	if t, p, mode, err = b.adapted(t, p, mode, &f.cell); err == nil {
		v, err = b.load(t, p, mode, "")
	}
	f.clear(room)
	b.spare = f
	return v, err
}

// marshalAdapted is marshalLeaf for what the value at p is shown as.
func (b *Bridge) marshalAdapted(t *Type, p address) ([]byte, error) {
	t, p, _, err := b.adapted(t, p, accessTransient, nil)
	if t == nil || t.Kind == KindAdapted || !t.mayMarshal() {
		return nil, err
	}
	return b.marshalLeaf(t, p)
}

// keepsText reports whether t, which has no From, still takes what its UnmarshalText
// does. The host named an interface, and may not have had t in mind.
func (t *Type) keepsText() bool {
	return t.adapter.Go.Kind() == reflect.Interface && reflect.PointerTo(pointee(t.Go)).Implements(textUnmarshalerType)
}

// adaptedAccepts is Accepts for a type that has an adapter.
func (t *Type) adaptedAccepts() Kinds {
	a := t.adapter
	if last, _ := t.Shown(); !a.Decodes || last.adapter != nil || t.Kind == KindInterface {
		return AllKinds // decoding says what is wrong
	}
	return a.shown.Accepts()
}

// decodeAdapted is decode for a type that has an adapter.
func (d *decoder) decodeAdapted(t *Type, p address, v vm.Value) error {
	a, w := t.adapter, wrapperOf(v)
	if w != nil && w.class.readOnly && d.purpose == toStore && a.shown != nil && w.class.Go == pointee(a.Shown) {
		d.purpose = toKeep // it needs no copy: script can only ever read it there
		defer func() { d.purpose = toStore }()
	}
	switch {
	case a.shown == nil:
		return d.decodeReflected(t, p, v)
	case v.IsNullish() && t.nilable,
		!a.Decodes && (t.Kind == KindInterface || a.Shown == a.Go || v.IsString() && t.keepsText()),
		w != nil && w.class.Go != pointee(a.Shown) && (w.class.Go == pointee(t.Go) || t.Kind == KindInterface && reflect.PointerTo(w.class.Go).Implements(t.Go)):
		return d.decode(a.natural, p, v)
	case !a.Decodes:
		return mismatch(v, t, "the host's WithType for "+a.Go.String()+" converts only to script")
	}
	if last, _ := t.Shown(); last.Kind == KindAdapted && last.adapter.shown != nil {
		return mismatch(v, t, "WithType converts it in a circle")
	}
	shown := a.shown.new()
	if err := d.decode(a.shown, shown, v); err != nil {
		return err
	}
	result, from := reflect.New(a.Go), d.host.Adapters.List[a.Index].From
	var refusal error
	convert := func() error {
		refusal = from(a.shown.pointer(shown), result.Interface())
		return nil
	}
	if d.b == nil {
		_ = convert() // it reports through refusal
	} else if err := d.b.callOut(convert); err != nil {
		return err
	}
	if refusal != nil {
		e := mismatch(v, t, fmt.Sprintf("%.200s", refusal))
		e.cause = refusal
		return e
	}
	if !t.assign(p, result.Elem()) {
		return mismatch(v, t, fmt.Sprintf("the host's WithType for %s made a %T of it", a.Go, result.Elem().Interface()))
	}
	return d.charge(int64(t.size))
}

// assign stores v at p if it is a t, a pointer to one or what a t points to.
func (t *Type) assign(p address, v reflect.Value) bool {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	switch target := t.value(p); {
	case !v.IsValid() && t.nilable:
		target.SetZero()
	case !v.IsValid():
		return false
	case v.Type() == t.Go || t.Kind == KindInterface && v.Type().Implements(t.Go):
		target.Set(v)
	case v.Type() == reflect.PointerTo(t.Go) && !v.IsNil():
		target.Set(v.Elem())
	case reflect.PointerTo(v.Type()) == t.Go:
		target.Set(reflect.New(v.Type()))
		target.Elem().Set(v)
	default:
		return false
	}
	return true
}
