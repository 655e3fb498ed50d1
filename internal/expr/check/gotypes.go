package check

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/numtext"
)

// This file reads Go types.

// fromGo returns the type that script sees of a t.
func fromGo(t *bridge.Type) typ {
	target, nullable := t.Shown()
	if d := target.Described(); d != nil {
		result := fromData(d)
		if result.traits &^= traitUnverified; nullable {
			result = result.with(kindNull)
		}
		return result
	}
	result := typ{kinds: t.Yields(), lostOrder: t.LostOrder()}
	if result.kinds == bridge.AllKinds {
		result.quiet = result.kinds
	} else if !result.may(kindObject) {
		result.scalar = target
	}
	if nullable {
		result.traits = traitPointer
	}
	if nullable && target.Go.PkgPath() == "math/big" { // pointers by custom, and not because they may be missing
		result.quiet |= kindNull
	}
	switch target.Kind {
	case bridge.KindInteger:
		if result.traits = traitInteger; result.may(kindString) {
			result.traits = traitDigits
		}
	case bridge.KindFloat:
		result.traits = traitFloat
	case bridge.KindDuration:
		result.traits = traitDuration
	case bridge.KindTime:
		result.form, result.sort, result.builtIn, result.goType = formInstance, sortDate, standard().classes["Date"], target
	case bridge.KindInstance:
		return fromClass(t)
	case bridge.KindFunc:
		result.form, result.sort, result.signature = formFunction, sortFunction, target.Signature()
	case bridge.KindStruct, bridge.KindList, bridge.KindMap, bridge.KindOpaque:
		result.form, result.sort, result.goType = formGo, sortOf(target), target
	case bridge.KindBytes:
		result.sort, result.traits = sortBytes, traitWhole
	case bridge.KindKeyedMap:
		if result.traits = traitWhole; target.Key.Go.Kind() != reflect.Interface {
			result.sort = sortCollection
		}
	case bridge.KindSequence, bridge.KindChannel:
		result.sort = sortIterator
	case bridge.KindError:
		result.traits = traitWhole | traitError
	case bridge.KindInterface:
		if target.Go.Implements(reflect.TypeFor[error]()) {
			result.traits = traitWhole | traitError
		}
	}
	return result
}

func sortOf(t *bridge.Type) sort {
	switch {
	case t.Kind == bridge.KindList:
		return sortList
	case t.Kind == bridge.KindMap:
		return sortTable
	case t.ChoosesPrimitive():
		return sortAny
	case t.HasText() || t.Ordered():
		return sortValue
	}
	return sortStruct
}

// convertsItself reports whether t is a Go list or map with a conversion of its
// own, which an operator then meets in place of the container.
func (t typ) convertsItself() bool {
	return t.form == formGo && (t.goType.HasText() || t.goType.ChoosesPrimitive() || t.goType.Ordered())
}

// operand returns the sort that an operator which converts objects takes t for.
func (t typ) operand() sort {
	switch s := t.what(); {
	case s != sortList && s != sortTable || !t.convertsItself():
		return s
	case t.goType.ChoosesPrimitive():
		return sortAny
	}
	return sortValue
}

// verdict is an answer that may be unsure.
type verdict uint8

const (
	unsure verdict = iota
	yes
	no
)

// spellsNumber reports whether the text of a Go value is a number, as a
// decimal's is. No type says so; the text of its zero value gives it away.
func spellsNumber(t *bridge.Type) verdict {
	text, ok := t.ZeroText()
	path := t.Go.PkgPath()
	switch {
	case !t.HasText():
		return no
	case path == "math/big", ok && strings.TrimSpace(text) != "" && isNumeral(text):
		return yes
	case strings.HasPrefix(path, "net") && !strings.Contains(path, "."), path == "regexp", path == "time",
		ok && strings.ContainsAny(text, "0123456789"):
		return no
	}
	return unsure
}

// isNumeral reports whether JavaScript reads text as a number.
func isNumeral(text string) bool { return !math.IsNaN(numtext.Parse(text)) }

// optionalParts returns the names in script of the two fields of a struct such
// as sql.NullString. value is empty if it has several besides Valid.
func (t typ) optionalParts() (valid, value string, ok bool) {
	if t.form != formGo || t.goType.Kind != bridge.KindStruct || t.present() != kindObject {
		return "", "", false
	}
	if _, valuer := reflect.PointerTo(t.goType.Go).MethodByName("Value"); !valuer {
		return "", "", false
	}
	var others []string
	for _, name := range t.goType.Names(noMethods) {
		f := t.goType.Field(name)
		switch {
		case f == nil || f.Spelling(t.goType) != name || f.IsEmbedded():
		case strings.EqualFold(name, "valid") && f.Type.Kind == bridge.KindBool:
			valid = name
		default:
			others = append(others, name)
		}
	}
	if len(others) == 1 {
		value = others[0]
	}
	return valid, value, valid != ""
}

// IsOptional reports whether t is a struct such as sql.NullString.
func IsOptional(t *bridge.Type) bool {
	_, _, ok := typ{kinds: kindObject, form: formGo, goType: t}.optionalParts()
	return ok
}

// hasMethod reports whether script can call the Go method name of a t.
func (c *checker) hasMethod(t typ, name string) bool { return c.signatureOf(t, name) != nil }

func (c *checker) signatureOf(t typ, method string) *bridge.Signature {
	switch t.form {
	case formInstance:
		return t.builtIn.members[method].signature
	case formGo:
		if m := t.goType.Method(method); m != nil && m.Allowed(c.Methods) {
			return m.Signature()
		}
	}
	return nil
}

// numberFor returns the number that text stands for in a t, as source: a
// duration's milliseconds, or the value of an enum that has that name.
func (t typ) numberFor(text string) (source string, ok bool) {
	if d, err := time.ParseDuration(strings.ReplaceAll(text, " ", "")); err == nil && text != "0" {
		return numtext.Format(float64(d) / float64(time.Millisecond)), true
	}
	if t.scalar != nil && t.has(traitInteger) {
		if n, ok := t.scalar.IntegerNamed(text); ok {
			return strconv.FormatInt(n, 10), true
		}
	}
	return "", false
}

// isFloat32 reports whether t's numbers were float32s.
func (t typ) isFloat32() bool { return t.scalar != nil && t.scalar.Go.Kind() == reflect.Float32 }

// bounds returns the least and the greatest of t's numbers, which are whole, if that is known.
func (t typ) bounds() (low, high float64, ok bool) {
	if r, ok := resultBounds[t.origin]; ok {
		return r[0], r[1], true
	}
	if !t.has(traitInteger) {
		return 0, 0, false
	}
	if t.scalar == nil {
		return math.Inf(-1), math.Inf(1), true
	}
	bits := t.scalar.Go.Bits()
	if k := t.scalar.Go.Kind(); k == reflect.Int || k == reflect.Uint || k == reflect.Uintptr {
		bits = 64 // so that a rule loads alike where an int has 32 bits
	}
	if t.scalar.Go.Kind() >= reflect.Uint {
		return 0, math.Ldexp(1, bits) - 1, true
	}
	return -math.Ldexp(1, bits-1), math.Ldexp(1, bits-1) - 1, true
}

var (
	count = [2]float64{0, math.Inf(1)}
	index = [2]float64{-1, math.Inf(1)}
)

// resultBounds has those of the standard methods and properties.
var resultBounds = map[string][2]float64{
	"length": count, "size": count,
	"indexOf": index, "lastIndexOf": index, "findIndex": index, "findLastIndex": index, "search": index,
	"getMonth": {0, 11}, "getUTCMonth": {0, 11}, "getDay": {0, 6}, "getUTCDay": {0, 6}, "getDate": {1, 31}, "getUTCDate": {1, 31},
	"getHours": {0, 23}, "getUTCHours": {0, 23}, "getMinutes": {0, 59}, "getUTCMinutes": {0, 59},
	"getSeconds": {0, 59}, "getUTCSeconds": {0, 59}, "getYear": {-1900, 1000},
	"Temporal.hour": {0, 23}, "Temporal.minute": {0, 59}, "Temporal.dayOfWeek": {1, 7}, "Temporal.month": {1, 13},
}

// boundsAdvice says how the surprising ones count.
var boundsAdvice = map[string]string{
	"Temporal.dayOfWeek": "; Monday is 1, and Sunday 7", "Temporal.month": "; January is 1",
	"getMonth": "; January is 0", "getUTCMonth": "; January is 0",
	"getDay":    "; it is the day of the week, from 0 for Sunday, and getDate() that of the month",
	"getUTCDay": "; it is the day of the week, from 0 for Sunday, and getUTCDate() that of the month",
	"getYear":   "; it counts from 1900, so write getFullYear()",
}
