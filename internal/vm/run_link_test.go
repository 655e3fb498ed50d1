package vm_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// Each object is in one place at a time: a register, or a new literal, which a collection in progress
// does not look into. A store that hid it from the collector would empty its WeakRef, or worse.
func TestWhatOnlyRegistersHoldOutlivesCollections(t *testing.T) {
	const objects, enough = 60, 40
	each := func(statement string) (all string) {
		for i := range objects {
			all += strings.ReplaceAll(statement, "$", fmt.Sprint(i))
		}
		return all
	}
	var collections atomic.Int32
	rt := pith.New()
	require.NoError(t, rt.Set("more", func() bool { return collections.Load() < enough }))
	_, err := rt.Eval(fmt.Sprintf(`var all = Array.from({length: %d}, () => ({})), refs = all.map(o => new WeakRef(o))`, objects))
	require.NoError(t, err)

	var collector sync.WaitGroup
	var ended atomic.Bool
	collector.Go(func() {
		for ; !ended.Load(); collections.Add(1) {
			runtime.GC()
		}
	})
	alive, err := rt.Eval(`(() => {` + each(`let v$ = all.pop();`) + `
		for (let box; more(); ) {` + each(`box = {v: v$}, v$ = box, more();`) + each(`v$ = v$.v, more();`) + `}
		return refs.filter(ref => ref.deref()).length;
	})()`)
	ended.Store(true)
	collector.Wait()
	require.NoError(t, err)
	assert.EqualValues(t, objects, alive.Int())
}
