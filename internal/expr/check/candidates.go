package check

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/datatype"
)

// This file lists what may stand at a place in the source.

// Candidate is a name or a value.
type Candidate struct {
	Name, Type, Kind string
	// Source is how a value is written.
	Source string
}

// The kinds of Candidate.
const (
	KindVariable = "variable"
	KindField    = "field"
	KindMethod   = "method"
	KindGlobal   = "global"
	KindValue    = "value"
	KindKeyword  = "keyword"
)

// Candidates returns the name or the string that lies at offset, and what may stand
// in its place, best first.
func Candidates(src string, tree ast.Expression, offset int, world *World) (ast.Span, []Candidate) {
	var path []ast.Node // from the place outwards
	ast.Inspect(tree, func(node ast.Node) bool {
		span := node.Bounds()
		inside := span.Start <= offset && offset < span.End
		if inside && (len(path) == 0 || !isLeaf(path[len(path)-1])) {
			path = append(path, node)
		}
		return inside
	})
	if slices.Reverse(path); len(path) == 0 || !isLeaf(path[0]) {
		return ast.Span{}, nil
	}
	path = append(path, nil, nil)
	place := path[0].(ast.Expression)
	name, _ := staticName(place, false)
	c := &checker{World: world, src: src, tree: tree}
	c.probed = map[string]bool{name: true} // which spares the search for a nearer spelling
	types := map[ast.Expression]typ{}
	var found []Candidate
	_, isName := place.(*ast.Identifier)
	c.observe = func(e ast.Expression, t typ) {
		if types[e] = t; e == place && isName {
			found = c.namesInScope()
		}
	}
	c.observeKey = func(key ast.Expression, object typ) {
		if key == place {
			found = c.members(object)
		}
	}
	c.run(func() { c.expr(tree) })
	if m, ok := path[1].(*ast.MemberExpression); ok && m.Property == place && (!m.Computed || !isName) {
		return place.Bounds(), c.members(types[m.Object])
	}
	return place.Bounds(), append(valuesOf(comparedWith(place, path[1], path[2], types), !isName), found...)
}

func isLeaf(node ast.Node) bool {
	switch node.(type) {
	case *ast.Identifier, *ast.StringLiteral:
		return true
	}
	return false
}

// comparedWith returns the type of what e is compared with, looked for in, or passed as.
func comparedWith(e ast.Expression, parent, grandparent ast.Node, types map[ast.Expression]typ) typ {
	switch n := parent.(type) {
	case *ast.BinaryExpression:
		if n.Right == e && (isEquality(n.Operator) || isOrder(n.Operator)) {
			return types[n.Left]
		}
	case *ast.SwitchCase:
		if s, ok := grandparent.(*ast.SwitchStatement); ok {
			return types[s.Discriminant]
		}
	case *ast.CallExpression:
		i := slices.Index(n.Arguments, e)
		if m, ok := n.Callee.(*ast.MemberExpression); ok && i == 0 {
			if name, _ := lastName(m); types[m.Object].isList() && (name == "includes" || name == "indexOf") {
				return types[m.Object].element()
			}
		}
		if s := types[n.Callee].signature; s != nil && !s.IsRaw() && i >= 0 && i < len(s.Params) {
			return fromGo(s.Params[i])
		}
	}
	return typ{}
}

// valuesOf lists the values of an enum. Within quotes only text will do.
func valuesOf(t typ, quoted bool) (all []Candidate) {
	for _, v := range t.enum() {
		if text, ok := v.(string); ok {
			all = append(all, Candidate{text, "string", KindValue, spell(v)})
		} else if !quoted {
			all = append(all, Candidate{spell(v), t.without(nullish).spelling(), KindValue, spell(v)})
		}
	}
	if t.scalar != nil && t.has(traitInteger) {
		for n, name := range t.scalar.IntegerNames() {
			all = append(all, Candidate{name, "number", KindValue, strconv.FormatInt(n, 10)})
		}
	}
	return all
}

// namesInScope lists the variables from the innermost outwards, then env, then the globals.
func (c *checker) namesInScope() []Candidate {
	var variables []Candidate
	hidden := map[string]bool{"arguments": true}
	for _, s := range slices.Backward(c.shadowed) {
		if !hidden[s.name] && !c.isPlace(s.name) {
			variables, hidden[s.name] = append(variables, Candidate{Name: s.name, Type: c.variables[s.name].spelling(), Kind: KindVariable}), true
		}
	}
	env, _ := c.Env.Shown()
	var own []Candidate
	if d := c.described(); d != nil {
		own = dataFields(d)
	}
	if c.described() == nil || env.Kind == bridge.KindMap {
		own = c.goMembers(own, env)
	}
	all := slices.Grow(variables, len(own)+len(standardNames())+len(c.Globals))
	for _, member := range own {
		if !hidden[member.Name] {
			all = append(all, member)
		}
		if _, hides := standard().global.members[member.Name]; hides {
			hidden[member.Name] = true
		}
	}
	isFree := func(name string) bool {
		_, inEnv := c.envMember(name)
		free := !hidden[name] && !inEnv
		hidden[name] = true
		return free
	}
	hosts := slices.Concat(slices.Sorted(maps.Keys(c.Globals)), c.libraryNames())
	if c.Console {
		hosts = append(hosts, "console")
	}
	for _, name := range hosts {
		if t, _ := c.global(name); isFree(name) {
			all = append(all, Candidate{Name: name, Type: t.spelling(), Kind: KindGlobal})
		}
	}
	for _, standard := range standardNames() {
		if !hidden[standard.Name] && (env.Kind != bridge.KindStruct || isFree(standard.Name)) { // a schema is slow to search
			all = append(all, standard)
		}
	}
	return all
}

// isPlace reports whether the name is the one that is being completed.
func (c *checker) isPlace(name string) bool { return strings.HasSuffix(name, "$") && c.probed[name] }

var standardNames = sync.OnceValue(func() []Candidate {
	all := []Candidate{{"true", "boolean", KindKeyword, ""}, {"false", "boolean", KindKeyword, ""}, {"null", "null", KindKeyword, ""}}
	for _, member := range builtInMembers(nil, standard().global) {
		if member.Kind = KindGlobal; member.Name != "eval" && member.Name != "Function" {
			all = append(all, member)
		}
	}
	return all
})

// members lists the properties of a t: the host's data first, then what it inherits.
func (c *checker) members(t typ) (all []Candidate) {
	lib := standard()
	switch {
	case !t.may(kindObject):
	case t.form == formGo:
		all = c.goMembers(all, t.goType)
	case t.form == formData && t.sort == sortTable:
		all = dataFields(t.data)
	case t.form == formGlobal, t.form == formInstance:
		all = builtInMembers(all, t.builtIn)
	}
	if t.may(kindObject) && t.sort == sortList {
		all = slices.DeleteFunc(builtInMembers(all, lib.classes["Array"]), func(member Candidate) bool {
			return copiers[member.Name] != "" && (t.form == formGo || t.form == formData) // it is read-only
		})
	}
	for _, primitive := range primitiveClasses {
		if t.may(primitive.kind) && t.what() != sortAny && (primitive.kind != kindBigInt || !t.may(kindNumber)) {
			all = builtInMembers(all, lib.classes[primitive.class])
		}
	}
	for library := range c.hostLibraries() {
		for _, path := range slices.Sorted(maps.Keys(library.Additions)) {
			for _, name := range slices.Sorted(maps.Keys(library.Additions[path])) {
				if _, always := t.reaches(path); always {
					added, _ := c.libraryMember(t, name)
					all = append(all, memberCandidate(name, added))
				}
			}
		}
	}
	return all
}

func memberCandidate(name string, t typ) Candidate {
	if t.sort == sortFunction {
		return Candidate{Name: name, Type: t.spelling(), Kind: KindMethod}
	}
	return Candidate{Name: name, Type: t.spelling(), Kind: KindField}
}

// builtInMembers appends b's, but for those that every object has or that no rule wants.
func builtInMembers(all []Candidate, b *builtIn) []Candidate {
	var methods []Candidate
	for _, name := range b.names() {
		_, common := standard().classes["Object"].members[name]
		if common && (name != "toString" || b == standard().global) && (name != "toLocaleString" || !isLocalised(b)) {
			continue
		}
		if name == "prototype" || b.callable && slices.Contains(functionMembers, name) {
			continue
		}
		if strings.HasPrefix(name, "[Symbol.") || b == standard().classes["String"] && slices.Contains(htmlMethods, name) {
			continue
		}
		if member := memberCandidate(name, b.members[name]); member.Kind == KindField {
			all = append(all, member)
		} else {
			methods = append(methods, member)
		}
	}
	return append(all, methods...)
}

// isLocalised reports whether b is a prototype whose toLocaleString takes a locale.
func isLocalised(b *builtIn) bool {
	return !b.callable && (slices.Contains([]string{"Number", "BigInt", "Date"}, b.name) || strings.HasPrefix(b.name, "Temporal.") && b.name != "Temporal.Now")
}

// htmlMethods are what strings have for the sake of old browsers.
var htmlMethods = strings.Fields("anchor big blink bold fixed fontcolor fontsize italics link small strike sub sup")

var functionMembers = []string{"apply", "arguments", "bind", "call", "caller", "length", "name", "toString"}

func dataFields(d *datatype.Type) []Candidate {
	all := make([]Candidate, len(d.Fields))
	for i := range d.Fields {
		all[i] = memberCandidate(d.Fields[i].Name, fromField(&d.Fields[i]))
	}
	return all
}

// goNames are the members of a Go type, each in its usual spelling.
type goNames struct {
	fields  []Candidate
	methods []string
}

// goNameCache lasts as long as the process, like the plans that are its keys.
var goNameCache sync.Map // *bridge.Type → *goNames

// goMembers appends the fields of t, and the methods that a rule may call.
func (c *checker) goMembers(all []Candidate, t *bridge.Type) []Candidate {
	cached, ok := goNameCache.Load(t)
	if !ok {
		cached, _ = goNameCache.LoadOrStore(t, c.listNames(t))
	}
	names := cached.(*goNames)
	all = append(all, names.fields...)
	for _, name := range names.methods {
		if m, _, ok := c.goMember(t, name); ok && (c.Mutators || !m.method.Mutates()) {
			all = append(all, memberCandidate(name, m))
		}
	}
	return all
}

func (c *checker) listNames(t *bridge.Type) *goNames {
	names, seen := new(goNames), map[*bridge.Method]bool{}
	for _, name := range slices.Backward(t.Names(nil)) { // so that lowerCamel comes before Go's spelling
		if f := t.Field(name); f != nil && f.Spelling(t) == name {
			member, _, _ := c.goMember(t, name)
			names.fields = append(names.fields, memberCandidate(name, member))
		} else if m := t.Method(name); f == nil && m != nil && !seen[m] {
			names.methods, seen[m] = append(names.methods, name), true
		}
	}
	slices.Reverse(names.fields)
	slices.Reverse(names.methods)
	return names
}
