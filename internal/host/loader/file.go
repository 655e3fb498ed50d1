package loader

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"
	"time"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

const (
	// A load that fails may be tried for ever, so it costs steps.
	stepsPerFile       = 200
	sourceBytesPerStep = 8
)

var (
	errNotAFile = errors.New("it is not a regular file")
	errTooLarge = errors.New("the file is too large")
)

func (l *Loader) loadFile(q request, key moduleKey) (*vm.Module, error) {
	r := q.r
	if m := lookup(r, key); m != nil {
		return m, nil
	}
	switch {
	case key.name == ".." || strings.HasPrefix(key.name, "../"):
		return nil, q.fail(fs.ErrPermission, "the path leads out of the modules' folder")
	case !isInside(key.name):
		return nil, q.fail(fs.ErrInvalid, "the path is not valid")
	}
	if m, err := l.loadByHook(q, key); m != nil || err != nil {
		return m, err
	}
	if l.FS == nil {
		return nil, q.fail(fs.ErrNotExist, "there is no such module, and the host provides no files")
	}
	defer r.DropRoots(r.RootMark())
	data, err := l.read(r, key.name, syntax.MaxSourceSize)
	if abort := r.Step(stepsPerFile + len(data)/sourceBytesPerStep); abort != nil {
		return nil, abort
	}
	if err != nil {
		return nil, q.fail(err, explain(key.name, err))
	}
	return l.build(r, key, key.name, data, key.kind == jsonFile)
}

// build makes a module of a file's contents, and registers it.
func (l *Loader) build(r *vm.Realm, key moduleKey, name string, data []byte, isJSON bool) (*vm.Module, error) {
	build := l.compileFile
	if isJSON {
		build = parseJSON
	}
	m, err := build(r, name, data)
	if err != nil {
		return nil, err
	}
	return register(r, key, m), nil
}

// explain words a failure to read, without the host's own paths.
func explain(name string, err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		return "there is no file " + name
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Sprintf("%s: %v", name, err)
}

// read returns a file of at most limit bytes, reserving memory as it goes.
func (l *Loader) read(r *vm.Realm, name string, limit int) ([]byte, error) {
	// Before opening, since opening a named pipe would block.
	info, err := fs.Stat(l.FS, name)
	switch {
	case errors.Is(err, syscall.ENOTDIR) || errors.Is(err, syscall.ENAMETOOLONG): // Go does not count these as missing
		return nil, fs.ErrNotExist
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errNotAFile
	case info.Size() > int64(limit):
		return nil, errTooLarge
	}
	cache, _ := l.FS.(*Cache)
	if text, ok := cache.unchanged(name, info); ok {
		if err := r.RequestScratch(int64(len(text))); err != nil {
			return nil, err
		}
		return []byte(text), nil
	}
	since := time.Now()
	file, err := l.FS.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(metered{r, io.LimitReader(file, int64(limit)+1)})
	if len(data) > limit {
		return nil, errTooLarge
	}
	if err == nil {
		cache.keep(name, info, since, data)
	}
	return data, err
}

// metered is a reader that obeys a realm's limits.
type metered struct {
	r    *vm.Realm
	from io.Reader
}

func (m metered) Read(p []byte) (int, error) {
	n, err := m.from.Read(p)
	if abort := m.r.RequestScratch(int64(n)); abort != nil {
		return n, abort
	}
	if abort := m.r.Poll(); abort != nil {
		return n, abort
	}
	return n, err
}

func (l *Loader) compileFile(r *vm.Realm, name string, data []byte) (*vm.Module, error) {
	compiled, err := CompileOnce(l, name, data, func() (*bytecode.Module, error) { return l.compileText(r, name, data) })
	if err != nil {
		return nil, err
	}
	return r.NewModule(r.ModuleToRun(compiled)), r.Step(0)
}

func (l *Loader) compileText(r *vm.Realm, name string, data []byte) (*bytecode.Module, error) {
	var compiled *bytecode.Module
	text, err := textfile.Decode(name, data)
	if err == nil {
		err = host.Of(r).Compile(len(text), func(hook func(int) error) (err error) {
			compiled, err = l.Compile(name, text, hook)
			return err
		})
	}
	if err != nil {
		return nil, throwFault(r, name, text, err)
	}
	l.attachMap(r, compiled.Source)
	return compiled, r.Aborted()
}

// attachMap finds source's map. One that would crowd out the script is ignored.
func (l *Loader) attachMap(r *vm.Realm, source *bytecode.Source) {
	limit := srcmap.MaxSize
	if r.Limits.Memory > 0 {
		limit = int(min(int64(limit), r.Limits.Memory/4))
	}
	srcmap.Attach(source, limit, func(name string) []byte {
		if name = fromRoot(name); l.FS == nil || !isInside(name) {
			return nil
		}
		data, _ := l.read(r, name, limit/2)
		return data
	})
	if source.Map != nil {
		r.RecordAlloc(source.Map.Size())
	}
}

// isInside reports whether a clean path stays within a file system. On Windows
// a backslash would be a separator that cleaning did not see.
func isInside(name string) bool { return fs.ValidPath(name) && !strings.ContainsAny(name, "\\\x00") }

// throwFault turns a fault in a file into a SyntaxError at its place.
func throwFault(r *vm.Realm, name, text string, err error) error {
	fault, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return err
	}
	return r.ErrorAt(&bytecode.Source{Name: name, Text: text}, int32(fault.Offset), &vm.SyntaxErrorPrototype, "%s", fault.Message)
}

func parseJSON(r *vm.Realm, name string, data []byte) (*vm.Module, error) {
	text, err := textfile.DecodeJSON(name, data)
	if err != nil {
		return nil, throwFault(r, name, text, err)
	}
	v, err := jsoncodec.Parse(r, r.NewString(text), vm.Undefined)
	if vm.AsThrow(err) != nil {
		// The throw has the place only in its text.
		if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
			err = throwFault(r, name, text, &syntax.Error{Offset: max(int(fault.Offset)-1, 0), Message: "invalid JSON: " + fault.Error()})
		}
	}
	if err != nil {
		return nil, err
	}
	return r.NewSyntheticModule(name, map[string]vm.Value{"default": v}), nil
}
