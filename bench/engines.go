package main

import (
	"context"
	"fmt"
	"time"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"
	"modernc.org/quickjs"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

const (
	pithEngine    = "pith"
	gojaEngine    = "goja"
	moderncEngine = "modernc" // modernc.org/quickjs: QuickJS, translated to Go
	qjsEngine     = "qjs"     // C QuickJS
	nodeEngine    = "node"    // with --jitless
	goJSON        = "encoding/json"
)

// runScripts runs the scripts in order in a new realm, with promise jobs after each.
func runScripts(ctx context.Context, engine string, scripts []workload.Script) (workload.Outcome, error) {
	switch engine {
	case nodeEngine:
		return workload.RunNode(ctx, scripts, "--jitless")
	case qjsEngine:
		return workload.RunDriver(ctx, scripts, "qjs", "--module", "--eval", embedded("qjs.js").Source)
	}
	run := map[string]func([]workload.Script) (string, error){
		pithEngine: runPith, gojaEngine: runGoja, moderncEngine: runModernc,
	}[engine]
	start := time.Now()
	result, err := run(scripts)
	return workload.Outcome{Result: result, Elapsed: time.Since(start), PeakBytes: peakBytes()}, err
}

func runPith(scripts []workload.Script) (string, error) {
	rt := pith.New()
	var result pith.Value
	for _, script := range scripts {
		program, err := pith.Compile(script.Name, script.Source)
		if err != nil {
			return "", err
		}
		if result, err = rt.Run(context.Background(), program); err != nil {
			return "", err
		}
	}
	return result.String(), nil
}

func runGoja(scripts []workload.Script) (string, error) {
	rt := goja.New()
	var result goja.Value
	for _, script := range scripts {
		program, err := compileGoja(script)
		if err != nil {
			return "", err
		}
		if result, err = rt.RunProgram(program); err != nil {
			return "", err
		}
	}
	return result.String(), nil
}

// compileGoja keeps goja from reading the source maps that libraries name.
func compileGoja(script workload.Script) (*goja.Program, error) {
	tree, err := goja.Parse(script.Name, script.Source, parser.WithDisableSourceMaps)
	if err != nil {
		return nil, err
	}
	return goja.CompileAST(tree, false)
}

// runModernc leaves the VM to the end of the process, as the others leave their garbage.
func runModernc(scripts []workload.Script) (string, error) {
	vm, err := quickjs.NewVM()
	if err != nil {
		return "", err
	}
	var result any
	for i, script := range scripts {
		source := script.Source
		if i < len(scripts)-1 {
			source += "\n;undefined" // Eval would copy an object out as JSON
		}
		if result, err = vm.Eval(source, quickjs.EvalGlobal); err != nil {
			return "", fmt.Errorf("%s: %w", script.Name, err)
		}
		if _, err := vm.ExecutePendingJobs(); err != nil {
			return "", err
		}
	}
	return fmt.Sprint(result), nil
}
