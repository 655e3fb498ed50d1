package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLocale(t *testing.T) {
	t.Setenv("LC_ALL", "fr_FR.UTF-8")
	const src = `new Intl.NumberFormat().format(1234.5)`
	assert.Equal(t, outcome{stdout: "\"1,234.5\"\n"}, invoke(t, "", "eval", src))
	assert.Equal(t, outcome{stdout: "\"1.234,5\"\n"}, invoke(t, "", "eval", "--locale", "de", src))
	assert.Equal(t, outcome{stdout: "1.234,5\n"}, invoke(t, "console.log("+src+")", "--locale=de"))

	got := invoke(t, "", "eval", "--locale", "no such", src)
	assert.Equal(t, exitUsage, got.status)
	assert.Contains(t, got.stderr, "want a language tag")
}
