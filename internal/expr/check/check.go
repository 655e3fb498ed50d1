// Package check finds what Go types prove wrong in a config expression, and
// what the expression reads of its env.
//
// Each sub-expression gets a type that covers every value that it may have. An
// operation is refused only if it is wrong for all of them, so a type that is
// too wide costs a miss and never a false refusal. Go values are read-only and
// the built-ins locked, so their types hold throughout. An object that the
// expression makes is trusted only until script has a name for it.
package check

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// World is what an expression is checked against.
type World struct {
	Env *bridge.Type
	// Result is nil if the result is only tested for truth.
	Result  *bridge.Type
	Globals map[string]any
	Console bool
	Dialect host.Dialect
	// Methods says which Go methods script sees; nil allows all.
	Methods func(t reflect.Type, name string) bool
}

// Error is a fault at a byte offset of the source.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

type checker struct {
	*World
	src  string
	refs []string
	// variables has those in scope; shadowed has what leaving a scope restores.
	variables map[string]typ
	shadowed  []shadow
	// assigned has every name that is assigned to anywhere, and probed those
	// that the expression tests for, or gives to an object.
	assigned, probed map[string]bool
	// returned covers the return statements of the current function so far.
	returned typ
	// shortCircuits says that the current optional chain may end early.
	shortCircuits bool
}

// Expression checks tree, which was parsed from src. It returns the dotted paths
// that tree reads of env, sorted. An error is an *Error.
func Expression(src string, tree ast.Expression, world *World) (refs []string, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *Error:
			err = p
		default:
			panic(p)
		}
	}()
	c := &checker{World: world, src: src}
	c.survey(tree)
	t := c.expr(tree)
	if world.Result != nil {
		c.result(tree, t)
	}
	slices.Sort(c.refs)
	return slices.Clone(slices.Compact(c.refs)), nil
}

func (c *checker) failf(at ast.Node, format string, args ...any) {
	panic(&Error{at.Bounds().Start, fmt.Sprintf(format, args...)})
}

// text returns n's source, on one line and not too long for a message.
func (c *checker) text(n ast.Node) string {
	const longest = 60
	span := n.Bounds()
	text := []rune(strings.Join(strings.Fields(c.src[span.Start:min(span.End, span.Start+8*longest)]), " "))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}

// IsOpen reports whether the names of an env of type t are known only at run time.
func IsOpen(t *bridge.Type) bool {
	target, _ := t.Deref()
	return target.Kind != bridge.KindStruct
}

// free returns the type of a name that the expression does not declare.
func (c *checker) free(id *ast.Identifier) typ {
	name := id.Name
	if name == "undefined" {
		return only(kindUndefined)
	}
	env, _ := c.Env.Deref()
	if env.Kind == bridge.KindStruct {
		if t, spelling, ok := c.goMember(env, name); ok {
			if t.ref = spelling; spelling == "" {
				t.ref = name
			}
			return t
		}
	}
	t, known := c.global(name)
	if IsOpen(c.Env) {
		entry := unknown
		if env.Kind == bridge.KindMap && env.Method(name) == nil {
			entry = fromGo(env.Elem)
		}
		if known {
			return join(entry, t)
		}
		entry.ref = name
		return entry
	}
	if !known && !c.probed[name] {
		c.failf(id, "unknown name %q%s", name, c.adviseName(env, name))
	}
	return t
}

func (c *checker) global(name string) (t typ, ok bool) {
	if v, ok := c.Globals[name]; ok {
		if v == nil {
			return only(kindNull), true
		}
		return fromGo(bridge.TypeOf(reflect.TypeOf(v), c.Dialect)), true
	}
	if t, ok := standard().global.members[name]; ok && name != "eval" {
		return t, true
	}
	return unknown, name == "console" && c.Console
}

// foreignNames has advice for the names of other languages.
var foreignNames = map[string]string{
	"eval": "an expression has no eval", "not": `write "!" for not`, "NOT": `write "!" for not`,
	"True": "write true", "TRUE": "write true", "False": "write false", "FALSE": "write false",
	"nil": "write null", "None": "write null", "NULL": "write null",
	"len": "write x.length", "size": "write x.length", "now": "write Date.now() or new Date()",
	"min": "write Math.min", "max": "write Math.max", "abs": "write Math.abs",
	"round": "write Math.round", "ceil": "write Math.ceil", "floor": "write Math.floor",
	"console": "the host has not provided one",
}

func (c *checker) adviseName(env *bridge.Type, name string) string {
	hosts := append(env.Names(c.Methods), slices.Sorted(maps.Keys(c.Globals))...)
	hosts = append(hosts, slices.Sorted(maps.Keys(c.variables))...)
	nearest := bridge.Nearest(name, append(hosts, standard().global.names()...))
	if advice := foreignNames[name]; advice != "" && !strings.EqualFold(nearest, name) {
		return "; " + advice
	}
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", nearest)
}
