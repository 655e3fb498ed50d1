package reduce

import (
	"slices"

	"github.com/pith/pith/ast"
)

// This file finds what the rule does with the things within a known list or map,
// so that a literal need have no more of them than that.

// need is all that may be done with an object. A primitive can always be written.
// The zero need asks only that it be an object, and nil for more than a literal can give.
type need struct {
	// converted says that it is an operand, and listed that a method reads it as a list.
	converted, listed bool
	fields            map[string]*need
	// element is for a list, and for what a computed key gives.
	element *need
}

// elements returns the need of each element of a value that has need n.
func (n *need) elements() *need {
	switch {
	case n == nil || n.converted:
		return nil
	case n.listed:
		return n.element
	}
	return new(need)
}

func listOf(element *need) *need { return &need{listed: true, element: element} }

// both returns the need of a value that has a and b.
func both(a, b *need) *need {
	if a == nil || b == nil {
		return nil
	}
	n := &need{converted: a.converted || b.converted, listed: a.listed || b.listed, fields: map[string]*need{}}
	if n.listed {
		n.element = both(a.elements(), b.elements())
	}
	for _, side := range [...]*need{a, b} {
		for name, field := range side.fields {
			if other, ok := n.fields[name]; ok {
				field = both(field, other)
			}
			n.fields[name] = field
		}
	}
	return n
}

// needOfParts is for e, a list or a map that is searched or looked up.
func (r *reducer) needOfParts(e ast.Expression) *need {
	switch parent := r.parents[e].(type) {
	case *ast.BinaryExpression:
		if parent.Operator == ast.In {
			return new(need)
		}
	case *ast.CallExpression:
		if r.isHasOwn(parent) {
			return new(need)
		}
	case *ast.MemberExpression:
		if _, static := memberName(parent); !static && r.Facts.IsRead(parent) {
			return r.needOf(parent)
		}
	case *ast.ChainExpression, *ast.LogicalExpression, *ast.ConditionalExpression:
		return r.needOfParts(parent.(ast.Expression))
	}
	return r.needOf(e).elements()
}

// needOf follows e's value outwards.
func (r *reducer) needOf(e ast.Expression) *need {
	if r.guardOn(e, e) != nil { // which may look at a Go value's type
		return nil
	}
	switch parent := r.parents[e].(type) {
	case *ast.ChainExpression:
		return r.needOf(parent)
	case *ast.MemberExpression:
		name, static := memberName(parent)
		if call, ok := r.parents[parent].(*ast.CallExpression); ok && call.Callee == parent && parent.Object == e {
			return r.needOfReceiver(call, name)
		}
		if static && parent.Object == e && r.Facts.IsRead(parent) && !r.isDeleted(parent) {
			return &need{fields: map[string]*need{name: r.needOf(parent)}}
		}
	case *ast.BinaryExpression:
		switch own := precedenceOf(parent); {
		case own == equality && isNullish(parent.Right):
			return new(need)
		case own == relation && parent.Operator != ast.In && parent.Operator != ast.Instanceof, parent.Operator == ast.Subtract:
			return &need{converted: true}
		}
	case *ast.UnaryExpression:
		if parent.Operator == ast.Not {
			return new(need)
		}
	case *ast.LogicalExpression:
		if parent.Operator == ast.And && parent.Left == e {
			return new(need)
		}
		return r.needOf(parent)
	case *ast.ConditionalExpression:
		if parent.Test == e {
			return new(need)
		}
		return r.needOf(parent)
	case *ast.IfStatement:
		return new(need)
	}
	return nil
}

func (r *reducer) isDeleted(e ast.Node) bool {
	switch parent := r.parents[e].(type) {
	case *ast.ChainExpression:
		return r.isDeleted(parent)
	case *ast.UnaryExpression:
		return parent.Operator == ast.Delete
	}
	return false
}

func (r *reducer) needOfReceiver(call *ast.CallExpression, method string) *need {
	if !r.readsList(call) {
		return nil
	}
	// A guard on what is sought follows from the list's type, which a field of a literal has lost.
	if len(call.Arguments) > 0 && r.guardOn(call.Arguments[0], call.Arguments[0]) != nil {
		return nil
	}
	element := new(need)
	switch method {
	case "at", "find", "findLast":
		element = r.needOf(call)
	case "filter", "slice", "toReversed":
		element = r.needOf(call).elements()
	case "reduce":
		if len(call.Arguments) < 2 {
			element = nil
		}
	case "includes", "indexOf", "lastIndexOf", "join", "concat", "toSorted":
		element = nil
	}
	if i, calls := elementParameter(method); calls {
		if f, isArrow := call.Arguments[0].(*ast.ArrowFunctionExpression); !isArrow {
			element = nil
		} else if i < len(f.Params) {
			element = both(element, r.needOfPattern(f, f.Params[i]))
		}
	}
	return listOf(element)
}

// needOfPattern returns what f does with the value that it binds to a pattern.
func (r *reducer) needOfPattern(f *ast.ArrowFunctionExpression, pattern ast.Node) *need {
	n := new(need)
	switch p := pattern.(type) {
	case nil:
	case *ast.Identifier:
		ast.Inspect(f, func(node ast.Node) bool {
			if id, ok := node.(*ast.Identifier); ok && id.Name == p.Name && (r.Facts.IsRead(id) || r.isUpdated(id)) {
				n = both(n, r.needOf(id))
			}
			return n != nil
		})
	case *ast.ArrayPattern:
		for _, element := range p.Elements {
			n = both(n, r.needOfPattern(f, element))
		}
		return listOf(n)
	case *ast.ObjectPattern:
		for _, property := range p.Properties {
			name, static := keyName(property.Key, property.Computed)
			if !static {
				return nil
			}
			n = both(n, &need{fields: map[string]*need{name: r.needOfPattern(f, property.Value)}})
		}
		if p.Rest != nil {
			return nil
		}
	default:
		return nil
	}
	return n
}

// isUpdated reports whether id is the target of such as +=, which reads it too.
func (r *reducer) isUpdated(id *ast.Identifier) bool {
	switch r.parents[id].(type) {
	case *ast.AssignmentExpression, *ast.UpdateExpression:
		return true
	}
	return false
}

// elementParameter returns which of a callback's parameters the method gives an element to, if it has a callback.
func elementParameter(method string) (i int, calls bool) {
	switch method {
	case "some", "every", "map", "flatMap", "filter", "find", "findLast", "findIndex", "findLastIndex":
		return 0, true
	case "reduce":
		return 1, true
	}
	return 0, false
}

// readsList reports whether call is of a method that, on a list, only reads the elements.
func (r *reducer) readsList(call *ast.CallExpression) bool {
	name, static := memberName(call.Callee.(*ast.MemberExpression))
	element, calls := elementParameter(name)
	if !static || !calls || len(call.Arguments) == 0 {
		return static && slices.Contains([]string{"includes", "indexOf", "lastIndexOf", "at", "slice", "join", "concat", "toSorted", "toReversed"}, name)
	}
	f, isArrow := call.Arguments[0].(*ast.ArrowFunctionExpression)
	// Through a further parameter it would get the list, which is read-only.
	return isIdentifier(call.Arguments[0]) && !r.Facts.IsLocal(call.Arguments[0]) ||
		isArrow && len(f.Params) <= element+2 && !slices.ContainsFunc(f.Params, isRest)
}

func isRest(p ast.Pattern) bool {
	_, ok := p.(*ast.RestElement)
	return ok
}

// isHasOwn reports whether call is of Object.hasOwn.
func (r *reducer) isHasOwn(call *ast.CallExpression) bool {
	m, ok := call.Callee.(*ast.MemberExpression)
	if !ok || !isName(m.Object, "Object") || r.Facts.IsLocal(m.Object) || r.pathOf(m.Object) != "" {
		return false
	}
	_, hidden := r.World.Globals["Object"]
	name, static := memberName(m)
	return static && name == "hasOwn" && !hidden && r.isGlobal("Object")
}
