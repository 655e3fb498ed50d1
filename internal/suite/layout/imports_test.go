package layout_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/pithtest"
)

const (
	module = "github.com/pith/pith"
	root   = "../../.."
)

// sources has the module's Go files but for tests, by path, whatever their build tags.
var sources = sync.OnceValue(func() map[string]*ast.File {
	files, tree := map[string]*ast.File{}, os.DirFS(root)
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && name != "." && (name == "bench" || entry.Name() == "testdata" || entry.Name() == "node_modules" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go"):
			files[name], err = parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		}
		return err
	})
	return pithtest.Must(files, err)
})

// layers go from the bottom up. A package belongs to the longest name that it is, or
// is below, and may import only that name's packages and those of lower layers.
var layers = [][]string{
	{"internal/lib", "ast"},
	{"internal/syntax", "internal/bytecode"},
	{"internal/compiler", "internal/vm", "parser"},
	{"internal/ecma402"},
	{"builtins"},
	{"internal/host"},
	{"internal/bridge"},
	{"internal/expr"},
	{"."},
	{"ext", "devtools"},
	{"cmd", "examples", "internal/suite"},
}

func layerOf(dir string) (group string, level int) {
	for i, names := range layers {
		for _, name := range names {
			if (dir == name || strings.HasPrefix(dir, name+"/")) && len(name) > len(group) {
				group, level = name, i
			}
		}
	}
	return group, level
}

// imports returns the folders of this module that file imports.
func imports(file *ast.File) (dirs []string) {
	for _, spec := range file.Imports {
		if rest, ok := strings.CutPrefix(pithtest.Must(strconv.Unquote(spec.Path.Value)), module); ok {
			dirs = append(dirs, path.Clean("./"+rest))
		}
	}
	return dirs
}

func TestImportsPointOneWay(t *testing.T) {
	require.Contains(t, sources(), "internal/vm/realm.go")
	for name, file := range sources() {
		group, level := layerOf(path.Dir(name))
		require.NotEmpty(t, group, "%s is in no layer", name)
		for _, dir := range imports(file) {
			other, otherLevel := layerOf(dir)
			assert.True(t, other == group || otherLevel < level, "%s imports %s", name, dir)
			if group == "internal/vm" || group == "builtins" {
				assert.NotContains(t, []string{"internal/syntax", "internal/compiler", "parser"}, other, "%s is handed a compiler", name)
			}
			if group == "examples" || path.Dir(name) == "ext/rules" {
				assert.NotContains(t, dir, "internal", "%s is to use the public API alone", name)
			}
		}
	}
}

func TestTheRootLinksNoOptionalPart(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("there is no go command")
	}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module).Output()
	require.NoError(t, err)
	dependencies := strings.Fields(string(out))
	require.Contains(t, dependencies, module+"/builtins")
	for _, unwanted := range []string{"net/http", "google.golang.org/protobuf", module + "/ext/", module + "/devtools"} {
		assert.False(t, slices.ContainsFunc(dependencies, func(d string) bool { return strings.HasPrefix(d, unwanted) }), unwanted)
	}
}

func TestFewInitFunctions(t *testing.T) {
	var files []string
	for name, file := range sources() {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "init" {
				files = append(files, name)
			}
		}
	}
	assert.LessOrEqual(t, len(files), 10, "a library is a value, which nothing registers: %v", files)
}
