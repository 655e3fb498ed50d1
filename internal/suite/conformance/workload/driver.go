package workload

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os/exec"
	"time"
)

//go:embed node.js
var nodeDriver string

// An Outcome tells how a list of scripts ran.
type Outcome struct {
	Result    string        // the last script's value
	Elapsed   time.Duration // compiling and running them all
	PeakBytes int64         // the process's peak resident memory; 0 except on Linux
}

// RunNode runs the scripts in one realm of a new node process with the given flags.
func RunNode(ctx context.Context, scripts []Script, flags ...string) (Outcome, error) {
	return RunDriver(ctx, scripts, "node", append(flags, "--input-type=module", "--eval", nodeDriver)...)
}

// RunDriver runs a program that reads the scripts and prints their Outcome, both as JSON.
func RunDriver(ctx context.Context, scripts []Script, program string, args ...string) (Outcome, error) {
	input, err := json.Marshal(scripts)
	if err != nil {
		return Outcome{}, err
	}
	var stderr bytes.Buffer
	driver := exec.CommandContext(ctx, program, args...)
	driver.Stdin, driver.Stderr = bytes.NewReader(input), &stderr
	output, err := driver.Output()
	if err != nil {
		return Outcome{}, fmt.Errorf("%s: %w\n%.2000s", program, err, &stderr)
	}
	var outcome Outcome
	err = json.Unmarshal(output, &outcome)
	return outcome, err
}
