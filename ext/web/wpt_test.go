package web_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestWebPlatformURL(t *testing.T) {
	dir := os.Getenv("WPT_URL")
	if dir == "" {
		t.Skip("set WPT_URL to the folder url/resources of web-platform-tests")
	}
	runners, err := pith.New(web.Enable()).Eval(string(pithtest.Must(os.ReadFile("testdata/wpt-url.js"))))
	require.NoError(t, err)
	for _, file := range pithtest.Must(runners.Object().Keys()) {
		result, err := runners.Object().Invoke(t.Context(), file, string(pithtest.Must(os.ReadFile(filepath.Join(dir, file)))))
		require.NoError(t, err)
		verdicts := pithtest.Must(pith.As[[]string](result))
		require.NotEmpty(t, verdicts)
		for _, verdict := range verdicts {
			assert.Empty(t, verdict, file)
		}
		t.Log(file, len(verdicts), "cases")
	}
}
