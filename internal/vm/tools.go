package vm

import (
	bc "github.com/pith/pith/internal/bytecode"
)

// Tools are what watches a realm. Most have none, and pay for a nil check at each
// entry, poll, throw and call of a host function.
type Tools struct {
	// Either may be nil. They never change.
	Profiler Profiler
	Debugger Debugger

	// The rest is for one realm, which makes a Tools of its own.

	// Thread is the debugger's.
	Thread any
	sampling
	stoppedTime
}

// Profiler is told where script is, once for each [SamplePeriod] that it runs.
type Profiler interface {
	// Sample says that n periods were spent in calls, the innermost first, and within
	// those on the engine's task, unless that is empty. It must not keep calls.
	Sample(calls []Call, task string, n int64)
}

// Debugger is told what the debug variants of code do. It may wait, and run script.
type Debugger interface {
	// Script and Module return what to run in the place of code from the host or from a file.
	Script(*bc.Function) *bc.Function
	Module(*bc.Module) *bc.Module
	// Reached says that the innermost call is at a stop of source. A step passes one that is quiet.
	Reached(r *Realm, source *bc.Source, stop int32, quiet bool)
	// Thrown says that t is about to unwind a debug variant. It may be told of one throw
	// again, but not as fresh.
	Thrown(r *Realm, t *Throw, fresh bool)
}

// With returns the tools of t, which may be nil, with p and d in the place of its own unless they are nil.
func (t *Tools) With(p Profiler, d Debugger) *Tools {
	if t != nil && p == nil {
		p = t.Profiler
	}
	if t != nil && d == nil {
		d = t.Debugger
	}
	return &Tools{Profiler: p, Debugger: d}
}

// Debugs reports whether t, which may be nil, has a debugger.
func (t *Tools) Debugs() bool { return t != nil && t.Debugger != nil }

// ScriptToRun returns script, or its debug variant if r has a debugger.
func (r *Realm) ScriptToRun(script *bc.Function) *bc.Function {
	if !r.Tools.Debugs() {
		return script
	}
	defer r.StopClock()()
	return r.Tools.Debugger.Script(script)
}

// ModuleToRun is ScriptToRun for a module.
func (r *Realm) ModuleToRun(module *bc.Module) *bc.Module {
	if !r.Tools.Debugs() {
		return module
	}
	defer r.StopClock()()
	return r.Tools.Debugger.Module(module)
}

func opDebug(r *Realm, f *frame, in *bc.Instr) error {
	if r.Tools.Debugs() {
		r.Tools.Debugger.Reached(r, f.code.fn.Source, in.X, in.N != 0)
	}
	return nil
}
