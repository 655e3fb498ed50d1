package bridge

import (
	"encoding"
	"reflect"
	"time"

	"github.com/pith/pith/internal/vm"
)

func (d *decoder) decodeObject(t *Type, p address, v vm.Value) error {
	if w := wrapperOf(v); w != nil {
		if d.callbacks != 0 && w.class.Kind == KindFunc && t.base == KindFunc {
			// What script has stored would get its arguments as if they were writable.
			if stored := d.b.callbackAt(w.inline.data); stored != nil {
				return d.decodeFunc(t, p, stored.fn)
			}
		}
		if done, err := d.unwrap(t, p, d.asAncestor(t, w)); done || err != nil {
			return err
		}
	}
	if data := vm.PayloadOf[vm.ErrorData](v); data != nil && data.Cause != nil {
		if cause := reflect.ValueOf(data.Cause); cause.Type().AssignableTo(t.Go) {
			t.value(p).Set(cause)
			d.reuseHeld(v, data.Holds)
			return nil
		}
	}
	r := d.b.r
	if err := r.Enter(); err != nil {
		return err
	}
	r.Hold(v)
	outer := d.parsed
	d.parsed = v.Object().IsParsed()
	err := d.fill(t, p, v)
	d.parsed = outer
	r.Leave()
	return err
}

// fill decodes an object by its contents.
func (d *decoder) fill(t *Type, p address, v vm.Value) error {
	o := v.Object()
	if t.unmarshalsJSON {
		if done, err := d.decodeJSONObject(t, p, v); done {
			return err
		}
	}
	takesRecord := t.base == KindStruct || t.base == KindMap || t.base == KindKeyedMap
	if takesRecord && d.isInstance(o) && isRecord(o) {
		if done, err := d.fillFromInstance(t, p, o); done {
			return err
		}
	}
	if takesRecord && o.IsExotic() {
		// A proxy of an array would pass for a record.
		if isArray, err := d.b.r.IsArray(v); err != nil {
			return err
		} else if isArray {
			return mismatch(v, t, "")
		}
	}
	switch t.base {
	case KindPointer:
		return d.decodePointer(t, p, v)
	case KindInterface:
		return d.decodeInterface(t, p, v)
	case KindRawJSON:
		return d.decodeJSON(t, p, v)
	case KindTime:
		if data := vm.PayloadOf[vm.Date](v); data != nil {
			moment, valid := timeOf(d.b.r, data)
			if !valid {
				return mismatch(v, t, "it is invalid")
			}
			*at[time.Time](p) = moment
			return nil
		}
	case KindFunc:
		if v.IsCallable() {
			return d.decodeFunc(t, p, v)
		}
	case KindBytes:
		if data, ok := vm.BytesOf(v); ok {
			data, err := d.bytes(v, data)
			if err == nil {
				*at[[]byte](p) = data
			}
			return err
		}
		fallthrough
	case KindList:
		return d.fillList(t, p, v)
	case KindStruct:
		if isRecord(o) {
			return d.fillStruct(t, p, o)
		}
	case KindMap, KindKeyedMap:
		if w := wrapperOf(v); vm.PayloadOf[vm.MapData](v) != nil || w != nil && w.class.Kind == KindKeyedMap {
			return d.fillFromMap(t, p, v)
		}
		if isRecord(o) && (t.base == KindMap || t.Key.isAny) {
			return d.fillMap(t, p, o)
		}
	}
	if x, ok := o.Payload().(*instance); ok && t.unmarshalsText && x.w.class.conversion == convertText {
		return d.decodeInstanceText(t, p, x)
	}
	if data, ok := o.Payload().(vm.AnyTemporal); ok {
		return decodeTemporal(t, p, v, data)
	}
	return mismatch(v, t, "")
}

// isRecord reports whether o's properties are all that there is to it.
func isRecord(o *vm.Object) bool {
	switch data := o.Payload().(type) {
	case nil:
		return !o.IsCallable() && !o.IsRealArray()
	case *wrapper:
		return data.class.Kind == KindStruct || data.class.Kind == KindMap || data.class.Kind == KindDynamic
	case *list, *vm.Boxed, *vm.TypedArray:
		return false
	}
	return o.IsExotic() && !o.IsCallable() // a proxy or a module's namespace
}

// bytes returns the host's own bytes as they are, and a copy of script's.
func (d *decoder) bytes(v vm.Value, data []byte) ([]byte, error) {
	if view := vm.PayloadOf[vm.TypedArray](v); view != nil && view.Buffer().IsHost() && d.purpose != toDetach {
		d.reuseHeld(v, view.Buffer().Holds)
		return data, nil
	}
	if err := d.charge(int64(len(data))); err != nil {
		return nil, err
	}
	copied, err := vm.Make[byte](d.b.r, len(data), len(data))
	if err != nil {
		return nil, err
	}
	d.passSpan(dataOfBytes(copied), uintptr(len(data)), int64(len(data)))
	return copied, d.b.r.CopyBytes(copied, data)
}

// unwrap stores the Go value behind w, if t can hold it.
func (d *decoder) unwrap(t *Type, p address, w *wrapper) (done bool, err error) {
	c := w.class
	pointer := t.base == KindPointer && t.Elem.Go == c.Go
	switch {
	case c.Kind == KindTime:
		return false, nil
	case t.Kind == KindInterface:
		if w.pointedTo || !c.Go.Implements(t.Go) {
			if pointer = true; !reflect.PointerTo(c.Go).Implements(t.Go) {
				return true, mismatch(w.self.Value(), t, "")
			}
		}
	case !pointer && t.Go != c.Go && !c.Go.AssignableTo(t.Go):
		return false, nil
	}
	d.reuseWrapped(w)
	var from address
	switch {
	case d.mustCopy(w) && (pointer || !c.flat):
		if from, err = d.deepCopy(w); err != nil {
			return true, err
		}
	case pointer:
		from = d.pointerTo(w)
	case d.purpose == toDetach && !c.readOnly && !c.flat:
		w.sync()
		from = c.clone(w.p)
		if err := d.unshare(c.value(from)); err != nil {
			return true, err
		}
	default:
		w.sync()
		from = w.p
	}
	if pointer {
		t.value(p).Set(reflect.NewAt(c.Go, from))
		return true, nil
	}
	if c.isSlice && d.purpose == toStore {
		// Two slices must not append into the same memory.
		s := *at[sliceHeader](from)
		from = addressOf(&sliceHeader{s.data, s.len, s.len})
	}
	if t.Kind == KindInterface {
		err = d.charge(int64(c.size))
	}
	t.value(p).Set(c.value(from))
	return true, err
}

// pointerTo returns an address at which Go code may use w's value.
func (d *decoder) pointerTo(w *wrapper) address {
	w.sync()
	switch {
	case w.pointedTo:
		return w.p
	case d.purpose == toPass && w.isBareReference():
		return w.lend()
	case w.boxed || w.p == addressOf(&w.inline) && (w.shared || w.class.readOnly):
		return w.class.clone(w.p)
	case d.purpose == toPass:
		return w.lend()
	case w.buffer() != nil:
		return w.class.clone(w.p)
	case !w.shared && !w.attached() && d.purpose == toStore:
		// From now on the value is the pointer's, and the wrapper with it.
		p := w.p
		if p == addressOf(&w.inline) {
			p = w.class.clone(p)
		}
		w.identify(p, sliceHeader{data: p}, accessPointedTo)
		w.fixed = false
		d.b.remember(w)
	}
	return w.p
}

// deepCopy returns a copy of a read-only value that shares nothing with it.
func (d *decoder) deepCopy(w *wrapper) (address, error) {
	c := w.class
	if err := d.charge(int64(c.size)); err != nil {
		return nil, err
	}
	switch w.sync(); {
	case c.flat:
		return c.clone(w.p), nil
	case c.Kind == KindFunc || c.Kind == KindSequence:
		return d.copyFunc(w)
	case c.Kind == KindChannel:
		return copyChannel(w)
	}
	if c.members().hidden || c.Kind == KindDynamic || c.Kind == KindOpaque || c.Kind == KindInstance {
		return nil, &ConversionError{message: "cannot store a read-only " + c.Go.String() + ": it has hidden parts, which cannot be copied"}
	}
	if err := d.b.r.Enter(); err != nil {
		return nil, err
	}
	defer d.b.r.Leave()
	p := c.new()
	return p, d.fill(c.Type, p, w.self.Value())
}

func (d *decoder) fillStruct(t *Type, p address, o *vm.Object) error {
	r := d.b.r
	shape := d.b.r.SimpleShape(o)
	var views viewFields
	if fields := d.fieldsOfShape(t, shape); fields != nil {
		// Decoding an object can run script that changes o, so the values are
		// read by slot only while the shape holds.
		for i, f := range fields {
			var v vm.Value
			var err error
			if o.Shape() == shape {
				v = r.Slot(o, i)
			} else {
				k, _, _ := shape.Property(i)
				v, err = r.Get(o, k)
			}
			if err == nil {
				err = d.fillField(f, p, v, &views)
			}
			if err != nil {
				return err
			}
		}
		return r.Step(len(fields))
	}
	return d.eachProperty(o, func(k vm.Key, v vm.Value) error {
		f := t.fieldFor(k)
		if inlined := t.members().inlinedMap; f == nil && inlined != nil && views.overlaps(inlined) {
			return within(errFilledTwice(), property(k.String()))
		}
		if f == nil {
			return d.fillInlined(t, p, k, v)
		}
		return d.fillField(f, p, v, &views)
	})
}

// fieldsOfShape returns the field that each slot fills, or nil unless all are
// plain properties that name one.
func (d *decoder) fieldsOfShape(t *Type, shape *vm.Shape) []*Field {
	if shape == nil {
		return nil
	}
	c := d.b.classOf(t, 0)
	if c.decodedShape == shape {
		return c.decodedFields
	}
	fields := make([]*Field, shape.Len())
	for i := range fields {
		k, flags, ok := shape.Property(i)
		if !ok || k.IsSymbol() || flags&(vm.Enumerable|vm.IsAccessor) != vm.Enumerable {
			return nil
		}
		if fields[i] = t.fieldFor(k); fields[i] == nil {
			return nil
		}
	}
	c.decodedShape, c.decodedFields = shape, fields
	return fields
}

func (d *decoder) fillField(f *Field, p address, v vm.Value, views *viewFields) error {
	if f.scalar != reflect.Invalid && len(*views) == 0 && f.storeScalar(p, v) {
		return nil
	}
	var err error
	if f.shadows != nil {
		f = f.filledBy(v, d.parsed)
	}
	switch {
	case v.IsUndefined():
		return nil
	case f.ReadOnly && d.purpose == toStore:
		err = &ConversionError{message: "the field is read-only"}
	case len(*views) > 0 && views.overlaps(f):
		err = errFilledTwice()
	default:
		if f.route.hops != nil {
			err = d.charge(f.route.lacking(p))
		}
		if before := d.views; err == nil {
			if err = d.decode(f.Type, f.route.build(p), v); d.views != before {
				*views = append(*views, f)
			}
		}
	}
	if err != nil {
		return within(err, property(f.Name))
	}
	return nil
}

func (d *decoder) eachProperty(o *vm.Object, visit func(k vm.Key, v vm.Value) error) error {
	r := d.b.r
	keys, err := r.EnumerableKeys(o)
	if err != nil {
		return err
	}
	r.AddRoot(vm.Keys(keys))
	for _, k := range keys {
		v, err := r.Get(o, k)
		if err == nil {
			err = visit(k, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) putEntry(t *Type, p address, key reflect.Value, v vm.Value) error {
	d.b.r.RecordSteps(costOf(key).steps())
	if err := d.charge(t.entrySize()); err != nil {
		return err
	}
	elem := t.Elem.new()
	if err := d.decode(t.Elem, elem, v); err != nil {
		return err
	}
	t.value(p).SetMapIndex(key, t.Elem.value(elem))
	return nil
}

// emptyMapSize is what a Go map costs before its first entry.
const emptyMapSize = 64

func (d *decoder) ensureMap(t *Type, p address) error {
	if *at[address](p) == nil {
		t.value(p).Set(reflect.MakeMap(t.Go))
	}
	return d.charge(emptyMapSize + 4*t.entrySize())
}

func (d *decoder) fillMap(t *Type, p address, o *vm.Object) error {
	if err := d.ensureMap(t, p); err != nil {
		return err
	}
	return d.eachProperty(o, func(k vm.Key, v vm.Value) error { return d.putNamed(t, p, k, v) })
}

// putNamed stores a property in the map at p.
func (d *decoder) putNamed(t *Type, p address, k vm.Key, v vm.Value) (err error) {
	name := keyText(d.b.r, k)
	var key any = name
	if t.base == KindMap {
		if key, err = d.newKey(t, k, name); err != nil {
			return err
		}
	}
	if err = d.charge(int64(len(name))); err == nil {
		err = d.putEntry(t, p, t.goKey(key), v)
	}
	if err != nil {
		return within(err, property(name))
	}
	return nil
}

// eachEntry visits a Map, or a Go map that poses as one.
func (d *decoder) eachEntry(m vm.Value, visit func(key, v vm.Value) error) error {
	r := d.b.r
	if data := vm.PayloadOf[vm.MapData](m); data != nil {
		var cursor vm.Cursor
		for {
			key, v, ok := data.Next(r, &cursor)
			if err := r.Step(1); !ok || err != nil {
				return err
			}
			if err := visit(key, v); err != nil {
				return err
			}
		}
	}
	return wrapperOf(m).EachEntry(func(key, v vm.Value) (bool, error) { return true, visit(key, v) })
}

func (d *decoder) fillFromMap(t *Type, p address, m vm.Value) error {
	if err := d.ensureMap(t, p); err != nil {
		return err
	}
	return d.eachEntry(m, func(key, v vm.Value) error {
		decoded, err := d.mapKey(t, key)
		if err == nil {
			err = d.putEntry(t, p, decoded, v)
		}
		if err != nil {
			return within(err, "["+vm.Describe(key)+"]")
		}
		return nil
	})
}

func (d *decoder) fillList(t *Type, p address, v vm.Value) error {
	r := d.b.r
	method, err := r.IteratorMethod(v)
	if err != nil {
		return err
	}
	if method.IsUndefined() {
		return mismatch(v, t, "")
	}
	it, err := r.IteratorFromMethod(v, method)
	if err != nil {
		return err
	}
	// The target changes only once every element fits.
	fresh := t.new()
	items, n := t.value(fresh), 0
	if t.isSlice {
		capacity := 0
		if array := it.Array(); array != nil {
			capacity = min(len(array.Dense()), (1<<20)/int(max(t.Elem.size, 1)))
		}
		items.Set(reflect.MakeSlice(t.Go, 0, capacity))
	}
	err = it.Each(r, func(item vm.Value) error {
		if t.isSlice {
			// Twice, for the smaller copies that growing leaves to the collector.
			if err := d.charge(2 * int64(max(t.Elem.size, 1))); err != nil {
				return err
			}
			if err := grow(r, items); err != nil {
				return err
			}
		} else if n == items.Len() {
			return mismatch(v, t, "it has too many elements")
		}
		if err := d.decode(t.Elem, items.Index(n).Addr().UnsafePointer(), item); err != nil {
			return within(err, index(n))
		}
		n++
		return nil
	})
	if err == nil && n < items.Len() {
		return mismatch(v, t, "it has too few elements")
	}
	if err == nil {
		t.copy(p, fresh)
	}
	return err
}

// decodeInstanceText lets a library's decimal, say, fill the host's own.
func (d *decoder) decodeInstanceText(t *Type, p address, x *instance) error {
	var text []byte
	err := x.w.ask("MarshalText", func(target any) (err error) {
		text, err = target.(encoding.TextMarshaler).MarshalText()
		return err
	})
	if err != nil {
		return err
	}
	v, err := newString(d.b.r, string(text))
	if err != nil {
		return err
	}
	return d.decodeText(t, p, v)
}
