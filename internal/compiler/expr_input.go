package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/wtf8"
)

// This file finds the parts of a config expression that its host can do in one
// step: reading a chain of properties, and testing the string at its end.

// loadFree is load for a name that the expression does not declare.
func (g *generator) loadFree(id *ast.Identifier, dst bc.Reg, lenient bool) {
	global := func(dst bc.Reg) {
		g.at(id.Start)
		g.emit(bc.Instr{Op: bc.OpGetGlobal, A: dst, N: flag(lenient), X: g.cache(id.Name)})
	}
	if in, ok := g.rule.read([]string{id.Name}); ok {
		g.input(in, id, dst, global)
	} else {
		global(dst)
	}
}

func (x *rule) readerOf(path []string) (reader Reader, inElement bool) {
	if x.element != nil && x.element.name == path[0] {
		return x.element.reader, true
	}
	return x.Env, false
}

func (x *rule) read(path []string) (Input, bool) {
	reader, inElement := x.readerOf(path)
	in, ok := reader.Read(path)
	in.inElement = inElement
	return in, ok
}

// input puts in, which stands for e, into dst or, if it is missing, has otherwise do so.
func (g *generator) input(in Input, e ast.Expression, dst bc.Reg, otherwise func(dst bc.Reg)) {
	if inputs := g.rule.inputs; inputs != nil && len(inputs) < 4*maxConditionNodes {
		inputs[e] = in.Number
	}
	top := g.top
	read := func(dst bc.Reg) {
		done := g.newLabel()
		g.at(e.Bounds().Start)
		g.branch(bc.Instr{Op: bc.OpInput, A: dst}.WithImm(in.Number), done)
		if !in.Certain {
			otherwise(dst)
		}
		g.bind(done)
	}
	switch {
	case in.Constant:
		g.hoistValue(dst, read)
	case in.inElement:
		t := g.scratch(dst)
		g.move(t, g.rule.element.index)
		read(t)
		g.move(dst, t)
	default:
		read(dst)
	}
	g.top = top
}

// inputFor returns the input that stands for all of e, unless that is a name.
func (g *generator) inputFor(e ast.Expression) (Input, bool) {
	switch n := e.(type) {
	case *ast.MemberExpression:
		if path := g.path(n); path != nil {
			return g.rule.read(path)
		}
	case *ast.BinaryExpression:
		subject, operand := n.Left, n.Right
		if _, swapped := subject.(*ast.StringLiteral); swapped {
			subject, operand = operand, subject
		}
		switch n.Operator { // between strings, == is ===
		case ast.StrictEqual, ast.Equal:
			return g.testOf(subject, string(ast.StrictEqual), operand)
		case ast.StrictNotEqual, ast.NotEqual:
			return g.testOf(subject, string(ast.StrictNotEqual), operand)
		}
	case *ast.CallExpression:
		callee, ok := n.Callee.(*ast.MemberExpression)
		if !ok || len(n.Arguments) != 1 || isPrivate(callee.Property) {
			break
		}
		method, static := staticKey(callee.Property, callee.Computed)
		if list, ok := callee.Object.(*ast.ArrayExpression); ok && static && method == "includes" && len(list.Elements) <= maxTested {
			return g.testOf(n.Arguments[0], string(ast.StrictEqual), list.Elements...)
		}
		if !callee.Computed {
			return g.testOf(callee.Object, method, n.Arguments[0])
		}
	}
	return Input{}, false
}

// maxTested is the longest list that a test searches.
const maxTested = 256

func (g *generator) testOf(subject ast.Expression, operator string, operands ...ast.Expression) (Input, bool) {
	var texts []string
	for _, e := range operands {
		literal, ok := e.(*ast.StringLiteral)
		if !ok || !wtf8.IsASCII(literal.Value) {
			return Input{}, false
		}
		texts = append(texts, literal.Value)
	}
	if path := g.path(subject); path != nil {
		reader, inElement := g.rule.readerOf(path)
		in, ok := reader.Test(path, operator, texts)
		in.inElement = inElement
		if ok && g.rule.OnTest != nil {
			g.rule.OnTest(subject, operator, texts)
		}
		return in, ok
	}
	return Input{}, false
}

// maxPath keeps the search for paths linear in the size of the tree.
const maxPath = 8

// path returns the free name and the properties that e consists of, or nil.
func (g *generator) path(e ast.Expression) (path []string) {
	for len(path) < maxPath {
		switch n := e.(type) {
		case *ast.MemberExpression:
			name, static := staticKey(n.Property, n.Computed)
			if !static || isPrivate(n.Property) {
				return nil
			}
			path, e = append(path, name), n.Object
		case *ast.Identifier:
			if !g.isFree(n) {
				return nil
			}
			path = append(path, n.Name)
			slices.Reverse(path)
			return path
		default:
			return nil
		}
	}
	return nil
}
