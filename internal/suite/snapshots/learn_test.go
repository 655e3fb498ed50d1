package snapshots

import (
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// teach runs src in enough copies that later ones start with what it needs.
func teach(s *pith.Snapshot, src string) {
	for i := range 16 {
		if rt := s.New(); i < 8 {
			outcome(rt, src)
		}
	}
}

// requireLearningUnseen compares a copy from before s has learnt what src needs with one from after,
// and with one that has the memory of discarded ones.
func requireLearningUnseen(t *testing.T, s *pith.Snapshot, src, want string) {
	t.Helper()
	before := s.New()
	teach(s, src)
	after := s.New()
	usage := func(rt *pith.Runtime) pith.Usage {
		v, err := rt.Eval(src)
		used := rt.Usage() // of the script, which Await's would replace
		require.Equal(t, want, awaited(rt, v, err))
		return used
	}
	for range 4 {
		require.Equal(t, want, serveAndDiscard(s, src), "a copy in the memory of a discarded one")
	}
	was := usage(before)
	require.Positive(t, was.Steps)
	for _, is := range []pith.Usage{usage(after), usage(s.New())} {
		require.Equal(t, was.Steps, is.Steps)
		require.InEpsilon(t, was.Memory, is.Memory, 0.05)
	}
}

const boxes = `var boxes = Array.from({length: 40}, (_, i) => { const box = {n: i}; return () => box }), sum = () => boxes.reduce((n, f) => n + f().n++, 0)`

func TestALaterCopyAllocatesWhatItNeedsAtOnce(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	inNew := func() float64 { return testing.AllocsPerRun(1, func() { s.New() }) }
	before := inNew()
	teach(s, `sum()`)
	assert.Greater(t, inNew(), before+2*40)

	for range 5000 {
		s.New()
	}
	assert.Less(t, inNew(), before+40, "what copies no longer need is unlearnt")
}

func TestWhatOnlyACensusNeedsIsNotLearnt(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	for range 20 {
		s.New().Usage()
	}
	assert.Less(t, testing.AllocsPerRun(1, func() { s.New() }), 100.0)
}

// One object of a working set must not keep another alive, or what script has put in that.
func TestWhatALaterCopyDropsIsFreed(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	teach(s, `sum()`)
	own, before := s.New(pith.WithMemoryLimit(4<<20)), pithtest.LiveHeap()
	pithtest.EvalOK(t, own, `while (boxes.length > 1) boxes.pop()().n = new Uint8Array(1 << 20)`)
	own.Usage()
	assert.Less(t, pithtest.LiveHeap()-before, int64(4<<20))
	runtime.KeepAlive(own)
}

func TestCopiesAreMadeWhileTheImageLearnsAndGarbageIsCollected(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, boxes)
	s := snapshotOf(t, rt)
	var all sync.WaitGroup
	for tenant := range 4 {
		all.Go(func() {
			last := s.New()
			for i := range 100 {
				own := s.New()
				if i%25 == tenant {
					runtime.GC()
				}
				assert.Equal(t, fmt.Sprint(820+tenant), outcome(last, fmt.Sprintf(`boxes[7]().n += %d; sum(); sum()`, tenant)))
				last = own
			}
		})
	}
	all.Wait()
}
