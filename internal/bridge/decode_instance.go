package bridge

import "github.com/pith/pith/internal/vm"

// This file has how an instance of a class leaves for Go. Its own properties need
// not be all that there is to it.

func (d *decoder) isInstance(o *vm.Object) bool {
	return o.Proto() != d.b.r.Intrinsic(&vm.ObjectPrototype) && o.Proto() != nil && o.Payload() == nil && o != d.converted
}

var keyToJSON = vm.StaticKey("toJSON")

// callToJSON returns what the instance o's toJSON gives; ok is false if it has none.
func (d *decoder) callToJSON(o *vm.Object) (v vm.Value, ok bool, err error) {
	r := d.b.r
	method, err := r.Get(o, keyToJSON)
	if err != nil || !method.IsCallable() {
		return vm.Undefined, false, err
	}
	if v, err = r.Call(method, o.Value(), r.NewString("").Value()); err != nil {
		return vm.Undefined, false, err
	}
	r.AddRoot(v)
	d.converted = v.Object()
	return v, true, nil
}

// isEmpty reports whether o has no property that enumerates.
func (d *decoder) isEmpty(o *vm.Object) (bool, error) {
	if shape := d.b.r.SimpleShape(o); shape != nil && shape.Len() > 0 {
		if k, flags, ok := shape.Property(0); ok && !k.IsSymbol() && flags&vm.Enumerable != 0 {
			return false, nil
		}
	}
	keys, err := d.b.r.EnumerableKeys(o)
	return len(keys) == 0, err
}

// fillFromInstance fills a struct or a map from what the instance o's toJSON gives,
// if it is to. A struct takes the own properties of one that hides nothing.
func (d *decoder) fillFromInstance(t *Type, p address, o *vm.Object) (done bool, err error) {
	empty, err := d.isEmpty(o)
	private := o.HasPrivateFields()
	if err != nil || t.base == KindStruct && !empty && !private {
		return err != nil, err
	}
	switch v, ok, err := d.callToJSON(o); {
	case err != nil:
		return true, err
	case ok:
		return true, d.decode(t, p, v)
	case empty && private:
		return true, mismatch(o.Value(), t, "all its fields are private; give its class a toJSON method")
	}
	return false, nil
}

// exportInstance is fillFromInstance for an interface.
func (d *decoder) exportInstance(o *vm.Object) (exported any, done bool, err error) {
	v, ok, err := d.callToJSON(o)
	switch {
	case err != nil:
		return nil, true, err
	case ok && v.Object() != o:
		if exported, err = d.export(v); err == nil {
			d.note(o, exported)
		}
		return exported, true, err
	case ok || !o.HasPrivateFields():
		return nil, false, nil
	}
	if empty, err := d.isEmpty(o); !empty || err != nil {
		return nil, err != nil, err
	}
	exported, err = d.exportHandle(o.Value())
	return exported, true, err
}
