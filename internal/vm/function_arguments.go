package vm

import (
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

var keyCallee = StaticKey("callee")

const argumentSlots = 3 // length, callee and Symbol.iterator

func (f *frame) arguments() []Value { return f.base.args(int(f.argc)) }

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
	// A lazy frame moves up, past its arguments, so that its locals spare them.
	shift := int(f.argc) + 2
	size := shift + max(int(f.code.size), shift)
	if in.N&bc.ArgumentsLazy == 0 || !r.hasRoom(f.base, size) && !r.makeRoom(f.base, size) {
		return f.store(in, r.newArguments(f, f.arguments(), in.N), nil)
	}
	base := f.base.at(uint32(shift))
	for i := f.code.params + 2; i > 0; i-- {
		*base.at(i - 1) = *f.base.at(i - 1)
	}
	link(&f.base, base)
	return f.store(in, lazyArguments(f.reg(in.A)), nil)
}

// realArguments returns the object that lazy stands for.
func (r *Realm) realArguments(f *frame, lazy Value) Value {
	home := lazy.referent()
	if home.n == tagArguments {
		in := f.prologue(bc.OpArguments)
		if *home = r.newArguments(f, f.base.before(f.argc), in.N); in.N&bc.ArgumentsMapped != 0 {
			r.mapArguments(f, f.prologue(bc.OpMapArguments))
		}
	}
	return *home
}

// prologue returns the first instruction of f's function that has the operation op.
func (f *frame) prologue(op bc.Op) *bc.Instr {
	code := f.code.fn.Code
	return &code[slices.IndexFunc(code, func(in bc.Instr) bool { return in.Op == op })]
}

func opCallApply(r *Realm, f *frame, in *bc.Instr) error {
	base := f.reg(in.B)
	if list := base.at(3); list.n == tagArguments {
		if list.referent().n == tagArguments && r.Is(*base, &FunctionApply) && base.at(1).IsCallable() {
			return r.callFrom(f, in, base.at(1).object(), *base.at(2), f.base.before(f.argc), nil)
		}
		*list = r.realArguments(f, *list)
	}
	return opCall(r, f, in)
}

func (r *Realm) newArguments(f *frame, args []Value, manner uint8) Value {
	callee, manner := *f.base, manner&bc.ArgumentsSloppy
	o := r.allocBoth(r.argumentShape(manner), argumentSlots, len(args))
	o.flags, o.count = flagArguments, uint32(len(args))
	copyValues(o.Dense(), args)
	if manner == bc.ArgumentsStrict {
		thrower := r.Intrinsic(&ThrowTypeError)
		callee = (&accessor{thrower, thrower}).value()
	}
	*o.slot(0), *o.slot(1), *o.slot(2) = Int(len(args)), callee, r.Intrinsic(&ArrayValues).Value()
	return o.Value()
}

// mappedArguments is the payload of an arguments object whose elements alias
// the function's parameters. Its properties are in another object, where the
// interpreter's fast paths for elements cannot see them.
type mappedArguments struct {
	Ordinary
	store *Object
	scope *Scope
	slots []int32 // for each element its variable, or -1
	owned bool    // slots is no longer the function's own list
}

var mappedShapes = NewLocal[ShapeCache]()

// mapArguments does the OpMapArguments in.
func (r *Realm) mapArguments(f *frame, in *bc.Instr) {
	o, m := NewExotic[mappedArguments](r, mappedShapes.Of(r).For(r, r.plainShape.proto))
	o.flags |= flagArguments
	slots := dataOf[*bc.ParameterMap](f, in.X).Slots
	m.store, m.scope = f.reg(in.A).object(), f.reg(in.B).scope()
	m.slots = slots[:min(len(slots), int(m.store.count))]
	m.scope.share()
	*f.reg(in.A) = o.Value()
}

func (m *mappedArguments) Trace(c *Census) {
	c.Add(4 * len(m.slots))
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
	if !m.owned {
		m.slots, m.owned = slices.Clone(m.slots), true
	}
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

func addArgumentsHandlers() {
	handlers[bc.OpArguments] = opArguments
	handlers[bc.OpCallApply] = opCallApply
	handlers[bc.OpMapArguments] = func(r *Realm, f *frame, in *bc.Instr) error {
		if f.reg(in.A).n != tagArguments { // or that waits until the object is made
			r.mapArguments(f, in)
		}
		return nil
	}
	handlers[bc.OpMakeArguments] = func(r *Realm, f *frame, in *bc.Instr) error {
		if v := *f.reg(in.A); v.n == tagArguments {
			r.realArguments(f, v)
		}
		return nil
	}
	handlers[bc.OpRest] = func(r *Realm, f *frame, in *bc.Instr) error {
		args := f.arguments()
		if in.N != 0 {
			args = f.reg(in.B).object().Dense()
		}
		return f.store(in, r.NewArray(Args(args).From(int(in.X))...).Value(), nil)
	}
}
