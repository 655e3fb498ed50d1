package node

import "github.com/pith/pith/internal/vm"

// state is what a realm knows of its modules. The cache of require is script's, in js/require.js.
type state struct {
	// manifests has nil for a folder that has none.
	manifests vm.LazyMap[string, *manifest]
	// tsconfigs has the nearest one to each folder, or nil.
	tsconfigs vm.LazyMap[string, *tsconfig]
	// offered has the TypeScript modules that offerVariables has seen.
	offered vm.LazyMap[string, bool]
	// builtins are the exports of the node: modules.
	builtins vm.LazyMap[string, vm.Value]
	// facades are the ES modules that stand for CommonJS files and node: modules.
	facades vm.LazyMap[string, *vm.Module]
	// compiled has the function of each CommonJS file that is imported and has not yet run.
	compiled vm.LazyMap[string, vm.Value]
}

var states = vm.NewLocal[state]()

// entrySize is about what an entry of one of the maps takes.
const entrySize = 160

// Trace implements vm.Tracer.
func (s *state) Trace(c *vm.Census) {
	for folder, m := range s.manifests.All() {
		if c.Add(entrySize + len(folder)); m != nil {
			c.Add(len(m.name) + len(m.main) + len(m.kind) + len(m.fault))
			c.Value(m.exports)
			c.Value(m.imports)
		}
	}
	for folder, config := range s.tsconfigs.All() {
		if c.Add(entrySize + len(folder)); config != nil {
			c.Add(len(config.baseURL) + len(config.pathsFolder))
			c.Value(config.paths)
		}
	}
	c.Add(entrySize * len(s.offered.All()))
	for _, values := range []map[string]vm.Value{s.builtins.All(), s.compiled.All()} {
		for name, v := range values {
			c.Add(entrySize + len(name))
			c.Value(v)
		}
	}
	for name, m := range s.facades.All() {
		c.Add(entrySize + len(name))
		c.Visit(m)
	}
}
