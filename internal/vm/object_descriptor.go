package vm

// Flags are a property's attributes.
type Flags uint8

// The attributes, and their usual combinations.
const (
	Writable Flags = 1 << iota
	Enumerable
	Configurable
	// IsAccessor marks a property that has a getter and a setter instead of a value.
	IsAccessor
	// lazy marks a slot that may hold Empty until it is first read.
	lazy

	// Plain is what assignment and literals give a property.
	Plain = Writable | Enumerable | Configurable
	// Hidden is what built-in methods have.
	Hidden = Writable | Configurable
)

// Fields says which fields a Descriptor has.
type Fields uint8

// The fields of a descriptor. The first three equal their Flags.
const (
	HasWritable Fields = 1 << iota
	HasEnumerable
	HasConfigurable
	HasValue
	HasGet
	HasSet
)

// Descriptor is a property descriptor. A nil Get or Set is undefined.
type Descriptor struct {
	Value    Value
	Get, Set *Object
	Flags    Flags
	Has      Fields
}

type accessor struct{ get, set *Object }

// DataDescriptor returns a complete data descriptor.
func DataDescriptor(v Value, flags Flags) Descriptor {
	return Descriptor{Value: v, Flags: flags & Plain, Has: HasValue | HasWritable | HasEnumerable | HasConfigurable}
}

// AccessorDescriptor returns a complete accessor descriptor.
func AccessorDescriptor(get, set *Object, flags Flags) Descriptor {
	return Descriptor{Get: get, Set: set, Flags: flags & (Enumerable | Configurable), Has: HasGet | HasSet | HasEnumerable | HasConfigurable}
}

// IsAccessor is IsAccessorDescriptor.
func (d Descriptor) IsAccessor() bool { return d.Has&(HasGet|HasSet) != 0 }

// IsData is IsDataDescriptor.
func (d Descriptor) IsData() bool { return d.Has&(HasValue|HasWritable) != 0 }

// Is reports whether d has all the given attributes, and they are true.
func (d Descriptor) Is(flags Flags) bool { return d.Flags&Flags(d.Has)&flags == flags }

// Denies reports whether d has one of the given attributes, and it is false.
func (d Descriptor) Denies(flags Flags) bool { return ^d.Flags&Flags(d.Has)&flags != 0 }

// Complete is CompletePropertyDescriptor.
func (d Descriptor) Complete() Descriptor {
	if d.IsAccessor() {
		return AccessorDescriptor(d.Get, d.Set, d.Flags&Flags(d.Has))
	}
	return DataDescriptor(d.Value, d.Flags&Flags(d.Has))
}

// CompatibleWith reports whether d may be applied to an existing property.
func (d Descriptor) CompatibleWith(current Descriptor) bool {
	switch {
	case current.Is(Configurable):
		return true
	case d.Is(Configurable), d.Has&HasEnumerable != 0 && d.Is(Enumerable) != current.Is(Enumerable):
		return false
	case current.IsAccessor():
		return !d.IsData() && (d.Has&HasGet == 0 || d.Get == current.Get) && (d.Has&HasSet == 0 || d.Set == current.Set)
	case d.IsAccessor():
		return false
	}
	return current.Is(Writable) || !d.Is(Writable) && (d.Has&HasValue == 0 || SameValue(d.Value, current.Value))
}

// appliedTo returns current with the fields that d has.
func (d Descriptor) appliedTo(current Descriptor) Descriptor {
	switch {
	case d.IsAccessor() && !current.IsAccessor():
		current = AccessorDescriptor(nil, nil, current.Flags)
	case d.IsData() && current.IsAccessor():
		current = DataDescriptor(Undefined, current.Flags)
	}
	if d.Has&HasValue != 0 {
		current.Value = d.Value
	}
	if d.Has&HasGet != 0 {
		current.Get = d.Get
	}
	if d.Has&HasSet != 0 {
		current.Set = d.Set
	}
	given := Flags(d.Has) & Plain
	current.Flags = current.Flags&^given | d.Flags&given
	return current
}

// element is a property as it is stored: a value or an accessor.
type element struct {
	value Value
	flags Flags
}

func (e element) descriptor() Descriptor {
	if e.flags&IsAccessor != 0 {
		a := e.value.accessor()
		return AccessorDescriptor(a.get, a.set, e.flags)
	}
	return DataDescriptor(e.value, e.flags)
}

// stored returns the stored form of the complete descriptor d.
func (r *Realm) stored(d Descriptor) element {
	if d.IsAccessor() {
		r.RecordAlloc(16)
		return element{(&accessor{d.Get, d.Set}).value(), d.Flags | IsAccessor}
	}
	return element{d.Value, d.Flags}
}

var (
	keyWritable     = StaticKey("writable")
	keyEnumerable   = StaticKey("enumerable")
	keyConfigurable = StaticKey("configurable")
	keyGet          = StaticKey("get")
	keySet          = StaticKey("set")

	dataDescriptors = NewTemplate("value", "writable", "enumerable", "configurable")
)

type descriptorField struct {
	key   Key
	field Fields
}

// ToDescriptor is ToPropertyDescriptor.
func (r *Realm) ToDescriptor(v Value) (d Descriptor, err error) {
	o := v.Object()
	if o == nil {
		return d, r.TypeErrorf("a property descriptor must be an object, not %s", Describe(v))
	}
	for _, f := range [...]descriptorField{
		{keyEnumerable, HasEnumerable}, {keyConfigurable, HasConfigurable}, {KeyValue, HasValue},
		{keyWritable, HasWritable}, {keyGet, HasGet}, {keySet, HasSet},
	} {
		x, has, err := r.getIfPresent(o, f.key)
		if err != nil {
			return d, err
		}
		if !has {
			continue
		}
		d.Has |= f.field
		switch {
		case f.field == HasValue:
			d.Value = x
		case f.field < HasValue:
			if x.ToBoolean() {
				d.Flags |= Flags(f.field)
			}
		case !x.IsUndefined() && !x.IsCallable():
			return d, r.TypeErrorf("a %ster must be a function, not %s", f.key, Describe(x))
		case f.field == HasGet:
			d.Get = x.Object()
		default:
			d.Set = x.Object()
		}
	}
	if d.IsAccessor() && d.IsData() {
		return d, r.TypeErrorf("a property cannot have both accessors and a value or writable attribute")
	}
	return d, nil
}

// getIfPresent is HasProperty and then Get, in one lookup where script cannot tell.
func (r *Realm) getIfPresent(o *Object, k Key) (v Value, has bool, err error) {
	if e := r.keyedCase(o, k); e != nil && e.flags&IsAccessor == 0 {
		r.Hold(e.holds(o))
		return e.holds(o), e.slot() != &absent, nil
	}
	if e, holder := r.lookup(o, k); holder == nil || !holder.IsExotic() && e.flags&IsAccessor == 0 {
		r.Hold(e.value)
		return e.value, holder != nil, nil
	}
	if has, err = o.HasProperty(r, k); has && err == nil {
		v, err = r.Get(o, k)
	}
	return v, has, err
}

// FromDescriptor is FromPropertyDescriptor.
func (r *Realm) FromDescriptor(d Descriptor) *Object {
	if d.Has == DataDescriptor(Undefined, 0).Has {
		return dataDescriptors.New(r, d.Value, Bool(d.Is(Writable)), Bool(d.Is(Enumerable)), Bool(d.Is(Configurable)))
	}
	o := r.NewObject()
	add := func(k Key, field Fields, v Value) {
		if d.Has&field != 0 {
			r.Add(o, k, v, Plain)
		}
	}
	add(KeyValue, HasValue, d.Value)
	add(keyWritable, HasWritable, Bool(d.Is(Writable)))
	add(keyGet, HasGet, ObjectOr(d.Get, Undefined))
	add(keySet, HasSet, ObjectOr(d.Set, Undefined))
	add(keyEnumerable, HasEnumerable, Bool(d.Is(Enumerable)))
	add(keyConfigurable, HasConfigurable, Bool(d.Is(Configurable)))
	return o
}
