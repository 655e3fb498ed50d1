package reduce

import (
	"slices"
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
		// Guards follow from a receiver's type, which a literal would give away.
		if isHead = n.Object == e; isHead && p.value != nil && r.World.Level == check.Strict && r.Facts.HoldsUntyped(e) {
			p = p.hidden()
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
		name, static := memberName(n)
		switch {
		case child != n.Object:
		case outer.role == asMethod:
			return outer.receiver()
		case !static:
			return use{role: asTable}
		case name == "length":
			return use{role: asCounted}
		}
	case *ast.CallExpression:
		if _, isMethod := child.(*ast.MemberExpression); isMethod && child == n.Callee {
			return r.methodUse(n, outer)
		} else if child == n.Callee {
			return use{role: asCallee}
		}
		if e, ok := child.(ast.Expression); isSpread(child) || ok && r.Facts.TakesAnyList(n, slices.Index(n.Arguments, e)) {
			return use{role: asList}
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

// methodUse says what a call, which is used as outer says, does with its receiver.
func (r *reducer) methodUse(call *ast.CallExpression, outer use) use {
	name, _ := memberName(call.Callee.(*ast.MemberExpression))
	how := use{role: asMethod}
	switch name {
	case "includes", "indexOf", "lastIndexOf", "at", "slice", "join", "concat", "toSorted", "toReversed":
		how.ofList = true
	case "some", "every", "map", "flatMap", "filter", "find", "findLast", "findIndex", "findLastIndex", "reduce":
		element := 0
		if name == "reduce" {
			element = 1
		}
		if len(call.Arguments) == 0 {
			break
		}
		f, isArrow := call.Arguments[0].(*ast.ArrowFunctionExpression)
		// Through a further parameter it would get the list, which is read-only.
		how.ofList = isIdentifier(call.Arguments[0]) && !r.Facts.IsLocal(call.Arguments[0]) ||
			isArrow && len(f.Params) <= element+2 && !slices.ContainsFunc(f.Params, isRest)
		givesElements := name == "find" || name == "findLast" || name == "filter" && outer.role != asCounted || name == "reduce" && len(call.Arguments) < 2
		if how.ofList && isArrow && !givesElements && element < len(f.Params) {
			how.fields = r.fieldsRead(f, f.Params[element])
		}
	}
	return how
}

func isRest(p ast.Pattern) bool {
	_, ok := p.(*ast.RestElement)
	return ok
}

// fieldsRead returns the properties that f reads of a parameter, or nil if it does anything else with it.
func (r *reducer) fieldsRead(f *ast.ArrowFunctionExpression, param ast.Pattern) (fields []string) {
	if pattern, ok := param.(*ast.ObjectPattern); ok && pattern.Rest == nil {
		for _, p := range pattern.Properties {
			name, ok := keyName(p.Key, p.Computed)
			if !ok {
				return nil
			}
			fields = append(fields, name)
		}
	} else if id, ok := param.(*ast.Identifier); ok {
		others := 0
		ast.Inspect(f, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.Identifier:
				if n.Name == id.Name && r.Facts.IsRead(n) {
					others++
				}
			case *ast.MemberExpression:
				if name, ok := memberName(n); ok && isName(n.Object, id.Name) && r.Facts.IsRead(n) {
					fields = append(fields, name)
					others--
				}
			}
			return true
		})
		if others != 0 {
			return nil
		}
	}
	slices.Sort(fields)
	return slices.Compact(fields)
}

func isWordByte(b byte) bool {
	return b == '_' || b == '$' || b >= '0' && b <= '9' || b|0x20 >= 'a' && b|0x20 <= 'z'
}
