package pith_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestValueReaders(t *testing.T) {
	rt, nan := pith.New(), math.NaN()
	for _, c := range []struct {
		src    string
		kind   pith.Kind
		truthy bool
		float  float64
		whole  int64
		text   string
	}{
		{"undefined", pith.KindUndefined, false, nan, 0, "undefined"},
		{"null", pith.KindNull, false, 0, 0, "null"},
		{"true", pith.KindBoolean, true, 1, 1, "true"},
		{"-0", pith.KindNumber, false, math.Copysign(0, -1), 0, "0"},
		{"-2.9", pith.KindNumber, true, -2.9, -2, "-2.9"},
		{"2 ** 63", pith.KindNumber, true, 1 << 63, math.MaxInt64, "9223372036854776000"},
		{"-Infinity", pith.KindNumber, true, math.Inf(-1), math.MinInt64, "-Infinity"},
		{"' 0x10 '", pith.KindString, true, 16, 16, " 0x10 "},
		{"''", pith.KindString, false, 0, 0, ""},
		{`'é\ud800'`, pith.KindString, true, nan, 0, "é\uFFFD"},
		{"10n ** 80n", pith.KindBigInt, true, nan, 0, "1" + strings.Repeat("0", 80)},
		{"Symbol('s')", pith.KindSymbol, true, nan, 0, "Symbol(s)"},
		{"[7]", pith.KindObject, true, nan, 0, "[ 7 ]"},
	} {
		v := pithtest.EvalOK(t, rt, c.src)
		assert.Equal(t, c.kind, v.Kind(), c.src)
		assert.Equal(t, c.truthy, v.Bool(), c.src)
		assert.Equal(t, fmt.Sprint(c.float), fmt.Sprint(v.Float()), c.src)
		assert.Equal(t, c.whole, v.Int(), c.src)
		assert.Equal(t, c.text, v.String(), c.src)
		assert.Equal(t, c.kind == pith.KindObject, v.Object() != nil, c.src)
		assert.Equal(t, c.kind <= pith.KindNull, v.IsNullish(), c.src)
		assert.True(t, v.StrictEquals(v), c.src)
	}
	assert.Equal(t, "bigint Kind(9) string Hint(9)", fmt.Sprint(pith.KindBigInt, pith.Kind(9), pith.HintString, pith.Hint(9)))
}

func TestZeroValueIsUndefined(t *testing.T) {
	var v pith.Value
	assert.False(t, reflect.TypeOf(v).Comparable())
	assert.True(t, v.StrictEquals(pithtest.EvalOK(t, pith.New(), "undefined")))
	assert.Equal(t, "undefined", pithtest.Must(v.ToString()))
	assert.Nil(t, pithtest.Must(v.Export()))
	assert.ErrorContains(t, pithtest.ErrorOf(v.Call(t.Context())), "TypeError")
}

func TestReadersRunNoScript(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(1000))
	pithtest.EvalOK(t, rt, "var ran = 0, run = () => { ran++ }")
	for _, src := range []string{
		"({get a() { run() }, valueOf: run, toString: run, get [Symbol.toStringTag]() { run() }})",
		"new Proxy([], new Proxy({}, {get: run}))",
		"Object.defineProperty(new Error, 'message', {get: run})",
	} {
		v := pithtest.EvalOK(t, rt, src)
		_ = fmt.Sprint(v, v.Object(), v.Bool(), v.Float(), v.Int(), v.IsArray(), v.IsFunction())
		_ = fmt.Sprintf("%+v", pithtest.ErrorOf(rt.Eval("throw "+src)))
	}
	assert.Zero(t, pithtest.EvalOK(t, rt, "ran").Int())
}

func TestStringOfAnObjectIsBounded(t *testing.T) {
	v := pithtest.EvalOK(t, pith.New(), "var a = Array(1e5).fill('x'.repeat(1e4)); a[0] = a; a")
	assert.Less(t, len(v.String()), 64<<10)
}

func TestIsArrayAndIsFunction(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"slice": []int{1}})
	for _, src := range []string{"[]", "slice", "new Proxy([], {})", "({length: 0})", "new Uint8Array", "'s'", "Object", "() => 1"} {
		v := pithtest.EvalOK(t, rt, src)
		assert.Equal(t, pithtest.EvalOK(t, rt, "Array.isArray("+src+")").Bool(), v.IsArray(), src)
		assert.Equal(t, pithtest.EvalOK(t, rt, "typeof ("+src+") === 'function'").Bool(), v.IsFunction(), src)
	}
	assert.False(t, pithtest.EvalOK(t, rt, "var r = Proxy.revocable([], {}); r.revoke(); r.proxy").IsArray())
}

func TestConversionsThatRunScript(t *testing.T) {
	rt := pith.New()
	echo := pithtest.EvalOK(t, rt, "({[Symbol.toPrimitive]: hint => hint})")
	for _, hint := range []pith.Hint{pith.HintDefault, pith.HintNumber, pith.HintString} {
		assert.Equal(t, hint.String(), pithtest.Must(echo.ToPrimitive(hint)).String())
	}
	assert.Error(t, pithtest.ErrorOf(echo.ToPrimitive(3)))
	assert.Equal(t, pith.KindString, pithtest.Must(pithtest.EvalOK(t, rt, "new Date(0)").ToPrimitive(pith.HintDefault)).Kind())
	assert.Equal(t, pith.KindBigInt, pithtest.Must(pithtest.EvalOK(t, rt, "1n").ToPrimitive(pith.HintString)).Kind())

	both := pithtest.EvalOK(t, rt, "({valueOf: () => 4, toString: () => 'four'})")
	assert.Equal(t, 4.0, pithtest.Must(both.ToNumber()))
	assert.Equal(t, "four", pithtest.Must(both.ToString()))
	assert.Equal(t, 5.0, pithtest.Must(pithtest.EvalOK(t, rt, "'5'").ToNumber()))
	for _, src := range []string{"Symbol()", "Object.create(null)"} {
		assert.ErrorContains(t, pithtest.ErrorOf(pithtest.EvalOK(t, rt, src).ToString()), "TypeError")
		assert.ErrorContains(t, pithtest.ErrorOf(pithtest.EvalOK(t, rt, src).ToNumber()), "TypeError")
	}
	assert.ErrorContains(t, pithtest.ErrorOf(pithtest.EvalOK(t, rt, "1n").ToNumber()), "TypeError")
}

func TestValueCall(t *testing.T) {
	rt := pith.New()
	f := pithtest.EvalOK(t, rt, "'use strict'; (function (...args) { return this + ':' + args.join() })")
	assert.Equal(t, "undefined:1,a,,2", pithtest.Must(f.Call(t.Context(), 1, "a", nil, pithtest.EvalOK(t, rt, "[2]"))).String())
	assert.Equal(t, "undefined:"+strings.Repeat(",", 19), pithtest.Must(f.Call(t.Context(), make([]any, 20)...)).String())
	assert.ErrorContains(t, pithtest.ErrorOf(f.Call(t.Context(), complex(0, 1))), "complex128")
	assert.ErrorContains(t, pithtest.ErrorOf(pithtest.EvalOK(t, rt, "({})").Call(t.Context())), "not a function")
}

func TestObjectsStayInTheirRuntime(t *testing.T) {
	foreign, rt := pith.New().NewObject(), pith.New()
	for _, err := range []error{
		rt.Set("x", foreign),
		rt.Set("x", foreign.Value()),
		pithtest.ErrorOf(rt.ValueOf(foreign)),
		rt.NewObject().Set("x", foreign),
		rt.NewObject().SetPrototype(foreign),
		pithtest.ErrorOf(pithtest.EvalOK(t, rt, "x => x").Call(t.Context(), foreign)),
	} {
		assert.ErrorContains(t, err, "another Runtime")
	}
}

func TestPrimitivesTravel(t *testing.T) {
	home := pith.New()
	var values []pith.Value
	for _, src := range []string{
		"'k'.repeat(40) + 'ey'.repeat(40)", "Object.keys({madeUp: 1})[0]", `'é\ud800'`, "1n << 70n", "1.5", "null",
		"Symbol('own')", "Symbol.for('shared')", "Symbol.iterator",
	} {
		values = append(values, pithtest.EvalOK(t, home, src))
	}
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			rt := pith.New()
			roundTrip := pithtest.Must(rt.Eval("(a, b) => ({[a]: 1})[b] === 1 && a === b ? a : 'differs'"))
			for _, v := range values {
				assert.True(t, v.StrictEquals(pithtest.Must(roundTrip.Call(t.Context(), v, v))), "%v", v)
			}
			isSame := pithtest.Must(rt.Eval("(key, symbol) => ({madeUp: true})[key] && symbol === Symbol.for('shared')"))
			assert.True(t, pithtest.Must(isSame.Call(t.Context(), values[1], values[7])).Bool())
			rt.Usage()
		})
	}
	home.Usage()
	wg.Wait()
}

func TestGoStringsComeBackUnchanged(t *testing.T) {
	for _, text := range []string{"plain", "żółć 🐢", "bad \xff\xc0"} {
		v, err := pith.New().ValueOf(text)
		require.NoError(t, err)
		assert.Equal(t, text, pithtest.Must(pith.New().ValueOf(v)).String())
	}
}
