package compiler

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// evalSite is the place of a direct eval.
type evalSite struct {
	source *bc.Source
	scope  *scope
	fn     *funcInfo
	strict bool
}

func (site *evalSite) context() syntax.EvalContext {
	owner := site.fn.owner()
	context := syntax.EvalContext{
		Strict: site.strict, NewTarget: owner.kind < funcProgram, SuperProperty: owner.home != nil,
		SuperCall: owner.kind == funcDerived, FieldInitializer: owner.kind == funcInitializer,
	}
	for s := site.scope; s != nil; s = s.parent {
		for _, b := range s.bindings {
			if name, private := strings.CutPrefix(b.name, "#"); private {
				context.PrivateNames = append(context.PrivateNames, name)
			}
		}
	}
	return context
}

// seal marks the unit's functions as finished, for the evals and deferred functions within them.
func (u *unit) seal(top ...*funcInfo) {
	for _, fn := range top {
		fn.foreign = true
	}
	for _, fn := range u.functions {
		fn.foreign = true
	}
	for _, fn := range u.staticBlocks {
		fn.foreign = true
	}
	for _, class := range u.classes {
		for _, fn := range [...]*funcInfo{class.own, class.instance, class.static} {
			if fn != nil {
				fn.foreign = true
			}
		}
	}
}

// program compiles a script or, if kind is scopeEval, eval code. caller is nil
// unless that is direct.
func (u *unit) program(out *bc.Function, n *ast.Program, kind scopeKind, caller *evalSite) (_ *bc.Function, err error) {
	defer catchFailure(&err)
	info := funcInfo{kind: funcProgram, strict: n.Strict}
	var outer *scope
	if caller != nil {
		info.kind, info.parent, info.strict, outer = funcArrow, caller.fn, n.Strict || caller.strict, caller.scope
	}
	if kind == scopeEval && info.strict {
		kind = scopeFunction
	}
	fn := u.topFunction(info, kind, outer)
	r := u.newResolver(fn)
	r.statements(n.Body, 0)
	blockFunctions := r.finish()

	g := u.generatorInto(out, fn, "", ast.Span{End: len(u.source.Text)})
	g.prologue(nil)
	g.result = g.temp()
	g.resetResult()
	if kind == scopeFunction {
		g.hoist(n.Body)
	} else if len(fn.scope.bindings)+len(fn.evalVars)+len(blockFunctions) > 0 {
		g.declareOutside(n.Body, blockFunctions)
	}
	g.statements(n.Body)
	g.op(bc.OpReturn, g.result, 0, 0)
	g.finish()
	u.seal(fn)
	u.release()
	return out, nil
}

// declareOutside declares what a script or sloppy eval code adds to a scope that
// exists already, and makes its functions.
func (g *generator) declareOutside(list []ast.Statement, inBlocks []blockFunction) {
	globals := bc.Globals{Deletable: g.scope.kind == scopeEval, Vars: g.fn.evalVars}
	var functions []*ast.FunctionDeclaration
	isFunction := map[string]bool{}
	for _, s := range slices.Backward(list) {
		if n := declaredFunction(s); n != nil && !isFunction[n.ID.Name] {
			isFunction[n.ID.Name] = true
			functions, globals.Functions = append(functions, n), append(globals.Functions, n.ID.Name)
		}
	}
	for _, f := range inBlocks {
		if f.scope.fn == g.fn && g.promoted[f.node] {
			globals.BlockFunctions = append(globals.BlockFunctions, f.node.ID.Name)
		}
	}
	for _, b := range g.scope.bindings {
		switch {
		case !b.global:
		case b.kind == bindVar:
			globals.Vars = append(globals.Vars, b.name)
		case b.kind == bindConst:
			globals.Consts = append(globals.Consts, b.name)
		default:
			globals.Lets = append(globals.Lets, b.name)
		}
	}

	t, target := g.temp(), g.scope.varScope()
	isGlobal := target == nil || target.kind == scopeGlobal
	if !isGlobal {
		for _, name := range slices.Concat(globals.BlockFunctions, globals.Vars) {
			if target.find(name) == nil {
				g.opX(bc.OpDeclareVar, g.readHidden(target.object, t), 0, g.text(name))
			}
		}
	} else if len(globals.Vars)+len(globals.BlockFunctions)+len(globals.Lets)+len(globals.Consts) > 0 {
		slices.Reverse(globals.Functions)
		g.opX(bc.OpDeclareGlobals, 0, 0, g.data(new(globals)))
	}
	for _, n := range slices.Backward(functions) {
		g.closure(g.function(&n.Function, ""), t)
		if isGlobal {
			g.emit(bc.Instr{Op: bc.OpInitGlobalFunction, A: t, N: flag(globals.Deletable), X: g.text(n.ID.Name)})
		} else {
			g.storeVar(n.ID.Name, t)
			g.top = after(t, 1)
		}
	}
	g.top = t
}
