package vm

import "github.com/pith/pith/internal/bytecode"

// startCoroutine returns the result of the call of fn whose frame is co.
func (r *Realm) startCoroutine(co *Coroutine, fn *Object) (Value, error) {
	switch fn.Compiled().Kind {
	case bytecode.Generator:
		proto, err := r.PrototypeFor(fn, &GeneratorPrototype)
		if err != nil {
			return Undefined, err
		}
		o, g := NewWith[Generator](r, proto)
		g.co = co
		return o.Value(), nil
	case bytecode.AsyncGenerator:
		proto, err := r.PrototypeFor(fn, &AsyncGeneratorPrototype)
		if err != nil {
			return Undefined, err
		}
		o, g := NewWith[AsyncGenerator](r, proto)
		g.object, g.co, g.waiter.reaction = o, co, asyncGeneratorAwait{g}
		return o.Value(), nil
	}
	a := r.newAsyncCall(co)
	promise := a.promise.Value()
	return promise, a.React(r, Undefined, nil)
}

type generatorState uint8

const (
	generatorUnstarted generatorState = iota
	generatorSuspended
	generatorRunning
	// generatorDraining is an async generator that has ended but has requests left.
	generatorDraining
	generatorCompleted
)

// Generator is the payload of a generator.
type Generator struct {
	co    *Coroutine // nil once completed
	state generatorState
}

// Trace implements Tracer.
func (g *Generator) Trace(c *Census) {
	if g.co != nil {
		c.Visit(g.co)
	}
}

func (g *Generator) resume(r *Realm, how Resumption, v Value) (Value, Suspension, error) {
	switch {
	case g.state == generatorRunning:
		return Undefined, Finished, r.TypeErrorf("the generator is already running")
	case g.state == generatorSuspended || g.state == generatorUnstarted && how == ResumeNext:
		g.state = generatorRunning
		v, why, err := g.co.Resume(r, how, v)
		if g.state = generatorSuspended; why == Finished || err != nil {
			*g = Generator{state: generatorCompleted}
		}
		return v, why, err
	}
	*g = Generator{state: generatorCompleted}
	v, err := r.completion(how, v)
	return v, Finished, err
}

// completion is what a generator that has ended answers.
func (r *Realm) completion(how Resumption, v Value) (Value, error) {
	switch how {
	case ResumeThrow:
		return Undefined, r.Throw(v)
	case ResumeReturn:
		return v, nil
	}
	return Undefined, nil
}

// Resume is the generator's next, throw or return method.
func (g *Generator) Resume(r *Realm, how Resumption, v Value) (Value, error) {
	v, why, err := g.resume(r, how, v)
	if err != nil || why == Delegated {
		return v, err
	}
	return r.NewIterResult(v, why == Finished).Value(), nil
}

// Step is next without the result object; ok is false at the end.
func (g *Generator) Step(r *Realm) (v Value, ok bool, err error) {
	v, why, err := g.resume(r, ResumeNext, Undefined)
	if err == nil && why == Delegated {
		return r.ReadIterResult(v, true)
	}
	return v, err == nil && why != Finished, err
}
