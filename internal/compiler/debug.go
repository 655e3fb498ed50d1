package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// A debug variant is compiled as if a direct eval could be anywhere, which is how a debugger
// evaluates in a frame, and has an OpDebug before each statement. No function of it is deferred.

// debugUnit is what a unit needs to compile a debug variant.
type debugUnit struct {
	*bc.DebugInfo
	// ends has the stop at the closing brace of each function that has one.
	ends map[*bc.Function]int32
}

func newDebugUnit(source *bc.Source, hook func(int) error) *unit {
	source.Debug = &bc.DebugInfo{Scopes: map[*bc.Function][]bc.ScopeRange{}}
	u := newUnit(source, hook)
	u.debug = &debugUnit{source.Debug, map[*bc.Function]int32{}}
	return u
}

func variantSource(of *bc.Source) *bc.Source {
	return &bc.Source{Name: of.Name, Text: of.Text, Module: of.Module, Map: of.Map}
}

// DebugScript compiles the debug variant of a script.
func DebugScript(of *bc.Source) (*bc.Function, error) {
	program, err := syntax.ParseEval(of.Name, of.Text, syntax.EvalContext{TypeScript: true}, nil)
	if err != nil {
		return nil, err
	}
	u := newDebugUnit(variantSource(of), nil)
	u.noteTypes(program)
	return u.program(new(bc.Function), program, scopeGlobal, nil)
}

// DebugModule compiles the debug variant of a module.
func DebugModule(of *bc.Source) (*bc.Module, error) {
	program, err := syntax.ParseWholeModule(of.Name, of.Text)
	if err != nil {
		return nil, err
	}
	return newDebugUnit(variantSource(of), nil).module(program)
}

func (d Dynamic) newUnit(source *bc.Source, hook func(int) error) *unit {
	if d.Debug {
		return newDebugUnit(source, hook)
	}
	return newUnit(source, hook)
}

// InFrame compiles what a debugger evaluates at site, or in the global scope if that is
// nil. It is a direct eval that keeps even its vars to itself.
func InFrame(src string, site *bc.EvalSite) (*bc.Function, error) {
	var caller *evalSite
	var context syntax.EvalContext
	source := &bc.Source{Name: dynamicName, Text: src, Dynamic: true}
	if site != nil {
		caller = site.Scope.(*evalSite)
		context, source.Caller = caller.context(), caller.source.Origin()
	}
	program, err := syntax.ParseEval(dynamicName, src, context, nil)
	if err != nil {
		return nil, err
	}
	return newUnit(source, nil).program(new(bc.Function), program, scopeFunction, caller)
}

// exposeImplicit keeps this, arguments and the like of the current function.
func (r *resolver) exposeImplicit() {
	if owner := r.fn.owner(); !owner.foreign {
		r.useThis()
		if r.useArguments(true); owner.kind < funcProgram {
			r.useSuperCall()
		}
	}
}

// stopAt emits a stop, if this is a debug variant and n is not nil.
func (g *generator) stopAt(n ast.Node) {
	if g.debug != nil && n != nil {
		_, isDebugger := n.(*ast.DebuggerStatement)
		g.emit(bc.Instr{Op: bc.OpDebug, X: g.debug.addStop(n.Bounds().Start, isDebugger)})
	}
}

func (d *debugUnit) addStop(offset int, isDebugger bool) int32 {
	d.Stops = append(d.Stops, bc.Stop{Offset: int32(offset), Debugger: isDebugger})
	return int32(len(d.Stops) - 1)
}

// stopAtStatement emits the stop of s, unless it does nothing by itself.
func (g *generator) stopAtStatement(s ast.Statement) {
	switch n := s.(type) {
	case *ast.BlockStatement, *ast.EmptyStatement, *ast.FunctionDeclaration, *ast.LabeledStatement, *ast.TryStatement,
		*ast.WhileStatement, *ast.DoWhileStatement, *ast.ImportDeclaration, *ast.ExportAllDeclaration,
		*ast.ExportNamedDeclaration, *syntax.Members, *syntax.Erasure:
	case *ast.ForStatement:
		g.stopAt(n.Init)
	case *ast.ExportDefaultDeclaration:
		if _, isStatement := n.Declaration.(ast.Statement); !isStatement {
			g.stopAt(n)
		}
	case *ast.ExpressionStatement:
		if _, isDirective := n.Expression.(*ast.StringLiteral); !isDirective {
			g.stopAt(n)
		}
	default:
		g.stopAt(s)
	}
}

// stopAtTurn emits the stop that each turn of a loop passes, however empty it is.
func (g *generator) stopAtTurn(test ast.Expression, body ast.Statement) {
	if test != nil {
		g.stopAt(test)
	} else if g.debug != nil {
		g.emit(bc.Instr{Op: bc.OpDebug, X: g.debug.addStop(body.Bounds().Start, false)})
	}
}

// stopAtBody emits the stop of an arrow function's expression, or prepares that of the closing brace.
func (g *generator) stopAtBody(n *ast.Function) {
	if n.Body == nil {
		g.stopAt(n.Expression)
	} else if end := n.Body.End - 1; end >= 0 && g.unit.source.Text[end] == '}' { // unless it is an enum's or the like
		g.debug.ends[g.out] = g.debug.addStop(end, false)
	}
}

// beforeEmitting notes the scope of in, which is about to be emitted. A return first passes the
// closing brace; a step that has just stopped at the return statement need not stop there too.
func (g *generator) beforeEmitting(in bc.Instr) {
	if in.Op == bc.OpReturn || in.Op == bc.OpReturnTag {
		if end, ok := g.debug.ends[g.out]; ok {
			g.emit(bc.Instr{Op: bc.OpDebug, X: end, N: flag(in.Op == bc.OpReturn)})
		}
	}
	ranges, site := g.debug.Scopes[g.out], evalSite{g.unit.source, g.scope, g.fn, g.strict}
	if g.scope == g.fn.scope.parent || len(ranges) > 0 && *ranges[len(ranges)-1].Site.Scope.(*evalSite) == site {
		return
	}
	at := bc.ScopeRange{PC: g.pc(), Site: &bc.EvalSite{Scope: new(site)}}
	at.Record, at.Inherited = g.record()
	g.debug.Scopes[g.out] = append(ranges, at)
}
