package syntax

import "github.com/pith/pith/ast"

// site makes the nodes that a piece of TypeScript stands for, all with its span.
type site ast.Span

// syntheticSize estimates the bytes of a few such statements.
const syntheticSize = 1 << 10

func siteAt(offset int) site { return site{offset, offset} }

func (s site) name(name string) *ast.Identifier {
	return &ast.Identifier{Span: ast.Span(s), Name: name}
}

func (s site) text(value string) *ast.StringLiteral {
	return &ast.StringLiteral{Span: ast.Span(s), Value: value}
}

func (s site) number(value float64) ast.Expression {
	return &ast.NumberLiteral{Span: ast.Span(s), Value: value}
}

func (s site) member(object ast.Expression, name string) *ast.MemberExpression {
	return &ast.MemberExpression{Span: ast.Span(s), Object: object, Property: s.name(name)}
}

func (s site) index(object, key ast.Expression) *ast.MemberExpression {
	return &ast.MemberExpression{Span: ast.Span(s), Object: object, Property: key, Computed: true}
}

func (s site) binary(left ast.Expression, operator ast.BinaryOperator, right ast.Expression) ast.Expression {
	return &ast.BinaryExpression{Span: ast.Span(s), Operator: operator, Left: left, Right: right}
}

func (s site) call(callee, argument ast.Expression) ast.Expression {
	return &ast.CallExpression{Span: ast.Span(s), Callee: callee, Arguments: []ast.Expression{argument}}
}

func (s site) statement(expr ast.Expression) ast.Statement {
	return &ast.ExpressionStatement{Span: ast.Span(s), Expression: expr}
}

func (s site) assign(target ast.Pattern, value ast.Expression) ast.Statement {
	return s.statement(&ast.AssignmentExpression{Span: ast.Span(s), Operator: ast.Assign, Left: target, Right: value})
}

func (s site) variable(kind ast.VariableKind, id *ast.Identifier, value ast.Expression) *ast.VariableDeclaration {
	declarator := &ast.VariableDeclarator{Span: ast.Span(s), ID: id, Init: value}
	return &ast.VariableDeclaration{Span: ast.Span(s), Kind: kind, Declarations: []*ast.VariableDeclarator{declarator}}
}

func (s site) export(local, exported string) ast.Statement {
	specifier := &ast.ExportSpecifier{Span: ast.Span(s), Local: s.name(local), Exported: s.name(exported)}
	return &ast.ExportNamedDeclaration{Span: ast.Span(s), Specifiers: []*ast.ExportSpecifier{specifier}}
}
