package main

import (
	"context"
	"fmt"
	"log"
	"maps"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/limits"
)

// usualSize is the n of a workload.
var usualSize = 50_000

// tightLoops are where looking at the clock has the least other work to hide behind.
var tightLoops = map[string]string{
	"empty loop": `(() => { for (let i = 0, end = 400 * n; i < end; i++); })()`,
	"calls":      `const fib = k => k < 2 ? k : fib(k - 1) + fib(k - 2); for (let i = 0; i < n / 100; i++) fib(18)`,
	"garbage":    `(() => { let o; for (let i = 0; i < 40 * n; i++) o = {i, list: [i]} })()`,
}

// hostWorkloads read doc, a Go value whose size is n.
var hostWorkloads = map[string]string{
	"a Go string by index":     `let spaces = 0; for (let i = 0; i < doc.Text.length; i++) spaces += doc.Text[i] === ' '`,
	"read-only bytes by index": `let spaces = 0; for (let i = 0; i < doc.Bytes.length; i++) spaces += doc.Bytes[i] === 32`,
}

type document struct {
	Text  string
	Bytes []byte
}

func withDocument(n int) pith.Option {
	text := strings.Repeat("café ", n/5)
	return pith.WithGlobals(map[string]any{"doc": pith.ReadOnly(&document{text, []byte(text)})})
}

// timeOf returns how long a workload takes in a new runtime.
func timeOf(ctx context.Context, src string, n int, opts ...pith.Option) time.Duration {
	rt := pith.New(opts...)
	runtime.GC()
	start := time.Now()
	if _, err := rt.EvalContext(ctx, fmt.Sprintf("const n = %d; %s", n, src)); err != nil {
		log.Fatalf("%.80s: %v", src, err)
	}
	return time.Since(start)
}

// fastest runs a and b in turn, so that both meet the same noise, and returns the best of each.
func fastest(rounds int, a, b func() time.Duration) (bestA, bestB time.Duration) {
	bestA, bestB = math.MaxInt64, math.MaxInt64
	for range rounds {
		bestA, bestB = min(bestA, a()), min(bestB, b())
	}
	return bestA, bestB
}

func printCost(rounds int) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	limited := []pith.Option{pith.WithTimeout(time.Hour), pith.WithStepLimit(1 << 50), pith.WithMemoryLimit(memoryLimit)}
	workloads := maps.Clone(limits.Workloads)
	maps.Copy(workloads, tightLoops)

	fmt.Println("| Workload | ms with no limits | with a context, a timeout, steps and 64 MiB | cost |\n| --- | ---: | ---: | ---: |")
	product := 1.0
	for _, name := range slices.Sorted(maps.Keys(workloads)) {
		free, bound := fastest(3*rounds,
			func() time.Duration {
				return timeOf(context.Background(), workloads[name], usualSize, pith.WithMemoryLimit(0))
			},
			func() time.Duration { return timeOf(ctx, workloads[name], usualSize, limited...) })
		ratio := bound.Seconds() / free.Seconds()
		product *= ratio
		fmt.Printf("| %s | %.1f | %.1f | %+.1f%% |\n", name, milliseconds(free), milliseconds(bound), 100*(ratio-1))
	}
	fmt.Printf("| geometric mean | | | %+.1f%% |\n", 100*(math.Pow(product, 1/float64(len(workloads)))-1))
}

func printGrowth(rounds int) {
	fmt.Printf("| Workload | ms at n = %d | at ten times that | ratio |\n| --- | ---: | ---: | ---: |\n", usualSize)
	workloads := maps.Clone(limits.Workloads)
	maps.Copy(workloads, hostWorkloads)
	for _, name := range slices.Sorted(maps.Keys(workloads)) {
		at := func(n int) func() time.Duration {
			return func() time.Duration {
				debug.FreeOSMemory() // or only the larger size would pay for fresh pages
				return timeOf(context.Background(), workloads[name], n, withDocument(n))
			}
		}
		usual, large := fastest(rounds, at(usualSize), at(10*usualSize))
		fmt.Printf("| %s | %.1f | %.1f | %.1f |\n", name, milliseconds(usual), milliseconds(large), large.Seconds()/usual.Seconds())
	}
}
