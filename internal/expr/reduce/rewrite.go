package reduce

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/vm"
)

const (
	booleans bridge.Kinds = 1 << vm.KindBoolean
	objects  bridge.Kinds = 1 << vm.KindObject
)

// rewrite returns e with each of its operands reduced.
func (r *reducer) rewrite(e ast.Expression, how use) piece {
	switch n := e.(type) {
	case *ast.LogicalExpression:
		return r.logical(n, how)
	case *ast.ConditionalExpression:
		return r.conditional(n, how)
	case *ast.ChainExpression:
		return r.chain(n, how)
	case *ast.BinaryExpression:
		return r.binary(n)
	case *ast.UnaryExpression:
		if n.Operator == ast.Not {
			return negation(r.reduce(n.Argument, use{role: asTest}))
		}
	}
	return piece{text: r.splice(e, how), precedence: precedenceOf(e)}
}

func (r *reducer) binary(n *ast.BinaryExpression) piece {
	own, guard := precedenceOf(n), r.guardOn(n.Left, n.Right)
	leftUse, rightUse := use{role: asOperand}, use{role: asOperand}
	switch {
	case own == equality && isNullish(n.Right):
		leftUse.role = asPresence
	case own == equality, n.Operator == ast.Instanceof:
		leftUse.role, rightUse.role = asValue, asValue
	case n.Operator == ast.In:
		rightUse.role = asTable
	}
	left, right := r.reduce(n.Left, leftUse), r.reduce(n.Right, rightUse)
	if leftUse.role == asPresence && left.inert && left.nullish == no {
		return truthPiece(n.Operator[0] == '!')
	}
	if guard != nil {
		left, right = r.keepGuard(guard, left, n.Left, n.Right), r.keepGuard(guard, right, n.Right, n.Left)
	}
	if guard == nil && r.World.Level == check.Strict {
		left, right = r.keepUnguarded(left, n.Right, own), r.keepUnguarded(right, n.Left, own)
	}
	leftNeeds, rightNeeds := own, own+1
	if n.Operator == ast.Exponent {
		leftNeeds, rightNeeds = postfix, own
	}
	// The author's parentheses stay: the checker reads them too.
	if n.Left.Bounds().Start != n.Start && left.value == nil {
		leftNeeds = postfix
	}
	if n.Right.Bounds().End != n.End && right.value == nil {
		rightNeeds = postfix
	}
	p := piece{text: left.within(leftNeeds) + " " + string(n.Operator) + " " + right.within(rightNeeds), precedence: own, nullish: no}
	p.boolean = own == equality || own == relation
	isPlain := func(p piece, e ast.Expression) bool {
		return p.inert && (p.value != nil && p.value.kind != vm.KindObject || r.Facts.Kinds(e)&objects == 0)
	}
	p.inert = p.boolean && guard == nil && n.Operator != ast.In && n.Operator != ast.Instanceof &&
		isPlain(left, n.Left) && isPlain(right, n.Right) && r.guardOn(n, n) == nil
	return p
}

// keepGuard hides a literal from the checker if that would otherwise guard the
// operator differently. p is what is left of the operand e.
func (r *reducer) keepGuard(g *check.Guard, p piece, e, other ast.Expression) piece {
	v := p.value
	if v == nil || !r.summaries[e].reads && r.Facts.IsVerified(e) {
		return p
	}
	matches := r.Facts.Kinds(other)&(1<<v.kind) != 0
	switch untyped := r.Facts.IsUntyped(other); {
	case v.rounds && untyped && g.Kind <= check.GuardEquality:
	case r.Facts.IsVerified(e):
		return p
	case g.Kind == check.GuardEquality && (matches && v.kind != vm.KindObject || v.isNullish()):
		return p
	case g.Kind == check.GuardBits || v.isNaN:
	case v.kind == vm.KindNumber && matches, v.isDate && !r.Facts.IsUntyped(e):
		return p
	case v.kind == vm.KindString && matches && (g.Kind == check.GuardOrder || g.Kind == check.GuardAddition && !untyped):
		return p
	}
	return p.hidden()
}

// keepUnguarded stops a literal from being hidden, if the guard which that brings could fail.
func (r *reducer) keepUnguarded(p piece, other ast.Expression, operator precedence) piece {
	if v := p.value; v != nil && (operator != equality || !v.isNullish()) &&
		(r.Facts.Kinds(other)&(1<<v.kind) == 0 || operator != equality && operator != relation || v.isNaN) {
		p.text = v.text
	}
	return p
}

// keepReceiverGuards returns p, which is left of m's object, in a form that the checker guards alike.
// Guards follow from a receiver's type, which a literal may give away or lose.
func (r *reducer) keepReceiverGuards(m *ast.MemberExpression, p piece) piece {
	var sought ast.Expression
	var guard *check.Guard
	if call, ok := r.parents[m].(*ast.CallExpression); ok && len(call.Arguments) > 0 && r.Facts.Kinds(m.Object)&objects != 0 {
		if name, _ := memberName(m); name == "includes" || strings.HasSuffix(name, "ndexOf") {
			sought = call.Arguments[0]
			guard = r.guardOn(sought, sought)
		}
	}
	isUntyped := func(start string) bool { return strings.Contains(p.text, literalMark+start) }
	switch {
	case p.value != nil && r.Facts.HoldsUntyped(m.Object):
		return p.hidden()
	case sought == nil || !r.Facts.IsUntyped(sought):
	case guard == nil && p.value != nil:
		return p.hidden()
	case guard == nil || guard.Kind != check.GuardSought:
	case p.value != nil && strings.HasPrefix(p.value.text, "["):
		return widened(p, guard.Sought)
	case p.value == nil && slices.ContainsFunc([]string{"[]", "[{", "[[", "{"}, isUntyped):
		return r.faultf(m.Object, "%s would lose its type, by which strict types check %s; to keep it, list what it reads as unknown", r.quote(m.Object), r.quote(sought))
	}
	return p
}

// widened returns p, the literal of a list, in a form whose elements the checker takes to be of those kinds.
func widened(p piece, kinds bridge.Kinds) piece {
	var all []string
	for kind, sample := range [...]string{vm.KindBoolean: "false", vm.KindNumber: "0", vm.KindBigInt: "0n", vm.KindString: `""`} {
		if sample != "" && kinds&^p.value.elements&(1<<kind) != 0 {
			all = append(all, sample)
		}
	}
	if all == nil {
		return p
	}
	count := strconv.Itoa(len(all))
	if text := p.value.text; text != "[]" {
		all = append(all, text[1:len(text)-1])
	}
	return piece{text: "[" + strings.Join(all, ", ") + "].slice(" + count + ")", precedence: member}
}

// splice copies the source of n, with what is left of each expression in it.
func (r *reducer) splice(n ast.Node, how use) string {
	if isFunction(n) {
		r.certain = false
	}
	var text strings.Builder
	at := n.Bounds().Start
	put := func(child ast.Node, rest string) {
		span := child.Bounds()
		text.WriteString(r.Source[at:span.Start])
		if rest != r.source(child) && span.Start > n.Bounds().Start && isWordByte(r.Source[span.Start-1]) {
			text.WriteByte(' ')
		}
		text.WriteString(rest)
		if at = span.End; rest != r.source(child) && at < n.Bounds().End && isWordByte(r.Source[at]) {
			text.WriteByte(' ')
		}
	}
	if p, ok := n.(*ast.Property); ok && p.Shorthand {
		if rest := r.reduce(p.Value, r.useOf(n, p.Value, how)).within(assignment); rest != r.source(p) {
			return key(p.Key.(*ast.Identifier).Name) + ": " + rest
		}
		return r.source(p)
	}
	eachChild(n, func(child ast.Node) {
		e, isExpression := child.(ast.Expression)
		switch {
		case child.Bounds().Start < at: // the key of a shorthand, which comes twice
			if pattern, ok := child.(*ast.AssignmentPattern); ok {
				put(pattern.Right, r.reduce(pattern.Right, use{}).within(assignment))
			}
		case !isExpression, isSpread(child), !r.Facts.IsRead(e) && !isIdentifier(e), r.isReference(n, e):
			put(child, r.splice(child, r.useOf(n, child, how)))
			r.certain = r.certain && (!isExpression || isIdentifier(e))
		case r.Facts.IsRead(e):
			put(child, r.operand(n, e, how))
		}
	})
	return text.String() + r.Source[at:n.Bounds().End]
}

// isReference reports whether parent needs e as a property of its object, and not as a value.
func (r *reducer) isReference(parent ast.Node, e ast.Expression) bool {
	if _, ok := e.(*ast.MemberExpression); !ok {
		return false
	}
	switch n := parent.(type) {
	case *ast.CallExpression:
		return n.Callee == e
	case *ast.TaggedTemplateExpression:
		return n.Tag == e
	}
	return false
}

// operand reduces e, and returns text that can take its place in parent.
func (r *reducer) operand(parent ast.Node, e ast.Expression, outer use) string {
	how := r.useOf(parent, e, outer)
	p := r.reduce(e, how)
	needs, isHead := assignment, false
	switch n := parent.(type) {
	case *ast.MemberExpression:
		if isHead = n.Object == e; isHead && r.World.Level == check.Strict {
			p = r.keepReceiverGuards(n, p)
		}
	case *ast.CallExpression, *ast.NewExpression, *ast.TaggedTemplateExpression:
		isHead = how.role == asCallee
	case *ast.UnaryExpression, *ast.AwaitExpression:
		needs = postfix
	}
	switch e.(type) {
	case *ast.LogicalExpression, *ast.ConditionalExpression:
		// What is left may be a name or a property, which these treat apart.
		if u, ok := parent.(*ast.UnaryExpression); p.value == nil && p.precedence >= postfix && (how.role == asCallee || ok && u.Operator == ast.Typeof) {
			return "0, " + p.text // within the parentheses that e needed
		}
	}
	if isHead {
		needs = member
	}
	if own := precedenceOf(e); own != objectLiteral && own < min(needs, unary) || p.value == nil && own == p.precedence { // it has what parentheses it needs
		return p.text
	}
	return p.within(needs)
}

// useOf says what parent, which is used as outer says, does with child.
func (r *reducer) useOf(parent, child ast.Node, outer use) use {
	switch n := parent.(type) {
	case *ast.MemberExpression:
		_, static := memberName(n)
		switch {
		case child != n.Object:
		case outer.role == asMethod:
			return outer.receiver()
		case !static:
			return use{role: asTable}
		}
	case *ast.CallExpression:
		if _, isMethod := child.(*ast.MemberExpression); isMethod && child == n.Callee {
			return use{role: asMethod, ofList: r.readsList(n)}
		} else if child == n.Callee {
			return use{role: asCallee}
		}
		if e, ok := child.(ast.Expression); isSpread(child) || ok && r.Facts.TakesAnyList(n, slices.Index(n.Arguments, e)) {
			return use{role: asList}
		}
		if len(n.Arguments) > 0 && child == n.Arguments[0] && r.isHasOwn(n) {
			return use{role: asTable}
		}
		if r.summaries[child].host && isIdentifier(child) {
			return use{role: asCallee}
		}
	case *ast.NewExpression:
		if child == n.Callee {
			return use{role: asCallee}
		} else if isName(n.Callee, "Set") || isSpread(child) {
			return use{role: asList}
		}
	case *ast.TaggedTemplateExpression:
		if child == n.Tag {
			return use{role: asCallee}
		}
	case *ast.ArrayExpression, *ast.ObjectExpression, *ast.Property:
		if _, isArray := n.(*ast.ArrayExpression); isArray && isSpread(child) {
			return use{role: asList}
		} else if outer.role == asResult {
			return outer
		}
	case *ast.SpreadElement:
		return outer
	case *ast.ForOfStatement:
		return use{role: asList}
	case *ast.IfStatement:
		return use{role: asTest}
	}
	return use{}
}

func isWordByte(b byte) bool {
	return b == '_' || b == '$' || b >= '0' && b <= '9' || b|0x20 >= 'a' && b|0x20 <= 'z'
}
