package fmath

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/nodetest"
)

func TestPowersOfTenAndTwoAreExact(t *testing.T) {
	for n := -307; n <= 308; n++ {
		want, err := strconv.ParseFloat(fmt.Sprintf("1e%d", n), 64)
		require.NoError(t, err)
		require.Equal(t, want, Pow(10, float64(n)))
		require.Equal(t, float64(n), Log10(want))
	}
	for n := -1074; n <= 1023; n++ {
		require.Equal(t, math.Ldexp(1, n), Pow(2, float64(n)))
		require.Equal(t, float64(n), Log2(math.Ldexp(1, n)))
	}
}

func TestFamiliarValues(t *testing.T) {
	for i, pair := range [][2]float64{
		{Exp(1), math.E}, {Log(math.E), 1}, {Log(10), math.Ln10},
		{Sin(math.Pi), 1.2246467991473532e-16}, {Cos(math.Pi / 2), 6.123233995736766e-17},
		{Sin(1e22), -0.8522008497671888}, {Tan(math.Pi / 4), 0.9999999999999999},
		{Asin(1), math.Pi / 2}, {Acos(-1), math.Pi}, {Acos(1), 0}, {Atan(1), math.Pi / 4},
		{Atan2(-1e-300, -1e300), -math.Pi}, {Pow(8, 1.0/3), 2}, {Pow(4, 1.5), 8}, {Pow(-2, 3), -8},
		{Pow(2, -1075), 0}, {Pow(-1, 1e300), 1}, {Cosh(0), 1},
		{Hypot([]float64{3, 4, 12}), 13}, {Hypot([]float64{0x3p1000, 0x4p1000}), 0x5p1000},
	} {
		assert.Equal(t, pair[1], pair[0], "case %d", i)
	}
}

func TestSumIsExact(t *testing.T) {
	var s Sum
	assert.True(t, math.Signbit(s.Float()))
	for _, x := range []float64{1e308, 1e308, 5e-324, -1e308, -1e308} {
		s.Add(x)
	}
	assert.Equal(t, 5e-324, s.Float())
	s.Add(math.Inf(1))
	assert.Equal(t, math.Inf(1), s.Float())
	s.Add(math.Inf(-1))
	assert.True(t, math.IsNaN(s.Float()))
}

func TestCloseToNode(t *testing.T) {
	unary := func(f func(float64) float64) func(x, y float64) float64 {
		return func(x, _ float64) float64 { return f(x) }
	}
	functions := map[string]func(x, y float64) float64{
		"sin": unary(Sin), "cos": unary(Cos), "tan": unary(Tan), "asin": unary(Asin), "acos": unary(Acos),
		"atan": unary(Atan), "sinh": unary(Sinh), "cosh": unary(Cosh), "tanh": unary(Tanh), "exp": unary(Exp),
		"log": unary(Log), "log2": unary(Log2), "log10": unary(Log10), "atan2": Atan2, "pow": Pow,
	}
	rng := rand.New(rand.NewPCG(3, 4))
	operand := func() float64 {
		scales := []float64{1e-310, 1e-9, 0.1, 1, 1, 1, 10, 720, 1e9, 1e15, 1e308}
		return (rng.Float64()*2 - 1) * scales[rng.IntN(len(scales))]
	}
	type call struct {
		Name string
		X, Y float64
	}
	var calls []call
	for range 1500 {
		x, y := operand(), operand()
		for name := range functions {
			calls = append(calls, call{name, x, y})
		}
	}
	for i, text := range nodetest.Map[string](t, "UTC", `c => String(Math[c.Name](c.X, c.Y))`, calls) {
		want, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		got := functions[calls[i].Name](calls[i].X, calls[i].Y)
		if !isFinite(want) {
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), "%v", calls[i])
			continue
		}
		// Node's own hyperbolic functions are up to two units off.
		require.InDelta(t, want, got, 2*math.Abs(want-math.Nextafter(want, 0)), "%v", calls[i])
	}
}
