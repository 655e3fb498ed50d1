// Package temporalapi gives script the classes of Temporal. It reads arguments in
// the order that the specification gives, and leaves the arithmetic to package
// temporal.
package temporalapi

import (
	"fmt"
	"strings"
	"sync"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

var (
	namespace, nowObject vm.Intrinsic

	durations  class[temporal.Duration]
	instants   class[temporal.Instant]
	dates      class[temporal.PlainDate]
	dateTimes  class[temporal.PlainDateTime]
	monthDays  class[temporal.PlainMonthDay]
	times      class[temporal.Time]
	yearMonths class[temporal.PlainYearMonth]
	zonedTimes class[temporal.ZonedDateTime]

	defined sync.Once
)

// define makes the tables of some 250 members when a realm first needs them, so
// that a process without Temporal does not pay for them as it starts.
func define() {
	defined.Do(func() {
		vm.NewLateLibrary(defineNamespace, defineNow, defineDuration, defineInstant, definePlainDate,
			definePlainDateTime, definePlainMonthDay, definePlainTime, definePlainYearMonth, defineZonedDateTime)
	})
}

// Namespace returns r's Temporal object.
func Namespace(r *vm.Realm) vm.Value {
	define()
	return r.Intrinsic(&namespace).Value()
}

// NewInstant returns the Temporal.Instant of a Date's time value.
func NewInstant(r *vm.Realm, milliseconds float64) (vm.Value, error) {
	define()
	c := call{r: r}
	return c.finish(instants.new(&c, c.instantAtMilliseconds(vm.Number(milliseconds))))
}

// Locales is what the Owner of a [vm.Library] implements to bring ECMA-402 to
// Temporal, in the realms that have the library.
type Locales interface {
	// TemporalCalendar is given an identifier in lower case, and returns nil if
	// it is not that of a calendar.
	TemporalCalendar(id string) temporal.CalendarRules
	// TemporalToLocaleString is toLocaleString of one of package temporal's values.
	TemporalToLocaleString(r *vm.Realm, value fmt.Stringer, args vm.Args) (vm.Value, error)
}

func localesOf(r *vm.Realm) Locales {
	for _, lib := range r.Libraries.All() {
		if locales, ok := lib.Owner.(Locales); ok {
			return locales
		}
	}
	return nil
}

func tag(lib *vm.Library, text string) vm.Member {
	return lib.Text("@@toStringTag", text).With(vm.Configurable)
}

func defineNamespace(lib *vm.Library) {
	lib.Define(&namespace, vm.Spec{Members: []vm.Member{tag(lib, "Temporal"), vm.Link("Now", &nowObject)}})
}

// A class is the constructor and the prototype of the objects that hold a T.
type class[T fmt.Stringer] struct{ constructor, prototype vm.Intrinsic }

func className[T fmt.Stringer]() string {
	var zero T
	return temporal.ClassOf(zero)
}

// A classSpec is what sets one class apart.
type classSpec[T fmt.Stringer] struct {
	length    int
	construct func(c *call, args vm.Args) T
	// convert is the class's ToTemporal… operation.
	convert func(c *call, item, options vm.Value) T
	// compare and equal may be nil.
	compare func(a, b T) int
	equal   func(a, b T) bool
	members []vm.Member
}

func (k *class[T]) define(lib *vm.Library, spec classSpec[T]) {
	fullName := className[T]()
	name := strings.TrimPrefix(fullName, "Temporal.")
	statics := []vm.Member{function("from", 1, func(c *call, args vm.Args) vm.Value {
		return k.new(c, spec.convert(c, args.At(0), args.At(1)))
	})}
	if spec.compare != nil {
		statics = append(statics, function("compare", 2, func(c *call, args vm.Args) vm.Value {
			return vm.Int(spec.compare(spec.convert(c, args.At(0), vm.Undefined), spec.convert(c, args.At(1), vm.Undefined)))
		}))
	}
	if spec.equal != nil {
		spec.members = append(spec.members, method("equals", 1, func(c *call, this T, args vm.Args) vm.Value {
			return vm.Bool(spec.equal(this, spec.convert(c, args.At(0), vm.Undefined)))
		}))
	}
	lib.DefineClass(&k.constructor, &k.prototype, vm.Class{
		Function: vm.Function{Name: name, Length: spec.length, Construct: k.constructorOf(spec.construct)},
		Hidden:   true,
		Statics:  statics,
		Members: append(spec.members,
			method("toLocaleString", 0, toLocaleString[T]),
			method("toJSON", 0, func(c *call, this T, _ vm.Args) vm.Value { return c.newString(this.String()) }),
			vm.Method("valueOf", 0, valueOf[T]),
			tag(lib, fullName),
		),
	})
	lib.Add(&namespace, vm.Link(name, &k.constructor))
}

func (k *class[T]) constructorOf(construct func(*call, vm.Args) T) func(*vm.Realm, vm.Args, *vm.Object) (*vm.Object, error) {
	return func(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
		c := call{r: r}
		value := construct(&c, args)
		if _, err := c.finish(vm.Undefined); err != nil {
			return nil, err
		}
		proto, err := r.PrototypeFor(newTarget, &k.prototype)
		if err != nil {
			return nil, err
		}
		return newObject(r, proto, value), nil
	}
}

func newObject[T fmt.Stringer](r *vm.Realm, proto *vm.Object, value T) *vm.Object {
	o, data := vm.NewWith[vm.Temporal[T]](r, proto)
	data.Value = value
	return o
}

func (k *class[T]) new(c *call, value T) vm.Value {
	if c.err != nil {
		return vm.Undefined
	}
	return newObject(c.r, c.r.Intrinsic(&k.prototype), value).Value()
}

// of returns the T in v, or nil if v is not of the class.
func (*class[T]) of(v vm.Value) *T {
	if data := vm.PayloadOf[vm.Temporal[T]](v); data != nil {
		return &data.Value
	}
	return nil
}

func toLocaleString[T fmt.Stringer](c *call, this T, args vm.Args) vm.Value {
	locales := localesOf(c.r)
	if locales == nil {
		return c.newString(this.String())
	}
	v, err := locales.TemporalToLocaleString(c.r, this, args)
	c.check(err)
	return v
}

func valueOf[T fmt.Stringer](r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	name := className[T]()
	advice := name + ".compare(a, b)"
	if name == className[temporal.PlainMonthDay]() {
		advice = "a.equals(b)"
	}
	return vm.Undefined, r.TypeErrorf("a %s has no primitive value: use %s to compare, and toString() for text", name, advice)
}

// function and the three below are kept out of line: each inlined call would
// copy its closure into the binary.
//
//go:noinline
func function(name string, length int, body func(c *call, args vm.Args) vm.Value) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		c := call{r: r}
		return c.finish(body(&c, args))
	})
}

//go:noinline
func method[T fmt.Stringer](name string, length int, body func(c *call, this T, args vm.Args) vm.Value) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		data := vm.PayloadOf[vm.Temporal[T]](this)
		if data == nil {
			return vm.Undefined, incompatible(r, className[T](), name, this)
		}
		c := call{r: r}
		return c.finish(body(&c, data.Value, args))
	})
}

//go:noinline
func getter[T fmt.Stringer](name string, read func(r *vm.Realm, this T) vm.Value) vm.Member {
	return checkedGetter(name, func(r *vm.Realm, this T) (vm.Value, error) { return read(r, this), nil })
}

//go:noinline
func checkedGetter[T fmt.Stringer](name string, read func(r *vm.Realm, this T) (vm.Value, error)) vm.Member {
	return vm.Getter(name, func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		data := vm.PayloadOf[vm.Temporal[T]](this)
		if data == nil {
			return vm.Undefined, incompatible(r, className[T](), name, this)
		}
		return read(r, data.Value)
	})
}

func incompatible(r *vm.Realm, class, member string, this vm.Value) error {
	return r.TypeErrorf("%s.prototype.%s cannot be called on %s", class, member, vm.Describe(this))
}
