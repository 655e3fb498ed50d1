// Package gosource finds the doc comments and parameter names of the running
// program's types and functions, where its source is on this machine. It only reads
// files: it runs no command and fetches nothing.
package gosource

import (
	"go/ast"
	"net/url"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"
)

// Index has the packages that have been read so far. It serves one goroutine.
type Index struct {
	places   *places
	packages map[string]*pkg
}

// New returns an empty Index. Its callers tell it where their own packages are.
func New() *Index {
	x := &Index{places: newPlaces(), packages: map[string]*pkg{}}
	var callers [64]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		pkgPath, _ := splitSymbol(frame.Function)
		x.places.learn(pkgPath, frame.File)
	}
	return x
}

func (x *Index) pkg(pkgPath string) *pkg {
	if x.packages[pkgPath] == nil {
		dir := x.places.find(pkgPath)
		if dir == "" {
			return new(pkg) // a later function may tell where it is
		}
		x.packages[pkgPath] = readPackage(dir, strings.HasSuffix(pkgPath, "_test"))
	}
	return x.packages[pkgPath]
}

// pkgOf returns the package of a named type.
func (x *Index) pkgOf(t reflect.Type) *pkg {
	if x.packages[t.PkgPath()] == nil {
		for _, receiver := range [...]reflect.Type{t, reflect.PointerTo(t)} {
			for i := 0; receiver.Kind() != reflect.Interface && i < receiver.NumMethod(); i++ {
				frame := frameAt(receiver.Method(i).Func.Pointer())
				pkgPath, _ := splitSymbol(frame.Function)
				x.places.learn(pkgPath, frame.File)
			}
		}
	}
	return x.pkg(t.PkgPath())
}

// Type returns the declaration of a named type.
func (x *Index) Type(t reflect.Type) Decl {
	if t.PkgPath() == "" {
		return Decl{}
	}
	found := x.pkgOf(t).types[withoutTypeArguments(t.Name())]
	if len(found) > 1 { // functions may declare types of one name
		found = slices.DeleteFunc(slices.Clone(found), func(d Decl) bool { return !d.hasFieldsOf(t) })
	}
	if len(found) != 1 {
		return Decl{}
	}
	return found[0]
}

func (d Decl) hasFieldsOf(t reflect.Type) bool {
	s, ok := d.expr.(*ast.StructType)
	if !ok || t.Kind() != reflect.Struct {
		return !ok && t.Kind() != reflect.Struct
	}
	return slices.EqualFunc(d.pkg.fields(s.Fields), slices.Collect(t.Fields()), func(f Decl, g reflect.StructField) bool {
		return f.Name == g.Name || f.Name == "" && g.Anonymous
	})
}

// Field returns the field at the end of path in the struct t, whose declaration is d.
func (x *Index) Field(t reflect.Type, d Decl, path []int) Decl {
	for _, i := range path {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		if t.Name() != "" {
			d = x.Type(t)
		}
		t, d = t.Field(i).Type, d.Member(t.Field(i).Name)
	}
	return d
}

// Method returns a method that t declares.
func (x *Index) Method(t reflect.Type, name string) Decl {
	switch {
	case t.PkgPath() == "":
		return Decl{}
	case t.Kind() == reflect.Interface:
		return x.Type(t).Member(name)
	}
	return x.pkgOf(t).functions[withoutTypeArguments(t.Name())+"."+name]
}

// Function returns the function of type t whose code is at pc.
func (x *Index) Function(pc uintptr, t reflect.Type) Decl {
	frame := frameAt(pc)
	pkgPath, name := splitSymbol(frame.Function)
	if pkgPath == "" || pkgPath == "reflect" { // which MakeFunc gives
		return Decl{}
	}
	x.places.learn(pkgPath, frame.File)
	p := x.pkg(pkgPath)
	name = strings.NewReplacer("(*", "", ")", "", "[...]", "", "-fm", "").Replace(name)
	if d, ok := p.functions[name]; ok {
		return d
	}
	if owner, method, ok := strings.Cut(name, "."); ok && len(p.types[owner]) == 1 && strings.HasSuffix(frame.Function, "-fm") {
		return p.types[owner][0].Member(method)
	}
	return p.literalAt(path.Base(frame.File), frame.Line, t)
}

// frameAt returns the function that starts at pc, and not one that is inlined there.
func frameAt(pc uintptr) (outermost runtime.Frame) {
	// The last address of a list is not expanded into the functions that it lies in.
	frames := runtime.CallersFrames([]uintptr{pc + 1, 0})
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); frame.Function != "" {
			outermost = frame
		}
	}
	return outermost
}

// splitSymbol takes apart a name such as "example.com/shop.(*Order).Total".
func splitSymbol(symbol string) (pkgPath, name string) {
	slash := strings.LastIndex(withoutTypeArguments(symbol), "/") + 1
	last, name, _ := strings.Cut(symbol[slash:], ".")
	if unescaped, err := url.PathUnescape(last); err == nil { // the linker writes yaml%2ev3
		last = unescaped
	}
	return symbol[:slash] + last, name
}

func withoutTypeArguments(name string) string {
	name, _, _ = strings.Cut(name, "[")
	return name
}
