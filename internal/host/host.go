// Package host stands between a [vm.Realm] and the Go program that embeds it.
// The root package and the bridge reach a realm through it.
//
// Every call from Go that may run script is an entry (entry.go), which takes
// the realm, starts a budget, recovers panics and runs the promise jobs. The
// event loop (loop.go) adds timers, and work that other goroutines hand in
// through an inbox. It has no goroutine of its own: it turns only while the
// program is in Await or Wait. Whatever waits in it keeps the [vm.Origin] that
// started it. An [AsyncCall] is Go code on another goroutine, which calls back
// through the inbox.
//
// Inside an entry, errors are vm's: a *vm.Throw or an abort. They become the
// root package's on the way out, by way of [Front].
package host

import (
	"reflect"
	"sync/atomic"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

// Front makes and recognises the errors of the root package, which this one
// cannot import.
type Front interface {
	// Publish returns the public form of a *Thrown or a *Panic, and any other
	// error as it is.
	Publish(err error) error
	// Thrown returns what err was published from, or nil.
	Thrown(err error) *Thrown
}

// Bridge is the bridge's own state, and a root of the census.
type Bridge interface {
	vm.Tracer
	// EndEntry is the last thing that an outermost entry does, if Untidy is set.
	EndEntry()
	// Close lets go of what Close ends. rest then runs outside any entry.
	Close() (rest func())
}

// Config is what the options decide.
type Config struct {
	vm.Config
	// Methods says which methods of Go types script may call; nil allows all.
	Methods func(t reflect.Type, name string) bool
	// FieldTag is the struct tag that names fields after the pith tag.
	FieldTag string
	// Adapters show Go types as others.
	Adapters *Adapters
	// Process is nil unless an option has set it.
	Process *Process
	// Fetch is the Go function behind the fetch of ext/web, or nil.
	Fetch any
}

// Host is a realm with its entries and its event loop.
type Host struct {
	Realm *vm.Realm
	Front Front
	// Methods, FieldTag, Adapters, Process and Fetch are as in Config.
	Methods  func(t reflect.Type, name string) bool
	FieldTag string
	Adapters *Adapters
	Process  *Process
	Fetch    any
	// Bridge is nil until a Go value has crossed.
	Bridge Bridge
	// Untidy asks for a call of Bridge.EndEntry.
	Untidy bool
	// UsedEnv says that script has its own copy of the Process's Env.
	UsedEnv bool
	exposed bool         // Go code may hold an object of the realm, or the realm itself
	turn    atomic.Int32 // who may use the realm: see turn.go
	// GoRuns changes whenever the program's own code may have run.
	GoRuns uint64

	steps    int64     // of the last entry
	retained int64     // bytes that count as live until the entry ends
	stored   vm.Values // values that count likewise
	derived  []derivedContext
	codes    codeCache
	symbols  *standIns
	events   atomic.Pointer[eventLoop] // nil until it is needed
	// evaluator is set if the host serves config expressions.
	evaluator Evaluator
}

// New returns a host with a new realm.
func New(config Config, front Front) *Host { return new(Host).Init(&config, front) }

// Init is New for a zero Host that is part of something else. It returns h.
func (h *Host) Init(config *Config, front Front) *Host {
	h.Front, h.Methods, h.FieldTag, h.Adapters = front, config.Methods, config.FieldTag, config.Adapters
	h.Process, h.Fetch, config.Host = config.Process, config.Fetch, h
	h.Realm = builtins.NewRealm(config.Config)
	return h
}

// Of returns the host of r.
func Of(r *vm.Realm) *Host { return r.Host.(*Host) }

// Trace implements vm.Tracer.
func (h *Host) Trace(c *vm.Census) {
	c.Visit(h.Bridge)
	AddBytes(c, h.retained)
	h.stored.Trace(c)
	if l := h.events.Load(); l != nil {
		l.trace(c)
	}
	// Code that only the cache holds is garbage as far as script can tell.
	h.codes = codeCache{}
}

// AddBytes is Census.Add for a count that may not fit an int.
func AddBytes(c *vm.Census, bytes int64) {
	const most = 1 << 30
	for ; bytes > 0; bytes -= most {
		c.Add(int(min(bytes, most)))
	}
}

// Retain charges for memory that script is about to put where no census can
// see it. It counts as live until the outermost entry ends.
func (h *Host) Retain(bytes int64) error {
	if err := h.Realm.RequestAlloc(bytes); err != nil {
		return err
	}
	h.retained += bytes
	return nil
}

// RetainValue is Retain for a script value, with all that it holds.
func (h *Host) RetainValue(v vm.Value) {
	h.Realm.RecordAlloc(vm.ValueSize)
	h.stored = append(h.stored, v)
}

// Usage returns the steps of the current or last entry and the bytes now live,
// or zeros if the realm is busy.
func (h *Host) Usage() (steps, memory int64) {
	_ = h.Look(func() error {
		if steps = h.steps; h.Realm.Entries() > 1 {
			steps = h.Realm.Steps()
		}
		memory = h.Realm.Measure()
		return nil
	})
	return steps, memory
}
