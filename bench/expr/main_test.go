package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The report fails unless every engine finds every rule true.
func TestReport(t *testing.T) {
	var out strings.Builder
	require.NoError(t, meter{rounds: 1}.report(&out))
	for _, r := range rules {
		assert.Contains(t, out.String(), "| "+r.name+" |")
	}
	assert.Contains(t, out.String(), "10000 small rules")
	assert.Contains(t, out.String(), "10000 regexp rules in turn")
}

func repeat(b *testing.B, e evaluation) {
	b.ReportAllocs()
	for b.Loop() {
		if ok, err := e(); !ok {
			b.Fatal(errFalse, err)
		}
	}
}

func BenchmarkEval(b *testing.B) {
	for _, r := range rules {
		for _, engine := range engines {
			b.Run(r.name+"/"+engine.name, func(b *testing.B) {
				e, err := engine.prepare(r)
				require.NoError(b, err)
				repeat(b, e)
			})
		}
	}
}

func BenchmarkInTurn(b *testing.B) {
	for name, prepare := range map[string]func(int) (evaluation, error){"pith": pithInTurn, "expr": exprInTurn} {
		for _, n := range []int{1000, 10_000, 50_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				e, err := prepare(n)
				require.NoError(b, err)
				repeat(b, e)
			})
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	b.Run("pith", func(b *testing.B) { repeat(b, compileAll(true)) })
	b.Run("expr", func(b *testing.B) { repeat(b, compileAll(false)) })
}
