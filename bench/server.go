package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/dop251/goja"

	"github.com/pith/pith"
	"github.com/pith/pith/bench/server"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

func digest(output string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(output))) }

func jobScript(t task) (workload.Script, error) {
	source, err := server.Script(t.Program, t.Engine == gojaEngine)
	return workload.Script{Name: t.Program + ".js", Source: source}, err
}

// measureServer times warm requests.
func measureServer(ctx context.Context, t task) (sample, error) {
	job, err := jobScript(t)
	if err != nil {
		return sample{}, err
	}
	outcome, err := runScripts(ctx, t.Engine, []workload.Script{windowScript(t), embedded("stopwatch.js"),
		job, embedded("server.js"), {Name: "outcome.js", Source: "outcome"}})
	if err != nil {
		return sample{}, err
	}
	ms, result, _ := strings.Cut(outcome.Result, " ")
	value, err := strconv.ParseFloat(ms, 64)
	if err != nil {
		return sample{}, fmt.Errorf("the job ended with %q", outcome.Result)
	}
	return sample{Value: value, Output: digest(result)}, nil
}

// A loader loads a compiled job into a new runtime, and returns a function that serves a request there.
type loader func() (serve func() (string, error), err error)

// compileJob compiles t's job for a Go engine, with requests of the given size.
func compileJob(ctx context.Context, t task, size string) (loader, error) {
	job, err := jobScript(t)
	if err != nil {
		return nil, err
	}
	request := workload.Script{Name: "request.js", Source: "Promise.resolve(job.run(" + size + "))"}
	if t.Engine == gojaEngine {
		return compileGojaJob(job, request)
	}
	load, err := pith.Compile(job.Name, job.Source)
	call, callErr := pith.Compile(request.Name, request.Source)
	return func() (func() (string, error), error) {
		rt := pith.New()
		_, err := rt.Run(ctx, load)
		return func() (string, error) {
			v, err := rt.Run(ctx, call)
			if err == nil {
				v, err = rt.Await(ctx, v)
			}
			return v.String(), err
		}, err
	}, errors.Join(err, callErr)
}

func compileGojaJob(job, request workload.Script) (loader, error) {
	load, err := compileGoja(job)
	call, callErr := compileGoja(request)
	return func() (func() (string, error), error) {
		rt := goja.New()
		_, err := rt.RunProgram(load)
		return func() (string, error) {
			v, err := rt.RunProgram(call)
			if err != nil {
				return "", err
			}
			promise := v.Export().(*goja.Promise)
			if promise.State() != goja.PromiseStateFulfilled {
				return "", fmt.Errorf("the request failed: %v", promise.Result())
			}
			return promise.Result().String(), nil
		}, err
	}, errors.Join(err, callErr)
}

// repeat calls work once and then for a window. It returns the ms and the allocated bytes of each later call.
func repeat(window time.Duration, work func() (string, error)) (sample, error) {
	output, err := work()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	calls, start := 0.0, time.Now()
	for ; err == nil && (calls == 0 || time.Since(start) < window); calls++ {
		_, err = work()
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return sample{
		Value:  elapsed.Seconds() * 1e3 / calls,
		Bytes:  float64(after.TotalAlloc-before.TotalAlloc) / calls,
		Output: digest(output),
	}, err
}

// measureFirst times loading a compiled job into a new runtime, with one small request.
func measureFirst(ctx context.Context, t task) (sample, error) {
	load, err := compileJob(ctx, t, "1")
	if err != nil {
		return sample{}, err
	}
	return repeat(t.Window, func() (string, error) {
		serve, err := load()
		if err != nil {
			return "", err
		}
		return serve()
	})
}

// measureCores compares the throughput of a runtime on each core with that of one runtime on one.
func measureCores(ctx context.Context, t task) (sample, error) {
	load, err := compileJob(ctx, t, "job.size")
	if err != nil {
		return sample{}, err
	}
	one, alone, err := throughput(load, 1, t.Window)
	all, _, allErr := throughput(load, runtime.NumCPU(), t.Window)
	alone.Value = all / one
	return alone, errors.Join(err, allErr)
}

// throughput returns the requests in each ms of a runtime on each of some cores, and the first runtime's sample.
func throughput(load loader, cores int, window time.Duration) (total float64, first sample, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	servers := make([]func() (string, error), cores)
	for i := range servers {
		if servers[i], err = load(); err != nil {
			return 0, first, err
		}
	}
	samples, errs := make([]sample, cores), make([]error, cores)
	var all sync.WaitGroup
	for i, serve := range servers {
		all.Go(func() { samples[i], errs[i] = repeat(window, serve) })
	}
	all.Wait()
	for _, s := range samples {
		total += 1 / s.Value
	}
	return total, samples[0], errors.Join(errs...)
}
