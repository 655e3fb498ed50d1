package node

import (
	"errors"
	"path"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/commonjs"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// compiledFile is an ES module, or else the function and the text of a CommonJS one.
type compiledFile struct {
	module   *vm.Module
	function vm.Value
	text     string
}

// compile reads a file as its extension or its package says or, failing that, as CommonJS
// unless only an ES module could hold it. With prefersModule it is the other way round:
// that is how the command has always imported a project's own files.
func (c *call) compile(name string, prefersModule bool) compiledFile {
	extension := strings.ToLower(path.Ext(name))
	if extension == ".node" {
		c.throw(&vm.ErrorPrototype, "ERR_DLOPEN_DISABLED", nil, "cannot load %s: native addons are not supported", absolute(name))
	}
	data := []byte("export {}") // declarations make no code
	if !strings.HasSuffix(name, ".d.ts") {
		data = c.readModule(name)
	}
	text, err := textfile.Decode(name, data)
	if err != nil {
		check(loader.ThrowFault(c.r, name, text, err))
	}
	isCommonJS, isModule := extension == ".cjs" || extension == ".cts", extension == ".mjs" || extension == ".mts"
	if !isCommonJS && !isModule {
		scope := c.scopeOf(path.Dir(name))
		isModule = scope != nil && scope.kind == "module" || prefersModule && !c.needsCommonJS(name, text)
	}
	var fault *syntax.Error
	if !isModule {
		var function vm.Value
		if function, fault = c.compileCommonJS(name, text); fault == nil {
			c.noteUse()
			return compiledFile{function: function, text: text}
		}
	}
	if !isCommonJS {
		m, err := c.loader().Build(c.r, name, data, false)
		// The reading that got further is taken to be the one that the author meant.
		if thrown := vm.AsThrow(err); fault == nil || thrown == nil || len(thrown.Stack) == 0 || thrown.Stack[0].Offset() > fault.Offset {
			c.offerVariables(must(m, err).Compiled().Source)
			return compiledFile{module: m}
		}
	}
	panic(failure{loader.ThrowFault(c.r, name, text, fault)})
}

func (c *call) needsCommonJS(name, text string) (needed bool) {
	check(host.Of(c.r).Compile(len(text), func(hook func(int) error) error {
		needed = commonjs.IsNeeded(name, text, hook)
		return c.r.Aborted()
	}))
	return needed
}

var wrapperHead = "(function (" + strings.Join(commonjs.Variables, ", ") + ") {"

// compileCommonJS returns the function that has text as its body, or the fault in text.
func (c *call) compileCommonJS(name, text string) (vm.Value, *syntax.Error) {
	body := text
	if rest, ok := strings.CutPrefix(text, "#!"); ok {
		body = "//" + rest
	}
	c.reserve(int64(len(text)))
	src, script := wrapperHead+body+"\n})", new(bytecode.Function)
	err := host.Of(c.r).Compile(len(src), func(hook func(int) error) error {
		_, err := compiler.Script(script, name, src, hook)
		return err
	})
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Offset = min(max(fault.Offset-len(wrapperHead), 0), len(text))
		return vm.Undefined, fault
	}
	check(err)
	unwrapped := &bytecode.Source{Name: name, Text: src[len(wrapperHead):][:len(text)]}
	c.loader().AttachMap(c.r, unwrapped)
	script.Source.Map = unwrapper{unwrapped}
	function := must(c.r.Call(c.r.NewClosure(c.r.Load(c.r.ScriptToRun(script)), nil).Value(), vm.Undefined))
	if !function.IsCallable() {
		return vm.Undefined, &syntax.Error{Offset: len(text), Message: `a "}" closes nothing`}
	}
	return function, nil
}

// unwrapper is the source map from a wrapped file to the file, and on through that one's own map.
type unwrapper struct{ file *bytecode.Source }

// Original implements bytecode.SourceMap.
func (u unwrapper) Original(offset int) (p ast.Position, text string, ok bool) {
	offset = min(max(offset-len(wrapperHead), 0), len(u.file.Text))
	if u.file.Map != nil {
		if p, text, ok = u.file.Map.Original(offset); ok {
			return p, text, true
		}
	}
	return ast.PositionAt(u.file.Name, u.file.Text, offset), u.file.Text, true
}

// Unwrap implements srcmap.Wrapper.
func (u unwrapper) Unwrap() (file *bytecode.Source, start int) { return u.file, len(wrapperHead) }

// Size implements bytecode.SourceMap.
func (u unwrapper) Size() int {
	if u.file.Map == nil {
		return entrySize
	}
	return entrySize + u.file.Map.Size()
}

// noteUse tells the command that script is written for Node.js.
func (c *call) noteUse() {
	if command := c.command(); command != nil {
		command.UsesNode = true
	}
}
