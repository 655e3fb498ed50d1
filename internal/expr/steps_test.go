package expr_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/protobuf"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/suite/pithtest"
)

// fullJob returns a job whose lists, maps and strings are n long, the strings made of unit.
func fullJob(n int, unit string) *job {
	j, text := newJob(), strings.Repeat(unit, n/len(unit))
	j.Name, j.Zone, j.Build, j.Comment, j.Owner.Name, j.Replicas = text, text, text, &text, text, 1<<30
	j.Zones, j.Codes, j.Team = slices.Repeat([]string{text}, n), slices.Repeat([]int{7}, n), slices.Repeat(j.Team[1:], n)
	j.Tasks = slices.Repeat([]task{{Name: text, CPU: 1, Needs: j.Zones}}, n)
	j.Env, j.Extra["word"] = map[string]string{"tier": text}, text
	for i := range n - 1 {
		j.Env[fmt.Sprintf("%s%03d", text[2*len(unit)*(1+1/len(unit)):], i)] = text
	}
	return j
}

func exceeds[E, R any](t *testing.T, src string, env E, limit int64, opts ...pith.Option) bool {
	_, err := pithtest.Must(pith.CompileExpr[E, R](src, append(opts, pith.WithStepLimit(limit))...)).Eval(t.Context(), env)
	return errors.Is(err, pith.ErrStepLimit)
}

func TestMaxStepsIsNearTheWorstCase(t *testing.T) {
	const n = 100
	envs := []*job{nil, fullJob(n, "é"), fullJob(n, "a"), fullJob(n, "Σ"), fullJob(n, " ")}
	for _, src := range []string{
		`load > 100 && zone === "eu" || replicas < 3`,
		`codes.includes(1)`, `zones.includes(name + "!")`, `zones.some(z => z === name + "!")`, `zones.some(z => z === "x")`,
		`tasks.some(t => t.name === "x" || t.name.includes("x"))`, `zones.filter(z => z > z + z + z + z + z).length > 1`,
		`codes.some(c => c > 100)`,
		`tasks.every(t => t.cpu < 5 && t.name !== "")`, `tasks.some(t => t.needs.some(x => x.startsWith("b")))`,
		`tasks.filter(t => t.cpu > 0).map(({cpu}) => cpu * 2).length > 1`, `tasks.reduce((sum, t) => sum + t.cpu * t.retries, 0) > 5`,
		`codes.some(a => codes.some(b => a + b === 1))`, `Math.max(...codes) > 1`, `name.toLowerCase() === "x"`, `name.includes("éb")`,
		`name.split("a").length > 1`, `zones.join(", ").length > 1`,
		`Object.keys(env).some(k => env[k] === "")`, `Object.entries(env).some(([k, v]) => k === v)`,
		"`${name}/${zone}` in env", `started > new Date("2027-01-01") || owner.onCall()`, `new Set(zones).has(name)`,
		`tasks.flatMap(t => t.needs).length > 1`, `zones.filter(Boolean).length > 1`, `zones.map(Number).includes(1)`, `codes.map(String).includes("1")`,
	} {
		bound, ok := pithtest.Must(pith.CompileExpr[*job, bool](src)).MaxSteps(n)
		if assert.True(t, ok, src) {
			assert.False(t, slices.ContainsFunc(envs, func(j *job) bool { return exceeds[*job, bool](t, src, j, bound) }), "%s exceeds %d", src, bound)
			assert.True(t, slices.ContainsFunc(envs, func(j *job) bool { return exceeds[*job, bool](t, src, j, bound/10) }), "%s is far below %d", src, bound)
		}
	}
}

func TestMaxStepsKnowsWhatItCannotBound(t *testing.T) {
	for _, src := range []string{
		`(() => { for (;;); })()`, `(f => f(f))(f => f(f))`, `(function f(n) { return f(n) })(1)`, `/(a+)+b/.test(name)`, `new RegExp(name).test(zone)`,
		`name.repeat(replicas) === ""`, `zones.reduce(s => s + s, "a") === ""`, `extra.n > 1`, `[...shards].length > 1`, `glob("*", name)`,
		`Array(replicas).fill(0).length > 1`, `quota ** quota > 1`, `link.string() === ""`,
	} {
		_, ok := pithtest.Must(pith.CompileExpr[*job, bool](src, rules.Enable(), pith.WithLooseChecks())).MaxSteps(10)
		assert.False(t, ok, src)
	}
}

func assertBounds[E, R any](t *testing.T, src string, env E, opts ...pith.Option) {
	bound, ok := pithtest.Must(pith.CompileExpr[E, R](src, opts...)).MaxSteps(100)
	if assert.True(t, ok, src) {
		assert.False(t, exceeds[E, R](t, src, env, bound, opts...), "%s exceeds %d", src, bound)
	}
}

func TestMaxStepsOnOtherEnvsAndResults(t *testing.T) {
	text := strings.Repeat("é", 50)
	assertBounds[map[string]any, bool](t, `lines.every(l => l.sku > "a")`, map[string]any{"lines": slices.Repeat([]any{map[string]any{"sku": text}}, 100)},
		pith.WithSchema([]byte(`{"properties": {"lines": {"items": {"properties": {"sku": {"type": "string"}}}}}}`)))
	assertBounds[*descriptorpb.DescriptorProto, bool](t, `field.every(f => f.name !== "")`,
		&descriptorpb.DescriptorProto{Field: slices.Repeat([]*descriptorpb.FieldDescriptorProto{{Name: &text}}, 100)}, protobuf.Enable())
	assertBounds[*job, bool](t, `tasks.every(t => t.cost !== "")`, fullJob(100, "é"), pith.WithType(func(cents) (string, error) { return text, nil }, nil))
	assertBounds[*job, bool](t, `many.every(n => n === 0)`, newJob(), pith.WithGlobals(map[string]any{"many": make([]int, 5000)}))
	shuffled := fullJob(100, "a")
	shuffled.Codes = rand.New(rand.NewPCG(1, 0)).Perm(100)
	for _, src := range []string{
		`/^[a-z]+@x\.com$/.test(name)`, `/a*a*(b|c)?$/i.test(name + "!")`, `codes.toSorted((a, b) => a - b)[0] > 1`, `zones.toSorted().length > 1`,
		`name.trim().replaceAll("a", "bb").toUpperCase().endsWith("C")`,
		`name.replace(/a/g, "bc").split(/b/).length > 1`, `name.match(/(a)a?/g).length > 1`, `load.toFixed(100).padStart(900, "x") > name`,
		`[...zones, ...codes].concat(codes).slice(1).flat().length > 1`, `tasks.some(t => t.name.startsWith("b") || t.name.includes("ab"))`,
	} {
		assertBounds[*job, bool](t, src, shuffled, pith.WithLooseChecks())
		assertBounds[*job, bool](t, src, fullJob(100, "é"), pith.WithLooseChecks())
	}
	assertBounds[*job, []string](t, `zones.map(z => z + name)`, fullJob(100, "é"))
	assertBounds[*job, any](t, `tasks.map(t => ({name: t.name}))`, fullJob(100, "é"))
}

func TestMaxStepsCountsTheDigitsOfJSON(t *testing.T) {
	for _, n := range []int{25, 200, 50_000} {
		j := newJob()
		j.Amount = json.Number(strings.Repeat("9", n))
		j.Raw, j.Extra["n"] = json.RawMessage(j.Amount), j.Amount
		for _, src := range []string{"amount > 1", "raw === 1", "extra.n === 1"} {
			bound, ok := pithtest.Must(pith.CompileExpr[*job, bool](src)).MaxSteps(n)
			assert.True(t, ok && !exceeds[*job, bool](t, src, j, bound), "%s of %d digits exceeds %d", src, n, bound)
		}
	}
}

func TestNoGeneratedRuleExceedsMaxSteps(t *testing.T) {
	inEveryForm(t, noGeneratedRuleExceedsMaxSteps, noGeneratedRuleExceedsMaxSteps)
}

func noGeneratedRuleExceedsMaxSteps[E any](t *testing.T, form jobForm[E]) {
	const n = 70
	random, bounded := rand.New(rand.NewPCG(22, 0)), 0
	envs := []E{form.of(nil), form.of(newJob()), form.of(fullJob(n, "é")), form.of(fullJob(n, "1"))}
	for i := range *generatedRules / 2 {
		level := []pith.Option{{}, pith.WithLooseChecks(), pith.WithStrictTypes()}[i%3]
		src := writeRule(random, 'b', 1+random.IntN(3))
		rule, err := pith.CompileExpr[E, bool](src, form.with(level)...)
		if err != nil {
			continue
		}
		if bound, ok := rule.MaxSteps(n); ok && bound < 1e6 {
			bounded++
			exceeded := slices.ContainsFunc(envs, func(env E) bool { return exceeds[E, bool](t, src, env, bound, form.with(level)...) })
			assert.False(t, exceeded, "level %d: %s exceeds %d", i%3, src, bound)
		}
	}
	require.Greater(t, bounded, *generatedRules/16)
}
