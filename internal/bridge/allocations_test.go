//go:build (amd64 || arm64) && gc && goexperiment.regabiargs && !go1.27 && !pithportable

package bridge_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/internal/suite/pithtest"
)

func TestCommonCrossingsAllocateNothing(t *testing.T) {
	x := &struct {
		Count int
		Ratio float64
		On    bool
		Quota *quota
		Table map[string]float64
	}{Quota: &quota{}, Table: map[string]float64{"a": 1}}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": x, "allowed": func(int, string) bool { return true }})
	loop := pithtest.EvalOK(t, rt, `() => {
		for (let i = 0; i < 100; i++) x.count = x.ratio + x.on + x.table.a + allowed(i, "read"), x.quota.raise()
	}`)
	assert.Zero(t, testing.AllocsPerRun(10, func() { pithtest.Must(loop.Call(context.Background())) }))
	assert.Equal(t, 1100, x.Quota.Max)
}
