package bridge

import (
	"context"
	"encoding"
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"sync"
	"time"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/lib/datatype"
	"github.com/pith/pith/internal/vm"
)

// Public describes the types of the root package, which this one cannot import.
type Public struct {
	// Value and Object are structs with the layout of a host.Handle, and Call and
	// Budget ones with the layout of a [Call].
	Value, Object, Call, Budget reflect.Type
	// Primitive is the interface that ToPrimitive calls.
	Primitive   reflect.Type
	ToPrimitive func(target any, hint vm.Hint) (any, error)
	// Set calls a Dynamic's Set method; ok is false if it has none.
	Set func(target any, name string, v host.Handle) (ok bool, err error)
	// Option returns a pith.Option that adds an adapter.
	Option func(host.AdapterTypes, host.Adapter) any
	// Configure returns a pith.Option that calls change.
	Configure func(change func(*host.Config)) any
	// Join returns a pith.Option that applies others, of which none is zero.
	Join func(opts ...any) any
}

var public Public

// Register must be called during initialisation, before any Type is made.
func Register(p Public) { public = p }

// ConfigOption returns the pith.Option that calls change, for the packages of ext.
func ConfigOption(change func(*host.Config)) any { return public.Configure(change) }

// JoinOptions returns the pith.Option that applies opts, for the packages of ext.
func JoinOptions(opts ...any) any { return public.Join(opts...) }

// Kind is what a Go type becomes in script.
type Kind uint8

// The kinds. Those from KindTime on have a wrapper.
const (
	KindUnsupported Kind = iota
	KindBool
	KindInteger // a number, or a BigInt if it is large
	KindFloat
	KindString
	KindDuration   // a number of milliseconds
	KindBigInt     // big.Int
	KindJSONNumber // json.Number
	KindRawJSON    // json.RawMessage
	KindText       // bytes that marshal as text: a string
	KindBytes      // a Uint8Array
	KindError      // an Error
	KindValue      // pith.Value
	KindObject     // pith.Object
	KindMarked     // a Marked
	KindPointer    // null, or what Elem becomes
	KindInterface  // null, or what its contents become
	KindAdapted    // what its adapter makes of it
	KindTime       // a Date
	KindStruct
	KindList
	KindDynamic
	KindOpaque   // a Primitive that is no container: an object with methods only
	KindInstance // of a library's class
	KindMap      // an object
	KindKeyedMap // a Map
	KindFunc
	KindSequence // iter.Seq or iter.Seq2: an iterable
	KindChannel  // an async iterable
)

// spelling is a tag option that changes a field's form in script.
type spelling uint8

const (
	spellNatural spelling = iota
	spellBigInt
	spellDigits
	spellBase64

	// spellData, in a typeKey, asks for the plan that ignores an Error method.
	spellData spelling = 1 << 6
	// spellUnadapted, in a typeKey, asks for the plan that ignores the type's adapter.
	spellUnadapted spelling = 1 << 7
)

// Type is the plan for one Go type.
type Type struct {
	Go   reflect.Type
	Kind Kind
	// Elem is set for a pointer, slice, array, map or channel, and Key for a map.
	Elem, Key *Type

	// plain is the reflect kind of a bool, number or string with no special rule.
	plain reflect.Kind
	// base is the Kind that decoding follows, which ignores methods.
	base     Kind
	layout   layout
	spelling spelling
	size     uintptr
	id       uint32
	dialect  host.Dialect

	isAny, isSlice, direct, nilable, signed bool
	// flat says that a copy shares no mutable memory with the original.
	flat                           bool
	unmarshalsText, quickKeys      bool
	marshalsAsText, unmarshalsJSON bool
	timeKeys                       bool
	conversion                     conversion
	marshalling                    marshalling
	// order is nil unless a method compares two values.
	order *order
	// adapter is set for KindAdapted, and for an interface that is decoded through one.
	adapter *adapter
	// reflector, if set, has the properties of a KindDynamic.
	reflector Reflector

	// class is set for a KindInstance.
	class *Class

	membersOnce   sync.Once
	memberTable   *members
	traitsOnce    sync.Once
	traits        jsonTraits
	signatureOnce sync.Once
	signature     *Signature
	describedOnce sync.Once
	described     *datatype.Type
	probed        probed
}

// conversion is how a wrapped value becomes a primitive.
type conversion uint8

const (
	convertNone conversion = iota
	convertPrimitive
	convertText
	convertStringer
)

var (
	errorType           = reflect.TypeFor[error]()
	contextType         = reflect.TypeFor[context.Context]()
	dynamicType         = reflect.TypeFor[dynamic]()
	stringerType        = reflect.TypeFor[fmt.Stringer]()
	textMarshalerType   = reflect.TypeFor[encoding.TextMarshaler]()
	textUnmarshalerType = reflect.TypeFor[encoding.TextUnmarshaler]()

	exactKinds = map[reflect.Type]Kind{
		reflect.TypeFor[time.Time]():       KindTime,
		reflect.TypeFor[time.Duration]():   KindDuration,
		reflect.TypeFor[big.Int]():         KindBigInt,
		reflect.TypeFor[json.Number]():     KindJSONNumber,
		reflect.TypeFor[json.RawMessage](): KindRawJSON,
		reflect.TypeFor[Marked]():          KindMarked,
	}
)

type typeKey struct {
	t        reflect.Type
	dialect  host.Dialect
	spelling spelling
}

var plans struct {
	done  sync.Map // typeKey to *Type
	mu    sync.Mutex
	count uint32
}

// TypeOf returns the plan for t in a dialect.
func TypeOf(t reflect.Type, dialect host.Dialect) *Type {
	return typeFor(typeKey{t, dialect, spellNatural})
}

func typeFor(key typeKey) *Type {
	if t, ok := plans.done.Load(key); ok {
		return t.(*Type)
	}
	plans.mu.Lock()
	defer plans.mu.Unlock()
	// Types that refer to each other are published together, once all are whole.
	unfinished := map[typeKey]*Type{}
	t := plan(key, unfinished)
	for key, t := range unfinished {
		plans.done.Store(key, t)
	}
	return t
}

func plan(key typeKey, unfinished map[typeKey]*Type) *Type {
	if t, ok := plans.done.Load(key); ok {
		return t.(*Type)
	}
	if t := unfinished[key]; t != nil {
		return t
	}
	g, methods := key.t, reflect.PointerTo(key.t)
	plans.count++
	t := &Type{
		Go: g, layout: layoutOf(g), size: g.Size(), id: plans.count, dialect: key.dialect, spelling: key.spelling &^ (spellUnadapted | spellData),
		isAny: g.Kind() == reflect.Interface && g.NumMethod() == 0, isSlice: g.Kind() == reflect.Slice,
		direct: isDirect(g), signed: isSigned(g.Kind()), flat: isFlat(g), base: baseKind(g), conversion: conversionOf(methods),
		unmarshalsText: methods.Implements(textUnmarshalerType), marshalling: marshallingOf(methods),
	}
	t.nilable = t.layout == layoutPointer || g.Kind() == reflect.Interface || t.isSlice
	t.Kind = t.scriptKind(key.spelling&spellData != 0)
	t.marshalsAsText = g.Implements(textMarshalerType)
	t.order = orderOf(t)
	t.applyClass()
	_, exact := exactKinds[g]
	t.unmarshalsJSON = !exact && t.class == nil && methods.Implements(jsonUnmarshalerType)
	if t.Kind >= KindBool && t.Kind <= KindString && (t.Kind != KindInteger || t.spelling == spellNatural) {
		t.plain = g.Kind()
	}
	unfinished[key] = t
	if key.dialect.Adapted != nil && t.adapt(key, unfinished) {
		return t
	}
	switch g.Kind() {
	case reflect.Map:
		t.Key, t.timeKeys = plan(typeKey{g.Key(), key.dialect, spellNatural}, unfinished), holdsTime(g.Key())
		fallthrough
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		inner := typeKey{g.Elem(), key.dialect, t.spelling}
		if g.Kind() == reflect.Pointer {
			inner.spelling = key.spelling
		} else if t.spelling == spellDigits {
			inner.spelling = spellNatural // as in encoding/json
		}
		t.Elem = plan(inner, unfinished)
		t.quickKeys = t.Key != nil && g.Key().Kind() == reflect.String && hasQuickLookup(t) &&
			!t.hasAdaptedKeys() && (!t.Elem.isAny || !adaptsScalars(key.dialect.Adapted))
	}
	return t
}

func baseKind(t reflect.Type) Kind {
	if kind, ok := exactKinds[t]; ok {
		return kind
	}
	switch k := t.Kind(); {
	case t == public.Value:
		return KindValue
	case t == public.Object:
		return KindObject
	case k == reflect.Bool:
		return KindBool
	case isInteger(k):
		return KindInteger
	case k == reflect.Float32 || k == reflect.Float64:
		return KindFloat
	case k == reflect.String:
		return KindString
	case k == reflect.Pointer:
		return KindPointer
	case k == reflect.Interface:
		return KindInterface
	case k == reflect.Struct:
		return KindStruct
	case k == reflect.Slice && t.Elem() == reflect.TypeFor[byte]():
		return KindBytes
	case k == reflect.Slice || k == reflect.Array:
		return KindList
	case k == reflect.Map && isPropertyKey(t.Key()):
		return KindMap
	case k == reflect.Map:
		return KindKeyedMap
	case k == reflect.Func && t.PkgPath() == "iter":
		return KindSequence
	case k == reflect.Func:
		return KindFunc
	case k == reflect.Chan && t.ChanDir()&reflect.RecvDir != 0:
		return KindChannel
	}
	return KindUnsupported
}

func isInteger(k reflect.Kind) bool { return k >= reflect.Int && k <= reflect.Uintptr }

func isSigned(k reflect.Kind) bool { return k >= reflect.Int && k <= reflect.Int64 }

func isPropertyKey(t reflect.Type) bool {
	k := t.Kind()
	return k == reflect.String || isInteger(k) ||
		k != reflect.Interface && k != reflect.Pointer && t.Implements(textMarshalerType)
}

// scriptKind applies the rules by which methods outrank a type's structure.
func (t *Type) scriptKind(asData bool) Kind {
	g := t.Go
	if _, exact := exactKinds[g]; exact || t.base == KindValue || t.base == KindObject || t.base == KindInterface {
		return t.base
	}
	methods := reflect.PointerTo(g)
	if t.base == KindPointer {
		methods = g
	}
	isDynamic, isPrimitive := methods.Implements(dynamicType), methods.Implements(public.Primitive)
	switch {
	case t.base == KindPointer && (isDynamic || isPrimitive):
		return KindPointer
	case isDynamic:
		return KindDynamic
	case isPrimitive && t.base < KindTime:
		return KindOpaque
	case isPrimitive:
		return t.base
	case g.Implements(errorType) && !asData:
		return KindError
	case t.conversion == convertText && (t.isSlice || g.Kind() == reflect.Array) && g.Elem().Kind() == reflect.Uint8:
		return KindText
	}
	return t.base
}

func conversionOf(methods reflect.Type) conversion {
	switch {
	case methods.Implements(public.Primitive):
		return convertPrimitive
	case methods.Implements(textMarshalerType):
		return convertText
	case methods.Implements(stringerType):
		return convertStringer
	}
	return convertNone
}

func isFlat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isFlat(t.Elem())
	case reflect.Struct:
		if exactKinds[t] == KindTime {
			return true
		}
		for i := range t.NumField() {
			if !isFlat(t.Field(i).Type) {
				return false
			}
		}
		return true
	}
	return t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String
}

// isWrapped reports whether script sees a t through a wrapper.
func (t *Type) isWrapped() bool { return t.Kind >= KindTime }

// isReference reports whether a wrapped t is one pointer, which identifies it.
func (t *Type) isReference() bool { return t.Kind >= KindMap }

// maxIndirections bounds a chain of pointers and interfaces, which may be a cycle.
const maxIndirections = 100

// Deref returns the type that t's pointers lead to, and whether there are any,
// so that script may see null instead.
func (t *Type) Deref() (target *Type, nullable bool) {
	target = t
	for i := 0; target.Kind == KindPointer && i < maxIndirections; i++ {
		target = target.Elem
	}
	return target, target != t
}

// Kinds is a set of script types.
type Kinds uint8

// AllKinds is every script type.
const AllKinds Kinds = 0xFF

// KindsOf returns the set of the given types.
func KindsOf(kinds ...vm.Kind) (set Kinds) {
	for _, k := range kinds {
		set |= 1 << k
	}
	return set
}

// Yields returns the types that script may see when it reads a t.
func (t *Type) Yields() Kinds {
	t, nullable := t.Shown()
	set := KindsOf(vm.KindObject)
	switch t.Kind {
	case KindBool:
		set = KindsOf(vm.KindBoolean)
	case KindInteger:
		switch set = KindsOf(vm.KindNumber); {
		case t.spelling == spellBigInt:
			set = KindsOf(vm.KindBigInt)
		case t.spelling == spellDigits:
			set = KindsOf(vm.KindString)
		case t.size == 8 || t.Go.Kind() == reflect.Int || t.Go.Kind() == reflect.Uint:
			set |= KindsOf(vm.KindBigInt) // so that a rule loads alike where an int has 32 bits
		}
	case KindFloat, KindDuration:
		set = KindsOf(vm.KindNumber)
	case KindString, KindText:
		set = KindsOf(vm.KindString)
	case KindBigInt:
		set = KindsOf(vm.KindBigInt)
	case KindJSONNumber:
		set = KindsOf(vm.KindNumber, vm.KindBigInt)
	case KindUnsupported, KindRawJSON, KindValue, KindMarked, KindPointer, KindInterface, KindAdapted:
		return AllKinds
	case KindMap, KindKeyedMap:
	default:
		nullable = nullable || t.layout == layoutPointer || t.Kind == KindError && t.nilable
	}
	if nullable {
		set |= KindsOf(vm.KindNull)
	}
	return set
}

// Accepts returns the script types of which some value can be decoded as a t.
func (t *Type) Accepts() (set Kinds) {
	for i := 0; i < maxIndirections; i, t = i+1, t.Elem {
		if t.nilable {
			set |= KindsOf(vm.KindUndefined, vm.KindNull)
		}
		if t.base != KindPointer {
			break
		}
	}
	if t.adapter != nil {
		return set | t.adaptedAccepts()
	}
	if t.unmarshalsJSON {
		return AllKinds&^KindsOf(vm.KindUndefined, vm.KindSymbol) | set
	}
	if t.unmarshalsText || t.spelling == spellDigits {
		set |= KindsOf(vm.KindString)
	}
	if t.isWrapped() || t.Kind == KindError {
		set |= KindsOf(vm.KindObject)
	}
	switch t.base {
	case KindBool:
		return set | KindsOf(vm.KindBoolean)
	case KindInteger, KindFloat, KindBigInt, KindJSONNumber:
		return set | KindsOf(vm.KindNumber, vm.KindBigInt)
	case KindString:
		return set | KindsOf(vm.KindString)
	case KindDuration:
		return set | KindsOf(vm.KindNumber, vm.KindString, vm.KindObject)
	case KindBytes:
		return set | KindsOf(vm.KindObject, vm.KindString)
	case KindRawJSON, KindValue, KindInterface:
		return AllKinds
	}
	return set | KindsOf(vm.KindObject)
}
