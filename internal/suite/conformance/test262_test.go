package conformance

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	workerCount      = 2
	expectedFailures = "testdata/expected-failures.txt"
	everyFolder      = "annexB,built-ins,language"
)

func Test262(t *testing.T) {
	root, err := filepath.Abs(cmp.Or(os.Getenv("TEST262"), "../../../../shared/test262"))
	require.NoError(t, err)
	if _, err := os.Stat(filepath.Join(root, "harness")); err != nil {
		unavailable(t, "test262 is not in %s: set TEST262 to a checkout of github.com/tc39/test262", root)
	}
	_, err = caseTimeout()
	require.NoError(t, err, "TEST262_TIMEOUT")
	expected := readExpectedFailures(t)
	folders := selectCases(t, os.DirFS(filepath.Join(root, "test")), cmp.Or(os.Getenv("TEST262_DIR"), everyFolder))

	rates := passRates{}
	var unlisted, stale int
	for result := range runCases(t, root, slices.Sorted(maps.Keys(folders))) {
		rates.add(folders[result.name], result.failure == "")
		switch listed := expected[result.name]; {
		case result.failure != "" && !listed:
			unlisted++
			fmt.Printf("FAIL %s %.240s\n", result.name, strings.Join(strings.Fields(result.failure), " "))
		case result.failure == "" && listed:
			stale++
			fmt.Printf("FAIL %s passes: take it out of %s\n", result.name, expectedFailures)
		}
	}
	fmt.Print(rates)
	if unlisted+stale > 0 {
		t.Errorf("%d unexpected failures, %d unexpected passes", unlisted, stale)
	}
}

func readExpectedFailures(t *testing.T) map[string]bool {
	text, err := os.ReadFile(expectedFailures)
	require.NoError(t, err)
	listed := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		name, reason, _ := strings.Cut(line, ":")
		require.NotEmpty(t, reason, "%s: %s needs a reason", expectedFailures, name)
		listed[name] = true
	}
	return listed
}

// selectCases maps each file that the filter selects to the folder that the
// summary counts it under, which is one level below the filter's.
func selectCases(t *testing.T, tests fs.FS, filter string) map[string]string {
	folders := map[string]string{}
	for prefix := range strings.SplitSeq(filter, ",") {
		prefix = path.Clean(strings.TrimPrefix(strings.TrimSpace(prefix), "test/"))
		top := path.Dir(prefix)
		// A folder's name selects only that folder: Array, but not ArrayBuffer.
		if info, err := fs.Stat(tests, prefix); err == nil && info.IsDir() {
			top = prefix
		}
		matched := false
		err := fs.WalkDir(tests, top, func(name string, _ fs.DirEntry, err error) error {
			if strings.HasPrefix(name, prefix) && path.Ext(name) == ".js" && !strings.Contains(name, "_FIXTURE") {
				matched = true
				folders[name] = top
				if child, _, nested := strings.Cut(strings.TrimPrefix(name, top+"/"), "/"); nested {
					folders[name] = path.Join(top, child)
				}
			}
			return err
		})
		require.NoError(t, err)
		require.True(t, matched, "no case matches %q", prefix)
	}
	return folders
}

type result struct{ name, failure string }

func runCases(t *testing.T, root string, names []string) <-chan result {
	queue := make(chan string, len(names))
	for _, name := range names {
		queue <- name
	}
	close(queue)

	results := make(chan result)
	var workers sync.WaitGroup
	for range workerCount {
		workers.Go(func() {
			w := worker{root: root}
			for name := range queue {
				results <- result{name, w.runFile(name)}
			}
			assert.NoError(t, w.stop(), "a worker ended badly:\n%s", &w.stderr)
		})
	}
	go func() {
		workers.Wait()
		close(results)
	}()
	return results
}

type tally struct{ passed, files int }

// passRates counts files by folder.
type passRates map[string]tally

func (r passRates) add(folder string, passed bool) {
	count := r[folder]
	count.files++
	if passed {
		count.passed++
	}
	r[folder] = count
}

func (r passRates) String() string {
	var table strings.Builder
	row := func(label string, count tally) {
		// Rounded down, so that only a full pass reads 100.
		permille := 1000 * count.passed / count.files
		fmt.Fprintf(&table, "%-52s %6d / %-6d %3d.%d%%\n", label, count.passed, count.files, permille/10, permille%10)
	}
	var total tally
	for _, folder := range slices.Sorted(maps.Keys(r)) {
		row(folder, r[folder])
		total.passed += r[folder].passed
		total.files += r[folder].files
	}
	row("total", total)
	return table.String()
}
