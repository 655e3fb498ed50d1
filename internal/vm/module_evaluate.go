package vm

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pith/pith/internal/bytecode"
)

// moduleEvaluation is the part of a module record that evaluation uses.
type moduleEvaluation struct {
	failure *Throw
	// promise is the top-level capability, once the module was imported for itself.
	promise *Promise
	// walk is the search that has the module on its stack.
	walk          *moduleWalk
	ancestorIndex int
	cycleRoot     *Module
	// asyncOrder is positive from when the module is known to be asynchronous
	// until it is evaluated.
	asyncOrder   int64
	pending      int // asynchronous dependencies that are not yet evaluated
	asyncParents []*Module
	// origin is that of the import that waits for the module, while asyncOrder is positive.
	origin *Origin
}

// moduleWalk is one depth-first search that evaluates modules.
type moduleWalk struct {
	stack []*Module
	index int
}

// asyncModuleSet has a realm's asynchronous modules that are not yet evaluated.
type asyncModuleSet struct {
	unfinished map[*Module]struct{}
	count      int64 // of all there have been, which orders them
}

func (s *asyncModuleSet) Trace(c *Census) {
	for m := range s.unfinished {
		c.Visit(m)
		m.origin.Trace(c)
	}
}

var asyncModules = NewLocal[asyncModuleSet]()

func (s *asyncModuleSet) add(m *Module) {
	if s.unfinished == nil {
		s.unfinished = map[*Module]struct{}{}
	}
	s.count++
	m.asyncOrder, s.unfinished[m] = s.count, struct{}{}
}

// finish marks m as evaluated; failure is nil if it succeeded.
func (m *Module) finish(r *Realm, failure *Throw) {
	if m.asyncOrder > 0 {
		delete(asyncModules.Of(r).unfinished, m)
		m.origin = nil
	}
	m.status, m.failure, m.walk, m.asyncOrder = moduleEvaluated, failure, nil, 0
}

func byAsyncOrder(a, b *Module) int { return cmp.Compare(a.asyncOrder, b.asyncOrder) }

// interruptModules fails the modules that are waiting when an abort ends: the
// job or timer that would resume one may be gone, and no import is to wait for ever.
func (r *Realm) interruptModules() {
	for _, m := range slices.SortedFunc(maps.Keys(asyncModules.Of(r).unfinished), byAsyncOrder) {
		if m.status != moduleEvaluated {
			m.failAsync(r, m.interrupted(r))
		}
	}
}

func (m *Module) awaits() bool { return m.compiled.Body.Kind == bytecode.Async }

// evaluate is Evaluate.
func (m *Module) evaluate(r *Realm) (*Promise, error) {
	if m.status == moduleEvaluating {
		// A host function imports a module that is calling it: a cycle like any other.
		p := r.NewPromise()
		return p, p.Resolve(r, Undefined)
	}
	if m.cycleRoot != nil && m.failure == nil {
		m = m.cycleRoot
	}
	if m.promise != nil {
		return m.promise, nil
	}
	m.promise = r.NewPromise()
	m.promise.MarkHandled(r)
	walk := new(moduleWalk)
	var thrown *Throw
	defer func() { walk.abandon(r, m, thrown) }()
	err := m.evaluateInner(r, walk)
	if thrown = AsThrow(err); err == nil && m.status == moduleEvaluated {
		err = m.promise.Resolve(r, Undefined)
	} else if thrown != nil {
		err = m.promise.Settle(r, Undefined, thrown)
	}
	return m.promise, err
}

// abandon fails the modules that a search left on its stack. thrown is nil if
// an abort or a panic ended it.
func (w *moduleWalk) abandon(r *Realm, root *Module, thrown *Throw) {
	if root.status == moduleLinked {
		root.promise = nil // nothing of it has run, so a later import may try again
	}
	if len(w.stack) > 0 && thrown == nil {
		thrown = w.stack[len(w.stack)-1].interrupted(r)
		_ = root.promise.Settle(r, Undefined, thrown) // a rejection cannot fail
	}
	for _, m := range w.stack {
		m.finish(r, thrown)
	}
}

// interrupted is what later imports get of a module that an abort cut short:
// running it again would repeat its effects.
func (m *Module) interrupted(r *Realm) *Throw {
	return AsThrow(r.ErrorAt(m.compiled.Source, 0, &ErrorPrototype, "the evaluation of %s was interrupted", m.label()))
}

// evaluateInner is InnerModuleEvaluation.
func (m *Module) evaluateInner(r *Realm, w *moduleWalk) error {
	if m.status != moduleLinked {
		r.RecordSteps(1)
		return m.failure.asError()
	}
	if err := r.Enter(); err != nil {
		return err
	}
	defer r.Leave()
	index := w.index
	m.status, m.walk, m.ancestorIndex = moduleEvaluating, w, index
	w.index++
	w.stack = append(w.stack, m)
	for _, required := range m.requested {
		if err := required.evaluateInner(r, w); err != nil {
			return err
		}
		switch {
		case required.status != moduleEvaluating:
			if required = required.cycleRoot; required.failure != nil {
				return required.failure
			}
		case required.walk == w:
			m.ancestorIndex = min(m.ancestorIndex, required.ancestorIndex)
		}
		if required.asyncOrder > 0 {
			m.pending++
			required.asyncParents = append(required.asyncParents, m)
		}
	}
	if m.pending > 0 || m.awaits() {
		asyncModules.Of(r).add(m)
		m.origin = r.Origin()
	}
	if m.pending == 0 {
		if err := m.execute(r); err != nil {
			return err
		}
	}
	for m.ancestorIndex == index && m.status == moduleEvaluating {
		member := pop(&w.stack)
		member.status, member.walk, member.cycleRoot = moduleEvaluated, nil, m
		if member.asyncOrder > 0 {
			member.status = moduleEvaluatingAsync
		}
	}
	return nil
}

// execute runs m's body. If that awaits, it returns no throw: the outcome comes as a job.
func (m *Module) execute(r *Realm) error {
	result, err := m.call(r, m.compiled.Body)
	if !m.awaits() {
		return err
	}
	if err != nil {
		if result, err = r.SettledPromise(Undefined, err); err != nil {
			return err
		}
	}
	PayloadOf[Promise](result).Then(r, moduleBodyEnd{m})
	return nil
}

// moduleBodyEnd waits for the body of a module that awaits.
type moduleBodyEnd struct{ *Module }

// React implements Reaction.
func (m moduleBodyEnd) React(r *Realm, _ Value, err error) error {
	if err != nil {
		m.failAsync(r, AsThrow(err))
		return nil
	}
	return m.fulfilAsync(r)
}

// fulfilAsync is AsyncModuleExecutionFulfilled.
func (m *Module) fulfilAsync(r *Realm) error {
	if m.status == moduleEvaluated {
		return nil
	}
	m.succeed(r)
	ready := m.availableAncestors(r)
	defer func() {
		for _, left := range ready { // by an abort or a panic
			left.failAsync(r, left.interrupted(r))
		}
	}()
	for ; len(ready) > 0; ready = ready[1:] {
		next := ready[0]
		if next.status == moduleEvaluated {
			continue
		}
		r.SwapOrigin(next.origin) // until the job ends
		switch err := next.execute(r); {
		case AsThrow(err) != nil:
			next.failAsync(r, AsThrow(err))
		case err != nil:
			return err
		case !next.awaits():
			next.succeed(r)
		}
	}
	return nil
}

func (m *Module) succeed(r *Realm) {
	m.finish(r, nil)
	if m.promise != nil {
		_ = m.promise.Resolve(r, Undefined) // only a thenable could make this fail
	}
}

// availableAncestors is GatherAvailableAncestors, sorted into the order to run them in.
func (m *Module) availableAncestors(r *Realm) []*Module {
	var ready []*Module
	for todo := []*Module{m}; len(todo) > 0; {
		for _, parent := range pop(&todo).asyncParents {
			r.RecordSteps(1)
			if parent.failure != nil || parent.cycleRoot != nil && parent.cycleRoot.failure != nil {
				continue
			}
			if parent.pending--; parent.pending == 0 {
				ready = append(ready, parent)
				if !parent.awaits() {
					todo = append(todo, parent)
				}
			}
		}
	}
	slices.SortFunc(ready, byAsyncOrder)
	return ready
}

// failAsync is AsyncModuleExecutionRejected.
func (m *Module) failAsync(r *Realm, thrown *Throw) {
	for todo := []*Module{m}; len(todo) > 0; r.RecordSteps(1) {
		next := pop(&todo)
		if next.status == moduleEvaluated {
			continue
		}
		next.finish(r, thrown)
		if next.promise != nil {
			_ = next.promise.Settle(r, Undefined, thrown) // a rejection cannot fail
		}
		for _, parent := range slices.Backward(next.asyncParents) {
			todo = append(todo, parent)
		}
	}
}
