package typescript

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
	"github.com/pith/pith/internal/syntax"
)

// padding makes a source so long that its functions are compiled at their first call.
var padding = strings.Repeat(" ", syntax.MinFoldedSource)

func TestCases(t *testing.T) {
	for _, c := range Cases() {
		t.Run(c.Name, func(t *testing.T) {
			assert.Equal(t, c.Want, Output(t, "a.ts", c.Source))
			assert.Equal(t, c.Want, Output(t, "a.ts", c.Source+padding), "deferred")
			if c.Name != "const enums" { // which rise only at the top level
				assert.Equal(t, c.Want, Output(t, "a.cts", "(<T>(): void => { (function () {"+c.Source+"})() })()"+padding), "within deferred")
			}
		})
	}
}

func importFrom(t *testing.T, sources map[string]string, suffix string) (*pith.Object, error) {
	files := fstest.MapFS{}
	for name, source := range sources {
		files[name] = &fstest.MapFile{Data: []byte(source + suffix)}
	}
	rt := pith.New(pith.WithModules(files))
	t.Cleanup(rt.Close)
	return rt.Import(t.Context(), "main.ts")
}

func TestModules(t *testing.T) {
	const types = `export interface T {}; export type U = 1; export const v = 1; export default interface D {}; globalThis.ran = true`
	for name, c := range map[string]struct{ main, other, want string }{
		"unused imports go": {`import D, {T} from "./x"; import * as all from "./x"; import {} from "./x"; import {type U} from "./no";
			import type N from "./no"; import type * as M from "./no"; import type R = require("./no"); export type {A} from "./no";
			export type * as B from "./no"; export {type C} from "./no"; export default (<T>globalThis as all.T).ran`, types, "undefined"},
		"a bare import stays": {`import "./x"; export default globalThis.ran`, types, "true"},
		"values stay":         {`import {T, v, type U as W} from "./x"; function f(a: T) { return {v} } export default f().v`, types, "1"},
		"hidden by a local":   {`import {T, U} from "./x"; function f(T) { const U = 1; return T + U } export default f(1)`, types, "2"},
		"declared again":      {`import {T} from "./x"; const T = 3; export default T`, types, "3"},
		"not seen by eval":    {`import {v} from "./x"; export default eval("typeof v")`, types, "undefined"},
		"types exported again": {`import * as me from "./main"; import {U, v} from "./x"; export {U, v}; export {T, v as w} from "./x";
			interface I {} declare const d: 1; import type {N} from "./no"; export {I, d, N}; export default () => Object.keys(me)`, types, "default,v,w"},
		"type as a name": {`import type, {type as as, type as b, type as as c} from "./x"; export default [type, as, b]`,
			`const type = 2; export {type}; export default 1`, "1,2,2"},
		"declarations": {`import * as x from "./x.js"; export default [Object.keys(x), x.E.B, x.N.f(), x.f.n, x.g(), x.default.name]`,
			`export enum E { A } export const enum C { A } export enum E { B = 2 } export namespace N { export const f = () => C.A }
			export function f(): void; export function f() {} export namespace f { export const n = 3 } export namespace Types { type A = 1 }
			export abstract class A {} export declare const d: 1; export import g = N.f; export default abstract class Z {} export as namespace X`,
			"A,C,E,N,default,f,g,2,0,3,0,Z"},
		"default overloads": {`import f from "./x"; export default f()`, `export default function f(): 1; export default function f() { return 1 }`, "1"},
		"a default type":    {`import * as x from "./x"; export default Object.keys(x).length`, `type T = 1; export default T`, "0"},
		"export =":          {`import a = require("./x"); import b from "./x"; import no = require("./no"); export default [a(), a === b]`, `export = () => 1`, "1,true"},
		"require a module":  {`import x = require("./x"); export default x.v`, types, "1"},
		"eval in namespace": {`namespace N { export let a = 1; eval("a++") } export default N.a`, "", "2"},
	} {
		for _, suffix := range []string{"", padding} {
			module, err := importFrom(t, map[string]string{"main.ts": c.main, "x.ts": c.other}, suffix)
			require.NoError(t, err, name)
			got := pithtest.Must(module.Get("default"))
			if strings.Contains(c.main, "export default () =>") {
				got = pithtest.Must(got.Call(t.Context()))
			}
			assert.Equal(t, c.want, strings.NewReplacer("[", "", "]", "", "'", "", " ", "").Replace(got.String()), name)
		}
	}
}

func TestATypeImportedAsAValueIsAnError(t *testing.T) {
	_, err := importFrom(t, map[string]string{"main.ts": `import {T} from "./x"; T`, "x.ts": `export {T} from "./y"`, "y.ts": `export type T = 1`}, "")
	assert.ErrorContains(t, err, `"x.ts" has no export named "T"`)
}

func TestSpecifiers(t *testing.T) {
	files := map[string]string{"js.js": `import "./a.js"`, "bad.ts": "let a: = 1"}
	for _, name := range []string{"a.ts", "b.mts", "c.cts", "both.js", "both.ts", "dir/index.ts", "index.ts", "a.b.ts", "plain.js"} {
		files[name] = fmt.Sprintf("export default %q", name)
	}
	load := func(specifier string) (*pith.Object, error) {
		files["main.ts"] = fmt.Sprintf("import name from %q; export default name", specifier)
		return importFrom(t, files, "")
	}
	for specifier, want := range map[string]string{
		"./a.ts": "a.ts", "./a.js": "a.ts", "./a": "a.ts", "./b.mjs": "b.mts", "./c.cjs": "c.cts", "./both.js": "both.js",
		"./both": "both.ts", "./dir": "dir/index.ts", ".": "index.ts", "./a.b": "a.b.ts", "./plain": "plain.js",
	} {
		module, err := load(specifier)
		require.NoError(t, err, specifier)
		assert.Equal(t, want, pithtest.Must(module.Get("default")).String())
	}
	_, err := load("./no.js")
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "no.js, nor no.ts")
	assert.ErrorIs(t, pithtest.ErrorOf(load("../a")), fs.ErrPermission)
	assert.ErrorIs(t, pithtest.ErrorOf(load("./js.js")), fs.ErrNotExist, "JavaScript means the name that it gives")
	assert.ErrorContains(t, pithtest.ErrorOf(load("./bad")), "bad.ts:1:8")
}

func TestCommonJSScript(t *testing.T) {
	assert.Equal(t, `"a!"`, Output(t, "a.cts", `var module = {}, require = (name: string) => name;
		import type {T} from "t"; import a = require("a"); export interface I {} export = a + "!"; out(module.exports)`))
}

func TestDeclarationFile(t *testing.T) {
	_, err := pith.CompileModule("a.d.ts", `import {A} from "a"; export const a: A; export function f(): void; export class C { m(): void }
		export namespace N { const b: 1 } declare const c: 1; export {c}; export default function g(): void`)
	assert.NoError(t, err)
}

func TestPositionsAreThoseOfTheSource(t *testing.T) {
	for _, suffix := range []string{"", padding} {
		_, err := importFrom(t, map[string]string{"main.ts": "interface I {\n}\nnamespace N { export function f<T>(a: T): T { throw new Error('no') } }\nN.f<I>({})"}, suffix)
		assert.ErrorContains(t, err, "main.ts:3:53")
	}
}

func TestTextOfAFunction(t *testing.T) {
	assert.Equal(t, `"function f(a, b = 1) { return a; }"`,
		Output(t, "a.ts", `function f<T>(this: I, a?: T, b: number = 1): T { return a! as T; } out(String(f))`))
}

func TestErrors(t *testing.T) {
	const advice = "not supported; bundle the source first, as github.com/pith/pith/examples/esbuild does"
	for _, c := range [][3]string{
		{"a.js", `let a: number`, `1:6: SyntaxError: expected ";"`},
		{"a.ts", `let a: Array<number = 1`, `1:21: SyntaxError: expected ">"`},
		{"a.ts", `type A = {a: 1 b: 2}`, `1:16`},
		{"a.ts", `(a: 1)`, `expected "=>"`},
		{"a.ts", `f(a?)`, `found "?"`},
		{"a.ts", `<T extends U>(a)`, `found ">"`},
		{"a.ts", `function f(public a) {}`, `"public" is a reserved word`},
		{"a.ts", `class A { constructor(public {a}) {} }`, "must be a plain name"},
		{"a.ts", `class A extends B { constructor(public a) { if (a) super() } }`, "must call super() as a statement"},
		{"a.ts", `enum A { B = "b", C }`, "needs a value"},
		{"a.ts", `enum A { B, B }`, "already been declared"},
		{"a.ts", `let A; enum A {}`, "already been declared"},
		{"a.ts", `import {a} from "a"; import {a} from "b"`, "already been declared"},
		{"a.ts", `function f() { namespace N {} }`, "only at the top level"},
		{"a.ts", `namespace N { await 1 }`, "await"},
		{"a.ts", `export {missing}`, "does not declare"},
		{"a.ts", `declare class A {`, `expected "}"`},
		{"a.ts", `@sealed class A {}`, "1:1: SyntaxError: decorators are " + advice},
		{"a.ts", `class A { constructor(@Inject() a) {} }`, "decorators are " + advice},
		{"a.js", `class A { @bound m() {} }`, "decorators are " + advice},
		{"a.ts", `class A { static s = this.a; f = () => this.a; b = [this.a + 1]; constructor(private a) {} }`, `1:53: SyntaxError: the parameter property "a" is still undefined`},
		{"a.ts", `class A { accessor a }`, advice},
		{"a.ts", `const a = <div>hello</div>`, "1:11: SyntaxError: JSX is " + advice},
		{"a.ts", "const a = <ul>\n<li>{b}</li>\n</ul>", "JSX is " + advice},
		{"a.ts", `const a = <Item key="b" />`, "JSX is " + advice},
		{"a.ts", `const a = <></>`, "JSX is " + advice},
		{"a.jsx", `const a = <br/>`, "JSX is " + advice},
		{"a.tsx", `const a: 1 = 1`, "JSX is " + advice},
	} {
		_, err := pith.CompileModule(c[0], c[1])
		assert.ErrorContains(t, err, c[2], c[1])
	}
}

func FuzzTypeScript(f *testing.F) {
	for _, c := range Cases() {
		f.Add(c.Source)
	}
	f.Add(`import a, {type b, c} from "./a.ts"; import d = require("./a.ts"); export {b, c}; export enum E {} export = d`)
	f.Fuzz(checkAnySource)
}

// Changes to tokens reach the compiler far more often than the fuzzer's changes to bytes.
func TestMutatedCases(t *testing.T) {
	token, random, cases := regexp.MustCompile(`\s*(\w+|=>|\S)`), rand.New(rand.NewPCG(1, 2)), Cases()
	for range 500 {
		tokens := token.FindAllString(cases[random.IntN(len(cases))].Source, -1)
		tokens[random.IntN(len(tokens))] = []string{"", tokens[random.IntN(len(tokens))]}[random.IntN(2)]
		checkAnySource(t, strings.Join(tokens, ""))
	}
}

// checkAnySource checks that source gives a syntax error or runs, and never panics.
func checkAnySource(t *testing.T, source string) {
	for _, compile := range []func(name, src string) (*pith.Program, error){pith.Compile, pith.CompileModule} {
		_, err := compile("a.ts", source)
		program, deferredErr := compile("a.ts", source+"\n"+padding)
		require.Equal(t, err == nil, deferredErr == nil, "%v, but deferred: %v", err, deferredErr)
		if err != nil {
			require.ErrorAs(t, err, new(*pith.SyntaxError))
			continue
		}
		rt := pith.New(pith.WithStepLimit(10_000), pith.WithMemoryLimit(16<<20))
		pithtest.EvalOK(t, rt, `function out(...values) { values.map(String) }`)
		_, err = rt.Run(t.Context(), program)
		require.NotErrorAs(t, err, new(*pith.PanicError), source)
		rt.Close()
	}
}
