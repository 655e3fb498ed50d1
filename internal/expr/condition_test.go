package expr_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// conditionEnv has a field for each way in which a condition reads a value.
type conditionEnv struct {
	Text   ruleTier
	Flag   bool
	Int    int
	Small  int8
	Big    uint64
	Single float32
	Double float64
	Wait   time.Duration
	List   []int
	Next   *conditionEnv
	Any    map[string]any
	Texts  map[string]string
	Flags  map[string]bool
	Counts map[string]int64
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomConditionEnv(random *rand.Rand) *conditionEnv {
	text := func() string { return pick(random, "", "a", "ab", "1", "é", strings.Repeat("a", 2000)) }
	anything := func() any {
		return pick[any](random, nil, true, false, 0, 1, -1, int64(1<<53+1), int64(2), 0.5, math.NaN(), text(), text(), uint8(1), json.Number("2"))
	}
	env := &conditionEnv{
		Text: ruleTier(text()), Flag: pick(random, true, false), Int: random.IntN(4) - 1, Small: pick[int8](random, -1, 0, 2),
		Big: pick[uint64](random, 0, 1, 1<<53, 1<<53+1), Single: pick[float32](random, 0.5, 0.1), Wait: time.Millisecond,
		Double: pick(random, math.NaN(), math.Copysign(0, -1), 1, math.Inf(1)), List: make([]int, random.IntN(3)),
		Any:   map[string]any{pick(random, "a", "b"): anything(), "inner": pick(random, anything(), any(map[string]any{"a": anything()}))},
		Texts: map[string]string{pick(random, "a", "b"): text()}, Flags: map[string]bool{pick(random, "a", "b"): pick(random, true, false)},
		Counts: map[string]int64{pick(random, "a", "b"): pick[int64](random, 0, 1, -1<<53-1)},
	}
	if random.IntN(4) > 0 {
		env.Next = env
	}
	return env
}

func randomCondition(random *rand.Rand, depth int) string {
	if depth > 0 && random.IntN(4) > 0 {
		left, right := randomCondition(random, depth-1), randomCondition(random, depth-1)
		return fmt.Sprintf(pick(random, "(%s && %s)", "(%s || %s)", "!(%s && %s)", "(!(%s) || %s)"), left, right)
	}
	path := pick(random, "text", "flag", "int", "small", "big", "single", "double", "wait", "list.length", "next.int", "next.text",
		"any.a", "any.a", "any.inner.a", "texts.a", "flags.a", "counts.a")
	number, text := pick(random, "0", "-0", "1", "-1", "0.5", "0.1", "9007199254740992"), pick(random, `""`, `"a"`, `"1"`)
	equality := pick(random, "==", "!=", "===", "!==")
	operator := pick(random, "<", "<=", ">", ">=", equality)
	return pick(random, path, path+operator+" "+number, number+operator+path, path+equality+text,
		path+".startsWith("+text+")", `["a", "ab"].includes(`+path+")", "("+path+equality+text+") > 0")
}

// A rule whose result is tested may be decided without a realm; one that gives any is not.
func TestConditionsAgreeWithTheInterpreter(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(4, 7)), 0
	for range 3000 {
		src := randomCondition(random, random.IntN(3))
		interpreted, err := pith.CompileExpr[*conditionEnv, any]("!!(\n" + src + ")")
		if err != nil {
			require.IsType(t, &pith.CheckError{}, err, src)
			continue
		}
		condition, err := pith.CompileExpr[*conditionEnv, bool]("\n" + src)
		require.NoError(t, err, src)
		for range 10 {
			env := randomConditionEnv(random)
			want, wantErr := interpreted.Eval(t.Context(), env)
			got, err := condition.Eval(t.Context(), env)
			require.Equal(t, fmt.Sprint(want == true, wantErr), fmt.Sprint(got, err), "%s of %+v", src, env)
			compared++
		}
	}
	assert.Greater(t, compared, 10_000)
}

func TestLongConditions(t *testing.T) {
	for _, tests := range []int{1, 63, 64, 65, 200} {
		pithtest.RuleGives(t, strings.Repeat("count > 3 || ", tests)+"paid", newRuleOrder(), true)
		pithtest.RuleGives(t, strings.Repeat("count > 2 && ", tests)+"!paid", newRuleOrder(), false)
	}
}

func TestAConditionOverAMapFallsBackToGlobals(t *testing.T) {
	limit := pith.WithGlobals(map[string]any{"limit": 5})
	pithtest.RuleGives(t, `limit > 3`, map[string]any{}, true, limit)
	pithtest.RuleGives(t, `limit > 3`, map[string]any{"limit": 1}, false, limit)
	pithtest.RuleFails[bool](t, `limit > 3`, map[string]any(nil), "limit is not defined")
}
