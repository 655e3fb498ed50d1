package ast

// Inspect walks the tree under node in source order, depth first. It calls
// visit for each node, and goes on to that node's children if visit returns
// true. It never passes nil. A name that plays two parts, as in the shorthand
// {a} or import {a}, is visited once for each.
//
// The parser limits a tree to a depth of about 20,000, so recursion over one is safe.
func Inspect(node Node, visit func(Node) bool) {
	if node == nil || !visit(node) {
		return
	}
	switch n := node.(type) {
	case *Program:
		inspectList(n.Body, visit)
	case *ClassBody:
		inspectList(n.Body, visit)
	case *MethodDefinition:
		Inspect(n.Key, visit)
		Inspect(n.Value, visit)
	case *PropertyDefinition:
		Inspect(n.Key, visit)
		Inspect(n.Value, visit)
	case *StaticBlock:
		inspectList(n.Body, visit)
	case *TaggedTemplateExpression:
		Inspect(n.Tag, visit)
		Inspect(n.Quasi, visit)
	case *MetaProperty:
		Inspect(n.Meta, visit)
		Inspect(n.Property, visit)
	case *ArrayExpression:
		inspectList(n.Elements, visit)
	case *ObjectExpression:
		inspectList(n.Properties, visit)
	case *SpreadElement:
		Inspect(n.Argument, visit)
	case *UnaryExpression:
		Inspect(n.Argument, visit)
	case *UpdateExpression:
		Inspect(n.Argument, visit)
	case *BinaryExpression:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
	case *LogicalExpression:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
	case *AssignmentExpression:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
	case *ConditionalExpression:
		Inspect(n.Test, visit)
		Inspect(n.Consequent, visit)
		Inspect(n.Alternate, visit)
	case *SequenceExpression:
		inspectList(n.Expressions, visit)
	case *MemberExpression:
		Inspect(n.Object, visit)
		Inspect(n.Property, visit)
	case *CallExpression:
		Inspect(n.Callee, visit)
		inspectList(n.Arguments, visit)
	case *ChainExpression:
		Inspect(n.Expression, visit)
	case *NewExpression:
		Inspect(n.Callee, visit)
		inspectList(n.Arguments, visit)
	case *ImportExpression:
		Inspect(n.Source, visit)
		Inspect(n.Options, visit)
	case *YieldExpression:
		Inspect(n.Argument, visit)
	case *AwaitExpression:
		Inspect(n.Argument, visit)
	case *ObjectPattern:
		inspectList(n.Properties, visit)
		inspectOptional(n.Rest, visit)
	case *ArrayPattern:
		inspectList(n.Elements, visit)
	case *AssignmentPattern:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
	case *RestElement:
		Inspect(n.Argument, visit)
	case *ExpressionStatement:
		Inspect(n.Expression, visit)
	case *BlockStatement:
		inspectList(n.Body, visit)
	case *WithStatement:
		Inspect(n.Object, visit)
		Inspect(n.Body, visit)
	case *ReturnStatement:
		Inspect(n.Argument, visit)
	case *LabeledStatement:
		Inspect(n.Label, visit)
		Inspect(n.Body, visit)
	case *BreakStatement:
		inspectOptional(n.Label, visit)
	case *ContinueStatement:
		inspectOptional(n.Label, visit)
	case *IfStatement:
		Inspect(n.Test, visit)
		Inspect(n.Consequent, visit)
		Inspect(n.Alternate, visit)
	case *SwitchStatement:
		Inspect(n.Discriminant, visit)
		inspectList(n.Cases, visit)
	case *SwitchCase:
		Inspect(n.Test, visit)
		inspectList(n.Consequent, visit)
	case *ThrowStatement:
		Inspect(n.Argument, visit)
	case *TryStatement:
		Inspect(n.Block, visit)
		inspectOptional(n.Handler, visit)
		inspectOptional(n.Finalizer, visit)
	case *CatchClause:
		Inspect(n.Param, visit)
		Inspect(n.Body, visit)
	case *WhileStatement:
		Inspect(n.Test, visit)
		Inspect(n.Body, visit)
	case *DoWhileStatement:
		Inspect(n.Body, visit)
		Inspect(n.Test, visit)
	case *ForStatement:
		Inspect(n.Init, visit)
		Inspect(n.Test, visit)
		Inspect(n.Update, visit)
		Inspect(n.Body, visit)
	case *ForInStatement:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
		Inspect(n.Body, visit)
	case *ForOfStatement:
		Inspect(n.Left, visit)
		Inspect(n.Right, visit)
		Inspect(n.Body, visit)
	case *VariableDeclaration:
		inspectList(n.Declarations, visit)
	case *VariableDeclarator:
		Inspect(n.ID, visit)
		Inspect(n.Init, visit)
	case *ImportDeclaration:
		inspectList(n.Specifiers, visit)
		Inspect(n.Source, visit)
		inspectList(n.Attributes, visit)
	case *ImportSpecifier:
		Inspect(n.Imported, visit)
		Inspect(n.Local, visit)
	case *ImportDefaultSpecifier:
		Inspect(n.Local, visit)
	case *ImportNamespaceSpecifier:
		Inspect(n.Local, visit)
	case *ImportAttribute:
		Inspect(n.Key, visit)
		Inspect(n.Value, visit)
	case *ExportNamedDeclaration:
		Inspect(n.Declaration, visit)
		inspectList(n.Specifiers, visit)
		inspectOptional(n.Source, visit)
		inspectList(n.Attributes, visit)
	case *ExportSpecifier:
		Inspect(n.Local, visit)
		Inspect(n.Exported, visit)
	case *ExportDefaultDeclaration:
		Inspect(n.Declaration, visit)
	case *ExportAllDeclaration:
		Inspect(n.Exported, visit)
		Inspect(n.Source, visit)
		inspectList(n.Attributes, visit)
	case *Property:
		Inspect(n.Key, visit)
		Inspect(n.Value, visit)
	case *AssignmentProperty:
		Inspect(n.Key, visit)
		Inspect(n.Value, visit)
	case *FunctionDeclaration:
		inspectFunction(&n.Function, visit)
	case *FunctionExpression:
		inspectFunction(&n.Function, visit)
	case *ArrowFunctionExpression:
		inspectFunction(&n.Function, visit)
	case *ClassDeclaration:
		inspectClass(&n.Class, visit)
	case *ClassExpression:
		inspectClass(&n.Class, visit)
	case *TemplateLiteral:
		for i, quasi := range n.Quasis {
			Inspect(quasi, visit)
			if i < len(n.Expressions) {
				Inspect(n.Expressions[i], visit)
			}
		}
	}
}

func inspectFunction(f *Function, visit func(Node) bool) {
	inspectOptional(f.ID, visit)
	inspectList(f.Params, visit)
	inspectOptional(f.Body, visit)
	Inspect(f.Expression, visit)
}

func inspectClass(c *Class, visit func(Node) bool) {
	inspectOptional(c.ID, visit)
	Inspect(c.SuperClass, visit)
	Inspect(c.Body, visit)
}

func inspectList[N Node](nodes []N, visit func(Node) bool) {
	for _, n := range nodes {
		Inspect(n, visit)
	}
}

// inspectOptional keeps a nil pointer from becoming a Node that is not nil.
func inspectOptional[N interface {
	Node
	comparable
}](node N, visit func(Node) bool) {
	var none N
	if node != none {
		Inspect(node, visit)
	}
}
