package syntax

import (
	"slices"

	"github.com/pith/pith/ast"
)

// Most functions of a library never run. So in a long source the parser checks
// each body and then folds it: the nodes are used again, and a [Fold] is left
// from which the function can be parsed once more when it is needed.
const (
	// MinFoldedSource is the size from which a source has its functions folded.
	// Below it, parsing twice would cost more than folding saves.
	MinFoldedSource = 16 << 10
	// A function is folded only if it is so small, without the folds within it, and
	// so shallow that compiling it takes a few milliseconds and meets no limit.
	maxFoldSize    = 32 << 10
	maxFoldNesting = 128
)

// Fold is the only statement in the body of a folded function. It does not change,
// and points to no other node.
type Fold struct {
	ast.EmptyStatement // the span is the body's
	// Names has at least the names that the body uses and does not declare.
	Names []string

	inner  []*Fold // the outermost folds within the function, in order
	head   functionHead
	strict bool
}

// functionHead is what the parser knew before a function's parameters.
type functionHead struct {
	start, params             int32 // offsets
	outer, sort               flags
	isArrow, async, generator bool
}

// folder is the parser's state for folding.
type folder struct {
	folding  bool
	uses     []use
	passedOn int
	// folds are those not yet within another or, while unfolding, those still ahead.
	folds     []*Fold
	unfolding bool
	// pinned is the end of the last thing that keeps the functions around it whole.
	pinned int
}

// FoldOf returns what stands for the body of fn, or nil if that is whole.
func FoldOf(fn *ast.Function) *Fold {
	if fn.Body == nil || len(fn.Body.Body) != 1 {
		return nil
	}
	fold, _ := fn.Body.Body[0].(*Fold)
	return fold
}

// Size estimates the bytes that f holds, with the folds within it.
func (f *Fold) Size() int {
	bytes := 104 + 16*len(f.Names)
	for _, inner := range f.inner {
		bytes += inner.Size()
	}
	return bytes
}

// Unfold parses f's function again, less its name, and lends it to use as [Lend]
// does. The functions within it stay folded.
func Unfold[T any](f *Fold, name, src string, isModule bool, use func(*ast.Function) (T, error)) (T, error) {
	return lend(name, src, nil, true, use, func(p *parser) *ast.Function {
		p.isModule, p.unfolding, p.folds = isModule, true, f.inner
		p.detectTypeScript()
		p.fn.flags, p.pos = f.head.outer, int(f.head.params)
		p.next()
		if f.head.isArrow {
			return &p.assignment(allowIn).(*ast.ArrowFunctionExpression).Function
		}
		fn := &ast.Function{Async: f.head.async, Generator: f.head.generator}
		p.functionRest(fn, int(f.head.start), f.head.sort)
		return fn
	})
}

// startFolding turns folding on, if the source is long enough.
func (p *parser) startFolding() {
	if p.folding = len(p.src) >= MinFoldedSource; p.folding {
		for _, name := range ownNames {
			p.indexOfName(name)
		}
	}
}

// stopFolding leaves whole the functions that are open, and all later ones.
func (p *parser) stopFolding() { p.folding, p.uses = false, nil }

// fold replaces the body of fn, whose nodes were made since mark, if it may.
func (p *parser) fold(fn *ast.Function, head functionHead, free []use, mark *arenaMark) {
	start := int(head.params)
	if p.pinned > start {
		return
	}
	first, size := len(p.folds), fn.Body.End-start
	for ; first > 0 && p.folds[first-1].Start > start; first-- {
		inner := p.folds[first-1]
		if inner.Start < fn.Body.Start {
			// Parameters are parsed both with the code around fn and with its body,
			// and a fold among them could belong to only one of the two.
			return
		}
		size += len(inner.Names) - (inner.End - inner.Start)
	}
	if size > maxFoldSize {
		p.pinned = fn.Body.End
		return
	}
	f := &Fold{Names: make([]string, len(free)), inner: slices.Clone(p.folds[first:]), head: head, strict: fn.Strict}
	f.Span = fn.Body.Span
	for i, u := range free {
		f.Names[i] = u.name
	}
	p.folds = append(p.folds[:first], f)
	p.rewind(mark)
	p.setFold(fn, f)
}

// skipFold steps over a body that an earlier parse has folded, if one starts here.
func (p *parser) skipFold(fn *ast.Function) bool {
	if !p.unfolding || len(p.folds) == 0 || p.folds[0].Start != p.tok.start {
		return false
	}
	f := p.folds[0]
	p.folds = p.folds[1:]
	p.setFold(fn, f)
	p.emit(tRBrace, f.End)
	p.next()
	return true
}

func (p *parser) setFold(fn *ast.Function, f *Fold) {
	mark := p.statementLists.mark()
	p.statementLists.push(f)
	fn.Body, fn.Strict = p.blocks.new(), f.strict
	fn.Body.Span, fn.Body.Body = f.Span, p.statementLists.take(mark)
}
