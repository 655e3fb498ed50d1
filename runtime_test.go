package pith_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestDeclarationsPersist(t *testing.T) {
	rt := pith.New()
	evalOK(t, rt, "var a = 1; let b = 2; const c = 3; class D {}; function e() {}")
	for name, want := range map[string]string{"a": "1", "b": "2", "c": "3", "D": "[class D]", "e": "[Function: e]"} {
		assert.Equal(t, want, must(rt.Get(name)).String())
	}
	assert.Equal(t, int64(6), evalOK(t, rt, "a + b + c").Int())
	assert.Equal(t, int64(1), must(rt.Global().Get("a")).Int())
	assert.False(t, must(rt.Global().Has("b")))
	assert.True(t, rt.Global().Value().StrictEquals(evalOK(t, rt, "globalThis")))
	assert.Equal(t, pith.KindUndefined, evalOK(t, rt, "").Kind())
}

func TestGetOfUnboundName(t *testing.T) {
	_, err := pith.New().Get("missing")
	assert.Regexp(t, "^ReferenceError: .*missing", exceptionOf(t, err).Error())
}

func TestSetAssigns(t *testing.T) {
	rt := pith.New()
	evalOK(t, rt, "let a = 1; const b = 2")
	require.NoError(t, rt.Set("a", 10))
	require.NoError(t, rt.Set("größe", 5))
	assert.ErrorContains(t, rt.Set("b", 20), "TypeError")
	assert.ErrorContains(t, rt.Set("undefined", 1), "TypeError")
	assert.ErrorContains(t, rt.Set("c", complex(1, 2)), "complex128")
	assert.Equal(t, "10,2,5,undefined", evalOK(t, rt, "[a, b, größe, typeof c].join()").String())
}

func TestRuntimesAreSeparate(t *testing.T) {
	evalOK(t, pith.New(), "var x = 1; Array.prototype.map = null")
	assert.Equal(t, "undefined function", evalOK(t, pith.New(), "typeof x + ' ' + typeof [].map").String())
}

func TestScriptsGetNothingUnasked(t *testing.T) {
	rt := pith.New()
	for _, name := range []string{"console", "setTimeout", "setInterval", "clearTimeout", "require", "process", "fetch"} {
		assert.Equal(t, "undefined", evalOK(t, rt, "typeof "+name).String(), name)
	}
}

func TestProgramRunsInManyRuntimesAtOnce(t *testing.T) {
	p := must(pith.Compile("sum.js", "[1, 2, 3].map(x => ({x: x * n})).reduce((sum, o) => sum + o.x, 0) + /b+/.exec('abbc')[0]"))
	var wg sync.WaitGroup
	for n := range 4 {
		wg.Go(func() {
			rt := pith.New(pith.WithGlobals(map[string]any{"n": n}))
			for range 50 {
				v, err := rt.Run(t.Context(), p)
				assert.NoError(t, err)
				assert.Equal(t, fmt.Sprint(6*n, "bb"), v.String())
			}
		})
	}
	wg.Wait()
}

func TestRunNeedsAProgram(t *testing.T) {
	rt := pith.New()
	assert.ErrorContains(t, errorOf(rt.Run(t.Context(), nil)), "Compile")
	assert.ErrorContains(t, errorOf(rt.Run(t.Context(), new(pith.Program))), "Compile")
}

func TestEntriesDoNotAllocate(t *testing.T) {
	rt := pith.New()
	o := evalOK(t, rt, "var o = {a: 1}; o").Object()
	f := evalOK(t, rt, "x => x + o.a")
	programs := []*pith.Program{must(pith.Compile("", "o.a + 1")), must(pith.Compile("", "o.a + 2"))}
	ctx := context.Background()
	for name, entry := range map[string]func(){
		"Run":  func() { must(rt.Run(ctx, programs[0])); must(rt.Run(ctx, programs[1])) },
		"Call": func() { must(f.Call(ctx, 1)) },
		"Get":  func() { must(o.Get("a")) },
		"Do":   func() { _ = rt.Do(ctx, func() error { return nil }) },
	} {
		assert.Zero(t, testing.AllocsPerRun(100, entry), name)
	}
}

func liveHeap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestProgramsDoNotPileUp(t *testing.T) {
	rt := pith.New()
	run := func(n int) int64 {
		for i := range n {
			must(rt.Run(t.Context(), must(pith.Compile("", fmt.Sprintf("({a: %d}).a", i)))))
		}
		return liveHeap()
	}
	before := run(1000)
	assert.Less(t, run(10_000)-before, int64(512<<10))
	runtime.KeepAlive(rt)
}

func startRuntime() *pith.Runtime {
	rt := pith.New()
	if err := rt.Set("price", 20); err != nil {
		panic(err)
	}
	must(rt.Eval("Math.max(price, 1) + 1"))
	return rt
}

func TestRuntimeIsSmall(t *testing.T) {
	startRuntime() // builds the tables that runtimes share
	kept := make([]*pith.Runtime, 200)
	before := liveHeap()
	for i := range kept {
		kept[i] = startRuntime()
	}
	assert.Less(t, (liveHeap()-before)/int64(len(kept)), int64(6<<10))
	runtime.KeepAlive(kept)
}

func TestUsage(t *testing.T) {
	rt := pith.New()
	steps := func(src string) int64 {
		evalOK(t, rt, src)
		return rt.Usage().Steps
	}
	const loop = "for (let i = 0; i < 10000; i++);"
	first := steps(loop)
	assert.InDelta(t, 10_000, first, 100)
	assert.Equal(t, first, steps(loop))

	list := evalOK(t, rt, loop+"[{a: 1}, 2]")
	first = rt.Usage().Steps
	_, _, _ = list.String(), must(list.Export()), must(list.Object().Keys())
	assert.Equal(t, first, rt.Usage().Steps, "reading a result runs no script")
	must(evalOK(t, rt, "({get a() {"+loop+"}})").Object().Get("a"))
	assert.InDelta(t, 10_000, rt.Usage().Steps, 100)

	before := rt.Usage().Memory
	evalOK(t, rt, "var big = new Uint8Array(1 << 20)")
	assert.InDelta(t, 1<<20, rt.Usage().Memory-before, 1<<16)
	evalOK(t, rt, "big = null")
	assert.InDelta(t, before, rt.Usage().Memory, 1<<16)
}

func TestWithGlobals(t *testing.T) {
	limits := map[string]int{"max": 5}
	opts := []pith.Option{
		pith.WithGlobals(map[string]any{"limits": limits, "a": 1}),
		pith.WithGlobals(map[string]any{"a": 2, "bad": complex(0, 1)}),
		{},
	}
	rt := pith.New(opts...)
	assert.Equal(t, int64(7), evalOK(t, rt, "limits.max + a").Int())
	assert.ErrorContains(t, errorOf(rt.Eval("limits.max = 6")), "TypeError")
	assert.Equal(t, 5, limits["max"])
	assert.Regexp(t, `"bad".*complex128`, errorOf(rt.Eval("bad")).Error())
	assert.Equal(t, int64(1), evalOK(t, pith.New(opts[0]), "a").Int(), "an option is unchanged by use")
}

type optionsAccount struct {
	Owner string `json:"owner" yaml:"holder"`
}

func (*optionsAccount) Balance() int { return 7 }
func (*optionsAccount) Drain()       {}

func TestWithMethodsAndFieldTag(t *testing.T) {
	globals := map[string]any{"a": &optionsAccount{"Ada"}}
	const probe = "[a.owner, a.holder, typeof a.balance, typeof a.drain].join()"
	assert.Equal(t, "Ada,,function,function", evalOK(t, runtimeWith(t, globals), probe).String())
	rt := runtimeWith(t, globals, pith.WithFieldTag("yaml"),
		pith.WithMethods(func(_ reflect.Type, name string) bool { return name != "Drain" }))
	assert.Equal(t, ",Ada,function,undefined", evalOK(t, rt, probe).String())
}

func TestWithConsole(t *testing.T) {
	var out strings.Builder
	evalOK(t, pith.New(pith.WithConsole(&out)), "console.log('%s is %d', 'x', 1, {a: [1]})")
	assert.Equal(t, "x is 1 { a: [ 1 ] }\n", out.String())
}

func TestWithClockAndLocation(t *testing.T) {
	noon := time.Date(2024, time.May, 1, 12, 0, 0, 0, time.UTC)
	rt := pith.New(pith.WithClock(func() time.Time { return noon }), pith.WithLocation(time.FixedZone("", 3*3600)))
	assert.Equal(t, noon.UnixMilli(), evalOK(t, rt, "Date.now()").Int())
	assert.Equal(t, int64(15), evalOK(t, rt, "new Date().getHours()").Int())
}

func TestWithRandom(t *testing.T) {
	draw := func(seed uint64) float64 {
		return evalOK(t, pith.New(pith.WithRandom(rand.NewPCG(seed, 0))), "Math.random()").Float()
	}
	first := draw(1)
	assert.Equal(t, first, draw(1))
	assert.NotEqual(t, first, draw(2))
}

func TestWithoutEval(t *testing.T) {
	with, without := pith.New(), pith.New(pith.WithoutEval())
	for _, src := range []string{
		"eval('1')", "(0, eval)('1')", "Function('return 1')",
		"(function*(){}).constructor('')", "(async () => {}).constructor('')", "(async function*(){}).constructor('')",
	} {
		evalOK(t, with, src)
		assert.ErrorAs(t, errorOf(without.Eval(src)), new(*pith.Exception), src)
	}
	requireUsable(t, without)
}

func BenchmarkStart(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		startRuntime()
	}
}

func BenchmarkEntry(b *testing.B) {
	rt, ctx := pith.New(), context.Background()
	o, f, p := evalOK(b, rt, "({a: 1})").Object(), evalOK(b, rt, "x => x"), must(pith.Compile("", "1"))
	for _, c := range []struct {
		name  string
		entry func() (pith.Value, error)
	}{
		{"Run", func() (pith.Value, error) { return rt.Run(ctx, p) }},
		{"Call", func() (pith.Value, error) { return f.Call(ctx, 1) }},
		{"Get", func() (pith.Value, error) { return o.Get("a") }},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(c.entry())
			}
		})
	}
}
