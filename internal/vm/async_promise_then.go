package vm

// This file has the parts of promises that deal in script's functions:
// resolving functions, capabilities, then and thenables.

// PromiseThen is Promise.prototype.then.
var PromiseThen = known()

func definePromiseThen(lib *Library) {
	lib.Define(&PromiseThen, Spec{Function: Function{Name: "then", Length: 2, Call: promiseThen}})
}

// resolvers is a pair of resolving functions, in one allocation.
type resolvers struct {
	functions [2]native
	promise   *Promise // nil once either is called
}

// resolverDef describes any resolving function, but for what it does.
var resolverDef = Function{Length: 1}

// ResolvingFunctions is CreateResolvingFunctions. From then on only they may
// resolve p.
func (p *Promise) ResolvingFunctions(r *Realm) (resolve, reject Value) {
	x := &resolvers{promise: p}
	r.RecordAlloc(sizeOf(x))
	for i, call := range [...]NativeFunc{x.resolve, x.reject} {
		o := newNative(&resolverDef, &x.functions[i])
		x.functions[i].call = call
		o.shape, o.flags, x.functions[i].payload = r.unbuiltShape(formMethod), o.flags|flagPayload, resolversTracer{x}
	}
	return x.functions[0].Value(), x.functions[1].Value()
}

// resolversTracer is no pointer, so the census does not count the pair again.
type resolversTracer struct{ *resolvers }

func (t resolversTracer) Trace(c *Census) {
	if t.promise != nil {
		c.Object(t.promise.object)
	}
}

func (x *resolvers) settle(r *Realm, v Value, err error) (Value, error) {
	p := x.promise
	if p == nil {
		return Undefined, nil
	}
	x.promise = nil
	return Undefined, p.settle(r, v, err)
}

func (x *resolvers) resolve(r *Realm, _ Value, args Args) (Value, error) {
	return x.settle(r, args.At(0), nil)
}

func (x *resolvers) reject(r *Realm, _ Value, args Args) (Value, error) {
	return x.settle(r, Undefined, r.Throw(args.At(0)))
}

// Capability is a promise capability record. For a promise of the built-in
// constructor the functions are made only if script is to see them.
type Capability struct {
	promise         *Object
	resolve, reject *Object
}

// NewCapability is NewPromiseCapability.
func (r *Realm) NewCapability(constructor Value) (Capability, error) {
	if r.Is(constructor, &PromiseConstructor) {
		return Capability{promise: r.NewPromise().object}, nil
	}
	if !constructor.IsConstructor() {
		return Capability{}, r.TypeErrorf("%s is not a promise constructor", Describe(constructor))
	}
	given := new(capabilityExecutor)
	promise, err := r.Construct(constructor, nil, r.NewCallable("", 2, given).Value())
	if err == nil && (!given[0].IsCallable() || !given[1].IsCallable()) {
		err = r.TypeErrorf("a promise constructor must give its executor two functions")
	}
	return Capability{promise, given[0].Object(), given[1].Object()}, err
}

// capabilityExecutor is a function that records the resolving functions.
type capabilityExecutor [2]Value

// Trace implements Tracer.
func (given *capabilityExecutor) Trace(c *Census) { Values(given[:]).Trace(c) }

// Call implements Callable.
func (given *capabilityExecutor) Call(r *Realm, _ Value, args Args) (Value, error) {
	if !given[0].IsUndefined() || !given[1].IsUndefined() {
		return Undefined, r.TypeErrorf("a promise's executor was called twice")
	}
	given[0], given[1] = args.At(0), args.At(1)
	return Undefined, nil
}

// Trace implements Tracer.
func (c *Capability) Trace(census *Census) {
	census.Object(c.promise)
	census.Object(c.resolve)
	census.Object(c.reject)
}

// Promise returns what the constructor made.
func (c *Capability) Promise() Value { return c.promise.Value() }

// Functions returns the resolving functions.
func (c *Capability) Functions(r *Realm) (resolve, reject Value) {
	if c.resolve == nil {
		resolve, reject = c.promise.Payload().(*Promise).ResolvingFunctions(r)
		c.resolve, c.reject = resolve.object(), reject.object()
	}
	return c.resolve.Value(), c.reject.Value()
}

// Settle resolves the promise with v or, if err is a throw, rejects it. It
// returns any other err.
func (c *Capability) Settle(r *Realm, v Value, err error) error {
	if c.resolve == nil {
		return c.promise.Payload().(*Promise).Settle(r, v, err)
	}
	if err == nil {
		_, err = r.Call(c.resolve.Value(), Undefined, v)
	} else if t := AsThrow(err); t != nil {
		_, err = r.Call(c.reject.Value(), Undefined, t.Value)
	}
	return err
}

// PromiseResolve returns v if constructor made it, or else a new promise
// resolved with v.
func (r *Realm) PromiseResolve(constructor *Object, v Value) (Value, error) {
	if PayloadOf[Promise](v) != nil {
		if c, err := constructorSite.Get(r, v); err != nil || c.Object() == constructor {
			return v, err
		}
	}
	c, err := r.NewCapability(constructor.Value())
	if err != nil {
		return Undefined, err
	}
	return c.Promise(), c.Settle(r, v, nil)
}

// thenHandlers is the reaction that then makes.
type thenHandlers struct {
	waiter                  waiter
	onFulfilled, onRejected *Object // nil unless callable
	derived                 Capability
}

func (h *thenHandlers) Trace(c *Census) {
	c.Object(h.onFulfilled)
	c.Object(h.onRejected)
	h.derived.Trace(c)
}

func (h *thenHandlers) React(r *Realm, v Value, err error) error {
	handler := h.onFulfilled
	if err != nil {
		handler = h.onRejected
	}
	if handler != nil {
		v, err = r.Call(handler.Value(), Undefined, v)
	}
	return h.derived.Settle(r, v, err)
}

func promiseThen(r *Realm, this Value, args Args) (Value, error) {
	p := PayloadOf[Promise](this)
	if p == nil {
		return Undefined, r.TypeErrorf("Promise.prototype.then cannot be called on %s", Describe(this))
	}
	species, err := r.SpeciesConstructor(p.object, &PromiseConstructor)
	if err != nil {
		return Undefined, err
	}
	return p.derive(r, species, args.At(0), args.At(1))
}

// derive is the rest of then, once the species is known.
func (p *Promise) derive(r *Realm, species *Object, onFulfilled, onRejected Value) (Value, error) {
	derived, err := r.NewCapability(species.Value())
	if err != nil {
		return Undefined, err
	}
	h := &thenHandlers{derived: derived}
	if onFulfilled.IsCallable() {
		h.onFulfilled = onFulfilled.object()
	}
	if onRejected.IsCallable() {
		h.onRejected = onRejected.object()
	}
	h.waiter.reaction = h
	p.subscribe(r, &h.waiter)
	return derived.Promise(), nil
}

// InvokeThen calls v.then with the two functions that functions makes, and
// drops the result. Where script could not tell, reaction runs in their place
// and neither they nor a derived promise are made.
func (r *Realm) InvokeThen(v Value, reaction Reaction, functions func() (onFulfilled, onRejected Value)) error {
	then, err := thenSite.Get(r, v)
	if err != nil {
		return err
	}
	return r.callThen(v, then, &waiter{reaction: reaction}, functions)
}

func (r *Realm) callThen(v, then Value, w *waiter, functions func() (onFulfilled, onRejected Value)) error {
	p := PayloadOf[Promise](v)
	if p == nil || !r.Is(then, &PromiseThen) {
		onFulfilled, onRejected := functions()
		_, err := r.Call(then, v, onFulfilled, onRejected)
		return err
	}
	species, err := r.SpeciesConstructor(p.object, &PromiseConstructor)
	if err != nil {
		return err
	}
	if r.Is(species.Value(), &PromiseConstructor) {
		p.subscribe(r, w)
		return nil
	}
	onFulfilled, onRejected := functions()
	_, err = p.derive(r, species, onFulfilled, onRejected)
	return err
}

// adoption makes a promise follow a thenable. It is first the job that calls
// then and, if the thenable is a plain promise, the reaction to that.
type adoption struct {
	waiter         waiter
	promise        *Promise
	thenable, then *Object
}

func (a *adoption) Trace(c *Census) {
	c.Object(a.promise.object)
	c.Object(a.thenable)
	c.Object(a.then)
}

func (a *adoption) Run(r *Realm) error {
	var resolve, reject Value
	a.waiter.reaction = a
	err := r.callThen(a.thenable.Value(), a.then.Value(), &a.waiter, func() (Value, Value) {
		resolve, reject = a.promise.ResolvingFunctions(r)
		return resolve, reject
	})
	a.thenable, a.then = nil, nil
	switch t := AsThrow(err); {
	case t == nil:
	case reject.IsUndefined():
		err = a.promise.settle(r, Undefined, t)
	default:
		_, err = r.Call(reject, Undefined, t.Value)
	}
	return err
}

func (a *adoption) React(r *Realm, v Value, err error) error { return a.promise.settle(r, v, err) }
