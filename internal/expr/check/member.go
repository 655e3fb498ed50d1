package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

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
	if n.Optional {
		c.mayStop(object)
	}
	container := operand{e: n.Object, typ: object}
	if name, ok := staticName(n.Property, n.Computed); ok {
		if !called {
			c.spellingOfKey(n.Property, name, container)
		}
		if object.zeroUnits != 0 {
			c.unitRead(n, name, object)
		}
		t := c.property(object, name, n.Property, n.Object, called)
		if (name == "length" || name == "size") && !n.Computed && object.what() == sortTable && t.may(kindUndefined) && t.origin == "" {
			t.origin = originMapSize
		}
		return t
	}
	c.use(object)
	if !n.Computed {
		return unknown // a private name
	}
	key := operand{e: n.Property, typ: c.expr(n.Property)}
	if c.Level != Loose && !key.has(traitFaulty) {
		c.index(n, container, key)
	}
	switch isMap := !object.may(^nullish&^kindObject) && !called; {
	case object.has(traitFaulty):
		return faulty
	case isMap && object.form == formGo && object.goType.Kind == bridge.KindMap:
		return fromGo(object.goType.Elem).orMissing()
	case isMap && object.form == formData && object.sort == sortTable && len(object.data.Fields) == 0:
		return fromData(object.data.Other).verifiedAs(object).orMissing()
	case !key.may(^numeric):
		if i, ok := constantNumber(key.e); ok && object.pair != nil && (i == 0 || i == 1) {
			return object.pair[int(i)]
		}
		return object.element().orMissing()
	}
	return unknown
}

// index checks the computed key of n.
func (c *checker) index(n *ast.MemberExpression, container, key operand) {
	i, literal := constantNumber(key.e)
	switch s := container.what(); {
	case s != sortList && s != sortText:
		c.key(key, container)
	case literal && i < 0 && !n.Optional:
		c.refusef(n, c.receiver(n.Object)+".at("+c.source(key.e)+")", "%s is always undefined: an index does not count from the end", c.text(n))
	case key.what() == sortText && key.scalar != nil && !key.has(traitDigits):
		c.refusef(n, c.receiver(n.Object)+".includes("+c.source(key.e)+")", "%s, whose keys are numbers, and %s", c.says(container), c.says(key))
	case key.operand() >= sortDate:
		c.key(key, container)
	}
}

// spellingOfKey checks a key that the source spells out against those that a Go map can have.
func (c *checker) spellingOfKey(e ast.Expression, name string, container operand) {
	if container.form != formGo || container.sort != sortTable || container.goType.Method(name) != nil {
		return
	}
	if _, inherited := standard().classes["Object"].members[name]; inherited || name == "length" || name == "size" {
		return
	}
	switch m, key := container.goType.Go, container.goType.Key; {
	case m.Name() == "Header" && m.PkgPath() == "net/http", m.Name() == "MIMEHeader" && m.PkgPath() == "net/textproto":
		if canonical := canonicalHeader(name); canonical != name {
			c.warnf(e, "", "a header is kept as %q, and not as %q; write %s.get(%[2]q)", canonical, name, c.text(container.e))
		}
	case key.Kind == bridge.KindInteger && !key.HasText() && !isNumeral(name):
		c.refusef(e, "", "the keys of %s are integers, so it has no entry %q", c.text(container.e), name)
	}
}

// canonicalHeader is textproto.CanonicalMIMEHeaderKey, whose package would link in the network.
func canonicalHeader(name string) string {
	words := strings.Split(strings.ToLower(name), "-")
	for i, word := range words {
		if word != "" && word[0] < utf8.RuneSelf {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, "-")
}

// property returns the type of a named property, or refuses at key one that no
// such object has. owner, which may be nil, is the object's source.
func (c *checker) property(object typ, name string, key, owner ast.Node, called bool) typ {
	if object.has(traitFaulty) {
		c.use(object)
		return faulty
	}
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
		if !object.shows(primitive.kind) {
			t.quiet = t.kinds
		}
		switch {
		case !ok:
			result = result.orMissing()
		case found && result.form == formFunction && t.form == formFunction && result.builtIn != nil && result.builtIn.result == t.builtIn.result:
			// The same method of a number and of a BigInt.
		default:
			result, found = join(result, t), true
		}
	}
	if t, added := c.libraryMember(object, name); added && spelling == "" {
		result, found = t, true
	}
	if !found && !c.probed[name] {
		c.failMember(object, name, key, owner, called)
		return faulty
	}
	if !found || result.kinds == 0 {
		result = unknown
	}
	if result.traits |= object.traits & traitSetting; result.sort == sortFunction {
		result.traits &^= traitSetting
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
	case formData:
		return dataMember(t, name)
	case formGo:
	default:
		if called || name == "length" || t.has(traitWhole) {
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
	case found && called: // an entry that hid it could not be called
		return c.sharper(member, unknown), "", true
	case found || inherits: // unless an entry hides it
		return unknown, "", true
	default:
		return fromGo(t.goType.Elem).orMissing(), name, true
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
		return typ{kinds: kindObject, form: formFunction, sort: sortFunction, signature: m.Signature(), method: m}, "", true
	}
	return typ{}, "", false
}

// foreignMembers has, for the members of other languages, those that may be meant.
var foreignMembers = map[string]string{
	"contains": "includes", "has": "includes", "size": "length", "len": "length", "count": "length",
	"any": "some", "exists": "some", "all": "every", "where": "filter", "select": "map",
	"lower": "toLowerCase", "upper": "toUpperCase", "strip": "trim", "matches": "match",
	"hasprefix": "startsWith", "hassuffix": "endsWith", "year": "getFullYear", "hour": "getHours", "weekday": "getDay",
	"getfullyear": "year", "getmonth": "month", "getdate": "day", "getday": "dayOfWeek", "gethours": "hour", "getminutes": "minute",
	"gettime": "epochMilliseconds",
}

// adviseHidden explains e, if it names a built-in and means something of env's.
func (c *checker) adviseHidden(e ast.Node) string {
	id, ok := e.(*ast.Identifier)
	if !ok {
		return ""
	}
	_, isLocal := c.variables[id.Name]
	if _, inEnv := c.envMember(id.Name); !inEnv || isLocal || standard().global.members[id.Name].form != formGlobal {
		return ""
	}
	return "; the env's " + id.Name + " hides the built-in, which is globalThis." + id.Name
}

func (c *checker) failMember(object typ, name string, key, owner ast.Node, called bool) {
	lib := standard()
	var names []string
	if object.form == formGo {
		names = object.goType.Names(c.Methods)
	} else if object.data != nil {
		names = fieldNames(object.data)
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
	fix, advice := bridge.Nearest(name, names), ""
	if meant := foreignMembers[strings.ToLower(name)]; slices.Contains(names, meant) {
		fix = meant
	}
	if other := cmp.Or(adviseTemporal(object, name), c.adviseHidden(owner)); other != "" && fix == "" {
		advice = other
	} else if fix != "" {
		advice = fmt.Sprintf("; did you mean %q?", fix)
	} else if object.has(traitDuration) {
		advice = "; a duration is a number of milliseconds"
	} else if _, value, ok := object.optionalParts(); ok && value != "" && owner != nil {
		advice = "; the value is in " + c.text(owner) + "." + value
	}
	if _, quoted := key.(*ast.StringLiteral); quoted && fix != "" {
		fix = spell(fix)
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
	c.failf(key, fix, "unknown %s %q of %s%s", what, name, where, advice)
}
