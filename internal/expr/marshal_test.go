package expr_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
)

func ExampleExpr() {
	type Load struct {
		RPS float64 `json:"rps"`
	}
	var config struct {
		Least    pith.Expr[*Load, int] `json:"least"`
		Replicas pith.Expr[*Load, int] `json:"replicas"`
	}
	if err := json.Unmarshal([]byte(`{"least": 3, "replicas": "Math.ceil(rps / 500)"}`), &config); err != nil {
		panic(err)
	}
	fmt.Println(config.Replicas.Eval(context.Background(), &Load{RPS: 2100}))
	text, _ := json.Marshal(config)
	fmt.Println(string(text))
	// Output:
	// 5 <nil>
	// {"least":3,"replicas":"Math.ceil(rps / 500)"}
}

type ruleConfig struct {
	When   pith.Expr[*ruleOrder, bool]           `json:"when" yaml:"when" toml:"when"`
	On     pith.Expr[*ruleOrder, bool]           `json:"on" yaml:"on" toml:"on"`
	ID     pith.Expr[*ruleOrder, int64]          `json:"id" yaml:"id" toml:"id"`
	Ratio  *pith.Expr[*ruleOrder, float64]       `json:"ratio" yaml:"ratio" toml:"ratio"`
	Zones  pith.Expr[*ruleOrder, []string]       `json:"zones" yaml:"zones" toml:"zones"`
	Limits pith.Expr[*ruleOrder, map[string]int] `json:"limits" yaml:"limits" toml:"limits"`
	Unset  pith.Expr[*ruleOrder, bool]           `json:"unset" yaml:"unset" toml:"unset,omitempty"`
}

func valueOfRule[R any](t *testing.T, e pith.Expr[*ruleOrder, R]) R {
	t.Helper()
	result, err := e.Eval(t.Context(), newRuleOrder())
	require.NoError(t, err)
	return result
}

type ruleFormat struct {
	name      string
	marshal   func(any) ([]byte, error)
	unmarshal func([]byte, any) error
	config    string
}

var ruleFormats = []ruleFormat{
	{"JSON", json.Marshal, json.Unmarshal, `{
		"when": "// why\ntotal > 100 &&\n  customer.tier === \"gold\"\n", "on": true, "id": 9007199254740993, "ratio": 0.5,
		"zones": ["total", "a\"\u007f"], "limits": {"__proto__": 1, "a b": -2}, "unset": null}`},
	{"YAML", yaml.Marshal, yaml.Unmarshal, `
when: |
  // why
  total > 100 &&
    customer.tier === "gold"
on: true
id: 9007199254740993
ratio: 0.5
zones: [total, "a\"\x7f"]
limits: {__proto__: 1, a b: -2}
unset:
`},
	{"TOML", toml.Marshal, toml.Unmarshal, `
when = '''
// why
total > 100 &&
  customer.tier === "gold"
'''
on = true
id = 9007199254740993
ratio = 0.5
zones = ["total", "a\"\u007f"]
[limits]
__proto__ = 1
"a b" = -2
`},
}

func TestExprInAConfigFile(t *testing.T) {
	for _, format := range ruleFormats {
		t.Run(format.name, func(t *testing.T) {
			var config ruleConfig
			require.NoError(t, format.unmarshal([]byte(format.config), &config))
			assert.True(t, valueOfRule(t, config.When))
			assert.True(t, valueOfRule(t, config.On))
			assert.Equal(t, int64(9007199254740993), valueOfRule(t, config.ID))
			assert.Equal(t, 0.5, valueOfRule(t, *config.Ratio))
			assert.Equal(t, []string{"total", "a\"\x7f"}, valueOfRule(t, config.Zones))
			assert.Equal(t, map[string]int{"__proto__": 1, "a b": -2}, valueOfRule(t, config.Limits))
			assert.True(t, config.Unset.IsZero())

			// Whichever format it came from, it is written as the other's own file has it.
			for _, other := range ruleFormats {
				text, err := other.marshal(config)
				require.NoError(t, err)
				var want, got map[string]any
				require.NoError(t, other.unmarshal([]byte(other.config), &want))
				require.NoError(t, other.unmarshal(text, &got))
				assert.Equal(t, want, got, other.name)
			}
		})
	}
}

func TestExprConstantsThatAFormatCannotSay(t *testing.T) {
	type config struct {
		Most  pith.Expr[*ruleOrder, float64]
		Large pith.Expr[*ruleOrder, float64]
		Since pith.Expr[*ruleOrder, time.Time]
		Exact pith.Expr[*ruleOrder, time.Time]
		Holes pith.Expr[*ruleOrder, []*uint64]
	}
	var original config
	require.NoError(t, yaml.Unmarshal([]byte(`{most: .inf, large: 1.0e+20, since: 2026-03-04T05:06:07Z,
exact: 2026-03-04T05:06:07.000000001Z, holes: [null, 18446744073709551615]}`), &original))
	for _, format := range ruleFormats {
		text, err := format.marshal(original)
		require.NoError(t, err)
		var c config
		require.NoError(t, format.unmarshal(text, &c), "%s", text)
		assert.True(t, math.IsInf(valueOfRule(t, c.Most), 1))
		assert.Equal(t, 1e20, valueOfRule(t, c.Large))
		assert.WithinDuration(t, ruleTime, valueOfRule(t, c.Since), 0)
		assert.WithinDuration(t, ruleTime.Add(1), valueOfRule(t, c.Exact), 0)
		assert.Equal(t, []*uint64{nil, new(uint64(math.MaxUint64))}, valueOfRule(t, c.Holes))
	}
	_, err := toml.Marshal(config{})
	assert.ErrorContains(t, err, "omitempty")
}

func TestABadExprFailsTheLoadAndChangesNothing(t *testing.T) {
	config := ruleConfig{When: *compileRule[bool](t, `paid`)}
	var fault *pith.CheckError
	assert.ErrorAs(t, json.Unmarshal([]byte(`{"when": "totl > 1"}`), &config), &fault)
	assert.ErrorAs(t, yaml.Unmarshal([]byte(`when: totl > 1`), &config), &fault)
	assert.ErrorContains(t, toml.Unmarshal([]byte(`when = "totl > 1"`), &config), `1:1: unknown name "totl"`)
	assert.ErrorContains(t, json.Unmarshal([]byte(`{"id": 1.5}`), &config), "not an integer")
	assert.ErrorContains(t, yaml.Unmarshal([]byte(`zones: [1]`), &config), "must be string")
	assert.ErrorContains(t, yaml.Unmarshal([]byte(`when: ""`), &config), "empty")
	assert.ErrorContains(t, json.Unmarshal([]byte("{\"when\": \"'\xff'\"}"), &config), "UTF-8")
	assert.Error(t, config.When.UnmarshalJSON([]byte(`true false`)))
	assert.Error(t, config.When.UnmarshalJSON([]byte(`1e999`)))
	assert.ErrorContains(t, config.When.UnmarshalTOML(func() {}), "cannot use a func()")
	assert.Equal(t, "paid", config.When.String())
}

func TestExprAsAFlag(t *testing.T) {
	var when pith.Expr[*ruleOrder, bool]
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.TextVar(&when, "when", compileRule[bool](t, `!paid`), "")
	assert.False(t, valueOfRule(t, when))
	require.NoError(t, flags.Parse([]string{"-when", "total > 100"}))
	assert.True(t, valueOfRule(t, when))
	assert.Equal(t, "total > 100", flags.Lookup("when").Value.String())
	assert.ErrorContains(t, flags.Parse([]string{"-when", "totl"}), "did you mean")
}
