package main

import (
	"cmp"
	"context"
	"os"
	"os/signal"
	"regexp"
	"syscall"

	"github.com/pith/pith/devtools"
)

// profile runs a file, and writes its profile however it ends.
func (c *command) profile(ctx context.Context, file string) error {
	if isSource(c.cpuProfile, file) {
		return usageErrorf("--cpuprofile takes the file to write, and %s is a script", c.cpuProfile)
	}
	// Now, since a path that is wrong should not cost a long run.
	out, err := os.Create(c.cpuProfile)
	if err != nil {
		return usageErrorf("cannot write %s: %w", c.cpuProfile, withoutPath(err))
	}
	profiler := devtools.NewProfiler()
	c.limits = append(c.limits, profiler.Option())
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	failure := c.run(ctx, file)
	_, err = profiler.WriteTo(out)
	if err = cmp.Or(err, out.Close()); err == nil {
		return failure
	}
	err = usageErrorf("cannot write %s: %w", c.cpuProfile, withoutPath(err))
	if _, exited := exitCodeOf(failure); failure == nil || exited {
		return err
	}
	return failures{failure, err}
}

var sourceName = regexp.MustCompile(`(?i)\.[cm]?[jt]s$`)

// isSource keeps arguments in the wrong order from overwriting a script.
func isSource(name, file string) bool {
	target, err := os.Stat(name)
	if err != nil {
		return false
	}
	script, err := os.Stat(file)
	return sourceName.MatchString(name) || err == nil && os.SameFile(target, script)
}
