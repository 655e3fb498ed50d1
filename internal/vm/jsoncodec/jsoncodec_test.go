package jsoncodec_test

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

func enter(t testing.TB, limits vm.Limits) *vm.Realm {
	r := builtins.NewRealm(vm.Config{Limits: limits})
	entry := r.Begin(context.Background())
	t.Cleanup(func() { r.End(entry) })
	return r
}

func parse(r *vm.Realm, text string) (vm.Value, error) {
	return jsoncodec.Parse(r, r.NewString(text), vm.Undefined)
}

// FuzzJSON checks against encoding/json what is accepted, and what it means.
func FuzzJSON(f *testing.F) {
	for _, seed := range []string{
		``, ` null `, `tru`, `-`, `-0`, `01`, `1.`, `.5`, `1e`, `1E+2`, `0.1`, `123456789012345678901234567890`, `-1.5e-400`,
		`"a\n\/\u00e9é😀\ud83d\ude00"`, `"\ud800"`, `"\u12"`, `"\u+123"`, `"\x"`, `"\`, "\"\t\"", `"`, `[]`, `[1,]`, `[,1]`, `[1 2]`,
		`{}`, `{"a":1,}`, `{a:1}`, `{"a" 1}`, `{"a":1,"a":2,"b":[{}]}`, `{"b":1,"0":2,"":3,"__proto__":4}`, `[] []`, "1\x00",
		"[" + strings.Repeat(`{"ab":1,"a\u0062":2,"é":[0.25]},{"ab":3,"c":4},`, 60) + "0]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := enter(t, vm.Limits{})
		v, err := parse(r, text)
		if strings.Count(text, "[")+strings.Count(text, "{") > 5000 {
			return // the two have different limits on depth
		}
		require.Equal(t, json.Valid([]byte(text)), err == nil, "%v", err)
		var want any
		if err != nil || !utf8.ValidString(text) || json.Unmarshal([]byte(text), &want) != nil {
			return
		}
		for _, gap := range []int32{0, 2} {
			written, err := jsoncodec.Stringify(r, v, vm.Undefined, vm.Int32(gap))
			require.NoError(t, err)
			var got any
			require.NoError(t, json.Unmarshal([]byte(written.Str().String()), &got))
			if !strings.Contains(strings.ToLower(text), `\ud`) { // Go merges keys that differ in lone surrogates
				require.Equal(t, want, got)
			}
		}
	})
}

func TestErrorsSayWhereAndWhat(t *testing.T) {
	for text, want := range map[string]string{
		`{"a": 1`:         `unexpected end of JSON input: expected ',' or '}'`,
		"[\"😀\",\n oops]": `unexpected 'o' in JSON at position 8 (line 2 column 2): expected a value`,
		`{a: 1}`:          `unexpected 'a' in JSON at position 1 (line 1 column 2): expected a property name in double quotes`,
	} {
		_, err := parse(enter(t, vm.Limits{}), text)
		assert.EqualError(t, err, "SyntaxError: "+want)
	}
}

func TestGoIntegersKeepTheirDigits(t *testing.T) {
	const text = `{"id":-9223372036854775807,"safe":9007199254740991,"ratio":0.5}`
	r := enter(t, vm.Limits{})
	v, err := jsoncodec.Unmarshal(r, []byte(text))
	require.NoError(t, err)
	written, err := jsoncodec.Marshal(r, v)
	require.NoError(t, err)
	assert.Equal(t, text, string(written))
	_, err = jsoncodec.Stringify(r, v, vm.Undefined, vm.Undefined)
	assert.ErrorContains(t, err, "TypeError: cannot write -9223372036854775807n")
}

// marshaler stands for a Go value that writes its own JSON.
type marshaler struct {
	vm.Ordinary
	text string
}

func (*marshaler) Trace(*vm.Census)                                {}
func (*marshaler) TypeName() string                                { return "marshaler" }
func (m *marshaler) MarshalHost(*vm.Realm) ([]byte, error)         { return []byte(m.text), nil }
func (*marshaler) MarshalMember(*vm.Realm, vm.Key) ([]byte, error) { return nil, nil }

func (*marshaler) JSONKeys(*vm.Realm, *vm.Object) ([]vm.Key, error) { return nil, nil }

func TestMarshalerIsIndentedButKeepsItsNumbers(t *testing.T) {
	r := enter(t, vm.Limits{})
	o, m := vm.NewExotic[marshaler](r, r.NewShape(nil))
	m.text = `{"price":1.10,"n":[1e400]}`
	written, err := jsoncodec.Stringify(r, o.Value(), vm.Undefined, vm.Int32(1))
	require.NoError(t, err)
	assert.Equal(t, "{\n \"price\": 1.10,\n \"n\": [\n  1e400\n ]\n}", written.Str().String())
}

func TestLimitsHold(t *testing.T) {
	_, err := parse(enter(t, vm.Limits{}), strings.Repeat("[", 1<<20))
	assert.ErrorContains(t, err, "RangeError")

	objects := "[" + strings.Repeat("{},", 100_000) + "0]"
	_, err = parse(enter(t, vm.Limits{Memory: 2 << 20}), objects)
	assert.ErrorIs(t, err, vm.ErrMemoryLimit)
	_, err = parse(enter(t, vm.Limits{Steps: 50_000}), objects)
	assert.ErrorIs(t, err, vm.ErrStepLimit)

	for limits, want := range map[vm.Limits]error{{Memory: 1 << 20}: vm.ErrMemoryLimit, {Steps: 50_000}: vm.ErrStepLimit} {
		r := enter(t, limits)
		shared := r.NewArray().Value()
		for range 64 {
			shared = r.NewArray(shared, shared).Value()
		}
		_, err = jsoncodec.Stringify(r, shared, vm.Undefined, vm.Undefined)
		assert.ErrorIs(t, err, want)
	}
}

// BenchmarkMegabyte compares both directions with encoding/json to and from any.
func BenchmarkMegabyte(b *testing.B) {
	for _, city := range []string{"Oslo", "Tromsø"} {
		var rows []string
		for i := range 6500 {
			rows = append(rows, fmt.Sprintf(`{"id":%d,"name":"user %d","score":%d.25,"active":true,"tags":["a","bc"],`+
				`"address":{"city":%q,"zip":null},"note":"one line\nand the next"}`, i, i, i, city))
		}
		text := []byte("[" + strings.Join(rows, ",") + "]")
		r := enter(b, vm.Limits{})
		source := r.NewString(string(text))
		v, err := jsoncodec.Parse(r, source, vm.Undefined)
		require.NoError(b, err)
		var tree any
		require.NoError(b, json.Unmarshal(text, &tree))

		measure := func(name string, f func() (any, error)) {
			b.Run(city+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					_, err := f()
					require.NoError(b, err)
				}
			})
		}
		measure("parse/pith", func() (any, error) { return jsoncodec.Parse(r, source, vm.Undefined) })
		measure("parse/go", func() (tree any, err error) { return &tree, json.Unmarshal(text, &tree) })
		measure("stringify/pith", func() (any, error) { return jsoncodec.Stringify(r, v, vm.Undefined, vm.Undefined) })
		measure("stringify/go", func() (any, error) { return json.Marshal(tree) })
	}
}
