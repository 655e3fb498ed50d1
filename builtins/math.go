package builtins

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/pith/pith/internal/lib/fmath"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

var mathObject vm.Intrinsic

func defineMath(lib *vm.Library) {
	lib.Define(&mathObject, vm.Spec{Members: []vm.Member{
		vm.Method("abs", 1, mathAbs),
		mathUnary("acos", fmath.Acos),
		mathUnary("acosh", math.Acosh),
		mathUnary("asin", fmath.Asin),
		mathUnary("asinh", math.Asinh),
		mathUnary("atan", fmath.Atan),
		mathBinary("atan2", fmath.Atan2),
		mathUnary("atanh", math.Atanh),
		mathUnary("cbrt", math.Cbrt),
		mathRounding("ceil", math.Ceil),
		vm.Method("clz32", 1, mathClz32),
		mathUnary("cos", fmath.Cos),
		mathUnary("cosh", fmath.Cosh),
		mathUnary("exp", fmath.Exp),
		mathUnary("expm1", math.Expm1),
		mathUnary("f16round", func(x float64) float64 { return numtext.Float16From(numtext.Float16Bits(x)) }),
		vm.Method("floor", 1, mathFloor),
		mathUnary("fround", func(x float64) float64 { return float64(float32(x)) }),
		vm.Method("hypot", 2, mathHypot),
		vm.Method("imul", 2, mathImul),
		mathUnary("log", fmath.Log),
		mathUnary("log10", fmath.Log10),
		mathUnary("log1p", math.Log1p),
		mathUnary("log2", fmath.Log2),
		vm.Method("max", 2, mathMax),
		vm.Method("min", 2, mathMin),
		mathBinary("pow", numtext.Pow),
		vm.Method("random", 0, mathRandom),
		mathRounding("round", mathRoundHalfUp),
		mathUnary("sign", mathSign),
		mathUnary("sin", fmath.Sin),
		mathUnary("sinh", fmath.Sinh),
		vm.Method("sqrt", 1, mathSqrt),
		vm.Method("sumPrecise", 1, mathSumPrecise),
		mathUnary("tan", fmath.Tan),
		mathUnary("tanh", fmath.Tanh),
		mathRounding("trunc", math.Trunc),
		vm.Constant("E", vm.Number(math.E)),
		vm.Constant("LN10", vm.Number(math.Ln10)),
		vm.Constant("LN2", vm.Number(math.Ln2)),
		vm.Constant("LOG10E", vm.Number(math.Log10E)),
		vm.Constant("LOG2E", vm.Number(math.Log2E)),
		vm.Constant("PI", vm.Number(math.Pi)),
		vm.Constant("SQRT1_2", vm.Number(math.Sqrt2/2)),
		vm.Constant("SQRT2", vm.Number(math.Sqrt2)),
		vm.Tag("Math"),
	}})
	lib.Add(&vm.GlobalObject, vm.Link("Math", &mathObject))
}

func mathUnary(name string, f func(float64) float64) vm.Member {
	return vm.Method(name, 1, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		x, err := r.ToNumber(args.At(0))
		return vm.Number(f(x)), err
	})
}

// mathRounding is mathUnary for a function that leaves integers alone.
func mathRounding(name string, round func(float64) float64) vm.Member {
	return vm.Method(name, 1, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		if v := args.At(0); v.IsInt32() {
			return v, nil
		}
		x, err := r.ToNumber(args.At(0))
		return vm.Number(round(x)), err
	})
}

func mathBinary(name string, f func(x, y float64) float64) vm.Member {
	return vm.Method(name, 2, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		x, err := r.ToNumber(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		y, err := r.ToNumber(args.At(1))
		return vm.Number(f(x, y)), err
	})
}

// Abs, floor and sqrt are one instruction each, and too common to call through a func value.

func mathAbs(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if v := args.At(0); v.IsInt32() {
		return vm.Int(max(int64(v.Int32()), -int64(v.Int32()))), nil
	}
	x, err := r.ToNumber(args.At(0))
	return vm.Number(math.Abs(x)), err
}

func mathFloor(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if v := args.At(0); v.IsInt32() {
		return v, nil
	}
	x, err := r.ToNumber(args.At(0))
	return vm.Number(math.Floor(x)), err
}

func mathSqrt(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	x, err := r.ToNumber(args.At(0))
	return vm.Number(math.Sqrt(x)), err
}

// mathRoundHalfUp avoids floor(x + 0.5), whose sum may itself be rounded.
func mathRoundHalfUp(x float64) float64 {
	rounded := math.Floor(x)
	if x-rounded >= 0.5 {
		return math.Copysign(rounded+1, x)
	}
	return rounded
}

func mathSign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

func mathClz32(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	n, err := r.ToUint32(args.At(0))
	return vm.Int(bits.LeadingZeros32(n)), err
}

func mathImul(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	a, err := r.ToInt32(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	b, err := r.ToInt32(args.At(1))
	return vm.Int32(a * b), err
}

// Go's min and max treat NaN and -0 as the specification does.

func mathMax(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if len(args) == 2 && args[0].IsInt32() && args[1].IsInt32() {
		return vm.Int32(max(args[0].Int32(), args[1].Int32())), nil
	}
	result := math.Inf(-1)
	err := mathEachNumber(r, args, func(x float64) { result = max(result, x) })
	return vm.Number(result), err
}

func mathMin(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if len(args) == 2 && args[0].IsInt32() && args[1].IsInt32() {
		return vm.Int32(min(args[0].Int32(), args[1].Int32())), nil
	}
	result := math.Inf(1)
	err := mathEachNumber(r, args, func(x float64) { result = min(result, x) })
	return vm.Number(result), err
}

func mathHypot(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	sides := make([]float64, 0, 4)
	if err := mathEachNumber(r, args, func(x float64) { sides = append(sides, x) }); err != nil {
		return vm.Undefined, err
	}
	return vm.Number(fmath.Hypot(sides)), nil
}

func mathEachNumber(r *vm.Realm, args vm.Args, visit func(x float64)) error {
	for _, v := range args {
		x, err := r.ToNumber(v)
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return err
		}
		visit(x)
	}
	return nil
}

func mathSumPrecise(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	var sum fmath.Sum
	err := r.Iterate(args.At(0), func(v vm.Value) error {
		if !v.IsNumber() {
			return r.TypeErrorf("Math.sumPrecise cannot add %s, which is not a number", vm.Describe(v))
		}
		sum.Add(v.Float())
		return nil
	})
	return vm.Number(sum.Float()), err
}

func mathRandom(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	if r.Random == nil {
		return vm.Number(rand.Float64()), nil
	}
	return vm.Number(rand.New(r.Random).Float64()), nil
}
