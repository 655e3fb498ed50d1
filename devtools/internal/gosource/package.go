package gosource

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// pkg is the declarations of one package.
type pkg struct {
	types map[string][]Decl
	// functions has a method as "Type.Method".
	functions map[string]Decl
	// literals has the function literals by the name of their file.
	literals map[string][]literal
}

type literal struct {
	Decl
	first, last int // lines
}

// readPackage reads the package in dir, or its external tests. It skips what it cannot read.
func readPackage(dir string, external bool) *pkg {
	p := &pkg{types: map[string][]Decl{}, functions: map[string]Decl{}, literals: map[string][]literal{}}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, ".go") {
			continue
		}
		source, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || !isBuilt(dir, name) {
			continue
		}
		positions := token.NewFileSet()
		file, err := parser.ParseFile(positions, name, source, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil && strings.HasSuffix(file.Name.Name, "_test") == external {
			p.add(name, file, positions)
		}
	}
	return p
}

// isBuilt reports whether a file's name and constraints let it be part of this program.
func isBuilt(dir, name string) bool {
	context := build.Default
	context.BuildTags = buildTags()
	matches, _ := context.MatchFile(dir, name)
	return matches
}

func (p *pkg) add(name string, file *ast.File, positions *token.FileSet) {
	place := func(at token.Pos) token.Position { return positions.PositionFor(at, false) }
	above := commentsAbove(file, place)
	ast.Inspect(file, func(node ast.Node) bool {
		switch x := node.(type) {
		case *ast.FuncDecl:
			key := x.Name.Name
			if x.Recv != nil && len(x.Recv.List) == 1 {
				key = receiverName(x.Recv.List[0].Type) + "." + key
			}
			p.functions[key] = Decl{x.Name.Name, x.Doc.Text(), p, x.Type}
		case *ast.FuncLit:
			first := place(x.Pos()).Line
			p.literals[name] = append(p.literals[name], literal{Decl{"", above[first], p, x.Type}, first, place(x.End()).Line})
			delete(above, first) // it is not about a literal within this one
		case *ast.GenDecl:
			for _, spec := range x.Specs {
				if t, ok := spec.(*ast.TypeSpec); ok {
					doc := textOf(t.Doc, t.Comment)
					if doc == "" && len(x.Specs) == 1 {
						doc = x.Doc.Text()
					}
					p.types[t.Name.Name] = append(p.types[t.Name.Name], Decl{t.Name.Name, doc, p, t.Type})
				}
			}
		}
		return true
	})
}

// commentsAbove returns the comments that have lines of their own, by the line after them.
func commentsAbove(file *ast.File, place func(token.Pos) token.Position) map[int]string {
	hasCode := map[int]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		if _, isComment := node.(*ast.CommentGroup); isComment || node == nil {
			return false
		}
		hasCode[place(node.Pos()).Line], hasCode[place(node.End()).Line] = true, true
		return true
	})
	above := map[int]string{}
	for _, c := range file.Comments {
		if !hasCode[place(c.Pos()).Line] {
			above[place(c.End()).Line+1] = c.Text()
		}
	}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			delete(above, place(f.Pos()).Line)
		}
	}
	return above
}

func receiverName(expr ast.Expr) (name string) {
	ast.Inspect(expr, func(node ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && name == "" {
			name = id.Name
		}
		return name == ""
	})
	return name
}

// literalAt returns the function literal of type t whose code starts on a line. That is
// the line of its keyword, or of its first statement if it needs no stack.
func (p *pkg) literalAt(file string, line int, t reflect.Type) Decl {
	fitting := slices.DeleteFunc(slices.Clone(p.literals[file]), func(l literal) bool {
		f := l.expr.(*ast.FuncType)
		return line < l.first || line > l.last || f.Params.NumFields() != t.NumIn() || f.Results.NumFields() != t.NumOut()
	})
	if len(fitting) == 0 {
		return Decl{}
	}
	innermost := fitting[len(fitting)-1]
	for _, other := range fitting {
		sameNames := slices.EqualFunc(other.Params(t.NumIn()), innermost.Params(t.NumIn()), func(a, b Decl) bool { return a.Name == b.Name })
		if other.first == innermost.first && (!sameNames || other.Doc != innermost.Doc) {
			return Decl{} // nothing tells two on one line apart
		}
	}
	return innermost.Decl
}
