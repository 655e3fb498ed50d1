package pith

import (
	"context"
	"maps"
	"slices"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// Runtime is one JavaScript world: its globals, its built-ins and its event
// loop. It belongs to one goroutine at a time, and a host function may call
// back into it. Make one with [New].
type Runtime struct {
	host    *host.Host
	modules loader.Loader
}

// New returns a Runtime. It is cheap: built-ins are made when first used.
func New(opts ...Option) *Runtime {
	c := config{}
	c.Limits.Memory, c.Compiler, c.FieldTag = defaultMemoryLimit, compiler.Dynamic{}, "json"
	c.Libraries = builtins.Libraries()
	c.apply(opts)
	return newRuntime(&c, nil)
}

// newRuntime returns a copy of image, or if that is nil an empty runtime.
func newRuntime(c *config, image *host.Image) *Runtime {
	both := new(struct {
		rt   Runtime
		host host.Host
	})
	rt := &both.rt
	rt.modules, c.Modules = loader.Loader{FS: c.modules, Hook: c.moduleHook, Compile: compiler.Module}, &rt.modules
	if rt.host = &both.host; image == nil {
		rt.host.Init(&c.Config, (*front)(rt))
	} else {
		rt.host.InitCopy(image, &c.Config, (*front)(rt))
	}
	if len(c.globals) > 0 {
		for _, name := range slices.Sorted(maps.Keys(c.globals)) {
			rt.host.DefineGlobal(name, func() (vm.Value, error) {
				return toScriptNamed(rt.host, name, ReadOnly(c.globals[name]))
			})
		}
	}
	return rt
}

func runtimeOf(h *host.Host) *Runtime { return (*Runtime)(h.Front.(*front)) }

// Eval runs src as a script and returns the value of its last statement. What
// it declares stays for later scripts.
func (rt *Runtime) Eval(src string) (Value, error) { return rt.EvalContext(host.Inherit, src) }

// EvalContext is Eval, aborted with ctx's error when ctx ends.
func (rt *Runtime) EvalContext(ctx context.Context, src string) (Value, error) {
	h := rt.host
	return enter(ctx, h, func() (vm.Value, error) {
		s := vm.NewSnippet()
		err := h.Compile(len(src), func(hook func(int) error) error { return compile(&s.Function, "", src, hook) })
		if err != nil {
			return vm.Undefined, err
		}
		return h.Realm.RunSnippet(s)
	})
}

// Set makes v the value of the global variable name, as an assignment would: it
// changes a let of that name, and fails on a const.
func (rt *Runtime) Set(name string, v any) error {
	h := rt.host
	return h.Convert(func() error {
		value, err := toScriptNamed(h, name, v)
		if err != nil {
			return err
		}
		return h.Realm.SetGlobal(h.Realm.TextKey(name), value)
	})
}

// Get returns the global variable name, however it was declared. A name that is
// not bound gives an [*Exception] with a ReferenceError.
func (rt *Runtime) Get(name string) (Value, error) {
	r := rt.host.Realm
	return convert(rt.host, func() (vm.Value, error) { return r.GetGlobal(r.TextKey(name)) })
}

// Global returns the global object, globalThis.
func (rt *Runtime) Global() *Object { return rt.object(rt.host.Realm.Global()) }

// ValueOf returns v as script would see it.
func (rt *Runtime) ValueOf(v any) (Value, error) {
	return convert(rt.host, func() (vm.Value, error) { return toScript(rt.host, v) })
}

// Do calls f as one entry and returns its error. Whatever f does with the
// runtime shares one budget and obeys ctx, and promise jobs wait until f
// returns. If the entry is aborted, Do says so even if f does not.
func (rt *Runtime) Do(ctx context.Context, f func() error) error { return rt.host.Do(ctx, f) }

// Close stops the timers, stops the Go iterators that script left open, and
// cancels the contexts of [Async] calls. A runtime with none of those need not
// be closed. Afterwards script still runs, but can start no timer or Async
// call, and what is posted or settled is dropped.
//
// Close may be called more than once, and from any goroutine. It does not
// interrupt running script, but Await and Wait stop waiting.
func (rt *Runtime) Close() { rt.host.Close() }

// Discard is Close for a runtime that is never to be used again. Whatever is then
// tried with it or with its objects fails; strings, numbers and errors that it gave stay valid.
// A copy of a [Snapshot] leaves its memory, wiped, to a later copy, which makes that
// much cheaper. While script is running, Discard only closes.
func (rt *Runtime) Discard() { rt.host.Discard() }

// Usage is what a [Runtime] uses, in the units of its limits.
type Usage struct {
	// Steps is how many steps the last entry took or, within an entry, has
	// taken so far. An entry that takes no context counts only if it ran script.
	Steps int64
	// Memory is how many bytes script holds now.
	Memory int64
}

// Usage measures the runtime, in time proportional to the memory that it holds.
// While another goroutine is running script, the result is zero.
func (rt *Runtime) Usage() Usage {
	steps, memory := rt.host.Usage()
	return Usage{Steps: steps, Memory: memory}
}
