package loader

import (
	"embed"
	"io/fs"
	"os"
	"sync"
	"time"
)

const (
	// maxCachedBytes bounds the text in a Cache, since links let script name one file in many ways.
	maxCachedBytes = 256 << 20
	cachedFileSize = 512
	// settlingTime is the coarsest clock of a file system. A file that was younger
	// when it was read may change again and keep its time.
	settlingTime = 2 * time.Second
)

// Cache is a file system that keeps what loaders have read and compiled from it.
// Any number of them may use it at once.
type Cache struct {
	fsys fs.FS

	mu    sync.Mutex
	files map[string]cachedFile
	bytes int
}

type cachedFile struct {
	text string
	// info is nil unless a file that still has it is sure to be the same.
	info fs.FileInfo
	// compiled is what text was last compiled to, or nil.
	compiled any
}

// NewCache returns a Cache of fsys.
func NewCache(fsys fs.FS) *Cache { return &Cache{fsys: fsys, files: map[string]cachedFile{}} }

// Open implements fs.FS.
func (c *Cache) Open(name string) (fs.File, error) { return c.fsys.Open(name) }

// Stat implements fs.StatFS.
func (c *Cache) Stat(name string) (fs.FileInfo, error) { return fs.Stat(c.fsys, name) }

// ReadDir implements fs.ReadDirFS.
func (c *Cache) ReadDir(name string) ([]fs.DirEntry, error) { return fs.ReadDir(c.fsys, name) }

// Lstat implements fs.ReadLinkFS.
func (c *Cache) Lstat(name string) (fs.FileInfo, error) { return fs.Lstat(c.fsys, name) }

// ReadLink implements fs.ReadLinkFS.
func (c *Cache) ReadLink(name string) (string, error) { return fs.ReadLink(c.fsys, name) }

func (c *Cache) get(name string) cachedFile {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.files[name]
}

// unchanged returns the text of a file that has the given info, if c, which may be nil, has that.
func (c *Cache) unchanged(name string, info fs.FileInfo) (text string, ok bool) {
	if c == nil {
		return "", false
	}
	f := c.get(name)
	// SameFile tells of a file that was moved into place, and is false unless both are the system's.
	return f.text, f.info != nil && f.info.Size() == info.Size() && f.info.ModTime().Equal(info.ModTime()) &&
		os.SameFile(f.info, info) == os.SameFile(info, info)
}

// keep stores a file that was read since the given time. c may be nil.
func (c *Cache) keep(name string, info fs.FileInfo, since time.Time, data []byte) {
	if c == nil {
		return
	}
	if _, immutable := c.fsys.(embed.FS); !immutable && (info.ModTime().Unix() <= 0 || since.Sub(info.ModTime()) < settlingTime) {
		info = nil
	} else if !os.SameFile(info, info) {
		info = fixedInfo{size: info.Size(), modTime: info.ModTime()}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	f, known := c.files[name]
	if !known || f.text != string(data) {
		c.remove(name)
		for other := range c.files {
			if c.bytes+len(data) <= maxCachedBytes {
				break
			}
			c.remove(other)
		}
		f = cachedFile{text: string(data)}
		c.bytes += cachedFileSize + len(name) + len(data)
	}
	f.info = info
	c.files[name] = f
}

func (c *Cache) remove(name string) {
	if f, ok := c.files[name]; ok {
		c.bytes -= cachedFileSize + len(name) + len(f.text)
		delete(c.files, name)
	}
}

// fixedInfo is for a file system whose FileInfo may change with the file, as fstest's does.
type fixedInfo struct {
	fs.FileInfo
	size    int64
	modTime time.Time
}

func (i fixedInfo) Size() int64        { return i.size }
func (i fixedInfo) ModTime() time.Time { return i.modTime }

// CompileOnce returns what compile makes of a file's contents, which must be
// immutable. If l reads from a [Cache], that keeps it while the file is the same.
func CompileOnce[T any](l *Loader, name string, data []byte, compile func() (T, error)) (T, error) {
	c, _ := l.FS.(*Cache)
	if c == nil {
		return compile()
	}
	if f := c.get(name); f.text == string(data) {
		if compiled, ok := f.compiled.(T); ok {
			return compiled, nil
		}
	}
	compiled, err := compile()
	c.mu.Lock()
	defer c.mu.Unlock()
	if f, ok := c.files[name]; ok && err == nil && f.text == string(data) {
		f.compiled = compiled
		c.files[name] = f
	}
	return compiled, err
}
