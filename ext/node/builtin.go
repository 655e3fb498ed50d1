package node

import (
	_ "embed" // for the list of modules
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/internal/vm"
)

//go:embed builtins.txt
var builtinList string

// builtinExports has the names of each built-in module's exports, by its shortest specifier.
var builtinExports = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for line := range strings.Lines(builtinList) {
		if specifier, exports, _ := strings.Cut(strings.TrimSpace(line), " "); specifier != "#" {
			table[specifier] = exports
		}
	}
	return table
})

// aliases are the modules that have another's exports.
var aliases = map[string]string{"path/posix": "path", "sys": "util"}

func builtinSpecifiers() (list []string) {
	for specifier := range builtinExports() {
		list = append(list, specifier)
	}
	slices.Sort(list)
	return list
}

// builtinName returns the name without "node:" of the built-in module that specifier means.
func builtinName(specifier string) (name string, ok bool) {
	name = strings.TrimPrefix(specifier, builtinPrefix)
	if _, ok = builtinExports()[name]; !ok {
		_, ok = builtinExports()[specifier]
	}
	return name, ok
}

// builtin returns what require gives for a built-in module. That of "a/b" is made of
// js/a-b.js, if there is such a file, and stand-ins for the exports that it lacks.
func (c *call) builtin(name string) vm.Value {
	if other, ok := aliases[name]; ok {
		name = other
	}
	s := states.Of(c.r)
	if exports, ok := s.builtins.Get(name); ok {
		return exports
	}
	c.noteUse()
	namespace, file := vm.Undefined, strings.NewReplacer("/", "-", "_", "-").Replace(name)
	if _, err := fs.Stat(sources, "js/"+file+".js"); err == nil {
		namespace = c.ownModule("#" + file).Value()
	}
	names := builtinExports()[name] + builtinExports()[builtinPrefix+name]
	exports := c.callOwn("#unsupported", "complete", c.newText(name), namespace, c.newText(names))
	s.builtins.Set(name, exports)
	return exports
}

// builtinFacade returns a built-in module as an ES module.
func (c *call) builtinFacade(name string) *vm.Module {
	s := states.Of(c.r)
	if m, ok := s.facades.Get(name); ok {
		return m
	}
	exports := must(c.r.ToObject(c.builtin(name)))
	values := map[string]vm.Value{}
	for _, k := range must(c.r.EnumerableKeys(exports)) {
		c.step(1)
		v := must(c.r.Get(exports, k))
		c.r.AddRoot(v)
		values[k.String()] = v
	}
	values["default"] = exports.Value()
	m := c.r.NewSyntheticModule(builtinPrefix+name, values)
	s.facades.Set(name, m)
	return m
}
