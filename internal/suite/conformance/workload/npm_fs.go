package workload

import (
	"fmt"
	"io/fs"
	"os"
)

// FS returns the files of the installed package.
func (p Package) FS() (fs.FS, error) {
	folder, installed, err := p.folder()
	if err == nil && !installed {
		err = fmt.Errorf("the npm package %s is %w", p, ErrNotInstalled)
	}
	return os.DirFS(folder), err
}
