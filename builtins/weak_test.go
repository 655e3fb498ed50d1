package builtins_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

// afterGC collects garbage, and then returns the value of src as text.
func afterGC(t *testing.T, rt *pith.Runtime, src string) string {
	t.Helper()
	runtime.GC()
	v, err := rt.Eval(src)
	require.NoError(t, err)
	return v.String()
}

func TestWeakKeysAreCollected(t *testing.T) {
	for _, key := range []string{`{}`, `Object.freeze([])`, `new Proxy({}, {})`, `() => {}`, `Symbol()`} {
		t.Run(key, func(t *testing.T) {
			rt := pith.New()
			afterGC(t, rt, `var map = new WeakMap, set = new WeakSet, key = `+key+`
				var refs = [new WeakRef(key), new WeakRef(map.getOrInsert(key, {key}))]
				void set.add(key)`)
			assert.Equal(t, "true", afterGC(t, rt, `refs[0].deref() === key && refs[1].deref() === map.get(key)`))
			afterGC(t, rt, `key = null`)
			assert.Equal(t, "true", afterGC(t, rt, `refs.every((ref) => ref.deref() === undefined)`))
		})
	}
}

func TestWeakRefHoldsItsTargetUntilTheEntryEnds(t *testing.T) {
	rt := pith.New()
	require.NoError(t, rt.Do(t.Context(), func() error {
		afterGC(t, rt, `var ref = new WeakRef({})`)
		assert.Equal(t, "object", afterGC(t, rt, `typeof ref.deref()`))
		return nil
	}))
	assert.Equal(t, "undefined", afterGC(t, rt, `typeof ref.deref()`))
}

func TestCensusCountsLivingWeakEntriesOnly(t *testing.T) {
	const size = 1 << 20
	for _, key := range []string{`{}`, `Symbol()`} {
		for _, dropped := range []string{"map", "key"} {
			rt := pith.New()
			afterGC(t, rt, `var map = new WeakMap, key = `+key+`, next = {}
				map.set(next, [map, key, "x".repeat(2 ** 20)]).set(key, next), next = null`)
			assert.Greater(t, rt.Usage().Memory, int64(size))
			afterGC(t, rt, dropped+` = null`)
			assert.Less(t, rt.Usage().Memory, int64(size), "without the %s", dropped)
		}
	}
}

func TestDeadWeakMapsLeaveALivingKey(t *testing.T) {
	t.Run("by a census, though their values refer to them", func(t *testing.T) {
		rt := pith.New(pith.WithMemoryLimit(8 << 20))
		afterGC(t, rt, `var key = {}, first
			for (let i = 0; i < 500; i++) {
				const map = new WeakMap
				map.set(key, [map, "x".repeat(100000)])
				if (i === 5) first = new WeakRef(map)
			}`)
		rt.Usage()
		assert.Equal(t, "undefined", afterGC(t, rt, `first.deref()`))
	})
	t.Run("as others use the key", func(t *testing.T) {
		rt := pith.New()
		afterGC(t, rt, `var key = {}, value = new WeakRef(new WeakMap().getOrInsert(key, {}))`)
		afterGC(t, rt, `for (let i = 0; i < 20; i++) new WeakSet().add(key)`)
		assert.Equal(t, "undefined", afterGC(t, rt, `value.deref()`))
	})
}

func TestWeakMapThatOnlyTheHostHoldsSurvivesACensus(t *testing.T) {
	rt := pith.New()
	held, err := rt.Eval(`var key = {}; new WeakMap([[key, "kept"]])`)
	require.NoError(t, err)
	rt.Usage()
	runtime.GC()
	require.NoError(t, rt.Set("map", held))
	assert.Equal(t, "kept", afterGC(t, rt, `map.get(key)`))
}

func TestFinalizationRegistryReportsEachDeathOnce(t *testing.T) {
	rt := pith.New()
	afterGC(t, rt, `var seen = [], registry = new FinalizationRegistry((held) => seen.push(held))
		var living = {}, token = {}, own = Symbol()
		registry.register({}, "a")
		registry.register(own, "b", own), own = null
		registry.register(living, "living")
		registry.register({}, "withdrawn", token)
		registry.unregister(token)`)
	afterGC(t, rt, `0`)
	afterGC(t, rt, `0`)
	assert.Equal(t, "a,b", afterGC(t, rt, `seen.sort().join()`))
}

func TestLockedWeakKeyIsNotWrittenTo(t *testing.T) {
	r := builtins.NewRealm(vm.Config{Isolated: true})
	key := r.Intrinsic(&vm.ArrayPrototype)
	slots := key.Shape().Len()
	var table vm.WeakTable
	require.NoError(t, table.Set(r, key.Value(), vm.True))
	got, _ := table.Get(r, key.Value())
	assert.Equal(t, vm.True, got)
	assert.Equal(t, slots, key.Shape().Len())
}
