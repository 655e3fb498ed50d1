package node

import (
	"errors"
	"io/fs"
	"math"
	"strings"
	"syscall"

	"github.com/pith/pith/internal/vm"
)

// fsFunctions serve js/fs.js. Each takes a path, and returns the code of an error as a
// string, which no result is. The text of an error could show the host's own paths.
func fsFunctions() []vm.Member {
	return []vm.Member{
		fsFunction("readFile", true, func(c *call, name string) (vm.Value, error) {
			if info, err := look(c, name, fs.Stat); err != nil {
				return vm.Undefined, err
			} else if info.IsDir() {
				return vm.Undefined, syscall.EISDIR
			}
			data, err := c.loader().ReadUpTo(c.r, name, math.MaxInt32-1)
			check(c.r.Aborted())
			c.r.RecordAlloc(len(data))
			return c.r.AdoptBytes(data).Object().Value(), err
		}),
		fsFunction("stat", true, func(c *call, name string) (vm.Value, error) { return c.statList(look(c, name, fs.Stat)) }),
		fsFunction("lstat", false, func(c *call, name string) (vm.Value, error) { return c.statList(look(c, name, fs.Lstat)) }),
		fsFunction("realPath", true, func(c *call, name string) (vm.Value, error) {
			_, err := look(c, name, fs.Stat)
			return c.newList(c.newText(absolute(name))), err
		}),
		// readFolder lists names and types by turns.
		fsFunction("readFolder", true, func(c *call, name string) (vm.Value, error) {
			if c.isFile(name) {
				return vm.Undefined, syscall.ENOTDIR
			}
			entries, err := look(c, name, fs.ReadDir)
			list := c.r.NewArray()
			c.r.AddRoot(list)
			for _, entry := range entries {
				c.step(8)
				check(c.r.Push(list, c.newText(entry.Name())))
				check(c.r.Push(list, vm.Int(typeBits(entry.Type()))))
			}
			return list.Value(), err
		}),
	}
}

// fsFunction gives operation a name that has no links, but for its last part unless follows.
func fsFunction(name string, follows bool, operation func(c *call, name string) (vm.Value, error)) vm.Member {
	return function(name, func(c *call) vm.Value {
		if command := c.command(); command != nil && !command.AllowRead {
			c.throw(&vm.ErrorPrototype, "ERR_ACCESS_DENIED", nil, "node:fs is off: run with --allow-read")
		}
		file, last := relative(c.name(0)), ""
		if i := strings.LastIndexByte(file, '/'); !follows {
			file, last = relative(file[:i+1]), file[i+1:]
		}
		file, err := c.realName(file)
		var result vm.Value
		if err == nil {
			result, err = operation(c, relative(file+"/"+last))
		}
		if err != nil {
			return c.newText(errorCode(err))
		}
		return result
	})
}

func errorCode(err error) string {
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrInvalid):
		return "ENOENT"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, errLeavesRoot):
		return "EACCES"
	case errors.Is(err, errTooManyLinks):
		return "ELOOP"
	case errors.Is(err, syscall.EISDIR):
		return "EISDIR"
	case errors.Is(err, syscall.ENOTDIR):
		return "ENOTDIR"
	}
	return "EIO"
}

// typeBits returns the S_IFMT bits of a mode.
func typeBits(mode fs.FileMode) int64 {
	switch {
	case mode.IsDir():
		return 0o040000
	case mode&fs.ModeSymlink != 0:
		return 0o120000
	case mode.IsRegular():
		return 0o100000
	}
	return 0o010000
}

// statList is [mode, size, milliseconds of the last change].
func (c *call) statList(info fs.FileInfo, err error) (vm.Value, error) {
	if err != nil {
		return vm.Undefined, err
	}
	mode := typeBits(info.Mode()) | 0o444
	if info.IsDir() {
		mode |= 0o111
	}
	return c.newList(vm.Int(mode), vm.Int(info.Size()), vm.Int(max(info.ModTime().UnixMilli(), 0))), nil
}
