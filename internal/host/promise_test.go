package host_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestAbortsAreNeverRejections(t *testing.T) {
	for _, src := range []string{
		`new Promise(spin)`, `Promise.try(spin)`, `Promise.resolve().then(spin)`, `Promise.resolve().finally(spin)`,
		`Promise.resolve({then: spin})`, `Promise.resolve({get then() { spin() }})`, `Promise.all({[Symbol.iterator]: spin})`,
		`(async () => spin())()`, `(async () => { await 0; spin() })()`, `(async function* () { spin() })().next()`,
		`Array.fromAsync([1], spin)`, `import({toString: spin})`,
		`(async () => { for await (const x of {[Symbol.iterator]: () => ({next: spin})}); })()`,
		`(async () => { await using x = {[Symbol.dispose]: spin} })()`,
		`(s => (s.defer(caught), s.defer(spin), s.disposeAsync()))(new AsyncDisposableStack)`,
	} {
		rt := pith.New(pith.WithStepLimit(50_000))
		_, err := rt.Eval(`var ran = false; function spin() { for (;;); } function caught() { ran = true };` + src + `.catch(caught)`)
		require.ErrorIs(t, err, pith.ErrStepLimit, src)
		require.NoError(t, rt.Wait(t.Context()), src)
		ran, err := rt.Get("ran")
		require.NoError(t, err)
		assert.False(t, ran.Bool(), src)
	}
}

func TestSuspendedWorkCountsAsMemory(t *testing.T) {
	for _, keep := range []string{
		`never.then(() => x)`, `never.finally(() => x)`, `(async y => { await never; y })(x)`,
		`Promise.all([x, never])`, `Array.fromAsync([never, x])`, `kept.push(Promise.resolve(x))`,
		`kept.push((function* (y) { yield y })(x))`, `stuck.next(x)`, `stack.adopt(x, () => {})`,
		`new Promise(resolve => { kept.push(resolve) }).then(() => x)`,
	} {
		rt := pith.New(pith.WithMemoryLimit(4 << 20))
		_, err := rt.Eval(`const never = new Promise(() => {}), kept = [], stack = new DisposableStack
			const stuck = (async function* () { await never })()
			function hold(x) { ` + keep + ` }
			(async () => { for (let i = 0; i < 200; i++) { hold(new ArrayBuffer(1e5)); await 0 } })()`)
		assert.ErrorIs(t, err, pith.ErrMemoryLimit, keep)
	}
}

func TestLongPromiseChainsNeedNoStack(t *testing.T) {
	rt := pith.New()
	v, err := rt.Eval(`let p = Promise.resolve(0); for (let i = 0; i < 50_000; i++) p = p.then(n => n + 1)
		const down = n => n ? Promise.resolve(n - 1).then(down) : p; down(50_000)`)
	require.NoError(t, err)
	v, err = rt.Await(t.Context(), v)
	require.NoError(t, err)
	assert.EqualValues(t, 50_000, v.Int())
}

func TestDeepCoroutinesThrowRangeError(t *testing.T) {
	for _, src := range []string{
		`function* g() { yield* g() } g().next()`,
		`function* g() { for (const x of g()) yield x } g().next()`,
		`async function f() { await f() } f()`,
		`async function* g() { yield* g() } g().next()`,
	} {
		rt := pith.New()
		v, err := rt.Eval(src)
		if err == nil {
			_, err = rt.Await(t.Context(), v)
		}
		assert.ErrorContains(t, err, "RangeError", src)
	}
}

func TestAwaitAllocatesNothing(t *testing.T) {
	rt := pith.New()
	loop, err := rt.Eval(`const p = Promise.resolve(); async () => { for (let i = 0; i < 1000; i++) { await p; await i } }`)
	require.NoError(t, err)
	assert.Less(t, testing.AllocsPerRun(5, func() { _, err = loop.Call(t.Context()) }), 20.0)
	assert.NoError(t, err)
}
