package conformance

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/pith/pith"
)

var hostInstaller = sync.OnceValues(func() (*pith.Program, error) {
	return pith.Compile("host.js", `(function (global) {
		return function (print, evalScript, gc) {
			function define(name, value) {
				Object.defineProperty(global, name, {value: value, writable: true, configurable: true});
			}
			function detachArrayBuffer(buffer) {
				if (!buffer.detached) ArrayBuffer.prototype.transfer.call(buffer, 0);
			}
			define("print", print);
			define("$262", {global: global, evalScript: evalScript, gc: gc, detachArrayBuffer: detachArrayBuffer});
		};
	})(this)`)
})

// installHost defines print and $262, which test262 expects of its host.
func installHost(ctx context.Context, rt *pith.Runtime, printed func(string)) error {
	program, err := hostInstaller()
	if err != nil {
		return err
	}
	install, err := rt.Run(ctx, program)
	if err != nil {
		return err
	}
	printLine := func(call *pith.Call) (pith.Value, error) {
		printed(call.Arg(0).String())
		return pith.Value{}, nil
	}
	_, err = install.Call(ctx, printLine, evalScript, collectGarbage)
	return err
}

func evalScript(call *pith.Call) (pith.Value, error) {
	rt := call.Runtime()
	result, err := rt.EvalContext(call.Context(), call.Arg(0).String())
	if thrown, ok := errors.AsType[*pith.Exception](err); ok {
		return pith.Value{}, pith.Throw(thrown.Value())
	}
	if syntax, ok := errors.AsType[*pith.SyntaxError](err); ok {
		constructor, err := rt.Get("SyntaxError")
		if err != nil {
			return pith.Value{}, err
		}
		thrown, err := constructor.Object().New(call.Context(), syntax.Message)
		if err != nil {
			return pith.Value{}, err
		}
		return pith.Value{}, pith.Throw(thrown.Value())
	}
	return result, err
}

func collectGarbage(*pith.Call) (pith.Value, error) {
	runtime.GC()
	return pith.Value{}, nil
}
