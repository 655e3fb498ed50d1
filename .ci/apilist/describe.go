package main

import (
	"fmt"
	"go/types"
	"strings"
)

// A description collects one line for each thing that a program can rely on.
type description struct {
	pkg   *types.Package
	lines []string
}

func describePackage(pkg *types.Package) []string {
	d := description{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			d.add("%s const %s = %s", name, d.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			d.add("%s var %s", name, d.spell(object.Type()))
		case *types.Func:
			d.add("%s %s", name, d.spell(object.Type()))
		case *types.TypeName:
			d.addType(name, object.Type())
		}
	}
	return d.lines
}

func (d *description) add(format string, args ...any) {
	d.lines = append(d.lines, d.pkg.Name()+"."+fmt.Sprintf(format, args...))
}

func (d *description) spell(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == d.pkg {
			return ""
		}
		return pkg.Name()
	})
}

// addType looks through an alias, since its target's members are public too.
func (d *description) addType(name string, t types.Type) {
	// A generic type spells its parameters.
	declaration := name + " type" + strings.TrimPrefix(d.spell(t), name)
	if _, isAlias := t.(*types.Alias); isAlias {
		d.add("%s = %s", declaration, d.spell(types.Unalias(t)))
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		d.add("%s struct", declaration)
		if types.Comparable(t) {
			d.add("%s is comparable", name)
		}
		d.addFields(name, underlying)
	case *types.Interface:
		// All in one line, as a new method breaks the types that implement it.
		d.add("%s %s", declaration, d.spell(underlying))
	default:
		d.add("%s %s", declaration, d.spell(underlying))
	}

	byValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj()
		if !method.Exported() {
			continue
		}
		receiver := "pointer"
		if byValue.Lookup(method.Pkg(), method.Name()) != nil {
			receiver = "value"
		}
		d.add("%s.%s %s method%s", name, method.Name(), receiver, strings.TrimPrefix(d.spell(method.Type()), "func"))
	}
}

func (d *description) addFields(owner string, fields *types.Struct) {
	for field := range fields.Fields() {
		switch {
		case field.Exported() && field.Embedded():
			d.add("%s.%s embedded %s", owner, field.Name(), d.spell(field.Type()))
		case field.Exported():
			d.add("%s.%s field %s", owner, field.Name(), d.spell(field.Type()))
		case field.Embedded():
			if promoted, ok := field.Type().Underlying().(*types.Struct); ok {
				d.addFields(owner, promoted)
			}
		}
	}
}
