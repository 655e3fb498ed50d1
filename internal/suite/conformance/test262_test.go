package conformance

import (
	"cmp"
	"errors"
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
)

// A copyOf262 is a folder with test262's harness and some of its cases.
type copyOf262 struct {
	variable, fallback string
	// folders is what runs without TEST262_DIR, and stride how thinly without PITH_TEST_ALL.
	folders string
	stride  int
}

var copiesOf262 = []copyOf262{
	{"TEST262", "../../../../shared/test262", "annexB,built-ins,language", 20},
	{"TEST262_TEMPORAL", "../../../../shared/test262-temporal-intl", "built-ins,intl402", 20},
}

// find returns the folder, or "" if it is not there.
func (c copyOf262) find(t *testing.T) string {
	root, err := filepath.Abs(cmp.Or(os.Getenv(c.variable), c.fallback))
	require.NoError(t, err)
	if _, err := os.Stat(filepath.Join(root, "harness")); err != nil {
		return ""
	}
	return root
}

func Test262(t *testing.T) {
	if copiesOf262[0].find(t) == "" {
		unavailable(t, "test262 is not there: set TEST262 to a checkout of github.com/tc39/test262")
	}
	_, err := caseTimeout()
	require.NoError(t, err, "TEST262_TIMEOUT")
	expected := readExpectedFailures(t)

	folders, namesByRoot := selectEverywhere(t)
	rates := passRates{}
	var unlisted, stale int
	for root, names := range namesByRoot {
		for result := range runCases(t, root, names) {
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
	}
	fmt.Print(rates)
	if unlisted+stale > 0 {
		t.Errorf("%d unexpected failures, %d unexpected passes", unlisted, stale)
	}
}

// selectEverywhere is selectCases over every copy. A file is taken from the first that has it.
func selectEverywhere(t *testing.T) (folders map[string]string, namesByRoot map[string][]string) {
	folders, namesByRoot = map[string]string{}, map[string][]string{}
	filter, matched := os.Getenv("TEST262_DIR"), map[string]bool{}
	for _, c := range copiesOf262 {
		root := c.find(t)
		if root == "" {
			continue
		}
		selected := selectCases(t, os.DirFS(filepath.Join(root, "test")), cmp.Or(filter, c.folders), matched)
		for i, name := range slices.Sorted(maps.Keys(selected)) {
			if folders[name] == "" && (i%c.stride == 0 || filter != "" || everythingRequired()) {
				folders[name], namesByRoot[root] = selected[name], append(namesByRoot[root], name)
			}
		}
	}
	for prefix, found := range matched {
		require.True(t, found, "no case matches %q", prefix)
	}
	if filter == "" && everythingRequired() {
		require.True(t, slices.Contains(slices.Collect(maps.Values(folders)), "built-ins/Temporal"),
			"the cases of Temporal are not there: set TEST262_TEMPORAL")
	}
	return folders, namesByRoot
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
// summary counts it under, which is one level below the filter's. It notes in
// matched whether each part of the filter has selected any.
func selectCases(t *testing.T, tests fs.FS, filter string, matched map[string]bool) map[string]string {
	folders := map[string]string{}
	for prefix := range strings.SplitSeq(filter, ",") {
		prefix = path.Clean(strings.TrimPrefix(strings.TrimSpace(prefix), "test/"))
		top := path.Dir(prefix)
		// A folder's name selects only that folder: Array, but not ArrayBuffer.
		if info, err := fs.Stat(tests, prefix); err == nil && info.IsDir() {
			top = prefix
		}
		if _, noted := matched[prefix]; !noted {
			matched[prefix] = false
		}
		err := fs.WalkDir(tests, top, func(name string, _ fs.DirEntry, err error) error {
			if strings.HasPrefix(name, prefix) && path.Ext(name) == ".js" && !strings.Contains(name, "_FIXTURE") {
				matched[prefix] = true
				folders[name] = top
				if child, _, nested := strings.Cut(strings.TrimPrefix(name, top+"/"), "/"); nested {
					folders[name] = path.Join(top, child)
				}
			}
			return err
		})
		if !errors.Is(err, fs.ErrNotExist) {
			require.NoError(t, err)
		}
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
