package workload

import "fmt"

// Folder returns where the package is installed.
func (p Package) Folder() (string, error) {
	folder, installed, err := p.folder()
	if err == nil && !installed {
		err = fmt.Errorf("the npm package %s is %w", p, ErrNotInstalled)
	}
	return folder, err
}
