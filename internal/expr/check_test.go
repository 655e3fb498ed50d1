package expr_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// Each rule must pass the checker and be true: in Eval, whether it is tested or
// gives a value, in Explain, and as a script with nothing special to rules in it.
func TestExprAcceptsWhatRuns(t *testing.T) {
	rulesAreTrue(t, "testdata/true-rules.txt", pith.Option{})
	rulesAreTrue(t, "testdata/true-rules.txt", pith.WithLooseChecks())
	rulesAreTrue(t, "testdata/loose-rules.txt", pith.WithLooseChecks())
}

func rulesAreTrue(t *testing.T, file string, checks pith.Option) {
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		src := strings.TrimSpace(line)
		if src == "" || strings.HasPrefix(src, "#") {
			continue
		}
		t.Run(src, func(t *testing.T) {
			order, utc := newRuleOrder(), pith.WithLocation(time.UTC)
			for range 2 { // the second finds what the first hoisted and cached
				pithtest.RuleGives(t, src, order, true, utc, checks)
			}
			pithtest.RuleGives(t, src, *order, true, utc, checks)
			pithtest.RuleGives[any](t, src, order, true, utc, checks)
			trace, err := compileRule[bool](t, src, utc, checks).Explain(t.Context(), order)
			require.NoError(t, err)
			assert.Equal(t, "true", trace.Steps[0].Value)

			rt := pith.New(utc, pith.WithGlobals(map[string]any{"env": order}))
			v, err := rt.Eval(`let reviewer; with (env) (() => { "use strict"; return ` + src + "\n})()")
			require.NoError(t, err)
			assert.Equal(t, "true", v.String())
		})
	}
}

func checkFault[E, R any](t *testing.T, src, want string) {
	t.Helper()
	_, err := pith.CompileExpr[E, R](src)
	if assert.IsType(t, &pith.CheckError{}, err, src) {
		assert.EqualError(t, err, want, src)
	}
}

func TestExprRefusesWhatTheTypesProveWrong(t *testing.T) {
	for src, want := range map[string]string{
		`custmer.tier`:        `1:1: unknown name "custmer"; did you mean "customer"?`,
		`paid &&` + "\n Totl": `2:2: unknown name "Totl"; did you mean "total"?`,
		`math.abs(1)`:         `1:1: unknown name "math"; did you mean "Math"?`,
		`paid === True`:       `1:10: unknown name "True"; write true`,
		`not(paid)`:           `1:1: unknown name "not"; write "!" for not`,
		`len(items)`:          `1:1: unknown name "len"; write x.length`,
		`eval("1")`:           `1:1: unknown name "eval"; an expression has no eval`,
		`console.log(1)`:      `1:1: unknown name "console"; the host has not provided one`,
		`{a: zzz}`:            `1:5: unknown name "zzz"`,
		"`${zzz}`":            `1:4: unknown name "zzz"`,

		`(() => { { let zzz } return zzz })()`: `1:29: unknown name "zzz"`,
		`items.some(item => itme.qty)`:         `1:20: unknown name "itme"; did you mean "item"?`,

		`customer.teir`:            `1:10: unknown field "teir" of customer; did you mean "tier"?`,
		`customer.Secret`:          `1:10: unknown field "Secret" of customer`,
		`customer?.address?.cty`:   `1:20: unknown field "cty" of customer?.address; did you mean "city"?`,
		`customer["teir"]`:         `1:10: unknown field "teir" of customer; did you mean "tier"?`,
		`customer.inGrop("a")`:     `1:10: unknown method "inGrop" of customer; did you mean "inGroup"?`,
		`items[0].skew`:            `1:10: unknown field "skew" of items[0]; did you mean "sku"?`,
		`stock.pen.qyt`:            `1:11: unknown field "qyt" of stock.pen; did you mean "qty"?`,
		`items.lengt`:              `1:7: unknown field "lengt" of items, which is an array; did you mean "length"?`,
		`tags.contains("a")`:       `1:6: unknown method "contains" of tags, which is an array; did you mean "includes"?`,
		`userID.startswith("a")`:   `1:8: unknown method "startswith" of userID, which is a string; did you mean "startsWith"?`,
		`userID.trim().getHours()`: `1:15: unknown method "getHours" of userID.trim(), which is a string`,
		`created.getHour()`:        `1:9: unknown method "getHour" of created, which is a Date; did you mean "getHours"?`,
		`Math.celi(1)`:             `1:6: unknown method "celi" of Math; did you mean "ceil"?`,
		`discount(1).lengt`:        `1:13: unknown field "lengt" of discount(1), which is a number`,
		`items.some(i => i.qyt)`:   `1:19: unknown field "qyt" of i; did you mean "qty"?`,
		`items.some(({qyt}) => 1)`: `1:14: unknown field "qyt" of an object; did you mean "qty"?`,
		`countIf(i => i.qyt > 1)`:  `1:16: unknown field "qyt" of i; did you mean "qty"?`,

		`(paid ? customer : referrer).teir`:            `1:30: unknown field "teir" of paid ? customer : referrer; did you mean "tier"?`,
		`items.filter(i => i.qty).find(i => i.qyt)`:    `1:38: unknown field "qyt" of i; did you mean "qty"?`,
		`items.reduce((n, i) => n + i.qyt, 0)`:         `1:30: unknown field "qyt" of i; did you mean "qty"?`,
		`items.map(i => i.sku).some(s => s.quantity)`:  `1:35: unknown field "quantity" of s, which is a string`,
		`(() => { for (const i of items) i.qyt })()`:   `1:35: unknown field "qyt" of i; did you mean "qty"?`,
		`(() => { const c = customer; return c.x })()`: `1:39: unknown field "x" of c`,

		`total()`:          `1:1: cannot call total: it is a number, not a function`,
		`items.length()`:   `1:1: cannot call items.length: it is a number, not a function`,
		`customer()`:       `1:1: cannot call customer: it is an object or null, not a function`,
		`new billing`:      `1:5: cannot use new on billing: it is an object, not a constructor`,
		`discount()`:       `1:1: discount takes 1 argument, but is given 0`,
		`discount(1, 2)`:   `1:1: discount takes 1 argument, but is given 2`,
		`near(billing, 1)`: `1:1: near takes 0 to 1 arguments, but is given 2`,
		`discount("10")`:   `1:10: argument 1 of discount must be int, but "10" is a string`,
		`discount(1.5)`:    `1:10: argument 1 of discount: cannot use number 1.5 as int: it is not an integer`,
		`hasTag("a", 1)`:   `1:13: argument 2 of hasTag must be string, but 1 is a number`,
		`near(tags)`:       `1:6: argument 1 of near must be *expr_test.ruleAddress, but tags is an array`,
		`near({cty: "a"})`: `1:7: argument 1 of near must be expr_test.ruleAddress, which has no field "cty"; did you mean "city"?`,
		`items.some(paid)`: `1:12: some needs a function, such as x => x > 0, but paid is a boolean`,
		`items.filter()`:   `1:1: filter needs a function, such as x => x > 0`,

		`paid = true`:                `1:1: cannot assign to paid, which is read-only; to compare, write "==="`,
		`customer.tier = "gold"`:     `1:1: cannot assign to customer.tier, which is read-only; to compare, write "==="`,
		`total += 1`:                 `1:1: cannot assign to total, which is read-only`,
		`extra.geo.n++`:              `1:1: cannot assign to extra.geo.n, which is read-only`,
		`delete labels.env`:          `1:8: cannot delete labels.env, which is read-only`,
		`[total] = [1]`:              `1:2: cannot assign to total, which is read-only; to compare, write "==="`,
		`items.some(i => i.qty = 1)`: `1:17: cannot assign to i.qty, which is read-only; to compare, write "==="`,

		`total === "100"`:          `1:1: === is always false: total is a number, and "100" is a string; write total === 100`,
		`customer.tier !== 1`:      `1:1: !== is always true: customer.tier is a string, and 1 is a number; write customer.tier !== "1"`,
		`count === 3n`:             `1:1: === is always false: count is a number, and 3n is a BigInt; write count == 3n`,
		`serial === 7`:             `1:1: === is always false: serial is a BigInt, and 7 is a number; write serial === 7n`,
		`created === "2026-03-04"`: `1:1: === is always false: created is a Date, and "2026-03-04" is a string; write created.getTime() === Date.parse("2026-03-04")`,
		`customer === undefined`:   `1:1: === is always false: customer is an object or null, and the other side is undefined; "== null" tests for both null and undefined`,
		`refuse === 1`:             `1:1: === is always false: refuse is a function, and 1 is a number; to call it, add ()`,

		`id === 9007199254740993`:    `1:8: a number cannot hold 9007199254740993 exactly: it would be 9007199254740992; write 9007199254740993n`,
		`id === 1152921504606846976`: `1:8: === is always false: an integer this large is a BigInt; write its digits with the suffix n`,
	} {
		checkFault[*ruleOrder, bool](t, src, want)
	}
	checkFault[map[string]any, bool](t, `tier = "gold"`, `1:1: cannot assign to tier, which is read-only; to compare, write "==="`)
	checkFault[map[string]int, bool](t, `n === "1"`, `1:1: === is always false: n is a number, and "1" is a string; write n === 1`)
}

func TestExprRefusesAResultThatCannotFit(t *testing.T) {
	checkFault[*ruleOrder, int](t, `customer.tier`, `1:1: the result must be int, but customer.tier is a string`)
	checkFault[*ruleOrder, int](t, `total > 1`, `1:1: the result must be int, but total > 1 is a boolean`)
	checkFault[*ruleOrder, uint8](t, `300`, `1:1: the result: cannot use number 300 as uint8: it is out of range`)
	checkFault[*ruleOrder, string](t, `total * 2`, `1:1: the result must be string, but total * 2 is a number`)
	checkFault[*ruleOrder, []string](t, `["a", 1]`, `1:7: an element of the result must be string, but 1 is a number`)
	checkFault[*ruleOrder, []string](t, `billing`, `1:1: the result must be []string, but billing is an object`)
	checkFault[*ruleOrder, ruleAddress](t, `{city: 1}`, `1:8: city must be string, but 1 is a number`)
	checkFault[*ruleOrder, time.Time](t, `1`, `1:1: the result must be time.Time, but 1 is a number`)
	checkFault[*ruleOrder, any](t, `x => x`, `1:1: the result is a function, which an expression cannot return; to call it, add ()`)

	order := newRuleOrder()
	pithtest.RuleGives(t, `paid ? 1 : "never"`, order, 1)
	pithtest.RuleGives(t, `{city: 1, city: "Oslo", country: undefined}`, order, ruleAddress{City: "Oslo"})
	pithtest.RuleGives(t, `billing`, order, map[string]string{"city": "Bergen", "country": "NO"})
	pithtest.RuleGives(t, `new Set(tags)`, order, []string{"rush", "gift"})
	pithtest.RuleGives(t, `"2026-03-04T05:06:07Z"`, order, ruleTime)
	pithtest.RuleGives(t, `[null, 1]`, order, []*int{nil, new(1)})
}

func TestExprCheckErrorShowsItsPlace(t *testing.T) {
	_, err := pith.CompileExpr[*ruleOrder, bool]("paid &&\r\n  \"é\" < totl")
	fault, ok := errors.AsType[*pith.CheckError](err)
	require.True(t, ok)
	assert.Equal(t, pith.Position{Line: 2, Column: 9}, fault.Position)
	assert.Contains(t, fmt.Sprintf("%+v", err), "  \"é\" < totl\n            ^")
}

func TestExprTakesSourceAsPeopleTypeIt(t *testing.T) {
	for _, src := range []string{
		"\uFEFFpaid", "paid &&\r\ntotal > 1\r\n", "// why\npaid // because\n", "/* a */ paid;", "paid\u00A0&&\u202Ftotal", "\tpaid ; \n",
	} {
		pithtest.RuleGives(t, src, newRuleOrder(), true)
		assert.Equal(t, src, compileRule[bool](t, src).String())
	}
	for src, want := range map[string]string{
		``:                       `1:1: SyntaxError: the expression is empty`,
		"\uFEFF \n// todo":       `1:1: SyntaxError: the expression is empty`,
		`userID === “a”`:         `1:12: SyntaxError: “ (U+201C) is a typographic quote`,
		`${{ total > 1 }}`:       `an expression stands by itself, with no ${{ }} around it`,
		`.total > 1`:             `a name has no dot before it`,
		`paid and total > 1`:     `1:6: SyntaxError: "and" is not an operator in JavaScript; write "&&"`,
		`(paid OR total > 1)`:    `1:7: SyntaxError: "OR" is not an operator in JavaScript; write "||"`,
		`paid && not total`:      `1:9: SyntaxError: "not" is not an operator in JavaScript; write "!"`,
		`userID not in tags`:     `!list.includes(x)`,
		`userID contains "a"`:    `write a.includes(b)`,
		`total <> 1`:             `1:7: SyntaxError: "<>" is not an operator in JavaScript; write "!=="`,
		`total ≥ 1`:              `write ">="`,
		`paid && userID = "a"`:   `to compare, write "==="`,
		`customer?.tier = "a"`:   `to compare, write "==="`,
		`paid # comment`:         `a comment starts with "//"`,
		`if (paid) 1`:            `test ? yes : no`,
		`return paid`:            `(() => { ... })()`,
		`paid; paid`:             `expected the end of the expression`,
		"\xff":                   `UTF-8`,
		strings.Repeat("(", 1e6): `SyntaxError`,
	} {
		_, err := pith.CompileExpr[*ruleOrder, bool](src)
		assert.IsType(t, &pith.SyntaxError{}, err, "%.40s", src)
		assert.ErrorContains(t, err, want, "%.40s", src)
	}
}

func TestExprCopesWithLongSource(t *testing.T) {
	for _, src := range []string{
		"paid" + strings.Repeat(" && count", 5000),
		"payload" + strings.Repeat("?.a", 5000) + " === undefined",
		"[" + strings.Repeat(`"x", `, 50_000) + `"gold"].includes(customer.tier)`,
	} {
		pithtest.RuleGives(t, src, newRuleOrder(), true)
		trace, err := compileRule[bool](t, src).Explain(t.Context(), newRuleOrder())
		require.NoError(t, err)
		assert.Contains(t, trace.String(), "→ true")
	}
}

func TestExprRefs(t *testing.T) {
	for src, want := range map[string]string{
		`1 + Math.PI`: ``,
		`total > 1 && customer.tier === "gold" || total < 0`:         `customer.tier total`,
		`customer?.address?.city ?? billing["city"]`:                 `billing.city customer.address.city`,
		`customer && customer.name.length && customer.since`:         `customer customer.name customer.since`,
		`items.some(i => i.qty > count) && tags.length`:              `count items tags`,
		`items[0].sku + labels[userID] + labels.env + UserID`:        `items labels labels.env userID`,
		`labels["team.name"] + stock.pen.qty`:                        `labels stock.pen.qty`,
		`customer.inGroup("a") && discount(1) && created.getDay()`:   `created customer discount`,
		`extra.geo.zone.trim() + extra.list.length`:                  `extra.geo.zone extra.list`,
		`(total => total + (() => { var paid; return paid })())(id)`: `id`,
		`({total, paid: 1, [userID]: 2, count() {}})`:                `total userID`,
		`(({tier}) => tier)(customer)`:                               `customer`,
	} {
		assert.Equal(t, want, strings.Join(compileRule[any](t, src).Refs(), " "), src)
	}
	e, err := pith.CompileExpr[map[string]any, bool](`user.plan === "pro" && Math.abs(n) > limit && typeof beta === "string"`, pith.WithGlobals(map[string]any{"limit": 1}))
	require.NoError(t, err)
	e.Refs()[0] = "changed"
	assert.Equal(t, []string{"beta", "limit", "n", "user.plan"}, e.Refs())

	type upload struct {
		Body  []byte
		Flags map[bool]int
		Err   error
	}
	assert.Equal(t, []string{"body", "err", "flags"}, pithtest.Must(pith.CompileExpr[upload, bool](`body.byteLength + flags.size + err?.message`)).Refs())
}
