// Footprint measures what pith and goja add to a hello-world program: to its
// size, and to the time from its start to its exit, which takes in package
// initialisation, a new runtime and a one-line script. Run it in bench:
//
//	go run ./footprint
//	go run ./footprint -intl  # what Temporal and ext/intl add to pith
//
// The programs are in testdata. They take turns, and a time is the median of its runs.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

const mib = 1 << 20

type program struct {
	name, binary string
	// overlay, if not empty, is a file for the option of go build.
	overlay        string
	size, stripped int64
	times          []time.Duration
}

func main() {
	runs := flag.Int("runs", 501, "how often to run each program")
	intl := flag.Bool("intl", false, "measure Temporal and ext/intl instead")
	flag.Parse()
	if flag.NArg() > 0 || *runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if *intl {
		if err := reportIntl(*runs); err != nil {
			log.Fatal(err)
		}
		return
	}
	programs := []*program{{name: "hello"}, {name: "pith"}, {name: "goja"}}
	if err := measure(programs, *runs); err != nil {
		log.Fatal(err)
	}

	fmt.Printf("%s, %s/%s, median of %d runs\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, *runs)
	fmt.Println("| Program | Binary, MiB | With `-s -w`, MiB | Start to exit, ms |\n| --- | ---: | ---: | ---: |")
	base := programs[0]
	fmt.Printf("| hello, world | %.1f | %.1f | %.2f |\n", float64(base.size)/mib, float64(base.stripped)/mib, base.milliseconds())
	for _, p := range programs[1:] {
		fmt.Printf("| %s adds | %.1f | %.1f | %.2f |\n", p.name,
			float64(p.size-base.size)/mib, float64(p.stripped-base.stripped)/mib, p.milliseconds()-base.milliseconds())
	}
}

func measure(programs []*program, runs int) error {
	dir, err := os.MkdirTemp("", "footprint")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for i, p := range programs {
		p.binary = filepath.Join(dir, fmt.Sprint(i, ".exe")) // Windows needs the suffix, and the others do not mind it
		if p.stripped, err = p.build("-s -w"); err != nil {
			return err
		}
		if p.size, err = p.build(""); err != nil {
			return err
		}
	}
	for range runs {
		for _, p := range programs {
			start := time.Now()
			output, err := exec.Command(p.binary).CombinedOutput()
			p.times = append(p.times, time.Since(start))
			if err != nil || string(output) != "hello, world\n" {
				return fmt.Errorf("%s printed %q, with the error %v", p.name, output, err)
			}
		}
	}
	return nil
}

func (p *program) build(ldflags string) (size int64, err error) {
	build := exec.Command("go", "build", "-trimpath", "-ldflags="+ldflags, "-overlay="+p.overlay, "-o", p.binary,
		"github.com/pith/pith/bench/footprint/testdata/"+p.name)
	if output, err := build.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("building %s: %w\n%s", p.name, err, output)
	}
	info, err := os.Stat(p.binary)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func (p *program) milliseconds() float64 {
	slices.Sort(p.times)
	return p.times[len(p.times)/2].Seconds() * 1000
}
