package vm

import (
	bc "github.com/pith/pith/internal/bytecode"
)

// compile runs the host's compiler on size bytes of source, within the budgets.
func (r *Realm) compile(size int, work func(hook func(int) error) (*bc.Function, error)) (*Code, error) {
	if r.Compiler == nil {
		return nil, r.Errorf(&EvalErrorPrototype, "code generation from strings is not allowed")
	}
	defer r.DropRoots(r.RootMark())
	if err := r.Step(64 + size/4); err != nil {
		return nil, err
	}
	fn, err := work(func(bytes int) error {
		if err := r.RequestScratch(int64(bytes)); err != nil {
			return err
		}
		return r.Poll()
	})
	if message, invalid := r.Compiler.Fault(err); invalid {
		return nil, r.SyntaxErrorf("%s", message)
	} else if err != nil {
		return nil, err
	}
	for f := r.frame; f != nil && fn.Source.Caller == nil; f = f.prev {
		if f.code != nativeCode {
			fn.Source.Caller = f.code.fn.Source.Origin()
		}
	}
	return r.Load(fn), nil
}

func (r *Realm) eval(src Value, site *bc.EvalSite, scope *Scope) (Value, error) {
	if !src.IsString() {
		return src, nil
	}
	code, err := r.compile(src.str().Len(), func(hook func(int) error) (*bc.Function, error) {
		text, err := r.Text(src.str(), (*String).ownWTF8)
		if err != nil {
			return nil, err
		}
		return r.Compiler.Eval(text, site, hook)
	})
	if err != nil {
		return Undefined, err
	}
	return r.runScript(code, scope)
}

// runScript runs top-level code within scope, which may be nil.
func (r *Realm) runScript(code *Code, scope *Scope) (Value, error) {
	return r.enter(r.NewClosure(code, scope), r.global.Value(), nil, nil)
}

// IndirectEval is the global eval function.
func (r *Realm) IndirectEval(src Value) (Value, error) { return r.eval(src, nil, nil) }

// DynamicFunction is CreateDynamicFunction; newTarget may be nil.
func (r *Realm) DynamicFunction(kind bc.Kind, args Args, newTarget *Object) (*Object, error) {
	params, body := r.NewBuilder(), EmptyString
	for i, arg := range args {
		if i > 1 {
			params.WriteASCII(",")
		}
		params.WriteString(body)
		err := r.Step(1)
		if err == nil {
			body, err = r.ToString(arg)
		}
		if err != nil {
			return nil, err
		}
	}
	list, err := params.Finish()
	if err != nil {
		return nil, err
	}
	code, err := r.compile(list.Len()+body.Len(), func(hook func(int) error) (*bc.Function, error) {
		listText, err := r.Text(list, (*String).WTF8)
		if err != nil {
			return nil, err
		}
		bodyText, err := r.Text(body, (*String).WTF8)
		if err != nil {
			return nil, err
		}
		return r.Compiler.Function(kind, listText, bodyText, hook)
	})
	if err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, forms[formOfKind[kind]].proto)
	if err != nil {
		return nil, err
	}
	fn, err := r.runScript(code, nil)
	if err != nil {
		return nil, err
	}
	r.setPrototype(fn.object(), proto)
	return fn.object(), nil
}

// evalVars is the payload of the object that holds the vars that eval declares
// in a function.
type evalVars struct{}

func (*evalVars) Trace(*Census) {}

// hasBinding reports whether a with statement's object, or evalVars, has k.
func (r *Realm) hasBinding(o *Object, k Key) (bool, error) {
	has, err := o.HasProperty(r, k)
	if !has || PayloadOf[evalVars](o.Value()) != nil {
		return has, err
	}
	unscopables, err := r.Get(o, SymbolUnscopables.Key())
	if !unscopables.IsObject() {
		return true, err
	}
	blocked, err := r.Get(unscopables.object(), k)
	return !blocked.ToBoolean(), err
}

func addEvalHandlers() {
	handlers[bc.OpCallEval] = func(r *Realm, f *frame, in *bc.Instr) error {
		base := f.reg(in.B)
		if !r.Is(*base, &Eval) {
			return opCallList(r, f, in)
		}
		v, err := r.eval(Args(base.at(2).object().Dense()).At(0), dataOf[*bc.EvalSite](f, in.X), f.scope(in.C, in.N))
		return f.store(in, v, err)
	}
	handlers[bc.OpNewVars] = func(r *Realm, f *frame, in *bc.Instr) error {
		o, _ := NewWith[evalVars](r, nil)
		return f.store(in, o.Value(), nil)
	}
	handlers[bc.OpDeclareVar] = func(r *Realm, f *frame, in *bc.Instr) error {
		if o, k := f.reg(in.A).object(), r.name(f, in.X); o.shape.find(k.name) < 0 {
			r.Add(o, k, Undefined, Plain)
		}
		return nil
	}
	handlers[bc.OpHasBinding] = func(r *Realm, f *frame, in *bc.Instr) error {
		has, err := r.hasBinding(f.reg(in.B).object(), r.name(f, in.X))
		return f.store(in, Bool(has), err)
	}
	handlers[bc.OpGetBinding] = func(r *Realm, f *frame, in *bc.Instr) error {
		o, k, v := f.reg(in.B).object(), r.name(f, in.X), Undefined
		has, err := o.HasProperty(r, k)
		if has {
			v, err = r.Get(o, k)
		} else if err == nil && in.N != 0 {
			err = r.notDefined(k)
		}
		return f.store(in, v, err)
	}
	handlers[bc.OpSetBinding] = func(r *Realm, f *frame, in *bc.Instr) error {
		return r.setBinding(f.reg(in.B).object(), r.name(f, in.X), *f.reg(in.A), in.N != 0)
	}
	handlers[bc.OpImplicitThis] = func(_ *Realm, f *frame, in *bc.Instr) error {
		if PayloadOf[evalVars](*f.reg(in.A)) != nil {
			*f.reg(in.A) = Undefined
		}
		return nil
	}
}
