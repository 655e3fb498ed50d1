package conformance

import (
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
)

// A runner that passed everything would look like a perfect engine.
func TestRunnerVerdicts(t *testing.T) {
	negative := func(p phase, errorType string) string {
		return "negative:\n  phase: " + string(p) + "\n  type: " + errorType
	}
	const complete = `print("Test262:AsyncTestComplete")`
	tests := []struct{ name, meta, src, wantFailure string }{
		{"pass", "", "1", ""},
		{"throw", "", "null.x", "(sloppy)"},
		{"strict only failure", "", "undeclared = 1", "(strict)"},
		{"no strict", "flags: [noStrict]", "undeclared = 1", ""},
		{"include", "includes: [extra.js]", "extra()", ""},
		{"raw", "flags: [raw]", "assert", "assert"},
		{"endless", "", "for (;;);", "timed out"},
		{"parse error", negative(phaseParse, "SyntaxError"), "1 +", ""},
		{"no parse error", negative(phaseParse, "SyntaxError"), "throw new SyntaxError()", "got no error"},
		{"early error", negative(phaseRuntime, "SyntaxError"), "1 +", "got at parse"},
		{"right type", negative(phaseRuntime, "TypeError"), "null.x", ""},
		{"wrong type", negative(phaseRuntime, "RangeError"), "null.x", "want RangeError"},
		{"async", "flags: [async]", "Promise.resolve().then(() => " + complete + ")", ""},
		{"async silence", "flags: [async]", "Promise.reject(1)", "never called"},
		{"async failure", "flags: [async]", `print("Test262:AsyncTestFailure:no"); ` + complete, "(sloppy) no"},
		{"eval script", negative(phaseRuntime, "SyntaxError"), `$262.evalScript("1 +")`, ""},
		{"module", "flags: [module]", `import {one} from "./one_FIXTURE.js"; one()`, ""},
		{"resolution", "flags: [module]\n" + negative(phaseResolution, "SyntaxError"), `import {two} from "./one_FIXTURE.js"`, ""},
		{"dynamic import", "flags: [async]", `import("./one_FIXTURE.js").then(() => ` + complete + ")", ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			suite := fstest.MapFS{
				"harness/assert.js":          {Data: []byte("function assert() {}")},
				"harness/sta.js":             {},
				"harness/doneprintHandle.js": {},
				"harness/extra.js":           {Data: []byte("function extra() {}")},
				"test/a/one_FIXTURE.js":      {Data: []byte("export function one() {}")},
				"test/a/case.js":             {Data: []byte("/*---\n" + test.meta + "\n---*/\n" + test.src)},
			}
			timeout := time.Minute
			if test.wantFailure == "timed out" {
				timeout = 50 * time.Millisecond
			}
			failure := newRunner(suite, timeout).runFile("a/case.js")
			if test.wantFailure == "" {
				assert.Empty(t, failure)
			} else {
				assert.Contains(t, failure, test.wantFailure)
			}
		})
	}
}
