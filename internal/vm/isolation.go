package vm

// An isolated realm ([Config.Isolated]) runs one evaluation of a rule after another,
// and none may leave anything for the next. This file owns that promise, and the rest
// of the engine keeps it by three rules:
//
//   - An object that outlives an evaluation goes through [Realm.Share], which locks it.
//   - Whatever changes an object first asks [Object.IsLocked], or tests flagLocked.
//   - Other state is in a [Local] that has a Reset method.
//
// What cannot be undone makes [Realm.Finish] refuse the realm, and its host makes a
// new one. The realm stays within one entry for life: [Realm.Restart] and Finish
// bracket each evaluation, and do less than Begin and End.

// Share says that o, which may be nil, outlives the running evaluation. An isolated
// realm locks it: every change to it throws. Unlike freezing, that leaves objects
// that inherit from o free to shadow its properties.
func (r *Realm) Share(o *Object) {
	if r.Isolated && o != nil {
		r.ownShape(o)
		o.flags |= flagLocked
	}
}

// mayLearn reports whether what one run of some code does may change what the next allocates.
func (r *Realm) mayLearn() bool { return !r.Isolated }

// IsLocked reports whether o is shared between evaluations.
func (o *Object) IsLocked() bool { return o.flags&flagLocked != 0 }

func (r *Realm) lockedError() error {
	return r.TypeErrorf("built-in objects are read-only in an expression")
}

// notePrototype hears that o has become a prototype.
func (r *Realm) notePrototype(o *Object) { r.ownPrototype = r.ownPrototype || !o.IsLocked() }

type resetter interface{ Reset() }

func (r *Realm) adoptLocal(local Tracer) {
	if state, ok := local.(resetter); ok && r.Isolated {
		r.resetters = append(r.resetters, state)
	}
}

// Reset makes an isolated realm forget what an evaluation left in it. It skips
// what the evaluation did not touch.
func (r *Realm) Reset() {
	if r.usedLocals {
		for _, state := range r.resetters {
			state.Reset()
		}
		r.usedLocals = false
	}
	if r.weak != nil || r.jobs != nil {
		r.dropWeakState()
		r.DropJobs()
	}
}

// Finish is Reset at the end of what Restart began. It also drops the context
// and the registers, and all that was kept after mark. It reports whether the
// realm may serve another evaluation.
func (r *Realm) Finish(mark int) bool {
	r.Reset()
	r.forgetReady()
	r.DropRoots(mark)
	r.dropContext()
	if f := r.root.next; f != nil && f.code != nil && len(r.chunks) == 1 && (f.next == nil || f.next.code == nil) {
		dropPointers(f.base.span(int(f.code.size))) // of the only frame that has run
	} else {
		r.clearStack()
	}
	return r.aborted == nil && !r.ownPrototype
}
