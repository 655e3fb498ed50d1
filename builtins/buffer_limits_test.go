package builtins_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

func TestBuffersAreChargedBeforeTheyAreMade(t *testing.T) {
	for _, src := range []string{
		`new Float64Array(2 ** 30)`,
		`new SharedArrayBuffer(2 ** 34)`,
		`new Uint8Array({length: 2 ** 30})`,
		`new ArrayBuffer(0, {maxByteLength: 2 ** 32}).resize(2 ** 32)`,
		`new ArrayBuffer(1).transfer(2 ** 30)`,
		`new Float64Array(new Uint8Array(4 << 20))`,
		`new Uint8Array(4 << 20).sort((a, b) => a - b)`,
		`new Uint8Array(6 << 20).toHex()`,
		`new TextDecoder().decode(new Uint8Array(7 << 20).fill(255))`,
		`Object.keys(new Uint8Array(4 << 20))`,
		`{ const all = []; for (;;) all.push(new Uint8Array(1 << 16)) }`,
		`{ const cells = new Int32Array(new SharedArrayBuffer(4)); for (;;) Atomics.waitAsync(cells, 0, 0) }`,
	} {
		t.Run(src, func(t *testing.T) {
			_, err := pith.New(pith.WithMemoryLimit(16 << 20)).Eval("try { " + src + " } catch {}")
			assert.ErrorIs(t, err, pith.ErrMemoryLimit)
		})
	}
}

func TestBuffersCountOnlyWhatTheyHold(t *testing.T) {
	for _, src := range []string{
		`new ArrayBuffer(8, {maxByteLength: 2 ** 36}).resize(1024)`,
		`for (let i = 0; i < 100; i++) new Uint8Array(1 << 20)`,
		`new ArrayBuffer(12 << 20).transfer().transfer()`,
		`new Uint8Array(12 << 20).sort()`,
		`const b = new ArrayBuffer(12 << 20, {maxByteLength: 12 << 20}); b.resize(1); new ArrayBuffer(12 << 20)`,
		`const b = new ArrayBuffer(1 << 20), views = []; for (let i = 0; i < 100; i++) views.push(new Uint8Array(b))`,
	} {
		t.Run(src, func(t *testing.T) {
			_, err := pith.New(pith.WithMemoryLimit(16 << 20)).Eval(src)
			assert.NoError(t, err)
		})
	}
}

func TestBulkOperationsCountSteps(t *testing.T) {
	for _, src := range []string{
		`bytes.fill(1)`, `bytes.sort()`, `bytes.reverse()`, `bytes.copyWithin(1, 0)`, `bytes.set(bytes)`,
		`bytes.includes(1)`, `bytes.toBase64()`, `new TextDecoder().decode(bytes)`,
		`bytes.setFromHex(digits)`, `bytes.setFromBase64(digits)`, `new TextEncoder().encodeInto(digits, bytes)`,
	} {
		t.Run(src, func(t *testing.T) {
			const size = 1 << 20
			rt := pith.New()
			_, err := rt.Eval(`const bytes = new Uint8Array(2 ** 20), digits = bytes.toHex()`)
			require.NoError(t, err)
			_, err = rt.Eval(src)
			require.NoError(t, err)
			assert.Greater(t, rt.Usage().Steps, int64(size/128))
		})
	}
}

func TestGrowingABufferBySmallStepsIsLinear(t *testing.T) {
	const turns = 100_000
	_, err := pith.New(pith.WithStepLimit(20 * turns)).Eval(`
		const buffer = new ArrayBuffer(0, {maxByteLength: 2 ** 30});
		for (let i = 0; i < 100000; i++) buffer.resize(8 * i);`)
	assert.NoError(t, err)
}

func TestAHostBufferIsSharedFixedAndUncounted(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	defer r.End(r.Begin(t.Context()))
	data := make([]byte, 1<<20)
	buffer := r.NewHostBuffer(data)
	array := r.NewUint8Array(buffer)
	r.AddRoot(array)

	_, err := r.Invoke(buffer.Object().Value(), r.TextKey("transfer"))
	require.ErrorContains(t, err, "belongs to the host")
	require.NoError(t, r.SetIndex(array, 1, vm.Int(7)))
	assert.Equal(t, []byte{0, 7, 0}, data[:3])
	assert.Less(t, r.Measure(), int64(len(data)))
}
