package conformance

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// copiedShare is how many files of test262 there are for each that also runs in a copy.
const copiedShare = 50

// runsInCopy reports whether the named file also runs in a copy of a snapshot.
func runsInCopy(name string) bool {
	return os.Getenv("TEST262_SNAPSHOT") != "" || crc32.ChecksumIEEE([]byte(name))%copiedShare == 0
}

// writeScripts returns a random program as scripts of one statement each. Those of a
// generator's body run one at a time too, so a cut finds it suspended among them.
func writeScripts(seed uint64) []string {
	w := &programWriter{rng: rand.New(rand.NewPCG(seed, 16)), muted: map[string]bool{}}
	statement := func() string {
		w.left = 25
		return w.expand("try { $s } catch (error) { log(error); }")
	}
	w.generator, w.async = true, w.oneIn(2)
	var body strings.Builder
	for range 4 {
		body.WriteString(statement() + " yield log(a, b, c, d, e);\n")
	}
	head := "function*"
	if w.async {
		head = "async function*"
	}
	scripts := []string{
		"var a = 1, b = [2], c = box(3, 4), d = items(5, 6), e;",
		fmt.Sprintf("const running = (%s (a, b) { var c = box(7, 8);\n%s}).call(c, d, 9);", head, &body),
	}
	w.place = place{noArguments: true}
	for range 8 {
		scripts = append(scripts, statement(), `try { drive(running, "next") } catch (error) { log(error); } log(a, b, c, d, e);`)
	}
	return scripts
}

func TestCopiesFinishRandomProgramsAlike(t *testing.T) {
	prelude, err := pith.Compile("prelude.js", programPrelude)
	require.NoError(t, err)
	// run returns the trace, and what the scripts threw.
	run := func(rt *pith.Runtime, scripts []string) (trace, thrown string) {
		for _, src := range scripts {
			if _, err := rt.Eval(src); err != nil {
				thrown += err.Error() + "\n"
			}
		}
		out, err := rt.Eval(`out.join("\n")`)
		assert.NoError(t, err)
		return out.String(), thrown
	}
	lines := 0
	for i := range scaled(100) {
		seed := *firstSeed + uint64(i)
		scripts := writeScripts(seed)
		cut := int(seed % uint64(len(scripts)))
		rt := pith.New()
		_, err := rt.Run(t.Context(), prelude)
		require.NoError(t, err)
		run(rt, scripts[:cut])
		s, err := rt.Snapshot()
		require.NoError(t, err, "seed %d", seed)

		var traces, thrown [12]string
		var all sync.WaitGroup
		// The limit brings on a census, which ends the copying part of the way.
		for i, rt := range []*pith.Runtime{rt, s.New(), s.New(), s.New(pith.WithMemoryLimit(2 << 20))} {
			all.Go(func() { traces[i], thrown[i] = run(rt, scripts[cut:]) })
		}
		all.Wait()
		for i := 4; i < len(traces); i++ { // these share what the others have prepared
			if i == len(traces)-4 {
				for range 8 { // after which a copy starts with what the others have needed
					s.New()
				}
			}
			copied := s.New()
			traces[i], thrown[i] = run(copied, scripts[cut:])
			copied.Discard()
		}
		for i := range traces {
			require.Equal(t, thrown[0]+traces[0], thrown[i]+traces[i], "seed %d, copy %d", seed, i)
		}
		lines += strings.Count(traces[0], "\n")
	}
	assert.Greater(t, lines, 10*scaled(100), "the programs should log")
}
