package bridge

import (
	"reflect"
	"sync"
)

// Signature is a Go function's type, as script calls it.
type Signature struct {
	// Params are what script passes. If Variadic, the last is a slice.
	Params   []*Type
	Variadic bool
	// Required is the number of arguments that a call must have.
	Required int
	// Results leave out a trailing error; two or more become an array.
	Results []*Type

	inputs []input
	fails  bool // it has a trailing error
	// lends says that an argument may point into a wrapper's buffer.
	lends       bool
	inRegisters bool

	methodOnce sync.Once
	asMethod   *Signature
}

// input is one of the Go function's parameters.
type input struct {
	t      *Type
	source source
}

type source uint8

const (
	fromArgument source = iota
	fromRest
	fromReceiver
	fromContext
	fromCall
)

// Signature returns the signature of a func type.
func (t *Type) Signature() *Signature {
	t.signatureOnce.Do(func() {
		s := &Signature{Variadic: t.Go.IsVariadic()}
		for i := range t.Go.NumOut() {
			if s.fails = t.Go.Out(i) == errorType && i == t.Go.NumOut()-1; !s.fails {
				s.Results = append(s.Results, TypeOf(t.Go.Out(i), t.dialect))
			}
		}
		for i := range t.Go.NumIn() {
			s.inputs = append(s.inputs, input{t: TypeOf(t.Go.In(i), t.dialect)})
		}
		t.signature = s.assignSources(0)
	})
	return t.signature
}

// ofMethod returns s with its first parameter as the receiver.
func (s *Signature) ofMethod() *Signature {
	s.methodOnce.Do(func() {
		m := &Signature{Variadic: s.Variadic, Results: s.Results, fails: s.fails, inputs: append([]input(nil), s.inputs...)}
		m.inputs[0].source = fromReceiver
		s.asMethod = m.assignSources(1)
	})
	return s.asMethod
}

func (s *Signature) assignSources(first int) *Signature {
	for i := first; i < len(s.inputs); i++ {
		in := &s.inputs[i]
		switch {
		case i == first && in.t.Go == contextType:
			in.source = fromContext
			continue
		case in.t.Go == reflect.PointerTo(public.Call), in.t.Go == reflect.PointerTo(public.Budget):
			in.source = fromCall
			continue
		case s.Variadic && i == len(s.inputs)-1:
			in.source, in.t = fromRest, in.t.unadapted()
		default:
			in.source = fromArgument
		}
		s.Params = append(s.Params, in.t)
		s.lends = s.lends || !in.t.flat && in.t.base != KindValue
		if !in.t.isOptional() {
			s.Required = len(s.Params)
		}
	}
	s.inRegisters = fitsRegisters(s)
	return s
}

// isOptional reports whether a missing argument will do for a t.
func (t *Type) isOptional() bool { return t.nilable || t.base == KindValue }

// tiedPart returns a part of t that only the runtime's goroutine may use, or nil.
func (t *Type) tiedPart(seen map[*Type]bool) *Type {
	if seen[t] {
		return nil
	}
	seen[t] = true
	switch {
	case t.base == KindValue || t.base == KindObject || t.Go == public.Call || t.Go == public.Budget:
		return t
	case t.base == KindFunc: // the loop converts its arguments
		for _, result := range t.Signature().Results {
			if tied := result.tiedPart(seen); tied != nil {
				return tied
			}
		}
		for _, in := range t.Signature().inputs {
			if in.source == fromCall {
				return in.t
			}
		}
	case t.Elem != nil && t.base != KindChannel:
		return t.Elem.tiedPart(seen)
	}
	return nil
}
