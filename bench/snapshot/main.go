// Snapshot times a request that starts from a snapshot beside one that loads its
// compiled program into a new runtime, for each job of the server suite. A warmed
// snapshot is one taken after a first request. It needs npm for the first run.
//
//	go run ./snapshot
package main

import (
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
	"github.com/pith/pith/bench/server"
)

var (
	only     = flag.String("only", "", "a part of the names of the jobs to run")
	duration = flag.Duration("time", 300*time.Millisecond, "how long each timing lasts")
	profile  = flag.String("profile", "", "a file for a CPU profile of the requests from snapshots")
)

const rounds = 3

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatalf("%+v", err)
	}
	return v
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

// measure prints a job's row, and returns how many times as fast a snapshot and a warmed one make it.
func measure(name string) (ratio, warmedRatio float64) {
	load := loader(name)
	served := func(rt *pith.Runtime) *pith.Runtime { request(rt); return rt }
	s, warmed, reused := must(load().Snapshot()), must(served(load()).Snapshot()), load()
	if want, got := request(load()), request(s.New()); got != want {
		log.Fatalf("%s: a copy gives %.200q, not %.200q", name, got, want)
	}
	fromSnapshot := func() { request(s.New()) }
	if *profile != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(*profile))))
		perRequest(1, fromSnapshot)
		pprof.StopCPUProfile()
	}
	inf := math.Inf(1)
	fresh, copied, warmedCopy, warm, parallel := inf, inf, inf, inf, inf
	for range rounds {
		// One goroutine would otherwise have a second core to collect its garbage.
		runtime.GOMAXPROCS(1)
		fresh = min(fresh, perRequest(1, func() { request(load()) }))
		copied = min(copied, perRequest(1, fromSnapshot))
		warmedCopy = min(warmedCopy, perRequest(1, func() { request(warmed.New()) }))
		warm = min(warm, perRequest(1, func() { request(reused) }))
		runtime.GOMAXPROCS(2)
		parallel = min(parallel, perRequest(2, fromSnapshot))
	}
	fmt.Printf("| %s | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f | %.2f | %.0f | %.0f | %.0f |\n", name,
		fresh/1e3, copied/1e3, warmedCopy/1e3, warm/1e3, fresh/copied, fresh/warmedCopy, copied/parallel,
		held(func() *pith.Runtime { return served(load()) })/1024, held(func() *pith.Runtime { return s.New() })/1024, held(func() *pith.Runtime { return served(s.New()) })/1024)
	return fresh / copied, fresh / warmedCopy
}

func main() {
	flag.Parse()
	fmt.Println("| Job | Loading, µs | Snapshot, µs | Warmed, µs | Reused, µs | Times as fast | Warmed | 2 goroutines to 1 | Loaded, KiB | New copy, KiB | Used copy, KiB |")
	fmt.Println("| --- |" + strings.Repeat(" ---: |", 10))
	var logs, warmedLogs, count float64
	for _, name := range append([]string{smallPlugin}, server.Names()...) {
		if !strings.Contains(name, *only) {
			continue
		}
		if ratio, warmed := measure(name); name != smallPlugin {
			logs, warmedLogs, count = logs+math.Log(ratio), warmedLogs+math.Log(warmed), count+1
		}
	}
	if count > 0 {
		fmt.Printf("\nOver the server suite, a request from a snapshot is %.1f times as fast in the geometric mean, and %.1f from a warmed one.\n",
			math.Exp(logs/count), math.Exp(warmedLogs/count))
	}
}
