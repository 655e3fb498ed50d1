package loader

import (
	"maps"

	"github.com/pith/pith/internal/vm"
)

// ForgetFailed lets r evaluate afresh those of c's modules that failed. Otherwise a
// timeout or a full stack at the first touch of a global would lose it for good.
func (c *Catalog) ForgetFailed(r *vm.Realm) {
	known := registries.Of(r).modules.All()
	var own []*vm.Module
	for key, m := range known {
		if key.catalog == c {
			own = append(own, m)
		}
	}
	r.RecordSteps(len(known))
	doomed := vm.Doomed(own)
	maps.DeleteFunc(known, func(_ moduleKey, m *vm.Module) bool { return doomed[m] })
}
