package check

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/datatype"
)

// This file resolves the names that an expression does not declare.

// IsOpen reports whether the names of an env of type t are read only at run time.
func IsOpen(t *bridge.Type) bool {
	target, _ := t.Shown()
	return target.Kind != bridge.KindStruct
}

// expectation is what the place of a name says of it.
type expectation struct {
	name *ast.Identifier
	// receiver says that a dot or a call follows, and text that it is compared with a string.
	receiver, text bool
}

// described returns what describes the env beyond its Go type, or nil.
func (w *World) described() *datatype.Type {
	if w.Schema != nil {
		return w.Schema
	}
	env, _ := w.Env.Shown()
	return env.Described()
}

// free returns the type of a name that the expression does not declare.
func (c *checker) free(id *ast.Identifier) typ {
	name := id.Name
	if name == "undefined" {
		return only(kindUndefined)
	}
	if t, ok := c.envMember(name); ok {
		return t
	}
	t, known := c.global(name)
	if entry, open := c.envEntry(name); open {
		if !known {
			entry.ref = name
			return entry
		}
		// An entry would hide the global. A host need not look for one behind Math.abs or f(x).
		if _, standard := standard().global.members[name]; !standard && (c.expected.name != id || !c.expected.receiver || t.sort != sortFunction && t.form != formGlobal) {
			c.refs = append(c.refs, name)
		}
		if c.expected.name == id && c.expected.receiver && c.Level != Loose && t.sort == sortFunction {
			return t // data cannot be called, so this is the global or an error
		}
		return join(entry, t)
	}
	if !known && !c.probed[name] {
		fix, advice := c.adviseName(id)
		c.failf(id, fix, "unknown name %q%s", name, advice)
		return faulty
	}
	return t
}

// envMember finds a name that the env is known to have.
func (c *checker) envMember(name string) (t typ, ok bool) {
	env, _ := c.Env.Shown()
	if d := c.described(); d != nil {
		if f := d.Field(name); f != nil {
			if t = fromField(f).withRef(f.Name); c.Schema == nil {
				t.traits &^= traitUnverified
			}
			return t, true
		}
		if env.Kind != bridge.KindMap {
			return t, false
		}
	} else if env.Kind != bridge.KindStruct {
		return t, false
	}
	t, spelling, ok := c.goMember(env, name)
	if t.ref = spelling; spelling == "" {
		t.ref = name
	}
	return t, ok
}

// envEntry returns the type of an entry that the env may have at run time.
func (c *checker) envEntry(name string) (t typ, open bool) {
	env, _ := c.Env.Shown()
	switch d := c.described(); {
	case d != nil && d.Other == nil:
		return t, false
	case d != nil:
		return fromData(d.Other), true
	case env.Kind == bridge.KindMap && env.Method(name) == nil:
		return fromGo(env.Elem), true
	}
	return unknown, env.Kind != bridge.KindStruct
}

func (c *checker) global(name string) (t typ, ok bool) {
	if v, ok := c.Globals[name]; ok {
		if v == nil {
			return only(kindNull).plus(traitSetting), true
		}
		return fromGo(bridge.TypeOf(reflect.TypeOf(v), c.Dialect)).plus(traitSetting), true
	}
	if t, ok := c.libraryGlobal(name); ok {
		return t.plus(traitSetting), true
	}
	if t, ok := standard().global.members[name]; ok && name != "eval" {
		return t, true
	}
	return unknown, name == "console" && c.Console
}

// envNames returns the names that the env is known to have.
func (c *checker) envNames() []string {
	if d := c.described(); d != nil {
		return fieldNames(d)
	}
	env, _ := c.Env.Shown()
	return env.Names(c.Methods)
}

// foreignNames has, for the names of other languages, what takes their place.
var foreignNames = map[string]string{
	"yes": "true", "no": "false", "on": "true", "off": "false", // of YAML 1.1
	"True": "true", "TRUE": "true", "False": "false", "FALSE": "false", "nil": "null", "None": "null", "NULL": "null",
	"min": "Math.min", "max": "Math.max", "abs": "Math.abs", "round": "Math.round", "ceil": "Math.ceil", "floor": "Math.floor",
	"float": "Number", "double": "Number", "str": "String", "string": "String", "timestamp": "new Date", "date": "new Date",
}

// foreignFunctions has advice for those that no one name replaces.
var foreignFunctions = map[string]string{
	"eval": "an expression has no eval", "console": "the host has not provided one",
	"not": `write "!" for not`, "NOT": `write "!" for not`, "now": "write Date.now() or new Date()",
	"len": "write x.length", "size": "write x.length", "int": "write Math.trunc(x), or parseInt(text)",
	"has": `to see whether something is there, write a?.b != null, or "key" in map`,
	"all": "write list.every(x => …)", "any": "write list.some(x => …)", "none": "write !list.some(x => …)",
	"filter": "write list.filter(x => …)", "map": "write list.map(x => …)", "count": "write list.filter(x => …).length",
	"sum": "write list.reduce((sum, x) => sum + x, 0)", "keys": "write Object.keys(map)", "values": "write Object.values(map)",
	"contains": "write a.includes(b)", "matches": "write /pattern/.test(text)",
	"lower": "write text.toLowerCase()", "upper": "write text.toUpperCase()", "trim": "write text.trim()",
	"hasPrefix": "write text.startsWith(prefix)", "startsWith": "write text.startsWith(prefix)",
	"hasSuffix": "write text.endsWith(suffix)", "endsWith": "write text.endsWith(suffix)",
	"duration": "a duration is a number of milliseconds, such as 5 * 60 * 1000",
}

func (c *checker) adviseName(id *ast.Identifier) (fix, advice string) {
	name, expected := id.Name, expectation{}
	if c.expected.name == id {
		expected = c.expected
	}
	hosts := slices.Concat(c.envNames(), slices.Sorted(maps.Keys(c.Globals)), slices.Sorted(maps.Keys(c.variables)))
	nearest := bridge.Nearest(name, slices.Concat(hosts, c.libraryNames(), standard().global.names()))
	switch {
	case strings.EqualFold(nearest, name) && (expected.receiver || slices.Contains(hosts, nearest)) && (name != "map" && name != "date"):
	case foreignNames[name] != "":
		return foreignNames[name], toWrite(foreignNames[name])
	case foreignFunctions[name] != "" && (expected.receiver || nearest == "" || !slices.Contains(hosts, nearest)):
		return "", "; " + foreignFunctions[name]
	case expected.text && !c.holdsText(nearest), !expected.receiver && name == strings.ToUpper(name) && len(name) > 1:
		fix = strconv.Quote(name)
		return fix, "; text needs quotes" + toWrite(fix)
	}
	if nearest == "" {
		return "", ""
	}
	return nearest, fmt.Sprintf("; did you mean %q?", nearest)
}

// holdsText reports whether name is a variable, a global or a member of env that may be a string.
func (c *checker) holdsText(name string) bool {
	t, ok := c.variables[name]
	if !ok {
		t, ok = c.envMember(name)
	}
	if !ok {
		t, ok = c.global(name)
	}
	return ok && t.may(kindString)
}

// expect notes what the place of e says of it, if it is a name.
func (c *checker) expect(e ast.Expression, what expectation) {
	if id, ok := e.(*ast.Identifier); ok {
		what.name = id
		c.expected = what
	}
}
