package bridge

import "github.com/pith/pith/internal/vm"

// The bridge's prototypes and functions are a library that adds nothing to a
// realm, and so is in no realm's list.
func init() { vm.NewLibrary(defineChannel, defineConvert, defineKeyedMap, defineSequence) }
