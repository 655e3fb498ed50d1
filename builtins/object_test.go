package builtins_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
)

// Each level of these recursions holds a list of keys that only Go refers to.
func TestKeyListsCountAsLiveMemory(t *testing.T) {
	const wide = `var wide = {}; for (let i = 0; i < 5000; i++) wide["k" + i] = i;`
	for _, src := range []string{
		`var p = new Proxy(wide, {getOwnPropertyDescriptor() { Object.keys(p) }}); Object.keys(p)`,
		`var p = new Proxy(wide, {defineProperty() { Object.seal(p) }}); Object.seal(p)`,
		`Object.defineProperty(wide, "k0", {get() { return {...wide} }}).k0`,
		`Object.defineProperty(wide, "k0", {get() { return Object.values(wide) }}).k0`,
	} {
		_, err := pith.New(pith.WithMemoryLimit(4<<20), pith.WithCallDepth(500)).Eval(wide + src)
		assert.ErrorIs(t, err, pith.ErrMemoryLimit, src)
	}
}
