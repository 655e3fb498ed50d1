package vm

import (
	"cmp"
	"hash/maphash"
	"math"
	"math/big"

	bc "github.com/pith/pith/internal/bytecode"
)

// StrictEquals is ===.
func StrictEquals(a, b Value) bool {
	switch {
	case a.IsNumber():
		return b.IsNumber() && a.Float() == b.Float()
	case a.n != b.n:
		return false
	case a.p == b.p:
		return true
	case a.n == tagString:
		return a.str().n == b.str().n && a.str().Equal(b.str())
	}
	return a.n == tagBigInt && a.BigInt().Cmp(b.BigInt()) == 0
}

// SameValueZero is === under which NaN equals itself.
func SameValueZero(a, b Value) bool {
	if a.IsNumber() && b.IsNumber() {
		x, y := a.Float(), b.Float()
		return x == y || x != x && y != y
	}
	return StrictEquals(a, b)
}

// SameValue is Object.is.
func SameValue(a, b Value) bool {
	if a.IsNumber() && b.IsNumber() && a.Float() == 0 {
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float())
	}
	return SameValueZero(a, b)
}

// CompareCost returns the steps that comparing or hashing v may take, beyond one.
func CompareCost(v Value) int {
	switch v.n {
	case tagString:
		return v.str().Len() / BytesPerStep
	case tagBigInt:
		return len(v.BigInt().Bits()) / 8
	}
	return 0
}

var hashSalt = maphash.String(hashSeed, "")

// Hash returns a hash under which values that are SameValueZero are equal.
func (v Value) Hash() uint32 {
	var bits uint64
	switch {
	case v.IsInt32():
		bits = v.n
	case v.IsNumber():
		bits = Number(v.Float() + 0).n // -0 + 0 is 0
	case v.n == tagString:
		return v.str().Hash()
	case v.n == tagBigInt:
		for _, word := range v.BigInt().Bits() {
			bits = maphash.Comparable(hashSeed, bits^uint64(word))
		}
	default:
		bits = v.n + uint64(v.address())
	}
	bits = (bits ^ hashSalt) * 0x9E3779B97F4A7C15
	return uint32((bits ^ bits>>32) * 0xD6E8FEB86659FD93 >> 32)
}

// LooseEquals is ==.
func (r *Realm) LooseEquals(a, b Value) (bool, error) {
	switch {
	case a.Kind() == b.Kind():
		r.RecordSteps(CompareCost(a))
		return StrictEquals(a, b), nil
	case a.IsNullish() || b.IsNullish():
		return a.IsNullish() && b.IsNullish(), nil
	case b.IsObject():
		return r.LooseEquals(b, a)
	case a.IsObject():
		a, err := r.ToPrimitive(a, HintDefault)
		if err != nil {
			return false, err
		}
		return r.LooseEquals(a, b)
	case a.IsSymbol() || b.IsSymbol():
		return false, nil
	}
	o, err := r.compare(a, b)
	return o == bc.Same, err
}

// orderOf converts the result of a three-way comparison.
func orderOf(sign int) bc.Order { return bc.Below << (sign + 1) }

// HostOrdered is the payload of a Go value whose type may have an order of its own.
type HostOrdered interface {
	// CompareHost returns -1, 0 or 1; ok is false if the two must be converted instead.
	CompareHost(r *Realm, other Value) (sign int, ok bool, err error)
}

// compare is IsLessThan and its variants; it converts a before b.
func (r *Realm) compare(a, b Value) (bc.Order, error) {
	if b.IsObject() && a.IsObject() {
		if host, isHost := a.Object().Payload().(HostOrdered); isHost {
			if sign, ok, err := host.CompareHost(r, b); ok {
				return orderOf(sign), err
			}
		}
	}
	a, err := r.ToPrimitive(a, HintNumber)
	if err != nil {
		return bc.Unordered, err
	}
	if b, err = r.ToPrimitive(b, HintNumber); err != nil {
		return bc.Unordered, err
	}
	r.RecordSteps(CompareCost(a))
	if a.IsString() && b.IsString() {
		return orderOf(a.str().Compare(b.str())), nil
	}
	if a, err = r.comparand(a, b); err != nil {
		return bc.Unordered, err
	}
	if b, err = r.comparand(b, a); err != nil {
		return bc.Unordered, err
	}
	switch {
	case a.IsNumber() && math.IsNaN(a.Float()), b.IsNumber() && math.IsNaN(b.Float()):
		return bc.Unordered, nil
	case a.IsNumber() && b.IsNumber():
		return orderOf(cmp.Compare(a.Float(), b.Float())), nil
	case a.IsBigInt() && b.IsBigInt():
		return orderOf(a.BigInt().Cmp(b.BigInt())), nil
	}
	r.RecordSteps(CompareCost(a) + CompareCost(b))
	return orderOf(exactFloat(a).Cmp(exactFloat(b))), nil
}

// comparand makes the primitive v numeric. A string beside a BigInt is read as one.
func (r *Realm) comparand(v, other Value) (Value, error) {
	if !v.IsString() || !other.IsBigInt() {
		return r.ToNumeric(v)
	}
	b, err := r.parseBigInt(v.str())
	if b == nil {
		return NaN, err
	}
	return BigInt(b), nil
}

func exactFloat(v Value) *big.Float {
	if v.IsBigInt() {
		return new(big.Float).SetInt(v.BigInt())
	}
	return big.NewFloat(v.Float())
}
