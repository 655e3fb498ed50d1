package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

// describeMachine names the hardware and the versions of everything measured.
func describeMachine(ctx context.Context) string {
	parts := []string{
		strings.TrimSpace(fmt.Sprintf("%d cores %s", runtime.NumCPU(), procField("/proc/cpuinfo", "model name"))),
		runtime.GOOS + "/" + runtime.GOARCH,
		runtime.Version(),
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/dop251/goja" || module.Path == "modernc.org/quickjs" {
				parts = append(parts, module.Path+" "+module.Version)
			}
		}
	}
	// qjs has no flag for its version, and fails after printing its help.
	if help, _ := exec.CommandContext(ctx, "qjs", "--help").Output(); len(help) > 0 {
		version, _, _ := strings.Cut(string(help), "\n")
		parts = append(parts, version)
	}
	if version, err := exec.CommandContext(ctx, "node", "--version").Output(); err == nil {
		parts = append(parts, "node "+strings.TrimSpace(string(version))+" with --jitless")
	}
	return strings.Join(parts, ", ")
}

// peakBytes is this process's peak resident memory, or 0 where there is no
// /proc. The figure from getrusage would start at the parent's peak.
func peakBytes() int64 {
	kib, _ := strconv.ParseInt(strings.TrimSuffix(procField("/proc/self/status", "VmHWM"), " kB"), 10, 64)
	return kib << 10
}

// procField is "" if the file or the field is missing.
func procField(file, name string) string {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
