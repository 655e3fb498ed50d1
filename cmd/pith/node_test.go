package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRunWithNodeAndAccess(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "served") }))
	defer server.Close()
	t.Chdir(t.TempDir())
	t.Setenv("SECRET", "x")
	require.NoError(t, os.CopyFS(".", fstest.MapFS{
		"node_modules/p/index.js": {Data: []byte(`exports.n = 1`)},
		"main.js":                 {Data: []byte(`console.log(require("p").n, require.main === module, process.env.SECRET); process.exit(3)`)},
		"exit.cjs":                {Data: []byte(`process.on("exit", code => { console.log("exit", code); process.exit(4) }); setTimeout(() => process.exitCode = 2)`)},
		"stdin.mjs":               {Data: []byte(`for await (const chunk of process.stdin);`)},
		"get.cjs":                 {Data: []byte(`require("http").get("` + server.URL + `", response => response.pipe(process.stdout))`)},
		"plain.js":                {Data: []byte(`var a = 1; console.log(this.a, typeof require, typeof module, setTimeout(() => {}))`)},
		"read.mjs":                {Data: []byte(`import fs from "node:fs"; process.stdout.write(fs.readFileSync("node_modules/p/index.js"))`)},
		"net.mjs":                 {Data: []byte(`console.log(await (await fetch("` + server.URL + `")).text())`)},
	}))
	for args, want := range map[string]struct {
		status int
		out    string
	}{
		"main.js":                         {3, "1 true undefined\n"},
		"plain.js":                        {0, "1 undefined undefined 1\n"},
		"exit.cjs":                        {4, "exit 2\n"},
		"stdin.mjs":                       {1, ""},
		"get.cjs":                         {1, ""},
		"get.cjs --allow-net 127.0.0.1":   {0, "served"},
		"read.mjs":                        {1, ""},
		"read.mjs --allow-read":           {0, "exports.n = 1"},
		"net.mjs":                         {1, ""},
		"net.mjs --allow-net 127.0.0.1:1": {1, ""},
		"net.mjs --allow-net 127.0.0.1":   {0, "served\n"},
		"net.mjs --allow-net *":           {2, ""},
	} {
		var stdout, stderr strings.Builder
		c := command{stdout: &stdout, stderr: &stderr}
		assert.Equal(t, want.status, c.main(t.Context(), strings.Fields("run "+args)), "%s: %s", args, &stderr)
		assert.Equal(t, want.out, stdout.String(), args)
	}
}

func TestARefusalNamesTheOptionThatLiftsIt(t *testing.T) {
	t.Chdir(t.TempDir())
	for src, want := range map[string]string{
		`await fetch("http://127.0.0.1:1/")`:             "Caused by: run with --allow-net 127.0.0.1:1\n",
		`import fs from "node:fs"; fs.readFileSync("a")`: "run with --allow-read\n",
	} {
		require.NoError(t, os.WriteFile("a.mjs", []byte(src), 0o600))
		var stderr strings.Builder
		c := command{stdout: io.Discard, stderr: &stderr}
		assert.Equal(t, 1, c.main(t.Context(), []string{"run", "a.mjs"}))
		assert.Contains(t, stderr.String(), want)
		assert.NotContains(t, stderr.String(), "--root")
	}
}
