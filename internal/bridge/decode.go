package bridge

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strings"
	"time"

	"github.com/dop251/base64dec"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// purpose is what a decoded value is for.
type purpose uint8

const (
	toKeep   purpose = iota // Go asked for it
	toPass                  // an argument of a Go function
	toFind                  // a key to look up
	toStore                 // script is writing it into Go memory
	toDetach                // it leaves the runtime's goroutine, so must be plain data
)

// decoder fills Go memory from script values.
type decoder struct {
	// b is nil when a primitive is decoded outside any entry.
	b       *Bridge
	host    *host.Host
	purpose purpose
	// callbacks is the access that a decoded script function has to its arguments.
	callbacks access
	// async is the call of the Async function that the value is for, if any.
	async *host.AsyncCall
	// parsed says that the value at hand is a member of an object made from JSON.
	parsed bool
	// converted is what a toJSON method last gave, which is not asked again.
	converted *vm.Object
	// owed is the memory allocated and not yet charged.
	owed     int64
	exported map[*vm.Object]any
	// made is the memory that script gives Go, and reused the most that it had given
	// in the Go values among that. views counts the read-only ones.
	made, reused int64
	views        int
	// guard is of what is being stored, where that may hide a part of a view.
	guard *guard
}

func (b *Bridge) decoder(p purpose) decoder { return decoder{b: b, host: b.host, purpose: p} }

// Decode stores v in *ptr. An object needs an entry, and a primitive none.
func Decode(v host.Handle, ptr any) error {
	target := reflect.ValueOf(ptr)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return fmt.Errorf("pith: Decode needs a pointer that is not nil, not this %T", ptr)
	}
	d, dialect := decoder{host: v.Host}, host.Dialect{}
	if v.Raw.IsObject() {
		d.b = Of(v.Host)
	}
	if v.Host != nil {
		dialect = v.Host.Dialect()
	}
	return d.run(TypeOf(target.Type().Elem(), dialect), target.UnsafePointer(), v.Raw)
}

// Detach returns v as a T, whose plan is t. The result is plain data, which
// refers to nothing in the realm. A scalar takes no allocation.
func Detach[T any](b *Bridge, t *Type, v vm.Value) (result T, err error) {
	d := b.decoder(toDetach)
	if t.layout == layoutOther {
		p := new(T)
		if err = d.run(t, addressOf(p), v); err == nil {
			result = *p
		}
		return result, err
	}
	f := b.takeFrame()
	p := f.room(t.layout)
	if err = d.run(t, p, v); err == nil {
		result = *at[T](p)
	}
	f.clear(t.layout)
	b.spare = f
	return result, err
}

// run is decode for a whole value: it settles the memory too.
func (d *decoder) run(t *Type, p address, v vm.Value) error {
	if d.b == nil {
		return d.decode(t, p, v)
	}
	mark := d.b.r.RootMark()
	err := d.decode(t, p, v)
	if err == nil && d.purpose == toStore && d.owed > 0 {
		err = d.settle()
	}
	d.reportMade()
	d.b.r.DropRoots(mark)
	return err
}

// charge counts memory that is about to be allocated. Script can make much of
// little: a sparse array, or one object met many times.
func (d *decoder) charge(bytes int64) error {
	const batch = 4 << 10
	d.made += bytes
	if d.owed += bytes; d.owed < batch || d.b == nil {
		return nil
	}
	return d.settle()
}

func (d *decoder) settle() error {
	owed := d.owed
	if d.owed = 0; d.purpose == toStore {
		return d.host.Retain(owed)
	}
	return d.b.r.RequestScratch(owed)
}

func (d *decoder) hand(v vm.Value) (host.Handle, error) {
	switch {
	case d.purpose == toDetach:
		return host.Handle{}, &ConversionError{message: "cannot take " + describe(v) + " out of the runtime: it is not plain data"}
	case d.b == nil:
		return host.Handle{Host: d.host, Raw: v}, nil
	case d.purpose == toStore:
		d.host.RetainValue(v)
	case !v.IsNumber():
		d.b.r.AddRoot(v)
		d.passValue(v, nil)
	}
	return d.b.hand(v), nil
}

// decode stores v in the variable of type t at p. A scalar is written only if it fits.
func (d *decoder) decode(t *Type, p address, v vm.Value) (err error) {
	switch {
	case t.adapter != nil:
		return d.decodeAdapted(t, p, v)
	case t.base == KindValue, t.base == KindObject && v.IsObject():
		handle, err := d.hand(v)
		if err == nil {
			*at[host.Handle](p) = handle
		}
		return err
	case v.IsObject():
		return d.decodeObject(t, p, v)
	case t.unmarshalsJSON:
		if done, err := d.decodeJSONPrimitive(t, p, v); done {
			return err
		}
	case t.spelling == spellDigits && v.IsString():
		if v, err = d.unquote(t, v); err != nil {
			return err
		}
	}
	switch {
	case t.base == KindRawJSON && !v.IsUndefined():
		return d.decodeJSON(t, p, v)
	case v.IsNullish():
		if !t.nilable {
			return mismatch(v, t, "")
		}
		t.value(p).SetZero()
		return nil
	case t.unmarshalsText && v.IsString() && t.base != KindBigInt && t.spelling != spellBase64:
		return d.decodeText(t, p, v)
	}
	switch t.base {
	case KindBool:
		if v.IsBool() {
			*at[bool](p) = v.ToBoolean()
			return nil
		}
	case KindString:
		if v.IsString() {
			text, err := d.text(v.Str())
			if err == nil {
				*at[string](p) = text
			}
			return err
		}
	case KindInteger:
		return decodeInteger(t, p, v)
	case KindFloat:
		return decodeFloat(t, p, v)
	case KindDuration:
		return decodeDuration(t, p, v)
	case KindBigInt:
		i, reason := exactInteger(v)
		if i == nil {
			return mismatch(v, t, reason)
		}
		*at[big.Int](p) = *new(big.Int).Set(i)
		return d.charge(int64(i.BitLen() / 8))
	case KindJSONNumber:
		if v.IsBigInt() || v.IsNumber() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0) || t.spelling == spellDigits && isNumeral(v.Str()) {
			*at[string](p) = host.Handle{Raw: v}.String()
			return d.charge(int64(len(*at[string](p))))
		}
	case KindBytes:
		if v.IsString() {
			return d.decodeBytes(t, p, v)
		}
	case KindPointer:
		return d.decodePointer(t, p, v)
	case KindInterface:
		return d.decodeInterface(t, p, v)
	}
	return mismatch(v, t, "")
}

func (d *decoder) text(s *vm.String) (string, error) {
	if s.Len() <= vm.MaxCopiedSlice && d.purpose != toStore {
		text := s.String()
		d.made += int64(len(text))
		return text, nil
	}
	memory, shared := s.TextMemory()
	if shared && d.purpose != toStore {
		if d.b != nil { // a getter may have made it
			d.b.r.AddRoot(s)
		}
		d.made += int64(s.Len())
		d.passSpan(dataOf(memory), uintptr(len(memory)), int64(len(memory)))
		return s.String(), nil
	}
	if err := d.charge(int64(s.Len())); err != nil {
		return "", err
	}
	text, err := d.goText(s)
	if err != nil {
		return "", err
	}
	if shared {
		// A substring would keep its parent alive where no census can see it.
		text = strings.Clone(text)
	}
	d.passSpan(dataOf(text), uintptr(len(text)), int64(len(text)))
	return text, d.charge(int64(len(text) - s.Len()))
}

// goText is s.String, but counted and interruptible.
func (d *decoder) goText(s *vm.String) (string, error) {
	if d.b == nil {
		return s.String(), nil
	}
	if _, shared := s.TextMemory(); !shared {
		d.b.r.RecordSteps(s.Len() / unitsPerStep)
	}
	return d.b.r.Text(s, (*vm.String).String)
}

// unitsPerStep is how much text that is not ASCII is converted in a step.
const unitsPerStep = 16

// exactInteger returns the integer that v is, or else why it is none.
func exactInteger(v vm.Value) (i *big.Int, reason string) {
	if !v.IsNumber() {
		return v.BigInt(), ""
	}
	switch f := v.Float(); {
	case f != math.Trunc(f) || math.IsInf(f, 0):
		return nil, "it is not an integer"
	case math.Abs(f) > vm.MaxSafeInteger:
		return nil, "a number beyond 2^53 may have been rounded; use a BigInt"
	default:
		return big.NewInt(int64(f)), ""
	}
}

func decodeInteger(t *Type, p address, v vm.Value) error {
	var i int64
	var large bool // i holds the bits of a uint64 beyond MaxInt64
	if v.IsInt32() {
		i = int64(v.Int32())
	} else if v.IsNumber() && v.Float() == math.Trunc(v.Float()) && math.Abs(v.Float()) <= vm.MaxSafeInteger {
		i = int64(v.Float())
	} else {
		exact, reason := exactInteger(v)
		if s := v.Str(); s != nil && t.spelling == spellDigits && s.Len() <= len("+18446744073709551615") {
			exact, _ = new(big.Int).SetString(s.String(), 10)
		}
		switch {
		case exact == nil:
			return mismatch(v, t, reason)
		case exact.IsInt64():
			i = exact.Int64()
		case exact.IsUint64():
			i, large = int64(exact.Uint64()), true
		default:
			return mismatch(v, t, "it is out of range")
		}
	}
	unused := 64 - 8*t.size
	fits := !large && i<<unused>>unused == i
	if !t.signed {
		fits = (large || i >= 0) && uint64(i)<<unused>>unused == uint64(i)
	}
	switch {
	case !fits:
		return mismatch(v, t, "it is out of range")
	case t.size == 8:
		*at[int64](p) = i
	case t.size == 4:
		*at[int32](p) = int32(i)
	case t.size == 2:
		*at[int16](p) = int16(i)
	default:
		*at[int8](p) = int8(i)
	}
	return nil
}

func decodeFloat(t *Type, p address, v vm.Value) error {
	var f float64
	switch {
	case v.IsNumber():
		f = v.Float()
	case v.IsBigInt():
		var accuracy big.Accuracy
		if f, accuracy = v.BigInt().Float64(); accuracy != big.Exact {
			return mismatch(v, t, "it would be rounded")
		}
	default:
		return mismatch(v, t, "")
	}
	switch {
	case t.size == 8:
		*at[float64](p) = f
	case math.IsInf(float64(float32(f)), 0) && !math.IsInf(f, 0):
		return mismatch(v, t, "it is out of range")
	default:
		*at[float32](p) = float32(f)
	}
	return nil
}

func decodeDuration(t *Type, p address, v vm.Value) error {
	if s := v.Str(); s != nil && s.Len() <= maxNameLength {
		parsed, err := time.ParseDuration(s.String())
		if err != nil {
			return mismatch(v, t, `give milliseconds, or text such as "1h30m"`)
		}
		*at[time.Duration](p) = parsed
		return nil
	}
	if !v.IsNumber() || math.IsNaN(v.Float()) {
		return mismatch(v, t, "")
	}
	switch ms := v.Float(); {
	case math.Abs(ms) > milliseconds(math.MaxInt64):
		return mismatch(v, t, "it is out of range")
	case ms == milliseconds(math.MaxInt64): // which was rounded up
		*at[time.Duration](p) = math.MaxInt64
	case ms == milliseconds(math.MinInt64):
		*at[time.Duration](p) = math.MinInt64
	default:
		whole, fraction := math.Modf(ms)
		*at[time.Duration](p) = time.Duration(whole)*time.Millisecond + time.Duration(math.Round(fraction*1e6))
	}
	return nil
}

func (d *decoder) decodeText(t *Type, p address, v vm.Value) error {
	if err := d.charge(int64(v.Str().Len())); err != nil {
		return err
	}
	fresh := t.new()
	err := d.unmarshalText(t, fresh, v.Str().String())
	if e, ok := err.(*ConversionError); ok {
		e.message = mismatch(v, t, fmt.Sprintf("%.200s", e.message)).message
	} else if err == nil {
		t.copy(p, fresh)
	}
	return err
}

func (d *decoder) unmarshalText(t *Type, p address, text string) error {
	for _, m := range t.members().methods {
		if m.Name == "UnmarshalText" && m.origin.from(p) == nil {
			return &ConversionError{message: "its UnmarshalText belongs to an embedded value that is nil"}
		}
	}
	var refusal error
	unmarshal := func() error {
		refusal = t.pointer(p).(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
		return nil
	}
	if d.b == nil {
		_ = unmarshal() // it reports through refusal
	} else if err := d.b.callOut(unmarshal); err != nil {
		return err
	}
	const longestQuoted = 64 << 10
	if refusal != nil && len(text) > longestQuoted { // its message is likely to quote the text, which is slow
		return &ConversionError{message: "its UnmarshalText refuses it", cause: refusal}
	}
	if refusal != nil {
		return &ConversionError{message: refusal.Error(), cause: refusal}
	}
	return nil
}

func (d *decoder) decodeBytes(t *Type, p address, v vm.Value) error {
	if err := d.charge(int64(v.Str().Len())); err != nil {
		return err
	}
	text, err := d.goText(v.Str())
	if err != nil {
		return err
	}
	if t.spelling != spellBase64 {
		*at[[]byte](p) = []byte(text)
		return nil
	}
	data := make([]byte, len(text)/4*3+3)
	n, err := base64dec.DecodeBase64(data, text)
	if err == nil && endsInLoneDigit(text) {
		err = errors.New("its base64 is cut short")
	}
	if err != nil {
		return mismatch(v, t, err.Error())
	}
	*at[[]byte](p) = data[:n]
	return nil
}

// endsInLoneDigit reports whether valid base64 has one digit in its last group, which
// is too few for a byte. base64dec drops it.
func endsInLoneDigit(text string) bool {
	return (len(text)-strings.Count(text, "=")-strings.Count(text, "\n")-strings.Count(text, "\r"))%4 == 1
}

func (d *decoder) decodeJSON(t *Type, p address, v vm.Value) error {
	var text []byte
	var err error
	switch {
	case v.IsSymbol() || v.IsCallable() || v.IsNumber() && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)):
		return mismatch(v, t, "JSON has no such value")
	case vm.PayloadOf[vm.Promise](v) != nil:
		return mismatch(v, t, "")
	case d.b != nil:
		text, err = jsoncodec.MarshalFinite(d.b.r, v)
		if within, ok := err.(jsoncodec.NotFinite); ok {
			return mismatch(within.Number, t, "JSON has no such value")
		}
	default:
		text, err = MarshalPrimitive(v)
	}
	if err != nil {
		return err
	}
	if cap(text) > 2*len(text) { // the encoder's least buffer is many times a short text
		text = bytes.Clone(text)
	}
	*at[[]byte](p) = text
	return d.charge(int64(cap(text)))
}

// MarshalPrimitive is jsoncodec.Marshal for a primitive, and needs no realm.
func MarshalPrimitive(v vm.Value) ([]byte, error) {
	switch {
	case v.IsString():
		return jsoncodec.MarshalString(v.Str()), nil
	case v.IsBool() || v.IsBigInt() || v.IsNumber() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		return []byte(host.Handle{Raw: v}.String()), nil
	}
	return []byte("null"), nil
}

// decodePointer fills a new variable, or for Decode the one that is there. An
// Object is a handle that others may hold, so it is always new.
func (d *decoder) decodePointer(t *Type, p address, v vm.Value) error {
	if target, _ := t.Deref(); target.Kind == KindPointer {
		return mismatch(v, t, "")
	}
	target := *at[address](p)
	if target == nil || t.Elem.base == KindObject {
		if err := d.charge(int64(t.Elem.size)); err != nil {
			return err
		}
		target = t.Elem.new()
	}
	if err := d.decode(t.Elem, target, v); err != nil {
		return err
	}
	*at[address](p) = target
	return nil
}

func (d *decoder) decodeInterface(t *Type, p address, v vm.Value) error {
	exported, err := d.export(v)
	if err != nil {
		return err
	}
	if t.isAny {
		*at[any](p) = exported
		if d.purpose == toStore && (v.IsNumber() || v.IsString()) {
			return d.charge(boxSize)
		}
		return nil
	}
	value := reflect.ValueOf(exported)
	if value.Type() == public.Value || !value.Type().Implements(t.Go) {
		return mismatch(v, t, "")
	}
	t.value(p).Set(value)
	return nil
}
