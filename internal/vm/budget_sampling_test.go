package vm

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// The script of this model turns a tight loop for 20 µs, and then takes slow steps for 80 µs.
func TestProbesDoNotSkipAShortSlowStretch(t *testing.T) {
	const fastSteps, slowSteps, samples = 4000, 800, 5000
	timeAt := func(step int64) time.Duration {
		within := step % (fastSteps + slowSteps)
		return time.Duration(step/(fastSteps+slowSteps)*100_000 + min(within, fastSteps)*5 + max(within-fastSteps, 0)*100)
	}
	s, random := sampling{probeSteps: minProbeSteps}, rand.New(rand.NewPCG(1, 2))
	var step, inSlow int64
	for range samples {
		for s.left = SamplePeriod - time.Duration(random.IntN(100_000)); s.left > 0; s.left -= s.scriptTime {
			s.planProbe()
			s.scriptTime, step = timeAt(step+s.probeSteps)-timeAt(step), step+s.probeSteps
		}
		if step%(fastSteps+slowSteps) >= fastSteps {
			inSlow++
		}
	}
	assert.InDelta(t, 0.8, float64(inSlow)/samples, 0.1)
}
