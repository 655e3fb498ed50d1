package node

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/commonjs"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/vm"
)

// system serves imports.
type system struct{}

// interop is the specifier by which a facade imports js/interop.js. No file has this name,
// and it gives nothing that require does not.
const interop = "\x00interop"

// Import implements loader.System.
func (system) Import(r *vm.Realm, _ *loader.Loader, importer *bytecode.Source, specifier string, isJSON bool) (*vm.Module, error) {
	if specifier == interop {
		return library().Catalog().Instance(r, "#interop")
	}
	if strings.HasPrefix(specifier, viewOf) {
		if m, ok := states.Of(r).facades.Get(specifier); ok {
			return m, nil
		}
	}
	return attempt(r, nil, func(c *call) *vm.Module {
		if importer == nil {
			return request{call: c, specifier: specifier}.importForHost()
		}
		q := request{call: c, importer: importer.Name, specifier: specifier}
		m := q.importForScript(isJSON)
		if !isTypeScript(importer.Name) || isJSON {
			return m
		}
		c.offerVariables(importer)
		return q.viewFor(importer, m, isJSONFile(specifier))
	})
}

// provided returns the host's own module for q, or nil after taking the host's new name for it.
func (q *request) provided(isJSON bool) *vm.Module {
	m, specifier, err := q.loader().Provided(q.r, q.importer, q.specifier, isJSON)
	check(err)
	q.specifier = specifier
	return m
}

// importForHost takes a bare name as a path from the root, if there is such a file.
func (q request) importForHost() *vm.Module {
	if m := q.provided(false); m != nil {
		return m
	}
	if _, isBuiltin := builtinName(q.specifier); loader.IsBare(q.specifier) && !isBuiltin {
		name := path.Clean(q.specifier)
		if m := must(q.loader().ProvidedFile(q.r, "", name, false)); m != nil {
			return m
		}
		if q.asPath(name, q.specifier) != "" {
			q.specifier = "/" + q.specifier
		}
	}
	name, isBuiltin := q.resolve()
	return q.importResolved(name, isBuiltin, isJSONFile(name))
}

func (q request) importForScript(isJSON bool) *vm.Module {
	q.requireAttribute(q.specifier, isJSON)
	if m := q.provided(isJSON); m != nil {
		return m
	}
	name, isBuiltin := q.resolve()
	q.requireAttribute("/"+name, isJSON)
	return q.importResolved(name, isBuiltin, isJSON || isJSONFile(name))
}

func isJSONFile(name string) bool { return strings.EqualFold(path.Ext(name), ".json") }

// requireAttribute refuses a JSON file that JavaScript imports as a module. TypeScript may.
func (q request) requireAttribute(file string, isJSON bool) {
	if !isJSON && !loader.IsBare(file) && isJSONFile(file) && !isTypeScript(q.importer) {
		q.throw(&vm.TypeErrorPrototype, "ERR_IMPORT_ATTRIBUTE_MISSING", nil,
			`cannot import %.200q from %s: a JSON file needs the attribute with { type: "json" }`, q.specifier, q.importer)
	}
}

func (q request) importResolved(name string, isBuiltin, isJSON bool) *vm.Module {
	if isBuiltin {
		return q.builtinFacade(strings.TrimPrefix(name, builtinPrefix))
	}
	s := states.Of(q.r)
	if m, ok := s.facades.Get(absolute(name)); ok && !isJSON {
		return m
	}
	if named, _ := loader.PathOf(q.importer, q.specifier); named != name { // else the host has been asked
		if m := must(q.loader().ProvidedFile(q.r, q.importer, name, isJSON)); m != nil {
			return m
		}
	}
	if loader.IsBare(q.specifier) {
		q.noteUse()
	}
	if isJSON {
		return must(q.loader().Build(q.r, name, q.readModule(name), true))
	}
	f := q.compile(name, q.command() != nil && !loader.IsBare(q.specifier) && !isInPackage(q.importer))
	if f.module != nil {
		return f.module
	}
	s.compiled.Set(name, f.function)
	m := q.facade(name, q.exportNames(name, f.text))
	s.facades.Set(absolute(name), m)
	return m
}

// maxReexportDepth bounds a chain of modules that export each other's exports.
const maxReexportDepth = 32

// exportNames returns the names that a CommonJS file is found to export.
func (c *call) exportNames(name, text string) []string {
	names, seen := map[string]bool{}, map[string]bool{name: true}
	var collect func(name, text string, depth int)
	collect = func(name, text string, depth int) {
		c.step(len(text) / 16)
		exports := commonjs.FindExports(text)
		c.reserve(int64(len(exports.Names)) * entrySize)
		for _, export := range exports.Names {
			names[export] = true
		}
		for _, specifier := range exports.Reexports {
			// A fault here is the module's to meet, if it ever makes that call.
			_, _ = attempt(c.r, nil, func(c *call) bool {
				next, isBuiltin := request{c, name, specifier, true}.resolve()
				if !isBuiltin && !seen[next] && !isJSONFile(next) && depth < maxReexportDepth {
					seen[next] = true
					collect(next, must(textfile.Decode(next, c.readModule(next))), depth+1)
				}
				return true
			})
			check(c.r.Aborted())
		}
	}
	collect(name, text, 0)
	delete(names, "default")
	delete(names, "module.exports")
	return slices.Sorted(maps.Keys(names))
}

// facade returns an ES module that requires a file when its turn comes, and exports the result.
func (c *call) facade(name string, exports []string) *vm.Module {
	var src strings.Builder
	fmt.Fprintf(&src, "import {load, pick} from %s;\nconst exports = load(%s);\nexport {exports as default, exports as \"module.exports\"};\n",
		quote(interop), quote(absolute(name)))
	for i, export := range exports {
		c.reserve(int64(entrySize + 12*len(export)))
		fmt.Fprintf(&src, "const e%[1]d = pick(exports, %[2]s); export {e%[1]d as %[2]s};\n", i, quote(export))
	}
	return c.buildFacade(name, src.String())
}

func quote(text string) []byte { return must(json.Marshal(text)) }

// facadeSuffix follows the name of the file that a facade stands for. Errors show it.
const facadeSuffix = " (CommonJS)"

func (c *call) buildFacade(name, src string) *vm.Module {
	var compiled *bytecode.Module
	err := host.Of(c.r).Compile(len(src), func(hook func(int) error) (err error) {
		compiled, err = c.loader().Compile(name+facadeSuffix, src, hook)
		return err
	})
	if err != nil {
		check(loader.ThrowFault(c.r, name+facadeSuffix, src, err))
	}
	return c.r.NewModule(compiled)
}

// Meta implements loader.System.
func (system) Meta(r *vm.Realm, file string, meta *vm.Object) {
	c := &call{r: r}
	r.Add(meta, r.TextKey("dirname"), c.newText(path.Dir(absolute(file))), vm.Plain)
	r.Add(meta, r.TextKey("filename"), c.newText(absolute(file)), vm.Plain)
	r.Add(meta, r.TextKey("main"), vm.Bool(c.command() != nil && c.command().Main == absolute(file)), vm.Plain)
	r.Add(meta, r.TextKey("resolve"), r.NewCallable("resolve", 1, &metaResolve{file}).Value(), vm.Plain)
}

// metaResolve is the import.meta.resolve of a file.
type metaResolve struct{ file string }

// Trace implements vm.Tracer.
func (m *metaResolve) Trace(c *vm.Census) { c.Add(len(m.file)) }

// Call implements vm.Callable.
func (m *metaResolve) Call(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return attempt(r, args, func(c *call) vm.Value {
		name, isPath := loader.PathOf(m.file, c.name(0))
		if !isPath {
			var isBuiltin bool
			if name, isBuiltin = (request{call: c, importer: m.file, specifier: c.name(0)}).resolve(); isBuiltin {
				return c.newText(name)
			}
		}
		return c.newText((&url.URL{Scheme: "file", Path: absolute(name)}).String())
	})
}
