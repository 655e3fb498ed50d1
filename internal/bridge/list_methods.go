package bridge

import (
	"reflect"
	"slices"

	"github.com/pith/pith/internal/vm"
)

// The Array methods that move elements work on the Go memory here. The generic
// algorithms would convert every element there and back, which changes an int
// in a []any to a float64, and would stop half way at a value that does not fit.

// copyingMethods has the advice for a read-only list.
var copyingMethods = map[string]string{
	"sort": "toSorted", "reverse": "toReversed", "splice": "toSpliced", "fill": "with or map", "copyWithin": "with",
	"push": "concat", "unshift": "toSpliced", "pop": "at(-1) or slice", "shift": "at(0) or slice",
}

// Mutate implements vm.HostList.
func (l *list) Mutate(r *vm.Realm, method string, args vm.Args) (result vm.Value, done bool, err error) {
	w := &l.wrapper
	if w.class.readOnly {
		return result, true, r.TypeErrorf("cannot %s a read-only %s; use %s, which leaves it unchanged", method, w.class.Go, copyingMethods[method])
	}
	switch method {
	case "push", "unshift":
		start := int64(0)
		if method == "push" {
			start = maxListLength
		}
		err = w.splice(method, start, 0, args, nil)
		result = vm.Int(w.length())
	case "pop", "shift":
		start := int64(0)
		if method == "pop" {
			start = int64(max(w.length()-1, 0))
		}
		err = w.splice(method, start, 1, nil, func(v vm.Value) error {
			result = v
			return nil
		})
	case "splice":
		result, err = w.spliceMethod(args)
	case "reverse":
		result, err = w.self.Value(), w.reverse()
	case "sort":
		result, err = w.self.Value(), w.sort(args.At(0))
	default:
		return result, false, nil
	}
	return result, true, err
}

func (w *wrapper) spliceMethod(args vm.Args) (vm.Value, error) {
	r, n := w.class.b.r, int64(w.length())
	start, err := r.ToRelative(args.At(0), n, 0)
	count := int64(0)
	if len(args) == 1 {
		count = n - start
	} else if len(args) > 1 && err == nil {
		count, err = r.ToClamped(args[1], 0, n-start)
	}
	if err != nil {
		return vm.Undefined, err
	}
	removed := r.NewArray()
	r.AddRoot(removed)
	return removed.Value(), w.splice("splice", start, count, args.From(2), func(v vm.Value) error { return r.Push(removed, v) })
}

// splice replaces count elements at start by items, or else throws and changes nothing.
// removed hears of each that goes.
func (w *wrapper) splice(method string, start, count int64, items vm.Args, removed func(vm.Value) error) error {
	b, elem := w.class.b, w.class.Elem
	var room [4]address
	decoded := room[:0]
	for i, v := range items {
		p, err := place{parent: w}.decode(elem, v)
		if err != nil {
			return b.refuse(err, argumentOf(method, i), "")
		}
		decoded = append(decoded, p)
	}
	old := w.length()
	from := int(min(start, int64(old)))
	to := from + int(min(count, int64(old-from)))
	added := len(items) - (to - from)
	if added != 0 {
		if err := w.checkResizable(); err != nil {
			return err
		}
	}
	for i := from; i < to; i++ {
		v, _, err := w.item(i)
		if err == nil {
			err = b.r.Step(1)
		}
		if err == nil {
			err = removed(v)
		}
		if err != nil {
			return err
		}
	}
	if w.length() != old { // a host method that reading called
		return w.typeErrorf("the length of %s changed during %s", w.class.Go, method)
	}
	if err := w.reserve(max(added, 0)); err != nil {
		return err
	}
	// Go's slice would keep its length, with an element twice.
	if w.borrowed && added < 0 && (len(items) > 0 || from > 0 && to < old) {
		if err := w.reserve(1); err != nil {
			return err
		}
	}
	if err := w.replaceRange(tailMove{from, to, added}); err != nil {
		return err
	}
	for i, p := range decoded {
		w.element(from+i).put(p, items[i])
	}
	return nil
}

// moveTail changes a slice's length by added, and moves the elements from to on
// by as much. Those from up to to are being removed.
func (w *wrapper) moveTail(from, to, added int, plan renumbering) {
	old := w.length()
	switch {
	case to == old:
		w.resize(old + added)
	case from == 0 && added < 0: // as a Go queue does, in constant time
		rest := w.span(-added, old)
		w.class.value(w.p).Set(rest)
		if w.children != nil {
			w.children.origin -= added
		}
		w.commit()
	default:
		w.recordMoving(old - to)
		w.resize(old + max(added, 0))
		reflect.Copy(w.span(to+added, old+added), w.span(to, old))
		w.resize(old + added)
		w.renumberTail(tailMove{from, to, added}, old, plan)
	}
}

func (w *wrapper) reverse() error {
	n := w.length()
	w.recordMoving(n)
	if err := w.class.b.r.Step(n); err != nil {
		return err
	}
	plan, err := w.planRenumbering(func(i int) int {
		if i < n {
			return n - 1 - i
		}
		return i // the host has shortened the slice
	})
	if err != nil {
		return err
	}
	w.sync()
	swap := reflect.Swapper(w.span(0, n).Interface())
	for i := range n / 2 {
		swap(i, n-1-i)
	}
	w.moved(plan)
	return nil
}

// moved ends a rearrangement of w's elements.
func (w *wrapper) moved(plan renumbering) {
	if !w.class.isSlice {
		w.commit()
	}
	w.renumber(plan)
}

func (w *wrapper) sort(comparator vm.Value) error {
	r, n := w.class.b.r, w.length()
	if !comparator.IsUndefined() && !comparator.IsCallable() {
		return r.TypeErrorf("the comparator of sort is %s, not a function", vm.Describe(comparator))
	}
	if err := r.RequestScratch(int64(n) * int64(vm.ValueSize+16)); err != nil {
		return err
	}
	values, err := vm.Make[vm.Value](r, n, n)
	if err != nil {
		return err
	}
	order := make([]int, n)
	r.AddRoot(vm.Values(values))
	for i := range n {
		v, _, err := w.item(i)
		if err == nil && comparator.IsUndefined() && !v.IsUndefined() {
			var s *vm.String
			s, err = r.ToString(v)
			v = s.Value()
		}
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return err
		}
		values[i], order[i] = v, i
	}
	var failure error
	slices.SortStableFunc(order, func(i, j int) (sign int) {
		if failure == nil {
			sign, failure = compareForSort(r, comparator, values[i], values[j])
		}
		return sign
	})
	if failure != nil {
		return failure
	}
	if w.length() != n {
		return r.TypeErrorf("the length of %s changed during sort", w.class.Go)
	}
	w.recordMoving(2 * n)
	return w.permute(order)
}

func compareForSort(r *vm.Realm, comparator, a, b vm.Value) (int, error) {
	switch {
	case a.IsUndefined() && b.IsUndefined():
		return 0, nil
	case a.IsUndefined():
		return 1, nil
	case b.IsUndefined():
		return -1, nil
	case comparator.IsUndefined():
		return a.Str().Compare(b.Str()), r.Step(1 + vm.CompareCost(a))
	}
	v, err := r.Call(comparator, vm.Undefined, a, b)
	if err != nil {
		return 0, err
	}
	switch f, err := r.ToNumber(v); {
	case f < 0:
		return -1, err
	case f > 0:
		return 1, err
	default:
		return 0, err
	}
}

// permute puts the element that was at order[i] at i. It uses order up.
// The swaps are planned first, while an abort leaves w as it was. Following the cycles
// while swapping waited for memory at each element: 90 ms for half a million.
func (w *wrapper) permute(order []int) error {
	to := make([]int, len(order))
	for i, from := range order {
		to[from] = i
		steps := 1
		for ; from < i; steps++ { // an earlier swap has moved it on
			from = order[from]
		}
		order[i] = from
		if err := w.class.b.r.Step(steps); err != nil {
			return err
		}
	}
	plan, err := w.planRenumbering(func(i int) int {
		if uint(i) < uint(len(to)) {
			return to[i]
		}
		return i
	})
	if err != nil {
		return err
	}
	w.sync()
	swap := reflect.Swapper(w.span(0, len(order)).Interface())
	for i, j := range order {
		if i != j {
			swap(i, j)
		}
	}
	w.moved(plan)
	return nil
}
