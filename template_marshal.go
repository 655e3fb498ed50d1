package pith

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/pith/pith/internal/expr"
)

// This file lets a Template be a field of a config struct. An Unmarshal method that
// fails leaves the Template as it was.

// set takes what a decoder found in a config file.
func (t *Template[E]) set(v any) error {
	if v == nil {
		*t = Template[E]{}
		return nil
	}
	switch x := reflect.ValueOf(v); {
	case x.Kind() == reflect.String: // a json.Number too, with its digits
		v = x.String()
	case x.Kind() != reflect.Bool && !x.CanInt() && !x.CanUint(): // 1.10 would have become 1.1
		return fmt.Errorf("pith: a template is text, but the config has the %T %v; put it in quotes", v, v)
	}
	compiled, err := CompileTemplate[E](fmt.Sprint(v))
	if err == nil {
		*t = *compiled
	}
	return err
}

// MarshalText returns the source, which is empty for the zero Template.
func (t Template[E]) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText compiles text. Empty text is a template that renders nothing.
func (t *Template[E]) UnmarshalText(text []byte) error { return t.set(string(text)) }

// MarshalJSON returns the source as a string, and null for the zero Template.
func (t Template[E]) MarshalJSON() ([]byte, error) {
	if t.c == nil {
		return []byte("null"), nil
	}
	return []byte(expr.Quote(t.String())), nil
}

// UnmarshalJSON compiles a string. A number or a boolean is its own text, and null
// gives the zero Template.
func (t *Template[E]) UnmarshalJSON(text []byte) error {
	v, err := decodeConfigJSON(text)
	if err != nil {
		return err
	}
	return t.set(v)
}

// MarshalYAML is [Template.MarshalJSON] for the usual YAML libraries.
func (t Template[E]) MarshalYAML() (any, error) {
	if t.c == nil {
		return nil, nil
	}
	return t.String(), nil
}

// UnmarshalYAML is [Template.UnmarshalJSON] for the usual YAML libraries. A fraction
// needs quotes, since not all of them keep its digits.
func (t *Template[E]) UnmarshalYAML(unmarshal func(any) error) error {
	var v any
	if err := unmarshal(&v); err != nil {
		return err
	}
	if _, fraction := v.(float64); v != nil && !fraction {
		if text := ""; unmarshal(&text) == nil { // 007 and 2026-01-01, as they are written
			v = text
		}
	}
	return t.set(v)
}

var errZeroTemplateTOML = errors.New("pith: TOML has no null for a Template that is not set; tag the field omitempty")

// MarshalTOML is [Template.MarshalJSON] for github.com/BurntSushi/toml. TOML has no
// null, so the zero Template is an error unless its field is tagged omitempty.
func (t Template[E]) MarshalTOML() ([]byte, error) {
	if t.c == nil {
		return nil, errZeroTemplateTOML
	}
	return t.MarshalJSON()
}

// UnmarshalTOML is [Template.UnmarshalYAML] for github.com/BurntSushi/toml.
func (t *Template[E]) UnmarshalTOML(v any) error { return t.set(v) }

// UnmarshalMapstructure is [Template.UnmarshalYAML] for github.com/go-viper/mapstructure,
// and so for viper and koanf. It also takes a Template.
func (t *Template[E]) UnmarshalMapstructure(v any) error {
	switch v := v.(type) {
	case Template[E]:
		*t = v
		return nil
	case *Template[E]: // what a hook makes of a string, by UnmarshalText
		if v == nil {
			return t.set(nil)
		}
		*t = *v
		return nil
	}
	return t.set(v)
}
