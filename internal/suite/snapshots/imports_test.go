package snapshots

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestImportsStayLiveWheneverTheyWake(t *testing.T) {
	files := fstest.MapFS{
		"count.js": {Data: []byte(`export let count = 0; export const bump = () => { count++ }`)},
		"main.js":  {Data: []byte(`import {bump, count} from "./count.js"; globalThis.idle = () => 0; globalThis.next = () => (bump(), count)`)},
	}
	original := pith.New(pith.WithModules(files))
	pithtest.Must(original.Import(t.Context(), "./main.js"))
	s := pithtest.Must(original.Snapshot())
	for name, between := range map[string]func(*pith.Runtime) *pith.Runtime{
		"at the first read":    func(rt *pith.Runtime) *pith.Runtime { return rt },
		"at a census":          func(rt *pith.Runtime) *pith.Runtime { rt.Usage(); return rt },
		"for another snapshot": func(rt *pith.Runtime) *pith.Runtime { return pithtest.Must(rt.Snapshot()).New() },
	} {
		rt := s.New()
		pithtest.Must(rt.Eval("idle()")) // which copies the scope, and none of its imports
		assert.Equal(t, "1,2", pithtest.Must(between(rt).Eval("[next(), next()].join()")).String(), name)
	}
}
