package snapshots

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

type countingFS struct {
	fstest.MapFS
	opened int
}

func (c *countingFS) Open(name string) (fs.File, error) {
	c.opened++
	return c.MapFS.Open(name)
}

func importN(files fs.FS) string {
	return outcome(pith.New(pith.WithModules(files)), `import("./m.js").then(m => m.n)`)
}

func TestCachedModulesAreReadOnceAndSeenToChange(t *testing.T) {
	file := &fstest.MapFile{Data: []byte(`export const n = 1`), ModTime: time.Now().Add(-time.Hour)}
	files := &countingFS{MapFS: fstest.MapFS{"m.js": file}}
	cached := pith.CacheModules(files)
	assert.Equal(t, []string{"1", "1"}, []string{importN(cached), importN(cached)})
	assert.Equal(t, 1, files.opened)

	file.Data, file.ModTime = []byte(`export const n = 2`), time.Now().Add(time.Hour) // young, however slow the test
	assert.Equal(t, "2", importN(cached))
	file.Data = []byte(`export const n = 3`) // within one tick of the clock
	assert.Equal(t, "3", importN(cached))
	file.Data = []byte(`export const n = ;`)
	assert.Contains(t, importN(cached), "SyntaxError")
	delete(files.MapFS, "m.js")
	assert.Contains(t, importN(cached), "there is no file m.js")
}

func TestACachedFileThatIsReplacedKeepingItsTime(t *testing.T) {
	folder, then := t.TempDir(), time.Now().Add(-time.Hour)
	cached := pith.CacheModules(os.DirFS(folder))
	for _, n := range []string{"1", "2"} {
		next := filepath.Join(folder, "next")
		require.NoError(t, os.WriteFile(next, []byte("export const n = "+n), 0o600))
		require.NoError(t, os.Chtimes(next, then, then))
		require.NoError(t, os.Rename(next, filepath.Join(folder, "m.js")))
		assert.Equal(t, n, importN(cached))
	}
}

func TestCachedModulesAreCompiledOnce(t *testing.T) {
	files := fstest.MapFS{"m.js": {Data: []byte("export const n = 1; function unused() {" + strings.Repeat("(function () { return 1 });", 500) + "}")}}
	cached := pith.CacheModules(files)
	memory := func() int64 {
		rt := pith.New(pith.WithModules(cached))
		require.Equal(t, "1", outcome(rt, `import("./m.js").then(m => m.n)`))
		return rt.Usage().Memory
	}
	assert.Equal(t, memory(), memory(), "a runtime counts the code whoever compiled it")
	allocations := func(files fs.FS) float64 { return testing.AllocsPerRun(2, func() { importN(files) }) }
	assert.Less(t, allocations(cached), allocations(files)/3)
}
