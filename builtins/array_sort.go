package builtins

import "github.com/pith/pith/internal/vm"

// arrayOpenSorted checks the comparator, and then opens the receiver.
func arrayOpenSorted(r *vm.Realm, this, comparator vm.Value, method string) (arrayView, error) {
	if !comparator.IsUndefined() && !comparator.IsCallable() {
		return arrayView{}, r.TypeErrorf("the comparator must be a function or undefined, not %s", vm.Describe(comparator))
	}
	return arrayOpen(r, this, method)
}

func arraySort(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if v, done, err := arrayOnHost(r, this, "sort", args); done {
		return v, err
	}
	a, err := arrayOpenSorted(r, this, args.At(0), "sort")
	if err != nil {
		return vm.Undefined, err
	}
	list := r.NewArray()
	r.AddRoot(list)
	err = r.ReserveElements(list, len(a.o.Dense()))
	for i := int64(0); i < a.length && err == nil; i++ {
		var v vm.Value
		if v, err = a.probe(r, i); err == nil && !v.IsEmpty() {
			err = r.Push(list, v)
		}
	}
	if err == nil {
		err = arraySortValues(r, list.Dense(), args.At(0))
	}
	if err == nil {
		err = a.putAll(r, 0, list.Dense())
	}
	for i := int64(len(list.Dense())); i < a.length && err == nil; i++ {
		if err = r.Step(1); err == nil {
			err = a.put(r, i, vm.Empty)
		}
	}
	return a.o.Value(), err
}

func arrayToSorted(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	a, err := arrayOpenSorted(r, this, args.At(0), "toSorted")
	if err != nil {
		return vm.Undefined, err
	}
	result, err := a.replaced(r, 0, 0, nil)
	if err != nil {
		return vm.Undefined, err
	}
	return result, arraySortValues(r, result.Object().Dense(), args.At(0))
}

// arraySortValues sorts by CompareArrayElements. The caller keeps values, which
// script must not be able to reach.
func arraySortValues(r *vm.Realm, values []vm.Value, comparator vm.Value) error {
	n := 0
	for _, v := range values {
		if !v.IsUndefined() {
			values[n] = v
			n++
		}
	}
	clear(values[n:])
	switch values = values[:n]; {
	case n < 2:
		return nil
	case comparator.IsUndefined():
		return arraySortByText(r, values)
	}
	var scratch vm.Values
	if n > mergeSortRun {
		if err := r.RequestAlloc(int64(n/2) * int64(vm.ValueSize)); err != nil {
			return err
		}
		scratch = make(vm.Values, n/2)
		r.AddRoot(scratch)
	}
	mark := r.HoldMark()
	return mergeSort(values, scratch, func(a, b vm.Value) (bool, error) {
		r.DropHeld(mark)
		order, err := r.Call(comparator, vm.Undefined, a, b)
		if order.IsInt32() || err != nil {
			return order.Int32() < 0, err
		}
		f, err := r.ToNumber(order)
		return f < 0, err
	})
}

// arraySortKey is an element and its text, which is worked out once.
type arraySortKey struct {
	value vm.Value
	text  *vm.String
}

type arraySortKeys []arraySortKey

// Trace implements vm.Tracer.
func (keys arraySortKeys) Trace(c *vm.Census) {
	for _, k := range keys {
		c.String(k.text)
	}
}

func arraySortByText(r *vm.Realm, values []vm.Value) error {
	n := len(values)
	if err := r.RequestScratch(int64(n+n/2) * int64(vm.ValueSize+8)); err != nil {
		return err
	}
	keys, err := vm.Make[arraySortKey](r, n+n/2, n+n/2)
	if err != nil {
		return err
	}
	r.AddRoot(arraySortKeys(keys))
	for i, v := range values {
		text, err := r.ToString(v)
		if err == nil {
			keys[i], err = arraySortKey{v, text.Flat()}, r.Step(1)
		}
		if err != nil {
			return err
		}
	}
	err = mergeSort(keys[:n], keys[n:], func(a, b arraySortKey) (bool, error) {
		return a.text.Compare(b.text) < 0, r.Step(1 + min(a.text.Len(), b.text.Len())/vm.BytesPerStep)
	})
	for i := range values {
		values[i] = keys[i].value
	}
	return err
}
