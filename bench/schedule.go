package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// measureAll may return results together with an error about the profiles.
func measureAll(ctx context.Context, o options) (*results, error) {
	r, err := plan(o)
	if err != nil {
		return nil, err
	}
	for _, t := range r.Tables {
		s := findSuite(t.Suite)
		if s.install != nil {
			if err := s.install(ctx); err != nil {
				return nil, err
			}
		}
		for _, p := range s.packages {
			if err := p.Install(ctx); err != nil {
				return nil, err
			}
		}
	}
	r.Machine = describeMachine(ctx)

	cpu, allocations := profiler{file: o.cpuProfile}, profiler{file: o.memProfile}
	for round := range o.rounds {
		for _, t := range r.Tables {
			window := cmp.Or(o.window, findSuite(t.Suite).window)
			for _, row := range t.Rows {
				for turn := range t.Engines {
					// A different engine goes first in each round.
					engine := t.Engines[(turn+round)%len(t.Engines)]
					job := task{Suite: t.Suite, Program: row.Program, Engine: engine, Window: window}
					if engine == pithEngine {
						job.CPUProfile, job.MemProfile = cpu.nextPart(), allocations.nextPart()
					}
					row.Cells[engine].measure(ctx, job, round)
					if ctx.Err() != nil {
						return nil, errors.Join(ctx.Err(), cpu.merge(), allocations.merge())
					}
				}
				row.compareOutputs(t.Engines)
			}
		}
	}
	return r, errors.Join(cpu.merge(), allocations.merge())
}

// measure adds a sample, unless an earlier round failed.
func (c *cell) measure(ctx context.Context, job task, round int) {
	if c.Error != "" {
		return
	}
	start := time.Now()
	s, err := job.runInChild(ctx)
	outcome := figure(s.Value) + " " + findSuite(job.Suite).unit
	if err != nil {
		c.Error, outcome = err.Error(), "failed"
	} else {
		c.Samples = append(c.Samples, s)
	}
	fmt.Fprintf(os.Stderr, "round %d  %-28s %-14s %14s  (%.1fs)\n",
		round+1, job.Suite+"/"+job.Program, job.Engine, outcome, time.Since(start).Seconds())
}

// plan lays out empty tables for what the options select.
func plan(o options) (*results, error) {
	var suiteNames, programNames, engineNames []string
	for _, s := range suites {
		suiteNames = append(suiteNames, s.name)
		programNames = append(programNames, s.programs...)
		engineNames = append(engineNames, s.engines...)
	}
	err := errors.Join(checkNames(o.suites, suiteNames), checkNames(o.programs, programNames), checkNames(o.engines, engineNames))
	if err != nil {
		return nil, err
	}

	if _, err := exec.LookPath("qjs"); err != nil && o.engines == "" {
		fmt.Fprintln(os.Stderr, "C QuickJS is left out:", err)
		o.engines = strings.Join(slices.DeleteFunc(engineNames, func(name string) bool { return name == qjsEngine }), ",")
	}

	r := &results{Rounds: o.rounds}
	for _, name := range selected(o.suites, suiteNames) {
		s := findSuite(name)
		t := table{Suite: name, Engines: selected(o.engines, s.engines)}
		for _, program := range selected(o.programs, s.programs) {
			cells := map[string]*cell{}
			for _, engine := range t.Engines {
				cells[engine] = &cell{}
			}
			t.Rows = append(t.Rows, row{program, cells})
		}
		if len(t.Engines) > 0 && len(t.Rows) > 0 {
			r.Tables = append(r.Tables, t)
		}
	}
	if len(r.Tables) == 0 {
		return nil, errors.New("no suite has those programs and engines; see -list")
	}
	return r, nil
}

func splitNames(list string) []string {
	return strings.Fields(strings.ReplaceAll(strings.ToLower(list), ",", " "))
}

func checkNames(list string, known []string) error {
	for _, name := range splitNames(list) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown name %q; see -list", name)
		}
	}
	return nil
}

// selected keeps the names that the list has, or all of them if it is empty.
func selected(list string, names []string) []string {
	wanted := splitNames(list)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return len(wanted) > 0 && !slices.Contains(wanted, name)
	})
}
