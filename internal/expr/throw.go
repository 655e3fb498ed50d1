package expr

import (
	"reflect"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// Detach implements host.Evaluator. The thrown value is copied to a runtime of
// its own, as far as it is plain data; one that is not becomes its description.
func (w *worker) Detach(t *vm.Throw) error {
	r, thrown := w.host.Realm, w.host.Summarise(t)
	r.AddRoot(t)
	own := w.options.NewHost(host.Config{FieldTag: w.options.FieldTag, Adapters: w.options.Adapters})
	err := own.Look(func() (err error) {
		v := t.Value
		if data := vm.PayloadOf[vm.ErrorData](v); data != nil {
			v = w.copyError(own, v.Object(), data)
		} else if v, err = w.copy(own, v); err != nil {
			v = own.Realm.NewString(thrown.Message).Value()
		}
		thrown.Value = own.Hand(v)
		return nil
	})
	if err != nil { // a getter called a host function that panicked
		return r.Abort(err)
	}
	return own.Front.Publish(thrown)
}

func (w *worker) copy(to *host.Host, v vm.Value) (vm.Value, error) {
	if s := v.Str(); s != nil {
		return to.Realm.Adopt(s.Flat()).Value(), nil
	}
	if !v.IsObject() && !v.IsSymbol() {
		return v, nil
	}
	data, err := bridge.Detach[any](w.bridge.Bridge, w.bridge.TypeOf(anyType), v)
	if err != nil {
		return vm.Undefined, err
	}
	return bridge.ToScript(to, "", bridge.ReadOnly(data))
}

var anyType = reflect.TypeFor[any]()

var errorPrototypes = [...]*vm.Intrinsic{
	&vm.TypeErrorPrototype, &vm.ReferenceErrorPrototype, &vm.RangeErrorPrototype, &vm.SyntaxErrorPrototype,
	&vm.URIErrorPrototype, &vm.EvalErrorPrototype, &vm.AggregateErrorPrototype,
}

// copyError keeps an Error's standard class, its name, its place and those of
// its own data properties that are plain data.
func (w *worker) copyError(to *host.Host, o *vm.Object, data *vm.ErrorData) vm.Value {
	r, class := w.host.Realm, &vm.ErrorPrototype
	for _, in := range errorPrototypes {
		if r.Is(vm.ObjectOr(o.Proto(), vm.Null), in) {
			class = in
		}
	}
	twin := to.Realm.NewError(to.Realm.Intrinsic(class), nil)
	*vm.PayloadOf[vm.ErrorData](twin.Value()) = vm.ErrorData{Stack: data.Stack, Cause: data.Cause}
	define := func(k vm.Key, v vm.Value, flags vm.Flags) {
		if v, err := w.copy(to, v); err == nil {
			_ = to.Realm.Define(twin, to.Realm.TextKey(k.String()), vm.DataDescriptor(v, flags)) // a new Error takes any property
		}
	}
	if name, ok := o.Peek(vm.KeyName); ok && class == &vm.ErrorPrototype {
		define(vm.KeyName, name, vm.Hidden)
	}
	keys, _ := o.OwnKeys(r) // only an abort fails, and that stays in force
	for _, k := range keys {
		if k.IsSymbol() || k == vm.KeyStack {
			continue
		}
		if d, ok, _ := o.GetOwnProperty(r, k); ok && !d.IsAccessor() {
			define(k, d.Value, d.Flags)
		}
	}
	return twin.Value()
}
