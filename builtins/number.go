package builtins

import (
	"math"
	"math/big"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

var numberConstructor, numberParseIntFunction, numberParseFloatFunction vm.Intrinsic

// numberMaxDigits is the most digits that toFixed and its kin can be asked for.
const numberMaxDigits = 100

func defineNumber(lib *vm.Library) {
	lib.Define(&numberParseIntFunction, vm.Spec{Function: vm.Function{Name: "parseInt", Length: 2, Call: numberParseInt}})
	lib.Define(&numberParseFloatFunction, vm.Spec{Function: vm.Function{Name: "parseFloat", Length: 1, Call: numberParseFloat}})
	lib.Add(&vm.GlobalObject,
		vm.Link("parseInt", &numberParseIntFunction),
		vm.Link("parseFloat", &numberParseFloatFunction),
		numberCoercingTest("isNaN", math.IsNaN),
		numberCoercingTest("isFinite", numberIsFinite),
	)
	lib.DefineClass(&numberConstructor, &vm.NumberPrototype, vm.Class{
		Function:      vm.Function{Name: "Number", Length: 1, Call: numberCall, Construct: numberConstruct},
		MakePrototype: func(r *vm.Realm, proto *vm.Object) *vm.Object { return r.NewBoxed(vm.Int32(0), proto) },
		Statics: []vm.Member{
			numberTest("isFinite", numberIsFinite),
			numberTest("isInteger", numberIsInteger),
			numberTest("isNaN", math.IsNaN),
			numberTest("isSafeInteger", func(x float64) bool { return numberIsInteger(x) && math.Abs(x) <= vm.MaxSafeInteger }),
			vm.Link("parseFloat", &numberParseFloatFunction),
			vm.Link("parseInt", &numberParseIntFunction),
			vm.Constant("MAX_VALUE", vm.Number(math.MaxFloat64)),
			vm.Constant("MIN_VALUE", vm.Number(math.SmallestNonzeroFloat64)),
			vm.Constant("NaN", vm.NaN),
			vm.Constant("NEGATIVE_INFINITY", vm.Number(math.Inf(-1))),
			vm.Constant("POSITIVE_INFINITY", vm.Number(math.Inf(1))),
			vm.Constant("MAX_SAFE_INTEGER", vm.Number(vm.MaxSafeInteger)),
			vm.Constant("MIN_SAFE_INTEGER", vm.Number(-vm.MaxSafeInteger)),
			vm.Constant("EPSILON", vm.Number(0x1p-52)),
		},
		Members: []vm.Member{
			vm.Method("toExponential", 1, numberToExponential),
			vm.Method("toFixed", 1, numberToFixed),
			vm.Method("toPrecision", 1, numberToPrecision),
			vm.Method("toString", 1, numberToString),
			vm.Method("valueOf", 0, numberValueOf),
			vm.Method("toLocaleString", 0, numberToLocaleString),
		},
	})
}

func numberCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if len(args) == 0 {
		return vm.Int32(0), nil
	}
	v, err := r.ToNumeric(args[0])
	if err != nil || v.IsNumber() {
		return v, err
	}
	n := v.BigInt()
	if n.IsInt64() {
		return vm.Int(n.Int64()), nil
	}
	r.RecordSteps(n.BitLen() / 8 / vm.BytesPerStep)
	nearest, _ := new(big.Float).SetInt(n).Float64()
	return vm.Number(nearest), nil
}

func numberConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	v, err := numberCall(r, vm.Undefined, args)
	if err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &vm.NumberPrototype)
	if err != nil {
		return nil, err
	}
	return r.NewBoxed(v, proto), nil
}

func numberIsFinite(x float64) bool  { return math.Abs(x) <= math.MaxFloat64 }
func numberIsInteger(x float64) bool { return numberIsFinite(x) && x == math.Trunc(x) }

// numberTest is a predicate that is false for all but numbers.
func numberTest(name string, test func(float64) bool) vm.Member {
	return vm.Method(name, 1, func(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		return vm.Bool(args.At(0).IsNumber() && test(args[0].Float())), nil
	})
}

func numberCoercingTest(name string, test func(float64) bool) vm.Member {
	return vm.Method(name, 1, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		x, err := r.ToNumber(args.At(0))
		return vm.Bool(test(x)), err
	})
}

func numberParseInt(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if radix := args.At(1); args.At(0).IsInt32() && (radix.IsUndefined() || radix == vm.Int32(10)) {
		return args[0], nil
	}
	text, err := numberText(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	radix, err := r.ToInt32(args.At(1))
	return vm.Number(numtext.ParseInt(text, int(radix))), err
}

func numberParseFloat(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	text, err := numberText(r, args.At(0))
	return vm.Number(numtext.ParseFloat(text)), err
}

// numberText returns the start of ToString(v), as far as that could be a number.
// A parser that calls parseFloat on the rest of its input thus stays linear.
func numberText(r *vm.Realm, v vm.Value) (string, error) {
	s, err := r.ToString(v)
	if err != nil {
		return "", err
	}
	if text, ok := s.ASCII(); ok && len(text) <= vm.BytesPerStep {
		return text, nil
	}
	start := 0
	for ; err == nil && start < s.Len() && numtext.IsSpace(rune(s.At(start))); start++ {
		err = stringPace(r, start)
	}
	end := start
	for ; err == nil && end < s.Len() && s.At(end) >= '+' && s.At(end) <= 'z' && s.At(end) != ','; end++ {
		err = stringPace(r, end)
	}
	if err != nil {
		return "", err
	}
	return r.Substring(s, start, end).String(), nil
}

func numberValueOf(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return thisPrimitive(r, this, vm.KindNumber, "Number.prototype.valueOf")
}

func numberToString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindNumber, "Number.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	radix, err := numberRadix(r, args.At(0))
	switch {
	case err != nil:
		return vm.Undefined, err
	case radix == 10:
		return vm.StringResult(r.ToString(v))
	}
	text := numtext.FormatRadix(v.Float(), radix)
	return r.NewASCII(text).Value(), r.Step(len(text) / 8)
}

func numberRadix(r *vm.Realm, v vm.Value) (int, error) {
	if v.IsUndefined() {
		return 10, nil
	}
	radix, err := r.ToClamped(v, 1, 37)
	if err == nil && (radix < 2 || radix > 36) {
		err = r.RangeErrorf("the radix must be between 2 and 36")
	}
	return int(radix), err
}

func numberToFixed(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	const method = "Number.prototype.toFixed"
	x, digits, err := numberAndDigits(r, this, args, method)
	if err == nil {
		err = numberCheckDigits(r, digits, 0, method)
	}
	if err != nil {
		return vm.Undefined, err
	}
	return r.NewASCII(numtext.Fixed(x, digits)).Value(), nil
}

func numberToExponential(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	const method = "Number.prototype.toExponential"
	x, digits, err := numberAndDigits(r, this, args, method)
	if err == nil && numberIsFinite(x) {
		err = numberCheckDigits(r, digits, 0, method)
	}
	if err != nil {
		return vm.Undefined, err
	}
	if args.At(0).IsUndefined() {
		digits = -1
	}
	return r.NewASCII(numtext.Exponential(x, digits)).Value(), nil
}

func numberToPrecision(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	const method = "Number.prototype.toPrecision"
	x, digits, err := numberAndDigits(r, this, args, method)
	if err != nil {
		return vm.Undefined, err
	}
	if args.At(0).IsUndefined() || !numberIsFinite(x) {
		return vm.StringResult(r.ToString(vm.Number(x)))
	}
	if err := numberCheckDigits(r, digits, 1, method); err != nil {
		return vm.Undefined, err
	}
	return r.NewASCII(numtext.Precision(x, digits)).Value(), nil
}

// numberAndDigits reads the receiver and the count of digits, which may be out of range.
func numberAndDigits(r *vm.Realm, this vm.Value, args vm.Args, method string) (x float64, digits int, err error) {
	v, err := thisPrimitive(r, this, vm.KindNumber, method)
	if err != nil {
		return 0, 0, err
	}
	n, err := r.ToClamped(args.At(0), -1, numberMaxDigits+1)
	r.RecordSteps(4 + 4*int(n))
	return v.Float(), int(n), err
}

func numberCheckDigits(r *vm.Realm, digits, fewest int, method string) error {
	if digits < fewest || digits > numberMaxDigits {
		return r.RangeErrorf("%s takes between %d and %d digits", method, fewest, numberMaxDigits)
	}
	return nil
}
