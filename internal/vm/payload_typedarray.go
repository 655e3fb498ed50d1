package vm

import (
	"encoding/binary"
	"math"

	"github.com/pith/pith/internal/lib/numtext"
)

// TypedArrayPrototypes has the prototype for each element type. Package
// builtins defines them.
var TypedArrayPrototypes = func() (all [ElementTypes]Intrinsic) {
	for e := range all {
		all[e] = known()
	}
	return all
}()

// TypedArray is the payload of a typed array.
type TypedArray struct {
	Ordinary
	View
	object  *Object
	element ElementType
}

var typedArrayShapes = NewLocal[ShapeCache]()

// NewTypedArray returns a typed array over buffer, of length elements or of
// TrackLength. The caller has checked the range and the alignment. proto may be
// nil for the built-in prototype.
func (r *Realm) NewTypedArray(e ElementType, buffer *ArrayBuffer, offset, length int, proto *Object) *TypedArray {
	if proto == nil {
		proto = r.Intrinsic(&TypedArrayPrototypes[e])
	}
	o, t := NewExotic[TypedArray](r, typedArrayShapes.Of(r).For(r, proto))
	t.View, t.object, t.element = newView(buffer, offset, length*e.Size()), o, e
	return t
}

// NewUint8Array returns a Uint8Array over all of buffer.
func (r *Realm) NewUint8Array(buffer *ArrayBuffer) *Object {
	return r.NewTypedArray(ElementUint8, buffer, 0, len(buffer.data), nil).object
}

// Object returns the object whose payload t is.
func (t *TypedArray) Object() *Object { return t.object }

// Type returns the type of t's elements.
func (t *TypedArray) Type() ElementType { return t.element }

// Name returns the name of t's built-in constructor, such as "Int8Array".
func (t *TypedArray) Name() string { return t.element.String() + "Array" }

// Len returns the number of elements, which is 0 if t is out of bounds.
func (t *TypedArray) Len() int { return len(t.read()) >> elementShifts[t.element] }

// ValidLength is Len, but throws if t is out of bounds.
func (t *TypedArray) ValidLength(r *Realm) (int64, error) {
	return int64(t.Len()), t.RequireInBounds(r)
}

// Bytes is [View.Bytes], cut to whole elements.
func (t *TypedArray) Bytes() []byte {
	data := t.View.Bytes()
	n := len(data) &^ (t.element.Size() - 1)
	return data[:n:n]
}

// Load returns the i'th element, if there is one and it is a number.
func (t *TypedArray) Load(i uint32) (Value, bool) {
	data, at := t.read(), uint64(i)
	n := uint64(len(data))
	switch t.element {
	case ElementInt8:
		if at < n {
			return Int32(int32(int8(data[at]))), true
		}
	case ElementUint8, ElementUint8Clamped:
		if at < n {
			return Int32(int32(data[at])), true
		}
	case ElementInt16:
		if at *= 2; at+2 <= n {
			return Int32(int32(int16(binary.LittleEndian.Uint16(data[at : at+2])))), true
		}
	case ElementUint16:
		if at *= 2; at+2 <= n {
			return Int32(int32(binary.LittleEndian.Uint16(data[at : at+2]))), true
		}
	case ElementInt32:
		if at *= 4; at+4 <= n {
			return Int32(int32(binary.LittleEndian.Uint32(data[at : at+4]))), true
		}
	case ElementUint32:
		if at *= 4; at+4 <= n {
			return Int(binary.LittleEndian.Uint32(data[at : at+4])), true
		}
	case ElementFloat16:
		if at *= 2; at+2 <= n {
			return Number(numtext.Float16From(binary.LittleEndian.Uint16(data[at : at+2]))), true
		}
	case ElementFloat32:
		if at *= 4; at+4 <= n {
			return Number(float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at : at+4])))), true
		}
	case ElementFloat64:
		if at *= 8; at+8 <= n {
			return Number(math.Float64frombits(binary.LittleEndian.Uint64(data[at : at+8]))), true
		}
	}
	return Undefined, false
}

// Store sets the i'th element, if there is one and both it and v are numbers.
func (t *TypedArray) Store(i uint32, v Value) bool {
	e, data := t.element, t.read()
	shift := elementShifts[e] & 3
	at := uint64(i) << shift
	if at+1<<shift > uint64(len(data)) || t.buffer.payer != nil {
		return false
	}
	switch {
	case v.IsInt32() && e <= ElementUint8:
		data[at] = byte(v.Int32())
	case v.IsInt32() && (e == ElementInt32 || e == ElementUint32):
		binary.LittleEndian.PutUint32(data[at:at+4], uint32(v.Int32()))
	case !v.IsNumber() || e.IsBigInt():
		return false
	case e == ElementFloat64:
		binary.LittleEndian.PutUint64(data[at:at+8], math.Float64bits(v.Float()))
	case e == ElementFloat32:
		binary.LittleEndian.PutUint32(data[at:at+4], math.Float32bits(float32(v.Float())))
	default:
		e.Write(data[at:], e.Encode(v))
	}
	return true
}

// has is IsValidIntegerIndex.
func (t *TypedArray) has(i int64) bool { return uint64(i) < uint64(t.Len()) }

// At is TypedArrayGetElement: the i'th element, or undefined.
func (t *TypedArray) At(r *Realm, i int64) Value {
	if !t.has(i) {
		return Undefined
	}
	e := t.element
	return e.Decode(r, e.Read(t.read()[int(i)*e.Size():]))
}

// Put is TypedArraySetElement: it converts v, then stores it if i is in range.
func (t *TypedArray) Put(r *Realm, i int64, v Value) error {
	e := t.element
	v, err := r.ToElement(e, v)
	if err == nil && t.has(i) {
		e.Write(t.View.Bytes()[int(i)*e.Size():], e.Encode(v))
	}
	return err
}

// longestNumberText is the length of "-0.0000012345678901234567".
const longestNumberText = 25

// numericIndex is CanonicalNumericIndexString. A number that can be no index gives -1.
func numericIndex(k Key) (i int64, numeric bool) {
	if k.IsIndex() {
		return int64(k.index), true
	}
	name := k.Name()
	if name == nil || name.Len() == 0 || name.Len() > longestNumberText {
		return -1, false
	}
	if c := name.At(0); c-'0' > 9 && c != '-' && c != 'I' && c != 'N' {
		return -1, false
	}
	text := name.String()
	f := numtext.Parse(text)
	if numtext.Format(f) != text {
		return -1, text == "-0"
	}
	if f > 0 && f <= MaxSafeInteger && f == math.Trunc(f) {
		return int64(f), true
	}
	return -1, true
}

// PreventExtensions implements Exotic. An array that may gain elements refuses.
func (t *TypedArray) PreventExtensions(r *Realm, o *Object) (bool, error) {
	if t.TracksLength() || t.buffer.resizable && !t.buffer.shared {
		return false, nil
	}
	return t.Ordinary.PreventExtensions(r, o)
}

// GetOwnProperty implements Exotic.
func (t *TypedArray) GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error) {
	if i, numeric := numericIndex(k); numeric {
		return DataDescriptor(t.At(r, i), Plain), t.has(i), nil
	}
	return t.Ordinary.GetOwnProperty(r, o, k)
}

// DefineOwnProperty implements Exotic.
func (t *TypedArray) DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error) {
	switch i, numeric := numericIndex(k); {
	case !numeric:
		return r.define(o, k, d)
	case !t.has(i) || d.Denies(Plain) || d.IsAccessor():
		return false, nil
	case d.Has&HasValue != 0:
		return true, t.Put(r, i, d.Value)
	}
	return true, nil
}

// HasProperty implements Exotic.
func (t *TypedArray) HasProperty(r *Realm, o *Object, k Key) (bool, error) {
	if i, numeric := numericIndex(k); numeric {
		return t.has(i), nil
	}
	return t.Ordinary.HasProperty(r, o, k)
}

// Get implements Exotic.
func (t *TypedArray) Get(r *Realm, o *Object, k Key, receiver Value) (Value, error) {
	if i, numeric := numericIndex(k); numeric {
		return t.At(r, i), nil
	}
	return t.Ordinary.Get(r, o, k, receiver)
}

// Set implements Exotic.
func (t *TypedArray) Set(r *Realm, o *Object, k Key, v, receiver Value) (bool, error) {
	switch i, numeric := numericIndex(k); {
	case numeric && receiver == o.Value():
		return true, t.Put(r, i, v)
	case numeric && !t.has(i):
		return true, nil
	}
	return t.Ordinary.Set(r, o, k, v, receiver)
}

// Delete implements Exotic.
func (t *TypedArray) Delete(r *Realm, o *Object, k Key) (bool, error) {
	if i, numeric := numericIndex(k); numeric {
		return !t.has(i), nil
	}
	return r.remove(o, k), nil
}

// OwnKeys implements Exotic.
func (t *TypedArray) OwnKeys(r *Realm, o *Object) ([]Key, error) {
	named, err := r.ownKeys(o)
	if err != nil {
		return nil, err
	}
	keys, err := r.IndexKeys(int64(t.Len()))
	if err != nil {
		return nil, err
	}
	return append(keys, named...), nil
}

// Cacheable implements Exotic.
func (t *TypedArray) Cacheable(_ *Realm, _ *Object, k Key) (Field, bool) {
	_, numeric := numericIndex(k)
	return nil, !numeric
}
