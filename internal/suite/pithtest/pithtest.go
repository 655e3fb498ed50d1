// Package pithtest has the helpers of tests that go through the public API.
package pithtest

import (
	"errors"
	"flag"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/pith/pith"
)

// EvalOK evaluates src, which must succeed.
func EvalOK(t testing.TB, rt *pith.Runtime, src string) pith.Value {
	t.Helper()
	v, err := rt.Eval(src)
	require.NoError(t, err, src)
	return v
}

// RuntimeWith returns a runtime in which each of globals has been Set.
func RuntimeWith(t testing.TB, globals map[string]any, opts ...pith.Option) *pith.Runtime {
	t.Helper()
	rt := pith.New(opts...)
	t.Cleanup(rt.Close)
	for name, v := range globals {
		require.NoError(t, rt.Set(name, v))
	}
	return rt
}

// ExceptionOf returns err, which must be an *Exception.
func ExceptionOf(t testing.TB, err error) *pith.Exception {
	t.Helper()
	e, ok := errors.AsType[*pith.Exception](err)
	require.True(t, ok, "want an *Exception, got %#v", err)
	return e
}

// RequireUsable checks that rt still evaluates.
func RequireUsable(t testing.TB, rt *pith.Runtime) {
	t.Helper()
	require.Equal(t, int64(42), EvalOK(t, rt, "6 * 7").Int())
}

// ErrorOf drops a result.
func ErrorOf[T any](_ T, err error) error { return err }

// Must returns a result that cannot fail in a correct engine.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// CheckSeeded runs a property on the same cases every time, unless told a seed.
func CheckSeeded(t *testing.T, property func(*rapid.T)) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		require.NoError(t, flag.Set("rapid.seed", "1"))
	}
	rapid.Check(t, property)
}

// RaceDetector reports whether the test was built with -race, under which pools
// drop what they hold and counts of allocations mean nothing.
func RaceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// LiveHeap returns the bytes in use after a collection.
func LiveHeap() int64 {
	runtime.GC()
	runtime.GC() // for what pools kept through the first
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
