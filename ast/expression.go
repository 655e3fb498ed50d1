package ast

import "math/big"

// Identifier is a name, with its escapes decoded.
type Identifier struct {
	Span
	Name string
	// Parenthesized matters to assignments: (a) = function () {} does not name the function.
	Parenthesized bool
}

// PrivateIdentifier is #Name.
type PrivateIdentifier struct {
	Span
	Name string // without the #
}

// NumberLiteral is a number in any base.
type NumberLiteral struct {
	Span
	Value float64
	Raw   string // as written
}

// BigIntLiteral is an integer with the suffix n.
type BigIntLiteral struct {
	Span
	Value *big.Int
	Raw   string // as written, with the n
}

// StringLiteral is a quoted string.
type StringLiteral struct {
	Span
	Value string // in WTF-8
}

// BooleanLiteral is true or false.
type BooleanLiteral struct {
	Span
	Value bool
}

// NullLiteral is null.
type NullLiteral struct{ Span }

// RegExpLiteral is /Pattern/Flags.
type RegExpLiteral struct {
	Span
	Pattern string
	Flags   string
}

// TemplateLiteral is a string in backquotes. It has one more element in Quasis
// than in Expressions.
type TemplateLiteral struct {
	Span
	Quasis      []*TemplateElement
	Expressions []Expression
}

// TemplateElement is a run of text in a template. Both of its values have CR
// and CR LF turned into LF.
type TemplateElement struct {
	Span
	Raw     string
	Cooked  string
	Invalid bool // the text has a bad escape, which only a tag allows: the cooked value is undefined
	Tail    bool
}

// TaggedTemplateExpression is Tag`Quasi`.
type TaggedTemplateExpression struct {
	Span
	Tag   Expression
	Quasi *TemplateLiteral
}

// ThisExpression is this.
type ThisExpression struct{ Span }

// Super is the super of super(...), super.name and super[key].
type Super struct{ Span }

// MetaProperty is new.target or import.meta.
type MetaProperty struct {
	Span
	Meta     *Identifier
	Property *Identifier
}

// ArrayExpression is [Elements].
type ArrayExpression struct {
	Span
	Elements []Expression // nil for a hole; may hold a *SpreadElement
}

// ObjectExpression is {Properties}.
type ObjectExpression struct {
	Span
	Properties []ObjectMember
}

// ObjectMember is a [Property] or a [SpreadElement].
type ObjectMember interface {
	Node
	objectMember()
}

// PropertyKind tells the accessors of an object literal from its other properties.
type PropertyKind string

// The kinds of a [Property].
const (
	PropertyInit PropertyKind = "init"
	PropertyGet  PropertyKind = "get"
	PropertySet  PropertyKind = "set"
)

// Property is one entry of an object literal.
type Property struct {
	Span
	Key       Expression // unless Computed: an *Identifier, *StringLiteral, *NumberLiteral or *BigIntLiteral
	Value     Expression // a *FunctionExpression for a method or an accessor
	Kind      PropertyKind
	Method    bool // false for accessors
	Shorthand bool
	Computed  bool
}

// SpreadElement is ...Argument in an array, an object or the arguments of a call.
type SpreadElement struct {
	Span
	Argument Expression
}

// FunctionExpression is a function in an expression, or the value of a method.
type FunctionExpression struct{ Function }

// ArrowFunctionExpression is (Params) => Body.
type ArrowFunctionExpression struct{ Function }

// ClassExpression is a class in an expression.
type ClassExpression struct{ Class }

// UnaryExpression is Operator Argument.
type UnaryExpression struct {
	Span
	Operator UnaryOperator
	Argument Expression
}

// UpdateExpression is ++ or -- before or after Argument.
type UpdateExpression struct {
	Span
	Operator UpdateOperator
	Argument Expression // an *Identifier, a *MemberExpression or, in sloppy mode, a *CallExpression
	Prefix   bool
}

// BinaryExpression is Left Operator Right, where both sides are always evaluated.
type BinaryExpression struct {
	Span
	Operator BinaryOperator
	Left     Expression // a *PrivateIdentifier in #name in object
	Right    Expression
}

// LogicalExpression is Left Operator Right, where Right may be skipped.
type LogicalExpression struct {
	Span
	Operator LogicalOperator
	Left     Expression
	Right    Expression
}

// AssignmentExpression is Left Operator Right.
type AssignmentExpression struct {
	Span
	Operator AssignmentOperator
	Left     Pattern
	Right    Expression
}

// ConditionalExpression is Test ? Consequent : Alternate.
type ConditionalExpression struct {
	Span
	Test       Expression
	Consequent Expression
	Alternate  Expression
}

// SequenceExpression is two or more expressions with commas between them.
type SequenceExpression struct {
	Span
	Expressions []Expression
}

// MemberExpression is Object.Property or, if Computed, Object[Property].
type MemberExpression struct {
	Span
	Object   Expression // may be *Super
	Property Expression // unless Computed: an *Identifier or a *PrivateIdentifier
	Computed bool
	Optional bool // this link is written with ?.
}

// CallExpression is Callee(Arguments).
type CallExpression struct {
	Span
	Callee    Expression   // may be *Super
	Arguments []Expression // may hold a *SpreadElement
	Optional  bool         // this link is written with ?.
}

// ChainExpression wraps a whole chain that has an optional link, and so marks
// how far a short circuit reaches: in (a?.b).c it wraps a?.b alone.
type ChainExpression struct {
	Span
	Expression Expression // a *MemberExpression or a *CallExpression
}

// NewExpression is new Callee(Arguments).
type NewExpression struct {
	Span
	Callee    Expression
	Arguments []Expression // may hold a *SpreadElement
}

// ImportExpression is import(Source, Options).
type ImportExpression struct {
	Span
	Source  Expression
	Options Expression // may be nil
}

// YieldExpression is yield Argument or, if Delegate, yield* Argument.
type YieldExpression struct {
	Span
	Argument Expression // may be nil
	Delegate bool
}

// AwaitExpression is await Argument.
type AwaitExpression struct {
	Span
	Argument Expression
}

func (*Property) objectMember()      {}
func (*SpreadElement) objectMember() {}

func (*Identifier) expression()               {}
func (*PrivateIdentifier) expression()        {}
func (*NumberLiteral) expression()            {}
func (*BigIntLiteral) expression()            {}
func (*StringLiteral) expression()            {}
func (*BooleanLiteral) expression()           {}
func (*NullLiteral) expression()              {}
func (*RegExpLiteral) expression()            {}
func (*TemplateLiteral) expression()          {}
func (*TaggedTemplateExpression) expression() {}
func (*ThisExpression) expression()           {}
func (*Super) expression()                    {}
func (*MetaProperty) expression()             {}
func (*ArrayExpression) expression()          {}
func (*ObjectExpression) expression()         {}
func (*SpreadElement) expression()            {}
func (*FunctionExpression) expression()       {}
func (*ArrowFunctionExpression) expression()  {}
func (*ClassExpression) expression()          {}
func (*UnaryExpression) expression()          {}
func (*UpdateExpression) expression()         {}
func (*BinaryExpression) expression()         {}
func (*LogicalExpression) expression()        {}
func (*AssignmentExpression) expression()     {}
func (*ConditionalExpression) expression()    {}
func (*SequenceExpression) expression()       {}
func (*MemberExpression) expression()         {}
func (*CallExpression) expression()           {}
func (*ChainExpression) expression()          {}
func (*NewExpression) expression()            {}
func (*ImportExpression) expression()         {}
func (*YieldExpression) expression()          {}
func (*AwaitExpression) expression()          {}
