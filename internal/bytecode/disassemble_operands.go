package bytecode

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// operandsOf returns a letter for each operand that op uses: A, B and C for
// registers, c, x and m for the numbers C, X and Imm, k and s for the constants X and
// Imm, i for cache X, t for the tag N, a for a last argument, and j for a jump.
func operandsOf(op Op) string {
	switch {
	case op >= OpAdd && op <= OpShr:
		return "ABC"
	case op >= OpAddInt && op <= OpPostIncrement:
		return "ABx"
	case op >= OpNegate && op <= OpToKey:
		return "AB"
	case op >= OpJumpLess && op <= OpJumpSame:
		return "ABj"
	case op >= OpJumpLessInt && op <= OpJumpSameInt:
		return "Amj"
	case op >= OpGetProp && op <= OpDefineProp:
		return "ABi"
	}
	switch op {
	case OpStartAsync, OpCoerceThis:
		return ""
	case OpReturnTag:
		return "t"
	case OpDeref, OpCheckInit, OpCloneScope, OpFreeScope, OpMakeArguments, OpNewVars, OpImplicitThis, OpReturn, OpArguments, OpNewTarget, OpCheckUnbound,
		OpCheckDerivedResult, OpCheckResult, OpCheckCoercible, OpThrow, OpRethrow, OpNewDisposer:
		return "A"
	case OpMove, OpGetProto, OpSetLiteralProto, OpSpread, OpSetName, OpIterOpen, OpIterOpenObject, OpIterSkip, OpIterRest,
		OpIterClose, OpForInOpen, OpAddResource, OpDisposeFail:
		return "AB"
	case OpLoadTag:
		return "At"
	case OpLoadInt, OpClear, OpRest, OpTrace:
		return "Ax"
	case OpLoadConst, OpDeleteGlobal, OpInitGlobal, OpInitGlobalFunction, OpSetGlobalVar, OpDeclareVar, OpSwitch,
		OpNewPrivateName, OpRegExp, OpTemplate, OpHoist:
		return "Ak"
	case OpDeclareGlobals, OpThrowError:
		return "k"
	case OpHasBinding, OpGetBinding, OpSetBinding, OpMapArguments:
		return "ABk"
	case OpGetGlobal, OpSetGlobal, OpHasGlobal:
		return "Ai"
	case OpGetScoped, OpSetScoped, OpConcat, OpGetIndex, OpNewArray, OpAppend, OpClosure, OpGetSuper, OpSetSuper, OpGuard:
		return "ABx"
	case OpGetOuter, OpSetOuter:
		return "Acx"
	case OpNewScope:
		return "ABcx"
	case OpNewObject:
		return "ABci"
	case OpCall, OpCallMethod:
		return "ABca"
	case OpNew, OpCallApply:
		return "ABc"
	case OpCallList:
		return "AB"
	case OpCopyProps, OpCallEval:
		return "ABCx"
	case OpJump:
		return "j"
	case OpJumpTruthy, OpJumpNullish:
		return "Aj"
	case OpJumpTag, OpJumpNotTag:
		return "Atj"
	case OpJumpSameString, OpJumpType:
		return "Asj"
	case OpIterNext, OpForInNext, OpDisposeNext:
		return "ABj"
	case OpEmptyArray:
		return "A"
	case OpDebug:
		return "x"
	case OpStart:
		return "c"
	case OpSuspend:
		return "ABcj"
	case OpInput:
		return "Amj"
	}
	return "ABC"
}

// operands returns the text of the operands of instruction pc. N is last, unless it is 0.
func (f *Function) operands(pc int) string {
	in := &f.Code[pc]
	letters := operandsOf(in.Op)
	var parts []string
	for _, letter := range letters {
		if text := f.operand(pc, letter); text != "" {
			parts = append(parts, text)
		}
	}
	if in.N != 0 && !strings.Contains(letters, "t") {
		parts = append(parts, fmt.Sprint("n=", in.N))
	}
	return strings.Join(parts, " ")
}

func (f *Function) operand(pc int, letter rune) string {
	register := func(r Reg) string { return fmt.Sprint("r", r/RegStep) }
	switch in := &f.Code[pc]; letter {
	case 'A':
		return register(in.A)
	case 'B':
		return register(in.B)
	case 'C':
		return register(in.C)
	case 'c':
		return fmt.Sprint(in.C)
	case 'x':
		return fmt.Sprint(in.X)
	case 'm':
		return fmt.Sprint(in.Imm())
	case 'k':
		return f.Constants[in.X].describe()
	case 's':
		return f.Constants[in.Imm()].describe()
	case 'i':
		return f.Constants[f.Caches[in.X]].describe()
	case 't':
		return [...]string{"undefined", "null", "false", "true", "empty"}[in.N]
	case 'j':
		return fmt.Sprint("-> ", pc+1+int(in.X/InstrSize))
	default:
		if in.X == 0 {
			return ""
		}
		return "last=" + register(Reg(in.X))
	}
}

func (c Constant) describe() string {
	switch data := c.Data.(type) {
	case nil:
		return strconv.Quote(c.Text)
	case Number:
		return fmt.Sprint(data)
	case *BigInt:
		return data.Value.String() + "n"
	case *RegExp:
		return "/" + cmp.Or(data.Pattern, "(?:)") + "/" + data.Flags
	case *Literal:
		return "{" + strings.Join(data.Names, ", ") + "}"
	case *Switch:
		return fmt.Sprintf("from %d -> %v, else -> %d", data.Low, data.Dense, data.Default)
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", c.Data), "*bytecode.")
}
