package pith

import (
	"context"
	"errors"
	"slices"

	"github.com/pith/pith/internal/expr"
)

// Template is a config string with holes, such as "to ${{ user.name }}". Each hole
// is an expression over the env type E, with the names, checks, isolation and options
// of an [Expr]. It is immutable, and any number of goroutines may render it at once.
//
// All else is plain text, "${HOME}" and "}}" included. The text "${{" is written
// ${{ "${{" }}.
//
// A Template can be a field of a config struct, in the formats of Expr. The zero
// Template is no template: rendering it is an error.
type Template[E any] struct {
	//nolint:staticcheck,unused // mapstructure reads whichever tag it is told to
	needsNewerMapstructure `mapstructure:",squash" koanf:",squash" json:",squash" yaml:",squash" toml:",squash"`

	c *expr.Template[E]
}

var errZeroTemplate = errors.New("pith: the Template is not set: it was neither compiled nor given in the config, or its decoder skipped it")

// WithEscape passes the text of each hole of a [Template] through escape, such as
// html.EscapeString or url.QueryEscape. The text between the holes stays as it is.
// escape is called from many goroutines at once. It means nothing to an [Expr] or a
// [Runtime].
func WithEscape(escape func(text string) string) Option {
	return Option{func(c *config) { c.escape = escape }}
}

// CompileTemplate checks and compiles src, as [CompileExpr] does an expression.
// Positions count from the start of src.
func CompileTemplate[E any](src string, opts ...Option) (*Template[E], error) {
	c, err := compileChecked[E](expr.CompileTemplate[E], src, opts)
	if err != nil {
		return nil, err
	}
	return &Template[E]{c: c}, nil
}

// Render returns the text with each hole's value in its place. A value is put in
// once, and is never read as a template. One that is null, undefined or an object
// with no text form is an [*Exception]. The limits cover all the holes together, and
// other errors are those of [Expr.Eval].
func (t Template[E]) Render(ctx context.Context, env E) (string, error) {
	if t.c == nil {
		return "", errZeroTemplate
	}
	return t.c.Render(ctx, env)
}

// Refs returns what the holes read of env, as [Expr.Refs] does.
func (t Template[E]) Refs() []string {
	if t.c == nil {
		return nil
	}
	return slices.Clone(t.c.Refs)
}

// String returns the source, which is empty for the zero Template.
func (t Template[E]) String() string {
	if t.c == nil {
		return ""
	}
	return t.c.Source()
}

// IsZero reports whether t is the zero Template.
func (t Template[E]) IsZero() bool { return t.c == nil }
