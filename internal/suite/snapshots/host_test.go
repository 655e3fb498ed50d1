package snapshots

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"testing/fstest"
	"time"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/suite/pithtest"
)

type settings struct {
	Name  string
	Inner struct{ Tags []string }
	ByKey map[string]struct{ N []int }
	ByID  map[[1]int]string
	When  time.Time
}

func (s *settings) Title() string { return "<" + s.Name + ">" }

var errRefused = errors.New("refused")

func TestGoFunctionsAndReadOnlyValuesAreShared(t *testing.T) {
	shared := &settings{Name: "s", ByKey: map[string]struct{ N []int }{"k": {[]int{7}}}, ByID: map[[1]int]string{{1}: "a", {2}: "b"}, When: time.UnixMilli(5)}
	shared.Inner.Tags = []string{"t"}
	rt := pithtest.RuntimeWith(t, map[string]any{
		"settings": pith.ReadOnly(shared),
		"again":    func() any { return pith.ReadOnly(shared) },
		"byValue":  pith.ReadOnly(*shared),
		"twice":    func(f func(int) int) int { return f(f(1)) },
		"later":    pith.Async(func(n int) int { return n + 1 }),
		"fail":     func() error { return errRefused },
		"now":      func() time.Time { return time.UnixMilli(1) },
		"plain":    pith.Plain(map[string]int{"n": 1}),
	})
	pithtest.EvalOK(t, rt, `var {Inner, When} = settings, entry = settings.ByKey.k, list = entry.N, ids = settings.ByID.values(), title = settings.Title, date = now(), hidden = new WeakMap([[settings, 4]]);
		ids.next(); delete globalThis.settings; try { fail() } catch (e) { var failure = e }`)
	requireCopiesAlike(t, rt, `var s = again(); Promise.resolve(twice(n => n * 3)).then(n => [n, hidden.get(s), s.Inner === Inner, s.ByKey.k === entry, list[0], +When, ...ids,
		title.call(s), byValue.Inner.Tags[0], date.setTime(+date + 1), plain.n++] + "")`, "9,4,true,true,7,5,b,<s>,t,2,1")

	// Apart from the rest, since the steps of an entry depend on when the goroutine returns.
	copied := snapshotOf(t, rt).New()
	assert.Equal(t, "10", outcome(copied, `later(9)`))
	assert.ErrorIs(t, pithtest.ErrorOf(copied.Eval(`throw failure`)), errRefused)
	assert.Contains(t, outcome(copied, `Inner.Tags[0] = "x"`), "read-only")
}

func TestAHostFunctionSeesTheCopy(t *testing.T) {
	var seen *pith.Runtime
	copied := snapshotOf(t, pithtest.RuntimeWith(t, map[string]any{"f": func(c *pith.Call) { seen = c.Runtime() }})).New()
	pithtest.EvalOK(t, copied, `f()`)
	assert.Same(t, copied, seen)
}

func TestModulesAreFoundLoaded(t *testing.T) {
	files := fstest.MapFS{
		"count.js": {Data: []byte(`export let n = 0; export const inc = () => ++n; globalThis.loads = (globalThis.loads ?? 0) + 1`)},
		"main.js":  {Data: []byte(`import {n, inc} from "./count.js"; import {add} from "host"; export * as all from "./count.js"; export const next = () => (inc(), add(n, 10))`)},
		"late.js":  {Data: []byte(`export {n} from "./count.js"`)},
	}
	rt := pith.New(pith.WithModules(files))
	require.NoError(t, rt.DefineModule("host", map[string]any{"add": func(a, b int) int { return a + b }}))
	require.NoError(t, pithtest.ErrorOf(rt.Import(t.Context(), "main.js")))
	s := snapshotOf(t, rt)
	requireCopiesAlike(t, rt, `import("./main.js").then(async m => [m.next(), m.all.n, (await import("./late.js")).n, loads, Object.keys(m)] + "")`, "11,1,1,1,all,next")
	main, err := s.New(pith.WithModules(nil)).Import(t.Context(), "main.js")
	require.NoError(t, err)
	assert.EqualValues(t, 11, pithtest.Must(main.Invoke(t.Context(), "next")).Int())
}

type node struct {
	items    []int
	callback pith.Value
	owner    *pith.Object
	next     *node
}

type leaf struct {
	node
	label []byte
}

func nodeLibrary(copyNode func(*node, func(any))) pith.Option {
	nodeClass := &pith.Class[node]{
		Name:    "Node",
		New:     func(callback pith.Value, next *node) *node { return &node{callback: callback, next: next} },
		Getters: map[string]any{"next": func(n *node) *node { return n.next }, "owner": func(n *node) *pith.Object { return n.owner }},
		Setters: map[string]any{"next": func(n, next *node) { n.next = next }, "owner": func(n *node, o *pith.Object) { n.owner = o }},
		Mutators: map[string]any{"add": func(n *node, ctx context.Context, i int) (pith.Value, error) { //nolint:revive // the receiver is first
			n.items = append(n.items, i)
			n.items[0]++
			return n.callback.Call(ctx, n.items[0])
		}},
		Holds: func(n *node, hold func(any)) int64 { hold(n.callback); hold(n.owner); hold(n.next); return 0 },
		Copy:  copyNode,
	}
	leafClass := &pith.Class[leaf]{
		Name: "Leaf", Extends: nodeClass,
		New:      func(callback pith.Value) *leaf { return &leaf{node{callback: callback}, []byte("a")} },
		Mutators: map[string]any{"bump": func(l *leaf) string { l.label[0]++; return string(l.label) }},
		Copy:     func(l *leaf, _ func(any)) { l.label = slices.Clone(l.label) },
	}
	return pith.WithLibrary(&pith.Library{Globals: map[string]any{
		"Node": nodeClass, "Leaf": leafClass, "root": pith.Lazy(func() *node { return new(node) }), "untouched": pith.Lazy(func() int { return 3 }),
	}})
}

func copyNode(n *node, carry func(any)) {
	n.items = slices.Clone(n.items)
	carry(&n.callback)
	carry(&n.owner)
	carry(&n.next)
}

func TestInstancesAreCopiedByTheirClass(t *testing.T) {
	rt := pith.New(nodeLibrary(copyNode))
	pithtest.EvalOK(t, rt, `var sum = 0; class Mine extends Leaf { tag = "mine" }
		var head = new Node(n => sum += n, new Mine(n => -n)); head.next.next = head; head.owner = {n: 1}; head.add(0); root.next = head`)
	requireCopiesAlike(t, rt, `[head.add(0), sum, head.next.tag, head.next.add(4), head.next.bump(), head.next.next === head, head.owner.n++, root.next === head, untouched, new Leaf(0).bump()] + ""`,
		"3,3,mine,-5,b,true,1,true,3,b")
}

func TestLibrariesOfTheProject(t *testing.T) {
	rt := pith.New(intl.Enable(), rules.Enable())
	pithtest.EvalOK(t, rt, `var format = new Intl.NumberFormat("de").format, words = new Intl.Segmenter("en", {granularity: "word"}).segment("a b")[Symbol.iterator](),
		order = new Intl.Collator("sv"), price = decimal("1.5"), version = semver("1.2.3"); words.next()`)
	requireCopiesAlike(t, rt, `[format(1234.5), [...words].length, order.compare("ä", "z"), price.plus(1), version.satisfies(">1")].join(" ")`, "1.234,5 2 1 2.5 false")
}

func TestWhatCannotBeCopiedIsNamed(t *testing.T) {
	globals := map[string]any{
		"open":    func() *settings { return new(settings) },
		"bytes":   func() []byte { return []byte{1} },
		"numbers": func() any { return pith.ReadOnly(slices.Values([]int{1, 2, 3})) },
		"wrap":    func(f func() int) func() int { return func() int { return f() } },
		"forever": pith.Async(func(ctx context.Context) { <-ctx.Done() }),
		"promise": func(c *pith.Call) pith.Value { p, _ := c.Runtime().NewPromise(); return p },
	}
	for src, want := range map[string]string{
		`var app = {dbs: [0, open()]}`:                     "globalThis.app.dbs[1] is a writable Go value (snapshots.settings); wrap it in pith.ReadOnly",
		`const byName = new Map([["a b", {x: open()}]])`:   `byName.get("a b").x is a writable`,
		`var f = (db => () => db)(open())`:                 "globalThis.f.<a variable that it uses> is a writable",
		`class A { #db = open() } let a = new A`:           "a.#db is a writable",
		`let k = {}, w = new WeakMap([[k, open()]])`:       "k.<its value in a WeakMap> is a writable",
		`let b = bytes()`:                                  "b is a writable Go []byte",
		`let it = numbers()[Symbol.iterator](); it.next()`: "it is an open iterator",
		`let f = wrap(() => 1)`:                            "f is a Go value (func() int) that may hold a function",
		`let n = new Node(0)`:                              "n is a Node, and the class Node has no Copy",
		`setTimeout(() => {}, 1e6)`:                        "a timer is pending, for the function at 1:12; clear it",
		`forever()`:                                        "an Async call is running, from 1:1",
		`promise()`:                                        "a promise from NewPromise is not settled",
		`let a = new Int32Array(new SharedArrayBuffer(4)); Atomics.waitAsync(a, 0, 0)`: "Atomics.waitAsync",
	} {
		rt := pithtest.RuntimeWith(t, globals, pith.WithTimers(), nodeLibrary(nil))
		pithtest.EvalOK(t, rt, src)
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), want, src)
		pithtest.RequireUsable(t, rt)
		rt.Close()
	}

	rt := pithtest.RuntimeWith(t, globals)
	pithtest.EvalOK(t, rt, `open(); var k = {}; new WeakMap().set(k, open()); var r = new WeakRef(open())`)
	assert.Equal(t, "undefined", outcome(snapshotOf(t, rt).New(), `r.deref()`), "garbage is no obstacle")
	assert.ErrorContains(t, rt.Do(t.Context(), func() error { return pithtest.ErrorOf(rt.Snapshot()) }), "while script is running")
	rt.Post(func() {})
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), "Post")

	rt = pith.New()
	require.NoError(t, rt.DefineModule("host", map[string]any{"db": new(settings)}))
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), `import("host").db is a writable`)

	rt = pith.New()
	var count func() int
	require.NoError(t, pithtest.EvalOK(t, rt, `let n = 0; () => ++n`).Decode(&count))
	require.NoError(t, rt.Set("count", count))
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), "globalThis.count is a Go func that calls a function of this runtime")
}

func TestAFaultyCopyIsRefused(t *testing.T) {
	for want, copyNode := range map[string]func(*node, func(any)){
		"does not carry all":       func(n *node, carry func(any)) { carry(&n.next) },
		"gives carry a pith.Value": func(n *node, carry func(any)) { carry(n.callback) },
	} {
		rt := pith.New(nodeLibrary(copyNode))
		pithtest.EvalOK(t, rt, `var n = new Node(() => {})`)
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), want)
	}
}

func TestOptionsOfACopy(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(10_000), pith.WithGlobals(map[string]any{"who": "original", "kept": 1}))
	pithtest.EvalOK(t, rt, `var greet = () => console.log(who, kept), spin = n => { while (n--); }`)
	s := snapshotOf(t, rt)
	assert.ErrorIs(t, pithtest.ErrorOf(s.New().Eval(`spin(1e5)`)), pith.ErrStepLimit)
	pithtest.EvalOK(t, s.New(pith.WithStepLimit(0)), `spin(1e5)`)
	assert.Contains(t, outcome(s.New(pith.WithoutEval()), `eval("1")`), "EvalError")

	for _, before := range []string{``, `Object.getOwnPropertyNames(globalThis); (1).toLocaleString()`} {
		pithtest.EvalOK(t, rt, before)
		s = snapshotOf(t, rt)
		var out bytes.Buffer
		copied := s.New(pith.WithConsole(&out), pith.WithTimers(), intl.Enable(), nodeLibrary(copyNode), pith.WithGlobals(map[string]any{"who": "copy"}))
		assert.Equal(t, "1.000 3 true", outcome(copied, `new Promise(done => setTimeout(done, 0)).then(greet).then(() => [(1000).toLocaleString("de"), untouched, new Leaf(0) instanceof Node].join(" "))`))
		assert.Equal(t, "copy 1\n", out.String())
		assert.Equal(t, "undefined", outcome(s.New(), `typeof console`))
	}

	for want, opt := range map[string]pith.Option{
		"WithFieldTag": pith.WithFieldTag("yaml"),
		"WithMethods":  pith.WithMethods(func(reflect.Type, string) bool { return false }),
		"WithType":     pith.WithType(func(d time.Duration) (string, error) { return d.String(), nil }, nil),
	} {
		copied := s.New(opt)
		assert.ErrorContains(t, pithtest.ErrorOf(copied.Eval(`1`)), want)
		assert.ErrorContains(t, copied.Set("x", 1), want)
		copied.Close()
	}
	assert.ErrorContains(t, pithtest.ErrorOf(new(pith.Snapshot).New().Eval(`1`)), "needs a Snapshot")
}

func TestAGlobalOfACopyIsSeenOrRefused(t *testing.T) {
	for before, want := range map[string]string{
		``:                   "copy",
		`var user = "stale"`: "copy",
		`function user() {}`: "copy",
		`Object.defineProperty(globalThis, "user", {get: () => "stale", configurable: true})`: "copy",
		`Object.seal(globalThis)`:                           "copy",
		`let user = "stale"`:                                `cannot be given the global "user"`,
		`Object.freeze(globalThis)`:                         `cannot be given the global "user"`,
		`delete user; Object.preventExtensions(globalThis)`: `cannot be given the global "user"`,
	} {
		rt := pith.New(pith.WithGlobals(map[string]any{"user": "stale"}))
		pithtest.EvalOK(t, rt, before)
		copied := snapshotOf(t, rt).New(pith.WithGlobals(map[string]any{"user": "copy"}))
		if got := outcome(copied, `user`); want == "copy" {
			assert.Equal(t, want, got, before)
		} else {
			assert.Contains(t, got, want, before)
		}
	}
}

func TestAGoErrorIsFoundInWhatACopyThrows(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"fail": func() error { return io.EOF }})
	pithtest.EvalOK(t, rt, `try { fail() } catch (cause) { var wrapped = {cause: {cause}}, many = {a: {}, b: {}, c: {}, cause} }`)
	for _, src := range []string{`throw wrapped`, `throw many`} {
		assert.ErrorIs(t, pithtest.ErrorOf(snapshotOf(t, rt).New().Eval(src)), io.EOF, src)
	}
}

type countingSource struct{ n uint64 }

func (s *countingSource) Uint64() uint64 { s.n += 1 << 20; return s.n }

func TestRandomNumbers(t *testing.T) {
	draw := func(rt *pith.Runtime) string { return outcome(rt, `Math.random()`) }
	s := snapshotOf(t, pith.New())
	assert.NotEqual(t, draw(s.New()), draw(s.New()))

	rt := pith.New(pith.WithRandom(rand.NewPCG(1, 2)))
	draw(rt)
	s = snapshotOf(t, rt)
	next := draw(rt)
	assert.Equal(t, []string{next, next}, []string{draw(s.New()), draw(s.New())})

	source := new(countingSource)
	s = snapshotOf(t, pith.New(pith.WithRandom(source)))
	draw(s.New())
	assert.NotZero(t, source.n)
}

func TestACopyCountsWhatItHolds(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, `var big = {text: "x".repeat(1 << 20), bytes: new Uint8Array(1 << 20), list: Array.from({length: 1e4}, () => ({}))}`)
	s := snapshotOf(t, rt)
	assert.InEpsilon(t, rt.Usage().Memory, s.New().Usage().Memory, 0.02)
	assert.ErrorIs(t, pithtest.ErrorOf(s.New(pith.WithMemoryLimit(2<<20)).Eval(`[1].map(x => x)`)), pith.ErrMemoryLimit)
	const more = `var more = new Uint8Array(3 << 20)`
	assert.ErrorIs(t, pithtest.ErrorOf(s.New(pith.WithMemoryLimit(4<<20)).Eval(more)), pith.ErrMemoryLimit)
	pithtest.EvalOK(t, s.New(pith.WithMemoryLimit(4<<20)), `big = null;`+more)
}

func TestASnapshotDoesNotKeepItsOriginal(t *testing.T) {
	var kept []*pith.Snapshot
	originals := map[string]weak.Pointer[pith.Runtime]{}
	take := func(name, src string) {
		rt := pith.New(pith.WithGlobals(map[string]any{"goFunc": func() {}}), nodeLibrary(copyNode))
		pithtest.EvalOK(t, rt, src)
		kept, originals[name] = append(kept, snapshotOf(t, rt)), weak.Make(rt)
	}
	take("instance", `var n = new Node(goFunc)`)
	for _, c := range heaps {
		take(c.name, c.before)
	}
	for range 3 { // pools keep things for two collections
		runtime.GC()
	}
	for name, original := range originals {
		assert.True(t, original.Value() == nil, name)
	}
	runtime.KeepAlive(kept)
}

func TestDroppedCopiesLeaveTheHeapFlat(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"double": func(n int) int { return 2 * n }})
	pithtest.EvalOK(t, rt, `const seen = new WeakMap, key = {}; function handle(n) { seen.set(key, n); return double(n) }`)
	s := snapshotOf(t, rt)
	serve := func(n int) int64 {
		for i := range n {
			_, err := pithtest.Must(s.New().Get("handle")).Call(t.Context(), i)
			require.NoError(t, err)
		}
		runtime.GC()
		return pithtest.LiveHeap()
	}
	before := serve(100)
	assert.Less(t, serve(*copies)-before, int64(64<<10))
	runtime.KeepAlive(s)
}

var copies = flag.Int("copies", 5000, "how many copies to make and drop")
