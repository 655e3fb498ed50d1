package node_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

func FuzzTsconfig(f *testing.F) {
	for _, seed := range []string{typeScriptProject["tsconfig.json"], typeScriptProject["config/base.json"], `{"a": "//\"/*,]"}`, `/*/`, `"\`, `[,]`, `null`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		project := files(map[string]string{"tsconfig.json": text, "a.ts": `import "p"`, "node_modules/p/index.js": ""})
		_, err := pithtest.RuntimeWith(t, nil, node.Enable(project)).Import(t.Context(), "a.ts")
		require.False(t, errors.As(err, new(*pith.PanicError)), "%+v", err)
		if json.Valid([]byte(text)) && strings.ToValidUTF8(text, "") == text && len(text) < 500 && !strings.Contains(text, "extends") && !strings.Contains(text, "compilerOptions") {
			require.NoError(t, err, "plain JSON must stay as it is")
		}
	})
}
