package builtins

import (
	"github.com/pith/pith/internal/inspect"
	"github.com/pith/pith/internal/vm"
)

// This file tells package inspect about the payloads that only builtins knows.

// Inspect implements inspect.Viewer.
func (p *proxyData) Inspect(r *vm.Realm) inspect.View {
	if p.target == nil {
		return inspect.View{Items: []inspect.Item{{Label: "<Revoked Proxy>", Value: vm.Empty}}}
	}
	return inspect.View{Instead: p.target}
}
