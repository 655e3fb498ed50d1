package vm

import "slices"

// Boxed is the payload of a Boolean, Number, String, Symbol or BigInt object.
type Boxed struct {
	Ordinary
	Primitive Value
}

var stringShapes = NewLocal[ShapeCache]()

// NewBoxed returns an object that wraps the primitive v.
func (r *Realm) NewBoxed(v Value, proto *Object) *Object {
	var o *Object
	var box *Boxed
	if v.IsString() {
		o, box = NewExotic[Boxed](r, stringShapes.Of(r).For(r, proto))
	} else {
		o, box = NewWith[Boxed](r, proto)
	}
	box.Primitive = v
	return o
}

// PrimitivePrototype returns the prototype of a wrapper of v, which is not undefined or null.
func (r *Realm) PrimitivePrototype(v Value) *Object {
	switch v.Kind() {
	case KindString:
		if r.stringProto == nil {
			r.stringProto = r.Intrinsic(&StringPrototype)
		}
		return r.stringProto
	case KindNumber:
		return r.Intrinsic(&NumberPrototype)
	case KindBoolean:
		return r.Intrinsic(&BooleanPrototype)
	case KindSymbol:
		return r.Intrinsic(&SymbolPrototype)
	}
	return r.Intrinsic(&BigIntPrototype)
}

func (r *Realm) stringProperty(s *String, k Key) (element, bool) {
	switch {
	case k == KeyLength:
		return element{Int32(s.n), 0}, true
	case k.IsIndex() && k.index < uint32(s.n):
		return element{r.Char(s.At(int(k.index))).Value(), Enumerable}, true
	}
	return element{}, false
}

// Trace implements Tracer.
func (b *Boxed) Trace(c *Census) { c.Value(b.Primitive) }

// GetOwnProperty implements Exotic for String objects.
func (b *Boxed) GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error) {
	if e, ok := r.stringProperty(b.Primitive.str(), k); ok {
		return e.descriptor(), true, nil
	}
	return b.Ordinary.GetOwnProperty(r, o, k)
}

// DefineOwnProperty implements Exotic for String objects.
func (b *Boxed) DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error) {
	if e, ok := r.stringProperty(b.Primitive.str(), k); ok {
		return d.CompatibleWith(e.descriptor()), nil
	}
	return r.define(o, k, d)
}

// Delete implements Exotic for String objects.
func (b *Boxed) Delete(r *Realm, o *Object, k Key) (bool, error) {
	_, fixed := r.stringProperty(b.Primitive.str(), k)
	return !fixed && r.remove(o, k), nil
}

// OwnKeys implements Exotic for String objects.
func (b *Boxed) OwnKeys(r *Realm, o *Object) ([]Key, error) {
	rest, err := r.ownKeys(o)
	if err != nil {
		return nil, err
	}
	keys, err := r.IndexKeys(int64(b.Primitive.str().n))
	if err != nil {
		return nil, err
	}
	named := slices.IndexFunc(rest, func(k Key) bool { return !k.IsIndex() })
	if named < 0 {
		named = len(rest)
	}
	return append(keys, slices.Insert(rest, named, KeyLength)...), nil
}

// Cacheable implements Exotic for String objects.
func (b *Boxed) Cacheable(_ *Realm, _ *Object, k Key) (Field, bool) { return nil, k != KeyLength }

// IndexKeys returns the keys from 0 up to n, having charged for them.
func (r *Realm) IndexKeys(n int64) ([]Key, error) {
	if n > maxDenseLength {
		return nil, r.RangeErrorf("too many properties to list")
	}
	if err := r.RequestScratch(n * 16); err != nil {
		return nil, err
	}
	keys, err := Make[Key](r, int(n), int(n)+1) // with room for length
	if err != nil {
		return nil, err
	}
	return keys, r.InChunks(len(keys), func(from, to int) {
		for i := from; i < to; i++ {
			keys[i].index = uint32(i)
		}
	})
}
