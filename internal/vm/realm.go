package vm

import (
	"io"
	"math/rand/v2"
	"time"

	"github.com/pith/pith/internal/bytecode"
)

// Realm is one script world: its globals, built-ins, stack and budgets. It
// belongs to one goroutine at a time. Its size is a good part of the cost of a new
// runtime, so what few scripts need belongs in a [Local].
type Realm struct {
	// What the interpreter reads most comes first.
	stepsLeft      int64   // steps until the next poll
	bytesLeft      int64   // bytes until the next census
	epoch          uint64  // advances when a watched object changes
	stackLimit     uintptr // the address up to which the stack is known to be in use
	frame          *frame
	plainShape     *Shape
	arrayShape     *Shape
	stringProto    *Object // once a string's property has been read
	arrayIteration arrayIteration
	// indexedPrototypes is set once any prototype may have elements; until
	// then a hole needs no lookup.
	indexedPrototypes bool
	usedLocals        bool // since the last Reset
	// tainted says that script has made a prototype. Shapes and caches then refer
	// to an evaluation's objects, and through them to the host's data.
	tainted bool

	Config
	budget
	stack
	// Evaluation is nil unless the realm is isolated.
	*Evaluation
	intrinsics

	global         *Object
	lexicals       map[*String]*lexical
	locals         []Tracer
	sites          []*cache
	functionShapes [functionForms]*Shape // unbuilt
	argumentShapes [2]*Shape
	names          nameTable
	jobs           []task
	running        task // its origin is also that of script that is no job
	nextJob        int
	scratch        *[scratchSize]byte // for the next Builder
	weak           *weakState
	inline         inlineStorage
}

// Config is what a realm's host decides.
type Config struct {
	// Libraries are the realm's built-ins.
	Libraries *LibrarySet
	Limits    Limits
	// Compiler serves eval and the Function constructors; if nil, they throw.
	Compiler Compiler
	// Modules serves imports; if nil, they fail.
	Modules ModuleLoader
	// Location, Now and Random may be nil for time.Local, time.Now and the
	// process's source.
	Location *time.Location
	Now      func() time.Time
	Random   rand.Source
	// Console is where the console writes, if that is among the libraries.
	Console io.Writer
	// Isolated locks every built-in object, so that a realm can serve one
	// evaluation after another.
	Isolated bool
	// Host is the embedder's own state for this realm, and a root of the census.
	Host Tracer
}

// Compiler turns source made at run time into code. The hook is told of memory
// as the work goes on, and its error is returned as it is.
type Compiler interface {
	// Eval compiles eval code; site is nil unless the eval is direct.
	Eval(src string, site *bytecode.EvalSite, hook func(bytes int) error) (*bytecode.Function, error)
	// Function compiles a script whose result is a new function.
	Function(kind bytecode.Kind, params, body string, hook func(bytes int) error) (*bytecode.Function, error)
	// Fault returns the message of an error that script is to see as a SyntaxError.
	Fault(err error) (message string, ok bool)
}

// NewRealm returns a new realm. It makes no built-in but the global object and
// Object.prototype.
func NewRealm(config Config) *Realm {
	r := new(Realm)
	r.Config, r.epoch = config, 1
	if config.Isolated {
		r.Evaluation = new(Evaluation)
	}
	r.initBudget()
	r.initStorage()
	r.global = r.Intrinsic(&GlobalObject)
	return r
}

// Global returns the global object.
func (r *Realm) Global() *Object { return r.global }

// Local names state of type T that each realm has, made on first use. *T must
// be a Tracer. If it has a method Reset(), [Realm.Reset] calls it.
type Local[T any] struct{ id int }

var localCount int

// NewLocal returns a new Local. It may be called only during package initialisation.
func NewLocal[T any, P interface {
	*T
	Tracer
}]() Local[T] {
	localCount++
	return Local[T]{localCount - 1}
}

// Of returns r's state.
func (l Local[T]) Of(r *Realm) *T {
	if r.locals == nil {
		r.locals = make([]Tracer, localCount)
	}
	if r.locals[l.id] == nil {
		r.locals[l.id] = any(new(T)).(Tracer)
		r.adoptLocal(r.locals[l.id])
	}
	r.usedLocals = true
	return any(r.locals[l.id]).(*T)
}
