package bridge

import (
	"encoding"
	"fmt"

	"github.com/pith/pith/internal/vm"
)

// The methods by which a wrapper converts, if its type has a conversion.
var toPrimitiveFunction, toStringFunction vm.Intrinsic

func defineConvert(lib *vm.Library) {
	lib.Define(&toPrimitiveFunction, vm.Spec{Function: vm.Function{Name: "[Symbol.toPrimitive]", Length: 1, Call: toPrimitiveMethod}})
	lib.Define(&toStringFunction, vm.Spec{Function: vm.Function{Name: "toString", Call: toStringMethod}})
}

func toPrimitiveMethod(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	for _, hint := range [...]vm.Hint{vm.HintDefault, vm.HintNumber, vm.HintString} {
		if s := args.At(0).Str(); s != nil && s.Len() <= len("default") && s.String() == hint.String() {
			return convert(r, this, hint)
		}
	}
	return vm.Undefined, r.TypeErrorf("invalid hint: %s", vm.Describe(args.At(0)))
}

func toStringMethod(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	v, err := convert(r, this, vm.HintString)
	if err != nil {
		return vm.Undefined, err
	}
	s, err := r.ToString(v)
	return s.Value(), err
}

func convert(r *vm.Realm, this vm.Value, hint vm.Hint) (vm.Value, error) {
	w := inheritedWrapper(this)
	if w == nil || w.class.conversion == convertNone || !w.self.IsExotic() {
		return vm.Undefined, r.TypeErrorf("cannot convert %s, which is not the Go value that has this method", vm.Describe(this))
	}
	var result any
	var err error
	switch w.class.conversion {
	case convertPrimitive:
		err = w.ask("ToPrimitive", func(target any) (err error) {
			result, err = public.ToPrimitive(target, hint)
			return err
		})
	case convertText:
		err = w.ask("MarshalText", func(target any) error {
			text, err := target.(encoding.TextMarshaler).MarshalText()
			result = string(text)
			return err
		})
	default:
		err = w.ask("String", func(target any) error {
			result = target.(fmt.Stringer).String()
			return nil
		})
	}
	if err != nil {
		return vm.Undefined, err
	}
	v, err := w.class.b.toScript("", result, 0)
	if err == nil && v.IsObject() {
		return vm.Undefined, r.TypeErrorf("ToPrimitive of %s returned %T, which is not a primitive", w.class.Go, result)
	}
	return v, err
}

// IsName reports whether w can name a locale or a time zone by its text, as a language.Tag does.
func (w *wrapper) IsName() bool { return w.class.HasText() && w.class.Kind != KindList }

// inheritedWrapper returns the wrapper that this is or inherits from, or nil.
func inheritedWrapper(this vm.Value) *wrapper {
	o := this.Object()
	for i := 0; o != nil && i < maxIndirections; i, o = i+1, o.Proto() {
		if w := wrapperOf(o.Value()); w != nil {
			return w
		}
	}
	return nil
}
