package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	assert.Regexp(t, `^plugins/discount.js
  100 EUR: \$88.00
  80 GBP: \$100.00
  50 XXX: .*no exchange rate for XXX
plugins/runaway.js
  100 EUR: \$100.00
  80 GBP: \$80.00
  50 XXX: .*step limit exceeded in price \(plugins/runaway.js:\d+:\d+\)
$`, out.String())
}

func TestErrorsKeepTheirIdentity(t *testing.T) {
	for name, want := range map[string]error{"plugins/discount.js": errNoRate, "plugins/runaway.js": pith.ErrStepLimit} {
		plugin, err := compile(name)
		require.NoError(t, err)
		_, err = price(t.Context(), plugin, &Order{Total: 1, Currency: "XXX"})
		assert.ErrorIs(t, err, want)
	}
}
