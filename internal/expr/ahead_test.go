package expr_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// Scalars are read ahead of their use, which no rule may be able to tell.

type tally struct {
	N    int
	Name string
	Next *tally
}

func (c *tally) Bump() int {
	c.N++
	c.Name += "!"
	return 0
}

func (c *tally) Twice(f func() int) int {
	first := f()
	c.N++
	return 10*first + f()
}

func TestARuleSeesWhatItsHostChanges(t *testing.T) {
	for src, want := range map[string]string{
		"`${n} ${name} ${bump()} ${n} ${name}`": "1 ab 0 2 ab!",
		"`${n + n} ${twice(() => n)} ${n}`":     "2 12 2",
		"[1, 2].map(() => n + bump()).join()":   "1,2",
		"`${n} ${next?.n}`":                     "1 undefined",
	} {
		rule, err := pith.CompileExpr[*tally, string](src)
		require.NoError(t, err, src)
		for range 2 {
			got, err := rule.Eval(t.Context(), &tally{N: 1, Name: "ab"})
			require.NoError(t, err, src)
			assert.Equal(t, want, got, src)
		}
	}
}

func TestEachEvaluationReadsItsOwnEnv(t *testing.T) {
	rule, err := pith.CompileExpr[map[string]any, string](`(a + b) + "|" + (b + a)`)
	require.NoError(t, err)
	for _, c := range []struct {
		a, b any
		want string
	}{
		{1, 2, "3|3"},
		{"ab", int64(1 << 40), "ab1099511627776|1099511627776ab"},
		{"é", true, "étrue|trueé"},
		{int64(math.MaxInt64), "", "9223372036854775807|9223372036854775807"},
		{0.5, nil, "0.5|0.5"},
		{[]int{7}, uint8(1), "71|17"},
	} {
		got, err := rule.Eval(t.Context(), map[string]any{"a": c.a, "b": c.b})
		require.NoError(t, err)
		assert.Equal(t, c.want, got)
	}
	_, err = rule.Eval(t.Context(), map[string]any{"a": 1})
	assert.ErrorContains(t, err, "ReferenceError")
}

func TestARuleWithMoreInputsThanSlots(t *testing.T) {
	env, names := map[string]any{}, make([]string, 100)
	for i := range names {
		names[i] = fmt.Sprint("v", i)
		env[names[i]] = i
	}
	rule, err := pith.CompileExpr[map[string]any, int](strings.Join(append(names, names...), " + "))
	require.NoError(t, err)
	got, err := rule.Eval(t.Context(), env)
	require.NoError(t, err)
	assert.Equal(t, 9900, got)
}

type ledger struct {
	Total  int64
	Rate   float64
	Counts []int
	Lines  []*ledger
	Parent *ledger
}

func (l *ledger) Double() int {
	l.Total *= 2
	return 0
}

func TestNumbersReadInPlace(t *testing.T) {
	for src, want := range map[string]string{
		`total + double() + total`:                       "9",
		`parent.total + "|" + parent.rate`:               "1099511627776|NaN",
		`parent.parent.total`:                            "9223372036854775807",
		`parent.parent.parent.total`:                     "TypeError",
		`counts.filter(n => n > rate).length + rate`:     "2.5",
		`lines.some(l => l.total === 7 && l.rate === 0)`: "true",
		`lines.every(l => l.total > 0)`:                  "TypeError",
		`lines.length + parent.lines.length`:             "3",
	} {
		rule, err := pith.CompileExpr[ledger, any](src, pith.WithLooseChecks())
		require.NoError(t, err, src)
		for range 2 {
			got, err := rule.Eval(t.Context(), ledger{
				Total: 3, Rate: 0.5, Counts: []int{0, 1, 2}, Lines: []*ledger{{Total: 1}, {Total: 7}, nil},
				Parent: &ledger{Total: 1 << 40, Rate: math.Float64frombits(math.MaxUint64), Parent: &ledger{Total: math.MaxInt64}},
			})
			if want == "TypeError" {
				assert.ErrorContains(t, err, want, src)
			} else if assert.NoError(t, err, src) {
				assert.Equal(t, want, fmt.Sprint(got), src)
			}
		}
	}
}
