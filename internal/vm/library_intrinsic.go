package vm

import "strings"

// Intrinsic names a built-in object, of which each realm makes its own when first
// asked. Declare one as a variable, and have a [Library] define it.
type Intrinsic struct {
	id      uint8    // in the core; 0 for any other
	library *Library // nil in the core
	index   int      // in the library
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

	instances *Intrinsic // the prototype property of a class
}

// Member is one property of an intrinsic. In its constructors, a name such as
// "@@iterator" means the well-known symbol.
type Member struct {
	name    string
	key     Key // of a symbol; a string's is found when the members are laid out
	flags   Flags
	value   Value
	link    *Intrinsic
	fn, set *Function
	compute func(r *Realm) Value
}

// named returns m under a name.
func (m Member) named(name string) Member {
	if m.name = name; strings.HasPrefix(name, "@@") {
		m.key = wellKnownSymbols[name[2:]].Key()
	}
	return m
}

// WellKnownSymbol returns the symbol that is Symbol[name], or nil.
func WellKnownSymbol(name string) *Symbol { return wellKnownSymbols[name] }

// MemberKey returns the key of a member's name.
func (r *Realm) MemberKey(name string) Key {
	m := Member{}.named(name)
	return Key{name: m.nameIn(r)}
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
	return Member{flags: Hidden, fn: memberFunction("", name, length, call)}.named(name)
}

// Shortcut returns the method m, which the interpreter knows as s.
func (m Member) Shortcut(s Shortcut) Member {
	m.fn.Shortcut = s
	return m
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
		flags: IsAccessor | Configurable,
		fn:    memberFunction("get ", name, 0, get), set: memberFunction("set ", name, 1, set),
	}.named(name)
}

// LinkedAccessor is an accessor whose getter and setter are both in.
func LinkedAccessor(name string, in *Intrinsic) Member {
	return Member{flags: IsAccessor | Configurable, link: in}.named(name)
}

// Constant is a read-only number, static string or well-known symbol.
func Constant(name string, v Value) Member { return Member{value: v}.named(name) }

// Link is a property that holds another intrinsic. A function that has two
// names, or that the engine must recognise, is an intrinsic of its own.
func Link(name string, in *Intrinsic) Member {
	return Member{flags: Hidden, link: in}.named(name)
}

// Computed is a property whose value is made when first read. An object that
// it makes is locked in an isolated realm.
func Computed(name string, compute func(r *Realm) Value) Member {
	return Member{flags: Hidden, compute: compute}.named(name)
}

// ComputedAccessor is Computed for an accessor; either function may be nil.
func ComputedAccessor(name string, compute func(r *Realm) (get, set *Object)) Member {
	return Member{flags: IsAccessor | Configurable, compute: func(r *Realm) Value {
		get, set := compute(r)
		r.Share(get)
		r.Share(set)
		return (&accessor{get, set}).value()
	}}.named(name)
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
	case m.flags&IsAccessor != 0 && m.compute == nil:
		return (&accessor{r.builtinFunction(m.fn), r.builtinFunction(m.set)}).value()
	case m.link != nil:
		return r.Intrinsic(m.link).Value()
	case m.fn != nil:
		return r.builtinFunction(m.fn).Value()
	case m.compute != nil:
		v := m.compute(r)
		r.Share(v.Object())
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
	r.Share(o)
	return o
}
