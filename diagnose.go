package pith

import (
	"errors"
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/expr/schema"
	"github.com/pith/pith/internal/syntax"
)

// WithStrictTypes makes an error of each warning of [Diagnose]: null in an order or
// in arithmetic, text ordered against a number, a bit operator past 32 bits, a bool
// result that is no boolean. Where a value lies in an any or a map, the same checks
// are made at run time, and fail with a TypeError. It never changes a result, and
// means nothing to a [Runtime]. Of this and [WithLooseChecks], the later wins.
func WithStrictTypes() Option {
	return Option{func(c *config) { c.checks = check.Strict }}
}

// WithLooseChecks checks an expression only for unknown names, wrong calls and
// results, assignments, and === between different kinds. A stored rule that the
// other checks refuse then still loads, and gives what JavaScript says.
func WithLooseChecks() Option {
	return Option{func(c *config) { c.checks = check.Loose }}
}

// WithSchema types an env that is a map, an interface or a [Dynamic] by a JSON
// Schema, as a struct would. An object that lists properties has no others unless
// it says so, and one that is not required reads as undefined where it is absent.
// The env is not validated, but [WithStrictTypes] checks the values that a rule
// uses. A schema that is invalid, too large or refers to another document is an
// error of [CompileExpr]. It means nothing to a [Runtime].
func WithSchema(jsonSchema []byte) Option {
	parsed := schema.Cached(jsonSchema)
	return Option{func(c *config) { c.schema = parsed }}
}

// Diagnostic is a fault in an expression.
type Diagnostic struct {
	// End is just past the last character.
	Start, End Position
	// Warning says that [CompileExpr] accepts it, unless types are strict.
	Warning bool
	Message string
	// Fix is text to put between Start and End, if there is an evident one.
	Fix string
}

// Diagnose checks src as [CompileExpr] does, and returns every fault in source
// order, up to a thousand. There is none but warnings exactly if CompileExpr
// succeeds. A fault of syntax with no evident fix hides those after it, and those
// of types. A fault of the options, or of E or R, stands at the start.
func Diagnose[E, R any](src string, opts ...Option) []Diagnostic {
	var faults []check.Fault
	options, err := exprOptions(slices.Concat(optionsOf[E](), opts))
	if err == nil {
		err = syntax.CheckUTF8("", src)
	}
	if err == nil {
		faults, err = expr.Diagnose[E, R](src, options)
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		faults = []check.Fault{{Span: ast.Span{Start: fault.Offset, End: min(fault.Offset+1, len(src))}, Message: fault.Message}}
	} else if err != nil {
		faults = []check.Fault{{Message: err.Error()}}
	}
	var all []Diagnostic
	for _, f := range faults {
		all = append(all, Diagnostic{Position(ast.PositionAt("", src, f.Start)), Position(ast.PositionAt("", src, f.End)), f.Warning, f.Message, f.Fix})
	}
	return all
}
