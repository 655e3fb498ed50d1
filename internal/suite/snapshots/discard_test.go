package snapshots

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// serveAndDiscard returns the outcome of src in a new copy, and leaves that copy's memory to the next.
func serveAndDiscard(s *pith.Snapshot, src string, opts ...pith.Option) string {
	rt := s.New(opts...)
	defer rt.Discard()
	return outcome(rt, src)
}

// layouts has objects of every kind that a cache can know, and a probe with a cache for each way to use them.
const layouts = `
	class Base { #secret = 1; get g() { return "g" } set s(v) { this.stored = v } m() { return "m" } static peek(o) { return #secret in o && o.#secret++ } }
	class Leaf extends Base { a = 1; b = {}; m() { return super.m() + "!" } }
	var leaf = new Leaf, plain = {a: 2, b: {}}, list = [1, 2], table = {}, variable = 3, unread = {a: 4}, f = function () {};
	let lexical = 5;
	for (let i = 0; i < 200; i++) table["k" + i] = i;
	Object.assign(table, {a: 6, b: {}, rare: {a: 7}});
	Base.prototype.rare = {a: 8};
	var heir = Object.create(table), targets = [leaf, plain, list, table, heir, f, Leaf, Base, Leaf.prototype, Base.prototype, Array.prototype, Object.prototype, globalThis, Math];
	const tried = f => { try { return f() } catch (e) { return e.name } };
	const read = o => [o.a, o.g, o.x, typeof o.b, tried(() => o.m()), o instanceof Base, Base.peek(o)];
	const write = o => tried(() => { "use strict"; o.x = o.s = o.a = 9; return [o.a, o.x, o.stored] });
	function probe(rare) {
		const seen = [leaf, plain, list, table, heir, new Leaf, {a: 0}].map(read);
		seen.push(read(leaf), table.a, heir.a, leaf.g, tried(() => variable++), lexical++, typeof x, typeof a, [...list], tried(() => Math.abs(-1)));
		for (const o of [leaf, plain, new Leaf]) for (const k of ["a", "g", "x", "m"]) seen.push(typeof o[k], k in o);
		if (rare) seen.push(table.rare?.a, leaf.rare?.a, typeof unread, typeof list.flat, typeof Math.hypot); // which the working set lacks
		return [seen, [new Leaf, {}, plain, table, heir].map(write)] + "";
	}`

// randomChange returns a statement that changes the layout of one of the targets.
func randomChange(rng *rand.Rand) string {
	pick := func(words string) string { all := strings.Split(words, "|"); return all[rng.IntN(len(all))] }
	target, name := fmt.Sprintf("targets[%d]", rng.IntN(14)), pick("a|b|g|s|m|x|rare|variable|unread|abs|flat|hypot")
	change := pick(`$o.$k = {a: $n}|$o.$k = $n|delete $o.$k|$o.$k|Object.freeze($o)|Object.preventExtensions($o)|Object.setPrototypeOf($o, {$k: $n})|Reflect.ownKeys($o)` +
		`|Object.defineProperty($o, "$k", {get: () => $n, set() {}})|Object.defineProperty($o, "$k", {value: $n, writable: false})|Object.defineProperty($o, Symbol.hasInstance, {value: () => true})`)
	return strings.NewReplacer("$o", target, "$k", name, "$n", fmt.Sprint(rng.IntN(100))).Replace("try { " + change + " } catch {}\n")
}

func TestNothingOfADiscardedCopyShowsInTheNext(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, layouts+`; read(leaf); write(new Leaf); write({}); probe(true); for (const o of targets) delete o.x, delete o.s`)
	s := snapshotOf(t, rt)
	for range 20 {
		serveAndDiscard(s, `Object.keys(targets[0]); probe()`)
	}
	var all sync.WaitGroup
	for seed := range uint64(2) {
		untouched := snapshotOf(t, rt)
		all.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 1))
			for turn := range 1000 {
				var src string
				for range 2 {
					for range rng.IntN(3) * rng.IntN(2) {
						src += randomChange(rng)
					}
					src += fmt.Sprintf("var seen = [seen, probe(%t)] + \"\";\n", rng.IntN(4) == 0)
				}
				src += "seen"
				var opts []pith.Option
				if rng.IntN(4) == 0 {
					opts = append(opts, pith.WithGlobals(map[string]any{"x": turn}))
				}
				want, got := untouched.New(opts...), s.New(opts...)
				if !assert.Equal(t, outcome(want, src), outcome(got, src), "seed %d, turn %d:\n%s", seed, turn, src) {
					return
				}
				got.Discard()
			}
		})
	}
	all.Wait()
}

func TestACopyAfterADiscardedOneAllocatesLittle(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	teach(s, `sum()`)
	least := 1e9 // since a pool may drop what it is given
	for range 30 {
		least = min(least, testing.AllocsPerRun(1, func() { s.New().Discard() }))
	}
	assert.Less(t, least, 10.0)
	assert.Greater(t, testing.AllocsPerRun(1, func() { s.New() }), 2*40.0)
}

func TestWhatGoKeepsOfADiscardedCopyIsNoWayIntoTheNext(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"twice": func(n int) int { return 2 * n }})
	pithtest.EvalOK(t, rt, `var secrets = [], bytes = new Uint8Array(new ArrayBuffer(1, {maxByteLength: 8})), failure = new Error("failed");
		var tell = () => secrets.join(), keep = n => { secrets.push(bytes[0] = twice(n)); return [secrets, tell, bytes, failure].length && "kept " + secrets }; keep(0)`)
	s := snapshotOf(t, rt)
	for range 20 {
		serveAndDiscard(s, `keep(1)`)
	}
	old := s.New()
	text, secrets, tell := pithtest.Must(old.Eval(`keep(1)`)), pithtest.Must(old.Get("secrets")), pithtest.Must(old.Get("tell"))
	asFunc := pithtest.Must(pith.As[func() (string, error)](tell))
	var kept []byte
	require.NoError(t, old.Set("lend", func(b []byte) { kept = b }))
	thrown := pithtest.ErrorOf(old.Eval(`lend(bytes); throw failure`))
	old.Discard()

	next := s.New()
	var running sync.WaitGroup
	running.Go(func() { assert.Equal(t, "kept 0,4", outcome(next, `keep(2)`)) })
	for _, err := range []error{
		pithtest.ErrorOf(old.Eval(`1`)), pithtest.ErrorOf(old.Get("secrets")), pithtest.ErrorOf(old.Snapshot()), old.Set("a", 1), old.Wait(t.Context()),
		pithtest.ErrorOf(tell.Call(t.Context())), pithtest.ErrorOf(asFunc()), pithtest.ErrorOf(secrets.Export()),
		pithtest.ErrorOf(secrets.Object().Get("0")), pithtest.ErrorOf(old.Global().Keys()), old.NewObject().Set("a", 1),
	} {
		assert.ErrorContains(t, err, "pith: the runtime has been discarded")
	}
	assert.Equal(t, "[object]", secrets.String())
	assert.False(t, secrets.IsArray() || tell.IsFunction())
	assert.Zero(t, old.Usage())
	assert.Equal(t, "kept 0,2", text.String())
	assert.Equal(t, []byte{2}, kept)
	assert.Contains(t, fmt.Sprintf("%+v", thrown), "Error: failed")
	old.Close()
	old.Discard()
	running.Wait()

	assert.False(t, secrets.StrictEquals(pithtest.Must(next.Get("secrets"))))
	assert.ErrorContains(t, next.Set("stale", secrets), "belongs to another Runtime")
	assert.Equal(t, "0,4 0", outcome(next, `tell()`)+" "+serveAndDiscard(s, `tell()`))
}

func TestDiscardOnlyClosesWhileScriptRuns(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"discard": func(c *pith.Call) { c.Runtime().Discard() }}, pith.WithTimers())
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	teach(s, `sum()`)
	own := s.New()
	assert.Equal(t, "820", outcome(own, `sum(); discard(); sum()`))
	assert.Equal(t, "780", serveAndDiscard(s, `sum()`))
	assert.Equal(t, "860", outcome(own, `sum()`))
	assert.Contains(t, outcome(own, `setTimeout(sum)`), "closed")
}
