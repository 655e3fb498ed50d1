// Package ast declares the syntax tree of ECMAScript, as package parser builds it.
//
// Nodes and their fields are named as in ESTree. The differences are few: each
// kind of literal has a type of its own, the three function nodes share
// [Function], the two class nodes share [Class], and a directive is an ordinary
// [ExpressionStatement].
//
// Every node embeds a [Span] of byte offsets, which [PositionAt] turns into a
// line and a column. Parentheses make no node: they lie outside the span of
// what they enclose. [Inspect] walks a tree.
//
// String values are in WTF-8: UTF-8, except that a surrogate without a partner
// is kept as three bytes.
//
// Later releases may add nodes and fields, so give a type switch a default case
// and name the fields of a struct literal.
package ast

// Span is a range of the source in bytes, from Start up to but not including End.
type Span struct{ Start, End int }

// Bounds returns s. Nodes inherit it, which gives the span of any [Node].
func (s Span) Bounds() Span { return s }

// Node is a pointer to any node of the tree.
type Node interface {
	Bounds() Span
}

// Expression is a node that stands where a value is computed. It includes
// [Super], [SpreadElement] and [PrivateIdentifier], which occur only in the
// fields that mention them.
type Expression interface {
	Node
	expression()
}

// Statement is a statement or a declaration.
type Statement interface {
	Node
	statement()
}

// Pattern is what a value is bound or assigned to: an [Identifier], an
// [ObjectPattern] or an [ArrayPattern], and within those or a parameter list an
// [AssignmentPattern] or a [RestElement]. An assignment may also target a
// [MemberExpression] and, in sloppy mode, a [CallExpression], which throws a
// ReferenceError once the call has returned.
type Pattern interface {
	Node
	pattern()
}

// Program is a whole script or module.
type Program struct {
	Span
	Body   []Statement
	Strict bool
	Module bool
}

// Function holds what the three function nodes have in common. Its span is the
// text that Function.prototype.toString gives: that of a method starts at get,
// set, async, * or the key, and leaves out static.
type Function struct {
	Span
	ID         *Identifier // nil if anonymous
	Params     []Pattern
	Body       *BlockStatement // nil if Expression is set
	Expression Expression      // the body of an arrow function without braces
	Async      bool
	Generator  bool
	Strict     bool // by its own directive or by where it stands
}

// Class holds what the two class nodes have in common.
type Class struct {
	Span
	ID         *Identifier // nil if anonymous
	SuperClass Expression  // nil without extends
	Body       *ClassBody
}

// ClassBody is the part of a class in braces.
type ClassBody struct {
	Span
	Body []ClassElement
}

// ClassElement is a [MethodDefinition], a [PropertyDefinition] or a [StaticBlock].
type ClassElement interface {
	Node
	classElement()
}

// MethodKind tells the methods of a class apart.
type MethodKind string

// The kinds of a [MethodDefinition].
const (
	MethodConstructor MethodKind = "constructor"
	MethodPlain       MethodKind = "method"
	MethodGet         MethodKind = "get"
	MethodSet         MethodKind = "set"
)

// MethodDefinition is a method, an accessor or the constructor of a class.
type MethodDefinition struct {
	Span
	Key      Expression // as in [Property], or a *PrivateIdentifier
	Value    *FunctionExpression
	Kind     MethodKind
	Computed bool
	Static   bool
}

// PropertyDefinition is a field of a class.
type PropertyDefinition struct {
	Span
	Key      Expression // as in [Property], or a *PrivateIdentifier
	Value    Expression // nil without an initialiser
	Computed bool
	Static   bool
}

// StaticBlock is static { Body } in a class.
type StaticBlock struct {
	Span
	Body []Statement
}

func (*MethodDefinition) classElement()   {}
func (*PropertyDefinition) classElement() {}
func (*StaticBlock) classElement()        {}
