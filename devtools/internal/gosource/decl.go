package gosource

import (
	"go/ast"
	"slices"
)

// Decl is a type, function, field or parameter in the source. Every method gives the
// zero Decl for what it cannot find, so a caller need not check.
type Decl struct {
	Name, Doc string

	pkg  *pkg
	expr ast.Expr // its type
}

// maxSteps ends a chain of types that is a cycle.
const maxSteps = 16

// literal returns the func, struct or interface that d's type is, holds or points to.
func (d Decl) literal() ast.Expr {
	expr := d.expr
	for range maxSteps {
		switch x := expr.(type) {
		case *ast.StarExpr:
			expr = x.X
		case *ast.ParenExpr:
			expr = x.X
		case *ast.ArrayType:
			expr = x.Elt
		case *ast.Ellipsis:
			expr = x.Elt
		case *ast.MapType:
			expr = x.Value
		case *ast.ChanType:
			expr = x.Value
		case *ast.IndexExpr:
			expr = x.X
		case *ast.IndexListExpr:
			expr = x.X
		case *ast.Ident:
			if len(d.pkg.types[x.Name]) != 1 {
				return nil
			}
			expr = d.pkg.types[x.Name][0].expr
		default:
			return expr
		}
	}
	return nil
}

// Params returns the parameters of a function that has count of them, of which the
// first may be a receiver.
func (d Decl) Params(count int) []Decl {
	params := make([]Decl, count)
	if f, ok := d.literal().(*ast.FuncType); ok {
		if found := d.pkg.fields(f.Params); len(found) == count || len(found) == count-1 {
			copy(params[count-len(found):], found)
		}
	}
	return params
}

// Results returns the first count results of a function.
func (d Decl) Results(count int) []Decl {
	results := make([]Decl, count)
	if f, ok := d.literal().(*ast.FuncType); ok {
		copy(results, d.pkg.fields(f.Results))
	}
	return results
}

// Member returns a struct's field or an interface's method.
func (d Decl) Member(name string) Decl { return d.member(name, maxSteps) }

func (d Decl) member(name string, steps int) Decl {
	switch x := d.literal().(type) {
	case *ast.StructType:
		fields := d.pkg.fields(x.Fields)
		if i := slices.IndexFunc(fields, func(f Decl) bool { return f.Name == name }); i >= 0 {
			return fields[i]
		}
	case *ast.InterfaceType:
		for _, method := range d.pkg.fields(x.Methods) {
			if method.Name == "" && steps > 0 {
				method = method.member(name, steps-1)
			}
			if method.Name == name {
				return method
			}
		}
	}
	return Decl{}
}

// fields returns a Decl for each name in list. One that is embedded has no name.
func (p *pkg) fields(list *ast.FieldList) (all []Decl) {
	if list == nil {
		return nil
	}
	for _, f := range list.List {
		d := Decl{Doc: textOf(f.Doc, f.Comment), pkg: p, expr: f.Type}
		if len(f.Names) == 0 {
			all = append(all, d)
		}
		for _, name := range f.Names {
			d.Name = name.Name
			all = append(all, d)
		}
	}
	return all
}

// textOf returns the first of the comments that has any text.
func textOf(comments ...*ast.CommentGroup) string {
	for _, c := range comments {
		if text := c.Text(); text != "" {
			return text
		}
	}
	return ""
}
