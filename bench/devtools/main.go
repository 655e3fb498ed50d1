// Devtools times script with a profiler and with a debugger, as ratios to a runtime that has
// neither. A second such runtime shows the noise. It needs npm for the first run.
//
//	go run ./devtools
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/bench/server"
	"github.com/pith/pith/devtools"
)

var (
	only   = flag.String("only", "", "a part of the names of the jobs to run")
	rounds = flag.Int("rounds", 100, "how often each runtime is timed")
)

// roundTime is long enough for samples and short enough to slip between other processes.
const roundTime = 2 * time.Millisecond

// extremes are the cheapest things that a profiler watches, where its share is largest.
var extremes = [][2]string{
	{"a loop of arithmetic", `var job = {run() { let x = 0; for (let i = 0; i < 1e4; i++) x = x + i & 255; return x }}`},
	{"recursion", `const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); var job = {run: () => fib(18)}`},
	{"calls of an empty Go function", `var job = {run() { for (let i = 0; i < 1e3; i++) nothing() }}`},
	{"entries that do nothing", `var job = {run() {}}`},
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatalf("%+v", err)
	}
	return v
}

// requester returns a function that has a new runtime of program run its job.
func requester(program *pith.Program, option pith.Option) func() {
	ctx, rt := context.Background(), pith.New(option)
	must(0, rt.Set("nothing", func() {}))
	must(rt.Run(ctx, program))
	run := must(must(rt.Get("job")).Object().Get("run"))
	return func() {
		if result := must(run.Call(ctx, 1)); result.Object() != nil {
			must(rt.Await(ctx, result))
		}
	}
}

// measure prints a job's row, and returns its ratios.
func measure(name, src string) (ratios []float64) {
	program := must(pith.Compile("job.js", src))
	var requests []func()
	for _, option := range []pith.Option{{}, {}, devtools.NewProfiler().Option(), devtools.NewDebugger().Option()} {
		requests = append(requests, requester(program, option))
		requests[len(requests)-1]()
	}
	count := 0
	for start := time.Now(); time.Since(start) < roundTime; count++ {
		requests[0]()
	}
	times := make([][]time.Duration, len(requests))
	for range *rounds {
		runtime.GC()
		// Whichever goes first or follows the debugger finds the processor's caches cold.
		for _, i := range rand.Perm(len(requests)) {
			requests[i]()
			start := time.Now()
			for range count {
				requests[i]()
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	fmt.Printf("| %s | %.2f |", name, float64(slices.Min(times[0]))/float64(count)/1e3)
	for _, list := range times[1:] {
		// Neighbours in time meet the same load, so this is the median of the rounds' ratios.
		each := make([]float64, len(list))
		for round := range list {
			each[round] = float64(list[round]) / float64(times[0][round])
		}
		slices.Sort(each)
		ratios = append(ratios, each[len(each)/2])
		fmt.Printf(" %.3f |", each[len(each)/2])
	}
	fmt.Println()
	return ratios
}

func main() {
	flag.Parse()
	runtime.GOMAXPROCS(1)
	debug.SetGCPercent(-1) // a collection would fall on one runtime, and hide the tools' share
	fmt.Println("| Job | µs | Neither | Profiler | Debugger |\n| --- | ---: | ---: | ---: | ---: |")
	for _, job := range extremes {
		if strings.Contains(job[0], *only) {
			measure(job[0], job[1])
		}
	}
	var logs [3]float64
	count := 0.0
	for _, name := range server.Names() {
		if strings.Contains(name, *only) {
			must(0, server.Install(context.Background()))
			for i, ratio := range measure(name, must(server.Script(name, false))) {
				logs[i] += math.Log(ratio)
			}
			count++
		}
	}
	if count > 0 {
		fmt.Printf("| the server suite's geometric mean | | %.3f | %.3f | %.3f |\n", math.Exp(logs[0]/count), math.Exp(logs[1]/count), math.Exp(logs[2]/count))
	}
}
