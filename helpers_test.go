package pith_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// evalOK evaluates src, which must succeed.
func evalOK(t testing.TB, rt *pith.Runtime, src string) pith.Value {
	t.Helper()
	v, err := rt.Eval(src)
	require.NoError(t, err, src)
	return v
}

// runtimeWith returns a runtime in which each of globals has been Set.
func runtimeWith(t testing.TB, globals map[string]any, opts ...pith.Option) *pith.Runtime {
	t.Helper()
	rt := pith.New(opts...)
	t.Cleanup(rt.Close)
	for name, v := range globals {
		require.NoError(t, rt.Set(name, v))
	}
	return rt
}

// exceptionOf returns err, which must be an *Exception.
func exceptionOf(t testing.TB, err error) *pith.Exception {
	t.Helper()
	e, ok := errors.AsType[*pith.Exception](err)
	require.True(t, ok, "want an *Exception, got %#v", err)
	return e
}

func requireUsable(t testing.TB, rt *pith.Runtime) {
	t.Helper()
	require.Equal(t, int64(42), evalOK(t, rt, "6 * 7").Int())
}

// errorOf drops a result.
func errorOf[T any](_ T, err error) error { return err }

// must returns a result that cannot fail in a correct engine.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
