// Command expr compares pith's config expressions with expr, CEL and goja, and
// prints the results as Markdown. In the folder bench:
//
//	go run ./expr
//
// The engines take turns, and each figure is the median of the rounds.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pith/pith"
)

// meter says how long to measure.
type meter struct {
	rounds int
	span   time.Duration
}

func main() {
	var m meter
	flag.IntVar(&m.rounds, "rounds", 7, "how often to measure each figure")
	flag.DurationVar(&m.span, "time", 50*time.Millisecond, "how long one measurement takes")
	flag.Parse()
	if m.rounds < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := m.report(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (m meter) report(w io.Writer) error {
	for _, section := range []func() (string, error){m.evaluations, m.inTurn, m.scaling, m.compilation, footprint} {
		text, err := section()
		if err == nil {
			_, err = fmt.Fprintln(w, text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var errFalse = errors.New("the rule came out false")

// nanoseconds returns the time of one evaluation, with the given number of
// goroutines sharing the work.
func (m meter) nanoseconds(e evaluation, goroutines int) (float64, error) {
	return m.nanosecondsAfter(func() {}, e, goroutines)
}

// nanosecondsAfter first warms up what the collections between measurements have
// dropped from pools.
func (m meter) nanosecondsAfter(warm func(), e evaluation, goroutines int) (float64, error) {
	counts, errs := make([]int, goroutines), make([]error, goroutines)
	var group sync.WaitGroup
	runtime.GC()
	warm()
	start := time.Now()
	for g := range goroutines {
		group.Go(func() {
			count := 0
			for batch := 1; count == 0 || time.Since(start) < m.span; batch = min(2*batch, 256) {
				for range batch {
					if ok, err := e(); !ok {
						errs[g] = errors.Join(errFalse, err)
						return
					}
				}
				count += batch
			}
			counts[g] = count
		})
	}
	group.Wait()
	total := 0
	for _, count := range counts {
		total += count
	}
	return float64(time.Since(start)) / float64(total), errors.Join(errs...)
}

// medians takes n measurements in turn, round after round.
func (m meter) medians(n int, measure func(i int) (float64, error)) ([]float64, error) {
	samples := make([][]float64, n)
	for range m.rounds {
		for i := range samples {
			sample, err := measure(i)
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], sample)
		}
	}
	medians := make([]float64, n)
	for i, s := range samples {
		slices.Sort(s)
		medians[i] = s[len(s)/2]
	}
	return medians, nil
}

func (m meter) evaluations() (string, error) {
	var table strings.Builder
	table.WriteString("| Rule | pith, ns | with strict types | expr, ns | CEL, ns | goja, ns | Fastest peer ÷ pith | pith's allocations |\n")
	table.WriteString("| --- |" + strings.Repeat(" ---: |", 7) + "\n")
	var logRatios, logStrict float64
	for _, r := range rules {
		prepared := make([]evaluation, len(engines))
		for i, engine := range engines {
			var err error
			if prepared[i], err = engine.prepare(r); err != nil {
				return "", fmt.Errorf("%s on %s: %w", r.name, engine.name, err)
			}
		}
		ns, err := m.medians(len(engines), func(i int) (float64, error) { return m.nanoseconds(prepared[i], 1) })
		if err != nil {
			return "", fmt.Errorf("%s: %w", r.name, err)
		}
		ratio := slices.Min(ns[2:]) / ns[0]
		logRatios += math.Log(ratio)
		logStrict += math.Log(ns[1] / ns[0])
		allocations := testing.AllocsPerRun(100, func() { _, _ = prepared[0]() })
		fmt.Fprintf(&table, "| %s | %.0f | %.0f | %.0f | %.0f | %.0f | %.2f | %.0f |\n", r.name, ns[0], ns[1], ns[2], ns[3], ns[4], ratio, allocations)
	}
	mean := func(logs float64) float64 { return math.Exp(logs / float64(len(rules))) }
	fmt.Fprintf(&table, "| geometric mean | | %+.0f%% | | | | %.2f | |\n", 100*(mean(logStrict)-1), mean(logRatios))
	return table.String(), nil
}

func (m meter) scaling() (string, error) {
	r := rules[slices.IndexFunc(rules, func(r rule) bool { return r.name == "arithmetic" })] // it needs a realm
	e, err := preparePith(r)
	if err != nil {
		return "", err
	}
	ns, err := m.medians(2, func(i int) (float64, error) { return m.nanoseconds(e, i+1) })
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("- Two goroutines on one Expr (%s): %.2f times the throughput of one.", r.name, ns[0]/ns[1]), nil
}

func (m meter) compilation() (string, error) {
	ns, err := m.medians(2, func(i int) (float64, error) { return m.nanoseconds(compileAll(i == 0), 1) })
	if err != nil {
		return "", err
	}
	perRule := 1000 * float64(len(rules))
	return fmt.Sprintf("- Compiling a rule: pith %.1f µs, expr %.1f µs; expr ÷ pith is %.2f.", ns[0]/perRule, ns[1]/perRule, ns[1]/ns[0]), nil
}

// footprint measures compiled rules together with the realm that has run them all.
func footprint() (string, error) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / (1 << 20)
	}
	runtime.GC() // with the next, it empties the pool of realms
	before, order := heap(), newOrder()
	compiled := make([]*pith.Expr[*Order, bool], 10_000)
	for i := range compiled {
		var err error
		src := fmt.Sprintf(`Total > %d && Customer.Tier === "tier-%[1]d" || Country === "NO"`, i)
		if compiled[i], err = pith.CompileExpr[*Order, bool](src); err != nil {
			return "", err
		}
	}
	idle := heap()
	for _, e := range compiled {
		if ok, err := e.Eval(context.Background(), order); !ok {
			return "", errors.Join(errFalse, err)
		}
	}
	used := heap()
	runtime.KeepAlive(compiled)
	return fmt.Sprintf("- %d small rules hold %.1f MiB, and %.1f MiB once each has run.", len(compiled), idle-before, used-before), nil
}
