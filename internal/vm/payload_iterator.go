package vm

// Iterator is an iterator record. It has the layout of two registers.
//
// A plain array that would use the built-in iterator gets no iterator object:
// object is the array and next its index.
type Iterator struct {
	object Value
	next   Value // a function, an int32 index, undefined if next is not callable, or Empty once done
}

var (
	iteratorSite  = NewSite(SymbolIterator.Key())
	nextSite      = NewSite(KeyNext)
	returnSite    = NewSite(KeyReturn)
	doneSite      = NewSite(KeyDone)
	valueSite     = NewSite(KeyValue)
	resultPattern = NewTemplate("value", "done")
)

// NewIterResult is CreateIteratorResultObject.
func (r *Realm) NewIterResult(v Value, done bool) *Object { return resultPattern.New(r, v, Bool(done)) }

func nextByStep(step StepFunc) NativeFunc {
	return func(r *Realm, this Value, _ Args) (Value, error) {
		v, ok, err := step(r, this)
		if err != nil {
			return Undefined, err
		}
		if !ok {
			v = Undefined
		}
		return r.NewIterResult(v, !ok).Value(), nil
	}
}

// IteratorMethod returns v[Symbol.iterator], or undefined.
func (r *Realm) IteratorMethod(v Value) (Value, error) { return iteratorSite.GetMethod(r, v) }

// GetIterator starts to iterate over v.
func (r *Realm) GetIterator(v Value) (Iterator, error) {
	method, err := r.iterableMethod(v)
	if err != nil {
		return Iterator{}, err
	}
	return r.IteratorFromMethod(v, method)
}

// iterableMethod returns v[Symbol.iterator], which must be a function.
func (r *Realm) iterableMethod(v Value) (method Value, err error) {
	if !v.IsNullish() {
		method, err = iteratorSite.Get(r, v)
	}
	if err == nil && !method.IsCallable() {
		err = r.notIterable(v)
	}
	return method, err
}

func (r *Realm) notIterable(v Value) error { return r.TypeErrorf("%s is not iterable", Describe(v)) }

// IteratorFromMethod is GetIteratorFromMethod.
func (r *Realm) IteratorFromMethod(v, method Value) (Iterator, error) {
	if r.Is(method, &ArrayValues) && v.IsObject() && v.object().IsRealArray() && r.arrayIteratorIntact() {
		return Iterator{v, Int32(0)}, nil
	}
	return r.callIteratorMethod(v, method)
}

func (r *Realm) callIteratorMethod(v, method Value) (Iterator, error) {
	o, err := r.Call(method, v)
	if err != nil {
		return Iterator{}, err
	}
	if !o.IsObject() {
		return Iterator{}, r.TypeErrorf("the iterator is %s, not an object", Describe(o))
	}
	return r.IteratorDirect(o.object())
}

var (
	arrayNextSite   = NewSite(KeyNext)
	arrayReturnSite = NewSite(KeyReturn)
)

// arrayIteration lets the loop see that iterating over a plain array needs no
// iterator: within the epoch, two methods are found where they were.
type arrayIteration struct {
	epoch        uint64
	values, next knownMethod
}

type knownMethod struct {
	slot     *Value
	original *Object
}

// learnArrayIteration is called when array, which has the usual shape, has just
// been found to iterate in the usual way.
func (r *Realm) learnArrayIteration(array *Object) {
	values, _, ok := r.resolve(array, &SymbolIterator.name)
	proto := r.Intrinsic(&ArrayIteratorPrototype)
	next := r.findSlot(proto, KeyNext.name)
	closer, _, _ := r.resolve(proto, KeyReturn.name) // one that is undefined could change within the epoch
	if ok && values.kind == caseInherited && next >= 0 && closer.slot() == &absent && r.Is(*values.slot(), &ArrayValues) {
		proto.flags |= flagWatched
		r.arrayIteration = arrayIteration{r.epoch, knownMethod{values.slot(), values.slot().object()}, knownMethod{proto.slot(next), proto.slot(next).object()}}
	}
}

func (r *Realm) arrayIteratorIntact() bool {
	proto := r.Intrinsic(&ArrayIteratorPrototype)
	next, ok := arrayNextSite.Peek(r, proto)
	if !ok || !r.Is(next, &ArrayIteratorNext) {
		return false
	}
	closer, ok := arrayReturnSite.Peek(r, proto)
	return ok && closer.IsUndefined()
}

// IteratorDirect is GetIteratorDirect.
func (r *Realm) IteratorDirect(o *Object) (Iterator, error) {
	next, err := nextSite.Get(r, o.Value())
	if !next.IsCallable() {
		next = Undefined
	}
	return Iterator{o.Value(), next}, err
}

// Array returns the array that it walks, if it is at the start of a plain one.
func (it *Iterator) Array() *Object {
	if it.next != Int32(0) {
		return nil
	}
	return it.object.object()
}

// Record returns the iterator object and its next method. The method is
// valid only for an Iterator from IteratorDirect that is not done.
func (it *Iterator) Record() (object, next Value) { return it.object, it.next }

// Done reports whether it has ended, by finishing, throwing or being closed.
func (it *Iterator) Done() bool { return it.next.IsEmpty() }

// Trace implements Tracer.
func (it *Iterator) Trace(c *Census) {
	c.Value(it.object)
	c.Value(it.next)
}

// Step is IteratorStepValue; ok is false at the end. It counts a step.
func (it *Iterator) Step(r *Realm) (v Value, ok bool, err error) { return it.step(r, true) }

// Skip is IteratorStep: it does not read the value.
func (it *Iterator) Skip(r *Realm) (ok bool, err error) {
	_, ok, err = it.step(r, false)
	return ok, err
}

func (it *Iterator) step(r *Realm, read bool) (v Value, ok bool, err error) {
	switch next := it.next; {
	case next.IsEmpty():
	case next.IsInt32():
		if i := uint32(next.Int32()); i < it.object.object().ArrayLength() {
			it.next, ok = Int32(int32(i+1)), true
			if err = r.Step(1); err == nil {
				v, err = r.GetIndex(it.object.object(), int64(i))
			}
		}
	case next.IsUndefined():
		err = r.TypeErrorf("the iterator has no next method")
	case read && next.object().Native() != nil && next.object().native().def.Step != nil:
		if err = r.Enter(); err == nil {
			mark := r.RootMark()
			v, ok, err = next.object().native().def.Step(r, it.object)
			r.DropRoots(mark)
			r.leaveCall(v, err)
		}
	default:
		if v, err = r.Call(next, it.object); err == nil {
			v, ok, err = r.ReadIterResult(v, read)
		}
	}
	if !ok || err != nil {
		it.next = Empty
		return Undefined, false, err
	}
	return v, true, nil
}

// ReadIterResult checks an iterator's result and, unless it is done or read is
// false, returns its value.
func (r *Realm) ReadIterResult(result Value, read bool) (v Value, ok bool, err error) {
	if !result.IsObject() {
		return Undefined, false, r.badIterResult(result)
	}
	done, err := doneSite.Get(r, result)
	if err != nil || done.ToBoolean() {
		return Undefined, false, err
	}
	if read {
		v, err = valueSite.Get(r, result)
	}
	return v, true, err
}

func (r *Realm) badIterResult(result Value) error {
	return r.TypeErrorf("the iterator's result is %s, not an object", Describe(result))
}

// Close is IteratorClose, unless it is done. cause is the error that ends the
// loop, or nil; a throw is returned whatever closing does, and an abort at once.
func (it *Iterator) Close(r *Realm, cause error) error {
	next := it.next
	it.next = Empty
	if next.IsEmpty() || next.IsInt32() || cause != nil && AsThrow(cause) == nil {
		return cause
	}
	method, err := returnSite.GetMethod(r, it.object)
	if err == nil && !method.IsUndefined() {
		var result Value
		if result, err = r.Call(method, it.object); err == nil && cause == nil && !result.IsObject() {
			err = r.badIterResult(result)
		}
	}
	if cause != nil && (err == nil || AsThrow(err) != nil) {
		return cause
	}
	return err
}

// CloseIterator is Close for an iterator whose next method has not been read.
func (r *Realm) CloseIterator(o *Object, cause error) error {
	it := Iterator{object: o.Value()}
	return it.Close(r, cause)
}

// Each calls visit with each remaining value, and closes it if that fails.
func (it *Iterator) Each(r *Realm, visit func(v Value) error) error {
	r.AddRoot(it.object.object())
	for mark := r.HoldMark(); ; r.DropHeld(mark) {
		v, ok, err := it.Step(r)
		if !ok {
			return err
		}
		if err := visit(v); err != nil {
			return it.Close(r, err)
		}
	}
}

// Iterate calls visit with each value of the iterable v.
func (r *Realm) Iterate(v Value, visit func(v Value) error) error {
	it, err := r.GetIterator(v)
	if err != nil {
		return err
	}
	return it.Each(r, visit)
}

// Drain appends its remaining values to the new dense array list.
func (it *Iterator) Drain(r *Realm, list *Object) error {
	r.AddRoot(list)
	if from := it.object.object(); it.next.IsInt32() && r.IsDenseArray(from) {
		if rest := from.Dense()[min(uint32(it.next.Int32()), from.count):]; !hasHoles(rest) {
			at := int(list.count)
			if at+len(rest) > list.capacity() {
				// A literal often has an element more to follow.
				if err := r.ReserveElements(list, at+len(rest)+1); err != nil {
					return err
				}
			}
			list.count += uint32(len(rest))
			copy(list.Dense()[at:], rest)
			it.next = Empty
			return nil
		}
	}
	return it.Each(r, func(v Value) error { return r.Push(list, v) })
}
