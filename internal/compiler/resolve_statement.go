package compiler

import (
	"fmt"
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// statements walks a list that ends at end, or 0 if it may be entered midway.
func (r *resolver) statements(list []ast.Statement, end int) {
	for _, s := range list {
		r.listEnd = end
		r.walk(s)
	}
	r.listEnd = 0
}

// statement reports whether the walk should go on into n's children.
func (r *resolver) statement(node ast.Statement) bool {
	listEnd := r.listEnd
	r.listEnd = 0
	switch n := node.(type) {
	case *ast.VariableDeclaration:
		r.variables(n, listEnd, 0)
	case *ast.FunctionDeclaration:
		r.functionDeclaration(n)
	case *ast.ClassDeclaration:
		r.declareLexical(declaredName(n.ID), bindLet, n.End)
		r.class(&n.Class)
	case *ast.BlockStatement:
		if slices.ContainsFunc(n.Body, declaresLexically) {
			r.openAt(n, scopeBlock)
			defer r.close()
		}
		r.statements(n.Body, n.End)
	case *ast.ForStatement:
		if d, ok := n.Init.(*ast.VariableDeclaration); ok {
			if d.Kind != ast.Var {
				r.openAt(n, scopeBlock)
				defer r.close()
			}
			r.variables(d, max(listEnd, n.End), 0)
		} else {
			r.walk(n.Init)
		}
		r.walk(n.Test)
		r.walk(n.Update)
		r.walk(n.Body)
	case *ast.ForInStatement:
		r.forEach(n, n.Left, n.Right, n.Body)
	case *ast.ForOfStatement:
		r.fn.awaits = r.fn.awaits || n.Await
		r.forEach(n, n.Left, n.Right, n.Body)
	case *ast.SwitchStatement:
		r.walk(n.Discriminant)
		r.openAt(n, scopeSwitch)
		for _, clause := range n.Cases {
			r.walk(clause.Test)
			r.statements(clause.Consequent, clause.End)
		}
		r.close()
	case *ast.TryStatement:
		r.try(n)
	case *ast.WithStatement:
		r.walk(n.Object)
		s := r.openAt(n, scopeWith)
		s.object = s.hidden()
		r.walk(n.Body)
		r.close()
	case *ast.LabeledStatement:
		r.walk(n.Body)
	case *ast.ImportDeclaration:
		for _, clause := range n.Specifiers {
			local, _, namespace := importClause(clause)
			kind := bindImport
			if namespace {
				kind = bindConst
			}
			r.scope.declare(local.Name, kind)
		}
	case *ast.ExportNamedDeclaration:
		r.walk(n.Declaration)
	case *ast.ExportDefaultDeclaration:
		if _, declaration := n.Declaration.(ast.Statement); !declaration {
			r.declareLexical(defaultExport, bindConst, n.End)
		}
		r.walk(n.Declaration)
	case *syntax.Members:
		r.members(n)
	case *ast.BreakStatement, *ast.ContinueStatement, *ast.ExportAllDeclaration:
	default:
		return true
	}
	return false
}

func unlabelled(s ast.Statement) ast.Statement {
	for {
		labelled, ok := s.(*ast.LabeledStatement)
		if !ok {
			return s
		}
		s = labelled.Body
	}
}

func declaresLexically(s ast.Statement) bool {
	switch n := unlabelled(s).(type) {
	case *ast.VariableDeclaration:
		return n.Kind != ast.Var
	case *ast.FunctionDeclaration, *ast.ClassDeclaration:
		return true
	}
	return false
}

// declaredName returns the variable that a declaration binds.
func declaredName(id *ast.Identifier) string {
	if id == nil {
		return defaultExport
	}
	return id.Name
}

func (r *resolver) declareLexical(name string, kind bindingKind, ready int) {
	b := r.scope.declare(name, kind)
	if b.ready = ready; r.scope.kind == scopeSwitch {
		b.ready = noOffset
	}
}

// declareVar returns the var's binding, or nil if eval declares it elsewhere.
func (r *resolver) declareVar(name string, offset int) *binding {
	r.exertIn(r.scope, name, offset)
	if name == "arguments" {
		r.useArguments(true)
	}
	if r.fn.scope.kind != scopeEval {
		return r.scope.varScope().declare(name, bindVar)
	}
	if blocksVar(r.fn.scope.parent, name) {
		r.fail(offset, fmt.Sprintf("%q is already declared", name))
	}
	r.fn.evalVars = append(r.fn.evalVars, name)
	return nil
}

// blocksVar reports whether a var declared in s would clash with another binding.
func blocksVar(s *scope, name string) bool {
	for ; s != nil; s = s.parent {
		// Eval in a parameter list declares its vars outside the parameters.
		if b := s.find(name); b != nil && (b.isLexical() || s == s.fn.scope && s != s.fn.body) {
			return true
		}
		if s.kind >= scopeFunction {
			break
		}
	}
	return false
}

// variables walks a declaration that certainly runs before the code up to
// until. In a for-in or for-of head, ready is where the body starts.
func (r *resolver) variables(n *ast.VariableDeclaration, until, ready int) {
	r.fn.awaits = r.fn.awaits || n.Kind == ast.AwaitUsing
	for _, d := range n.Declarations {
		ready := max(ready, d.End)
		r.pattern(d.ID, func(id *ast.Identifier, _ int) {
			switch n.Kind {
			case ast.Var:
				b := r.declareVar(id.Name, id.Start)
				if d.Init == nil && ready == d.End {
					return
				}
				r.use(id.Name, id.Start, true)
				// A catch parameter of the same name would take the value.
				if seen, _ := r.scope.lookup(id.Name); b != nil && seen == b && b.ready == noOffset && until > 0 {
					b.ready, b.until = ready, until
				}
			case ast.Let:
				r.declareLexical(id.Name, bindLet, ready)
			default:
				r.declareLexical(id.Name, bindConst, ready)
			}
		})
		r.walk(d.Init)
	}
}

func (r *resolver) forEach(n ast.Statement, left ast.Node, right ast.Expression, body ast.Statement) {
	if d, ok := left.(*ast.VariableDeclaration); ok {
		if d.Kind != ast.Var {
			r.openAt(n, scopeBlock)
			defer r.close()
		}
		r.variables(d, n.Bounds().End, body.Bounds().Start)
	} else {
		r.target(left, false)
	}
	r.walk(right)
	r.walk(body)
}

func (r *resolver) try(n *ast.TryStatement) {
	r.walk(n.Block)
	if h := n.Handler; h != nil {
		r.openAt(h, scopeBlock)
		if id, plain := h.Param.(*ast.Identifier); plain {
			r.scope.declare(id.Name, bindCatch)
		} else {
			r.pattern(h.Param, func(id *ast.Identifier, end int) { r.declareLexical(id.Name, bindLet, end) })
		}
		r.walk(h.Body)
		r.close()
	}
	if n.Finalizer != nil {
		r.walk(n.Finalizer)
	}
}

func (r *resolver) functionDeclaration(n *ast.FunctionDeclaration) {
	name := declaredName(n.ID)
	if r.scope.kind >= scopeEval {
		if b := r.declareVar(name, n.Start); b != nil {
			b.ready, b.until, b.writes = 0, noOffset, append(b.writes, 0)
		}
	} else {
		r.scope.declare(name, bindFunction)
		if !r.fn.strict && !n.Async && !n.Generator {
			r.blockFunctions = append(r.blockFunctions, blockFunction{n, r.scope})
		}
	}
	r.function(&n.Function, &funcInfo{}, nil)
}

// promote gives a function in a block a var as well, if one could be declared.
func (r *resolver) promote(f blockFunction) {
	name, fn := f.node.ID.Name, f.scope.fn
	r.exertIn(f.scope, name, f.node.Start)
	if blocksVar(f.scope.parent, name) {
		return
	}
	switch param := fn.scope.find(name); {
	case fn.scope.kind == scopeEval || fn.scope.kind == scopeGlobal:
	case name == "arguments" && fn.kind != funcArrow || param != nil && param.kind == bindParam:
		return
	default:
		fn.body.declare(name, bindVar)
	}
	r.promoted.set(f.node, true)
}

func (r *resolver) class(n *ast.Class) {
	s := r.open(scopeBlock)
	defer r.close()
	class := &classInfo{
		scope: s, prototype: s.hidden(), class: s.hidden(), held: map[ast.ClassElement]*binding{},
		own: &funcInfo{kind: funcConstructor, strict: true},
	}
	r.classes.set(n, class)
	if n.ID != nil {
		class.name = s.declare(n.ID.Name, bindConst)
		class.name.ready = n.End
	}
	if n.SuperClass != nil {
		class.own.kind = funcDerived
		r.walk(n.SuperClass)
	}
	// The heritage does not see the private names, so they have their own scope.
	r.openAt(n.Body, scopeBlock)
	defer r.close()
	for _, element := range n.Body.Body {
		r.declareElement(class, element)
	}
	class.own.home, class.own.fields = class.prototype, class.fields
	for _, element := range n.Body.Body {
		r.classElement(class, element)
	}
	if class.own.scope == nil {
		r.within(class.own, r.useSuperCall)
	}
}

// declareElement makes the variables and the initialiser that an element needs.
func (r *resolver) declareElement(class *classInfo, element ast.ClassElement) {
	var key ast.Expression
	static, held, initialises := true, false, true
	switch e := element.(type) {
	case *ast.MethodDefinition:
		_, private := e.Key.(*ast.PrivateIdentifier)
		key, static, held, initialises = e.Key, e.Static, private, private
	case *ast.PropertyDefinition:
		key, static, held = e.Key, e.Static, e.Computed
	}
	if private, ok := key.(*ast.PrivateIdentifier); ok {
		r.scope.declare("#"+private.Name, bindHidden).captured = true
	}
	if held {
		class.held[element] = r.scope.hidden()
		class.held[element].captured = true
	}
	switch {
	case !initialises:
	case static && class.static == nil:
		class.static = &funcInfo{kind: funcInitializer, strict: true, home: class.class}
		r.within(class.static, r.useThis)
	case !static && class.instance == nil:
		class.instance = &funcInfo{kind: funcInitializer, strict: true, home: class.prototype}
		r.within(class.instance, r.useThis)
		class.fields = r.scope.hidden()
		class.fields.captured = true
	}
}

func (r *resolver) classElement(class *classInfo, element ast.ClassElement) {
	switch e := element.(type) {
	case *ast.MethodDefinition:
		r.key(e.Key, e.Computed)
		fn := &funcInfo{kind: funcMethod, home: class.prototype}
		if e.Static {
			fn.home = class.class
		} else if e.Kind == ast.MethodConstructor {
			fn = class.own
		}
		r.function(&e.Value.Function, fn, nil)
	case *ast.PropertyDefinition:
		r.key(e.Key, e.Computed)
		fn := class.instance
		if e.Static {
			fn = class.static
		}
		r.within(fn, func() { r.walk(e.Value) })
	case *ast.StaticBlock:
		block := &funcInfo{kind: funcArrow, strict: true}
		r.staticBlocks.set(e, block)
		r.within(class.static, func() { r.within(block, func() { r.statements(e.Body, e.End) }) })
	}
}
