package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/syntax"
)

const (
	standardInput     = "-"
	standardInputName = "<stdin>"
)

func displayName(file string) string {
	if file == standardInput {
		return standardInputName
	}
	return file
}

// readText returns a file's text by one of package textfile's decoders. A fault
// in it is placed in the file called name.
func (c *command) readText(file, name string, decode func(name string, data []byte) (string, error)) (string, error) {
	var data []byte
	var err error
	if file == standardInput {
		data, err = io.ReadAll(c.stdin)
	} else {
		data, err = os.ReadFile(file)
	}
	if err != nil {
		return "", usageErrorf("cannot read %s: %w", displayName(file), withoutPath(err))
	}
	text, err := decode(name, data)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return "", fileFault{fault, text}
	}
	return text, err
}

func withoutPath(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}

// compile compiles a file as its extension says or, failing that, as a script
// unless only a module could hold it.
func compile(name, text string) (*pith.Program, error) {
	switch strings.ToLower(path.Ext(name)) {
	case ".mjs", ".mts":
		return pith.CompileModule(name, text)
	case ".cjs":
		return pith.Compile(name, text)
	}
	script, scriptErr := pith.Compile(name, text)
	if scriptErr == nil {
		return script, nil
	}
	module, moduleErr := pith.CompileModule(name, text)
	if moduleErr != nil && !isFurther(moduleErr, scriptErr) {
		return nil, scriptErr
	}
	return module, moduleErr
}

// isFurther reports whether parsing got further before error a than before b.
// The reading that got further is taken to be the one that the author meant.
func isFurther(a, b error) bool {
	x, okA := errors.AsType[*pith.SyntaxError](a)
	y, okB := errors.AsType[*pith.SyntaxError](b)
	return okA && okB && (x.Line > y.Line || x.Line == y.Line && x.Column > y.Column)
}
