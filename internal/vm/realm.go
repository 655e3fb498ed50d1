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
//
// Each field names the topics whose files may assign to it, or to its own fields;
// the package comment lists those. The realm's own files make it, and so may too.
type Realm struct {
	// What the interpreter reads most comes first.
	stepsLeft      int64          `owner:"budget run function"` // steps until the next poll
	bytesLeft      int64          `owner:"budget"`              // bytes until the next census
	epoch          uint64         `owner:"object library run"`  // advances when a watched object changes
	stackLimit     uintptr        `owner:"run"`                 // the address up to which the stack is known to be in use
	frame          *frame         `owner:"run"`
	plainShape     *Shape         `owner:"object"`
	arrayShape     *Shape         `owner:"object"`
	stringProto    *Object        `owner:"payload"` // once a string's property has been read
	arrayIteration arrayIteration `owner:"payload"`
	keyed          *keyedTable    `owner:"object"`
	spares         *spares        `owner:"realm object"`
	// indexedPrototypes is set once any prototype may have elements; until
	// then a hole needs no lookup.
	indexedPrototypes bool   `owner:"object"`
	keyedLookups      uint16 `owner:"object"`    // while there is no keyed table
	usedLocals        bool   `owner:"isolation"` // since the last Reset
	// ownPrototype says that script has made a prototype. Shapes and caches then refer
	// to an evaluation's objects, and through them to the host's data.
	ownPrototype bool `owner:"isolation"`

	Config `owner:"budget"`
	budget `owner:"budget function"` // a call counts its own nesting
	stack  `owner:"run"`
	// Evaluation is nil unless the realm is isolated.
	*Evaluation `owner:"isolation"`
	intrinsics  `owner:"library"`
	globals     `owner:"run"`
	jobQueue    `owner:"async"`

	locals         []Tracer              `owner:"realm"`
	sites          []*cache              `owner:"object"`
	functionShapes [functionForms]*Shape `owner:"function"` // unbuilt
	argumentShapes [2]*Shape             `owner:"function"`
	names          nameTable             `owner:"value"`
	scratch        *[scratchSize]byte    `owner:"string"` // for the next Builder
	weak           *weakState            `owner:"payload"`
	copying        *copying              `owner:"snapshot"` // nil unless parts of an image are yet to be copied
	inline         inlineStorage         `owner:"budget run"`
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
	// Locale is the default locale of ext/intl, or nil for en-US.
	Locale *string
	// Console is where the console writes, if that is among the libraries.
	Console io.Writer
	// Tools is nil unless there is a profiler or a debugger.
	Tools *Tools
	// Isolated lets the realm serve one evaluation after another: see isolation.go.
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
	r.usedLocals = true
	if l.id < len(r.locals) && r.locals[l.id] != nil {
		return pointerOf[T](r.locals[l.id])
	}
	return l.make(r)
}

func (l Local[T]) make(r *Realm) *T {
	if r.locals == nil {
		r.locals = make([]Tracer, localCount)
	}
	if r.locals[l.id] = r.copying.local(l.id); r.locals[l.id] == nil {
		r.locals[l.id] = any(new(T)).(Tracer)
	}
	r.adoptLocal(r.locals[l.id])
	return any(r.locals[l.id]).(*T)
}
