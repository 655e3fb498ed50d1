package reduce

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/strlit"
	"github.com/pith/pith/internal/vm"
)

// role is what is done with a value. A literal object is new each time, can be
// changed and has no Go type, so it will do only in a role that shows none of that.
type role uint8

const (
	asValue    role = iota // anything: only a primitive has a literal
	asTest                 // its truth
	asPresence             // whether it is null or undefined, and its truth
	asOperand              // it is converted, which a Date may be
	asList                 // its elements are read
	asTable                // it is a list or a map, and looked up by a key
	asCallee               // it is called, so a name will do
	asMethod               // it is a method, which is called on its object
	asResult               // it is decoded into Go
)

type use struct {
	role role
	// ofList says that a method only reads a list.
	ofList bool
}

func (u use) receiver() use {
	if u.ofList {
		return use{role: asList}
	}
	return use{}
}

// value is what a known part of the rule gave.
type value struct {
	// text is empty if it has no literal.
	text                  string
	precedence            precedence
	kind                  vm.Kind
	truthy, isDate, isNaN bool
	// elements has the kinds of those of a list.
	elements bridge.Kinds
	// namesDate says that the literal is or holds a Date.
	namesDate bool
	// rounds says that it is a fraction which a float32 does not hold.
	rounds bool
}

var undefined = &value{text: "undefined", precedence: primary, kind: vm.KindUndefined}

func (v *value) isNullish() bool { return v.kind == vm.KindUndefined || v.kind == vm.KindNull }

func (v *value) piece() piece {
	return piece{
		text: literalMark + v.text + literalMark, precedence: v.precedence, value: v, inert: true,
		truthy: verdictOf(v.truthy), nullish: verdictOf(v.isNullish()), boolean: v.kind == vm.KindBoolean,
	}
}

// read describes x. parts is for what a list or a map holds, and result is the type that
// the rule's result is decoded into.
func (v *value) read(r *vm.Realm, x vm.Value, how use, parts *need, result *bridge.Type) error {
	v.kind, v.truthy, v.precedence = x.Kind(), x.ToBoolean(), primary
	w := writer{r: r, ok: true}
	part := func(x vm.Value) {
		v.elements |= 1 << x.Kind()
		w.needed(x, parts)
	}
	switch {
	case how.role == asTest:
		return nil
	case !x.IsObject():
		w.primitive(x)
	case how.role == asOperand:
		w.needed(x, &need{converted: true})
		v.isDate = w.namesDate
	case how.role == asResult:
		w.typed = !holdsAny(result.Go, map[reflect.Type]bool{})
		w.data(x)
	case (how.role == asList || how.role == asTable) && w.isList(x):
		w.list(x, part)
	case how.role == asTable && isGoMap(x): // a key finds only its entries
		w.WriteString("{__proto__: null")
		w.entries(x, ", ", part)
	default:
		return nil
	}
	if !w.ok || w.err != nil {
		if vm.AsThrow(w.err) != nil { // the rule might never have read that part
			return nil
		}
		return w.err
	}
	switch v.text, v.namesDate = w.String(), w.namesDate; {
	case v.text[0] == '{':
		v.precedence = objectLiteral
	case v.text[0] == '-':
		v.precedence = unary
	case x.IsNumber():
		v.precedence = postfix
	}
	if x.IsNumber() {
		f := x.Float()
		v.isNaN, v.rounds = math.IsNaN(f), float64(float32(f)) != f && f != math.Trunc(f)
	}
	return nil
}

// holdsAny reports whether a t may hold an interface, which would show a value's Go type.
func holdsAny(t reflect.Type, seen map[reflect.Type]bool) bool {
	if seen[t] {
		return false
	}
	switch seen[t] = true; t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return holdsAny(t.Elem(), seen)
	case reflect.Struct:
		for f := range t.Fields() {
			if holdsAny(f.Type, seen) {
				return true
			}
		}
	}
	return t.Kind() == reflect.Interface
}

func isGoMap(x vm.Value) bool {
	t := bridge.TypeOfWrapped(x)
	return t != nil && t.Kind == bridge.KindMap
}

// A literal is no larger or deeper than this.
const maxLiteral, maxDepth = 16 << 20, 64

// writer writes a literal, until something has none.
type writer struct {
	strings.Builder
	r   *vm.Realm
	ok  bool
	err error
	// typed says that the result's type decides what a list or a map becomes.
	typed     bool
	namesDate bool
	depth     int
}

func (w *writer) goesOn() bool {
	if w.ok = w.ok && w.Len() < maxLiteral; w.ok && w.err == nil {
		w.err = w.r.Step(1)
	}
	return w.ok && w.err == nil
}

func (w *writer) primitive(x vm.Value) {
	switch x.Kind() {
	case vm.KindString:
		text := x.Str().WTF8()
		w.ok = w.ok && utf8.ValidString(text) && text == x.Str().String()
		w.WriteString(strlit.Quote(text))
	case vm.KindNumber:
		switch f := x.Float(); {
		case f == 0 && math.Signbit(f):
			w.WriteString("-0")
		case math.Abs(f) > vm.MaxSafeInteger && !math.IsInf(f, 0): // digits alone would be taken for an exact integer
			w.WriteString(strconv.FormatFloat(f, 'e', -1, 64))
		default:
			w.WriteString(numtext.Format(f))
		}
	case vm.KindBigInt:
		w.WriteString(x.BigInt().String() + "n")
	case vm.KindUndefined, vm.KindNull, vm.KindBoolean:
		w.WriteString(vm.Describe(x))
	default:
		w.ok = false
	}
}

func (w *writer) isList(x vm.Value) bool {
	is, _ := w.r.IsArray(x) // a revoked proxy is none
	return is
}

func (w *writer) list(x vm.Value, write func(vm.Value)) {
	var n int64
	n, w.err = w.r.LengthOfArrayLike(x.Object())
	w.WriteByte('[')
	for i := int64(0); i < n && w.goesOn(); i++ {
		if i > 0 {
			w.WriteString(", ")
		}
		if w.ok, w.err = w.r.HasOwnProperty(x.Object(), w.r.IntKey(i)); w.goesOn() {
			w.property(x, w.r.IntKey(i), write)
		}
	}
	w.WriteByte(']')
}

func (w *writer) property(x vm.Value, k vm.Key, write func(vm.Value)) {
	var v vm.Value
	if v, w.err = w.r.Get(x.Object(), k); w.err == nil {
		write(v)
	}
}

// entries writes x's own, the first after the separator, and the closing brace.
func (w *writer) entries(x vm.Value, separator string, write func(vm.Value)) {
	var keys []vm.Key
	keys, w.err = w.r.EnumerableKeys(x.Object())
	w.keyed(x, keys, separator, func(vm.Key) func(vm.Value) { return write })
}

func (w *writer) keyed(x vm.Value, keys []vm.Key, separator string, writerOf func(vm.Key) func(vm.Value)) {
	for _, k := range keys {
		if w.ok = w.ok && utf8.ValidString(k.String()) && !strings.ContainsRune(k.String(), utf8.RuneError); !w.goesOn() {
			return
		}
		w.WriteString(separator + key(k.String()) + ": ")
		w.property(x, k, writerOf(k))
		separator = ", "
	}
	w.WriteByte('}')
}

// needed writes a primitive, or as much of an object as n asks for.
func (w *writer) needed(x vm.Value, n *need) {
	if !x.IsObject() || n == nil {
		w.primitive(x)
		return
	}
	names := slices.Sorted(maps.Keys(n.fields))
	switch d := vm.PayloadOf[vm.Date](x); {
	case n.converted:
		if w.ok = w.ok && d != nil && !math.IsNaN(d.Time) && !n.listed && len(names) == 0; w.ok {
			w.namesDate = true
			w.WriteString("new Date(" + strlit.Quote(date.ISOString(d.Time)) + ")")
		}
	case n.listed:
		if w.ok = w.ok && w.isList(x) && (len(names) == 0 || slices.Equal(names, []string{"length"})); w.ok {
			w.list(x, func(element vm.Value) { w.needed(element, n.element) })
		}
	default:
		keys := make([]vm.Key, len(names))
		for i, name := range names {
			keys[i] = w.r.TextKey(name)
		}
		w.WriteByte('{')
		w.keyed(x, keys, "", func(k vm.Key) func(vm.Value) {
			return func(field vm.Value) { w.needed(field, n.fields[k.String()]) }
		})
	}
}

// data writes a result.
func (w *writer) data(x vm.Value) {
	t := bridge.TypeOfWrapped(x)
	switch w.depth++; {
	case !x.IsObject():
		w.primitive(x)
	case w.depth > maxDepth, t != nil && (!w.typed || t.MarshalsItself()):
		w.ok = false
	case w.isList(x):
		w.list(x, w.data)
	case isGoMap(x), t == nil && x.Object().Proto() == w.r.Intrinsic(&vm.ObjectPrototype):
		w.WriteByte('{')
		w.entries(x, "", w.data)
	default:
		w.ok = false
	}
	w.depth--
}

// key returns name as the key of a property.
func key(name string) string {
	if name == "__proto__" {
		return `["__proto__"]`
	}
	for i := range len(name) {
		if !isWordByte(name[i]) || i == 0 && name[0] >= '0' && name[0] <= '9' {
			return strlit.Quote(name)
		}
	}
	if name == "" {
		return `""`
	}
	return name
}
