package check

import "github.com/pith/pith/ast"

// survey is what is known of a whole expression before it is checked. It goes by
// names alone, which errs on the side of accepting.
type survey struct {
	// assigned has every name that is assigned to anywhere, and replaced those that
	// are not only counted up or down.
	assigned, replaced map[string]bool
	// probed has the names that the expression tests for, or gives to an object.
	probed map[string]bool
	// changes says that the expression may change an object that it has made.
	changes bool
}

// changers are the standard functions that change an object, or hand out one that does.
var changers = map[string]bool{
	"push": true, "pop": true, "shift": true, "unshift": true, "splice": true, "fill": true, "copyWithin": true, "add": true, "set": true,
	"assign": true, "defineProperty": true, "defineProperties": true, "setPrototypeOf": true, "__defineGetter__": true,
	"getOrInsert": true, "getOrInsertComputed": true, "Reflect": true, "prototype": true, "__proto__": true,
}

func (s *survey) take(tree ast.Expression) {
	add := func(set *map[string]bool, name string) {
		if *set == nil {
			*set = map[string]bool{}
		}
		(*set)[name] = true
	}
	count := func(name string) { add(&s.assigned, name) }
	replace := func(name string) { count(name); add(&s.replaced, name) }
	write := func(target ast.Node, visit func(name string)) {
		eachName(target, visit)
		_, isName := target.(*ast.Identifier)
		_, declares := target.(*ast.VariableDeclaration)
		s.changes = s.changes || !isName && !declares
	}
	assignInLoop := func(left ast.Node) {
		if _, declares := left.(*ast.VariableDeclaration); !declares {
			write(left, replace)
		}
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Identifier:
			s.changes = s.changes || changers[n.Name]
		case *ast.CallExpression:
			m, isMethod := n.Callee.(*ast.MemberExpression)
			s.changes = s.changes || isMethod && m.Computed
		case *ast.AssignmentExpression:
			if n.Operator == ast.AddAssign || n.Operator == ast.SubtractAssign {
				write(n.Left, count)
			} else {
				write(n.Left, replace)
			}
			if m, ok := n.Left.(*ast.MemberExpression); ok {
				name, _ := lastName(m)
				add(&s.probed, name)
			}
		case *ast.UpdateExpression:
			write(n.Argument, count)
		case *ast.ForInStatement:
			assignInLoop(n.Left)
		case *ast.ForOfStatement:
			assignInLoop(n.Left)
		case *ast.VariableDeclaration:
			if n.Kind == ast.Var {
				eachName(n, replace)
			}
		case *ast.UnaryExpression:
			s.changes = s.changes || n.Operator == ast.Delete
			if name, ok := lastName(n.Argument); ok && n.Operator == ast.Typeof {
				add(&s.probed, name)
			}
		case *ast.BinaryExpression:
			if key, ok := n.Left.(*ast.StringLiteral); ok && n.Operator == ast.In {
				add(&s.probed, key.Value)
			}
		}
		return true
	})
}

func lastName(e ast.Expression) (string, bool) {
	switch n := e.(type) {
	case *ast.Identifier:
		return n.Name, true
	case *ast.MemberExpression:
		return staticName(n.Property, n.Computed)
	case *ast.ChainExpression:
		return lastName(n.Expression)
	}
	return "", false
}
