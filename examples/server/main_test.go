package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/devtools"
	"github.com/pith/pith/internal/suite/tsc"
)

func TestQuote(t *testing.T) {
	if os.Getenv("PITH_TEST_ALL") == "" {
		t.Skip("PITH_TEST_ALL is not set")
	}
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("plugin")))
	log, err := exec.CommandContext(t.Context(), "npm", "install", "--prefix", dir, "--ignore-scripts", "--no-audit", "--no-fund",
		"@types/node@24").CombinedOutput()
	require.NoError(t, err, "%s", log)
	handler, err := load(t.Context(), os.DirFS(dir))
	require.NoError(t, err)
	for body, want := range map[string]string{
		`{"sku": "tea", "quantity": 2}`: `"total":50,"currency":"EUR"`,
		`{"sku": "tea", "quantity": 0}`: `"error":"Too small`,
	} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/quote", strings.NewReader(body)))
		assert.Contains(t, response.Body.String(), want)
	}

	declarations, err := devtools.Declarations(newRuntime(os.DirFS(dir)))
	require.NoError(t, err)
	tsc.Compile(t, dir, declarations, `
import app from "./index.js"
console.log(await app.fetch(new Request("http://localhost/")), Buffer.from("a").toString("hex"))
//! process.evn
//! Buffer.from(1)
`)
}
