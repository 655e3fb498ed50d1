package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

// maxRef bounds a path; a shorter one covers all that a longer one would.
const maxRef = 1 << 10

// staticName returns a property's name if the source spells it out and it is no index.
func staticName(key ast.Expression, computed bool) (string, bool) {
	switch n := key.(type) {
	case *ast.Identifier:
		return n.Name, !computed
	case *ast.StringLiteral:
		return n.Value, n.Value == "" || n.Value[0] < '0' || n.Value[0] > '9'
	}
	return "", false
}

// member returns the type of n, whose object has the given type.
func (c *checker) member(n *ast.MemberExpression, object typ, called bool) typ {
	if n.Optional && object.may(nullish) {
		c.shortCircuits = true
	}
	if name, ok := staticName(n.Property, n.Computed); ok {
		return c.property(object, name, n.Property, n.Object, called)
	}
	c.use(object)
	if !n.Computed {
		return unknown // a private name
	}
	key := c.expr(n.Property)
	switch {
	case object.form == formGo && object.goType.Kind == bridge.KindMap && !object.may(^nullish&^kindObject) && !called:
		return fromGo(object.goType.Elem).with(kindUndefined)
	case !key.may(^(kindNumber | kindBigInt)):
		return object.element().with(kindUndefined)
	}
	return unknown
}

// property returns the type of a named property, or refuses at key one that no
// such object has. owner, which may be nil, is the object's source.
func (c *checker) property(object typ, name string, key, owner ast.Node, called bool) typ {
	var result typ
	found, spelling := !object.may(^nullish), ""
	if object.may(kindObject) {
		result, spelling, found = c.objectMember(object, name, called)
	}
	for _, primitive := range primitiveClasses {
		if !object.may(primitive.kind) {
			continue
		}
		t, ok := standard().classes[primitive.class].members[name]
		switch {
		case !ok:
			result = result.with(kindUndefined)
		case found && result.form == formFunction && t.form == formFunction && result.builtIn != nil && result.builtIn.result == t.builtIn.result:
			// The same method of a number and of a BigInt.
		default:
			result, found = join(result, t), true
		}
	}
	if !found && !c.probed[name] {
		c.failMember(object, name, key, owner, called)
	}
	if !found || result.kinds == 0 {
		result = unknown
	}
	if object.ref == "" || spelling == "" || strings.Contains(spelling, ".") || len(object.ref) > maxRef {
		c.use(object)
	} else {
		result.ref = object.ref + "." + spelling
	}
	return result
}

// objectMember looks name up in the objects of type t. spelling is empty unless
// the property is data of the host's.
func (c *checker) objectMember(t typ, name string, called bool) (member typ, spelling string, found bool) {
	lib := standard()
	switch t.form {
	case formGlobal, formInstance:
		member, found = t.builtIn.members[name]
		return member, "", found
	case formArray:
		member, found = lib.classes["Array"].members[name]
		return member, "", found
	case formGo:
	default:
		if called || name == "length" || t.whole {
			return unknown, "", true
		}
		return unknown, name, true
	}
	inherited, inherits := lib.classes["Object"].members[name]
	if t.isList() {
		if inherited, inherits = lib.classes["Array"].members[name]; inherits {
			return inherited, "", true
		}
	}
	member, spelling, found = c.goMember(t.goType, name)
	switch {
	case t.goType.Kind != bridge.KindMap:
	case found || inherits: // unless an entry hides it
		return unknown, "", true
	default:
		return fromGo(t.goType.Elem).with(kindUndefined), name, true
	}
	if found {
		return member, spelling, true
	}
	return inherited, "", inherits
}

// goMember finds a field, with its usual spelling, or a method.
func (c *checker) goMember(t *bridge.Type, name string) (member typ, spelling string, found bool) {
	if f := t.Field(name); f != nil {
		if member = fromGo(f.Type); f.MayBeAbsent() {
			member = member.with(kindUndefined)
		}
		return member, f.Spelling(t), true
	}
	if m := t.Method(name); m != nil && m.Allowed(c.Methods) {
		return typ{kinds: kindObject, form: formFunction, signature: m.Signature()}, "", true
	}
	return typ{}, "", false
}

// foreignMembers has, for the members of other languages, those that may be meant.
var foreignMembers = map[string]string{
	"contains": "includes", "has": "includes", "size": "length", "len": "length", "count": "length",
	"any": "some", "exists": "some", "all": "every", "where": "filter", "select": "map",
	"lower": "toLowerCase", "upper": "toUpperCase", "strip": "trim", "matches": "match",
	"hasprefix": "startsWith", "hassuffix": "endsWith", "year": "getFullYear", "hour": "getHours", "weekday": "getDay",
}

func (c *checker) failMember(object typ, name string, key, owner ast.Node, called bool) {
	lib := standard()
	var names []string
	if object.goType != nil {
		names = object.goType.Names(c.Methods)
	}
	if object.isList() {
		names = append(names, lib.classes["Array"].names()...)
	} else if object.builtIn != nil {
		names = object.builtIn.names()
	}
	for _, primitive := range primitiveClasses {
		if object.may(primitive.kind) {
			names = append(names, lib.classes[primitive.class].names()...)
		}
	}
	advice := bridge.Suggestion(name, names)
	if meant := foreignMembers[strings.ToLower(name)]; slices.Contains(names, meant) {
		advice = fmt.Sprintf("; did you mean %q?", meant)
	}
	what, where := "field", object.without(nullish).String()
	if called {
		what = "method"
	}
	switch {
	case owner == nil:
	case where == "an object" || object.form == formGlobal:
		where = c.text(owner)
	default:
		where = c.text(owner) + ", which is " + where
	}
	c.failf(key, "unknown %s %q of %s%s", what, name, where, advice)
}
