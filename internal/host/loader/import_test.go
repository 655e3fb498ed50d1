package loader_test

import (
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// moduleFiles maps paths to contents.
type moduleFiles map[string]string

func (files moduleFiles) runtime(opts ...pith.Option) *pith.Runtime {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return pith.New(append(opts, pith.WithModules(fsys))...)
}

// defaultExport imports a module and returns its default export as text.
func defaultExport(t *testing.T, rt *pith.Runtime, specifier string) string {
	t.Helper()
	ns, err := rt.Import(t.Context(), specifier)
	require.NoError(t, err)
	v, err := ns.Get("default")
	require.NoError(t, err)
	return v.String()
}

func TestModuleGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		files moduleFiles
		want  string
	}{
		"live bindings": {moduleFiles{
			"main.js":    `import {n, up} from "./lib/n.js"; import * as ns from "/lib/n.js"; up(); export default [n, ns.n].join()`,
			"lib/n.js":   `import {one} from "./one.js"; export let n = 1; export function up() { n += one }`,
			"lib/one.js": `export const one = 1`,
		}, "2,2"},
		"a cycle sees hoisted functions": {moduleFiles{
			"main.js": `import b from "./b.js"; export function f() { return 7 } export default b`,
			"b.js":    `import {f} from "./main.js"; export default f()`,
		}, "7"},
		"top-level await lets siblings run": {moduleFiles{
			"main.js":  `import "./slow.js"; import "./quick.js"; import log from "./log.js"; export default log.join()`,
			"slow.js":  `import log from "./log.js"; log.push(1); await new Promise(f => setTimeout(f, 1)); log.push(3)`,
			"quick.js": `import log from "./log.js"; log.push(2)`,
			"log.js":   `export default []`,
		}, "1,2,3"},
		"import() is relative to its module": {moduleFiles{
			"main.js":  `import load from "./lib/a.js"; export default (await load()).join()`,
			"lib/a.js": `export default async () => [(await import("./b.js")).url, (await eval('import("./b.js")')).url]`,
			"lib/b.js": `export const url = import.meta.url`,
		}, "file:///lib/b.js,file:///lib/b.js"},
		"JSON": {moduleFiles{
			"main.js": `import a from "./a.json" with {type: "json"}
				export default a === (await import("./a.json", {with: {type: "json"}})).default && a.x`,
			"a.json": "\uFEFF{\"x\": \"é\"}\r\n",
		}, "é"},
		"UTF-16, a byte order mark and a shebang": {moduleFiles{
			"main.js": "\uFEFF#!/usr/bin/env pith\r\nimport a from './a.json' with {type: 'json'}\r\nexport default a + `\r\n`.length",
			"a.json":  "\xFF\xFE\"\x00\xE9\x00\"\x00",
		}, "é1"},
		"only strict code throws on writing to a namespace": {moduleFiles{
			"main.js": `import * as ns from "./a.js"
				const sloppy = Function("ns", "for (let i = 0; i < 3; i++) ns.x = 2; return ns.x")
				let thrown; try { ns.x = 2 } catch (e) { thrown = e.name }
				export default [sloppy(ns), thrown].join()`,
			"a.js": `export let x = 1`,
		}, "1,TypeError"},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, c.want, defaultExport(t, c.files.runtime(pith.WithTimers()), "main.js"))
		})
	}
}

func TestModuleErrors(t *testing.T) {
	files := moduleFiles{
		"ok.js": `export const x = 1`, "other.js": `export const x = 2`, "dir/x.js": "",
		"both.js":   `export * from "./ok.js"; export * from "./other.js"`,
		"syntax.js": "\nlet = = 1", "latin.js": "//\n'caf\xE9' ", "bad.json": "{\n  \"a\": ]}", "throws.js": "\n  throw 7",
	}
	for _, c := range []struct {
		src, want string
		is        error
	}{
		{`import "./no.js"`, `^main.js:1:\d+: TypeError: cannot import "./no.js" from main.js: there is no file no.js$`, fs.ErrNotExist},
		{`await import("./no.js")`, `^main.js:1:\d+: TypeError: cannot import "./no.js" from main.js`, fs.ErrNotExist},
		{`import "ok.js"`, `a file's path starts with "./"`, fs.ErrNotExist},
		{`import "../ok.js"`, `leads out of`, fs.ErrPermission},
		{`import "./dir"`, `not a regular file`, nil},
		{`import {y} from "./ok.js"`, `^main.js:1:9: SyntaxError: module "ok.js" has no export named "y"$`, nil},
		{`import {x} from "./both.js"`, `SyntaxError: .* more than one export \*`, nil},
		{`import "./syntax.js"`, `^syntax.js:2:\d+: SyntaxError`, nil},
		{`import "./latin.js"`, `^latin.js:2:5: SyntaxError: invalid UTF-8`, nil},
		{`import "./bad.json"`, `needs the attribute`, nil},
		{`import "./DATA.JSON"`, `needs the attribute`, nil},
		{`import "./bad.json" with {type: "json"}`, `^bad.json:2:8: SyntaxError: invalid JSON`, nil},
		{`import "./ok.js" with {type: "css"}`, `the only type`, nil},
		{`import "./ok.js" with {kind: "x"}`, `SyntaxError: unknown import attribute "kind"`, nil},
		{`import "./throws.js"`, `^throws.js:2:\d+: uncaught 7$`, nil},
	} {
		files["main.js"] = c.src
		rt := files.runtime()
		for range 2 {
			_, err := rt.Import(t.Context(), "./main.js")
			require.ErrorAs(t, err, new(*pith.Exception), c.src)
			assert.Regexp(t, c.want, err.Error())
			if c.is != nil {
				assert.ErrorIs(t, err, c.is)
			}
		}
		assert.NoError(t, rt.Wait(t.Context()), "the error was handled by being returned")
	}
}

func TestAPathBelowAFileDoesNotExist(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.js"), nil, 0o600))
	root, err := os.OpenRoot(folder)
	require.NoError(t, err)
	defer func() { assert.NoError(t, root.Close()) }()
	for _, files := range []fs.FS{os.DirFS(folder), root.FS(), fstest.MapFS{"a.js": {}}} {
		for _, path := range []string{"a.js/b.js", "a.js/b/c.js", strings.Repeat("long", 100)} {
			_, err := pith.New(pith.WithModules(files)).Import(t.Context(), "./"+path)
			assert.ErrorIs(t, err, fs.ErrNotExist, "%T", files)
			assert.ErrorContains(t, err, "there is no file "+path[:9])
		}
	}
}

func TestRunCompiledModule(t *testing.T) {
	p, err := pith.CompileModule("./lib/main.js", `import {f} from "./back.js"; export const x = 5; globalThis.runs = (globalThis.runs ?? 0) + f()`)
	require.NoError(t, err)
	for range 2 {
		rt := moduleFiles{"lib/back.js": `import {x} from "./main.js"; export const f = () => x`}.runtime()
		first, err := rt.Run(t.Context(), p)
		require.NoError(t, err)
		second, err := rt.Run(t.Context(), p)
		require.NoError(t, err)
		assert.True(t, first.StrictEquals(second))
		runs, err := rt.Get("runs")
		require.NoError(t, err)
		assert.EqualValues(t, 5, runs.Int())
	}
	_, err = pith.CompileModule("bad.js", "export {missing}")
	assert.ErrorAs(t, err, new(*pith.SyntaxError))
}

func TestInterruptedModulesStayFailed(t *testing.T) {
	for name, src := range map[string]string{
		"at once":            `for (;;);`,
		"after a dependency": `import "./waits.js"; for (;;);`,
		"after an await":     `await 0; for (;;);`,
		"while it awaits":    `for (;;) await 0`,
		"while it sleeps":    `await new Promise(wake => { setTimeout(wake, 1e6); setTimeout(() => { for (;;); }) })`,
		"with a dependency":  `import "./spins.js"`,
	} {
		files := moduleFiles{"main.js": src, "waits.js": "await 0", "spins.js": "for (;;) await 0", "ok.js": "export default await 1"}
		rt := files.runtime(pith.WithStepLimit(100_000), pith.WithTimers())
		_, err := rt.Import(t.Context(), "main.js")
		require.ErrorIs(t, err, pith.ErrStepLimit, name)
		_, err = rt.Import(t.Context(), "main.js")
		assert.ErrorContains(t, err, "was interrupted", name)
		_, err = rt.Await(t.Context(), pithtest.EvalOK(t, rt, `import("./main.js")`))
		assert.ErrorContains(t, err, "was interrupted", name)
		assert.Equal(t, "1", defaultExport(t, rt, "ok.js"))
	}
}

func TestModulesObeyLimits(t *testing.T) {
	chain := moduleFiles{}
	for i := range 13_000 {
		chain[fmt.Sprint(i, ".js")] = fmt.Sprintf(`import "./%d.js"`, i+1)
	}
	_, err := chain.runtime().Import(t.Context(), "0.js")
	assert.ErrorContains(t, err, "RangeError")

	_, err = moduleFiles{"big.js": string(make([]byte, 4<<20))}.runtime(pith.WithMemoryLimit(1<<20)).Import(t.Context(), "big.js")
	assert.ErrorIs(t, err, pith.ErrMemoryLimit)

	rt := moduleFiles{"holds.js": `const s = new Array(100_000).fill(1); export const f = () => s`}.runtime()
	_, err = rt.Import(t.Context(), "holds.js")
	require.NoError(t, err)
	assert.Greater(t, rt.Usage().Memory, int64(800_000))
}

func TestSourceMapsPlaceErrors(t *testing.T) {
	const (
		code = "function fail() {\nthrow new Error('no')\n}\nfail()\n//# sourceMappingURL="
		// Generated lines 2 and 4 come from column 3 of lines 3 and 1.
		sourceMap = `{"version":3,"sources":["../src/a.ts"],"sourcesContent":["  start()\n\n  raise(no)"],"mappings":";AAEE;;AAFA"}`
	)
	inline := code + "data:application/json;base64," + base64.StdEncoding.EncodeToString([]byte(sourceMap))
	_, fromBeside := moduleFiles{"dist/a.js": code + "a.js.map", "dist/a.js.map": sourceMap}.runtime().Import(t.Context(), "dist/a.js")
	errs := []error{fromBeside}
	for _, compile := range []func(name, src string) (*pith.Program, error){pith.Compile, pith.CompileModule} {
		p, err := compile("dist/a.js", inline)
		require.NoError(t, err)
		_, err = pith.New().Run(t.Context(), p)
		errs = append(errs, err)
	}
	for _, err := range errs {
		var e *pith.Exception
		require.ErrorAs(t, err, &e)
		assert.Contains(t, fmt.Sprintf("%+v", e), "src/a.ts:3:3: Error: no\n      raise(no)\n      ^\n")
		stack, err := e.Value().Object().Get("stack")
		require.NoError(t, err)
		assert.Equal(t, "Error: no\n    at fail (src/a.ts:3:3)\n    at src/a.ts:1:3", stack.String())
	}

	_, err := moduleFiles{"a.js": code + "a.js.map", "a.js.map": "{"}.runtime().Import(t.Context(), "a.js")
	assert.Regexp(t, `^a.js:2:\d+: Error: no$`, err)
}
