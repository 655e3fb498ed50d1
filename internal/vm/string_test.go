package vm_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

// Strings share ropes, slices and append buffers, so each is checked both when
// it is young and after others have been built on it.
func TestStringsAgreeWithSlices(t *testing.T) {
	type pair struct {
		s     *vm.String
		units []uint16
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		r := builtins.NewRealm(vm.Config{})
		texts := []string{"", "a", "12", strings.Repeat("xyz", 15), strings.Repeat("0123456789", 30), "é", "😀 and the rest, in ASCII, of a wide string"}
		var all []pair
		for _, text := range texts[:5+round%3] {
			all = append(all, pair{r.NewString(text), utf16.Encode([]rune(text))})
		}
		pieces := len(all)
		recent := func() pair { return all[len(all)-1-rng.IntN(1+rng.IntN(4))] }
		concat := func(a, b pair) {
			if len(a.units)+len(b.units) < 5000 {
				s, err := r.Concat(a.s, b.s)
				require.NoError(t, err)
				all = append(all, pair{s, slices.Concat(a.units, b.units)})
			}
		}
		for range 300 {
			switch a, b := recent(), all[rng.IntN(len(all))]; rng.IntN(10) {
			case 0:
				concat(b, a)
			case 1:
				start := rng.IntN(len(a.units) + 1)
				end := max(start, len(a.units)-rng.IntN(2)*rng.IntN(50))
				all = append(all, pair{r.Substring(a.s, start, end), a.units[start:end]})
			case 2:
				require.Equal(t, slices.Compare(a.units, b.units), a.s.Compare(b.s))
				require.Equal(t, slices.Equal(a.units, b.units), r.StringKey(a.s) == r.StringKey(b.s))
			case 3, 4:
				require.True(t, slices.Equal(a.units, a.s.UTF16()))
			default:
				concat(a, all[rng.IntN(pieces)])
			}
		}
		for _, p := range all {
			fresh := r.NewUTF16(slices.Clone(p.units))
			require.True(t, slices.Equal(p.units, p.s.UTF16()))
			require.True(t, p.s.Equal(fresh))
			require.Equal(t, fresh.Hash(), p.s.Hash())
			require.True(t, r.StringKey(fresh) == r.StringKey(p.s))
		}
	}
}

func TestGoStringsComeBackUnchanged(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	for _, text := range []string{"", "plain", "é😀", "\xff\xfe", "cut \xe2\x82", "\xed\xa0\x80"} {
		assert.Equal(t, text, r.NewString(text).String())
	}
}

func TestOnlyCanonicalIndicesAreIndexKeys(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	for text, isIndex := range map[string]bool{
		"0": true, "7": true, "10": true, "4294967294": true,
		"": false, "00": false, "07": false, "-0": false, "1.0": false, "1é": false, "4294967295": false, "42949672940": false,
	} {
		k := r.StringKey(r.NewString(text))
		assert.Equal(t, isIndex, k.IsIndex(), text)
		assert.True(t, k == r.TextKey(text), text)
		assert.Equal(t, text, k.String())
	}
}

func TestNamesKeepTheirIdentityWhileHeld(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	held := map[string]vm.Key{}
	for i := range 80_000 { // enough for the table to weaken its entries
		name := "name" + strconv.Itoa(i)
		if k := r.TextKey(name); i%100 == 0 {
			held[name] = k
		}
		if i%35_000 == 0 {
			r.Measure()
			runtime.GC()
		}
	}
	for name, k := range held {
		require.True(t, k == r.StringKey(r.NewString(name)), name)
	}
}
