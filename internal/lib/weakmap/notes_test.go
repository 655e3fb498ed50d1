package weakmap

import (
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestNotesAreSweptWithoutBeingUsed(t *testing.T) {
	var m Notes[[64]byte, int]
	kept := new([64]byte)
	m.Put(0, kept, 7)
	for key := range uintptr(3 * Stride) {
		m.Put(key+1, new([64]byte), 1)
	}
	assert.Eventually(t, func() bool {
		runtime.GC()
		m.mu.Lock()
		defer m.mu.Unlock()
		return len(m.entries) <= 2*minSweep
	}, time.Minute, time.Millisecond)

	value, note := m.Get(0)
	assert.Same(t, kept, value)
	assert.Equal(t, 7, note)
	value, note = m.Get(1)
	assert.Nil(t, value)
	assert.Zero(t, note)
}
