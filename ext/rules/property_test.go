package rules

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// globParts pairs the parts of a pattern with regular expressions.
var globParts = [][2]string{
	{"a", "a"}, {"é", "é"}, {"/", "/"}, {"?", "[^/]"}, {"*a", "[^/]*a"}, {"*/", "[^/]*/"}, {"**é", ".*é"}, {"/**/", "/(.*/)?"},
	{"[!a]", "[^a/]"}, {"[a-b]", "[ab]"}, {"{a,,b*}", "(a||b[^/]*)"}, {"{/,{a,é}?}", "(/|[aé][^/])"},
}

func TestGlobAgreesWithRegularExpressions(t *testing.T) {
	random, matches := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		var pattern, expression string
		for range random.IntN(4) {
			part := globParts[random.IntN(len(globParts))]
			pattern, expression = pattern+part[0], expression+part[1]
		}
		re := regexp.MustCompile("^" + expression + "$")
		for range 40 {
			text := ""
			for range random.IntN(6) {
				text += []string{"a", "b", "é", "/"}[random.IntN(4)]
			}
			got, err := glob(nil, pattern, text)
			require.NoError(t, err, pattern)
			require.Equal(t, re.MatchString(text), got, "%q on %q", pattern, text)
			if got {
				matches++
			}
		}
	}
	require.Greater(t, matches, 1000)
}

func TestDecimalsAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	fraction := func(text string) *big.Rat {
		r, ok := new(big.Rat).SetString(text)
		require.True(t, ok, text)
		return r
	}
	for range 2000 {
		var texts [2]string
		for i := range texts {
			texts[i] = strconv.FormatInt(random.Int64()>>random.IntN(64)-5, 10) + "e" + strconv.Itoa(random.IntN(30)-20)
		}
		d, err := newDecimal(nil, texts[0])
		require.NoError(t, err)
		x, y := fraction(texts[0]), fraction(texts[1])
		for name, want := range map[string]*big.Rat{"plus": new(big.Rat).Add(x, y), "minus": new(big.Rat).Sub(x, y), "times": new(big.Rat).Mul(x, y)} {
			got, err := decimalClass.Methods[name].(arithmetic)(d, nil, texts[1])
			require.NoError(t, err)
			require.Equal(t, want.String(), fraction(got.String()).String(), "%s %q", name, texts)
		}
		places := random.IntN(8)
		fixed, err := d.toFixed(nil, uint16(places), nil)
		require.NoError(t, err)
		require.Equal(t, fraction(x.FloatString(places)).FloatString(places), fixed, texts[0])
	}
}

func FuzzParsers(f *testing.F) {
	for _, seed := range []string{"/a/**/{b,[c-d]}?", "-1.50e3", "fe80::1%a", "10.0.0.0/8"} {
		f.Add(seed, "/a/b/cd")
	}
	f.Fuzz(func(t *testing.T, a, b string) {
		_, refusal := glob(nil, a, "")
		_, err := glob(nil, a, b)
		require.Equal(t, refusal == nil, err == nil, "a bad pattern fails for every text")
		if d, err := parseDecimal(nil, a); err == nil {
			again, err := parseDecimal(nil, d.String())
			require.NoError(t, err)
			require.Zero(t, d.Cmp(again))
		}
		if network, err := toNetwork(a); err == nil {
			require.True(t, network.Contains(network.Addr()))
		}
	})
}
