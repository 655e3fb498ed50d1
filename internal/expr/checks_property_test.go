package expr_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

var generatedRules = flag.Int("rules", 2000, "how many generated rules each property tries")

// ruleForms has, for each sort of value, the ways to write one. $b stands for any
// form of the sort b, and $? for one of any sort. No key is one that objects inherit.
var ruleForms = map[byte][]string{
	'b': {
		"dry", "true", "extra.yes", "healthy()", "paused", "!$b", "!$?", "($b && $b)", "($b || $b)", "($? && $b)", "($b ? $b : $b)", "($? ?? $b)",
		"$n < $n", "$n >= $n", "$n === $n", "$n != $n", "$s === $s", "$s == $s", "$s < $s", "$d > $d", "$d <= $n", "$v < $v", "$v > $n",
		"($? == $?)", "($? !== $?)", "($? > $?)", "($? == null)", "$l.includes($?)", "[$s, $s].includes($s)", `["eu-1", "auto"].includes($s)`,
		"[1, 3, 7].includes($n)", "$S.startsWith($s)", "$S.includes($?)", "/^[a-e]/.test($s)", "($s in env)", "($s in extra)",
		"tasks.some(t => t.cpu > $n)", "tasks.every(t => { return t.name !== $s })", "tasks.some(t => t.limit < $n)", "$l.some(x => x > $n)",
		"$l.every(x => x == $?)", "team.some(e => e === owner && $b)", "(() => { if ($?) return $b; return $b })()",
		"tasks.some(t => t.needs.includes($?) && t.due < $d)", "team.every(e => !e.manager || e.manager.teams.some(x => x === $s))",
		"tasks.some(({needs, due}) => needs.length > $n || due - $d > 0)", "Object.entries(env).some(([k, v]) => k === $s || v === $s)",
		"Object.hasOwn(extra, $s)", "tasks.filter(t => t.cpu > $n).map(t => t.name).includes($s)", "(team.find(e => e.name === $s)?.level > $n)",
		"(tasks[$n]?.name === $s)", "features[$s]", "(features[$s] || $b)",
	},
	'n': {
		"replicas", "load", "priority", "ratio", "flags", "timeout", "amount", "0", "1", "2.5", "0.1", "-3", "extra.n", "limits.cpu", "limits[$s]",
		"owner.level", "reviewer?.level", "codes[$n]", "extra.huge", "($n + $n)", "($n - $n)", "($n * $?)", "($n / $n)", "($n % $n)", "($n & $n)",
		"($n << $n)", "($? + $n)", "(-$n)", "Math.max($n, $?)", "Number($?)", "$l.length", "$S.length", "$D.getTime()", "($n ?? $n)",
		"tasks.reduce((sum, t) => sum + t.cpu * $n, 0)", "tasks.filter(t => t.retries < $n).length", "$l.indexOf($?)",
	},
	's': {
		"zone", "name", "build", "comment", "peer", `"eu-1"`, `"auto"`, `"503"`, `""`, `"tier"`, `"cpu"`, "extra.word", "extra.digits", "env.tier",
		"env[$s]", "($s + $?)", "`${$?}!`", "String($?)", "$S.toLowerCase()", "$S.slice($n)", "(typeof $?)", "($s || $s)",
	},
	'S': {"zone", "name", "extra.word", "owner.name", "(comment ?? build)"},
	'd': {"$D", "ended", "new Date($n)", "new Date($s)"},
	'D': {"started", "extra.when", "windows[0]"},
	'v': {"weight", "cap", "today", "launch", "budget", "version", "least", "heat", "subnet", "extra.cost", "extra.weight", "quota"},
	'l': {"zones", "codes", "extra.list", "raw.a", "[$?, $?]", "Object.keys(env)", "tasks.map(t => t.limit)"},
	'o': {"null", "undefined", "extra.none", "extra.missing", "extra.map", "extra[$s]", "owner", "here", "rating", "env", "err", "ready", "token"},
}

// writeRule returns a rule of the given sort, of which some are sound and some not.
func writeRule(random *rand.Rand, sort byte, depth int) string {
	if sort == '?' {
		sort = "bnnssdvloo"[random.IntN(10)]
	}
	forms := ruleForms[sort]
	form := forms[random.IntN(len(forms))]
	for depth <= 0 && strings.Contains(form, "$") && form != "$D" {
		form = forms[random.IntN(len(forms))]
	}
	var rule strings.Builder
	for i := 0; i < len(form); i++ {
		if form[i] == '$' && form[i+1] != '{' {
			i++
			rule.WriteString(writeRule(random, form[i], depth-1-random.IntN(2)))
		} else {
			rule.WriteByte(form[i])
		}
	}
	return rule.String()
}

func randomJob(random *rand.Rand) *job {
	j := newJob()
	j.Dry, j.Replicas, j.Load = random.IntN(2) == 0, random.IntN(5)-1, float64(random.IntN(9))/4
	if random.IntN(2) == 0 {
		j.Comment, j.Paused, j.Ended, j.Reviewer = new("auto"), new(random.IntN(2) == 0), new(ruleTime.Add(time.Hour)), j.Team[1]
	}
	swapped := []string{"n", "word", "digits", "yes", "none", "list", "when", "cost"}
	a, b := swapped[random.IntN(len(swapped))], swapped[random.IntN(len(swapped))]
	j.Extra[a], j.Extra[b] = j.Extra[b], j.Extra[a]
	return j
}

// outcomeOfRule returns the result, or the class of what was thrown.
func outcomeOfRule[R any](t *testing.T, v R, err error) any {
	if err == nil {
		return v
	}
	thrown, ok := errors.AsType[*pith.Exception](err)
	require.True(t, ok, "%v", err)
	class, _, _ := strings.Cut(thrown.Value().String(), ":")
	return class
}

func TestARuleThatLoadsGivesWhatARuntimeDoes(t *testing.T) {
	random, loaded, strictlyRefused, strictlyFailed := rand.New(rand.NewPCG(12, 0)), 0, 0, 0
	for range *generatedRules {
		env, src := randomJob(random), writeRule(random, 'b', 1+random.IntN(4))
		rule, err := pith.CompileExpr[*job, bool](src)
		require.Equal(t, err == nil, len(errorsOf(pith.Diagnose[*job, bool](src))) == 0, src)
		if err != nil {
			require.Error(t, pithtest.ErrorOf(pith.CompileExpr[*job, bool](src, pith.WithStrictTypes())), src)
			continue
		}
		loaded++
		got, err := rule.Eval(t.Context(), env)

		rt := pith.New(pith.WithLocation(time.UTC), pith.WithGlobals(map[string]any{"job": env}))
		want, wantErr := rt.Eval(`with (job) (() => { "use strict"; return !!(` + src + `) })()`)
		require.Equal(t, outcomeOfRule(t, want.Bool(), wantErr), outcomeOfRule(t, got, err), src)
		rt.Close()

		loose, looseErr := pith.CompileExpr[*job, bool](src, pith.WithLooseChecks())
		require.NoError(t, looseErr, src)
		looseGot, looseErr := loose.Eval(t.Context(), env)
		require.Equal(t, outcomeOfRule(t, got, err), outcomeOfRule(t, looseGot, looseErr), src)

		strict, refusal := pith.CompileExpr[*job, bool](src, pith.WithStrictTypes())
		if refusal != nil {
			require.NotEmpty(t, pith.Diagnose[*job, bool](src), "strict types refuse only what has a warning: %s", src)
			strictlyRefused++
		} else if strictGot, strictErr := strict.Eval(t.Context(), env); strictErr == nil {
			require.NoError(t, err, src)
			require.Equal(t, got, strictGot, src)
		} else if err == nil {
			strictlyFailed++
		}
	}
	t.Logf("%d loaded; strict types refused %d of them, and failed %d", loaded, strictlyRefused, strictlyFailed)
	assert.Greater(t, loaded, *generatedRules/3)
	assert.Greater(t, min(strictlyRefused, strictlyFailed), loaded/50)
}

func TestFixesAndPrefixesOfGeneratedRulesCanBeDiagnosed(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 0))
	for range *generatedRules {
		src := writeRule(random, 'b', 1+random.IntN(3))
		for _, d := range pith.Diagnose[*job, bool](src) {
			if d.Fix != "" {
				_, err := pith.CompileExpr[*job, bool](applyFix(src, d), pith.WithLooseChecks())
				_, misspelt := errors.AsType[*pith.SyntaxError](err)
				require.False(t, misspelt, "%s\n%s\n%v", src, d.Message, err)
			}
		}
		prefix := src[:random.IntN(len(src))]
		_, err := pith.CompileExpr[*job, bool](prefix)
		require.Equal(t, err == nil, len(errorsOf(pith.Diagnose[*job, bool](prefix))) == 0, prefix)
	}
}
