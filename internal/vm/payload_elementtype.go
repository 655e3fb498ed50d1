package vm

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/pith/pith/internal/lib/numtext"
)

// ElementType is the type of a typed array's elements. They are little-endian
// on every platform.
type ElementType uint8

// The element types, and their number.
const (
	ElementInt8 ElementType = iota
	ElementUint8
	ElementUint8Clamped
	ElementInt16
	ElementUint16
	ElementInt32
	ElementUint32
	ElementFloat16
	ElementFloat32
	ElementFloat64
	ElementBigInt64
	ElementBigUint64
	ElementTypes
)

var (
	elementNames = [ElementTypes]string{
		"Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32",
		"Float16", "Float32", "Float64", "BigInt64", "BigUint64",
	}
	elementShifts = [ElementTypes]uint8{0, 0, 0, 1, 1, 2, 2, 1, 2, 3, 3, 3}
)

// String returns e's name, such as "Int8".
func (e ElementType) String() string { return elementNames[e] }

// Size returns the bytes that one element takes.
func (e ElementType) Size() int { return 1 << elementShifts[e] }

// IsBigInt reports whether e's values are BigInts rather than numbers.
func (e ElementType) IsBigInt() bool { return e >= ElementBigInt64 }

// IsFloat reports whether e is a floating-point type.
func (e ElementType) IsFloat() bool { return ElementFloat16 <= e && e <= ElementFloat64 }

// Read returns the bits of the element at the start of b.
func (e ElementType) Read(b []byte) uint64 {
	switch elementShifts[e] {
	case 0:
		return uint64(b[0])
	case 1:
		return uint64(binary.LittleEndian.Uint16(b))
	case 2:
		return uint64(binary.LittleEndian.Uint32(b))
	}
	return binary.LittleEndian.Uint64(b)
}

// Write stores as many of raw's low bits as an element has at the start of b.
func (e ElementType) Write(b []byte, raw uint64) {
	switch elementShifts[e] {
	case 0:
		b[0] = byte(raw)
	case 1:
		binary.LittleEndian.PutUint16(b, uint16(raw))
	case 2:
		binary.LittleEndian.PutUint32(b, uint32(raw))
	default:
		binary.LittleEndian.PutUint64(b, raw)
	}
}

// Encode is NumericToRawBytes. v must come from [Realm.ToElement].
func (e ElementType) Encode(v Value) uint64 {
	switch e {
	case ElementFloat64:
		return math.Float64bits(v.Float())
	case ElementFloat32:
		return uint64(math.Float32bits(float32(v.Float())))
	case ElementFloat16:
		return uint64(numtext.Float16Bits(v.Float()))
	case ElementUint8Clamped:
		if f := v.Float(); f > 0 {
			return uint64(math.RoundToEven(min(f, 255)))
		}
		return 0
	}
	var raw uint64
	switch {
	case v.IsInt32():
		raw = uint64(v.Int32())
	case v.IsNumber():
		raw = uint64(WrapInt32(v.Float()))
	default:
		return wrapUint64(v.BigInt())
	}
	return raw & (1<<(8*e.Size()) - 1)
}

// wrapUint64 returns b modulo 2^64.
func wrapUint64(b *big.Int) (low uint64) {
	words := b.Bits()
	for i, w := range words[:min(len(words), 64/bits.UintSize)] {
		low |= uint64(w) << (i * bits.UintSize)
	}
	if b.Sign() < 0 {
		return -low
	}
	return low
}

// Decode is RawBytesToNumeric.
func (e ElementType) Decode(r *Realm, raw uint64) Value {
	switch e {
	case ElementInt8:
		return Int32(int32(int8(raw)))
	case ElementInt16:
		return Int32(int32(int16(raw)))
	case ElementUint32:
		return Int(uint32(raw))
	case ElementFloat16:
		return Number(numtext.Float16From(uint16(raw)))
	case ElementFloat32:
		return Number(float64(math.Float32frombits(uint32(raw))))
	case ElementFloat64:
		return Number(math.Float64frombits(raw))
	case ElementBigInt64:
		r.RecordAlloc(56)
		return BigInt(big.NewInt(int64(raw)))
	case ElementBigUint64:
		r.RecordAlloc(56)
		return BigInt(new(big.Int).SetUint64(raw))
	}
	return Int32(int32(raw))
}

// ToElement converts v to a BigInt or a number, whichever e holds.
func (r *Realm) ToElement(e ElementType, v Value) (Value, error) {
	if e.IsBigInt() {
		b, err := r.ToBigInt(v)
		if err != nil {
			return Undefined, err
		}
		return BigInt(b), nil
	}
	if v.IsNumber() {
		return v, nil
	}
	f, err := r.ToNumber(v)
	return Number(f), err
}
