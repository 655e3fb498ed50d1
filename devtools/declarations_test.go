package devtools_test

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"log/slog"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/known/typepb"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
	"github.com/pith/pith/ext/protobuf"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
	"github.com/pith/pith/internal/suite/tsc"
)

// Customer is someone who buys.
type Customer struct {
	// Name is what to call them.
	Name string `json:"name"`
	Age  int    `json:"age"` // in years
}

// Greet says hello.
//
// Deprecated: it is too formal.
func (c *Customer) Greet(_ context.Context, greeting string, times int) string {
	return strings.Repeat(greeting, times) + c.Name
}

// Page is part of a list.
type Page[T any] struct {
	Items []T
	Next  *Page[T]
}

// At returns an item.
func (p Page[T]) At(index int) T { return p.Items[index] }

// findCustomer looks one up.
func findCustomer(_ context.Context, id int64, fields ...string) (*Customer, error) {
	return &Customer{Name: fmt.Sprint(id, fields)}, nil
}

func declarationsOf(t *testing.T, rt *pith.Runtime) string {
	t.Helper()
	text, err := devtools.Declarations(rt)
	require.NoError(t, err)
	return strings.ReplaceAll(text, "\t", "")
}

func TestDeclarationsTakeNamesAndCommentsFromTheSource(t *testing.T) {
	customer := new(Customer)
	rt := pithtest.RuntimeWith(t, map[string]any{
		"find": pith.Async(findCustomer), "greet": customer.Greet, "page": Page[Customer]{}, "repeat": strings.Repeat,
		// each visits them all.
		"each": func(visit func(customer Customer, position int) error) { _ = visit(*customer, 0) },
		"half": func(whole float64) float64 {
			return whole / 2
		},
		"odd": func(this, new, _ int, function func(int)) {}, // not about the next line
		"a":   func(first int) {}, "b": func(second int) {},
		"reader": &struct{ R io.Reader }{},
	})
	text := declarationsOf(t, rt)
	for _, want := range []string{
		"/** findCustomer looks one up. */\ndeclare function find(id: number | bigint, ...fields: string[]): Promise<Go.Customer | null>;",
		"/**\n * Greet says hello.\n *\n * @deprecated it is too formal.\n */\ndeclare function greet(greeting: string, times: number | bigint): string;",
		"/** each visits them all. */\ndeclare function each(visit?: ((customer: Go.Customer, position: number) => void) | null): void;",
		"\n\ndeclare function half(whole: number): number;",
		"declare function odd(this_: number | bigint, new_: number | bigint, arg3: number | bigint, function_?: ((arg1: number) => void) | null): void;",
		"\n\ndeclare function a(arg1: number | bigint): void;",
		"declare function repeat(s: string, count: number | bigint): string;",
		"/** Customer is someone who buys. */\ninterface Customer {\n/** Name is what to call them. */\nname: string;\n/** in years */\nage: number;",
		"/** Page is part of a list. */\ninterface PageOfCustomer {",
		"/** At returns an item. */\nat(index: number | bigint): Go.Customer;",
		"read(p?: Go.Pith.Bytes | null): number;",
	} {
		assert.True(t, strings.Contains(text, want), "%s\nis not in\n%s", want, text)
	}
}

type (
	tree     []tree
	forest   map[string]forest
	state    func(state) state
	loop     *loop
	indirect *[]indirect
	// Date has a name that TypeScript needs. Its comment tries to end early: */ oops /*
	// @ts-expect-error */
	Date struct {
		Hyphen  int `json:"content-type"`
		Quote   int `pith:"a\"b\\"`
		Line    int `pith:"a\u2028b"`
		Digit   int `json:"0"`
		Ctor    int `json:"constructor"`
		Größe   int
		When    time.Time `json:"get"`
		Complex complex128
		Send    chan<- int
	}
	名前       struct{ X int }
	ᐁ        struct{ Y int }
	document struct {
		Title string         `pith:"title"`
		Extra map[string]int `pith:",inline"`
	}
	stack []int
)

// @ts-expect-error
func (Date) New() int         { return 1 }
func (s stack) Peek() int     { return s[len(s)-1] }
func (s stack) Map() struct{} { return struct{}{} }

func TestDeclarationsOfUnusualTypes(t *testing.T) {
	type Customer struct{ Other bool }
	rt := pithtest.RuntimeWith(t, map[string]any{
		"types": &struct {
			Tree     tree
			Forest   forest
			State    state
			Loop     loop
			Indirect indirect
			Date     Date
			A        名前
			B        ᐁ
			Document document
			Stack    stack
			Hours    [24]int
			Local    Customer
			Pages    Page[map[string][]*url.URL]
			Codes    map[any]string
			Big      *big.Int
			Digits   int64 `json:"digits,string"`
			Huge     int   `pith:"huge,bigint"`
			Number   json.Number
			IP       net.IP
			Addr     netip.Addr
			Level    slog.Level
			Wait     time.Duration
			Query    url.Values
			Err      error
		}{Stack: stack{1}},
		"everything": &struct {
			DB     *sql.DB
			Server *http.Server
			Type   reflect.Type
			Logger *slog.Logger
		}{},
		"pairs":  func() iter.Seq2[int, string] { return slices.All([]string{"a"}) },
		"divide": func(a, b int) (int, int, error) { return a / b, a % b, nil },
		"retry":  pith.Async(func(body func() (string, bool, error)) error { _, _, err := body(); return err }),
		"raw":    func(c *pith.Call) (pith.Value, error) { return c.Arg(0), nil },
		"copy":   func(w io.Writer, tags []string) {},
		"buffer": new(strings.Builder),
		"api":    map[string]any{"version": "1", "find": pith.Async(findCustomer), "nested": map[string]any{"now": time.Now}},
		"config": pith.Plain(map[string]any{"port": 80, "hosts": []string{"a"}, "since": time.Unix(0, 0)}),
		"my-app": 1, "class": 1, "name": "a", "Go": true, "Math": 1, "Intl": 1, "nothing": nil, "failure": errors.New("a"),
		"Record": pith.Constructor(func() *document { return new(document) }),
	}, pith.WithConsole(io.Discard), pith.WithTimers(), pith.WithGlobals(map[string]any{"limits": map[string]any{"most": 5}}))
	require.NoError(t, rt.DefineModule("host:odd", map[string]any{
		"default": findCustomer, "delete": time.Now, "a-b": 1, "Date": pith.Constructor(func() *Date { return new(Date) }),
	}))
	for _, name := range []string{"./config.js", "a*b*c", "c:/d", "empty"} {
		require.NoError(t, rt.DefineModule(name, map[string]any{"port": 80}))
	}
	pithtest.EvalOK(t, rt, `var own = 1; function helper() {}`)
	tsc.Check(t, rt, `
import find, {delete as now, "a-b" as ab, Date as Day} from "host:odd"
import {port} from "./config.js"
find(1)?.name; now().getTime() + ab + port; const day: Day = new Day()
//! import {missing} from "host:odd"

types.tree = [[], [[]]]; types.tree[1][0].length; types.forest = {a: {b: null}}; types.state = next => next
types.date["content-type"] + types.date['a"b\\'] + types.date[0] + types.date.größe + types.date.new() + types.date.get.getTime()
types.a.x + types.b.y; types.local.other = true; types.pages.items[0]?.a[0]?.host
types.document.title.length; types.document.size = 1; types.document = {title: "a", more: 2}
types.stack.peek() + types.stack.map(n => n)[0]; types.stack.Map()
types.codes.set(404, "a"); types.codes[404].length; types.big = 1; types.huge + 1n; types.digits.length
types.ip = "10.0.0.1"; types.ip.length; types.addr = "::1"; types.addr.is6(); types.level = "WARN"; types.level + 1
types.wait = "1h"; types.wait + 1; types.query = {a: ["b"]}; types.query.encode(); types.err = failure; types.err?.message
types.hours[23] = 1; types.hours.sort().map(n => n + 1).push(1); types.hours = [...types.hours]; const hours: number[] = types.hours
//! types.hours.push(1)
//! types.hours.pop()
//! types.hours.length = 0
//! types.tree = [1]
//! types.date.complex
//! types.local.name
//! types.document.size = "1"
//! types.huge + 1
//! types.digits * 2
//! types.addr = 1
//! types.wait = new Date()
//! types.query = {a: "b"}
//! types.err = "failed"
everything.db?.queryRow("select ?", 1)?.scan(); everything.server?.tlsConfig?.minVersion

for (const [i, text] of pairs()) i + text.length
const [quotient, rest] = divide(7, 2); raw(1, 2, 3)
await retry(async () => ["a", true]); copy(buffer); copy(null, new Set(["a"]))
//! divide(7, 2)[2]
//! retry(() => "a")
//! copy({write: () => 1})
//! copy(buffer, "a")
;(await api.find(1n))?.age; api.nested.now().getTime(); api.version.length
//! api.find(1).age
//! api.fnid(1)
//! types.pages = api.find(1)
config.port + config.hosts[0].length + config.since.getTime(); config.more = 1; limits.most.toFixed()
//! config.port = "80"
//! limits.most = 6
name.length; Go; new Record().title
console.log(btoa("a"), new TextEncoder().encode("a")); clearTimeout(setTimeout(n => n + 1, 1, 2))
//! own
//! helper
//! document
`)
}

type (
	shape  struct{ name string }
	circle struct {
		shape
		radius float64
	}
)

var (
	shapeClass = &pith.Class[shape]{
		Name:     "Shape",
		Getters:  map[string]any{"name": func(s *shape) string { return s.name }, "made": func(*shape) time.Time { return time.Time{} }},
		Setters:  map[string]any{"name": func(s *shape, name string) { s.name = name }},
		Methods:  map[string]any{"corners": func(*shape) iter.Seq[int] { return slices.Values([]int{1}) }},
		Mutators: map[string]any{"clear": func(s *shape) { s.name = "" }},
		Statics:  map[string]any{"describe": func(s shape) string { return s.name }},
	}
	circleClass = &pith.Class[circle]{
		Name: "Circle", Extends: shapeClass,
		New:     func(radius float64) *circle { return &circle{shape{"circle"}, radius} },
		Getters: map[string]any{"radius": func(c *circle) float64 { return c.radius }},
	}
	shapes = &pith.Library{
		Globals: map[string]any{
			"Shape": shapeClass, "unit": &circle{radius: 1}, "hidden": 1,
			"geo":     map[string]any{"Circle": circleClass, "pi": 3.14, "wait": pith.Async(func() int { return 1 })},
			"session": pith.Lazy(func() *Customer { return new(Customer) }),
			"unused":  pith.Lazy(func() int { panic("it must not be called") }),
			"area":    pith.FromModule("geo/area", "area"),
		},
		Modules: map[string]pith.Module{
			"geo":      {Exports: map[string]any{"Circle": circleClass}},
			"geo/area": {Source: `export const area = c => 3 * c.radius ** 2`},
			"#private": {Exports: map[string]any{"key": 1}},
		},
		Additions: map[string]map[string]any{
			"Array.prototype": {"total": func(*pith.Call) int { return 0 }},
			"Math":            {"clamp": func(x, most float64) float64 { return min(x, most) }},
			"Object":          {"empty": func() bool { return true }},
			"Reflect":         {"depth": 1},
		},
	}
)

func TestDeclarationsOfFieldsNamedAsEveryObjectsMembers(t *testing.T) {
	type result struct {
		Driver string `json:"driver"`
		Team   string `json:"constructor"`
		Points int    `json:"valueOf"`
	}
	rt := pithtest.RuntimeWith(t, map[string]any{"record": func(r result) result { return r }})
	assert.Contains(t, declarationsOf(t, rt), `valueOf?: number | bigint | globalThis.Object["valueOf"];`)
	tsc.Check(t, rt, `
record({}); record({driver: "a"}); record({constructor: "b", valueOf: 1}).constructor.toUpperCase()
//! record({constructor: 1})
`)
}

func TestDeclarationsOfLibraries(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{
		"hidden": "the host's", "field": &typepb.Field{}, "count": func(m *typepb.Type) int { return len(m.GetFields()) },
	}, pith.WithLibrary(shapes), rules.Enable(), protobuf.Enable())
	before := declarationsOf(t, rt)
	tsc.Check(t, rt, `
import {Circle} from "geo"
import {area} from "geo/area"
class Ring extends Circle { get width() { return this.radius / 2 } }
const ring: Shape = new Ring(2); ring.name = "a"; ring.clear(); ring.corners().map(n => n + 1).toArray()
if (ring instanceof geo.Circle) ring.radius; ring instanceof Shape
Circle.describe(ring); Shape.describe(unit); area(unit); geo.pi + await geo.wait(); session.age = 1; hidden.length
//! new Shape()
//! new Circle()
//! Circle(1)
//! ring.made = new Date()
//! Shape.describe({name: "a"})
//! unit.clear()
//! unit.name = "a"
//! geo.pi = 3
//! import {key} from "#private"
//! import {volume} from "geo/area"
;[1].total() + Math.clamp(1, 2) + Reflect.depth; Object.empty()
//! Math.clamp("1", 2)
decimal("1.5").plus(1).toString(); duration("1s") + bucket("a", "b"); semver("1.0.0").satisfies(">=1")
//! decimal(1).puls(1)

field.kind === "TYPE_BOOL"; field.kind = 1; field.type_url = field.typeUrl; field.options.push({name: "a"})
count({fields: [field, {number: 1}], syntax: "SYNTAX_PROTO3"})
//! field.kind === "TYPE_BOLL"
//! field.getName()
//! count({feilds: []})
`)
	assert.Equal(t, before, declarationsOf(t, rt), "using a library changes nothing")
}

func TestDeclarationsReferToThoseOfTheWeb(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"name": 1, "customer": new(Customer)}, web.Fetch(nil, func(*http.Request) error { return io.EOF }))
	tsc.Check(t, rt, `
(await new Response(new URL("http://a/b").pathname).text()).length + customer.age; [...new Headers()]
//! new URL("http://a/b").pathnmae
//! document
`)
}

func TestDeclarationsFollowTheOptions(t *testing.T) {
	type tagged struct {
		Customer
		Size   int `yaml:"bytes"`
		Closer io.ReadCloser
	}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": new(tagged)}, pith.WithFieldTag("yaml"),
		pith.WithModules(fstest.MapFS{"a.json": {Data: []byte("1")}}),
		pith.WithMethods(func(_ reflect.Type, name string) bool { return name != "Greet" && name != "Close" }))
	require.NoError(t, pithtest.ErrorOf(rt.Import(t.Context(), "./a.json")))
	text := declarationsOf(t, rt)
	assert.Contains(t, text, "\nbytes: number;")
	assert.Contains(t, text, "\nName: string;")
	for _, absent := range []string{"greet(", "close(", "console", "setTimeout", "a.json"} {
		assert.NotContains(t, text, absent)
	}
}

func TestDeclarationsRunNoScript(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(100))
	pithtest.EvalOK(t, rt, `
		globalThis.cycle = {get trap() { throw 1 }, proxy: new Proxy({}, {ownKeys() { for (;;); }})}
		cycle.self = cycle`)
	require.NoError(t, rt.Set("many", map[string]any{"a": make([]int, 1000), "b": new(Customer)}))
	assert.Contains(t, declarationsOf(t, rt), "declare var cycle: {\nreadonly trap: any;\nproxy: any;\nself: any;")
	assert.Error(t, pithtest.ErrorOf(devtools.Declarations(nil)))
}

func TestDeclarationsOfASnapshotsCopy(t *testing.T) {
	rt := pith.New(pith.WithLibrary(shapes), pith.WithGlobals(map[string]any{"customer": new(Customer)}))
	require.NoError(t, rt.DefineModule("db", map[string]any{"find": findCustomer}))
	snapshot := pithtest.Must(rt.Snapshot())
	assert.Equal(t, declarationsOf(t, rt), declarationsOf(t, snapshot.New()))
}
