package bytecode

import (
	"fmt"
	"strings"
)

const opNames = `
Move LoadTag LoadInt LoadConst Clear GetScoped SetScoped GetOuter SetOuter Deref CheckInit NewScope
CloneScope FreeScope GetGlobal SetGlobal HasGlobal DeleteGlobal DeclareGlobals InitGlobal InitGlobalFunction
SetGlobalVar NewVars DeclareVar HasBinding GetBinding SetBinding ImplicitThis Add Sub Mul Div Mod
Pow And Or Xor Shl Sar Shr AddInt SubInt MulInt AndInt OrInt XorInt ShlInt SarInt ShrInt ModInt
Increment PostIncrement Negate BitNot Not TypeOf ToNumber ToPart ToObject ToKey Concat In
InstanceOf Jump JumpTruthy JumpNullish JumpTag JumpNotTag JumpLess JumpLessEq JumpGreater
JumpGreaterEq JumpEq JumpSame JumpLessInt JumpLessEqInt JumpGreaterInt JumpGreaterEqInt JumpEqInt
JumpSameInt JumpSameString JumpType Switch GetProp GetLength GetMethod SetProp DefineProp GetElem
GetIndex SetElem GetStored DefineElem Delete GetSuper SetSuper GetProto NewPrivateName GetPrivate SetPrivate
HasPrivate DefinePrivate NewObject SetLiteralProto CopyProps NewArray EmptyArray Append Spread RegExp Template
Closure SetName Class Call CallMethod New CallList CallEval CallApply Return ReturnTag CoerceThis
Arguments MapArguments MakeArguments Rest NewTarget CheckUnbound CheckDerivedResult IterOpen IterOpenObject
IterNext IterSkip IterRest IterClose CheckResult CheckCoercible ForInOpen ForInNext Throw Rethrow
ThrowError Start StartAsync Suspend Import NewDisposer AddResource DisposeFail DisposeNext Input Hoist Trace Guard Debug`

// String returns op's name.
func (op Op) String() string { return strings.Fields(opNames)[op] }

// Jumps reports whether op's X is a jump.
func (op Op) Jumps() bool {
	return op >= OpJump && op <= OpJumpType || op == OpIterNext || op == OpForInNext || op == OpSuspend || op == OpDisposeNext || op == OpInput
}

// Disassemble lists f and the functions within it, for people who work on the engine.
func (f *Function) Disassemble() string {
	var b strings.Builder
	fmt.Fprintf(&b, "function %q: %d registers\n", f.Name, f.Registers)
	for pc := 1; pc < len(f.Code); pc++ { // the first never runs
		line := fmt.Sprintf("%4d  %-16s %s", pc, f.Code[pc].Op, f.operands(pc))
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	for _, h := range f.Handlers {
		fmt.Fprintf(&b, "      catch %d-%d -> %d\n", h.Start, h.End, h.Target)
	}
	for _, inner := range f.Functions {
		b.WriteString(inner.Disassemble())
	}
	return b.String()
}
