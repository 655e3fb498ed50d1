// Package workload holds real work for real npm libraries, as plain scripts
// that any engine can run. The conformance tests compare its output with
// node's, and the benchmarks time it.
package workload

import (
	"embed"
	"encoding/json"
	"fmt"
)

//go:embed scripts
var work embed.FS

// A Script is source text to run as global code.
type Script struct{ Name, Source string }

// A Library is an npm package and the work in scripts/ that bears its name.
type Library struct {
	Package
	Bundle string // the package's self-contained CommonJS file
	input  string // a file of the package for the work to read, if any
}

// Libraries lists every library that has work.
var Libraries = []Library{
	{"acorn@8.19.2", "dist/acorn.js", "dist/acorn.mjs"},
	{"handlebars@4.7.10", "dist/handlebars.js", ""},
	{"js-yaml@5.6.0", "dist/js-yaml.cjs.js", ""},
	{"lodash@4.18.1", "lodash.js", ""},
	{"marked@18.4.2", "lib/marked.umd.js", "README.md"},
	{"typescript@5.9.3", "lib/typescript.js", ""},
}

// Scripts load the library and do its work. The last one's value is the output.
func (l Library) Scripts() ([]Script, error) {
	bundle, err := l.Read(l.Bundle)
	if err != nil {
		return nil, err
	}
	var input string
	if l.input != "" {
		if input, err = l.Read(l.input); err != nil {
			return nil, err
		}
	}
	quoted, err := json.Marshal(input)
	if err != nil {
		return nil, err
	}
	scripts := []Script{{l.Bundle, fmt.Sprintf(
		"var library = (function (module) { (function (exports) {%s\n}).call(module.exports, module.exports);"+
			" return module.exports; })({exports: {}});", bundle)},
		{"input.js", fmt.Sprintf("var input = %s;", quoted)}}
	for _, name := range []string{"scripts/orders.js", "scripts/" + l.Name() + ".js"} {
		src, err := work.ReadFile(name)
		if err != nil {
			return nil, err
		}
		scripts = append(scripts, Script{name, string(src)})
	}
	return scripts, nil
}
