package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/dop251/goja"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

// secondsPerRun is the Stopwatch of testdata/stopwatch.js, for work that starts in Go.
func secondsPerRun(window time.Duration, run func() error) (float64, error) {
	const minRuns = 2
	err := run()
	runs, start := 0, time.Now()
	for ; err == nil && (runs < minRuns || time.Since(start) < window); runs++ {
		err = run()
	}
	return time.Since(start).Seconds() / float64(runs), err
}

// measureCompile takes an early TypeScript compiler: 1.2 MB of code with few comments.
func measureCompile(_ context.Context, t task) (sample, error) {
	const name = "typescript-compiler.js"
	source, err := octane.Read("lib/octane/" + name)
	if err != nil {
		return sample{}, err
	}
	seconds, err := secondsPerRun(t.Window, func() (err error) {
		if t.Engine == pithEngine {
			_, err = pith.Compile(name, source)
		} else {
			_, err = compileGoja(workload.Script{Name: name, Source: source})
		}
		return err
	})
	return sample{Value: seconds * 1e3 / (float64(len(source)) / 1e6)}, err
}

const (
	startupLine   = "Math.max(price * 2, 10)"
	startupPrice  = 21
	startupResult = 42
)

func startPith() (rt any, result float64, err error) {
	r := pith.New()
	if err := r.Set("price", startupPrice); err != nil {
		return nil, 0, err
	}
	v, err := r.Eval(startupLine)
	return r, v.Float(), err
}

func startGoja() (rt any, result float64, err error) {
	r := goja.New()
	if err := r.Set("price", startupPrice); err != nil {
		return nil, 0, err
	}
	v, err := r.RunString(startupLine)
	if err != nil {
		return nil, 0, err
	}
	return r, v.ToFloat(), nil
}

func measureStartup(_ context.Context, t task) (sample, error) {
	start := startGoja
	if t.Engine == pithEngine {
		start = startPith
	}
	seconds, err := secondsPerRun(t.Window, func() error {
		_, result, err := start()
		if result != startupResult {
			err = errors.Join(err, fmt.Errorf("%s gave %v", startupLine, result))
		}
		return err
	})

	kept := make([]any, 1000)
	before := liveHeap()
	for i := 0; i < len(kept) && err == nil; i++ {
		kept[i], _, err = start()
	}
	growth := liveHeap() - before
	runtime.KeepAlive(kept)
	return sample{Value: seconds * 1e6, Bytes: growth / float64(len(kept))}, err
}

func liveHeap() float64 {
	runtime.GC()
	runtime.GC() // a sync.Pool takes two collections to empty
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
