package node

import (
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// In Go a file's name is its path from the root of the fs.FS, which is ".". Script sees
// it with a leading slash.

const (
	stepsPerLook = 50
	maxLinks     = 40
)

var (
	errLeavesRoot   = errors.New("a symbolic link leads out of the modules' folder")
	errTooManyLinks = errors.New("too many symbolic links")
)

func absolute(name string) string { return path.Join("/", name) }

// relative is the name of a path of script's. As on any system, "/.." is "/".
func relative(file string) string { return path.Join(".", absolute(file)) }

func (c *call) loader() *loader.Loader { return c.r.Modules.(*loader.Loader) }

// look runs one operation of the file system on name, as a host function would be run.
func look[T any](c *call, name string, operation func(fs.FS, string) (T, error)) (none T, err error) {
	c.step(stepsPerLook + len(name)/8)
	fsys := c.loader().FS
	if fsys == nil || !loader.IsInside(name) || len(name) > maxName {
		return none, fs.ErrNotExist
	}
	host.Of(c.r).GoRuns++
	return operation(fsys, name)
}

func (c *call) isFile(name string) bool {
	info, err := look(c, name, fs.Stat)
	return err == nil && !info.IsDir()
}

func (c *call) isFolder(name string) bool {
	info, err := look(c, name, fs.Stat)
	return err == nil && info.IsDir()
}

// realName returns name without symbolic links. The part of it that does not exist stays as it is.
func (c *call) realName(name string) (string, error) {
	if _, ok := c.loader().FS.(fs.ReadLinkFS); !ok {
		return name, nil
	}
	done, rest := ".", name
	for links := 0; rest != ""; {
		var part string
		part, rest, _ = strings.Cut(rest, "/")
		next := path.Join(done, part)
		if next == ".." {
			return "", errLeavesRoot
		}
		info, err := look(c, next, fs.Lstat)
		switch {
		case err != nil && links == 0:
			return name, nil
		case err != nil:
			return "", fs.ErrNotExist
		case info.Mode()&fs.ModeSymlink == 0:
			done = next
			continue
		}
		target, err := look(c, next, fs.ReadLink)
		if links++; links > maxLinks {
			return "", errTooManyLinks
		}
		if target = strings.ReplaceAll(target, `\`, "/"); err != nil || path.IsAbs(target) || strings.Contains(target, ":/") {
			return "", errLeavesRoot
		}
		rest = strings.TrimSuffix(target+"/"+rest, "/")
	}
	return done, nil
}

// readModule returns the contents of a file that resolution has found.
func (c *call) readModule(name string) []byte {
	if c.loader().FS == nil || !loader.IsInside(name) {
		c.throw(&vm.TypeErrorPrototype, "MODULE_NOT_FOUND", fs.ErrNotExist, "there is no file %s", name)
	}
	data, err := c.loader().Read(c.r, name)
	if check(c.r.Aborted()); err != nil {
		c.throw(&vm.TypeErrorPrototype, "MODULE_NOT_FOUND", err, "cannot load a module: %s", loader.Explain(name, err))
	}
	return data
}
