package reduce

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/expr/check"
)

// summary is what a part of the rule depends on.
type summary struct {
	// unknown says that it reads an unknown, or what differs from one evaluation to the next.
	unknown bool
	// reads says that it has a free name, and host that it may call a host function.
	reads, host bool
	// binder is where the first function starts whose variables it uses.
	binder int
}

func (s summary) isKnownAt(e ast.Node) bool { return !s.unknown && s.binder >= e.Bounds().Start }

// scope is a function, with every name that may be one of its variables.
type scope struct {
	start int
	names map[string]bool
}

// survey summarises n and all below it. scopes has the outermost first.
func (r *reducer) survey(n ast.Node, scopes []scope) summary {
	s := summary{binder: math.MaxInt}
	if isFunction(n) {
		scopes = append(scopes, r.scopeOf(n))
	}
	eachChild(n, func(child ast.Node) {
		r.parents[child] = n
		part := r.survey(child, scopes)
		s = summary{s.unknown || part.unknown, s.reads || part.reads, s.host || part.host, min(s.binder, part.binder)}
	})
	switch n := n.(type) {
	case *ast.Identifier:
		if r.Facts.IsLocal(n) {
			s.binder = binderOf(n.Name, scopes)
		} else if r.Facts.IsRead(n) && n.Name != "undefined" {
			s.reads = true
			s.unknown = r.Facts.Ref(n) == "" && slices.Contains(volatileNames, n.Name) || r.isEnvMethod(n)
		}
	case *ast.MemberExpression:
		if name, ok := memberName(n); ok && isSteady(n.Object, name) && r.pathOf(n.Object) == "" && !r.Facts.IsLocal(n.Object) {
			s.unknown = false
		} else if name == "constructor" { // a way to Date
			s.unknown = true
		}
	case *ast.NewExpression:
		if isName(n.Callee, "Date") && r.pathOf(n.Callee) == "" && len(n.Arguments) > 0 && !isSpread(n.Arguments[0]) {
			s.unknown = slices.ContainsFunc(n.Arguments, func(arg ast.Expression) bool { return r.summaries[arg].unknown })
		}
	case *ast.AssignmentExpression:
		s.binder = min(s.binder, targetBinder(n.Left, scopes))
	case *ast.UpdateExpression:
		s.binder = min(s.binder, targetBinder(n.Argument, scopes))
	case *ast.ForInStatement:
		s.binder = min(s.binder, targetBinder(n.Left, scopes))
	case *ast.ForOfStatement:
		s.binder = min(s.binder, targetBinder(n.Left, scopes))
	case *ast.ThisExpression, *ast.Super, *ast.MetaProperty, *ast.PrivateIdentifier, *ast.AwaitExpression, *ast.YieldExpression:
		s.binder = -1
	}
	if e, ok := n.(ast.Expression); ok {
		if path := r.pathOf(e); path != "" {
			s.unknown = r.isEnvMethod(e) || slices.ContainsFunc(r.Unknown, func(u string) bool { return r.covers(u, path) || r.covers(path, u) })
		}
		s.host = s.host || r.Facts.MayRunHost(e)
	}
	r.summaries[n] = s
	return s
}

// volatileNames are the globals through which a rule reaches the clock, chance or the console.
var volatileNames = []string{"Date", "Math", "Temporal", "Intl", "globalThis", "console", "performance", "crypto"}

// isSteady reports whether a member of one of those gives the same every time.
func isSteady(object ast.Expression, name string) bool {
	return isName(object, "Math") && name != "random" || isName(object, "Temporal") && name != "Now" ||
		isName(object, "Date") && (name == "UTC" || name == "parse")
}

// scopeOf collects the names in f that are not read, but for those of inner functions and of properties.
func (r *reducer) scopeOf(f ast.Node) scope {
	s := scope{f.Bounds().Start, map[string]bool{}}
	ast.Inspect(f, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Identifier:
			s.names[n.Name] = s.names[n.Name] || !r.Facts.IsRead(n)
		case *ast.FunctionDeclaration:
			s.names[n.ID.Name] = true
		case *ast.MemberExpression:
			return false
		}
		return n == f || !isFunction(n)
	})
	return s
}

// binderOf errs outwards, where a name is declared twice.
func binderOf(name string, scopes []scope) int {
	for _, s := range scopes {
		if s.names[name] {
			return s.start
		}
	}
	return -1
}

func targetBinder(target ast.Node, scopes []scope) int {
	binder := math.MaxInt
	ast.Inspect(target, func(n ast.Node) bool {
		if id, ok := n.(*ast.Identifier); ok {
			binder = min(binder, binderOf(id.Name, scopes))
		}
		_, isMember := n.(*ast.MemberExpression) // whose object is read
		return !isMember
	})
	return binder
}

// pathOf returns the path of env that e reads, or "".
func (r *reducer) pathOf(e ast.Expression) string {
	if ref := r.Facts.Ref(e); ref != "" {
		return ref
	}
	// An entry of a map may hide a global.
	if id, ok := e.(*ast.Identifier); ok && r.Facts.IsRead(id) && !r.Facts.IsLocal(id) && check.IsOpen(r.World.Env) &&
		slices.ContainsFunc(r.Unknown, func(u string) bool { return covers(id.Name, u) }) {
		return id.Name
	}
	return ""
}

func (r *reducer) isUnknown(path string) bool {
	return slices.ContainsFunc(r.Unknown, func(u string) bool { return r.covers(u, path) })
}

// isEnvMethod reports whether e is a method that may read any unknown.
func (r *reducer) isEnvMethod(e ast.Expression) bool {
	return len(r.Unknown) > 0 && isIdentifier(e) && r.Facts.IsMethod(e) && r.Facts.Ref(e) != ""
}

// isAdapted reports whether reading the path may call an adapter, and so fail.
func (r *reducer) isAdapted(path string) bool {
	t := r.World.Env
	for name := range strings.SplitSeq(path, ".") {
		if t, _ = t.Deref(); t.Kind != bridge.KindStruct || t.Field(name) == nil {
			return true
		}
		t = t.Field(name).Type
	}
	t, _ = t.Deref()
	return t.Kind == bridge.KindAdapted
}

// covers reports whether path leads to or into what outer does, by whatever names.
func (r *reducer) covers(outer, path string) bool { return covers(r.route(outer), r.route(path)) }

// route spells the fields in a path by their places. One that a struct promotes has
// another path, through the embedded struct, and both give the same.
func (r *reducer) route(path string) string {
	var route []string
	t, names := r.World.Env, strings.Split(path, ".")
	for ; len(names) > 0; names = names[1:] {
		if t, _ = t.Shown(); t.Kind == bridge.KindMap {
			route, t = append(route, names[0]), t.Elem
			continue
		}
		f := t.Field(names[0])
		if t.Kind != bridge.KindStruct || f == nil {
			break
		}
		for _, i := range f.Path() {
			route = append(route, "#"+strconv.Itoa(i))
		}
		t = f.Type
	}
	return strings.Join(append(route, names...), ".")
}

func covers(outer, path string) bool {
	rest, ok := strings.CutPrefix(path, outer)
	return ok && (rest == "" || rest[0] == '.')
}

func eachChild(parent ast.Node, visit func(ast.Node)) {
	ast.Inspect(parent, func(n ast.Node) bool {
		if n != parent {
			visit(n)
		}
		return n == parent
	})
}

func isFunction(n ast.Node) bool {
	switch n.(type) {
	case *ast.ArrowFunctionExpression, *ast.FunctionExpression, *ast.FunctionDeclaration, *ast.ClassExpression, *ast.ClassDeclaration:
		return true
	}
	return false
}

func isIdentifier(n ast.Node) bool {
	_, ok := n.(*ast.Identifier)
	return ok
}

func isSpread(n ast.Node) bool {
	_, ok := n.(*ast.SpreadElement)
	return ok
}

func isName(n ast.Node, name string) bool {
	id, ok := n.(*ast.Identifier)
	return ok && id.Name == name
}

func isNullish(e ast.Expression) bool {
	_, ok := e.(*ast.NullLiteral)
	return ok || isName(e, "undefined")
}

func isWrittenOut(e ast.Expression) bool {
	switch e.(type) {
	case *ast.NumberLiteral, *ast.StringLiteral, *ast.BigIntLiteral, *ast.NullLiteral, *ast.RegExpLiteral, *ast.ArrayExpression, *ast.ObjectExpression:
		return true
	}
	return isName(e, "undefined")
}

func keyName(key ast.Expression, computed bool) (string, bool) {
	switch n := key.(type) {
	case *ast.Identifier:
		return n.Name, !computed
	case *ast.StringLiteral:
		return n.Value, true
	}
	return "", false
}

func memberName(n *ast.MemberExpression) (string, bool) { return keyName(n.Property, n.Computed) }

// linkOf returns what the link e of a chain starts from, or nil.
func linkOf(e ast.Expression) (from ast.Expression, optional bool) {
	switch n := e.(type) {
	case *ast.MemberExpression:
		return n.Object, n.Optional
	case *ast.CallExpression:
		return n.Callee, n.Optional
	}
	return nil, false
}

// hasOpenLink reports whether e is the start of a chain that a ?. within it may end.
func hasOpenLink(e ast.Expression) (optional bool) {
	for e != nil && !optional {
		e, optional = linkOf(e)
	}
	return optional
}
