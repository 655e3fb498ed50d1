package conformance

import (
	_ "embed"
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/suite/nodetest"
)

var (
	//go:embed testdata/program_prelude.js
	programPrelude string
	//go:embed testdata/mutations.js
	mutationsScript string

	firstSeed = flag.Uint64("seed", 0, "the first seed of the random programs")
	seedScale = flag.Int("scale", 1, "how many times the usual number of random programs to run")
)

// Random programs find what a compiler gets wrong about registers and scopes.
func TestProgramsAgreeWithNode(t *testing.T) { compareWithNode(t, programPrelude, 400, writeProgram) }

// A deferred function fails to compile if the code around it did not capture what it uses.
func TestProgramsCompileToTheLastDeferredFunction(t *testing.T) {
	deferred := 0
	var complete func(fn *bytecode.Function)
	complete = func(fn *bytecode.Function) {
		if fn.Complete != nil {
			var err error
			fn, err = fn.Complete()
			require.NoError(t, err)
			deferred++
		}
		for _, inner := range fn.Functions {
			complete(inner)
		}
	}
	for i := range scaled(600) {
		seed := *firstSeed + uint64(i)
		fn, err := compiler.Script(new(bytecode.Function), "", writeProgram(seed)+padding, nil)
		require.NoError(t, err)
		require.NotPanics(t, func() { complete(fn) }, "seed %d", seed)
	}
	assert.Positive(t, deferred)
}

// Random changes to objects, arrays and strings find caches that go stale.
func TestMutationsAgreeWithNode(t *testing.T) {
	compareWithNode(t, mutationsScript, 30, func(seed uint64) string { return fmt.Sprintf("mutate(%d)", seed) })
}

// scaled returns how many programs to run, of the usual count.
func scaled(count int) int {
	if count *= *seedScale; testing.Short() {
		count /= 10
	}
	return count
}

// compareWithNode runs each program after prelude, in a realm of its own, and
// compares the lines that it leaves in the array out.
func compareWithNode(t *testing.T, prelude string, count int, program func(seed uint64) string) {
	programs := make([]string, scaled(count))
	for i := range programs {
		programs[i] = program(*firstSeed + uint64(i))
	}
	results := nodetest.Map[string](t, "UTC", fmt.Sprintf(`(() => {
		const vm = require("vm"), prelude = new vm.Script(%q);
		process.on("unhandledRejection", () => {});
		return (source) => {
			const context = vm.createContext({}, {microtaskMode: "afterEvaluate"});
			prelude.runInContext(context);
			vm.runInContext(source, context);
			return context.out.join("\n");
		};
	})()`, prelude), programs)

	compiled, err := pith.Compile("prelude.js", prelude)
	require.NoError(t, err)
	failures := 0
	for i, source := range programs {
		got, err := traceOf(t, compiled, source)
		if err == nil && got == results[i] {
			got, err = traceOf(t, compiled, source+padding)
		}
		if err != nil || got != results[i] {
			assert.Fail(t, "pith and node differ", "seed %d: %s (error: %v)\n%s", *firstSeed+uint64(i), firstDifference(got, results[i]), err, source)
			failures++
		}
		require.Less(t, failures, 10)
	}
}

func traceOf(t *testing.T, prelude *pith.Program, source string) (string, error) {
	rt := pith.New(pith.WithTimeout(time.Minute), pith.WithMemoryLimit(2<<20))
	defer rt.Close()
	if _, err := rt.Run(t.Context(), prelude); err != nil {
		return "", err
	}
	if _, err := rt.Eval(source); err != nil {
		return "", err
	}
	trace, err := rt.Eval(`out.join("\n")`)
	return trace.String(), err
}

func firstDifference(got, want string) string {
	a, b := strings.Split(got+"\nthe end", "\n"), strings.Split(want+"\nthe end", "\n")
	i := 0
	for i < min(len(a), len(b))-1 && a[i] == b[i] {
		i++
	}
	return fmt.Sprintf("line %d is %.300s, want %.300s", i, a[i], b[i])
}
