package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

// iteratorMethod is a method of Iterator.prototype. Each reads its arguments,
// closing the receiver if they are bad, and only then looks up next.
func iteratorMethod[T any](
	name string, length int,
	read func(r *vm.Realm, args vm.Args) (T, error),
	run func(r *vm.Realm, source vm.Iterator, arg T, args vm.Args) (vm.Value, error),
) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		o := this.Object()
		if o == nil {
			return vm.Undefined, incompatible(r, this, "Iterator.prototype."+name)
		}
		arg, err := read(r, args)
		if err != nil {
			return vm.Undefined, r.CloseIterator(o, err)
		}
		source, err := r.IteratorDirect(o)
		if err != nil {
			return vm.Undefined, err
		}
		return run(r, source, arg, args)
	})
}

func iteratorNoArgument(*vm.Realm, vm.Args) (struct{}, error) { return struct{}{}, nil }

// iteratorCallback is a callback that is also passed a count of its calls.
type iteratorCallback struct {
	fn    vm.Value
	count int64
}

func (c *iteratorCallback) call(r *vm.Realm, v vm.Value) (vm.Value, error) {
	c.count++
	return r.Call(c.fn, vm.Undefined, v, vm.Int(c.count-1))
}

func iteratorCallbackArgument(r *vm.Realm, args vm.Args) (iteratorCallback, error) {
	return iteratorCallback{fn: args.At(0)}, requireCallable(r, args.At(0))
}

// iteratorCount checks a number of values. Infinity gives one that is never reached.
func iteratorCount(r *vm.Realm, n float64) (int64, error) {
	switch {
	case math.IsInf(n, 1):
		return math.MaxInt64, nil
	case n > -1 && n <= vm.MaxSafeInteger:
		return int64(n), nil
	}
	return 0, r.RangeErrorf("the count must be Infinity or from 0 to 2**53 - 1, not %s", vm.Describe(vm.Number(n)))
}

func iteratorLimitArgument(r *vm.Realm, args vm.Args) (int64, error) {
	n, err := r.ToNumber(args.At(0))
	if err != nil {
		return 0, err
	}
	return iteratorCount(r, n)
}

// iteratorIsWhole reports whether v is a whole number or an infinity.
func iteratorIsWhole(v vm.Value) bool { return v.IsNumber() && v.Float() == math.Trunc(v.Float()) }

func iteratorSkipArgument(r *vm.Realm, args vm.Args) (int64, error) {
	switch v := args.At(1); {
	case v.IsUndefined():
		return 0, nil
	case iteratorIsWhole(v):
		return iteratorCount(r, v.Float())
	default:
		return 0, r.TypeErrorf("the count must be an integer, not %s", vm.Describe(v))
	}
}

func iteratorSizeArgument(r *vm.Realm, args vm.Args) (int64, error) {
	switch v := args.At(0); {
	case !iteratorIsWhole(v) || math.IsInf(v.Float(), 0):
		return 0, r.TypeErrorf("the size must be an integer, not %s", vm.Describe(v))
	case v.Float() < 1 || v.Float() > math.MaxUint32:
		return 0, r.RangeErrorf("the size must be from 1 to 2**32 - 1, not %s", vm.Describe(v))
	default:
		return int64(v.Float()), nil
	}
}

type iteratorWindowOptions struct {
	size    int64
	partial bool
}

func iteratorWindowArguments(r *vm.Realm, args vm.Args) (iteratorWindowOptions, error) {
	size, err := iteratorSizeArgument(r, args)
	if err != nil {
		return iteratorWindowOptions{}, err
	}
	undersized, err := iteratorChoice(r, args.At(1), "only-full", "allow-partial")
	return iteratorWindowOptions{size, undersized == "allow-partial"}, err
}

// iteratorChoice returns the choice that v is, unconverted. Undefined means the first.
func iteratorChoice(r *vm.Realm, v vm.Value, choices ...string) (string, error) {
	for _, choice := range choices {
		if s := v.Str(); v.IsUndefined() || s != nil && s.Len() == len(choice) && s.String() == choice {
			return choice, nil
		}
	}
	return "", r.TypeErrorf("%s is not one of %q", vm.Describe(v), choices)
}
