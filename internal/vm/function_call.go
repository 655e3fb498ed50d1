package vm

import bc "github.com/pith/pith/internal/bytecode"

const argumentsPerStep = 16

// Call calls fn, and throws if it is no function. It counts a step.
func (r *Realm) Call(fn, this Value, args ...Value) (Value, error) {
	if fn.n != tagObject || fn.object().flags&flagClosure == 0 {
		if !fn.IsCallable() {
			return Undefined, r.TypeErrorf("%s is not a function", Describe(fn))
		}
		return r.enter(fn.object(), this, args, nil)
	}
	// The rest is enter for a script function that has its frame and registers waiting.
	code, f, base := fn.object().closure().code, r.frame.next, r.frame.top()
	needed := max(code.callBytes, uintptr((len(args)+2)*ValueSize))
	if f == nil || needed > r.stackLimit-base.addr() || len(args) >= argumentsPerStep || r.nesting >= maxNesting || r.operands != nil {
		return r.enter(fn.object(), this, args, nil)
	}
	*base, *base.at(1) = fn, this
	for i := range args {
		*base.at(uint32(i) + 2) = args[i]
	}
	r.activate(f, code, base, len(args), frameEntered)
	f.begin(nil)
	r.nesting++
	v, err := r.run()
	r.leaveCall(v, err)
	return v, err
}

// Construct applies new to fn. A nil newTarget means fn.
func (r *Realm) Construct(fn Value, newTarget *Object, args ...Value) (*Object, error) {
	if !fn.IsConstructor() {
		return nil, r.TypeErrorf("%s is not a constructor", Describe(fn))
	}
	if newTarget == nil {
		newTarget = fn.object()
	}
	v, err := r.enter(fn.object(), Undefined, args, newTarget)
	return v.Object(), err
}

// enter calls fn from Go, or constructs it if newTarget is not nil.
func (r *Realm) enter(fn *Object, this Value, args []Value, newTarget *Object) (v Value, err error) {
	if r.nesting >= maxNesting {
		return Undefined, r.overflow()
	}
	if r.operands != nil {
		r.holdArguments(this, args)
	}
	f, err := r.pushCopy(fn, this, args, newTarget, frameEntered)
	if err != nil {
		return Undefined, err
	}
	r.nesting++
	if f.code != nativeCode {
		v, err = r.run()
	} else {
		if err = r.Step(1); err == nil {
			v, err = r.callNative(fn, f.base, len(args), newTarget)
		}
		r.pop()
	}
	r.leaveCall(v, err)
	return v, err
}

// pushCopy starts a frame for fn above the current one, with a copy of args.
func (r *Realm) pushCopy(fn *Object, this Value, args []Value, newTarget *Object, flags frameFlags) (f *frame, err error) {
	code := nativeCode
	if fn.flags&flagClosure != 0 {
		if code = fn.closure().code; newTarget != nil {
			flags |= frameConstructs
			this, err = r.newThis(code, newTarget, nil)
			code = fn.closure().code // newThis may have run script, which woke a dormant one
		} else if code.callBytes == never && code.isClass() {
			err = r.needsNew(code)
		}
		if err != nil {
			return nil, err
		}
	}
	base := r.frame.top()
	if f = r.frame.next; f != nil && code.entry != nil && r.hasRoom(base, max(int(code.size), len(args)+2)) {
		r.activate(f, code, base, len(args), flags)
	} else if f, err = r.push(code, base, 0, len(args), flags); err != nil {
		return nil, err
	}
	*f.base, *f.base.at(1) = fn.Value(), this
	for i, arg := range args {
		*f.base.at(uint32(i) + 2) = arg
	}
	r.stepsLeft -= int64(len(args) / argumentsPerStep)
	f.begin(newTarget)
	return f, nil
}

// begin finishes a frame whose arguments are in place.
func (f *frame) begin(newTarget *Object) {
	for i := f.argc; i < f.code.params; i++ {
		*f.base.at(i + 2) = Value{}
	}
	if f.flags&frameConstructs != 0 && f.code.fn.UsesNewTarget {
		f.newTarget = newTarget
	}
	if f.base.at(1).n == tagObject {
		link(&f.pc, f.code.methodEntry)
	}
}

func (r *Realm) needsNew(code *Code) error {
	return r.TypeErrorf("class constructor %.80s requires new", code.fn.Name)
}

// newThis returns the this with which the constructor code starts. c, which
// may be nil, caches the prototype's slot.
func (r *Realm) newThis(code *Code, newTarget *Object, c *cache) (Value, error) {
	if code.fn.Kind == bc.Derived {
		return Empty, nil
	}
	if c == nil {
		c = prototypeSite.cache(r)
	}
	if newTarget.shape == c.own {
		if proto := newTarget.slots.at(c.index).Object(); proto != nil && proto.shape.roots != nil {
			if shape := proto.shape.roots[rootOrdinary]; shape != nil {
				return r.allocObject(shape, int(shape.expected)).Value(), nil
			}
		}
	}
	v, err := c.get(r, newTarget.Value())
	proto := v.Object()
	if err == nil && proto == nil {
		proto, err = r.defaultPrototype(newTarget, &ObjectPrototype)
	}
	if err != nil {
		return Undefined, err
	}
	shape := r.rootShape(proto, rootOrdinary)
	return r.allocObject(shape, int(shape.expected)).Value(), nil
}

// callNative calls fn, whose this and arguments follow base.
func (r *Realm) callNative(fn *Object, base *Value, argc int, newTarget *Object) (v Value, err error) {
	mark, args := len(r.extraRoots), base.args(argc)
	if newTarget == nil {
		v, err = fn.native().call(r, *base.at(1), args)
	} else {
		v, err = ObjectResult(fn.native().def.Construct(r, args, newTarget))
	}
	r.DropRoots(mark)
	return v, err
}

func addCallHandlers() {
	handle(bc.OpCall, bc.OpCallMethod, opCall)
	handlers[bc.OpNew] = opNew
	handlers[bc.OpCallList] = opCallList
	handlers[bc.OpReturn] = func(r *Realm, f *frame, in *bc.Instr) error { return r.leave(f, *f.reg(in.A)) }
	handlers[bc.OpReturnTag] = func(r *Realm, f *frame, in *bc.Instr) error { return r.leave(f, Value{n: uint64(in.N)}) }
}

func opCall(r *Realm, f *frame, in *bc.Instr) error {
	base, argc := f.reg(in.B), int(in.C)
	if !base.IsCallable() {
		return r.calleeError(f, *base, "function")
	}
	// Script functions stay in the loop, also by way of call, apply and bind.
	for {
		fn := base.object()
		if fn.flags&flagClosure != 0 {
			return r.callInPlace(fn, base, argc)
		}
		this := *base.at(1)
		switch shortcut := fn.native().def.Shortcut; {
		case shortcut == ShortcutCall && argc > 0 && this.IsCallable():
			base, argc = base.at(1), argc-1
			continue
		case shortcut == ShortcutApply && argc == 2 && this.IsCallable() && base.at(3).IsObject():
			return r.callWithList(f, in, this.object(), *base.at(2), *base.at(3), nil)
		case fn.flags&flagPayload != 0:
			if b, ok := fn.Payload().(*Bound); ok && b.Target.flags&flagClosure != 0 {
				return b.callFrom(r, f, in, base.args(argc))
			}
		}
		return r.callBuiltIn(base, argc)
	}
}

// callBuiltIn calls the function in base, which is written in Go, for the current instruction.
func (r *Realm) callBuiltIn(base *Value, argc int) error {
	r.stepsLeft--
	mark := len(r.extraRoots)
	v, err := base.object().native().call(r, *base.at(1), base.args(argc))
	if err == nil {
		*r.frame.reg(r.frame.pc.A) = v
	}
	r.DropRoots(mark)
	return err
}

// callInPlace starts a frame for the script function fn, which is in base.
func (r *Realm) callInPlace(fn *Object, base *Value, argc int) error {
	code := fn.closure().code
	if code.isClass() {
		return r.needsNew(code)
	}
	f, err := r.push(code, base, argc+2, argc, 0)
	if err == nil {
		f.begin(nil)
	}
	return err
}

// newTargetOf checks the callee of a new, and returns its new.target.
func (r *Realm) newTargetOf(f *frame, in *bc.Instr) (*Object, error) {
	base := f.reg(in.B)
	switch {
	case !base.IsConstructor():
		return nil, r.calleeError(f, *base, "constructor")
	case in.N == bc.CallSuper:
		return base.at(1).object(), nil
	}
	return base.object(), nil
}

func opNew(r *Realm, f *frame, in *bc.Instr) error {
	base, argc, c := f.reg(in.B), int(in.C), f.cache(in.X)
	newTarget := base.object()
	if base.n != tagObject || newTarget.flags&flagConstructor == 0 || in.N != bc.CallNew {
		var err error
		if newTarget, err = r.newTargetOf(f, in); err != nil {
			return err
		}
	}
	fn := base.object()
	if fn.flags&flagClosure == 0 {
		r.stepsLeft--
		v, err := r.callNative(fn, base, argc, newTarget)
		return f.store(in, v, err)
	}
	this, err := r.newThis(fn.closure().code, newTarget, c)
	if err != nil {
		return err
	}
	code, callee := fn.closure().code, f.next // only now, as in pushCopy
	*base.at(1) = this
	if callee != nil && code.entry != nil && r.hasRoom(base, int(code.size)) {
		r.activate(callee, code, base, argc, frameConstructs)
	} else if callee, err = r.push(code, base, argc+2, argc, frameConstructs); err != nil {
		return err
	}
	callee.begin(newTarget)
	return nil
}

func opCallList(r *Realm, f *frame, in *bc.Instr) (err error) {
	base := f.reg(in.B)
	var newTarget *Object
	if in.N != bc.CallPlain && in.Op == bc.OpCallList {
		if newTarget, err = r.newTargetOf(f, in); err != nil {
			return err
		}
	} else if !base.IsCallable() {
		return r.calleeError(f, *base, "function")
	}
	return r.callWithList(f, in, base.object(), *base.at(1), *base.at(2), newTarget)
}

func (r *Realm) callWithList(f *frame, in *bc.Instr, fn *Object, this, list Value, newTarget *Object) error {
	mark := r.RootMark()
	args, err := r.ListFromArrayLike(list)
	if err == nil {
		err = r.callFrom(f, in, fn, this, args, newTarget)
	}
	r.DropRoots(mark)
	return err
}

// callFrom makes a call whose result is that of in. A script function runs in
// the same loop.
func (r *Realm) callFrom(f *frame, in *bc.Instr, fn *Object, this Value, args []Value, newTarget *Object) error {
	if fn.flags&flagClosure != 0 {
		_, err := r.pushCopy(fn, this, args, newTarget, 0)
		return err
	}
	v, err := r.enter(fn, this, args, newTarget)
	return f.store(in, v, err)
}
