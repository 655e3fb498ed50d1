package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/limits"
)

const (
	memoryLimit = 64 << 20
	// shownBuiltIns is how many of the slowest scripts outside the interpreter are listed.
	shownBuiltIns = 10
	// watchTime is how long a script that does not end is watched.
	watchTime = 500 * time.Millisecond
)

// latencies are one script's longest delay in each round, in order.
type latencies struct {
	name  string
	times []time.Duration
}

func (l latencies) median() time.Duration { return l.times[len(l.times)/2] }

func printLatency(rounds int) {
	var interpreter, builtIns []latencies
	for _, s := range limits.Hostile() {
		if s.Section == "The host" {
			continue
		}
		l := latencies{name: s.Name}
		for range rounds {
			l.times = append(l.times, longestDelay(s))
		}
		if slices.Sort(l.times); s.Section == "The interpreter" {
			interpreter = append(interpreter, l)
		} else {
			builtIns = append(builtIns, l)
		}
	}
	printWorst("Interpreter", interpreter, len(interpreter))
	fmt.Println()
	printWorst(fmt.Sprintf("Slowest of %d scripts in built-ins", len(builtIns)), builtIns, shownBuiltIns)
}

func printWorst(title string, list []latencies, n int) {
	slices.SortFunc(list, func(a, b latencies) int { return cmp.Compare(b.median(), a.median()) })
	fmt.Printf("| %s | longest delay in ms, median of the rounds | worst round |\n| --- | ---: | ---: |\n", title)
	for _, l := range list[:min(n, len(list))] {
		fmt.Printf("| %s | %.2f | %.2f |\n", l.name, milliseconds(l.median()), milliseconds(l.times[len(l.times)-1]))
	}
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// watcher is a context that notes the longest time for which nobody asked
// whether it had ended: the delay of a cancellation at the worst moment.
type watcher struct {
	context.Context
	asked   time.Time
	longest time.Duration
	waiting bool // on Done, which is no delay
}

func (w *watcher) note() {
	now := time.Now()
	if !w.waiting {
		w.longest = max(w.longest, now.Sub(w.asked))
	}
	w.asked, w.waiting = now, false
}

func (w *watcher) Err() error {
	err := w.Context.Err()
	if err == nil { // from then on the delay lasts until the entry returns
		w.note()
	}
	return err
}

func (w *watcher) Done() <-chan struct{} {
	w.note()
	w.waiting = true
	return w.Context.Done()
}

// longestDelay runs s until it ends or is cancelled.
func longestDelay(s limits.Script) time.Duration {
	rt := pith.New(pith.WithMemoryLimit(memoryLimit), pith.WithTimers(), pith.WithConsole(io.Discard))
	defer rt.Close()
	mustEval(rt, limits.Prelude)
	mustEval(rt, s.Setup)
	debug.FreeOSMemory() // so that every allocation pays for fresh pages

	ctx, cancel := context.WithTimeout(context.Background(), watchTime)
	defer cancel()
	w := &watcher{Context: ctx, asked: time.Now()}
	_, err := rt.EvalContext(w, s.Source)
	if err == nil || errors.As(err, new(*pith.Exception)) {
		_ = rt.Wait(w) // only its duration matters
	}
	w.note()
	return w.longest
}
