package vm

import (
	"math"
	"math/big"

	"github.com/pith/pith/internal/lib/numtext"
)

// operator is a binary arithmetic or bitwise operator.
type operator uint8

const (
	opAdd operator = iota
	opSub
	opMul
	opDiv
	opMod
	opPow
	opAnd
	opOr
	opXor
	opShl
	opSar
	opShr
)

// add is the + operator.
func (r *Realm) add(a, b Value) (Value, error) {
	if a.IsString() && b.IsString() {
		return StringResult(r.Concat(a.str(), b.str()))
	}
	if a.IsString() && b.IsInt32() || a.IsInt32() && b.IsString() {
		return StringResult(r.concatAll([]Value{a, b}))
	}
	a, err := r.ToPrimitive(a, HintDefault)
	if err != nil {
		return Undefined, err
	}
	if b, err = r.ToPrimitive(b, HintDefault); err != nil {
		return Undefined, err
	}
	if !a.IsString() && !b.IsString() {
		return r.operate(opAdd, a, b)
	}
	left, err := r.ToString(a)
	if err != nil {
		return Undefined, err
	}
	right, err := r.ToString(b)
	if err != nil {
		return Undefined, err
	}
	return StringResult(r.Concat(left, right))
}

// operate applies a numeric operator to any operands.
func (r *Realm) operate(op operator, a, b Value) (Value, error) {
	if a.IsNumber() && b.IsNumber() {
		return operateNumbers(op, a.Float(), b.Float()), nil
	}
	a, err := r.ToNumeric(a)
	if err != nil {
		return Undefined, err
	}
	if b, err = r.ToNumeric(b); err != nil {
		return Undefined, err
	}
	switch {
	case a.IsBigInt() != b.IsBigInt():
		return Undefined, r.mixingError(a, b)
	case a.IsBigInt():
		return r.bigIntOperate(op, a.BigInt(), b.BigInt())
	}
	return operateNumbers(op, a.Float(), b.Float()), nil
}

// mixingError reports that only one of an operator's operands is a BigInt.
func (r *Realm) mixingError(a, b Value) error {
	if message := r.explainMixing(a, b); message != "" {
		return r.TypeErrorf("%s", message)
	}
	return r.TypeErrorf("cannot mix BigInt and other types; convert one explicitly")
}

func operateNumbers(op operator, a, b float64) Value {
	switch op {
	case opAdd:
		return Number(a + b)
	case opSub:
		return Number(a - b)
	case opMul:
		return Number(a * b)
	case opDiv:
		return Number(a / b)
	case opMod:
		// math.Mod is slow, and most operands are whole.
		if a > 0 && a < 1<<63 && b >= 1 && b < 1<<63 && float64(int64(a)) == a && float64(int64(b)) == b {
			return Int(int64(a) % int64(b))
		}
		return Number(math.Mod(a, b))
	case opPow:
		return Number(numtext.Pow(a, b))
	}
	x, y := WrapInt32(a), WrapInt32(b)
	switch op {
	case opAnd:
		return Int32(x & y)
	case opOr:
		return Int32(x | y)
	case opXor:
		return Int32(x ^ y)
	case opShl:
		return Int32(x << (y & 31))
	case opSar:
		return Int32(x >> (y & 31))
	}
	return Int(uint32(x) >> (y & 31))
}

// negate is unary minus.
func (r *Realm) negate(v Value) (Value, error) {
	v, err := r.ToNumeric(v)
	switch {
	case err != nil:
		return Undefined, err
	case v.IsBigInt():
		return r.NewBigInt(new(big.Int).Neg(v.BigInt()))
	}
	return Number(-v.Float()), nil
}

// complement is the ~ operator.
func (r *Realm) complement(v Value) (Value, error) {
	v, err := r.ToNumeric(v)
	switch {
	case err != nil:
		return Undefined, err
	case v.IsBigInt():
		return r.NewBigInt(new(big.Int).Not(v.BigInt()))
	}
	return Int32(^WrapInt32(v.Float())), nil
}

// increment adds delta to a number or a BigInt.
func (r *Realm) increment(v Value, delta int32) (Value, error) {
	v, err := r.ToNumeric(v)
	switch {
	case err != nil:
		return Undefined, err
	case v.IsBigInt():
		return r.bigIntOperate(opAdd, v.BigInt(), big.NewInt(int64(delta)))
	}
	return Number(v.Float() + float64(delta)), nil
}
