package vm

// PromiseState says whether a promise is settled, and how.
type PromiseState uint8

// The states of a promise.
const (
	Pending PromiseState = iota
	Fulfilled
	Rejected
)

// Promise is the payload of a promise.
type Promise struct {
	object  *Object
	result  Value
	thrown  *Throw  // set once rejected
	waiters *waiter // the latest first
	state   PromiseState
	// resolved is set by the first Resolve, Reject or Settle. The promise may
	// stay pending after that, following a thenable.
	resolved bool
	handled  bool
	tracked  bool // counted among the unhandled rejections
}

// Reaction is Go code that waits for a promise.
type Reaction interface {
	Tracer
	// React runs as a job. err is nil, or the *Throw of a rejection. A throw
	// that it returns becomes an unhandled rejection.
	React(r *Realm, v Value, err error) error
}

// OnSettled returns a Reaction that calls react. holds, which may be nil, traces
// the script memory that react captures. It is for Go code that waits itself; a
// built-in implements Reaction, so that its state can be seen.
func OnSettled(holds Tracer, react func(v Value, err error) error) Reaction {
	return &reactionFunc{holds, react}
}

type reactionFunc struct {
	holds Tracer
	react func(v Value, err error) error
}

func (f *reactionFunc) Trace(c *Census)                          { c.Visit(f.holds) }
func (f *reactionFunc) React(_ *Realm, v Value, err error) error { return f.react(v, err) }

// waiter is a reaction's place in a promise's list, and then its job. What waits
// often has one built in, so that waiting allocates nothing.
type waiter struct {
	next     *waiter
	reaction Reaction
	// value holds the origin while the waiter is in a promise's list. A field for
	// that would move every async call up a size class.
	value  Value
	thrown *Throw
}

// waiterSize is about what a waiter takes together with its reaction.
const waiterSize = 112

func (w *waiter) Trace(c *Census) {
	c.Value(w.value)
	c.throw(w.thrown)
	c.Visit(w.reaction)
}

func (w *waiter) Run(r *Realm) error {
	v, thrown := w.value, w.thrown
	w.value, w.thrown = Undefined, nil
	err := w.reaction.React(r, v, thrown.asError())
	if t := AsThrow(err); t != nil {
		r.NewPromise().finish(r, t.Value, t)
		return nil
	}
	return err
}

// asError keeps a nil *Throw from becoming an error that is not nil.
func (t *Throw) asError() error {
	if t == nil {
		return nil
	}
	return t
}

func (c *Census) throw(t *Throw) {
	if t != nil {
		t.Trace(c)
	}
}

// NewPromise returns a pending promise.
func (r *Realm) NewPromise() *Promise { return r.NewPromiseWithProto(r.Intrinsic(&PromisePrototype)) }

// NewPromiseWithProto returns a pending promise of a subclass.
func (r *Realm) NewPromiseWithProto(proto *Object) *Promise {
	o, p := NewWith[Promise](r, proto)
	p.object = o
	return p
}

// SettledPromise returns a promise that is resolved with v or, if err is a
// throw, rejected. It returns any other err.
func (r *Realm) SettledPromise(v Value, err error) (Value, error) {
	p := r.NewPromise()
	return p.Value(), p.Settle(r, v, err)
}

// Trace implements Tracer. To hold a promise, trace its Object instead.
func (p *Promise) Trace(c *Census) {
	c.Value(p.result)
	c.throw(p.thrown)
	for w := p.waiters; w != nil; w = w.next {
		c.Add(waiterSize)
		w.Trace(c)
	}
}

// Object returns the object whose payload p is.
func (p *Promise) Object() *Object { return p.object }

// Value returns p as a value.
func (p *Promise) Value() Value { return p.object.Value() }

// State returns p's state.
func (p *Promise) State() PromiseState { return p.state }

// Result returns p's value or its reason, or undefined while it is pending.
func (p *Promise) Result() Value { return p.result }

// Err returns the *Throw that rejected p, or nil.
func (p *Promise) Err() error { return p.thrown.asError() }

// Resolve resolves p with v, unless it is resolved already. It fails only with an abort.
func (p *Promise) Resolve(r *Realm, v Value) error { return p.Settle(r, v, nil) }

// Reject rejects p, unless it is resolved already.
func (p *Promise) Reject(r *Realm, reason Value) {
	_ = p.Settle(r, Undefined, r.Throw(reason)) // a rejection cannot fail
}

// Settle is Resolve if err is nil, and Reject if it is a throw. It returns any
// other err, and leaves p as it is.
func (p *Promise) Settle(r *Realm, v Value, err error) error {
	if err != nil && AsThrow(err) == nil {
		return err
	}
	if p.resolved {
		return nil
	}
	p.resolved = true
	return p.settle(r, v, err)
}

var thenSite = NewSite(KeyThen)

// settle is what resolving functions do the first time.
func (p *Promise) settle(r *Realm, v Value, err error) error {
	if err == nil && v.IsObject() && !r.hasNoThen(v.object()) {
		var then Value
		if v.object() == p.object {
			err = r.TypeErrorf("a promise cannot be resolved with itself")
		} else if then, err = thenSite.Get(r, v); err == nil && then.IsCallable() {
			r.Enqueue(&adoption{promise: p, thenable: v.object(), then: then.object()})
			return nil
		}
	}
	if err == nil {
		p.finish(r, v, nil)
	} else if t := AsThrow(err); t != nil {
		p.finish(r, t.Value, t)
	} else {
		return err
	}
	return nil
}

// finish is FulfillPromise, or RejectPromise if thrown is not nil.
func (p *Promise) finish(r *Realm, v Value, thrown *Throw) {
	p.state, p.result, p.thrown = Fulfilled, v, thrown
	if thrown != nil {
		if p.state = Rejected; !p.handled {
			unhandled.Of(r).add(p)
		}
	}
	var first *waiter
	for w := p.waiters; w != nil; {
		w.next, first, w = first, w, w.next
	}
	p.waiters = nil
	for first != nil {
		w := first
		first, w.next = w.next, nil
		var origin *Origin
		if !w.value.IsUndefined() {
			origin = w.value.internal().(*Origin).release()
		}
		w.value, w.thrown = v, thrown
		r.enqueue(w, origin)
	}
}

// MarkHandled keeps p from being reported as an unhandled rejection.
func (p *Promise) MarkHandled(r *Realm) {
	p.handled = true
	if p.tracked {
		p.tracked = false
		unhandled.Of(r).count--
	}
}

// Then has reaction run once p is settled.
func (p *Promise) Then(r *Realm, reaction Reaction) { p.subscribe(r, &waiter{reaction: reaction}) }

func (p *Promise) subscribe(r *Realm, w *waiter) {
	p.MarkHandled(r)
	if p.state == Pending {
		r.RecordAlloc(waiterSize)
		if origin := r.holdOrigin(); origin != nil {
			w.value = origin.boxed
		}
		w.next, p.waiters = p.waiters, w
		return
	}
	w.value, w.thrown = p.result, p.thrown
	r.Enqueue(w)
}

// ToPromise is PromiseResolve with the built-in constructor.
func (r *Realm) ToPromise(v Value) (*Promise, error) {
	if p := PayloadOf[Promise](v); p != nil {
		if c, err := constructorSite.Get(r, v); err != nil || r.Is(c, &PromiseConstructor) {
			return p, err
		}
	}
	p := r.NewPromise()
	return p, p.Resolve(r, v)
}

// Await has reaction run when an await of v would go on. If it fails, the await
// throws at once and reaction does not run.
func (r *Realm) Await(v Value, reaction Reaction) error {
	return r.awaitWith(v, &waiter{reaction: reaction})
}

func (r *Realm) awaitWith(v Value, w *waiter) error {
	if !v.IsObject() || r.hasNoThen(v.object()) {
		w.value = v
		r.Enqueue(w)
		return nil
	}
	p, err := r.ToPromise(v)
	if err == nil {
		p.subscribe(r, w)
	}
	return err
}

// hasNoThen reports whether o is certainly neither a promise nor a thenable.
func (r *Realm) hasNoThen(o *Object) bool {
	if o.flags&flagPayload != 0 {
		return false
	}
	e := r.keyedCase(o, KeyThen)
	return e != nil && e.slot() == &absent
}

// rejections lists the promises that were rejected with no handler, oldest
// first. Some may have got one since.
type rejections struct {
	promises []*Promise
	count    int // of those that still have none
}

var unhandled = NewLocal[rejections]()

// maxUnhandled bounds the list, which a host need never ask for.
const maxUnhandled = 4096

func (u *rejections) add(p *Promise) {
	if u.count >= maxUnhandled {
		return
	}
	if len(u.promises) > 2*u.count {
		kept := u.promises[:0]
		for _, old := range u.promises {
			if old.tracked {
				kept = append(kept, old)
			}
		}
		clear(u.promises[len(kept):])
		u.promises = kept
	}
	p.tracked = true
	u.promises = append(u.promises, p)
	u.count++
}

func (u *rejections) Trace(c *Census) {
	for _, p := range u.promises {
		c.Object(p.object)
	}
}

func (u *rejections) Reset() {
	for _, p := range u.promises {
		p.tracked = false
	}
	*u = rejections{}
}

// TakeUnhandled returns the rejections that have no handler, oldest first, and
// forgets them.
func (r *Realm) TakeUnhandled() []*Throw {
	u := unhandled.Of(r)
	var throws []*Throw
	for _, p := range u.promises {
		if p.tracked {
			throws = append(throws, p.thrown)
		}
	}
	u.Reset()
	return throws
}
