package node_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

func files(texts map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range texts {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
		if target, isLink := strings.CutPrefix(text, "-> "); isLink {
			fsys[name] = &fstest.MapFile{Data: []byte(target), Mode: fs.ModeSymlink}
		}
	}
	return fsys
}

var project = files(map[string]string{
	"package.json":                    `{"name": "app", "exports": {"./own": "./lib/index.js"}, "imports": {"#lib/*": "./lib/*.js", "#dep": "dual"}}`,
	"lib/index.js":                    `exports.name = "lib"; exports.where = [__filename, __dirname]; return`,
	"lib/a.js":                        `exports.early = 1; exports.b = require("./b").seen; exports.late = 2`,
	"lib/b.js":                        `exports.seen = Object.keys(require("./a"))`,
	"lib/star.js":                     `module.exports = {...require("./index"), own: 1}`,
	"lib/esm.js":                      `export default 1; export const meta = [import.meta.dirname, import.meta.resolve("dual"), typeof require]`,
	"lib/waits.mjs":                   `await 0`,
	"lib/typed.ts":                    `import data from "../data.json"; export const n: number = data.n`,
	"lib/old.cts":                     `import lib = require("./index"); export = lib.name as string`,
	"lib/throws.js":                   `null.x`,
	"lib/order.mjs":                   `import "./first.mjs"; export {seen} from "./second.cjs"`,
	"lib/first.mjs":                   `globalThis.first = true`,
	"lib/second.cjs":                  `exports.seen = globalThis.first`,
	"data.json":                       `{"n": 7}`,
	"out.js":                          `-> ../secret.js`,
	"node_modules/dual/package.json":  `{"exports": {".": {"import": "./m.mjs", "default": "./c.js"}, "./x/*": "./x/*.js", "./x/no": null, "./up": "./../data.json"}}`,
	"node_modules/dual/m.mjs":         `export default "import"`,
	"node_modules/dual/c.js":          `module.exports = "require"`,
	"node_modules/dual/x/y.js":        `module.exports = "y"`,
	"node_modules/@s/p/package.json":  `{"main": "dist"}`,
	"node_modules/@s/p/dist/index.js": `module.exports = require("dual")`,
	"node_modules/linked":             `-> .store/node_modules/linked`,
	"node_modules/.store/node_modules/linked/index.js": `module.exports = require("near")`,
	"node_modules/.store/node_modules/near.js":         `module.exports = "near"`,
})

func awaited(t *testing.T, rt *pith.Runtime, src string) string {
	t.Helper()
	v, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, "(async () => "+src+")().catch(e => e.code ?? e.stack).then(JSON.stringify)"))
	require.NoError(t, err, src)
	return v.String()
}

func TestModules(t *testing.T) {
	for src, want := range map[string]string{
		`[require("dual"), (await import("dual")).default, require("dual/x/y"), require("@s/p")]`:   `["require","import","y","require"]`,
		`[require("app/own").name, require("#lib/index").name, require("#dep"), require("linked")]`: `["lib","lib","require","near"]`,
		`[require("./lib").where, require("./data").n, require("./lib/a").b]`:                       `[["/lib/index.js","/lib"],7,["early"]]`,
		`Object.keys(await import("./lib/star.js"))`:                                                `["default","module.exports","name","own","where"]`,
		`(await import("./lib")).default === require("./lib/index.js")`:                             `true`,
		`require("./lib/esm")`: `{"__esModule":true,"default":1,"meta":["/lib","file:///node_modules/dual/m.mjs","undefined"]}`,
		`[require("./lib/typed.js").n, require("./lib/old.cts"), (await import("./lib/order.mjs")).seen]`: `[7,"lib",true]`,
		`[require("host").n, (await import("node:path")).default === require("path"), process.env]`:       `[1,true,{"A":"b"}]`,
		`[require("http").STATUS_CODES[404], require("constants").ENOENT]`:                                `["Not Found",2]`,
		`require("http2").constants.HTTP_STATUS_OK > 1`:                                                   `"ERR_NOT_SUPPORTED"`,
		`require("./lib/waits.mjs")`:                 `"ERR_REQUIRE_ASYNC_MODULE"`,
		`require("dual/x/no")`:                       `"ERR_PACKAGE_PATH_NOT_EXPORTED"`,
		`require("dual/up")`:                         `"ERR_INVALID_PACKAGE_TARGET"`,
		`require("dual/x/../c")`:                     `"ERR_INVALID_MODULE_SPECIFIER"`,
		`require("./out.js")`:                        `"MODULE_NOT_FOUND"`,
		`require("node:nothing")`:                    `"ERR_UNKNOWN_BUILTIN_MODULE"`,
		`import("./data.json")`:                      `"ERR_IMPORT_ATTRIBUTE_MISSING"`,
		`require("fs").readFileSync("out.js")`:       `"EACCES"`,
		`require("fs").writeFileSync("x", "")`:       `"ERR_NOT_SUPPORTED"`,
		`(await import("node:http")).createServer()`: `"ERR_NOT_SUPPORTED"`,
		`[await require("fs/promises").readFile("../data.json", "utf8"), require("fs").readdirSync("node_modules/dual")]`: `["{\"n\": 7}",["c.js","m.mjs","package.json","x"]]`,
		`(await Promise.all(require("module").builtinModules.map(name => import(name)))).length > 50`:                     `true`,
	} {
		rt := pithtest.RuntimeWith(t, nil, node.Enable(project), node.WithEnv(map[string]string{"A": "b"}))
		require.NoError(t, rt.DefineModule("host", map[string]any{"n": 1}))
		assert.Equal(t, want, awaited(t, rt, src), src)
	}
}

func TestFaults(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(project))
	_, err := rt.Import(t.Context(), "left-pad")
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "no package left-pad in /node_modules")
	_, err = rt.Import(t.Context(), "../x.js")
	assert.ErrorIs(t, err, fs.ErrPermission)
	_, err = rt.Import(t.Context(), "lib/throws")
	assert.ErrorContains(t, err, "lib/throws.js:1:5")

	_, err = rt.Eval(`0, require("./nope")`)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "1:4: Error: Cannot find module './nope'")

	_, err = rt.Eval(`process.nextTick(() => {}); try { process.exit(3) } catch {}`)
	var exit interface{ ExitCode() int }
	require.ErrorAs(t, err, &exit)
	assert.Equal(t, 3, exit.ExitCode())
	assert.Equal(t, "1", awaited(t, rt, `new Promise(resolve => process.nextTick(resolve, 1))`), "ticks go on after an abort")
}

func TestOutput(t *testing.T) {
	var out strings.Builder
	rt := pithtest.RuntimeWith(t, nil, pith.WithConsole(&out), node.Enable(nil))
	pithtest.EvalOK(t, rt, `process.stdout.write("é "); console.log(Buffer.from("ab")); setInterval(() => {}, 1e6).unref()`)
	require.NoError(t, rt.Wait(t.Context()))
	assert.Equal(t, "é <Buffer 61 62>\n", out.String())
}

func TestLimits(t *testing.T) {
	for _, src := range []string{
		`Buffer.alloc(2 ** 30)`, `Buffer.alloc(12 << 20).toString("hex")`, `require("crypto").pbkdf2Sync("a", "b", 1e6, 32, "sha256")`,
		`require("crypto").generateKeyPairSync("rsa", {modulusLength: 4096})`, `(function f() { process.nextTick(f) })()`,
		`const z = require("zlib"); z.gunzipSync(Buffer.concat(Array(999).fill(z.gzipSync(Buffer.alloc(1e5)))))`,
	} {
		_, err := pithtest.RuntimeWith(t, nil, node.Enable(nil), pith.WithMemoryLimit(16<<20), pith.WithStepLimit(1e6)).Eval(src)
		assert.True(t, errors.Is(err, pith.ErrMemoryLimit) || errors.Is(err, pith.ErrStepLimit), "%s: %v", src, err)
	}
}

func TestAPipeHoldsNoChunkThatItHasWritten(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(nil), pith.WithMemoryLimit(8<<20))
	assert.Equal(t, "400", awaited(t, rt, `{
		const {Readable, Writable, promises} = require("stream")
		let made = 0, written = 0
		await promises.pipeline(new Readable({read() { this.push(made++ < 400 ? Buffer.alloc(1 << 16) : null) }}), new Writable({write: (c, e, done) => done(void written++)}))
		return written }`))
}

func TestSnapshot(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(project), node.WithEnv(map[string]string{"A": "b"}))
	early := pithtest.Must(rt.Snapshot())
	assert.Equal(t, `"b"`, awaited(t, early.New(), `process.env.A`))
	assert.Equal(t, `"c"`, awaited(t, early.New(node.WithEnv(map[string]string{"A": "c"})), `process.env.A`))
	awaited(t, rt, `Promise.all([...require("module").builtinModules, "./lib/a.js", "./lib/esm.js"].map(name => import(name))).then(() => 1)`)
	pithtest.EvalOK(t, rt, `var hash = require("crypto").createHash("md5").update("a")`)
	snapshot, err := rt.Snapshot()
	require.NoError(t, err)
	for _, s := range []*pith.Snapshot{snapshot, pithtest.Must(snapshot.New().Snapshot())} {
		assert.Equal(t, `"b"`, awaited(t, s.New(node.WithEnv(map[string]string{"A": "b"})), `process.env.A`))
		assert.ErrorContains(t, pithtest.ErrorOf(s.New(node.WithEnv(map[string]string{"A": "c"})).Eval(`1`)), "node.WithEnv")
	}
	for range 2 {
		assert.Equal(t, `[2,"y","0cc175b9c0f1b6a831c399e269772661"]`, awaited(t, snapshot.New(), `[require("./lib/a").late++, require("dual/x/y"), hash.digest("hex")]`))
	}
}

// TestAgainstNode compares each line of testdata/builtins.txt with what Node.js 26 gave: see testdata/run.cjs.
func TestAgainstNode(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(os.DirFS("testdata")))
	v, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, `require("./run.cjs")()`))
	require.NoError(t, err)
	got := pithtest.Must(pith.As[[]string](v))
	cases := strings.Split(string(pithtest.Must(os.ReadFile("testdata/builtins.txt"))), "\n")
	want := strings.Split(strings.TrimSpace(string(pithtest.Must(os.ReadFile("testdata/builtins.want")))), "\n")
	require.Len(t, got, len(want))
	for i := range want {
		assert.Equal(t, want[i], got[i], cases[i])
	}
}

func resultOf(ctx context.Context, dir, file string, opts ...pith.Option) (string, error) {
	rt := pith.New(append(opts, node.Enable(os.DirFS(dir)))...)
	defer rt.Close()
	namespace, err := rt.Import(ctx, filepath.ToSlash(file))
	if err != nil {
		return "", err
	}
	v, err := namespace.Invoke(ctx, "default")
	if err == nil {
		v, err = rt.Await(ctx, v)
	}
	if err != nil {
		return "", err
	}
	text, err := v.MarshalJSON()
	return string(text), err
}

// BenchmarkEnable shows what each Enable, with its call, adds to a runtime that does not use it.
// The kinds take turns and the best batch of each counts, so a busy machine does not matter.
func BenchmarkEnable(b *testing.B) {
	const batch = 100
	options := []func() pith.Option{func() pith.Option { return pith.Option{} }, web.Enable, func() pith.Option { return node.Enable(project) }}
	best := slices.Repeat([]time.Duration{time.Hour}, len(options))
	for b.Loop() {
		for i, option := range options {
			start := time.Now()
			for range batch {
				pithtest.Must(pith.New(option()).Eval("1 + 1"))
			}
			best[i] = min(best[i], time.Since(start))
		}
	}
	b.ReportMetric(float64(best[0])/batch, "plain-ns")
	b.ReportMetric(float64(best[1]-best[0])/batch, "web-adds-ns")
	b.ReportMetric(float64(best[2]-best[0])/batch, "node-adds-ns")
}
