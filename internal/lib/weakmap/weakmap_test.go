package weakmap

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

type item struct{ padding [32]byte }

func TestMapForgetsOnlyWhatIsCollected(t *testing.T) {
	var m Map[int, item]
	kept := &item{[32]byte{1}}
	m.Put(-1, kept)
	for i := range 10 * minSweep {
		m.Put(i, new(item))
		if i%(minSweep/2) == 0 {
			runtime.GC()
		}
	}
	assert.Same(t, kept, m.Get(-1))
	assert.Nil(t, m.Get(0))
	assert.Less(t, len(m.entries), 2*minSweep)
}

func TestAStoppedSweepLosesNothing(t *testing.T) {
	stops := 0
	m := Map[int, item]{Stop: func() bool { stops++; return true }}
	kept := make([]item, Stride+2)
	for i := range kept {
		m.Put(i, &kept[i])
	}
	assert.Positive(t, stops)
	for i := range kept {
		assert.Same(t, &kept[i], m.Get(i))
	}
}
