package loader_test

import (
	"context"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestDefineModule(t *testing.T) {
	rt := moduleFiles{
		"main.js":   `import name, {double} from "host:math"; import c from "./config.js"; export default [name, double(c)].join()`,
		"config.js": `export default 0`,
	}.runtime()
	_, err := rt.Import(t.Context(), "main.js")
	require.ErrorIs(t, err, fs.ErrNotExist)

	require.NoError(t, rt.DefineModule("host:math", map[string]any{"default": "math", "double": func(n int) int { return 2 * n }}))
	require.NoError(t, rt.DefineModule("./config.js", map[string]any{"default": 21}))
	assert.Equal(t, "math,42", defaultExport(t, rt, "main.js"))
	assert.Equal(t, "math", defaultExport(t, rt, "host:math"))
	assert.ErrorContains(t, rt.DefineModule("host:math", nil), "already")
	assert.ErrorContains(t, rt.DefineModule("bad", map[string]any{"x": 1i}), "complex128")
}

func TestImportFromAHostFunction(t *testing.T) {
	rt := moduleFiles{
		"main.js": `export function f() { return 3 } export default load("lazy.js").default + typeof load("main.js").f`,
		"lazy.js": `import {f} from "./main.js"; export default f()`,
	}.runtime()
	require.NoError(t, rt.Set("load", func(ctx context.Context, name string) (*pith.Object, error) { return rt.Import(ctx, name) }))
	assert.Equal(t, "3function", defaultExport(t, rt, "main.js"))
}
