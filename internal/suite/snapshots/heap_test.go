package snapshots

import (
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func snapshotOf(t testing.TB, rt *pith.Runtime) *pith.Snapshot {
	t.Helper()
	s, err := rt.Snapshot()
	require.NoError(t, err)
	return s
}

// outcome runs src, awaits its value, and returns that or the error as text.
func outcome(rt *pith.Runtime, src string) string {
	v, err := rt.Eval(src)
	return awaited(rt, v, err)
}

func awaited(rt *pith.Runtime, v pith.Value, err error) string {
	if err == nil {
		v, err = rt.Await(context.Background(), v)
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return v.String()
}

// requireCopiesAlike runs after, which should change what it reads, in the original and
// in copies of every kind: one after another, at once, after a census, and from a snapshot of a copy.
func requireCopiesAlike(t *testing.T, rt *pith.Runtime, after, want string) {
	t.Helper()
	s := snapshotOf(t, rt)
	require.Equal(t, want, outcome(rt, after), "the original")
	early := s.New()
	for range 3 {
		require.Equal(t, want, outcome(s.New(), after), "a copy that earlier ones have prepared for")
	}
	require.Equal(t, want, outcome(early, after), "a copy that is older than those")
	measured := s.New()
	measured.Usage()
	require.Equal(t, want, outcome(measured, after), "a copy after a census")
	require.Equal(t, want, outcome(snapshotOf(t, s.New()).New(), after), "a copy of a copy")
	requireLearningUnseen(t, s, after, want)
	var all sync.WaitGroup
	for range 3 {
		all.Go(func() {
			copied := s.New()
			assert.Equal(t, want, outcome(copied, after), "a copy")
			copied.Usage()
		})
	}
	all.Wait()
}

var heaps = []struct{ name, before, after, want string }{
	{"globals", `var v = 1; let l = {n: 2}; const c = [3]; function f() { return ++v + ++l.n + ++c[0] }`, `f(), f()`, "12"},
	{"let assigned before it is read", `let l = {}; const c = {}`, `l = 1; try { c = 2 } catch (e) { l + e.name }`, "1TypeError"},
	{"shared scope", `var [inc, get] = (() => { let n = 0; return [() => ++n, () => n] })(); inc()`, `inc(); get()`, "2"},
	{"class", `class A { #n = 1; static #s = 5; #m() { return this.#n++ } get g() { return this.#m() + A.#s++ } static is(o) { return #n in o } }
		class B extends A { get g() { return super.g * 2 } } var b = new B`, `[b.g, b.g, A.is(b), A.is(new B), b instanceof A] + ""`, "12,16,true,true,true"},
	{"patched built-ins", `Array.prototype.last = function () { return this.at(-1) }; delete Math.abs; Object.freeze(JSON); Error.stackTraceLimit = 0`,
		`var was = [[1, 2].last(), Math.abs, Object.isFrozen(JSON), Reflect.ownKeys(Array.prototype).at(-3), new Error("x").stack] + ""; delete Array.prototype.last; was`, "2,,true,last,Error: x"},
	{"dictionary", `var d = {}; for (let i = 0; i < 200; i++) d["k" + i] = {i}; delete d.k3`,
		`d.k1.i++; for (let i = 10; i < 190; i++) delete d["k" + i]; Object.freeze(d); JSON.stringify([{...d}.k1, Object.values(d).length, d.k199])`, `[{"i":2},19,{"i":199}]`},
	{"arrays", `var a = [1, , {}], s = [], q = Array.from({length: 99}, (_, i) => i); s[1e6] = a; q.shift(); Object.defineProperty(a, 5, {get: () => s.length})`,
		`q.push(q.shift()); s[1e6].push(1); [1 in a, a[5], a.length, q[0], q[97]] + ""`, "false,1000001,7,2,1"},
	{"Map and Set", `var k = {}, y = Symbol(), m = new Map([[0, 0], [k, 1], [y, 2], ["s", 3]]), s = new Set([k, m]), it = m.values(); it.next(); m.delete(0)`,
		`m.set(k, m.get(k) + m.get(y)); [...it, s.has(m), s.delete(k), m.get("s")] + ""`, "3,2,3,true,true,3"},
	{"weak tables", `var k = {}, y = Symbol(), w = new WeakMap([[k, {n: 1}], [y, {n: 2}], [Symbol.iterator, {n: 3}]]), ws = new WeakSet([k, y]), ref = new WeakRef(k), ry = new WeakRef(y)`,
		`[w.get(k).n++, w.get(y).n++, w.get(Symbol.iterator).n++, ws.delete(y), ws.has(y), ws.has(k), ref.deref() === k, ry.deref() === y] + ""`, "1,2,3,true,false,true,true,true"},
	{"finalization", `var k = {}, f = new FinalizationRegistry(() => {}); f.register(k, 1, k)`, `[f.unregister(k), f.unregister(k)] + ""`, "true,false"},
	{"patterns made at run time", `var find = text => new RegExp("(?<run>" + "b+" + ")", "g").exec(text); find("abb")`, `find("cbbb").groups.run + find("b").index`, "bbb0"},
	{"instanceof", `class A {} class B extends A {} var b = new B, is = o => [o instanceof A, o instanceof Date]; is(b)`, `is(b) + ""`, "true,false"},
	{"symbols", `var y = Symbol("y"), o = {[y]: 1, [Symbol.for("r")]: 2}`, `[o[y]++, o[Symbol.for("r")], Symbol.keyFor(y), y.description] + ""`, "1,2,,y"},
	{"strings as keys", `var long = "é".repeat(50), rope = long + long + 1, part = ("x".repeat(99) + "y").slice(50), name = "na" + "me9".trim(), o = {}`,
		`o[rope] = o[part] = o[name] = 1; rope += "z"; [o[long + long + 1], o["x".repeat(49) + "y"], o.name9, rope.length] + ""`, "1,1,1,102"},
	{"buffers", `var b = new ArrayBuffer(4), u = new Uint8Array(b), v = new DataView(b), r = new ArrayBuffer(1, {maxByteLength: 8}), t = new Uint8Array(r), gone = new ArrayBuffer(2);
		gone.transfer(); u[0] = 1; var sh = new SharedArrayBuffer(1), s1 = new Uint8Array(sh), s2 = new Uint8Array(structuredClone(sh)), moved = new Uint8Array([5])`,
		`u[0]++; t[0]++; r.resize(3); s1[0]++; [v.getUint8(0), t, gone.detached, s2[0], ++new Uint8Array(moved.buffer.transfer())[0]] + ""`, "2,1,0,0,true,1,6"},
	{"buffer methods", `var a = new Uint8Array([3, 1, 2]), b = a.slice(), c = a.slice(), d = new Int32Array(1), e = new DataView(new ArrayBuffer(1)), f = a.slice()`,
		`var was = [a, b, c, d, e.getInt8(0), f] + ""; a.sort(); b.fill(9); c.set([7]); Atomics.add(d, 0, 1); e.setInt8(0, 1); f.reverse(); was`, "3,1,2,3,1,2,3,1,2,0,0,3,1,2"},
	{"regexps", `var re = /(?<d>\d)/g, all = "a1b2".matchAll(/\d/g), f = () => /x/y; f(); all.next(); re.exec("1 2 3")`,
		`[RegExp.$1, re.exec("1 2 3").groups.d, all.next().value[0], f().test("x")] + ""`, "1,2,2,true"},
	{"proxies", `var log = [], {proxy, revoke} = Proxy.revocable(function () {}, {apply: () => log.push(1), construct: () => log})`,
		`proxy(); var n = new proxy().length; revoke(); try { proxy() } catch (e) { n + e.name }`, "1TypeError"},
	{"bound functions", `function P(a, b) { this.s = a.n++ + b } var B = P.bind(null, {n: 1})`, `[new B(1).s, new B(1) instanceof P, B.name] + ""`, "2,true,bound P"},
	{"promises", `var done = Promise.resolve({n: 1}), bad = Promise.reject(new Error("no")), {promise, resolve, reject} = Promise.withResolvers(), other = Promise.withResolvers();
		bad.catch(() => {}); var all = Promise.all([done, promise.finally(() => {}), (async () => await promise + 1)(), other.promise.catch(e => e), Array.fromAsync([promise])])`,
		`resolve(5); reject(6); other.reject(7); all.then(async ([d, ...r]) => [d.n++, r, await bad.catch(e => e.message)] + "")`, "1,5,6,7,5,no"},
	{"generators", `function* g() { try { for (const k in {a: 1, b: 2}) for (const x of [1, 2]) yield k + x + arguments[0] } finally { yield "end" } } var it = g("!"), fresh = g("?"); it.next()`,
		`[it.next().value, it.next().value, it.return().value, fresh.next().value] + ""`, "a2!,b1!,end,a1?"},
	{"async generator", `var gate = Promise.withResolvers(), it = (async function* () { await using r = null; yield await gate.promise; yield* [2] })(), first = it.next()`,
		`gate.resolve(1); Promise.all([first, it.next()]).then(r => r.map(x => x.value) + "")`, "1,2"},
	{"iterator helpers", `var it = [1, 2, 3].values().flatMap(x => [x, x]).map(x => x * 2), s = "ab"[Symbol.iterator](); it.next(); s.next()`, `[...it, ...s] + ""`, "2,4,4,6,6,b"},
	{"arguments", `var [args, get] = (function (a) { return [arguments, () => a] })(1)`, `args[0]++; var n = get(); delete args[0]; args[0] = 9; n + get()`, "4"},
	{"templates", `var tag = s => s, f = () => tag` + "`a`" + `, first = f()`, `f() === first`, "true"},
	{"eval and with", `var f = (function () { eval("var n = 1"); with ({m: 5}) return s => eval(s) })()`, `f("n++ + m++") + f("n + m")`, "14"},
	{"errors", `var e = new RangeError("x", {cause: [1]})`, `e.cause.push(1) + e.stack.split("\n")[0]`, "2RangeError: x"},
	{"dates and boxes", `var d = new Date(0), b = Object("ab"), n = 2n ** 70n, t = Temporal.ZonedDateTime.from("2020-01-01[Europe/Paris]"), raw = JSON.rawJSON("1")`,
		`[d.setTime(d.getTime() + 1), b[1], ++n, t.add({days: 1}).day, JSON.stringify(raw)] + ""`, "1,b,1180591620717411303425,2,1"},
	{"text and disposal", `var d = new TextDecoder, n = 0, stack = new DisposableStack; stack.defer(() => n++); d.decode(new Uint8Array([0xC3]), {stream: true}); "a".localeCompare("b")`,
		`stack.dispose(); d.decode(new Uint8Array([0xA9])) + n + "b".localeCompare("a")`, "é11"},
	{"shapes", `var make = () => { const o = {}; o.a = 1; o.b = 2; return o }, first = make()`,
		`var o = make(); o.c = 3; delete first.b; first.z = 1; Object.keys(o) + Object.keys(first) + Object.keys(make())`, "a,b,ca,za,b"},
	{"objects within objects", `var pair = n => ({a: {n}, b: [{n}]}), p = pair(1), q = pair(2), r = pair(3), s = pair(4), t = pair(5), u = pair(6), v = pair(7), w = pair(8), heir = {__proto__: pair(9)}`,
		`p.c = 1; delete q.b; r[0] = 1; Object.freeze(s).a.n++; var m = new WeakMap([[t, 1]]); u.a = 0; Object.setPrototypeOf(v, p); var keys = ""; for (var k in w) keys += k + w[k].n++;
		JSON.stringify([p, q, r[0] + r.a.n, s.a, m.get(t) + t.a.n, {...u}.a, v.c + v.a.n, keys, heir.a.n++])`, `[{"a":{"n":1},"b":[{"n":1}],"c":1},{"a":{"n":2}},4,{"n":5},6,0,8,"a8bNaN",9]`},
	{"an object of many objects", `var all = {a: [1], b: [2], c: [3], get d() { return this.c }, e: 5}; class K { static a = [1]; static b = [2]; static c = [3]; static d = [4]; static #p = [5]; static p() { return K.#p[0]++ } }`,
		`all.a[0]++; all.b = 0; all.f = all.d.push(4); delete all.e; K.a.push(K.p()); JSON.stringify([all, Object.entries(K)[0], K.name, new K instanceof K])`, `[{"a":[2],"b":0,"c":[3,4],"d":[3,4],"f":2},["a",[1,5]],"K",true]`},
	{"variables assigned before they are read", `var [set, get, early] = (() => { let a = {}, b = {}; const c = {}; return [() => { a = 1; b = 2; try { c = 3 } catch { b++ } }, () => a + b + typeof c, () => late]; let late })()`,
		`set(); try { early() } catch (e) { get() + e.name }`, "4objectReferenceError"},
	{"a loop's scope", `var all = [], it = (function* () { for (let o = {n: 0}, i = 0; ; i++) { all.push(() => o.n++ + i); yield } })(); it.next()`, `it.next(); it.next(); all.map(f => f()) + ""`, "0,2,4"},
	{"functions that never ran", `var tag = s => s, site = () => tag` + "`a`" + `, make = () => ({fresh: 1, é: 2, ["dyn" + "amic"]: /a/g}), again = () => ({fresh: 3, é: 4}), outer = () => () => tag` + "`b`" + ``,
		`var o = JSON.parse('{"fresh": 5, "dynamic": 6}'), m = make(), read = x => x.fresh; m.dynamic.test("aa"); delete m.é;
		[site() === site(), outer()() === outer()(), m["fre" + "sh".trim()], [o, m, again()].map(read), Object.keys(make()), make().dynamic.lastIndex] + ""`, "true,true,1,5,1,3,fresh,é,dynamic,0"},
	{"deep calls", `var depth = n => n && 1 + depth(n - 1), wide = (...a) => a.length`, `depth(3000) + wide(...Array(5000)) + depth(5)`, "8005"},
	{"a long chain", `var list = null; for (let i = 0; i < 20000; i++) list = {next: list}`, `var n = 0; for (; list; list = list.next) n++; n`, "20000"},
}

func TestCopiesGoOnAsTheOriginal(t *testing.T) {
	for _, c := range heaps {
		t.Run(c.name, func(t *testing.T) {
			rt := pith.New()
			pithtest.EvalOK(t, rt, c.before)
			requireCopiesAlike(t, rt, c.after, c.want)
		})
	}
}

func TestACensusBetweenNewAndItsConstructor(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"census": func(c *pith.Call) { c.Runtime().Usage() }})
	pithtest.EvalOK(t, rt, `function A() { this.n = 1 } class B extends A { constructor() { super() } } var target = new Proxy(A, {get: (a, k) => (census(), a[k])})`)
	s := snapshotOf(t, rt)
	assert.Equal(t, "1", outcome(s.New(), `Reflect.construct(A, [], target).n`))
	assert.Equal(t, "1", outcome(s.New(), `Reflect.construct(B, [], target).n`))
}

func TestGoCallsADeferredFunctionFirst(t *testing.T) {
	src := "function f(a, b) { return [a, b].map(x => x * 2).join() }" + strings.Repeat(" ", 32<<10)
	direct, evaluated := pith.New(), pithtest.RuntimeWith(t, map[string]any{"src": src})
	pithtest.EvalOK(t, direct, src)
	pithtest.EvalOK(t, evaluated, "eval(src)")
	for _, rt := range []*pith.Runtime{snapshotOf(t, direct).New(), evaluated} {
		f, err := rt.Get("f")
		require.NoError(t, err)
		v, err := f.Call(t.Context(), 1, 2)
		require.NoError(t, err)
		assert.Equal(t, "2,4", v.String())
	}
}
