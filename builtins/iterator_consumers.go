package builtins

import "github.com/pith/pith/internal/vm"

// iteratorWhile calls visit with each value, and reports whether it got to the
// end. If visit wants no more, or fails, it closes the iterator.
func iteratorWhile(r *vm.Realm, it *vm.Iterator, visit func(v vm.Value) (more bool, err error)) (bool, error) {
	object, _ := it.Record()
	r.AddRoot(object.Object())
	for mark := r.HoldMark(); ; r.DropHeld(mark) {
		v, ok, err := it.Step(r)
		if !ok {
			return true, err
		}
		if more, err := visit(v); !more || err != nil {
			return false, it.Close(r, err)
		}
	}
}

// iteratorSearch returns the first value of which predicate says want.
func iteratorSearch(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, want bool) (last vm.Value, found bool, err error) {
	ended, err := iteratorWhile(r, &source, func(v vm.Value) (bool, error) {
		result, err := predicate.call(r, v)
		if result.ToBoolean() == want {
			last = v
		}
		return result.ToBoolean() != want, err
	})
	return last, !ended, err
}

func iteratorEvery(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, _ vm.Args) (vm.Value, error) {
	_, found, err := iteratorSearch(r, source, predicate, false)
	return vm.Bool(!found), err
}

func iteratorSome(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, _ vm.Args) (vm.Value, error) {
	_, found, err := iteratorSearch(r, source, predicate, true)
	return vm.Bool(found), err
}

func iteratorFind(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, _ vm.Args) (vm.Value, error) {
	v, _, err := iteratorSearch(r, source, predicate, true)
	return v, err
}

func iteratorIncludes(r *vm.Realm, source vm.Iterator, skip int64, args vm.Args) (vm.Value, error) {
	x := args.At(0)
	ended, err := iteratorWhile(r, &source, func(v vm.Value) (bool, error) {
		skip--
		return skip >= 0 || !arraySame(r, v, x, vm.SameValueZero), nil
	})
	return vm.Bool(!ended), err
}

func iteratorForEach(r *vm.Realm, source vm.Iterator, callback iteratorCallback, _ vm.Args) (vm.Value, error) {
	return vm.Undefined, source.Each(r, func(v vm.Value) error {
		_, err := callback.call(r, v)
		return err
	})
}

func iteratorReduce(r *vm.Realm, source vm.Iterator, reducer iteratorCallback, args vm.Args) (vm.Value, error) {
	total := vm.Empty
	if len(args) > 1 {
		total = args[1]
	}
	r.AddRoot(&total)
	err := source.Each(r, func(v vm.Value) (err error) {
		if !total.IsEmpty() {
			v, err = r.Call(reducer.fn, vm.Undefined, total, v, vm.Int(reducer.count))
		}
		total = v
		reducer.count++
		return err
	})
	switch {
	case err != nil:
		return vm.Undefined, err
	case total.IsEmpty():
		return vm.Undefined, r.TypeErrorf("cannot reduce an empty iterator with no initial value")
	}
	return total, nil
}

func iteratorToArray(r *vm.Realm, source vm.Iterator, _ struct{}, _ vm.Args) (vm.Value, error) {
	list := r.NewArray()
	return list.Value(), source.Drain(r, list)
}
