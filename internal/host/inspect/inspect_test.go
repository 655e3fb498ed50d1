package inspect_test

// How each kind of value looks is tested through the console, against the
// output of Node.js. These tests are of what Node.js does not promise.

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

func show(t *testing.T, rt *pith.Runtime, src string) string {
	t.Helper()
	v, err := rt.Eval(src)
	require.NoError(t, err, src)
	return v.String()
}

func TestAPrimitiveNeedsNoRealm(t *testing.T) {
	assert.Equal(t, "1.5", inspect.String(nil, vm.Number(1.5)))
	assert.Equal(t, "''", inspect.String(nil, vm.EmptyString.Value()))
}

func TestNoScriptRuns(t *testing.T) {
	rt := pith.New()
	show(t, rt, `var ran = 0, run = () => { ran++ }, traps = new Proxy({}, {get: run})
		var trapped = (o, ...keys) => keys.reduce((o, k) => Object.defineProperty(o, k, {get: run}), o)`)
	for src, want := range map[string]string{
		`new Proxy([1], traps)`:                                             "[ 1 ]",
		`Object.create(new Proxy({}, traps))`:                               "{}",
		`(p => (p.revoke(), p.proxy))(Proxy.revocable({}, {}))`:             "<Revoked Proxy>",
		`trapped({a: 1}, "constructor", Symbol.toStringTag, "toString")`:    "{ a: 1 }",
		`trapped(function f() {}, "name")`:                                  "[Function (anonymous)]",
		`trapped(new Error("m"), "stack", "name", "cause")`:                 "[Error: m] { [cause]: [Getter] }",
		`trapped(new Set([1]), "size", Symbol.iterator)`:                    "Set(1) { 1 }",
		`trapped(/a/g, "source", "flags", "global")`:                        "/a/g",
		`trapped(new WeakRef(Math), "deref")`:                               "WeakRef { Object [Math] {} }",
		`trapped([0], "0")`:                                                 "[ [Getter] ]",
		`Object.setPrototypeOf(new Date(0), new Proxy(new Date(0), traps))`: "Object 1970-01-01T00:00:00.000Z",
	} {
		assert.Equal(t, want, show(t, rt, src), src)
	}
	assert.Equal(t, "0", show(t, rt, "ran"))
}

func TestOutputIsBounded(t *testing.T) {
	for _, src := range []string{
		`[1, 2, 3].reduce(x => Array(100).fill(x), "x".repeat(1e6))`,
		`[1, 2, 3].reduce(x => Array(100).fill(x), Array(1e6))`,
		`Object.fromEntries(Array.from({length: 1e5}, (_, i) => ["key" + i, i]))`,
		`({["k".repeat(1e6)]: Symbol("s".repeat(1e6))})`,
		`[1n << 1000000n, new Error("m".repeat(1e6)), Object("s".repeat(1e6)), new ArrayBuffer(1e6)]`,
		`new Uint8Array(1e7)`,
	} {
		text := show(t, pith.New(), src)
		assert.Greater(t, len(text), 100, src)
		assert.Less(t, len(text), 48<<10, src)
	}
}

func TestAValueShowsAfterAnAbort(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(1000))
	v, err := rt.Eval(`({list: [1, 2], table: new Map([[1, 2]])})`)
	require.NoError(t, err)
	_, err = rt.Eval(`for (;;);`)
	require.ErrorIs(t, err, pith.ErrStepLimit)
	assert.Equal(t, "{ list: [ 1, 2 ], table: Map(1) { 1 => 2 } }", v.String())
}
