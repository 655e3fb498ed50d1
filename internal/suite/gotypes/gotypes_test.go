package gotypes_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/gotypes"
)

func TestASeedGivesOneValue(t *testing.T) {
	cases, varied := 0, 0
	gotypes.Check(t, 1000, gotypes.All, func(t *testing.T, c gotypes.Case) {
		first := gotypes.Dump(c.New())
		require.Equal(t, first, gotypes.Dump(c.New()))
		if cases++; first != gotypes.Dump(c.Variant(1)) {
			varied++
		}
	})
	assert.Greater(t, varied, cases*3/4)
}

func TestEncodingJSONTakesWhatHasNoFeatures(t *testing.T) {
	gotypes.Check(t, 1000, 0, func(t *testing.T, c gotypes.Case) {
		_, err := json.Marshal(c.New())
		require.NoError(t, err)
	})
}
