package node_test

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

var typeScriptProject = map[string]string{
	"tsconfig.json":               `{"extends": ["@tsconfig/absent", "./config/base"], /* ", */ "compilerOptions": {"strict": true,}, // end` + "\n}",
	"config/base.json":            `{"compilerOptions": {"baseUrl": "../src", "paths": {"@/*": ["none/*", "*"], "@/deep/*": ["lib/*"], "~": ["lib/math.js"], "up/*": ["../../*"], "top/*": ["${configDir}/src/*"]}}}`,
	"src/lib/math.ts":             `export const n: number = 1`,
	"src/path.ts":                 `export const sep = "own"`,
	"src/types.d.ts":              `export interface T {} export const k: number`,
	"src/view.tsx":                `export default <a/>`,
	"src/data.json":               `{"version": "1.0"}`,
	"esm/package.json":            `{"type": "module"}`,
	"broken/tsconfig.json":        `{"extends": "./tsconfig.json"}`,
	"node_modules/built/index.js": `Object.defineProperty(exports, "__esModule", {value: true}); exports.default = "inner"; exports.n = 2`,
	"node_modules/made/index.js":  `module.exports = Object.assign(() => 3, {["get"]: 4})`,
	"node_modules/alias/index.ts": `export {n as default} from "@/lib/math"`,
}

func importTypeScript(t *testing.T, name, src string) (string, error) {
	texts := maps.Clone(typeScriptProject)
	texts[name] = src
	rt := pithtest.RuntimeWith(t, nil, node.Enable(files(texts)))
	if _, err := rt.Import(t.Context(), name); err != nil {
		return "", err
	}
	// A copy has all that the imports made.
	snapshot, err := rt.Snapshot()
	require.NoError(t, err)
	copied := snapshot.New()
	defer copied.Close()
	return awaited(t, copied, `import("./`+name+`").then(m => m.default())`), nil
}

func TestTypeScriptProjects(t *testing.T) {
	for _, c := range []struct{ name, src, want string }{
		{"src/a.ts", `import {n} from "@/lib/math"; import {n as d} from "@/deep/math.js"; import {n as e} from "~"; import {n as f} from "top/lib/math"; export default () => [n, d, e, f]`, `[1,1,1,1]`},
		{"src/a.ts", `import {n} from "lib/math"; import {sep} from "path"; export default async () => [n, sep, (await import("@/path")).sep]`, `[1,"/","own"]`},
		{"src/a.ts", `export * from "./types"; export {T} from "./types.js"; export default () => 1`, `1`},
		{"src/a.ts", `import all, {version} from "./data.json"; import * as ns from "./data.json"; export default () => [all, version, ns.version]`, `[{"version":"1.0"},"1.0","1.0"]`},
		{"src/a.ts", `import f, {get, Type} from "made"; import * as _ from "made"; export {Type}; export default () => [f(), get, _.get]`, `[3,4,4]`},
		{"src/a.ts", `import inner, {n} from "built"; export default () => [inner, n, __dirname, __filename, require("made").get]`, `["inner",2,"/src","/src/a.ts",4]`},
		{"esm/a.ts", `import all from "built"; import {get} from "made"; export default () => [all.default, get, typeof __dirname, typeof require]`, `["inner",4,"undefined","undefined"]`},
	} {
		got, err := importTypeScript(t, c.name, c.src)
		if assert.NoError(t, err, c.src) {
			assert.Equal(t, c.want, got, c.src)
		}
	}
}

func TestTypeScriptProjectFaults(t *testing.T) {
	for _, c := range []struct{ name, src, want string }{
		{"src/a.ts", `import {nope} from "made"; nope()`, `module "made", which src/a.ts imports, has no export named "nope"`},
		{"src/a.mjs", `import {get} from "made"`, `module "node_modules/made/index.js (CommonJS)" has no export named "get"`},
		{"src/a.ts", `import "./view"`, "src/view.tsx is JSX"},
		{"src/a.mjs", `import "@/lib/math"`, "no package @/lib"},
		{"src/a.ts", `import "alias"`, "no package @/lib"},
		{"src/a.ts", `import "up/x"`, "no package up"},
		{"broken/a.ts", `import "made"`, `Invalid /broken/tsconfig.json: "extends" leads`},
		{"src/a.ts", "import assert from \"assert\";\nassert.ok(0, \"no\")", "src/a.ts:2:8: AssertionError: no"},
	} {
		_, err := importTypeScript(t, c.name, c.src)
		assert.ErrorContains(t, err, c.want, c.src)
	}
}

func TestPrepareStackTraceNeedsThePackage(t *testing.T) {
	const src = `Error.prepareStackTrace = (_, sites) => sites[0].getLineNumber(); typeof new Error().stack`
	assert.Equal(t, "string", pithtest.EvalOK(t, pith.New(), src).String())
	assert.Equal(t, "number", pithtest.EvalOK(t, pith.New(node.Enable(nil)), src).String())
}
