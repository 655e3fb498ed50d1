package builtins

import (
	"slices"

	"github.com/pith/pith/internal/vm"
)

// arrayMutable returns this if it is an array that may be changed in place.
func arrayMutable(r *vm.Realm, this vm.Value) *vm.Object {
	if o := this.Object(); o != nil && r.IsMutableArray(o) {
		return o
	}
	return nil
}

// arrayOnHost offers a mutating method to a Go slice, which moves its elements
// without converting them, and explains why if it cannot.
func arrayOnHost(r *vm.Realm, this vm.Value, method string, args vm.Args) (result vm.Value, done bool, err error) {
	if o := this.Object(); o != nil && o.IsExotic() {
		if list, ok := o.Payload().(vm.HostList); ok {
			return list.Mutate(r, method, args)
		}
	}
	return vm.Undefined, false, nil
}

// arrayMutator is arrayMethod for a method that changes its receiver.
func arrayMutator(name string, length int, algorithm arrayAlgorithm) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		if v, done, err := arrayOnHost(r, this, name, args); done {
			return v, err
		}
		a, err := arrayOpen(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return algorithm(r, a, args)
	})
}

func arrayHoleToUndefined(v vm.Value) vm.Value {
	if v.IsEmpty() {
		return vm.Undefined
	}
	return v
}

func arrayPush(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if o := arrayMutable(r, this); o != nil {
		if len(args) == 1 {
			err := r.Push(o, args[0])
			return vm.Int(len(o.Dense())), err
		}
		err := arrayAppend(r, o, args)
		return vm.Int(len(o.Dense())), err
	}
	if v, done, err := arrayOnHost(r, this, "push", args); done {
		return v, err
	}
	a, err := arrayOpen(r, this, "push")
	if err != nil {
		return vm.Undefined, err
	}
	return vm.Int(a.length + int64(len(args))), a.replace(r, a.length, 0, args)
}

func arrayUnshift(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	return vm.Int(a.length + int64(len(args))), a.replace(r, 0, 0, args)
}

func arrayPop(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if o := arrayMutable(r, this); o != nil && len(o.Dense()) > 0 {
		last := len(o.Dense()) - 1
		v := o.Dense()[last]
		return arrayHoleToUndefined(v), r.SetDenseLength(o, last)
	}
	return arrayRemoveEnd(r, this, "pop", arrayBackwards)
}

func arrayShift(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if o := arrayMutable(r, this); o != nil && len(o.Dense()) > 0 {
		v := o.Dense()[0]
		o.DropFirst()
		return arrayHoleToUndefined(v), nil
	}
	return arrayRemoveEnd(r, this, "shift", arrayForwards)
}

// arrayRemoveEnd removes and returns the element at which a walk would start.
func arrayRemoveEnd(r *vm.Realm, this vm.Value, method string, by int64) (vm.Value, error) {
	if v, done, err := arrayOnHost(r, this, method, nil); done {
		return v, err
	}
	a, err := arrayOpen(r, this, method)
	if err != nil {
		return vm.Undefined, err
	}
	if a.length == 0 {
		return vm.Undefined, arraySetLength(r, a.o, 0)
	}
	v, err := a.read(r, a.start(by))
	if err != nil {
		return vm.Undefined, err
	}
	return v, a.replace(r, a.start(by), 1, nil)
}

// replace puts items in place of the n elements at start, moves those after
// them and sets the length, in the order that splice does.
func (a arrayView) replace(r *vm.Realm, start, n int64, items []vm.Value) error {
	added := int64(len(items))
	length, tail := a.length-n+added, a.length-n-start
	// A vector spares a queue of mostly holes from trying every index at each shift.
	if added != n && tail > a.length/2 && a.length <= vm.MaxPreallocated {
		if err := r.PreferDense(a.o); err != nil {
			return err
		}
	}
	if _, ok := a.writable(r); ok {
		return arrayReplaceDense(r, a.o, int(start), int(n), items)
	}
	err := arrayCheckLength(r, length)
	switch {
	case err != nil:
	case added < n:
		err = a.move(r, start+added, start+n, tail, arrayForwards)
	case added > n:
		err = a.move(r, start+added, start+n, tail, arrayBackwards)
	}
	for i := a.length - 1; i >= length && err == nil; i-- {
		if err = r.Step(1); err == nil {
			err = a.put(r, i, vm.Empty)
		}
	}
	if err == nil {
		err = a.putAll(r, start, items)
	}
	if err != nil {
		return err
	}
	return arraySetLength(r, a.o, length)
}

func arrayReplaceDense(r *vm.Realm, o *vm.Object, start, n int, items []vm.Value) error {
	old := len(o.Dense())
	length, tail := old-n+len(items), old-n-start
	// Near the front it is cheaper to move the head, so splice(0, n) serves a queue.
	if length < old && start+n < tail/2 {
		if err := arrayStepBulk(r, start+n); err != nil {
			return err
		}
		copy(o.Dense()[old-length:], o.Dense()[:start])
		for range old - length {
			o.DropFirst()
		}
		copy(o.Dense()[start:], items)
		return nil
	}
	if length != old {
		if err := arrayStepBulk(r, tail); err != nil {
			return err
		}
		if err := r.SetDenseLength(o, max(length, old)); err != nil {
			return err
		}
		copy(o.Dense()[start+len(items):], o.Dense()[start+n:old])
	}
	copy(o.Dense()[start:], items)
	return r.SetDenseLength(o, length)
}

// move copies n elements, and the holes among them, walking in the given direction.
func (a arrayView) move(r *vm.Realm, to, from, n, by int64) error {
	span := arrayView{length: n}
	for i := span.start(by); span.covers(i); i += by {
		v, err := a.probe(r, from+i)
		if err == nil {
			err = a.put(r, to+i, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a arrayView) putAll(r *vm.Realm, at int64, values []vm.Value) error {
	for i, v := range values {
		if err := r.Step(1); err != nil {
			return err
		}
		if err := a.put(r, at+int64(i), v); err != nil {
			return err
		}
	}
	return nil
}

// spliceRange reads the start and count that splice and toSpliced take.
func (a arrayView) spliceRange(r *vm.Realm, args vm.Args) (start, n int64, err error) {
	start, err = r.ToRelative(args.At(0), a.length, 0)
	switch {
	case err != nil || len(args) == 0:
		return 0, 0, err
	case len(args) == 1:
		return start, a.length - start, nil
	}
	if n, err = r.ToClamped(args[1], 0, a.length-start); err == nil {
		err = arrayCheckLength(r, a.length-n+int64(len(args)-2))
	}
	return start, n, err
}

func arraySplice(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	start, n, err := a.spliceRange(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	removed, err := a.slice(r, start, n)
	if err != nil {
		return vm.Undefined, err
	}
	return removed, a.replace(r, start, n, args.From(2))
}

// span reads a start and an end, as slice does. n is never negative.
func (a arrayView) span(r *vm.Realm, args vm.Args) (start, n int64, err error) {
	if start, err = r.ToRelative(args.At(0), a.length, 0); err != nil {
		return 0, 0, err
	}
	end, err := r.ToRelative(args.At(1), a.length, a.length)
	return start, max(end-start, 0), err
}

func arrayCopyWithin(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	to, err := r.ToRelative(args.At(0), a.length, 0)
	if err != nil {
		return vm.Undefined, err
	}
	from, n, err := a.span(r, args.From(1))
	if err != nil {
		return vm.Undefined, err
	}
	n = min(n, a.length-to)
	if dense, ok := a.writable(r); ok {
		return a.o.Value(), arrayStepBulk(r, copy(dense[to:], dense[from:from+n]))
	}
	if from < to && to < from+n {
		return a.o.Value(), a.move(r, to, from, n, arrayBackwards)
	}
	return a.o.Value(), a.move(r, to, from, n, arrayForwards)
}

func arrayFill(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	v := args.At(0)
	start, n, err := a.span(r, args.From(1))
	if err == nil && n > a.length/2 {
		err = r.PreferDense(a.o)
	}
	if err != nil {
		return vm.Undefined, err
	}
	if dense, ok := a.writable(r); ok {
		part := dense[start : start+n]
		for i := range part {
			part[i] = v
		}
		return a.o.Value(), arrayStepBulk(r, len(part))
	}
	for i := start; i < start+n && err == nil; i++ {
		if err = r.Step(1); err == nil {
			err = a.put(r, i, v)
		}
	}
	return a.o.Value(), err
}

func arrayReverse(r *vm.Realm, a arrayView, _ vm.Args) (vm.Value, error) {
	if dense, ok := a.writable(r); ok {
		slices.Reverse(dense)
		return a.o.Value(), arrayStepBulk(r, len(dense))
	}
	for low, high := int64(0), a.length-1; low < high; low, high = low+1, high-1 {
		if err := a.swap(r, low, high); err != nil {
			return vm.Undefined, err
		}
	}
	return a.o.Value(), nil
}

func (a arrayView) swap(r *vm.Realm, i, j int64) error {
	x, err := a.probe(r, i)
	if err != nil {
		return err
	}
	y, err := a.probe(r, j)
	if err != nil || x.IsEmpty() && y.IsEmpty() {
		return err
	}
	if err := a.put(r, i, y); err != nil {
		return err
	}
	return a.put(r, j, x)
}
