package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/host"
)

// HostOf returns the host of a *pith.Call, for the module's own libraries. That type
// is a struct of one Call.
func HostOf(call any) *host.Host { return (*Call)(reflect.ValueOf(call).UnsafePointer()).Host }
