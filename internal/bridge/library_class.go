package bridge

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// ClassSpec is a pith.Class.
type ClassSpec struct {
	Name                                         string
	Go                                           reflect.Type
	New, Extends                                 any
	Methods, Mutators, Getters, Setters, Statics map[string]any
	// Holds gets a pointer to the Go type, and hands over each script value as a host.Handle.
	Holds func(target any, hold func(any)) int64
	// Copy gets a pointer to the Go type, and gives carry a *host.Handle for each script value.
	Copy func(target any, carry func(field any))
	// Built is where the Class is kept, so that every library has the same one.
	Built **Class
}

// Class is a library's class over a Go struct. A class and its ancestors have one
// address, since each embeds its parent first.
type Class struct {
	Name   string
	Go     reflect.Type
	Parent *Class
	// New is nil if script cannot make an instance.
	New any
	// Members are those of the prototype.
	Members map[string]*ClassMember
	Statics map[string]*Item

	holds                  func(target any, hold func(any)) int64
	copy                   func(target any, carry func(field any))
	constructor, prototype vm.Intrinsic
}

// ClassMember is a method, or else an accessor. Each is a Go function whose first
// parameter points to the class's type.
type ClassMember struct {
	Method, Get, Set any
	// Mutates says that Method changes its receiver.
	Mutates bool
	// implicit marks the toJSON of a type that marshals itself.
	implicit bool
}

// Class returns the class of a KindInstance, and nil for any other type.
func (t *Type) Class() *Class { return t.class }

// Dialect returns what t was planned in.
func (t *Type) Dialect() host.Dialect { return t.dialect }

// MethodSignature returns the signature of a function of a ClassMember, which
// leaves out the receiver.
func MethodSignature(fn any, dialect host.Dialect) *Signature {
	return TypeOf(reflect.TypeOf(fn), dialect).Signature().ofMethod()
}

// descendsFrom reports whether an instance of c is a t.
func (c *Class) descendsFrom(t reflect.Type) bool {
	return c != nil && (c.Go == t || c.Parent.descendsFrom(t))
}

// isClassType reports whether t, which may be nil, is a pith.Class or points to one.
func isClassType(t reflect.Type) bool {
	if t != nil && t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t != nil && t.PkgPath() == public.Value.PkgPath() && strings.HasPrefix(t.Name(), "Class[")
}

// classIn returns the class that a dialect has for t, or nil.
func classIn(dialect host.Dialect, t reflect.Type) *Class {
	if dialect.Libraries != nil {
		for _, lib := range slices.Backward(dialect.Libraries.All()) {
			if owner, ok := lib.Owner.(*Library); ok && owner.classes[t] != nil {
				return owner.classes[t]
			}
		}
	}
	return nil
}

// applyClass lets a class outrank every other rule for its type.
func (t *Type) applyClass() {
	switch g := t.Go; {
	case g.Kind() == reflect.Pointer && classIn(t.dialect, g.Elem()) != nil:
		t.Kind, t.base = KindPointer, KindPointer
	case g.Kind() != reflect.Struct:
	case isClassType(g) || g == reflect.TypeFor[Lazy]() || g == reflect.TypeFor[Import]():
		t.Kind = KindUnsupported // outside a library
	default:
		if t.class = classIn(t.dialect, g); t.class != nil {
			t.Kind, t.base = KindInstance, KindInstance
		}
	}
}

// requireClass returns the class that v describes, and makes it one of the library's.
func (lb *libraryBuilder) requireClass(where string, v any) *Class {
	spec := lb.spec.ClassSpec(v)
	if spec == nil {
		lb.failf(where, "it must be a *Class that is not nil, not this %T", v)
		return nil
	}
	if *spec.Built == nil {
		lb.buildClass(spec)
	}
	lb.include(*spec.Built)
	return *spec.Built
}

// include adds c to the library, with the classes that it refers to.
func (lb *libraryBuilder) include(c *Class) {
	if c == nil || lb.classes[c.Go] == c {
		return
	}
	if other := lb.classes[c.Go]; other != nil {
		lb.failf("class "+c.Name, "%s already has the class %s", c.Go, other.Name)
		return
	}
	lb.classes[c.Go] = c
	lb.include(c.Parent)
	lb.includeAll(c.Statics)
}

func (lb *libraryBuilder) includeAll(items map[string]*Item) {
	for _, item := range items {
		lb.include(item.Class)
		lb.includeAll(item.Members)
	}
}

func (lb *libraryBuilder) buildClass(spec *ClassSpec) {
	c := &Class{Name: spec.Name, Go: spec.Go, New: spec.New, holds: spec.Holds, copy: spec.Copy, Members: map[string]*ClassMember{}}
	*spec.Built, lb.fresh = c, append(lb.fresh, spec.Built)
	where := "class " + c.Name
	if c.Name == "" {
		lb.failf("the class of "+c.Go.String(), "it needs a Name")
	}
	if baseKind(c.Go) != KindStruct {
		lb.failf(where, "its type must be a struct with no rule of its own, not %s; wrap that in one", c.Go)
		return
	}
	if spec.Extends != nil {
		if parent := lb.requireClass(where+": Extends", spec.Extends); parent != nil {
			if c.Go.NumField() > 0 && c.Go.Field(0).Type == parent.Go {
				c.Parent = parent
			} else {
				lb.failf(where, "to extend %s, the first field of %s must be a %s, not a pointer to one", parent.Name, c.Go, parent.Go)
			}
		}
	}
	length := 0
	if c.New != nil {
		if t := lb.function(where+": New", c.New); t != nil {
			if resultCount(t) != 1 || t.Out(0) != reflect.PointerTo(c.Go) {
				lb.failf(where, "New must return a *%s, and perhaps an error; it is a %s", c.Go, t)
			}
			length = requiredCount(t)
		}
	}
	members := lb.classMembers(c, spec)
	lb.definitions = append(lb.definitions, func(lib *vm.Library) {
		class := vm.Class{
			Function: vm.Function{Name: c.Name, Length: length, Construct: c.construct}, Hidden: true,
			Members: append([]vm.Member{lib.Text("@@toStringTag", c.Name).With(vm.Configurable)}, members...),
		}
		if c.Parent != nil {
			class.Parent, class.ParentPrototype = &c.Parent.constructor, &c.Parent.prototype
		}
		lib.DefineClass(&c.constructor, &c.prototype, class)
	})
	if _, ok := spec.Statics["prototype"]; ok {
		lb.failf(where, "a static cannot be called prototype")
	}
	c.Statics = lb.add(&c.constructor, where+": Statics", spec.Statics)
}

// requiredCount is Signature.Required, which needs a dialect, for a constructor's length.
func requiredCount(t reflect.Type) int { return TypeOf(t, host.Dialect{}).Signature().Required }

func (lb *libraryBuilder) classMembers(c *Class, spec *ClassSpec) (members []vm.Member) {
	where := "class " + c.Name
	// arguments is how many script passes, or -1 for any number.
	collect := func(table string, functions map[string]any, arguments int, put func(m *ClassMember, fn any)) {
		for _, name := range slices.Sorted(maps.Keys(functions)) {
			place := where + ": " + table + property(name)
			t := lb.function(place, functions[name])
			m := c.Members[name]
			switch {
			case t == nil:
			case t.NumIn() == 0 || t.In(0) != reflect.PointerTo(c.Go):
				lb.failf(place, "its first parameter must be a *%s; it is a %s", c.Go, t)
			case arguments == 0 && (len(scriptParameters(t, 1)) > 0 || resultCount(t) == 0):
				lb.failf(place, "a getter takes no argument and returns a value; it is a %s", t)
			case arguments == 1 && len(scriptParameters(t, 1)) != 1:
				lb.failf(place, "a setter takes one argument; it is a %s", t)
			case m != nil && m.Method != nil || name == "constructor":
				lb.failf(place, "the name is taken")
			}
			if m == nil {
				m = new(ClassMember)
				c.Members[name] = m
			}
			put(m, functions[name])
		}
	}
	collect("Methods", spec.Methods, -1, func(m *ClassMember, fn any) { m.Method = fn })
	collect("Mutators", spec.Mutators, -1, func(m *ClassMember, fn any) { m.Method, m.Mutates = fn, true })
	collect("Getters", spec.Getters, 0, func(m *ClassMember, fn any) { m.Get = fn })
	collect("Setters", spec.Setters, 1, func(m *ClassMember, fn any) { m.Set = fn })
	c.addToJSON()
	for _, name := range slices.Sorted(maps.Keys(c.Members)) {
		if key := lb.memberName(where, name); lb.err == nil {
			members = append(members, c.member(key, name, c.Members[name]))
		}
	}
	return members
}

// addToJSON keeps JSON.stringify from writing {} for a type that marshals itself.
func (c *Class) addToJSON() {
	pointer := reflect.PointerTo(c.Go)
	how := marshallingOf(pointer)
	for class := c; class != nil; class = class.Parent {
		if m := class.Members["toJSON"]; how == marshalsNot || m != nil && !m.implicit {
			return
		}
	}
	signature := reflect.FuncOf([]reflect.Type{pointer}, []reflect.Type{reflect.TypeFor[json.RawMessage](), errorType}, false)
	method := reflect.MakeFunc(signature, func(in []reflect.Value) []reflect.Value {
		text, err := how.marshal(in[0].Interface())
		return []reflect.Value{reflect.ValueOf(json.RawMessage(text)), reflect.ValueOf(&err).Elem()}
	})
	c.Members["toJSON"] = &ClassMember{Method: method.Interface(), implicit: true}
}

func (c *Class) member(key, name string, m *ClassMember) vm.Member {
	if m.Method != nil {
		return vm.Computed(key, func(r *vm.Realm) vm.Value {
			return c.newMethod(r, m.Method, instanceMethod{mutates: m.Mutates}, "", name).Value()
		})
	}
	return vm.ComputedAccessor(key, func(r *vm.Realm) (get, set *vm.Object) {
		return c.newMethod(r, m.Get, instanceMethod{isGetter: true}, "get ", name), c.newMethod(r, m.Set, instanceMethod{mutates: true}, "set ", name)
	})
}
