package node

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// TypeScript is written for a compiler, which turns an import of CommonJS or JSON into
// the reading of a property, and often the whole module into CommonJS. This file gives
// it what it has come to expect from that.

func isTypeScript(name string) bool {
	extension := path.Ext(name)
	return extension == ".ts" || extension == ".mts" || extension == ".cts"
}

// buildsToCommonJS reports whether tsc would make CommonJS of a file, even if it imports and exports.
func (c *call) buildsToCommonJS(name string) bool {
	if path.Ext(name) != ".ts" {
		return path.Ext(name) == ".cts"
	}
	scope := c.scopeOf(path.Dir(relative(name)))
	return scope == nil || scope.kind != "module"
}

// asDeclarations returns the .d.ts that TypeScript means by a path that is no other file, or "".
func (q request) asDeclarations(name string) string {
	stem := strings.TrimSuffix(name, ".js")
	for _, file := range []string{stem + ".tsx", stem + ".jsx", stem + "/index.tsx", stem + ".d.ts", stem + "/index.d.ts"} {
		switch {
		case !isTypeScript(q.importer) || !q.isFile(file):
		case strings.HasSuffix(file, "x"):
			q.notFound(nil, "%s is JSX, which is not supported; bundle the source first, as github.com/pith/pith/examples/esbuild does", file)
		default:
			return file
		}
	}
	return ""
}

// viewOf is the start of the specifier by which a view imports the module that it is of.
const viewOf = "\x00view:"

// viewFor returns m as TypeScript sees it. If it stands for CommonJS or JSON, it has
// every name that the importer asks for, and not only those that its text shows.
func (q request) viewFor(importer *bytecode.Source, m *vm.Module, isJSON bool) *vm.Module {
	if !isJSON && (m.Compiled() == nil || !strings.HasSuffix(m.Compiled().Source.Name, facadeSuffix)) {
		return m
	}
	s, key := states.Of(q.r), viewOf+importer.Name+"\x00"+q.specifier
	named, members := q.namesAsked(importer)
	// The same name may be compiled again, with other imports.
	viewKey := strings.Join(slices.Concat([]string{key}, named, []string{""}, members), "\x00")
	base, _ := s.facades.Get(key)
	if view, ok := s.facades.Get(viewKey); ok && base == m {
		return view
	}
	var src strings.Builder
	fmt.Fprintf(&src, "import {defaultOf, need, pick} from %s;\nimport exports from %s;\n", quote(interop), quote(key))
	if !isJSON {
		fmt.Fprintf(&src, "export * from %s;\n", quote(key))
	}
	if !isJSON && q.buildsToCommonJS(importer.Name) {
		src.WriteString("export default defaultOf(exports);\n")
	} else {
		src.WriteString("export {exports as default};\n")
	}
	place := quote(fmt.Sprintf("module %q, which %s imports,", q.specifier, importer.Name))
	for i, name := range slices.Concat(named, members) {
		read := "pick"
		if q.reserve(int64(entrySize + 12*len(name) + len(place))); i < len(named) {
			read = "need"
		}
		fmt.Fprintf(&src, "const e%[1]d = %[2]s(exports, %[3]s, %[4]s); export {e%[1]d as %[3]s};\n", i, read, quote(name), place)
	}
	view := q.buildFacade(q.specifier, src.String())
	s.facades.Set(key, m)
	s.facades.Set(viewKey, view)
	return view
}

// namesAsked returns what importer imports by name, and what else it seems to read from the namespace.
func (q request) namesAsked(importer *bytecode.Source) (named, members []string) {
	compiled, names := loader.CompiledOf(q.r, importer), map[string]bool{}
	if compiled == nil {
		return nil, nil
	}
	q.step(len(compiled.Imports))
	for _, e := range compiled.Reexports {
		if q.step(1); !e.Namespace && compiled.Requests[e.Request].Specifier == q.specifier {
			names[e.ImportName] = false // it may be a type
		}
	}
	hasNamespace := false
	for _, i := range compiled.Imports {
		if compiled.Requests[i.Request].Specifier == q.specifier {
			if hasNamespace = hasNamespace || i.Namespace; !i.Namespace {
				names[i.Name] = true
			}
		}
	}
	if hasNamespace {
		q.addMembers(names, importer.Text)
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		switch {
		case name == "default" || name == "module.exports":
		case names[name]:
			named = append(named, name)
		default:
			members = append(members, name)
		}
	}
	return named, members
}

var (
	namespaceClause = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\*\s*as\s+([\w$]+)\s+from\s*["']$`) })
	memberAccess    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(?:\??\.\s*([\w$]+)|\[["']([^"'\\]*)["']])`) })
)

// addMembers finds each x of "ns.x", where ns is the namespace. One too many, from a type or a comment, does no harm.
func (q request) addMembers(names map[string]bool, text string) {
	const window = 128
	each := func(word string, visit func(start, end int)) {
		q.step(len(text) / 16)
		for at := 0; ; {
			n := strings.Index(text[at:], word)
			if n < 0 {
				return
			}
			q.step(window)
			at += n + len(word)
			visit(at-len(word), at)
		}
	}
	each(q.specifier, func(start, _ int) {
		if clause := namespaceClause().FindStringSubmatch(text[max(start-window, 0):start]); clause != nil {
			each(clause[1], func(_, end int) {
				if found := memberAccess().FindStringSubmatch(text[end:min(end+window, len(text))]); found != nil && !names[found[1]+found[2]] {
					q.reserve(entrySize)
					names[found[1]+found[2]] = false
				}
			})
		}
	})
}

// offerVariables gives require, __dirname and __filename to a module that uses them and would
// be built to CommonJS. They are globals that look at their caller, and are made only then.
func (c *call) offerVariables(source *bytecode.Source) {
	s := states.Of(c.r)
	if seen, _ := s.offered.Get(source.Name); seen || !source.Module || !isTypeScript(source.Name) {
		return
	}
	s.offered.Set(source.Name, true)
	for _, name := range []string{"require", "__dirname", "__filename"} {
		if c.step(len(source.Text) / 64); strings.Contains(source.Text, name) && c.buildsToCommonJS(source.Name) {
			c.callOwn("#require", "defineVariable", c.newText(name))
		}
	}
}

// callerFile returns the file of the code that called the script which calls it, if that code can use CommonJS's variables.
func callerFile(c *call) vm.Value {
	if stack := c.r.CaptureStack(2); len(stack) == 2 && stack[1].Function != nil {
		if name := stack[1].Function.Source.Origin().Name; c.buildsToCommonJS(name) {
			return c.newText(absolute(name))
		}
	}
	return vm.Undefined
}
