package expr

import (
	"context"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// Step is one evaluation of a sub-expression.
type Step struct {
	ast.Span
	// Value is empty if the step was Skipped or did not finish.
	Value       string
	Skipped     bool
	Conversions []Conversion
	Parts       []*Step
	// Omitted counts the parts that were not recorded.
	Omitted int

	node ast.Expression
	// calls counts the parts that lie within a function.
	calls int
}

// Conversion is an object becoming a primitive.
type Conversion struct {
	Hint             vm.Hint
	Method, From, To string
}

// tracedCode is the variant of a program that reports its sub-expressions.
type tracedCode struct {
	code
	root  ast.Expression
	nodes []ast.Expression // by number
	// repeats has the nodes that lie within a function, and so may run many times.
	repeats []bool
}

// Explain evaluates p as Eval does, and returns the step of the whole expression,
// even if that fails.
func (p *Program[E, R]) Explain(ctx context.Context, env E) (*Step, error) {
	p.tracedOnce.Do(func() { p.traced, p.tracedErr = newTracedCode[E, R](&p.code) })
	if p.tracedErr != nil {
		return nil, p.tracedErr
	}
	rec := &recorder{code: p.traced, open: []*Step{{}}}
	_, err := p.run(ctx, env, &p.traced.code, rec)
	if top := rec.open[0]; len(top.Parts) > 0 {
		return top.Parts[0], err
	}
	return &Step{Span: p.traced.root.Bounds()}, err
}

func newTracedCode[E, R any](plain *code) (*tracedCode, error) {
	tree, err := parse(plain.fn.Source.Text)
	if err != nil {
		return nil, err
	}
	t, within := &tracedCode{code: code{options: plain.options, env: plain.env}, root: tree}, map[ast.Node]bool{}
	ast.Inspect(tree, func(node ast.Node) bool {
		if isDefinition(node) {
			ast.Inspect(node, func(inner ast.Node) bool {
				within[inner] = inner != node
				return true
			})
		}
		return !isDefinition(node)
	})
	var guards []check.Guard
	if len(plain.guards) > 0 { // those of this tree
		world, _ := worldOf[E, R](plain.options) // it was made once before
		guards = check.Expression(plain.fn.Source.Text, tree, world).Guards
	}
	return t, t.compile(compiler.Expression{Source: plain.fn.Source, Tree: tree, Number: func(e ast.Expression) int32 {
		t.nodes, t.repeats = append(t.nodes, e), append(t.repeats, within[e])
		return int32(len(t.nodes) - 1)
	}}, guards)
}

func isDefinition(node ast.Node) bool {
	switch node.(type) {
	case *ast.ArrowFunctionExpression, *ast.FunctionExpression, *ast.ClassExpression:
		return true
	}
	return false
}

// What runs within functions is recorded up to these bounds. The rest is bounded
// by the source.
const (
	maxCalls       = 20   // for each step that calls
	maxRepeated    = 2000 // in all
	maxConversions = 20   // for each step
	maxValueText   = 200
)

// recorder builds the steps of one evaluation.
type recorder struct {
	code *tracedCode
	r    *vm.Realm
	// open has the steps in progress, below a stand-in for the whole's parent.
	open     []*Step
	repeated int
	// muted is the node whose evaluation is not being recorded, and mutedDepth
	// how often it has been entered since.
	muted      ast.Expression
	mutedDepth int
	// converted is the object of the last event, if that was a conversion by an ordinary method.
	converted *vm.Object
	showing   bool
}

func (rec *recorder) attach(r *vm.Realm) {
	rec.r, r.OnTrace, r.OnConvert = r, rec.event, rec.convert
}

func (rec *recorder) detach() { rec.r.OnTrace, rec.r.OnConvert = nil, nil }

func (rec *recorder) top() *Step { return rec.open[len(rec.open)-1] }

func (rec *recorder) event(number int32, v vm.Value) {
	node, repeats := rec.code.nodes[number], rec.code.repeats[number]
	rec.converted = nil
	switch {
	case rec.showing:
	case rec.muted != nil && repeats:
		if node != rec.muted {
			break
		}
		if v.IsEmpty() {
			rec.mutedDepth++
		} else if rec.mutedDepth--; rec.mutedDepth == 0 {
			rec.muted = nil
		}
	case v.IsEmpty():
		rec.muted = nil // a throw has left it
		rec.begin(node, repeats)
	default:
		rec.muted = nil
		rec.end(node, v)
	}
}

func (rec *recorder) begin(node ast.Expression, repeats bool) {
	parent := rec.top()
	if repeats {
		if len(rec.open) == 1 { // a promise job, or a getter of the result
			return
		}
		if !isPartOf(node, parent.node) {
			parent.calls++
		}
		if parent.calls > maxCalls || rec.repeated == maxRepeated {
			parent.Omitted++
			rec.muted, rec.mutedDepth = node, 1
			return
		}
		rec.repeated++
	}
	step := &Step{Span: node.Bounds(), node: node}
	parent.Parts, rec.open = append(parent.Parts, step), append(rec.open, step)
}

// isPartOf reports whether evaluating parent evaluates node without a call.
func isPartOf(node, parent ast.Expression) (found bool) {
	at := node.Bounds()
	ast.Inspect(parent, func(n ast.Node) bool {
		span := n.Bounds()
		found = found || n == node
		return !found && span.Start <= at.Start && at.End <= span.End && !isDefinition(n)
	})
	return found
}

func (rec *recorder) end(node ast.Expression, v vm.Value) {
	i := len(rec.open) - 1
	for i > 0 && rec.open[i].node != node {
		i--
	}
	if i == 0 { // it began before a generator or an async function was suspended
		return
	}
	step := rec.open[i]
	if _, chain := node.(*ast.ChainExpression); chain && len(step.Parts) == 1 {
		for _, link := range rec.open[i+1:] {
			link.Skipped = true
		}
		// The chain's one part is its last link, which has the same source.
		link := step.Parts[0]
		step.Parts, step.Conversions, step.Omitted = link.Parts, link.Conversions, link.Omitted
	}
	rec.open = rec.open[:i]
	step.addSkipped()
	if i > 1 && len(step.Conversions) == 0 && isObvious(step, v) {
		step.node = nil
		return
	}
	step.Value = rec.show(v)
}

// isObvious reports whether a step's value says nothing that its source does not.
func isObvious(step *Step, v vm.Value) bool {
	switch n := step.node.(type) {
	case *ast.NumberLiteral, *ast.StringLiteral, *ast.BooleanLiteral, *ast.NullLiteral, *ast.BigIntLiteral, *ast.RegExpLiteral:
		return true
	case *ast.Identifier: // Math, or a function
		return n.Name == "undefined" || v.IsObject() && v.Object().IsLocked()
	case *ast.UnaryExpression:
		_, number := n.Argument.(*ast.NumberLiteral)
		return number && n.Operator == ast.Negate
	case *ast.ArrayExpression:
		return len(step.Parts) == 0
	}
	return isDefinition(step.node)
}

// addSkipped adds the operand that was short-circuited, and drops the obvious parts.
func (s *Step) addSkipped() {
	var operands []ast.Expression
	switch n := s.node.(type) {
	case *ast.LogicalExpression:
		operands = []ast.Expression{n.Right}
	case *ast.ConditionalExpression:
		operands = []ast.Expression{n.Consequent, n.Alternate}
	}
	for _, operand := range operands {
		span := operand.Bounds()
		if s.Omitted == 0 && !slices.ContainsFunc(s.Parts, func(part *Step) bool { return part.Span == span }) {
			s.Parts = append(s.Parts, &Step{Span: span, Skipped: true, node: operand})
		}
	}
	if operands != nil {
		slices.SortStableFunc(s.Parts, func(a, b *Step) int { return a.Start - b.Start })
	}
	s.Parts = slices.DeleteFunc(s.Parts, (*Step).IsObvious)
}

// IsObvious reports whether s is not worth showing. Only a step that did not
// finish has such parts.
func (s *Step) IsObvious() bool { return s.node == nil }

func (rec *recorder) convert(o *vm.Object, hint vm.Hint, method vm.Key, result vm.Value) {
	step, inner := rec.top(), rec.converted
	rec.converted = nil
	switch {
	case rec.showing || rec.muted != nil:
	case inner == o && method == vm.SymbolToPrimitive.Key():
		// As a Date's does, this method has passed the question on to another.
		step.Conversions[len(step.Conversions)-1].Hint = hint
	case len(step.Conversions) < maxConversions:
		name := "[Symbol.toPrimitive]"
		if !method.IsSymbol() {
			name, rec.converted = method.String(), o
		}
		step.Conversions = append(step.Conversions, Conversion{hint, name, rec.show(o.Value()), rec.show(result)})
	}
}

// show puts v on one line. It gives back the steps that this takes, so that a
// traced evaluation meets the same limit as a plain one.
func (rec *recorder) show(v vm.Value) string {
	rec.showing = true
	before := rec.r.Steps()
	text := show(rec.r, v)
	rec.r.RecordSteps(int(before - rec.r.Steps()))
	rec.showing = false
	if len(text) > 2*maxValueText {
		return strings.ToValidUTF8(text[:2*maxValueText], "") + "…"
	}
	return strings.Clone(text)
}

// show puts v on one line, with the text of a Go value that has one in place of its fields.
func show(r *vm.Realm, v vm.Value) string {
	return inspect.FormatLine(r, v, inspect.Options{Limit: maxValueText, Text: func(o *vm.Object) (string, bool) {
		if !hasText(o.Value()) {
			return "", false
		}
		text, err := r.ToString(o.Value()) // an abort stays in force
		if err != nil {
			return "", false
		}
		return check.Shorten(text.String(), maxValueText), true
	}})
}
