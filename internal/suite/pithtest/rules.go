package pithtest

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// EvalRule evaluates src, which must load.
func EvalRule[R, E any](t testing.TB, src string, env E, opts ...pith.Option) (R, error) {
	t.Helper()
	e, err := pith.CompileExpr[E, R](src, opts...)
	require.NoError(t, err, src)
	return e.Eval(t.Context(), env)
}

// RuleGives checks the result of src.
func RuleGives[R, E any](t testing.TB, src string, env E, want R, opts ...pith.Option) {
	t.Helper()
	got, err := EvalRule[R](t, src, env, opts...)
	require.NoError(t, err, src)
	assert.Equal(t, want, got, src)
}

// RuleFails checks that src loads, and fails with an error that contains want.
func RuleFails[R, E any](t testing.TB, src string, env E, want string, opts ...pith.Option) {
	t.Helper()
	got, err := EvalRule[R](t, src, env, opts...)
	require.ErrorContains(t, err, want, src)
	assert.Zero(t, got, src)
}
