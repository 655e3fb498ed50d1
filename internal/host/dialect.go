package host

import (
	"reflect"
	"slices"
	"sync"

	"github.com/pith/pith/internal/vm"
)

// Dialect is all that the plan of a Go type depends on. Equal options give equal
// dialects, however often they are built, so tables keyed by one stay small.
type Dialect struct {
	// FieldTag is the struct tag that names fields after the pith tag.
	FieldTag string
	// Adapted is nil unless some type has an adapter.
	Adapted *Adaptation
	// Libraries is nil unless some library has a class.
	Libraries *vm.LibrarySet
}

// Adaptation is what plans know of an [Adapter], and of those given before it.
// There is one for each such sequence.
type Adaptation struct {
	AdapterTypes
	Previous *Adaptation
	// Index is the adapter's place in [Adapters.List].
	Index int
}

// AdapterTypes says that script sees every Go as a Shown.
type AdapterTypes struct {
	Go, Shown reflect.Type
	// Decodes says that the adapter has a From.
	Decodes bool
	// Reflector, a bridge.Reflector, stands for all of these if it is set.
	Reflector any
}

// Adapter is the functions of one WithType option. They are not in any plan,
// since two options for the same types may close over different data.
type Adapter struct {
	// To takes a pointer to the Go type and one to the shown type, and From the reverse.
	To, From func(source, target any) error
}

// Adapters is a realm's adapters. It is immutable, and nil if there are none.
type Adapters struct {
	List []Adapter
	last *Adaptation
}

var adaptations sync.Map // Adaptation to *Adaptation

// With returns as and one more adapter.
func (as *Adapters) With(types AdapterTypes, a Adapter) *Adapters {
	if as == nil {
		as = new(Adapters)
	}
	key := Adaptation{types, as.last, len(as.List)}
	last, ok := adaptations.Load(key)
	if !ok {
		last, _ = adaptations.LoadOrStore(key, new(key))
	}
	return &Adapters{append(slices.Clip(as.List), a), last.(*Adaptation)}
}

func dialectOf(fieldTag string, as *Adapters, libraries *vm.LibrarySet) Dialect {
	d := Dialect{FieldTag: fieldTag, Libraries: libraries.Typed()}
	if as != nil {
		d.Adapted = as.last
	}
	return d
}

// Dialect returns the dialect of a host made from c.
func (c *Config) Dialect() Dialect { return dialectOf(c.FieldTag, c.Adapters, c.Libraries) }

// Dialect returns h's dialect, which never changes.
func (h *Host) Dialect() Dialect { return dialectOf(h.FieldTag, h.Adapters, h.Realm.Libraries) }
