package bridge_test

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type (
	quota struct {
		Max  int   `json:"max"`
		Seen []int `json:"seen"`
	}
	quotas struct {
		Meta   map[string]any   `json:"meta"`
		Limits map[string]quota `json:"limits"`
		Rows   [][]int          `json:"rows"`
		List   []quota          `json:"list"`
		Any    any              `json:"any"`
		A, B   quota
	}
)

func (q *quota) Raise() { q.Max++ }

func TestWritesReachGo(t *testing.T) {
	x := &quotas{
		Meta: map[string]any{"items": []any{2, "a", 1}, "q": quota{}}, Rows: [][]int{{1}, nil},
		Any: []string{"a"}, A: quota{Max: 1}, B: quota{Max: 2},
	}
	pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"x": x, "raise": (*quota).Raise}), `
		x.meta.items.push(true); x.meta.items.sort(); x.meta.q.seen.push(3); x.meta.q.raise()
		const limits = x.limits
		limits.eu = {}; x.limits.eu.max = 5; limits.eu.seen.push(1); limits.eu.raise(); raise(limits.eu)
		x.rows[1].push(2); x.any.unshift("z");
		[x.A, x.B] = [x.B, x.A]`)
	assert.Equal(t, &quotas{
		Meta:   map[string]any{"items": []any{1, 2, "a", true}, "q": quota{1, []int{3}}},
		Limits: map[string]quota{"eu": {7, []int{1}}}, Rows: [][]int{{1}, {2}},
		Any: []string{"z", "a"}, A: quota{Max: 2}, B: quota{Max: 1},
	}, x)
}

func TestHostMayChangeContainersBetweenAccesses(t *testing.T) {
	x := &quotas{List: []quota{{Max: 1}, {Max: 2}}, Limits: map[string]quota{"eu": {Max: 3}}, Any: []int{4}}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": x})
	pithtest.EvalOK(t, rt, `var [first, last] = x.list, eu = x.limits.eu, held = x.any`)
	x.List, x.Any = []quota{{Max: 9}}, "other"
	clear(x.Limits)
	assert.Equal(t, "10,3,4,4,5", pithtest.Must(pithtest.EvalOK(t, rt, `held.push(5); [++first.max, ++last.max, ++eu.max, held]`).ToString()))
	assert.Equal(t, &quotas{List: []quota{{Max: 10}}, Limits: map[string]quota{}, Any: "other"}, x)
}

func TestSliceOfStructsMovesLikeAnArray(t *testing.T) {
	operations := []string{
		`a.sort((p, q) => p.max % 3 - q.max % 3)`, `a.reverse()`, `held.push(a.shift())`, `held.push(a.pop())`,
		`held.push(...a.splice(i, 1, make(), make()))`, `a.splice(j, 0, ...a.splice(i, 2))`, `a.push(make())`, `a.unshift(make())`,
		`if (a.length) [a[i], a[j]] = [a[j], a[i]]`, `held.push(a[i])`, `if (a.length) a[i] = make()`, `a.length = i`,
		`for (const h of held) if (h) h.max += 100, h.seen.push(1)`, `if (a.length) a[j].max++`,
	}
	pithtest.CheckSeeded(t, func(rt *rapid.T) {
		var src strings.Builder
		for _, op := range rapid.SliceOfN(rapid.SampledFrom(operations), 4, 40).Draw(rt, "operations") {
			fmt.Fprintf(&src, "i = %d %% a.length || 0; j = %d %% a.length || 0; %s;\n", rapid.Byte().Draw(rt, "i"), rapid.Byte().Draw(rt, "j"), op)
		}
		run := func(list any, array string) string {
			return outcomeWith(t, list, `var a = `+array+`, held = [], n = 0, i, j, make = () => ({max: n++, seen: []});
				while (n < 5) a.push(make());`+src.String()+`JSON.stringify([a, held])`)
		}
		want := run(nil, "[]")
		require.Equal(rt, want, run(&[]quota{}, "x"))
		require.Equal(rt, want, run(map[string]any{"list": []quota{}}, "x.list"))
	})
}

type specimen struct {
	Flag   bool
	Small  int8
	ID     int64
	Mask   uint64
	Ratio  float32
	Text   string
	Role   accountRole
	Bytes  []byte
	Maybe  *uint16
	Pair   [2]int32
	Rows   [][]float64
	ByName map[string]quota
	ByID   map[int64]*string
}

// plainCopy is script that rebuilds x from its own objects.
const plainCopy = `(function copy(v) {
	if (v instanceof Uint8Array) return v.slice()
	if (Array.isArray(v)) return v.map(copy)
	return v && typeof v === "object" ? Object.fromEntries(Object.entries(v).map(([k, e]) => [k, copy(e)])) : v
})(x)`

func TestGeneratedValuesRoundTrip(t *testing.T) {
	pithtest.CheckSeeded(t, func(rt *rapid.T) {
		want := rapid.Make[specimen]().Draw(rt, "value")
		var written specimen
		engine := pithtest.RuntimeWith(t, map[string]any{"x": want, "out": &written})
		require.Equal(rt, want, pithtest.Must(pith.As[specimen](pithtest.EvalOK(t, engine, `x`))))
		require.Equal(rt, want, pithtest.Must(pith.As[specimen](pithtest.EvalOK(t, engine, plainCopy))))
		pithtest.EvalOK(t, engine, `Object.assign(out, `+plainCopy+`)`)
		require.Equal(rt, want, written)
	})
}

func TestGeneratedScalarsRoundTrip(t *testing.T) {
	engine := pith.New()
	pithtest.CheckSeeded(t, func(rt *rapid.T) {
		text := string(rapid.SliceOf(rapid.Byte()).Draw(rt, "text"))
		require.Equal(rt, text, pithtest.Must(pith.As[string](pithtest.Must(engine.ValueOf(text)))))
		span := time.Duration(rapid.Int64Range(-1<<50, 1<<50).Draw(rt, "span"))
		require.Equal(rt, span, pithtest.Must(pith.As[time.Duration](pithtest.Must(engine.ValueOf(span)))))
		moment := time.Unix(0, rapid.Int64().Draw(rt, "moment"))
		require.Equal(rt, moment, pithtest.Must(pith.As[time.Time](pithtest.Must(engine.ValueOf(moment)))))
	})
	assert.Equal(t, time.Duration(math.MaxInt64), pithtest.Must(pith.As[time.Duration](pithtest.Must(engine.ValueOf(time.Duration(math.MaxInt64))))))
}

func TestWrappersDoNotPileUp(t *testing.T) {
	rt := pith.New()
	heapAfter := func(n int) int64 {
		for i := range n {
			require.NoError(t, rt.Set("x", &quota{Max: i}))
		}
		runtime.GC()
		rt.Usage()
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	start, n := heapAfter(1000), 1_000_000
	if testing.Short() {
		n /= 10
	}
	assert.Less(t, heapAfter(n)-start, int64(256<<10))
	assert.Equal(t, int64(n-1), pithtest.EvalOK(t, rt, `x.max`).Int())
}

func TestHostDataIsFreeAndWritesAreCharged(t *testing.T) {
	x := &quotas{List: make([]quota, 200_000), Meta: map[string]any{}}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": x}, pith.WithMemoryLimit(2<<20))
	assert.Less(t, testing.AllocsPerRun(3, func() { _ = rt.Set("y", x.List) }), 5.0)
	pithtest.EvalOK(t, rt, `for (const q of x.list) q.max++`)
	for _, src := range []string{
		`for (;;) x.A.seen.push(1)`, `x.B.seen.length = 2 ** 30`, `for (let i = 0; ; i++) x.meta[i] = "a".repeat(1000)`,
		`x.any = new Array(2 ** 30)`, `x.rows = Array(1e3).fill(Array(1e4).fill(0))`, `x.A.seen = (function* () { for (;;) yield 1 })()`,
		`for (let i = 0; ; i++) { const big = Array(1e4).fill(0); x.meta["f" + i] = () => big }`,
	} {
		assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval(src)), pith.ErrMemoryLimit, src)
		pithtest.RequireUsable(t, rt)
	}
}

func TestAnEarlierDateCanBeWrittenBack(t *testing.T) {
	earlier := time.Unix(1, 2).UTC()
	type times struct {
		At     time.Time
		List   []time.Time
		ByName map[string]any
	}
	all := func(at time.Time) times { return times{at, []time.Time{at}, map[string]any{"a": at}} }
	x := all(earlier)
	rt := pithtest.RuntimeWith(t, map[string]any{"x": &x, "touch": func() { x.At, x.List[0], x.ByName["a"] = time.Now(), time.Now(), time.Now() }})
	pithtest.EvalOK(t, rt, `var old = [x.at, x.list[0], x.byName.a]; touch(); [x.at, x.list[0], x.byName.a] = old`)
	assert.Equal(t, all(earlier), x)
	pithtest.EvalOK(t, rt, `for (const d of old) d.setTime(5000)`)
	assert.Equal(t, all(time.Unix(5, 0).UTC()), x)
}

func TestWritesThroughAPointerToAnInterface(t *testing.T) {
	var list, record, table, loop any = []any{1}, quota{}, map[string]int(nil), nil
	loop = &loop
	x := &struct {
		Record *any
		Raw    *json.RawMessage
	}{&record, new(json.RawMessage(`{"a": 1}`))}
	rt := pithtest.RuntimeWith(t, map[string]any{"list": &list, "table": &table, "x": x, "view": pith.ReadOnly(&record)})
	pithtest.EvalOK(t, rt, `list.push("a"); table.n = 1; x.record.max++; x.record.raise(); x.record.seen.push(3)`)
	assert.Equal(t, []any{[]any{1, "a"}, quota{2, []int{3}}, map[string]int{"n": 1}}, []any{list, record, table})
	assert.True(t, pithtest.EvalOK(t, rt, `x.record === x.record && x.raw.a === 1`).Bool())
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`view.max = 9`)), "read-only")
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`x.raw.a = 2`)), "read-only")
	assert.ErrorContains(t, rt.Set("loop", loop), "leads only to pointers")
}

type nameSet map[string]bool

func (s *nameSet) Reset() { *s = nameSet{} }

func (s *nameSet) Add(name string) {
	if *s == nil {
		s.Reset()
	}
	(*s)[name] = true
}

func TestReplacingAMapThroughAPointerIsNotLostSilently(t *testing.T) {
	x := &struct {
		Held    nameSet
		Pointed *nameSet
	}{Pointed: &nameSet{"a": true}}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": x, "reset": (*nameSet).Reset, "add": (*nameSet).Add})
	pithtest.EvalOK(t, rt, `x.held.add("a"); x.held.add("b"); add(x.held, "c"); x.pointed.reset()`)
	for _, src := range []string{`x.held.reset()`, `reset(x.held)`} {
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(src)), "TypeError: cannot replace a bridge_test.nameSet", src)
		assert.Equal(t, "a,b,c", pithtest.EvalOK(t, rt, `Object.keys(x.held).join()`).String(), src)
	}
	assert.Equal(t, nameSet{"a": true, "b": true, "c": true}, x.Held)
	assert.Empty(t, *x.Pointed)
}

// grade is a key whose text does not always parse.
type grade int

func (g grade) MarshalText() ([]byte, error) { return fmt.Append(nil, "grade ", int(g)), nil }

func (g *grade) UnmarshalText(text []byte) error {
	if string(text) != "grade 0" {
		return strconv.ErrRange
	}
	*g = 0
	return nil
}

func TestMapKeysWhoseTextParsesToAnotherKey(t *testing.T) {
	zoned, now := time.Date(2026, 1, 2, 0, 0, 0, 0, time.FixedZone("CET", 3600)), time.Now()
	byTime, byGrade := map[time.Time]int{zoned: 1, now: 2}, map[grade]int{0: 1, 7: 2}
	pithtest.RuleGives(t, `m["2026-01-02T00:00:00+01:00"] + Object.keys(m).length`, map[string]any{"m": byTime}, 3)
	rt := pithtest.RuntimeWith(t, map[string]any{"byTime": byTime, "byGrade": byGrade})
	pithtest.EvalOK(t, rt, `byTime["2026-01-02T00:00:00+01:00"] += 10; byTime["2020-01-01T00:00:00Z"] = 3
		for (const m of [byTime, byGrade]) for (const k in m) m[k] *= 2`)
	assert.Equal(t, map[time.Time]int{zoned: 22, now: 4, time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC): 6}, byTime)
	assert.Equal(t, map[grade]int{0: 2, 7: 4}, byGrade)
	assert.JSONEq(t, string(pithtest.Must(json.Marshal([]any{byTime, byGrade}))), pithtest.EvalOK(t, rt, `JSON.stringify([byTime, byGrade])`).String())
	pithtest.EvalOK(t, rt, `for (const k in byTime) delete byTime[k]`)
	assert.Empty(t, byTime)
}
