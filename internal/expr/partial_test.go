package expr_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/protobuf"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/suite/pithtest"
)

// assertLeaves takes rules, each with the source of its remainder or, after "error: ", a part of the error.
func assertLeaves[E, R any](t *testing.T, env E, unknown string, cases map[string]string, opts ...pith.Option) {
	t.Helper()
	for src, want := range cases {
		rule, err := pith.CompileExpr[E, R](src, opts...)
		if !assert.NoError(t, err, src) {
			continue
		}
		rest, err := rule.Partial(t.Context(), env, strings.Fields(unknown)...)
		if message, fails := strings.CutPrefix(want, "error: "); fails {
			assert.ErrorContains(t, err, message, src)
		} else if assert.NoError(t, err, src) {
			assert.Equal(t, want, rest.String(), src)
		}
	}
}

func TestPartialPutsInWhatIsKnown(t *testing.T) {
	assertLeaves[*shop, bool](t, newShop(), "total role updated active", map[string]string{
		`country === "SE" && total > count * 10`:               "total > 70",
		`country === "NO" && total > 1`:                        "false",
		`total > 1 && country === "NO"`:                        "false",
		`total > 1 && country === "SE"`:                        "total > 1",
		`(total > -count || count < 0) && !(active && count)`:  "total > -7 && !active",
		`count > 5 ? total > (count + 1) : price > total`:      "total > 8",
		`(total + 1) * count - -count > 1_000`:                 "(total + 1) * 7 - -7 > 1_000",
		`tags.includes(role) || allowed[role]`:                 `["prod", "eu"].includes(role) || ({__proto__: null, admin: true})[role]`,
		`items.some(i => i.qty * count > total)`:               "[{qty: 2}, {qty: 1}].some(i => i.qty * 7 > total)",
		`ports.some(count => count > total)`:                   "[80, 443].some(count => count > total)",
		`updated > created && updated < Date.now() - latency`:  `updated > new Date("2026-03-04T05:06:07.000Z") && updated < Date.now() - 1500`,
		`/^a/.test(role + msg) && count.toFixed(total) !== ""`: `/^a/.test(role + "root") && (7).toFixed(total) !== ""`,
		"`${country}-${role}` === msg":                         "`${\"SE\"}-${role}` === \"root\"",
		`total > id || total > (customer?.age ?? 3)`:           "total > 1152921504606846977n || total > 3",
		`total > count && total < ports.length`:                "total > (v => v)(7) && total < (v => v)(2)",
		`customer.isVIP() || total > Math.max(...ports)`:       "total > 443",
		`total > 1 && attrs.none.x > 1`:                        `total > 1 && (() => { throw new TypeError("cannot read \"x\" of undefined (attrs.none is undefined)") })()`,
		`attrs.none.x > 1 && total > 1`:                        `error: 1:11: TypeError`,
		`total > 1 && customer.isVIP()`:                        `error: 1:14: customer is known, but has no literal that would act as it does here; to keep it by name, list "customer" as unknown`,
		`price > total`:                                        "error: price is known",
	})
	assertLeaves[*shop, bool](t, newShop(), "customer.Age labels.x", map[string]string{
		`customer != null && customer.age === count`: "customer.age === 7",
		`labels.x === (labels.y ?? "none")`:          `labels.x === "none"`,
		`labels[role] === "1"`:                       `error: only a part of it is unknown; list "labels" as unknown`,
	})
	assertLeaves[*shop, bool](t, newShop(), "totl", map[string]string{"total > 1": `error: the unknown "totl" is no path of env: unknown name "totl"; did you mean "total"?`})
	assertLeaves[*shop, bool](t, newShop(), "items.qty", map[string]string{"total > 1": `error: a list is known or unknown as a whole, so name "items"`})
	assertLeaves[*shop, []string](t, newShop(), "active", map[string]string{"active ? tags : [country]": `active ? ["prod", "eu"] : ["SE"]`})
	assertLeaves[*shop, any](t, newShop(), "total", map[string]string{"{count, total}": "{count: 7, total}", "tags": "error: no literal"})
	assertLeaves[*job, bool](t, newJob(), "load", map[string]string{"healthy() && load > replicas": "healthy() && load > 3"})
}

func TestPartialWritesAsMuchOfAnObjectAsIsRead(t *testing.T) {
	assertLeaves[*job, bool](t, newJob(), "zone ended replicas", map[string]string{
		`tasks.some(t => t.needs.includes(zone))`:              `[{needs: []}, {needs: ["lint"]}].some(t => t.needs.includes(zone))`,
		`tasks.slice(0, 1).some(({due}) => due < ended)`:       `[{due: new Date("2026-03-04T05:06:07.000Z")}].some(({due}) => due < ended)`,
		`team.some(e => e.manager && e.manager.name === zone)`: `[{manager: null}, {manager: {name: "Ada"}}].some(e => e.manager && e.manager.name === zone)`,
		`tasks.find(t => t.name === zone)?.cpu > 1`:            `[{cpu: 0.5, name: "lint"}, {cpu: 2, name: "test"}].find(t => t.name === zone)?.cpu > 1`,
		`tasks[replicas].needs.length > 0`:                     `[{needs: {length: 0}}, {needs: {length: 1}}][replicas].needs.length > 0`,
		`Object.entries(env).some(([k, v]) => k + v === zone)`: `[["tier", "gold"]].some(([k, v]) => k + v === zone)`,
		`zone in query || Object.hasOwn(env, zone)`:            `zone in ({__proto__: null, b: {}}) || Object.hasOwn(({__proto__: null, tier: "gold"}), zone)`,
		`team.some(e => e.onCall() && e.name === zone)`:        "error: team is known",
		`team.some(e => e.manager === e && e.name === zone)`:   "error: team is known",
		`tasks.some(t => t.cost > replicas)`:                   "error: tasks is known",
	}, pith.WithLooseChecks())
	assertLeaves[*job, bool](t, newJob(), "zone extra", map[string]string{
		`tasks[0].needs.includes(zone)`:                                          `[].includes(zone)`,
		`tasks[0].needs.includes(extra.word)`:                                    `[""].slice(1).includes(extra.word)`,
		`codes.includes(extra.huge)`:                                             `[200, 1000].includes(extra.huge)`,
		`tasks.filter(t => t.name < zone).map(t => t.name).includes(extra.word)`: "error: would lose its type",
		`features[zone]`:                                                         `({__proto__: null, "eu-1": true})[zone] === true`,
	}, pith.WithStrictTypes())
}

func TestAPromotedFieldIsUnknownByEitherPath(t *testing.T) {
	type Place struct{ Region, City string }
	type site struct {
		Place
		ByName map[string]struct{ *Place }
	}
	env := &site{Place{"eu", "Lund"}, map[string]struct{ *Place }{"a": {&Place{"us", "Reno"}}}}
	for _, unknown := range []string{"region", "place.region"} {
		assertLeaves[*site, bool](t, env, unknown, map[string]string{`region + place.region === city`: `region + place.region === "Lund"`})
	}
	assertLeaves[*site, bool](t, env, "place", map[string]string{`city === byName.a.city`: `city === "Reno"`})
	assertLeaves[*site, bool](t, env, "byName.a.place", map[string]string{`city === byName.a.city`: `"Lund" === byName.a.city`})
}

func TestPartialOnOtherEnvs(t *testing.T) {
	env := map[string]any{"country": "SE", "user": map[string]any{"roles": []any{"admin"}}, "limit": 5, "code": "503"}
	assertLeaves[map[string]any, bool](t, env, "total", map[string]string{
		`total > limit && user.roles.includes("admin") && country.startsWith("S")`: "total > 5",
		`duration("1s") * bonus < total`:                                           `2000 < total`,
		`total > 1 && total < duration(limit + "s")`:                               `total > 1 && total < duration("5s")`,
	}, rules.Enable(), pith.WithGlobals(map[string]any{"bonus": 2, "limit": 9}))
	assertLeaves[map[string]any, bool](t, env, "total", map[string]string{`total > limit && country === "SE"`: "total > 5"}, pith.WithStrictTypes(),
		pith.WithSchema([]byte(`{"required": ["total", "limit"], "properties": {"total": {"type": "number"}, "limit": {"type": "integer"}, "country": {"type": "string"}}}`)))
	assertLeaves[*descriptorpb.FieldDescriptorProto, bool](t, &descriptorpb.FieldDescriptorProto{Name: new("a"), Number: new(int32(3))}, "json_name",
		map[string]string{`number === 3 && jsonName === name`: `jsonName === "a"`}, protobuf.Enable())
	assertLeaves[*job, bool](t, newJob(), "load", map[string]string{"load > timeout": "load > 60"},
		pith.WithType(func(d time.Duration) (float64, error) { return d.Seconds(), nil }, nil))
}

func TestStrictTypesFailARemainderWhereTheyFailTheRule(t *testing.T) {
	known := newJob()
	for _, src := range []string{`load > extra.n`, `load > replicas / priority`, `load / replicas < 1`, `Math.sqrt(-load) < ratio`, `load > 1 && dry`} {
		rule := pithtest.Must(pith.CompileExpr[*job, bool](src, pith.WithStrictTypes()))
		rest := pithtest.Must(rule.Partial(t.Context(), known, "load"))
		for _, e := range []*pith.Expr[*job, bool]{rule, rest} {
			assert.ErrorContains(t, pithtest.ErrorOf(e.Eval(t.Context(), mergeJobs(known, &job{Load: math.NaN()}, []string{"load"}))), "is NaN", "%s", e)
		}
	}
	assertLeaves[map[string]any, bool](t, jobAsMap(known), "zone", map[string]string{
		`tasks.map(t => t.limit).includes(zone)`: `((...v) => v[0])([2, null]).includes(zone)`,
		`zone === name + new Date(0)`:            `zone === (v => v)("Build-7") + new Date(0)`,
	}, pith.WithStrictTypes())
}

func TestPartialCallsOnlyWhatTheRuleMust(t *testing.T) {
	var calls []int
	audit := pith.WithGlobals(map[string]any{"audit": func(n int) bool { calls = append(calls, n); return true }})
	assertLeaves[*shop, bool](t, newShop(), "total customer", map[string]string{
		"audit(1) && total > 1 && audit(count)":          "total > 1 && audit(7)",
		"customer.isVIP() === audit(2)":                  "customer.isVIP() === audit(2)",
		"total > 1 ? ports.every(p => audit(p)) : false": "total > 1 ? [80, 443].every(p => audit(p)) : false",
		"audit(total) && audit(3)":                       "audit(total) && audit(3)",
	}, audit)
	assert.Equal(t, []int{1}, calls)
}

func TestARemainderGivesWhatTheRuleDoes(t *testing.T) {
	inEveryForm(t, remainderGivesWhatTheRuleDoes, remainderGivesWhatTheRuleDoes)
}

// unusualJob is randomJob, with floats that are no ordinary number.
func unusualJob(random *rand.Rand) *job {
	j, odd := randomJob(random), []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1)}
	if random.IntN(3) == 0 {
		j.Load, j.Ratio = odd[random.IntN(len(odd))], float32(odd[random.IntN(2)])
	}
	return j
}

func remainderGivesWhatTheRuleDoes[E any](t *testing.T, form jobForm[E]) {
	random, reduced, refused := rand.New(rand.NewPCG(21, 0)), 0, 0
	for i := range *generatedRules / 2 {
		level := []pith.Option{{}, pith.WithLooseChecks(), pith.WithStrictTypes()}[i%3]
		src := writeRule(random, 'b', 1+random.IntN(4))
		rule, err := pith.CompileExpr[E, bool](src, form.with(level)...)
		if err != nil {
			continue
		}
		var unknown []string
		for _, ref := range rule.Refs() {
			if name, _, _ := strings.Cut(ref, "."); random.IntN(3) == 0 && name != "healthy" {
				unknown = append(unknown, name)
			}
		}
		known := unusualJob(random)
		rest, partialErr := rule.Partial(t.Context(), form.of(known), unknown...)
		if fault, ok := errors.AsType[*pith.CheckError](partialErr); ok {
			refused++
			if strings.Contains(fault.Message, "does not load") {
				t.Log(src, unknown, fault)
			}
			continue
		}
		reduced++
		for range 3 {
			other := unusualJob(random)
			want, wantErr := rule.Eval(t.Context(), form.of(mergeJobs(known, other, unknown)))
			got, gotErr := false, partialErr
			if partialErr == nil {
				got, gotErr = pithtest.Must(pith.CompileExpr[E, bool](rest.String(), form.with(level)...)).Eval(t.Context(), form.only(other, unknown))
				for _, ref := range rest.Refs() {
					name, _, _ := strings.Cut(ref, ".")
					require.True(t, slices.Contains(unknown, name) || name == "healthy" || name == "ready", "%s\n%s", src, rest)
				}
			}
			if !assert.Equal(t, outcomeOfRule(t, want, wantErr), outcomeOfRule(t, got, gotErr), "level %d: %s\n%v leaves %v\n%v %v", i%3, src, unknown, rest, wantErr, gotErr) {
				break
			}
		}
	}
	t.Logf("%d reduced, %d refused", reduced, refused)
	assert.Greater(t, reduced, 4*refused)
}
