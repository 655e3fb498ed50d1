package bytecode

// Op is an operation.
type Op uint8

// The operations. A, B and C stand for the registers that they name, unless the
// comment uses one as a count.
const (
	// Loads.

	OpMove      Op = iota // A = B
	OpLoadTag             // A = the tag N
	OpLoadInt             // A = X
	OpLoadConst           // A = constant X
	OpClear               // X registers from A on = undefined

	// Variables. Reading a scope's variable throws if it is not initialised; so
	// does writing one, if N is set.

	OpGetScoped          // A = variable X of the scope in B
	OpSetScoped          // variable X of the scope in B = A
	OpGetOuter           // A = variable X of the scope that is C levels above the function's own
	OpSetOuter           // that variable = A
	OpDeref              // A = the variable that the import in A refers to
	OpCheckInit          // throw if A is not initialised
	OpNewScope           // A = a scope of X variables, the first C undefined, within the scope in B or, if N, the function's
	OpCloneScope         // A = a copy of the scope in A
	OpFreeScope          // the block of the scope in A has ended
	OpGetGlobal          // A = the global of cache X; if N, undefined when there is none
	OpSetGlobal          // the global of cache X = A; N is strictness
	OpHasGlobal          // A = whether the global of cache X exists
	OpDeleteGlobal       // A = delete the global named by constant X
	OpDeclareGlobals     // declare the Globals in constant X
	OpInitGlobal         // initialise the global let or const named by constant X to A
	OpInitGlobalFunction // define the global function named by constant X as A; N if deletable
	OpSetGlobalVar       // the global var named by constant X = A, unless a let has its name
	OpNewVars            // A = an object for the variables that eval declares
	OpDeclareVar         // give that object in A the name in constant X
	OpHasBinding         // A = whether the scope object B has the name in constant X
	OpGetBinding         // A = that binding; N is strictness
	OpSetBinding         // that binding = A; N is strictness
	OpImplicitThis       // A = the this of a call through the scope object A

	// Binary operators: A = B op C. The order is that of the vm's operators.

	OpAdd
	OpSub
	OpMul
	OpDiv
	OpMod
	OpPow
	OpAnd
	OpOr
	OpXor
	OpShl
	OpSar
	OpShr

	// The same with an integer: A = B op X.

	OpAddInt
	OpSubInt
	OpMulInt
	OpAndInt
	OpOrInt
	OpXorInt
	OpShlInt
	OpSarInt
	OpShrInt
	OpModInt // X > 0

	// Other operators.

	OpIncrement     // A = ToNumeric(B) + X
	OpPostIncrement // A = ToNumeric(B); B = A + X
	OpNegate        // A = -B
	OpBitNot        // A = ~B
	OpNot           // A = !B
	OpTypeOf        // A = typeof B
	OpToNumber      // A = +B
	OpToPart        // A = ToString(B), but an int32 may stay one; if N, B is first made a primitive as + does
	OpToObject      // A = ToObject(B)
	OpToKey         // A = B as a property key; if N, first throw if the base C is undefined or null
	OpConcat        // A = the X parts from B on, joined
	OpIn            // A = B in C; N is as for OpGetElem
	OpInstanceOf    // A = B instanceof C, by cache X

	// Jumps, by X. A comparison jumps if its outcome, as 0 or 1, is N.

	OpJump
	OpJumpTruthy       // A is truthy
	OpJumpNullish      // A is undefined or null
	OpJumpTag          // if A is the tag N
	OpJumpNotTag       // unless A is the tag N
	OpJumpLess         // A < B
	OpJumpLessEq       // A <= B
	OpJumpGreater      // A > B
	OpJumpGreaterEq    // A >= B
	OpJumpEq           // A == B
	OpJumpSame         // A === B
	OpJumpLessInt      // A < Imm
	OpJumpLessEqInt    // A <= Imm
	OpJumpGreaterInt   // A > Imm
	OpJumpGreaterEqInt // A >= Imm
	OpJumpEqInt        // A == Imm
	OpJumpSameInt      // A === Imm
	OpJumpSameString   // A === the string in constant Imm
	OpJumpType         // typeof A === the string in constant Imm
	OpSwitch           // jump by A through the Switch in constant X

	// Properties. Where one is assigned or deleted, N is strictness.

	OpGetProp        // A = B.name, by cache X
	OpGetLength      // the same for length
	OpGetMethod      // the same, and the register after A = B
	OpSetProp        // B.name = A, by cache X
	OpDefineProp     // define B.name as A, by cache X
	OpGetElem        // A = B[C]; if N, a Go map answers with its entries alone
	OpGetIndex       // A = B[X]
	OpSetElem        // B[C] = A
	OpGetStored      // A, which has just been assigned to B[C], = B[C] if B is a Go value and that is its copy of A
	OpDefineElem     // define B[C] as A, in the manner N
	OpDelete         // A = delete B[C]
	OpGetSuper       // A = super[key]; this, key and the home object's prototype are from B on; by cache X if N
	OpSetSuper       // super[key] = A, likewise
	OpGetProto       // A = B's prototype
	OpNewPrivateName // A = a private name, described by constant X
	OpGetPrivate     // A = B.#C, by cache X
	OpSetPrivate     // B.#C = A, by cache X
	OpHasPrivate     // A = #C in B
	OpDefinePrivate  // define B.#C as A, in the manner N, by cache X

	// Literals.

	OpNewObject       // A = an object with the Literal of cache X, and C values from B on
	OpSetLiteralProto // A's prototype = B, if that is an object or null
	OpCopyProps       // copy B's properties to A, but for the X keys from C on
	OpNewArray        // A = an array of the X values from B on
	OpEmptyArray      // A = an empty array, with the room that cache X has learnt
	OpAppend          // append the X values from B on to the array A
	OpSpread          // append the values of the iterable B to the array A
	OpRegExp          // A = the RegExp in constant X, for the use N
	OpTemplate        // A = the strings of the Template in constant X
	OpClosure         // A = function X within the scope in B or, if N, this function's
	OpSetName         // name the function A by the key B, in the manner N of OpDefineElem
	OpClass           // make the function A a class, which extends C if N; B = its prototype

	// Calls. From B on lie the function, this and C arguments; the result goes to
	// A.

	OpCall       // this is undefined, and need not be stored
	OpCallMethod // both take the last argument from register X, unless that is 0
	OpNew        // in the manner N; cache X is for the prototype
	OpCallList   // the one argument is an array of the arguments; in the manner N
	OpCallEval   // a direct eval at the EvalSite in constant X, with a list as for OpCallList; it runs in the scope in C or, if N, the function's
	OpCallApply  // OpCallMethod for f.apply(x, arguments)
	OpReturn     // return A
	OpReturnTag  // return the tag N

	// Prologues.

	OpCoerceThis         // make this an object, as sloppy mode does
	OpArguments          // A = the arguments object, in the manner N
	OpMapArguments       // tie the arguments object A to the scope in B, by the ParameterMap in constant X
	OpMakeArguments      // make the lazy arguments object A
	OpRest               // A = the arguments from number X on; if N, taken from the arguments object B
	OpNewTarget          // A = new.target
	OpCheckUnbound       // throw unless A, a derived constructor's this, is uninitialised
	OpCheckDerivedResult // return A if it is an object; throw unless it is undefined

	// Iteration. An iterator takes two registers.

	OpIterOpen       // A = an iterator over B
	OpIterOpenObject // the same, but always an iterator object and its next method; async if N
	OpIterNext       // A = the next value of the iterator B, and jump; or else undefined
	OpIterSkip       // advance the iterator B
	OpIterRest       // A = an array of the iterator B's remaining values
	OpIterClose      // close the iterator B; if N, because of the throw in A, which goes on
	OpCheckResult    // throw unless the iterator result A is an object
	OpCheckCoercible // throw if A, which is to be destructured, is undefined or null
	OpForInOpen      // A = an enumerator of B's keys
	OpForInNext      // A = the next key of the enumerator B, and jump if there is one

	// Throws.

	OpThrow      // throw A
	OpRethrow    // go on with the throw in A
	OpThrowError // throw the error N with the message in constant X

	// Coroutines. Their first C registers are live.

	OpStart       // suspend, and return the generator or the promise
	OpStartAsync  // from here on, the function returns a promise
	OpSuspend     // suspend with B, in the manner N; A = what resumes it; jump unless that is a return
	OpImport      // A = import(B, C)
	OpNewDisposer // A = an empty stack of resources
	OpAddResource // add B to the stack A; async if N
	OpDisposeFail // record the throw in B in the stack A
	OpDisposeNext // dispose of the stack B until A must be awaited; jump when it is empty

	// Config expressions.

	OpInput // A = the host's input number Imm, and jump, if it has one; for a list's element, A holds the index first; N says where the loop may find it
	OpHoist // constant X = A, for as long as the realm keeps the code
	OpTrace // tell the host that sub-expression X begins or, if N, has ended with A
	OpGuard // show A and B to the host's guard X, which may throw, unless the Passes in N cover them

	// Debug variants.

	OpDebug // tell the debugger that stop X is reached; if N, a step passes it

	// OpCount is the number of operations.
	OpCount
)
