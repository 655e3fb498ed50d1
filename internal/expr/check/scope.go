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
		c.variables[name] = t.shared()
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

// survey fills assigned and probed. It goes by name alone, which errs on the
// side of accepting.
func (c *checker) survey(tree ast.Expression) {
	add := func(set *map[string]bool, name string) {
		if *set == nil {
			*set = map[string]bool{}
		}
		(*set)[name] = true
	}
	assign := func(name string) { add(&c.assigned, name) }
	assignInLoop := func(left ast.Node) {
		if _, declares := left.(*ast.VariableDeclaration); !declares {
			eachName(left, assign)
		}
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.AssignmentExpression:
			eachName(n.Left, assign)
			if m, ok := n.Left.(*ast.MemberExpression); ok {
				name, _ := lastName(m)
				add(&c.probed, name)
			}
		case *ast.UpdateExpression:
			eachName(n.Argument, assign)
		case *ast.ForInStatement:
			assignInLoop(n.Left)
		case *ast.ForOfStatement:
			assignInLoop(n.Left)
		case *ast.VariableDeclaration:
			if n.Kind == ast.Var {
				eachName(n, assign)
			}
		case *ast.UnaryExpression:
			if name, ok := lastName(n.Argument); ok && n.Operator == ast.Typeof {
				add(&c.probed, name)
			}
		case *ast.BinaryExpression:
			if key, ok := n.Left.(*ast.StringLiteral); ok && n.Operator == ast.In {
				add(&c.probed, key.Value)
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
		for _, element := range n.Elements {
			c.pattern(element, t.element().with(kindUndefined), bind)
		}
	case *ast.ObjectPattern:
		for _, p := range n.Properties {
			part := unknown
			if name, ok := staticName(p.Key, p.Computed); ok {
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

// callback checks a function expression whose first parameters get values of
// the given types, and returns the type of its result.
func (c *checker) callback(e ast.Expression, params []typ) typ {
	if arrow, ok := e.(*ast.ArrowFunctionExpression); ok {
		return c.function(&arrow.Function, params)
	}
	n := &e.(*ast.FunctionExpression).Function
	defer c.leave(len(c.shadowed))
	if c.declare("arguments"); n.ID != nil {
		c.declare(n.ID.Name)
		params = nil // it may call itself
	}
	return c.function(n, params)
}

func (c *checker) function(n *ast.Function, params []typ) typ {
	defer c.leave(len(c.shadowed))
	for _, param := range n.Params {
		eachName(param, c.declare)
	}
	for i, param := range n.Params {
		t := unknown
		if i < len(params) {
			t = params[i].shared()
		}
		c.pattern(param, t, c.initialise)
	}
	var result typ
	if n.Body == nil {
		result = c.expr(n.Expression)
	} else {
		outer := c.returned
		c.returned = only(kindUndefined)
		c.body(n.Body.Body)
		result, c.returned = c.returned, outer
	}
	if n.Async || n.Generator {
		return only(kindObject)
	}
	return result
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
	for _, s := range list {
		c.statement(s)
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
		c.function(&n.Function, nil)
	case *ast.ClassDeclaration:
		c.class(&n.Class)
	case *ast.ReturnStatement:
		if n.Argument != nil {
			t := c.expr(n.Argument)
			c.returned = join(c.returned, t)
		}
	case *ast.ForStatement:
		c.declareLexical(n.Init)
		c.children(n)
	case *ast.ForInStatement:
		c.declareLexical(n.Left)
		c.expr(n.Right)
		c.loop(n.Left, only(kindString), n.Body)
	case *ast.ForOfStatement:
		c.declareLexical(n.Left)
		item := c.expr(n.Right).element()
		if n.Await {
			item = unknown
		}
		c.loop(n.Left, item, n.Body)
	case *ast.SwitchStatement:
		c.expr(n.Discriminant)
		for _, clause := range n.Cases {
			for _, s := range clause.Consequent {
				c.declareLexical(s)
			}
		}
		for _, clause := range n.Cases {
			c.children(clause)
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
