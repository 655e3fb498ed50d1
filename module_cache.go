package pith

import (
	"io/fs"

	"github.com/pith/pith/internal/host/loader"
)

// CacheModules returns fsys with a cache, for [WithModules]. The runtimes that are
// given the result, on any goroutines, share the work of reading and compiling a file.
//
// Each import asks for the file's size and time, and reads it again if those have
// changed, if it has no time, or if it was under two seconds old when last read. It
// is compiled again only if its contents differ.
func CacheModules(fsys fs.FS) fs.FS {
	if fsys == nil {
		return nil
	}
	return loader.NewCache(fsys)
}
