package pith

import (
	"context"
	"fmt"
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// Primitive is a Go value that chooses what it converts to, as an object with a
// Symbol.toPrimitive method does. Script sees it as an object, whatever its kind.
type Primitive interface {
	// ToPrimitive returns a Go value that crosses as a primitive.
	ToPrimitive(hint Hint) (any, error)
}

// Dynamic is a Go value whose properties are computed on demand. Script sees
// only those, and none of its fields and methods. To accept writes it may also have
//
//	Set(name string, v Value) error
//	Delete(name string) error
type Dynamic interface {
	// Get returns a property; ok is false if there is none.
	Get(name string) (v any, ok bool, err error)
	// Keys returns the names that enumerate, in order.
	Keys() []string
}

// ReadOnly returns a view of v through which script can change nothing, at any
// depth: a write throws a TypeError. Methods stay callable and do what their Go
// code does. What they return, or pass to a function that script gave them, is
// read-only too, and so is any part of the view that another function gives back
// from the same call. A [Value] is not affected.
func ReadOnly(v any) any { return bridge.ReadOnly(v) }

// Plain returns v as data that script owns: when it crosses, script gets a deep
// copy in ordinary objects and arrays, with no methods and no tie to Go. The
// copy has the names and values that JSON.stringify would write for v, tags and
// marshalers included, but a time is a Date, bytes a Uint8Array and a large
// integer a BigInt. Cycles and sharing among pointers and maps are kept.
//
// Each runtime, and each evaluation of a rule, has a copy of its own, even of a
// global. The copy counts against the limits. A func or a channel in v is a TypeError.
func Plain(v any) any { return bridge.Plain(v) }

// Async marks the function fn as running on a goroutine of its own. Script gets
// a promise, which settles during [Runtime.Await] or [Runtime.Wait].
//
// fn gets copies of script's data and of Go maps and slices, but a Go pointer as
// it is, while script runs on. A leading [context.Context] ends with the
// calling entry's context or with [Runtime.Close]. A parameter that is tied to
// the runtime ([Value], [*Object], [*Call]) is refused when fn is handed over.
//
// A parameter that is a func takes a script function. Until fn returns, any
// goroutine may call it: the call waits while the loop runs the function and, if
// the func has results, until its promise settles. It gives up when fn's context
// ends, which an abort brings about too. After fn has returned, a func with no
// results is queued as by [Runtime.Post], and any other fails.
func Async(fn any) any { return bridge.Async(fn) }

// Constructor marks the function fn, which returns an object and perhaps an
// error, as serving new. Any value of its result type is an instance of it.
func Constructor(fn any) any { return bridge.Constructor(fn) }

// Throw returns an error that, returned by a host function, throws v itself
// rather than an Error.
func Throw(v any) error { return &bridge.Thrown{Value: v} }

// TypeErrorf is [fmt.Errorf] for an error that script sees as a TypeError.
func TypeErrorf(format string, args ...any) error {
	return &bridge.Typed{Prototype: &vm.TypeErrorPrototype, Err: fmt.Errorf(format, args...)}
}

// RangeErrorf is [fmt.Errorf] for an error that script sees as a RangeError.
func RangeErrorf(format string, args ...any) error {
	return &bridge.Typed{Prototype: &vm.RangeErrorPrototype, Err: fmt.Errorf(format, args...)}
}

// Call is a call of a host function in the raw form,
//
//	func(*Call) (Value, error)
//
// which converts nothing. It is valid only until the function returns; the
// values that it gives may be kept.
type Call struct{ c bridge.Call }

// Arg returns the i'th argument, or undefined if there is none.
func (c *Call) Arg(i int) Value {
	if i < 0 {
		return Value{}
	}
	return Value{h: c.c.Hand(c.c.Args.At(i))}
}

// Len returns the number of arguments.
func (c *Call) Len() int { return len(c.c.Args) }

// This returns the call's receiver.
func (c *Call) This() Value { return Value{h: c.c.Hand(c.c.This)} }

// Context returns the entry's context, which also carries its timeout.
func (c *Call) Context() context.Context { return c.c.Host.Context() }

// Runtime returns the runtime that made the call.
func (c *Call) Runtime() *Runtime {
	c.c.Host.Expose()
	return runtimeOf(c.c.Host)
}

// Decode stores v in the variable that ptr points to. Nothing is coerced or
// rounded silently: a value that does not fit is an error that names its path,
// such as
//
//	orders[2].qty: cannot use string "7" as int
//
// An object fills a struct or a map, and leaves alone what it does not name. An
// iterable fills a slice, a function any func type, and a Go value comes back as
// itself. A value that does not fit a [encoding/json.Unmarshaler] otherwise, or
// that JSON.parse made, goes to its method. After an error a struct or a map may
// be partly filled.
//
// A func with results waits for a promise that its function returns, unless its
// result is a Value or an *Object. While script is in a host function it cannot
// wait, and a pending promise is an error: see [Async].
func (v Value) Decode(ptr any) error {
	if !v.h.Raw.IsObject() {
		return bridge.Decode(v.h, ptr)
	}
	return v.h.Host.Convert(func() error { return bridge.Decode(v.h, ptr) })
}

// As returns v decoded as a T, by the rules of [Value.Decode].
func As[T any](v Value) (T, error) {
	var result T
	err := v.Decode(&result)
	return resultOf(result, err)
}

// Export returns v as encoding/json would have decoded it: nil, bool, float64,
// string, []any or map[string]any, with cycles and sharing kept. Besides, a
// BigInt is a *big.Int, a Date a time.Time, a buffer a []byte, a Set or a typed
// array a slice, a Map with string keys a map, an Error an error, and a Go value
// itself. A Temporal.Instant or ZonedDateTime is a time.Time, and a
// Temporal.Duration of fixed length that fits a time.Duration. Anything else,
// such as a function, stays a [Value]. An instance of a class with a toJSON
// method is exported as what that returns.
func (v Value) Export() (any, error) { return As[any](v) }

// MarshalJSON returns v as JSON.stringify would, but with BigInts as digits, and
// null where that would give undefined.
func (v Value) MarshalJSON() (text []byte, err error) {
	if !v.h.Raw.IsObject() {
		return bridge.MarshalPrimitive(v.h.Raw)
	}
	err = v.h.Host.Convert(func() (err error) {
		text, err = jsoncodec.Marshal(v.h.Host.Realm, v.h.Raw)
		return err
	})
	return resultOf(text, err)
}

// A variable's initialiser runs before every init function of the package.
var _ = registerTypes()

func registerTypes() struct{} {
	bridge.Register(bridge.Public{
		Value: reflect.TypeFor[Value](), Object: reflect.TypeFor[Object](), Call: reflect.TypeFor[Call](),
		Budget: reflect.TypeFor[Budget](), Primitive: reflect.TypeFor[Primitive](),
		ToPrimitive: func(target any, hint vm.Hint) (any, error) {
			return target.(Primitive).ToPrimitive(Hint(hint))
		},
		Option: func(types host.AdapterTypes, a host.Adapter) any { return withAdapter(types, a) },
		Configure: func(change func(*host.Config)) any {
			return Option{func(c *config) { change(&c.Config) }}
		},
		Join: func(opts ...any) any {
			return Option{func(c *config) {
				for _, opt := range opts {
					opt.(Option).apply(c)
				}
			}}
		},
		Set: func(target any, name string, v host.Handle) (bool, error) {
			setter, ok := target.(interface{ Set(string, Value) error })
			if !ok {
				return false, nil
			}
			return true, setter.Set(name, Value{h: v})
		},
	})
	return struct{}{}
}

func toScript(h *host.Host, v any) (vm.Value, error) { return toScriptNamed(h, "", v) }

// toScriptNamed is toScript that names v, if it is a function.
func toScriptNamed(h *host.Host, name string, v any) (vm.Value, error) {
	if v, ok := v.(Value); ok {
		return h.Take(v.h)
	}
	return bridge.ToScript(h, name, v)
}

func errorToThrow(h *host.Host, err error) error { return bridge.Of(h).Raise(err) }
