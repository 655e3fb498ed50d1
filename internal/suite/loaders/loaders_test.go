package loaders

import (
	"strings"
	"testing"
	"time"

	koanfyaml "github.com/knadh/koanf/parsers/yaml"
	"github.com/knadh/koanf/providers/rawbytes"
	"github.com/knadh/koanf/v2"
	"github.com/pelletier/go-toml/v2"
	"github.com/shopspring/decimal"
	"github.com/spf13/viper"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
)

type order struct {
	Total float64 `json:"total"`
}

type config struct {
	When, Unset pith.Expr[*order, bool]
	Count       pith.Expr[*order, int]
	Ratio       *pith.Expr[*order, float64]
	Zones       pith.Expr[*order, []string]
	Limits      pith.Expr[*order, map[string]int]
	Wait        pith.Expr[*order, time.Duration]
	Fee         pith.Expr[*order, decimal.Decimal]
	Since       pith.Expr[*order, time.Time]
	Any         []pith.Expr[*order, bool]
	Named       map[string]pith.Expr[*order, bool]
}

func valueOf[R any](t *testing.T, e pith.Expr[*order, R]) R {
	t.Helper()
	result, err := e.Eval(t.Context(), &order{Total: 120})
	require.NoError(t, err)
	return result
}

// loaders read YAML, each with its default decoder.
var loaders = map[string]func(text string, c *config) error{
	"yaml": func(text string, c *config) error { return yaml.Unmarshal([]byte(text), c) },
	"viper": func(text string, c *config) error {
		v := viper.New()
		v.SetConfigType("yaml")
		if err := v.ReadConfig(strings.NewReader(text)); err != nil {
			return err
		}
		return v.Unmarshal(c)
	},
	"koanf": func(text string, c *config) error {
		k := koanf.New(".")
		if err := k.Load(rawbytes.Provider([]byte(text)), koanfyaml.Parser()); err != nil {
			return err
		}
		return k.Unmarshal("", c)
	},
}

const configYAML = `
when: total > 100
unset:
count: 3
ratio: 0.5
zones: [total, b]
limits: {a: 1}
wait: 5m
fee: 9.99
since: 2026-03-04T05:06:07Z
any: [false, "[1, 2].includes(total / 60)"]
named: {large: total > 100, never: false}
`

func checkConfig(t *testing.T, c config) {
	t.Helper()
	assert.True(t, valueOf(t, c.When))
	assert.True(t, c.Unset.IsZero())
	assert.Equal(t, 3, valueOf(t, c.Count))
	assert.Equal(t, 0.5, valueOf(t, *c.Ratio))
	assert.Equal(t, []string{"total", "b"}, valueOf(t, c.Zones))
	assert.Equal(t, map[string]int{"a": 1}, valueOf(t, c.Limits))
	assert.Equal(t, 5*time.Minute, valueOf(t, c.Wait))
	assert.Equal(t, "9.99", valueOf(t, c.Fee).String())
	assert.WithinDuration(t, time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC), valueOf(t, c.Since), 0)
	assert.Equal(t, []bool{false, true}, []bool{valueOf(t, c.Any[0]), valueOf(t, c.Any[1])})
	assert.Equal(t, []bool{true, false}, []bool{valueOf(t, c.Named["large"]), valueOf(t, c.Named["never"])})
}

func TestEveryLoaderReadsRulesAndConstants(t *testing.T) {
	for name, load := range loaders {
		t.Run(name, func(t *testing.T) {
			var c config
			require.NoError(t, load(configYAML, &c))
			checkConfig(t, c)
		})
	}
}

func TestEveryLoaderRefusesABadRule(t *testing.T) {
	for name, load := range loaders {
		for text, want := range map[string]string{
			`when: totl > 1`:   `unknown name "totl"`,
			`when: ""`:         "empty",
			`ratio: ""`:        "empty",
			`count: {a: 1}`:    "must be int",
			`count: 1.5`:       "not an integer",
			`limits: {a: [1]}`: "must be int",
			`wait: 5d`:         "no unit above h",
		} {
			assert.ErrorContains(t, load(text, new(config)), want, "%s: %s", name, text)
		}
		var fault *pith.CheckError
		assert.ErrorAs(t, load(`when: totl > 1`, new(config)), &fault, name)
	}
}

func TestViperDefaultsAndEnvironment(t *testing.T) {
	t.Setenv("FEE", "9.99")
	t.Setenv("COUNT", "total / 40")
	v := viper.NewWithOptions(viper.ExperimentalBindStruct())
	v.SetDefault("wait", 5*time.Minute)
	v.SetDefault("fee", 1)
	v.SetDefault("count", 1)
	v.AutomaticEnv()
	var c config
	require.NoError(t, v.UnmarshalExact(&c))
	assert.Equal(t, 5*time.Minute, valueOf(t, c.Wait))
	assert.Equal(t, "9.99", valueOf(t, c.Fee).String())
	assert.Equal(t, 3, valueOf(t, c.Count))
}

func TestGoTOMLRoundTrip(t *testing.T) {
	var c, again config
	require.NoError(t, loaders["yaml"](configYAML, &c))
	text, err := toml.Marshal(c)
	require.NoError(t, err)
	assert.Contains(t, string(text), "Unset = ''")
	require.NoError(t, toml.Unmarshal(text, &again))
	checkConfig(t, again)
}

func TestGoTOMLConstants(t *testing.T) {
	var c config
	require.NoError(t, toml.Unmarshal([]byte("count = 1_000\nfee = 19.999999999999999999\nwait = '5m'"), &c))
	assert.Equal(t, 1000, valueOf(t, c.Count))
	assert.Equal(t, "19.999999999999999999", valueOf(t, c.Fee).String())
	assert.Equal(t, 5*time.Minute, valueOf(t, c.Wait))
	assert.Error(t, toml.Unmarshal([]byte("zones = ['a']"), &c))
}

// go-toml gives a table to no method of a struct, so there are two ways to have it noticed.
func TestGoTOMLTables(t *testing.T) {
	for _, text := range []string{"limits = {a = 1}", "[limits]\na = 1"} {
		var c config
		var unknown *toml.StrictMissingError
		assert.ErrorAs(t, toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&c), &unknown)
		_, err := c.Limits.Eval(t.Context(), new(order))
		assert.ErrorContains(t, err, "its decoder skipped it")

		v := viper.New()
		v.SetConfigType("toml")
		require.NoError(t, v.ReadConfig(strings.NewReader(text)))
		require.NoError(t, v.Unmarshal(&c))
		assert.Equal(t, map[string]int{"a": 1}, valueOf(t, c.Limits))
	}
}

// The docs warn of these.
func TestWhatDecodersLose(t *testing.T) {
	var c config
	require.NoError(t, loaders["yaml"]("when: ! total > 1\nany: [true, null]", &c))
	assert.Equal(t, "total > 1", c.When.String())
	assert.Len(t, c.Any, 1)
	assert.ErrorContains(t, loaders["yaml"]("when: !total", &c), "empty")

	require.NoError(t, loaders["viper"]("limits: {}", &c))
	assert.True(t, c.Limits.IsZero())
	require.NoError(t, loaders["viper"]("limits: {maxSize: 1}", &c))
	assert.Equal(t, map[string]int{"maxsize": 1}, valueOf(t, c.Limits))
}

func TestAShopspringDecimalKeepsItsDigits(t *testing.T) {
	const long = "19.999999999999999999"
	var c config
	require.NoError(t, loaders["yaml"]("fee: "+long, &c))
	fee := valueOf(t, c.Fee)
	assert.Equal(t, long, fee.String())

	rule, err := pith.CompileExpr[struct{ Fee decimal.Decimal }, decimal.Decimal](`decimal(fee).times(2)`, rules.Enable())
	require.NoError(t, err)
	twice, err := rule.Eval(t.Context(), struct{ Fee decimal.Decimal }{fee})
	require.NoError(t, err)
	assert.Equal(t, "39.999999999999999998", twice.String())
}
