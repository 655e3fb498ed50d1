package conformance

import (
	"fmt"
	"os"
	"testing"
)

// TestMain lets the test binary double as a test262 worker.
func TestMain(m *testing.M) {
	root := os.Getenv(workerEnv)
	if root == "" {
		os.Exit(m.Run())
	}
	if err := serveCases(root); err != nil {
		fmt.Fprintln(os.Stderr, "fatal error:", err)
		os.Exit(1)
	}
}

func everythingRequired() bool { return os.Getenv("PITH_TEST_ALL") != "" }

func tracing() bool { return os.Getenv("TEST262_TRACE") != "" }

// unavailable ends a test whose input is not on this machine.
func unavailable(t *testing.T, format string, args ...any) {
	t.Helper()
	if everythingRequired() {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}
