package vm

import (
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pith/pith/internal/bytecode"
)

// Library is a value that owns some built-in objects, and adds members to those
// of others: globals to [GlobalObject], methods to a prototype. Once made it is
// immutable, and serves any number of realms.
//
// Its own objects can be made in any realm. What it adds shows only in the realms
// whose [LibrarySet] has it.
type Library struct {
	// RegExpLiteral, which the core sets, evaluates a regular-expression literal.
	// site belongs to the literal within the realm, starts as undefined, and may
	// keep whatever makes the next evaluation quick.
	// use is the N of its instruction, and callee the function that it is an argument of.
	RegExpLiteral func(r *Realm, literal *bytecode.RegExp, site *Value, use uint8, callee Value) (*Object, error)
	// Owner is what the library's maker wants found again through a set.
	Owner any
	// HasTypes says that the library changes how some Go type crosses into script.
	HasTypes bool

	core, late  bool
	definitions []*definition // by Intrinsic.id in the core, else by Intrinsic.index
	additions   []addition
	// sets has the latest results of LibrarySet.With. They are kept here, so
	// that they are collected with the library.
	sets     atomic.Pointer[[]*LibrarySet]
	setsLock sync.Mutex
}

type addition struct {
	to      *Intrinsic
	members []Member
}

const (
	maxCoreIntrinsics = math.MaxUint8
	maxRememberedSets = 64
)

// NewLibrary returns the library that the parts define. It makes their names
// static, so it may be called only during package initialisation.
func NewLibrary(parts ...func(*Library)) *Library { return new(Library).build(parts) }

// NewLateLibrary is NewLibrary for any time. Each realm interns the names that it uses.
func NewLateLibrary(parts ...func(*Library)) *Library { return (&Library{late: true}).build(parts) }

// NewCore is NewLibrary for the standard library, and returns the set of that
// alone. It must define all of library_known.go. Its objects are found fastest,
// and there can be 255 of them.
func NewCore(parts ...func(*Library)) *LibrarySet {
	lib := &Library{core: true, definitions: make([]*definition, int(knownIntrinsics)+1)}
	lib.build(append([]func(*Library){defineGlobalObject, defineAsyncFromSync, definePromiseThen, defineTraceLimit}, parts...))
	s := &LibrarySet{libraries: []*Library{lib}}
	copy(s.core[:], lib.definitions)
	return s
}

func defineGlobalObject(lib *Library) {
	lib.Define(&GlobalObject, Spec{Members: []Member{
		Link("globalThis", &GlobalObject),
		Constant("undefined", Undefined),
		Constant("NaN", NaN),
		Constant("Infinity", Number(inf)),
	}})
}

func (lib *Library) build(parts []func(*Library)) *Library {
	for _, define := range parts {
		define(lib)
	}
	lib.additions = slices.DeleteFunc(lib.additions, func(a addition) bool {
		d := lib.own(a.to)
		if d != nil {
			d.declared = append(d.declared, a.members...)
		}
		return d != nil
	})
	return lib
}

// own returns lib's definition of in, or nil.
func (lib *Library) own(in *Intrinsic) *definition {
	switch {
	case lib.core:
		return lib.definitions[in.id]
	case in.library == lib:
		return lib.definitions[in.index]
	}
	return nil
}

// Define makes in one of lib's objects.
func (lib *Library) Define(in *Intrinsic, spec Spec) {
	if lib.own(in) != nil || !lib.core && (in.id != 0 || in.library != nil) {
		panic("vm: an intrinsic is defined twice")
	}
	d := &definition{Spec: &spec, of: in}
	if spec.Call == nil && spec.Step != nil {
		spec.Call = nextByStep(spec.Step)
	}
	if spec.Call != nil {
		d.declared = []Member{Constant("length", Int(spec.Length)).With(Configurable), lib.Text("name", spec.Name).With(Configurable)}
	}
	d.declared, spec.Members = append(d.declared, lib.intern(spec.Members)...), nil
	switch n := len(lib.definitions); {
	case !lib.core:
		in.library, in.index = lib, n
	case in.id != 0:
		lib.definitions[in.id] = d
		return
	case n > maxCoreIntrinsics:
		panic("vm: the core is full; define the object in a library of its own")
	default:
		in.id = uint8(n)
	}
	lib.definitions = append(lib.definitions, d)
}

// Add gives in more members, which replace any of the same names. It may belong
// to another library, or be defined later by this one.
func (lib *Library) Add(in *Intrinsic, members ...Member) {
	lib.additions = append(lib.additions, addition{in, lib.intern(members)})
}

func (lib *Library) intern(members []Member) []Member {
	for i := range members {
		if m := &members[i]; !lib.late && m.key.name == nil {
			StaticKey(m.name)
		}
	}
	return members
}

// Text is a read-only string. Unlike [StaticString] it serves a late library too.
func (lib *Library) Text(name, text string) Member {
	if lib.late {
		return Computed(name, func(r *Realm) Value { return r.NewString(text).Value() }).With(0)
	}
	return Constant(name, StaticString(text).Value())
}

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
func (lib *Library) DefineClass(constructor, prototype *Intrinsic, c Class) {
	if c.Call == nil {
		c.Call = func(r *Realm, _ Value, _ Args) (Value, error) {
			return Undefined, r.TypeErrorf("constructor %s requires new", c.Name)
		}
	}
	lib.Define(constructor, Spec{
		Function: c.Function, Proto: c.Parent, instances: prototype,
		Members: append([]Member{Link("prototype", prototype).With(0)}, c.Statics...),
	})
	lib.Define(prototype, Spec{
		Proto: c.ParentPrototype, Make: c.MakePrototype, NullProto: prototype == &ObjectPrototype,
		Members: append([]Member{Link("constructor", constructor)}, c.Members...),
	})
	if !c.Hidden {
		lib.Add(&GlobalObject, Link(c.Name, constructor))
	}
}

// LibrarySet is the libraries of a realm: the core, and others in order. It is
// immutable, and equal lists nearly always give the same set, so what is worked
// out from one can be kept with it.
type LibrarySet struct {
	// core and extended have each object's definition with all that is added to it.
	core      [maxCoreIntrinsics + 1]*definition
	extended  map[*Intrinsic]*definition
	libraries []*Library
	base      *LibrarySet // without the last library
	typed     *LibrarySet
	memo      sync.Map
}

// With returns s with lib after its libraries, or s if that has lib.
func (s *LibrarySet) With(lib *Library) *LibrarySet {
	if known := lib.setFrom(s); known != nil {
		return known
	}
	if s.Has(lib) {
		return s
	}
	lib.setsLock.Lock()
	defer lib.setsLock.Unlock()
	if known := lib.setFrom(s); known != nil {
		return known
	}
	sets := []*LibrarySet{s.extend(lib)}
	if old := lib.sets.Load(); old != nil {
		sets = append(sets, (*old)[:min(len(*old), maxRememberedSets-1)]...)
	}
	lib.sets.Store(&sets)
	return sets[0]
}

func (lib *Library) setFrom(base *LibrarySet) *LibrarySet {
	if sets := lib.sets.Load(); sets != nil {
		for _, s := range *sets {
			if s.base == base {
				return s
			}
		}
	}
	return nil
}

func (s *LibrarySet) extend(lib *Library) *LibrarySet {
	next := &LibrarySet{core: s.core, extended: maps.Clone(s.extended), libraries: append(slices.Clip(s.libraries), lib), base: s}
	if next.typed = s.typed; lib.HasTypes {
		next.typed = next
	}
	for _, a := range lib.additions {
		old := next.definition(a.to)
		d := &definition{Spec: old.Spec, of: a.to, declared: slices.Concat(old.declared, a.members)}
		switch {
		case a.to.id != 0:
			next.core[a.to.id] = d
		case next.extended == nil:
			next.extended = map[*Intrinsic]*definition{a.to: d}
		default:
			next.extended[a.to] = d
		}
	}
	return next
}

func (s *LibrarySet) definition(in *Intrinsic) *definition {
	d := s.core[in.id]
	if in.library != nil {
		if d = s.extended[in]; d == nil {
			d = in.library.definitions[in.index]
		}
	}
	if d == nil {
		panic("vm: an intrinsic is used but not defined")
	}
	return d
}

// Has reports whether lib is in s.
func (s *LibrarySet) Has(lib *Library) bool { return slices.Contains(s.libraries, lib) }

// All returns the libraries, the core first. The caller must not change the slice.
func (s *LibrarySet) All() []*Library { return s.libraries }

// Typed returns s up to its last library that HasTypes, or nil if none has or s is nil.
func (s *LibrarySet) Typed() *LibrarySet {
	if s == nil {
		return nil
	}
	return s.typed
}

// Member reports whether in has a member of that name, and returns the intrinsic
// that it holds, if it does hold one.
func (s *LibrarySet) Member(in *Intrinsic, name string) (link *Intrinsic, exists bool) {
	for _, m := range slices.Backward(s.definition(in).declared) {
		if m.name == name {
			return m.link, true
		}
	}
	return nil, false
}

// Memo returns what compute gave for key, calling it if it has not yet. The result
// lives as long as s.
func Memo[K comparable, V any](s *LibrarySet, key K, compute func() V) V {
	v, ok := s.memo.Load(key)
	if !ok {
		v, _ = s.memo.LoadOrStore(key, compute())
	}
	return v.(V)
}
