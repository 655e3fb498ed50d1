package node

import (
	"strings"

	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// requireFunctions serve js/require.js.
func requireFunctions() []vm.Member {
	return []vm.Member{
		// provided(specifier, importer) is the namespace of the host's own module, or else the specifier to go on with.
		function("provided", func(c *call) vm.Value {
			q := c.requireRequest()
			if m := q.provided(false); m != nil {
				return c.evaluate(m).Value()
			}
			return c.newText(q.specifier)
		}),
		// resolve(specifier, importer) is a path, or starts with "node:".
		function("resolve", func(c *call) vm.Value {
			name, isBuiltin := c.requireRequest().resolve()
			if isBuiltin {
				return c.newText(name)
			}
			return c.newText(absolute(name))
		}),
		// compile(file) is the function of a CommonJS module, or the namespace of an ES module.
		function("compile", func(c *call) vm.Value {
			name, s := relative(c.name(0)), states.Of(c.r)
			if function, ok := s.compiled.Get(name); ok {
				delete(s.compiled.All(), name)
				return function
			}
			f := compiledFile{module: must(c.loader().ProvidedFile(c.r, "", name, false))}
			if f.module == nil {
				f = c.compile(name, false)
			}
			if f.module != nil {
				return c.evaluate(f.module).Value()
			}
			return f.function
		}),
		// json(file) is the value of a JSON file.
		function("json", func(c *call) vm.Value {
			name := relative(c.name(0))
			return must(loader.ParseJSON(c.r, name, c.readModule(name)))
		}),
		function("builtin", func(c *call) vm.Value {
			if name, ok := builtinName(c.name(0)); ok {
				return c.builtin(name)
			}
			return vm.Undefined
		}),
		function("callerFile", callerFile),
		function("frames", frames),
		function("builtinNames", func(c *call) vm.Value { return c.newTextList(builtinSpecifiers()) }),
	}
}

func (c *call) requireRequest() request {
	return request{c, strings.TrimPrefix(c.name(1), "/"), c.name(0), true}
}

var keyRequire = vm.StaticKey("require")

// requireLibrary gives a require to scripts, as Node.js gives one to its REPL. ES modules find
// none, since they ask for it to learn what they are.
var requireLibrary = vm.NewLibrary(func(lib *vm.Library) {
	get := func(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
		importer, isModule := "", false
		if stack := r.CaptureStack(1); len(stack) > 0 && stack[0].Function != nil {
			source := stack[0].Function.Source.Origin()
			importer, isModule = source.Name, source.Module
		}
		return attempt(r, nil, func(c *call) vm.Value {
			if isModule && !c.buildsToCommonJS(importer) {
				return vm.Undefined
			}
			return c.callOwn("#require", "requireForScript", c.newText("/"+importer))
		})
	}
	set := func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		return vm.Undefined, r.Define(r.Global(), keyRequire, vm.DataDescriptor(args.At(0), vm.Plain))
	}
	lib.Add(&vm.GlobalObject, vm.Accessor("require", get, set))
	lib.Owner = stackPreparer{}
})
