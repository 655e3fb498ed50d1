package main

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/suite/conformance/workload"
)

//go:embed testdata
var testdata embed.FS

// embedded panics for a missing file, as the names come from this program.
func embedded(name string) workload.Script {
	source, err := testdata.ReadFile("testdata/" + name)
	if err != nil {
		panic(err)
	}
	return workload.Script{Name: name, Source: string(source)}
}

func windowScript(t task) workload.Script {
	return workload.Script{Name: "window.js", Source: fmt.Sprintf("var windowMs = %d;", t.Window.Milliseconds())}
}

// timeScripts runs scripts that time themselves with a Stopwatch. The last one's value is the figure.
func timeScripts(ctx context.Context, t task, scripts ...workload.Script) (sample, error) {
	outcome, err := runScripts(ctx, t.Engine, append([]workload.Script{windowScript(t), embedded("stopwatch.js")}, scripts...))
	if err != nil {
		return sample{}, err
	}
	value, err := strconv.ParseFloat(outcome.Result, 64)
	if err != nil || !(value > 0) {
		return sample{}, fmt.Errorf("the program ended with %q, not a figure", outcome.Result)
	}
	return sample{Value: value}, nil
}

func measureV8(ctx context.Context, t task) (sample, error) {
	var scripts []workload.Script
	for _, name := range []string{"base.js", t.Program + ".js"} {
		source, err := octane.Read("lib/octane/" + name)
		if err != nil {
			return sample{}, err
		}
		scripts = append(scripts, workload.Script{Name: name, Source: source})
	}
	return timeScripts(ctx, t, append(scripts, embedded("v8.js"))...)
}

func modernPrograms() []string {
	files, _ := fs.Glob(testdata, "testdata/modern/*.js") // fails only for a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(path.Base(file), ".js")
	}
	return files
}

func measureModern(ctx context.Context, t task) (sample, error) {
	return timeScripts(ctx, t, embedded("modern/"+t.Program+".js"), embedded("modern.js"),
		workload.Script{Name: "outcome.js", Source: "outcome"})
}

// measureLibrary times one cold run, as a host that loads the library would see it.
func measureLibrary(ctx context.Context, t task) (sample, error) {
	i := slices.IndexFunc(workload.Libraries, func(l workload.Library) bool { return l.Name() == t.Program })
	scripts, err := workload.Libraries[i].Scripts()
	if err != nil {
		return sample{}, err
	}
	outcome, err := runScripts(ctx, t.Engine, scripts)
	return sample{
		Value:  outcome.Elapsed.Seconds() * 1e3,
		Bytes:  float64(outcome.PeakBytes),
		Output: digest(outcome.Result),
	}, err
}
