package compiler

import (
	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// resolver builds the scopes. It gathers references as it goes, and resolves
// them at the end of each function, when every hoisted declaration is known.
type resolver struct {
	*unit
	scope *scope
	fn    *funcInfo

	uses           []use // that are not yet resolved
	blockFunctions []blockFunction
	// listEnd is the end of the statement list in which the current statement
	// certainly runs before those that follow it; otherwise 0.
	listEnd int
	visit   func(ast.Node) bool
}

type blockFunction struct {
	node  *ast.FunctionDeclaration
	scope *scope
}

// newResolver returns the unit's resolver, ready for the code of fn.
func (u *unit) newResolver(fn *funcInfo) *resolver {
	r := u.resolverAt(fn.scope, fn)
	if u.debug != nil {
		r.exposeImplicit()
	}
	return r
}

func (u *unit) resolverAt(s *scope, fn *funcInfo) *resolver {
	r := u.resolver
	if r == nil {
		r = &resolver{unit: u}
		u.resolver, r.visit = r, r.enter
	}
	r.scope, r.fn = s, fn
	return r
}

func (r *resolver) walk(n ast.Node) { ast.Inspect(n, r.visit) }

func (r *resolver) open(kind scopeKind) *scope {
	s := new(scope)
	r.initScope(s, r.scope, r.fn, kind)
	r.scope = s
	return s
}

func (u *unit) initScope(s, outer *scope, fn *funcInfo, kind scopeKind) {
	if u.debug != nil {
		s.exposed, s.kept = true, true
	}
	if s.parent, s.fn, s.kind = outer, fn, kind; outer != nil {
		s.depth = outer.depth + 1
		u.checkDepth(s)
	}
}

// openAt opens the scope of the node n.
func (r *resolver) openAt(n ast.Node, kind scopeKind) *scope {
	r.scopes.set(n, r.open(kind))
	return r.scope
}

func (r *resolver) close() { r.scope = r.scope.parent }

func (r *resolver) reference(id *ast.Identifier, write bool) {
	if id.Name == "arguments" {
		r.useArguments(true)
	}
	r.use(id.Name, id.Start, write)
}

func (r *resolver) useArguments(escapes bool) {
	if owner := r.fn.owner(); !owner.foreign {
		owner.usesArguments = true
		owner.argumentsEscape = owner.argumentsEscape || escapes
	}
}

func (r *resolver) readArguments(offset int, isLength bool) {
	r.useArguments(false)
	r.use("arguments", offset, false)
	r.argumentReads.set(offset, isLength)
	if owner := r.fn.owner(); !owner.foreign && !isLength {
		owner.argumentsIndexed = true
	}
}

// capture notes that the current function uses the hidden variable b.
func (r *resolver) capture(b *binding) {
	if b != nil && b.scope.fn != r.fn && !b.scope.fn.foreign {
		b.captured = true
	}
}

// implicit notes a use of one of the owner's hidden variables, making it if need be.
func (r *resolver) implicit(b **binding) {
	if *b == nil {
		*b = r.fn.owner().scope.hidden()
	}
	r.capture(*b)
}

func (r *resolver) useThis() {
	if owner := r.fn.owner(); owner.kind != funcModule {
		r.implicit(&owner.this)
	}
}

func (r *resolver) useSuperCall() {
	owner := r.fn.owner()
	r.useThis()
	r.implicit(&owner.newTarget)
	r.implicit(&owner.callee)
	r.capture(owner.fields)
}

// useImplicit notes a use of this, super or the like, and reports whether name is one.
func (r *resolver) useImplicit(name string) bool {
	switch name {
	case syntax.This:
		r.useThis()
	case syntax.NewTarget:
		r.implicit(&r.fn.owner().newTarget)
	case syntax.Super:
		r.useThis()
		r.capture(r.fn.owner().home)
	case syntax.SuperCall:
		r.useSuperCall()
	case syntax.ImportMeta:
		r.useImportMeta()
	default:
		return false
	}
	return true
}

// directEval lets the code that eval will compile see everything.
func (r *resolver) directEval() {
	owner := r.fn.owner()
	r.useThis()
	r.useArguments(true)
	if owner.kind < funcProgram {
		r.useSuperCall()
	}
	for s := r.scope; s != nil && !s.exposed; s = s.parent {
		s.exposed, s.kept = true, true
	}
	if s := r.scope.varScope(); !r.fn.strict && s != nil && s.kind != scopeGlobal && s.object == nil && !s.fn.foreign {
		s.object = s.hidden()
	}
}

// enter handles the nodes that declare, refer or open a scope.
func (r *resolver) enter(node ast.Node) bool {
	r.exert(1+r.scope.depth/4, 0)
	switch n := node.(type) {
	case *ast.Identifier:
		r.reference(n, false)
	case *ast.MemberExpression:
		r.member(n, true)
	case *ast.CallExpression:
		r.call(n)
	case *ast.ThisExpression:
		r.useThis()
	case *ast.AssignmentExpression:
		r.target(n.Left, n.Operator != ast.Assign)
		r.walk(n.Right)
	case *ast.UpdateExpression:
		r.target(n.Argument, true)
	case *ast.UnaryExpression:
		if m, ok := n.Argument.(*ast.MemberExpression); ok && n.Operator == ast.Delete {
			r.member(m, false)
			return false
		}
		return true
	case *ast.TaggedTemplateExpression:
		r.callee(n.Tag)
		r.walk(n.Quasi)
	case *ast.ChainExpression:
		if m, ok := n.Expression.(*ast.MemberExpression); ok {
			r.member(m, false) // it may be called or deleted
			return false
		}
		return true
	case *ast.PrivateIdentifier:
		r.use("#"+n.Name, n.Start, false)
	case *ast.Super:
		r.useImplicit(syntax.Super)
	case *ast.MetaProperty:
		r.useImplicit(n.Meta.Name + "." + n.Property.Name)
	case *ast.AwaitExpression:
		r.fn.awaits = true
		return true
	case *ast.ObjectExpression:
		r.object(n)
	case *ast.FunctionExpression:
		r.function(&n.Function, &funcInfo{}, n.ID)
	case *ast.ArrowFunctionExpression:
		r.function(&n.Function, &funcInfo{kind: funcArrow}, nil)
	case *ast.ClassExpression:
		r.class(&n.Class)
	case ast.Statement:
		return r.statement(n)
	default:
		return true
	}
	return false
}

// member walks a member expression, which is only read if read is set.
func (r *resolver) member(n *ast.MemberExpression, read bool) {
	if id, ok := n.Object.(*ast.Identifier); ok && read && !isPrivate(n.Property) && id.Name == "arguments" {
		name, _ := staticKey(n.Property, n.Computed)
		r.readArguments(id.Start, name == "length" && !n.Computed)
	} else {
		r.walk(n.Object)
	}
	r.key(n.Property, n.Computed)
}

func (r *resolver) key(key ast.Expression, computed bool) {
	if _, private := key.(*ast.PrivateIdentifier); computed || private {
		r.walk(key)
	}
}

func (r *resolver) callee(n ast.Expression) {
	if m, ok := n.(*ast.MemberExpression); ok {
		r.member(m, false)
	} else {
		r.walk(n)
	}
}

func (r *resolver) call(n *ast.CallExpression) {
	if _, ok := n.Callee.(*ast.Super); ok {
		r.useSuperCall()
	} else {
		r.callee(n.Callee)
	}
	if isDirectEval(n) {
		r.directEval()
	}
	args := n.Arguments
	if appliesArguments(n) {
		r.readArguments(args[1].Bounds().Start, false)
		if owner := r.fn.owner(); !owner.foreign {
			owner.argumentsApplied = true
		}
		args = args[:1]
	}
	for _, arg := range args {
		r.walk(arg)
	}
}

// appliesArguments recognises f.apply(x, arguments).
func appliesArguments(n *ast.CallExpression) bool {
	m, ok := n.Callee.(*ast.MemberExpression)
	if !ok || m.Computed || len(n.Arguments) != 2 || isSpread(n.Arguments[0]) {
		return false
	}
	method, _ := m.Property.(*ast.Identifier)
	list, _ := n.Arguments[1].(*ast.Identifier)
	return method != nil && list != nil && method.Name == "apply" && list.Name == "arguments"
}

func isDirectEval(n *ast.CallExpression) bool {
	id, ok := n.Callee.(*ast.Identifier)
	return ok && id.Name == "eval" && !n.Optional
}

// target walks what an assignment assigns to, and also reads if read is set.
func (r *resolver) target(n ast.Node, read bool) {
	r.pattern(n, func(id *ast.Identifier, _ int) {
		if read {
			r.reference(id, false)
		}
		r.reference(id, true)
	})
}

// pattern walks a pattern, and calls bind with each name and the offset at
// which that element ends.
func (r *resolver) pattern(node ast.Node, bind func(id *ast.Identifier, end int)) {
	switch n := node.(type) {
	case nil:
	case *ast.Identifier:
		bind(n, n.End)
	case *ast.MemberExpression:
		r.member(n, false)
	case *ast.AssignmentPattern:
		r.pattern(n.Left, func(id *ast.Identifier, _ int) { bind(id, n.End) })
		r.walk(n.Right)
	case *ast.RestElement:
		r.pattern(n.Argument, bind)
	case *ast.ArrayPattern:
		for _, element := range n.Elements {
			r.pattern(element, bind)
		}
	case *ast.ObjectPattern:
		for _, p := range n.Properties {
			r.key(p.Key, p.Computed)
			r.pattern(p.Value, bind)
		}
		if n.Rest != nil {
			r.pattern(n.Rest, bind)
		}
	default:
		r.walk(n)
	}
}

func isMethod(p *ast.Property) bool { return p.Method || p.Kind != ast.PropertyInit }

func (r *resolver) object(n *ast.ObjectExpression) {
	var home *binding
	for _, member := range n.Properties {
		if p, ok := member.(*ast.Property); ok && isMethod(p) {
			home = r.openAt(n, scopeBlock).hidden()
			defer r.close()
			break
		}
	}
	for _, member := range n.Properties {
		p, ok := member.(*ast.Property)
		if !ok {
			r.walk(member)
			continue
		}
		r.key(p.Key, p.Computed)
		if isMethod(p) {
			r.function(&p.Value.(*ast.FunctionExpression).Function, &funcInfo{kind: funcMethod, home: home}, nil)
		} else {
			r.walk(p.Value)
		}
	}
}

// within runs walk as the code of fn, whose scope it opens the first time.
func (r *resolver) within(fn *funcInfo, walk func()) {
	outerScope, outerFn, outerEnd := r.scope, r.fn, r.listEnd
	if r.fn = fn; fn.scope == nil {
		r.charge(320)
		fn.parent = outerFn
		fn.scope = r.open(scopeFunction)
		fn.body = fn.scope
	}
	r.scope = fn.scope
	if r.debug != nil {
		r.exposeImplicit()
	}
	walk()
	r.scope, r.fn, r.listEnd = outerScope, outerFn, outerEnd
}

func (r *resolver) function(n *ast.Function, fn *funcInfo, self *ast.Identifier) {
	fn.strict = n.Strict
	r.functions.set(n, fn)
	uses, blockFunctions := len(r.uses), len(r.blockFunctions)
	r.within(fn, func() {
		if self != nil {
			fn.scope.self = fn.scope.add(self.Name, bindSelf)
		}
		split := hasExpressions(n.Params)
		for _, param := range n.Params {
			r.pattern(param, func(id *ast.Identifier, end int) {
				if b := fn.scope.declare(id.Name, bindParam); split {
					b.ready = end
				}
			})
		}
		if split {
			fn.body = r.open(scopeBody)
		}
		if fn.kind == funcDerived || fn.kind == funcConstructor && fn.fields != nil {
			r.useThis()
		}
		if fold := syntax.FoldOf(n); fold != nil {
			r.fold(fold)
		} else if n.Body != nil {
			r.statements(n.Body.Body, n.End)
		} else {
			r.walk(n.Expression)
		}
		if fn.usesArguments {
			if b := fn.scope.declare("arguments", bindVar); b.kind == bindVar {
				fn.arguments, b.ready, b.until = b, 0, noOffset
			}
		}
	})
	r.settle(uses, blockFunctions, fn.scope.parent)
	r.blockFunctions = r.blockFunctions[:blockFunctions]
}

// hasExpressions reports whether binding the parameters evaluates any code.
func hasExpressions(params []ast.Pattern) (found bool) {
	for _, param := range params {
		if _, plain := param.(*ast.Identifier); plain {
			continue
		}
		ast.Inspect(param, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.AssignmentPattern:
				found = true
			case *ast.AssignmentProperty:
				found = found || n.Computed
			}
			return !found
		})
	}
	return found
}
