package bridge

import (
	"encoding"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"time"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// access says how a Go value may be used.
type access uint16

const (
	accessReadOnly access = 1 << iota
	// accessTransient memory is about to be reused: whoever keeps the value copies it.
	accessTransient
	// accessBoxed memory belongs to an interface, and must never be written.
	accessBoxed
	// accessPointedTo memory is a variable that the host handed over by a pointer.
	accessPointedTo
	// accessReturned is a function's result, so that a slice's header is script's own.
	accessReturned
	// accessPlain is only ever a Marked's.
	accessPlain
	accessAsync
	accessConstructor
)

// Marked is a Go value together with how script is to see it.
type Marked struct {
	value any
	mode  access
}

// ReadOnly marks v as a deep read-only view.
func ReadOnly(v any) Marked { return Marked{v, accessReadOnly} }

// Async marks fn as running on a goroutine of its own.
func Async(fn any) Marked { return Marked{fn, accessAsync} }

// Constructor marks fn as serving new and instanceof.
func Constructor(fn any) Marked { return Marked{fn, accessConstructor} }

// ToScript returns v as script sees it. name is what a function is called, if v
// is one; it may be empty. In an isolated realm the result is read-only and
// lasts until [Bridge.Reset].
func ToScript(h *host.Host, name string, v any) (vm.Value, error) {
	if h.Adapters != nil {
		return Of(h).toScript(name, v, 0)
	}
	switch v := v.(type) {
	case nil:
		return vm.Null, nil
	case bool:
		return vm.Bool(v), nil
	case float64:
		return vm.Number(v), nil
	case int:
		return integer(h.Realm, int64(v)), nil
	case string:
		if !h.Realm.Isolated && len(v) < minLong {
			return newString(h.Realm, v)
		}
	}
	return Of(h).toScript(name, v, 0)
}

// baseMode is the access that a realm has to any Go value.
func (b *Bridge) baseMode() access {
	if b.arena != nil {
		return accessReadOnly
	}
	return 0
}

func (b *Bridge) toScript(name string, v any, mode access) (vm.Value, error) {
	b.scratch.face = v
	result, err := b.load(&anyType, addressOf(&b.scratch.face), b.baseMode()|mode|accessTransient, name)
	b.scratch.face = nil
	return result, err
}

// View is ToScript for an isolated realm and the variable *v, whose plan is t.
// It copies nothing, so *v must stay as it is until [Bridge.Reset].
func View[T any](b *Bridge, t *Type, v *T) (vm.Value, error) {
	return b.load(t, addressOf(v), accessReadOnly, "")
}

var anyType = Type{Go: reflect.TypeFor[any](), Kind: KindInterface, base: KindInterface, layout: layoutInterface, isAny: true}

func integer(r *vm.Realm, i int64) vm.Value {
	if i >= -vm.MaxSafeInteger && i <= vm.MaxSafeInteger {
		return vm.Int(i)
	}
	return smallBigInt(r, big.NewInt(i))
}

func unsigned(r *vm.Realm, u uint64) vm.Value {
	if u <= vm.MaxSafeInteger {
		return vm.Int(int64(u))
	}
	return smallBigInt(r, new(big.Int).SetUint64(u))
}

func smallBigInt(r *vm.Realm, i *big.Int) vm.Value {
	v, _ := r.NewBigInt(i) // 64 bits are never too many
	return v
}

func newString(r *vm.Realm, text string) (vm.Value, error) {
	return vm.StringResult(r.HostString(text))
}

func (b *Bridge) text(text string) (vm.Value, error) {
	if b.arena != nil {
		if s := b.arena.text(text); s != nil {
			return s.Value(), nil
		}
	}
	switch {
	case len(text) < vm.BytesPerStep:
		return b.r.NewString(text).Value(), nil
	case len(text) >= minLong:
		return b.longText(text)
	}
	return newString(b.r, text)
}

// loadPlain converts a value whose Type.plain is kind.
func (b *Bridge) loadPlain(kind reflect.Kind, p address) (vm.Value, error) {
	switch kind {
	case reflect.String:
		return b.text(*at[string](p))
	case reflect.Bool:
		return vm.Bool(*at[bool](p)), nil
	case reflect.Int:
		return integer(b.r, int64(*at[int](p))), nil
	case reflect.Int64:
		return integer(b.r, *at[int64](p)), nil
	case reflect.Uint64:
		return unsigned(b.r, *at[uint64](p)), nil
	case reflect.Uint, reflect.Uintptr:
		return unsigned(b.r, uint64(*at[uint](p))), nil
	}
	x, _ := numberAt(kind, p)
	return vm.Number(x), nil
}

// numberAt returns the value at p, whose Type.plain is kind, if script sees it as a number.
func numberAt(kind reflect.Kind, p address) (x float64, ok bool) {
	switch kind {
	case reflect.Float64:
		return *at[float64](p), true
	case reflect.Float32:
		return float64(*at[float32](p)), true
	case reflect.Int:
		x = float64(*at[int](p))
	case reflect.Int64:
		x = float64(*at[int64](p))
	case reflect.Int32:
		x = float64(*at[int32](p))
	case reflect.Int16:
		x = float64(*at[int16](p))
	case reflect.Int8:
		x = float64(*at[int8](p))
	case reflect.Uint8:
		x = float64(*at[uint8](p))
	case reflect.Uint16:
		x = float64(*at[uint16](p))
	case reflect.Uint32:
		x = float64(*at[uint32](p))
	case reflect.Uint64:
		x = float64(*at[uint64](p))
	case reflect.Uint, reflect.Uintptr:
		x = float64(*at[uint](p))
	default:
		return 0, false
	}
	return x, x >= -vm.MaxSafeInteger && x <= vm.MaxSafeInteger
}

// load converts the value at p, which has no home.
func (b *Bridge) load(t *Type, p address, mode access, name string) (vm.Value, error) {
	for range maxIndirections {
		switch {
		case t == nil:
			return vm.Null, nil
		case t.Kind == KindInterface:
			if mode == accessPointedTo && b.needsHome(t, p) {
				return b.loadVariable(t, p)
			}
			t, p, mode = b.unbox(t, p, mode&^accessPointedTo)
		case t.Kind == KindMarked:
			marked := at[Marked](p)
			if marked.mode == accessPlain && mode < accessAsync {
				return b.loadPlainCopy(marked, b.arena != nil && mode&accessReturned == 0)
			}
			t, p, mode = &anyType, addressOf(&marked.value), mode|marked.mode
		case mode >= accessAsync && (t.Kind != KindFunc || *at[address](p) == nil):
			return vm.Undefined, b.r.TypeErrorf("Async and Constructor need a function that is not nil, not this %s", t.Go)
		case t.plain != reflect.Invalid:
			return b.loadPlain(t.plain, p)
		case t.Kind == KindPointer:
			if p = *at[address](p); p == nil {
				return vm.Null, nil
			}
			t, mode = t.Elem, mode&^(accessTransient|accessBoxed|accessReturned)|accessPointedTo
		case t.Kind == KindFunc:
			return b.loadFunction(t, *at[address](p), mode, name)
		case t.isWrapped():
			return b.wrap(t, p, mode), nil
		default:
			return b.loadSpecial(t, p, mode)
		}
	}
	return vm.Undefined, b.r.TypeErrorf("cannot use a Go pointer that leads only to pointers")
}

// needsHome reports whether a write to what the interface at p holds may have to
// replace that.
func (b *Bridge) needsHome(t *Type, p address) bool {
	t, _, _ = b.unbox(t, p, 0)
	return t != nil && (t.isWrapped() || t.Kind == KindRawJSON)
}

// loadVariable converts what the interface at p holds as the one element of an
// array there, which gives it a home.
func (b *Bridge) loadVariable(t *Type, p address) (vm.Value, error) {
	array := b.classOf(b.TypeOf(reflect.ArrayOf(1, t.Go)), 0)
	v, _, err := array.share(p, sliceHeader{data: p}, accessPointedTo).item(0)
	return v, err
}

func (b *Bridge) loadSpecial(t *Type, p address, mode access) (vm.Value, error) {
	r := b.r
	switch t.Kind {
	case KindInteger:
		return b.loadSpelled(t, p)
	case KindAdapted:
		return b.loadAdapted(t, p, mode)
	case KindDuration:
		return vm.Number(milliseconds(*at[time.Duration](p))), nil
	case KindBigInt:
		r.RecordSteps(at[big.Int](p).BitLen() / 8 / vm.BytesPerStep)
		return r.NewBigInt(new(big.Int).Set(at[big.Int](p)))
	case KindJSONNumber:
		return b.loadJSONNumber(*at[string](p))
	case KindRawJSON:
		if mode&accessPointedTo != 0 && b.arena == nil {
			return b.viewJSON(*at[[]byte](p))
		}
		if raw := *at[[]byte](p); len(raw) > 0 {
			return jsoncodec.Unmarshal(r, raw)
		}
		return vm.Null, nil
	case KindText:
		text, err := b.marshalText(t.pointer(t.clone(p)).(encoding.TextMarshaler))
		if err != nil {
			return vm.Undefined, err
		}
		return newString(r, text)
	case KindBytes:
		return b.loadBytes(*at[[]byte](p), mode)
	case KindError:
		if t.nilable && *at[address](p) == nil {
			return vm.Null, nil
		}
		return b.errorValue(protected(t.value(p).Interface().(error), mode))
	case KindValue, KindObject:
		return b.host.Take(*at[host.Handle](p))
	}
	return vm.Undefined, r.TypeErrorf("script cannot use a Go value of type %s", t.Go)
}

func (b *Bridge) loadSpelled(t *Type, p address) (vm.Value, error) {
	v, err := b.loadPlain(t.Go.Kind(), p)
	switch {
	case err != nil:
		return v, err
	case t.spelling == spellDigits:
		s, err := b.r.ToString(v)
		return s.Value(), err
	case t.spelling == spellBigInt && v.IsNumber():
		return smallBigInt(b.r, big.NewInt(int64(v.Float()))), nil
	}
	return v, nil
}

// milliseconds converts the parts separately, since the whole may not fit a float.
func milliseconds(d time.Duration) float64 {
	if d > -vm.MaxSafeInteger && d < vm.MaxSafeInteger {
		return float64(d) / 1e6
	}
	return float64(d/time.Millisecond) + float64(d%time.Millisecond)/1e6
}

func (b *Bridge) loadJSONNumber(text string) (vm.Value, error) {
	if text == "" { // as encoding/json writes the zero value
		return vm.Int32(0), nil
	}
	if i, err := strconv.ParseInt(text, 10, 64); err == nil && i != 0 {
		return integer(b.r, i), nil
	}
	v, err := jsoncodec.Unmarshal(b.r, []byte(text))
	if vm.AsThrow(err) != nil || err == nil && !v.IsBigInt() && (!v.IsNumber() || math.IsInf(v.Float(), 0)) {
		return vm.Undefined, b.r.TypeErrorf("the json.Number %.80q is not a finite number", text)
	}
	return v, err
}

func (b *Bridge) loadBytes(data []byte, mode access) (vm.Value, error) {
	if mode&accessReadOnly == 0 {
		b.writableBytes.add(data)
		buffer := b.r.NewHostBuffer(data)
		if h := b.written.Get(numberOf(dataOfBytes(data))); h != nil {
			buffer.Holds = &heldValue{h, reflect.ValueOf(data)}
		}
		return b.r.NewUint8Array(buffer).Value(), nil
	}
	copyOf := b.r.CopyToBuffer
	if len(data) >= minLong {
		copyOf = b.longBytes
	}
	buffer, err := copyOf(data)
	if err != nil {
		return vm.Undefined, err
	}
	return b.r.NewUint8Array(buffer).Value(), nil
}

func (b *Bridge) marshalText(m encoding.TextMarshaler) (string, error) {
	var text []byte
	err := b.callOut(func() (err error) {
		text, err = m.MarshalText()
		return err
	})
	return string(text), err
}
