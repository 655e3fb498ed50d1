package temporal

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomBig has up to that many bits, often in long runs, where carries and ties are.
func randomBig(random *rand.Rand, maxBits int) *big.Int {
	b, bit, run := new(big.Int), uint(1), 1+random.IntN(40)
	for i := random.IntN(maxBits); i >= 0; i-- {
		b.SetBit(b, i, bit)
		if random.IntN(run) == 0 {
			bit ^= 1
		}
	}
	return b
}

func TestNanosAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		a, b := randomBig(random, 100), randomBig(random, 85)
		if random.IntN(2) == 0 {
			a.Neg(a)
		}
		n, d := NanosOfBig(a), NanosOfBig(b)
		require.Zero(t, a.Cmp(n.Big()))
		require.Equal(t, a.Cmp(b), n.Compare(d))
		require.Equal(t, NanosOfBig(new(big.Int).Add(a, b)), n.Add(d))
		require.Equal(t, NanosOfBig(new(big.Int).Mul(a, big.NewInt(-86400))), n.Mul(-86400))

		quotient, remainder := n.quoRem(d)
		wantQuotient, wantRemainder := new(big.Int).QuoRem(a, b, new(big.Int))
		require.Equal(t, [2]Nanos{NanosOfBig(wantQuotient), NanosOfBig(wantRemainder)}, [2]Nanos{quotient, remainder}, "%v ÷ %v", a, b)

		ratio, _ := new(big.Rat).SetFrac(a, b).Float64()
		require.Equal(t, ratio, n.ratio(d), "%v ÷ %v", a, b)
		nearest, _ := new(big.Float).SetInt(a).Float64()
		require.Equal(t, nearest, n.float(), "%v", a)
		back, _ := big.NewFloat(nearest).Int(nil)
		require.Equal(t, NanosOfBig(back), nanosOfFloat(nearest))
	}
}
