package pith

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/pith/pith/internal/expr"
	"github.com/pith/pith/internal/syntax"
)

// This file lets an Expr be a field of a config struct. An Unmarshal method that
// fails leaves the Expr as it was.

// MarshalText returns the source.
func (e Expr[E, R]) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText compiles text.
func (e *Expr[E, R]) UnmarshalText(text []byte) error { return e.compile(string(text), nil) }

func (e *Expr[E, R]) compile(src string, constant *expr.Constant) error {
	compiled, err := CompileExpr[E, R](src)
	if err == nil {
		compiled.c.constant = constant
		*e = *compiled
	}
	return err
}

// set takes what a decoder found in a config file.
func (e *Expr[E, R]) set(v any) error {
	switch v := v.(type) {
	case nil:
		*e = Expr[E, R]{}
		return nil
	case string:
		return e.compile(v, nil)
	}
	constant, err := expr.NewConstant(v)
	if err != nil {
		return err
	}
	return e.compile(constant.Source(), constant)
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
	// encoding/json would silently replace what is not UTF-8.
	if fault, ok := errors.AsType[*syntax.Error](syntax.CheckUTF8("", string(text))); ok {
		return newSyntaxError(fault, string(text))
	}
	constant, err := expr.ParseConstant(text)
	if err != nil {
		return err
	}
	return e.set(constant.Value)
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
	return e.set(v)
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
