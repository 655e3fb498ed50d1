package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
	"unicode"
)

// childEnv carries a task, as JSON, to the process that measures it.
const childEnv = "PITH_BENCH_TASK"

// patience is how long a measurement may run beyond its window.
const patience = 3 * time.Minute

// A task is one measurement of one program on one engine.
type task struct {
	Suite, Program, Engine string
	Window                 time.Duration // how long to repeat the program
	CPUProfile, MemProfile string
}

func (t task) runInChild(ctx context.Context) (sample, error) {
	ctx, cancel := context.WithTimeout(ctx, patience+2*t.Window)
	defer cancel()
	pinned := findSuite(t.Suite).pinned
	if (t.Engine == nodeEngine || t.Engine == qjsEngine) && !pinned {
		return findSuite(t.Suite).measure(ctx, t) // these are children already
	}
	self, err := os.Executable()
	if err != nil {
		return sample{}, err
	}
	order, err := json.Marshal(t)
	if err != nil {
		return sample{}, err
	}
	var stderr bytes.Buffer
	child := exec.CommandContext(ctx, self)
	if pinned {
		child = onOneCore(ctx, self)
	}
	child.Env = append(child.Environ(), childEnv+"="+string(order))
	child.Stderr = &stderr
	output, err := child.Output()
	if err != nil {
		return sample{}, fmt.Errorf("%w\n%.2000s", err, &stderr)
	}
	var s sample
	err = json.Unmarshal(output, &s)
	return s, err
}

// onOneCore returns a command that runs program, and its children, on one core.
// Without taskset only Go is held to one.
func onOneCore(ctx context.Context, program string) *exec.Cmd {
	allowed := strings.FieldsFunc(procField("/proc/self/status", "Cpus_allowed_list"), unicode.IsPunct)
	if _, err := exec.LookPath("taskset"); err == nil && len(allowed) > 0 {
		return exec.CommandContext(ctx, "taskset", "--cpu-list", allowed[0], program)
	}
	command := exec.CommandContext(ctx, program)
	command.Env = append(os.Environ(), "GOMAXPROCS=1")
	return command
}

// serveTask is the child's side of runInChild.
func serveTask(order string) error {
	var t task
	if err := json.Unmarshal([]byte(order), &t); err != nil {
		return err
	}
	stopProfiles, err := startProfiles(t.CPUProfile, t.MemProfile)
	if err != nil {
		return err
	}
	s, err := findSuite(t.Suite).measure(context.Background(), t)
	if err != nil {
		return err
	}
	if err := stopProfiles(); err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(s)
}
