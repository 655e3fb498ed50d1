package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out, []string{"tea", "milk & honey"}))
	assert.Equal(t, "<ul><li>1. tea</li><li>2. milk &#38; honey</li></ul>\n", out.String())
}

func TestErrorsNameTheOriginalLine(t *testing.T) {
	assert.ErrorContains(t, run(t.Context(), io.Discard, []string{}), "plugin/receipt.tsx:20:")
}
