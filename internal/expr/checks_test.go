package expr_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// row is a line of a table in testdata: a rule and, after an arrow, part of what is said of it.
type row struct{ src, want string }

// table returns the rows of one [section] of a file.
func table(t *testing.T, file, section string) (rows []row) {
	text, err := os.ReadFile("testdata/" + file)
	require.NoError(t, err)
	current := ""
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if name, ok := strings.CutPrefix(line, "## "); ok {
			current = name
		} else if line != "" && line[0] != '#' && current == section {
			src, want, _ := strings.Cut(line, " → ")
			rows = append(rows, row{strings.TrimSpace(src), want})
		}
	}
	require.NotEmpty(t, rows, section)
	return rows
}

// applyFix returns src, which is one line, with d's fix.
func applyFix(src string, d pith.Diagnostic) string {
	text := []rune(src)
	return string(text[:d.Start.Column-1]) + d.Fix + string(text[d.End.Column-1:])
}

func errorsOf(all []pith.Diagnostic) (messages []string) {
	for _, d := range all {
		if !d.Warning {
			messages = append(messages, d.Message)
		}
	}
	return messages
}

// checkTables checks the sections of a file against env.
func checkTables[E any](t *testing.T, file string, env E, opts ...pith.Option) {
	with := func(opt pith.Option) []pith.Option { return append([]pith.Option{opt}, opts...) }
	strict, loose := with(pith.WithStrictTypes()), with(pith.WithLooseChecks())
	gives := func(t *testing.T, src string, opts []pith.Option) {
		if e, err := pith.CompileExpr[E, bool](src, opts...); assert.NoError(t, err, src) {
			got, err := e.Eval(t.Context(), env)
			assert.True(t, got, "%s: %v", src, err)
		}
	}
	mended := func(t *testing.T, src string, d pith.Diagnostic) {
		for i := 0; d.Fix != ""; i++ { // the same mistake may stand twice
			src = applyFix(src, d)
			rest := pith.Diagnose[E, bool](src, opts...)
			if len(errorsOf(rest)) == 0 {
				return
			}
			if d = rest[0]; i == 2 || d.Fix == "" {
				assert.Fail(t, "the fix does not load", "%s: %s", src, d.Message)
				return
			}
		}
	}
	refused := func(t *testing.T, r row) {
		_, err := pith.CompileExpr[E, bool](r.src, opts...)
		if assert.ErrorContains(t, err, r.want, r.src) {
			first := slices.DeleteFunc(pith.Diagnose[E, bool](r.src, opts...), func(d pith.Diagnostic) bool { return d.Warning })[0]
			assert.ErrorContains(t, err, first.Message, r.src)
			mended(t, r.src, first)
		}
	}
	t.Run("mistakes", func(t *testing.T) {
		for _, r := range table(t, file, "mistakes") {
			refused(t, r)
			assert.NoError(t, pithtest.ErrorOf(pith.CompileExpr[E, bool](r.src, loose...)), r.src)
		}
	})
	t.Run("broken", func(t *testing.T) {
		for _, r := range table(t, file, "broken") {
			refused(t, r)
			assert.Error(t, pithtest.ErrorOf(pith.CompileExpr[E, bool](r.src, loose...)), r.src)
		}
	})
	t.Run("sound", func(t *testing.T) {
		for _, r := range table(t, file, "sound") {
			assert.Empty(t, pith.Diagnose[E, bool](r.src, opts...), r.src)
			gives(t, r.src, opts)
			gives(t, r.src, strict)
		}
	})
	t.Run("warnings", func(t *testing.T) {
		for _, r := range table(t, file, "warnings") {
			all := pith.Diagnose[E, bool](r.src, opts...)
			if assert.NotEmpty(t, all, r.src) && assert.Empty(t, errorsOf(all), r.src) {
				assert.Contains(t, all[0].Message, r.want, r.src)
				assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[E, bool](r.src, strict...)), all[0].Message, r.src)
				mended(t, r.src, all[0])
			}
		}
	})
	t.Run("run time", func(t *testing.T) {
		for _, r := range table(t, file, "run time") {
			assert.Empty(t, pith.Diagnose[E, bool](r.src, opts...), r.src)
			if e, err := pith.CompileExpr[E, bool](r.src, opts...); err == nil {
				assert.NoError(t, pithtest.ErrorOf(e.Eval(t.Context(), env)), r.src)
			}
			if e, err := pith.CompileExpr[E, bool](r.src, strict...); err == nil {
				assert.ErrorContains(t, pithtest.ErrorOf(e.Eval(t.Context(), env)), r.want, r.src)
				assert.ErrorContains(t, pithtest.ErrorOf(e.Explain(t.Context(), env)), r.want, r.src)
			}
		}
	})
}

func TestRulesOverAShop(t *testing.T) { checkTables(t, "shop.txt", newShop()) }

func TestRulesOverAJob(t *testing.T) { checkTables(t, "job.txt", newJob()) }

func TestRulesOverASchema(t *testing.T) {
	env := map[string]any{
		"total": 120.0, "qty": 3, "status": "paid", "note": nil, "tags": []any{"a"}, "limits": map[string]any{"cpu": 4}, "either": 5,
		"customer": map[string]any{"name": "Ada", "boss": map[string]any{"name": "Bo"}}, "lines": []any{map[string]any{"sku": "pen", "qty": 2}},
		"meta": map[string]any{"kind": "web", "more": 1}, "lied": "12", "liedFlag": "false",
	}
	checkTables(t, "schema.txt", env, pith.WithSchema(pithtest.Must(os.ReadFile("testdata/order.schema.json"))))
}

func TestARuleSaysHowToComputeWithAHugeInteger(t *testing.T) {
	pithtest.RuleFails[bool](t, `id % 100 < 95`, newShop(), "1:3: TypeError: cannot mix BigInt and other types: id is 1152921504606846977n; write BigInt(id) % 100n")
	pithtest.RuleFails[bool](t, `2 * id > 0`, newShop(), "id is 1152921504606846977n; write 2n * BigInt(id)")
	pithtest.RuleFails[bool](t, `id * 0.5 > 0`, newShop(), "write Number(id)")
}

func TestARuleCannotChangeItsInput(t *testing.T) {
	env := newShop()
	for _, src := range []string{`header.set("X-Admin", "1")`, `price.unmarshalText("0")`} {
		assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[*shop, any](src)), "would change the input")
		pithtest.RuleFails[any](t, src, env, "would change the input", pith.WithLooseChecks())
	}
	assert.Equal(t, newShop(), env)
}

func TestExplainShowsTheTextOfAGoValue(t *testing.T) {
	trace, err := pithtest.Must(pith.CompileExpr[*shop, bool](`price > fee && items[0].qty > 1`)).Explain(t.Context(), newShop())
	require.NoError(t, err)
	assert.Contains(t, trace.String(), "price → 100.1\n")
	assert.Contains(t, trace.String(), "{ Qty: 2, Price: 100.1 }")
}

func TestRefsHaveTheEntriesThatWouldHideGlobals(t *testing.T) {
	globals := pith.WithGlobals(map[string]any{"duration": func(string) int { return 1 }, "limit": 1})
	for src, want := range map[string][]string{`duration > 5`: {"duration"}, `n > duration("1s")`: {"n"}, `Math.abs(n) > limit`: {"limit", "n"}} {
		assert.Equal(t, want, pithtest.Must(pith.CompileExpr[map[string]any, bool](src, globals)).Refs(), src)
	}
}

func TestAConstantThatIsNoTestIsRefused(t *testing.T) {
	var rule pith.Expr[*shop, bool]
	for _, constant := range []string{`["NO", "SE"]`, `[]`, `{"a": 1}`, `"'false'"`, `5`} {
		assert.ErrorContains(t, rule.UnmarshalJSON([]byte(constant)), "is always true as a test", constant)
	}
	for _, constant := range []string{`true`, `false`, `0`, `1`} {
		assert.NoError(t, rule.UnmarshalJSON([]byte(constant)), constant)
	}
}

func TestDiagnoseGivesEveryFaultWithItsExtent(t *testing.T) {
	at := func(line, column int) pith.Position { return pith.Position{Line: line, Column: column} }
	all := pith.Diagnose[*shop, bool]("totl > 1 and \"é\" in tags or\r\n  customer.age < 18 && sev == \"critical\"")
	for i := range all {
		all[i].Message = ""
	}
	assert.Equal(t, []pith.Diagnostic{
		{Start: at(1, 1), End: at(1, 5), Fix: "total"},
		{Start: at(1, 10), End: at(1, 13), Fix: "&&"},
		{Start: at(1, 14), End: at(1, 25), Fix: `tags.includes("é")`},
		{Start: at(1, 26), End: at(1, 28), Fix: "||"},
		{Start: at(2, 3), End: at(2, 15), Warning: true},
		{Start: at(2, 31), End: at(2, 41), Fix: "2"},
	}, all)

	assert.Len(t, pith.Diagnose[*shop, bool](strings.Repeat("nope && ", 5000)+"active"), 1000)
	assert.Contains(t, pith.Diagnose[*shop, bool]("\xff")[0].Message, "UTF-8")
	assert.Contains(t, pith.Diagnose[int, bool]("true")[0].Message, "env must be")
	assert.Contains(t, pith.Diagnose[*shop, bool]("true", pith.WithTimers())[0].Message, "WithTimers")
}

func TestASchemaThatCannotServeIsAnError(t *testing.T) {
	for schema, want := range map[string]string{
		`{"type": "objekt"}`: "the schema is invalid: #/type", `{"$ref": "https://example.com/a.json"}`: "the schema is invalid",
		`{`: "the schema is invalid", `{"type": "array"}`: "must describe an object",
	} {
		assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[map[string]any, bool](`true`, pith.WithSchema([]byte(schema)))), want)
	}
	assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[*shop, bool](`true`, pith.WithSchema([]byte(`{}`)))), "has a type of its own")
}

func TestTheLaterOfStrictAndLooseWins(t *testing.T) {
	pithtest.RuleGives(t, `tags`, newShop(), true, pith.WithStrictTypes(), pith.WithLooseChecks())
	assert.Error(t, pithtest.ErrorOf(pith.CompileExpr[*shop, bool](`country`, pith.WithLooseChecks(), pith.WithStrictTypes())))
}
