package commonjs

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

var sources = map[string]Exports{
	`exports.a = exports["b-c"] = 1; exports.d == 2; myexports.e = 3`:            {Names: []string{"a", "b-c"}},
	`Object.defineProperty(exports, 'a', {}); f(exports, "b")`:                   {Names: []string{"a"}},
	`module.exports = {a, "b": f(1, ","), /* x, */ get c() {}, ...require("d")}`: {Names: []string{"a", "b", "c"}, Reexports: []string{"d"}},
	`module.exports = require("a"); module.exports = require("b").c`:             {Reexports: []string{"a"}},
	`tslib.__exportStar(require("a"), exports)`:                                  {Reexports: []string{"a"}},
	`var _a = require("a"); Object.keys(_a).forEach(function (key) {})`:          {Reexports: []string{"a"}},
}

func TestFindExports(t *testing.T) {
	for src, want := range sources {
		assert.Equal(t, want, FindExports(src), src)
	}
}

func TestIsNeeded(t *testing.T) {
	for src, want := range map[string]bool{
		`const a = require("a")`: true, `module.exports = 1; return`: true, `f(__dirname)`: true,
		`"require(1)"; a.exports.b`: false, `function require() {} require()`: false,
		`if (typeof module === "object") module.exports = 1`: false, `import "a"; require("b")`: false,
		`if (!module.parent) f()`: true,
	} {
		assert.Equal(t, want, IsNeeded("a.js", src, nil), src)
	}
}

func FuzzFindExports(f *testing.F) {
	for src := range sources {
		for end := range len(src) {
			f.Add(src[:end] + `\`)
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		exports := FindExports(src)
		for _, name := range slices.Concat(exports.Names, exports.Reexports) {
			assert.Contains(t, src, name)
		}
	})
}
