package vm

import (
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

var keyCallee = StaticKey("callee")

const argumentSlots = 3 // length, callee and Symbol.iterator

func (f *frame) arguments() []Value { return f.base.span(int(f.argc) + 2)[2:] }

func (r *Realm) argumentShape(manner uint8) *Shape {
	if r.argumentShapes[manner] == nil {
		callee := Hidden
		if manner == bc.ArgumentsStrict {
			callee = IsAccessor
		}
		r.argumentShapes[manner] = &Shape{proto: r.plainShape.proto, props: []property{
			{KeyLength.name, Hidden}, {keyCallee.name, callee}, {&SymbolIterator.name, Hidden},
		}}
	}
	return r.argumentShapes[manner]
}

func opArguments(r *Realm, f *frame, in *bc.Instr) error {
	args, callee := f.arguments(), *f.base
	o := r.allocBoth(r.argumentShape(in.N), argumentSlots, len(args))
	o.flags, o.count = flagArguments, uint32(len(args))
	copy(o.Dense(), args)
	if in.N == bc.ArgumentsStrict {
		thrower := r.Intrinsic(&ThrowTypeError)
		callee = (&accessor{thrower, thrower}).value()
	}
	*o.slot(0), *o.slot(1), *o.slot(2) = Int(len(args)), callee, r.Intrinsic(&ArrayValues).Value()
	return f.store(in, o.Value(), nil)
}

// mappedArguments is the payload of an arguments object whose elements alias
// the function's parameters.
type mappedArguments struct {
	Ordinary
	scope *Scope
	slots []int32 // for each element its variable, or -1
}

var mappedShapes = NewLocal[ShapeCache]()

func opMapArguments(r *Realm, f *frame, in *bc.Instr) error {
	plain := f.reg(in.A).object()
	o, m := NewExotic[mappedArguments](r, r.mappedShape(plain.shape))
	o.flags |= flagArguments
	o.slots, o.slotCap, o.elems, o.count = plain.slots, plain.slotCap, plain.elems, plain.count
	slots := dataOf[*bc.ParameterMap](f, in.X).Slots
	m.scope, m.slots = f.reg(in.B).scope(), slots[:min(len(slots), int(o.count))]
	return f.store(in, o.Value(), nil)
}

// mappedShape returns a shape like plain that only mapped arguments have.
func (r *Realm) mappedShape(plain *Shape) *Shape {
	s := mappedShapes.Of(r).For(r, plain.proto)
	s.props = slices.Clip(plain.props)
	return s
}

func (m *mappedArguments) Trace(c *Census) { c.Scope(m.scope) }

// variable returns the parameter that k aliases, or nil.
func (m *mappedArguments) variable(k Key) *Value {
	if !k.IsIndex() || k.index >= uint32(len(m.slots)) || m.slots[k.index] < 0 {
		return nil
	}
	return m.scope.Slot(m.slots[k.index])
}

func (m *mappedArguments) unmap(k Key) {
	m.slots = slices.Clone(m.slots) // it may be the function's own list
	m.slots[k.index] = -1
}

func (m *mappedArguments) GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error) {
	e, ok := r.own(o, k)
	if v := m.variable(k); v != nil {
		e.value = *v
	}
	return e.descriptor(), ok, nil
}

func (m *mappedArguments) DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error) {
	v := m.variable(k)
	if v == nil {
		return r.define(o, k, d)
	}
	if d.Has&HasValue == 0 && d.Denies(Writable) {
		d.Value, d.Has = *v, d.Has|HasValue
	}
	if ok, err := r.define(o, k, d); !ok || err != nil {
		return false, err
	}
	if d.Has&HasValue != 0 {
		*v = d.Value
	}
	if d.IsAccessor() || d.Denies(Writable) {
		m.unmap(k)
	}
	return true, nil
}

func (m *mappedArguments) Delete(r *Realm, o *Object, k Key) (bool, error) {
	ok := r.remove(o, k)
	if ok && m.variable(k) != nil {
		m.unmap(k)
	}
	return ok, nil
}

func (m *mappedArguments) Cacheable(*Realm, *Object, Key) (Field, bool) { return nil, true }

func init() {
	handlers[bc.OpArguments] = opArguments
	handlers[bc.OpMapArguments] = opMapArguments
	handlers[bc.OpRest] = func(r *Realm, f *frame, in *bc.Instr) error {
		args := f.arguments()
		if in.N != 0 {
			args = f.reg(in.B).object().Dense()
		}
		return f.store(in, r.NewArray(Args(args).From(int(in.X))...).Value(), nil)
	}
}
