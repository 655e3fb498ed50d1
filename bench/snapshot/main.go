// Snapshot times a request that starts from a snapshot beside one that loads its
// compiled programs into a new runtime. It needs npm for the first run.
//
//	go run ./snapshot
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"time"

	"github.com/pith/pith"
)

var (
	only     = flag.String("only", "", "a part of the names of the jobs to run")
	duration = flag.Duration("time", 300*time.Millisecond, "how long each timing lasts")
	warmed   = flag.Bool("warmed", false, "serve one request before taking the snapshot")
	profile  = flag.String("profile", "", "a file for a CPU profile of the requests from snapshots")
)

const rounds = 3

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatalf("%+v", err)
	}
	return v
}

// request calls the job's function in rt.
func request(rt *pith.Runtime) string {
	return must(must(rt.Get("handle")).Call(context.Background(), 7)).String()
}

// perRequest returns the nanoseconds that pass for each call of serve, on some goroutines.
func perRequest(goroutines int, serve func()) float64 {
	runtime.GC()
	counts, start := make([]int, goroutines), time.Now()
	var all sync.WaitGroup
	for i := range counts {
		all.Go(func() {
			n := 0
			for ; time.Since(start) < *duration; n++ {
				serve()
			}
			counts[i] = n
		})
	}
	all.Wait()
	total := 0
	for _, n := range counts {
		total += n
	}
	return float64(time.Since(start)) / float64(total)
}

// held returns the bytes of Go's heap that each new runtime keeps.
func held(newRuntime func() *pith.Runtime) float64 {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	kept, before := make([]*pith.Runtime, 20), live()
	for i := range kept {
		kept[i] = newRuntime()
	}
	defer runtime.KeepAlive(kept)
	return (live() - before) / float64(len(kept))
}

// measure prints a job's row, and returns how many times as fast a snapshot makes it.
func measure(j job) float64 {
	load := j.compile()
	served := func(rt *pith.Runtime) *pith.Runtime { request(rt); return rt }
	original := load()
	if *warmed {
		served(original)
	}
	s := must(original.Snapshot())
	if want, got := request(load()), request(s.New()); got != want {
		log.Fatalf("%s: a copy gives %.200q, not %.200q", j.name, got, want)
	}
	fromSnapshot := func() { request(s.New()) }
	if *profile != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(*profile))))
		perRequest(1, fromSnapshot)
		pprof.StopCPUProfile()
	}
	pooled := load()
	fresh, copied, warm, parallel := math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)
	for range rounds {
		fresh = min(fresh, perRequest(1, func() { request(load()) }))
		copied = min(copied, perRequest(1, fromSnapshot))
		warm = min(warm, perRequest(1, func() { request(pooled) }))
		parallel = min(parallel, perRequest(2, fromSnapshot))
	}
	// One goroutine would otherwise have a second core to collect its garbage.
	cores := runtime.GOMAXPROCS(1)
	alone := min(perRequest(1, fromSnapshot), perRequest(1, fromSnapshot))
	runtime.GOMAXPROCS(cores)
	fmt.Printf("| %s | %.1f | %.1f | %.1f | %.1f | %.2f | %.2f | %.0f | %.0f | %.0f |\n", j.name, fresh/1e3, copied/1e3, warm/1e3, fresh/copied, copied/parallel, alone/parallel,
		held(func() *pith.Runtime { return served(load()) })/1024, held(func() *pith.Runtime { return s.New() })/1024, held(func() *pith.Runtime { return served(s.New()) })/1024)
	return fresh / copied
}

func main() {
	flag.Parse()
	fmt.Println("| Job | Loading, µs | Snapshot, µs | Reused, µs | Times as fast | 2 goroutines to 1 | 2 cores to 1 | Loaded, KiB | New copy, KiB | Used copy, KiB |")
	fmt.Println("| --- |" + strings.Repeat(" ---: |", 9))
	logs, count := 0.0, 0
	for _, j := range jobs {
		if !strings.Contains(j.name, *only) {
			continue
		}
		if ratio := measure(j); j.library.Package != "" {
			logs, count = logs+math.Log(ratio), count+1
		}
	}
	if count > 0 {
		fmt.Printf("\nOver the libraries, a request from a snapshot is %.1f times as fast, in the geometric mean.\n", math.Exp(logs/float64(count)))
	}
}
