package devtools

import (
	"context"
	"io"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host/debugger"
)

// Debugger lets one client at a time debug script over the Debug Adapter Protocol. A
// client can read and change all that script can, and stop it for as long as it likes.
// Any goroutine may use a Debugger.
type Debugger struct{ d debugger.Debugger }

// NewDebugger returns a Debugger that has no client.
func NewDebugger() *Debugger { return new(Debugger) }

// Option makes a runtime one that d's client can stop. Its script runs a few times slower,
// with or without a client. It serves any number of runtimes at once, and the copies of
// their snapshots. An Expr does not take it, nor a copy whose original had no debugger.
//
// While script is stopped, so are its timeout and the deadlines of its contexts. A
// context that is cancelled ends the stop and the entry.
func (d *Debugger) Option() pith.Option { return bridge.ConfigOption(d.d.Configure).(pith.Option) }

// Attach serves the client at the other end of conn. It returns once that has set its
// breakpoints, or with an error if it fails to, if ctx ends first, or if there is a client
// already. The session goes on until the client leaves or breaks the protocol, or until
// [Debugger.Detach]; script then runs on. However it ends, conn is closed.
func (d *Debugger) Attach(ctx context.Context, conn io.ReadWriteCloser) error {
	_, err := d.d.Attach(ctx, conn, nil)
	return err
}

// Detach ends the session, if there is one, and tells its client. Another may then attach.
func (d *Debugger) Detach() { d.d.Detach() }
