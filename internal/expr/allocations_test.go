//go:build (amd64 || arm64) && gc && goexperiment.regabiargs && !go1.27 && !pithportable

package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/internal/suite/pithtest"
)

func TestRuleCallsItsEnvWithoutAllocating(t *testing.T) {
	if pithtest.RaceDetector() {
		t.Skip("sync.Pool drops items at random")
	}
	e, order, ctx := compileRule[bool](t, `discount(10) > 1`), newRuleOrder(), t.Context()
	assert.Zero(t, testing.AllocsPerRun(100, func() { _, _ = e.Eval(ctx, order) }))
}
