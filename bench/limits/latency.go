package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/limits"
)

const (
	memoryLimit = 64 << 20
	// shownBuiltIns is how many of the slowest scripts outside the interpreter are listed.
	shownBuiltIns = 10
)

// latencies are the times from cancelling one script to its return, in order.
type latencies struct {
	name  string
	times []time.Duration
}

func (l latencies) worst() time.Duration { return l.times[len(l.times)-1] }

func printLatency(rounds int) {
	var interpreter, builtIns []latencies
	for _, s := range limits.Hostile() {
		if s.Section == "The host" {
			continue
		}
		l := latencies{name: s.Name}
		for round := range rounds {
			// The moments differ so as to fall in different phases of the work.
			late, cancelled := cancelAfter(s, time.Duration(3+round*round*4)*time.Millisecond)
			if !cancelled {
				break
			}
			l.times = append(l.times, late)
		}
		switch slices.Sort(l.times); {
		case len(l.times) == 0:
		case s.Section == "The interpreter":
			interpreter = append(interpreter, l)
		default:
			builtIns = append(builtIns, l)
		}
	}
	printWorst("Interpreter", interpreter, len(interpreter))
	fmt.Println()
	printWorst(fmt.Sprintf("Slowest of %d scripts in built-ins", len(builtIns)), builtIns, shownBuiltIns)
}

func printWorst(title string, list []latencies, n int) {
	slices.SortFunc(list, func(a, b latencies) int { return cmp.Compare(b.worst(), a.worst()) })
	fmt.Printf("| %s | median ms after cancel | worst |\n| --- | ---: | ---: |\n", title)
	for _, l := range list[:min(n, len(list))] {
		fmt.Printf("| %s | %.2f | %.2f |\n", l.name, milliseconds(l.times[len(l.times)/2]), milliseconds(l.worst()))
	}
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// cancelAfter runs s, cancels it after delay, and returns how much longer it
// ran. cancelled is false if it had ended by then.
func cancelAfter(s limits.Script, delay time.Duration) (late time.Duration, cancelled bool) {
	rt := pith.New(pith.WithMemoryLimit(memoryLimit), pith.WithTimers(), pith.WithConsole(io.Discard))
	defer rt.Close()
	mustEval(rt, limits.Prelude)
	mustEval(rt, s.Setup)
	runtime.GC()

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	at := make(chan time.Time, 1)
	timer := time.AfterFunc(delay, func() {
		cancel()
		at <- time.Now()
	})
	_, err := rt.EvalContext(ctx, s.Source)
	if err == nil || errors.As(err, new(*pith.Exception)) {
		_ = rt.Wait(ctx) // only its duration matters
	}
	end := time.Now()
	if timer.Stop() {
		return 0, false
	}
	return max(end.Sub(<-at), 0), true
}
