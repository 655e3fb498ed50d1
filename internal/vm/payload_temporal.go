package vm

import "fmt"

// Temporal is the payload of a Temporal object. T is one of the value types of
// package temporal, and decides the class.
type Temporal[T fmt.Stringer] struct {
	Value T
}

// AnyTemporal is a *Temporal of any class.
type AnyTemporal interface {
	// TemporalValue returns the Value.
	TemporalValue() fmt.Stringer
}

// TemporalValue implements AnyTemporal.
func (t *Temporal[T]) TemporalValue() fmt.Stringer { return t.Value }

// Trace implements Tracer. Zones and calendars belong to the process.
func (*Temporal[T]) Trace(*Census) {}
