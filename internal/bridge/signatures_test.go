package bridge_test

import (
	"context"
	"io"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// Calls that bypass reflection depend on the calling convention. These tests
// hold them to what reflection gives, under the collector and a moving stack.

// operandSamples has a value of each layout, and of the types next to them.
var operandSamples = []any{
	true, int8(-128), uint8(255), int16(-2), int32(math.MinInt32), uint32(math.MaxUint32), -7, int64(math.MinInt64),
	uint64(math.MaxUint64), uintptr(9), float32(1.5), -2.25, "", "héllo", accountRole("admin"), time.Second,
	&gridKey{1, 2}, new(5), map[string]int{"a": 1}, []string{"x", "y"}, []byte("hi"), gridKey{3, 4}, [1]int{6}, struct{}{},
}

// disturb moves the stack, and frees and reuses what nothing points to.
func disturb(depth int) int {
	var frame [256]int
	if frame[depth%len(frame)] = depth; depth > 0 {
		return disturb(depth-1) + frame[1]
	}
	runtime.GC()
	return len(strings.Repeat("#", 16+frame[0]))
}

func operands(t *rapid.T, label string, most int) (values []any, types []reflect.Type) {
	values = rapid.SliceOfN(rapid.SampledFrom(operandSamples), 0, most).Draw(t, label)
	for _, v := range values {
		types = append(types, reflect.TypeOf(v))
	}
	return values, types
}

func interfacesOf(values []reflect.Value) []any {
	all := []any{}
	for _, v := range values {
		all = append(all, v.Interface())
	}
	return all
}

// Each call goes from Go through a script function to Go, so both ways are tried.
func TestGeneratedSignaturesPassEveryOperand(t *testing.T) {
	rt := pith.New()
	forward := pithtest.EvalOK(t, rt, `f => (...args) => f(...args)`)
	pithtest.CheckSeeded(t, func(t *rapid.T) {
		args, in := operands(t, "arguments", rapid.SampledFrom([]int{2, 12}).Draw(t, "most"))
		results, out := operands(t, "results", 2)
		if rapid.Bool().Draw(t, "context") {
			args, in = append([]any{context.Background()}, args...), append([]reflect.Type{reflect.TypeFor[context.Context]()}, in...)
		}
		if rapid.Bool().Draw(t, "fails") {
			results, out = append(results, nil), append(out, reflect.TypeFor[error]())
		}
		typed := func(values []any, types []reflect.Type) (all []reflect.Value) {
			for i, v := range values {
				if all = append(all, reflect.New(types[i]).Elem()); v != nil {
					all[i].Set(reflect.ValueOf(v))
				}
			}
			return all
		}
		var got []any
		signature := reflect.FuncOf(in, out, false)
		fn := reflect.MakeFunc(signature, func(inputs []reflect.Value) []reflect.Value {
			got = interfacesOf(inputs)
			return typed(results, out)
		})
		decoded := reflect.New(signature)
		require.NoError(t, pithtest.Must(forward.Call(context.Background(), fn.Interface())).Decode(decoded.Interface()))
		assert.Equal(t, append([]any{}, results...), interfacesOf(decoded.Elem().Call(typed(args, in))))
		assert.Equal(t, append([]any{}, args...), got)
	})
}

func TestOperandsSurviveCollectionAndStackGrowth(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{
		"full": func(s string, key *gridKey, list []string, v any, small int8, a, b, c, d float64) (string, error) {
			disturb(200)
			return strings.Join(append(list, s, v.(string)), " ") + strings.Repeat("!", key.X+int(small)+int(a+b+c+d)), nil
		},
		"narrow": func(a int8, b uint16, c int32, on bool, v pith.Value) int8 {
			if disturb(200); on {
				return a + int8(b>>15) + int8(c>>31) + int8(len(v.String()))
			}
			return 0
		},
		"apply": func(f func(string, any) (*gridKey, error), g func(float64, *gridKey) float64, h func() error) (float64, error) {
			key, err := f(strings.Repeat("é", 3), []int{4})
			if disturb(200); err != nil {
				return 0, err
			}
			return g(0.5, key), h()
		},
		"disturb": disturb, "fail": func() error { return io.EOF },
	})
	for src, want := range map[string]string{
		`full("é".repeat(2), {X: 3}, ["a" + 1], "ü" + 2, -3, 0.25, 0.25, 0.5, 1)`:                                          "a1 éé ü2!!",
		`narrow(-100, 65535, -1, true, "ab" + 1)`:                                                                          "-97",
		`apply((s, v) => (disturb(200), {X: s.length, Y: v[0]}), (f, key) => (disturb(200), f + key.X * key.Y), () => {})`: "12.5",
		`try { apply(() => ({}), () => 0, fail) } catch (e) { e.message }`:                                                 "EOF",
	} {
		done := make(chan string)
		go func() { done <- pithtest.Must(rt.Eval(src)).String() }() // on a stack that has yet to grow
		assert.Equal(t, want, <-done, src)
	}
}
