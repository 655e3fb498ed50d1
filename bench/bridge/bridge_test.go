// Package bridge compares the cost of crossing between Go and script in pith and
// goja. Run it with: go test ./bridge -bench . -benchmem
package bridge

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

type user struct {
	Name string
	Age  int
}

func (u *user) OlderThan(age int) bool { return u.Age > age }

var globals = map[string]any{
	"user":    &user{"Ada", 36},
	"limits":  map[string]any{"low": 1, "high": 36},
	"allowed": func(n int, name string) bool { return n >= 0 && name != "" },
}

func engines(b *testing.B, src string) (pith.Value, *goja.Runtime, goja.Value) {
	rt, peer := pith.New(), goja.New()
	for name, v := range globals {
		require.NoError(b, rt.Set(name, v))
		require.NoError(b, peer.Set(name, v))
	}
	ours, err := rt.Eval(src)
	require.NoError(b, err)
	theirs, err := peer.RunString(src)
	require.NoError(b, err)
	return ours, peer, theirs
}

// inScript times one evaluation of a truthy expression, with a turn of the loop around it.
func inScript(b *testing.B, expression string) {
	ours, _, theirs := engines(b, `((user, limits, allowed) => n => {
		let count = 0
		for (let i = 0; i < n; i++) if (`+expression+`) count++
		return count
	})(user, limits, allowed)`)
	b.Run("pith", func(b *testing.B) {
		count, err := ours.Call(b.Context(), b.N)
		require.NoError(b, err)
		require.EqualValues(b, b.N, count.Int())
	})
	b.Run("goja", func(b *testing.B) {
		loop, _ := goja.AssertFunction(theirs)
		count, err := loop(goja.Undefined(), goja.New().ToValue(b.N))
		require.NoError(b, err)
		require.EqualValues(b, b.N, count.ToInteger())
	})
}

func BenchmarkFieldRead(b *testing.B)  { inScript(b, `user.Age`) }
func BenchmarkMapRead(b *testing.B)    { inScript(b, `limits.high`) }
func BenchmarkFuncCall(b *testing.B)   { inScript(b, `allowed(i, "read")`) }
func BenchmarkMethodCall(b *testing.B) { inScript(b, `user.OlderThan(18)`) }

const adder = `(a, b) => a + b`

// BenchmarkScriptCall calls a script function as a typed Go func.
func BenchmarkScriptCall(b *testing.B) {
	ours, peer, theirs := engines(b, adder)
	var add, peerAdd func(a, b int) (int, error)
	require.NoError(b, ours.Decode(&add))
	require.NoError(b, peer.ExportTo(theirs, &peerAdd))
	run := func(add func(a, b int) (int, error)) func(*testing.B) {
		return func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if sum, err := add(i, 1); err != nil || sum != i+1 {
					b.Fatal(sum, err)
				}
			}
		}
	}
	b.Run("pith", run(add))
	b.Run("goja", run(peerAdd))
}

// BenchmarkScriptCallUntyped calls one with the engine's own values.
func BenchmarkScriptCallUntyped(b *testing.B) {
	ours, peer, theirs := engines(b, adder)
	b.Run("pith", func(b *testing.B) {
		ctx := context.Background()
		for b.Loop() {
			if sum, err := ours.Call(ctx, 2, 1); err != nil || sum.Int() != 3 {
				b.Fatal(sum, err)
			}
		}
	})
	b.Run("goja", func(b *testing.B) {
		add, _ := goja.AssertFunction(theirs)
		for b.Loop() {
			if sum, err := add(goja.Undefined(), peer.ToValue(2), peer.ToValue(1)); err != nil || sum.ToInteger() != 3 {
				b.Fatal(sum, err)
			}
		}
	})
}

type record struct {
	I0, I1, I2, I3, I4 int
	F0, F1, F2, F3, F4 float64
	S0, S1, S2, S3, S4 string
	B0, B1, B2, B3, B4 bool
}

func BenchmarkDecode(b *testing.B) {
	var src strings.Builder
	for i := range 5 {
		fmt.Fprintf(&src, `I%[1]d: %[1]d, F%[1]d: %[1]d.5, S%[1]d: "text %[1]d", B%[1]d: true, `, i)
	}
	ours, peer, theirs := engines(b, "({"+src.String()+"})")
	run := func(decode func(*record) error) func(*testing.B) {
		return func(b *testing.B) {
			var r record
			for b.Loop() {
				if err := decode(&r); err != nil || r.S4 != "text 4" {
					b.Fatal(r, err)
				}
			}
		}
	}
	b.Run("pith", run(func(r *record) error { return ours.Decode(r) }))
	b.Run("goja", run(func(r *record) error { return peer.ExportTo(theirs, r) }))
}
