package esbuild

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/suite/typescript"
	"github.com/pith/pith/internal/syntax"
)

var sources = flag.String("sources", "", "a further folder of TypeScript to compare")

func transform(t *testing.T, source string, loader api.Loader) string {
	t.Helper()
	result := api.Transform(source, api.TransformOptions{Loader: loader, MinifyWhitespace: true, LegalComments: api.LegalCommentsNone})
	require.Empty(t, result.Errors)
	return strings.TrimSpace(string(result.Code))
}

func TestCasesGiveTheSameResults(t *testing.T) {
	for _, c := range typescript.Cases() {
		if strings.HasSuffix(c.Name, "esbuild does not") {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			assert.Equal(t, typescript.Output(t, "a.js", transform(t, c.Source, api.LoaderTS)), typescript.Output(t, "a.ts", c.Source))
		})
	}
}

func TestProjectsAreReadAlike(t *testing.T) {
	for _, project := range typescript.Projects {
		t.Run(project.Name(), func(t *testing.T) { compareFolder(t, filepath.Join(project.Require(t), "src")) })
	}
	if *sources != "" {
		compareFolder(t, *sources)
	}
}

func compareFolder(t *testing.T, folder string) {
	files := 0
	require.NoError(t, filepath.WalkDir(folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && syntax.IsTypeScript(name) {
			files++
			t.Run(name[len(folder):], func(t *testing.T) { compareFile(t, name) })
		}
		return err
	}))
	require.Positive(t, files)
	t.Log(files, "files")
}

// generatesCode matches at least the files in which removing types leaves some TypeScript.
var generatesCode = regexp.MustCompile(`\b(enum|namespace|module) \w+[ .]|import \w+ =|export =|constructor\([^{]*\b(public|private|protected|readonly)\b`)

func compareFile(t *testing.T, name string) {
	data, err := os.ReadFile(name)
	require.NoError(t, err)
	source := string(data)
	ours, err := compiler.Module(name, source, nil)
	require.NoError(t, err)
	want := transform(t, source, api.LoaderTS)

	// What pith takes for types is what esbuild does: no more, and no less. Semicolons
	// are left out because an erased statement leaves one.
	stripped := ours.Source.Types.Strip(source, 0, len(source))
	assert.Equal(t, strings.ReplaceAll(want, ";", ""), strings.ReplaceAll(transform(t, stripped, api.LoaderTS), ";", ""))
	if !generatesCode.MatchString(source) {
		_, err := syntax.ParseModule(name, stripped, nil)
		if err != nil { // an import or an export may still name a type
			assert.Regexp(t, "does not declare|already been declared", err.Error())
		}
	}

	theirs, err := compiler.Module("a.js", want, nil)
	require.NoError(t, err)
	var ourRequests, theirRequests []string
	for _, request := range ours.Requests {
		ourRequests = append(ourRequests, request.Specifier)
	}
	for _, request := range theirs.Requests {
		theirRequests = append(theirRequests, request.Specifier)
	}
	assert.Equal(t, theirRequests, ourRequests, "the imports that stay")
	assert.Len(t, ours.Exports, len(theirs.Exports))
	assert.Len(t, ours.Reexports, len(theirs.Reexports))
}
