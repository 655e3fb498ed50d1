package expr_test

import (
	"encoding/json"
	"math/big"
	"net/netip"
	"testing"
	"time"

	"github.com/go-viper/mapstructure/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
)

// digits is a decimal that shows the very text that it was given.
type digits struct{ text string }

func (d *digits) UnmarshalText(text []byte) error {
	d.text = string(text)
	return new(big.Rat).UnmarshalText(text)
}

type tier struct {
	UpTo int     `json:"upTo"`
	Fee  *digits `json:"fee"`
}

type bareConfig struct {
	Wait  pith.Expr[*ruleOrder, time.Duration]
	Since pith.Expr[*ruleOrder, time.Time]
	Fee   pith.Expr[*ruleOrder, digits]
	Tiers pith.Expr[*ruleOrder, []tier]
	Fees  pith.Expr[*ruleOrder, map[string]digits]
	Addr  pith.Expr[*ruleOrder, netip.Addr] `toml:",omitempty"`
}

func TestBareDurationsAndDecimals(t *testing.T) {
	const long = "19.999999999999999999"
	var fromYAML, fromJSON bareConfig
	require.NoError(t, yaml.Unmarshal([]byte(`
wait: 5m
since: "2026-03-04T05:06:07Z"
fee: 9.90
tiers: [{upTo: 10, fee: `+long+`}, {upTo: 20, fee: null}]
fees: {se: 7, no: "0.5"}`), &fromYAML))
	require.NoError(t, json.Unmarshal([]byte(`{"wait": "5m", "since": "2026-03-04T05:06:07Z", "fee": 9.90,
"tiers": [{"upTo": 10, "fee": `+long+`}, {"upTo": 20, "fee": null}], "fees": {"se": 7, "no": "0.5"}}`), &fromJSON))
	configs := []bareConfig{fromYAML, fromJSON}
	for _, format := range ruleFormats {
		text, err := format.marshal(fromYAML)
		require.NoError(t, err)
		var again bareConfig
		require.NoError(t, format.unmarshal(text, &again), "%s", text)
		configs = append(configs, again)
	}
	for _, c := range configs {
		assert.Equal(t, 5*time.Minute, valueOfRule(t, c.Wait))
		assert.WithinDuration(t, ruleTime, valueOfRule(t, c.Since), 0)
		assert.Equal(t, digits{"9.90"}, valueOfRule(t, c.Fee))
		assert.Equal(t, []tier{{10, &digits{long}}, {20, nil}}, valueOfRule(t, c.Tiers))
		assert.Equal(t, map[string]digits{"se": {"7"}, "no": {"0.5"}}, valueOfRule(t, c.Fees))
	}
	text, err := yaml.Marshal(fromYAML.Wait)
	require.NoError(t, err)
	assert.Equal(t, "5m\n", string(text))
}

func TestWhatIsNoBareConstantSaysHowToWriteOne(t *testing.T) {
	for text, want := range map[string]string{
		`wait: 5d`:        "no unit above h",
		`wait: 5 minutes`: "like 90s, 5m",
		`addr: 10.0.0.1`:  `its own quotes: "'10.0.0.1'"`,
		`addr: 1.5`:       "must be netip.Addr",
		`fee: total`:      "must be expr_test.digits",
		`fee: .inf`:       "must be expr_test.digits",
	} {
		assert.ErrorContains(t, yaml.Unmarshal([]byte(text), new(bareConfig)), want, text)
	}
	assert.ErrorContains(t, new(bareConfig).Fee.UnmarshalTOML(0.12345678901234567), "put it in quotes")
}

// By importing mapstructure, this test also keeps it in go.mod. That gives the viper
// and koanf of a host a release which calls UnmarshalMapstructure.
func TestExprThroughMapstructure(t *testing.T) {
	var c bareConfig
	require.NoError(t, mapstructure.Decode(map[string]any{"wait": 90 * time.Second, "fees": map[any]any{1: 0.1}}, &c))
	assert.Equal(t, 90*time.Second, valueOfRule(t, c.Wait))
	assert.Equal(t, map[string]digits{"1": {"0.1"}}, valueOfRule(t, c.Fees))

	var again bareConfig
	require.NoError(t, mapstructure.Decode(map[string]any{"wait": c.Wait, "fees": &c.Fees}, &again))
	assert.Equal(t, c, again)

	for _, tag := range []string{"mapstructure", "koanf", "json", "yaml", "toml"} {
		older, err := mapstructure.NewDecoder(&mapstructure.DecoderConfig{Result: &c, TagName: tag, DisableUnmarshaler: true})
		require.NoError(t, err)
		assert.ErrorContains(t, older.Decode(map[string]any{"fees": map[string]any{"a": 1}}), "needsNewerMapstructure", tag)
	}
}
