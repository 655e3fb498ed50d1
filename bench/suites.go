package main

import (
	"context"
	"slices"
	"time"

	"github.com/pith/pith/bench/server"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

const octane workload.Package = "benchmark-octane@1.0.1"

const (
	scoreUnit   = "points"
	ratioUnit   = "times"
	shortWindow = 400 * time.Millisecond
)

// A suite is a set of programs that are measured alike.
type suite struct {
	name, title string
	programs    []string
	engines     []string
	baseline    string // the engine that ratios are taken to
	unit        string
	memory      string // what a sample's Bytes are, if it has any
	window      time.Duration
	pinned      bool // to one core
	packages    []workload.Package
	install     func(context.Context) error // what else it needs, or nil
	measure     func(context.Context, task) (sample, error)
}

var everyEngine = []string{pithEngine, gojaEngine, moderncEngine, qjsEngine, nodeEngine}

func (s *suite) moreIsBetter() bool { return s.unit == scoreUnit || s.unit == ratioUnit }

var suites = []suite{
	{ // without QuickJS, which fails to compile liquidjs
		name: "server", title: "Server suite, on one core",
		programs: server.Names(),
		engines:  []string{pithEngine, gojaEngine, nodeEngine}, baseline: nodeEngine, unit: "ms", window: shortWindow,
		pinned: true, install: server.Install, measure: measureServer,
	},
	{
		name: "cores", title: "Server suite, the throughput of all cores to that of one",
		programs: server.Names(),
		engines:  []string{pithEngine, gojaEngine}, baseline: gojaEngine, unit: ratioUnit, memory: "memory allocated for a request",
		window: shortWindow, install: server.Install, measure: measureCores,
	},
	{
		name: "first", title: "Server suite, loading a Program and one small request",
		programs: server.Names(),
		engines:  []string{pithEngine, gojaEngine}, baseline: gojaEngine, unit: "ms", window: shortWindow,
		pinned: true, install: server.Install, measure: measureFirst,
	},
	{
		name: "v8", title: "V8 suite",
		programs: []string{"richards", "deltablue", "crypto", "raytrace", "earley-boyer", "regexp", "splay", "navier-stokes"},
		engines:  everyEngine, baseline: gojaEngine, unit: scoreUnit, window: 800 * time.Millisecond,
		packages: []workload.Package{octane}, measure: measureV8,
	},
	{
		name: "modern", title: "Modern code",
		programs: modernPrograms(),
		engines:  everyEngine, baseline: gojaEngine, unit: "ms", window: shortWindow,
		measure: measureModern,
	},
	{
		name: "libraries", title: "Real libraries, load and run",
		programs: ofLibraries(workload.Library.Name),
		engines:  everyEngine, baseline: gojaEngine, unit: "ms", memory: "peak memory of the process",
		packages: ofLibraries(func(l workload.Library) workload.Package { return l.Package }), measure: measureLibrary,
	},
	{
		name: "json", title: "JSON, 1 MB",
		programs: []string{"parse", "stringify", "parse-unicode", "stringify-unicode"},
		engines:  append(slices.Clip(everyEngine), goJSON), baseline: goJSON, unit: "ms", window: shortWindow,
		measure: measureJSON,
	},
	{
		name: "compile", title: "Parsing and compiling, per MB",
		programs: []string{"compile"},
		engines:  []string{pithEngine, gojaEngine}, baseline: gojaEngine, unit: "ms", window: time.Second,
		packages: []workload.Package{octane}, measure: measureCompile,
	},
	{
		name: "startup", title: "New, Set and a one-line Eval",
		programs: []string{"startup"},
		engines:  []string{pithEngine, gojaEngine}, baseline: gojaEngine, unit: "µs", memory: "heap kept by a runtime",
		window: shortWindow, measure: measureStartup,
	},
}

// findSuite is nil for an unknown name.
func findSuite(name string) *suite {
	if i := slices.IndexFunc(suites, func(s suite) bool { return s.name == name }); i >= 0 {
		return &suites[i]
	}
	return nil
}

func ofLibraries[T any](get func(workload.Library) T) []T {
	var all []T
	for _, library := range workload.Libraries {
		all = append(all, get(library))
	}
	return all
}
