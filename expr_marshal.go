package pith

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/expr"
	"github.com/pith/pith/internal/syntax"
)

// This file lets an Expr be a field of a config struct. An Unmarshal method that
// fails leaves the Expr as it was.

// MarshalText returns the source, which is empty for the zero Expr.
func (e Expr[E, R]) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText compiles text. Empty text gives the zero Expr, since text has no
// other way to say null.
func (e *Expr[E, R]) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		return e.set(nil)
	}
	return e.set(string(text))
}

func (e *Expr[E, R]) compile(src string, constant *expr.Constant) error {
	compiled, err := CompileExpr[E, R](src)
	if err == nil {
		compiled.c.constant = constant
		*e = *compiled
	}
	return err
}

// set takes what a decoder found in a config file.
func (e *Expr[E, R]) set(v any) error { return e.setWithDigits(v, func() any { return v }) }

// setWithDigits is set for a decoder that can, if asked, give v with json.Numbers for
// its floats.
func (e *Expr[E, R]) setWithDigits(v any, withDigits func() any) error {
	switch v := v.(type) {
	case nil:
		*e = Expr[E, R]{}
		return nil
	case string:
		return e.setSource(v)
	}
	constant, err := expr.NewConstant(v)
	if err != nil {
		return err
	}
	if text, ok := constant.Value.(string); ok {
		return e.setSource(text)
	}
	result := e.resultType()
	if _, hasDecimals, _ := expr.QuoteDecimals(v, result); !hasDecimals {
		return e.compile(constant.Source(), constant)
	}
	if v, _, err = expr.QuoteDecimals(withDigits(), result); err != nil {
		return err
	}
	return e.set(v)
}

func (e *Expr[E, R]) setSource(src string) error {
	if expr.MayBeBareText(src) && expr.IsBareText(src, e.resultType()) {
		return e.compile(expr.Quote(src), &expr.Constant{Value: src})
	}
	err := e.compile(src, nil)
	if fault, ok := errors.AsType[*SyntaxError](err); ok {
		if advice := expr.TextAdvice(src, e.resultType()); advice != "" {
			fault.Message += "; " + advice
		}
	}
	return err
}

func (*Expr[E, R]) resultType() *bridge.Type {
	c := exprConfig()
	c.apply(optionsOf[E]())
	return bridge.TypeOf(reflect.TypeFor[R](), c.Dialect())
}

// spell returns e's constant in some notation or, failing that, its source as a string.
func (e Expr[E, R]) spell(notation func(*expr.Constant) (string, bool)) []byte {
	if e.c.constant != nil {
		if text, ok := notation(e.c.constant); ok {
			return []byte(text)
		}
	}
	return []byte(expr.Quote(e.String()))
}

// MarshalJSON returns the source as a string, a constant as itself, and null for
// the zero Expr.
func (e Expr[E, R]) MarshalJSON() ([]byte, error) {
	if e.c == nil {
		return []byte("null"), nil
	}
	var text bytes.Buffer
	err := json.Compact(&text, e.spell((*expr.Constant).JSON))
	return text.Bytes(), err
}

// UnmarshalJSON compiles a string as source, and any other value as a constant.
// null gives the zero Expr.
func (e *Expr[E, R]) UnmarshalJSON(text []byte) error {
	v, err := decodeConfigJSON(text)
	if err != nil {
		return err
	}
	return e.set(v)
}

func decodeConfigJSON(text []byte) (any, error) {
	// encoding/json would silently replace what is not UTF-8.
	if fault, ok := errors.AsType[*syntax.Error](syntax.CheckUTF8("", string(text))); ok {
		return nil, newSyntaxError(fault, string(text))
	}
	return expr.DecodeJSON(text)
}

// MarshalYAML is [Expr.MarshalJSON] for the usual YAML libraries.
func (e Expr[E, R]) MarshalYAML() (any, error) {
	switch {
	case e.c == nil:
		return nil, nil
	case e.c.constant != nil && e.c.constant.FitsYAML():
		constant, err := expr.NewConstant(e.c.constant.Value) // a copy, so that e stays immutable
		return constant.Value, err
	}
	return e.String(), nil
}

// UnmarshalYAML is [Expr.UnmarshalJSON] for the usual YAML libraries.
func (e *Expr[E, R]) UnmarshalYAML(unmarshal func(any) error) error {
	var v any
	if err := unmarshal(&v); err != nil {
		return err
	}
	return e.setWithDigits(v, func() any {
		var exact expr.YAMLDigits
		if exact.UnmarshalYAML(unmarshal) != nil {
			return v
		}
		return exact.Value
	})
}

var errZeroTOML = errors.New("pith: TOML has no null for an Expr that is not set; tag the field omitempty")

// MarshalTOML is [Expr.MarshalJSON] for github.com/BurntSushi/toml. TOML has no
// null, so the zero Expr is an error unless its field is tagged omitempty.
func (e Expr[E, R]) MarshalTOML() ([]byte, error) {
	if e.c == nil {
		return nil, errZeroTOML
	}
	return e.spell((*expr.Constant).TOML), nil
}

// UnmarshalTOML is [Expr.UnmarshalJSON] for github.com/BurntSushi/toml.
func (e *Expr[E, R]) UnmarshalTOML(v any) error { return e.set(v) }

// UnmarshalMapstructure is [Expr.UnmarshalJSON] for github.com/go-viper/mapstructure,
// and so for viper and koanf. It also takes an Expr.
func (e *Expr[E, R]) UnmarshalMapstructure(v any) error {
	switch v := v.(type) {
	case Expr[E, R]:
		*e = v
		return nil
	case *Expr[E, R]: // what a hook makes of a string, by UnmarshalText
		if v == nil {
			return e.set(nil)
		} else if v.IsZero() {
			return e.set("") // an error, as in every format that has a null
		}
		*e = *v
		return nil
	}
	return e.set(v)
}

// needsNewerMapstructure is embedded in an Expr for the sake of the releases of
// mapstructure that call no UnmarshalMapstructure. They would take a table for the
// Expr's own fields, find none, and leave it zero. Told to squash what is no struct,
// they fail with this name instead.
type needsNewerMapstructure [0]byte //nolint:unused // only its name and tags are read
