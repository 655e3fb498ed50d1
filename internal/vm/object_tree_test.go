package vm

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestElementTreeAgreesWithAMap(t *testing.T) {
	const n = 6000 // enough for three levels
	random := rand.New(rand.NewPCG(1, 2))
	orders := []func(k uint32) uint32{
		func(k uint32) uint32 { return k * 3 },
		func(k uint32) uint32 { return (n - k) * 3 },
		func(k uint32) uint32 { return math.MaxUint32 - k },
		func(uint32) uint32 { return random.Uint32N(3 * n) },
	}
	var tree elementTree
	model := map[uint32]element{}
	for round := range 40 {
		next, removes := orders[random.IntN(len(orders))], round%3 != 0
		for k := range uint32(n) {
			i := next(k)
			want, has := model[i]
			if got := tree.find(i); has != (got != nil) || has && *got != want {
				require.Failf(t, "the element differs", "round %d, index %d", round, i)
			}
			if removes {
				tree.remove(i)
				delete(model, i)
			} else {
				model[i] = element{Int(k), Plain}
				tree.put(i, model[i])
			}
		}
		var listed []uint32
		tree.root.each(func(i uint32, _ element) { listed = append(listed, i) })
		require.True(t, slices.Equal(slices.Sorted(maps.Keys(model)), listed), "round %d", round)
		require.Equal(t, len(model), tree.size)
		if tree.size > 0 {
			last, _ := tree.last()
			require.Equal(t, listed[len(listed)-1], last)
		}
	}
}
