package bridge

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pith/pith/internal/vm"
)

// ConversionError is a script value that does not fit a Go type.
type ConversionError struct {
	// steps lead to the value, innermost first.
	steps   []string
	elided  bool
	message string
	cause   error
}

// Error returns the path and the fault: `orders[2].qty: cannot use string "7" as int`.
func (e *ConversionError) Error() string {
	if len(e.steps) == 0 {
		return e.message
	}
	steps := slices.Clone(e.steps)
	slices.Reverse(steps)
	path := strings.Join(steps, "")
	if e.elided {
		path = "…" + path
	}
	return strings.TrimPrefix(path, ".") + ": " + e.message
}

// Unwrap returns the error of the Go code that refused the value, if any.
func (e *ConversionError) Unwrap() error { return e.cause }

// mismatch says that v does not fit t. reason may be empty.
func mismatch(v vm.Value, t *Type, reason string) *ConversionError {
	message := "cannot use " + describe(v) + " as " + t.Go.String()
	if reason != "" {
		message += ": " + reason
	}
	return &ConversionError{message: message}
}

// describe names v and its type.
func describe(v vm.Value) string {
	switch {
	case v.IsNullish() || v.IsSymbol() || v.IsBigInt() && v.BigInt().BitLen() > 200:
		return vm.Describe(v)
	case !v.IsObject():
		return v.TypeOf().String() + " " + vm.Describe(v)
	}
	switch data := v.Object().Payload().(type) {
	case *vm.Date:
		return "a Date"
	case vm.AnyTemporal:
		return describeTemporal(data)
	case *vm.MapData:
		return "a Map"
	case *vm.SetData:
		return "a Set"
	case *vm.ErrorData:
		return "an Error"
	case *vm.Promise:
		return "a promise"
	}
	if w := wrapperOf(v); w != nil && w.class.Kind == KindInstance {
		return "an instance of " + w.class.class.Name
	} else if w != nil {
		return "a Go " + w.class.Go.String()
	}
	return vm.Describe(v)
}

// maxPathSteps bounds a path, which for cyclic data is as long as the depth limit.
const maxPathSteps = 16

// within adds a step to the path of a ConversionError, and passes on any other error.
func within(err error, step string) error {
	if e, ok := err.(*ConversionError); ok && step != "" {
		if e.elided = len(e.steps) == maxPathSteps; !e.elided {
			e.steps = append(e.steps, step)
		}
	}
	return err
}

func index(i int) string { return "[" + strconv.Itoa(i) + "]" }

func property(name string) string {
	const longest = 80
	for i, c := range name {
		if i > longest {
			return "[" + strconv.Quote(name[:i]+"…") + "]"
		}
		if !unicode.IsLetter(c) && c != '_' && c != '$' && (i == 0 || !unicode.IsDigit(c)) && len(name) <= longest {
			return "[" + strconv.Quote(name) + "]"
		}
	}
	if name == "" {
		return `[""]`
	}
	return "." + name
}

func argumentOf(function string, i int) string { return function + ": argument " + strconv.Itoa(i+1) }

// refuse makes a TypeError of a ConversionError, and passes on any other error.
// subject and step, either of which may be empty, say what was being filled.
func (b *Bridge) refuse(err error, subject, step string) error {
	e, ok := within(err, step).(*ConversionError)
	if !ok {
		return err
	}
	if subject != "" {
		subject += ": "
	}
	return b.r.Throw(b.newError(&vm.TypeErrorPrototype, subject+e.Error(), e.cause))
}

// Typed is a Go error that script sees as a built-in kind of Error.
type Typed struct {
	Prototype *vm.Intrinsic
	Err       error
}

func (e *Typed) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *Typed) Unwrap() error { return e.Err }

// Thrown is a Go error that throws a value.
type Thrown struct{ Value any }

// Error gives the value if that is text. It runs no script.
func (e *Thrown) Error() string {
	switch v := e.Value.(type) {
	case string:
		return v
	case error:
		return v.Error()
	}
	return "pith: a value to throw"
}

// Unwrap returns Value if it is an error.
func (e *Thrown) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

// Raise returns the throw that a host function's error stands for, or the abort
// in force.
func (b *Bridge) Raise(err error) error {
	if known := b.host.Rethrow(err); known != nil {
		return known
	}
	v, failure := b.errorValue(err)
	if failure != nil {
		return failure
	}
	return b.r.Throw(v)
}

// errorValue returns the Error for err.
func (b *Bridge) errorValue(err error) (vm.Value, error) {
	if t := b.host.Front.Thrown(err); t != nil && t.Value.Host == b.host {
		return t.Value.Raw, nil
	}
	proto := &vm.ErrorPrototype
	switch err := err.(type) {
	case *Thrown:
		return b.toScript("", err.Value, 0)
	case *Typed:
		proto = err.Prototype
	case *ConversionError:
		proto = &vm.TypeErrorPrototype
	}
	v := b.newError(proto, errorText(err), err)
	return v, b.addErrorFields(v.Object(), err)
}

func (b *Bridge) newError(proto *vm.Intrinsic, message string, cause error) vm.Value {
	r := b.r
	r.RecordSteps(16)
	text, _ := r.HostString(message[:min(len(message), vm.MaxStringLength)]) // only an abort fails, and that stays in force
	v := r.NewError(r.Intrinsic(proto), text).Value()
	vm.PayloadOf[vm.ErrorData](v).Cause = cause
	return v
}

// errorText is err.Error, which need not expect a nil pointer as its receiver.
func errorText(err error) string {
	if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && v.IsNil() {
		return "a nil " + v.Type().String() + " was returned as an error"
	}
	return err.Error()
}
