package main

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestSamples(t *testing.T) {
	var out, want strings.Builder
	require.NoError(t, run(&out, samples))
	for i, result := range []string{"90", "true", "Ada joined in 2021", "{ limit: 100, tags: [ 'BETA', 'EU' ] }"} {
		want.WriteString(samples[i] + "\n  => " + result + "\n")
	}
	assert.Equal(t, want.String(), out.String())
}

func TestBadExpressions(t *testing.T) {
	var syntax *pith.SyntaxError
	assert.ErrorAs(t, run(io.Discard, []string{"user.total *"}), &syntax)
	assert.ErrorContains(t, run(io.Discard, []string{"usr.total"}), "1:1: ReferenceError")
	err := run(io.Discard, []string{"while (true) {}"})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	assert.ErrorContains(t, err, "1:1: ")
}
