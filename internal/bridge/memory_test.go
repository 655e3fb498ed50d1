package bridge_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
)

const smallLimit = 1 << 20

type (
	hoard struct {
		Payload json.RawMessage
		Any     any
		Text    string
		Data    []byte
		Numbers []int
		Grid    [][]int
		Inner   struct{ Text string }
		Next    *hoard
		Call    func()
	}
	strongbox struct{ v any }
	summary   struct {
		Count int
		label string
	}
	refusal struct{ Given any }
)

func (s *strongbox) Get() any  { return s.v }
func (*refusal) Error() string { return "refused" }

func hoardGlobals() map[string]any {
	globals := detourGlobals(reflect.TypeFor[[]int]())
	for name, v := range map[string]any{
		"event": &hoard{}, "make": func() hoard { return hoard{} }, "trim": strings.TrimSpace, "fields": strings.Fields,
		"bytes": func(b []byte) []byte { return b }, "tail": func(n []int) []int { return n[len(n)-1:] },
		"seal": func(v any) *strongbox { return &strongbox{v} }, "refuse": func(v any) error { return &refusal{v} },
		"wrap": func(f func()) func() { return func() { f() } }, "pair": func(v any) (int, any) { return 0, v },
		"summarise": func(v []any) *summary { return &summary{len(v), "list"} },
		"check":     func(any) error { return fmt.Errorf("checking: %w", context.Canceled) },
		"echoRaw":   func(v []json.RawMessage) []json.RawMessage { return v },
		"echoFuncs": func(v []func()) []func() { return v },
		"echoList":  func(v []any) []any { return v },
		"host":      &struct{ Numbers []int }{make([]int, 1e4)},
	} {
		globals[name] = v
	}
	return globals
}

const hoarder = `var kept = [], big = () => Array(100).fill().map(() => ({a: 1})), pad = n => " ".repeat(4e4) + n`

// fill runs src in one entry after another until rt is out of memory, and returns how far the heap has grown.
func fill(t *testing.T, rt *pith.Runtime, src string, most int) (grown int64, err error) {
	step := pithtest.EvalOK(t, rt, "async () => {"+src+"\n}")
	before := pithtest.LiveHeap()
	for i := 0; i < most && err == nil; i++ {
		var promise pith.Value
		if promise, err = step.Call(t.Context()); err == nil {
			_, err = rt.Await(t.Context(), promise)
		}
	}
	if grown = pithtest.LiveHeap() - before; grown > smallLimit*3/2 {
		grown = heapAfterCleanups() - before
	}
	runtime.KeepAlive(rt)
	return grown, err
}

// heapAfterCleanups is the live heap once the cleanups that a collection starts have run.
func heapAfterCleanups() int64 {
	counts := []metrics.Sample{{Name: "/gc/cleanups/queued:cleanups"}, {Name: "/gc/cleanups/executed:cleanups"}}
	runtime.GC()
	for metrics.Read(counts); counts[1].Value.Uint64() < counts[0].Value.Uint64(); metrics.Read(counts) {
		time.Sleep(time.Millisecond)
	}
	return pithtest.LiveHeap()
}

// The bridge's records of what script has dropped must go with it, however late the collector runs.
func TestDroppedGoValuesLeaveNoRecords(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for _, src := range []string{
		`const rows = echoRows(Array(200).fill({})); kept.push([...rows][0])`,
		`kept.push([...echo(Array.from({length: 300}, () => ({})))].length)`,
		`for (let i = 0; i < 300; i++) event.numbers = [i]`,
		`for (let i = 0; i < 600; i++) event.call = big`,
	} {
		globals := hoardGlobals()
		globals["echoRows"] = func(v []struct{ N int8 }) []struct{ N int8 } { return v }
		rt := pithtest.RuntimeWith(t, globals, pith.WithMemoryLimit(smallLimit))
		pithtest.EvalOK(t, rt, hoarder)
		grown, err := fill(t, rt, src, 150)
		assert.NoError(t, err, src)
		assert.Less(t, grown, int64(smallLimit*3/2), src)
	}
}

func TestAnElementThatOnlyGoHoldsKeepsItsPlace(t *testing.T) {
	rows := []struct{ N int }{{1}, {2}, {3}}
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": &rows, "event": &hoard{Next: &hoard{}}})
	second, third, next := pithtest.EvalOK(t, rt, `rows[1]`), pithtest.EvalOK(t, rt, `rows[2]`), pithtest.EvalOK(t, rt, `event.next`)
	for range 2 {
		rt.Usage()
		runtime.GC()
	}
	for name, v := range map[string]pith.Value{"second": second, "third": third, "next": next} {
		require.NoError(t, rt.Set(name, v))
	}
	assert.Equal(t, "true,true,true,9", pithtest.EvalOK(t, rt, `
		[next === event.next, second === rows[1], (rows.reverse(), third === rows[0]), (third.n = 9, rows[0].n)].join()`).String())
}

func TestWhatScriptMadeCountsWhileScriptHoldsIt(t *testing.T) {
	for _, src := range []string{
		`event.payload = Array(100).fill({a: 1}); kept.push(event.payload)`,
		`kept.push(echo(big()))`, `kept.push(echo({list: big()}).list)`, `kept.push(echo([echo(big())]))`, `kept.push(pair(big())[1])`,
		`kept.push(echoTyped(Array(5e3).fill(1)))`, `kept.push(tail(Array(5e3).fill(1)))`, `kept.push(bytes(new Uint8Array(4e4)))`,
		`kept.push(trim(pad("x".repeat(40))), pad(""))`, `kept.push(echo([pad(kept.length)]))`, `kept.push(fields(pad("xy")))`,
		`kept.push(box(big()))`, `kept.push(seal(big()))`, `kept.push(seal(big()).get())`, `kept.push(thunk(big()))`,
		`kept.push(seq(big()))`, `kept.push(...seq(big()))`, `kept.push(channel(big()))`, `kept.push(call(big))`,
		`apply(big(), v => { kept.push(v) })`, `kept.push(await later(big()))`, `try { refuse(big()) } catch (e) { kept.push(e) }`,
		`const text = pad(kept.length); text[0]; kept.push(wrap(() => text))`, `const text = pad(kept.length); text[0]; kept.push(echo([() => text]))`,
		`event.any = big(); kept.push(event.any)`, `out.x = {list: big()}; kept.push(out.x.list)`, `event.any = echo(big()); kept.push(event.any)`,
		`event.data = new Uint8Array(4e4); kept.push(event.data)`, `event.inner = {text: pad("")}; kept.push(event.inner)`,
		`event.numbers = []; event.numbers.length = 5e3; kept.push(event.numbers)`, `event.next = {}; event.next.text = pad(""); kept.push(event.next)`,
		`out.x = {}; const m = out.x; for (let i = 0; i < 500; i++) m[i] = i; kept.push(m)`,
		`const text = pad(kept.length); text[0]; event.call = () => text; kept.push(event.call)`,
		`const h = make(); h.any = big(); kept.push(h)`, `const h = make(); h.text = pad(""); kept.push(h)`,
		`for (let i = 0; i < 200; i++) kept[0] = echo([kept[0], "x".repeat(100)])`,
		`kept.push(echoRaw(Array(500).fill(1)))`, `kept.push(echoFuncs(Array(100).fill(big)))`, `kept.push(thunk(echoFuncs(Array(100).fill(big))))`,
		`const held = Array(5e3).fill(0); kept.push(box([echoFuncs([...Array(20).fill(big), () => held]), 1, 2, 3, 4]))`,
		`kept.push(echo([new Date(0), big()])[0])`, `apply([new Map([[1, big()]]), new Map([[1, big()]])], v => { kept.push(v) })`,
		`kept.push(echoList([echo(big()), ...Array(20).fill(0)]))`,
		`for (;;) list.push(echo(big()))`, `for (;;) event.grid.push(host.numbers), event.grid.at(-1).push(1)`,
	} {
		rt := pithtest.RuntimeWith(t, hoardGlobals(), pith.WithMemoryLimit(smallLimit))
		pithtest.EvalOK(t, rt, hoarder)
		grown, err := fill(t, rt, src, 150)
		assert.ErrorIs(t, err, pith.ErrMemoryLimit, src)
		assert.Less(t, grown, int64(2*smallLimit), src)
	}
}

func TestWhatScriptDoesNotHoldIsFree(t *testing.T) {
	for _, src := range []string{
		`echo(big())`, `kept[0] = echo([big()])`, `kept.push(summarise(big()))`, `kept[0] ??= echo(big()); kept.push(echo(kept[0]), echo([kept[0]]))`,
		`kept.push(trim(pad("x".repeat(40))))`, `kept.push(fields(pad("x".repeat(40)))[0])`, `try { check(big()) } catch (e) { kept.push(e) }`,
		`kept[0] ??= pad("a b").split("").join(""); kept.push(fields(kept[0].slice(-99)))`,
		`event.any = big(); kept[0] = event.any`, `list.push(big())`, `kept[0] ??= make(); kept[0].any = big()`,
		`for (let i = 0; i < 100; i++) fields("a b").push("c")`,
	} {
		rt := pithtest.RuntimeWith(t, hoardGlobals(), pith.WithMemoryLimit(smallLimit))
		pithtest.EvalOK(t, rt, hoarder)
		assert.NoError(t, pithtest.ErrorOf(fill(t, rt, src, 60)), src)
	}
}

func TestRulesCountWhatTheyMade(t *testing.T) {
	env := map[string]any{"echo": func(v any) any { return v }}
	const made = `Array(100).fill().map(() => echo(Array(100).fill().map(() => ({a: 1})))%s).length`
	_, err := pithtest.EvalRule[int](t, fmt.Sprintf(made, ""), env, pith.WithMemoryLimit(smallLimit))
	require.ErrorIs(t, err, pith.ErrMemoryLimit)
	pithtest.RuleGives(t, fmt.Sprintf(made, ".length"), env, 100, pith.WithMemoryLimit(smallLimit))
}

func TestASharedGoStringCountsOnce(t *testing.T) {
	for _, text := range []string{strings.Repeat("a", 1<<17), strings.Repeat("é", 1<<16)} {
		rows := slices.Repeat([]hoard{{Text: text}}, 100)
		rt := pithtest.RuntimeWith(t, map[string]any{"rows": rows}, pith.WithMemoryLimit(smallLimit))
		pithtest.EvalOK(t, rt, `var kept = rows.map(row => row.text)`)
		require.NoError(t, pithtest.ErrorOf(fill(t, rt, `kept.push(rows[kept.length % 100].text)`, 30)))
		assert.InDelta(t, 3<<16, rt.Usage().Memory, 3<<16)
	}
}

func TestIndexingAGoFieldTakesLinearSteps(t *testing.T) {
	stepsFor := func(n int, unit, src string) int64 {
		text := strings.Repeat(unit, n)
		doc := &hoard{Text: text, Data: []byte(text), Any: map[string]any{"text": text}}
		rt := pithtest.RuntimeWith(t, map[string]any{"doc": pith.ReadOnly(doc), "out": &hoard{Data: make([]byte, n)}})
		pithtest.EvalOK(t, rt, fmt.Sprintf(`for (let i = 0; i < %d; i++) %s`, n, src))
		return rt.Usage().Steps
	}
	for _, src := range []string{`doc.text[i]`, `doc.any.text.charCodeAt(i)`, `doc.data[i] + doc.data.length`, `out.data[i] = doc.data[i], out.text = doc.text[i]`} {
		for _, unit := range []string{"a", "é"} {
			assert.Less(t, stepsFor(6000, unit, src), 11*stepsFor(600, unit, src), src)
		}
	}
}

func TestLongReadOnlyBytesAreStillCopies(t *testing.T) {
	doc := &hoard{Data: make([]byte, 1000)}
	rt := pithtest.RuntimeWith(t, map[string]any{"view": pith.ReadOnly(doc), "doc": doc, "bump": func() { doc.Data[0]++ }})
	assert.Equal(t, "9,8,7,0,0,1,5", pithtest.EvalOK(t, rt, `
		var [a, b, c, d] = [view.data, view.data, view.data, view.data]
		a[0] = 9; b.fill(8); c = new Uint8Array(c.buffer.transfer()); c[0] = 7;
		[a[0], b[0], c[0], view.data[0], (bump(), d[0]), view.data[0], (doc.data[0] = 5, view.data[0])].join()`).String())
}

// ending is a context that ends when it has been asked a number of times.
type ending struct {
	context.Context
	left int
}

func (c *ending) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestWorkOnGoValuesLooksAtTheContext(t *testing.T) {
	type pair struct{ A, B any }
	keyed := map[any]any{}
	for i := range 4000 {
		keyed[i] = i
	}
	rt := pithtest.RuntimeWith(t, map[string]any{"m": keyed, "pairs": map[pair]int{}, "x": &struct{ Key pair }{}, "event": &hoard{}})
	pithtest.EvalOK(t, rt, `var s = "x".repeat(1 << 20), n = 0; event.payload = Array(2e4).fill({a: 1}); 0`)
	looks := func(src string) int {
		ctx := &ending{t.Context(), 1 << 30}
		pithtest.Must(rt.EvalContext(ctx, src))
		return 1<<30 - ctx.left
	}
	assert.Greater(t, looks(`for (let i = 0; i < 20; i++) m.get(s)`), 20, "hashing a long key")
	// Listing them counts all the steps, and so has a look for each 4,096. Sorting must add its own.
	whileSorting := looks(`m.keys().next()`)
	assert.Greater(t, whileSorting-int(rt.Usage().Steps/4096), 10, "sorting keys")
	for left := range 4 {
		assert.ErrorIs(t, pithtest.ErrorOf(rt.EvalContext(&ending{t.Context(), left}, `event.payload`)), context.Canceled)
	}
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`for (let i = 0; i < 60; i++) x.key = {a: x.key, b: x.key}; pairs.set(x.key, 1)`)), "too many parts")
}

func TestAnotherRuntimesSymbolsAreReleased(t *testing.T) {
	from, to := pith.New(), pith.New()
	fresh, first := pithtest.EvalOK(t, from, `Symbol`), pithtest.EvalOK(t, from, `Symbol()`)
	require.NoError(t, to.Set("first", first))
	before := pithtest.LiveHeap()
	for i := range 30_000 {
		require.NoError(t, to.Set("s", pithtest.Must(fresh.Call(t.Context()))))
		if i%5000 == 0 {
			runtime.GC()
		}
	}
	assert.Less(t, pithtest.LiveHeap()-before, int64(2<<20))
	require.NoError(t, to.Set("s", first))
	assert.True(t, pithtest.EvalOK(t, to, `s === first`).Bool())
	require.NoError(t, from.Set("back", pithtest.EvalOK(t, to, `first`)))
	require.NoError(t, from.Set("first", first))
	assert.True(t, pithtest.EvalOK(t, from, `back === first`).Bool())
}

// inflater defines inflate(v), which rebuilds the Go value v from script's own data, with
// longer strings and lists.
const inflater = `
	var kept = [], room
	const inflate = (v, scale) => { room = scale; return grow(v) }
	const grow = v => {
		if (typeof v === "string") return /^[a-zé日 ]*$/.test(v) && long ? v + " ".repeat(room) + kept.length : v
		if (typeof v === "function") { const held = Array(room).fill(0); return () => held }
		if (Object(v) !== v || v instanceof Date || v instanceof Error) return v
		if (v instanceof Uint8Array) return new Uint8Array(room)
		if (v instanceof Map) return new Map([...v].map(([k, e]) => [k, grow(e)]))
		if (v[Symbol.asyncIterator] || !Array.isArray(v) && v[Symbol.iterator]) return undefined
		if (!Array.isArray(v)) return Object.fromEntries(Object.keys(v).map(k => [k, grow(v[k])]))
		const n = wide ? Math.ceil(room / 16) : 1
		room = Math.ceil(room / n)
		const list = Array(n).fill(v.map(grow)).flat()
		room *= n
		return list
	}
	const part = v => { try { return Object.values(v).find(p => Object(p) === p) ?? v } catch { return v } }
`

// hoardings are ways to have v made Go's, as a list of the generated type, and to get it back.
var hoardings = []string{
	`v = echoTyped(v)`, `v = echo(v)`, `v = box(echoTyped(v)).value`, `v = thunk(echoTyped(v))`, `[v] = seq(echoTyped(v))`,
	`v = call(() => v)`, `apply(v, p => { v = p })`, `v = await later(v)`, `v = channel(v)`, `v = echoTyped(v); v.push(v[0])`,
	`typed.value = v; v = typed.value; typed.value = null`, `typed.pointer = v; v = typed.pointer`, `out.x = v; v = out.x`,
	`typed.value = []; for (const e of v) typed.value.push(e); v = typed.value; typed.value = []`,
	`keyed.set(1, echoTyped(v)); v = keyed.get(1)`, `list.push(v); v = list.pop()`, `event.payload = v; v = event.payload`,
}

func TestTheHeapStaysWithinTwiceTheLimit(t *testing.T) {
	full := 0
	gotypes.Check(t, 12, gotypes.All, func(t *testing.T, c gotypes.Case) {
		rt := pith.New(pith.WithMemoryLimit(smallLimit))
		defer rt.Close()
		globals := detourGlobals(reflect.SliceOf(c.Type))
		globals["x"], globals["event"] = c.New(), &hoard{}
		for name, v := range globals {
			require.NoError(t, rt.Set(name, v))
		}
		pithtest.EvalOK(t, rt, inflater)
		route := hoardings[c.Rand.IntN(len(hoardings))] + strings.Repeat("; v = part(v)", c.Rand.IntN(3)*c.Rand.IntN(2))
		// Not every generated type takes the inflated value, so the script backs off.
		src := fmt.Sprintf(`
			for (let i = 0; i < 8; i++) for (let mode = kept.mode ?? 3; mode >= 0; kept.mode = --mode) try {
				globalThis.long = mode & 1, globalThis.wide = mode & 2
				let v = Array(%d).fill(inflate(x, %d));
				%s
				kept.push(v)
				break
			} catch {}`, 1<<c.Rand.IntN(7), 16<<c.Rand.IntN(7), route)
		grown, err := fill(t, rt, src, 200)
		if errors.Is(err, pith.ErrMemoryLimit) {
			full++
		} else {
			require.NoError(t, err, src)
		}
		if grown >= 2*smallLimit {
			grown -= heldByHost(globals)
		}
		require.Less(t, grown, int64(2*smallLimit), src)
		runtime.KeepAlive(rt)
	})
	assert.Positive(t, full)
}

// heldByHost empties the places that script writes to, and returns how much that frees.
func heldByHost(globals map[string]any) int64 {
	before := pithtest.LiveHeap()
	clear(globals["out"].(map[string]any))
	clear(globals["keyed"].(map[any]any))
	for _, name := range []string{"typed", "list", "event"} {
		reflect.ValueOf(globals[name]).Elem().SetZero()
	}
	return before - pithtest.LiveHeap()
}

func TestSplicingAGoArrayNeedsNoRoom(t *testing.T) {
	checkCrossings(t, []crossing{{&[2]int{1, 0}, `x.splice(0, 1, 9); x`, "9,0"}, {&[0]int{}, `x.shift()`, "undefined"}})
}
