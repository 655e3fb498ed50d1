package vm

import bc "github.com/pith/pith/internal/bytecode"

// This file has the operations of for-of, for-in and destructuring.

func addIterationHandlers() {
	handlers[bc.OpIterOpen] = func(r *Realm, f *frame, in *bc.Instr) (err error) {
		it := f.iterator(in.A)
		if *it, err = r.GetIterator(*f.reg(in.B)); it.Array() != nil && it.Array().shape == r.arrayShape {
			r.learnArrayIteration(it.Array())
		}
		return err
	}
	handlers[bc.OpIterOpenObject] = opIterOpenObject
	handlers[bc.OpIterNext] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, ok, err := f.iterator(in.B).Step(r)
		r.branch(f, in, ok)
		return f.store(in, v, err)
	}
	handlers[bc.OpIterSkip] = func(r *Realm, f *frame, in *bc.Instr) error {
		_, err := f.iterator(in.B).Skip(r)
		return err
	}
	handlers[bc.OpIterRest] = func(r *Realm, f *frame, in *bc.Instr) error {
		defer r.DropRoots(r.RootMark())
		list := r.NewArray()
		return f.store(in, list.Value(), f.iterator(in.B).Drain(r, list))
	}
	handlers[bc.OpIterClose] = func(r *Realm, f *frame, in *bc.Instr) error {
		var cause error
		if in.N != 0 {
			cause = f.reg(in.A).internal().(*Throw)
		}
		return f.iterator(in.B).Close(r, cause)
	}
	handlers[bc.OpCheckResult] = func(r *Realm, f *frame, in *bc.Instr) error {
		if result := *f.reg(in.A); !result.IsObject() {
			return r.badIterResult(result)
		}
		return nil
	}
	handlers[bc.OpCheckCoercible] = func(r *Realm, f *frame, in *bc.Instr) error {
		if v := *f.reg(in.A); v.IsNullish() {
			return r.TypeErrorf("cannot destructure %s", Describe(v))
		}
		return nil
	}
	handlers[bc.OpForInOpen] = func(r *Realm, f *frame, in *bc.Instr) error {
		defer r.DropRoots(r.RootMark())
		e, err := r.enumerate(*f.reg(in.B))
		return f.store(in, internalValueAt(&e.self), err)
	}
	handlers[bc.OpForInNext] = func(r *Realm, f *frame, in *bc.Instr) error {
		e := f.reg(in.B).internal().(*enumerator)
		if name := e.nextInShape(); name != nil {
			r.RecordSteps(1)
			r.branch(f, in, true)
			return f.store(in, name.Value(), nil)
		}
		k, ok, err := e.next(r)
		if r.branch(f, in, ok); ok {
			*f.reg(in.A) = r.KeyValue(k)
		} else if err == nil {
			*e, *f.reg(in.B) = enumerator{}, Undefined
			e.self = e // a dead register may still lead the census here
			r.spare().enumerators.put(e)
		}
		return err
	}
}

func opIterOpenObject(r *Realm, f *frame, in *bc.Instr) (err error) {
	v := *f.reg(in.B)
	if in.N != 0 {
		*f.iterator(in.A), err = r.getAsyncIterator(v)
		return err
	}
	method, err := r.iterableMethod(v)
	if err == nil {
		*f.iterator(in.A), err = r.callIteratorMethod(v, method)
	}
	return err
}

// enumerator is the state of a for-in loop.
type enumerator struct {
	object *Object
	// Either shape is the object's when the loop began, and has all the keys, or
	// keys has them.
	shape *Shape
	keys  []Key
	at    int
	self  Tracer // what a register points to
}

func (e *enumerator) Trace(c *Census) {
	c.Add(64 + 16*cap(e.keys))
	c.Object(e.object)
	c.Shape(e.shape)
	for _, k := range e.keys {
		c.Key(k)
	}
}

// inheritsEnumerable reports whether o's prototypes may add keys to a loop.
func (r *Realm) inheritsEnumerable(o *Object) bool {
	for p := o.shape.proto; p != nil; p = p.shape.proto {
		if p.IsExotic() || r.indexedPrototypes {
			return true
		}
		r.RecordSteps(1 + len(p.shape.props)/32)
		for _, prop := range p.shape.props {
			if prop.flags&Enumerable != 0 {
				return true
			}
		}
	}
	return o.IsExotic()
}

func (r *Realm) enumerate(v Value) (e *enumerator, err error) {
	r.RecordAlloc(80)
	e = r.spare().enumerators.get()
	if e.self = e; v.IsNullish() {
		return e, nil
	}
	e.object, _ = r.ToObject(v)
	if !r.inheritsEnumerable(e.object) {
		if e.shape = r.SimpleShape(e.object); e.shape == nil {
			e.keys, err = r.EnumerableKeys(e.object)
		}
		return e, err
	}
	seen := map[Key]bool{}
	for o := e.object; o != nil && err == nil; {
		if err = e.gather(r, o, seen); err == nil {
			o, err = o.GetPrototypeOf(r)
		}
	}
	return e, err
}

// gather adds o's enumerable keys, but for those that an heir has.
func (e *enumerator) gather(r *Realm, o *Object, seen map[Key]bool) error {
	keys, err := r.KeptKeys(o)
	if err == nil {
		err = r.RequestScratch(int64(len(keys)) * 64)
	}
	for i := 0; i < len(keys) && err == nil; i++ {
		k := keys[i]
		if k.IsSymbol() || seen[k] {
			continue
		}
		var enumerable bool
		if enumerable, err = r.IsEnumerable(o, k); enumerable {
			e.keys = append(e.keys, k)
		}
		if seen[k] = true; err == nil {
			err = r.Step(1)
		}
	}
	if err == nil {
		err = r.Step(1)
	}
	return err
}

// nextInShape is next for the usual key of an object that has not changed, or else returns nil.
func (e *enumerator) nextInShape() *String {
	if e.shape == nil || e.shape != e.object.shape || e.at >= len(e.shape.props) || isUnusual(e.shape.props[e.at]) {
		return nil
	}
	e.at++
	return e.shape.props[e.at-1].name
}

// next returns the next key that the object still has.
func (e *enumerator) next(r *Realm) (k Key, ok bool, err error) {
	for !ok && err == nil {
		switch {
		case e.shape != nil && e.at < len(e.shape.props):
			p := e.shape.props[e.at]
			k, ok = Key{name: p.name}, p.flags&Enumerable != 0 && p.name.form != formSymbol
		case e.at < len(e.keys):
			k, ok = e.keys[e.at], true
		default:
			return k, false, nil
		}
		if e.at++; ok && e.object.shape != e.shape {
			ok, err = e.stillHas(r, k)
		}
		r.RecordSteps(1)
	}
	return k, ok && err == nil, err
}

// stillHas reports whether k was not deleted. It asks for own properties, as the
// specification's enumeration does.
func (e *enumerator) stillHas(r *Realm, k Key) (has bool, err error) {
	for o := e.object; o != nil && !has && err == nil; o = o.shape.proto {
		if o.IsExotic() && o.shape.proto == nil {
			return true, nil // a proxy has been asked already
		}
		r.RecordSteps(1)
		has, err = r.HasOwnProperty(o, k)
	}
	return has, err
}
