package builtins_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

// The model is the specification's: a list in which deleted keys leave gaps for
// ever, and whose iterators are positions.
func TestCollectionMatchesAList(t *testing.T) {
	const gap = -1
	r := builtins.NewRealm(vm.Config{})
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var (
			table     vm.Collection
			list      []int
			size      int
			cursors   [4]vm.Cursor
			positions [4]int
		)
		for turn := range 6000 {
			key := random.IntN(4 << (seed % 7))
			at := slices.Index(list, key)
			require.Equal(t, at >= 0, table.Has(r, vm.Int(key)))
			switch choice, filling := random.IntN(1000), turn/1000%2 == 0; {
			case choice == 0:
				table.Clear()
				list, size = slices.Repeat([]int{gap}, len(list)), 0
			case choice < 150:
				c := choice % len(cursors)
				got, _, ok := table.Next(r, &cursors[c])
				skipped := slices.IndexFunc(list[positions[c]:], func(k int) bool { return k != gap })
				if require.Equal(t, skipped >= 0, ok); !ok {
					cursors[c], positions[c] = vm.Cursor{}, 0
					break
				}
				positions[c] += skipped + 1
				require.Equal(t, vm.Int(list[positions[c]-1]), got)
			case filling == (choice < 950):
				require.NoError(t, table.Add(r, vm.Int(key)))
				if at < 0 {
					list, size = append(list, key), size+1
				}
			default:
				if require.Equal(t, at >= 0, table.Delete(r, vm.Int(key))); at >= 0 {
					list[at], size = gap, size-1
				}
			}
			require.Equal(t, size, table.Len())
		}
	}
}

func TestQueuesStayLinear(t *testing.T) {
	for name, src := range map[string]string{
		"shift":  `const q = Array(n).fill(0); for (let i = 0; i < 4 * n; i++) q.push(q.shift())`,
		"splice": `const q = Array(n).fill(0); for (let i = 0; i < 4 * n; i++) q.push(...q.splice(0, 2))`,
		"shift beside an indexed prototype": `Object.create([1])
			const q = Array(n).fill(0); for (let i = 0; i < 4 * n; i++) q.push(q.shift())`,
		"oldest key": `const q = new Set(Array(n).keys())
			for (let i = n; i < 5 * n; i++) q.add(i).delete(q.keys().next().value)`,
		"one key": `const q = new Set(Array(n).keys()); for (let i = 0; i < 4 * n; i++) q.add("k").delete("k")`,
	} {
		t.Run(name, func(t *testing.T) {
			usage := func(n int) pith.Usage {
				rt := pith.New()
				_, err := rt.Eval(fmt.Sprintf("const n = %d; %s", n, src))
				require.NoError(t, err)
				return rt.Usage()
			}
			small, large := usage(2000), usage(20000)
			assert.Less(t, large.Steps, 12*small.Steps)
			assert.Less(t, large.Memory, int64(20000*200))
		})
	}
}

func TestEndlessWorkMeetsALimit(t *testing.T) {
	const prelude = `const huge = {length: 2 ** 53 - 10}, sparse = Array(2 ** 32 - 1), A = Array.prototype, f = () => {}
		const endless = () => Iterator.from({next: () => ({value: {}})})
		const growing = new Set([0]);`
	for _, src := range []string{
		`A.copyWithin.call(huge, 1, 0)`, `A.fill.call(huge, 0)`, `A.flat.call(huge)`, `A.forEach.call(huge, f)`,
		`A.includes.call(huge, 1)`, `A.join.call(huge, "")`, `A.lastIndexOf.call(huge, 1)`, `A.reduceRight.call(huge, f)`,
		`A.reverse.call(huge)`, `A.shift.call(huge)`, `A.sort.call(huge)`, `A.unshift.call(huge, 1)`,
		`sparse.concat()`, `sparse.fill(0)`, `sparse.indexOf(1)`, `sparse.map(f)`, `sparse.slice()`, `sparse.splice(0)`,
		`Array.from(sparse)`, `Array.from({length: 1e8})`, `Array(1e8).toReversed()`, `Array(1e8).fill(0)`,
		`for (let a = [0]; ; ) a = a.concat(a)`, `Array(1e5).fill("x".repeat(1e6)).sort()`,
		`new Set(endless())`, `new WeakSet(endless())`, `Map.groupBy(endless(), f)`, `Iterator.zip(endless())`,
		`endless().chunks(2 ** 32 - 1).next()`, `endless().drop(Infinity).next()`, `endless().flatMap(() => []).next()`,
		`endless().includes(0)`, `endless().toArray()`, `growing.forEach((n) => growing.add(n + 1))`,
		`growing.union({size: 1, has: f, keys: endless})`,
	} {
		t.Run(src, func(t *testing.T) {
			_, err := pith.New(pith.WithStepLimit(200_000), pith.WithMemoryLimit(16<<20)).Eval(prelude + src)
			require.Error(t, err)
			assert.Contains(t, err.Error(), "limit exceeded")
		})
	}
}
