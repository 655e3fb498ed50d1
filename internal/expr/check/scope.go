package check

import "github.com/pith/pith/ast"

// This file follows variables through functions and statements.

// shadow is what a name meant before a scope declared it.
type shadow struct {
	name    string
	outer   typ
	existed bool
}

// declare adds a variable, of which nothing is known yet.
func (c *checker) declare(name string) {
	if c.variables == nil {
		c.variables = map[string]typ{}
	}
	outer, existed := c.variables[name]
	c.shadowed = append(c.shadowed, shadow{name, outer, existed})
	c.variables[name] = unknown
}

// leave ends the scopes that began when shadowed had the given length.
func (c *checker) leave(mark int) {
	for i := len(c.shadowed) - 1; i >= mark; i-- {
		if s := c.shadowed[i]; s.existed {
			c.variables[s.name] = s.outer
		} else {
			delete(c.variables, s.name)
		}
	}
	c.shadowed = c.shadowed[:mark]
}

// initialise gives a declared variable the type of its first value, if it never
// gets another.
func (c *checker) initialise(target ast.Expression, t typ) {
	if name := target.(*ast.Identifier).Name; !c.assigned[name] {
		c.variables[name] = c.shared(t)
	} else if !c.replaced[name] {
		c.variables[name] = c.accumulator(t)
	}
}

// eachName visits the names that a pattern binds or assigns to.
func eachName(node ast.Node, visit func(name string)) {
	switch n := node.(type) {
	case *ast.Identifier:
		visit(n.Name)
	case *ast.AssignmentPattern:
		eachName(n.Left, visit)
	case *ast.RestElement:
		eachName(n.Argument, visit)
	case *ast.ArrayPattern:
		for _, element := range n.Elements {
			eachName(element, visit)
		}
	case *ast.ObjectPattern:
		for _, p := range n.Properties {
			eachName(p.Value, visit)
		}
		if n.Rest != nil {
			eachName(n.Rest, visit)
		}
	case *ast.VariableDeclaration:
		for _, d := range n.Declarations {
			eachName(d.ID, visit)
		}
	}
}

// pattern checks the destructuring of a t, and calls bind with each target.
func (c *checker) pattern(node ast.Node, t typ, bind func(target ast.Expression, t typ)) {
	switch n := node.(type) {
	case ast.Expression:
		bind(n, t)
	case *ast.AssignmentPattern:
		c.pattern(n.Left, join(t.without(kindUndefined), c.expr(n.Right)), bind)
	case *ast.RestElement:
		c.pattern(n.Argument, only(kindObject), bind)
	case *ast.ArrayPattern:
		for i, element := range n.Elements {
			if t.pair != nil && i < len(t.pair) {
				c.pattern(element, t.pair[i], bind)
			} else {
				c.pattern(element, t.element().orMissing(), bind)
			}
		}
	case *ast.ObjectPattern:
		for _, p := range n.Properties {
			part := unknown
			if name, ok := staticName(p.Key, p.Computed); ok {
				if c.observeKey != nil {
					c.observeKey(p.Key, t)
				}
				part = c.property(t, name, p.Key, nil, false)
			} else {
				c.keyed(p.Key, p.Computed, nil)
			}
			c.pattern(p.Value, part, bind)
		}
		if n.Rest != nil {
			c.pattern(n.Rest, unknown, bind)
		}
	}
}

// body checks the statements of a function, to which its vars belong.
func (c *checker) body(list []ast.Statement) {
	defer c.leave(len(c.shadowed))
	for _, s := range list {
		ast.Inspect(s, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.VariableDeclaration:
				if n.Kind == ast.Var {
					eachName(n, c.declare)
				}
			case ast.Expression, *ast.FunctionDeclaration, *ast.ClassDeclaration:
				return false
			}
			return true
		})
	}
	c.block(list)
}

func (c *checker) block(list []ast.Statement) {
	defer c.leave(len(c.shadowed))
	for _, s := range list {
		c.declareLexical(s)
	}
	defer c.forget(len(c.assumed))
	for _, s := range list {
		c.statement(s)
		if n, ok := s.(*ast.IfStatement); ok && !completes(n.Consequent) {
			c.assume(n.Test, false)
		}
	}
}

func (c *checker) declareLexical(node ast.Node) {
	switch n := node.(type) {
	case *ast.VariableDeclaration:
		if n.Kind != ast.Var {
			eachName(n, c.declare)
		}
	case *ast.FunctionDeclaration:
		c.declare(n.ID.Name)
	case *ast.ClassDeclaration:
		c.declare(n.ID.Name)
	}
}

func (c *checker) statement(node ast.Node) {
	defer c.leave(len(c.shadowed))
	switch n := node.(type) {
	case *ast.BlockStatement:
		c.block(n.Body)
	case *ast.VariableDeclaration:
		for _, d := range n.Declarations {
			t := only(kindUndefined)
			if d.Init != nil {
				t = c.expr(d.Init)
			}
			c.pattern(d.ID, t, c.initialise)
		}
	case *ast.FunctionDeclaration:
		c.declare("arguments")
		c.function(&n.Function, nil, nil)
	case *ast.ClassDeclaration:
		c.class(&n.Class)
	case *ast.ReturnStatement:
		c.returned(n.Argument, true)
	case *ast.ExpressionStatement:
		c.discarded = n.Expression
		c.expr(n.Expression)
	case *ast.IfStatement:
		c.test(n.Test, trial{})
		c.branch(n.Test, true, n.Consequent)
		c.branch(n.Test, false, n.Alternate)
	case *ast.WhileStatement:
		c.test(n.Test, trial{})
		c.branch(n.Test, true, n.Body)
	case *ast.DoWhileStatement:
		c.statement(n.Body)
		c.test(n.Test, trial{})
	case *ast.ForStatement:
		c.forStatement(n)
	case *ast.ForInStatement:
		c.declareLexical(n.Left)
		key := only(kindString)
		if c.expr(n.Right).isList() && !c.changes {
			key.traits, key.origin = traitDigits, originIndex
		}
		c.loop(n.Left, key, n.Body)
	case *ast.ForOfStatement:
		c.declareLexical(n.Left)
		item := c.expr(n.Right).element()
		if n.Await {
			item = unknown
		}
		c.loop(n.Left, item, n.Body)
	case *ast.SwitchStatement:
		subject := operand{e: n.Discriminant, typ: c.expr(n.Discriminant)}
		for _, clause := range n.Cases {
			for _, s := range clause.Consequent {
				c.declareLexical(s)
			}
		}
		for _, clause := range n.Cases {
			c.clause(subject, clause)
		}
	case *ast.CatchClause:
		eachName(n.Param, c.declare)
		c.pattern(n.Param, unknown, c.initialise)
		c.statement(n.Body)
	case *ast.LabeledStatement:
		c.statement(n.Body)
	case *ast.BreakStatement, *ast.ContinueStatement:
	default:
		c.children(node)
	}
}

// branch checks s, which may be nil, where test came out as truth.
func (c *checker) branch(test ast.Expression, truth bool, s ast.Statement) {
	if s != nil {
		defer c.forget(len(c.assumed))
		c.assume(test, truth)
		c.statement(s)
	}
}

func (c *checker) forStatement(n *ast.ForStatement) {
	c.declareLexical(n.Init)
	if e, ok := n.Init.(ast.Expression); ok {
		c.expr(e)
	} else if n.Init != nil {
		c.statement(n.Init)
	}
	if n.Test != nil {
		c.test(n.Test, trial{})
	}
	if n.Update != nil {
		c.expr(n.Update)
	}
	c.statement(n.Body)
}

// clause checks a case of a switch on subject.
func (c *checker) clause(subject operand, n *ast.SwitchCase) {
	if n.Test != nil {
		c.expect(n.Test, expectation{text: subject.what() == sortText})
		value := operand{e: n.Test, typ: c.expr(n.Test)}
		if c.Level != Loose && !subject.has(traitFaulty) && !value.has(traitFaulty) {
			c.match(operation{node: n.Test, operator: ast.StrictEqual, left: subject, right: value})
		}
	}
	for _, s := range n.Consequent {
		c.statement(s)
	}
}

func (c *checker) loop(left ast.Node, item typ, body ast.Statement) {
	if d, ok := left.(*ast.VariableDeclaration); ok {
		c.pattern(d.Declarations[0].ID, item, c.initialise)
	} else {
		c.pattern(left, unknown, func(target ast.Expression, _ typ) { c.write(target, "assign to", "") })
	}
	c.statement(body)
}

// children checks the parts of a node that has no rule of its own.
func (c *checker) children(parent ast.Node) {
	ast.Inspect(parent, func(node ast.Node) bool {
		if node == parent {
			return true
		}
		if e, ok := node.(ast.Expression); ok {
			c.expr(e)
		} else {
			c.statement(node)
		}
		return false
	})
}

func (c *checker) class(n *ast.Class) {
	defer c.leave(len(c.shadowed))
	if n.ID != nil {
		c.declare(n.ID.Name)
	}
	if n.SuperClass != nil {
		c.expr(n.SuperClass)
	}
	for _, element := range n.Body.Body {
		switch m := element.(type) {
		case *ast.MethodDefinition:
			c.keyed(m.Key, m.Computed, m.Value)
		case *ast.PropertyDefinition:
			c.keyed(m.Key, m.Computed, m.Value)
		case *ast.StaticBlock:
			c.body(m.Body)
		}
	}
}
