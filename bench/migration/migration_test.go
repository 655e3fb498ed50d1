// Package migration holds the differences that docs/from-goja.md lists, so that
// a change in either engine shows up as a failure.
package migration

import (
	"testing"
	"time"

	"github.com/dop251/goja"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

type role string

type limit struct{ Max int }

type user struct {
	ID      int64
	Role    role
	Created time.Time
	Wait    time.Duration
	Data    []byte
	Limits  map[string]limit
	Meta    map[string]any
	Email   string `json:"mail"`
}

func globals() map[string]any {
	return map[string]any{
		"user": &user{
			ID: 1<<53 + 1, Role: "admin", Created: time.Unix(0, 0), Wait: time.Second, Data: []byte{1}, Email: "a@b",
			Limits: map[string]limit{"eu": {1}}, Meta: map[string]any{"items": []any{1}},
		},
		"resize": func(n int) int { return n },
		"list":   []int{1},
	}
}

func TestDifferences(t *testing.T) {
	for _, c := range []struct{ src, goja, pith string }{
		{`user.Email + " " + user.mail`, "a@b undefined", "undefined a@b"},
		{`user.ID`, "9007199254740992", "9007199254740993"},
		{`user.Role === "admin"`, "false", "true"},
		{`user.Created instanceof Date`, "false", "true"},
		{`+user.Wait`, "1000000000", "1000"},
		{`user.Data instanceof Uint8Array`, "false", "true"},
		{`resize("big")`, "0", "TypeError"},
		{`resize(1.5)`, "1", "TypeError"},
		{`resize()`, "0", "TypeError"},
		{`user.Nickname = "x"`, "x", "TypeError"},
		{`user.Limits.eu.Max = 5, user.Limits.eu.Max`, "1", "5"},
		{`user.Meta.items.push(2), user.Meta.items.length`, "1", "2"},
		{`list.push(2)`, "2", "TypeError"},
	} {
		src := "try { String((" + c.src + ")) } catch (e) { e.name }"
		theirs, ours := goja.New(), pith.New()
		for name, v := range globals() {
			require.NoError(t, theirs.Set(name, v))
		}
		for name, v := range globals() {
			require.NoError(t, ours.Set(name, v))
		}
		before, err := theirs.RunString(src)
		require.NoError(t, err, c.src)
		assert.Equal(t, c.goja, before.String(), "goja: %s", c.src)
		after, err := ours.Eval(src)
		require.NoError(t, err, c.src)
		assert.Equal(t, c.pith, after.String(), "pith: %s", c.src)
	}
}

func TestExportOfAWholeNumber(t *testing.T) {
	before, err := goja.New().RunString("2 + 2")
	require.NoError(t, err)
	assert.Equal(t, int64(4), before.Export())

	after, err := pith.New().Eval("2 + 2")
	require.NoError(t, err)
	exported, err := after.Export()
	require.NoError(t, err)
	assert.Equal(t, 4.0, exported)
}

func TestModuleSyntax(t *testing.T) {
	const src = "export default 1"
	_, err := goja.Compile("a.js", src, true)
	assert.Error(t, err)
	_, err = pith.CompileModule("a.js", src)
	assert.NoError(t, err)
}
