package snapshots

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/pith/pith/"

var (
	// understood are the types that the copier knows by name.
	understood = strings.Fields(`internal/vm.Value internal/vm.Object internal/vm.String internal/vm.Symbol internal/vm.Shape internal/vm.Scope
		internal/vm.Code internal/vm.Realm internal/vm.Intrinsic internal/vm.weakValue internal/vm.WeakTable internal/vm.weakEntries internal/host.Host
		internal/lib/regexp.Program math/big.Int time.Time time.Duration time.Location reflect.Type context.Context`)
	// neverCopied are tracers that exist only within an entry, a rule or a timer, or that their holder drops.
	neverCopied = strings.Fields(`builtins.atomicsTimeout internal/vm.codeTracer internal/bridge.held internal/bridge.heldValue internal/expr.worker internal/vm/jsoncodec.marshaler`)
)

type declaration struct {
	spec    ast.Expr
	folder  string
	imports map[string]string
}

// sourceTypes is the types of some packages, and their methods, by "folder.Name".
type sourceTypes struct {
	declared map[string]declaration
	methods  map[string][]string
}

func readTypes(t *testing.T, files fs.FS, folders ...string) sourceTypes {
	all := sourceTypes{map[string]declaration{}, map[string][]string{}}
	for _, folder := range folders {
		require.NoError(t, fs.WalkDir(files, folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "testdata") {
				return err
			}
			src, err := fs.ReadFile(files, name)
			require.NoError(t, err)
			file, err := parser.ParseFile(token.NewFileSet(), name, src, parser.SkipObjectResolution)
			require.NoError(t, err)
			all.add(path.Dir(name), file)
			return nil
		}))
	}
	return all
}

func (all sourceTypes) add(folder string, file *ast.File) {
	imports := map[string]string{}
	for _, i := range file.Imports {
		target := strings.TrimPrefix(strings.Trim(i.Path.Value, `"`), module)
		if imports[path.Base(target)] = target; i.Name != nil {
			imports[i.Name.Name] = target
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.TypeSpec:
			all.declared[folder+"."+n.Name.Name] = declaration{n.Type, folder, imports}
		case *ast.FuncDecl:
			if n.Recv != nil {
				for part := range ast.Preorder(n.Recv.List[0].Type) {
					if id, ok := part.(*ast.Ident); ok {
						all.methods[folder+"."+id.Name] = append(all.methods[folder+"."+id.Name], n.Name.Name)
						break
					}
				}
			}
			return false
		}
		return true
	})
}

// obstacle returns a part of the named type that reflection cannot copy, or "".
func (all sourceTypes) obstacle(name string, seen map[string]bool) (found string) {
	d, declared := all.declared[name]
	switch {
	case seen[name] || slices.Contains(understood, name) || strings.HasPrefix(name, "internal/bytecode.") || slices.Contains(all.methods[name], "PrepareCopy"):
		return ""
	case !declared:
		return name
	}
	seen[name] = true
	var visit func(n ast.Node) bool
	visit = func(n ast.Node) bool {
		if found != "" {
			return false
		}
		switch n := n.(type) {
		case *ast.Field:
			ast.Inspect(n.Type, visit)
		case *ast.ArrayType:
			ast.Inspect(n.Elt, visit)
		case *ast.IndexListExpr: // a vm.LazyMap shares its keys
			ast.Inspect(n.X, visit)
			for _, argument := range n.Indices {
				if name, _ := n.X.(*ast.SelectorExpr); name == nil || name.Sel.Name != "LazyMap" || argument != n.Indices[0] {
					ast.Inspect(argument, visit)
				}
			}
		case *ast.InterfaceType: // what it holds is a tracer too, or is refused when it is met
		case *ast.FuncType, *ast.ChanType:
			found = "a func or a channel in " + name
		case *ast.SelectorExpr:
			found = all.obstacle(d.imports[n.X.(*ast.Ident).Name]+"."+n.Sel.Name, seen)
		case *ast.Ident:
			if _, local := all.declared[d.folder+"."+n.Name]; local {
				found = all.obstacle(d.folder+"."+n.Name, seen)
			}
		default:
			return true
		}
		return false
	}
	ast.Inspect(d.spec, visit)
	return found
}

// uncopyable lists the tracers, which every payload and Local is, that have no way to be copied.
func (all sourceTypes) uncopyable() (faults []string, tracers int) {
	for name, methods := range all.methods {
		if slices.Contains(methods, "Trace") && !slices.Contains(neverCopied, name) {
			tracers++
			if part := all.obstacle(name, map[string]bool{}); part != "" {
				faults = append(faults, name+" has "+part)
			}
		}
	}
	slices.Sort(faults)
	return faults, tracers
}

func TestEveryPayloadCanBeCopied(t *testing.T) {
	faults, tracers := readTypes(t, os.DirFS("../../.."), "builtins", "ext", "internal").uncopyable()
	assert.Empty(t, faults, "give each a PrepareCopy method (see vm.Copyable), or list it in neverCopied")
	assert.Greater(t, tracers, 80)
}

func TestAPayloadWithoutAWayIsFound(t *testing.T) {
	faults, _ := readTypes(t, fstest.MapFS{"p/p.go": {Data: []byte(`package p
		import "bytes"
		type plain struct{ n []int; next *plain }
		type step struct{ f func() }
		type closure struct{ steps []step }
		type foreign[T any] struct{ b map[int]*bytes.Buffer }
		type prepared struct{ f func() }
		func (*plain) Trace() {}
		func (*closure) Trace() {}
		func (*foreign[T]) Trace() {}
		func (*prepared) Trace() {}
		func (*prepared) PrepareCopy() {}`)}}, "p").uncopyable()
	assert.Equal(t, []string{"p.closure has a func or a channel in p.step", "p.foreign has bytes.Buffer"}, faults)
}
