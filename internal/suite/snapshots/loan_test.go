package snapshots

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// The first entries of a copy borrow registers and caches that other copies have used.
func TestCopiesThatTakeTurnsSeeOnlyTheirOwn(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{
		"census": func(c *pith.Call) { c.Runtime().Usage() },
		"crash":  func() { panic("crash") },
	}, pith.WithStepLimit(3e4))
	pithtest.EvalOK(t, rt, `
		var own, layout = {};
		class Base { get mine() { return own } }
		const read = o => [o.tenant, o.mine, own], deep = (n, o) => n ? deep(n - 1, o) : read(o);
		const grown = () => { const list = [], o = {}; for (let i = 0; i < 9; i++) list.push(o["k" + i] = own); return list.at(-1) };
		const paused = (function* () { for (let kept = own; ; ) yield kept })();
		function begin(n) {
			for (let i = 0; i < n % 7; i++) layout["before" + i] = -1;
			own = Object.setPrototypeOf(layout, Base.prototype).tenant = n;
		}
		const all = depth => [deep(depth, layout), grown(), grown(), grown(), paused.next().value] + ""`)
	s := snapshotOf(t, rt)
	endings := []string{``, ``, `census();`, `deep(2000, layout);`, `Math.max(...Array(5000).fill(own));`, `crash();`, `for (;;) deep(1, grown());`}
	var all sync.WaitGroup
	for seed := range uint64(3) {
		all.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			var copies [4]*pith.Runtime
			var tenants [4]int
			for turn := range 60 {
				i := rng.IntN(len(copies))
				if copies[i] == nil || rng.IntN(5) == 0 {
					copies[i], tenants[i] = s.New(), 1000*int(seed)+turn
					outcome(copies[i], fmt.Sprintf("begin(%d)", tenants[i]))
				}
				outcome(copies[i], "all(3);"+endings[rng.IntN(len(endings))])
				want := fmt.Sprintf("%d,%[1]d,%[1]d,%[1]d,%[1]d,%[1]d,%[1]d", tenants[i])
				assert.Equal(t, want, outcome(copies[i], "all(20)"), "seed %d, turn %d", seed, turn)
			}
		})
	}
	all.Wait()
}
