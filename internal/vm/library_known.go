package vm

// The built-ins that the engine itself refers to. They are only names: the core
// of a realm's libraries says what each is.
var (
	GlobalObject = known()

	ObjectConstructor   = known()
	ObjectPrototype     = known()
	FunctionConstructor = known()
	FunctionPrototype   = known()
	ArrayConstructor    = known()
	ArrayPrototype      = known()
	StringPrototype     = known()
	NumberPrototype     = known()
	BooleanPrototype    = known()
	SymbolPrototype     = known()
	BigIntPrototype     = known()
	DatePrototype       = known()
	RegExpPrototype     = known()
	PromiseConstructor  = known()
	PromisePrototype    = known()

	ErrorConstructor                = known()
	ErrorPrototype                  = known()
	AggregateErrorPrototype         = known()
	EvalErrorPrototype              = known()
	RangeErrorPrototype             = known()
	ReferenceErrorPrototype         = known()
	SuppressedErrorPrototype        = known()
	SyntaxErrorPrototype            = known()
	TypeErrorPrototype              = known()
	URIErrorPrototype               = known()
	IteratorPrototype               = known()
	AsyncIteratorPrototype          = known()
	GeneratorFunctionPrototype      = known()
	GeneratorPrototype              = known()
	AsyncGeneratorFunctionPrototype = known()
	AsyncGeneratorPrototype         = known()
	AsyncFunctionPrototype          = known()
	ArrayIteratorPrototype          = known()

	// ArrayValues is Array.prototype.values, and ArrayIteratorNext the next
	// method of its iterators.
	ArrayValues       = known()
	ArrayIteratorNext = known()
	// FunctionCall, FunctionApply and FunctionHasInstance are the methods of
	// Function.prototype.
	FunctionCall        = known()
	FunctionApply       = known()
	FunctionHasInstance = known()
	// Eval is the global eval, and ThrowTypeError %ThrowTypeError%.
	Eval           = known()
	ThrowTypeError = known()
)

// knownIntrinsics is how many of the core's ids the engine has taken.
var knownIntrinsics uint8

func known() Intrinsic {
	knownIntrinsics++
	return Intrinsic{id: knownIntrinsics}
}
