package bridge_test

import (
	"errors"
	"io"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// These tests have Go values meet the standard library.

func TestLiveMapsAreWholeMaps(t *testing.T) {
	table := func() map[float64][]int { return map[float64][]int{1.5: {1}} }
	checkCrossings(t, []crossing{
		{table(), `const c = structuredClone(x); c.get(1.5).push(2); [c instanceof Map, c.get(1.5), x.get(1.5)].join(" ")`, "true 1,2 1"},
		{map[gridKey]bool{{1, 2}: true}, `JSON.stringify([...structuredClone(x)])`, `[[{"X":1,"Y":2},true]]`},
		{table(), `x.getOrInsert(2, []).push(7); x.getOrInsert(1.5, []).push(8); [...x].join(" ")`, "1.5,1,8 2,7"},
		{table(), `x.getOrInsertComputed(3, key => [key]) + " " + x.getOrInsertComputed(1.5, () => { throw 1 })`, "3 1"},
		{pith.ReadOnly(table()), `x.getOrInsert(1.5, []); x.getOrInsert(2, [])`, "TypeError: cannot insert 2: this map[float64][]int is read-only"},
		{table(), `Object.getOwnPropertyNames(Map.prototype).filter(name => !Object.hasOwn(Object.getPrototypeOf(x), name)).join()`, "constructor"},
	})
}

func TestConsoleShowsGoValues(t *testing.T) {
	for _, c := range []crossing{
		{map[float64]string{2: "b", 1.5: "a"}, `console.log(x)`, "map[float64]string(2) { 1.5 => 'a', 2 => 'b' }"},
		{map[bool]complex64{true: 1}, `console.log(x)`, "map[bool]complex64(1) { <unreadable> }"},
		{labelled{3}, `console.log("%s", x)`, "label 3"},
		{gridKey{1, 2}, `console.log("%s", x)`, "bridge_test.gridKey { X: 1, Y: 2 }"},
	} {
		var out strings.Builder
		outcomeWith(t, c.x, c.src, pith.WithConsole(&out))
		assert.Equal(t, c.want+"\n", out.String())
	}
}

func TestProxyOfAnArrayIsNoRecord(t *testing.T) {
	v := pithtest.EvalOK(t, pith.New(), `new Proxy([], {})`)
	assert.ErrorContains(t, pithtest.ErrorOf(pith.As[gridKey](v)), "cannot use")
	assert.ErrorContains(t, pithtest.ErrorOf(pith.As[map[string]int](v)), "cannot use")
	assert.Equal(t, []int{}, pithtest.Must(pith.As[[]int](v)))
}

func TestGoErrorsAreFoundInErrorsOfErrors(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"read": func() error { return io.EOF }, "close": func() error { return fs.ErrClosed }})
	for _, src := range []string{
		`Promise.any([read, close].map(async f => f()))`,
		`(async () => { using file = {[Symbol.dispose]: close}; read() })()`,
	} {
		_, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, src))
		assert.ErrorIs(t, err, io.EOF, src)
		assert.ErrorIs(t, err, fs.ErrClosed, src)
	}
	_, err := rt.Eval(`const e = new AggregateError([]); e.errors.push(e, e); e.cause = e; throw e`)
	assert.NoError(t, errors.Unwrap(pithtest.ExceptionOf(t, err)))
}

func TestAsyncGetsCopiesOfGoContainers(t *testing.T) {
	type inner struct{ Counts map[string]int }
	type document struct {
		inner
		Meta  map[string]any
		Owner *gridKey
	}
	doc := &document{inner{map[string]int{"a": 1}}, map[string]any{"ids": []any{1, []int{2}}}, &gridKey{}}
	doc.Meta["self"] = doc.Meta
	var got document
	var nested any
	written := make(chan struct{})
	rt := pithtest.RuntimeWith(t, map[string]any{"doc": doc, "save": pith.Async(func(d document, v any) {
		<-written
		got, nested = d, v
	})})
	saved := pithtest.EvalOK(t, rt, `const saved = save(doc, [doc.counts]); doc.counts.a++; doc.meta.ids[1][0]++; doc.meta.added = 1; saved`)
	close(written)
	pithtest.Must(rt.Await(t.Context(), saved))

	assert.Equal(t, map[string]int{"a": 2}, doc.Counts)
	assert.Equal(t, map[string]int{"a": 1}, got.Counts)
	assert.Equal(t, []any{map[string]int{"a": 1}}, nested)
	assert.Equal(t, []any{1, []int{2}}, got.Meta["ids"])
	assert.Len(t, got.Meta["self"], 2)
	assert.Same(t, doc.Owner, got.Owner)
}

func TestFinalizationCallbackFailsNoEntry(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, `var calls = 0, registry = new FinalizationRegistry(held => { calls++; throw new Error(held) });
		(() => { for (let i = 0; i < 10; i++) registry.register({}, "gone") })()`)
	for i := 0; pithtest.EvalOK(t, rt, "calls").Int() < 2; i++ {
		require.Less(t, i, 100, "nothing was collected")
		runtime.GC()
	}
	assert.ErrorContains(t, rt.Wait(t.Context()), "Error: gone")
}
