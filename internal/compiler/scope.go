package compiler

import (
	"sort"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

type bindingKind uint8

const (
	bindVar bindingKind = iota
	bindParam
	bindCatch  // a catch clause's plain parameter, which a var may redeclare
	bindHidden // the compiler's own; script cannot name it
	bindMember // holds the object of a TypeScript enum or namespace: see members
	bindSelf   // a function expression's name
	// The rest are lexical.
	bindFunction // in a block
	bindLet
	bindConst
	bindImport
)

// binding is one variable.
type binding struct {
	name  string
	scope *scope
	kind  bindingKind

	captured bool // lives in its scope's record, not a register
	used     bool
	global   bool // lives in the global scope, and is found by name
	// early says that it may be used before ready, and so needs a first value:
	// undefined for a var, otherwise the mark of the temporal dead zone.
	early bool
	// ready is the source offset from which it is known to be initialised, as
	// far as until.
	ready, until int
	writes       []int // the offsets of assignments to it, in order

	placed bool
	reg    bc.Reg
	slot   int32
}

const noOffset = 1<<31 - 1

func (b *binding) isLexical() bool { return b.kind >= bindFunction }

// readyAt reports whether code of fn at offset certainly finds b initialised.
func (b *binding) readyAt(fn *funcInfo, offset int) bool {
	return b.scope.fn == fn && offset >= b.ready && offset < b.until
}

// hasDeadZone reports whether using b too early is an error.
func (b *binding) hasDeadZone() bool { return b.kind != bindVar && b.ready > 0 }

// writtenWithin reports whether the source from start to end assigns to b.
func (b *binding) writtenWithin(start, end int) bool {
	i := sort.SearchInts(b.writes, start)
	return i < len(b.writes) && b.writes[i] < end
}

func (b *binding) inRecord() bool { return !b.global && (b.captured || b.scope.exposed) }

type scopeKind uint8

const (
	scopeBlock  scopeKind = iota
	scopeSwitch           // a block that may be entered in the middle
	scopeWith
	scopeEval // sloppy eval code, whose vars belong further out
	// The rest take var declarations.
	scopeFunction
	scopeBody // a function's body, where the parameters have a scope of their own
	scopeGlobal
	scopeModule
)

// scope is one level of variables. Those that closures capture live in a record
// that is made when the scope is entered. A direct eval or a deferred function
// keeps the scopes around it, which do not change once their unit is compiled.
type scope struct {
	parent   *scope
	depth    int // 0 in the outermost
	fn       *funcInfo
	kind     scopeKind
	bindings []*binding
	index    map[string]*binding // once there are many
	// object holds a with statement's object, or the vars that eval declares.
	// It is searched after bindings, and self after that.
	object, self *binding
	members      *members
	exposed      bool // to a direct eval
	kept         bool // by that or by a deferred function

	slots int32
	reg   bc.Reg // of the record
	// shared says that a closure certainly has the record by now, which it does if it
	// is made before the function has more than firstJump jumps.
	shared    bool
	firstJump int32
}

func (s *scope) hasRecord() bool { return s.slots > 0 || s.kind == scopeModule }

// size estimates the bytes that s holds, with a share of its function's.
func (s *scope) size() int {
	bytes := 256
	for _, b := range s.bindings {
		bytes += 160 + 8*cap(b.writes)
	}
	return bytes
}

func (s *scope) find(name string) *binding {
	if s.index != nil {
		return s.index[name]
	}
	for _, b := range s.bindings {
		if b.name == name && b != s.self {
			return b
		}
	}
	return nil
}

// declare returns s's binding for name, adding it if there is none.
func (s *scope) declare(name string, kind bindingKind) *binding {
	if b := s.find(name); b != nil {
		return b
	}
	b := s.add(name, kind)
	if s.index == nil && len(s.bindings) > 8 {
		s.index = map[string]*binding{}
		for _, b := range s.bindings {
			if b != s.self {
				s.index[b.name] = b
			}
		}
	}
	if s.index != nil {
		s.index[name] = b
	}
	return b
}

func (s *scope) add(name string, kind bindingKind) *binding {
	b := &binding{name: name, scope: s, kind: kind, until: noOffset}
	b.global = s.kind == scopeGlobal && kind != bindHidden
	b.captured = s.kind == scopeModule
	if kind == bindVar {
		b.ready = noOffset
	}
	s.bindings = append(s.bindings, b)
	return b
}

func (s *scope) hidden() *binding { return s.add("", bindHidden) }

// lookup returns the binding that name means in s, or nil for a global, and the
// scope objects that may have it first.
func (s *scope) lookup(name string) (b *binding, objects []*binding) {
	return s.lookupWithin(name, nil)
}

// lookupWithin is lookup, but stops short of the scope outside.
func (s *scope) lookupWithin(name string, outside *scope) (b *binding, objects []*binding) {
	for ; s != outside; s = s.parent {
		if b := s.find(name); b != nil {
			return b, objects
		}
		if s.members != nil && s.members.names[name] {
			return s.members.object, objects
		}
		if s.object != nil {
			objects = append(objects, s.object)
		}
		if s.self != nil && s.self.name == name {
			return s.self, objects
		}
	}
	return nil, objects
}

// varScope returns the scope that takes s's var declarations; nil is the global
// scope, seen from an indirect eval.
func (s *scope) varScope() *scope {
	for s != nil && s.kind < scopeFunction {
		s = s.parent
	}
	return s
}

type funcKind uint8

const (
	funcOrdinary funcKind = iota
	funcArrow             // or direct eval code: this and the like are the parent's
	funcMethod
	funcConstructor
	funcDerived
	funcInitializer // of a class's fields, or a static block
	funcProgram
	funcModule
)

// funcInfo is what the resolver learns of one function, script or eval.
type funcInfo struct {
	parent *funcInfo
	kind   funcKind
	strict bool
	// scope has the parameters and body the vars. They differ only if the
	// parameters contain expressions.
	scope, body *scope
	// foreign is set once the function's unit is compiled: later units only read it.
	foreign bool

	// Each of these is nil until it is used.
	this, newTarget, callee, arguments *binding
	// These belong to the class or literal around a method.
	home, fields *binding

	usesArguments bool
	// argumentsEscape says that the arguments object is used other than to read a
	// property or, as argumentsApplied says, as the list of a call of apply.
	argumentsEscape, argumentsApplied bool
	// argumentsIndexed says that a property other than its length is read.
	argumentsIndexed bool
	awaits           bool
	// evalVars are the vars that sloppy eval code declares.
	evalVars []string
}

// owner returns the function that this, super and arguments refer to.
func (f *funcInfo) owner() *funcInfo {
	for f.kind == funcArrow {
		f = f.parent
	}
	return f
}

// classInfo has the hidden variables and functions of one class.
type classInfo struct {
	scope                 *scope
	name                  *binding
	prototype, class      *binding // the home objects
	fields                *binding // the function that initialises an instance, if it needs one
	instance, static, own *funcInfo
	// held keeps computed field keys and private methods for the initialisers.
	held map[ast.ClassElement]*binding
}
