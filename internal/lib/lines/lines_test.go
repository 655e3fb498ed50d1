package lines

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"
)

func TestFindAgreesWithCounting(t *testing.T) {
	pieces := []string{"\n", "\r\n", "\rx", "\u2028", "\u2029", "a", "é", "€", "—", "😀", strings.Repeat("long", 100)}
	const breaks = 5
	rng := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{"", byteOrderMark} {
		want, at := map[int]Place{0: {}}, Place{}
		for range 3000 {
			i := rng.IntN(len(pieces))
			if text += pieces[i]; i < breaks {
				at = Place{at.Line + 1, int32(strings.Count(pieces[i], "x"))}
			} else {
				at.Column += int32(len(utf16.Encode([]rune(pieces[i]))))
			}
			want[len(text)] = at
		}
		want[-1], want[len(text)+1] = Place{}, at
		index := NewIndex(text)
		for offset, place := range want {
			require.Equal(t, place, index.Find(text, offset), offset)
		}
	}
}
