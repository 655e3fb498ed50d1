// Package typescript tests TypeScript from end to end, and holds the inputs that
// the module in esbuild/ gives to esbuild as well.
//
//	PITH_TEST_ALL=1 go test ./internal/suite/typescript   # installs the npm packages
package typescript

import (
	_ "embed" // for the cases
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

//go:embed testdata/cases.txt
var cases string

// A Case is a script that calls out, and the JSON of all that it passes.
type Case struct{ Name, Source, Want string }

// Cases returns those of testdata/cases.txt.
func Cases() (all []Case) {
	for _, text := range strings.Split("\n"+cases, "\n=== ")[1:] {
		name, rest, _ := strings.Cut(text, "\n")
		source, want, _ := strings.Cut(rest, "\n--> ")
		all = append(all, Case{name, source + "\n", strings.TrimSpace(want)})
	}
	return all
}

// Output runs the source of a case, in the language that name says.
func Output(t *testing.T, name, source string) string {
	t.Helper()
	program, err := pith.Compile(name, source)
	require.NoError(t, err)
	rt := pith.New()
	defer rt.Close()
	_, err = rt.Eval(`const output = []; function out(...values) { output.push(...values) }`)
	require.NoError(t, err)
	_, err = rt.Run(t.Context(), program)
	require.NoError(t, err)
	result, err := rt.Eval(`JSON.stringify(output).slice(1, -1)`)
	require.NoError(t, err)
	return result.String()
}

// A Project is an npm package that ships its sources in src/, and its work in testdata/work.
type Project struct {
	workload.Package
	Source, Build string // the entry points
}

// Projects lists them all.
var Projects = []Project{
	{"zod@4.6.7", "src/index.ts", "index.js"},
	{"rxjs@7.8.2", "src/index.ts", "dist/cjs/index.js"},
	{"immer@11.2.15", "src/immer.ts", "dist/immer.mjs"},
	{"redux@5.0.1", "src/index.ts", "dist/redux.mjs"},
}

// Require returns the project's folder, or skips the test if it is not installed and need not be.
func (p Project) Require(t *testing.T) string {
	t.Helper()
	if os.Getenv("PITH_TEST_ALL") != "" {
		require.NoError(t, p.Install(t.Context()))
	}
	folder, err := p.Folder()
	if errors.Is(err, workload.ErrNotInstalled) {
		t.Skipf("%v: set PITH_TEST_ALL=1 to install it", err)
	}
	require.NoError(t, err)
	return folder
}
