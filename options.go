package pith

import (
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"reflect"
	"time"

	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/expr/schema"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/console"
	"github.com/pith/pith/internal/host/loader"
)

// Option configures a [Runtime]. Where two options set the same thing, the
// later one wins. The zero Option does nothing.
type Option struct{ apply func(*config) }

// config is the sum of some options.
type config struct {
	host.Config
	globals    map[string]any
	timers     bool
	modules    fs.FS
	moduleHook *loader.Hook
	// libraryTimers is timers for a library's sake.
	libraryTimers bool
	setsMethods   bool
	forExpr       bool
	checks        check.Level
	schema        *schema.Parsed
	escape        func(string) string
}

const defaultMemoryLimit = 1 << 30

func (c *config) apply(opts []Option) {
	if len(opts) == 0 {
		return
	}
	changed := *c // an option moves what it is given to the heap
	for _, opt := range opts {
		if opt.apply != nil {
			opt.apply(&changed)
		}
	}
	// These come last, since a later option may take the console away.
	if changed.Console != nil {
		changed.Libraries = changed.Libraries.With(console.Library)
	}
	if changed.timers || changed.libraryTimers && !changed.forExpr {
		changed.Libraries = changed.Libraries.With(host.Timers)
	}
	*c = changed
}

// WithTimeout aborts an entry that lasts longer than d, with
// [context.DeadlineExceeded]. Time spent in host functions and waiting for
// timers counts. The default is no timeout, as is d <= 0.
func WithTimeout(d time.Duration) Option {
	return Option{func(c *config) { c.Limits.Timeout = d }}
}

// WithStepLimit aborts an entry that takes more than n steps, with
// [ErrStepLimit]. A step is a call, a turn of a loop, or as much work in a
// built-in. Unlike time, steps are the same on every run; their exact number
// may change between releases. The default is no limit for a Runtime and 10
// million for an Expr; n <= 0 means no limit.
func WithStepLimit(n int64) Option {
	return Option{func(c *config) { c.Limits.Steps = n }}
}

// WithMemoryLimit aborts an entry with [ErrMemoryLimit] when script holds more
// than the given number of bytes. Garbage and the host's own data do not count.
// The default is 1 GiB for a Runtime and 64 MiB for an Expr; bytes <= 0 means
// no limit.
func WithMemoryLimit(bytes int64) Option {
	return Option{func(c *config) { c.Limits.Memory = bytes }}
}

// WithCallDepth makes a call nested more than n deep throw a RangeError. The
// default is 10,000, as is n <= 0.
func WithCallDepth(n int) Option {
	return Option{func(c *config) { c.Limits.Depth = n }}
}

// WithGlobals defines global variables. Each is a [ReadOnly] view, so that
// runtimes on different goroutines can share the values; a [Plain] one is a
// copy instead. Several WithGlobals options add up. Reading a global whose value
// cannot cross into script throws the TypeError that [Runtime.Set] would have returned.
func WithGlobals(globals map[string]any) Option {
	globals = maps.Clone(globals)
	return Option{func(c *config) {
		if c.globals == nil {
			c.globals = globals
			return
		}
		c.globals = maps.Clone(c.globals)
		maps.Copy(c.globals, globals)
	}}
}

// WithMethods shows script only the methods of Go types for which allow, given
// the method's Go name, returns true. By default every exported method shows,
// but an [Expr] may not call those that change their receiver. allow replaces that
// default: what it shows, a rule may call. See [IsMutator].
func WithMethods(allow func(t reflect.Type, name string) bool) Option {
	return Option{func(c *config) { c.Methods, c.setsMethods = allow, true }}
}

// WithFieldTag sets the struct tag that names a field which has no pith tag.
// The default is "json".
func WithFieldTag(tag string) Option {
	return Option{func(c *config) { c.FieldTag = tag }}
}

// WithConsole defines console, which writes each message to w in one Write.
// Without it there is no console.
func WithConsole(w io.Writer) Option {
	return Option{func(c *config) { c.Console = w }}
}

// WithTimers defines setTimeout, setInterval, clearTimeout and clearInterval.
// Timers fire during [Runtime.Await] and [Runtime.Wait], by the real clock
// whatever [WithClock] says.
func WithTimers() Option {
	return Option{func(c *config) { c.timers = true }}
}

// WithLocation sets the time zone of Date and Temporal.Now. The default is [time.Local].
func WithLocation(loc *time.Location) Option {
	return Option{func(c *config) { c.Location = loc }}
}

// WithClock sets the clock of Date and Temporal.Now. The default is [time.Now].
func WithClock(now func() time.Time) Option {
	return Option{func(c *config) { c.Now = now }}
}

// WithRandom sets the source of Math.random. Runtimes that run at the same time
// need a source each. The default is seeded at random.
func WithRandom(src rand.Source) Option {
	return Option{func(c *config) { c.Random = src }}
}

// WithoutEval makes eval and the Function constructors throw. The host's own
// [Runtime.Eval] still works.
func WithoutEval() Option {
	return Option{func(c *config) { c.Compiler = nil }}
}
