//go:build (amd64 || arm64) && gc && goexperiment.regabiargs && !go1.28

package pith_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCommonCrossingsAllocateNothing(t *testing.T) {
	x := &struct {
		Count int
		Ratio float64
		On    bool
		Quota *quota
		Table map[string]float64
	}{Quota: &quota{}, Table: map[string]float64{"a": 1}}
	rt := runtimeWith(t, map[string]any{"x": x, "allowed": func(int, string) bool { return true }})
	loop := evalOK(t, rt, `() => {
		for (let i = 0; i < 100; i++) x.count = x.ratio + x.on + x.table.a + allowed(i, "read"), x.quota.raise()
	}`)
	assert.Zero(t, testing.AllocsPerRun(10, func() { must(loop.Call(context.Background())) }))
	assert.Equal(t, 1100, x.Quota.Max)
}

func TestRuleCallsItsEnvWithoutAllocating(t *testing.T) {
	if raceDetector() {
		t.Skip("sync.Pool drops items at random")
	}
	e, order, ctx := compileRule[bool](t, `discount(10) > 1`), newRuleOrder(), t.Context()
	assert.Zero(t, testing.AllocsPerRun(100, func() { _, _ = e.Eval(ctx, order) }))
}
