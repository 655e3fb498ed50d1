package expr

import (
	"runtime"
	"sync/atomic"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// cache has a realm's closures of the programs that it has run. Making one costs
// microseconds and allocates, so it keeps as many as the host keeps programs.
type cache struct {
	// table is by the low bits of a program's id.
	table []loaded
	// overflow has those that lost their place in a table of the greatest size.
	overflow map[*bytecode.Function]spilt
	// sweepAt is the size of overflow at which to drop the programs that are gone.
	sweepAt int

	// What the realm had counted before the last closure was made, and how much of what
	// it has counted since is the host's.
	counted, allowance int64
}

type loaded struct {
	code *code
	fn   *vm.Object
}

type spilt struct {
	gone *atomic.Bool
	fn   *vm.Object
}

const (
	minTable = 16
	maxTable = 4096

	// The closure of a program may take this much, and so much more for each byte of
	// source, before it counts against the memory limit.
	baseAllowance    = 4 << 10
	allowancePerByte = 64
)

func (k *cache) slot(c *code) *loaded { return &k.table[c.id&uint32(len(k.table)-1)] }

// fetch returns the closure of a program that is not in its slot.
func (k *cache) fetch(r *vm.Realm, c *code) *vm.Object {
	if fn := k.overflow[c.fn].fn; fn != nil {
		return fn
	}
	if k.slot(c).code != nil && len(k.table) < maxTable {
		old := k.table
		k.table = make([]loaded, 2*len(old))
		for _, e := range old {
			if e.code != nil {
				*k.slot(e.code) = e
			}
		}
	}
	slot := k.slot(c)
	if slot.code != nil {
		k.spill(*slot)
	}
	// A census empties the cache, so filling it must not bring one about, or no large set
	// of programs would ever be complete. The last program has run by now, and has made
	// its constants.
	r.Uncount(min(k.allowance, r.Counted()-k.counted))
	k.counted, k.allowance = r.Counted(), baseAllowance+allowancePerByte*int64(len(c.fn.Source.Text))
	*slot = loaded{c, r.NewClosure(r.Load(c.fn), nil)}
	return slot.fn
}

func (k *cache) spill(e loaded) {
	if len(k.overflow) >= k.sweepAt {
		live := map[*bytecode.Function]spilt{} // a new map, since Go's do not shrink
		for fn, e := range k.overflow {
			if !e.gone.Load() {
				live[fn] = e
			}
		}
		// Doubling kept pace with the collector, and on one core the dead came to 130 MiB.
		k.overflow, k.sweepAt = live, len(live)+max(len(live)/4, maxTable/4)
	}
	k.overflow[e.code.fn] = spilt{e.code.goneFlag(), e.fn}
}

// goneFlag returns what is set once c has been collected. A weak pointer would not do: reading one
// while the collector marks keeps its target, so frequent sweeps would keep everything.
func (c *code) goneFlag() *atomic.Bool {
	if flag := new(atomic.Bool); c.gone.CompareAndSwap(nil, flag) {
		runtime.AddCleanup(c, func(gone *atomic.Bool) { gone.Store(true) }, flag)
	}
	return c.gone.Load()
}

func (k *cache) clear() {
	clear(k.table)
	*k = cache{table: k.table}
}
