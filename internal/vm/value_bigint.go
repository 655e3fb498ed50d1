package vm

import (
	"math/big"
	"math/bits"

	"github.com/pith/pith/internal/lib/numtext"
)

// MaxBigIntBits is the size of the largest BigInt. Arithmetic cannot be
// interrupted, and at this size one operation takes tens of milliseconds.
const MaxBigIntBits = 1 << 20

// NewBigInt returns b as a value, having counted it and checked its size.
func (r *Realm) NewBigInt(b *big.Int) (Value, error) {
	if b.BitLen() > MaxBigIntBits {
		return Undefined, r.bigIntTooLarge()
	}
	if words := b.Bits(); cap(words) > 2*len(words)+8 { // a small result of large operands
		b = new(big.Int).Set(b)
	}
	r.recordCopy(bigIntSize(b))
	return BigInt(b), nil
}

func (r *Realm) bigIntTooLarge() error {
	return r.RangeErrorf("BigInt too large: the limit is %d bits", MaxBigIntBits)
}

// stepsToMultiply estimates the cost of multiplying numbers of that many bits.
func stepsToMultiply(aBits, bBits int) int {
	a, b := max(aBits, bBits)/64+1, min(aBits, bBits)/64+1
	return a * (1 << (bits.Len(uint(b)) / 2)) / 4
}

// BigIntString returns b in the given radix.
func (r *Realm) BigIntString(b *big.Int, radix int) (*String, error) {
	if err := r.Step(4 * stepsToMultiply(b.BitLen(), b.BitLen())); err != nil {
		return nil, err
	}
	return r.NewASCII(b.Text(radix)), nil
}

// parseBigInt is StringToBigInt; it returns nil if s is no integer.
func (r *Realm) parseBigInt(s *String) (*big.Int, error) {
	start, end := 0, s.Len()
	for ; start < end && numtext.IsSpace(rune(s.At(start))) && r.Step(1) == nil; start++ {
	}
	for ; start < end && numtext.IsSpace(rune(s.At(end-1))) && r.Step(1) == nil; end-- {
	}
	if r.aborted != nil {
		return nil, r.aborted
	}
	limit := MaxBigIntBits/3 + 3
	if end-start > 1 && s.At(start+1)|0x20 == 'b' {
		limit = MaxBigIntBits + 2
	}
	if end-start > limit {
		return nil, r.bigIntTooLarge()
	}
	text := r.Substring(s, start, end).String()
	if err := r.Step(4 * stepsToMultiply(3*len(text), 3*len(text))); err != nil {
		return nil, err
	}
	b, ok := numtext.ParseBigInt(text)
	if !ok {
		return nil, nil
	}
	v, err := r.NewBigInt(b)
	return v.BigInt(), err
}

func (r *Realm) bigIntOperate(op operator, a, b *big.Int) (Value, error) {
	r.RecordSteps((len(a.Bits()) + len(b.Bits())) / 16)
	z := new(big.Int)
	switch op {
	case opAdd:
		z.Add(a, b)
	case opSub:
		z.Sub(a, b)
	case opMul:
		if a.BitLen()+b.BitLen() > MaxBigIntBits+1 {
			return Undefined, r.bigIntTooLarge()
		}
		r.RecordSteps(stepsToMultiply(a.BitLen(), b.BitLen()))
		z.Mul(a, b)
	case opDiv, opMod:
		if b.Sign() == 0 {
			return Undefined, r.RangeErrorf("division by zero")
		}
		r.RecordSteps(2 * stepsToMultiply(a.BitLen(), b.BitLen()))
		if op == opDiv {
			z.Quo(a, b)
		} else {
			z.Rem(a, b)
		}
	case opPow:
		return r.bigIntPow(a, b)
	case opAnd:
		z.And(a, b)
	case opOr:
		z.Or(a, b)
	case opXor:
		z.Xor(a, b)
	case opShl:
		return r.bigIntShift(a, b)
	case opSar:
		return r.bigIntShift(a, z.Neg(b))
	case opShr:
		return Undefined, r.TypeErrorf("BigInts have no unsigned right shift; use >>")
	}
	return r.NewBigInt(z)
}

func (r *Realm) bigIntPow(base, exponent *big.Int) (Value, error) {
	switch {
	case exponent.Sign() < 0:
		return Undefined, r.RangeErrorf("the exponent of a BigInt must not be negative")
	case base.BitLen() <= 1 && exponent.Sign() > 0:
		exponent = big.NewInt(2 - int64(exponent.Bit(0))) // for 0 and ±1 only parity matters
	case exponent.BitLen() > 31 || int64(base.BitLen()-1)*exponent.Int64() > MaxBigIntBits:
		return Undefined, r.bigIntTooLarge()
	}
	z := new(big.Int).Exp(base, exponent, nil)
	r.RecordSteps(stepsToMultiply(z.BitLen(), z.BitLen()))
	return r.NewBigInt(z)
}

// bigIntShift shifts a left by n, which may be negative.
func (r *Realm) bigIntShift(a, n *big.Int) (Value, error) {
	count := 2 * MaxBigIntBits
	if n.BitLen() <= 21 {
		count = int(max(n.Int64(), -n.Int64()))
	}
	switch {
	case n.Sign() < 0:
		return r.NewBigInt(new(big.Int).Rsh(a, uint(count)))
	case a.Sign() != 0 && count > MaxBigIntBits:
		return Undefined, r.bigIntTooLarge()
	}
	return r.NewBigInt(new(big.Int).Lsh(a, uint(count)))
}
