package devtools

import (
	"errors"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools/internal/dts"
	"github.com/pith/pith/internal/bridge"
)

// Declarations returns a TypeScript declaration file of what the host has given rt:
// its globals, the modules of [pith.Runtime.DefineModule], and the globals, modules
// and classes of its libraries. The Go types that those lead to are in the namespace
// Go. Where the program's source is on this machine, parameter names and doc comments
// come from it.
//
// It runs no script and no [pith.Lazy] function. It leaves out what script has declared.
// Like any use of rt, it fails while another goroutine is running script.
func Declarations(rt *pith.Runtime) (string, error) {
	if rt == nil {
		return "", errors.New("devtools: Declarations needs a Runtime that is not nil")
	}
	return dts.Write(bridge.HostOfObject(rt.Global()))
}
