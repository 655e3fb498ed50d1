package bridge_test

import (
	"encoding/json"
	"math/big"
	"net/netip"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestDecodeFits(t *testing.T) {
	type blob struct {
		Data []byte `pith:"data,base64"`
	}
	moment := time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)
	rt := pith.New(pith.WithLocation(time.UTC))
	for src, want := range map[string]any{
		`2n ** 60n`: int64(1 << 60), `0.1`: float32(0.1), `1.0000004`: time.Millisecond, `"1h30m"`: 90 * time.Minute,
		`new Date("2024-01-02")`: moment, `"2024-01-02T00:00:00Z"`: moment, `"::1"`: netip.MustParseAddr("::1"),
		`"é"`: []byte("é"), `new Uint8Array([1]).buffer`: []byte{1}, `new Uint16Array([258])`: []byte{2, 1},
		`[{data: "+/8="}, {data: "-_8"}]`: []blob{{[]byte{251, 255}}, {[]byte{251, 255}}},
		`new Set([1, 2])`:                 []int{1, 2}, `[3, 4]`: [2]int{3, 4}, `null`: (*int)(nil), `5`: new(5), `6`: big.NewInt(6),
		`({1: "a"})`: map[int]string{1: "a"}, `new Map([[true, 1]])`: map[bool]int{true: 1},
		`({a: [1n]})`: json.RawMessage(`{"a":[1]}`), `1e21`: json.Number("1e+21"),
	} {
		got := reflect.New(reflect.TypeOf(want))
		require.NoError(t, pithtest.EvalOK(t, rt, src).Decode(got.Interface()), src)
		assert.Equal(t, want, got.Elem().Interface(), src)
	}
	defaults := quotas{A: quota{1, []int{2}}, B: quota{3, []int{4}}}
	require.NoError(t, pithtest.EvalOK(t, rt, `({A: {max: undefined, seen: null}})`).Decode(&defaults))
	assert.Equal(t, quotas{A: quota{Max: 1}, B: quota{3, []int{4}}}, defaults)
}

func TestDecodeRefuses(t *testing.T) {
	type chain struct{ Next *chain }
	for _, c := range []crossing{
		{new(quotas), `({list: [{}, {}, {max: "7"}]})`, `list[2].max: cannot use string "7" as int`},
		{new(quotas), `({limits: {"a b": {mx: 1}}})`, `limits["a b"]: bridge_test.quota has no field "mx"; did you mean "max"?`},
		{new(int), `1.5`, "not an integer"}, {new(uint8), `300`, "out of range"}, {new(uint64), `-1n`, "out of range"},
		{new(int64), `2 ** 60`, "use a BigInt"}, {new(float64), `2n ** 53n + 1n`, "rounded"}, {new(float32), `1e39`, "out of range"},
		{new(string), `1`, "cannot use number 1 as string"}, {new(bool), `null`, "cannot use null as bool"},
		{new([]string), `"ab"`, "as []string"}, {new([2]int), `[1]`, "too few"}, {new(quota), `[]`, "cannot use an array"},
		{new(time.Time), `new Date(NaN)`, "invalid"}, {new(time.Duration), `"soon"`, "1h30m"},
		{new(chain), `var c = {}; c.next = c`, "Maximum call stack"}, {quota{}, `({})`, "needs a pointer"},
	} {
		assert.ErrorContains(t, pithtest.EvalOK(t, pith.New(), c.src).Decode(c.x), c.want, c.src)
	}
}

func TestExportForms(t *testing.T) {
	rt := pith.New()
	assert.Equal(t,
		[]any{nil, true, 1.0, "a", big.NewInt(2), []byte{3}, []int16{4}, []any{5.0}, map[string]any{"k": nil}, map[string]any{"a": 6.0}},
		pithtest.Must(pithtest.EvalOK(t, rt, `[, true, 1, "a", 2n, Uint8Array.of(3), Int16Array.of(4), new Set([5]), new Map([["k", null]]), {get a() { return 6 }}]`).Export()))
	for _, src := range []string{`() => 1`, `Symbol()`, `/a/`, `new Map([[1, 2]])`, `Promise.resolve()`} {
		assert.IsType(t, pith.Value{}, pithtest.Must(pithtest.EvalOK(t, rt, src).Export()), src)
	}
	assert.ErrorContains(t, pithtest.Must(pithtest.EvalOK(t, rt, `new RangeError("far")`).Export()).(error), "RangeError: far")

	cyclic := pithtest.Must(pithtest.EvalOK(t, rt, `var o = {list: []}; o.list.push(o); o`).Export()).(map[string]any)
	cyclic["mark"] = true
	assert.Contains(t, cyclic["list"].([]any)[0], "mark")

	values := []pith.Value{pithtest.EvalOK(t, rt, `({id: 2n ** 64n})`), pithtest.EvalOK(t, rt, `"a"`), {}}
	assert.Equal(t, `[{"id":18446744073709551616},"a",null]`, string(pithtest.Must(json.Marshal(values))))
}

func TestDecodeLeavesAnEarlierObjectAlone(t *testing.T) {
	rt := pith.New()
	var o *pith.Object
	require.NoError(t, pithtest.EvalOK(t, rt, `({a: 1})`).Decode(&o))
	first := o
	require.NoError(t, pithtest.EvalOK(t, rt, `({b: 2})`).Decode(&o))
	assert.Equal(t, [][]string{{"a"}, {"b"}}, [][]string{pithtest.Must(first.Keys()), pithtest.Must(o.Keys())})
}
