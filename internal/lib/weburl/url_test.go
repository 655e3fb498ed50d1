package weburl

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/nodetest"
)

// The cases are those on which every version of Node.js agrees with the standard.
var cases = [][2]string{
	{"HTTP://User:p@ss@EXAMPLE.com:080/a/./b/../%2e%2E/c d?q='é#f `", "a:b"},
	{"\t ../x\\y?", "https://h/a/b/c"}, {"", "https://h/a?q#f"}, {"#g", "a:opaque"}, {"x", "a:opaque"}, {"//other", "a://h/p"}, {"http:x", "http://h/a/b"},
	{"http://0x7f.1", "a:b"}, {"http://1.2.3.256", "a:b"}, {"http://[0:0::ffff:1.2.3.4]:81", "a:b"}, {"http://[::1", "a:b"}, {"http://h:65536", "a:b"},
	{"http://Bücher.ß/", "a:b"}, {"http://a b/", "a:b"}, {"http://%41.b", "a:b"}, {"http://@", "a:b"},
	{"file://localhost/C|/../x", "a:b"}, {"/y", "file:///C:/x"}, {"a://H%41/p", "a:b"}, {"blob:https://h/id", "a:b"},
}

func TestAgreesWithNode(t *testing.T) {
	want := nodetest.Map[string](t, "UTC", `([url, base]) => { try { url = new URL(url, base); return url + " " + url.origin } catch { return "" } }`, cases)
	for i, c := range cases {
		got := ""
		if u, ok := Parse(c[0], new(Split(c[1]))); ok {
			got = u.String() + " " + u.Get("origin")
		}
		assert.Equal(t, want[i], got, c)
	}
}

func FuzzParse(f *testing.F) {
	setters := []string{"protocol", "username", "password", "host", "hostname", "port", "pathname", "search", "hash"}
	for i, c := range cases {
		f.Add(c[0], c[1], uint8(i), "//a:1/..")
	}
	f.Fuzz(func(t *testing.T, input, baseText string, setter uint8, value string) {
		var base *URL
		if u, ok := Parse(baseText, nil); ok {
			base = &u
		}
		u, ok := Parse(input, base)
		if !ok || !utf8.ValidString(input+baseText) {
			return
		}
		require.Equal(t, u, Split(u.String()))
		again, ok := Parse(u.String(), nil)
		require.True(t, ok, u.String())
		require.Equal(t, u, again)
		u.Set(setters[int(setter)%len(setters)], value)
		require.Equal(t, u, Split(u.String()))
		require.Equal(t, value, DecodeForm(EncodeForm(value)))
	})
}
