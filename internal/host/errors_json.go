package host

import "github.com/pith/pith/internal/vm"

// ErrorJSON implements vm.HostErrors.
func (h *Host) ErrorJSON(err error) (vm.Value, error) {
	if bridge, ok := h.Bridge.(vm.HostErrors); ok {
		return bridge.ErrorJSON(err)
	}
	return vm.Undefined, nil
}
