package builtins

import "github.com/pith/pith/internal/vm"

// each calls the callback args[0], with args[1] as this, on each element that
// is present, and hands what it returns to visit until that wants no more.
func (a arrayView) each(r *vm.Realm, args vm.Args, visit func(i int64, v, result vm.Value) (more bool, err error)) error {
	callback, this := args.At(0), args.At(1)
	err := requireCallable(r, callback)
	mark := r.HoldMark()
	for i := int64(0); i < a.length && err == nil; i++ {
		r.DropHeld(mark)
		v := a.peek(i)
		if v.IsEmpty() {
			if v, err = a.probe(r, i); err != nil || v.IsEmpty() {
				continue
			}
		}
		result, err := r.Call(callback, this, v, vm.Int(i), a.o.Value())
		if err != nil {
			return err
		}
		if visit != nil {
			if more, err := visit(i, v, result); !more || err != nil {
				return err
			}
		}
	}
	return err
}

func arrayForEach(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	return vm.Undefined, a.each(r, args, nil)
}

func arrayEvery(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	all := true
	err := a.each(r, args, func(_ int64, _, result vm.Value) (bool, error) {
		all = result.ToBoolean()
		return all, nil
	})
	return vm.Bool(all), err
}

func arraySome(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	found := false
	err := a.each(r, args, func(_ int64, _, result vm.Value) (bool, error) {
		found = result.ToBoolean()
		return !found, nil
	})
	return vm.Bool(found), err
}

// arrayCallbackResult checks the callback, and then makes the method's result.
func arrayCallbackResult(r *vm.Realm, a arrayView, args vm.Args, length int64) (*vm.Object, error) {
	if err := requireCallable(r, args.At(0)); err != nil {
		return nil, err
	}
	return arraySpeciesCreate(r, a.o, length)
}

func arrayMap(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	mapped, err := arrayCallbackResult(r, a, args, a.length)
	if err != nil {
		return vm.Undefined, err
	}
	return mapped.Value(), a.each(r, args, func(i int64, _, result vm.Value) (bool, error) {
		return true, arrayDefine(r, mapped, i, result)
	})
}

func arrayFilter(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	selected, err := arrayCallbackResult(r, a, args, 0)
	if err != nil {
		return vm.Undefined, err
	}
	var n int64
	return selected.Value(), a.each(r, args, func(_ int64, v, result vm.Value) (bool, error) {
		if !result.ToBoolean() {
			return true, nil
		}
		n++
		return true, arrayDefine(r, selected, n-1, v)
	})
}

func arrayFlatMap(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	target, err := arrayCallbackResult(r, a, args, 0)
	if err != nil {
		return vm.Undefined, err
	}
	f := arrayFlattener{target: target}
	return target.Value(), a.each(r, args, func(_ int64, _, result vm.Value) (bool, error) {
		return true, f.add(r, result, 1)
	})
}

// arrayFinder is FindViaPredicate; want says whether it returns the index or the element.
func arrayFinder(by int64, want iterationKind) arrayAlgorithm {
	return func(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
		predicate, this := args.At(0), args.At(1)
		if err := requireCallable(r, predicate); err != nil {
			return vm.Undefined, err
		}
		mark := r.HoldMark()
		for i := a.start(by); a.covers(i); i += by {
			r.DropHeld(mark)
			v, err := a.read(r, i)
			if err != nil {
				return vm.Undefined, err
			}
			found, err := r.Call(predicate, this, v, vm.Int(i), a.o.Value())
			if err != nil || found.ToBoolean() {
				return want.pick(r, vm.Int(i), v), err
			}
		}
		return want.pick(r, vm.Int32(-1), vm.Undefined), nil
	}
}

func arrayReducer(by int64) arrayAlgorithm {
	return func(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
		callback, total := args.At(0), vm.Empty
		if len(args) > 1 {
			total = args[1]
		}
		err := requireCallable(r, callback)
		mark := r.HoldMark()
		for i := a.start(by); a.covers(i) && err == nil; i += by {
			r.DropHeld(mark)
			v := a.peek(i)
			if v.IsEmpty() {
				r.Hold(total)
				if v, err = a.probe(r, i); err != nil || v.IsEmpty() {
					continue
				}
			}
			if total.IsEmpty() {
				total = v
			} else {
				total, err = r.Call(callback, vm.Undefined, total, v, vm.Int(i), a.o.Value())
			}
		}
		switch {
		case err != nil:
			return vm.Undefined, err
		case total.IsEmpty():
			return vm.Undefined, r.TypeErrorf("cannot reduce an empty array with no initial value")
		}
		return total, nil
	}
}
