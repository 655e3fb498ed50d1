package vm

import "slices"

// Doomed returns those of modules that have failed, and those that import one of these.
func Doomed(modules []*Module) map[*Module]bool {
	doomed := map[*Module]bool{}
	for grew := true; grew; {
		grew = false
		for _, m := range modules {
			if !doomed[m] && (m.failure != nil || slices.ContainsFunc(m.requested, func(d *Module) bool { return doomed[d] })) {
				doomed[m], grew = true, true
			}
		}
	}
	return doomed
}
