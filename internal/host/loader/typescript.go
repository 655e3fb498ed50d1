package loader

import (
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// typeScriptNames lists what TypeScript may mean by the name of a file that is not
// there: the source that it is built from, or a name with its ending left out.
func typeScriptNames(name string) []string {
	switch ext := path.Ext(name); ext {
	case ".js", ".mjs", ".cjs":
		return []string{strings.TrimSuffix(name, "js") + "ts"}
	case ".ts", ".mts", ".cts":
		return nil
	}
	index := []string{path.Join(name, "index.ts"), path.Join(name, "index.js")}
	if name == "." {
		return index
	}
	return append([]string{name + ".ts", name + ".js"}, index...)
}

// loadForTypeScript is loadFile for an importer in TypeScript.
func (l *Loader) loadForTypeScript(q request, key moduleKey) (*vm.Module, error) {
	m, err := l.loadFile(q, key)
	if !isAbsent(err) {
		return m, err
	}
	others := typeScriptNames(key.name)
	if others == nil {
		return nil, err
	}
	for _, name := range others {
		if m, err := l.loadFile(q, moduleKey{name: name, kind: scriptFile}); !isAbsent(err) {
			return m, err
		}
	}
	return nil, q.fail(fs.ErrNotExist, "there is no file "+key.name+", nor "+strings.Join(others, ", "))
}

// isAbsent reports whether an error of loadFile says that there is no such file.
func isAbsent(err error) bool {
	thrown := vm.AsThrow(err)
	if thrown == nil {
		return false
	}
	data := vm.PayloadOf[vm.ErrorData](thrown.Value)
	return data != nil && (errors.Is(data.Cause, fs.ErrNotExist) || errors.Is(data.Cause, errNotAFile))
}
