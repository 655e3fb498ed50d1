package expr

import (
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/vm"
)

// input says what a program reads of its host where it has no path, or that
// leads nowhere.
type input struct {
	source source
	name   string
	// borrowed is the path, if script may get a pointer into a struct passed by value.
	borrowed *bridge.Path
}

type source uint8

const (
	nowhere     source = iota // the program goes on the ordinary way
	noField                   // an embedded pointer is nil, or the env
	envMethod                 // the struct's method name
	envMember                 // the env's entry or method name, and else the global
	shownMember               // likewise, of what an adapter makes of the env
	hostGlobal                // the global name, if there is one
)

func (c *code) add(path *bridge.Path, in input, certain bool) (compiler.Input, bool) {
	if path != nil && path.Borrows() && c.env.Go.Kind() == reflect.Struct {
		path, in.borrowed = nil, path
	}
	c.paths, c.inputs = append(c.paths, path), append(c.inputs, in)
	return compiler.Input{Number: int32(len(c.inputs) - 1), Certain: certain, Constant: in.source == envMethod}, true
}

// addPath adds an input that is only its path.
func (c *code) addPath(path *bridge.Path) (compiler.Input, bool) {
	if path.IsCertain(c.env) {
		return c.add(path, input{source: noField}, true)
	}
	return c.add(path, input{}, false)
}

// Read implements compiler.Env.
func (c *code) Read(names []string) (compiler.Input, bool) {
	path, name := c.env.PathTo(names), names[0]
	if len(names) > 1 {
		if path == nil {
			return compiler.Input{}, false
		}
		return c.addPath(path)
	}
	env, _ := c.env.Deref()
	_, isGlobal := c.options.Globals[name]
	if env.Kind == bridge.KindAdapted {
		return c.add(nil, input{source: shownMember, name: name}, isGlobal)
	}
	method := env.Method(name)
	isMethod := method != nil && method.Allowed(c.options.methods)
	switch open := check.IsOpen(c.env); {
	case !open && path != nil:
		return c.add(path, input{source: noField}, true)
	case !open && isMethod:
		return c.add(nil, input{source: envMethod, name: name}, true)
	case open && (path == nil || isMethod):
		return c.add(path, input{source: envMember, name: name}, isGlobal)
	case open || isGlobal:
		return c.add(path, input{source: hostGlobal, name: name}, isGlobal)
	}
	return compiler.Input{}, false
}

// Test implements compiler.Env.
func (c *code) Test(names []string, operator string, operands []string) (compiler.Input, bool) {
	if path := c.env.PathTo(names); path != nil && path.Test(operator, operands) {
		return c.addPath(path)
	}
	return compiler.Input{}, false
}

// Elements implements compiler.Env.
func (c *code) Elements(names []string) (compiler.Reader, bool) {
	if list := c.env.PathTo(names); list != nil && list.Elements() != nil {
		return elements{c, list}, true
	}
	return nil, false
}

// elements finds the inputs within an element of a list. The first name of a
// path stands for the element.
type elements struct {
	c    *code
	list *bridge.Path
}

func (e elements) add(path *bridge.Path, names []string) (compiler.Input, bool) {
	path.Within(e.list)
	return e.c.add(path, input{}, len(names) == 1)
}

// Read implements compiler.Reader.
func (e elements) Read(names []string) (compiler.Input, bool) {
	if path := e.list.Elements().PathTo(names[1:]); path != nil {
		return e.add(path, names)
	}
	return compiler.Input{}, false
}

// Test implements compiler.Reader.
func (e elements) Test(names []string, operator string, operands []string) (compiler.Input, bool) {
	if path := e.list.Elements().PathTo(names[1:]); path != nil && path.Test(operator, operands) {
		return e.add(path, names)
	}
	return compiler.Input{}, false
}

// fallBack is the Otherwise of the worker's Reader.
func (w *worker) fallBack(number int32) (vm.Value, error) {
	in := &w.code.inputs[number]
	if in.borrowed != nil {
		w.moveEnv()
		return w.bridge.Read(in.borrowed)
	}
	switch in.source {
	case nowhere:
		return vm.Empty, nil
	case noField:
		return vm.Undefined, w.needEnv()
	case envMethod:
		env, _ := w.code.env.Deref()
		return w.bridge.EnvMethod(env.Method(in.name), w.code.whole, w.lendEnv), nil
	case envMember:
		w.moveEnv()
		env, err := w.bridge.Read(w.code.whole)
		if err != nil {
			return vm.Undefined, err
		}
		if v, err := w.bridge.Member(env, in.name); !v.IsEmpty() {
			return v, err
		}
	case shownMember:
		if err := w.showEnv(); err != nil {
			return vm.Undefined, err
		}
		if v, err := w.bridge.Member(w.shownEnv.Value(), in.name); !v.IsEmpty() {
			return v, err
		}
	}
	if s := w.options.Schema; s != nil && s.Type.Field(in.name) != nil && s.Type.Field(in.name).Optional {
		return vm.Undefined, nil
	}
	if global, ok := w.options.Globals[in.name]; ok {
		return bridge.ToScript(w.host, in.name, global)
	}
	return vm.Empty, nil
}

// showEnv runs the env's adapter, once in an evaluation.
func (w *worker) showEnv() error {
	if w.shownEnv != nil {
		return nil
	}
	if err := w.lendEnv(); err != nil {
		return err
	}
	env, err := w.bridge.Read(w.code.whole)
	if w.shownEnv = env.Object(); w.shownEnv == nil && err == nil {
		return w.host.Realm.TypeErrorf("the expression's env, a %s, is %s", w.code.env.Go, vm.Describe(env))
	}
	return err
}

func (w *worker) needEnv() error {
	if w.bridge.Reaches(w.code.whole) {
		return nil
	}
	return w.host.Realm.TypeErrorf("the expression's env is a nil %s", w.code.env.Go)
}

// lendEnv readies the env for a method of its own.
func (w *worker) lendEnv() error {
	w.moveEnv()
	return w.needEnv()
}
