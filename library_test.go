package pith_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"net/netip"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// The library of these tests is written as a third party would write URL.

type link struct {
	Host   string // exported, which must not show
	path   string
	params *params
	tag    pith.Value
}

type params struct{ pairs [][2]string }

// signedLink extends link in Go.
type signedLink struct {
	link
	key string
}

type marker struct{}

func newLink(b *pith.Budget, text string) (*link, error) {
	if err := b.Alloc(int64(len(text))); err != nil {
		return nil, err
	}
	u, err := url.Parse(strings.Clone(text))
	if err != nil || u.Host == "" {
		return nil, pith.TypeErrorf("invalid link %.20q", text)
	}
	l := &link{Host: u.Host, path: u.Path, params: new(params)}
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		if name, value, ok := strings.Cut(pair, "="); ok {
			l.params.add(name, value)
		}
	}
	return l, nil
}

func (l *link) String() string {
	var query []string
	for name, value := range l.params.all() {
		query = append(query, name+"="+value)
	}
	return strings.TrimSuffix("https://"+l.Host+l.path+"?"+strings.Join(query, "&"), "?")
}

func (p *params) add(name, value string) { p.pairs = append(p.pairs, [2]string{name, value}) }

func (p *params) all() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, pair := range p.pairs {
			if !yield(pair[0], pair[1]) {
				return
			}
		}
	}
}

var (
	paramsClass = &pith.Class[params]{
		Name:     "Params",
		Methods:  map[string]any{"entries": (*params).all, "[Symbol.iterator]": (*params).all},
		Mutators: map[string]any{"add": (*params).add},
		Getters:  map[string]any{"size": func(p *params) int { return len(p.pairs) }},
		Holds:    func(p *params, _ func(any)) int64 { return int64(cap(p.pairs)) * 32 },
	}
	linkClass = &pith.Class[link]{
		Name: "Link",
		New:  newLink,
		Methods: map[string]any{
			"toString": (*link).String, "toJSON": (*link).String,
			"self":     func(l *link) *link { return l },
			"sameHost": func(l *link, other link) bool { return l.Host == other.Host },
			"[Symbol.toPrimitive]": func(l *link, hint string) any {
				if hint == "number" {
					return len(l.params.pairs)
				}
				return l.String()
			},
		},
		Getters: map[string]any{
			"host": func(l *link) string { return l.Host }, "path": func(l *link) string { return l.path },
			"params": func(l *link) *params { return l.params }, "tag": func(l *link) pith.Value { return l.tag },
		},
		Setters: map[string]any{"path": func(l *link, path string) { l.path = path }, "tag": func(l *link, v pith.Value) { l.tag = v }},
		Statics: map[string]any{"parse": newLink, "SCHEME": "https"},
		Holds: func(l *link, hold func(any)) int64 {
			hold(l.params)
			hold(l.tag)
			return int64(len(l.Host) + len(l.path))
		},
	}
	signedClass = &pith.Class[signedLink]{
		Name: "SignedLink", Extends: linkClass,
		New: func(text, key string) (*signedLink, error) {
			l, err := newLink(nil, text)
			if err != nil {
				return nil, err
			}
			return &signedLink{*l, key}, nil
		},
		Methods: map[string]any{"sign": func(s *signedLink) string { return s.Host + ":" + s.key }},
	}

	links = &pith.Library{
		Globals: map[string]any{
			"Link": linkClass, "SignedLink": signedClass,
			"Marker": &pith.Class[marker]{Name: "Marker", New: func() *marker { return new(marker) }},
			"net":    map[string]any{"ports": map[string]int{"https": 443}, "hostOf": func(l *link) string { return l.Host }, "größe": 2},
			"spin":   func(b *pith.Budget, n int64) error { return b.Step(n) },
			"grab":   func(n int64, b *pith.Budget) { _ = b.Alloc(n) },
			"notes":  pith.Lazy(func() *params { return new(params) }),
			"count":  pith.FromModule("links:count", "count"),
		},
		Modules: map[string]pith.Module{
			"links":       {Exports: map[string]any{"default": linkClass, "limit": 3}},
			"links:count": {Source: `import { step } from "#private"; let n = 0; export const count = () => n += step`},
			"#private":    {Exports: map[string]any{"step": 2}},
		},
		Additions: map[string]map[string]any{
			"String.prototype": {"toLink": func(c *pith.Call) (*link, error) { return newLink(nil, c.This().String()) }},
			"Number.prototype": {"toLocaleString": func() string { return "many" }},
		},
		Classes: []any{paramsClass},
	}
)

// outcome is a result as text, or an exception's first line.
func outcome[T any](v T, err error) string {
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		return first
	}
	return fmt.Sprint(v)
}

func TestLibraryInRuntimeAndExpr(t *testing.T) {
	require.NoError(t, links.Check())
	for src, want := range map[string]string{
		`Object.getPrototypeOf(new Link("//a")) === Link.prototype && Link.prototype.constructor === Link`:                       "true",
		`[Link.name, Link.length, Link.SCHEME, Object.prototype.toString.call(Link.parse("//a"))]`:                               "Link,1,https,[object Link]",
		`[Reflect.ownKeys(new Link("//a")).length, "Host" in new Link("//a")]`:                                                   "0,false",
		`Object.getOwnPropertyNames(Link.prototype)`:                                                                             "constructor,host,params,path,sameHost,self,tag,toJSON,toString",
		`Object.getOwnPropertyDescriptor(Link.prototype, "path").set.name`:                                                       "set path",
		`(l => (l.path = "/b", l.params.add("q", "1"), l))(new Link("//a"))`:                                                     "https://a/b?q=1",
		`(l => l.params === l.params && l.self() === l)(new Link("//a"))`:                                                        "true",
		`[[...new Link("//a?x=1&y=2").params], new Link("//a?x=1").params.entries().next().value]`:                               "x,1,y,2,x,1",
		`[+new Link("//a?x=1&y=2"), JSON.stringify({ l: new Link("//a") })]`:                                                     `2,{"l":"https://a"}`,
		`(s => [s instanceof Link, s.host, s.sign(), s.self() === s, net.hostOf(s), s.sameHost(s)])(new SignedLink("//a", "k"))`: "true,a,a:k,true,a,true",
		`Object.getPrototypeOf(SignedLink) === Link`:                                                                             "true",
		`(m => [m instanceof Link, m.host, m.n, m.secret(), m.self() === m])(new (class extends SignedLink {
			n = 1; #s = 2; constructor() { super("//a", "k") } get host() { return super.host + "!" } secret() { return this.#s } }))`: "true,a!,1,2,true",
		`new Marker() !== new Marker()`:                          "true",
		`["//a/b".toLink().path, (5).toLocaleString()]`:          "/b,many",
		`[net.ports.https, net.größe, count(), count()]`:         "443,2,2,4",
		`notes === notes && notes.size`:                          "0",
		`Object.getOwnPropertyNames(globalThis).includes("net")`: "true",
		`new Link("nope")`:                                       `TypeError: invalid link "nope"`,
		`Reflect.apply(Link, null, ["//a"])`:                     "TypeError: constructor Link requires new",
		`Reflect.construct(notes.constructor, [])`:               "TypeError: script cannot construct a Params",
		`SignedLink.prototype.sign.call(new Link("//a"))`:        "TypeError: SignedLink.sign needs a SignedLink as this, not an instance of Link",
		`net.hostOf(JSON.parse('{"Host":"a"}'))`:                 "TypeError: hostOf: argument 1: cannot use an object as pith_test.link",
		`(p => p.https = 1)([net.ports][0])`:                     `TypeError: cannot set "https": this map[string]int is read-only`,
		`spin(1e9)`:                                              "pith: step limit exceeded",
		`(() => { try { grab(1e9) } catch {} })()`:               "pith: memory limit exceeded",
	} {
		src := "String(" + src + ")"
		opts := []pith.Option{pith.WithLibrary(links), pith.WithStepLimit(1e6), pith.WithMemoryLimit(1 << 24)}
		assert.Contains(t, outcome(pith.New(opts...).Eval(src)), want, src)
		rule, err := pith.CompileExpr[struct{}, string](src, append(opts, pith.WithLooseChecks())...)
		if assert.NoError(t, err, src) {
			for range 3 { // nothing may be left over
				assert.Contains(t, outcome(rule.Eval(t.Context(), struct{}{})), want, src)
			}
		}
	}
}

func TestRuntimesHaveTheirOwnLibraries(t *testing.T) {
	other := &pith.Library{Globals: map[string]any{"Link": 1}, Options: []pith.Option{pith.WithTimers()}}
	const probe = `[typeof Link, typeof "".toLink, typeof setTimeout].join()`
	for want, opts := range map[string][]pith.Option{
		"undefined,undefined,undefined": nil,
		"function,function,undefined":   {pith.WithLibrary(links), pith.WithLibrary(links)},
		"number,undefined,function":     {pith.WithLibrary(other)},
		"number,function,function":      {pith.WithLibrary(links), pith.WithLibrary(other)},
		"string,function,undefined":     {pith.WithGlobals(map[string]any{"Link": "host"}), pith.WithLibrary(links)},
	} {
		assert.Equal(t, want, outcome(pith.New(opts...).Eval(probe)))
	}
	rule := pithtest.Must(pith.CompileExpr[struct{}, string](`typeof setTimeout + Link`, pith.WithLibrary(other)))
	assert.Equal(t, "undefined1", outcome(rule.Eval(t.Context(), struct{}{})))

	with, without := pith.New(pith.WithLibrary(links)), pith.New()
	for rt, want := range map[*pith.Runtime]string{with: "a,", without: "a,a"} {
		require.NoError(t, rt.Set("l", pithtest.Must(newLink(nil, "//a"))))
		assert.Equal(t, want, outcome(rt.Eval(`[l.host, l.Host].join()`)))
	}
	assert.ErrorContains(t, without.Set("Link", linkClass), "cannot use a Go value of type")
}

func TestRulesAreCheckedAgainstTheirOwnLibraries(t *testing.T) {
	type request struct {
		Origin link
		Seen   []link
		Text   string
	}
	env := request{*pithtest.Must(newLink(nil, "//a?x=1")), []link{*pithtest.Must(newLink(nil, "//b"))}, "//b"}
	for _, src := range []string{
		`origin.host === "a" && origin.params.size === 1`,
		`seen.some(l => l.sameHost(new Link(text)))`,
		`new SignedLink(text, "k").sameHost(origin) === false`,
		`net.hostOf(new SignedLink(text, "k")) === "b" && net.ports.https === 443`,
		`text.toLink()?.host === "b" && Link.SCHEME === "https" && origin instanceof Link`,
		`[...(origin.params ?? [])].length === 1 && count() === 2`,
	} {
		pithtest.RuleGives(t, src, env, true, pith.WithLibrary(links))
	}
	for src, want := range map[string]string{
		`new Lnik(text)`:               `did you mean "Link"`,
		`origin.hots === "a"`:          `did you mean "host"`,
		`origin.Host === "a"`:          `unknown field "Host"`,
		`seen.some(l => l.samehost())`: `did you mean "sameHost"`,
		`origin.params.size === "1"`:   "number",
		`new Link(1)`:                  "argument 1 of Link must be string",
		`spin()`:                       "takes 1 argument",
		`spin("a")`:                    "argument 1 of spin must be int64",
		`origin.sameHost({})`:          "argument 1 of origin.sameHost must be",
		`net.hostof(origin)`:           `did you mean "hostOf"`,
		`text.toLink().hots`:           `did you mean "host"`,
	} {
		var refusal *pith.CheckError
		if _, err := pith.CompileExpr[request, any](src, pith.WithLibrary(links)); assert.ErrorAs(t, err, &refusal, src) {
			assert.Contains(t, refusal.Error(), want)
		}
	}
	for src, want := range map[string]string{`new Link(text)`: `unknown name "Link"`, `text.toLink()`: `unknown method "toLink"`, `origin.params`: "unknown field"} {
		assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[request, any](src)), want)
	}
}

func TestAClassThatMarshalsItselfHasToJSON(t *testing.T) {
	type address struct{ netip.Addr }
	rt := pith.New(pith.WithLibrary(&pith.Library{Classes: []any{&pith.Class[address]{Name: "Address"}}}))
	require.NoError(t, rt.Set("all", []address{{netip.IPv6Loopback()}}))
	assert.Equal(t, `["::1"]`, outcome(rt.Eval(`JSON.stringify(all)`)))
}

func TestLibraryGlobalsAreOrdinaryVariables(t *testing.T) {
	for src, want := range map[string]string{
		`count = 1; notes = 2; Link = 3; [count, notes, Link]`:                                   "1,2,3",
		`let count = 1; function notes() {} var Link; [count, typeof notes, Link.name]`:          "1,function,Link",
		`delete count; delete Link; [typeof count, typeof Link]`:                                 "undefined,undefined",
		`count(); Object.keys(Object.getOwnPropertyDescriptor(globalThis, "count"))`:             "value,writable,enumerable,configurable",
		`Object.freeze(globalThis); notes.add("a", "b"); [count(), count(), notes.size]`:         "2,4,1",
		`Link.prototype.loud = function () { return this.host + "!" }; [new Link("//a").loud()]`: "a!",
		`Object.keys(globalThis).concat("none")`:                                                 "none",
	} {
		v := pithtest.EvalOK(t, pith.New(pith.WithLibrary(links)), src)
		assert.Equal(t, want, outcome(v.ToString()), src)
	}
}

func TestLibraryModules(t *testing.T) {
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			rt := pith.New(pith.WithLibrary(links))
			assert.NoError(t, rt.DefineModule("#private", map[string]any{"step": 100}))
			main := pithtest.Must(pith.CompileModule("main.js", `import L, { limit } from "links"; import { count as c } from "links:count";
				export default [L === Link, limit, c === count, c()].join()`))
			assert.Equal(t, "true,3,true,2", outcome(pithtest.Must(rt.Run(t.Context(), main)).Object().Get("default")))
		})
	}
	wg.Wait()
	_, err := pith.New(pith.WithLibrary(links)).Import(t.Context(), "#private")
	assert.ErrorContains(t, err, "no such module")

	broken := &pith.Library{
		Globals: map[string]any{
			"a": pith.FromModule("syntax", "a"), "b": pith.FromModule("waits", "b"), "c": pith.FromModule("empty", "c"),
			"d": pith.Lazy(func() (int, error) { return 0, errors.New("no d") }), "e": make(chan<- int),
			"f": pith.Lazy(func(c *pith.Call) (pith.Value, error) { return c.Runtime().Get("f") }),
		},
		Modules: map[string]pith.Module{"syntax": {Source: "export let a = ;"}, "waits": {Source: "export let b = await 1"}, "empty": {}},
	}
	var fault *pith.SyntaxError
	require.ErrorAs(t, broken.Check(), &fault)
	for name, want := range map[string]string{
		"a": "SyntaxError", "b": "awaits at the top level", "c": `has no export "c"`, "d": "no d", "e": "chan<- int", "f": "RangeError",
	} {
		assert.Contains(t, outcome(pith.New(pith.WithLibrary(broken), pith.WithCallDepth(50)).Eval(name)), want)
	}
}

func TestInstancesInHostData(t *testing.T) {
	type page struct {
		Next  *link
		Home  link
		ByKey map[string]link
	}
	newPage := func() *page {
		l := func() *link { return pithtest.Must(newLink(nil, "//a/p?x=1")) }
		return &page{l(), *l(), map[string]link{"k": *l()}}
	}
	p, rt := newPage(), pith.New(pith.WithLibrary(links))
	require.NoError(t, rt.Set("p", p))
	pithtest.EvalOK(t, rt, `p.home.path = "/h"; p.byKey.k.path = "/k"; p.next = new SignedLink("//s", "k")`)
	assert.Equal(t, "/h /k s", p.Home.path+" "+p.ByKey["k"].path+" "+p.Next.Host)
	assert.Equal(t, "s", pithtest.Must(pith.As[*link](pithtest.EvalOK(t, rt, `new SignedLink("//s", "k")`))).Host)

	p = newPage()
	require.NoError(t, rt.Set("p", pith.ReadOnly(p)))
	for _, src := range []string{`p.next.path = "/x"`, `p.home.params.add("a", "b")`, `p.byKey.k.self().params.add("a", "b")`} {
		assert.Contains(t, outcome(rt.Eval(src)), "read-only", src)
		rule, err := pith.CompileExpr[struct{ P *page }, any]("(p => "+src+")([p][0])", pith.WithLibrary(links), pith.WithLooseChecks())
		require.NoError(t, err)
		assert.Contains(t, outcome(rule.Eval(t.Context(), struct{ P *page }{p})), "read-only", src)
	}
	require.NoError(t, rt.Set("mine", newPage()))
	assert.Contains(t, outcome(rt.Eval(`mine.next = p.next`)), "cannot store a read-only")
	assert.Equal(t, newPage(), p)

	rule := pithtest.Must(pith.CompileExpr[*page, *link](`home.sameHost(next) && next.path === "/p" ? new Link("//b") : next`, pith.WithLibrary(links)))
	assert.Equal(t, "b", pithtest.Must(rule.Eval(t.Context(), p)).Host)
}

func TestAGettersInstanceKeepsWhatScriptAdded(t *testing.T) {
	rt := pith.New(pith.WithLibrary(links))
	pithtest.EvalOK(t, rt, `var l = new Link("//a"); l.params.note = 1; 0`)
	rt.Usage()
	runtime.GC()
	assert.Equal(t, "1", outcome(rt.Eval(`l.params.note`)))
}

func TestWhatInstancesHoldCounts(t *testing.T) {
	for _, body := range []string{
		`all.push(new Link("//a/" + "x".repeat(1e4)))`,
		`all.push(new SignedLink("//a/" + "x".repeat(1e4), ""))`,
		`const l = new Link("//a"); l.tag = new Uint8Array(1e4); all.push(l)`,
	} {
		const loop = `var all = []; for (let i = 0; i < 400; i++) { %s; all.length %%= %d }`
		opts := []pith.Option{pith.WithLibrary(links), pith.WithMemoryLimit(1 << 20)}
		assert.ErrorIs(t, pithtest.ErrorOf(pith.New(opts...).Eval(fmt.Sprintf(loop, body, 1000))), pith.ErrMemoryLimit, body)
		assert.NoError(t, pithtest.ErrorOf(pith.New(opts...).Eval(fmt.Sprintf(loop, body, 10))), body)
	}
}

func TestBudget(t *testing.T) {
	var kept *pith.Budget
	ctx, cancel := context.WithCancel(t.Context())
	rt := pithtest.RuntimeWith(t, map[string]any{
		"keep": func(b *pith.Budget) error { kept = b; return cmp.Or(b.Step(5000), b.Step(-9), b.Alloc(-9)) },
		"forever": func(b *pith.Budget) iter.Seq[int] {
			return func(func(int) bool) {
				for cancel(); b.Step(1) == nil; {
					runtime.Gosched()
				}
			}
		},
	})
	pithtest.EvalOK(t, rt, `keep()`)
	assert.InDelta(t, 5000, rt.Usage().Steps, 200)
	assert.ErrorContains(t, kept.Alloc(1), "no entry in progress")
	assert.ErrorIs(t, pithtest.ErrorOf(rt.EvalContext(ctx, `[...forever()]`)), context.Canceled)
	assert.ErrorContains(t, rt.Set("f", pith.Async(func(*pith.Budget) {})), "only the runtime's goroutine")
}

func TestLibraryFaults(t *testing.T) {
	type pointing struct{ *link }
	global := func(v any) *pith.Library { return &pith.Library{Globals: map[string]any{"x": v}} }
	cycle := map[string]any{}
	cycle["a"], cycle["b"] = cycle, cycle
	for want, lib := range map[string]*pith.Library{
		"the Library is nil":        nil,
		"it needs a Name":           global(&pith.Class[link]{}),
		"must be a *Class":          global(pith.Class[link]{Name: "L"}),
		"must be a struct":          global(&pith.Class[int]{Name: "L"}),
		"New must return":           global(&pith.Class[link]{Name: "L", New: func() link { return link{} }}),
		"first parameter must be":   global(&pith.Class[link]{Name: "L", Methods: map[string]any{"m": func(link) {}}}),
		"cannot be Async":           global(&pith.Class[link]{Name: "L", Methods: map[string]any{"m": pith.Async((*link).String)}}),
		"a getter takes no":         global(&pith.Class[params]{Name: "L", Getters: map[string]any{"m": (*params).add}}),
		"a setter takes one":        global(&pith.Class[params]{Name: "L", Setters: map[string]any{"m": (*params).add}}),
		"the name is taken":         global(&pith.Class[link]{Name: "L", Methods: map[string]any{"constructor": (*link).String}}),
		"not a well-known symbol":   global(map[string]any{"[Symbol.iterate]": 1}),
		"cannot be a name":          global(map[string]any{"0": 1}),
		"the first field":           global(&pith.Class[pointing]{Name: "L", Extends: linkClass}),
		"already has the class":     {Classes: []any{linkClass, &pith.Class[link]{Name: "L"}}},
		"the function is nil":       global((func())(nil)),
		"nested too deeply":         global(cycle),
		"Lazy needs a function":     global(pith.Lazy(func(int) int { return 0 })),
		"has no module":             global(pith.FromModule("m", "x")),
		"not a path":                {Modules: map[string]pith.Module{"./m.js": {}}},
		"more than one of":          {Modules: map[string]pith.Module{"m": {Source: "1", Exports: map[string]any{}}}},
		"not from CompileModule":    {Modules: map[string]pith.Module{"m": {Program: pithtest.Must(pith.Compile("", "1"))}}},
		"NaN cannot be replaced":    {Globals: map[string]any{"NaN": 1}},
		"some cannot be replaced":   {Additions: map[string]map[string]any{"Array.prototype": {"some": 1}}},
		"no such built-in object":   {Additions: map[string]map[string]any{"Math.PI": {"x": 1}}},
		"cannot add to this object": {Additions: map[string]map[string]any{"Object.prototype": {"x": 1}}},
	} {
		assert.ErrorContains(t, lib.Check(), want)
		assert.Panics(t, func() { pith.WithLibrary(lib) }, want)
	}
}

func TestALibraryMayHaveManyObjects(t *testing.T) {
	lib := &pith.Library{Globals: map[string]any{}}
	for i := range 600 {
		lib.Globals[fmt.Sprint("space", i)] = map[string]any{"n": i}
	}
	const sum = `let sum = 0; for (let i = 0; i < 600; i++) sum += globalThis["space" + i].n; sum`
	assert.Equal(t, "179700", outcome(pith.New(pith.WithLibrary(lib)).Eval(sum)))
}

func TestAnUntouchedLibraryAllocatesNothing(t *testing.T) {
	opts := []pith.Option{pith.WithStepLimit(1)}
	without := testing.AllocsPerRun(20, func() { pith.New(opts...) })
	assert.Equal(t, without, testing.AllocsPerRun(20, func() { pith.New(opts[0], pith.WithLibrary(links)) }))
}

// BenchmarkUntouchedLibrary gives both an option, since the first one has a cost of its own.
func BenchmarkUntouchedLibrary(b *testing.B) {
	without := []pith.Option{pith.WithStepLimit(1)}
	for i, opts := range [][]pith.Option{without, append(slices.Clip(without), pith.WithLibrary(links))} {
		b.Run([]string{"without", "with"}[i], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				pith.New(opts...)
			}
		})
	}
}
