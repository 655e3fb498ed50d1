package rules

import (
	"encoding"
	"encoding/json"
	"fmt"
	"math/big"
	"net/netip"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/pith/pith"
)

// sort is what a type is to equal.
type sort uint8

const (
	sortContainer sort = iota
	sortBool
	sortString
	sortNumber
	sortDecimal // a number that is an object in script, and may be written as text
	sortTime
	sortText // known by its text, such as an address
	sortTemporal
)

// facts is what equal knows of a type.
type facts struct {
	sort sort
	// method is an Equal, Cmp or Compare of the pointer, for sortText.
	method reflect.Method
	// fields leads to those of a struct that script can see, which is all that counts of a
	// plainStruct. An opaque one keeps what it has from script.
	fields              [][]int
	plainStruct, opaque bool
	// mayConvert says that only the runtime knows what script sees.
	mayConvert, dynamic, uncomparable bool
}

var (
	factsByType sync.Map // reflect.Type to *facts
	stringFacts = &facts{sort: sortString}
)

func factsOf(t reflect.Type) *facts {
	if t == reflect.TypeFor[string]() {
		return stringFacts
	}
	f, ok := factsByType.Load(t)
	if !ok {
		f, _ = factsByType.LoadOrStore(t, newFacts(t))
	}
	return f.(*facts)
}

var knownSorts = map[reflect.Type]sort{
	reflect.TypeFor[time.Time](): sortTime, reflect.TypeFor[netip.Addr](): sortText,
	reflect.TypeFor[time.Duration](): sortNumber, reflect.TypeFor[json.Number](): sortNumber, reflect.TypeFor[big.Int](): sortNumber,
	reflect.TypeFor[decimal](): sortDecimal, reflect.TypeFor[apd.Decimal](): sortDecimal,
	reflect.TypeFor[big.Float](): sortDecimal, reflect.TypeFor[big.Rat](): sortDecimal,
	reflect.TypeFor[version](): sortText, reflect.TypeFor[plainTemporal](): sortTemporal,
}

func newFacts(t reflect.Type) *facts {
	f, zero, pointer := new(facts), reflect.Zero(t), reflect.PointerTo(t)
	f.dynamic = pointer.Implements(reflect.TypeFor[pith.Dynamic]())
	if t.Kind() == reflect.Struct {
		f.describeStruct(t)
	}
	hasText := pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]())
	known, isKnown := knownSorts[t]
	switch kind := t.Kind(); {
	case isKnown:
		f.sort = known
	case pointer.Implements(reflect.TypeFor[scaled]()) && f.opaque:
		f.sort = sortDecimal
	case kind == reflect.Bool:
		f.sort = sortBool
	case kind == reflect.String:
		f.sort = sortString
	case zero.CanInt() || zero.CanUint() || zero.CanFloat():
		f.sort = sortNumber
	case kind != reflect.Struct && kind != reflect.Map && !isList(zero):
		f.uncomparable = true
	case hasText && (kind == reflect.Struct && len(f.fields) == 0 || isList(zero) && t.Elem().Kind() == reflect.Uint8),
		f.opaque && (pointer.Implements(reflect.TypeFor[fmt.Stringer]()) || pointer.Implements(reflect.TypeFor[error]())):
		f.sort = sortText
	}
	if f.sort == sortText || f.sort == sortContainer && (hasText || f.opaque || pointer.Implements(reflect.TypeFor[fmt.Stringer]())) {
		if f.method = equalityOf(t); f.method.Func.IsValid() && (f.opaque || f.method.Name == "Equal") && t.Kind() == reflect.Struct {
			f.sort = sortText
		}
	}
	f.mayConvert = !isKnown && t.PkgPath() != "" && f.sort <= sortNumber && t.Kind() != reflect.Map && !isList(zero)
	return f
}

func (f *facts) describeStruct(t reflect.Type) {
	var taken [][]int // the fields that stand for all that is embedded in them
	for _, field := range reflect.VisibleFields(t) {
		if slices.ContainsFunc(taken, func(outer []int) bool {
			return len(outer) < len(field.Index) && slices.Equal(outer, field.Index[:len(outer)])
		}) {
			continue
		}
		tag, tagged := field.Tag.Lookup("pith")
		if !tagged {
			tag = field.Tag.Get("json")
		}
		if tag == "-" || field.Type.PkgPath() == "sync" {
			taken = append(taken, field.Index)
		} else if field.IsExported() {
			taken, f.fields = append(taken, field.Index), append(f.fields, field.Index)
		}
	}
	_, isMessage := reflect.PointerTo(t).MethodByName("ProtoReflect")
	f.plainStruct = len(f.fields) > 0 && !f.dynamic
	f.opaque = len(f.fields) == 0 && t.Size() > 0 && !f.dynamic && !isMessage
}

// equalityOf returns the method by which a t compares itself with another, if it has one.
func equalityOf(t reflect.Type) reflect.Method {
	for _, name := range [...]string{"Equal", "Cmp", "Compare"} {
		m, ok := reflect.PointerTo(t).MethodByName(name)
		if ok && m.Type.NumIn() == 2 && m.Type.NumOut() == 1 && (m.Type.In(1) == t || m.Type.In(1) == reflect.PointerTo(t)) &&
			(m.Type.Out(0).Kind() == reflect.Bool || m.Type.Out(0).Kind() == reflect.Int) {
			return m
		}
	}
	return reflect.Method{}
}
