// Snapshot times a request that starts from a snapshot beside one that loads its
// compiled program into a new runtime, for each job of the server suite. A warmed
// snapshot is one taken after a first request, and a discarded copy ends with Runtime.Discard.
// It needs npm for the first run.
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
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/bench/server"
)

var (
	only     = flag.String("only", "", "a part of the names of the jobs to run")
	duration = flag.Duration("time", 200*time.Millisecond, "how long each timing lasts")
	rounds   = flag.Int("rounds", 5, "rounds, of which the median counts")
	profile  = flag.String("profile", "", "a file for a CPU profile of the requests from snapshots")
)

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

func median(xs []float64) float64 { return slices.Sorted(slices.Values(xs))[len(xs)/2] }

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

// ways are the ways to serve a request from a snapshot.
var ways = [...]string{"warmed and discarded", "warmed", "discarded", "neither"}

// measure prints a job's row. It returns how many times as fast as loading each way is, and then
// the throughput of two goroutines to one's in the first way.
func measure(name string) (ratios [len(ways) + 1]float64) {
	load := loader(name)
	served := func(rt *pith.Runtime) *pith.Runtime { request(rt); return rt }
	cold, warmed, reused := must(load().Snapshot()), must(served(load()).Snapshot()), load()
	if want, got := request(load()), request(cold.New()); got != want {
		log.Fatalf("%s: a copy gives %.200q, not %.200q", name, got, want)
	}
	// A copy that is not discarded would take the memory of one that was, so each way has its own snapshot.
	cold2, warmed2 := must(load().Snapshot()), must(served(load()).Snapshot())
	timed := [...]func(){
		func() { served(warmed.New()).Discard() },
		func() { request(warmed2.New()) },
		func() { served(cold.New()).Discard() },
		func() { request(cold2.New()) },
		func() { request(load()) },
		func() { request(reused) },
	}
	if *profile != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(*profile))))
		perRequest(1, timed[0])
		pprof.StopCPUProfile()
	}
	// Each ratio is of two times in one round, since the machine's speed drifts.
	times, quotients := make([][]float64, len(timed)), make([][]float64, len(ratios))
	for round := range *rounds {
		runtime.GOMAXPROCS(2)
		parallel := perRequest(2, timed[0])
		// One goroutine would otherwise have a second core to collect its garbage.
		runtime.GOMAXPROCS(1)
		for i, serve := range timed {
			times[i] = append(times[i], perRequest(1, serve))
		}
		for i := range ways {
			quotients[i] = append(quotients[i], times[len(ways)][round]/times[i][round])
		}
		quotients[len(ways)] = append(quotients[len(ways)], times[0][round]/parallel)
	}
	for i := range ratios {
		ratios[i] = median(quotients[i])
	}
	fmt.Printf("| %s |", name)
	for _, ns := range times {
		fmt.Printf(" %.1f |", median(ns)/1e3)
	}
	fmt.Printf(" %.1f | %.2f | %.0f | %.0f | %.0f |\n", ratios[0], ratios[len(ways)], held(func() *pith.Runtime { return served(load()) })/1024,
		held(func() *pith.Runtime { return warmed2.New() })/1024, held(func() *pith.Runtime { return served(warmed2.New()) })/1024)
	return ratios
}

func main() {
	flag.Parse()
	fmt.Printf("| Job | %s, µs | loading, µs | reused, µs | loading ÷ the first | 2 goroutines ÷ 1 | loaded, KiB | new copy, KiB | used copy, KiB |\n", strings.Join(ways[:], ", µs | "))
	fmt.Println("| --- |" + strings.Repeat(" ---: |", len(ways)+7))
	var logs [len(ways) + 1]float64
	count := 0.0
	for _, name := range append([]string{smallPlugin}, server.Names()...) {
		if !strings.Contains(name, *only) {
			continue
		}
		if ratios := measure(name); name != smallPlugin {
			for i, ratio := range ratios {
				logs[i] += math.Log(ratio)
			}
			count++
		}
	}
	if count > 0 {
		fmt.Println("\nIn the geometric mean of the server suite:")
		for i, way := range ways {
			fmt.Printf("- %s: %.1f times as fast as loading\n", way, math.Exp(logs[i]/count))
		}
		fmt.Printf("- two goroutines: %.2f times the throughput of one\n", math.Exp(logs[len(ways)]/count))
	}
}
