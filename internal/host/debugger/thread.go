package debugger

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/go-dap"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/vm"
)

// This file decides, on a runtime's own goroutine, whether it is to stop.

// thread is what one session knows of one runtime.
type thread struct {
	s  *Session
	id int // the last that it had
	// busy says that the script which is running is the client's.
	busy     bool
	stepping *vm.Stepping
	// last is the stop that was handled last, until script passes one at another place.
	last struct {
		source *bc.Source
		stop   int32
	}
	// thrown is the last value that script was stopped for, or Empty.
	thrown vm.Value
}

// threadOf returns nil if r is to run on.
func (d *Debugger) threadOf(r *vm.Realm) *thread {
	s := d.active.Load()
	t, _ := r.Tools.Thread.(*thread)
	switch {
	case t != nil && t.busy:
		return nil
	case s == nil:
		r.Tools.Thread = nil
		return nil
	case t == nil || t.s != s:
		t = &thread{s: s, thrown: vm.Empty}
		r.Tools.Thread = t
	}
	return t
}

// Reached implements vm.Debugger.
func (d *Debugger) Reached(r *vm.Realm, source *bc.Source, number int32, quiet bool) {
	t := d.threadOf(r)
	if t == nil {
		return
	}
	s, at := t.s, source.Debug.Stops[number]
	breakpoints := s.breakpointsIn(source)[number]
	arrived := !quiet && t.stepping != nil && t.stepping.HasArrived(r)
	paused := !quiet && s.pausing.Load() != nil
	if breakpoints == nil && !arrived && !paused && !at.Debugger {
		if t.last.source != nil && !t.repeats(source, number) {
			t.last.source = nil
		}
		return
	}
	if _, _, written := srcmap.Find(source, int(at.Offset)); !at.Debugger && (!written || t.repeats(source, number) && !paused) {
		return
	}
	t.last.source, t.last.stop = source, number

	defer r.StopClock()()
	why := dap.StoppedEventBody{Reason: "breakpoint"}
	for _, b := range breakpoints {
		if t.hits(r, b) {
			why.HitBreakpointIds = append(why.HitBreakpointIds, b.id)
		}
	}
	switch pausing := s.takePause(paused); {
	case why.HitBreakpointIds != nil:
	case at.Debugger:
		why.Description = "Paused on a debugger statement"
	case pausing != nil:
		why.Reason = *pausing
	case arrived:
		why.Reason = "step"
	default:
		return
	}
	t.stop(r, why, int(at.Offset), nil)
}

// takePause returns the reason for a pause, to only one of the runtimes that have seen it.
func (s *Session) takePause(seen bool) *string {
	if !seen {
		return nil
	}
	return s.pausing.Swap(nil)
}

// repeats reports whether a stop is another one at the place of the last, as when one
// statement of the author's has become several.
func (t *thread) repeats(source *bc.Source, number int32) bool {
	if t.last.source != source || t.last.stop == number {
		return false
	}
	_, a, _ := srcmap.Find(source, int(source.Debug.Stops[number].Offset))
	_, b, _ := srcmap.Find(source, int(source.Debug.Stops[t.last.stop].Offset))
	return a.File == b.File && a.Place == b.Place
}

// Thrown implements vm.Debugger.
func (d *Debugger) Thrown(r *vm.Realm, throw *vm.Throw, fresh bool) {
	t := d.threadOf(r)
	if t == nil {
		return
	}
	c := t.s.settings.Load()
	if !c.uncaught || !fresh && throw.Value == t.thrown || !c.caught && r.WillCatch() {
		return
	}
	t.thrown = throw.Value
	defer r.StopClock()()
	why := dap.StoppedEventBody{Reason: "exception", Description: "Paused on an exception"}
	_ = t.aside(r, func() error { // the stop does not depend on the text
		why.Text = summarise(r, throw)
		return nil
	})
	t.stop(r, why, -1, throw)
}

// hits reports whether b is to stop script now. So is one whose condition fails, or the fault would go unseen.
func (t *thread) hits(r *vm.Realm, b *breakpoint) (stops bool) {
	if b.Condition == "" && b.LogMessage == "" {
		return b.passes(b.hits.Add(1))
	}
	call := r.Calls(1)[0]
	err := t.aside(r, func() error {
		if b.Condition != "" {
			if v, err := evaluate(r, call, b.Condition); err != nil || !v.ToBoolean() {
				return err
			}
		}
		if stops = b.passes(b.hits.Add(1)); stops && b.LogMessage != "" {
			t.s.say(interpolate(r, call, b.LogMessage))
			stops = false
		}
		return nil
	})
	if err != nil {
		t.s.say("the condition of the breakpoint has failed: " + err.Error())
	}
	return stops || err != nil
}

// interpolate replaces each {expression} in the message of a logpoint.
func interpolate(r *vm.Realm, call vm.Call, message string) string {
	var b strings.Builder
	depth, start := 0, 0
	for i, c := range message {
		switch {
		case c == '{':
			if depth++; depth == 1 {
				b.WriteString(message[start:i])
				start = i
			}
		case c == '}' && depth > 0:
			if depth--; depth > 0 {
				continue
			}
			if v, err := evaluate(r, call, message[start+1:i]); err != nil {
				b.WriteString("<" + err.Error() + ">")
			} else if v.IsString() {
				b.WriteString(v.Str().String())
			} else {
				b.WriteString(preview(r, v))
			}
			start = i + 1
		}
	}
	return b.String() + message[start:]
}

// asideTime bounds what a client has evaluated, which may never end.
const asideTime = 5 * time.Second

var errTooLong = errors.New("stopped after " + asideTime.String())

// aside runs f as an entry that passes all stops, and whose failure is not script's.
func (t *thread) aside(r *vm.Realm, f func() error) (err error) {
	ctx, cancel := context.WithCancelCause(t.s.ctx)
	defer cancel(nil)
	defer time.AfterFunc(asideTime, func() { cancel(errTooLong) }).Stop()
	defer whenEnded(r, func() { cancel(nil) })()
	t.busy = true
	defer func() { t.busy = false }()
	r.Unmetered(ctx, func() {
		err = host.Of(r).Enter(host.Inherit, func() error { return plain(r, f()) })
	})
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// whenEnded has f called if the context of an entry in progress ends before stop is called.
func whenEnded(r *vm.Realm, f func()) (stop func()) {
	var stops []func() bool
	for _, ctx := range r.Contexts() {
		stops = append(stops, context.AfterFunc(ctx, f))
	}
	return func() {
		for _, stop := range stops {
			stop()
		}
	}
}
