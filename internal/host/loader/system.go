package loader

import (
	"slices"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// System is a library's own rules for finding modules, such as those of Node.js. It
// builds on the exported methods of [Loader] in this file. A file's name is its path
// from the root, with no leading slash.
type System interface {
	// Import serves an import. importer is nil for the Go program's.
	Import(r *vm.Realm, l *Loader, importer *bytecode.Source, specifier string, isJSON bool) (*vm.Module, error)
	// Meta adds to a module's import.meta. It runs no script.
	Meta(r *vm.Realm, file string, meta *vm.Object)
}

// systemOf returns the System of one of r's libraries, or nil.
func systemOf(r *vm.Realm) System {
	for _, lib := range slices.Backward(r.Libraries.All()) {
		if owner, ok := lib.Owner.(Cataloger); ok && owner.Catalog().System != nil {
			return owner.Catalog().System
		}
	}
	return nil
}

// Meta implements vm.MetaLoader.
func (*Loader) Meta(r *vm.Realm, source *bytecode.Source, meta *vm.Object) {
	if system := systemOf(r); system != nil {
		system.Meta(r, fromRoot(source.Name), meta)
	}
}

// PathOf returns the file that specifier names in importer, which starts with ".." if
// it leaves the root. ok is false if specifier is not a path.
func PathOf(importer, specifier string) (name string, ok bool) {
	if !isPath(specifier) {
		return "", false
	}
	return resolve(importer, specifier), true
}

// IsInside reports whether a clean path stays within a file system.
func IsInside(name string) bool { return isInside(name) }

// Provided returns the module that the host, a library or the hook has for a specifier,
// or else nil and the specifier that the hook has put in its place.
func (l *Loader) Provided(r *vm.Realm, importer, specifier string, isJSON bool) (*vm.Module, string, error) {
	q := request{r, specifier, importer}
	specifier, err := l.rename(q)
	if err != nil {
		return nil, "", err
	}
	var m *vm.Module
	if name, ok := PathOf(importer, specifier); ok {
		m, err = l.ProvidedFile(r, importer, name, isJSON)
	} else {
		m, err = l.loadNamed(q, specifier, isJSON)
	}
	return m, specifier, err
}

// ProvidedFile returns the module that r or the hook has for a file, or nil.
func (l *Loader) ProvidedFile(r *vm.Realm, importer, name string, isJSON bool) (*vm.Module, error) {
	key := fileKey(name)
	if isJSON {
		key.kind = jsonFile
	}
	if m := lookup(r, key); m != nil || !isInside(name) {
		return m, nil
	}
	return l.loadByHook(request{r, "/" + name, importer}, key)
}

// Read returns the contents of a module's file. They count until r's roots are dropped.
func (l *Loader) Read(r *vm.Realm, name string) ([]byte, error) {
	return l.ReadUpTo(r, name, syntax.MaxSourceSize)
}

// ReadUpTo is Read for a file of at most limit bytes. The error is an abort, or the file system's.
func (l *Loader) ReadUpTo(r *vm.Realm, name string, limit int) ([]byte, error) {
	data, err := l.read(r, name, limit)
	if abort := r.Step(stepsPerFile + len(data)/sourceBytesPerStep); abort != nil {
		return nil, abort
	}
	return data, err
}

// Explain words a failure to read, without the host's own paths.
func Explain(name string, err error) string { return explain(name, err) }

// Build makes an ES module or a JSON module of a file's contents, and registers it.
func (l *Loader) Build(r *vm.Realm, name string, data []byte, isJSON bool) (*vm.Module, error) {
	key := moduleKey{name: name, kind: scriptFile}
	if isJSON {
		key.kind = jsonFile
	}
	return l.build(r, key, name, data, isJSON)
}

// AttachMap finds the source map of a file.
func (l *Loader) AttachMap(r *vm.Realm, source *bytecode.Source) { l.attachMap(r, source) }

// ThrowFault turns a fault in a file into a SyntaxError at its place.
func ThrowFault(r *vm.Realm, name, text string, err error) error {
	return throwFault(r, name, text, err)
}

// ParseJSON returns the value of a JSON file, which it does not register.
func ParseJSON(r *vm.Realm, name string, data []byte) (vm.Value, error) {
	m, err := parseJSON(r, name, data)
	if err != nil {
		return vm.Undefined, err
	}
	r.AddRoot(m)
	namespace, err := m.Namespace(r)
	if err != nil {
		return vm.Undefined, err
	}
	return r.Get(namespace, r.TextKey("default"))
}
