package bridge_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type (
	accountRole string
	accountBase struct{ Region string }
	account     struct {
		sync.Mutex
		*accountBase
		UserID  int64
		URL     string
		Name    string      `json:"name"`
		Nick    string      `json:"nick,omitempty" pith:"alias"`
		Role    accountRole `json:"role"`
		Created time.Time   `json:"created"`
		Plan    string      `pith:"plan,readonly"`
		Secret  string      `json:"-"`
		Friend  *account    `json:"friend,omitempty"`
		Hits    atomic.Int64
		private int
	}
	cents    int64
	registry map[string]int
	gridKey  struct{ X, Y int }
	labelled struct{ N int }
	selfJSON struct{ N int }
)

func (accountRole) IsAdmin() bool        { return true }
func (b *accountBase) Where() string     { return b.Region }
func (a *account) Greet(w string) string { return fmt.Sprint(w, " ", a.Name, a.private) }
func (l labelled) String() string        { return fmt.Sprint("label ", l.N) }

func (selfJSON) MarshalJSON() ([]byte, error) { return []byte(`{"own": 9007199254740993}`), nil }

func (c cents) ToPrimitive(hint pith.Hint) (any, error) {
	if hint == pith.HintNumber {
		return int64(c), nil
	}
	return fmt.Sprint(hint, " ", int64(c)), nil
}

func (r registry) Get(name string) (any, bool, error) {
	if name == "broken" {
		return nil, false, io.EOF
	}
	n, ok := r[name]
	return 2 * n, ok, nil
}
func (r registry) Keys() []string           { return slices.Sorted(maps.Keys(r)) }
func (r registry) Delete(name string) error { delete(r, name); return nil }
func (r registry) Set(name string, v pith.Value) (err error) {
	r[name], err = pith.As[int](v)
	return err
}

func newAccount() *account {
	return &account{UserID: 1<<60 + 1, Name: "Ada", Role: "admin", Created: time.Date(2024, 5, 6, 7, 8, 9, 123456789, time.UTC)}
}

// outcomeWith returns the result of src as text, or what it threw, with x set.
func outcomeWith(t *testing.T, x any, src string, opts ...pith.Option) string {
	t.Helper()
	v, err := pithtest.RuntimeWith(t, map[string]any{"x": x}, append(opts, pith.WithLocation(time.UTC))...).Eval(src)
	if err != nil {
		_, message, _ := strings.Cut(pithtest.ExceptionOf(t, err).Error(), ": ")
		return message
	}
	return pithtest.Must(v.ToString())
}

type crossing struct {
	x         any
	src, want string
}

func checkCrossings(t *testing.T, cases []crossing) {
	t.Helper()
	for _, c := range cases {
		assert.Equal(t, c.want, outcomeWith(t, c.x, c.src), "%T: %s", c.x, c.src)
	}
}

func TestScalarsCross(t *testing.T) {
	var loop any
	loop = &loop
	type tagged struct {
		A int   `pith:"a,bigint"`
		B int64 `json:"b,string"`
	}
	checkCrossings(t, []crossing{
		{[]any{nil, (*account)(nil), error(nil), (func())(nil), (*net.OpError)(nil)}, `x.every(v => v === null)`, "true"},
		{[]any{true, int8(-1), uint16(2), float32(.5), accountRole("a"), new(7)}, `x.map(v => typeof v + v)`, "booleantrue,number-1,number2,number0.5,stringa,number7"},
		{[]any{int64(1<<53 - 1), int64(-1 << 53), uint64(math.MaxUint64), big.NewInt(1)}, `x.map(v => typeof v + v)`, "number9007199254740991,bigint-9007199254740992,bigint18446744073709551615,bigint1"},
		{&tagged{1, 2}, `x.b = "9007199254740993"; [typeof x.a, JSON.stringify(x)]`, `bigint,{"a":1,"b":"9007199254740993"}`},
		{[]json.Number{"1.5", "123456789012345678901"}, `x.map(v => typeof v + v)`, "number1.5,bigint123456789012345678901"},
		{json.RawMessage(`{"a":[1,9007199254740993]}`), `x.a[1]`, "9007199254740993"},
		{map[string]json.RawMessage{"r": []byte(`{"a":1}`)}, `x.r.a++`, `TypeError: cannot set "a": this map[string]interface {} is read-only`},
		{1500 * time.Microsecond, `x`, "1.5"},
		{net.IPv4(10, 0, 0, 1), `x === "10.0.0.1"`, "true"},
		{[]byte("hi"), `x instanceof Uint8Array && x.join()`, "104,105"},
		{io.EOF, `x instanceof Error && x.message`, "EOF"},
		{[]any{1i}, `x[0]`, "TypeError: script cannot use a Go value of type complex128"},
		{[]any{loop}, `x[0]`, "TypeError: cannot use a Go pointer that leads only to pointers"},
	})
	assert.ErrorContains(t, pith.New().Set("x", make(chan<- int)), "chan<- int")
}

func TestStructsCross(t *testing.T) {
	cyclic := newAccount()
	cyclic.Friend = cyclic
	checkCrossings(t, []crossing{
		{newAccount(), `Object.keys(x)`, "UserID,URL,name,alias,role,created,plan,friend,Hits"},
		{newAccount(), `[x.userID, x.url === x.URL, x.Name, x.Secret, x.private, x.role === "admin"]`, "1152921504606846977,true,,,,true"},
		{newAccount(), `[x.greet("hi"), x.Greet === x.greet, "greet" in x]`, "hi Ada0,true,true"},
		{newAccount(), `[x.unlock, x.Lock, x.Mutex, x.Hits.add].every(m => m === undefined)`, "true"},
		{newAccount(), `x.nmae = "x"`, `TypeError: bridge_test.account has no field "nmae"; did you mean "name"?`}, //nolint:misspell // the typo is the input
		{newAccount(), `x.plan = "x"`, `TypeError: cannot set "plan": the field of bridge_test.account is read-only`},
		{newAccount(), `x.name = 1`, `TypeError: name: cannot use number 1 as string`},
		{newAccount(), `delete x.name`, `TypeError: cannot delete "name": it is a field of bridge_test.account`},
		{newAccount(), `[x.region, "region" in x, (x.region = "eu", x.where())]`, ",false,eu"},
		{newAccount(), `x.where()`, "TypeError: cannot call Where: bridge_test.account has it from an embedded value that is nil"},
		{newAccount(), `(0, x.greet)("")`, "TypeError: account.Greet was called on undefined; call it as a method, or bind it"},
		{newAccount(), `[x.created.getFullYear(), (x.created + "").slice(0, 15), x.created - 0, x.created === x.created]`, "2024,Mon May 06 2024,1714979289123,true"},
		{newAccount(), `JSON.stringify(x)`, `{"UserID":1152921504606846977,"URL":"","name":"Ada","role":"admin","created":"2024-05-06T07:08:09.123Z","plan":"","Hits":{}}`},
		{cyclic, `x.friend.friend === x`, "true"},
		{cyclic, `try { JSON.stringify(x) } catch (e) { e.name }`, "TypeError"},
		{[]any{labelled{1}, netip.MustParseAddr("::1")}, "[`${x[0]}`, x[1].toString(), JSON.stringify(x)]", `label 1,::1,[{"N":1},"::1"]`},
		{[]selfJSON{{}}, `JSON.stringify(x)`, `[{"own":9007199254740993}]`},
		{cents(5), "[typeof x, +x, x + '', `${x}`]", "object,5,default 5,string 5"},
		{registry{"a": 1, "b": 2}, `x.c = 4; delete x.b; [JSON.stringify(x), "b" in x, x.keys]`, `{"a":2,"c":8},false,`},
		{registry{}, `x.broken`, "Error: EOF"},
	})
	only := pith.WithMethods(func(_ reflect.Type, name string) bool { return name != "Greet" })
	assert.Equal(t, "undefined,function", outcomeWith(t, newAccount(), `[typeof x.greet, typeof x.where]`, only))
	assert.Equal(t, "1", outcomeWith(t, struct {
		A int `yaml:"b" json:"c"`
	}{1}, `x.b`, pith.WithFieldTag("yaml")))
}

func TestContainersCross(t *testing.T) {
	checkCrossings(t, []crossing{
		{[]int{3, 1}, `[Array.isArray(x), ...x, x.concat(x).length, x.toSorted(), x[2], Object.keys(x)]`, "true,3,1,4,1,3,,0,1"},
		{[]int(nil), `x.length`, "0"},
		{[]int{1}, `try { x.pop() } catch (e) { [e.message.includes("pass a pointer"), x] }`, "true,1"},
		{&[2]int{2, 1}, `x.sort(); try { x.push(1) } catch (e) { [e.name, x] }`, "TypeError,1,2"},
		{&[]int{1, 2}, `try { x.unshift(0, "a") } catch (e) { [e.message, x] }`, `unshift: argument 2: cannot use string "a" as int,1,2`},
		{&[]int{1, 2}, `x.length = 1; x[3] = 4; x`, "1,0,0,4"},
		{map[string]int{"b": 1, "a": 2}, `x.c = 3; delete x.b; [JSON.stringify(x), x.z, x.hasOwnProperty("a")]`, `{"a":2,"c":3},,true`},
		{map[int]string{10: "a", -1: "b", 2: "c"}, `[Object.keys(x), x[-1], x["02"]]`, "-1,2,10,b,"},
		{map[int]string{}, `x.a = ""`, `TypeError: cannot use "a" as a key of map[int]string`},
		{map[netip.Addr]bool{netip.MustParseAddr("::1"): true}, `x["::2"] = x["::1"]; JSON.stringify(x)`, `{"::1":true,"::2":true}`},
		{map[string]int(nil), `try { x.a = 1 } catch (e) { [e.name, Object.keys(x).length] }`, "TypeError,0"},
		{map[gridKey]string{{1, 2}: "a"}, `x.set({X: 0}, "b"); [x instanceof Map, x.size, x.get({X: 1, Y: 2}), x.has(1), ...x.values(), x.delete({}), x.size]`, "true,2,a,false,b,a,true,1"},
		{slices.Values([]int{1, 2}), `[...x, ...x]`, "1,2,1,2"},
		{slices.All([]string{"a"}), `[...x].join()`, "0,a"},
	})
}

func TestReadOnlyIsDeep(t *testing.T) {
	type config struct {
		Tags  []string
		Inner map[string]any
		Owner *account
		Raw   []byte
	}
	fresh := func() *config {
		return &config{[]string{"b", "a"}, map[string]any{"list": []any{1}}, newAccount(), []byte{1}}
	}
	shared, out := fresh(), &config{}
	rt := pithtest.RuntimeWith(t, map[string]any{"x": pith.ReadOnly(shared), "out": out})
	for _, src := range []string{
		`x.tags[0] = ""`, `x.tags.length = 0`, `x.inner.list.push(1)`, `delete x.inner.list`, `x.owner.name = ""`,
		`x.owner.created.setFullYear(1)`, `Object.assign(x, {tags: []})`, `new Proxy(x, {}).tags = []`, `out.owner = x.owner`,
	} {
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(src)), "read-only", src)
	}
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`x.tags.sort()`)), "toSorted")
	pithtest.EvalOK(t, rt, `x.raw[0] = 9; x.owner.greet(""); out.tags = x.tags; out.tags[0] = "z"; out.inner = x.inner; out.inner.list[0] = 2`)
	assert.Equal(t, fresh(), shared)
	assert.Equal(t, []string{"z", "a"}, out.Tags)
}

type roster struct{ Members []*account }

func (r *roster) Each(visit func(*account) error) error { return visit(r.Members[0]) }

// Three parameters, or a func inside a struct, take other paths than Each's.
func (r *roster) Rank(visit func(int, *account, []*account) error) error {
	return visit(0, r.Members[0], r.Members)
}

func (r *roster) With(o struct{ Visit func(*account) error }) error { return r.Each(o.Visit) }

func (r *roster) Curried(visitor func() func(*account) error) error { return r.Each(visitor()) }

func TestCallbacksOfReadOnlyValuesGetReadOnlyArguments(t *testing.T) {
	for _, src := range []string{
		`x.each(rename)`, `x.rank((_, a) => rename(a))`, `x.rank((_, a, all) => rename(all[0]))`,
		`x.with({visit: rename})`, `x.curried(() => rename)`, `writable.each.call(x, rename)`, `each(rename)`,
	} {
		shared, own := &roster{[]*account{newAccount()}}, &roster{[]*account{newAccount()}}
		src = `var rename = a => { a.name = "changed" };` + src
		rt := pithtest.RuntimeWith(t, map[string]any{"writable": own}, pith.WithGlobals(map[string]any{"x": shared, "each": shared.Each}))
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(src)), "read-only", src)
		assert.Equal(t, newAccount(), shared.Members[0], src)

		pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"x": own, "writable": own, "each": own.Each}), src)
		assert.Equal(t, "changed", own.Members[0].Name, src)
	}
}

func TestValuesComeBackAsThemselves(t *testing.T) {
	user, data := newAccount(), []byte{1}
	moment := time.Date(2020, 1, 2, 3, 4, 5, 6, time.FixedZone("X", 3600))
	rt := pithtest.RuntimeWith(t, map[string]any{"user": user, "again": user, "moment": moment, "data": data, "failure": io.EOF})
	assert.True(t, pithtest.EvalOK(t, rt, `data[0] = 7; user.created.setUTCFullYear(2000); user === again`).Bool())
	assert.Equal(t, []byte{7}, data)
	assert.Equal(t, 2000, user.Created.Year())
	assert.Same(t, user, pithtest.Must(pithtest.EvalOK(t, rt, `user`).Export()))
	assert.Equal(t, moment, pithtest.Must(pithtest.EvalOK(t, rt, `moment`).Export()))
	assert.True(t, errors.Is(pithtest.Must(pith.As[error](pithtest.EvalOK(t, rt, `failure`))), io.EOF))
	assert.Equal(t, user.UserID, pithtest.Must(pith.As[int64](pithtest.EvalOK(t, rt, `user.userID`))))

	object := rt.NewObject()
	require.NoError(t, rt.Set("pair", []any{object, object.Value()}))
	assert.True(t, pithtest.EvalOK(t, rt, `pair[0] === pair[1]`).Bool())
}

func TestAwkwardValuesCross(t *testing.T) {
	type tree struct{ Kids []tree }
	ring := []any{nil}
	ring[0] = ring
	checkCrossings(t, []crossing{
		{ring, `try { JSON.stringify(x) } catch (e) { e.name }`, "RangeError"},
		{ring, `try { x.flat(Infinity) } catch (e) { e.name }`, "RangeError"},
		{&[]any{}, `x.push(x); x[0] === x`, "true"},
		{func() tree { return tree{} }, `var t = x(); t.kids.push(t); t.kids.length`, "1"},
		{&tree{}, `var t = x; for (let i = 0; i < 1500; i++) t.kids.push({}), t = t.kids[0]; var n = 0; for (t = x; t; t = t.kids[0]) n++; n`, "1501"},
		{&[]struct{}{}, `x.length = 3; x.push({}); x.reverse().length`, "4"},
		{&[]int{1, 2, 3}, `x.sort((a, b) => (x.length = 0, a - b))`, "TypeError: the length of []int changed during sort"},
		{&[]int{1, 2, 3}, `x[2] = 7; x.copyWithin(0, 2).fill(9, 1, 2)`, "7,9,7"},
		{&quotas{List: []quota{{Max: 1}}}, `var c = structuredClone(x); c.list[0].max++; [x.list[0].max, {...x}.list === x.list]`, "1,true"},
		{map[string]any{}, `x.__proto__ = 1; x.constructor = 2; JSON.stringify(x)`, `{"__proto__":1,"constructor":2}`},
		{map[any]int{1: 2}, `try { x.set([], 1) } catch (e) { [e.name, x.get(1)] }`, "TypeError,2"},
		{newAccount(), `Object.freeze(x)`, "TypeError: cannot freeze or seal bridge_test.account, which Go code may still change"},
		{newAccount(), `var keys = []; for (const k in x) keys.push(k); keys.length`, "9"},
		{struct{ fmt.Stringer }{}, `String(x)`, "TypeError: cannot call String: struct { fmt.Stringer } has it from an embedded value that is nil"},
	})
}

func TestHidingAnEmbeddedValueHidesItsMethods(t *testing.T) {
	type hidden struct {
		*accountBase `pith:"-"`
		labelled     `json:"-"`
	}
	type outer struct{ hidden }
	x := &outer{hidden{&accountBase{"eu"}, labelled{1}}}
	assert.Equal(t, "undefined,undefined,undefined,label 1",
		pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"x": x}), `[typeof x.where, typeof x.Where, typeof x.region, x.string()].join()`).String())
	assert.EqualError(t, pithtest.ErrorOf(pith.CompileExpr[*outer, bool](`where()`)), `1:1: unknown name "where"`)
}

type errorList []error

func (l errorList) Error() string { return l[0].Error() }

func TestANilListOfErrorsIsNull(t *testing.T) {
	x := &struct{ None, Some errorList }{Some: errorList{io.EOF}}
	assert.True(t, pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"x": x}), `x.none === null && x.some.message === "EOF"`).Bool())
	pithtest.RuleGives(t, `none === null && some.message === "EOF"`, x, true)
}
