package gotypes

import (
	"encoding/json"
	"fmt"
	"iter"
	"math/big"
	"net/netip"
	"reflect"
	"strings"
	"time"
)

func typesOf(samples ...any) []reflect.Type {
	types := make([]reflect.Type, len(samples))
	for i, sample := range samples {
		types[i] = reflect.TypeOf(sample)
	}
	return types
}

var (
	anyType   = reflect.TypeFor[any]()
	errorType = reflect.TypeFor[error]()

	scalars = append(typesOf(false, "", "", 0, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0),
		uint32(0), uint64(0), float32(0), 0.0, Count(0), Label("")), anyType, anyType)
	standard = append(typesOf(time.Time{}, time.Duration(0), []byte{}, json.Number(""), json.RawMessage{}, new(big.Int),
		netip.Addr{}), errorType)
	declared = typesOf(Level(0), Rank(0), Folded(""), Cents(0), Point{}, Span{}, Cell{}, Digest{}, Counts{}, Failure{},
		Report{}, Status{}, Item{}, new(Item), Record{}, Priced{}, Scored{})
	// reflect can embed only what has no methods.
	embeddable = typesOf(Status{}, Record{}, Count(0))
	jsonKeys   = typesOf("", "", "", "", 0, int8(0), uint64(0), Label(""), Level(0), Rank(0), Folded(""), Cell{}, Digest{})
	oddKeys    = append(typesOf(false, 0.0, [2]int8{}, Status{}), anyType, anyType)
	sequences  = typesOf(iter.Seq[*Item](nil), iter.Seq[any](nil), iter.Seq[[]int](nil), iter.Seq2[string, *Item](nil),
		iter.Seq2[*Item, map[string]int](nil))
	// boxed are what an interface holds.
	boxed = typesOf(false, "", 0, 0.0, int64(0), float32(0), []any{}, map[string]any{}, []any{}, map[string]any{}, []int{},
		Level(0), Cents(0), Point{}, Span{}, new(Span), Item{}, new(Item), new(Failure), time.Time{}, json.RawMessage{})

	// The names are few, so that they collide.
	fieldNames = []string{"A", "B", "ID", "Name", "Status", "Code", "URLPath", "Length"}
	tagNames   = []string{"", "", "", "a", "A", "id", "Name", "owner", "Status", "x-y", "0", "é", "-", "toJSON", "__proto__"}
)

func (g generator) rootType() reflect.Type {
	if g.oneIn(4) {
		return g.anyType(1 + g.IntN(3))
	}
	return g.structType(1 + g.IntN(3))
}

func (g generator) anyType(depth int) reflect.Type {
	if depth <= 0 || g.oneIn(3) {
		return pick(g, pick(g, scalars, scalars, standard, declared, declared)...)
	}
	elem := g.anyType(depth - 1)
	switch n := g.IntN(12); {
	case n < 2:
		return reflect.SliceOf(elem)
	case n < 3:
		return reflect.ArrayOf(g.IntN(3), elem)
	case n < 5:
		return reflect.MapOf(pick(g, jsonKeys...), elem)
	case n < 6:
		return reflect.PointerTo(elem)
	case n == 6 && g.features&OddKeys != 0:
		return reflect.MapOf(pick(g, oddKeys...), elem)
	case n == 7 && g.features&Funcs != 0:
		return pick(g, reflect.FuncOf(nil, []reflect.Type{elem}, false), reflect.FuncOf(nil, []reflect.Type{elem, errorType}, false),
			taking(taking(elem)))
	case n == 8 && g.features&Sequences != 0:
		if g.oneIn(3) {
			return taking(reflect.FuncOf([]reflect.Type{elem}, typesOf(false), false))
		}
		return pick(g, sequences...)
	case n == 9 && g.features&Channels != 0:
		return reflect.ChanOf(reflect.RecvDir, elem)
	}
	return g.structType(depth)
}

func taking(t reflect.Type) reflect.Type { return reflect.FuncOf([]reflect.Type{t}, nil, false) }

func (g generator) structType(depth int) reflect.Type {
	var fields []reflect.StructField
	for _, i := range g.Perm(len(fieldNames))[:1+g.IntN(4)] {
		f := reflect.StructField{Name: fieldNames[i], Type: g.anyType(depth - 1)}
		switch {
		case g.oneIn(5):
			f.Anonymous, f.Type = true, pick(g, embeddable...)
			if depth > 0 && !g.oneIn(3) {
				f.Type = g.structType(depth - 1)
			}
			if g.oneIn(3) {
				f.Type = reflect.PointerTo(f.Type)
			}
		case g.oneIn(20):
			f.Name, f.PkgPath = strings.ToLower(f.Name), "gotypes"
		}
		if !f.Anonymous && g.oneIn(2) || g.oneIn(6) {
			f.Tag = g.tag(f.Type)
		}
		fields = append(fields, f)
	}
	return reflect.StructOf(fields)
}

func (g generator) tag(t reflect.Type) reflect.StructTag {
	text := pick(g, tagNames...)
	for _, option := range []string{"omitempty", "omitzero", "string"} {
		if g.oneIn(5) {
			text += "," + option
		}
	}
	if t == reflect.TypeFor[[]byte]() && !g.oneIn(3) {
		text += ",base64"
	}
	return reflect.StructTag(fmt.Sprintf("json:%q", text))
}
