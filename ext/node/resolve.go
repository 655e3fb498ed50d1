package node

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// request is one import or require being resolved. An import may leave out an extension
// or name a folder, as a require may: TypeScript and bundlers allow that.
type request struct {
	*call
	// importer is the name of a file, or "" for code that is in none.
	importer, specifier string
	isRequire           bool
}

// extensions are tried in this order.
var extensions = []string{".js", ".json", ".ts"}

const builtinPrefix = "node:"

// resolve returns the name of a file, or "node:" and that of a built-in module.
func (q request) resolve() (name string, isBuiltin bool) {
	if len(q.specifier) > maxName {
		q.notFound(fs.ErrNotExist, "the name is too long")
	}
	if name, ok := loader.PathOf(q.importer, q.specifier); ok {
		return q.real(q.resolvePath(name)), false
	}
	if name := q.resolveAlias(); name != "" {
		return q.real(name), false
	}
	if strings.HasPrefix(q.specifier, "#") {
		name, isBuiltin = q.resolveImports()
	} else {
		name, isBuiltin = q.resolveBare(q.folder(), q.specifier)
	}
	if isBuiltin {
		return name, true
	}
	return q.real(name), false
}

func (q request) folder() string { return path.Dir(relative(q.importer)) }

func (q request) notFound(cause error, format string, args ...any) {
	reason, from := fmt.Sprintf(format, args...), ""
	if q.importer != "" {
		from = " from " + q.importer
	}
	if q.isRequire {
		q.throw(&vm.ErrorPrototype, "MODULE_NOT_FOUND", cause, "Cannot find module '%.200s'%s: %.2000s", q.specifier, from, reason)
	}
	q.throw(&vm.TypeErrorPrototype, "ERR_MODULE_NOT_FOUND", cause, "cannot import %.200q%s: %.2000s", q.specifier, from, reason)
}

// real follows the links in a name, since a package that pnpm or a workspace has linked
// finds its dependencies from where it really is.
func (q request) real(name string) string {
	// The command follows links anywhere, and a project's own files keep the names that they are given.
	isCommand := q.command() != nil
	if isCommand && !isInPackage(name) {
		return name
	}
	resolved, err := q.realName(name)
	switch {
	case err == nil:
		return resolved
	case errors.Is(err, errLeavesRoot) && isCommand:
	case errors.Is(err, errLeavesRoot):
		q.notFound(fs.ErrPermission, "%v", err)
	default:
		q.notFound(fs.ErrNotExist, "%s: %v", name, err)
	}
	return name
}

func isInPackage(name string) bool { return strings.Contains("/"+name, "/node_modules/") }

func (q request) resolvePath(name string) string {
	switch {
	case name == ".." || strings.HasPrefix(name, "../"):
		q.notFound(fs.ErrPermission, "the path leads out of the modules' folder")
	case !loader.IsInside(name):
		q.notFound(fs.ErrInvalid, "the path is not valid")
	}
	found := q.asPath(name, q.specifier)
	if found == "" {
		found = q.asDeclarations(name)
	}
	if found == "" {
		q.notFound(fs.ErrNotExist, "there is no file %s", name)
	}
	return found
}

// asPath returns the file that name stands for, or "". spelt is how it was written.
func (q request) asPath(name, spelt string) string {
	if last := spelt[strings.LastIndexByte(spelt, '/')+1:]; last != "" && last != "." && last != ".." {
		if found := q.asFile(name); found != "" {
			return found
		}
	}
	if !q.isFolder(name) {
		return ""
	}
	if m := q.sound(q.manifestOf(name)); m != nil && m.main != "" {
		main := path.Join(name, m.main)
		if found := q.asFile(main); found != "" {
			return found
		}
		if found := q.withExtension(path.Join(main, "index")); found != "" {
			return found
		}
	}
	return q.withExtension(path.Join(name, "index"))
}

func (q request) asFile(name string) string {
	if found := q.asExactFile(name); found != "" {
		return found
	}
	return q.withExtension(name)
}

// asExactFile also takes a TypeScript file by the name of what it would be built to.
func (q request) asExactFile(name string) string {
	if q.isFile(name) {
		return name
	}
	if ext := path.Ext(name); ext == ".js" || ext == ".mjs" || ext == ".cjs" {
		if source := strings.TrimSuffix(name, "js") + "ts"; q.isFile(source) {
			return source
		}
	}
	return ""
}

func (q request) withExtension(name string) string {
	if isTypeScript(q.importer) && q.isFile(name+".ts") {
		return name + ".ts"
	}
	for _, extension := range extensions {
		if q.isFile(name + extension) {
			return name + extension
		}
	}
	return ""
}

// resolveBare finds a built-in module or a package, as seen from a folder.
func (q request) resolveBare(from, specifier string) (name string, isBuiltin bool) {
	if name, ok := builtinName(specifier); ok {
		return builtinPrefix + name, true
	}
	if strings.HasPrefix(specifier, builtinPrefix) {
		q.throw(&vm.ErrorPrototype, "ERR_UNKNOWN_BUILTIN_MODULE", fs.ErrNotExist, "No such built-in module: %.200s", specifier)
	}
	pkg, subpath := splitPackage(specifier)
	if pkg == "" || strings.ContainsAny(pkg, `:\%`) || !fs.ValidPath(pkg) {
		q.notFound(fs.ErrNotExist, `the host defines no such module, and a file's path starts with "./", "../" or "/"`)
	}
	if own := q.scopeOf(from); own != nil && own.name == pkg && !own.exports.IsNullish() {
		return q.resolveExports(own, subpath), false
	}
	var tried []string
	var lacking string
	for _, modules := range moduleFolders(from) {
		tried = append(tried, absolute(modules))
		if !q.isFolder(modules) {
			continue
		}
		folder := path.Join(modules, pkg)
		if m := q.sound(q.manifestOf(folder)); m != nil && !m.exports.IsNullish() {
			return q.resolveExports(m, subpath), false
		}
		if found := q.asPath(path.Join(folder, subpath), specifier); found != "" {
			return found, false
		}
		if q.isFolder(folder) {
			lacking = cmp.Or(lacking, folder)
		}
	}
	switch {
	case lacking != "" && subpath == ".":
		q.notFound(fs.ErrNotExist, "the package %s has neither its main file nor an index.js", absolute(lacking))
	case lacking != "":
		q.notFound(fs.ErrNotExist, "the package %s has no file %s", absolute(lacking), subpath)
	}
	q.notFound(fs.ErrNotExist, "the host defines no such module, and there is no package %s in %s", pkg, strings.Join(tried, " or "))
	return "", false
}

// splitPackage divides "@scope/name/lib/x" into "@scope/name" and "./lib/x".
func splitPackage(specifier string) (pkg, subpath string) {
	pkg, _, _ = strings.Cut(specifier, "/")
	if strings.HasPrefix(pkg, "@") && pkg != specifier {
		name, _, _ := strings.Cut(specifier[len(pkg)+1:], "/")
		pkg += "/" + name
	}
	return pkg, "." + specifier[len(pkg):]
}

// moduleFolders lists the node_modules that a folder sees, the nearest first.
func moduleFolders(folder string) (list []string) {
	for ; ; folder = path.Dir(folder) {
		if path.Base(folder) != "node_modules" {
			list = append(list, path.Join(folder, "node_modules"))
		}
		if folder == "." {
			return list
		}
	}
}
