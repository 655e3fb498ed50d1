package compiler_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/syntax"
)

var update = flag.Bool("update", false, "rewrite the listings in testdata")

// checkListings takes a file whose cases are separated by blank lines. A case is a
// line "# what it pins", a line of source, and its listing.
func checkListings(t *testing.T, name string, list func(t *testing.T, src string) string) {
	path := filepath.Join("testdata", name)
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	var updated []string
	for text := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(string(data), "\r\n", "\n")), "\n\n") {
		title, rest, _ := strings.Cut(text, "\n")
		src, want, _ := strings.Cut(rest, "\n")
		got := list(t, src)
		if updated = append(updated, title+"\n"+src+"\n"+got); !*update {
			assert.Equal(t, want+"\n", got, "%s\nif the change is meant, run the test with -update", title)
		}
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(strings.Join(updated, "\n")), 0o644))
	}
}

func TestListingsOfFunctions(t *testing.T) {
	checkListings(t, "functions.txt", func(t *testing.T, src string) string {
		script, err := compiler.Script(new(bc.Function), "", src, nil)
		require.NoError(t, err, src)
		return script.Functions[0].Disassemble()
	})
}

// namingEnv has an input for every path, and remembers what each stands for. A name
// that starts with "maybe" can be missing, and "items" is a slice.
type namingEnv struct{ inputs []string }

func (e *namingEnv) Read(path []string) (compiler.Input, bool) {
	return e.input(strings.Join(path, ".")), true
}

func (e *namingEnv) Test(path []string, operator string, operands []string) (compiler.Input, bool) {
	return e.input(fmt.Sprintf("%s %s %q", strings.Join(path, "."), operator, operands)), true
}

func (e *namingEnv) Elements(path []string) (compiler.Reader, bool) { return e, path[0] == "items" }

func (e *namingEnv) input(name string) compiler.Input {
	if !slices.Contains(e.inputs, name) {
		e.inputs = append(e.inputs, name)
	}
	return compiler.Input{Number: int32(slices.Index(e.inputs, name)), Certain: !strings.HasPrefix(name, "maybe")}
}

func TestListingsOfRules(t *testing.T) {
	checkListings(t, "rules.txt", func(t *testing.T, src string) string {
		tree, err := syntax.ParseExpr("", src, nil)
		require.NoError(t, err, src)
		env := new(namingEnv)
		code, condition, err := compiler.Expression{Source: &bc.Source{Text: src}, Tree: tree, Env: env, Tested: true}.Compile()
		require.NoError(t, err, src)
		listing := code.Disassemble()
		for i, name := range env.inputs {
			listing += fmt.Sprintf("input %d: %s\n", i, name)
		}
		for i, b := range condition {
			listing += fmt.Sprintf("branch %d: input %d, orders %04b against %v, then %d, else %d\n", i, b.Input, b.Accepts, b.Operand, b.Then, b.Else)
		}
		return listing
	})
}

func TestOnlyALongSourceDefersItsFunctions(t *testing.T) {
	for src, want := range map[string]bool{
		`function f(a) { return a + 1 }`:                        true,
		`function f(a) { return eval(a) }`:                      false,
		`function f(a = function () { return 1 }) { return a }`: false,
		`with ({}); function f(a) { return a.b }`:               false,
	} {
		short, err := compiler.Script(new(bc.Function), "", src, nil)
		require.NoError(t, err)
		require.Nil(t, short.Functions[0].Complete, src)

		long, err := compiler.Script(new(bc.Function), "", src+strings.Repeat(" ", syntax.MinFoldedSource), nil)
		require.NoError(t, err)
		require.Equal(t, want, long.Functions[0].Complete != nil, src)
		if want {
			whole, err := long.Functions[0].Complete()
			require.NoError(t, err)
			assert.Equal(t, short.Functions[0].Disassemble(), whole.Disassemble())
		}
	}
}
