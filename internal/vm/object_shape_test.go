package vm_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

func TestObjectsBuiltAlikeShareAShape(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	shapeWith := func(names ...string) *vm.Shape {
		o := r.NewObject()
		for _, name := range names {
			require.NoError(t, r.Set(o, r.TextKey(name), vm.Null))
		}
		return o.Shape()
	}
	first := shapeWith("x", "y")
	assert.Same(t, first, shapeWith("x", "y", "x"))
	assert.NotSame(t, first, shapeWith("y", "x"))
}

// The objects pass through shared shapes, dictionaries, compaction, and dense
// and sparse elements; the model is a list in order of insertion.
func TestPropertiesAgreeWithAList(t *testing.T) {
	type entry struct {
		key   vm.Key
		value vm.Value
		flags vm.Flags
	}
	rank := func(e entry) uint32 {
		if e.key.IsIndex() {
			return e.key.Index()
		}
		return math.MaxUint32
	}
	rng := rand.New(rand.NewPCG(3, 4))
	r := builtins.NewRealm(vm.Config{})
	for round := range 120 {
		o, model := r.NewObject(), []entry{}
		names, indices := []int{3, 12, 200}[round%3], []int{1, 40, 300, 5000}[round%4]
		for turn := range 600 {
			k, v := r.TextKey("p"+strconv.Itoa(rng.IntN(names))), vm.Int(turn)
			if rng.IntN(3) == 0 {
				k = vm.IndexKey(uint32(rng.IntN(indices)))
			}
			at := slices.IndexFunc(model, func(e entry) bool { return e.key == k })
			if rng.IntN(10) < 1+turn/100 {
				require.NoError(t, r.Delete(o, k))
				model = slices.DeleteFunc(model, func(e entry) bool { return e.key == k })
				continue
			}
			e := entry{k, v, vm.Plain}
			if round%5 == 0 && rng.IntN(10) == 0 {
				e.flags = vm.Hidden
			}
			require.NoError(t, r.Define(o, k, vm.DataDescriptor(v, e.flags)))
			if at < 0 {
				model = append(model, e)
			} else {
				model[at] = e
			}
		}
		r.Measure() // prunes the transitions that the next round would follow

		keys, err := o.OwnKeys(r)
		require.NoError(t, err)
		got := []entry{}
		for _, k := range keys {
			d, _, err := o.GetOwnProperty(r, k)
			require.NoError(t, err)
			got = append(got, entry{k, d.Value, d.Flags})
		}
		slices.SortStableFunc(model, func(a, b entry) int { return cmp.Compare(rank(a), rank(b)) })
		require.Equal(t, model, got, "round %d", round)
	}
}
