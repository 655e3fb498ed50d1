package vm

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/pith/pith/internal/bytecode"
)

// Value is a script value. The zero Value is undefined.
//
// n alone gives the type. It is a tag; or tagInt below an int32; or a float64's
// bits with the halves swapped, plus firstFloat. The patterns that this takes
// away from floats are NaNs that no arithmetic produces. With the type in the
// lower half, no test needs a 64-bit constant, which Go would keep in a register
// across the interpreter's loop. p is nil unless the tag says what it points to.
type Value struct {
	p unsafe.Pointer
	n uint64
}

const (
	tagUndefined = iota
	tagNull
	tagFalse
	tagTrue
	tagEmpty
	tagObject
	tagString
	tagSymbol
	tagBigInt

	// Script never sees these; they occur in registers and slots.
	tagAccessor
	tagScope
	tagReference
	tagSwitch
	tagArguments
	tagInternal

	tagInt     = 15
	firstFloat = 16
	nanWord    = 0x7FF80000 + firstFloat
)

// The values that need no constructor. Empty marks an array's hole or a binding
// that is not yet initialised, and must never reach script.
var (
	Undefined = Value{}
	Null      = Value{n: tagNull}
	False     = Value{n: tagFalse}
	True      = Value{n: tagTrue}
	Empty     = Value{n: tagEmpty}
	NaN       = Value{n: nanWord}
)

// MaxSafeInteger is 2^53-1.
const MaxSafeInteger = 1<<53 - 1

// Kind is a value's language type.
type Kind uint8

// The language types.
const (
	KindUndefined Kind = iota
	KindNull
	KindBoolean
	KindNumber
	KindBigInt
	KindString
	KindSymbol
	KindObject
)

var kindOfTag = [tagInt + 1]Kind{
	tagNull: KindNull, tagFalse: KindBoolean, tagTrue: KindBoolean, tagObject: KindObject,
	tagString: KindString, tagSymbol: KindSymbol, tagBigInt: KindBigInt, tagInt: KindNumber,
}

// Kind returns v's language type.
func (v Value) Kind() Kind { return kindOfTag[min(uint32(v.n), tagInt)] }

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return Value{n: tagTrue}
	}
	return Value{n: tagFalse}
}

// Int32 returns i as a value.
func Int32(i int32) Value { return Value{n: uint64(i)<<32 | tagInt} }

// Int returns i as a value, rounded if it is beyond 2^53.
func Int[T ~int | ~int64 | ~uint32](i T) Value {
	if int64(int32(i)) == int64(i) {
		return Int32(int32(i))
	}
	return rawFloat(float64(i))
}

// Number returns f as a value, in the int32 form if it has one.
func Number(f float64) Value {
	if i := int32(f); math.Float64bits(float64(i)) == math.Float64bits(f) {
		return Int32(i)
	}
	if f != f {
		return Value{n: nanWord}
	}
	return rawFloat(f)
}

// rawFloat is for the results of arithmetic on values, whose NaNs are safe.
func rawFloat(f float64) Value {
	return Value{n: bits.RotateLeft64(math.Float64bits(f), 32) + firstFloat}
}

// BigInt returns b as a value; b must not change afterwards. It charges
// nothing: see [Realm.NewBigInt].
func BigInt(b *big.Int) Value { return Value{unsafe.Pointer(b), tagBigInt} }

// Value returns o, which must not be nil, as a value.
func (o *Object) Value() Value { return Value{unsafe.Pointer(o), tagObject} }

// Value returns s as a value.
func (s *String) Value() Value { return Value{unsafe.Pointer(s), tagString} }

// Value returns s as a value.
func (s *Symbol) Value() Value { return Value{unsafe.Pointer(s), tagSymbol} }

// ObjectOr returns o as a value, or otherwise if o is nil.
func ObjectOr(o *Object, otherwise Value) Value {
	if o == nil {
		return otherwise
	}
	return o.Value()
}

// IsUndefined reports whether v is undefined.
func (v Value) IsUndefined() bool { return v.n == tagUndefined }

// IsNull reports whether v is null.
func (v Value) IsNull() bool { return v.n == tagNull }

// IsNullish reports whether v is undefined or null.
func (v Value) IsNullish() bool { return v.n <= tagNull }

// IsEmpty reports whether v is [Empty].
func (v Value) IsEmpty() bool { return v.n == tagEmpty }

// IsBool reports whether v is a boolean.
func (v Value) IsBool() bool { return v.n|1 == tagTrue }

// IsNumber reports whether v is a number, in either form.
func (v Value) IsNumber() bool { return uint32(v.n) >= tagInt }

// IsInt32 reports whether v is a number in the int32 form. A whole number may
// also be in the float form, so this only selects fast paths.
func (v Value) IsInt32() bool { return uint32(v.n) == tagInt }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return v.n == tagString }

// IsSymbol reports whether v is a symbol.
func (v Value) IsSymbol() bool { return v.n == tagSymbol }

// isName reports whether v is a string or a symbol.
func (v Value) isName() bool { return v.n|1 == tagSymbol }

// IsBigInt reports whether v is a BigInt.
func (v Value) IsBigInt() bool { return v.n == tagBigInt }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return v.n == tagObject }

// IsCallable reports whether v is a function.
func (v Value) IsCallable() bool { return v.n == tagObject && v.object().IsCallable() }

// IsConstructor reports whether v can be used with new.
func (v Value) IsConstructor() bool { return v.n == tagObject && v.object().IsConstructor() }

// Int32 returns the number in v, which must satisfy IsInt32.
func (v Value) Int32() int32 { return int32(v.n >> 32) }

// Float returns the number in v, which must satisfy IsNumber.
func (v Value) Float() float64 { return toFloat(v.n) }

// These take a value's second word, which is all that the loop loads of a number.

func isInt(n uint64) bool         { return uint32(n) == tagInt }
func isNumber(n uint64) bool      { return uint32(n) >= tagInt }
func areInts(a, b uint64) bool    { return isInt(a) && isInt(b) }
func areNumbers(a, b uint64) bool { return isNumber(a) && isNumber(b) }
func intOf(n uint64) int64        { return int64(n) >> 32 }
func int32Of(n uint64) int32      { return int32(n >> 32) }
func floatOf(n uint64) float64    { return math.Float64frombits(bits.RotateLeft64(n-firstFloat, 32)) }

func fitsInt32(i int64) bool { return i == int64(int32(i)) }

// indexOf returns an int32 as unsigned, and for anything else more than 2^32.
func indexOf(n uint64) uint64 { return bits.RotateLeft64(n^tagInt, 32) }

func toFloat(n uint64) float64 {
	if isInt(n) {
		return float64(intOf(n))
	}
	return floatOf(n)
}

// Object returns the object in v, or nil.
func (v Value) Object() *Object {
	if v.n != tagObject {
		return nil
	}
	return (*Object)(v.p)
}

// Str returns the string in v, or nil.
func (v Value) Str() *String {
	if v.n != tagString {
		return nil
	}
	return (*String)(v.p)
}

// Symbol returns the symbol in v, or nil.
func (v Value) Symbol() *Symbol {
	if v.n != tagSymbol {
		return nil
	}
	return (*Symbol)(v.p)
}

// BigInt returns the integer in v, or nil. It must not be changed.
func (v Value) BigInt() *big.Int {
	if v.n != tagBigInt {
		return nil
	}
	return (*big.Int)(v.p)
}

// The casts below are unchecked: the caller has seen the tag, or the compiler
// guarantees it.

func (v Value) object() *Object     { return (*Object)(v.p) }
func (v Value) str() *String        { return (*String)(v.p) }
func (v Value) accessor() *accessor { return (*accessor)(v.p) }
func (v Value) scope() *Scope       { return (*Scope)(v.p) }
func (v Value) internal() Tracer    { return *(*Tracer)(v.p) }
func (a *accessor) value() Value    { return Value{unsafe.Pointer(a), tagAccessor} }
func (s *Scope) value() Value       { return Value{unsafe.Pointer(s), tagScope} }

func (v Value) referent() *Value              { return (*Value)(v.p) }
func (v Value) switchTable() *bytecode.Switch { return (*bytecode.Switch)(v.p) }
func switchValue(s *bytecode.Switch) Value    { return Value{unsafe.Pointer(s), tagSwitch} }

// lazyArguments stands for an arguments object that, once made, will be in home.
func lazyArguments(home *Value) Value { return Value{unsafe.Pointer(home), tagArguments} }

// Reference returns what an import's slot holds: the i'th variable of s.
func (s *Scope) Reference(i int32) Value { return Value{unsafe.Pointer(s.Slot(i)), tagReference} }

// internalValue lets a register or slot hold the engine's own state.
func internalValue(t Tracer) Value { return internalValueAt(&t) }

// internalValueAt is internalValue for a tracer that has a variable to point to.
func internalValueAt(t *Tracer) Value { return Value{unsafe.Pointer(t), tagInternal} }

// address identifies what v points to, for hashing. Go's heap does not move.
func (v Value) address() uintptr { return uintptr(v.p) }
