package console_test

import (
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/host/console"
	"github.com/pith/pith/internal/vm"
)

func output(t *testing.T, src string, options ...pith.Option) string {
	t.Helper()
	var out strings.Builder
	program, err := pith.Compile("main.js", src)
	require.NoError(t, err)
	_, err = pith.New(append(options, pith.WithConsole(&out))...).Run(t.Context(), program)
	require.NoError(t, err, src)
	return out.String()
}

func TestTranscript(t *testing.T) {
	transcript, err := os.ReadFile("testdata/transcript.txt")
	require.NoError(t, err)
	cases := strings.Split(strings.TrimSuffix(strings.ReplaceAll(string(transcript), "\r\n", "\n"), "\n"), "\n> ")[1:]
	require.NotEmpty(t, cases)
	for _, c := range cases {
		src, want, _ := strings.Cut(c, "\n")
		assert.Equal(t, want+"\n", output(t, src), src)
	}
}

func TestTimersReadTheHostsClock(t *testing.T) {
	now := time.Unix(0, 0)
	clock := pith.WithClock(func() time.Time {
		now = now.Add(600500 * time.Microsecond)
		return now
	})
	assert.Equal(t, "load: 600.5ms half { n: 1 }\nload: 1.201s\nWarning: No such label 'load' for a console timer\n",
		output(t, `console.time("load"); console.timeLog("load", "half", {n: 1}); console.timeEnd("load"); console.timeEnd("load")`, clock))
}

func TestTrace(t *testing.T) {
	assert.Regexp(t, `^Trace: at 5\n    at f \(main.js:1:\d+\)\n    at main.js:2:\d+\n$`,
		output(t, "function f() { console.trace('at %d', 5) }\nf()"))
}

func TestAConversionMayThrow(t *testing.T) {
	assert.Equal(t, "caught\n", output(t, `try { console.log("%s", {toString() { throw "caught" }}) } catch (e) { console.log(e) }`))
}

func TestLargeMessagesAreCharged(t *testing.T) {
	for _, src := range []string{
		`console.log(...Array(1000).fill("x".repeat(1 << 20)))`,
		`for (let i = 0; i < 40; i++) console.group(); console.log("\n".repeat(1 << 20))`,
		`console.table(Array.from({length: 5000}, (_, i) => ({["column" + i]: i})))`,
		`for (let i = 0; ; i++) console.time("x".repeat(1000) + i)`,
	} {
		_, err := pith.New(pith.WithConsole(io.Discard), pith.WithMemoryLimit(8<<20)).Eval(src)
		assert.ErrorIs(t, err, pith.ErrMemoryLimit, src)
	}
}

func TestAnIsolatedRealmKeepsNothing(t *testing.T) {
	var out strings.Builder
	r := builtins.NewRealm(vm.Config{Isolated: true, Libraries: builtins.Libraries().With(console.Library), Console: &out})
	defer r.End(r.Begin(t.Context()))
	object, err := r.Get(r.Global(), r.TextKey("console"))
	require.NoError(t, err)
	for range 2 {
		for _, name := range []string{"count", "group"} {
			_, err := r.Invoke(object, r.TextKey(name))
			require.NoError(t, err)
		}
		r.Reset()
	}
	assert.Equal(t, "default: 1\ndefault: 1\n", out.String())

	method, err := r.GetV(object, r.TextKey("log"))
	require.NoError(t, err)
	for _, o := range []*vm.Object{r.Global(), object.Object(), method.Object()} {
		assert.ErrorContains(t, r.Set(o, r.TextKey("note"), vm.True), "read-only")
	}
}
