package builtins

import "github.com/pith/pith/internal/vm"

func defineArrayFromAsync(lib *vm.Library) {
	lib.Add(&vm.ArrayConstructor, vm.Method("fromAsync", 1, fromAsyncStart))
}

// fromAsync is a call of Array.fromAsync: an async function whose pieces between
// awaits are methods. An error that a piece returns rejects the promise.
type fromAsync struct {
	r              *vm.Realm
	promise        *vm.Promise
	mapper, this   vm.Value
	result         *vm.Object
	iterator, next vm.Value   // undefined for an array-like
	arrayLike      *vm.Object // nil for an iterator
	index, length  int64
	failure        *vm.Throw // what was thrown, while the iterator is being closed
	resume         func(f *fromAsync, v vm.Value, err error) error
}

func (f *fromAsync) Trace(c *vm.Census) {
	c.Object(f.promise.Object())
	c.Object(f.result)
	c.Object(f.arrayLike)
	vm.Values{f.mapper, f.this, f.iterator, f.next}.Trace(c)
	if f.failure != nil {
		c.Value(f.failure.Value)
	}
}

func fromAsyncStart(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	f := &fromAsync{r: r, promise: r.NewPromise(), mapper: args.At(1), this: args.At(2)}
	r.AddRoot(f)
	return f.promise.Value(), f.rejectOn(f.start(this, args.At(0)))
}

func (f *fromAsync) React(_ *vm.Realm, v vm.Value, err error) error {
	return f.rejectOn(f.resume(f, v, err))
}

func (f *fromAsync) rejectOn(err error) error {
	if err == nil {
		return nil
	}
	return f.promise.Settle(f.r, vm.Undefined, err)
}

// await goes on with resume once v is settled, or at once if err is set.
func (f *fromAsync) await(v vm.Value, err error, resume func(*fromAsync, vm.Value, error) error) error {
	if f.resume = resume; err == nil {
		err = f.r.Await(v, f)
	}
	if vm.AsThrow(err) != nil {
		return resume(f, vm.Undefined, err)
	}
	return err
}

func (f *fromAsync) start(constructor, items vm.Value) error {
	r := f.r
	if !f.mapper.IsUndefined() {
		if err := requireCallable(r, f.mapper); err != nil {
			return err
		}
	}
	method, sync, err := r.AsyncIteratorMethod(items)
	if err != nil {
		return err
	}
	if method.IsUndefined() {
		f.arrayLike, _ = r.ToObject(items) // the lookup has ruled out null and undefined
		if f.length, err = r.LengthOfArrayLike(f.arrayLike); err == nil {
			err = f.makeResult(constructor, vm.Int(f.length))
		}
	} else if err = f.makeResult(constructor); err == nil {
		var it vm.Iterator
		it, err = r.AsyncIteratorFromMethod(items, method, sync)
		f.iterator, f.next = it.Record()
	}
	if err != nil {
		return err
	}
	return f.fetch()
}

func (f *fromAsync) makeResult(constructor vm.Value, args ...vm.Value) (err error) {
	if constructor.IsConstructor() {
		f.result, err = f.r.Construct(constructor, nil, args...)
	} else {
		f.result, err = f.r.ArrayCreate(f.length, nil)
	}
	return err
}

// fetch asks for the next element.
func (f *fromAsync) fetch() error {
	if f.arrayLike == nil {
		result, err := f.r.Call(f.next, f.iterator)
		return f.await(result, err, (*fromAsync).stepped)
	}
	if f.index == f.length {
		return f.finish()
	}
	v, err := f.r.GetIndex(f.arrayLike, f.index)
	return f.await(v, err, (*fromAsync).fetched)
}

func (f *fromAsync) stepped(result vm.Value, err error) error {
	if err != nil {
		return err
	}
	v, ok, err := f.r.ReadIterResult(result, true)
	if err == nil && !ok {
		return f.finish()
	}
	return f.fetched(v, err)
}

func (f *fromAsync) fetched(v vm.Value, err error) error {
	if err != nil {
		return err
	}
	if f.mapper.IsUndefined() {
		return f.store(v, nil)
	}
	v, err = f.r.Call(f.mapper, f.this, v, vm.Int(f.index))
	return f.await(v, err, (*fromAsync).store)
}

func (f *fromAsync) store(v vm.Value, err error) error {
	if err == nil {
		err = f.r.CreateDataProperty(f.result, f.r.IntKey(f.index), v)
	}
	if err != nil {
		return f.closeIterator(err)
	}
	f.index++
	return f.fetch()
}

// closeIterator is AsyncIteratorClose: cause wins over whatever closing throws.
func (f *fromAsync) closeIterator(cause error) error {
	t := vm.AsThrow(cause)
	if t == nil || f.arrayLike != nil {
		return cause
	}
	f.failure = t
	result, err := f.r.GetMethod(f.iterator, vm.KeyReturn)
	if err == nil {
		if result.IsUndefined() {
			return cause
		}
		result, err = f.r.Call(result, f.iterator)
	}
	return f.await(result, err, (*fromAsync).closed)
}

func (f *fromAsync) closed(vm.Value, error) error { return f.failure }

func (f *fromAsync) finish() error {
	err := f.r.Set(f.result, vm.KeyLength, vm.Int(f.index))
	return f.promise.Settle(f.r, f.result.Value(), err)
}
