package node

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// exitError is the abort of process.exit. Its method is named as that of exec.ExitError.
type exitError struct{ code int }

func (e exitError) Error() string { return fmt.Sprintf("pith: script called process.exit(%d)", e.code) }

// ExitCode returns what script passed.
func (e exitError) ExitCode() int { return e.code }

// stepsPerWrite stands for the system call that a write usually costs.
const stepsPerWrite = 64

// processFunctions serve js/process.js, js/timer.js and js/async-hooks.js.
func processFunctions() []vm.Member {
	return []vm.Member{
		// env() lists names and values by turns.
		function("env", func(c *call) vm.Value {
			var list []string
			h := host.Of(c.r)
			h.UsedEnv = true
			if command := c.command(); command != nil {
				command.HasProcess = true
			}
			if process := h.Process; process != nil {
				for _, name := range slices.Sorted(maps.Keys(process.Env)) {
					list = append(list, name, process.Env[name])
				}
			}
			return c.newTextList(list)
		}),
		function("mainFile", func(c *call) vm.Value {
			if command := c.command(); command != nil && command.Main != "" {
				return c.newText(command.Main)
			}
			return vm.Undefined
		}),
		function("setExitCode", func(c *call) vm.Value {
			if command := c.command(); command != nil {
				command.ExitCode = c.integer(0, math.MinInt32, math.MaxInt32)
			}
			return vm.Undefined
		}),
		function("exit", func(c *call) vm.Value {
			panic(failure{c.r.Abort(exitError{c.integer(0, math.MinInt32, math.MaxInt32)})})
		}),
		// checkInput() throws where there may be a standard input, so that it is not taken to be empty.
		function("checkInput", func(c *call) vm.Value {
			if c.command() != nil {
				c.throw(&vm.ErrorPrototype, "ERR_ACCESS_DENIED", nil, "script cannot read standard input: put it in a file, and run with --allow-read")
			}
			return vm.Undefined
		}),
		function("stores", func(c *call) vm.Value { return c.r.Stores() }),
		function("setStores", func(c *call) vm.Value {
			c.r.SetStores(c.args.At(0))
			return vm.Undefined
		}),
		function("write", write),
		function("nextTick", nextTick),
		function("timersAreNumbers", func(c *call) vm.Value { return vm.Bool(c.command() != nil && !c.command().UsesNode) }),
		// setTimer(repeats, callback, delay, ...args) returns an id.
		function("setTimer", func(c *call) vm.Value { return must(host.SetTimer(c.r, c.flag(0), c.args.From(1))) }),
		function("clearTimer", func(c *call) vm.Value { return must(host.ClearTimer(c.r, c.args)) }),
		function("refTimer", func(c *call) vm.Value {
			host.Of(c.r).SetTimerRef(must(c.r.ToIndex(c.args.At(0))), c.flag(1))
			return vm.Undefined
		}),
	}
}

// write(bytes, isError) writes where the console does. As there, script sees no error.
func write(c *call) vm.Value {
	data, w := c.bytes(0), c.r.Console
	if command := c.command(); command != nil && c.flag(1) {
		w = command.Stderr
	}
	if c.step(stepsPerWrite + len(data)/vm.BytesPerStep); w == nil || len(data) == 0 {
		return vm.Undefined
	}
	c.reserve(int64(len(data)))
	data = slices.Clone(data)
	h := host.Of(c.r)
	turn := h.Out()
	_, _ = w.Write(data)
	check(h.In(turn))
	return vm.Undefined
}
