package vm

import (
	"math"
	"math/big"
	"strconv"

	"github.com/pith/pith/internal/lib/numtext"
)

// Hint is the type that ToPrimitive prefers.
type Hint uint8

// The hints.
const (
	HintDefault Hint = iota
	HintNumber
	HintString
)

var (
	inf = math.Inf(1)

	hintNames = [...]*String{StaticString("default"), StaticString("number"), StaticString("string")}
	tagNames  = [...]*String{
		tagUndefined: StaticString("undefined"), tagNull: StaticString("null"),
		tagFalse: StaticString("false"), tagTrue: StaticString("true"),
	}
	typeNames = [...]*String{
		KindUndefined: StaticString("undefined"), KindNull: StaticString("object"), KindBoolean: StaticString("boolean"),
		KindNumber: StaticString("number"), KindBigInt: StaticString("bigint"), KindString: StaticString("string"),
		KindSymbol: StaticString("symbol"), KindObject: StaticString("object"),
	}
	functionTypeName = StaticString("function")

	toPrimitiveSite = NewSite(SymbolToPrimitive.Key())
	toStringSite    = NewSite(KeyToString)
	valueOfSite     = NewSite(KeyValueOf)
)

// String returns the hint as Symbol.toPrimitive receives it.
func (h Hint) String() string { return hintNames[h].ascii() }

// TypeOf is the typeof operator.
func (v Value) TypeOf() *String {
	if v.IsCallable() {
		return functionTypeName
	}
	return typeNames[v.Kind()&7] // the loop can have no bounds check
}

// ToBoolean reports whether v is truthy.
func (v Value) ToBoolean() bool {
	switch {
	case v.IsNumber():
		f := v.Float()
		return f != 0 && f == f
	case v.n == tagString:
		return v.str().n != 0
	case v.n == tagBigInt:
		return v.BigInt().Sign() != 0
	}
	return v.n > tagFalse
}

// ToPrimitive converts v to a primitive, by Symbol.toPrimitive if it has that.
func (r *Realm) ToPrimitive(v Value, hint Hint) (Value, error) {
	if !v.IsObject() {
		return v, nil
	}
	method, err := toPrimitiveSite.GetMethod(r, v)
	if err != nil {
		return Undefined, err
	}
	if method.IsUndefined() {
		return r.OrdinaryToPrimitive(v.object(), hint)
	}
	result, err := r.Call(method, v, hintNames[hint].Value())
	switch {
	case err != nil:
		return Undefined, err
	case result.IsObject():
		return Undefined, r.TypeErrorf("cannot convert an object to a primitive: Symbol.toPrimitive returned an object")
	}
	r.converted(v.object(), hint, SymbolToPrimitive.Key(), result)
	return result, nil
}

// OrdinaryToPrimitive tries toString first for HintString, and otherwise valueOf.
func (r *Realm) OrdinaryToPrimitive(o *Object, hint Hint) (Value, error) {
	order := [...]*Site{valueOfSite, toStringSite}
	if hint == HintString {
		order[0], order[1] = order[1], order[0]
	}
	for _, site := range order {
		method, err := site.Get(r, o.Value())
		if err != nil {
			return Undefined, err
		}
		if !method.IsCallable() {
			continue
		}
		result, err := r.Call(method, o.Value())
		if err != nil {
			return Undefined, err
		}
		if !result.IsObject() {
			r.converted(o, hint, site.key, result)
			return result, nil
		}
	}
	return Undefined, r.TypeErrorf("cannot convert an object to a primitive")
}

// ToNumber converts v to a number.
func (r *Realm) ToNumber(v Value) (float64, error) {
	if v.IsNumber() {
		return v.Float(), nil
	}
	v, err := r.ToPrimitive(v, HintNumber)
	if err != nil {
		return 0, err
	}
	if s := v.Str(); s != nil {
		r.RecordSteps(s.Len() / 8)
	}
	f, ok := v.PrimitiveNumber()
	if !ok {
		return 0, r.TypeErrorf("cannot convert %s to a number", Describe(v))
	}
	return f, nil
}

// PrimitiveNumber is ToNumber where that needs no realm; ok is false for an
// object, a symbol or a BigInt.
func (v Value) PrimitiveNumber() (f float64, ok bool) {
	switch v.Kind() {
	case KindNumber:
		return v.Float(), true
	case KindString:
		return numtext.Parse(v.str().String()), true
	case KindBoolean:
		return float64(v.n - tagFalse), true
	case KindNull:
		return 0, true
	}
	return math.NaN(), v.IsUndefined()
}

// ToNumeric converts v to a number or a BigInt.
func (r *Realm) ToNumeric(v Value) (Value, error) {
	v, err := r.ToPrimitive(v, HintNumber)
	if err != nil || v.IsNumber() || v.IsBigInt() {
		return v, err
	}
	f, err := r.ToNumber(v)
	return Number(f), err
}

// ToInteger is ToIntegerOrInfinity.
func (r *Realm) ToInteger(v Value) (float64, error) {
	if v.IsInt32() {
		return float64(v.Int32()), nil
	}
	f, err := r.ToNumber(v)
	if f = math.Trunc(f); f == 0 || f != f {
		return 0, err
	}
	return f, err
}

// ToClamped is ToIntegerOrInfinity, limited to [low, high].
func (r *Realm) ToClamped(v Value, low, high int64) (int64, error) {
	if v.IsInt32() {
		return min(max(int64(v.Int32()), low), high), nil
	}
	f, err := r.ToInteger(v)
	return int64(min(max(f, float64(low)), float64(high))), err
}

// ToRelative reads a position in [0, length] that counts from the end if it is
// negative, as slice does. Undefined gives otherwise.
func (r *Realm) ToRelative(v Value, length, otherwise int64) (int64, error) {
	if v.IsUndefined() {
		return otherwise, nil
	}
	i, err := r.ToClamped(v, -length, length)
	if i < 0 {
		i += length
	}
	return i, err
}

// ToLength converts v to a length.
func (r *Realm) ToLength(v Value) (int64, error) { return r.ToClamped(v, 0, MaxSafeInteger) }

// ToIndex converts v to a length or offset, and throws if it is out of range.
func (r *Realm) ToIndex(v Value) (int64, error) {
	f, err := r.ToInteger(v)
	if err == nil && (f < 0 || f > MaxSafeInteger) {
		return 0, r.RangeErrorf("invalid index or length: %s", numtext.Format(f))
	}
	return int64(f), err
}

// ToInt32 converts v to a 32-bit integer, modulo 2^32.
func (r *Realm) ToInt32(v Value) (int32, error) {
	if v.IsInt32() {
		return v.Int32(), nil
	}
	f, err := r.ToNumber(v)
	return WrapInt32(f), err
}

// ToUint32 converts v to an unsigned 32-bit integer, modulo 2^32.
func (r *Realm) ToUint32(v Value) (uint32, error) {
	i, err := r.ToInt32(v)
	return uint32(i), err
}

// WrapInt32 is ToInt32 of a number.
func WrapInt32(f float64) int32 {
	switch {
	case -1<<63 < f && f < 1<<63:
		return int32(int64(f))
	case f-f != 0:
		return 0
	}
	return int32(int64(math.Mod(f, 1<<32)))
}

// ToString converts v to a string.
func (r *Realm) ToString(v Value) (*String, error) {
	switch {
	case v.IsString():
		return v.str(), nil
	case v.IsInt32():
		return r.intString(int64(v.Int32())), nil
	case v.IsNumber():
		var buf [32]byte
		return r.CopyASCII(numtext.Append(buf[:0], v.Float())), nil
	case v.n <= tagTrue:
		return tagNames[v.n], nil
	case v.IsBigInt():
		return r.BigIntString(v.BigInt(), 10)
	case !v.IsObject(): // a symbol; and the recursion below ends whatever v is
		return nil, r.TypeErrorf("cannot convert %s to a string", Describe(v))
	}
	v, err := r.ToPrimitive(v, HintString)
	if err != nil {
		return nil, err
	}
	return r.ToString(v)
}

// smallInts are the numbers that dates, prices and indices are mostly made of.
var smallInts = func() (strings [100]*String) {
	for i := range strings {
		strings[i] = StaticString(strconv.Itoa(i))
	}
	return strings
}()

func (r *Realm) intString(i int64) *String {
	if uint64(i) < uint64(len(smallInts)) {
		return smallInts[i]
	}
	var buf [20]byte
	return r.CopyASCII(strconv.AppendInt(buf[:0], i, 10))
}

// ToKey is ToPropertyKey.
func (r *Realm) ToKey(v Value) (Key, error) {
	switch {
	case v.IsString():
		return r.StringKey(v.str()), nil
	case v.IsSymbol():
		return v.Symbol().Key(), nil
	case v.IsNumber():
		if f := v.Float(); f >= 0 && f <= MaxIndex && float64(uint32(f)) == f {
			return IndexKey(uint32(f)), nil
		}
	case v.IsObject():
		v, err := r.ToPrimitive(v, HintString)
		if err != nil {
			return Key{}, err
		}
		return r.ToKey(v)
	}
	s, err := r.ToString(v)
	if err != nil {
		return Key{}, err
	}
	return r.StringKey(s), nil
}

// ToObject returns v, or a wrapper for a primitive; undefined and null throw.
func (r *Realm) ToObject(v Value) (*Object, error) {
	switch {
	case v.IsObject():
		return v.object(), nil
	case v.IsNullish():
		return nil, r.TypeErrorf("cannot convert %s to an object", Describe(v))
	}
	return r.NewBoxed(v, r.PrimitivePrototype(v)), nil
}

// ToBigInt converts v to a BigInt; a number throws.
func (r *Realm) ToBigInt(v Value) (*big.Int, error) {
	v, err := r.ToPrimitive(v, HintNumber)
	switch {
	case err != nil:
		return nil, err
	case v.IsBigInt():
		return v.BigInt(), nil
	case v.IsBool():
		return big.NewInt(int64(v.n - tagFalse)), nil
	case !v.IsString():
		return nil, r.TypeErrorf("cannot convert %s to a BigInt", Describe(v))
	}
	b, err := r.parseBigInt(v.str())
	if b == nil && err == nil {
		return nil, r.SyntaxErrorf("cannot convert %s to a BigInt", Describe(v))
	}
	return b, err
}
