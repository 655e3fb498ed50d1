package vm

import (
	"math/rand/v2"
	"time"
)

// A profiled realm reads the clock at some of its polls and around calls of host functions,
// and takes a sample if a period has ended since the last reading. There is no timer: Go
// runs one late on a busy machine, and mostly just as a goroutine blocks, so that it would
// blame the next host function for the script before it.

// SamplePeriod is the running time that one sample stands for.
const SamplePeriod = time.Millisecond

const (
	// stepTime is a high guess at a step's time, so that readings close in on a period's end.
	stepTime = 16 * time.Nanosecond
	// timedCallInterval is how often, on average, a host function's call may be timed. That
	// takes two readings, and would double the cost of the cheapest calls. Those that
	// are not timed are sampled by their steps, as built-ins are.
	timedCallInterval = 4 * time.Microsecond
	maxTimingCredit   = 100 * time.Millisecond
	// maxSampledCalls is the depth of a sample.
	maxSampledCalls = 128
)

type sampling struct {
	lastReading time.Time
	left        time.Duration // of the period
	credit      time.Duration // for timing calls
	readAt      int64         // the step at which the next reading is due
	calls       []Call
}

func (r *Realm) isSampled() bool { return r.Tools.Profiler != nil && r.Tools.stops == 0 }

// startSampling begins a stretch of time that counts.
func (r *Realm) startSampling() {
	t := r.Tools
	if t.lastReading.IsZero() { // so that a short-lived realm has its share of samples
		t.left, t.credit = 1+rand.N(SamplePeriod), 16*timedCallInterval
	}
	t.lastReading = monotonicNow()
	r.planReading()
}

var processStart = time.Now()

// monotonicNow takes half the time of time.Now.
func monotonicNow() time.Time { return processStart.Add(time.Since(processStart)) }

// planReading picks the step at random, or it could always be the same one of a loop.
func (r *Realm) planReading() {
	steps := min(int64(r.Tools.left/stepTime), 2*pollInterval)
	r.Tools.readAt = r.Steps() + steps/2 + rand.Int64N(steps/2+8)
	r.shortenSlice()
}

func (r *Realm) shortenSlice() {
	if excess := r.stepsLeft - max(r.Tools.readAt-r.Steps(), 0); excess > 0 {
		r.slice, r.stepsLeft = r.slice-excess, r.stepsLeft-excess
	}
}

// readClock gives the time since the last reading to where script is.
func (r *Realm) readClock(at moment, task string) {
	t, now := r.Tools, monotonicNow()
	elapsed := now.Sub(t.lastReading)
	t.lastReading, t.credit = now, min(t.credit+elapsed, maxTimingCredit)
	if t.left -= elapsed; t.left <= 0 {
		n := 1 - t.left/SamplePeriod
		t.left += n * SamplePeriod
		t.calls = r.appendCalls(t.calls[:0], maxSampledCalls, at)
		t.Profiler.Sample(t.calls, task, int64(n))
		clear(t.calls)
		t.lastReading = monotonicNow()
	}
	r.planReading()
}

// sampleAtPoll is the part of a poll that is for a profiler.
func (r *Realm) sampleAtPoll(at moment) {
	switch {
	case !r.isSampled():
	case r.Steps() > r.Tools.readAt:
		r.readClock(at, "")
	default:
		r.shortenSlice()
	}
}

// pollInLoop is Poll between two instructions.
//
//go:noinline
func (r *Realm) pollInLoop() error {
	if r.Tools != nil {
		r.sampleAtPoll(afterInstruction)
	}
	return r.Poll()
}

// BeginGoCall tells r's tools that a host function is about to run. If timed, EndGoCall must follow.
func (r *Realm) BeginGoCall() (timed bool) {
	if timed = r.mayTime(); timed {
		r.readClock(beforeCall, "")
	}
	return timed
}

// EndGoCall gives the time since BeginGoCall to the host function.
func (r *Realm) EndGoCall() { r.readClock(withinInstruction, "") }

func (r *Realm) mayTime() bool {
	if !r.isSampled() || r.Tools.credit < timedCallInterval {
		return false
	}
	r.Tools.credit -= timedCallInterval
	return true
}

// Task tells a profiler, if there is one, that the time until end is spent on something that
// has no call and takes few steps.
func (r *Realm) Task(name string) (end func()) {
	if r.Tools == nil || !r.isSampled() {
		return func() {}
	}
	r.readClock(withinInstruction, "")
	return func() { r.readClock(withinInstruction, name) }
}

// Idle is Task for time that no profile is to show.
func (r *Realm) Idle() (end func()) {
	if r.Tools == nil || !r.isSampled() || len(r.contexts) == 0 {
		return func() {}
	}
	r.readClock(withinInstruction, "")
	return r.startSampling
}
