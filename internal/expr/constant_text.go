package expr

import (
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file has the constants that a config file spells bare, and that their Go
// type takes as text: 5m for a duration, 9.99 for a decimal.

// MayBeBareText is a quick test, without which IsBareText is false.
func MayBeBareText(src string) bool {
	return src != "" && strings.Contains("0123456789+-.", src[:1]) && !strings.Contains(src, " ")
}

// IsBareText reports whether src is evidently a constant of type t. As an expression it
// would be a fault, or be rounded. No type is trusted to tell by itself: one that takes
// any text would take a misspelt rule.
func IsBareText(src string, t *bridge.Type) bool {
	switch target, kind := t.Target(); kind {
	case bridge.KindDuration:
		_, err := time.ParseDuration(src)
		return err == nil && !isNumeral(strings.TrimPrefix(src, "+")) // 0
	case bridge.KindTime:
		_, err := time.Parse(time.RFC3339, src)
		return err == nil
	default:
		return isNumeral(src) && isDecimal(target) && takesText(target, src)
	}
}

// TextAdvice says how to write the constant of type t that src may have been meant
// as, or returns "".
func TextAdvice(src string, t *bridge.Type) string {
	_, kind := t.Target()
	switch {
	case src == "" || len(src) > 100 || strings.ContainsAny(src, "\"'`()\n"):
	case kind == bridge.KindDuration && src[0] >= '0' && src[0] <= '9':
		return "a duration is milliseconds, or is written like 90s, 5m or 1h30m, with no unit above h"
	case kind == bridge.KindTime && src[0] >= '0' && src[0] <= '9':
		return "a time is written like 2026-03-04T05:06:07Z"
	case kind != bridge.KindDuration && t.Accepts()&bridge.KindsOf(vm.KindString) != 0 && !strings.Contains(src, " "):
		return fmt.Sprintf(`a string in a config file is source, so constant text needs its own quotes: "'%s'"`, src)
	}
	return ""
}

func isNumeral(text string) bool {
	return text != "" && strings.Trim(text, "0123456789+-.eE") == "" && json.Valid([]byte(text))
}

// isDecimal reports whether t is a number that only text can give exactly.
func isDecimal(t *bridge.Type) bool {
	return (t.Go.Kind() == reflect.Struct || t.Accepts()&bridge.KindsOf(vm.KindNumber) == 0) && takesText(t, "-0.5") && !takesText(t, "text")
}

func takesText(t *bridge.Type, text string) (ok bool) {
	defer func() { _ = recover() }() // as when the method is that of an embedded nil
	target, can := reflect.TypeAssert[encoding.TextUnmarshaler](reflect.New(t.Go))
	return can && target.UnmarshalText([]byte(text)) == nil
}

// QuoteDecimals returns what a decoder put in an any, with text for each number in
// the place of a decimal of t. A json.Number keeps its digits. changed is false if
// there is no such number.
func QuoteDecimals(v any, t *bridge.Type) (quoted any, changed bool, err error) {
	q := decimalQuoter{decimal: map[*bridge.Type]bool{}}
	quoted = q.quote(v, t)
	return quoted, q.changed, q.err
}

type decimalQuoter struct {
	decimal map[*bridge.Type]bool
	changed bool
	err     error
}

// quote recurses no deeper than NewConstant has already been.
func (q *decimalQuoter) quote(v any, t *bridge.Type) any {
	t, kind := t.Target()
	if _, known := q.decimal[t]; !known {
		q.decimal[t] = isDecimal(t)
	}
	switch x := reflect.ValueOf(v); {
	case q.decimal[t]:
		return q.digits(v)
	case x.Kind() == reflect.Slice && kind == bridge.KindList:
		items := make([]any, x.Len())
		for i := range items {
			items[i] = q.quote(x.Index(i).Interface(), t.Elem)
		}
		return items
	case x.Kind() == reflect.Map && (kind == bridge.KindMap || kind == bridge.KindStruct):
		entries := make(map[string]any, x.Len())
		for key, value := range x.Seq2() {
			name, entry := fmt.Sprint(key.Interface()), value.Interface()
			if kind == bridge.KindMap {
				entry = q.quote(entry, t.Elem)
			} else if f := t.Field(name); f != nil {
				entry = q.quote(entry, f.Type)
			}
			entries[name] = entry
		}
		return entries
	}
	return v
}

// exactDigits is how many digits always survive a trip through a float64.
const exactDigits = 15

func (q *decimalQuoter) digits(v any) any {
	if n, ok := v.(json.Number); ok {
		q.changed = true
		return n.String()
	}
	switch n, _ := normalise(v, 0); n := n.(type) {
	case int64, uint64, *big.Int:
		q.changed = true
		return fmt.Sprint(n)
	case float64:
		if math.IsNaN(n) || math.IsInf(n, 0) {
			break
		}
		text := strconv.FormatFloat(n, 'f', -1, 64)
		if len(strings.Trim(strings.ReplaceAll(text, ".", ""), "-0")) > exactDigits {
			q.err = fmt.Errorf("pith: the config's decoder may have rounded the decimal %s; put it in quotes", text)
		}
		q.changed = true
		return text
	}
	return v
}

// YAMLDigits decodes YAML as an any does, but keeps the digits of a float in a
// json.Number.
type YAMLDigits struct{ Value any }

// UnmarshalYAML implements the interface of the usual YAML libraries.
func (y *YAMLDigits) UnmarshalYAML(unmarshal func(any) error) error {
	if err := unmarshal(&y.Value); err != nil {
		return err
	}
	value := func(part *YAMLDigits) any {
		if part == nil {
			return nil
		}
		return part.Value
	}
	// Whatever does not decode in this way stays as it is.
	switch v := y.Value.(type) {
	case float64:
		if text := ""; unmarshal(&text) == nil && isNumeral(text) {
			y.Value = json.Number(text)
		}
	case []any:
		if parts := []*YAMLDigits(nil); unmarshal(&parts) == nil && len(parts) == len(v) {
			for i, part := range parts {
				v[i] = value(part)
			}
		}
	case map[any]any:
		if parts := map[any]*YAMLDigits(nil); unmarshal(&parts) == nil {
			for key, part := range parts {
				v[key] = value(part)
			}
		}
	case map[string]any:
		if parts := map[string]*YAMLDigits(nil); unmarshal(&parts) == nil {
			for name, part := range parts {
				v[name] = value(part)
			}
		}
	}
	return nil
}
