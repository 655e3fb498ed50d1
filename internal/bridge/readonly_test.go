package bridge_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
)

type (
	ware struct {
		Price int
		Tags  []string
		Data  []byte
	}
	wareLine struct {
		Ware *ware
		Qty  int
	}
	wareOffer struct {
		*ware
		Discount int
	}
	wareShelf struct{ Wares []*ware }
	// wareSlots has a writable place for each way of holding a ware.
	wareSlots struct {
		Find  func() *ware
		Finds []func() *ware
		Visit func(*ware)
		All   iter.Seq[*ware]
		Feed  <-chan *ware
		Line  *wareLine
		Any   any
	}
	// wareStore is a Dynamic that keeps what it is given.
	wareStore map[string]any
)

func (s *wareShelf) First() *ware { return s.Wares[0] }

func (s *wareShelf) Each(visit func(*ware)) { visit(s.Wares[0]) }

func (s *wareShelf) With(slots *wareSlots) { slots.Visit(s.Wares[0]) }

func (s wareStore) Get(name string) (any, bool, error) { return s[name], s[name] != nil, nil }
func (s wareStore) Keys() []string                     { return nil }

func (s wareStore) Set(name string, v pith.Value) (err error) {
	s[name], err = v.Export()
	return err
}

func newWare() *ware { return &ware{5, []string{"a"}, []byte{1}} }

// shop returns a runtime in which w is reached only by read-only globals.
func shop(t *testing.T, w *ware, out map[string]any) *pith.Runtime {
	feed := make(chan *ware, 1)
	feed <- w
	many := append(slices.Repeat([]*ware{nil}, 5000), w)
	for i := range many[:5000] {
		many[i] = newWare()
	}
	var listener func(*ware)
	type guarded struct {
		*wareShelf `pith:",readonly"`
	}
	return pithtest.RuntimeWith(t, map[string]any{
		"out": out, "slots": &wareSlots{}, "store": wareStore{}, "guarded": guarded{&wareShelf{[]*ware{w}}},
		"echo":           func(v any) any { return v },
		"later":          pith.Async(func(w *ware) *ware { return w }),
		"laterOf":        pith.Async(func(f func() (*ware, error)) (*ware, error) { return f() }),
		"laterTo":        pith.Async(func(w *ware, f func(*ware) error) error { return f(w) }),
		"last":           func(all []*ware) *ware { return all[len(all)-1] },
		"tagsOf":         func(w *ware) []string { return w.Tags },
		"dataOf":         func(w *ware) []byte { return w.Data },
		"both":           func(w *ware) (int, *ware) { return 1, w },
		"lineOf":         func(w *ware) *wareLine { return &wareLine{Ware: w} },
		"offerOf":        func(w *ware) *wareOffer { return &wareOffer{ware: w} },
		"clone":          func(w *ware) *ware { return &ware{w.Price, slices.Clone(w.Tags), slices.Clone(w.Data)} },
		"count":          func(all []*ware) *wareLine { return &wareLine{Qty: len(all)} },
		"each":           func(w *ware, visit func(*ware)) { visit(w) },
		"call":           func(f func() *ware) *ware { return f() },
		"collect":        slices.Collect[*ware],
		"seqOf":          slices.Values[[]*ware],
		"on":             func(f func(*ware)) { listener = f },
		"emit":           func(w *ware) { listener(w) },
		"hurl":           func(w *ware) error { return pith.Throw(w) },
		"seal":           func(w *ware) *strongbox { return &strongbox{w} },
		"forget":         func(c *pith.Call) { c.Runtime().Usage() },
		"collectGarbage": func() { pithtest.LiveHeap() },
		"take":           func(wareLine) {},
		"raw": func(c *pith.Call) (pith.Value, error) {
			return c.Runtime().ValueOf(pithtest.Must(c.Arg(0).Export()))
		},
		"Line": pith.Constructor(func(w *ware) *wareLine { return &wareLine{Ware: w} }),
	}, pith.WithGlobals(map[string]any{
		"ware": w, "many": many, "shelf": &wareShelf{[]*ware{w}}, "feed": (<-chan *ware)(feed),
		"find": func() *ware { return w }, "all": slices.Values([]*ware{w}), "fail": func() error { return pith.Throw(w) },
	}))
}

func runAsync(t *testing.T, rt *pith.Runtime, src string) error {
	return pithtest.ErrorOf(rt.Await(t.Context(), pithtest.EvalOK(t, rt, "(async () => {"+src+"\n})()")))
}

func TestReadOnlySurvivesEveryRoute(t *testing.T) {
	for _, src := range []string{
		// Through Go memory.
		`out.x = find; out.x().Price = 0`, `out.x = all; for (const w of out.x) w.Price = 0`,
		`out.x = {a: [find]}; out.x.a[0]().price = 0`, `slots.find = find; slots.finds = [slots.find]; slots.finds[0]().price = 0`,
		`slots.all = all; [...slots.all][0].tags[0] = ""`, `slots.feed = feed`, `out.x = feed`,
		`slots.find = () => ware; slots.find().price = 0`, `slots.visit = w => w.price = 0; slots.visit(ware)`,
		`slots.visit = w => w.price = 0; shelf.each(slots.visit)`, `slots.visit = w => w.price = 0; shelf.with(slots)`,
		`store.x = find; store.x().price = 0`, `guarded.first().price = 0`,
		`out.x = seal(ware); await 0; forget(); collectGarbage(); out.x.get().price = 0`, `take({ware, Ware: {price: 0}})`,
		// Through functions that are not read-only.
		`echo(ware).price = 0`, `echo(ware); echo(ware).price = 0`, `echo([{ware}])[0].ware.price = 0`, `echo(echo([ware]))[0].price = 0`,
		`echo(find)().price = 0`, `raw(ware).price = 0`, `last(shelf.wares).price = 0`, `last(many).price = 0`, `tagsOf(ware)[0] = ""`,
		`both(ware)[1].price = 0`, `lineOf(ware).ware.price = 0`, `new Line(ware).ware.tags.sort()`, `offerOf(ware).price = 0`,
		`offerOf(ware).tags[0] = ""`, `collect(all)[0].price = 0`, `for (const w of seqOf([ware])) w.price = 0`,
		`for await (const w of echo(feed)) w.price = 0`,
		// Through callbacks and throws.
		`each(ware, w => w.price = 0)`, `call(() => ware).price = 0`, `call(find).price = 0`, `on(w => w.price = 0); emit(ware)`,
		`try { fail() } catch (w) { w.price = 0 }`, `try { hurl(ware) } catch (w) { w.price = 0 }`,
		`(await later(ware)).price = 0`, `(await laterOf(async () => ware)).price = 0`, `await laterTo(ware, w => { w.price = 0 })`,
	} {
		w := newWare()
		assert.ErrorContains(t, runAsync(t, shop(t, w, map[string]any{}), src), "read-only", src)
		assert.Equal(t, newWare(), w, src)
	}
}

func TestWhatIsNotPartOfAViewStaysWritable(t *testing.T) {
	for _, src := range []string{
		`clone(ware).price = 0`, `clone(ware).tags[0] = ""`, `lineOf(ware).qty = 2`, `offerOf(ware).discount = 1`, `count(many).qty = 0`,
		`dataOf(ware)[0] = 9`, `slots.line = lineOf(ware); slots.line.ware.price = 0`, `store.x = ware; store.x.price = 0`,
		`out.x = echo([ware]); out.x[0].price = 0`, `if (echo(ware) !== ware) throw 1`,
	} {
		w := newWare()
		assert.NoError(t, runAsync(t, shop(t, w, map[string]any{}), src), src)
		assert.Equal(t, newWare(), w, src)
	}
}

func TestAStoredFuncIsReadOnlyInEveryRuntime(t *testing.T) {
	w, out := newWare(), map[string]any{}
	pithtest.EvalOK(t, shop(t, w, out), `out.find = find; out.all = all`)
	assert.Same(t, w, out["find"].(func() *ware)())
	other := pithtest.RuntimeWith(t, map[string]any{"out": out})
	assert.ErrorContains(t, pithtest.ErrorOf(other.Eval(`out.find().price = 0`)), "read-only")
	assert.ErrorContains(t, pithtest.ErrorOf(other.Eval(`for (const w of out.all) w.price = 0`)), "read-only")
}

// vandal defines the parts of the scripts that try to change a value.
const vandal = `
	const attempt = f => { try { return f() } catch {} }
	const isObject = v => Object(v) === v
	const partsOf = async v => {
		const parts = [], take = p => { if (isObject(p)) parts.push(p); return true }
		if (typeof v === "function") {
			attempt(() => take(v())); attempt(() => v(take))
		}
		if (v instanceof Error) for (const k of Object.getOwnPropertyNames(v)) take(v[k])
		else if (!ArrayBuffer.isView(v)) for (const k of Object.keys(v)) attempt(() => take(v[k]))
		if (!Array.isArray(v) && !ArrayBuffer.isView(v) && v[Symbol.iterator]) attempt(() => { for (const p of v) take(p) })
		if (v[Symbol.asyncIterator]) for await (const p of v) take(p)
		attempt(() => take(v.self())); attempt(() => take(v.allTags())); attempt(() => v.each(take))
		return parts
	}
	const others = [null, 77, "changed", true, [], {}, new Date(7)]
	const damage = v => {
		if (typeof v === "function") return
		for (const k of attempt(() => Object.keys(v)) ?? []) {
			for (const other of others) attempt(() => v[k] = other)
			attempt(() => Object.defineProperty(v, k, {value: 78})); attempt(() => delete v[k])
		}
		for (const other of others) attempt(() => v.added = other), attempt(() => v.push(other)), attempt(() => v.set(1, other))
		for (const m of ["reverse", "shift", "clear"]) attempt(() => v[m]())
		attempt(() => v.setTime(1)); attempt(() => v.fill(9)); attempt(() => v.length = 0)
	}
	const wreck = async (v, depth = 5) => {
		if (!isObject(v)) return
		if (depth) for (const part of await partsOf(v)) await wreck(part, depth - 1)
		damage(v)
	}
	const descend = async (v, n) => { const parts = await partsOf(v); return parts[n % parts.length] ?? v }
`

// detours are ways for the value v to go through Go and come back. N is a number.
var detours = []string{
	`v = await descend(v, N)`, `v = await descend(v, N)`, `v = await descend(v, N)`,
	`out.x = v; v = out.x`, `out.x = [{v}]; v = out.x[0].v`, `list.push(v); v = list.pop()`, `keyed.set(1, v); v = keyed.get(1)`,
	`keyed.clear(); keyed.set(v, 1); [v] = keyed.keys()`, `typed.value = v; v = typed.value`, `typed.pointer = v; v = typed.pointer`,
	`typed.list = [v]; v = typed.list[0]`, `Object.assign(typed.value, v); v = typed.value`, `typed.get = () => v; v = typed.get()`,
	`{ let got; typed.put = p => { got = p }; typed.put(v); v = got }`, `store.x = v; v = store.x`,
	`v = echo(v)`, `v = echo({v}).v`, `v = echoTyped(v)`, `v = box(v).value`, `[v] = seq(v)`, `v = thunk(v)()`, `v = call(() => v)`,
	`apply(v, p => { v = p })`, `for await (v of channel(v));`, `v = await later(v)`, `try { hurl(v) } catch (p) { v = p }`,
	`echoTyped({...v, ...Object.fromEntries(Object.keys(v).map(k => [k[0].toLowerCase() + k.slice(1), {name: "changed", a: 1}]))})`,
	`v = {...v}`, `v = new Proxy(v, {})`, `v = Object.create(v)`, `v = structuredClone(v)`,
}

// detourGlobals returns writable places and functions that hold a t, and do nothing else.
func detourGlobals(t reflect.Type) map[string]any {
	one := []reflect.Type{t}
	return map[string]any{
		"out": map[string]any{}, "list": &[]any{}, "keyed": map[any]any{}, "store": wareStore{},
		"typed": reflect.New(reflect.StructOf([]reflect.StructField{
			{Name: "Value", Type: t}, {Name: "Pointer", Type: reflect.PointerTo(t)}, {Name: "List", Type: reflect.SliceOf(t)},
			{Name: "Get", Type: reflect.FuncOf(nil, one, false)}, {Name: "Put", Type: reflect.FuncOf(one, nil, false)},
		})).Interface(),
		"echo":      func(v any) any { return v },
		"echoTyped": reflect.MakeFunc(reflect.FuncOf(one, one, false), func(in []reflect.Value) []reflect.Value { return in }).Interface(),
		"box":       func(v any) *struct{ Value any } { return &struct{ Value any }{v} },
		"seq":       func(v any) iter.Seq[any] { return slices.Values([]any{v}) },
		"thunk":     func(v any) func() any { return func() any { return v } },
		"call":      func(f func() any) any { return f() },
		"apply":     func(v any, f func(any)) { f(v) },
		"later":     pith.Async(func(v any) any { return v }),
		"hurl":      pith.Throw,
		"channel": func(v any) <-chan any {
			c := make(chan any, 1)
			c <- v
			close(c)
			return c
		},
	}
}

func vandalScript(c gotypes.Case) string {
	var src strings.Builder
	src.WriteString("let v\n")
	for range 5 {
		src.WriteString("v = x\n")
		for range 1 + c.Rand.IntN(4) {
			detour := strings.ReplaceAll(detours[c.Rand.IntN(len(detours))], ", N)", fmt.Sprint(", ", c.Rand.IntN(12), ")"))
			fmt.Fprintf(&src, "try { %s } catch {}\n", detour)
		}
		src.WriteString("try { await wreck(v) } catch {}\n")
	}
	return src.String()
}

var vandalProgram = pithtest.Must(pith.Compile("vandal.js", vandal))

func TestNoGeneratedScriptChangesAReadOnlyValue(t *testing.T) {
	changed, controls := 0, 0
	gotypes.Check(t, 40, gotypes.All, func(t *testing.T, c gotypes.Case) {
		src := vandalScript(c)
		run := func(show func(any) any) (before, after string) {
			x, rt := c.New(), pith.New(pith.WithStepLimit(2e6))
			defer rt.Close()
			for name, v := range detourGlobals(c.Type) {
				require.NoError(t, rt.Set(name, v))
			}
			require.NoError(t, rt.Set("x", show(x)))
			pithtest.Must(rt.Run(context.Background(), vandalProgram))
			promise, err := rt.Eval("(async () => {" + src + "})()")
			if err == nil {
				_, err = rt.Await(t.Context(), promise)
			}
			require.False(t, errors.As(err, new(*pith.PanicError)), "%+v\n%s", err, src)
			return gotypes.Dump(c.New()), gotypes.Dump(x)
		}
		before, after := run(pith.ReadOnly)
		require.Equal(t, before, after, src)
		// The same scripts do change what is writable.
		if controls++; controls <= 8 {
			if before, after = run(func(x any) any { return x }); before != after {
				changed++
			}
		}
	})
	assert.Positive(t, changed)
}
