package vm

import (
	"strings"
	"sync"
)

// Intrinsic is a built-in object, of which each realm makes its own when first
// asked. Declare one as a package variable and define it in an init function.
type Intrinsic struct {
	id          uint8
	spec        Spec
	members     []Member
	constructor *Intrinsic // of a class's prototype

	once       sync.Once
	layout     Shape // of all the members
	enumerable []*String
}

// Spec describes a built-in object, which is a function if Call or Step is set.
type Spec struct {
	Function
	// Proto defaults to Function.prototype or Object.prototype.
	Proto *Intrinsic
	// NullProto gives the object no prototype.
	NullProto bool
	// Make, if set, returns the bare object, for one that is not ordinary.
	Make    func(r *Realm, proto *Object) *Object
	Members []Member
}

var intrinsicCount uint8

func init() {
	GlobalObject.Define(Spec{Members: []Member{
		Link("globalThis", &GlobalObject),
		Constant("undefined", Undefined),
		Constant("NaN", NaN),
		Constant("Infinity", Number(inf)),
	}})
}

// Define gives in its description.
func (in *Intrinsic) Define(spec Spec) {
	if in.id != 0 {
		panic("vm: an intrinsic is defined twice")
	}
	if intrinsicCount == maxIntrinsics {
		panic("vm: too many intrinsics for the type of their ids")
	}
	intrinsicCount++
	in.id, in.spec = intrinsicCount, spec
	if spec.Call == nil && spec.Step != nil {
		in.spec.Call = nextByStep(spec.Step)
	}
	var own []Member
	if in.spec.Call != nil {
		own = []Member{
			Constant("length", Int(spec.Length)).With(Configurable),
			Constant("name", StaticString(spec.Name).Value()).With(Configurable),
		}
	}
	in.members = append(append(own, spec.Members...), in.members...)
}

// Add gives in more members, whether or not it is defined yet. It may be called
// only during package initialisation.
func (in *Intrinsic) Add(members ...Member) { in.members = append(in.members, members...) }

// Class describes a built-in constructor and its prototype.
type Class struct {
	// Function's Call may be nil for a constructor that requires new.
	Function
	// Parent is the constructor's prototype, and ParentPrototype the prototype's.
	Parent, ParentPrototype *Intrinsic
	// MakePrototype is as Spec.Make.
	MakePrototype func(r *Realm, proto *Object) *Object
	// Statics go on the constructor and Members on the prototype.
	Statics, Members []Member
	// Hidden keeps the constructor out of the global object.
	Hidden bool
}

// DefineClass defines a constructor and its prototype, and links them.
func DefineClass(constructor, prototype *Intrinsic, c Class) {
	if c.Call == nil {
		c.Call = func(r *Realm, _ Value, _ Args) (Value, error) {
			return Undefined, r.TypeErrorf("constructor %s requires new", c.Name)
		}
	}
	constructor.Define(Spec{
		Function: c.Function, Proto: c.Parent,
		Members: append([]Member{Link("prototype", prototype).With(0)}, c.Statics...),
	})
	prototype.Define(Spec{
		Proto: c.ParentPrototype, Make: c.MakePrototype, NullProto: prototype == &ObjectPrototype,
		Members: append([]Member{Link("constructor", constructor)}, c.Members...),
	})
	prototype.constructor = constructor
	if !c.Hidden {
		GlobalObject.Add(Link(c.Name, constructor))
	}
}

// Member is one property of an intrinsic. In its constructors, a name such as
// "@@iterator" means the well-known symbol.
type Member struct {
	key     Key
	flags   Flags
	value   Value
	link    *Intrinsic
	fn, set *Function
	compute func(r *Realm) Value
}

func memberKey(name string) Key {
	if symbol, ok := strings.CutPrefix(name, "@@"); ok {
		return wellKnownSymbols[symbol].Key()
	}
	return StaticKey(name)
}

func memberFunction(prefix, name string, length int, call NativeFunc) *Function {
	if call == nil {
		return nil
	}
	if symbol, ok := strings.CutPrefix(name, "@@"); ok {
		name = "[Symbol." + symbol + "]"
	}
	return &Function{Name: prefix + name, Length: length, Call: call}
}

// Method is a built-in method.
func Method(name string, length int, call NativeFunc) Member {
	return Member{key: memberKey(name), flags: Hidden, fn: memberFunction("", name, length, call)}
}

// NextMethod is the next method of a built-in iterator.
func NextMethod(step StepFunc) Member {
	m := Method("next", 0, nextByStep(step))
	m.fn.Step = step
	return m
}

// Getter is an accessor that has no setter.
func Getter(name string, get NativeFunc) Member { return Accessor(name, get, nil) }

// Accessor is an accessor; either function may be nil.
func Accessor(name string, get, set NativeFunc) Member {
	return Member{
		key: memberKey(name), flags: IsAccessor | Configurable,
		fn: memberFunction("get ", name, 0, get), set: memberFunction("set ", name, 1, set),
	}
}

// LinkedAccessor is an accessor whose getter and setter are both in.
func LinkedAccessor(name string, in *Intrinsic) Member {
	return Member{key: memberKey(name), flags: IsAccessor | Configurable, link: in}
}

// Constant is a read-only number, static string or well-known symbol.
func Constant(name string, v Value) Member { return Member{key: memberKey(name), value: v} }

// Link is a property that holds another intrinsic. A function that has two
// names, or that the engine must recognise, is an intrinsic of its own.
func Link(name string, in *Intrinsic) Member {
	return Member{key: memberKey(name), flags: Hidden, link: in}
}

// Computed is a property whose value is made when first read. An object that
// it makes is locked in an isolated realm.
func Computed(name string, compute func(r *Realm) Value) Member {
	return Member{key: memberKey(name), flags: Hidden, compute: compute}
}

// Tag is the Symbol.toStringTag property.
func Tag(tag string) Member {
	return Constant("@@toStringTag", StaticString(tag).Value()).With(Configurable)
}

// Species is the usual Symbol.species getter.
func Species() Member { return speciesMember }

// speciesMember names its symbol directly, so that Go initialises that first.
var speciesMember = Member{
	key: SymbolSpecies.Key(), flags: IsAccessor | Configurable,
	fn: memberFunction("get ", "@@species", 0, func(_ *Realm, this Value, _ Args) (Value, error) { return this, nil }),
}

// With returns m with other attributes.
func (m Member) With(flags Flags) Member {
	m.flags = m.flags&IsAccessor | flags
	return m
}

func (m *Member) make(r *Realm) Value {
	switch {
	case m.flags&IsAccessor != 0 && m.link != nil:
		return (&accessor{r.Intrinsic(m.link), r.Intrinsic(m.link)}).value()
	case m.flags&IsAccessor != 0:
		return (&accessor{r.builtinFunction(m.fn), r.builtinFunction(m.set)}).value()
	case m.link != nil:
		return r.Intrinsic(m.link).Value()
	case m.fn != nil:
		return r.builtinFunction(m.fn).Value()
	case m.compute != nil:
		v := m.compute(r)
		if r.Isolated && v.IsObject() {
			r.Lock(v.object())
		}
		return v
	}
	return m.value
}

func (r *Realm) builtinFunction(f *Function) *Object {
	if f == nil {
		return nil
	}
	r.RecordAlloc(nativeSize)
	o := newNative(f, new(native))
	o.shape = r.unbuiltShape(formMethod)
	if r.Isolated {
		r.Lock(o)
	}
	return o
}
