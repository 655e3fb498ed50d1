package devtools_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"
	"weak"

	"github.com/google/pprof/profile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

// stacksOf returns the samples of each stack, which is spelt from the inside out.
func stacksOf(t *testing.T, p *devtools.Profiler, spell func(profile.Line) string) (counts map[string]int64, total int64) {
	var b bytes.Buffer
	n, err := p.WriteTo(&b)
	require.NoError(t, err)
	require.Equal(t, int64(b.Len()), n)
	parsed, err := profile.Parse(&b)
	require.NoError(t, err)
	counts = map[string]int64{}
	for _, s := range parsed.Sample {
		var frames []string
		for _, l := range s.Location {
			frames = append(frames, spell(l.Line[0]))
		}
		counts[strings.Join(frames, " < ")] += s.Value[0]
		total += s.Value[0]
	}
	return counts, total
}

func byName(l profile.Line) string { return l.Function.Name }

const threeToOne = `
function heavy() { let x = 0; for (let i = 0; i < 30; i++) x += Date.now(); return x }
function light() { let x = 0; for (let i = 0; i < 10; i++) x += Date.now(); return x }
function both(n) { while (n--) { heavy(); light(); tick() } }`

// profileOfThreeToOne has about 2,000 samples, whatever else the machine does. It is made in a bubble,
// where only the clock's readings take time. No built-in's call is timed, so probes must find it.
func profileOfThreeToOne(t *testing.T) (p *devtools.Profiler) {
	synctest.Test(t, func(t *testing.T) {
		p = devtools.NewProfiler()
		random := rand.New(rand.NewPCG(1, 2)) // or the loop would keep in step with the samples
		slowClock := pith.WithClock(func() time.Time {
			time.Sleep(time.Duration(random.Int64N(20_000)))
			return time.Now()
		})
		pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"tick": func() {}}, p.Option(), slowClock), threeToOne+"; both(5000)")
	})
	return p
}

func TestScriptHasItsShare(t *testing.T) {
	counts, total := stacksOf(t, profileOfThreeToOne(t), byName)
	within := func(name string) (n float64) {
		for stack, count := range counts {
			if strings.Contains(stack, name+" < both < (top level)") {
				n += float64(count)
			}
		}
		return n
	}
	assert.InDelta(t, 2000, total, 20)
	assert.InDelta(t, 3, within("heavy")/within("light"), 1)
	assert.Less(t, within("tick"), 200.0, "the host function gets the blame")
}

func TestPprofShowsTheLoad(t *testing.T) {
	if os.Getenv("PITH_TEST_ALL") == "" {
		t.Skip("go may take a minute to build pprof: set PITH_TEST_ALL=1")
	}
	p := profileOfThreeToOne(t)
	file := filepath.Join(t.TempDir(), "cpu.pprof")
	var b bytes.Buffer
	pithtest.Must(p.WriteTo(&b))
	require.NoError(t, os.WriteFile(file, b.Bytes(), 0o644))
	top, err := exec.CommandContext(t.Context(), "go", "tool", "pprof", "-top", "-sample_index=samples", file).CombinedOutput()
	require.NoError(t, err, "%s", top)
	t.Logf("%s", top)
	_, table, _ := strings.Cut(string(top), "cum%\n")
	var heavy, light float64
	var skip string
	_, err = fmt.Sscanf(table, "%f %s %s %s %s heavy\n%f %s %s %s %s light", &heavy, &skip, &skip, &skip, &skip, &light, &skip, &skip, &skip, &skip)
	require.NoError(t, err)
	assert.InDelta(t, 3, heavy/light, 1)
}

// In a bubble only sleeping takes time, so the counts are exact.
func TestSamplesFollowTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := devtools.NewProfiler()
		work := func(ms int) { time.Sleep(time.Duration(ms) * time.Millisecond) }
		rt := pith.New(p.Option(), node.Enable(fstest.MapFS{
			"main.ts": {Data: []byte(`import "./old.cjs"
				function* each(): Generator<void> { work(1); yield }
				globalThis.handle = async () => {
					[1, 2].sort(function compare() { work(2); return 0 })
					await new Promise(resolve => setTimeout(resolve, 1000))
					each().next()
					visit(() => work(4))
					mapped()
				}`)},
			"old.cjs": {Data: []byte(withMap("globalThis.mapped = function each() {\nwork(8) }", "src/new.ts", "", "AASA;AAEA"))},
		}))
		require.NoError(t, rt.Set("work", work))
		require.NoError(t, rt.Set("visit", func(f func()) { work(16); f(); work(16) }))
		pithtest.Must(rt.Import(t.Context(), "./main.ts"))
		snapshot := pithtest.Must(rt.Snapshot())
		var all sync.WaitGroup
		for range 10 {
			all.Go(func() {
				rt := snapshot.New()
				pithtest.Must(rt.Await(t.Context(), pithtest.Must(pithtest.Must(rt.Get("handle")).Call(t.Context()))))
				time.Sleep(time.Second)
				pithtest.Must(p.WriteTo(io.Discard))
			})
		}
		all.Wait()
		counts, _ := stacksOf(t, p, func(l profile.Line) string {
			if strings.HasSuffix(l.Function.Filename, "profiler_test.go") || l.Line == 0 {
				return l.Function.Name
			}
			return fmt.Sprintf("%s@%s:%d", l.Function.Name, l.Function.Filename, l.Line)
		})
		const handle = "(anonymous) main.ts:3@main.ts:"
		assert.Equal(t, map[string]int64{
			"work < each main.ts:2@main.ts:2 < next < " + handle + "6":         10,
			"work < compare@main.ts:4 < sort < " + handle + "4":                20,
			"work < (anonymous) main.ts:7@main.ts:7 < visit < " + handle + "7": 40,
			"work < each src/new.ts:10@src/new.ts:12 < " + handle + "8":        80,
			"visit < " + handle + "7":                                          320,
		}, counts)
	})
}

func TestShortLivedRuntimesHaveTheirShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := devtools.NewProfiler()
		for range 2000 {
			pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"work": func() { time.Sleep(250 * time.Microsecond) }}, p.Option()), "work()")
		}
		_, total := stacksOf(t, p, byName)
		assert.InDelta(t, 500, total, 150) // over seven standard deviations
	})
}

// Only the real clock moves in a loop that calls nothing.
func TestALoopIsSampled(t *testing.T) {
	p := devtools.NewProfiler()
	rt := pith.New(p.Option())
	pithtest.EvalOK(t, rt, "function spin() { for (let i = 0; i < 1e5; i++); }")
	for counts := map[string]int64{}; counts["spin < (top level)"] == 0; counts, _ = stacksOf(t, p, byName) {
		require.Less(t, counts["(top level)"], int64(time.Minute/time.Millisecond), "the caller gets the blame")
		pithtest.EvalOK(t, rt, "spin()")
	}
}

func TestProfilingChangesNoStepsAndKeepsNoRuntime(t *testing.T) {
	p := devtools.NewProfiler()
	var kept weak.Pointer[pith.Runtime]
	steps := func(opts ...pith.Option) [2]int64 {
		rt := pith.New(append(opts, pith.WithStepLimit(300_000))...)
		require.NoError(t, rt.Set("tick", func() {}))
		pithtest.EvalOK(t, rt, threeToOne+"; both(500)")
		whole := rt.Usage().Steps
		require.ErrorIs(t, pithtest.ErrorOf(rt.Eval("both(1e9)")), pith.ErrStepLimit)
		kept = weak.Make(rt)
		return [2]int64{whole, rt.Usage().Steps}
	}
	assert.Equal(t, steps(), steps(p.Option()))
	runtime.GC()
	runtime.GC()
	assert.Nil(t, kept.Value())
	runtime.KeepAlive(p)
}

func TestAnEmptyProfile(t *testing.T) {
	for _, p := range []*devtools.Profiler{devtools.NewProfiler(), {}} {
		_, total := stacksOf(t, p, byName)
		assert.Zero(t, total)
	}
}
