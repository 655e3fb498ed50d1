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
	// advance is nil once it has ended. It and open capture nothing: all state is here.
	advance iteratorAdvance
	open    func(r *vm.Realm, h *iteratorHelper) (inner vm.Iterator, ok bool, err error) // for iteratorFlatten
	sources []vm.Iterator
	holds   vm.Value // a callback, or an array of what is pending
	count   int64    // the calls so far, the values left, or the size of a chunk or window
	outer   int      // how many of the sources are not what open gave
	zip     *zipper
	partial bool // a first window may be short

	started, running bool
}

type iteratorAdvance func(r *vm.Realm, h *iteratorHelper) (v vm.Value, ok bool, err error)

const iteratorRecordSize = 2 * vm.ValueSize

// Trace implements vm.Tracer.
func (h *iteratorHelper) Trace(c *vm.Census) {
	c.Add(cap(h.sources) * iteratorRecordSize)
	if h.zip != nil {
		c.Add(zipperSize)
	}
	c.Value(h.holds)
	for i := range h.sources {
		h.sources[i].Trace(c)
	}
}

// newIteratorHelper returns an object whose payload starts as state.
func newIteratorHelper(r *vm.Realm, state iteratorHelper, sources ...vm.Iterator) vm.Value {
	o, h := vm.NewWith[iteratorHelper](r, r.Intrinsic(&iteratorHelperPrototype))
	r.RecordAlloc(2 * iteratorRecordSize)
	*h = state
	h.sources, h.outer = sources, len(sources)
	return o.Value()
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
	if v, ok, err = h.advance(r, h); !ok || err != nil {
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

// callBack calls the callback that h holds with v and a count of its calls.
func (h *iteratorHelper) callBack(r *vm.Realm, v vm.Value) (vm.Value, error) {
	h.count++
	return r.Call(h.holds, vm.Undefined, v, vm.Int(h.count-1))
}

func iteratorMap(r *vm.Realm, source vm.Iterator, mapper iteratorCallback, _ vm.Args) (vm.Value, error) {
	return newIteratorHelper(r, iteratorHelper{advance: iteratorMapNext, holds: mapper.fn}, source), nil
}

func iteratorMapNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	v, ok, err := h.sources[0].Step(r)
	if ok {
		v, err = h.callBack(r, v)
	}
	return v, ok, err
}

func iteratorFilter(r *vm.Realm, source vm.Iterator, predicate iteratorCallback, _ vm.Args) (vm.Value, error) {
	return newIteratorHelper(r, iteratorHelper{advance: iteratorFilterNext, holds: predicate.fn}, source), nil
}

func iteratorFilterNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	for mark := r.HoldMark(); ; r.DropHeld(mark) {
		v, ok, err := h.sources[0].Step(r)
		if !ok {
			return v, false, err
		}
		if selected, err := h.callBack(r, v); err != nil || selected.ToBoolean() {
			return v, true, err
		}
	}
}

func iteratorTake(r *vm.Realm, source vm.Iterator, left int64, _ vm.Args) (vm.Value, error) {
	return newIteratorHelper(r, iteratorHelper{advance: iteratorTakeNext, count: left}, source), nil
}

func iteratorTakeNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	if h.count == 0 {
		return vm.Undefined, false, nil
	}
	h.count--
	return h.sources[0].Step(r)
}

func iteratorDrop(r *vm.Realm, source vm.Iterator, left int64, _ vm.Args) (vm.Value, error) {
	return newIteratorHelper(r, iteratorHelper{advance: iteratorDropNext, count: left}, source), nil
}

func iteratorDropNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	for mark := r.HoldMark(); h.count > 0; h.count-- {
		if ok, err := h.sources[0].Skip(r); !ok {
			return vm.Undefined, false, err
		}
		r.DropHeld(mark)
	}
	return h.sources[0].Step(r)
}

// iteratorFlatten gives the values of each iterator that h.open returns in turn.
func iteratorFlatten(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	for mark := r.HoldMark(); ; r.DropHeld(mark) {
		if len(h.sources) > h.outer {
			if v, ok, err := h.sources[h.outer].Step(r); ok || err != nil {
				return v, ok, err
			}
		}
		inner, ok, err := h.open(r, h)
		if !ok || err != nil {
			return vm.Undefined, false, err
		}
		h.sources = append(h.sources[:h.outer], inner)
	}
}

func iteratorFlatMap(r *vm.Realm, source vm.Iterator, mapper iteratorCallback, _ vm.Args) (vm.Value, error) {
	return newIteratorHelper(r, iteratorHelper{advance: iteratorFlatten, open: iteratorFlatMapOpen, holds: mapper.fn}, source), nil
}

func iteratorFlatMapOpen(r *vm.Realm, h *iteratorHelper) (inner vm.Iterator, ok bool, err error) {
	v, ok, err := iteratorMapNext(r, h)
	if ok && err == nil {
		inner, err = iteratorFlattenable(r, v)
	}
	return inner, ok, err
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
	return newIteratorHelper(r, iteratorHelper{advance: iteratorFlatten, open: iteratorConcatOpen, holds: pending.Value()}), nil
}

func iteratorConcatOpen(r *vm.Realm, h *iteratorHelper) (inner vm.Iterator, ok bool, err error) {
	pending := h.holds.Object()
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
	return newIteratorHelper(r, iteratorHelper{advance: iteratorChunksNext, count: size}, source), nil
}

func iteratorChunksNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	chunk := r.NewArray()
	h.holds = chunk.Value()
	_, err := h.fill(r, h.count)
	h.holds = vm.Undefined
	return chunk.Value(), len(chunk.Dense()) > 0, err
}

func iteratorWindows(r *vm.Realm, source vm.Iterator, options iteratorWindowOptions, _ vm.Args) (vm.Value, error) {
	state := iteratorHelper{advance: iteratorWindowsNext, holds: r.NewArray().Value(), count: options.size, partial: options.partial}
	return newIteratorHelper(r, state, source), nil
}

func iteratorWindowsNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	buffer := h.holds.Object()
	first := len(buffer.Dense()) == 0
	if !first {
		buffer.DropFirst()
	}
	full, err := h.fill(r, h.count)
	partial := first && h.partial && len(buffer.Dense()) > 0
	if err != nil || !full && !partial {
		return vm.Undefined, false, err
	}
	window, err := vm.ObjectResult(arrayCopyOf(r, buffer.Dense()))
	return window, true, err
}
