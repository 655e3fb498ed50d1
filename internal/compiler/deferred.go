package compiler

import (
	"sync"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// deferred is a function that the parser has folded, to be compiled at its first call.
// The scopes around it are finished by then, so it only reads them, as a direct eval does.
type deferred struct {
	fold *syntax.Fold
	stub *bc.Function
	// These are from its funcInfo.
	outer        *scope
	parent       *funcInfo
	home, fields *binding
	kind         funcKind
	hasSelf      bool // the stub's name is bound within it
}

// deferredSize estimates the bytes of a deferred and of the closures around it.
const deferredSize = 200

// fold resolves what a folded body uses of the code around it.
func (r *resolver) fold(n *syntax.Fold) {
	outer := r.fn.scope.parent
	for s := outer; s != nil && !s.kept; s = s.parent {
		s.kept = true
	}
	r.scope = outer
	for _, name := range n.Names {
		if r.useImplicit(name) {
			continue
		}
		if name == "arguments" {
			// In a class field it can only come from the parameters of an inner function.
			if r.useArguments(true); r.fn.kind != funcArrow || r.fn.owner().kind == funcInitializer {
				continue
			}
		}
		// Neighbours mostly use the same names. Any use may be a write.
		if r.foldedUses[name] != outer {
			r.foldedUses.set(name, outer)
			r.use(name, n.Start, true)
		}
	}
}

// deferFunction returns a function that has all but its code.
func (u *unit) deferFunction(n *ast.Function, fn *funcInfo, name string, fold *syntax.Fold) *bc.Function {
	stub := &bc.Function{
		Name: name, Source: u.source, Start: int32(n.Start), End: int32(n.End),
		Kind: kindOf(n, fn), Strict: fn.strict, Length: lengthOf(n.Params), DataBytes: deferredSize,
	}
	d := &deferred{fold, stub, fn.scope.parent, fn.parent, fn.home, fn.fields, fn.kind, fn.scope.self != nil}
	stub.Complete = sync.OnceValues(d.compile)
	if !u.unfolds {
		u.source.KeptBytes.Add(int64(fold.Size()))
	}
	u.charge(stub.Size())
	return stub
}

func (d *deferred) compile() (*bc.Function, error) {
	source := d.stub.Source
	return syntax.Unfold(d.fold, source.Name, source.Text, source.Module, func(n *ast.Function) (_ *bc.Function, err error) {
		defer catchFailure(&err)
		u := newUnit(source, nil)
		u.unfolds = true
		var self *ast.Identifier
		if d.hasSelf {
			self = &ast.Identifier{Name: d.stub.Name}
		}
		r := u.resolverAt(d.outer, d.parent)
		r.function(n, &funcInfo{kind: d.kind, home: d.home, fields: d.fields}, self)
		r.finish()

		out := u.function(n, d.stub.Name)
		out.Start, out.End = d.stub.Start, d.stub.End // a constructor's are its class's
		u.seal()
		u.release()
		return out, nil
	})
}
