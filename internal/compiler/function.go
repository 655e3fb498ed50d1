package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// closure makes fn, within the current scope, in dst.
func (g *generator) closure(fn *bc.Function, dst bc.Reg) {
	g.out.Functions = append(g.out.Functions, fn)
	g.shareScopes()
	g.inScope(bc.Instr{Op: bc.OpClosure, A: dst, X: int32(len(g.out.Functions) - 1)})
}

func kindOf(n *ast.Function, fn *funcInfo) bc.Kind {
	switch {
	case n.Async && n.Generator:
		return bc.AsyncGenerator
	case n.Async:
		return bc.Async
	case n.Generator:
		return bc.Generator
	case fn.kind == funcOrdinary:
		return bc.Ordinary
	case fn.kind == funcConstructor:
		return bc.Class
	case fn.kind == funcDerived:
		return bc.Derived
	}
	return bc.Method
}

// function compiles n, which has the given name unless it has its own.
func (u *unit) function(n *ast.Function, name string) *bc.Function {
	if n.ID != nil {
		name = n.ID.Name
	}
	fn := u.functions[n]
	if fold := syntax.FoldOf(n); fold != nil {
		return u.deferFunction(n, fn, name, fold)
	}
	g := u.newGenerator(fn, name, n.Span)
	g.out.Kind = kindOf(n, fn)
	rest := g.prologue(n.Params)
	if fn.kind == funcConstructor && fn.fields != nil {
		g.initialiseFields(fn, g.this(n.Start, none))
	}
	g.parameters(n.Params, rest)
	g.enterBody()
	if n.Generator {
		g.start()
	}
	if g.debug != nil {
		g.stopAtBody(n)
	}
	if fn.kind == funcDerived {
		g.derivedBody(n)
	} else if n.Body != nil {
		g.hoist(n.Body.Body)
		g.statements(n.Body.Body)
		g.freeScopes(nil)
		g.op(bc.OpReturnTag, 0, 0, 0)
	} else {
		g.returnValue(n.Expression)
	}
	return g.finish()
}

// keepIn has b, which may be nil, live in a register that already holds its
// value, unless it must be in the record or start uninitialised.
func keepIn(b *binding, reg bc.Reg) {
	if b != nil && !b.inRecord() && (!b.early || b.kind == bindVar) {
		b.reg, b.placed = reg, true
	}
}

// prologue enters the function's scope and sets up all but its parameters. It
// returns the register of the rest parameter's array, or none.
func (g *generator) prologue(params []ast.Pattern) (rest bc.Reg) {
	fn := g.fn
	count, hasRest := len(params), false
	if count > 0 {
		if _, hasRest = params[count-1].(*ast.RestElement); hasRest {
			count--
		}
	}
	g.temps(count)
	g.out.Params, g.out.Length = uint16(count), lengthOf(params)
	for i, param := range slices.Backward(params[:count]) {
		if p, ok := param.(*ast.AssignmentPattern); ok {
			param = p.Left
		}
		if id, ok := param.(*ast.Identifier); ok && !fn.scope.find(id.Name).placed {
			keepIn(fn.scope.find(id.Name), after(bc.FirstParam, i))
		}
	}
	if fn.this != nil && !fn.strict && fn.kind < funcProgram {
		g.op(bc.OpCoerceThis, 0, 0, 0)
	}

	// Surplus arguments lie in the registers of the locals, so they come first.
	arguments, rest, mapped := none, none, g.mapsArguments(params)
	if fn.arguments != nil {
		arguments = g.temp()
		manner := uint8(bc.ArgumentsStrict)
		if !fn.strict && isSimple(params) {
			manner = bc.ArgumentsSloppy
		}
		if b := fn.arguments; !hasRest && !b.inRecord() && len(b.writes) == 0 && g.out.Kind < bc.Generator {
			manner |= bc.ArgumentsLazy
		}
		if mapped {
			manner |= bc.ArgumentsMapped
		}
		g.argumentsManner = manner
		g.emit(bc.Instr{Op: bc.OpArguments, A: arguments, N: manner})
	}
	if hasRest {
		rest = g.temp()
		g.emit(bc.Instr{Op: bc.OpRest, A: rest, B: arguments, N: flag(arguments != none), X: int32(count)})
	}
	if g.out.Kind == bc.Async {
		g.start()
	}

	implicit := [...]struct {
		b   *binding
		reg bc.Reg
	}{{fn.this, bc.This}, {fn.callee, bc.Callee}, {fn.scope.self, bc.Callee}, {fn.arguments, arguments}}
	for _, v := range implicit {
		keepIn(v.b, v.reg)
	}
	g.enter(fn.scope)
	if mapped {
		g.mapArguments(params, arguments)
	}
	for _, v := range implicit {
		if v.b != nil {
			g.initialise(v.b, v.reg)
		}
	}
	if g.out.UsesNewTarget = fn.newTarget != nil; g.out.UsesNewTarget {
		g.initialiseWith(fn.newTarget, func(dst bc.Reg) { g.op(bc.OpNewTarget, dst, 0, 0) })
	}
	g.newVars(fn.scope)
	return rest
}

// lengthOf counts the parameters before the first that is optional.
func lengthOf(params []ast.Pattern) uint16 {
	for i, param := range params {
		switch param.(type) {
		case *ast.AssignmentPattern, *ast.RestElement:
			return uint16(i)
		}
	}
	return uint16(len(params))
}

// newVars makes the object for the vars that eval declares in s, if it may.
func (g *generator) newVars(s *scope) {
	if s.object != nil {
		g.initialiseWith(s.object, func(dst bc.Reg) { g.op(bc.OpNewVars, dst, 0, 0) })
	}
}

func isSimple(params []ast.Pattern) bool {
	return !slices.ContainsFunc(params, func(p ast.Pattern) bool {
		_, plain := p.(*ast.Identifier)
		return !plain
	})
}

// mapsArguments reports whether script could notice that the arguments object
// aliases the parameters. If so it moves them to the record.
func (g *generator) mapsArguments(params []ast.Pattern) bool {
	fn := g.fn
	if fn.arguments == nil || fn.strict || len(params) == 0 || !isSimple(params) {
		return false
	}
	if !fn.argumentsEscape && !fn.argumentsApplied && (!fn.argumentsIndexed || !fn.writesParameters()) {
		return false
	}
	for _, b := range fn.scope.bindings {
		b.captured = b.captured || b.kind == bindParam
	}
	return true
}

func (f *funcInfo) writesParameters() bool {
	return slices.ContainsFunc(f.scope.bindings, func(b *binding) bool { return b.kind == bindParam && len(b.writes) > 0 })
}

// readsLazily reports whether the use of arguments at offset needs no OpMakeArguments.
func (g *generator) readsLazily(offset int) bool {
	isLength, onlyReads := g.argumentReads[offset]
	return g.argumentsManner&bc.ArgumentsLazy == 0 || isLength ||
		onlyReads && (g.argumentsManner&bc.ArgumentsMapped == 0 || !g.fn.writesParameters())
}

func (g *generator) mapArguments(params []ast.Pattern, arguments bc.Reg) {
	slots, taken := make([]int32, len(params)), map[*binding]bool{}
	for i, param := range slices.Backward(params) {
		b := g.declared(param.(*ast.Identifier).Name)
		if slots[i] = b.slot; taken[b] {
			slots[i] = -1
		}
		taken[b] = true
	}
	g.opX(bc.OpMapArguments, arguments, g.fn.scope.reg, g.data(&bc.ParameterMap{Slots: slots}))
}

func (g *generator) parameters(params []ast.Pattern, rest bc.Reg) {
	for i, param := range params {
		src := after(bc.FirstParam, i)
		switch p := param.(type) {
		case *ast.RestElement:
			param, src = p.Argument, rest
		case *ast.AssignmentPattern:
			g.orDefault(src, p.Right, nameOf(p.Left))
			param = p.Left
		}
		if id, ok := param.(*ast.Identifier); !ok {
			g.destructure(param, src, true)
		} else if b := g.declared(id.Name); !b.placed || b.inRecord() {
			g.initialise(b, src)
		}
	}
}

// enterBody enters the body's own scope, if it has one. A var there starts with
// the value of the parameter of the same name.
func (g *generator) enterBody() {
	fn := g.fn
	if fn.body == fn.scope {
		return
	}
	g.enter(fn.body)
	for _, b := range fn.body.bindings {
		if outer := fn.scope.find(b.name); outer != nil && b.kind == bindVar {
			g.initialiseWith(b, func(dst bc.Reg) { g.move(dst, g.read(outer, noOffset-1, dst)) })
		}
	}
	g.newVars(fn.body)
}

func (g *generator) derivedBody(n *ast.Function) {
	g.epilogue, g.returned = g.newLabel(), g.temp()
	g.hoist(n.Body.Body)
	g.using(n.Body.Body, func() {
		for _, s := range n.Body.Body {
			g.statement(s)
			if e, ok := s.(*ast.ExpressionStatement); ok {
				if call, ok := e.Expression.(*ast.CallExpression); ok {
					_, super := call.Callee.(*ast.Super)
					g.thisBound = g.thisBound || super
				}
			}
		}
	})
	g.op(bc.OpReturn, g.this(n.End-1, none), 0, 0)
	g.bind(g.epilogue)
	g.thisBound = false
	g.op(bc.OpCheckDerivedResult, g.returned, 0, 0)
	g.op(bc.OpReturn, g.this(n.End-1, none), 0, 0)
}

// hoist makes the functions that list declares.
func (g *generator) hoist(list []ast.Statement) {
	for _, s := range list {
		if n := declaredFunction(s); n != nil {
			g.initialiseWith(g.declared(declaredName(n.ID)), func(dst bc.Reg) {
				g.closure(g.function(&n.Function, "default"), dst)
			})
		}
	}
}

// declaredFunction returns the function that s declares, or nil.
func declaredFunction(s ast.Statement) *ast.FunctionDeclaration {
	var node ast.Node = unlabelled(s)
	switch n := node.(type) {
	case *ast.ExportNamedDeclaration:
		node = n.Declaration
	case *ast.ExportDefaultDeclaration:
		node = n.Declaration
	}
	n, _ := node.(*ast.FunctionDeclaration)
	return n
}
