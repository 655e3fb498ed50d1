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
// the function's parameters. Its properties are in another object, where the
// interpreter's fast paths for elements cannot see them.
type mappedArguments struct {
	Ordinary
	store *Object
	scope *Scope
	slots []int32 // for each element its variable, or -1
}

var mappedShapes = NewLocal[ShapeCache]()

func opMapArguments(r *Realm, f *frame, in *bc.Instr) error {
	o, m := NewExotic[mappedArguments](r, mappedShapes.Of(r).For(r, r.plainShape.proto))
	o.flags |= flagArguments
	slots := dataOf[*bc.ParameterMap](f, in.X).Slots
	m.store, m.scope = f.reg(in.A).object(), f.reg(in.B).scope()
	m.slots = slots[:min(len(slots), int(m.store.count))]
	return f.store(in, o.Value(), nil)
}

func (m *mappedArguments) Trace(c *Census) {
	c.Object(m.store)
	c.Scope(m.scope)
}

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

func (m *mappedArguments) GetOwnProperty(r *Realm, _ *Object, k Key) (Descriptor, bool, error) {
	e, ok := r.own(m.store, k)
	if v := m.variable(k); v != nil {
		e.value = *v
	}
	return e.descriptor(), ok, nil
}

func (m *mappedArguments) DefineOwnProperty(r *Realm, _ *Object, k Key, d Descriptor) (bool, error) {
	v := m.variable(k)
	if v == nil {
		return r.define(m.store, k, d)
	}
	if d.Has&HasValue == 0 && d.Denies(Writable) {
		d.Value, d.Has = *v, d.Has|HasValue
	}
	if ok, err := r.define(m.store, k, d); !ok || err != nil {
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

func (m *mappedArguments) Delete(r *Realm, _ *Object, k Key) (bool, error) {
	ok := r.remove(m.store, k)
	if ok && m.variable(k) != nil {
		m.unmap(k)
	}
	return ok, nil
}

func (m *mappedArguments) OwnKeys(r *Realm, _ *Object) ([]Key, error) { return r.ownKeys(m.store) }

func (m *mappedArguments) PreventExtensions(r *Realm, o *Object) (bool, error) {
	r.preventExtensions(m.store)
	return m.Ordinary.PreventExtensions(r, o)
}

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
