package numtext

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/nodetest"
)

func TestFormatting(t *testing.T) {
	for _, c := range [][2]string{
		{Format(math.Copysign(0, -1)), "0"}, {Format(1e21), "1e+21"}, {Format(1 << 63), "9223372036854776000"},
		{Format(1e-6), "0.000001"}, {Format(-1.5e-7), "-1.5e-7"}, {Format(math.Inf(-1)), "-Infinity"},
		{Fixed(2.5, 0), "3"}, {Fixed(9.5, 0), "10"}, {Fixed(-0.125, 2), "-0.13"}, {Fixed(1.005, 2), "1.00"},
		{Fixed(-1e-9, 1), "-0.0"}, {Exponential(25, 0), "3e+1"}, {Exponential(0, 2), "0.00e+0"},
		{Exponential(123.5, -1), "1.235e+2"}, {Precision(1250, 2), "1.3e+3"}, {Precision(1e-6, 2), "0.0000010"},
		{FormatRadix(-255.5, 16), "-ff.8"}, {FormatRadix(1<<60, 32), "1000000000000"},
	} {
		assert.Equal(t, c[1], c[0])
	}
}

func TestFormattingAgreesWithNode(t *testing.T) {
	type input struct {
		X             float64
		Digits, Radix int
	}
	rng := rand.New(rand.NewPCG(5, 6))
	var inputs []input
	for range 3000 {
		for _, x := range []float64{
			math.Float64frombits(rng.Uint64N(0x7FF << 52)),
			float64(rng.IntN(4000)-2000) / float64(int(1)<<rng.IntN(8)),
			float64(rng.IntN(2000)) * math.Pow10(rng.IntN(40)-15),
		} {
			inputs = append(inputs, input{x, rng.IntN(1 + rng.IntN(2)*95 + 4), 2 + rng.IntN(35)})
		}
	}
	// Past 2**53 node's digits in other radixes are approximate.
	results := nodetest.Map[[]string](t, "UTC", `({X, Digits, Radix}) => [String(X), X.toFixed(Digits),
		X.toExponential(Digits), X.toExponential(), X.toPrecision(Digits + 1), (X % 2**53).toString(Radix)]`, inputs)
	for i, in := range inputs {
		require.Equal(t, results[i], []string{
			Format(in.X), Fixed(in.X, in.Digits), Exponential(in.X, in.Digits), Exponential(in.X, -1),
			Precision(in.X, in.Digits+1), FormatRadix(math.Mod(in.X, 1<<53), in.Radix),
		}, "%v", in)
	}
}

func TestParsingAgreesWithNode(t *testing.T) {
	pieces := []string{
		"0", "1", "7", "9", "12345678901234567", "00", ".", "e", "E", "+", "-", "0x", "0X", "0b", "0o", "f", "_", "n", "p",
		" ", "\n", "\u00a0", "\ufeff", "\u0085", "\u180e", "Infinity", "inf", "308", "e-324",
	}
	rng := rand.New(rand.NewPCG(7, 8))
	inputs := make([]string, 20000)
	for i := range inputs {
		for range rng.IntN(6) {
			inputs[i] += pieces[rng.IntN(len(pieces))]
		}
	}
	results := nodetest.Map[[]string](t, "UTC", `s => {
		let big = "invalid";
		try { big = String(BigInt(s)) } catch {}
		return [Number(s), parseFloat(s), 1 / parseFloat(s), parseInt(s), parseInt(s, 16), parseInt(s, 2), big].map(String)
	}`, inputs)
	for i, s := range inputs {
		bigText := "invalid"
		if n, ok := ParseBigInt(s); ok {
			bigText = n.String()
		}
		require.Equal(t, results[i], []string{
			Format(Parse(s)), Format(ParseFloat(s)), Format(1 / ParseFloat(s)),
			Format(ParseInt(s, 0)), Format(ParseInt(s, 16)), Format(ParseInt(s, 2)), bigText,
		}, "%q", s)
	}
}

func TestLongInput(t *testing.T) {
	zeros := strings.Repeat("0", 200000)
	assert.Equal(t, 1.0, Parse("1"+zeros+"e-200000"))
	assert.Equal(t, 0.5, Parse("."+zeros+"5e200000"))
	assert.Equal(t, 0.0, Parse(zeros))
	assert.Equal(t, 9007199254740992.0, Parse("9007199254740993."+zeros))
	assert.Equal(t, 9007199254740994.0, Parse("9007199254740993."+zeros+"1"))
	assert.Equal(t, math.Inf(1), Parse("1e1"+zeros))
	assert.Equal(t, math.Inf(1), ParseInt("1"+zeros, 3))
	assert.Equal(t, 35.0, ParseInt(zeros+"z", 36))

	want := new(big.Int).Exp(big.NewInt(-7), big.NewInt(20001), nil)
	got, ok := ParseBigInt(want.String())
	require.True(t, ok)
	assert.Zero(t, want.Cmp(got))
}

func TestFloat16RoundsToNearestEven(t *testing.T) {
	assert.Equal(t, 1.0, Float16From(0x3C00))
	assert.Equal(t, 65504.0, Float16From(0x7BFF))
	assert.Equal(t, uint16(0x7C00), Float16Bits(65520))
	assert.True(t, math.IsNaN(Float16From(Float16Bits(math.NaN()))))
	for bits := range uint16(0x7BFF) {
		f := Float16From(bits)
		middle := (f + Float16From(bits+1)) / 2
		require.Equal(t, [4]uint16{bits | 0x8000, bits, bits + bits&1, bits + 1}, [4]uint16{
			Float16Bits(-f), Float16Bits(math.Nextafter(middle, 0)), Float16Bits(middle), Float16Bits(math.Nextafter(middle, 1e9)),
		})
	}
}

func TestPowOfOne(t *testing.T) {
	assert.True(t, math.IsNaN(Pow(-1, math.Inf(1))))
	assert.True(t, math.IsNaN(Pow(1, math.NaN())))
	assert.Equal(t, 1.0, Pow(math.NaN(), 0))
}
