package builtins

import "github.com/pith/pith/internal/vm"

// errorType is one of the error constructors.
type errorType struct {
	name        string
	prototype   *vm.Intrinsic
	constructor *vm.Intrinsic
	length      int
	// messageAt is the position of the message among the arguments.
	messageAt int
	// finish adds the properties that come after the message.
	finish func(r *vm.Realm, o *vm.Object, args vm.Args) error
}

var (
	errorKeyErrors     = vm.StaticKey("errors")
	errorKeyError      = vm.StaticKey("error")
	errorKeySuppressed = vm.StaticKey("suppressed")
	errorDefaultName   = vm.StaticString("Error")

	errorTypes []*errorType
)

func defineError(lib *vm.Library) {
	native := func(name string, prototype *vm.Intrinsic) *errorType {
		return &errorType{name, prototype, new(vm.Intrinsic), 1, 0, errorFinishNative}
	}
	errorTypes = []*errorType{
		{"Error", &vm.ErrorPrototype, &vm.ErrorConstructor, 1, 0, errorFinishNative},
		{"AggregateError", &vm.AggregateErrorPrototype, new(vm.Intrinsic), 2, 1, errorFinishAggregate},
		{"SuppressedError", &vm.SuppressedErrorPrototype, new(vm.Intrinsic), 3, 2, errorFinishSuppressed},
		native("EvalError", &vm.EvalErrorPrototype),
		native("RangeError", &vm.RangeErrorPrototype),
		native("ReferenceError", &vm.ReferenceErrorPrototype),
		native("SyntaxError", &vm.SyntaxErrorPrototype),
		native("TypeError", &vm.TypeErrorPrototype),
		native("URIError", &vm.URIErrorPrototype),
	}
	for _, t := range errorTypes {
		class := vm.Class{
			Function: vm.Function{Name: t.name, Length: t.length, Call: t.call, Construct: t.construct},
			Members: []vm.Member{
				vm.Constant("name", vm.StaticString(t.name).Value()).With(vm.Hidden),
				vm.Constant("message", vm.EmptyString.Value()).With(vm.Hidden),
			},
		}
		if t.constructor != &vm.ErrorConstructor {
			class.Parent, class.ParentPrototype = &vm.ErrorConstructor, &vm.ErrorPrototype
		}
		lib.DefineClass(t.constructor, t.prototype, class)
	}
	lib.Add(&vm.ErrorConstructor,
		vm.Method("isError", 1, errorIsError),
		vm.Method("captureStackTrace", 2, errorCaptureStackTrace),
	)
	lib.Add(&vm.ErrorPrototype, vm.Method("toString", 0, errorToString))
}

func (t *errorType) call(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.ObjectResult(t.construct(r, args, nil))
}

func (t *errorType) construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, t.prototype)
	if err != nil {
		return nil, err
	}
	var message *vm.String
	if v := args.At(t.messageAt); !v.IsUndefined() {
		if message, err = r.ToString(v); err != nil {
			return nil, err
		}
	}
	o := r.NewError(proto, message)
	if newTarget != nil && newTarget.Compiled() != nil {
		// A subclass's constructors are not where the error arose.
		if frames, ok := r.StackOutside(newTarget); ok {
			vm.PayloadOf[vm.ErrorData](o.Value()).Stack = frames
		}
	}
	if err := t.finish(r, o, args); err != nil {
		return o, err
	}
	return o, errorPrepareStack(r, o, vm.PayloadOf[vm.ErrorData](o.Value()).Stack)
}

// errorStackPreparer is what the Owner of a library implements to bring V8's Error.prepareStackTrace.
type errorStackPreparer interface {
	PrepareStack(r *vm.Realm, o *vm.Object, frames []vm.StackFrame) error
}

func errorPrepareStack(r *vm.Realm, o *vm.Object, frames []vm.StackFrame) error {
	for _, lib := range r.Libraries.All()[1:] {
		if preparer, ok := lib.Owner.(errorStackPreparer); ok {
			return preparer.PrepareStack(r, o, frames)
		}
	}
	return nil
}

// errorInstallCause is InstallErrorCause.
func errorInstallCause(r *vm.Realm, o *vm.Object, options vm.Value) error {
	if !options.IsObject() {
		return nil
	}
	if has, err := options.Object().HasProperty(r, vm.KeyCause); !has || err != nil {
		return err
	}
	cause, err := r.GetV(options, vm.KeyCause)
	if err == nil {
		r.Add(o, vm.KeyCause, cause, vm.Hidden)
	}
	return err
}

func errorFinishNative(r *vm.Realm, o *vm.Object, args vm.Args) error {
	return errorInstallCause(r, o, args.At(1))
}

func errorFinishAggregate(r *vm.Realm, o *vm.Object, args vm.Args) error {
	r.AddRoot(o)
	if err := errorInstallCause(r, o, args.At(2)); err != nil {
		return err
	}
	it, err := r.GetIterator(args.At(0))
	if err != nil {
		return err
	}
	list := r.NewArray()
	r.Add(o, errorKeyErrors, list.Value(), vm.Hidden)
	return it.Drain(r, list)
}

func errorFinishSuppressed(r *vm.Realm, o *vm.Object, args vm.Args) error {
	r.Add(o, errorKeyError, args.At(0), vm.Hidden)
	r.Add(o, errorKeySuppressed, args.At(1), vm.Hidden)
	return nil
}

func errorIsError(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Bool(vm.PayloadOf[vm.ErrorData](args.At(0)) != nil), nil
}

// errorCaptureStackTrace is V8's: it gives an object a stack, without the calls
// from the second argument's inward.
func errorCaptureStackTrace(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, err := objectArgument(r, args.At(0), "Error.captureStackTrace")
	if err != nil {
		return vm.Undefined, err
	}
	frames, _ := r.StackOutside(args.At(1).Object())
	if err := r.SetStack(o, frames); err != nil {
		return vm.Undefined, err
	}
	return vm.Undefined, errorPrepareStack(r, o, frames)
}

func errorToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := thisObject(r, this, "Error.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	name, err := errorText(r, o, vm.KeyName, errorDefaultName)
	if err != nil {
		return vm.Undefined, err
	}
	message, err := errorText(r, o, vm.KeyMessage, vm.EmptyString)
	switch {
	case err != nil:
		return vm.Undefined, err
	case name.Len() == 0:
		return message.Value(), nil
	case message.Len() == 0:
		return name.Value(), nil
	}
	b := r.NewBuilder()
	b.WriteString(name)
	b.WriteASCII(": ")
	b.WriteString(message)
	return b.Value()
}

// errorText returns o[k] as a string, or otherwise if it is undefined.
func errorText(r *vm.Realm, o *vm.Object, k vm.Key, otherwise *vm.String) (*vm.String, error) {
	v, err := r.Get(o, k)
	if err != nil || v.IsUndefined() {
		return otherwise, err
	}
	return r.ToString(v)
}

// domException is a name that the web's DOMException has, and its legacy code.
type domException struct {
	name string
	code int32
}

var (
	invalidCharacterError = domException{"InvalidCharacterError", 5}
	dataCloneError        = domException{"DataCloneError", 25}
)

// errorDOMException throws a DOMException, or where the realm has no such class an
// Error that stands in for one.
func errorDOMException(r *vm.Realm, kind domException, message string) error {
	class, err := r.Get(r.Global(), r.TextKey("DOMException"))
	if err != nil {
		return err
	}
	if class.IsConstructor() {
		e, err := r.Construct(class, class.Object(), r.NewString(message).Value(), r.NewASCII(kind.name).Value())
		if err != nil {
			return err
		}
		return r.Throw(e.Value())
	}
	e := r.NewError(r.Intrinsic(&vm.ErrorPrototype), r.NewString(message))
	r.Add(e, vm.KeyName, r.NewASCII(kind.name).Value(), vm.Hidden)
	r.Add(e, r.TextKey("code"), vm.Int32(kind.code), vm.Hidden)
	return r.Throw(e.Value())
}
