package node_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

type tenantKey struct{}

func TestAStoreFollowsWorkThroughGo(t *testing.T) {
	callBack := func(ctx context.Context, f func(context.Context) (int, error)) (int, error) {
		return f(context.WithValue(ctx, tenantKey{}, "inner"))
	}
	rt := pithtest.RuntimeWith(t, map[string]any{
		"now": callBack, "later": pith.Async(callBack),
		"tenant": func(ctx context.Context) any { return ctx.Value(tenantKey{}) },
	}, node.Enable(nil), pith.WithMemoryLimit(8<<20))
	pithtest.EvalOK(t, rt, `var storage = new (require("async_hooks").AsyncLocalStorage)(), get = () => storage.getStore()`)
	assert.Equal(t, "[1,1,1]", awaited(t, rt, `storage.run(1, async () => [now(get), await later(get), get()])`))

	pithtest.Must(rt.EvalContext(context.WithValue(t.Context(), tenantKey{}, "first"),
		`var gate = Promise.withResolvers(), kept = storage.run({n: 2}, () => gate.promise.then(() => [get().n++, tenant()])); storage.enterWith(3)`))
	assert.Equal(t, "[null]", awaited(t, rt, `[get()]`), "a store ends with its entry")
	snapshot := pithtest.Must(rt.Snapshot())
	assert.Equal(t, `[2,"first"]`, awaited(t, rt, `(gate.resolve(), kept)`))
	for range 2 {
		assert.Equal(t, `2`, awaited(t, snapshot.New(), `(gate.resolve(), (await kept)[0])`))
	}

	_, err := rt.Eval(`for (let i = 0; i < 100; i++) storage.run(new Uint8Array(1 << 20), setTimeout, get, 1e6)`)
	assert.ErrorIs(t, err, pith.ErrMemoryLimit)
	assert.Equal(t, "[null]", awaited(t, rt, `[get()]`), "and with an abort")
}

func TestSnapshotPlacesAPendingTimer(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(nil))
	pithtest.EvalOK(t, rt, `setInterval(() => {}, 1e6).unref()`)
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Snapshot()), "for the function at 1:13; clear it, since Wait does not wait")
}
