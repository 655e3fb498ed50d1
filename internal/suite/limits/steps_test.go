package limits

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// cost runs a workload and returns its steps and the bytes that Go allocated.
func cost(t *testing.T, src string, n int, opts ...pith.Option) (steps, bytes int64) {
	rt := pith.New(opts...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	eval(t, rt, fmt.Sprintf("const n = %d; %s", n, src))
	runtime.ReadMemStats(&after)
	return rt.Usage().Steps, int64(after.TotalAlloc - before.TotalAlloc)
}

func TestCostGrowsLinearly(t *testing.T) {
	n := 10_000
	if slowBuild() {
		n = 2000
	}
	for name, src := range Workloads {
		t.Run(name, func(t *testing.T) {
			steps, bytes := cost(t, src, n)
			moreSteps, moreBytes := cost(t, src, 10*n)
			t.Logf("steps ×%.1f, bytes ×%.1f", float64(moreSteps)/float64(steps), float64(moreBytes)/float64(bytes))
			assert.Greater(t, moreSteps, 8*steps, "the work must be counted")
			assert.Less(t, moreSteps, 13*steps)
			// A buffer that doubles may be just full at one size and just grown at the other.
			assert.Less(t, moreBytes, 20*bytes)
		})
	}
}

// Hash seeds, addresses, collections and censuses all differ between these runs.
func TestStepsAreTheSameOnEveryRun(t *testing.T) {
	const n = 3000
	for name, src := range Workloads {
		t.Run(name, func(t *testing.T) {
			want, _ := cost(t, src, n)
			for _, opt := range []pith.Option{{}, pith.WithMemoryLimit(2 * mib), pith.WithStepLimit(want), pith.WithTimeout(patience())} {
				runtime.GC()
				steps, _ := cost(t, src, n, opt)
				assert.Equal(t, want, steps)
			}
			_, err := pith.New(pith.WithStepLimit(want - 1)).Eval(fmt.Sprintf("const n = %d; %s", n, src))
			assert.ErrorIs(t, err, pith.ErrStepLimit)
		})
	}
}

// An operation on a large operand must take steps in proportion, or a loop of
// them would run for long between two looks at the clock.
func TestLargeOperandsTakeSteps(t *testing.T) {
	const n = 1 << 18
	for setup, operations := range map[string][]string{
		"x = new Array(n).fill(0)": {
			"x.length = n / 2; x.length = n", "x.indexOf(1)", "x.reverse()", "x.unshift(0)", "[...x]", "for (const k in x) break", "Math.max.apply(0, x)",
		},
		"x = '1'.repeat(n), y = '1'.repeat(n)": {
			"+x", "x == y", "x < y", "new Set([x])", "({})[x.slice(1)]", "parseFloat(x)", "clearTimeout(x)", "JSON.parse(x)", "x.includes('2')",
		},
		"x = 'é'.repeat(2 * n)":                                 {"x.isWellFormed()", "x.trim().toUpperCase()"},
		"x = ' '.repeat(n)":                                     {"BigInt(x)", "parseInt(x)", "try { JSON.parse(x + '?') } catch {}"},
		"x = 1n << BigInt(3 * n), y = x + 0n":                   {"x - y; x ^ y", "1.5 < x", "x == y"},
		"x = eval('/*' + ' '.repeat(n) + '*/ () => new Error')": {"x().stack"},
		"x = Function('\"use strict\"; const ' + 'v'.repeat(n) + ' = 0; ' + 'v'.repeat(n) + ' = 1')": {"try { x() } catch {}"},
	} {
		for _, operation := range operations {
			rt := pith.New(pith.WithTimers())
			eval(t, rt, fmt.Sprintf("var n = %d, %s", n, setup))
			eval(t, rt, operation)
			assert.Greater(t, rt.Usage().Steps, int64(n/256), "%s after %s", operation, setup)
		}
	}
}

// Compile has no runtime, so only the compiler's own limits protect its caller.
func TestCompileIsBoundedBySourceSize(t *testing.T) {
	for name, src := range map[string]string{
		"with statements": strings.Repeat("with (0) ", 900) + strings.Repeat("a,", 50_000) + "0",
		"scopes":          strings.Repeat("{let v;", 900) + strings.Repeat("a,", 50_000) + "0" + strings.Repeat("}", 900),
	} {
		_, err := pith.Compile(name, src)
		require.ErrorContains(t, err, "nested too deeply", name)
	}
}

// Long lists of indices are sorted, and shortened, in ways of their own.
func TestSparseIndicesStayInOrder(t *testing.T) {
	v := eval(t, pith.New(), `
		const a = [], indices = Array.from({length: 2000}, (_, i) => (i + 1) * 2654435761 % (2 ** 32 - 1));
		for (const i of indices) a[i] = i;
		indices.sort((x, y) => x - y);
		const listed = () => Object.keys(a).join(), before = listed();
		a.length = indices[700];
		before === indices.join() && listed() === indices.slice(0, 700).join()`)
	assert.True(t, v.Bool())
}
