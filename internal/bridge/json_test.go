package bridge_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type (
	severity   int
	decimal    int64
	maskedText string
	jsonColumn []byte
	badJSON    bool
	apiError   struct{ Code int }
	neverZero  int
	tariff     struct{ Amount int }
)

func (s severity) MarshalText() ([]byte, error)     { return []byte([]string{"low", "high"}[s]), nil }
func (d decimal) MarshalJSON() ([]byte, error)      { return fmt.Appendf(nil, "%d.%02d", d/100, d%100), nil }
func (*maskedText) MarshalJSON() ([]byte, error)    { return []byte(`"***"`), nil }
func (c jsonColumn) MarshalJSON() ([]byte, error)   { return c, nil }
func (*apiError) Error() string                     { return "api" }
func (e *apiError) MarshalJSON() ([]byte, error)    { return json.Marshal(e.Code) }
func (neverZero) IsZero() bool                      { return false }
func (tariff) MarshalText() ([]byte, error)         { return []byte("flat"), nil }
func (p tariff) ToPrimitive(pith.Hint) (any, error) { return p.Amount, nil }

func (fails badJSON) MarshalJSON() ([]byte, error) {
	if fails {
		return nil, io.EOF
	}
	return []byte("{"), nil
}

func TestGoDataIsWrittenAsEncodingJSONWritesIt(t *testing.T) {
	for _, x := range []any{
		&struct {
			Level    severity
			Pointer  *severity
			Nil      *severity
			Price    decimal
			Password maskedText
			Column   jsonColumn
			Err      error
			Tariff   tariff
		}{1, new(severity(0)), nil, 1250, "secret", jsonColumn(`{"a":[1]}`), &apiError{4}, tariff{}},
		[]severity{0, 1},
		[1]decimal{5},
		map[string]decimal{"a": 1 << 62},
		map[int]*severity{1: new(severity(1))},
		map[string]any{"a": severity(1), "b": []any{decimal(7), new(severity(0)), 1, nil, (*apiError)(nil)}},
		[]any{float32(0.1), json.Number("0.1234567890123456789010"), uint64(math.MaxUint64)},
		&struct {
			Int   int64    `json:",string"`
			Bool  bool     `json:",string"`
			Float *float64 `json:",string"`
			Text  string   `json:",string"`
			List  []bool   `json:",string"` //nolint:staticcheck // the tag is the input
			Bytes []byte   `json:",base64"` //nolint:staticcheck // the tag is the input
		}{1 << 60, true, new(1.5), "a", []bool{true}, []byte("hi")},
		&struct {
			Time    time.Time  `json:",omitzero"`
			Pointer *time.Time `json:",omitzero"`
			Nil     *time.Time `json:",omitzero"`
			Kept    neverZero  `json:",omitzero"`
			Level   severity   `json:",omitempty"`
		}{Pointer: new(time.Time)},
	} {
		want := string(pithtest.Must(json.Marshal(x)))
		assert.Equal(t, want, outcomeWith(t, x, "JSON.stringify(x)"))
		assert.Equal(t, want, outcomeWith(t, pith.ReadOnly(x), "JSON.stringify(x, (key, v) => v)"))
		assert.Equal(t, want, string(pithtest.Must(pithtest.Must(pith.New().ValueOf(x)).MarshalJSON())))
	}
}

func TestMarshalersMeetScript(t *testing.T) {
	checkCrossings(t, []crossing{
		{[]severity{0, 1}, `JSON.stringify(x, (key, v) => v === 0 ? "none" : v)`, `["none","high"]`},
		{[]jsonColumn{[]byte(`[ 1 ]`)}, `JSON.stringify(x, null, 1)`, "[\n [\n  1\n ]\n]"},
		{[]float32{float32(math.Inf(1))}, `JSON.stringify(x)`, `[null]`},
		{[]badJSON{true}, `JSON.stringify(x)`, `Error: EOF`},
		{[]badJSON{false}, `try { JSON.stringify(x) } catch (e) { e.name }`, `SyntaxError`},
	})
}
