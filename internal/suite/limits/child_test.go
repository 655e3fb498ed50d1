package limits

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

const (
	mib = 1 << 20
	// memoryLimit is what scripts get, and processCap what their process may then take.
	memoryLimit = 64 * mib
	processCap  = 400 * mib

	childVariable = "PITH_TEST_CHILD"
)

// slowBuild reports whether to do a sample of the work, and allow it more time.
func slowBuild() bool {
	info, ok := debug.ReadBuildInfo()
	return testing.Short() || ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// patience is how long anything may take before it counts as a hang.
func patience() time.Duration {
	if slowBuild() {
		return 10 * time.Minute
	}
	return time.Minute
}

// inChild runs the test t again in a process of its own, where it calls body.
// It fails if that process fails, hangs or passes processCap.
func inChild(t *testing.T, body func()) {
	if os.Getenv(childVariable) != "" {
		peak := watchMemory()
		body()
		t.Logf("peak %d MiB", peak()/mib)
		require.Less(t, peak(), uint64(processCap), "the process's peak memory")
		return
	}
	var pattern []string
	for name := range strings.SplitSeq(t.Name(), "/") {
		pattern = append(pattern, "^"+regexp.QuoteMeta(name)+"$")
	}
	binary, err := os.Executable()
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 2*patience())
	defer cancel()
	child := exec.CommandContext(ctx, binary,
		"-test.v", "-test.run="+strings.Join(pattern, "/"), "-test.short="+strconv.FormatBool(testing.Short()))
	// The cap must hold with the collector's defaults, whatever this process has.
	child.Env = append(os.Environ(), childVariable+"=1", "GOGC=100", "GOMEMLIMIT=off")
	output, err := child.CombinedOutput()
	require.NoError(t, err, "%.4000s", output)
	require.Contains(t, string(output), "--- PASS: "+t.Name())
	t.Logf("%s", output)
}

// watchMemory follows the memory that Go has taken from the system and not
// given back. It ends the process well before that could harm the machine.
func watchMemory() (peak func() uint64) {
	var most atomic.Uint64
	look := func() uint64 {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		metrics.Read(samples)
		return max(most.Load(), samples[0].Value.Uint64()-samples[1].Value.Uint64())
	}
	go func() {
		for range time.Tick(2 * time.Millisecond) {
			if most.Store(look()); most.Load() > 3*processCap {
				fmt.Printf("the process took %d MiB\n", most.Load()/mib)
				os.Exit(1)
			}
		}
	}()
	return look
}

func metric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// allocated returns the bytes that the process has allocated so far.
func allocated() int64 { return metric("/gc/heap/allocs:bytes") }

func eval(t *testing.T, rt *pith.Runtime, src string) pith.Value {
	t.Helper()
	v, err := rt.Eval(src)
	require.NoError(t, err)
	return v
}

func requireUsable(t *testing.T, rt *pith.Runtime) {
	t.Helper()
	require.EqualValues(t, 42, eval(t, rt, "6 * 7").Int())
}
