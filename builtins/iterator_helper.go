package builtins

import "github.com/pith/pith/internal/vm"

var iteratorHelperPrototype vm.Intrinsic

func defineIteratorHelper(lib *vm.Library) {
	lib.Define(&iteratorHelperPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.NextMethod(iteratorHelperStep),
		payloadMethod("Iterator Helper", "return", 0, iteratorHelperReturn),
		vm.Tag("Iterator Helper"),
	}})
}

// iteratorHelper is a lazy iterator over others. However it ends, it closes
// those of its sources that have not ended, last first.
type iteratorHelper struct {
	advance func() (v vm.Value, ok bool, err error) // nil once it has ended
	sources []vm.Iterator
	holds   vm.Value // the script memory that advance captures

	started, running bool
}

const iteratorRecordSize = 2 * vm.ValueSize

// Trace implements vm.Tracer.
func (h *iteratorHelper) Trace(c *vm.Census) {
	c.Add(64 + cap(h.sources)*iteratorRecordSize)
	c.Value(h.holds)
	for i := range h.sources {
		h.sources[i].Trace(c)
	}
}

// newIteratorHelper returns a helper whose advance the caller must set.
func newIteratorHelper(r *vm.Realm, holds vm.Value, sources ...vm.Iterator) (vm.Value, *iteratorHelper) {
	o, h := vm.NewWith[iteratorHelper](r, r.Intrinsic(&iteratorHelperPrototype))
	r.RecordAlloc(64 + 2*iteratorRecordSize)
	h.holds, h.sources = holds, sources
	return o.Value(), h
}

func iteratorHelperRunning(r *vm.Realm) error {
	return r.TypeErrorf("the iterator helper is already running")
}

func iteratorHelperStep(r *vm.Realm, this vm.Value) (v vm.Value, ok bool, err error) {
	h := vm.PayloadOf[iteratorHelper](this)
	switch {
	case h == nil:
		return v, false, incompatible(r, this, "Iterator Helper.prototype.next")
	case h.running:
		return v, false, iteratorHelperRunning(r)
	case h.advance == nil:
		return v, false, nil
	}
	h.started, h.running = true, true
	if v, ok, err = h.advance(); !ok || err != nil {
		return vm.Undefined, false, h.end(r, err)
	}
	h.running = false
	return v, true, nil
}

func iteratorHelperReturn(r *vm.Realm, h *iteratorHelper, _ vm.Value, _ vm.Args) (vm.Value, error) {
	if h.running {
		return vm.Undefined, iteratorHelperRunning(r)
	}
	if h.advance != nil {
		h.running = h.started
		if err := h.end(r, nil); err != nil {
			return vm.Undefined, err
		}
	}
	return r.NewIterResult(vm.Undefined, true).Value(), nil
}

// end is IteratorCloseAll; cause is the error that ends h, or nil.
func (h *iteratorHelper) end(r *vm.Realm, cause error) error {
	h.advance = nil
	for i := len(h.sources) - 1; i >= 0; i-- {
		r.RecordSteps(1)
		cause = h.sources[i].Close(r, cause)
	}
	*h = iteratorHelper{}
	return cause
}

func iteratorMap(r *vm.Realm, source vm.Iterator, mapper iteratorCallback, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, mapper.fn, source)
	h.advance = func() (vm.Value, bool, error) {
		v, ok, err := h.sources[0].Step(r)
		if ok {
			v, err = mapper.call(r, v)
		}
		return v, ok, err
	}
	return helper, nil
}

func iteratorFilter(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, predicate.fn, source)
	h.advance = func() (vm.Value, bool, error) {
		for mark := r.HoldMark(); ; r.DropHeld(mark) {
			v, ok, err := h.sources[0].Step(r)
			if !ok {
				return v, false, err
			}
			if selected, err := predicate.call(r, v); err != nil || selected.ToBoolean() {
				return v, true, err
			}
		}
	}
	return helper, nil
}

func iteratorTake(r *vm.Realm, source vm.Iterator, left int64, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, vm.Undefined, source)
	h.advance = func() (vm.Value, bool, error) {
		if left == 0 {
			return vm.Undefined, false, nil
		}
		left--
		return h.sources[0].Step(r)
	}
	return helper, nil
}

func iteratorDrop(r *vm.Realm, source vm.Iterator, left int64, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, vm.Undefined, source)
	h.advance = func() (vm.Value, bool, error) {
		for mark := r.HoldMark(); left > 0; left-- {
			if ok, err := h.sources[0].Skip(r); !ok {
				return vm.Undefined, false, err
			}
			r.DropHeld(mark)
		}
		return h.sources[0].Step(r)
	}
	return helper, nil
}

// flatten makes h give the values of each iterator that open returns in turn.
func (h *iteratorHelper) flatten(r *vm.Realm, open func() (inner vm.Iterator, ok bool, err error)) {
	outer := len(h.sources)
	h.advance = func() (vm.Value, bool, error) {
		for mark := r.HoldMark(); ; r.DropHeld(mark) {
			if len(h.sources) > outer {
				if v, ok, err := h.sources[outer].Step(r); ok || err != nil {
					return v, ok, err
				}
			}
			inner, ok, err := open()
			if !ok || err != nil {
				return vm.Undefined, false, err
			}
			h.sources = append(h.sources[:outer], inner)
		}
	}
}

func iteratorFlatMap(r *vm.Realm, source vm.Iterator, mapper iteratorCallback, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, mapper.fn, source)
	h.flatten(r, func() (inner vm.Iterator, ok bool, err error) {
		v, ok, err := h.sources[0].Step(r)
		if ok {
			if v, err = mapper.call(r, v); err == nil {
				inner, err = iteratorFlattenable(r, v)
			}
		}
		return inner, ok, err
	})
	return helper, nil
}

func iteratorConcat(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	pending, err := arrayCreateCopy(r, 2*int64(len(args))) // each iterable, then its method
	if err != nil {
		return vm.Undefined, err
	}
	for i, item := range args {
		method := vm.Undefined
		if item.IsObject() {
			if method, err = r.IteratorMethod(item); err != nil {
				return vm.Undefined, err
			}
		}
		if method.IsUndefined() {
			return vm.Undefined, r.TypeErrorf("%s is not an iterable object", vm.Describe(item))
		}
		pending.Dense()[2*i], pending.Dense()[2*i+1] = item, method
	}
	helper, h := newIteratorHelper(r, pending.Value())
	h.flatten(r, func() (inner vm.Iterator, ok bool, err error) {
		if len(pending.Dense()) == 0 {
			return inner, false, nil
		}
		item, method := pending.Dense()[0], pending.Dense()[1]
		pending.DropFirst()
		pending.DropFirst()
		if err = r.Step(1); err == nil {
			inner, err = r.IteratorFromMethod(item, method)
		}
		return inner, true, err
	})
	return helper, nil
}

// fill adds values from h's source to the array that h holds until that has
// size of them, and reports whether it got there.
func (h *iteratorHelper) fill(r *vm.Realm, size int64) (bool, error) {
	for buffer := h.holds.Object(); int64(len(buffer.Dense())) < size; {
		v, ok, err := h.sources[0].Step(r)
		if ok {
			err = r.Push(buffer, v)
		}
		if !ok || err != nil {
			return false, err
		}
	}
	return true, nil
}

func iteratorChunks(r *vm.Realm, source vm.Iterator, size int64, _ vm.Args) (vm.Value, error) {
	helper, h := newIteratorHelper(r, vm.Undefined, source)
	h.advance = func() (vm.Value, bool, error) {
		chunk := r.NewArray()
		h.holds = chunk.Value()
		_, err := h.fill(r, size)
		h.holds = vm.Undefined
		return chunk.Value(), len(chunk.Dense()) > 0, err
	}
	return helper, nil
}

func iteratorWindows(r *vm.Realm, source vm.Iterator, options iteratorWindowOptions, _ vm.Args) (vm.Value, error) {
	buffer := r.NewArray()
	helper, h := newIteratorHelper(r, buffer.Value(), source)
	h.advance = func() (vm.Value, bool, error) {
		first := len(buffer.Dense()) == 0
		if !first {
			buffer.DropFirst()
		}
		full, err := h.fill(r, options.size)
		partial := first && options.partial && len(buffer.Dense()) > 0
		if err != nil || !full && !partial {
			return vm.Undefined, false, err
		}
		window, err := vm.ObjectResult(arrayCopyOf(r, buffer.Dense()))
		return window, true, err
	}
	return helper, nil
}
