package expr_test

import (
	"context"
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type logLine struct{ Msg string }

func compileLogRule(t *testing.T, i int, opts ...pith.Option) *pith.Expr[*logLine, bool] {
	rule, err := pith.CompileExpr[*logLine, bool](fmt.Sprintf(`/^Failed.*u%d /.test(msg)`, i), opts...)
	require.NoError(t, err)
	return rule
}

func TestManyRulesInTurnAllocateNothing(t *testing.T) {
	if pithtest.RaceDetector() {
		t.Skip("sync.Pool drops items at random")
	}
	// Together they take several times the limit, which is for what script holds.
	rules, line := make([]*pith.Expr[*logLine, bool], 10_000), &logLine{"Failed password for u123 from here"}
	for i := range rules {
		rules[i] = compileLogRule(t, i, pith.WithMemoryLimit(2<<20))
	}
	runtime.GC()
	matches := 0
	allocations := testing.AllocsPerRun(2, func() {
		for i, rule := range rules {
			if ok, _ := rule.Eval(context.Background(), line); ok {
				matches += i
			}
		}
	})
	assert.Less(t, allocations, 100.0, "of 10,000 evaluations; the collector and other goroutines may make a few")
	assert.Equal(t, 3*123, matches)
}

func TestDroppedRulesDoNotPileUp(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles 40,000 rules")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // or each processor that the test visits may keep a realm
	line := &logLine{"Failed"}
	heapAfter := func(rules int) int64 {
		for i := range rules {
			_, err := compileLogRule(t, i).Eval(context.Background(), line)
			if require.NoError(t, err); i%2000 == 0 {
				runtime.GC() // whose own pace depends on the machine
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heapAfter(0)
	assert.Less(t, heapAfter(40_000)-before, int64(40<<20), "keeping them all takes over 60 MiB")
}
