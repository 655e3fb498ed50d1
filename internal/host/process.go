package host

import (
	"io"

	"github.com/pith/pith/internal/vm"
)

// Process is what ext/node tells script of its surroundings.
type Process struct {
	Env map[string]string
	// Command is nil unless the runtime is the pith command's.
	Command *Command
}

// Command is what the pith command and ext/node tell each other.
type Command struct {
	// Main is the file that is run, from the root and with a leading slash.
	Main   string
	Stderr io.Writer
	// AllowRead turns node:fs on.
	AllowRead bool
	// UsesNode is set once script has loaded a package, CommonJS or a node: module.
	// Until then a timer is a number, as it is without ext/node.
	UsesNode bool
	// HasProcess is set once script has used process, which may then have listeners.
	HasProcess bool
	// ExitCode is process.exitCode.
	ExitCode int
}

// SetTimer is setTimeout or setInterval, for a library that hides those.
func SetTimer(r *vm.Realm, repeats bool, args vm.Args) (vm.Value, error) {
	if repeats {
		return setTimer("setInterval", true)(r, vm.Undefined, args)
	}
	return setTimer("setTimeout", false)(r, vm.Undefined, args)
}

// ClearTimer is clearTimeout, likewise.
func ClearTimer(r *vm.Realm, args vm.Args) (vm.Value, error) {
	return clearTimer(r, vm.Undefined, args)
}
