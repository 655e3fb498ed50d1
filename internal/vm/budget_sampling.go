package vm

import (
	"math/rand/v2"
	"time"
)

// A profiled realm keeps its own time, and takes a sample for each period that ends. There is
// no timer: Go runs one late on a busy machine, and mostly just as a goroutine blocks, so
// that it would blame a host function for the script before it.
//
// A host function's time is read off the clock around its call. Script's is given to the next
// probe, which is a poll at a random step; the call of a host function would not do, since
// all the script between two calls would seem to be at the second.

// SamplePeriod is the running time that one sample stands for.
const SamplePeriod = time.Millisecond

const (
	// probeInterval is the time between probes, until they close in on the end of a period.
	probeInterval = 50 * time.Microsecond
	minProbeSteps = 8
	// A step that allocates or calls back takes 20 times as long as a tight loop's. Probes keep to
	// the slowest recent pace, up to slowStep, and let it fade. Going by the last probe's alone
	// skipped short, slow stretches, and gave the loop after a sort three times its share.
	slowStep  = 200 * time.Nanosecond
	paceFades = 0.985
	// timedCallInterval is how often, on average, a host function's call may be timed. That
	// takes two readings, and would double the cost of the cheapest calls. Those that
	// are not timed are found by probes, as built-ins are.
	timedCallInterval = 10 * time.Microsecond
	maxTimingCredit   = 100 * time.Millisecond
	// maxSampledCalls is the depth of a sample.
	maxSampledCalls = 128
)

type sampling struct {
	lastReading time.Duration
	left        time.Duration // of the period
	credit      time.Duration // for timing calls
	// The next probe is after step probeAt, which is probeSteps after the last. Script has
	// since run for scriptTime, in which owed periods have ended.
	probeAt, probeSteps, owed int64
	scriptTime                time.Duration
	pace                      float64 // in nanoseconds a step
	// timedEntry is the entry whose call of a host function is being timed, from 1.
	timedEntry int
	calls      []Call
}

func (r *Realm) isSampled() bool { return r.Tools.Profiler != nil && r.Tools.stops == 0 }

var processStart = time.Now()

// monotonicNow takes half the time of time.Now.
func monotonicNow() time.Duration { return time.Since(processStart) }

// startSampling begins a stretch of time that counts.
func (r *Realm) startSampling() {
	t := r.Tools
	if t.probeSteps == 0 { // at random, so that a short-lived realm has its share of samples
		t.left, t.credit, t.probeSteps = 1+rand.N(SamplePeriod), 8*timedCallInterval, minProbeSteps
		t.probeAt = rand.Int64N(2 * minProbeSteps)
	}
	t.lastReading = monotonicNow()
	r.shortenSlice()
}

// stopSampling ends that. What has taken long without a step will not be found by a probe.
func (r *Realm) stopSampling() {
	t := r.Tools
	if elapsed, periods := t.readClock(); elapsed > 4*probeInterval {
		r.sample(periods, withinInstruction, "")
	} else {
		t.scriptTime, t.owed = t.scriptTime+elapsed, t.owed+periods
	}
}

func (r *Realm) shortenSlice() {
	if excess := r.stepsLeft - max(r.Tools.probeAt-r.Steps(), 0); excess > 0 {
		r.slice, r.stepsLeft = r.slice-excess, r.stepsLeft-excess
	}
}

// readClock returns the time since the last reading, and how many periods have ended in it.
func (s *sampling) readClock() (elapsed time.Duration, periods int64) {
	now := monotonicNow()
	elapsed, s.lastReading = now-s.lastReading, now
	s.credit = min(s.credit+elapsed, maxTimingCredit)
	if s.left -= elapsed; s.left <= 0 {
		periods = 1 - int64(s.left/SamplePeriod)
		s.left += time.Duration(periods) * SamplePeriod
	}
	return elapsed, periods
}

// timeScript leaves the time since the last reading for the next probe.
func (s *sampling) timeScript() {
	elapsed, periods := s.readClock()
	s.scriptTime, s.owed = s.scriptTime+elapsed, s.owed+periods
}

// timeGo gives the time since the last reading to the Go code that script has called, or to task.
func (r *Realm) timeGo(task string) {
	_, periods := r.Tools.readClock()
	r.sample(periods, withinInstruction, task)
}

func (r *Realm) sample(periods int64, at moment, task string) {
	if t := r.Tools; periods > 0 {
		t.calls = r.appendCalls(t.calls[:0], maxSampledCalls, at)
		t.Profiler.Sample(t.calls, task, periods)
		clear(t.calls)
		t.lastReading = monotonicNow()
	}
}

// sampleAtPoll is the part of a poll that is for a profiler.
func (r *Realm) sampleAtPoll(at moment) {
	if !r.isSampled() {
		return
	}
	if t := r.Tools; r.Steps() > t.probeAt {
		t.timeScript()
		r.sample(t.owed, at, "")
		t.planProbe()
		t.probeAt, t.scriptTime, t.owed = r.Steps()+t.probeSteps, 0, 0
	}
	r.shortenSlice()
}

// planProbe chooses probeSteps, given the time that the last ones took.
func (s *sampling) planProbe() {
	s.pace = max(float64(max(s.scriptTime, 1))/float64(s.probeSteps), min(s.pace*paceFades, float64(slowStep)))
	steps := int64(float64(min(s.left/2, probeInterval)) / s.pace)
	steps = max(min(steps, 2*s.probeSteps, 4*pollInterval), minProbeSteps)
	s.probeSteps = steps/2 + rand.Int64N(steps+1) // or it could always be the same step of a loop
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

// CallGo calls a host function for a realm that has tools.
func (r *Realm) CallGo(f func() error) error {
	if !r.mayTime() {
		return f()
	}
	t := r.Tools
	t.timeScript()
	outer := t.timedEntry
	t.timedEntry = len(r.contexts)
	err := f()
	t.timedEntry = outer
	r.timeGo("")
	return err
}

func (r *Realm) mayTime() bool {
	if r.Tools.credit < timedCallInterval || !r.isSampled() {
		return false
	}
	r.Tools.credit -= timedCallInterval
	return true
}

// sampleAtBegin comes before an entry is counted.
func (r *Realm) sampleAtBegin() {
	switch t := r.Tools; {
	case len(r.contexts) == 0:
		t.timedEntry = 0
		r.startSampling()
	case len(r.contexts) == t.timedEntry && r.mayTime():
		r.timeGo("")
	}
}

// sampleAtEnd comes while an entry is still counted.
func (r *Realm) sampleAtEnd() {
	switch t := r.Tools; {
	case len(r.contexts) == 1:
		r.stopSampling()
		t.probeAt -= r.Steps() // the next entry counts from 0
	case len(r.contexts) == t.timedEntry+1 && r.mayTime():
		t.timeScript()
	}
}

// Task tells a profiler, if there is one, that the time until end is spent on something that
// has no call and takes few steps.
func (r *Realm) Task(name string) (end func()) {
	if r.Tools == nil || !r.isSampled() {
		return func() {}
	}
	r.Tools.timeScript()
	return func() { r.timeGo(name) }
}

// Idle is Task for time that no profile is to show.
func (r *Realm) Idle() (end func()) {
	if r.Tools == nil || !r.isSampled() || len(r.contexts) == 0 {
		return func() {}
	}
	r.stopSampling()
	return r.startSampling
}
