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
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestDeclarationsPersist(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, "var a = 1; let b = 2; const c = 3; class D {}; function e() {}")
	for name, want := range map[string]string{"a": "1", "b": "2", "c": "3", "D": "[class D]", "e": "[Function: e]"} {
		assert.Equal(t, want, pithtest.Must(rt.Get(name)).String())
	}
	assert.Equal(t, int64(6), pithtest.EvalOK(t, rt, "a + b + c").Int())
	assert.Equal(t, int64(1), pithtest.Must(rt.Global().Get("a")).Int())
	assert.False(t, pithtest.Must(rt.Global().Has("b")))
	assert.True(t, rt.Global().Value().StrictEquals(pithtest.EvalOK(t, rt, "globalThis")))
	assert.Equal(t, pith.KindUndefined, pithtest.EvalOK(t, rt, "").Kind())
}

func TestGetOfUnboundName(t *testing.T) {
	_, err := pith.New().Get("missing")
	assert.Regexp(t, "^ReferenceError: .*missing", pithtest.ExceptionOf(t, err).Error())
}

func TestSetAssigns(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, "let a = 1; const b = 2")
	require.NoError(t, rt.Set("a", 10))
	require.NoError(t, rt.Set("größe", 5))
	assert.ErrorContains(t, rt.Set("b", 20), "TypeError")
	assert.ErrorContains(t, rt.Set("undefined", 1), "TypeError")
	assert.ErrorContains(t, rt.Set("c", complex(1, 2)), "complex128")
	assert.Equal(t, "10,2,5,undefined", pithtest.EvalOK(t, rt, "[a, b, größe, typeof c].join()").String())
}

func TestRuntimesAreSeparate(t *testing.T) {
	pithtest.EvalOK(t, pith.New(), "var x = 1; Array.prototype.map = null")
	assert.Equal(t, "undefined function", pithtest.EvalOK(t, pith.New(), "typeof x + ' ' + typeof [].map").String())
}

func TestScriptsGetNothingUnasked(t *testing.T) {
	rt := pith.New()
	for _, name := range []string{"console", "setTimeout", "setInterval", "clearTimeout", "require", "process", "fetch"} {
		assert.Equal(t, "undefined", pithtest.EvalOK(t, rt, "typeof "+name).String(), name)
	}
}

func TestProgramRunsInManyRuntimesAtOnce(t *testing.T) {
	p := pithtest.Must(pith.Compile("sum.js", "[1, 2, 3].map(x => ({x: x * n})).reduce((sum, o) => sum + o.x, 0) + /b+/.exec('abbc')[0]"))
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
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Run(t.Context(), nil)), "Compile")
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Run(t.Context(), new(pith.Program))), "Compile")
}

func TestEntriesDoNotAllocate(t *testing.T) {
	rt := pith.New()
	o := pithtest.EvalOK(t, rt, "var o = {a: 1}; o").Object()
	f := pithtest.EvalOK(t, rt, "x => x + o.a")
	programs := []*pith.Program{pithtest.Must(pith.Compile("", "o.a + 1")), pithtest.Must(pith.Compile("", "o.a + 2"))}
	ctx := context.Background()
	for name, entry := range map[string]func(){
		"Run":  func() { pithtest.Must(rt.Run(ctx, programs[0])); pithtest.Must(rt.Run(ctx, programs[1])) },
		"Call": func() { pithtest.Must(f.Call(ctx, 1)) },
		"Get":  func() { pithtest.Must(o.Get("a")) },
		"Do":   func() { _ = rt.Do(ctx, func() error { return nil }) },
	} {
		assert.Zero(t, testing.AllocsPerRun(100, entry), name)
	}
}

func TestProgramsDoNotPileUp(t *testing.T) {
	rt := pith.New()
	run := func(n int) int64 {
		for i := range n {
			pithtest.Must(rt.Run(t.Context(), pithtest.Must(pith.Compile("", fmt.Sprintf("({a: %d}).a", i)))))
		}
		return pithtest.LiveHeap()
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
	pithtest.Must(rt.Eval("Math.max(price, 1) + 1"))
	return rt
}

func TestRuntimeIsSmall(t *testing.T) {
	startRuntime() // builds the tables that runtimes share
	kept := make([]*pith.Runtime, 200)
	before := pithtest.LiveHeap()
	for i := range kept {
		kept[i] = startRuntime()
	}
	assert.Less(t, (pithtest.LiveHeap()-before)/int64(len(kept)), int64(6<<10))
	runtime.KeepAlive(kept)
}

func TestUsage(t *testing.T) {
	rt := pith.New()
	steps := func(src string) int64 {
		pithtest.EvalOK(t, rt, src)
		return rt.Usage().Steps
	}
	const loop = "for (let i = 0; i < 10000; i++);"
	first := steps(loop)
	assert.InDelta(t, 10_000, first, 100)
	assert.Equal(t, first, steps(loop))

	list := pithtest.EvalOK(t, rt, loop+"[{a: 1}, 2]")
	first = rt.Usage().Steps
	_, _, _ = list.String(), pithtest.Must(list.Export()), pithtest.Must(list.Object().Keys())
	assert.Equal(t, first, rt.Usage().Steps, "reading a result runs no script")
	pithtest.Must(pithtest.EvalOK(t, rt, "({get a() {"+loop+"}})").Object().Get("a"))
	assert.InDelta(t, 10_000, rt.Usage().Steps, 100)

	before := rt.Usage().Memory
	pithtest.EvalOK(t, rt, "var big = new Uint8Array(1 << 20)")
	assert.InDelta(t, 1<<20, rt.Usage().Memory-before, 1<<16)
	pithtest.EvalOK(t, rt, "big = null")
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
	assert.Equal(t, int64(7), pithtest.EvalOK(t, rt, "limits.max + a").Int())
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval("limits.max = 6")), "TypeError")
	assert.Equal(t, 5, limits["max"])
	assert.Regexp(t, `"bad".*complex128`, pithtest.ErrorOf(rt.Eval("bad")).Error())
	assert.Equal(t, int64(1), pithtest.EvalOK(t, pith.New(opts[0]), "a").Int(), "an option is unchanged by use")
}

type optionsAccount struct {
	Owner string `json:"owner" yaml:"holder"`
}

func (*optionsAccount) Balance() int { return 7 }
func (*optionsAccount) Drain()       {}

func TestWithMethodsAndFieldTag(t *testing.T) {
	globals := map[string]any{"a": &optionsAccount{"Ada"}}
	const probe = "[a.owner, a.holder, typeof a.balance, typeof a.drain].join()"
	assert.Equal(t, "Ada,,function,function", pithtest.EvalOK(t, pithtest.RuntimeWith(t, globals), probe).String())
	rt := pithtest.RuntimeWith(t, globals, pith.WithFieldTag("yaml"),
		pith.WithMethods(func(_ reflect.Type, name string) bool { return name != "Drain" }))
	assert.Equal(t, ",Ada,function,undefined", pithtest.EvalOK(t, rt, probe).String())
}

func TestWithConsole(t *testing.T) {
	var out strings.Builder
	pithtest.EvalOK(t, pith.New(pith.WithConsole(&out)), "console.log('%s is %d', 'x', 1, {a: [1]})")
	assert.Equal(t, "x is 1 { a: [ 1 ] }\n", out.String())
}

func TestWithClockAndLocation(t *testing.T) {
	noon := time.Date(2024, time.May, 1, 12, 0, 0, 0, time.UTC)
	rt := pith.New(pith.WithClock(func() time.Time { return noon }), pith.WithLocation(time.FixedZone("", 3*3600)))
	assert.Equal(t, noon.UnixMilli(), pithtest.EvalOK(t, rt, "Date.now()").Int())
	assert.Equal(t, int64(15), pithtest.EvalOK(t, rt, "new Date().getHours()").Int())
}

func TestWithRandom(t *testing.T) {
	draw := func(seed uint64) float64 {
		return pithtest.EvalOK(t, pith.New(pith.WithRandom(rand.NewPCG(seed, 0))), "Math.random()").Float()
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
		pithtest.EvalOK(t, with, src)
		assert.ErrorAs(t, pithtest.ErrorOf(without.Eval(src)), new(*pith.Exception), src)
	}
	pithtest.RequireUsable(t, without)
}

func BenchmarkStart(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		startRuntime()
	}
}

func BenchmarkEntry(b *testing.B) {
	rt, ctx := pith.New(), context.Background()
	o, f, p := pithtest.EvalOK(b, rt, "({a: 1})").Object(), pithtest.EvalOK(b, rt, "x => x"), pithtest.Must(pith.Compile("", "1"))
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
				pithtest.Must(c.entry())
			}
		})
	}
}
