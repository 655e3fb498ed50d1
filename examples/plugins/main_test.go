package main

import (
	"strings"
	"testing"
	"testing/fstest"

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
		s := newServer(files)
		require.NoError(t, s.load(t.Context(), name))
		_, err := s.price(t.Context(), &Order{Total: 1, Currency: "XXX"})
		assert.ErrorIs(t, err, want)
	}
}

func TestReloading(t *testing.T) {
	file := &fstest.MapFile{Data: []byte(`let calls = 0; export const price = () => ++calls`)}
	s := newServer(fstest.MapFS{"p.js": file})
	requirePrice := func(want float64) {
		got, err := s.price(t.Context(), new(Order))
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	require.NoError(t, s.load(t.Context(), "p.js"))
	requirePrice(1)
	requirePrice(1)

	file.Data = []byte(`export const price = (`)
	require.Error(t, s.load(t.Context(), "p.js"))
	requirePrice(1)

	file.Data = []byte(`export const price = () => 5`)
	require.NoError(t, s.load(t.Context(), "p.js"))
	requirePrice(5)
}
