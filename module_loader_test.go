package pith_test

import (
	"context"
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// imported returns the default export of specifier as script imports it.
func imported(t *testing.T, rt *pith.Runtime, specifier string) string {
	t.Helper()
	main := pithtest.Must(pith.CompileModule("app/main.js", "import x from "+specifier+"; export default String(x)"))
	namespace, err := rt.Run(t.Context(), main)
	if err != nil {
		return outcome("", err)
	}
	return outcome(namespace.Object().Get("default"))
}

func TestModuleLoader(t *testing.T) {
	files := fstest.MapFS{
		"vendor/pad/index.js": {Data: []byte(`export { default } from "./impl.js"`)},
		"vendor/pad/impl.js":  {Data: []byte(`export default "padded"`)},
	}
	modules := map[string]*pith.Module{
		"text":         {Source: `export default "text"`},
		"counter":      {Source: `export default globalThis.n = (globalThis.n ?? 0) + 1`},
		"compiled":     {Program: pithtest.Must(pith.CompileModule("compiled", `export { default } from "text"`))},
		"go":           {Exports: map[string]any{"default": 7}},
		"settings":     {Source: `[1, 2]`},
		"/app/near.js": {Source: `export { default } from "../vendor/pad/impl.js"`},
		"mapped":       {Source: "export default 1\n//# sourceMappingURL=x.map"},
		"broken":       {Source: `export default ;`},
		"both":         {Source: `1`, Exports: map[string]any{}},
	}
	var importers []string
	loader := pith.ModuleLoader{
		Resolve: func(_ context.Context, specifier, importer string) (string, error) {
			if importers = append(importers, importer); specifier == "secret" {
				return "", fs.ErrPermission
			}
			return map[string]string{"pad": "/vendor/pad/index.js", "alias": "counter", "out": "/../x.js", "lib": "links"}[specifier], nil
		},
		Load: func(_ context.Context, name string) (*pith.Module, error) { return modules[name], nil },
	}
	rt := pith.New(pith.WithModules(files), pith.WithModuleLoader(loader), pith.WithLibrary(links))
	assert.Equal(t, "padded", imported(t, rt, `"pad"`))
	assert.Equal(t, []string{"app/main.js", "vendor/pad/index.js"}, importers)
	for specifier, want := range map[string]string{
		`"text"`: "text", `"compiled"`: "text", `"go"`: "7", `"counter"`: "1", `"alias"`: "1", `"./near.js"`: "padded", `"mapped"`: "1",
		`"settings" with { type: "json" }`: "1,2",
		`"lib"`:                            "function Link",
		`"broken"`:                         "broken:1:16: SyntaxError",
		`"both"`:                           "more than one of",
		`"none"`:                           "defines no such module",
		`"out"`:                            "leads out of",
		`"secret"`:                         `cannot import "secret" from app/main.js: permission denied`,
	} {
		assert.Contains(t, imported(t, rt, specifier), want, specifier)
	}
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Import(t.Context(), "secret")), fs.ErrPermission)
	assert.Equal(t, "padded", outcome(pithtest.Must(rt.Import(t.Context(), "pad")).Get("default")))

	assert.Equal(t, "1", imported(t, pith.New(pith.WithModuleLoader(pith.ModuleLoader{Load: loader.Load})), `"mapped"`))
	assert.Error(t, pithtest.ErrorOf(pith.CompileExpr[struct{}, int]("1", pith.WithModuleLoader(loader))))
}

func TestModuleLoaderIsUnderTheLimits(t *testing.T) {
	endless := pith.WithModuleLoader(pith.ModuleLoader{Load: func(_ context.Context, name string) (*pith.Module, error) {
		return &pith.Module{Source: `import "` + name + `x"`}, nil
	}})
	assert.ErrorIs(t, pithtest.ErrorOf(pith.New(endless, pith.WithStepLimit(1e4)).Import(t.Context(), "x")), pith.ErrStepLimit)
	assert.ErrorIs(t, pithtest.ErrorOf(pith.New(endless, pith.WithMemoryLimit(1<<18)).Import(t.Context(), "x")), pith.ErrMemoryLimit)

	ctx, cancel := context.WithCancel(t.Context())
	rt := pith.New(pith.WithModuleLoader(pith.ModuleLoader{Load: func(ctx context.Context, name string) (*pith.Module, error) {
		if name == "crash" {
			panic("oops")
		}
		cancel()
		<-ctx.Done()
		return nil, ctx.Err()
	}}))
	assert.Equal(t, context.Canceled, pithtest.ErrorOf(rt.Import(ctx, "x")))
	var panicked *pith.PanicError
	require.ErrorAs(t, pithtest.ErrorOf(rt.Import(t.Context(), "crash")), &panicked)
	pithtest.RequireUsable(t, rt)
}
