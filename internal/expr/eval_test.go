package expr_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"net"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type ruleTier string

type ruleAddress struct {
	City    string `json:"city"`
	Country string `json:"country"`
}

type ruleCustomer struct {
	Name    string       `json:"name"`
	Tier    ruleTier     `json:"tier"`
	Age     int32        `json:"age"`
	Address *ruleAddress `json:"address"`
	Since   time.Time    `json:"since"`
	Orders  []int        `json:"orders"`
	Secret  string       `json:"-"`
}

func (c *ruleCustomer) InGroup(group string) bool { return string(c.Tier) == group }

type ruleItem struct {
	SKU   string   `json:"sku"`
	Qty   int      `json:"qty"`
	Price float64  `json:"price"`
	Tags  []string `json:"tags"`
}

func (i ruleItem) Cost() float64 { return float64(i.Qty) * i.Price }

type RuleAudit struct {
	Reviewer string `json:"reviewer"`
}

type ruleOrder struct {
	*RuleAudit
	ID       int64                `json:"id"`
	Serial   int64                `pith:"serial,bigint"`
	Total    float64              `json:"total"`
	Count    uint8                `json:"count"`
	Paid     bool                 `json:"paid"`
	Note     *string              `json:"note"`
	Customer *ruleCustomer        `json:"customer"`
	Referrer *ruleCustomer        `json:"referrer"`
	Billing  ruleAddress          `json:"billing"`
	Items    []ruleItem           `json:"items"`
	Tags     []string             `json:"tags"`
	Corners  [2]int16             `json:"corners"`
	Labels   map[string]string    `json:"labels"`
	Stock    map[string]*ruleItem `json:"stock"`
	ByHour   map[int]float64      `json:"byHour"`
	Extra    map[string]any       `json:"extra"`
	Payload  any                  `json:"payload"`
	Raw      json.RawMessage      `json:"raw"`
	Created  time.Time            `json:"created"`
	Shipped  *time.Time           `json:"shipped"`
	Wait     time.Duration        `json:"wait"`
	IP       net.IP               `json:"ip"`
	Body     []byte               `json:"body"`
	Balance  *big.Int             `json:"balance"`
	Failure  error                `json:"failure"`
	Rate     func(string) float64 `json:"rate"`
	Hook     func()               `json:"hook"`
	Pages    iter.Seq[int]        `json:"pages"`
	Weights  map[float64]string   `json:"weights"`
	Contacts []*ruleCustomer      `json:"contacts"`
	None     []bool               `json:"none"`
	UserID   string
}

var errRuleRefused = errors.New("refused")

func (o *ruleOrder) Discount(percent int) float64 { return o.Total * float64(percent) / 100 }
func (o *ruleOrder) HasTag(tags ...string) bool   { return len(tags) > 0 && tags[0] == o.Tags[0] }
func (o *ruleOrder) Refuse() (int, error)         { return 0, errRuleRefused }
func (o *ruleOrder) Crash()                       { panic("crashed") }
func (o *ruleOrder) Split() (int, string)         { return 1, "a" }
func (o *ruleOrder) Near(a *ruleAddress) bool     { return a != nil && a.City == o.Billing.City }

func (o *ruleOrder) Within(ctx context.Context, d time.Duration) bool {
	return ctx.Err() == nil && o.Wait <= d
}

func (o *ruleOrder) CountIf(test func(ruleItem) bool) (n int) {
	for _, item := range o.Items {
		if test(item) {
			n++
		}
	}
	return n
}

var ruleTime = time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)

func newRuleOrder() *ruleOrder {
	return &ruleOrder{
		ID: 1 << 60, Serial: 7, Total: 120.5, Count: 3, Paid: true, UserID: "u-1",
		Customer: &ruleCustomer{Name: "Zoë Ray", Tier: "gold", Age: 41, Address: &ruleAddress{"Oslo", "NO"}, Since: ruleTime, Orders: []int{1, 2}},
		Contacts: []*ruleCustomer{{Tier: "tin", Address: &ruleAddress{City: "Oslo"}}, {}, nil},
		Billing:  ruleAddress{"Bergen", "NO"},
		Items:    []ruleItem{{"pen", 2, 1.5, []string{"office"}}, {"desk", 1, 117.5, nil}},
		Tags:     []string{"rush", "gift"}, Corners: [2]int16{3, 4},
		Labels:  map[string]string{"env": "prod", "team.name": "core"},
		Stock:   map[string]*ruleItem{"pen": {SKU: "pen", Qty: 40}},
		ByHour:  map[int]float64{9: 0.5},
		Extra:   map[string]any{"score": 7, "geo": map[string]any{"zone": "eu"}, "list": []any{1, "a"}, "owner": &ruleAddress{City: "Rome"}},
		Payload: map[string]any{"kind": "web"}, Raw: json.RawMessage(`{"a":[1,2]}`),
		Created: ruleTime, Wait: 90 * time.Second, IP: net.IPv4(10, 0, 0, 1), Body: []byte("hi"), Balance: big.NewInt(5),
		Failure: errRuleRefused, Rate: func(string) float64 { return 0.25 }, Weights: map[float64]string{0.5: "half"},
		Pages: func(yield func(int) bool) { _ = yield(1) && yield(2) },
	}
}

func compileRule[R any](t testing.TB, src string, opts ...pith.Option) *pith.Expr[*ruleOrder, R] {
	t.Helper()
	e, err := pith.CompileExpr[*ruleOrder, R](src, opts...)
	require.NoError(t, err, src)
	return e
}

func ExampleCompileExpr() {
	type Customer struct{ Tier string }
	type Order struct {
		Total    float64
		Customer *Customer
	}
	rule, err := pith.CompileExpr[*Order, bool](`total > 100 && customer.tier === "gold"`)
	if err != nil {
		panic(err)
	}
	order := &Order{Total: 80, Customer: &Customer{Tier: "gold"}}
	fmt.Println(rule.Eval(context.Background(), order))
	fmt.Println(rule.Refs())

	trace, _ := rule.Explain(context.Background(), order)
	fmt.Println(trace)

	_, err = pith.CompileExpr[*Order, bool](`custmer.tier === "gold"`)
	fmt.Println(err)
	// Output:
	// false <nil>
	// [customer.tier total]
	// total > 100 && customer.tier === "gold" → false
	//   total > 100 → false
	//     total → 80
	//   customer.tier === "gold" → skipped
	// 1:1: unknown name "custmer"; did you mean "customer"?
}

func TestExprResults(t *testing.T) {
	order := newRuleOrder()
	pithtest.RuleGives(t, `customer.name`, order, true)
	pithtest.RuleGives(t, `note`, order, false)
	pithtest.RuleGives(t, `Math.ceil(total / 50)`, order, 3)
	pithtest.RuleGives(t, `id`, order, int64(1<<60))
	pithtest.RuleGives(t, `customer.tier`, order, ruleTier("gold"))
	pithtest.RuleGives(t, `customer.name`, order, "Zoë Ray")
	pithtest.RuleGives(t, `"1h30m"`, order, 90*time.Minute)
	pithtest.RuleGives(t, `wait * 2`, order, 3*time.Minute)
	pithtest.RuleGives(t, `created`, order, ruleTime)
	pithtest.RuleGives(t, `items.map(i => i.sku)`, order, []string{"pen", "desk"})
	pithtest.RuleGives(t, `{city: billing.city}`, order, ruleAddress{City: "Bergen"})
	pithtest.RuleGives(t, `referrer`, order, (*ruleCustomer)(nil))
	pithtest.RuleGives[any](t, `{a: [1, null, tags[0]]}`, order, map[string]any{"a": []any{1.0, nil, "rush"}})

	customer, err := pithtest.EvalRule[*ruleCustomer](t, `customer`, order)
	require.NoError(t, err)
	assert.Same(t, order.Customer, customer)

	pithtest.RuleFails[int](t, `total`, order, "cannot use number 120.5 as int")
	pithtest.RuleFails[[]int](t, `extra.list`, order, `[1]: cannot use string "a" as int`)
	pithtest.RuleFails[any](t, `[() => 1]`, order, "not plain data")
	pithtest.RuleFails[any](t, `Promise.resolve(1)`, order, "not plain data")
	pithtest.RuleFails[struct{ F func() }](t, `{f: () => 1}`, order, "not plain data")
}

func TestExprRefusesTypesThatCannotServe(t *testing.T) {
	_, err := pith.CompileExpr[*ruleOrder, pith.Value](`1`)
	assert.ErrorContains(t, err, "plain data")
	_, err = pith.CompileExpr[*ruleOrder, []*pith.Object](`[]`)
	assert.ErrorContains(t, err, "plain data")
	_, err = pith.CompileExpr[int, bool](`true`)
	assert.ErrorContains(t, err, "env must be a struct")
	_, err = pith.CompileExpr[map[int]any, bool](`true`)
	assert.ErrorContains(t, err, "env must be a struct")
}

func TestZeroExpr(t *testing.T) {
	var e pith.Expr[*ruleOrder, bool]
	_, err := e.Eval(t.Context(), newRuleOrder())
	assert.ErrorContains(t, err, "not set")
	_, err = e.Explain(t.Context(), newRuleOrder())
	assert.ErrorContains(t, err, "not set")
	assert.True(t, e.IsZero())
	assert.Empty(t, e.String())
	assert.Empty(t, e.Refs())
}

type ruleVars map[string]any

func (v ruleVars) Size() int { return len(v) }

type ruleLookup struct{}

func (ruleLookup) Get(name string) (any, bool, error) { return name + "!", len(name) == 1, nil }
func (ruleLookup) Keys() []string                     { return nil }

func TestExprNamesResolveToEnvThenGlobalsThenBuiltIns(t *testing.T) {
	globals := pith.WithGlobals(map[string]any{"total": -1, "limit": 100, "Math": "mine", "twice": func(n int) int { return 2 * n }})
	pithtest.RuleGives(t, `[total, limit, Math, twice(2), typeof JSON].join()`, newRuleOrder(), "120.5,100,mine,4,object", globals)

	env := map[string]any{"total": 1, "JSON": 2, "none": nil, "user": map[string]any{"name": "Al"}, "f": strings.ToUpper}
	pithtest.RuleGives(t, `[total, limit, JSON, typeof Date, none === null, f(user.name), user.age].join()`, env, "1,100,2,function,true,AL,", globals)
	pithtest.RuleGives(t, `typeof absent === "undefined" && typeof absent`, env, "undefined")
	pithtest.RuleFails[bool](t, `absent`, env, "1:1: ReferenceError: absent is not defined")
	pithtest.RuleFails[bool](t, `absent.toFixed()`, map[string]int(nil), "1:1: ReferenceError: absent is not defined")
	pithtest.RuleFails[bool](t, `user.a.b`, env, `cannot read "b" of undefined (user.a is undefined)`)
	pithtest.RuleGives(t, `(total => total + 1)(5) + total`, env, 7)

	pithtest.RuleGives(t, `a + b`, map[string]int32{"a": 1, "b": 2}, 3)
	pithtest.RuleGives(t, `a.city`, map[string]ruleAddress{"a": {City: "Oslo"}}, "Oslo")
	pithtest.RuleGives(t, `size() + a`, ruleVars{"a": 5}, 6)
	pithtest.RuleGives(t, `size`, ruleVars{"size": 5}, 5)
	pithtest.RuleGives(t, `a + typeof bb + Math.abs(-1)`, ruleLookup{}, "a!undefined1")
	pithtest.RuleGives[string, any](t, `city`, &ruleAddress{City: "Oslo"}, "Oslo")
	pithtest.RuleGives(t, `discount(100) + [10].map(discount)[0] + items.length`, *newRuleOrder(), 134.55)
	pithtest.RuleGives(t, `typeof this`, struct{}{}, "undefined")
}

func TestExprNilPointers(t *testing.T) {
	pithtest.RuleFails[bool](t, `total > 1`, (*ruleOrder)(nil), "1:1: TypeError: the expression's env is a nil *expr_test.ruleOrder")
	pithtest.RuleFails[bool](t, `discount(1)`, (*ruleOrder)(nil), "env is a nil")
	pithtest.RuleFails[bool](t, `referrer.tier`, newRuleOrder(), `1:9: TypeError: cannot read "tier" of null (referrer is null)`)
	pithtest.RuleGives(t, `reviewer ?? referrer?.address.city ?? "none"`, newRuleOrder(), "none")
}

func TestExprExceptionsAreDetached(t *testing.T) {
	thrown := func(src string) *pith.Exception {
		_, err := pithtest.EvalRule[bool](t, src, newRuleOrder())
		exception, ok := errors.AsType[*pith.Exception](err)
		require.True(t, ok, "%v", err)
		pithtest.RuleGives(t, `billing.city + customer.tier + items[0].sku`, newRuleOrder(), "Bergengoldpen") // reuses the realm
		return exception
	}
	assert.Equal(t, "rush", thrown(`(() => { throw tags[0] })()`).Value().String())
	data, err := thrown(`(() => { throw {code: 7, tag: tags[1]} })()`).Value().Export()
	require.NoError(t, err)
	assert.Equal(t, map[string]any{"code": 7.0, "tag": "gift"}, data)

	e := thrown(`(() => { throw Object.assign(new RangeError(tags[0]), {code: 7, f() {}}) })()`)
	assert.EqualError(t, e, "1:30: RangeError: rush")
	text, err := e.Value().ToString()
	require.NoError(t, err)
	assert.Equal(t, "RangeError: rush", text)
	keys, err := e.Value().Object().Keys()
	require.NoError(t, err)
	assert.Equal(t, []string{"code"}, keys)

	assert.ErrorIs(t, thrown(`refuse()`), errRuleRefused)
	assert.False(t, thrown(`(() => { throw () => total })()`).Value().IsFunction())
	assert.Contains(t, fmt.Sprintf("%+v", thrown(`referrer.tier`)), "referrer.tier\n            ^")
}

func TestExprIsBounded(t *testing.T) {
	const forever = `(() => { for (;;) try { for (;;); } finally { continue } })()`
	order := newRuleOrder()
	for _, test := range []struct {
		src  string
		want error
		opts []pith.Option
	}{
		{forever, pith.ErrStepLimit, nil},
		{`/(a+)+\1$/.test("a".repeat(60) + "!")`, pith.ErrStepLimit, []pith.Option{pith.WithStepLimit(10_000)}},
		{`(function f() { return !Promise.resolve().then(f) })()`, pith.ErrStepLimit, []pith.Option{pith.WithStepLimit(10_000)}},
		{`countIf(() => ` + forever + `)`, pith.ErrStepLimit, []pith.Option{pith.WithStepLimit(10_000)}},
		{`contacts.every(c => true)`, pith.ErrStepLimit, []pith.Option{pith.WithStepLimit(2)}},
		{`new Uint8Array(65 << 20).length`, pith.ErrMemoryLimit, nil},
		{`(a => { for (;;) a = [a] })()`, pith.ErrMemoryLimit, []pith.Option{pith.WithMemoryLimit(1 << 20)}},
		{forever, context.DeadlineExceeded, []pith.Option{pith.WithStepLimit(0), pith.WithTimeout(time.Millisecond)}},
	} {
		_, err := pithtest.EvalRule[bool](t, test.src, order, test.opts...)
		assert.ErrorIs(t, err, test.want, test.src)
		pithtest.RuleGives(t, `new Uint8Array(2 << 20).length > total`, order, true)
	}

	const deep = `(function f(n) { return n && f(n - 1) })(100) === 0`
	pithtest.RuleGives(t, deep, order, true)
	pithtest.RuleFails[bool](t, deep, order, "RangeError", pith.WithCallDepth(50))
	pithtest.RuleGives(t, deep, order, true)

	_, err := pithtest.EvalRule[bool](t, `crash()`, order)
	assert.IsType(t, &pith.PanicError{}, err)
	pithtest.RuleGives(t, `paid`, order, true)
}

func TestExprLimitsAreForEachEvaluation(t *testing.T) {
	e := compileRule[bool](t, `Array.from({length: 500}, () => ({})).length > 0`, pith.WithStepLimit(5000), pith.WithMemoryLimit(1<<20))
	for range 200 {
		_, err := e.Eval(t.Context(), nil)
		require.NoError(t, err)
	}
}

func TestExprObeysItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	e := compileRule[bool](t, `(() => { for (stop();;); })()`, pith.WithStepLimit(0), pith.WithGlobals(map[string]any{"stop": func() { cancel() }}))
	_, err := e.Eval(ctx, nil)
	assert.ErrorIs(t, err, context.Canceled)
	_, err = compileRule[bool](t, `true`).Eval(ctx, nil)
	assert.ErrorIs(t, err, context.Canceled)

	var seen context.Context
	keep := pith.WithGlobals(map[string]any{"keep": func(ctx context.Context) error { seen = ctx; return ctx.Err() }})
	pithtest.RuleGives(t, `keep()`, struct{}{}, false, keep, pith.WithLooseChecks(), pith.WithTimeout(time.Hour))
	_, timed := seen.Deadline()
	assert.True(t, timed)
	assert.Error(t, seen.Err(), "it ends with the evaluation")
}

type ruleConfigured struct {
	Load int `yaml:"rps"`
}

func (*ruleConfigured) Reset() {}

func (c *ruleConfigured) ExprOptions() []pith.Option {
	c.Load++
	return []pith.Option{pith.WithFieldTag("yaml"), pith.WithGlobals(map[string]any{"calls": c.Load, "unit": 1})}
}

func TestExprOptions(t *testing.T) {
	pithtest.RuleGives(t, `rps + calls + unit`, &ruleConfigured{10}, 12)
	pithtest.RuleGives(t, `rps + calls + unit`, ruleConfigured{10}, 111, pith.WithGlobals(map[string]any{"unit": 100}))
	pithtest.RuleGives(t, `typeof exprOptions + typeof ExprOptions + typeof reset`, &ruleConfigured{}, "undefinedundefinedfunction")
	type embedding struct{ *ruleConfigured }
	pithtest.RuleGives(t, `rps + calls + unit`, embedding{&ruleConfigured{10}}, 12)
	pithtest.RuleGives(t, `rps + calls + unit`, new(&ruleConfigured{10}), 12)
	type configurable interface{ ExprOptions() []pith.Option }
	pithtest.RuleGives(t, `typeof unit`, struct{ configurable }{}, "undefined")

	var config struct {
		N pith.Expr[ruleConfigured, int]
	}
	require.NoError(t, json.Unmarshal([]byte(`{"N": "rps + calls"}`), &config))
	n, err := config.N.Eval(t.Context(), ruleConfigured{5})
	require.NoError(t, err)
	assert.Equal(t, 6, n)

	_, err = pith.CompileExpr[struct{}, bool](`true`, pith.WithTimers())
	assert.ErrorContains(t, err, "WithTimers")
	_, err = pith.CompileExpr[struct{}, bool](`true`, pith.WithModules(fstest.MapFS{}))
	assert.ErrorContains(t, err, "WithModules")
}

func TestExprsThatShareARealmKeepTheirOwnOptions(t *testing.T) {
	const src = `[new Date(0).getHours(), Date.now() === 5000, typeof customer.inGroup, typeof limit].join()`
	order := newRuleOrder()
	for range 3 {
		pithtest.RuleGives(t, src, order, "0,false,function,undefined", pith.WithLocation(time.UTC))
		pithtest.RuleGives(t, src, order, "2,true,undefined,number", pith.WithLocation(time.FixedZone("", 7200)),
			pith.WithClock(func() time.Time { return time.Unix(5, 0) }), pith.WithGlobals(map[string]any{"limit": 1}),
			pith.WithMethods(func(reflect.Type, string) bool { return false }))

		var log strings.Builder
		pithtest.RuleGives(t, `console.count(), Math.random()`, order, rand.New(rand.NewPCG(1, 2)).Float64(), pith.WithConsole(&log), pith.WithRandom(rand.NewPCG(1, 2)))
		assert.Equal(t, "default: 1\n", log.String())
	}
}

func TestManyExprsTakeTurns(t *testing.T) {
	rules := make([]*pith.Expr[*ruleOrder, int], 5000) // more than a realm caches
	for i := range rules {
		rules[i] = compileRule[int](t, fmt.Sprint("count + ", i))
	}
	order := newRuleOrder()
	for i := range 2 * len(rules) {
		n, err := rules[i%len(rules)].Eval(t.Context(), order)
		require.NoError(t, err)
		require.Equal(t, 3+i%len(rules), n)
	}
}

func TestAHostFunctionMayEvaluateAnExpr(t *testing.T) {
	inner := compileRule[string](t, `customer.tier + tags[0]`)
	other := newRuleOrder()
	other.Customer.Tier = "tin"
	pithtest.RuleGives(t, `customer.tier + inner() + customer.tier`, newRuleOrder(), "goldtinrushgold", pith.WithGlobals(map[string]any{
		"inner": func(ctx context.Context) (string, error) { return inner.Eval(ctx, other) },
	}))
}

func TestPlainRulesAllocateNothing(t *testing.T) {
	if pithtest.RaceDetector() {
		t.Skip("sync.Pool drops items at random")
	}
	order, ctx := newRuleOrder(), t.Context()
	for _, src := range []string{
		`total > 100 && customer.tier === "gold" && customer.address.city !== billing.city`,
		`(total * 2 - count) / items.length > items[0].price && labels.env === "prod"`,
		`items.some(i => i.qty > 1) && items.filter(i => i.sku !== "pen").length === 1`,
		`["a", "gold"].includes(customer.tier) && /^ru/.test(tags[0])`,
	} {
		e := compileRule[bool](t, src)
		assert.Zero(t, testing.AllocsPerRun(100, func() { _, _ = e.Eval(ctx, order) }), src)
	}
	byValue, err := pith.CompileExpr[ruleOrder, float64](`total * count + billing.city.length + labels.env.length`)
	require.NoError(t, err)
	assert.Zero(t, testing.AllocsPerRun(100, func() { _, _ = byValue.Eval(ctx, *order) }))
	byMap, err := pith.CompileExpr[map[string]any, string](`score > 5 ? geo.zone : "none"`)
	require.NoError(t, err)
	assert.Zero(t, testing.AllocsPerRun(100, func() { _, _ = byMap.Eval(ctx, order.Extra) }))
}
