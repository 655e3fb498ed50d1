package numlocale_test

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/suite/pithtest"
)

// TestRoundingAgreesWithFractions works each result out again from the two nearest multiples.
func TestRoundingAgreesWithFractions(t *testing.T) {
	pithtest.CheckSeeded(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[0-9]{0,5}[059]{1,3}\.[0459]{1,6}`).Draw(t, "text")
		r := numlocale.Rounding{
			ByFraction: true, MaxFraction: rapid.IntRange(0, 7).Draw(t, "digits"),
			Increment: rapid.SampledFrom([]int{1, 1, 2, 5, 25, 2000, 5000}).Draw(t, "increment"),
			Mode:      rapid.SampledFrom(strings.Fields("ceil floor expand trunc halfCeil halfFloor halfExpand halfTrunc halfEven")).Draw(t, "mode"),
		}
		x, _ := new(big.Rat).SetString(text)
		unit, _ := new(big.Rat).SetString(fmt.Sprintf("%de-%d", r.Increment, r.MaxFraction))
		x.Quo(x, unit)
		floor, rest := new(big.Int).DivMod(x.Num(), x.Denom(), new(big.Int))
		up := map[string]bool{"ceil": true, "expand": x.Sign() > 0, "trunc": x.Sign() < 0, "even": floor.Bit(0) == 1}[strings.ToLower(strings.TrimPrefix(r.Mode, "half"))]
		if side := rest.Lsh(rest, 1).Cmp(x.Denom()); side != 0 && strings.HasPrefix(r.Mode, "half") {
			up = side > 0
		}
		if up && !x.IsInt() {
			floor.Add(floor, big.NewInt(1))
		}
		want := numlocale.FromText(unit.Mul(unit, new(big.Rat).SetInt(floor)).FloatString(r.MaxFraction))
		want.Negative = text[0] == '-'
		assert.Equal(t, want, r.Round(numlocale.FromText(text)).Decimal)
	})
}

func TestPrepareFloatIsPrepare(t *testing.T) {
	pithtest.CheckSeeded(t, func(t *rapid.T) {
		x := pithtest.Must(strconv.ParseFloat(rapid.StringMatching(`-?[014599]{1,16}\.[0459]{1,12}`).Draw(t, "x"), 64))
		f := numlocale.Format{Options: numlocale.Options{Notation: "standard", Rounding: numlocale.Rounding{ByFraction: true, Increment: 1}}}
		if rapid.Bool().Draw(t, "compact") {
			f.Notation, f.Abbreviations = "compact", []numlocale.Abbreviation{3: {Exponent: 3}, {Exponent: 3}, {Exponent: 3}, {Exponent: 6}}
		}
		if f.MaxSignificant = rapid.IntRange(0, 4).Draw(t, "significant"); f.MaxSignificant > 0 {
			f.Priority = rapid.SampledFrom([]string{"auto", "morePrecision", "lessPrecision"}).Draw(t, "priority")
			f.MinSignificant, f.ByFraction = rapid.IntRange(1, f.MaxSignificant).Draw(t, "least"), f.Priority != "auto"
		}
		for _, f.MaxFraction = range []int{0, 1, 2, 3, 5, 9, 11, 30, 100} {
			for _, f.Mode = range []string{"halfExpand", "halfEven", "floor"} {
				assert.Equal(t, f.Prepare(numlocale.FromFloat(x)), f.PrepareFloat(x, make([]byte, numlocale.FloatDigits)))
			}
		}
	})
}
