package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"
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
	if t.Engine == nodeEngine || t.Engine == qjsEngine {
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
	child.Env = append(os.Environ(), childEnv+"="+string(order))
	child.Stderr = &stderr
	output, err := child.Output()
	if err != nil {
		return sample{}, fmt.Errorf("%w\n%.2000s", err, &stderr)
	}
	var s sample
	err = json.Unmarshal(output, &s)
	return s, err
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
