package limits

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestGarbageDoesNotCount(t *testing.T) {
	total := int64(5 << 30)
	if slowBuild() {
		total = 256 * mib
	}
	inChild(t, func() {
		rt := pith.New(pith.WithMemoryLimit(memoryLimit))
		require.NoError(t, rt.Set("allocated", allocated))
		// The nested callbacks must not be taken for recursion that hides memory.
		eval(t, rt, fmt.Sprintf(`
			const kept = Array.from({length: 1e5}, (_, i) => ({i})), goal = allocated() + %d;
			const makeGarbage = n => {
				const text = String(n).repeat(1e5);
				return [text.slice(9) + '!', new Array(2e4).fill(text), new Float64Array(4e4),
					new Map(kept.slice(0, 300).map(o => [o.i + 'k', () => ({...o, text})]))];
			};
			const walk = depth => [1, 2].forEach(() => {
				if (depth) return walk(depth - 1);
				for (let n = 0; n < 40 && allocated() < goal; n++) makeGarbage(n);
			});
			while (allocated() < goal) walk(6);`, total))
		assert.Less(t, rt.Usage().Memory, int64(memoryLimit/4))
	})
}

func TestGarbageDoesNotPileUpInARecursion(t *testing.T) {
	for name, helper := range map[string]string{
		"a buffer":        `const a = 1, b = new Uint8Array(1 << 16); return a`,
		"a small buffer":  `const a = 1, b = new Uint8Array(1 << 13); return a`,
		"a callee's text": `const a = 1, b = (() => "x".repeat(1 << 16))(); return a`,
		"a list":          `let a = 1, b = null; while (a < 5000) b = {a: a++, b}; return 1`,
		"before a throw":  `const a = 1, b = new Uint8Array(1 << 16); throw a`,
	} {
		rt := pith.New(pith.WithMemoryLimit(2 * mib))
		depth, err := rt.Eval(`
			function helper(n) {` + helper + `}
			function down(n) {
				let own;
				try { own = helper(n) } catch (thrown) { own = thrown }
				const below = n > 1 ? down(n - 1) : 0, a = below, b = a, c = b, d = c, e = d;
				return own + e;
			}
			down(400)`)
		if assert.NoError(t, err, name) {
			assert.Equal(t, int64(400), depth.Int(), name)
		}
	}
}

func liveHeap() int64 {
	runtime.GC()
	runtime.GC() // for what weak pointers and pools kept through the first
	return metric("/gc/heap/live:bytes")
}

func TestUsageFollowsTheHeap(t *testing.T) {
	n := 50_000
	if slowBuild() {
		n = 10_000
	}
	for name, element := range map[string]string{
		"objects":         "({a: i, b: i + 0.5})",
		"instances":       "new Point(i, i)",
		"dictionaries":    "({['k' + i]: i, ['l' + i]: i})",
		"arrays":          "[i, i, i]",
		"grown arrays":    "(a => { for (let j = 0; j < 20; j++) a.push(j); return a })([])",
		"sparse arrays":   "Object.assign([], {[1e6 + i]: i})",
		"short strings":   "'item ' + i",
		"long strings":    "String(i).repeat(50)",
		"wide strings":    "('é' + i).repeat(20)",
		"ropes":           "'a text that is too long to be copied ' + i",
		"maps":            "new Map([[i, i], ['k', i]])",
		"one map":         "shared.set(i, 'v' + i)",
		"closures":        "() => i",
		"bound functions": "Math.max.bind(null, i)",
		"generators":      "count(i)",
		"promises":        "new Promise(() => {}).then(isNaN)",
		"errors":          "new Error('fault ' + i)",
		"BigInts":         "BigInt(i) << 100n",
		"typed arrays":    "new Uint8Array(100)",
		"dates":           "new Date(i)",
	} {
		t.Run(name, func(t *testing.T) {
			rt := pith.New()
			eval(t, rt, `class Point { constructor(x, y) { this.x = x; this.y = y } }
				function* count(n) { while (n--) yield n }
				const shared = new Map;`)
			heap, usage := liveHeap(), rt.Usage().Memory
			eval(t, rt, fmt.Sprintf("const held = Array.from({length: %d}, (_, i) => %s); 0", n, element))
			usage = rt.Usage().Memory - usage
			ratio := float64(usage) / float64(liveHeap()-heap)
			t.Logf("Usage is %.2f times the heap's growth", ratio)
			assert.True(t, ratio > 0.5 && ratio < 2, "Usage is %.2f times the heap's growth", ratio)
			runtime.KeepAlive(rt)
		})
	}
}

func TestCallDepth(t *testing.T) {
	const probe = `var depth = 0; try { (function f() { depth++; %s })() } catch (e) { if (!(e instanceof RangeError)) throw e } depth`
	for _, limit := range []int{2, 50, 10_000, 100_000} {
		rt := pith.New(pith.WithCallDepth(limit))
		assert.InDelta(t, limit, eval(t, rt, fmt.Sprintf(probe, "f()")).Int(), 1)
	}
	t.Run("unlimited", func(t *testing.T) {
		inChild(t, func() {
			rt := pith.New(pith.WithCallDepth(1<<31-1), pith.WithMemoryLimit(memoryLimit))
			_, err := rt.Eval(fmt.Sprintf(probe, "f()"))
			require.ErrorIs(t, err, pith.ErrMemoryLimit)
			for _, through := range []string{"[0].map(f)", "({toString: f}) + ''", "JSON.stringify({toJSON: f})", "eval('f()')"} {
				assert.LessOrEqual(t, eval(t, rt, fmt.Sprintf(probe, through)).Int(), int64(12_000), "recursion in Go has its own limit")
			}
		})
	})
}

// The table of names lets go of those that no census reaches, such as the keys
// of an object that only the host holds. They must still be found.
func TestNamesKeepTheirIdentity(t *testing.T) {
	rt := pith.New()
	o := eval(t, rt, `(() => { const o = {}; for (let i = 0; i < 40000; i++) o['k' + i] = i; return o })()`)
	rt.Usage()
	liveHeap()
	sum, err := eval(t, rt, `o => { let sum = 0; for (let i = 0; i < 40000; i++) sum += o['k' + i]; return sum }`).Call(t.Context(), o)
	require.NoError(t, err)
	assert.EqualValues(t, 40000*39999/2, sum.Int())
}
