package ast

// ExpressionStatement is an expression that stands alone. A directive such as
// "use strict" is one too.
type ExpressionStatement struct {
	Span
	Expression Expression
}

// BlockStatement is {Body}.
type BlockStatement struct {
	Span
	Body []Statement
}

// EmptyStatement is a lone semicolon.
type EmptyStatement struct{ Span }

// DebuggerStatement is debugger.
type DebuggerStatement struct{ Span }

// WithStatement is with (Object) Body.
type WithStatement struct {
	Span
	Object Expression
	Body   Statement
}

// ReturnStatement is return Argument.
type ReturnStatement struct {
	Span
	Argument Expression // may be nil
}

// LabeledStatement is Label: Body. In sloppy mode Body may be a *FunctionDeclaration.
type LabeledStatement struct {
	Span
	Label *Identifier
	Body  Statement
}

// BreakStatement is break Label.
type BreakStatement struct {
	Span
	Label *Identifier // may be nil
}

// ContinueStatement is continue Label.
type ContinueStatement struct {
	Span
	Label *Identifier // may be nil
}

// IfStatement is if (Test) Consequent else Alternate. In sloppy mode a branch
// may declare a function, which the tree wraps in the block that it implies.
type IfStatement struct {
	Span
	Test       Expression
	Consequent Statement
	Alternate  Statement // may be nil
}

// SwitchStatement is switch (Discriminant) {Cases}.
type SwitchStatement struct {
	Span
	Discriminant Expression
	Cases        []*SwitchCase
}

// SwitchCase is case Test: Consequent.
type SwitchCase struct {
	Span
	Test       Expression // nil for default
	Consequent []Statement
}

// ThrowStatement is throw Argument.
type ThrowStatement struct {
	Span
	Argument Expression
}

// TryStatement is try Block with a Handler, a Finalizer or both.
type TryStatement struct {
	Span
	Block     *BlockStatement
	Handler   *CatchClause    // may be nil
	Finalizer *BlockStatement // may be nil
}

// CatchClause is catch (Param) Body.
type CatchClause struct {
	Span
	Param Pattern // may be nil
	Body  *BlockStatement
}

// WhileStatement is while (Test) Body.
type WhileStatement struct {
	Span
	Test Expression
	Body Statement
}

// DoWhileStatement is do Body while (Test).
type DoWhileStatement struct {
	Span
	Body Statement
	Test Expression
}

// ForStatement is for (Init; Test; Update) Body.
type ForStatement struct {
	Span
	Init   Node       // a *VariableDeclaration, an Expression or nil
	Test   Expression // may be nil
	Update Expression // may be nil
	Body   Statement
}

// ForInStatement is for (Left in Right) Body. In sloppy mode a var that
// declares a plain name may have an initialiser.
type ForInStatement struct {
	Span
	Left  Node // a *VariableDeclaration with one declarator, or a Pattern
	Right Expression
	Body  Statement
}

// ForOfStatement is for (Left of Right) Body.
type ForOfStatement struct {
	Span
	Left  Node // a *VariableDeclaration with one declarator, or a Pattern
	Right Expression
	Body  Statement
	Await bool
}

// VariableKind is the keyword of a [VariableDeclaration].
type VariableKind string

// The kinds of a [VariableDeclaration].
const (
	Var        VariableKind = "var"
	Let        VariableKind = "let"
	Const      VariableKind = "const"
	Using      VariableKind = "using"
	AwaitUsing VariableKind = "await using"
)

// VariableDeclaration is Kind Declarations.
type VariableDeclaration struct {
	Span
	Kind         VariableKind
	Declarations []*VariableDeclarator
}

// VariableDeclarator is ID = Init.
type VariableDeclarator struct {
	Span
	ID   Pattern
	Init Expression // may be nil
}

// FunctionDeclaration declares a function. It lacks an ID only after export default.
type FunctionDeclaration struct{ Function }

// ClassDeclaration declares a class. It lacks an ID only after export default.
type ClassDeclaration struct{ Class }

func (*ExpressionStatement) statement() {}
func (*BlockStatement) statement()      {}
func (*EmptyStatement) statement()      {}
func (*DebuggerStatement) statement()   {}
func (*WithStatement) statement()       {}
func (*ReturnStatement) statement()     {}
func (*LabeledStatement) statement()    {}
func (*BreakStatement) statement()      {}
func (*ContinueStatement) statement()   {}
func (*IfStatement) statement()         {}
func (*SwitchStatement) statement()     {}
func (*ThrowStatement) statement()      {}
func (*TryStatement) statement()        {}
func (*WhileStatement) statement()      {}
func (*DoWhileStatement) statement()    {}
func (*ForStatement) statement()        {}
func (*ForInStatement) statement()      {}
func (*ForOfStatement) statement()      {}
func (*VariableDeclaration) statement() {}
func (*FunctionDeclaration) statement() {}
func (*ClassDeclaration) statement()    {}
