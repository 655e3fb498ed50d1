package expr_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unsafe"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// rulesThatWrite try to change something that outlives them. The env passes
// through id, which hides it from the checker.
var rulesThatWrite = []string{
	`Object.prototype.leak = 1`, `Array.prototype.push(1)`, `Array.prototype[0] = 1`, `Array.prototype.length = 1`,
	`Math.leak = 1`, `Math.abs.leak = 1`, `delete Math.abs`, `globalThis.leak = 1`, `Error.stackTraceLimit = 0`,
	`Object.defineProperty(String.prototype, "leak", {value: 1})`, `Object.setPrototypeOf(Math, {leak: 1})`,
	`Object.freeze(JSON)`, `Object.assign(Object, {leak: 1})`, `Reflect.set({}, "leak", 1, Math)`, `Math.__defineGetter__("leak", () => 1)`,
	`Object.getPrototypeOf([].values()).leak = 1`, `Object.getPrototypeOf(function* () {}).prototype.leak = 1`,
	`Object.getOwnPropertyDescriptor(Map.prototype, "size").get.leak = 1`, `Array.prototype[Symbol.unscopables].leak = 1`,
	`Array.prototype.fill.call(Object.assign(Math, {length: 1}), 1)`, `Error.captureStackTrace(Math)`,
	`new (class extends (function () { return Math }) { #leak = 1 })`, "(s => s.leak = 1)`a`",
	`Function("return 1")()`, `globalThis.eval("1")`, `(() => {}).constructor("1")`,
	`id(customer).tier = "x"`, `id(customer).leak = 1`, `id(items)[0].qty = 9`, `id(items).length = 0`, `delete id(labels).env`,
	`items.sort()`, `tags.push("x")`, `tags.reverse()`, `tags.fill("x")`, `id(extra).geo.zone = "x"`, `id(extra).list[0] = 9`,
	`Object.assign(billing, {city: "x"})`, `created.setFullYear(1)`, `weights.clear()`, `id(balance).leak = 1`,
	`id(customer.inGroup).leak = 1`, `id(rate).leak = 1`, `id(shared).n = 2`, `id(id2).leak = 1`,
}

func TestExprCannotWrite(t *testing.T) {
	shared := map[string]int{"n": 1}
	globals := pith.WithGlobals(map[string]any{"shared": shared, "id2": func() {}})
	for _, src := range rulesThatWrite {
		order := newRuleOrder()
		_, err := pithtest.EvalRule[bool](t, "(id => "+src+")(x => x)", order, globals, pith.WithLooseChecks())
		assert.IsType(t, &pith.Exception{}, err, src)

		want := newRuleOrder()
		order.Rate, order.Pages, want.Rate, want.Pages = nil, nil, nil, nil // funcs are never equal
		assert.Equal(t, want, order, src)
	}
	assert.Equal(t, map[string]int{"n": 1}, shared)
	pithtest.RuleFails[bool](t, `items.sort()`, newRuleOrder(), "TypeError: cannot sort a read-only []expr_test.ruleItem; use toSorted", pith.WithLooseChecks())
}

// rulesThatLeaveState are true only if they see nothing of an earlier evaluation.
var rulesThatLeaveState = []string{
	`RegExp.$1 === "" && RegExp.input === "" && /(ru)/.test(tags[0]) && RegExp.$1 === "ru"`,
	`RegExp.input === "" && (RegExp.input = tags[0])`,
	`/r/g.test(tags[0]) && /r/y.test(tags[0])`,
	`(re => re.lastIndex === 0 && re.leak === undefined && (re.lastIndex = re.leak = 1))(/a/)`,
	`(list => list.length === 1 && list.push(2))([1])`,
	`/(u)/.exec(tags[0]).push(1) === 3`,
	`body[0] === 104 && (b => (b[0] = 0) === 0)(body)`,
	`[created].every(d => d.leak === undefined && (d.leak = 1))`,
	`[failure].every(e => e.leak === undefined && (e.leak = 1))`,
	`[raw].every(o => o.a.length === 2 && o.a.push(1))`,
	`(m => !m.has(Math) && !m.has(customer) && m.set(Math, 1).set(customer, 1))(new WeakMap)`,
	`Promise.resolve().then(() => /(ru)/.test(tags[0])) && RegExp.$1 === ""`,
	`Promise.reject(customer) && Symbol.for(tags[0]) === Symbol.for("rush")`,
	`Object.create(customer).tier === "gold" && Object.create({c: customer}).c.age === 41`,
	`({[customer.name]: 1, [tags[0]]: 2}).rush === 2 && customer.tier + tags[1] === "goldgift"`,
	`Iterator.from(pages).next().value === 1`,
	`countIf(i => i.qty > 1) === 1 && items.filter(i => i.qty).length === 2`,
	`(() => { try { referrer.tier } catch (e) { return e.leak === undefined && (e.leak = customer) } })()`,
}

func TestExprEvaluationsSeeNothingOfEachOther(t *testing.T) {
	var rules []*pith.Expr[*ruleOrder, bool]
	for _, src := range rulesThatLeaveState {
		rules = append(rules, compileRule[bool](t, src))
	}
	order := newRuleOrder()
	var group sync.WaitGroup
	for seed := range uint64(8) {
		group.Go(func() {
			random := rand.New(rand.NewPCG(seed, 0))
			for range 400 {
				e := rules[random.IntN(len(rules))]
				if random.IntN(8) == 0 {
					_, err := e.Explain(t.Context(), order)
					assert.NoError(t, err, e)
				}
				ok, err := e.Eval(t.Context(), order)
				if !assert.NoError(t, err, e) || !assert.True(t, ok, e) {
					return
				}
			}
		})
	}
	group.Wait()
	assert.Equal(t, "hi", string(order.Body))
}

func TestExprGivesEachGoroutineItsOwnResult(t *testing.T) {
	var log strings.Builder
	e := compileRule[[]string](t, `(console.log(Math.random() < 1), items.map(i => userID + i.sku).concat(userID))`,
		pith.WithConsole(&log), pith.WithRandom(rand.NewPCG(1, 2)))
	var group sync.WaitGroup
	for g := range 8 {
		group.Go(func() {
			var results [][]string
			for i := range 100 {
				result, err := e.Eval(t.Context(), &ruleOrder{UserID: fmt.Sprint(g, "/", i), Items: []ruleItem{{SKU: "-pen"}}})
				assert.NoError(t, err)
				results = append(results, result)
			}
			for i, result := range results {
				assert.Equal(t, []string{fmt.Sprint(g, "/", i, "-pen"), fmt.Sprint(g, "/", i)}, result)
			}
		})
	}
	group.Wait()
	assert.Equal(t, strings.Repeat("true\n", 800), log.String())
}

func TestExprDoesNotKeepItsEnvAlive(t *testing.T) {
	keeper := compileRule[bool](t, `true`)
	for _, src := range append([]string{`total > 1 && customer.tier`, `referrer.tier`, `rate("a")`, `crash()`}, rulesThatLeaveState...) {
		e, order := compileRule[bool](t, src), newRuleOrder()
		text := new([64]byte)
		copy(text[:], "rush")
		order.Tags[0] = unsafe.String(&text[0], 4)
		order.Rate = func(string) float64 { return order.Total }
		whole, customer, item, tag := weak.Make(order), weak.Make(order.Customer), weak.Make(&order.Items[0]), weak.Make(text)
		_, err := e.Eval(t.Context(), order)
		order = nil
		runtime.GC() // one collection leaves the realm in its pool
		assert.True(t, whole.Value() == nil && customer.Value() == nil && item.Value() == nil && tag.Value() == nil, src)
		runtime.KeepAlive(err)
		_, err = keeper.Eval(t.Context(), nil)
		require.NoError(t, err)
	}
}

func TestExprStopsOpenIterators(t *testing.T) {
	stopped := 0
	order := &ruleOrder{Pages: func(yield func(int) bool) {
		defer func() { stopped++ }()
		for yield(1) {
		}
	}}
	pithtest.RuleGives(t, `Iterator.from(pages).next().value`, order, 1)
	pithtest.RuleFails[int](t, `[...pages].length`, order, "step limit", pith.WithStepLimit(5000))
	assert.Equal(t, 2, stopped)
}

func TestWhatAHostFunctionKeepsEndsWithTheEvaluation(t *testing.T) {
	var callback func() (string, error)
	var object, text pith.Value
	globals := pith.WithGlobals(map[string]any{
		"keep":     func(f func() (string, error), o pith.Value) { callback, object = f, o },
		"keepText": func(v pith.Value) { text = v },
		"declare": func(c *pith.Call) (pith.Value, error) {
			return c.Runtime().ValueOf(c.Runtime().Set("leak", 1) != nil)
		},
	})
	pithtest.RuleGives(t, `keep(() => tags[0], billing)`, newRuleOrder(), false, globals)
	pithtest.RuleGives(t, `keepText(tags[1])`, newRuleOrder(), false, globals)
	pithtest.RuleGives(t, `declare() && typeof leak === "undefined"`, newRuleOrder(), true, globals)
	pithtest.RuleGives(t, `customer.tier + customer.address.city`, newRuleOrder(), "goldOslo")

	_, err := callback()
	assert.ErrorContains(t, err, "has ended")
	_, err = object.Export()
	assert.ErrorContains(t, err, "has ended")
	assert.Contains(t, object.String(), "ruleAddress")
	assert.Equal(t, "gift", text.String())
}

func TestExprCopiesAnEnvPassedByValue(t *testing.T) {
	e, err := pith.CompileExpr[ruleOrder, *ruleAddress](`billing`)
	require.NoError(t, err)
	first, err := e.Eval(t.Context(), ruleOrder{Billing: ruleAddress{City: "Oslo"}})
	require.NoError(t, err)
	_, err = e.Eval(t.Context(), ruleOrder{Billing: ruleAddress{City: "Rome"}})
	require.NoError(t, err)
	assert.Equal(t, "Oslo", first.City)
}
