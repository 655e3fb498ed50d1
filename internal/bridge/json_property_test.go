package bridge_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
)

// encoding/json is the judge here. The differences that docs/bridge.md lists are
// made by giving it a twin of each value, in which these types stand for others.
type (
	scriptTime     struct{ time.Time }
	scriptDuration time.Duration
	scriptBytes    []byte
	// spanAnywhere has Span's marshaler where it has no address too.
	spanAnywhere gotypes.Span
)

func (t scriptTime) MarshalJSON() ([]byte, error) {
	return json.Marshal(t.UTC().Format("2006-01-02T15:04:05.000Z"))
}

func (d scriptDuration) MarshalJSON() ([]byte, error) { return json.Marshal(float64(d) / 1e6) }

func (d *scriptDuration) UnmarshalJSON(text []byte) error {
	parsed, err := time.ParseDuration(string(text) + "ms")
	*d = scriptDuration(parsed)
	return err
}

func (b scriptBytes) MarshalJSON() ([]byte, error) {
	members := make([]string, len(b))
	for i, x := range b {
		members[i] = fmt.Sprintf(`"%d":%d`, i, x)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func (b *scriptBytes) UnmarshalJSON(text []byte) error {
	var s *string
	err := json.Unmarshal(text, &s)
	if s != nil {
		*b = scriptBytes(*s)
	}
	return err
}

func (s spanAnywhere) MarshalJSON() ([]byte, error) { return (*gotypes.Span)(&s).MarshalJSON() }
func (s *spanAnywhere) UnmarshalJSON(text []byte) error {
	return (*gotypes.Span)(s).UnmarshalJSON(text)
}

var twinTypes = map[reflect.Type]reflect.Type{
	reflect.TypeFor[time.Time]():     reflect.TypeFor[scriptTime](),
	reflect.TypeFor[time.Duration](): reflect.TypeFor[scriptDuration](),
	reflect.TypeFor[[]byte]():        reflect.TypeFor[scriptBytes](),
	reflect.TypeFor[gotypes.Span]():  reflect.TypeFor[spanAnywhere](),
}

func twinType(t reflect.Type) reflect.Type {
	if twin, ok := twinTypes[t]; ok {
		return twin
	}
	switch kind := t.Kind(); {
	case t.Name() != "":
	case kind == reflect.Pointer:
		return reflect.PointerTo(twinType(t.Elem()))
	case kind == reflect.Slice:
		return reflect.SliceOf(twinType(t.Elem()))
	case kind == reflect.Array:
		return reflect.ArrayOf(t.Len(), twinType(t.Elem()))
	case kind == reflect.Map:
		return reflect.MapOf(t.Key(), twinType(t.Elem()))
	case kind == reflect.Struct:
		var fields []reflect.StructField
		for f := range t.Fields() {
			if !strings.Contains(string(f.Tag), "base64") {
				f.Type = twinType(f.Type)
			}
			fields = append(fields, f)
		}
		return reflect.StructOf(fields)
	}
	return t
}

// twinning is for one direction: nil is empty only where it is written, and a
// number has lost its spelling only once script has held it.
type twinning struct{ decoded bool }

func (tw twinning) of(v reflect.Value) reflect.Value {
	twin := reflect.New(twinType(v.Type())).Elem()
	tw.fill(twin, v)
	return twin
}

func (tw twinning) fill(to, from reflect.Value) {
	if !from.CanInterface() { // an embedded struct whose type is not exported
		tw.fillFields(to, from)
		return
	}
	if kind := from.Kind(); kind == reflect.Interface || kind == reflect.Pointer {
		tw.fillByKind(to, from)
		return
	}
	switch x := from.Interface().(type) {
	case time.Time:
		to.Set(reflect.ValueOf(scriptTime{x}))
	case json.Number:
		if to.Set(from); tw.decoded && x != "" {
			to.SetString(respelt([]byte(x)))
		}
	case json.RawMessage:
		if to.Set(from); tw.decoded && x != nil {
			to.SetBytes([]byte(respelt(x)))
		}
	case json.Marshaler, time.Duration, gotypes.Span, []byte:
		to.Set(from.Convert(to.Type()))
	default:
		tw.fillByKind(to, from)
	}
}

func (tw twinning) fillByKind(to, from reflect.Value) {
	switch from.Kind() {
	case reflect.Struct:
		if from.Type().Name() != "" {
			to.Set(from)
		}
		tw.fillFields(to, from)
	case reflect.Pointer:
		if !from.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
			tw.fill(to.Elem(), from.Elem())
		}
	case reflect.Interface:
		if i, ok := from.Interface().(*big.Int); ok && tw.decoded {
			f, _ := i.Float64()
			to.Set(reflect.ValueOf(f))
		} else if !from.IsNil() {
			to.Set(tw.of(from.Elem()))
		}
	case reflect.Slice, reflect.Array:
		if from.Kind() == reflect.Slice && (!from.IsNil() || !tw.decoded) {
			to.Set(reflect.MakeSlice(to.Type(), from.Len(), from.Len()))
		}
		for i := range from.Len() {
			tw.fill(to.Index(i), from.Index(i))
		}
	case reflect.Map:
		if !from.IsNil() || !tw.decoded {
			to.Set(reflect.MakeMap(to.Type()))
		}
		for key, elem := range from.Seq2() {
			to.SetMapIndex(key, tw.of(elem))
		}
	default:
		to.Set(from)
	}
}

func (tw twinning) fillFields(to, from reflect.Value) {
	for f, field := range from.Fields() {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		omitted := strings.Contains(options, "omitzero") && field.IsZero()
		if f.Anonymous && name == "" || f.IsExported() && !omitted {
			tw.fill(to.FieldByIndex(f.Index), field)
		}
	}
}

// respelt returns JSON with sorted keys, and with its numbers as float64s are written.
func respelt(text []byte) string {
	var v any
	if err := json.Unmarshal(text, &v); err != nil {
		return err.Error()
	}
	return string(pithtest.Must(json.Marshal(v)))
}

// tokensOf keeps the order of keys and every digit, but not the choice of escapes.
func tokensOf(t *testing.T, text string) (tokens []json.Token) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return tokens
		}
		require.NoError(t, err, text)
		tokens = append(tokens, token)
	}
}

func TestGeneratedTypesAgreeWithEncodingJSON(t *testing.T) {
	decoded, cases := 0, 0
	gotypes.Check(t, 1200, 0, func(t *testing.T, c gotypes.Case) {
		rt := pith.New()
		defer rt.Close()
		checkStringify(t, rt, c)
		checkAssignFromJSON(t, rt, c)
		if c.Rand.IntN(4) == 0 {
			checkStringify(t, rt, gotypes.NewCase(c.Rand.Uint64(), gotypes.All))
		}
		if cases++; checkDecode(t, rt, c) {
			decoded++
		}
	})
	require.Greater(t, decoded, cases*2/3, "too few cases were decoded by both")
}

func checkStringify(t *testing.T, rt *pith.Runtime, c gotypes.Case) {
	defer func() {
		if t.Failed() {
			t.Logf("in writing %s", gotypes.Dump([]any{c.New()}))
		}
	}()
	x := []any{c.New()} // as a member, even a scalar has its Go type
	require.NoError(t, rt.Set("x", x))
	want, err := json.Marshal(twinning{}.of(reflect.ValueOf(x)).Interface())
	if err != nil { // a func, a channel or an odd key, which script's JSON leaves out
		require.ErrorContains(t, err, "unsupported type")
		// A func that is a property of that name is script's toJSON, like any other.
		if !strings.Contains(c.Type.String(), "toJSON") && !strings.Contains(gotypes.Dump(x), `"toJSON"`) {
			require.True(t, json.Valid([]byte(pithtest.EvalOK(t, rt, `JSON.stringify(x)`).String())), "%s", c.Type)
		}
		return
	}
	require.NoError(t, rt.Set("view", pith.ReadOnly(x)))
	for _, src := range []string{`JSON.stringify(x)`, `JSON.stringify(view, (key, v) => v, 1)`} {
		got := pithtest.EvalOK(t, rt, src).String()
		require.Equal(t, tokensOf(t, string(want)), tokensOf(t, got), "%s\nwant %s\n got %s", src, want, got)
	}
	plain, err := rt.ValueOf(pith.Plain(x))
	require.NoError(t, err)
	require.Equal(t, respelt(want), respelt(pithtest.Must(plain.MarshalJSON())), "Plain")
}

// checkAssignFromJSON checks that a struct which is given its own JSON keeps it, or refuses.
func checkAssignFromJSON(t *testing.T, rt *pith.Runtime, c gotypes.Case) {
	// A struct is replaced whole, so one with fields that JSON lacks may become zero.
	if c.Type.Kind() != reflect.Struct || c.Type.Name() != "" || strings.Contains(c.Type.String(), "omitzero") {
		return
	}
	require.NoError(t, rt.Set("x", c.New()))
	// gotypes.Folded is read in lower case, and omitempty omits an interface once it is nil.
	folded := func() string {
		return respelt([]byte(pithtest.EvalOK(t, rt, `JSON.stringify(x, (key, v) => v ?? undefined).toLowerCase()`).String()))
	}
	before := folded()
	if _, err := rt.Eval(`Object.assign(x, JSON.parse(JSON.stringify(x)))`); err != nil {
		require.ErrorContains(t, err, "TypeError")
	}
	require.Equal(t, before, folded(), "after Object.assign")
}

// checkDecode reports whether both decoders took the value's JSON.
func checkDecode(t *testing.T, rt *pith.Runtime, c gotypes.Case) bool {
	text := pithtest.Must(json.Marshal(c.New()))
	want, got := reflect.New(twinType(c.Type)), reflect.New(c.Type)
	refusal := json.Unmarshal(text, want.Interface())
	// In a list, even a scalar is known to come from JSON.
	list := reflect.New(reflect.ArrayOf(1, c.Type))
	err := pithtest.Must(rt.ValueOf(json.RawMessage("[" + string(text) + "]"))).Decode(list.Interface())
	got.Elem().Set(list.Elem().Index(0))
	switch {
	case refusal != nil:
		return false
	case err != nil:
		// These are refused because their unit is in doubt.
		require.Regexp(t, `number \S+ as gotypes.Cents: it comes from JSON|string "-?\d+" as time.Duration`, err.Error(), "%s", text)
		return false
	}
	tw := twinning{decoded: true}
	require.Equal(t, gotypes.Dump(tw.of(want).Interface()), gotypes.Dump(tw.of(got).Interface()), "%s", text)
	return true
}
