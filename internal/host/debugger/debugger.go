// Package debugger serves the Debug Adapter Protocol, for package devtools and the command.
//
// A runtime that has a [Debugger] runs debug variants of its code, which call it before
// each statement (thread.go). If that is a place to stop, the runtime's own goroutine stays
// there, and does what the client asks of it (stop.go): no other goroutine ever touches
// a realm. A [Session] has one goroutine that reads and answers the remaining requests,
// and one that writes (wire.go), so that script never waits for the connection.
package debugger

import (
	"context"
	"errors"
	"io"
	"maps"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host"
)

// Debugger implements vm.Debugger. The zero value has no client.
type Debugger struct {
	// active is the session once its client has set its breakpoints.
	active atomic.Pointer[Session]

	mu      sync.Mutex
	session *Session
	// loaded has the latest source of each name, for breakpoints that are set later.
	loaded  map[string]weak.Pointer[bc.Source]
	sweepAt int
}

// Configure gives d to the runtime that will be made from c.
func (d *Debugger) Configure(c *host.Config) {
	if c.Tools = c.Tools.With(nil, d); c.Compiler != nil {
		c.Compiler = compiler.Dynamic{Debug: true}
	}
}

var errTaken = errors.New("pith: the debugger has a client already")

// Attach starts a session, and waits until its client is ready. launcher may be nil.
func (d *Debugger) Attach(ctx context.Context, conn io.ReadWriteCloser, launcher Launcher) (*Session, error) {
	if conn == nil {
		return nil, errors.New("pith: the debugger needs a connection")
	}
	d.mu.Lock()
	if d.session != nil {
		d.mu.Unlock()
		_ = conn.Close() // the refusal is the news
		return nil, errTaken
	}
	s := newSession(d, conn, launcher)
	d.session = s
	d.mu.Unlock()
	go s.serve()
	select {
	case <-s.ready:
		return s, nil
	case <-s.ctx.Done():
	case <-ctx.Done():
		s.end(ctx.Err())
	}
	<-s.Closed()
	select {
	case <-s.ready: // the client has come and gone
		return s, nil
	default:
		return nil, context.Cause(s.ctx)
	}
}

const farewellTime = 250 * time.Millisecond

// Detach ends the session, if there is one.
func (d *Debugger) Detach() {
	d.mu.Lock()
	s := d.session
	d.mu.Unlock()
	if s != nil {
		d.forget(s)
		s.wire.event("terminated", nil)
		select { // an editor answers with a request to disconnect, and complains if that fails
		case <-s.ctx.Done():
		case <-time.After(farewellTime):
		}
		s.end(errors.New("pith: the debugger was detached"))
		<-s.Closed()
	}
}

// activate makes runtimes report to s, unless that has ended.
func (d *Debugger) activate(s *Session) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session == s {
		d.active.Store(s)
	}
}

func (d *Debugger) forget(s *Session) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session == s {
		d.session = nil
		d.active.Store(nil)
	}
}

// Script implements vm.Debugger.
func (d *Debugger) Script(script *bc.Function) *bc.Function {
	variant := variantOf(script.Source, compiler.DebugScript)
	if variant == nil {
		d.reportPlain(script.Source)
		return script
	}
	d.load(variant.Source)
	return variant
}

// Module implements vm.Debugger.
func (d *Debugger) Module(module *bc.Module) *bc.Module {
	variant := variantOf(module.Source, compiler.DebugModule)
	if variant == nil {
		d.reportPlain(module.Source)
		return module
	}
	d.load(variant.Source)
	return variant
}

// variantOf returns nil for a source whose variant would pass a limit of the compiler.
func variantOf[T *bc.Function | *bc.Module](source *bc.Source, compile func(*bc.Source) (T, error)) T {
	return bc.VariantOf(source, func() T {
		variant, _ := compile(source) // the source has compiled once, so nothing else can be wrong
		return variant
	})
}

func (d *Debugger) reportPlain(source *bc.Source) {
	if s := d.active.Load(); s != nil {
		s.say(source.Name + " is too large to debug, and runs without stops")
	}
}

func (d *Debugger) load(source *bc.Source) {
	d.mu.Lock()
	if len(d.loaded) >= d.sweepAt {
		maps.DeleteFunc(d.loaded, func(_ string, p weak.Pointer[bc.Source]) bool { return p.Value() == nil })
		d.sweepAt = 2*len(d.loaded) + 64
	}
	if d.loaded == nil {
		d.loaded = map[string]weak.Pointer[bc.Source]{}
	}
	d.loaded[source.Name] = weak.Make(source)
	d.mu.Unlock()
	if s := d.active.Load(); s != nil {
		s.breakpointsIn(source)
	}
}

func (d *Debugger) sources() (list []*bc.Source) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, p := range d.loaded {
		if source := p.Value(); source != nil {
			list = append(list, source)
		}
	}
	return list
}
