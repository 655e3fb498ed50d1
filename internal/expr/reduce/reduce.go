// Package reduce rewrites a rule of whose inputs only some are known.
//
// It has no interpreter of its own. Each largest part that depends on nothing
// unknown (survey.go) is compiled and run as it stands in the rule, with the rule's
// guards, and its value written as a literal if one would behave alike in that place
// (literal.go, need.go). The rest is copied (rewrite.go), less the branches that the known
// values decide (branch.go).
package reduce

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/lib/strlit"
	"github.com/pith/pith/internal/vm"
)

// Evaluator runs parts of the rule on the env.
type Evaluator interface {
	// Evaluate gives take the value of tree. thrown is the text of err if that is a
	// throw which holds no Go error.
	Evaluate(tree ast.Expression, guards []check.Guard, take func(*vm.Realm, vm.Value) error) (thrown string, err error)
	// IsGlobal reports whether the env leaves name to a global.
	IsGlobal(name string) (bool, error)
}

// Rule is an expression that has passed its check.
type Rule struct {
	Source  string
	Tree    ast.Expression
	World   *check.World
	Facts   *check.Facts
	Unknown []string
	// Calls allows those of host functions that the rule is sure to make.
	Calls bool
	Evaluator
}

type reducer struct {
	Rule
	summaries map[ast.Node]summary
	parents   map[ast.Node]ast.Node
	// certain says that the rule comes to the current part, whatever the unknowns are.
	certain bool
	// deferred says that a known part was left because it might call the host.
	deferred bool
	// faults are those that pieces refer to. One in a dead branch does not count.
	faults []check.Fault
	err    error
}

// Reduce returns what is left of the rule, or why that cannot be written. The error
// is the rule's own, or an abort.
func (rule Rule) Reduce() (*Draft, *check.Fault, error) {
	r := &reducer{Rule: rule, summaries: map[ast.Node]summary{}, parents: map[ast.Node]ast.Node{}, certain: rule.Calls}
	r.Facts.Guards = slices.SortedStableFunc(slices.Values(r.Facts.Guards), func(a, b check.Guard) int { return a.Left.Bounds().Start - b.Left.Bounds().Start })
	r.survey(r.Tree, nil)
	how := use{role: asResult}
	if r.World.Result == nil {
		how.role = asTest
	}
	p := r.reduce(r.Tree, how)
	if r.err != nil {
		return nil, nil, r.err
	}
	if i, ok := faultIn(p.text); ok {
		return nil, &r.faults[i], nil
	}
	return newDraft(p.text, r.deferred), nil, nil
}

// verdict is an answer that may be unsure.
type verdict uint8

const (
	unsure verdict = iota
	yes
	no
)

func verdictOf(is bool) verdict {
	if is {
		return yes
	}
	return no
}

func (v verdict) not() verdict { return [...]verdict{unsure, no, yes}[v] }

// piece is what is left of a part of the rule.
type piece struct {
	text       string
	precedence precedence
	// truthy and nullish hold of its value, if it gives one.
	truthy, nullish verdict
	boolean         bool
	// inert says that it neither fails nor calls anything.
	inert bool
	// value is set if it is a literal.
	value *value
}

func (p piece) isDecided() bool { return p.inert && p.truthy != unsure }

func truthPiece(truth bool) piece {
	v := value{text: fmt.Sprint(truth), precedence: primary, kind: vm.KindBoolean, truthy: truth}
	return v.piece()
}

// reduce returns what is left of e, which is used as how says.
func (r *reducer) reduce(e ast.Expression, how use) piece {
	p := r.reduceInPlace(e, how)
	if how.role == asTest && p.isDecided() {
		p = truthPiece(p.truthy == yes)
	}
	r.certain = r.certain && p.inert
	return p
}

func (r *reducer) reduceInPlace(e ast.Expression, how use) piece {
	s := r.summaries[e]
	switch path := r.pathOf(e); {
	case r.err != nil:
		return piece{}
	case path != "" && r.isUnknown(path), r.isEnvMethod(e):
		return r.unknownPath(e)
	case path != "" && s.unknown:
		return r.partlyKnown(e, path, how)
	case !r.Facts.IsRead(e) || !s.isKnownAt(e) || isFunction(e):
	case !s.host || r.certain && !hasOpenLink(e):
		return r.known(e, how)
	default:
		r.deferred = true
		if path != "" || isIdentifier(e) {
			return r.byName(e, how)
		}
	}
	p := r.rewrite(e, how)
	// Strict types take a missing entry for false in a map of booleans, which a literal is not known to be.
	if how.role == asTest && r.World.Level == check.Strict && r.Facts.Kinds(e) == booleans|1<<vm.KindUndefined &&
		p.precedence >= postfix && strings.Contains(p.text, literalMark) && p.value == nil && r.guardOn(e, e) == nil {
		p.text, p.precedence, p.boolean = p.text+" === true", equality, true
	}
	return p
}

// known evaluates e.
func (r *reducer) known(e ast.Expression, how use) piece {
	v, failed := r.evaluate(e, how)
	if v == nil {
		return failed
	}
	p := v.piece()
	switch {
	case how.role == asTest:
	case isWrittenOut(e) && !r.summaries[e].reads && (v.kind != vm.KindObject || how.role != asResult):
		p.text, p.precedence, p.value = r.source(e), precedenceOf(e), nil
	case v.text != "":
	case r.pathOf(e) != "" || isIdentifier(e):
		byName := r.byName(e, how)
		p.text, p.precedence, p.value = byName.text, byName.precedence, nil
	default:
		// Its parts may have literals. Their calls have been made, and are not made again.
		certain := r.certain
		r.certain = false
		whole := r.rewrite(e, how)
		r.certain = certain
		p.text, p.precedence, p.value = whole.text, whole.precedence, nil
	}
	return p
}

// evaluate returns e's value or, if that is nil, a piece that fails as e does.
func (r *reducer) evaluate(e ast.Expression, how use) (*value, piece) {
	tree := e
	if hasOpenLink(e) {
		tree = &ast.ChainExpression{Span: e.Bounds(), Expression: e}
	}
	v, parts := new(value), (*need)(nil)
	if how.role == asList || how.role == asTable {
		parts = r.needOfParts(e)
	}
	thrown, err := r.Evaluate(tree, r.guardsWithin(e), func(realm *vm.Realm, result vm.Value) error {
		return v.read(realm, result, how, parts, r.World.Result)
	})
	if err == nil {
		if v.namesDate && !r.isGlobal("Date") {
			v.text = ""
		}
		return v, piece{}
	}
	class, message, _ := strings.Cut(thrown, ": ")
	if r.certain || !slices.Contains(errorClasses, class) || !r.isGlobal(class) {
		r.err = err
		if !r.certain && thrown != "" {
			r.err = nil
			return nil, r.faultf(e, "%s throws, for some of the unknowns, what a rule cannot write: %s", r.quote(e), thrown)
		}
		return nil, piece{}
	}
	return nil, piece{text: "(() => { throw new " + class + "(" + strlit.Quote(message) + ") })()", precedence: member}
}

var errorClasses = []string{"Error", "TypeError", "RangeError", "ReferenceError", "SyntaxError", "URIError"}

func (r *reducer) isGlobal(name string) bool {
	is, err := r.IsGlobal(name)
	if err != nil {
		r.err = err
	}
	return is
}

// guardsWithin returns the guards that evaluating e meets.
func (r *reducer) guardsWithin(e ast.Expression) (within []check.Guard) {
	span := e.Bounds()
	for _, g := range r.guardsFrom(span.Start) {
		if g.Left.Bounds().Start >= span.End {
			break
		}
		if g.Right.Bounds().End <= span.End {
			within = append(within, g)
		}
	}
	return within
}

func (r *reducer) guardsFrom(offset int) []check.Guard {
	i, _ := slices.BinarySearchFunc(r.Facts.Guards, offset, func(g check.Guard, offset int) int { return g.Left.Bounds().Start - offset })
	return r.Facts.Guards[i:]
}

// guardOn returns the guard of the two operands, or of the one value given twice.
func (r *reducer) guardOn(left, right ast.Expression) *check.Guard {
	for _, g := range r.guardsFrom(left.Bounds().Start) {
		if g.Left.Bounds().Start > left.Bounds().Start {
			break
		}
		if g.Left == left && g.Right == right {
			return &g
		}
	}
	return nil
}

// byName keeps a global or a function of env, which has no literal.
func (r *reducer) byName(e ast.Expression, how use) piece {
	id, isName := e.(*ast.Identifier)
	if how.role == asCallee || isName && r.isGlobal(id.Name) {
		return piece{text: r.source(e), precedence: precedenceOf(e), inert: isName}
	}
	path := r.pathOf(e)
	if isName && path == "" {
		path = id.Name
	}
	return r.faultf(e, "%s is known, but has no literal that would act as it does here; to keep it by name, list %q as unknown", r.quote(e), path)
}

func (r *reducer) unknownPath(e ast.Expression) piece {
	p := piece{text: r.source(e), precedence: precedenceOf(e)}
	kinds, verified := r.Facts.Kinds(e), r.Facts.IsVerified(e)
	p.boolean = verified && kinds == booleans
	if path := r.World.Env.PathTo(strings.Split(r.pathOf(e), ".")); path != nil && path.IsCertain(r.World.Env) {
		p.inert = verified && kinds&objects == 0 && r.guardOn(e, e) == nil && !r.isAdapted(r.pathOf(e))
	}
	return p
}

// partlyKnown reduces an object in which something is unknown. That it is there is
// known; that it is not may change, once the unknown is.
func (r *reducer) partlyKnown(e ast.Expression, path string, how use) piece {
	if how.role != asTest && how.role != asPresence {
		return r.faultf(e, "%s is used as a whole, but only a part of it is unknown; list %q as unknown", r.quote(e), path)
	}
	p := piece{text: r.source(e), precedence: precedenceOf(e)}
	thrown, err := r.Evaluate(e, nil, func(_ *vm.Realm, v vm.Value) error {
		if v.IsObject() && r.guardOn(e, e) == nil {
			p.truthy, p.nullish, p.inert = yes, no, true
		}
		return nil
	})
	if thrown == "" && err != nil {
		r.err = err
	}
	return p
}

func (r *reducer) faultf(at ast.Node, format string, args ...any) piece {
	r.faults = append(r.faults, check.Fault{Span: at.Bounds(), Message: fmt.Sprintf(format, args...)})
	return piece{text: markFault(len(r.faults) - 1), precedence: primary}
}

func (r *reducer) source(n ast.Node) string { return r.Source[n.Bounds().Start:n.Bounds().End] }

func (r *reducer) quote(n ast.Node) string { return check.Shorten(r.source(n), 60) }
