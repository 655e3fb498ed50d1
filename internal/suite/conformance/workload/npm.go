package workload

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// ErrNotInstalled is the error for reading a [Package] before its Install.
var ErrNotInstalled = errors.New("not installed")

// A Package is an npm package at an exact version: "acorn@8.19.2".
// It is installed in the user's cache folder, outside the repository.
type Package string

// Name is the package without its version.
func (p Package) Name() string {
	if at := strings.LastIndex(string(p), "@"); at > 0 { // a scope starts with one too
		return string(p[:at])
	}
	return string(p)
}

func (p Package) folder() (path string, installed bool, err error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", false, err
	}
	path = filepath.Join(cache, "pith", "npm", string(p))
	_, err = os.Stat(path)
	return path, err == nil, nil
}

// Install fetches the package with npm, unless it is there already.
func (p Package) Install(ctx context.Context) error {
	folder, installed, err := p.folder()
	if installed || err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return err
	}
	// The folder gets its name last, so that half an install never counts as one.
	staging, err := os.MkdirTemp(filepath.Dir(folder), "staging")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	npm := exec.CommandContext(ctx, "npm", "install", "--prefix", staging,
		"--ignore-scripts", "--no-audit", "--no-fund", string(p))
	if log, err := npm.CombinedOutput(); err != nil {
		return fmt.Errorf("npm install %s: %w\n%s", p, err, log)
	}
	err = os.Rename(filepath.Join(staging, "node_modules", p.Name()), folder)
	if errors.Is(err, os.ErrExist) {
		return nil // another process was quicker
	}
	return err
}

// Read returns a file of the installed package.
func (p Package) Read(file string) (string, error) {
	folder, installed, err := p.folder()
	if err != nil {
		return "", err
	}
	if !installed {
		return "", fmt.Errorf("the npm package %s is %w", p, ErrNotInstalled)
	}
	text, err := os.ReadFile(filepath.Join(folder, file))
	return string(text), err
}
