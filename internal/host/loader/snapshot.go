package loader

import "github.com/pith/pith/internal/vm"

// PrepareCopy implements vm.Copyable.
func (g *registry) PrepareCopy(im *vm.Imager) { im.ShareKeys(&g.modules) }
