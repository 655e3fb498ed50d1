package vm

var (
	asyncIteratorSite = NewSite(SymbolAsyncIterator.Key())
	// asyncFromSyncPrototype is %AsyncFromSyncIteratorPrototype%.
	asyncFromSyncPrototype = known()
)

func defineAsyncFromSync(lib *Library) {
	lib.Define(&asyncFromSyncPrototype, Spec{Proto: &AsyncIteratorPrototype, Members: []Member{
		asyncFromSyncMethod("next", (*asyncFromSync).next),
		asyncFromSyncMethod("return", (*asyncFromSync).stop),
		asyncFromSyncMethod("throw", (*asyncFromSync).throw),
	}})
}

// getAsyncIterator is GetIterator for async iteration.
func (r *Realm) getAsyncIterator(v Value) (Iterator, error) {
	if !v.IsNullish() {
		method, sync, err := r.AsyncIteratorMethod(v)
		if err != nil {
			return Iterator{}, err
		}
		if !method.IsUndefined() {
			return r.AsyncIteratorFromMethod(v, method, sync)
		}
	}
	return Iterator{}, r.TypeErrorf("%s is not async iterable", Describe(v))
}

// AsyncIteratorMethod returns v[Symbol.asyncIterator] or else, with sync set,
// v[Symbol.iterator], which may be undefined too.
func (r *Realm) AsyncIteratorMethod(v Value) (method Value, sync bool, err error) {
	if method, err = asyncIteratorSite.GetMethod(r, v); err != nil || !method.IsUndefined() {
		return method, false, err
	}
	method, err = r.IteratorMethod(v)
	return method, true, err
}

// AsyncIteratorFromMethod starts to iterate over v with what AsyncIteratorMethod
// found. Use the result through [Iterator.Record].
func (r *Realm) AsyncIteratorFromMethod(v, method Value, sync bool) (Iterator, error) {
	o, err := r.Call(method, v)
	if err != nil {
		return Iterator{}, err
	}
	if !o.IsObject() {
		return Iterator{}, r.TypeErrorf("the iterator is %s, not an object", Describe(o))
	}
	it, err := r.IteratorDirect(o.object())
	if err != nil || !sync {
		return it, err
	}
	wrapper, a := NewWith[asyncFromSync](r, r.Intrinsic(&asyncFromSyncPrototype))
	a.sync = it
	return r.IteratorDirect(wrapper)
}

// asyncFromSync is the payload of an async iterator over a sync one. Script
// never gets hold of the object.
type asyncFromSync struct{ sync Iterator }

func (a *asyncFromSync) Trace(c *Census) { a.sync.Trace(c) }

// asyncFromSyncMethod gives method a promise to settle, which a throw rejects.
func asyncFromSyncMethod(name string, method func(*asyncFromSync, *Realm, *Promise, Args) error) Member {
	return Method(name, 1, func(r *Realm, this Value, args Args) (Value, error) {
		p := r.NewPromise()
		err := method(PayloadOf[asyncFromSync](this), r, p, args[:min(len(args), 1)])
		if err != nil {
			err = p.Settle(r, Undefined, err)
		}
		return p.Value(), err
	})
}

func (a *asyncFromSync) next(r *Realm, p *Promise, args Args) error {
	if a.sync.next.IsUndefined() {
		return r.TypeErrorf("the iterator has no next method")
	}
	return a.forward(r, p, a.sync.next, args, true)
}

func (a *asyncFromSync) stop(r *Realm, p *Promise, args Args) error {
	method, err := returnSite.GetMethod(r, a.sync.object)
	if err != nil {
		return err
	}
	if method.IsUndefined() {
		return p.Resolve(r, r.NewIterResult(args.At(0), true).Value())
	}
	return a.forward(r, p, method, args, false)
}

func (a *asyncFromSync) throw(r *Realm, p *Promise, args Args) error {
	method, err := r.GetMethod(a.sync.object, KeyThrow)
	if err != nil {
		return err
	}
	if !method.IsUndefined() {
		return a.forward(r, p, method, args, true)
	}
	if err := a.close(r, nil); err != nil {
		return err
	}
	return r.TypeErrorf("the iterator has no throw method")
}

// close closes a copy of the record, since the wrapper may still be called.
func (a *asyncFromSync) close(r *Realm, cause error) error {
	it := a.sync
	return it.Close(r, cause)
}

// forward calls a method of the sync iterator, and goes on as
// AsyncFromSyncIteratorContinuation.
func (a *asyncFromSync) forward(r *Realm, p *Promise, method Value, args Args, closeOnRejection bool) error {
	result, err := r.Call(method, a.sync.object, args...)
	if err != nil {
		return err
	}
	if !result.IsObject() {
		return r.badIterResult(result)
	}
	done, err := doneSite.Get(r, result)
	if err != nil {
		return err
	}
	v, err := valueSite.Get(r, result)
	if err != nil {
		return err
	}
	u := &unwrapping{promise: p, done: done.ToBoolean()}
	if closeOnRejection && !u.done {
		u.toClose = a
	}
	u.waiter.reaction = u
	if err = r.awaitWith(v, &u.waiter); err != nil {
		return u.React(r, Undefined, err)
	}
	return nil
}

// unwrapping waits for the value that a sync iterator gave.
type unwrapping struct {
	waiter  waiter
	promise *Promise
	toClose *asyncFromSync // if the value is rejected
	done    bool
}

func (u *unwrapping) Trace(c *Census) {
	c.Object(u.promise.object)
	if u.toClose != nil {
		u.toClose.Trace(c)
	}
}

func (u *unwrapping) React(r *Realm, v Value, err error) error {
	if err == nil {
		v = r.NewIterResult(v, u.done).Value()
	} else if u.toClose != nil {
		err = u.toClose.close(r, err)
	}
	return u.promise.Settle(r, v, err)
}
