package builtins

import (
	"math"
	"math/big"

	"github.com/pith/pith/internal/vm"
)

var bigIntConstructor vm.Intrinsic

func defineBigInt(lib *vm.Library) {
	lib.DefineClass(&bigIntConstructor, &vm.BigIntPrototype, vm.Class{
		Function: vm.Function{Name: "BigInt", Length: 1, Call: bigIntCall, Construct: bigIntConstruct},
		Statics: []vm.Member{
			bigIntWrapping("asIntN", true),
			bigIntWrapping("asUintN", false),
		},
		Members: []vm.Member{
			vm.Method("toLocaleString", 0, bigIntToLocaleString),
			vm.Method("toString", 0, bigIntToString),
			vm.Method("valueOf", 0, bigIntValueOf),
			vm.Tag("BigInt"),
		},
	})
}

func bigIntCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	v, err := r.ToPrimitive(args.At(0), vm.HintNumber)
	switch {
	case err != nil:
		return vm.Undefined, err
	case !v.IsNumber():
		n, err := r.ToBigInt(v)
		if err != nil {
			return vm.Undefined, err
		}
		return vm.BigInt(n), nil
	case !numberIsInteger(v.Float()):
		return vm.Undefined, r.RangeErrorf("cannot convert %s to a BigInt: it is not an integer", vm.Describe(v))
	case math.Abs(v.Float()) <= vm.MaxSafeInteger:
		return r.NewBigInt(big.NewInt(int64(v.Float())))
	}
	n, _ := big.NewFloat(v.Float()).Int(nil)
	return r.NewBigInt(n)
}

// bigIntConstruct exists so that a class may extend BigInt, as specified.
func bigIntConstruct(r *vm.Realm, _ vm.Args, _ *vm.Object) (*vm.Object, error) {
	return nil, r.TypeErrorf("BigInt is not a constructor")
}

// bigIntWrapping is a method that reduces a BigInt to its low bits.
func bigIntWrapping(name string, signed bool) vm.Member {
	return vm.Method(name, 2, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		width, err := r.ToIndex(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		n, err := r.ToBigInt(args.At(1))
		if err != nil {
			return vm.Undefined, err
		}
		if int64(n.BitLen()) < width && (signed || n.Sign() >= 0) {
			return vm.BigInt(n), nil
		}
		// Any greater width gives a result too large, as this one does.
		bits := int(min(width, vm.MaxBigIntBits+2))
		r.RecordSteps((bits + n.BitLen()) / 8 / vm.BytesPerStep)
		one := big.NewInt(1)
		modulus := new(big.Int).Lsh(one, uint(bits))
		low := new(big.Int).Sub(modulus, one)
		if low.And(low, n); signed && bits > 0 && low.Bit(bits-1) == 1 {
			low.Sub(low, modulus)
		}
		// A copy, so that a small result does not hold on to a large buffer.
		return r.NewBigInt(new(big.Int).Set(low))
	})
}

func bigIntToString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindBigInt, "BigInt.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	radix, err := numberRadix(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return vm.StringResult(r.BigIntString(v.BigInt(), radix))
}

func bigIntValueOf(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return thisPrimitive(r, this, vm.KindBigInt, "BigInt.prototype.valueOf")
}
