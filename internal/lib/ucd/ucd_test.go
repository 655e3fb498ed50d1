package ucd

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestIdentifiers(t *testing.T) {
	for _, c := range []struct {
		r           rune
		start, part bool
	}{
		{'a', true, true}, {'é', true, true}, {'℘', true, true},
		{0x323B0, true, true}, // new in Unicode 17
		{'0', false, true}, {'_', false, true}, {'·', false, true},
		{'$', false, false}, {0xD800, false, false}, {-1, false, false},
	} {
		assert.Equal(t, c.start, IsIDStart(c.r), "%U", c.r)
		assert.Equal(t, c.part, IsIDContinue(c.r), "%U", c.r)
	}
}

func TestLookup(t *testing.T) {
	for _, c := range []struct {
		name, value string
		in, out     rune
	}{
		{"", "Lu", 'A', 'a'}, {"gc", "punct", '!', 'a'}, {"", "space", ' ', 'a'},
		{"sc", "Grek", 'α', 0x342}, {"Script_Extensions", "Greek", 0x342, 'a'},
		{"", "Any", unicode.MaxRune, -1}, {"", "RGI_Emoji", '😀', 'a'},
	} {
		p, ok := Lookup(c.name, c.value)
		require.True(t, ok, c.value)
		assert.True(t, p.Set().Contains(c.in), c.value)
		assert.False(t, p.Set().Contains(c.out), c.value)
	}
	for _, c := range [][2]string{{"", "lu"}, {"", "Greek"}, {"", "Hyphen"}, {"", "sc"}, {"ASCII", "Y"}} {
		_, ok := Lookup(c[0], c[1])
		assert.False(t, ok, c)
	}
	keycaps, _ := Lookup("", "Emoji_Keycap_Sequence")
	assert.Contains(t, keycaps.Strings(), []rune("#\uFE0F\u20E3"))
}

func TestEverySetAscends(t *testing.T) {
	for p := range Property(len(encodedProperties)) {
		s := p.Set()
		assert.True(t, len(s)%2 == 0 && slices.IsSorted(s), "property %d", p)
	}
}

func TestSetAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	randomSet := func() Set {
		ranges := make([]Range, random.IntN(5))
		for i := range ranges {
			lo := random.Int32N(30)
			ranges[i] = Range{lo, lo + random.Int32N(5)}
		}
		return NewSet(ranges)
	}
	for range 200 {
		s, u := randomSet(), randomSet()
		for r := range rune(40) {
			a, b := s.Contains(r), u.Contains(r)
			require.Equal(t, a || b, s.Union(u).Contains(r))
			require.Equal(t, a && b, s.Intersect(u).Contains(r))
			require.Equal(t, a && !b, s.Subtract(u).Contains(r))
			require.Equal(t, !a, s.Complement().Contains(r))
		}
	}
}

func TestCaseMappingsFitTheirBound(t *testing.T) {
	longest := 0
	for r := range rune(unicode.MaxRune + 1) {
		longest = max(longest, len(Lowercase().Of(r)), len(Uppercase().Of(r)))
	}
	assert.Equal(t, MaxCaseLength, longest)
}

func TestCaseMaps(t *testing.T) {
	const kelvin = 0x212A
	assert.Equal(t, 'k', Folding().Canonical(kelvin))
	assert.Equal(t, Set{'K', 'L', 'k', 'l', kelvin, kelvin + 1}, Folding().Close(Set{'k', 'l'}))
	assert.Equal(t, Set{'K', 'L', 'k', 'l'}, Upper().Close(Set{'k', 'l'}))
	assert.Equal(t, 'Σ', Upper().Canonical('ς'))
	for _, unchanged := range "ßſıᾀ𐐨" {
		assert.Equal(t, unchanged, Upper().Canonical(unchanged))
	}
	for _, m := range []*CaseMap{Folding(), Upper()} {
		for _, r := range m.members {
			require.Equal(t, m.Canonical(r), m.Canonical(m.Next(r)))
			require.NotEqual(t, r, m.Next(r))
		}
	}
}
