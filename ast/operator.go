package ast

// UnaryOperator is the operator of a [UnaryExpression], as written.
type UnaryOperator string

// The operators of a [UnaryExpression].
const (
	Negate UnaryOperator = "-"
	Plus   UnaryOperator = "+"
	Not    UnaryOperator = "!"
	BitNot UnaryOperator = "~"
	Typeof UnaryOperator = "typeof"
	Void   UnaryOperator = "void"
	Delete UnaryOperator = "delete"
)

// UpdateOperator is the operator of an [UpdateExpression], as written.
type UpdateOperator string

// The operators of an [UpdateExpression].
const (
	Increment UpdateOperator = "++"
	Decrement UpdateOperator = "--"
)

// BinaryOperator is the operator of a [BinaryExpression], as written.
type BinaryOperator string

// The operators of a [BinaryExpression].
const (
	Add                BinaryOperator = "+"
	Subtract           BinaryOperator = "-"
	Multiply           BinaryOperator = "*"
	Divide             BinaryOperator = "/"
	Remainder          BinaryOperator = "%"
	Exponent           BinaryOperator = "**"
	ShiftLeft          BinaryOperator = "<<"
	ShiftRight         BinaryOperator = ">>"
	ShiftRightUnsigned BinaryOperator = ">>>"
	BitAnd             BinaryOperator = "&"
	BitOr              BinaryOperator = "|"
	BitXor             BinaryOperator = "^"
	Equal              BinaryOperator = "=="
	NotEqual           BinaryOperator = "!="
	StrictEqual        BinaryOperator = "==="
	StrictNotEqual     BinaryOperator = "!=="
	Less               BinaryOperator = "<"
	LessEqual          BinaryOperator = "<="
	Greater            BinaryOperator = ">"
	GreaterEqual       BinaryOperator = ">="
	In                 BinaryOperator = "in"
	Instanceof         BinaryOperator = "instanceof"
)

// LogicalOperator is the operator of a [LogicalExpression], as written.
type LogicalOperator string

// The operators of a [LogicalExpression].
const (
	And      LogicalOperator = "&&"
	Or       LogicalOperator = "||"
	Coalesce LogicalOperator = "??"
)

// AssignmentOperator is the operator of an [AssignmentExpression], as written.
type AssignmentOperator string

// The operators of an [AssignmentExpression].
const (
	Assign                   AssignmentOperator = "="
	AddAssign                AssignmentOperator = "+="
	SubtractAssign           AssignmentOperator = "-="
	MultiplyAssign           AssignmentOperator = "*="
	DivideAssign             AssignmentOperator = "/="
	RemainderAssign          AssignmentOperator = "%="
	ExponentAssign           AssignmentOperator = "**="
	ShiftLeftAssign          AssignmentOperator = "<<="
	ShiftRightAssign         AssignmentOperator = ">>="
	ShiftRightUnsignedAssign AssignmentOperator = ">>>="
	BitAndAssign             AssignmentOperator = "&="
	BitOrAssign              AssignmentOperator = "|="
	BitXorAssign             AssignmentOperator = "^="
	AndAssign                AssignmentOperator = "&&="
	OrAssign                 AssignmentOperator = "||="
	CoalesceAssign           AssignmentOperator = "??="
)
