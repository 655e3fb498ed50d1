//go:build !((amd64 || arm64) && gc && goexperiment.regabiargs && !go1.27 && !pithportable)

package bridge

import "github.com/pith/pith/internal/vm"

func (*callback) closure() address { return nil }

func fitsRegisters(*Signature) bool { return false }

func (f *function) callInRegisters(frame *frame, receiver *wrapper, mode access) (vm.Value, error) {
	return f.callByReflection(frame, receiver, mode)
}
