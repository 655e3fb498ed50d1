package main

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/host/commonjs"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/host/textfile"
)

// run runs a file, and then its timers.
func (c *command) run(ctx context.Context, file string) error {
	root, name, err := c.locate(file)
	if err != nil {
		return err
	}
	text, err := c.readText(file, name, textfile.Decode)
	if err != nil {
		return err
	}
	// A script stays a script, with its variables global, unless it can work only as CommonJS.
	isCommonJS := commonjs.IsNeeded(name, text, nil) && !strings.HasSuffix(name, ".mjs") && !strings.HasSuffix(name, ".mts")
	var program *pith.Program
	if !isCommonJS || file == standardInput {
		if program, err = compile(name, srcmap.Inline(name, text, root)); err != nil {
			return err
		}
	}
	c.process.Main = "/" + name
	rt, err := c.newRuntime(root, c.stdout, c.stderr)
	if err != nil {
		return err
	}
	defer rt.Close()
	if !isCommonJS {
		if err := rt.Global().Delete("require"); err != nil {
			return err
		}
	}
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	// One entry, so that the script and its timers share the limits.
	return rt.Do(ctx, func() error {
		if program != nil {
			_, err = rt.Run(ctx, program)
		} else {
			_, err = rt.Import(ctx, c.process.Main)
		}
		if err != nil {
			return err
		}
		if err := rt.Wait(ctx); err != nil || !c.process.HasProcess {
			return err
		}
		return c.emitExit(ctx, rt)
	})
}

// emitExit calls the listeners of process.on("exit"). As in Node.js, their timers never fire.
func (c *command) emitExit(ctx context.Context, rt *pith.Runtime) error {
	exports, err := rt.Import(ctx, "node:process")
	if err != nil {
		return err
	}
	process, err := exports.Get("default")
	if err == nil {
		err = process.Object().Set("_exiting", true) // so that process.exit in a listener does not call it again
	}
	if err == nil {
		_, err = process.Object().Invoke(ctx, "emit", "exit", c.process.ExitCode)
	}
	return err
}

// check compiles every file, and reports each one that fails.
func (c *command) check(files []string) error {
	var failed failures
	for _, file := range files {
		text, err := c.readText(file, displayName(file), textfile.Decode)
		if err == nil {
			_, err = compile(displayName(file), text)
		}
		if err != nil {
			failed = append(failed, err)
		}
	}
	if failed == nil {
		return nil
	}
	return failed
}

// locate returns the folder that imports stay within, and file's path from there.
func (c *command) locate(file string) (root fs.FS, name string, err error) {
	dir, name, err := locateIn(c.root, file)
	return os.DirFS(dir), name, err
}

// locateIn is locate for a root that may be empty.
func locateIn(root, file string) (dir, name string, err error) {
	dir = cmp.Or(root, ".")
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return "", "", usageErrorf("the --root %s is not a folder", dir)
	}
	if file == standardInput {
		return dir, standardInputName, nil
	}
	if name, ok := pathWithin(dir, file); ok {
		return dir, name, nil
	}
	if root != "" {
		return "", "", usageErrorf("%s is not within the --root %s", file, root)
	}
	return filepath.Dir(file), filepath.Base(file), nil
}

func pathWithin(dir, file string) (name string, ok bool) {
	dir, dirErr := filepath.Abs(dir)
	file, fileErr := filepath.Abs(file)
	name, err := filepath.Rel(dir, file)
	return filepath.ToSlash(name), cmp.Or(dirErr, fileErr, err) == nil && filepath.IsLocal(name)
}

func (c *command) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, c.timeout)
}

// redirected is a writer whose destination can be changed.
type redirected struct{ io.Writer }

// newRuntime returns a runtime with modules, timers and a console that divides
// its messages between two streams as that of Node.js does.
func (c *command) newRuntime(root fs.FS, stdout, stderr io.Writer) (*pith.Runtime, error) {
	out := &redirected{stdout}
	rt := pith.New(slices.Concat(c.limits, c.nodeOptions(root, stderr), []pith.Option{pith.WithConsole(out)})...)
	c.rt = rt
	console, err := rt.Get("console")
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"error", "warn", "trace", "assert"} {
		method, err := console.Object().Get(name)
		if err != nil {
			return nil, err
		}
		err = console.Object().Set(name, func(call *pith.Call) (pith.Value, error) {
			defer func(before io.Writer) { out.Writer = before }(out.Writer)
			out.Writer = stderr
			args := make([]any, call.Len())
			for i := range args {
				args[i] = call.Arg(i)
			}
			return method.Call(call.Context(), args...)
		})
		if err != nil {
			return nil, err
		}
	}
	return rt, nil
}
