package sharing

import (
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// library uses all that runtimes share, and runs long enough for every cache to start.
var library = strings.ReplaceAll(`
	const built = [1, 2, 3].map((n) => new RegExp("(?<word>\\p{L}{" + n + "})", "u"));
	const table = { short: 1, größe: 2, 12: 3, LONG: 4 };
	let deep = { inherited: 5 };
	for (let i = 0; i < 20; i++) deep = Object.create(deep);

	function turn(i) {
		const keys = ["short", "größe", "12", "LONG", "sh".concat("ort")], grown = Object.assign({}, { i });
		for (const key of keys) grown[key] = table[key];
		return [
			Object.values(Object.freeze(grown)).slice(-3), deep[i % 2 ? "inherited" : "absent"], new Set(keys).has("LONG"),
			built.map((re) => re.exec("1éab").groups.word), "banana".replace(/a/g, "o"), /^b.n/.test("banana"),
			"LONG".repeat(4).toUpperCase().length,
		];
	}
	function wide(keep) {
		let a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p;
		if (keep) return () => [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p];
	}
	function main() {
		for (let i = 0; i < 300; i++) wide(!turn(i));
		return JSON.stringify(turn(1));
	}`, "LONG", strings.Repeat("k", 300))

const libraryResult = `[[1,2,4],5,true,["é","éa","éab"],"bonono",true,1200]`

type outcome struct {
	result               string
	loadSteps, mainSteps int64
}

func runMain(t *testing.T, rt *pith.Runtime) outcome {
	loadSteps := rt.Usage().Steps
	v, err := rt.Eval("main()")
	assert.NoError(t, err)
	return outcome{v.String(), loadSteps, rt.Usage().Steps}
}

func load(t *testing.T, program *pith.Program, opts ...pith.Option) *pith.Runtime {
	rt := pith.New(opts...)
	_, err := rt.Run(t.Context(), program)
	assert.NoError(t, err)
	return rt
}

// requireAlike runs what next gives once, and then on several goroutines.
func requireAlike(t *testing.T, next func() *pith.Runtime) {
	first := runMain(t, next())
	require.Equal(t, libraryResult, first.result)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			for range 2 {
				assert.Equal(t, first, runMain(t, next()))
			}
		})
	}
	wg.Wait()
}

func TestRuntimesOfOneProgramGiveTheSameResultsAndSteps(t *testing.T) {
	for _, limit := range []int64{256 << 10, 64 << 20} {
		program := pithtest.Must(pith.Compile("library.js", library))
		requireAlike(t, func() *pith.Runtime { return load(t, program, pith.WithMemoryLimit(limit)) })
	}
}

func TestCopiesOfARuntimeThatSharesItsProgramAreAlike(t *testing.T) {
	program := pithtest.Must(pith.Compile("library.js", library))
	runMain(t, load(t, program))
	cold, warm := load(t, program), load(t, program)
	runMain(t, warm)
	for _, rt := range []*pith.Runtime{cold, warm} {
		snapshot := pithtest.Must(rt.Snapshot())
		requireAlike(t, func() *pith.Runtime { return snapshot.New() })
	}
}

// A census empties the caches.
func TestStepsDoNotDependOnWhatIsCached(t *testing.T) {
	program := pithtest.Must(pith.Compile("library.js", library))
	assert.Equal(t, runMain(t, load(t, program)), runMain(t, load(t, program, pith.WithMemoryLimit(256<<10))))
}

func TestASharedStringCrossesIntoARuntimeThatHasItsOwn(t *testing.T) {
	program := pithtest.Must(pith.Compile("library.js", library))
	load(t, program)
	name := pithtest.EvalOK(t, load(t, program), `Object.keys(table)[1]`)
	rt := pith.New()
	pithtest.EvalOK(t, rt, `const own = { short: "found" }`)
	require.NoError(t, rt.Set("name", name))
	assert.Equal(t, "found,true", pithtest.EvalOK(t, rt, `[own[name], name === "short"].join()`).String())
}

// A literal keeps some of its results for a while, to see how far they grow.
func TestASampledObjectDoesNotOutliveItsEntry(t *testing.T) {
	for ending, fails := range map[string]bool{"": false, "throw 1": true, "for (;;);": true, "Promise.resolve().then(fill); 0": false} {
		rt := pith.New(pith.WithStepLimit(10_000))
		_, err := rt.Eval(`
			var refs = [];
			function fill() {
				for (let i = 0; i < 4; i++) refs.push(new WeakRef({}), new WeakRef([]));
			}
			fill();` + ending)
		assert.Equal(t, fails, err != nil, ending)
		runtime.GC()
		assert.Equal(t, "true", pithtest.EvalOK(t, rt, `refs.length >= 8 && refs.every((ref) => !ref.deref())`).String(), ending)
	}
}
