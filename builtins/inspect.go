package builtins

import (
	"github.com/pith/pith/internal/inspect"
	"github.com/pith/pith/internal/vm"
)

// This file tells package inspect about the payloads that only builtins knows.

var inspectRevoked = vm.StaticString("<Revoked Proxy>")

// Inspect implements inspect.Viewer.
func (p *proxyData) Inspect(*vm.Realm) inspect.View {
	if p.target == nil {
		return inspect.View{Text: inspectRevoked}
	}
	return inspect.View{Instead: p.target}
}
