package limits

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestMemoryFollowsTheLiveKeys(t *testing.T) {
	const (
		n           = 20_000
		bytesPerKey = 400
		fixed       = 32 << 10 // the code, and the built-ins that it touches
	)
	for _, pattern := range []string{
		"for (let i = 0; i < n; i++) o[i * 1000] = i",
		"for (let i = 0; i < n; i++) o[i * 40] = i",
		"for (let i = 0; i < n; i++) o[i * 15] = i",
		"for (let i = n; i > 0; i--) o[i * 100] = i",
		"for (let i = 0; i < n; i++) { o[i] = i; delete o[i - 10] }",
		"for (let i = 0; i < n; i++) { o[1.7e12 + i] = i; delete o[1.7e12 + i - 10] }",
		"for (let i = 0; i < n; i++) o[i] = i; for (let i = 0; i < n; i++) if (i % 1000) delete o[i]",
		"for (let i = 0; i < n; i++) o[i * 1000] = i; for (let i = 9; i < n; i++) delete o[i * 1000]",
		"o.length = 0; for (let i = 0; i < n; i++) { [].push.call(o, i); delete o[i - 10] }",
		"o.length = 0; for (let i = 0; i < n; i++) o.length += 40",
		"o[0] = 1; o.length = 1e6",
		"o.length = 1e6; Object.defineProperty(o, 5, {value: 1, enumerable: true})",
		"for (let i = 0; i < n; i++) o[i] = i; o.length = 10",
		"for (let i = 0; i < n; i++) o[i] = i; for (let i = 0; i < n * 0.9; i++) delete o[i]; o.length = n * 0.9",
		"if (Array.isArray(o)) { for (let i = 0; i < n; i++) o[i] = i; while (o.length > 9) o.shift() }",
		"if (Array.isArray(o)) { for (let i = 0; i < n; i++) o[i] = i; while (o.length > 9) o.splice(0, 2) }",
	} {
		for _, object := range []string{"[]", "{}"} {
			rt := pith.New(pith.WithMemoryLimit(memoryLimit))
			before := rt.Usage().Memory
			keys := eval(t, rt, fmt.Sprintf("const n = %d, o = %s; %s; Object.keys(o).length", n, object, pattern)).Int()
			assert.Less(t, rt.Usage().Memory-before, fixed+bytesPerKey*keys, "%s: %s", object, pattern)
		}
	}
}

func TestEachChangeOfElementsTakesFewSteps(t *testing.T) {
	const (
		turns = 3000
		dense = "for (let i = 0; i < 2e4; i++) a[i] = i"
		apart = "for (let i = 0; i < 2e4; i++) a[i * 1e5] = i"
	)
	for _, c := range []struct{ setup, turn string }{
		{"a.length = 2 ** 20; a.fill(0)", "const end = a.length; a.length = end + 1; a[end] = i"},
		{dense, "a.length = 1e9; a.length = 2e4; a[0] = i"},
		{dense, "a.length = 1e5; a.length = 2e4"},
		{dense, "a[1e9] = i; a.length = 2e4"},
		{dense, "a[a.length + 2000] = i; a.length = 2e4"},
		{dense, "delete a[i]; a[i] = i"},
		{apart, "a.length -= 1e5"},
		{apart, "a.pop(); a.push(i)"},
		{"a.length = 1e5", "a.push(i); a.shift()"},
	} {
		rt := pith.New()
		eval(t, rt, "const a = []; "+c.setup)
		eval(t, rt, fmt.Sprintf("for (let i = 0; i < %d; i++) { %s }", turns, c.turn))
		// Moving the elements once or twice is allowed; moving them at each turn would take 5,000 steps.
		assert.Less(t, rt.Usage().Steps/turns, int64(250), c.turn)
	}
}

// Whichever way its elements are stored, an array must have what a Map would.
func TestElementsAgreeWithAModel(t *testing.T) {
	program := pithtest.Must(pith.Compile("model.js", `
		const a = [], model = new Map;
		let length = 0, fixed = -1;
		const changes = [
			(at, n, by) => { for (; n--; at += by) a[at] = n, model.set(at, n), length = Math.max(length, at + 1) },
			(at, n, by) => { for (; n--; at += by) if (at !== fixed) delete a[at], model.delete(at) },
			at => { a.length = at; length = Math.max(at, fixed + 1); for (const k of model.keys()) if (k >= length) model.delete(k) },
			(at, n) => { for (; n-- && length > fixed + 1;) a.pop(), model.delete(--length) },
			(at, n) => { if (n < 9 && fixed < 0 && model.has(at)) Object.defineProperty(a, fixed = at, {configurable: false}) },
		];
		(change, ...args) => {
			changes[change](...args);
			const keys = Object.keys(a);
			return a.length === length && keys.length === model.size && keys.every(k => model.get(+k) === a[k]);
		}`))
	pithtest.CheckSeeded(t, func(rt *rapid.T) {
		change := pithtest.Must(pith.New().Run(t.Context(), program))
		for range 10 {
			at := rapid.IntRange(0, 600).Draw(rt, "at") * rapid.SampledFrom([]int{1, 1, 9, 1e5}).Draw(rt, "scale")
			agrees, err := change.Call(t.Context(), rapid.IntRange(0, 4).Draw(rt, "change"), at,
				rapid.SampledFrom([]int{1, 20, 600}).Draw(rt, "n"), rapid.SampledFrom([]int{1, 1, 7, 50}).Draw(rt, "by"))
			require.NoError(rt, err)
			require.True(rt, agrees.Bool())
		}
	})
}

func TestConsumingAStringIsLinear(t *testing.T) {
	for _, turn := range []string{
		`s = s.replace(/^\S+ /, "")`, `s = s.replace(/^\S+ /, () => "")`, `s = s.replace(s.match(/^\S+ /)[0], "")`,
		`s = s.replace(/\S+ /y, "")`, `s = s.replace(/^\S+ /g, "")`, `s = s.slice(s.indexOf(" ")).trimStart()`,
		`s = /^\S+ /.test(s) && RegExp.rightContext`, `s = /^!/.test(s) || s.substring(s.split(" ", 1)[0].length + 1)`,
	} {
		for _, word := range []string{"word ", "mêlée "} {
			src := fmt.Sprintf("let s = %q.repeat(n); while (s) %s", word, turn)
			steps, bytes := cost(t, src, 500)
			moreSteps, moreBytes := cost(t, src, 5000)
			assert.Less(t, moreSteps, 12*steps, src)
			assert.Less(t, moreBytes, 12*bytes, src)
		}
	}
}

func TestASubstringDoesNotKeepItsParent(t *testing.T) {
	rt := pith.New(pith.WithMemoryLimit(4 * mib))
	heap := liveHeap()
	eval(t, rt, `const parts = [];
		for (let i = 0; i < 40; i++) parts.push((i + (i % 2 ? 'é' : 'e')).repeat(2e5).slice(0, 60))`)
	assert.Less(t, rt.Usage().Memory, int64(2*mib))
	assert.Less(t, liveHeap()-heap, int64(2*mib))
	assert.True(t, eval(t, rt, `parts.every((s, i) => s === (i + (i % 2 ? 'é' : 'e')).repeat(30).slice(0, 60))`).Bool())

	// Copies of these would take far more than their parent does.
	eval(t, rt, `const rests = (text => Array.from({length: 1000}, (_, i) => text.slice(i, i + 5e4)))('ab'.repeat(1e5))`)
	assert.Less(t, rt.Usage().Memory, int64(2*mib))
}
