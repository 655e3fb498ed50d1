package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

// index reads a position that counts from the end if it is negative. The
// result is outside the array by at most one.
func (a arrayView) index(r *vm.Realm, position vm.Value) (int64, error) {
	i, err := r.ToClamped(position, -a.length-1, a.length)
	if i < 0 {
		i += a.length
	}
	return i, err
}

func arrayAt(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	i, err := a.index(r, args.At(0))
	if err != nil || !a.covers(i) {
		return vm.Undefined, err
	}
	return a.read(r, i)
}

func arrayIncludes(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	if a.length == 0 {
		return vm.False, nil
	}
	x := args.At(0)
	from, err := r.ToRelative(args.At(1), a.length, 0)
	if err != nil {
		return vm.Undefined, err
	}
	// Only undefined, which a hole equals, and NaN make this differ from indexOf.
	if dense, ok := a.readable(r); ok && !x.IsUndefined() && (!x.IsNumber() || !math.IsNaN(x.Float())) {
		i, err := arrayScan(r, dense, x, int(from), 1)
		return vm.Bool(i >= 0), err
	}
	for i := from; i < a.length; i++ {
		v, err := a.read(r, i)
		if err != nil || arraySame(r, v, x, vm.SameValueZero) {
			return vm.True, err
		}
	}
	return vm.False, nil
}

func arrayIndexOf(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	if a.length == 0 {
		return vm.Int32(-1), nil
	}
	from, err := r.ToRelative(args.At(1), a.length, 0)
	if err != nil {
		return vm.Undefined, err
	}
	return a.search(r, args.At(0), from, arrayForwards)
}

func arrayLastIndexOf(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	from := a.length - 1
	if a.length > 0 && len(args) > 1 {
		i, err := a.index(r, args[1])
		if err != nil {
			return vm.Undefined, err
		}
		from = min(from, i)
	}
	return a.search(r, args.At(0), from, arrayBackwards)
}

// search returns the index of the first element from i on that is present and
// strictly equals x, or -1.
func (a arrayView) search(r *vm.Realm, x vm.Value, i, by int64) (vm.Value, error) {
	if dense, ok := a.readable(r); ok {
		found, err := arrayScan(r, dense, x, int(i), int(by))
		return vm.Int(found), err
	}
	if a.typed != nil && x.IsUndefined() { // elements that it has lost are not present
		return vm.Int32(-1), nil
	}
	for ; a.covers(i); i += by {
		v, err := a.probe(r, i)
		if err != nil || arraySame(r, v, x, vm.StrictEquals) {
			return vm.Int(i), err
		}
	}
	return vm.Int32(-1), nil
}

// arraySame is equal(v, x), with the work counted.
func arraySame(r *vm.Realm, v, x vm.Value, equal func(a, b vm.Value) bool) bool {
	r.RecordSteps(min(vm.CompareCost(v), vm.CompareCost(x)))
	return equal(v, x)
}

// arrayScan is search on dense elements.
func arrayScan(r *vm.Realm, values []vm.Value, x vm.Value, from, by int) (int, error) {
	i := from
	switch {
	case x.IsNumber():
		for f := x.Float(); uint(i) < uint(len(values)) && (!values[i].IsNumber() || values[i].Float() != f); {
			i += by
		}
	case x.IsString() || x.IsBigInt():
		for cost := vm.CompareCost(x); uint(i) < uint(len(values)) && !vm.StrictEquals(values[i], x); i += by {
			if err := r.Step(1 + min(cost, vm.CompareCost(values[i]))); err != nil {
				return -1, err
			}
		}
		r.RecordSteps(vm.CompareCost(x))
	default:
		for uint(i) < uint(len(values)) && values[i] != x {
			i += by
		}
	}
	err := arrayStepBulk(r, (i-from)*by)
	if i >= len(values) {
		i = -1
	}
	return i, err
}
