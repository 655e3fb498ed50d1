package rules_test

import (
	"net/netip"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
)

type request struct {
	Addr          netip.Addr
	Path, Version string
	ID            int64
	Price         float64
	Latency       time.Duration
	Labels, Old   map[string]string
}

func newRequest() *request {
	return &request{Addr: netip.MustParseAddr("10.0.0.1"), Path: "/a/b", Version: "1.10.0", ID: 7, Price: 100.1, Latency: 2 * time.Second}
}

func TestSoundRulesLoadWithStrictTypes(t *testing.T) {
	noMethods := pith.WithMethods(func(reflect.Type, string) bool { return false })
	for _, src := range []string{
		`equal(labels, old)`, `latency > duration("1.5s")`, `decimal(price).plus("0.2").equals("100.3")`,
		`semver(version).satisfies(">=1.9.0 <2")`, `inCIDR(addr, "10.0.0.0/8") && glob("/*/b", path)`, `bucket(id, "x") < 100`,
		`decimal(price) > decimal("9.2")`, `decimal(price) > 100`, `decimal(price).compare(1) > 0`, `decimal(price).round(1, "floor").toNumber() > 1`,
		`semver(version) >= semver("1.9")`, `semver(version).major === 1`, "`${decimal(price)}` === '100.1'",
	} {
		rule, err := pith.CompileExpr[*request, bool](src, rules.Enable(), pith.WithStrictTypes(), noMethods)
		if assert.NoError(t, err, src) {
			got, err := rule.Eval(t.Context(), newRequest())
			assert.NoError(t, err, src)
			assert.True(t, got, src)
		}
	}
}

func TestMistakesFailToLoad(t *testing.T) {
	for src, want := range map[string]string{
		`inCidr(addr, "10.0.0.0/8")`:        `did you mean "inCIDR"`,
		`decimal(price).pluss(1).equals(2)`: `did you mean "plus"`,
		`semver(version).satisfy("1")`:      `did you mean "satisfies"`,
		`latency > duration("5 min")`:       `"1h30m"`,
		`glob(path)`:                        "argument",
		`glob("*", price)`:                  "must be string",
		`bucket(id) < 5`:                    "argument",
		`bucket(id, "x") === "5"`:           "always false",
		`decimal(price)`:                    "always",
		`decimal(price) === decimal(5)`:     "decimal(price).equals(decimal(5))",
		`semver(version) != semver("1")`:    `!semver(version).equals(semver("1"))`,
		`duration > 5`:                      "function",
	} {
		_, err := pith.CompileExpr[*request, bool](src, rules.Enable())
		var fault *pith.CheckError
		if assert.ErrorAs(t, err, &fault, src) {
			assert.Contains(t, fault.Message, want, src)
		}
	}
}

func TestTheHostsOwnNameWins(t *testing.T) {
	type call struct{ Duration float64 }
	const src = `duration > globalThis.duration("1s")`
	got, err := must(pith.CompileExpr[call, bool](src, rules.Enable())).Eval(t.Context(), call{2000})
	require.NoError(t, err)
	assert.True(t, got)

	overMap := must(pith.CompileExpr[map[string]any, bool](src, rules.Enable()))
	got, err = overMap.Eval(t.Context(), map[string]any{"duration": 2000})
	require.NoError(t, err)
	assert.True(t, got)
	assert.Equal(t, []string{"duration"}, overMap.Refs())
}
