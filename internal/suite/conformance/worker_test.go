package conformance

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"time"
)

// workerEnv, when set to a test262 folder, makes the test binary a worker.
const workerEnv = "PITH_TEST262_WORKER"

func caseTimeout() (time.Duration, error) {
	return time.ParseDuration(cmp.Or(os.Getenv("TEST262_TIMEOUT"), "30s"))
}

// serveCases answers each file name on standard input with runFile's verdict, as JSON.
func serveCases(root string) error {
	timeout, err := caseTimeout()
	if err != nil {
		return err
	}
	verdicts := json.NewEncoder(os.Stdout)
	os.Stdout = os.Stderr // a stray print must not pass for a verdict
	r := newRunner(os.DirFS(root), timeout)
	names := bufio.NewScanner(os.Stdin)
	for names.Scan() {
		// For code that ignores the context. A file runs in up to two modes.
		watchdog := time.AfterFunc(2*timeout+time.Second, func() { panic("hung past its deadline") })
		verdict := r.runFile(names.Text())
		watchdog.Stop()
		if err := verdicts.Encode(verdict); err != nil {
			return err
		}
	}
	return names.Err()
}

// A worker runs cases in a child process, so that what Go cannot recover from,
// such as a stack overflow or a hang, fails one case and not the whole run.
type worker struct {
	root     string
	child    *exec.Cmd // nil until needed, and after a crash
	names    io.WriteCloser
	verdicts *json.Decoder
	stderr   bytes.Buffer
}

var crashLine = regexp.MustCompile(`(?m)^(fatal error|panic): .*`)

// runFile returns why the file fails, or "" if it passes.
func (w *worker) runFile(name string) string {
	if w.child == nil {
		if err := w.start(); err != nil {
			return "starting a worker: " + err.Error()
		}
	}
	var verdict string
	_, err := fmt.Fprintln(w.names, name)
	if err == nil {
		err = w.verdicts.Decode(&verdict)
	}
	if err == nil {
		return verdict
	}
	exit := w.stop()
	log := w.stderr.String()
	return fmt.Sprintf("crashed at %s: %s", firstEngineFrame(log), cmp.Or(crashLine.FindString(log), fmt.Sprint(exit)))
}

func (w *worker) start() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	child := exec.Command(self)
	// The watchdog's panic has to show the goroutine that hangs.
	child.Env = append(os.Environ(), workerEnv+"="+w.root, "GOTRACEBACK=all")
	w.stderr.Reset()
	child.Stderr = &w.stderr
	if tracing() {
		child.Stderr = io.MultiWriter(&w.stderr, os.Stderr)
	}
	if w.names, err = child.StdinPipe(); err != nil {
		return err
	}
	stdout, err := child.StdoutPipe()
	if err != nil {
		return err
	}
	if err := child.Start(); err != nil {
		return err
	}
	w.child, w.verdicts = child, json.NewDecoder(stdout)
	return nil
}

func (w *worker) stop() error {
	if w.child == nil {
		return nil
	}
	child := w.child
	w.child = nil
	_ = w.names.Close() // fails only if the child is gone, which Wait reports
	return child.Wait()
}
