package limits

import (
	"context"
	"io"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// cancelling is a Dynamic value that ends the entry when it is read.
type cancelling struct {
	cancel context.CancelFunc
	reads  int
}

func (c *cancelling) Get(name string) (any, bool, error) {
	if _, err := strconv.Atoi(name); err != nil {
		return nil, false, nil
	}
	c.cancel()
	c.reads++
	return 1, true, nil
}

func (*cancelling) Keys() (keys []string) {
	for i := range 1000 {
		keys = append(keys, strconv.Itoa(i))
	}
	return keys
}

func TestNothingReadsOnAfterAnAbort(t *testing.T) {
	for _, src := range []string{
		`console.log(x)`, `console.log([x, x, x])`, `console.table(x)`, `console.table([x, x, x])`,
		`JSON.stringify(x)`, `structuredClone(x)`, `({...x})`, `Object.entries(x)`,
	} {
		ctx, cancel := context.WithCancel(t.Context())
		x, rt := &cancelling{cancel: cancel}, pith.New(pith.WithConsole(io.Discard))
		require.NoError(t, rt.Set("x", x))
		_, err := rt.EvalContext(ctx, src)
		assert.ErrorIs(t, err, context.Canceled, src)
		assert.Equal(t, 1, x.reads, src)
	}
}

func TestCopyingAMapForAnAsyncFunctionTakesAStepForEachEntry(t *testing.T) {
	const n = 10000
	m := map[int16]bool{}
	for i := range int16(n) {
		m[i] = true
	}
	rt := pith.New(pith.WithStepLimit(n))
	defer rt.Close()
	require.NoError(t, rt.Set("m", m))
	require.NoError(t, rt.Set("later", pith.Async(func(map[int16]bool) {})))
	_, err := rt.Eval(`later(m)`)
	assert.ErrorIs(t, err, pith.ErrStepLimit)
}
