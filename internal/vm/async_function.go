package vm

import bc "github.com/pith/pith/internal/bytecode"

// An async function starts as any other does. It gets its promise when it first awaits or
// ends, and a coroutine only if it awaits. A debug variant starts as a generator does.

// asyncCall is a call of an async function that has awaited, and the reaction to its awaits.
type asyncCall struct {
	waiter  waiter
	co      *Coroutine // nil once it has ended
	promise *Promise
}

func (r *Realm) newAsyncCall(co *Coroutine) *asyncCall {
	a := r.spare().asyncCalls.get()
	a.waiter.reaction, a.co, a.promise = a, co, r.NewPromise()
	return a
}

// leaveAsync ends f, which has not awaited, with the promise of v or of the throw err.
func (r *Realm) leaveAsync(f *frame, v Value, err error) error {
	f.flags = f.flags&^frameAsync | frameHidden
	mark := r.RootMark()
	v, err = r.SettledPromise(v, err)
	if r.DropRoots(mark); err != nil {
		return err
	}
	return r.leave(f, v)
}

// firstAwait does the await in, and returns the promise of f to its caller.
func (r *Realm) firstAwait(f *frame, in *bc.Instr) error {
	a := r.newAsyncCall(r.newCoroutine(f, in, int(in.C)))
	mark := r.RootMark()
	err := r.awaitWith(*f.reg(in.B), &a.waiter)
	if r.DropRoots(mark); err != nil {
		return err
	}
	f.flags &^= frameAsync
	return r.leave(f, a.promise.Value())
}

func (a *asyncCall) Trace(c *Census) {
	if a.co != nil {
		c.Visit(a.co)
	}
	if a.promise != nil {
		c.Object(a.promise.object)
	}
}

func (a *asyncCall) React(r *Realm, v Value, err error) error {
	v, why, err := r.runAsync(a.co, &a.waiter, afterAwait(err), v)
	if why == Awaiting {
		return nil
	}
	a.co = nil
	if err = a.promise.Settle(r, v, err); err == nil {
		a.promise = nil
		r.spare().asyncCalls.put(a)
	}
	return err
}

// afterAwait is how a coroutine goes on from an await that ended with err.
func afterAwait(err error) Resumption {
	if err != nil {
		return ResumeThrow
	}
	return ResumeNext
}

// runAsync resumes co until it yields, ends, or waits for a promise through w.
func (r *Realm) runAsync(co *Coroutine, w *waiter, how Resumption, v Value) (Value, Suspension, error) {
	for {
		result, why, err := co.Resume(r, how, v)
		if err != nil {
			return Undefined, Finished, err
		}
		if why != Awaiting {
			return result, why, nil
		}
		if err = r.awaitWith(result, w); err == nil {
			return Undefined, Awaiting, nil
		}
		t := AsThrow(err)
		if t == nil {
			return Undefined, Finished, err
		}
		how, v = ResumeThrow, t.Value
	}
}

// AsyncGenerator is the payload of an async generator.
type AsyncGenerator struct {
	waiter      waiter
	object      *Object
	co          *Coroutine // nil once it has ended
	first, last *asyncRequest
	state       generatorState
}

// asyncRequest is a call of next, throw or return that is not yet answered.
type asyncRequest struct {
	next    *asyncRequest
	promise *Promise
	value   Value
	origin  *Origin // of the call, for which the body runs until it answers
	how     Resumption
}

const asyncRequestSize = 48

// Trace implements Tracer.
func (g *AsyncGenerator) Trace(c *Census) {
	if g.co != nil {
		c.Visit(g.co)
	}
	for q := g.first; q != nil; q = q.next {
		c.Add(asyncRequestSize)
		c.Object(q.promise.object)
		c.Value(q.value)
		q.origin.Trace(c)
	}
}

// Request is the generator's next, throw or return method.
func (g *AsyncGenerator) Request(r *Realm, how Resumption, v Value) (Value, error) {
	r.RecordAlloc(asyncRequestSize)
	q := &asyncRequest{promise: r.NewPromise(), value: v, origin: r.holdOrigin(), how: how}
	if g.first == nil {
		g.first = q
	} else {
		g.last.next = q
	}
	g.last = q
	var err error
	caller := r.running.origin
	switch {
	case g.state == generatorSuspended || g.state == generatorUnstarted && how == ResumeNext:
		err = g.run(r, how, v)
	case g.state == generatorCompleted && how != ResumeReturn:
		// It stays completed, for a request that answering this one provokes.
		v, err = r.completion(how, v)
		err = g.answer(r, v, true, err)
	case g.state == generatorUnstarted && how == ResumeThrow:
		g.co, g.state = nil, generatorCompleted
		err = g.answer(r, Undefined, true, r.Throw(v))
	case g.state == generatorUnstarted || g.state == generatorCompleted:
		g.co, g.state = nil, generatorDraining
		err = g.drain(r)
	}
	r.running.origin = caller
	return q.promise.Value(), err
}

// asyncGeneratorAwait is the reaction to an async generator's awaits.
type asyncGeneratorAwait struct{ generator *AsyncGenerator }

func (w asyncGeneratorAwait) Trace(c *Census) { c.Object(w.generator.object) }

func (w asyncGeneratorAwait) React(r *Realm, v Value, err error) error {
	g := w.generator
	if g.state == generatorRunning {
		return g.run(r, afterAwait(err), v)
	}
	return g.finish(r, v, err)
}

// run resumes the body for as long as it has requests to answer.
func (g *AsyncGenerator) run(r *Realm, how Resumption, v Value) error {
	g.state = generatorRunning
	for {
		result, why, err := r.runAsync(g.co, &g.waiter, how, v)
		switch why {
		case Awaiting:
			return nil
		case Finished:
			return g.finish(r, result, err)
		}
		if err := g.answer(r, result, false, nil); err != nil {
			return err
		}
		if g.first == nil {
			g.state = generatorSuspended
			return nil
		}
		how, v, r.running.origin = g.first.how, g.first.value, g.first.origin
	}
}

// finish gives the first request the body's outcome or an awaited return's.
func (g *AsyncGenerator) finish(r *Realm, v Value, err error) error {
	g.co, g.state = nil, generatorDraining
	if err := g.answer(r, v, true, err); err != nil {
		g.first, g.last, g.state = nil, nil, generatorCompleted
		return err
	}
	return g.drain(r)
}

// answer is AsyncGeneratorCompleteStep.
func (g *AsyncGenerator) answer(r *Realm, v Value, done bool, err error) error {
	q := g.first
	q.origin.release()
	if g.first = q.next; g.first == nil {
		g.last = nil
	}
	if err == nil {
		v = r.NewIterResult(v, done).Value()
	}
	return q.promise.Settle(r, v, err)
}

// drain is AsyncGeneratorDrainQueue.
func (g *AsyncGenerator) drain(r *Realm) error {
	for g.first != nil {
		if err := r.Step(1); err != nil {
			return err
		}
		r.running.origin = g.first.origin
		v, err := r.completion(g.first.how, g.first.value)
		if g.first.how == ResumeReturn {
			if err = r.awaitWith(v, &g.waiter); err == nil {
				return nil
			}
		}
		if err := g.answer(r, Undefined, true, err); err != nil {
			return err
		}
	}
	g.state = generatorCompleted
	return nil
}
