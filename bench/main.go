// Bench measures pith against goja, modernc.org/quickjs, node --jitless and, if
// qjs is on the PATH, C QuickJS. It prints the results as Markdown tables. Run it
// in its own folder:
//
//	go run .
//	go run . -suites v8 -programs richards,splay -engines pith,goja -rounds 1
//	go run . -programs deltablue -engines pith -rounds 1 -time 5s -cpuprofile cpu.prof
//	go run . -json results.json
//	go run . -from results.json -svg chart.svg
//
// Every measurement has a process to itself, with default options and GC
// settings; those of the server and first suites are pinned to one core. The
// engines take turns, so that a busy moment is shared between them, and each
// figure is the median of its rounds. The npm packages that the programs come
// from are installed on demand in the user's cache folder.
//
// The bridge and config expressions have Go benchmarks, in the folders below:
//
//	go test -run '^$' -bench . ./...
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"time"
)

type options struct {
	suites, programs, engines string
	rounds                    int
	window                    time.Duration
	cpuProfile, memProfile    string
	json, from, svg           string
	list                      bool
}

func main() {
	var o options
	flag.StringVar(&o.suites, "suites", "", "comma-separated `suites` to run (default all; see -list)")
	flag.StringVar(&o.programs, "programs", "", "comma-separated `programs` to run (default all)")
	flag.StringVar(&o.engines, "engines", "", "comma-separated `engines` to run (default all)")
	flag.IntVar(&o.rounds, "rounds", 3, "how often to measure everything")
	flag.DurationVar(&o.window, "time", 0, "how long to repeat a program in one measurement (default: up to 1s, by suite)")
	flag.StringVar(&o.cpuProfile, "cpuprofile", "", "write a CPU profile of pith's measurements, merged, to `file`")
	flag.StringVar(&o.memProfile, "memprofile", "", "write an allocation profile of pith's measurements, merged, to `file`")
	flag.StringVar(&o.json, "json", "", "save the results to `file`")
	flag.StringVar(&o.from, "from", "", "report the results saved in `file` instead of measuring")
	flag.StringVar(&o.svg, "svg", "", "draw a chart of the results to `file`")
	flag.BoolVar(&o.list, "list", false, "list the suites with their engines and programs")
	flag.Parse()
	if flag.NArg() > 0 || o.rounds < 1 || o.window < 0 {
		flag.Usage()
		os.Exit(2)
	}

	var err error
	if order := os.Getenv(childEnv); order != "" {
		err = serveTask(order)
	} else {
		err = run(o)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(o options) error {
	if o.list {
		for _, s := range suites {
			fmt.Printf("%s\n  engines:  %v\n  programs: %v\n", s.name, s.engines, s.programs)
		}
		return nil
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	var r *results
	var err error
	if o.from != "" {
		r, err = loadResults(o.from)
	} else {
		r, err = measureAll(ctx, o)
	}
	if r == nil {
		return err
	}
	fmt.Print(r.markdown())
	if o.json != "" {
		err = errors.Join(err, r.save(o.json))
	}
	if o.svg != "" {
		err = errors.Join(err, os.WriteFile(o.svg, []byte(r.chart()), 0o644))
	}
	return errors.Join(err, r.failures())
}
