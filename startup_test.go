package pith_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// A built-in object gains its slots as they are used, which script must not notice.

func TestBuiltinKeyOrderIgnoresUse(t *testing.T) {
	for _, object := range []string{"globalThis", "Math", "Error", "Array", "Array.prototype", "String.prototype", "RegExp.prototype"} {
		t.Run(object, func(t *testing.T) {
			list := fmt.Sprintf("Reflect.ownKeys(%s).map(String).join()", object)
			want := pithtest.EvalOK(t, pith.New(), list).String()

			rt := pith.New()
			names := strings.Split(want, ",")
			for i := len(names) - 1; i >= 0; i -= 2 {
				pithtest.EvalOK(t, rt, fmt.Sprintf("%q in %s", names[i], object))
			}
			assert.Equal(t, want, pithtest.EvalOK(t, rt, list).String())
		})
	}
}

func TestUnusedMembers(t *testing.T) {
	for name, src := range map[string]string{
		"come before additions": `Math.b = 1; Math.trunc; Math.gone = 1; Math.a = 2; delete Math.gone;
			Object.getOwnPropertyNames(Math).slice(-2).join() === "b,a" && Math.a === 2 && Math.trunc(1.5) === 1`,
		"keep what is assigned":  `Math.sin = 7; Reflect.ownKeys(Math); Math.sin === 7 && Object.keys(Math).length === 0`,
		"stay deleted":           `delete Math.sin; !("sin" in Math) && !Reflect.ownKeys(Math).includes("sin") && Math.cos(0) === 1`,
		"go last when put back":  `delete Math.abs; Math.abs = 1; Object.getOwnPropertyNames(Math).at(-1) === "abs"`,
		"survive many deletions": `for (const k of Object.getOwnPropertyNames(Math)) if (k !== "tan") delete Math[k]; Math.tan(0) === 0`,
		"survive churn": `for (let i = 0; i < 40; i++) Math["k" + i] = i; for (let i = 0; i < 39; i++) delete Math["k" + i];
			Math.k39 === 39 && Math.tan(0) === 0`,
		"are frozen":            `Object.freeze(Math); Math.sin = 1; Object.isFrozen(Math) && Math.sin(0) === 0`,
		"are not frozen":        `Object.preventExtensions(Math); !Object.isFrozen(Math) && !Object.isSealed(Math)`,
		"are no extension":      `Object.preventExtensions(Math); Math.sin = 1; Math.other = 1; Math.sin === 1 && Math.cos(0) === 1 && !Math.other`,
		"keep their attributes": `Math.PI = 3; !Reflect.defineProperty(Math, "E", {value: 1}) && !delete Math.LN2 && Math.PI > 3`,
		"are redefined": `Object.defineProperty(Math, "tan", {enumerable: true}); Object.defineProperty(Math, "abs", {enumerable: true});
			Object.keys(Math).join() === "abs,tan" && Math.tan(0) === 0`,
		"are replaced by fields": `new class extends function () { return Math } { sin = 1; ["cos"] = 2; PI2 = 3 };
			Math.sin + Math.cos === 3 && Reflect.ownKeys(Math).filter(k => k === "sin" || k === "cos").length === 2`,
		"are enumerated":   `let keys = []; for (const k in Object.create(Error)) keys.push(k); keys.join() === "stackTraceLimit"`,
		"are not declared": `var Map; typeof Map === "function" && !Object.keys(globalThis).includes("Map")`,
		"guard heirs":      `const heir = Object.create(Math); heir.PI = 3; !Object.hasOwn(heir, "PI")`,
		"move no cached method": `const read = () => [].push; read(); read();
			for (const k of ["at", "map", "pop", "fill", "find", "flat", "join", "keys", "some", "sort"]) [][k];
			const same = read() === Array.prototype.push; Array.prototype.push = 1; same && read() === 1`,
		"move no cached global": `var n = 1; const read = () => n, write = v => { n = v }; read(); write(2);
			[Map, Set, Date, JSON, Proxy, Reflect, Symbol, Promise, WeakMap, WeakSet, BigInt, RegExp, Number];
			write(3); const seen = globalThis.n; Reflect.ownKeys(globalThis); globalThis.n = 4; seen === 3 && read() === 4`,
		"reorder no cached slot": `const read = () => Math.trunc, before = read(); read(); Reflect.ownKeys(Math); read() === before`,
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, "true", pithtest.EvalOK(t, pith.New(), src).String()) })
	}
}

func TestUnusedMembersNameAnError(t *testing.T) {
	_, err := pith.New().Eval("null.x")
	assert.ErrorContains(t, err, "TypeError")
}

// The room for one Eval's top-level code is used again for the next.
func TestWhatAScriptLeavesOutlivesItsCode(t *testing.T) {
	rt := pith.New()
	require.NoError(t, rt.Set("nested", func(src string) (pith.Value, error) { return rt.Eval(src) }))
	pithtest.EvalOK(t, rt, "\n\nvar e = new Error('kept'), t = (s => s)`a${1}b`, re = /x+/, f = () => 1.5")
	_, thrown := rt.Eval("\n  null.x")
	assert.Equal(t, "1.5,7,2.5", pithtest.EvalOK(t, rt, "[1.5, nested('nested(`3`) + 4'), 2.5].join()").String())
	for i := range 10 {
		pithtest.EvalOK(t, pith.New(), fmt.Sprintf("var o = {k: %d.25}; [o.k, 'other', /y/].length", i))
	}
	assert.Contains(t, pithtest.EvalOK(t, rt, "e.stack").String(), ":3:9")
	assert.Equal(t, "a,b xx 1.5", pithtest.EvalOK(t, rt, "`${t.raw} ${re.exec('axx')} ${f()}`").String())
	assert.Contains(t, fmt.Sprintf("%+v", thrown), "at 2:7")
}

// The nodes of a short source are used again for the next.
func TestCodeOutlivesItsTree(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, "function tag(s) { return s.raw.join() }")
	pithtest.EvalOK(t, rt, "class C { #p = 2; f(a = 3) { let b = {k: 'v'}; return src => eval(src) + b.k + tag`x${a}y` } }")
	for i := range 10 {
		pithtest.EvalOK(t, rt, fmt.Sprintf("var other%d = {o: 'w'}.o + tag`z` + (1 && 2)", i))
	}
	assert.Equal(t, "5vx,y", pithtest.EvalOK(t, rt, "new C().f()('this.#p + a')").String())
}
