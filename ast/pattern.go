package ast

// ObjectPattern is {Properties, ...Rest} as a target.
type ObjectPattern struct {
	Span
	Properties []*AssignmentProperty
	Rest       *RestElement // may be nil
}

// AssignmentProperty is one entry of an [ObjectPattern].
type AssignmentProperty struct {
	Span
	Key       Expression // as in [Property]
	Value     Pattern
	Shorthand bool
	Computed  bool
}

// ArrayPattern is [Elements] as a target.
type ArrayPattern struct {
	Span
	Elements []Pattern // nil for a hole; the last may be a *RestElement
}

// AssignmentPattern is a target with a default value: Left = Right.
type AssignmentPattern struct {
	Span
	Left  Pattern
	Right Expression
}

// RestElement is ...Argument at the end of a pattern or a parameter list.
type RestElement struct {
	Span
	Argument Pattern
}

func (*Identifier) pattern()        {}
func (*MemberExpression) pattern()  {}
func (*CallExpression) pattern()    {}
func (*ObjectPattern) pattern()     {}
func (*ArrayPattern) pattern()      {}
func (*AssignmentPattern) pattern() {}
func (*RestElement) pattern()       {}
