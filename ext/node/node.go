// Package node runs what is written for Node.js: packages from node_modules, CommonJS,
// Buffer, process and the built-in modules that need no processes or sockets.
//
//	rt := pith.New(node.Enable(os.DirFS("plugin")))
//	ns, err := rt.Import(ctx, "./index.ts")
//
// Script sees the files that it is given as a read-only file system, and nothing else of
// the machine. docs/node.md lists what is there and what is not.
//
// Most of it is the JavaScript in js/, where "#name" is the module name.js. Script can
// patch what that calls, so the Go functions of "#go" trust none of their arguments.
package node

import (
	"io"
	"io/fs"
	"maps"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// Enable gives a runtime the package and all of [web.Enable]. It takes the place of
// [pith.WithModules]: modules are found in fsys as Node.js finds them, and node:fs can
// read every file of it. fsys may be nil. Nothing is loaded until script touches it.
// There is a console, which discards its output unless an option gives it a place.
// An Expr does not take this option.
func Enable(fsys fs.FS) pith.Option {
	return bridge.JoinOptions(pith.WithModules(fsys), pith.WithTimers(), web.Enable(), bridge.ConfigOption(addLibraries)).(pith.Option)
}

func addLibraries(c *host.Config) {
	// The timers come first, so that those of this package hide them.
	c.Libraries = c.Libraries.With(host.Timers).With(library().Engine).With(requireLibrary)
	if c.Console == nil { // packages take a console for granted
		c.Console = io.Discard
	}
}

// WithEnv sets process.env, which is empty without it. Each runtime makes a copy of env when
// script first uses process, so a copy of a snapshot taken after that fails if it is given another.
func WithEnv(env map[string]string) pith.Option {
	process := &host.Process{Env: maps.Clone(env)}
	return bridge.ConfigOption(func(c *host.Config) { c.Process = process }).(pith.Option)
}
