package builtins

import "github.com/pith/pith/internal/vm"

// This file has a proxy's internal methods, each with the invariants that it
// holds its trap to.

// GetPrototypeOf implements vm.Exotic.
func (p *proxyData) GetPrototypeOf(r *vm.Realm, _ *vm.Object) (*vm.Object, error) {
	op, err := p.begin(r, proxyTrapGetPrototypeOf)
	if err != nil {
		return nil, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.GetPrototypeOf(r)
	}
	proto, err := op.invoke(r)
	if err != nil {
		return nil, err
	}
	if !proto.IsObject() && !proto.IsNull() {
		return nil, op.violation(r, "returned %s, not an object or null", vm.Describe(proto))
	}
	if err := op.checkPrototype(r, proto.Object()); err != nil {
		return nil, err
	}
	return proto.Object(), nil
}

// SetPrototypeOf implements vm.Exotic.
func (p *proxyData) SetPrototypeOf(r *vm.Realm, _, proto *vm.Object) (bool, error) {
	op, err := p.begin(r, proxyTrapSetPrototypeOf)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.SetPrototypeOf(r, proto)
	}
	if ok, err := op.ask(r, vm.ObjectOr(proto, vm.Null)); !ok {
		return false, err
	}
	return true, op.checkPrototype(r, proto)
}

// checkPrototype throws if the target is fixed to a prototype other than proto.
func (op *proxyOperation) checkPrototype(r *vm.Realm, proto *vm.Object) error {
	if extensible, err := op.target.IsExtensible(r); extensible || err != nil {
		return err
	}
	actual, err := op.target.GetPrototypeOf(r)
	if err == nil && actual != proto {
		return op.violation(r, "disagrees with the prototype of its non-extensible target")
	}
	return err
}

// IsExtensible implements vm.Exotic.
func (p *proxyData) IsExtensible(r *vm.Realm, _ *vm.Object) (bool, error) {
	op, err := p.begin(r, proxyTrapIsExtensible)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.IsExtensible(r)
	}
	extensible, err := op.ask(r)
	if err != nil {
		return false, err
	}
	return extensible, op.checkExtensible(r, extensible)
}

// PreventExtensions implements vm.Exotic.
func (p *proxyData) PreventExtensions(r *vm.Realm, _ *vm.Object) (bool, error) {
	op, err := p.begin(r, proxyTrapPreventExtensions)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.PreventExtensions(r)
	}
	if ok, err := op.ask(r); !ok {
		return false, err
	}
	return true, op.checkExtensible(r, false)
}

func (op *proxyOperation) checkExtensible(r *vm.Realm, claimed bool) error {
	actual, err := op.target.IsExtensible(r)
	if err == nil && actual != claimed {
		return op.violation(r, "disagrees with its target about being extensible")
	}
	return err
}

// GetOwnProperty implements vm.Exotic.
func (p *proxyData) GetOwnProperty(r *vm.Realm, _ *vm.Object, k vm.Key) (d vm.Descriptor, ok bool, err error) {
	op, err := p.begin(r, proxyTrapGetOwnProperty)
	if err != nil {
		return d, false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.GetOwnProperty(r, k)
	}
	result, err := op.invoke(r, r.KeyValue(k))
	switch {
	case err != nil:
		return d, false, err
	case result.IsUndefined():
		return d, false, op.checkAbsent(r, k)
	case !result.IsObject():
		return d, false, op.violation(r, "returned %s for %s, not an object or undefined", vm.Describe(result), k.Quote())
	}
	actual, err := op.targetProperty(r, k)
	if err != nil {
		return d, false, err
	}
	if d, err = r.ToDescriptor(result); err != nil {
		return d, false, err
	}
	d = d.Complete()
	return d, true, op.checkDescriptor(r, k, d, actual)
}

// DefineOwnProperty implements vm.Exotic.
func (p *proxyData) DefineOwnProperty(r *vm.Realm, _ *vm.Object, k vm.Key, d vm.Descriptor) (bool, error) {
	op, err := p.begin(r, proxyTrapDefine)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.DefineOwnProperty(r, k, d)
	}
	if ok, err := op.ask(r, r.KeyValue(k), r.FromDescriptor(d).Value()); !ok {
		return false, err
	}
	actual, err := op.targetProperty(r, k)
	if err != nil {
		return false, err
	}
	return true, op.checkDescriptor(r, k, d, actual)
}

// proxyTargetProperty is what the target says about one key.
type proxyTargetProperty struct {
	vm.Descriptor
	exists, extensible bool
}

func (op *proxyOperation) targetProperty(r *vm.Realm, k vm.Key) (t proxyTargetProperty, err error) {
	if t.Descriptor, t.exists, err = op.target.GetOwnProperty(r, k); err == nil {
		t.extensible, err = op.target.IsExtensible(r)
	}
	return t, err
}

// checkDescriptor throws unless the target's property could be described by d.
func (op *proxyOperation) checkDescriptor(r *vm.Realm, k vm.Key, d vm.Descriptor, actual proxyTargetProperty) error {
	r.RecordSteps(vm.CompareCost(d.Value))
	switch {
	case !actual.exists && !actual.extensible:
		return op.violation(r, "cannot add %s to a non-extensible target", k.Quote())
	case actual.exists && !d.CompatibleWith(actual.Descriptor):
		return op.violation(r, "contradicts the target's non-configurable property %s", k.Quote())
	case d.Denies(vm.Configurable) && (!actual.exists || actual.Is(vm.Configurable)):
		return op.violation(r, "has %s as non-configurable, but the target does not", k.Quote())
	case d.Denies(vm.Writable) && actual.exists && actual.Denies(vm.Configurable) && actual.Is(vm.Writable):
		return op.violation(r, "has %s as read-only, but the target does not", k.Quote())
	}
	return nil
}

// checkAbsent throws if the target has a property k that the proxy may not deny.
func (op *proxyOperation) checkAbsent(r *vm.Realm, k vm.Key) error {
	d, exists, err := op.target.GetOwnProperty(r, k)
	if !exists || err != nil {
		return err
	}
	if !d.Is(vm.Configurable) {
		return op.violation(r, "cannot deny the target's non-configurable property %s", k.Quote())
	}
	extensible, err := op.target.IsExtensible(r)
	if !extensible && err == nil {
		return op.violation(r, "cannot deny the property %s of a non-extensible target", k.Quote())
	}
	return err
}

// HasProperty implements vm.Exotic.
func (p *proxyData) HasProperty(r *vm.Realm, _ *vm.Object, k vm.Key) (bool, error) {
	op, err := p.begin(r, proxyTrapHas)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.HasProperty(r, k)
	}
	if has, err := op.ask(r, r.KeyValue(k)); has || err != nil {
		return has, err
	}
	return false, op.checkAbsent(r, k)
}

// Delete implements vm.Exotic.
func (p *proxyData) Delete(r *vm.Realm, _ *vm.Object, k vm.Key) (bool, error) {
	op, err := p.begin(r, proxyTrapDelete)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.Delete(r, k)
	}
	if ok, err := op.ask(r, r.KeyValue(k)); !ok {
		return false, err
	}
	return true, op.checkAbsent(r, k)
}

// Get implements vm.Exotic.
func (p *proxyData) Get(r *vm.Realm, _ *vm.Object, k vm.Key, receiver vm.Value) (vm.Value, error) {
	op, err := p.begin(r, proxyTrapGet)
	if err != nil {
		return vm.Undefined, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.Get(r, k, receiver)
	}
	v, err := op.invoke(r, r.KeyValue(k), receiver)
	if err != nil {
		return vm.Undefined, err
	}
	d, exists, err := op.target.GetOwnProperty(r, k)
	switch {
	case !exists || err != nil || d.Is(vm.Configurable):
		return v, err
	case d.IsAccessor() && d.Get == nil && !v.IsUndefined():
		return vm.Undefined, op.violation(r, "must return undefined for %s, which has no getter on the target", k.Quote())
	}
	return v, op.checkConstant(r, k, d, v)
}

// Set implements vm.Exotic.
func (p *proxyData) Set(r *vm.Realm, _ *vm.Object, k vm.Key, v, receiver vm.Value) (bool, error) {
	op, err := p.begin(r, proxyTrapSet)
	if err != nil {
		return false, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.Set(r, k, v, receiver)
	}
	if ok, err := op.ask(r, r.KeyValue(k), v, receiver); !ok {
		return false, err
	}
	d, exists, err := op.target.GetOwnProperty(r, k)
	switch {
	case !exists || err != nil || d.Is(vm.Configurable):
		return true, err
	case d.IsAccessor() && d.Set == nil:
		return false, op.violation(r, "cannot accept %s, which has no setter on the target", k.Quote())
	}
	return true, op.checkConstant(r, k, d, v)
}

// checkConstant throws if the non-configurable property d is fixed to a value other than v.
func (op *proxyOperation) checkConstant(r *vm.Realm, k vm.Key, d vm.Descriptor, v vm.Value) error {
	r.RecordSteps(vm.CompareCost(v))
	if d.Denies(vm.Writable) && !vm.SameValue(d.Value, v) {
		return op.violation(r, "disagrees with the value of the target's read-only property %s", k.Quote())
	}
	return nil
}

// OwnKeys implements vm.Exotic.
func (p *proxyData) OwnKeys(r *vm.Realm, _ *vm.Object) ([]vm.Key, error) {
	op, err := p.begin(r, proxyTrapOwnKeys)
	if err != nil {
		return nil, err
	}
	defer r.Leave()
	if op.method == nil {
		return op.target.OwnKeys(r)
	}
	defer r.DropRoots(r.RootMark()) // the caller may be the interpreter, which releases nothing
	result, err := op.invoke(r)
	if err != nil {
		return nil, err
	}
	keys, err := op.readKeys(r, result)
	if err != nil {
		return nil, err
	}
	if err := op.checkKeys(r, keys); err != nil {
		return nil, err
	}
	return keys, nil
}

// readKeys is CreateListFromArrayLike for property keys.
func (op *proxyOperation) readKeys(r *vm.Realm, result vm.Value) ([]vm.Key, error) {
	list := result.Object()
	if list == nil {
		return nil, op.violation(r, "returned %s, not an array-like object", vm.Describe(result))
	}
	r.AddRoot(list)
	n, err := r.LengthOfArrayLike(list)
	if err != nil {
		return nil, err
	}
	var keys vm.Keys
	r.AddRoot(&keys)
	for i := range n {
		if err := r.Step(1); err != nil {
			return nil, err
		}
		v, err := r.GetIndex(list, i)
		if err != nil {
			return nil, err
		}
		if !v.IsString() && !v.IsSymbol() {
			return nil, op.violation(r, "listed %s, which is not a string or a symbol", vm.Describe(v))
		}
		k, err := r.ToKey(v)
		if err != nil {
			return nil, err
		}
		r.RecordAlloc(32)
		keys = append(keys, k)
	}
	return keys, nil
}

// checkKeys throws unless keys are distinct and include all that the target is bound to have.
func (op *proxyOperation) checkKeys(r *vm.Realm, keys []vm.Key) error {
	if err := r.RequestScratch(int64(len(keys)) * 48); err != nil {
		return err
	}
	listed := make(map[vm.Key]bool, len(keys))
	for _, k := range keys {
		if listed[k] {
			return op.violation(r, "listed %s twice", k.Quote())
		}
		listed[k] = true
		if err := r.Step(1); err != nil {
			return err
		}
	}
	extensible, err := op.target.IsExtensible(r)
	if err != nil {
		return err
	}
	// Every key of the target is looked at before any omission is reported.
	var omitted []vm.Key
	count := 0
	err = objectEachKey(r, op.target, func(k vm.Key) error {
		d, exists, err := op.target.GetOwnProperty(r, k)
		if required := !extensible || exists && !d.Is(vm.Configurable); required && omitted == nil && !listed[k] {
			omitted = []vm.Key{k}
		}
		count++
		return err
	})
	switch {
	case err != nil:
		return err
	case omitted != nil:
		return op.violation(r, "must list %s, which the target cannot lose", omitted[0].Quote())
	case !extensible && count != len(keys):
		return op.violation(r, "listed a key that its non-extensible target lacks")
	}
	return nil
}
