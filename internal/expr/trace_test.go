package expr_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func explainRule(t *testing.T, src string, opts ...pith.Option) (*pith.Trace, error) {
	return compileRule[bool](t, src, append(opts, pith.WithLocation(time.UTC), pith.WithLooseChecks())...).Explain(t.Context(), newRuleOrder())
}

func TestExplainShowsEachStep(t *testing.T) {
	for _, want := range []string{`
!paid || (count > 5 ? total : -1) → -1
  !paid → false
    paid → true
  count > 5 ? total : -1 → -1
    count > 5 → false
      count → 3
    total → skipped`, `
referrer?.address.city ?? billing.city → 'Bergen'
  referrer?.address.city → undefined
    referrer?.address → skipped
      referrer → null
  billing.city → 'Bergen'
    billing → expr_test.ruleAddress { city: 'Bergen', country: 'NO' }`, `
tags.some(t => t === "gift") → true
  tags → [ 'rush', 'gift' ]
  t === "gift" → false
    t → 'rush'
  t === "gift" → true
    t → 'gift'`, `
["a", "b"].includes(userID) || Math.abs(discount(count)) > 9 → false
  ["a", "b"].includes(userID) → false
    userID → 'u-1'
  Math.abs(discount(count)) > 9 → false
    Math.abs(discount(count)) → 3.615
      discount(count) → 3.615
        count → 3`, `
created + 1 → 'Wed Mar 04 2026 05:06:07 GMT+0000 (Coordinated Universal Time)1'
  created → 2026-03-04T05:06:07.000Z
  (converted 2026-03-04T05:06:07.000Z to 'Wed Mar 04 2026 05:06:07 GMT+0000 (Coordinated Universal Time)' by toString, with hint default)`, `
typeof total === "number" → true
  typeof total → 'number'`, `
true → true`,
	} {
		src, _, _ := strings.Cut(want[1:], " → ")
		trace, err := explainRule(t, src)
		require.NoError(t, err)
		assert.Equal(t, want[1:], trace.String())
	}
}

func TestExplainGivesStepsAsData(t *testing.T) {
	trace, err := explainRule(t, "\uFEFF'é' &&\r\n  created > 0 || paid")
	require.NoError(t, err)
	const date = "2026-03-04T05:06:07.000Z"
	assert.Equal(t, []pith.TraceStep{
		{Position: pith.Position{Line: 1, Column: 1}, Source: "'é' &&\r\n  created > 0 || paid", Value: "true"},
		{Position: pith.Position{Line: 1, Column: 1}, Source: "'é' &&\r\n  created > 0", Depth: 1, Value: "true"},
		{
			Position: pith.Position{Line: 2, Column: 3}, Source: "created > 0", Depth: 2, Value: "true",
			Conversions: []pith.TraceConversion{{Hint: pith.HintNumber, Method: "valueOf", From: date, To: "1772600767000"}},
		},
		{Position: pith.Position{Line: 2, Column: 3}, Source: "created", Depth: 3, Value: date},
		{Position: pith.Position{Line: 2, Column: 18}, Source: "paid", Depth: 1, Skipped: true},
	}, trace.Steps)

	trace, err = explainRule(t, "`${{[Symbol.toPrimitive]: hint => hint}}`")
	require.NoError(t, err)
	assert.Contains(t, trace.String(), "to 'string' by [Symbol.toPrimitive], with hint string")
}

func TestExplainShowsWhereARuleFailed(t *testing.T) {
	trace, err := explainRule(t, `paid && referrer.tier === "gold"`)
	assert.ErrorContains(t, err, `cannot read "tier" of null`)
	assert.Equal(t, `paid && referrer.tier === "gold" → failed
  paid → true
  referrer.tier === "gold" → failed
    referrer.tier → failed
      referrer → null`, trace.String())

	_, err = compileRule[int](t, `total`).Explain(t.Context(), newRuleOrder())
	assert.ErrorContains(t, err, "cannot use number 120.5 as int")
}

func TestExplainIsBounded(t *testing.T) {
	trace, err := explainRule(t, `Array.from({length: 1000}, (_, i) => i * 2).length > count`)
	require.NoError(t, err)
	assert.Contains(t, trace.String(), "… and 980 more")
	assert.Equal(t, "count", trace.Steps[len(trace.Steps)-1].Source)

	for _, src := range []string{
		`(() => { for (let n = 0; ; ) try { n++, referrer.tier } catch {} })()`,
		`(function f(n) { return n < 30 && [f(n + 1), f(n + 1), "x".repeat(9999)] })(0)`,
	} {
		trace, err = explainRule(t, src, pith.WithStepLimit(200_000))
		assert.ErrorIs(t, err, pith.ErrStepLimit)
		assert.Less(t, len(trace.String()), 1<<20)
	}
}
