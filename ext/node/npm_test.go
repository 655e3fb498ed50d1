package node_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

// TestPackages runs the programs in cases/ of testdata/npm, and of the folder that NPM_PROGRAMS
// may name, after an npm install in the user's cache. want.json has the JSON that each gave under Node.js.
func TestPackages(t *testing.T) {
	if os.Getenv("PITH_TEST_ALL") == "" {
		t.Skip("PITH_TEST_ALL is not set")
	}
	for _, source := range []string{"testdata/npm", os.Getenv("NPM_PROGRAMS")} {
		if source == "" {
			continue
		}
		var want map[string]string
		require.NoError(t, json.Unmarshal(pithtest.Must(os.ReadFile(filepath.Join(source, "want.json"))), &want))
		dir := install(t, source)
		for name, result := range want {
			t.Run(name, func(t *testing.T) {
				got, err := resultOf(t.Context(), dir, "cases/"+name+".js", intl.Enable(), echoes(), pith.WithLocation(time.UTC), pith.WithTimeout(time.Minute))
				require.NoError(t, err, "%+v", err)
				assert.JSONEq(t, result, got)
			})
		}
	}
}

// echo is a transport that answers with a request's method and body.
type echo struct{}

func (echo) RoundTrip(r *http.Request) (*http.Response, error) {
	w := httptest.NewRecorder()
	if _, _ = w.WriteString(r.Method + " "); r.Body != nil {
		_, _ = io.Copy(w, r.Body)
	}
	return w.Result(), nil
}

func echoes() pith.Option {
	return web.Fetch(&http.Client{Transport: echo{}}, func(*http.Request) error { return nil })
}

// install returns a folder with source's programs and their packages.
func install(t *testing.T, source string) string {
	manifest := pithtest.Must(os.ReadFile(filepath.Join(source, "package.json")))
	dir := filepath.Join(pithtest.Must(os.UserCacheDir()), "pith", "npm", fmt.Sprintf("project-%.8x", sha256.Sum256(manifest)))
	require.NoError(t, os.RemoveAll(filepath.Join(dir, "cases")))
	require.NoError(t, os.CopyFS(filepath.Join(dir, "cases"), os.DirFS(filepath.Join(source, "cases"))))
	// npm writes this file last.
	if _, err := os.Stat(filepath.Join(dir, "package-lock.json")); err != nil {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "package.json"), manifest, 0o644))
		log, err := exec.CommandContext(t.Context(), "npm", "install", "--prefix", dir, "--ignore-scripts", "--no-audit", "--no-fund").CombinedOutput()
		require.NoError(t, err, "%s", log)
	}
	return dir
}
