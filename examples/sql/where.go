package main

import (
	"fmt"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/parser"
)

// column is a name in SQL, and what typeof gives for its values.
type column struct{ name, kind string }

// translator writes no text of the rule into the clause: only columns, operators and ?.
type translator struct {
	src     string
	columns map[string]column
	args    []any
	err     error
}

// where translates a rule over the given columns. It refuses whatever SQL might answer
// differently, and takes it that the database compares text exactly.
func where(src string, columns map[string]column) (clause string, args []any, err error) {
	tree, err := parser.ParseExpr("", src)
	if err != nil {
		return "", nil, err
	}
	t := translator{src: src, columns: columns}
	if clause = t.test(tree); t.err != nil {
		return "", nil, t.err
	}
	return clause, t.args, nil
}

var operators = map[string]string{"&&": "AND", "||": "OR", "===": "=", "==": "=", "!==": "<>", "!=": "<>", "<": "<", "<=": "<=", ">": ">", ">=": ">="}

func (t *translator) test(e ast.Expression) string {
	switch n := e.(type) {
	case *ast.BooleanLiteral:
		return strings.ToUpper(fmt.Sprint(n.Value))
	case *ast.LogicalExpression:
		if operator := operators[string(n.Operator)]; operator != "" {
			return "(" + t.test(n.Left) + " " + operator + " " + t.test(n.Right) + ")"
		}
	case *ast.UnaryExpression:
		if n.Operator == ast.Not {
			return "NOT (" + t.test(n.Argument) + ")"
		}
	case *ast.BinaryExpression:
		left, right, operator := t.value(n.Left), t.value(n.Right), operators[string(n.Operator)]
		// The order of text is the database's own.
		if operator != "" && left.kind == right.kind && (left.kind == "number" || operator == "=" || operator == "<>") {
			return left.name + " " + operator + " " + right.name
		}
	case *ast.CallExpression:
		if method, ok := n.Callee.(*ast.MemberExpression); ok && !method.Computed && t.source(method.Property) == "includes" && len(n.Arguments) == 1 {
			if list, ok := method.Object.(*ast.ArrayExpression); ok {
				return t.among(n, list.Elements)
			}
		}
	default:
		if v := t.value(e); v.kind == "boolean" {
			return v.name
		}
	}
	return t.refuse(e)
}

func (t *translator) among(call *ast.CallExpression, elements []ast.Expression) string {
	if len(elements) == 0 {
		return "FALSE"
	}
	sought, marks := t.value(call.Arguments[0]), make([]string, len(elements))
	for i, e := range elements {
		if e == nil {
			return t.refuse(call)
		}
		v := t.value(e)
		if marks[i] = v.name; v.kind != sought.kind {
			return t.refuse(call)
		}
	}
	return sought.name + " IN (" + strings.Join(marks, ", ") + ")"
}

// value returns a column, or a parameter in the form of one.
func (t *translator) value(e ast.Expression) column {
	parameter := func(v any, kind string) column {
		t.args = append(t.args, v)
		return column{"?", kind}
	}
	switch n := e.(type) {
	case *ast.StringLiteral:
		return parameter(n.Value, "string")
	case *ast.NumberLiteral:
		return parameter(n.Value, "number")
	case *ast.BooleanLiteral:
		return parameter(n.Value, "boolean")
	case *ast.UnaryExpression:
		if number, ok := n.Argument.(*ast.NumberLiteral); ok && n.Operator == ast.Negate {
			return parameter(-number.Value, "number")
		}
	}
	c, ok := t.columns[t.source(e)]
	if !ok {
		t.refuse(e)
	}
	return c
}

func (t *translator) refuse(e ast.Expression) string {
	if t.err == nil {
		t.err = fmt.Errorf("cannot translate %s to SQL", t.source(e))
	}
	return ""
}

func (t *translator) source(n ast.Node) string { return t.src[n.Bounds().Start:n.Bounds().End] }
