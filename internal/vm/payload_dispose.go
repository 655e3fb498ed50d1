package vm

// Disposer holds the resources of a block with using declarations, or of a
// DisposableStack, and the progress of their disposal. Its zero value is ready.
type Disposer struct {
	resources              []resource
	thrown                 *Throw
	needsAwait, hasAwaited bool
}

// resource is a call to make at disposal.
type resource struct {
	method   *Object // nil for an await using of null or undefined
	this     Value
	argument Value // Empty if there is none
	async    bool
	// adapted marks a Symbol.dispose method that stands in for Symbol.asyncDispose.
	adapted bool
}

const resourceSize = 48

var (
	disposeSite      = NewSite(SymbolDispose.Key())
	asyncDisposeSite = NewSite(SymbolAsyncDispose.Key())
	keySuppressed    = StaticKey("suppressed")
	keyLaterError    = StaticKey("error")
)

// Trace implements Tracer.
func (d *Disposer) Trace(c *Census) {
	c.Add(cap(d.resources) * resourceSize)
	for _, res := range d.resources {
		c.Object(res.method)
		c.Value(res.this)
		c.Value(res.argument)
	}
	c.throw(d.thrown)
}

// Add is AddDisposableResource for a using declaration's value.
func (d *Disposer) Add(r *Realm, v Value, async bool) error {
	switch {
	case v.IsNullish() && async:
		return d.push(r, resource{async: true})
	case v.IsNullish():
		return nil
	case !v.IsObject():
		return r.TypeErrorf("%s is not disposable", Describe(v))
	}
	var method Value
	var err error
	if async {
		method, err = asyncDisposeSite.GetMethod(r, v)
	}
	adapted := async && method.IsUndefined()
	if err == nil && method.IsUndefined() {
		method, err = disposeSite.GetMethod(r, v)
	}
	switch {
	case err != nil:
		return err
	case method.IsUndefined() && async:
		return r.TypeErrorf("the object has no Symbol.asyncDispose or Symbol.dispose method")
	case method.IsUndefined():
		return r.TypeErrorf("the object has no Symbol.dispose method")
	}
	return d.push(r, resource{method.object(), v, Empty, async, adapted})
}

// Defer has fn called at disposal, with argument unless that is Empty.
func (d *Disposer) Defer(r *Realm, fn *Object, argument Value, async bool) error {
	return d.push(r, resource{method: fn, argument: argument, async: async})
}

func (d *Disposer) push(r *Realm, res resource) error {
	if n := len(d.resources); n == cap(d.resources) {
		err := r.RequestAlloc(int64(n+1) * resourceSize)
		if err == nil {
			d.resources, err = Regrow(r, d.resources, n, 2*n+1)
		}
		if err != nil {
			return err
		}
	}
	d.resources = append(d.resources, res)
	return nil
}

// Fail records the block's throw or a rejected await, suppressing an earlier one.
func (d *Disposer) Fail(r *Realm, t *Throw) {
	if d.thrown != nil {
		e := r.NewError(r.Intrinsic(&SuppressedErrorPrototype), nil)
		r.Add(e, keyLaterError, t.Value, Hidden)
		r.Add(e, keySuppressed, d.thrown.Value, Hidden)
		t = AsThrow(r.Throw(e.Value()))
	}
	d.thrown = t
}

// Next is DisposeResources up to its next Await, whose operand it returns with
// waiting set. At the end it returns the recorded throw, if any, and d is as new.
func (d *Disposer) Next(r *Realm) (await Value, waiting bool, err error) {
	for len(d.resources) > 0 {
		if err := r.Step(1); err != nil {
			return Undefined, false, err
		}
		last := len(d.resources) - 1
		res := d.resources[last]
		if !res.async && d.needsAwait && !d.hasAwaited {
			d.needsAwait = false
			return Undefined, true, nil
		}
		d.resources[last] = resource{}
		d.resources = d.resources[:last]
		if res.method == nil {
			d.needsAwait = true
			continue
		}
		result, err := res.dispose(r)
		if t := AsThrow(err); t != nil {
			d.Fail(r, t)
		} else if err != nil {
			return Undefined, false, err
		} else if res.async {
			d.hasAwaited = true
			return result, true, nil
		}
	}
	if d.needsAwait && !d.hasAwaited {
		d.needsAwait = false
		return Undefined, true, nil
	}
	thrown := d.thrown
	*d = Disposer{}
	return Undefined, false, thrown.asError()
}

func (res resource) dispose(r *Realm) (Value, error) {
	if !res.argument.IsEmpty() {
		return r.Call(res.method.Value(), res.this, res.argument)
	}
	result, err := r.Call(res.method.Value(), res.this)
	if res.adapted {
		return r.SettledPromise(Undefined, err)
	}
	return result, err
}
