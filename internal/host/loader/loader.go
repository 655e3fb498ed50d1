// Package loader finds a realm's modules: among those that the host defined or
// ran and those of its libraries, then by the host's hook, then in a file system.
package loader

import (
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// Loader is one realm's [vm.ModuleLoader].
type Loader struct {
	// FS and Hook may be nil.
	FS   fs.FS
	Hook *Hook
	// Compile compiles a module's source, as the compiler does.
	Compile func(name, src string, hook func(bytes int) error) (*bytecode.Module, error)
}

// moduleKind tells apart the modules that one name can stand for.
type moduleKind uint8

const (
	scriptFile moduleKind = iota
	jsonFile
	bareName
	bareJSON
)

type moduleKey struct {
	name string
	kind moduleKind
	// catalog is set for a library's module.
	catalog *Catalog
}

// registry is the modules that a realm knows.
type registry struct {
	modules vm.LazyMap[moduleKey, *vm.Module]
}

var registries = vm.NewLocal[registry]()

func (g *registry) Trace(c *vm.Census) {
	for key, m := range g.modules.All() {
		c.Add(64 + len(key.name))
		c.Visit(m)
	}
}

func lookup(r *vm.Realm, key moduleKey) *vm.Module {
	m, _ := registries.Of(r).modules.Get(key)
	return m
}

func register(r *vm.Realm, key moduleKey, m *vm.Module) *vm.Module {
	registries.Of(r).modules.Set(key, m)
	return m
}

const fileURL = "file:///"

// isPath reports whether a specifier names a file, and is not bare.
func isPath(specifier string) bool {
	first, _, _ := strings.Cut(specifier, "/")
	return specifier != "" && (first == "" || first == "." || first == "..") || strings.HasPrefix(specifier, fileURL)
}

// resolve returns the path from the root that a path specifier means in the
// source called importer. It starts with ".." if it leaves the root.
func resolve(importer, specifier string) string {
	if rest, ok := strings.CutPrefix(specifier, fileURL); ok {
		if unescaped, err := url.PathUnescape(rest); err == nil {
			rest = unescaped
		}
		return fromRoot(rest)
	}
	if path.IsAbs(specifier) {
		return fromRoot(specifier)
	}
	return path.Join(path.Dir(fromRoot(importer)), specifier)
}

func fromRoot(name string) string { return path.Clean(strings.TrimLeft(name, "/")) }

func fileKey(name string) moduleKey {
	if strings.EqualFold(path.Ext(name), ".json") {
		return moduleKey{name: name, kind: jsonFile}
	}
	return moduleKey{name: name, kind: scriptFile}
}

// URL implements vm.ModuleLoader.
func (*Loader) URL(source *bytecode.Source) string {
	return (&url.URL{Scheme: "file", Path: "/" + fromRoot(source.Name)}).String()
}

// Define makes a module of the given exports known by a bare name or a path. It
// throws if the name is taken.
func Define(r *vm.Realm, name string, exports map[string]vm.Value) error {
	key := moduleKey{name: name, kind: bareName}
	if isPath(name) {
		key = fileKey(resolve("", name))
	}
	switch {
	case name == "":
		return r.TypeErrorf("a module needs a name")
	case lookup(r, key) != nil:
		return r.TypeErrorf("there is already a module %q", name)
	}
	register(r, key, r.NewSyntheticModule(name, exports))
	return nil
}

// Instance returns r's instance of a module that the host compiled, and makes it
// the one that its name stands for.
func Instance(r *vm.Realm, compiled *bytecode.Module) *vm.Module {
	compiled = r.ModuleToRun(compiled)
	key := moduleKey{name: fromRoot(compiled.Source.Name), kind: scriptFile}
	if m := lookup(r, key); m != nil && m.Compiled() == compiled {
		return m
	}
	return register(r, key, r.NewModule(compiled))
}

// LoadForHost is Load for the Go program, which may leave out a path's "./" and
// the type of a JSON file.
func (l *Loader) LoadForHost(r *vm.Realm, specifier string) (*vm.Module, error) {
	if system := systemOf(r); system != nil {
		return system.Import(r, l, nil, specifier, false)
	}
	q := request{r: r, specifier: specifier}
	specifier, err := l.rename(q)
	if err != nil {
		return nil, err
	}
	if !isPath(specifier) {
		if m, err := l.loadNamed(q, specifier, false); m != nil || err != nil {
			return m, err
		}
	}
	return l.loadFile(q, fileKey(resolve("", specifier)))
}

// Load implements vm.ModuleLoader.
func (l *Loader) Load(r *vm.Realm, importer *bytecode.Source, specifier, moduleType string) (*vm.Module, error) {
	q := request{r, specifier, importer.Name}
	if moduleType != "" && moduleType != "json" {
		return nil, q.fail(nil, `the only type of module is "json"`)
	}
	if c := catalogOf(r, importer, specifier); c != nil && moduleType == "" {
		return c.Instance(r, specifier)
	}
	if system := systemOf(r); system != nil {
		return system.Import(r, l, importer, specifier, moduleType != "")
	}
	specifier, err := l.rename(q)
	if err != nil {
		return nil, err
	}
	if !isPath(specifier) {
		m, err := l.loadNamed(q, specifier, moduleType != "")
		if m == nil && err == nil {
			err = q.fail(fs.ErrNotExist, `the host defines no such module, and a file's path starts with "./", "../" or "/"`)
		}
		return m, err
	}
	key := fileKey(resolve(importer.Name, specifier))
	if moduleType != "" {
		key.kind = jsonFile
	} else if key.kind == jsonFile {
		return nil, q.fail(nil, `a JSON file needs the attribute with { type: "json" }`)
	}
	if key.kind == scriptFile && syntax.IsTypeScript(importer.Name) {
		return l.loadForTypeScript(q, key)
	}
	return l.loadFile(q, key)
}

// request is an import being served.
type request struct {
	r                   *vm.Realm
	specifier, importer string
}

// fail throws the TypeError for a module that cannot be had. cause may be nil.
func (q request) fail(cause error, reason string) error {
	from := ""
	if q.importer != "" {
		from = " from " + q.importer
	}
	err := q.r.TypeErrorf("cannot import %.200q%s: %.400s", q.specifier, from, reason)
	vm.PayloadOf[vm.ErrorData](vm.AsThrow(err).Value).Cause = cause
	return err
}
