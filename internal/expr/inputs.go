package expr

import (
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/check"
	"github.com/pith/pith/internal/vm"
)

// input is something that a program reads of its host.
type input struct {
	// path, if set, is tried first.
	path *bridge.Path
	// otherwise says what the input is if there is no path, or it leads nowhere.
	otherwise fallback
	// borrows says that script may get a pointer into a struct passed by value.
	borrows bool
	name    string
}

type fallback uint8

const (
	missing    fallback = iota // the program goes on the ordinary way
	noField                    // an embedded pointer is nil, or the env
	wholeEnv                   // the env itself
	envMember                  // ask the env for name, and then the globals
	hostGlobal                 // the global name, if there is one
)

// Input implements compiler.Env.
func (c *code) Input(names []string) (number int32, certain, ok bool) {
	in := input{path: c.env.PathTo(names)}
	if len(names) == 1 {
		in.name = names[0]
	}
	_, isGlobal := c.options.Globals[in.name]
	env, _ := c.env.Deref()
	switch open := check.IsOpen(c.env); {
	case len(names) > 1 && in.path == nil:
		return 0, false, false
	case len(names) > 1 && (open || !in.path.IsCertain(c.env)):
	case len(names) == 0:
		in.path, in.otherwise, certain = nil, wholeEnv, true
	case !open && in.path != nil:
		in.otherwise, certain = noField, true
	case open && in.path == nil || c.hasMethod(env, in.name):
		in.otherwise, certain = envMember, !open || isGlobal
	case isGlobal || open:
		in.otherwise, certain = hostGlobal, isGlobal
	default:
		return 0, false, false
	}
	in.borrows = c.env.Go.Kind() == reflect.Struct && (in.path == nil && in.otherwise != hostGlobal || in.path != nil && in.path.Borrows())
	c.inputs = append(c.inputs, in)
	return int32(len(c.inputs) - 1), certain, true
}

// IsReceiver implements compiler.Env.
func (c *code) IsReceiver(name string) bool {
	env, _ := c.env.Deref()
	return c.hasMethod(env, name) && env.Field(name) == nil
}

func (c *code) hasMethod(env *bridge.Type, name string) bool {
	m := env.Method(name)
	return m != nil && m.Allowed(c.options.methods)
}

// input serves the realm's OpInput.
func (w *worker) input(number int32) (vm.Value, error) {
	in := &w.code.inputs[number]
	if in.borrows {
		w.moveEnv()
	}
	if in.path != nil {
		if v, err := w.bridge.Read(w.root, in.path); !v.IsEmpty() {
			return v, err
		}
	}
	return w.fallBack(in)
}

func (w *worker) fallBack(in *input) (vm.Value, error) {
	switch in.otherwise {
	case missing:
		return vm.Empty, nil
	case noField, wholeEnv, envMember:
		env, err := w.bridge.Read(w.root, w.code.whole)
		switch {
		case err != nil:
			return vm.Undefined, err
		case env.IsNull() && !check.IsOpen(w.code.env):
			return vm.Undefined, w.host.Realm.TypeErrorf("the expression's env is a nil %s", w.code.env.Go)
		case in.otherwise == wholeEnv:
			return env, nil
		case in.otherwise == noField:
			return vm.Undefined, nil
		}
		if v, err := w.bridge.Member(env, in.name); !v.IsEmpty() {
			return v, err
		}
	}
	if global, ok := w.options.Globals[in.name]; ok {
		return bridge.ToScript(w.host, in.name, global)
	}
	return vm.Empty, nil
}
