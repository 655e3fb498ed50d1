package syntax

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A pooled arena must hand out zeroed nodes, and keep no source alive.
func TestResetEmptiesTheWholeArena(t *testing.T) {
	const src = `var [a, b] = {k: "s"}; function f(p) { if (a && -b) { return a.b(p + 1) } } a = 2`
	p := new(parser)
	_, err := parseWith(p, "", src, nil, EvalContext{}.program)
	require.NoError(t, err)
	arena := reflect.ValueOf(&p.arena).Elem()
	for field, v := range arena.Fields() {
		assert.True(t, holdsAnything(v), "the source should use %s", field.Name)
	}
	p.reset()
	for field, v := range arena.Fields() {
		assert.False(t, holdsAnything(v), field.Name)
	}
}

// holdsAnything looks into a slab or lists, as far as each slice's capacity.
func holdsAnything(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Struct:
		for _, field := range v.Fields() {
			if holdsAnything(field) {
				return true
			}
		}
		return false
	case reflect.Slice:
		for _, item := range v.Slice(0, v.Cap()).Seq2() {
			if !item.IsZero() {
				return true
			}
		}
		return false
	default:
		return !v.IsZero()
	}
}
