package bridge_test

import (
	"context"
	"encoding/json"
	"io"
	"math/big"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestPlainIsShapedAsJSON(t *testing.T) {
	cyclic := newAccount()
	cyclic.Friend = cyclic
	ring, table := []any{nil}, map[string]any{}
	ring[0], table["self"] = ring, table
	plain := pith.Plain
	checkCrossings(t, []crossing{
		{plain(newAccount()), `[Object.keys(x), typeof x.UserID, x.created instanceof Date, x.userID, x.greet]`, "UserID,URL,name,role,created,plan,Hits,bigint,true,,"},
		{plain(gotypes.Level(2)), `x`, "L2"},
		{plain(nil), `x === null`, "true"},
		{plain([]any{big.NewInt(1), time.Second, []byte{7}, []int(nil), json.RawMessage(`{"a": 9007199254740993}`)}),
			`[typeof x[0], x[1], x[2] instanceof Uint8Array, x[3].length, x[4].a]`, "bigint,1000,true,0,9007199254740993"},
		{plain([]error{io.EOF, &gotypes.Failure{Code: 1}}), `[x[0].message, Object.keys(x[1])]`, "EOF,code"},
		{plain(map[any]any{1: "a", "size": 2}), `[x instanceof Map, JSON.stringify(x)]`, `false,{"1":"a","size":2}`},
		{plain(map[gridKey][]int{{1, 2}: {3}}), `JSON.stringify([...x])`, `[[{"X":1,"Y":2},[3]]]`},
		{plain(map[any]int{1: 1, "1": 2}), `x.size`, "2"},
		{plain(registry{"a": 1}), `JSON.stringify(x)`, `{"a":2}`},
		{plain(map[string]int{"__proto__": 1}), `Object.keys(x)`, "__proto__"},
		{plain(cyclic), `x.friend === x`, "true"},
		{plain(table), `x.self === x`, "true"},
		{func() any { return plain(ring) }, `try { x() } catch (e) { e.name }`, "RangeError"},
		{func() any { return plain(map[string]any{"a": []any{func() {}}}) }, `x()`, "TypeError: Plain: a[0]: cannot copy a func(), which is not data"},
		{func() any { return plain([]badJSON{true}) }, `x()`, "Error: EOF"},
	})
	marked := map[string]any{}
	marked["self"] = plain(marked)
	assert.ErrorContains(t, pith.New().Set("x", marked["self"]), "Maximum call stack")
}

func TestPlainIsScriptsOwn(t *testing.T) {
	type row struct {
		Tags []string
		Data []byte
		At   time.Time
		Raw  json.RawMessage
	}
	fresh := func() []row { return []row{{[]string{"a"}, []byte{1}, time.Unix(5, 6).UTC(), []byte(`{"a":[]}`)}} }
	const change = `(rows => {
		const [r] = rows
		r.Tags.push(1); r.Data[0]++; r.At.setTime(0); r.Raw.a.push(2); r.added = rows.pop() === r
		return [r.Tags, r.Data, +r.At, r.Raw.a, r.added, Object.isFrozen(Object.freeze(r)), rows.length].join()
	})`
	const want = "a,1,2,0,2,true,true,0"
	rows := fresh()
	globals := pith.WithGlobals(map[string]any{"global": pith.Plain(rows), "query": func() any { return pith.Plain(rows) }})
	rt := pithtest.RuntimeWith(t, map[string]any{"set": pith.Plain(pith.ReadOnly(rows)), "later": pith.Async(func() any { return pith.Plain(rows) })}, globals)
	for _, source := range []string{"global", "set", "query()", "await later()"} {
		got, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, `(async () => `+change+`(`+source+`))()`))
		require.NoError(t, err, source)
		assert.Equal(t, want, got.String(), source)
	}
	assert.Equal(t, want, pithtest.Must(pithtest.EvalOK(t, rt, change).Call(t.Context(), pith.Plain(rows))).String())
	assert.Equal(t, rows[0].At, pithtest.Must(pith.As[time.Time](pithtest.EvalOK(t, rt, `query()[0].At`))))

	env := map[string]any{"entry": pith.Plain(rows)}
	for _, source := range []string{"global", "query()", "entry"} {
		rule, err := pith.CompileExpr[map[string]any, int](source+`[0].Tags.push("b")`, globals)
		require.NoError(t, err)
		for range 3 {
			assert.Equal(t, 2, pithtest.Must(rule.Eval(t.Context(), env)), source)
		}
	}
	pithtest.RuleGives(t, `[global === global, entry === entry, query() === query()]`, env, []bool{true, true, false}, globals)
	assert.Equal(t, fresh(), rows)
}

func TestPlainInsideGoDataKeepsItsWrites(t *testing.T) {
	list := pith.Plain([]int{1})
	rt := pithtest.RuntimeWith(t, map[string]any{"x": map[string]any{"inner": map[string]any{"list": list}}, "outer": pith.Plain([]any{list})},
		pith.WithMemoryLimit(1<<20))
	pithtest.EvalOK(t, rt, `x.inner.list.push(2); outer[0].push(3)`)
	runtime.GC()
	assert.Equal(t, "1,2 1,3", pithtest.EvalOK(t, rt, `x.inner.list + " " + outer[0]`).String())

	for range 8 { // more than the limit, unless the copies go with their values
		require.NoError(t, rt.Set("x", []any{pith.Plain(make([]int, 10_000))}))
		pithtest.EvalOK(t, rt, `x[0].length`)
		runtime.GC()
	}
}

func TestPlainIsWithinTheLimits(t *testing.T) {
	var doubled any = []int{1}
	for range 60 {
		doubled = []any{doubled, doubled}
	}
	ctx, cancel := context.WithCancel(t.Context())
	globals := map[string]any{"huge": func() any { return pith.Plain(doubled) }}
	assert.ErrorIs(t, pithtest.ErrorOf(pithtest.RuntimeWith(t, globals, pith.WithMemoryLimit(1<<20)).Eval(`huge()`)), pith.ErrMemoryLimit)
	assert.ErrorIs(t, pithtest.ErrorOf(pithtest.RuntimeWith(t, globals, pith.WithStepLimit(10_000)).Eval(`huge()`)), pith.ErrStepLimit)

	globals["huge"] = func() any { return pith.Plain([]any{canceller{cancel}, doubled}) }
	assert.ErrorIs(t, pithtest.ErrorOf(pithtest.RuntimeWith(t, globals).EvalContext(ctx, `huge()`)), context.Canceled)

	rows := make([]quota, 1000)
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": func() any { return pith.Plain(rows) }}, pith.WithMemoryLimit(1<<20))
	pithtest.EvalOK(t, rt, `for (let i = 0; i < 20; i++) rows()`)
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`Array.from({length: 20}, rows)`)), pith.ErrMemoryLimit)
}

// canceller ends a context when it is copied.
type canceller struct{ cancel context.CancelFunc }

func (c canceller) MarshalJSON() ([]byte, error) { c.cancel(); return []byte("0"), nil }
