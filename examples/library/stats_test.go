package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
)

func TestLibraryIsSound(t *testing.T) { assert.NoError(t, library.Check()) }

func TestLimitsHold(t *testing.T) {
	_, err := pith.New(Enable(), pith.WithMemoryLimit(256<<10)).Eval(`for (let s = new Sample(), i = 0; ; i++) s.add(i)`)
	assert.ErrorIs(t, err, pith.ErrMemoryLimit)
	// Each of these moves all the others, which costs far more than the loop's own steps.
	_, err = pith.New(Enable(), pith.WithStepLimit(1e5)).Eval(`for (let s = new Sample(), i = 5000; i > 0; i--) s.add(i)`)
	assert.ErrorIs(t, err, pith.ErrStepLimit)
}

func TestBadInput(t *testing.T) {
	for src, want := range map[string]string{
		`Sample.of(NaN)`: "cannot be NaN", `Sample.of(1).quantile(2)`: "from 0 to 1", `summary([])`: "is empty", `new Sample(["1"])`: "cannot use string",
	} {
		_, err := pith.New(Enable()).Eval(src)
		assert.ErrorContains(t, err, want)
	}
}
