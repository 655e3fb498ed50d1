package wtf8

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestIsASCIIFindsAHighByteAnywhere(t *testing.T) {
	for n := range 20 {
		require.True(t, IsASCII(strings.Repeat("\x7f", n)))
		for i := range n {
			require.False(t, IsASCII(strings.Repeat("a", i)+"\x80"+strings.Repeat("a", n-i-1)))
		}
	}
}

func TestDecode(t *testing.T) {
	for s, want := range map[string][]uint16{
		"":                 {},
		"aé€😀":             {'a', 0xE9, 0x20AC, 0xD83D, 0xDE00},
		"\xed\xa0\x80":     {0xD800},
		"\xed\xa0":         {0xFFFD, 0xFFFD},
		"\xc0\x80a":        {0xFFFD, 0xFFFD, 'a'},
		"\xf4\x90\x80\x80": {0xFFFD, 0xFFFD, 0xFFFD, 0xFFFD},
	} {
		assert.Equal(t, want, Decode(s), "%q", s)
	}
}

func TestEncodeRoundTrips(t *testing.T) {
	edges := []uint16{0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDBFF, 0xDC00, 0xDFFF, 0xFFFD, 0xFFFF}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		u := make([]uint16, rng.IntN(6))
		for i := range u {
			u[i] = edges[rng.IntN(len(edges))]
		}
		require.Equal(t, u, Decode(Encode(u)))
		require.Len(t, Encode(u), EncodedLen(u))
		require.Equal(t, string(utf16.Decode(u)), EncodeUTF8(u))
	}
}
