package conformance

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"runtime/debug"
	"strings"
	"testing/fstest"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/internal/syntax"
)

// A runner runs the cases of one test262 folder, one at a time.
type runner struct {
	suite   fs.FS
	timeout time.Duration
	harness map[string]*pith.Program
}

func newRunner(suite fs.FS, timeout time.Duration) *runner {
	return &runner{suite: suite, timeout: timeout, harness: map[string]*pith.Program{}}
}

// A testCase is a file in one of its modes.
type testCase struct {
	metadata
	file string // in the suite, so with "test/"
	src  string
	mode mode
	// padded says that its sources are made so long that their functions are deferred.
	padded bool
	// copied says that it runs in a copy of a snapshot, taken once the harness has loaded.
	copied bool
	// debugged says that it runs as a debug variant.
	debugged bool
}

var padding = strings.Repeat(" ", syntax.MinFoldedSource)

// paddedFS adds padding to each file.
type paddedFS struct{ files fs.FS }

func (p paddedFS) Open(name string) (fs.File, error) {
	text, err := fs.ReadFile(p.files, name)
	if err != nil {
		return p.files.Open(name)
	}
	return fstest.MapFS{name: {Data: append(text, padding...)}}.Open(name)
}

// runFile returns why the named file below test/ fails, or "" if it passes.
func (r *runner) runFile(name string) string {
	file := path.Join("test", name)
	src, err := fs.ReadFile(r.suite, file)
	if err != nil {
		return err.Error()
	}
	meta, err := parseMetadata(string(src))
	if err != nil {
		return err.Error()
	}
	for _, mode := range meta.modes() {
		if err := r.run(testCase{meta, file, string(src), mode, false, false, false}); err != nil {
			return fmt.Sprintf("(%s) %v", mode, err)
		}
		if runsInCopy(name) {
			if err := r.run(testCase{meta, file, string(src), mode, false, true, false}); err != nil {
				return fmt.Sprintf("(%s, in a copy) %v", mode, err)
			}
		}
		if runsDebugged(name) {
			if err := r.run(testCase{meta, file, string(src), mode, false, false, true}); err != nil {
				return fmt.Sprintf("(%s, debugged) %v", mode, err)
			}
		}
	}
	if mode := meta.modes()[0]; strings.Contains(name, "language/") || strings.Contains(name, "Function/") {
		if err := r.run(testCase{meta, file, string(src) + padding, mode, true, false, false}); err != nil {
			return fmt.Sprintf("(%s, padded) %v", mode, err)
		}
	}
	return ""
}

func (r *runner) run(c testCase) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = describePanic(value, debug.Stack())
		}
	}()
	program, err := c.compile()
	if err != nil || c.errorPhase == phaseParse {
		return c.judge(phaseParse, err)
	}

	folder, err := fs.Sub(r.suite, path.Dir(c.file))
	if err != nil {
		return err
	}
	if c.padded {
		folder = paddedFS{folder}
	}
	ctx, cancel := context.WithTimeout(context.Background(), r.timeout)
	defer cancel()
	options := []pith.Option{pith.WithModules(folder)}
	if strings.HasPrefix(c.file, "test/intl402/") {
		options = append(options, intl.Enable())
	}
	if c.debugged {
		options = append(options, inspected())
	}
	rt := pith.New(options...)
	defer rt.Close()
	var outcome asyncOutcome
	if err := installHost(ctx, rt, outcome.record); err != nil {
		return fmt.Errorf("defining $262: %w", describe(err))
	}
	for _, name := range c.harnessFiles() {
		if err := r.include(ctx, rt, name); err != nil {
			return fmt.Errorf("harness/%s: %w", name, describe(err))
		}
	}
	if c.copied {
		snapshot, err := rt.Snapshot()
		if err != nil {
			return err
		}
		rt = snapshot.New()
		defer rt.Close()
	}

	if c.mode == modeModule {
		// By specifier, so that a module that imports itself finds the same instance.
		_, err = rt.Import(ctx, "./"+path.Base(c.file))
	} else {
		_, err = rt.Run(ctx, program)
	}
	if err != nil || c.errorPhase != "" {
		return c.judge(phaseRuntime, err)
	}
	if c.has("async") {
		return outcome.await(ctx, rt)
	}
	return nil
}

func (r *runner) include(ctx context.Context, rt *pith.Runtime, name string) error {
	program := r.harness[name]
	if program == nil {
		src, err := fs.ReadFile(r.suite, "harness/"+name)
		if err != nil {
			return err
		}
		if program, err = pith.Compile(name, string(src)); err != nil {
			return err
		}
		r.harness[name] = program
	}
	_, err := rt.Run(ctx, program)
	return err
}

func (c testCase) compile() (*pith.Program, error) {
	name := path.Base(c.file)
	switch c.mode {
	case modeModule:
		return pith.CompileModule(name, c.src)
	case modeStrict:
		return pith.Compile(name, "\"use strict\";\n"+c.src)
	}
	return pith.Compile(name, c.src)
}

// judge compares how a phase ended with what the case expects. Resolution
// counts as run time: such a case calls $DONOTEVALUATE, which throws a string,
// so an error of the right type shows that the body never started.
func (c testCase) judge(ended phase, err error) error {
	if c.errorPhase == "" {
		return describe(err)
	}
	if err == nil {
		return fmt.Errorf("want %s at %s, got no error", c.errorType, c.errorPhase)
	}
	rightPhase := ended == c.errorPhase || ended == phaseRuntime && c.errorPhase == phaseResolution
	if !rightPhase || errorType(err) != c.errorType {
		return fmt.Errorf("want %s at %s, got at %s: %w", c.errorType, c.errorPhase, ended, describe(err))
	}
	return nil
}

// asyncOutcome collects what an async case reports through print.
type asyncOutcome struct {
	done    bool
	failure error
}

func (o *asyncOutcome) record(line string) {
	if message, failed := strings.CutPrefix(line, "Test262:AsyncTestFailure:"); failed {
		o.done, o.failure = true, errors.New(message)
	} else if line == "Test262:AsyncTestComplete" {
		o.done = true
	}
}

func (o *asyncOutcome) await(ctx context.Context, rt *pith.Runtime) error {
	never := errors.New("$DONE was never called")
	for !o.done {
		// Cases leave rejections unhandled on purpose, so one only explains a case that never ends.
		err := rt.Wait(ctx)
		if _, rejected := errors.AsType[*pith.Exception](err); rejected && ctx.Err() == nil {
			never = fmt.Errorf("$DONE was never called; unhandled: %w", describe(err))
		} else if err != nil {
			return describe(err)
		} else if !o.done {
			return never
		}
	}
	return o.failure
}

// errorType names the constructor of what was thrown, or is "" if nothing was.
func errorType(err error) string {
	if thrown, ok := errors.AsType[*pith.Exception](err); ok {
		return stringProperty(property(thrown.Value(), "constructor"), "name")
	}
	if _, ok := errors.AsType[*pith.SyntaxError](err); ok {
		return "SyntaxError"
	}
	return ""
}

// property is undefined where v has no such property or reading it throws.
func property(v pith.Value, name string) pith.Value {
	if object := v.Object(); object != nil {
		if value, err := object.Get(name); err == nil {
			return value
		}
	}
	return pith.Value{}
}

func stringProperty(v pith.Value, name string) string {
	if value := property(v, name); value.Kind() == pith.KindString {
		return value.String()
	}
	return ""
}

// describe words an error of the engine for a one-line report.
func describe(err error) error {
	if panicked, ok := errors.AsType[*pith.PanicError](err); ok {
		return describePanic(panicked.Value, panicked.Stack)
	}
	if tracing() {
		fmt.Fprintf(os.Stderr, "%+v\n", err)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.New("timed out")
	}
	// A Test262Error is no Error, and its position is inside the harness.
	if thrown, ok := errors.AsType[*pith.Exception](err); ok && errorType(err) == "Test262Error" {
		return errors.New("Test262Error: " + stringProperty(thrown.Value(), "message"))
	}
	return err
}

func describePanic(value any, stack []byte) error {
	if tracing() {
		fmt.Fprintf(os.Stderr, "panic: %v\n%s\n", value, stack)
	}
	trace := string(stack)
	// The frames above the last call of panic belong to deferred functions.
	if i := strings.LastIndex(trace, "\npanic("); i >= 0 {
		trace = trace[i:]
	}
	return fmt.Errorf("panic at %s: %v", firstEngineFrame(trace), value)
}

var goFrame = regexp.MustCompile(`(?m)^github\.com/pith/pith(.*)\n\t(?:.*/)?(.*/.*:\d+)`)

// firstEngineFrame gives the file and line of the engine's innermost frame in a Go stack trace.
func firstEngineFrame(trace string) string {
	for _, frame := range goFrame.FindAllStringSubmatch(trace, -1) {
		if function, location := frame[1], frame[2]; !strings.HasPrefix(function, "/internal/suite/conformance") {
			return location
		}
	}
	return "an unknown place"
}
