package bridge_test

import (
	"fmt"
	"io/fs"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type clicks struct{ Count int }

func (t *clicks) Bump() int      { t.Count++; return t.Count }
func (t *clicks) Twin() *clicks  { return &clicks{t.Count} }
func (t *clicks) Self() *clicks  { return t }
func (t *clicks) Hidden() string { return "hidden" }
func (t *clicks) String() string { return fmt.Sprint("tally ", t.Count) }

type wordList []string

func TestConstructorsHaveRealPrototypes(t *testing.T) {
	type single struct{ N int } // not clicks, since a type inherits from whichever of its constructors is set first
	only := new(single)
	globals := map[string]any{
		"Tally":   pith.Constructor(func(n int) *clicks { return &clicks{n} }),
		"Only":    pith.Constructor(func() *single { return only }),
		"Printer": pith.Constructor(func() fmt.Stringer { return new(clicks) }),
		"Words":   pith.Constructor(func(words ...string) *wordList { return new(wordList(words)) }),
		"Table":   pith.Constructor(func() map[string]int { return map[string]int{} }),
		"Missing": pith.Constructor(func(path string) *fs.PathError { return &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist} }),
		"countOf": func(t *clicks) int { return t.Count },
	}
	const sub = `class Sub extends Tally {
		label = "x"; #secret = 3;
		constructor() { super(10); this.count++; this.extra = [] }
		bump() { return super.bump() * 100 }
		get secret() { return this.#secret }
	}; const s = new Sub;`
	for src, want := range map[string]string{
		`const t = new Tally(1); [Object.getPrototypeOf(t) === Tally.prototype, t.constructor === Tally]`:                                                  "true,true",
		`Tally.prototype.double = function () { return 2 * this.count }; new Tally(2).twin().double()`:                                                     "4",
		`[Tally.prototype.bump.call(new Tally(1)), "hidden" in Tally.prototype]`:                                                                           "2,false",
		`try { new Tally(1).cuont = 2 } catch (e) { e.name }`:                                                                                              "TypeError",
		sub + `[s instanceof Sub, s instanceof Tally, new Tally(1) instanceof Sub, s.self() === s]`:                                                        "true,true,false,true",
		sub + `[s.bump(), s.count, countOf(s), s.secret, s.label, "" + s]`:                                                                                 "1200,12,12,3,x,tally 12",
		sub + `delete s.extra; [Object.keys(s), JSON.stringify(s), "bump" in s]`:                                                                           `Count,label,{"Count":11,"label":"x"},true`,
		sub + `try { s.count = "a" } catch (e) { e.name }`:                                                                                                 "TypeError",
		sub + `[s, new Tally(1), s, new Sub].map(t => t.bump())`:                                                                                           "1200,2,1300,1200",
		`class P extends Printer { bump() { return "own" } }; [new P().bump(), new P().twin().count, new P() + ""]`:                                        "own,0,tally 0",
		`class W extends Words { n = 1; get last() { return this.at(-1) } }; const w = new W("a"); w.push("b"); [w.last, w.n, w.length, Array.isArray(w)]`: "b,1,2,true",
		`class T extends Table { a = 1; get b() { return this.a + 1 } }; [new T().b, JSON.stringify(new T)]`:                                               `2,{"a":1}`,
		`class M extends Missing { code = 2 }; const m = new M("f"); [m instanceof M, m instanceof Error, m.code, m.message]`:                              "true,true,2,open f: file does not exist",
		`class A extends Only {}; class B extends Only {}; const a = new A; try { new B } catch (e) { e.message }`:                                         "a class cannot extend Only, which returned an object that has a class already",
	} {
		rt := pithtest.RuntimeWith(t, globals, pith.WithMethods(func(_ reflect.Type, name string) bool { return name != "Hidden" }))
		got, err := pithtest.EvalOK(t, rt, src).ToString()
		require.NoError(t, err)
		assert.Equal(t, want, got, src)
	}
	for range 2 {
		pithtest.RuleGives(t, `(T => Object.getPrototypeOf(new T(1)) === T.prototype && new (class extends T { n = 2 })(3).n)([Tally][0])`, struct{}{}, 2, pith.WithGlobals(globals))
	}
}
