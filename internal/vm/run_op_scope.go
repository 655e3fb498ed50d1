package vm

import bc "github.com/pith/pith/internal/bytecode"

// This file has the operations on scopes, closures and classes.

// scope returns the scope in a register or, if inherited, the function's own.
func (f *frame) scope(reg bc.Reg, inherited uint8) *Scope {
	if inherited != 0 {
		return f.base.object().closure().scope
	}
	return f.reg(reg).scope()
}

func addScopeHandlers() {
	// The loop comes here only for a variable that is not initialised, or is dormant.
	handle(bc.OpGetScoped, bc.OpDeref, func(r *Realm, f *frame, in *bc.Instr) error {
		if r.copying != nil && r.copying.useDormant(f, in) {
			return nil
		}
		if in.N != 0 && (in.Op == bc.OpGetScoped || in.Op == bc.OpGetOuter) {
			return f.store(in, Empty, nil)
		}
		return r.uninitialisedError(f)
	})
	handlers[bc.OpCheckInit] = func(r *Realm, f *frame, in *bc.Instr) error {
		if f.reg(in.A).IsEmpty() {
			return r.uninitialisedError(f)
		}
		return nil
	}
	handlers[bc.OpNewScope] = func(r *Realm, f *frame, in *bc.Instr) error {
		return f.store(in, r.privateScope(f.scope(in.B, in.N), int(in.X), int(in.C)).value(), nil)
	}
	handlers[bc.OpCloneScope] = func(r *Realm, f *frame, in *bc.Instr) error {
		old := f.reg(in.A).scope()
		if old.private {
			return nil
		}
		if r.copying != nil {
			r.wakeScope(old)
		}
		s := r.privateScope(old.parent, int(old.size), int(old.size))
		copy(s.variables(), old.variables())
		return f.store(in, s.value(), nil)
	}
	handlers[bc.OpFreeScope] = func(r *Realm, f *frame, in *bc.Instr) error {
		r.freeScope(f.reg(in.A))
		return nil
	}
	handlers[bc.OpClosure] = func(r *Realm, f *frame, in *bc.Instr) error {
		code := &f.code.children()[in.X]
		if *code == nil {
			*code = r.loadChild(f.code, in.X)
		}
		return f.store(in, r.NewClosure(*code, f.scope(in.B, in.N)).Value(), nil)
	}
	handlers[bc.OpSetName] = opSetName
	handlers[bc.OpClass] = opClass
	handlers[bc.OpCoerceThis] = func(r *Realm, f *frame, _ *bc.Instr) error {
		this := r.global
		if v := *f.reg(bc.This); !v.IsNullish() {
			this, _ = r.ToObject(v)
		}
		*f.reg(bc.This) = this.Value()
		return nil
	}
	handlers[bc.OpNewTarget] = func(_ *Realm, f *frame, in *bc.Instr) error {
		return f.store(in, ObjectOr(f.newTarget, Undefined), nil)
	}
	handlers[bc.OpCheckUnbound] = func(r *Realm, f *frame, in *bc.Instr) error {
		if !f.reg(in.A).IsEmpty() {
			return r.ReferenceErrorf("super() may be called only once")
		}
		return nil
	}
	handlers[bc.OpCheckDerivedResult] = func(r *Realm, f *frame, in *bc.Instr) error {
		switch v := *f.reg(in.A); {
		case v.IsObject():
			return r.leave(f, v)
		case !v.IsUndefined():
			return r.TypeErrorf("a derived constructor must return an object or undefined, not %s", Describe(v))
		}
		return nil
	}
}

func opSetName(r *Realm, f *frame, in *bc.Instr) error {
	name, key := r.NewBuilder(), *f.reg(in.B)
	defer r.DropRoots(r.RootMark())
	name.WriteASCII(bc.NamePrefixes[in.N])
	if symbol := key.Symbol(); symbol == nil {
		s, err := r.ToString(key)
		if err != nil {
			return err
		}
		name.WriteString(s)
	} else if symbol.description != nil {
		name.WriteASCII("[")
		name.WriteString(symbol.description)
		name.WriteASCII("]")
	}
	v, err := name.Value()
	if err != nil {
		return err
	}
	return r.Define(f.reg(in.A).object(), KeyName, DataDescriptor(v, Configurable))
}

func opClass(r *Realm, f *frame, in *bc.Instr) error {
	class, proto := f.reg(in.A).object(), r.plainShape.proto
	switch parent := *f.reg(in.C); {
	case in.N == 0:
	case parent.IsNull():
		proto = nil
	case !parent.IsConstructor():
		return r.TypeErrorf("a class cannot extend %s, which is not a constructor", Describe(parent))
	default:
		v, err := r.Get(parent.object(), KeyPrototype)
		if err != nil {
			return err
		}
		if proto = v.Object(); proto == nil && !v.IsNull() {
			return r.TypeErrorf("the parent class's prototype is %s, not an object or null", Describe(v))
		}
		r.setPrototype(class, parent.object())
	}
	prototype := r.NewObjectWithProto(proto)
	r.makePrototype(prototype)
	r.Add(prototype, KeyConstructor, class.Value(), Hidden)
	r.Add(class, KeyPrototype, prototype.Value(), 0)
	*f.reg(in.B) = prototype.Value()
	return nil
}
