package pith

import (
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// WithType shows every T to script as what to returns, wherever the T lies, and
// decodes one through from. It is for types that the host does not own. This
// makes every sql.Null* a value or null:
//
//	pith.WithType(driver.Valuer.Value, nil)
//
// T may be an interface, and then covers each type that implements it; a concrete
// type wins over one. A nil pointer is null, with no call. Script can replace a T
// but not write into what to returns. from may be nil, and script can then give Go
// no T. The checker of an [Expr] sees V, whose evaluations may call to and from on
// many goroutines at once.
//
// WithType panics if to is nil.
func WithType[T, V any](to func(T) (V, error), from func(V) (T, error)) Option {
	if to == nil {
		panic("pith: WithType needs a function from " + reflect.TypeFor[T]().String() + " to script")
	}
	return withAdapter(bridge.Adapt(to, from))
}

func withAdapter(types host.AdapterTypes, a host.Adapter) Option {
	return Option{func(c *config) { c.Adapters = c.Adapters.With(types, a) }}
}

// IsMutator reports whether an [Expr] refuses the method by default, because it is
// known to change its receiver. It takes what a filter of [WithMethods] is given,
// and lets one that hides a few methods keep that default:
//
//	pith.WithMethods(func(t reflect.Type, name string) bool {
//		return name != "Token" && !pith.IsMutator(t, name)
//	})
func IsMutator(t reflect.Type, name string) bool { return bridge.IsMutator(t, name) }
