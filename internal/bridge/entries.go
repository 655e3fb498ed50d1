package bridge

// IsTable implements vm.HostTable.
func (w *wrapper) IsTable() bool { return w.class.Kind == KindMap || w.class.Kind == KindDynamic }
