// Package server holds the jobs of the server suite: small requests through npm packages.
//
// Each job is a module in jobs/ that exports run(n), which handles a request
// with n records and returns text or a promise of it, and size, an n for which
// that takes a few milliseconds.
package server

import (
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

//go:embed jobs
var jobs embed.FS

// Names lists the jobs.
func Names() []string {
	files, _ := fs.Glob(jobs, "jobs/*.js") // fails only for a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(path.Base(file), ".js")
	}
	return files
}

// Script returns a job and its packages as one ES2022 script, which defines the global job.
// With lowered, it has no async generators, which goja lacks. Install must have run.
func Script(name string, lowered bool) (string, error) {
	dir, err := folder()
	if err != nil {
		return "", err
	}
	source, err := os.ReadFile(filepath.Join(dir, bundleName(name, lowered)))
	return string(source), err
}

func bundleName(name string, lowered bool) string {
	if lowered {
		return name + ".lowered.bundle"
	}
	return name + ".bundle"
}

// folder is named after the jobs' text, so that a changed job is bundled again.
func folder() (string, error) {
	hash := sha256.New()
	err := fs.WalkDir(jobs, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := jobs.ReadFile(file)
		hash.Write(append([]byte(file), text...))
		return err
	})
	cache, cacheErr := os.UserCacheDir()
	return filepath.Join(cache, "pith", "npm", fmt.Sprintf("server-%.8x", hash.Sum(nil))), errors.Join(err, cacheErr)
}

// Install fetches the packages with npm and bundles every job, in the user's cache folder, unless that is done.
func Install(ctx context.Context) error {
	dir, err := folder()
	if _, missing := os.Stat(dir); err != nil || missing == nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(filepath.Dir(dir), "staging")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	if err := os.CopyFS(staging, jobs); err != nil {
		return err
	}
	project, bundles := filepath.Join(staging, "jobs"), filepath.Join(staging, "bundles")
	bundler := filepath.Join(staging, "bundle.exe")
	if err := run(ctx, "", "go", "build", "-o", bundler, "github.com/pith/pith/bench/server/bundle"); err != nil {
		return err
	}
	if err := run(ctx, project, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund"); err != nil {
		return err
	}
	for _, name := range Names() {
		for _, lowered := range []bool{false, true} {
			out := filepath.Join(bundles, bundleName(name, lowered))
			if err := run(ctx, project, bundler, fmt.Sprint("-lowered=", lowered), "./"+name+".js", out); err != nil {
				return err
			}
		}
	}
	return os.Rename(bundles, dir)
}

func run(ctx context.Context, dir, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	if log, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, log)
	}
	return nil
}
