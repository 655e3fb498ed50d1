package limits

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/syntax"
)

// FuzzCompileAndRun takes any text through the parser and the compiler, as a
// script, as a module and with its functions deferred, and runs what compiles under tight limits.
func FuzzCompileAndRun(f *testing.F) {
	for _, seed := range []string{
		"let a = [1, , ...'ab'], {x = 1, ...r} = {y: 2}; for (const [i, v] of a.entries()) r[i] ??= v?.length ** 2; r",
		"class A extends Array { static #n = 1n; #m() {} get [1]() { return super.length } static { new this(#m in A) } }",
		"function* g(a, b = a) { l: try { yield* arguments } catch ({e}) { break l } finally { return yield } } [...g(1)]",
		"(async () => { await using x = null; for await (var v of (async function* () { yield 1 })()) throw v })()",
		"with ({a: 1}) { var a = eval('var b = () => this; function c() {} a++'); delete a } typeof b",
		"a: for (var k in 'ab') switch (+k) { case 0: case 1: case 2: case 3: continue a; default: let z = k }",
		"String.raw`\\u${`${/(?<n>a)|\\k<n>/giu.exec('A').groups.n}`}`.replace(/./g, '$&$1').padEnd(9, 0x1_f)",
		"import * as self from 'fuzz'; export default class {}; export let v = await import.meta.url",
		"do if (new Function('a', 'return new.target')(0) == null) function f() {} while (void 0, !1); f.bind(f)``",
	} {
		f.Add(seed)
	}
	for _, s := range Hostile() {
		if s.Setup == "" && s.Section != "The host" {
			f.Add(s.Source)
		}
	}
	prelude, err := pith.Compile("prelude", Prelude)
	require.NoError(f, err)

	deferring := func(name, src string) (*pith.Program, error) {
		return pith.Compile(name, src+strings.Repeat(" ", syntax.MinFoldedSource))
	}
	f.Fuzz(func(t *testing.T, src string) {
		for _, compile := range []func(name, src string) (*pith.Program, error){pith.Compile, pith.CompileModule, deferring} {
			program, err := compile("fuzz", src)
			if err != nil {
				require.ErrorAs(t, err, new(*pith.SyntaxError))
				continue
			}
			rt := pith.New(pith.WithStepLimit(20_000), pith.WithMemoryLimit(4*mib), pith.WithCallDepth(200))
			_, err = rt.Run(t.Context(), prelude)
			require.NoError(t, err)
			start := time.Now()
			v, err := rt.Run(t.Context(), program)
			require.Less(t, time.Since(start), patience()/10, "so few steps cannot take so long")
			require.False(t, errors.As(err, new(*pith.PanicError)), "%+v", err)
			require.NotContains(t, fmt.Sprintf("%v %+v", v, err), "(PANIC=")
			rt.Usage() // a census must cope with whatever is left
			requireUsable(t, rt)
		}
	})
}
