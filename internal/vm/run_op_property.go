package vm

import bc "github.com/pith/pith/internal/bytecode"

// This file has the operations that read, assign, define and delete properties.

func addPropertyHandlers() {
	handle(bc.OpGetProp, bc.OpGetMethod, opGetProp)
	handlers[bc.OpSetProp] = opSetProp
	handlers[bc.OpDefineProp] = func(r *Realm, f *frame, in *bc.Instr) error {
		return f.cache(in.X).define(r, f.reg(in.B).object(), *f.reg(in.A))
	}
	handlers[bc.OpGetElem] = func(r *Realm, f *frame, in *bc.Instr) error { return r.getElem(f, in, *f.reg(in.C)) }
	handlers[bc.OpGetIndex] = func(r *Realm, f *frame, in *bc.Instr) error { return r.getElem(f, in, Int32(in.X)) }
	handlers[bc.OpSetElem] = opSetElem
	handlers[bc.OpGetStored] = opGetStored
	handlers[bc.OpDefineElem] = opDefineElem
	handlers[bc.OpDelete] = opDelete
	handlers[bc.OpToKey] = opToKey
	handle(bc.OpGetSuper, bc.OpSetSuper, opSuper)

	handlers[bc.OpNewPrivateName] = func(r *Realm, f *frame, in *bc.Instr) error {
		return f.store(in, r.NewPrivateName(f.constant(in.X).str()).Value(), nil)
	}
	handle(bc.OpGetPrivate, bc.OpSetPrivate, opPrivate)
	handlers[bc.OpHasPrivate] = func(r *Realm, f *frame, in *bc.Instr) error {
		o := f.reg(in.B).Object()
		if o == nil {
			return r.TypeErrorf("the right side of in is %s, not an object", Describe(*f.reg(in.B)))
		}
		_, has := o.GetPrivate(f.reg(in.C).Symbol())
		return f.store(in, Bool(has), nil)
	}
	handlers[bc.OpDefinePrivate] = opDefinePrivate
}

func opGetProp(r *Realm, f *frame, in *bc.Instr) error {
	base, c := *f.reg(in.B), f.cache(in.X)
	if in.Op == bc.OpGetMethod {
		*f.reg(in.A).at(1) = base
	}
	switch {
	case base.IsObject():
		o := base.object()
		switch e := c.match(r, o.shape); {
		case e == nil:
		case e.kind == caseField:
			v, err := e.field().Load(r, o)
			return f.store(in, v, err)
		case e.kind == caseInheritedAccessor && e.slot().accessor().get != nil:
			return r.callFrom(f, in, e.slot().accessor().get, base, nil, nil)
		}
	case base.IsNullish():
		return r.nullishError(f, "read", c.name.Value(), base)
	case base.n == tagArguments:
		if c.name == KeyLength.name && base.referent().n == tagArguments {
			return f.store(in, Int(f.argc), nil)
		}
		base = r.realArguments(f, base)
	}
	v, err := c.get(r, base)
	return f.store(in, v, err)
}

func opSetProp(r *Realm, f *frame, in *bc.Instr) error {
	base, c, v := *f.reg(in.B), f.cache(in.X), *f.reg(in.A)
	if !base.IsObject() {
		return r.setOnPrimitive(f, in, c.name.Value())
	}
	ok, err := c.set(r, base.object(), v)
	return r.assigned(ok, err, base, Key{name: c.name}, in.N != 0)
}

func (r *Realm) setOnPrimitive(f *frame, in *bc.Instr, key Value) error {
	base := *f.reg(in.B)
	if base.IsNullish() {
		return r.nullishError(f, "set", key, base)
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	o, _ := r.ToObject(base)
	ok, err := o.Set(r, k, *f.reg(in.A), base)
	return r.assigned(ok, err, base, k, in.N != 0)
}

func (r *Realm) getElem(f *frame, in *bc.Instr, key Value) error {
	base := *f.reg(in.B)
	if o := base.Object(); o != nil && key.isName() && !o.IsExotic() && o.shape.dictionary {
		if i := o.shape.find(key.knownName()); i >= 0 && o.shape.props[i].flags&(IsAccessor|lazy) == 0 {
			return f.store(in, *o.slot(i), nil)
		}
	}
	if t := PayloadOf[TypedArray](base); t != nil && key.IsInt32() {
		if v, ok := t.Load(uint32(key.Int32())); ok && key.Int32() >= 0 {
			return f.store(in, v, nil)
		}
	}
	if base.IsNullish() {
		return r.nullishError(f, "read", key, base)
	}
	if base.n == tagArguments {
		if i := indexOf(key.n); i < uint64(f.argc) && base.referent().n == tagArguments {
			return f.store(in, f.base.before(f.argc)[i], nil)
		}
		base = r.realArguments(f, base)
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	v, err := r.GetV(base, k)
	if err == nil && in.N != 0 && (v.IsObject() || k == keySize) { // which may be inherited
		if table := tableFor(base, k); table != nil {
			var found bool
			if v, found, err = table.Entry(k); !found {
				v = Undefined
			}
		}
	}
	return f.store(in, v, err)
}

func opSetElem(r *Realm, f *frame, in *bc.Instr) error {
	base, key, v := *f.reg(in.B), *f.reg(in.C), *f.reg(in.A)
	if !base.IsObject() {
		return r.setOnPrimitive(f, in, key)
	}
	if key.isName() {
		o := base.object()
		if e := r.knownCase(o, key.knownName()); e != nil && e.flags&(Writable|IsAccessor) == Writable && o.flags&flagFixed == 0 {
			if e.kind == caseOwn {
				*o.slots.at(e.index) = v
			} else {
				r.addSlot(o, property{key.knownName(), Plain}, v, maxKeyedProps)
			}
			return nil
		}
	} else if t := PayloadOf[TypedArray](base); t != nil && key.IsInt32() && key.Int32() >= 0 && t.Store(uint32(key.Int32()), v) {
		return nil
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	ok, err := base.object().Set(r, k, v, base)
	return r.assigned(ok, err, base, k, in.N != 0)
}

func opGetStored(r *Realm, f *frame, in *bc.Instr) error {
	base, key := f.reg(in.B).Object(), *f.reg(in.C)
	// Converting an object to a key again would run script.
	if base == nil || !base.IsExotic() || !f.reg(in.A).IsObject() || key.IsObject() {
		return nil
	}
	if _, isHost := base.Payload().(HostValue); !isHost {
		return nil
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	stored, err := r.Get(base, k)
	if err != nil || !stored.IsObject() {
		return err
	}
	return f.store(in, stored, nil)
}

func opDefineElem(r *Realm, f *frame, in *bc.Instr) error {
	o, v := f.reg(in.B).object(), *f.reg(in.A)
	k, err := r.ToKey(*f.reg(in.C))
	if err != nil {
		return err
	}
	if in.N == bc.DefineValue {
		return r.CreateDataProperty(o, k, v)
	}
	d := DataDescriptor(v, Plain)
	switch in.N & bc.DefineKind {
	case bc.DefineGetter:
		d = AccessorDescriptor(v.object(), nil, Plain)
		d.Has &^= HasSet
	case bc.DefineSetter:
		d = AccessorDescriptor(nil, v.object(), Plain)
		d.Has &^= HasGet
	}
	if in.N&bc.DefineHidden != 0 {
		d.Flags &^= Enumerable
	}
	return r.Define(o, k, d)
}

func opDelete(r *Realm, f *frame, in *bc.Instr) error {
	base, key := *f.reg(in.B), *f.reg(in.C)
	if base.IsNullish() {
		return r.nullishError(f, "delete", key, base)
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	o, _ := r.ToObject(base)
	if in.N != 0 {
		return f.store(in, True, r.Delete(o, k))
	}
	ok, err := o.Delete(r, k)
	return f.store(in, Bool(ok), err)
}

// opToKey only has to run script once; what is left of the conversion has no effects.
func opToKey(r *Realm, f *frame, in *bc.Instr) error {
	key := *f.reg(in.B)
	if in.N != 0 && f.reg(in.C).IsNullish() {
		return r.nullishError(f, "read", key, *f.reg(in.C))
	}
	key, err := r.ToPrimitive(key, HintString)
	return f.store(in, key, err)
}

func opSuper(r *Realm, f *frame, in *bc.Instr) error {
	parts := f.regs(in.B, 3)
	this, key, proto := parts[0], parts[1], parts[2]
	if proto.IsNull() {
		return r.nullishError(f, "use", key, proto)
	}
	if in.Op == bc.OpGetSuper && in.N != 0 {
		v, err := f.cache(in.X).getFrom(r, proto.object(), this)
		return f.store(in, v, err)
	}
	k, err := r.ToKey(key)
	if err != nil {
		return err
	}
	if in.Op == bc.OpSetSuper {
		ok, err := proto.object().Set(r, k, *f.reg(in.A), this)
		return r.assigned(ok, err, this, k, in.N != 0)
	}
	v, err := proto.object().Get(r, k, this)
	return f.store(in, v, err)
}

func opPrivate(r *Realm, f *frame, in *bc.Instr) error {
	base, name, reads := *f.reg(in.B), f.reg(in.C).Symbol(), in.Op == bc.OpGetPrivate
	o, i := base.Object(), -1
	if o != nil {
		i = o.shape.find(&name.name)
	}
	if i < 0 {
		return r.TypeErrorf("%s has no private member %.80s", Describe(base), name)
	}
	switch flags, slot := o.shape.props[i].flags, o.slot(i); {
	case flags&IsAccessor != 0 && reads && slot.accessor().get != nil:
		v, err := r.callGetter(*slot, base)
		return f.store(in, v, err)
	case flags&IsAccessor != 0 && reads:
		return r.TypeErrorf("%.80s has no getter", name)
	case flags&IsAccessor != 0 && slot.accessor().set != nil:
		_, err := r.Call(slot.accessor().set.Value(), base, *f.reg(in.A))
		return err
	case reads:
		*f.reg(in.A) = *slot
	case flags&Writable == 0:
		return r.TypeErrorf("cannot assign to %.80s", name)
	default:
		*slot = *f.reg(in.A)
	}
	c := f.cache(in.X)
	if c.name != &name.name { // each evaluation of a class has its own names
		*c = cache{name: &name.name}
	}
	c.learn(r, cacheCase{shape: o.shape, index: uint32(i)})
	return nil
}

func opDefinePrivate(r *Realm, f *frame, in *bc.Instr) error {
	o, name, v := f.reg(in.B).object(), f.reg(in.C).Symbol(), *f.reg(in.A)
	c, before := f.cache(in.X), o.shape
	if e := &c.first; e.shape == before && c.name == &name.name && !o.IsLocked() {
		e.grow(r, o, v)
		return nil
	}
	old, exists := o.GetPrivate(name)
	switch {
	case o.IsLocked():
		return r.lockedError()
	case exists && in.N&bc.DefineSecond == 0:
		return r.TypeErrorf("the object already has the private member %.80s", name)
	}
	flags, kind := Writable, in.N&bc.DefineKind
	if kind == bc.DefineMethod {
		flags = 0
	} else if kind != bc.DefineValue {
		if !exists {
			r.RecordAlloc(16)
			old = new(accessor).value()
		}
		if kind == bc.DefineGetter {
			old.accessor().get = v.object()
		} else {
			old.accessor().set = v.object()
		}
		flags, v = IsAccessor, old
	}
	if exists {
		return nil
	}
	r.addSlot(o, property{&name.name, flags}, v, maxSharedProps)
	if o.shape.parent == before && flags != IsAccessor {
		*c = cache{name: &name.name}
		c.learnAdd(r, o.shape)
	}
	return nil
}
