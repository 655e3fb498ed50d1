package main

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

func TestRun(t *testing.T) {
	files{
		"script.js":    `setTimeout(() => console.log("later"), 1); with (Math) console.log(max(1, 2)); console.error("careful")`,
		"app/main.js":  `import { twice } from "../lib.js"; import n from "./n.json" with { type: "json" }; console.log(await twice(n))`,
		"app/n.json":   "21",
		"lib.js":       `export const twice = async (n) => 2 * n`,
		"typed.ts":     `import {n, type T} from "./typed-lib.js"; console.log(n as T)`,
		"typed-lib.ts": `export type T = 5; export const n: T = 5`,
		"strict.mts":   `console.log(this as unknown)`,
		"strict.mjs":   `console.log(this)`,
		"dynamic.js":   `import("./lib.js").then((m) => m.twice(2)).then(console.log)`,
		"cycle.js":     `import "./cycle-too.js"; console.log("once")`,
		"cycle-too.js": `import "./cycle.js"`,
	}.enter(t)
	assert.Equal(t, outcome{stdout: "2\nlater\n", stderr: "careful\n"}, invoke(t, "", "run", "script.js"))
	for file, want := range map[string]string{"app/main.js": "42\n", "strict.mjs": "undefined\n", "./dynamic.js": "4\n", "cycle.js": "once\n",
		"typed.ts": "5\n", "strict.mts": "undefined\n"} {
		assert.Equal(t, outcome{stdout: want}, invoke(t, "", "run", file), file)
	}

	piped := `import { twice } from "./lib.js"; console.log(await twice(4))`
	assert.Equal(t, outcome{stdout: "8\n"}, invoke(t, piped))
	assert.Equal(t, outcome{stdout: "8\n"}, invoke(t, piped, "run", "-"))

	t.Chdir("app")
	assert.Contains(t, invoke(t, "", "run", "main.js").stderr, "Use --root")
	assert.Equal(t, outcome{stdout: "42\n"}, invoke(t, "", "run", "--root", "..", "main.js"))
	assert.Equal(t, outcome{stdout: "4\n"}, invoke(t, "", "run", "../dynamic.js"))
}

func TestScriptErrors(t *testing.T) {
	assert.Equal(t, outcome{status: exitFailure, stdout: "before\n", stderr: `<stdin>:2:5: TypeError: cannot read "x" of null
    null.x
        ^
    at <stdin>:2:5
`}, invoke(t, "console.log('before')\nnull.x"))

	for src, want := range map[string]string{
		"export {}\n1 +* 2":                      "<stdin>:2:4: SyntaxError",
		"with (a) {}\n1 +* 2":                    "<stdin>:2:4: SyntaxError",
		"Promise.reject(new Error('lost'))":      "Error: lost",
		"setTimeout(() => { throw 'late' })":     "late",
		"await new Promise(() => {})":            "pith: the promise is pending",
		"import './nowhere.js'":                  "there is no file nowhere.js",
		"console.log('caf\xe9 au lait')":         "<stdin>:1:17: invalid UTF-8 (byte 0xE9)",
		"function f() { return f() + 1 }\nf()\n": "RangeError",
	} {
		got := invoke(t, src)
		assert.Equal(t, exitFailure, got.status, src)
		assert.Contains(t, got.stderr, want, src)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ flag, src, want string }{
		// On a slow machine the time may be up before script starts.
		{"--timeout=20ms", "for (;;);", `after 20ms \(--timeout\)\n(    at <stdin>:1:1\n)?`},
		{"--timeout=20ms", "setInterval(() => {}, 1)", `after 20ms \(--timeout\)\n(    at <stdin>:1:\d+\n)?`},
		{"--max-steps=1e4", "function f() { for (;;); }\nf()", `at the step limit \(--max-steps\)\n    at f \(<stdin>:1:16\)\n    at <stdin>:2:1\n`},
		{"--max-memory=1MiB", "const a = []; for (;;) a.push({})", `at the memory limit \(--max-memory\)\n    at <stdin>:1:\d+\n`},
	} {
		got := invoke(t, c.src, c.flag)
		assert.Regexp(t, "^pith: stopped "+c.want+"$", got.stderr)
		assert.Equal(t, outcome{stderr: got.stderr, status: exitFailure}, got)
	}
}

func TestCheck(t *testing.T) {
	files{"script.js": "console.log(1)", "module.js": "import './absent.js'", "a.js": "let x, x", "b.cjs": "export {}"}.enter(t)
	assert.Equal(t, outcome{}, invoke(t, "", "check", "script.js", "module.js"))

	got := invoke(t, "", "check", "a.js", "script.js", "b.cjs")
	assert.Equal(t, exitFailure, got.status)
	assert.Regexp(t, `(?s)^a\.js:1:8: SyntaxError.*\nb\.cjs:1:1: SyntaxError`, got.stderr)
	assert.Equal(t, exitUsage, invoke(t, "", "check", "a.js", "missing.js").status)
}

// asSaved returns text in the forms that editors give it.
func asSaved(t *testing.T, text string) map[string]string {
	utf16 := func(order unicode.Endianness) string {
		encoded, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
		require.NoError(t, err)
		return encoded
	}
	return map[string]string{
		"clean": text, "BOM": "\uFEFF" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16LE": utf16(unicode.LittleEndian), "UTF-16BE": utf16(unicode.BigEndian),
		"shebang": "#!/usr/bin/env pith\n" + text, "BOM and shebang": "\uFEFF#!/usr/bin/env pith\n" + text,
	}
}

func TestSourcesAsPeopleSaveThem(t *testing.T) {
	library := asSaved(t, "export default `é\n😀`\n")
	for form, main := range asSaved(t, "import text from './lib.js'\nconsole.log(text + 'ß')\n") {
		files{"main.js": main, "lib.js": library[form]}.enter(t)
		assert.Equal(t, outcome{stdout: "é\n😀ß\n"}, invoke(t, "", "run", "main.js"), form)
	}
}

func TestSourceMaps(t *testing.T) {
	const (
		code      = "function fail() {\nthrow new Error('no')\n}\nfail()\n"
		link      = "//# sourceMappingURL="
		sourceMap = `{"version":3,"sources":["../src/a.ts"],"sourcesContent":["  start()\n\n  raise(no)"],"mappings":";AAEE;;AAFA"}`
	)
	files{
		"dist/a.js.map": sourceMap, "dist/broken.map": "{",
		"dist/script.js":   code + link + "a.js.map\n",
		"dist/module.mjs":  code + link + "./a.js.map",
		"dist/inline.js":   code + link + "data:application/json;base64," + base64.StdEncoding.EncodeToString([]byte(sourceMap)),
		"dist/importer.js": "import './module.mjs'",
		"dist/broken.js":   code + link + "broken.map",
		"dist/missing.js":  code + link + "missing.map",
	}.enter(t)
	for _, file := range []string{"script.js", "module.mjs", "inline.js", "importer.js"} {
		assert.Equal(t, `src/a.ts:3:3: Error: no
      raise(no)
      ^
    at fail (src/a.ts:3:3)
    at src/a.ts:1:3
`, invoke(t, "", "run", "dist/"+file).stderr, file)
	}
	for _, file := range []string{"dist/broken.js", "dist/missing.js"} {
		assert.Contains(t, invoke(t, "", "run", file).stderr, file+":2:7: Error: no")
	}
}
