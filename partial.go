package pith

import "context"

// Partial returns the rule that is left of e when env is known but for the unknown
// paths, which are spelt as [Expr.Refs] spells them. Known values are put in as
// literals and dead branches are gone: with total unknown,
//
//	country === "SE" && total > count * 10
//
// may leave total > 70. The remainder has e's options, and gives e's result or error
// for any values of the unknowns. It reads nothing else of env, except that env's own
// methods and functions, the clock and Math.random stay in it as calls.
//
// Partial calls a host function only where e would call it whatever the unknowns are.
// If e fails for all of them, the error is e's. A [*CheckError] says that a known value
// is needed and has no literal, as a struct or a decimal has none; list its path as
// unknown to keep it by name.
func (e Expr[E, R]) Partial(ctx context.Context, env E, unknown ...string) (*Expr[E, R], error) {
	if e.c == nil {
		return nil, errZeroExpr
	}
	program, fault, err := e.c.program.Partial(ctx, env, unknown)
	if fault != nil {
		err = publishFault(fault, e.String())
	}
	if err != nil {
		return nil, err
	}
	return &Expr[E, R]{c: &compiledExpr[E, R]{program: program}}, nil
}
