package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTransformsAndDrops(t *testing.T) {
	const records = "\uFEFF" + `{"name": "Ada", "id": 9007199254740993}` + "\r\n\n" + `{"name": "Bob", "left": true}` + "\n" + `{"name": "Zoë"}`
	var out strings.Builder
	require.NoError(t, run(t.Context(), "r => r.left ? undefined : {...r, name: r.name.toUpperCase()}", strings.NewReader(records), &out))
	assert.Equal(t, `{"name":"ADA","id":9007199254740993}`+"\n"+`{"name":"ZOË"}`+"\n", out.String())
}

func TestErrorsNameTheLine(t *testing.T) {
	for _, c := range []struct{ src, records, want string }{
		{"42", "", "not a function"},
		{"function pad(r) { return 'x'.repeat(r) } pad", "1e8", `^line 1: .*memory limit.*\n    at pad \(1:30\)$`},
		{"r => r", "{}\n{oops}", "^line 2: .*JSON"},
		{"r => r", "\"caf\xe9\"", "^line 1: the input is not UTF-8"},
		{"r => r.a.b", `{"a": {}}` + "\n\n{}", "^line 3: .*TypeError"},
	} {
		err := run(t.Context(), c.src, strings.NewReader(c.records), io.Discard)
		require.Error(t, err, c.src)
		assert.Regexp(t, c.want, err.Error())
	}
}
