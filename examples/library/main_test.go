package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutput(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	assert.Equal(t, `n=4 median=100 max=400 tail 400
[ 40, 50, 60 ] is 2 times as fast
latency?.quantile(0.9) > target => true
`, out.String())
}
