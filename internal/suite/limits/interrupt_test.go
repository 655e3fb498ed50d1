package limits

import (
	"context"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// countdown is a context that ends when it has been asked a number of times.
type countdown struct {
	context.Context
	left int
	// inBackground says that it ended while a job was to run interruptibly.
	inBackground bool
}

func (c *countdown) Err() error {
	if c.left--; c.left == -1 {
		stack := make([]byte, 1<<12)
		c.inBackground = strings.Contains(string(stack[:runtime.Stack(stack, false)]), "vm.RunInterruptibly")
	}
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLargeOperationsEndWithTheContextAndLeaveDataWhole(t *testing.T) {
	const ropeIsWhole = `s.length === 2 ** 23 && s.endsWith('x') && s.lastIndexOf('7') === 2 ** 23 - 64`
	for name, test := range map[string]struct{ setup, src, whole string }{
		"reading a rope":    {`const s = rope(7, 17)`, `s[1]`, ropeIsWhole},
		"a rope as a key":   {`const s = rope(7, 17), m = new Map`, `m.set(s, 1)`, `m.size === +m.has(s) && ` + ropeIsWhole},
		"returning a rope":  {`const s = rope(7, 17)`, `s`, ropeIsWhole},
		"throwing a rope":   {`const s = rope(7, 17)`, `throw s`, ropeIsWhole},
		"catching its read": {`const s = rope(7, 17); let ran`, `try { s[1] } catch { ran = true }`, `!ran && ` + ropeIsWhole},
		"growing an array":  {`const a = new Array(6e5).fill(3)`, `a.push(3)`, `a.length >= 6e5 && a.every(x => x === 3)`},
		"filling holes":     {`const a = new Array(2e6); a[5] = 3`, `a.fill(3)`, `a.length === 2e6 && a[5] === 3`},
		"growing a Set":     {`const m = new Set(times(2 ** 17, i => i))`, `m.add(-1)`, `m.has(5) && m.size === 2 ** 17 + m.has(-1)`},
		"growing a registry": {
			`const f = new FinalizationRegistry(isNaN); for (let i = 2 ** 18 - 1; i--; ) f.register(held, 0, held)`,
			`f.register(held, 0, held)`, `f.unregister(held) && !f.unregister(held)`,
		},
		"resizing a buffer": {`const b = new ArrayBuffer(1, {maxByteLength: 1e7}), a = new Uint8Array(b).fill(3)`, `b.resize(1e7)`, `a[0] === 3`},
		"a long pattern":    {`const s = 'a|'.repeat(2000)`, `new RegExp(s)`, `new RegExp(s).test('a')`},
		"wide JSON":         {`const s = JSON.stringify('é'.repeat(2 ** 21))`, `JSON.parse(s)`, `JSON.parse(s).length === 2 ** 21`},
	} {
		t.Run(name, func(t *testing.T) {
			rt := pith.New()
			eval(t, rt, Prelude+test.setup)
			// Each try goes one look further, until the operation is under way.
			for looks := 0; ; looks++ {
				ctx := &countdown{Context: t.Context(), left: looks}
				_, err := rt.EvalContext(ctx, test.src)
				require.ErrorIs(t, err, context.Canceled)
				if ctx.inBackground {
					break
				}
			}
			require.True(t, eval(t, rt, test.whole).Bool())
		})
	}
}
