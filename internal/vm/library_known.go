package vm

import "math"

// The built-ins that the engine itself refers to. Package builtins defines them.
var (
	GlobalObject Intrinsic

	ObjectConstructor   Intrinsic
	ObjectPrototype     Intrinsic
	FunctionConstructor Intrinsic
	FunctionPrototype   Intrinsic
	ArrayConstructor    Intrinsic
	ArrayPrototype      Intrinsic
	StringPrototype     Intrinsic
	NumberPrototype     Intrinsic
	BooleanPrototype    Intrinsic
	SymbolPrototype     Intrinsic
	BigIntPrototype     Intrinsic
	DatePrototype       Intrinsic
	RegExpPrototype     Intrinsic
	PromiseConstructor  Intrinsic
	PromisePrototype    Intrinsic

	ErrorConstructor                Intrinsic
	ErrorPrototype                  Intrinsic
	AggregateErrorPrototype         Intrinsic
	EvalErrorPrototype              Intrinsic
	RangeErrorPrototype             Intrinsic
	ReferenceErrorPrototype         Intrinsic
	SuppressedErrorPrototype        Intrinsic
	SyntaxErrorPrototype            Intrinsic
	TypeErrorPrototype              Intrinsic
	URIErrorPrototype               Intrinsic
	IteratorPrototype               Intrinsic
	AsyncIteratorPrototype          Intrinsic
	GeneratorFunctionPrototype      Intrinsic
	GeneratorPrototype              Intrinsic
	AsyncGeneratorFunctionPrototype Intrinsic
	AsyncGeneratorPrototype         Intrinsic
	AsyncFunctionPrototype          Intrinsic
	ArrayIteratorPrototype          Intrinsic

	// ArrayValues is Array.prototype.values, and ArrayIteratorNext the next
	// method of its iterators.
	ArrayValues       Intrinsic
	ArrayIteratorNext Intrinsic
	// FunctionCall, FunctionApply and FunctionHasInstance are the methods of
	// Function.prototype.
	FunctionCall        Intrinsic
	FunctionApply       Intrinsic
	FunctionHasInstance Intrinsic
	// Eval is the global eval, and ThrowTypeError %ThrowTypeError%.
	Eval           Intrinsic
	ThrowTypeError Intrinsic
)

const maxIntrinsics = math.MaxUint8
