package bridge

import "github.com/pith/pith/internal/vm"

// IsTable implements vm.HostTable.
func (w *wrapper) IsTable() bool {
	return w.class.Kind == KindMap || w.class.Kind == KindDynamic || w.class.hasNamedEntries()
}

// Entry implements vm.HostTable.
func (w *wrapper) Entry(k vm.Key) (vm.Value, bool, error) {
	if w.class.hasNamedEntries() {
		return w.entryNamed(k)
	}
	return w.class.container.get(w, k)
}

// HasEntry implements vm.HostTable.
func (w *wrapper) HasEntry(k vm.Key) (bool, error) {
	if w.class.hasNamedEntries() {
		key, err := w.keyNamed(k)
		return key != nil, err
	}
	_, ok, err := w.class.container.has(w, k)
	return ok, err
}
