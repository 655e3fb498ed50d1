package loader

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// CompiledOf returns the module of r's that has source, or nil.
func CompiledOf(r *vm.Realm, source *bytecode.Source) *bytecode.Module {
	m := lookup(r, moduleKey{name: fromRoot(source.Name), kind: scriptFile})
	if m == nil || m.Compiled() == nil || m.Compiled().Source != source {
		return nil
	}
	return m.Compiled()
}
