package vm

import "github.com/pith/pith/internal/bytecode"

// Args are the arguments of a built-in. They lie on the register stack, and are
// valid only until it returns.
type Args []Value

// At returns the i'th argument, or undefined.
func (a Args) At(i int) Value {
	if i < len(a) {
		return a[i]
	}
	return Value{}
}

// From returns the arguments from the i'th on.
func (a Args) From(i int) Args { return a[min(i, len(a)):] }

// NativeFunc is a function written in Go.
type NativeFunc func(r *Realm, this Value, args Args) (Value, error)

// ConstructFunc is what a function written in Go does under new.
type ConstructFunc func(r *Realm, args Args, newTarget *Object) (*Object, error)

// StepFunc advances the built-in iterator this; ok is false at its end.
type StepFunc func(r *Realm, this Value) (v Value, ok bool, err error)

// Function describes a function written in Go.
type Function struct {
	Name   string
	Length int
	Call   NativeFunc
	// Construct is nil unless the function is a constructor.
	Construct ConstructFunc
	// Step, on an iterator's next method, does the same as calling it with no
	// argument and reading the result, and lets loops skip the result object.
	Step StepFunc
	// Shortcut is set if the interpreter knows what Call does with the usual arguments.
	Shortcut Shortcut
}

// Shortcut names a built-in that is called so often, and does so little, that the interpreter does it in place.
type Shortcut uint8

// The shortcuts.
const (
	ShortcutCall Shortcut = iota + 1
	ShortcutApply
	ShortcutCharCodeAt
	ShortcutIsArray
	ShortcutPush
	// ShortcutPattern is only called. It marks a method that may be given a [RegExp.Hidden] object.
	ShortcutPattern
)

// native is a function written in Go. It has room to be exotic, as a proxy is.
type native struct {
	exoticObject
	call NativeFunc
	def  *Function
}

const nativeSize = 80

// closure is a function written in script.
type closure struct {
	Object
	code  *Code
	scope *Scope
}

func newNative(def *Function, n *native) *Object {
	n.call, n.def, n.flags = def.Call, def, flagCallable|flagUnbuilt
	if def.Construct != nil {
		n.flags |= flagConstructor
	}
	return &n.Object
}

// NewFunction returns a function. holds, which may be nil, is its payload, and
// all the state that def's functions may have: see [Realm.NewCallable].
func (r *Realm) NewFunction(def Function, holds Tracer) *Object {
	x := &struct {
		native
		own Function
	}{own: def}
	r.RecordAlloc(sizeOf(x) + 32)
	o := newNative(&x.own, &x.native)
	o.shape = r.unbuiltShape(formMethod)
	if holds != nil {
		x.payload = holds
		o.flags |= flagPayload
	}
	return o
}

// Native returns the description of o, or nil unless it is a function written in Go.
func (o *Object) Native() *Function {
	if o.flags&(flagCallable|flagClosure) != flagCallable {
		return nil
	}
	return o.native().def
}

// Compiled returns the code of o, or nil unless it is a function written in script.
func (o *Object) Compiled() *bytecode.Function {
	if o.flags&flagClosure == 0 {
		return nil
	}
	return o.closure().code.fn
}

// Bound is the payload of a bound function.
type Bound struct {
	Target *Object
	This   Value
	Args   []Value
	self   *Object
}

// Trace implements Tracer.
func (b *Bound) Trace(c *Census) {
	c.Object(b.Target)
	c.Value(b.This)
	Values(b.Args).Trace(c)
}

// functionForm is a combination of prototype and own properties.
type functionForm uint8

const (
	formMethod functionForm = iota
	formFunction
	formGenerator
	formAsync
	formAsyncGenerator
	functionForms
)

var formOfKind = [...]functionForm{
	bytecode.Ordinary: formFunction, bytecode.Generator: formGenerator,
	bytecode.Async: formAsync, bytecode.AsyncGenerator: formAsyncGenerator,
}

var forms = [functionForms]struct {
	proto *Intrinsic
	// instances is the prototype of the prototype property, if there is one.
	instances *Intrinsic
}{
	formMethod:         {&FunctionPrototype, nil},
	formFunction:       {&FunctionPrototype, &ObjectPrototype},
	formGenerator:      {&GeneratorFunctionPrototype, &GeneratorPrototype},
	formAsync:          {&AsyncFunctionPrototype, nil},
	formAsyncGenerator: {&AsyncGeneratorFunctionPrototype, &AsyncGeneratorPrototype},
}

// unbuiltShape returns the shape of a form's functions before their properties are
// made. Most functions are only ever called, and never get slots.
func (r *Realm) unbuiltShape(form functionForm) *Shape {
	if r.functionShapes[form] == nil {
		proto := r.Intrinsic(forms[form].proto)
		r.makePrototype(proto)
		n := 2
		if forms[form].instances != nil {
			n++
		}
		r.functionShapes[form] = &Shape{proto: proto, props: unbuiltProps[:n:n]}
	}
	return r.functionShapes[form]
}

var builtShapes = NewLocal[formShapes]()

type formShapes [functionForms]*Shape

// Trace implements Tracer.
func (shapes *formShapes) Trace(c *Census) { c.Shapes(shapes[:]) }

func (r *Realm) builtShape(form functionForm) *Shape {
	built := builtShapes.Of(r)
	if built[form] == nil {
		s := r.unbuiltShape(form)
		built[form] = &Shape{proto: s.proto, props: builtProps[:len(s.props):len(s.props)]}
	}
	return built[form]
}

var (
	builtProps   = [...]property{{KeyLength.name, Configurable}, {KeyName.name, Configurable}, {KeyPrototype.name, Writable}}
	unbuiltProps = [...]property{{KeyLength.name, Configurable | lazy}, {KeyName.name, Configurable | lazy}, {KeyPrototype.name, Writable | lazy}}
)

// buildFunction makes the own properties of the unbuilt function o, or wakes a stub.
func (r *Realm) buildFunction(o *Object) { r.buildWithRoom(o, 0) }

// buildWithRoom is buildFunction for a function that is about to get more properties.
func (r *Realm) buildWithRoom(o *Object, spare int) {
	if o.isStub() {
		r.copying.wakeStub(o)
		return
	}
	o.flags &^= flagUnbuilt
	form, length, name := formMethod, 0, ""
	if fn := o.Compiled(); fn != nil {
		form, length, name = formOfKind[fn.Kind], int(fn.Length), fn.Name
	} else {
		length, name = o.native().def.Length, o.native().def.Name
	}
	o.shape = r.builtShape(form)
	r.resizeSlots(o, len(o.shape.props)+spare, 0)
	r.RecordSteps(len(name) / BytesPerStep)
	*o.slot(0), *o.slot(1) = Int(length), r.constantString(name).Value()
	if instances := forms[form].instances; instances != nil {
		prototype := r.allocObject(r.ShapeFor(r.Intrinsic(instances)), 1)
		if form == formFunction {
			r.Add(prototype, KeyConstructor, o.Value(), Hidden)
		}
		*o.slot(2) = prototype.Value()
	}
	if PayloadOf[Bound](o.Value()) != nil {
		r.ownShape(o) // a cache for instanceof must not take it for an ordinary function
	}
}

// NewClosure returns a function that runs code within scope, which may be nil.
func (r *Realm) NewClosure(code *Code, scope *Scope) *Object {
	r.RecordAlloc(ObjectSize + 16)
	if code.shape == nil {
		code.shape = r.unbuiltShape(formOfKind[code.fn.Kind])
	}
	scope.share()
	f := &closure{Object{shape: code.shape, flags: code.flags}, code, scope}
	return &f.Object
}

// InstanceOf is the instanceof operator.
func (r *Realm) InstanceOf(v, target Value) (bool, error) {
	if !target.IsObject() {
		return false, r.TypeErrorf("the right side of instanceof is %s, not an object", Describe(target))
	}
	method, err := hasInstanceSite.GetMethod(r, target)
	switch {
	case err != nil:
		return false, err
	case method.IsUndefined() && !target.IsCallable():
		return false, r.TypeErrorf("the right side of instanceof is not callable")
	case method.IsUndefined() || r.Is(method, &FunctionHasInstance):
		return r.OrdinaryHasInstance(target, v)
	}
	result, err := r.Call(method, target, v)
	return result.ToBoolean(), err
}

var hasInstanceSite = NewSite(SymbolHasInstance.Key())

// OrdinaryHasInstance reports whether constructor's prototype is on v's chain.
func (r *Realm) OrdinaryHasInstance(constructor, v Value) (bool, error) {
	if !constructor.IsCallable() {
		return false, nil
	}
	if bound := PayloadOf[Bound](constructor); bound != nil {
		if err := r.Enter(); err != nil {
			return false, err
		}
		is, err := r.InstanceOf(v, bound.Target.Value())
		r.Leave()
		return is, err
	}
	if !v.IsObject() {
		return false, nil
	}
	proto, err := prototypeSite.Get(r, constructor)
	if err != nil {
		return false, err
	}
	if !proto.IsObject() {
		return false, r.TypeErrorf("the prototype in an instanceof check is %s, not an object", Describe(proto))
	}
	return r.Inherits(v.object(), proto.object())
}

// Inherits reports whether proto is on o's prototype chain.
func (r *Realm) Inherits(o, proto *Object) (bool, error) {
	for depth := 1; ; depth++ {
		var err error
		if o, err = o.GetPrototypeOf(r); o == nil || o == proto || err != nil {
			return o == proto, err
		}
		if depth < maxCachedDepth && !o.IsExotic() {
			continue // as the loop does, so that steps do not depend on a cache
		}
		if err := r.Step(1); err != nil {
			return false, err
		}
	}
}
