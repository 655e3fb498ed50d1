package builtins

import "github.com/pith/pith/internal/vm"

// NewRealm returns a realm that has the standard library. It serves package
// pith; hosts call pith.New.
func NewRealm(config vm.Config) *vm.Realm { return vm.NewRealm(config) }
