package expr

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/strlit"
	"github.com/pith/pith/internal/vm"
)

// Constant is a value of a config file that stands in the place of source.
type Constant struct {
	// Value is nil, a bool, an int64, a uint64, a *big.Int, a float64, a string, a
	// time.Time, a []any or a map[string]any.
	Value any
}

// maxConstantDepth stops a value that contains itself.
const maxConstantDepth = 1000

// NewConstant returns the constant for what a decoder put in an any.
func NewConstant(v any) (*Constant, error) {
	v, err := normalise(v, 0)
	return &Constant{v}, err
}

// DecodeJSON returns what encoding/json puts in an any, with every digit.
func DecodeJSON(text []byte) (any, error) {
	var raw json.RawMessage
	if err := json.Unmarshal(text, &raw); err != nil { // a Decoder would ignore what follows the value
		return nil, err
	}
	var v any
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	err := decoder.Decode(&v)
	return v, err
}

func normalise(v any, depth int) (_ any, err error) {
	switch v := v.(type) {
	case nil, bool, time.Time, *big.Int:
		return v, nil
	case json.Number:
		return parseNumber(v)
	case time.Duration: // as a default that a host gave its loader; a number would be milliseconds
		return v.String(), nil
	}
	switch x := reflect.ValueOf(v); {
	case depth > maxConstantDepth:
		return nil, fmt.Errorf("pith: a constant is nested more than %d deep", maxConstantDepth)
	case x.CanInt():
		return x.Int(), nil
	case x.CanUint():
		return x.Uint(), nil
	case x.CanFloat():
		return x.Float(), nil
	case x.Kind() == reflect.String && utf8.ValidString(x.String()):
		return x.String(), nil
	case x.Kind() == reflect.String:
		return nil, fmt.Errorf("pith: a constant has the string %.40q, which is not UTF-8", x.String())
	case x.Kind() == reflect.Slice:
		items := make([]any, x.Len())
		for i := 0; i < len(items) && err == nil; i++ {
			items[i], err = normalise(x.Index(i).Interface(), depth+1)
		}
		return items, err
	case x.Kind() == reflect.Map:
		entries := make(map[string]any, x.Len())
		for it := x.MapRange(); err == nil && it.Next(); {
			key := fmt.Sprint(it.Key().Interface())
			if _, twice := entries[key]; twice {
				return nil, fmt.Errorf("pith: a constant has the key %q twice", key)
			}
			entries[key], err = normalise(it.Value().Interface(), depth+1)
		}
		return entries, err
	}
	return nil, fmt.Errorf("pith: cannot use a %T as an expression or a constant", v)
}

func parseNumber(n json.Number) (any, error) {
	i, ok := new(big.Int).SetString(n.String(), 10)
	switch {
	case !ok || n == "-0":
		return n.Float64()
	case i.IsInt64():
		return i.Int64(), nil
	case i.IsUint64():
		return i.Uint64(), nil
	}
	return i, nil
}

// notation is how one language writes values.
type notation struct {
	// scalar returns the text of what is no list or map, or "" if it has none.
	scalar func(v any) string
	// key returns what comes before the value of an entry.
	key func(name string) string
}

// write returns v in the notation; ok is false if that cannot say it.
func (n notation) write(v any) (text string, ok bool) {
	var parts []string
	ok = true
	add := func(prefix string, v any) {
		part, fits := n.write(v)
		parts, ok = append(parts, prefix+part), ok && fits
	}
	switch v := v.(type) {
	case []any:
		for _, item := range v {
			add("", item)
		}
		return "[" + strings.Join(parts, ", ") + "]", ok
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(v)) {
			add(n.key(name), v[name])
		}
		return "{" + strings.Join(parts, ", ") + "}", ok
	}
	text = n.scalar(v)
	return text, text != ""
}

// Quote returns text as a string of JSON, JavaScript and TOML alike.
func Quote(text string) string {
	return strings.ReplaceAll(strlit.Quote(text), "\x7f", `\u007f`)
}

func jsonScalar(v any) string {
	switch v := v.(type) {
	case nil:
		return "null"
	case string:
		return Quote(v)
	case time.Time:
		return ""
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return ""
		}
		if math.Abs(v) > vm.MaxSafeInteger { // digits alone would be taken for an exact integer
			return strconv.FormatFloat(v, 'e', -1, 64)
		}
		text, _ := json.Marshal(v) // it is finite
		return string(text)
	}
	return fmt.Sprint(v)
}

func scriptScalar(v any) string {
	switch v := v.(type) {
	case float64:
		if text := jsonScalar(v); text != "" {
			return text
		}
		return vm.Describe(vm.Number(v))
	case time.Time:
		if text := Quote(v.Format(time.RFC3339Nano)); v.Nanosecond()%1e6 == 0 {
			return "new Date(" + text + ")"
		}
		return Quote(v.Format(time.RFC3339Nano)) // which a time.Time takes whole
	case int64, uint64, *big.Int:
		if i, _ := new(big.Int).SetString(fmt.Sprint(v), 10); i.CmpAbs(big.NewInt(vm.MaxSafeInteger)) > 0 {
			return i.String() + "n"
		}
	}
	return jsonScalar(v)
}

func tomlScalar(v any) string {
	switch v := v.(type) {
	case nil, *big.Int:
		return ""
	case uint64:
		if v > math.MaxInt64 {
			return ""
		}
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case float64:
		text := strings.ToLower(strconv.FormatFloat(v, 'g', -1, 64))
		if !strings.ContainsAny(text, ".en") {
			text += ".0"
		}
		return text
	}
	return jsonScalar(v)
}

// Source returns an expression whose value is c.
func (c *Constant) Source() string {
	text, _ := notation{scriptScalar, func(name string) string {
		if name == "__proto__" {
			return `["__proto__"]: `
		}
		return Quote(name) + ": "
	}}.write(c.Value)
	return text
}

// JSON returns c as JSON, if that can say it.
func (c *Constant) JSON() (string, bool) {
	return notation{jsonScalar, func(name string) string { return Quote(name) + ": " }}.write(c.Value)
}

// TOML returns c as an inline value of TOML, if that can say it.
func (c *Constant) TOML() (string, bool) {
	return notation{tomlScalar, func(name string) string { return Quote(name) + " = " }}.write(c.Value)
}

// FitsYAML reports whether YAML libraries read c.Value back as they wrote it.
func (c *Constant) FitsYAML() bool {
	_, ok := notation{func(v any) string {
		if _, large := v.(*big.Int); large {
			return ""
		}
		return "~"
	}, Quote}.write(c.Value)
	return ok
}
