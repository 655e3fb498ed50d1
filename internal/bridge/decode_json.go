package bridge

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// A type with an UnmarshalJSON method has two forms: the one in which script reads
// it, and its JSON. A value that fits the first is taken to be in it, so that what
// script has read can be written back, unless the value is known to come from JSON.
// Any other value goes to the method.

var jsonUnmarshalerType = reflect.TypeFor[json.Unmarshaler]()

// decodeJSONPrimitive fills a t that has UnmarshalJSON, if v is for that method.
func (d *decoder) decodeJSONPrimitive(t *Type, p address, v vm.Value) (done bool, err error) {
	isNumber := v.IsNumber() || v.IsBigInt()
	fits := false
	switch t.base {
	case KindBool:
		fits = v.IsBool()
	case KindInteger, KindFloat:
		fits = isNumber || v.IsString() && t.spelling == spellDigits && !d.parsed
	case KindString, KindBytes:
		fits = v.IsString()
	}
	switch {
	case v.IsUndefined() || v.IsSymbol() || v.IsNullish() && t.nilable:
		return false, nil
	case !d.parsed && (fits || v.IsString() && t.unmarshalsText):
		return false, nil
	case v.IsNumber() && v.Float()-v.Float() != 0:
		return false, nil
	}
	text, err := d.primitiveJSON(v)
	if err != nil {
		return true, err
	}
	fresh, err := d.unmarshalJSON(t, p, v, text)
	_, refused := err.(*ConversionError)
	switch {
	case fits && isNumber && (err == nil || refused):
		return d.checkNumber(t, v, fresh)
	case err != nil:
		return true, err
	case v.IsNullish() && !d.parsed:
		if kept, err := d.keepsNull(t, p, fresh); !kept || err != nil {
			return err != nil, err
		}
	}
	t.copy(p, fresh)
	return true, nil
}

// checkNumber refuses a number from JSON that UnmarshalJSON has read as another, at
// read. Script may have put it there in either unit, and nothing tells which.
func (d *decoder) checkNumber(t *Type, v vm.Value, read address) (done bool, err error) {
	if read == nil {
		return false, nil
	}
	own, decodeNumber := t.new(), decodeFloat
	if t.base == KindInteger {
		decodeNumber = decodeInteger
	}
	if decodeNumber(t, own, v) == nil && t.same(own, read) {
		return false, nil
	}
	meant, _ := numberAt(t.Go.Kind(), read)
	return true, mismatch(v, t, fmt.Sprintf("it comes from JSON, where it stands for %s; write that number, or pass the JSON as text",
		vm.Describe(vm.Number(meant))))
}

// keepsNull reports whether UnmarshalJSON has made something of a null, as an
// optional type does. Most ignore it.
func (d *decoder) keepsNull(t *Type, before, after address) (kept bool, err error) {
	if t.marshalling != marshalsJSON {
		return !reflect.DeepEqual(t.pointer(before), t.pointer(after)), nil
	}
	err = d.callOut(func() {
		text, refusal := t.marshalling.marshal(t.pointer(after))
		kept = refusal == nil && string(text) == "null"
	})
	return kept, err
}

// decodeJSONObject fills a t that has UnmarshalJSON, if v is for that method.
func (d *decoder) decodeJSONObject(t *Type, p address, v vm.Value) (done bool, err error) {
	o, w, traits := v.Object(), wrapperOf(v), t.jsonTraits()
	if w != nil && w.class.Go == t.Go || traits&guarded != 0 || o.IsCallable() {
		return false, nil
	}
	// Without a marshaler, the type's JSON is most likely its fields.
	hasOwnForm := t.marshalling != marshalsNot
	how := fitsNot
	if !o.IsParsed() || !hasOwnForm {
		if how, err = d.fitOf(t, o, hasOwnForm); err != nil {
			return true, err
		}
	}
	// Then the method checks the fields or gives defaults, and may run where it
	// would read them as script means them.
	fits := how == fitsWell
	readsAlike := !hasOwnForm && traits&otherUnits == 0 && (o.IsParsed() || traits&beyondJSON == 0 && t.base == KindStruct && w == nil)
	if how == fitsBadly || fits && !readsAlike {
		return false, nil
	}
	text, err := jsoncodec.MarshalData(d.b.r, v)
	if lost, ok := errors.AsType[jsoncodec.NotData](err); ok {
		if fits {
			return false, nil
		}
		return true, mismatch(v, t, "its UnmarshalJSON cannot be given "+describe(lost.Value))
	}
	if err != nil {
		return true, err
	}
	fresh, err := d.unmarshalJSON(t, p, v, text)
	if err == nil {
		t.copy(p, fresh)
	} else if _, wantsOther := errors.AsType[*json.UnmarshalTypeError](err); wantsOther && fits {
		return false, nil
	}
	return true, err
}

// fit is how an object suits a type's own fields, entries or elements.
type fit uint8

const (
	fitsNot fit = iota
	fitsWell
	// fitsBadly is meant for them, and has a property that UnmarshalJSON would drop without a word.
	fitsBadly
)

func fitIf(fits bool) fit {
	if fits {
		return fitsWell
	}
	return fitsNot
}

func (d *decoder) fitOf(t *Type, o *vm.Object, hasOwnForm bool) (fit, error) {
	r := d.b.r
	isArray, err := r.IsArray(o.Value())
	switch {
	case err != nil:
		return fitsNot, err
	case t.base == KindList || t.base == KindBytes:
		if _, isBytes := vm.BytesOf(o.Value()); isArray || isBytes {
			return fitsWell, nil
		}
		method, err := r.IteratorMethod(o.Value())
		return fitIf(!method.IsUndefined()), err
	case t.base == KindMap || t.base == KindKeyedMap:
		return fitIf(!isArray), nil
	case t.base != KindStruct || isArray || !isRecord(o):
		return fitsNot, nil
	}
	keys, err := r.EnumerableKeys(o)
	if err != nil {
		return fitsNot, err
	}
	unknown := slices.IndexFunc(keys, func(k vm.Key) bool { return t.fieldFor(k) == nil })
	switch {
	case unknown < 0:
		return fitIf(len(t.members().fields) > 0), nil
	case Nearest(keys[unknown].String(), t.fieldNames()) != "",
		!hasOwnForm && slices.ContainsFunc(keys, func(k vm.Key) bool { return t.fieldFor(k) != nil }):
		return fitsBadly, nil
	}
	return fitsNot, nil
}

// unmarshalJSON returns a copy of the value at p, into which text, the JSON of v, has been read.
func (d *decoder) unmarshalJSON(t *Type, p address, v vm.Value, text []byte) (address, error) {
	const growth = 4 // a guess at what the method makes of each byte
	if err := d.charge(int64(t.size) + growth*int64(len(text))); err != nil {
		return nil, err
	}
	fresh := t.clone(p)
	for _, m := range t.members().methods {
		if m.Name == "UnmarshalJSON" && m.origin.from(fresh) == nil {
			return nil, mismatch(v, t, "its UnmarshalJSON belongs to an embedded value that is nil")
		}
	}
	var refusal error
	if err := d.callOut(func() { refusal = t.pointer(fresh).(json.Unmarshaler).UnmarshalJSON(text) }); err != nil {
		return nil, err
	}
	if refusal != nil {
		e := mismatch(v, t, fmt.Sprintf("%.200s", refusal))
		e.cause = refusal
		return nil, e
	}
	return fresh, nil
}

// callOut runs the program's own code, inside an entry or not.
func (d *decoder) callOut(f func()) error {
	if d.b == nil {
		f()
		return nil
	}
	return d.b.callOut(func() error {
		f()
		return nil
	})
}

func (d *decoder) primitiveJSON(v vm.Value) ([]byte, error) {
	if d.b == nil {
		return MarshalPrimitive(v)
	}
	return jsoncodec.Marshal(d.b.r, v)
}

// jsonTraits say how encoding/json would fill a type otherwise than the decoder.
type jsonTraits uint8

const (
	// guarded has a field that script may not set, and encoding/json would.
	guarded jsonTraits = 1 << iota
	// otherUnits has a duration, bytes or a type with an adapter.
	otherUnits
	// beyondJSON has a part that can hold what JSON cannot, has a form of its own, or
	// is one from which encoding/json drops what does not fit.
	beyondJSON
	// notData has a func or a channel, which encoding/json refuses.
	notData
)

func (t *Type) jsonTraits() jsonTraits {
	t.traitsOnce.Do(func() { t.traits = t.traitsWithin(map[*Type]bool{t: true}) })
	return t.traits
}

func (t *Type) traitsWithin(seen map[*Type]bool) (traits jsonTraits) {
	visit := func(part *Type) {
		if seen[part] {
			return
		}
		seen[part] = true
		traits |= part.traitsWithin(seen)
		if part.marshalling != marshalsNot || part.base == KindStruct || part.base == KindList && !part.isSlice {
			traits |= beyondJSON
		}
	}
	switch t.base {
	case KindBool, KindInteger, KindFloat, KindString:
		if t.spelling != spellNatural {
			traits |= beyondJSON
		}
	case KindDuration, KindBytes, KindAdapted:
		if t.spelling != spellBase64 {
			traits |= otherUnits
		}
		traits |= beyondJSON
	case KindPointer, KindList, KindMap:
		visit(t.Elem)
	case KindStruct:
		if t.members().guarded {
			traits |= guarded
		}
		for _, f := range t.members().fields {
			if visit(f.Type); f.tagged && t.dialect.FieldTag != "json" {
				traits |= beyondJSON
			}
		}
	case KindFunc, KindSequence, KindChannel, KindUnsupported:
		traits |= beyondJSON | notData
	default:
		traits |= beyondJSON
	}
	return traits
}

// unquote returns what the string v stands for in a t that has the tag option
// string, or v. Script reads such a field without the quotes, unless it is an integer.
func (d *decoder) unquote(t *Type, v vm.Value) (vm.Value, error) {
	s := v.Str()
	switch {
	case t.base == KindString:
		if d.parsed && s.Len() >= 2 && s.At(0) == '"' {
			inner, err := jsoncodec.Parse(d.b.r, s, vm.Undefined)
			if vm.AsThrow(err) == nil {
				return inner, err
			}
		}
	case t.base == KindBool && s.Len() <= len("false") && (s.String() == "true" || s.String() == "false"):
		return vm.Bool(s.String() == "true"), nil
	case t.base == KindFloat && isNumeral(s):
		if f, err := strconv.ParseFloat(s.String(), int(8*t.size)); err == nil {
			return vm.Number(f), nil
		}
	}
	return v, nil
}

// isNumeral reports whether s, which may be nil, is a number of JSON and not very long.
func isNumeral(s *vm.String) bool {
	if s == nil || s.Len() == 0 || s.Len() > maxNameLength {
		return false
	}
	isDigit := func(c uint16) bool { return c >= '0' && c <= '9' }
	return (s.At(0) == '-' || isDigit(s.At(0))) && isDigit(s.At(s.Len()-1)) && json.Valid([]byte(s.String()))
}

// SetParsed implements vm.HostRecord.
func (w *wrapper) SetParsed(k vm.Key, v vm.Value) error {
	c, b := w.class, w.class.b
	var f *Field
	t := c.Elem
	if c.Kind == KindStruct && !k.IsSymbol() {
		if f = c.fieldFor(k); f != nil {
			f = f.filledBy(v, true)
			t = f.Type
		}
	}
	if t == nil || v.IsObject() || c.readOnly || k.IsSymbol() {
		return w.set(k, v)
	}
	if target, _ := t.Deref(); target.unmarshalsJSON || target.spelling == spellDigits && target.base == KindString {
		d, p := b.decoder(toPass), t.new()
		d.parsed = true
		err := d.run(t, p, v)
		if err == nil {
			v, err = b.load(t, p, 0, "")
		}
		if err != nil {
			return b.refuse(err, "", property(k.String()))
		}
	}
	if f != nil {
		return f.Store(b.r, w.self, v)
	}
	return w.set(k, v)
}
