package expr

import (
	"math/rand/v2"
	"reflect"
	"sync"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// worker is an isolated realm that runs one evaluation after another.
type worker struct {
	host   *host.Host
	bridge bridge.Reader
	// moveEnv puts a struct env in a variable of its own, before script gets a pointer
	// into it: the pointer may reach the result, or a host function that keeps it.
	moveEnv func()
	// shownEnv is what an adapter made of the env in this evaluation, if that is an object.
	shownEnv *vm.Object

	// The program that ran last, and the realm's closure of it.
	code    *code
	fn      *vm.Object
	options *Options
	cache   cache
	random  lockedSource
	// text is what a template has rendered so far.
	text []byte
}

// pooled is a worker with a variable for the env, so that passing one allocates nothing.
// The padding keeps what it writes off the cache lines that other cores read.
type pooled[E any] struct {
	_ [cacheLine]byte
	worker
	env E
	_   [cacheLine]byte
}

const cacheLine = 64

// poolKey is what a worker cannot change from one program to the next, besides
// its libraries.
type poolKey struct {
	env     reflect.Type
	dialect host.Dialect
}

func poolFor[E any](o *Options) *sync.Pool {
	return vm.Memo(o.Libraries, poolKey{reflect.TypeFor[E](), o.Dialect()}, func() *sync.Pool { return new(sync.Pool) })
}

func newPooled[E any](o *Options) *pooled[E] {
	w := new(pooled[E])
	w.bridge.Env, w.cache.table = bridge.VariableAt(&w.env), make([]loaded, minTable)
	byValue := reflect.TypeFor[E]().Kind() == reflect.Struct
	w.moveEnv = func() {
		if byValue && w.bridge.Env == bridge.VariableAt(&w.env) {
			w.bridge.Env = bridge.VariableAt(new(w.env))
		}
	}
	w.host = o.NewHost(host.Config{Config: vm.Config{Isolated: true, Libraries: o.Libraries, Console: lockedWriter{&w.worker}}, FieldTag: o.FieldTag, Adapters: o.Adapters})
	w.host.Dedicate(&w.worker)
	w.host.Methods = func(t reflect.Type, name string) bool { return w.options.methods(t, name) }
	w.bridge.Bridge, w.bridge.Otherwise, w.host.Realm.Inputs = bridge.Of(w.host), w.fallBack, &w.bridge
	w.host.Realm.Guards, w.host.Realm.Env = &w.worker, w.bridge.EnvPointer()
	return w
}

// load makes c the program to run.
func (w *worker) load(c *code) {
	if w.options != c.options {
		w.configure(c.options)
	}
	slot := w.cache.slot(c)
	fn := slot.fn
	if slot.code != c {
		fn = w.cache.fetch(w.host.Realm, c)
	}
	w.code, w.fn, w.bridge.Paths, w.host.Realm.Places = c, fn, c.paths, c.places
}

func (w *worker) configure(o *Options) {
	r := w.host.Realm
	if o.Methods != nil || w.options != nil && w.options.Methods != nil {
		r.ForgetSites()
	}
	if w.options == nil || o.Limits != w.options.Limits {
		r.SetLimits(o.Limits)
	}
	w.options, r.Location, r.Locale, r.Now, r.Random = o, o.Location, o.Locale, o.Now, nil
	w.bridge.AllowMutators(o.Methods != nil)
	w.host.Adapters = o.Adapters // of the same dialect, since the pool is
	if o.Random != nil {
		w.random.source, r.Random = o.Random, &w.random
	}
}

// Trace implements vm.Tracer. Code that only the cache holds is garbage as far as
// script can tell.
func (w *worker) Trace(c *vm.Census) {
	w.cache.clear()
	c.Object(w.fn)
	c.Object(w.shownEnv)
}

// finish ends an evaluation, and reports whether w may serve another.
func (w *worker) finish() bool {
	w.bridge.StopIterators()
	if w.shownEnv != nil {
		w.shownEnv = nil
	}
	if w.host.Recycle() {
		w.bridge.Reset()
		return true
	}
	w.host.Abandon()
	return false
}

// One writer or source may be in the options of many programs, and nothing tells
// which: not every Go value can be compared. So each kind has one lock.
var consoleLock, randomLock sync.Mutex

type lockedWriter struct{ w *worker }

func (l lockedWriter) Write(p []byte) (int, error) {
	consoleLock.Lock()
	defer consoleLock.Unlock()
	return l.w.options.Console.Write(p)
}

type lockedSource struct{ source rand.Source }

func (l *lockedSource) Uint64() uint64 {
	randomLock.Lock()
	defer randomLock.Unlock()
	return l.source.Uint64()
}
