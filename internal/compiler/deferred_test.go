package compiler_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
	"github.com/pith/pith/internal/syntax"
)

// long makes src so long that its functions are compiled at their first calls.
func long(src string) string { return src + strings.Repeat(" ", syntax.MinFoldedSource) }

func TestDeferredFunctionsLookAndFailAsOthersDo(t *testing.T) {
	const src = `
class Shape { #side = 2; constructor(a, b = 1) { this.area = () => { return this.#side.x.y } } }
var named = function inner(a, b, ...c) { return inner }
var facts = [Shape, named, async function* (a) {}].map(f => [f.name, f.length, String(f), "prototype" in f]).join()
facts += named() === named
new Shape().area()`
	var reports []string
	for _, text := range []string{src, long(src)} {
		rt := pith.New()
		_, err := rt.Eval(text)
		reports = append(reports, fmt.Sprintf("%v %v %v", err, pithtest.ExceptionOf(t, err).Stack(), pithtest.EvalOK(t, rt, "facts")))
	}
	assert.Contains(t, reports[0], `2:89: TypeError: cannot read "y" of undefined`)
	assert.Equal(t, reports[0], reports[1])
}

func TestDeferredFunctionsInParameters(t *testing.T) {
	for _, function := range []string{
		`function (f = function c() { return typeof c === "function" && d }) { return f() }`,
		`function (f = function () { { let c = d; return (() => { return c })() } }) { return f() }`,
		`(f = () => { return new class { x = (this, new.target, d) }().x }) => { return f() }`,
		`function () { return new class { x = () => { return function (a = arguments.length) { return a + d }() } }().x() }`,
	} {
		src := "(function () { let c, d = 7 + arguments.length; return (" + function + ")() })()"
		assert.Equal(t, int64(7), pithtest.EvalOK(t, pith.New(), long(src)).Int(), function)
	}
}

func TestErrorsInFunctionsThatNeverRunAreFoundAtOnce(t *testing.T) {
	for _, body := range []string{`let a, a`, `break`, `/(/`, `this.#a`, `f(` + strings.Repeat("0,", syntax.MaxArguments+1) + `)`} {
		_, err := pith.Compile("", long("function f() { () => {"+body+"} }"))
		assert.ErrorAs(t, err, new(*pith.SyntaxError), "%.20s", body)
	}
}

func TestRuntimesShareDeferredFunctionsAndCountTheSameSteps(t *testing.T) {
	var src strings.Builder
	src.WriteString("(function () { let sum = 0; const all = [")
	for i := range 500 {
		fmt.Fprintf(&src, "function (a) { return () => { sum += a + %d } },", i)
	}
	src.WriteString("]; for (let i = 0; i < 500; i++) all[(i + first) % 500](1)(); return sum })()")
	program, err := pith.Compile("", src.String())
	require.NoError(t, err)

	steps := make([]int64, 8)
	var runs sync.WaitGroup
	for i := range steps {
		runs.Go(func() {
			rt := pith.New(pith.WithGlobals(map[string]any{"first": 60 * i}))
			sum, err := rt.Run(t.Context(), program)
			assert.NoError(t, err)
			assert.Equal(t, int64(500*501/2), sum.Int())
			steps[i] = rt.Usage().Steps
		})
	}
	runs.Wait()
	for _, n := range steps {
		assert.Equal(t, steps[0], n)
	}
}

func TestCodeCountsAsMemoryOnceItIsCompiled(t *testing.T) {
	body := strings.Repeat("a.b(a);", 1000)
	rt := pith.New()
	pithtest.EvalOK(t, rt, "var all = ["+strings.Repeat("a => { if (a) {"+body+"} },", 100)+"]")
	before := rt.Usage().Memory
	pithtest.EvalOK(t, rt, "all.forEach(f => f())")
	assert.Less(t, before, int64(1<<20), "little more than the source")
	assert.Greater(t, rt.Usage().Memory, before+100*1000*2*12, "two instructions or more for each call")
}
