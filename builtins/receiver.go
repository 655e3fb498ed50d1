package builtins

import "github.com/pith/pith/internal/vm"

// incompatible is the error for a method called on the wrong kind of value.
func incompatible(r *vm.Realm, this vm.Value, method string) error {
	return r.TypeErrorf("%s cannot be called on %s", method, vm.Describe(this))
}

// thisPayload is RequireInternalSlot: it returns this's payload, which must be a *T.
func thisPayload[T any](r *vm.Realm, this vm.Value, method string) (*T, error) {
	if data := vm.PayloadOf[T](this); data != nil {
		return data, nil
	}
	return nil, incompatible(r, this, method)
}

// thisObject returns this, which must be an object.
func thisObject(r *vm.Realm, this vm.Value, method string) (*vm.Object, error) {
	if o := this.Object(); o != nil {
		return o, nil
	}
	return nil, incompatible(r, this, method)
}

// thisPrimitive returns the primitive of the given kind that this is or wraps.
func thisPrimitive(r *vm.Realm, this vm.Value, kind vm.Kind, method string) (vm.Value, error) {
	v := this
	if box := vm.PayloadOf[vm.Boxed](this); box != nil {
		v = box.Primitive
	}
	if v.Kind() != kind {
		return vm.Undefined, incompatible(r, this, method)
	}
	return v, nil
}

// requireCallable throws unless v is a function.
func requireCallable(r *vm.Realm, v vm.Value) error {
	if v.IsCallable() {
		return nil
	}
	return r.TypeErrorf("%s is not a function", vm.Describe(v))
}
