package builtins

import (
	"fmt"

	"github.com/pith/pith/internal/vm"
)

var (
	cloneKeyTransfer = vm.StaticKey("transfer")
	cloneMethodName  = vm.StaticString("pith.clone")
)

func defineStructuredClone(lib *vm.Library) {
	lib.Add(&vm.GlobalObject, vm.Method("structuredClone", 1, structuredClone))
}

// cloneEntrySize is about what one entry of a cloner's map takes.
const cloneEntrySize = 48

// cloner is one run of HTML's structured clone algorithm.
type cloner struct {
	r      *vm.Realm
	copies map[*vm.Object]*vm.Object
}

// Trace implements vm.Tracer.
func (c *cloner) Trace(census *vm.Census) {
	census.Add(len(c.copies) * cloneEntrySize)
	for original, copied := range c.copies {
		census.Object(original)
		census.Object(copied)
	}
}

func cloneError(r *vm.Realm, format string, args ...any) error {
	return errorDOMException(r, dataCloneError, fmt.Sprintf(format, args...))
}

func structuredClone(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if len(args) == 0 {
		return vm.Undefined, r.TypeErrorf("structuredClone needs an argument")
	}
	transfers, err := cloneTransfers(r, args.At(1))
	if err != nil {
		return vm.Undefined, err
	}
	c := &cloner{r, map[*vm.Object]*vm.Object{}}
	r.AddRoot(c)
	result, err := c.value(args[0])
	if err != nil {
		return vm.Undefined, err
	}
	// Buffers are detached last, so that a failure above loses nothing.
	for v := range transfers.All(r) {
		b := vm.PayloadOf[vm.ArrayBuffer](v)
		if _, err := b.Transfer(r, int64(len(b.Bytes())), false); err != nil {
			return vm.Undefined, err
		}
	}
	return result, nil
}

// cloneTransfers returns the set of buffers that options asks to transfer.
func cloneTransfers(r *vm.Realm, options vm.Value) (*vm.Collection, error) {
	buffers := new(vm.Collection)
	if options.IsNullish() {
		return buffers, nil
	}
	if !options.IsObject() {
		return nil, r.TypeErrorf("the options of structuredClone must be an object, not %s", vm.Describe(options))
	}
	list, err := r.GetV(options, cloneKeyTransfer)
	if err != nil || list.IsUndefined() {
		return buffers, err
	}
	r.AddRoot(buffers)
	return buffers, r.Iterate(list, func(v vm.Value) error {
		switch b := vm.PayloadOf[vm.ArrayBuffer](v); {
		case b == nil || b.IsShared() || b.IsDetached() || b.IsHost():
			return cloneError(r, "%s in the transfer list is not an ArrayBuffer that can be detached", vm.Describe(v))
		case buffers.Has(r, v):
			return cloneError(r, "the transfer list has the same ArrayBuffer twice")
		}
		return buffers.Add(r, v)
	})
}

func (c *cloner) value(v vm.Value) (vm.Value, error) {
	r, o := c.r, v.Object()
	switch {
	case v.IsSymbol() || v.IsCallable():
		return vm.Undefined, cloneError(r, "%s could not be cloned", vm.Describe(v))
	case o == nil:
		return v, r.Step(1)
	case c.copies[o] != nil:
		return c.copies[o].Value(), r.Step(1)
	}
	if err := r.Enter(); err != nil {
		return vm.Undefined, err
	}
	defer r.Leave()
	defer r.DropRoots(r.RootMark())
	copied, err := c.platformObject(o)
	whole := copied != nil
	if !whole && err == nil {
		copied, err = c.shell(o)
	}
	if err != nil {
		return vm.Undefined, err
	}
	r.RecordAlloc(cloneEntrySize)
	c.copies[o] = copied
	if whole {
		return copied.Value(), nil
	}
	return copied.Value(), c.fill(copied, o)
}

// platformObject lets a class that a library wrote in JavaScript, such as Blob, copy
// its private fields or refuse: it has the method Symbol.for("pith.clone"). For any
// other object it returns nil.
func (c *cloner) platformObject(o *vm.Object) (*vm.Object, error) {
	r := c.r
	if o.IsExotic() || o.IsRealArray() || o.Proto() == r.Intrinsic(&vm.ObjectPrototype) {
		return nil, nil
	}
	method, err := r.Get(o, r.SymbolFor(cloneMethodName).Key())
	if err != nil || !method.IsCallable() {
		return nil, err
	}
	copied, err := r.Call(method, o.Value())
	if err == nil && !copied.IsObject() {
		err = cloneError(r, "%s could not be cloned", vm.Describe(o.Value()))
	}
	return copied.Object(), err
}

// shell returns the copy of o without whatever could lead back to o.
func (c *cloner) shell(o *vm.Object) (*vm.Object, error) {
	r := c.r
	switch data := o.Payload().(type) {
	case nil:
		if o.IsRealArray() {
			return r.ArrayCreate(int64(o.ArrayLength()), nil)
		}
		return r.NewObject(), nil
	case *vm.Boxed:
		if !data.Primitive.IsSymbol() {
			return r.ToObject(data.Primitive)
		}
	case *vm.Date:
		copied, _ := r.NewDate(data.Time)
		return copied, nil
	case *vm.MapData:
		copied, _ := r.NewMap()
		return copied, nil
	case *vm.SetData:
		copied, _ := r.NewSet()
		return copied, nil
	case *vm.ErrorData:
		return c.errorShell(o, data)
	case *vm.RegExp:
		return r.NewRegExp(vm.RegExp{Pattern: data.Pattern}, nil), nil
	case *vm.ArrayBuffer:
		return c.buffer(data)
	case *vm.TypedArray:
		buffer, length, err := c.view(&data.View, data.Len())
		if err != nil {
			return nil, err
		}
		return r.NewTypedArray(data.Type(), buffer, data.Offset(), length, nil).Object(), nil
	case *vm.DataView:
		buffer, length, err := c.view(&data.View, len(data.Bytes()))
		if err != nil {
			return nil, err
		}
		return r.NewDataView(buffer, data.Offset(), length, nil), nil
	case vm.HostList:
		return r.NewArray(), nil
	case vm.HostValue:
		if m, ok := data.(vm.HostMap); ok {
			if _, ok := m.MapSize(); ok {
				copied, _ := r.NewMap()
				return copied, nil
			}
		}
		return r.NewObject(), nil
	}
	return nil, cloneError(r, "an object with internal state, such as a proxy or a promise, could not be cloned")
}

// fill gives copied the contents of o.
func (c *cloner) fill(copied, o *vm.Object) error {
	switch to := copied.Payload().(type) {
	case nil:
		return objectEachEnumerable(c.r, o, false, func(k vm.Key, v vm.Value) error {
			v, err := c.value(v)
			if err != nil {
				return err
			}
			return c.r.CreateDataProperty(copied, k, v)
		})
	case *vm.MapData:
		if m, ok := o.Payload().(vm.HostMap); ok {
			return m.EachEntry(func(key, value vm.Value) (bool, error) { return true, c.entry(&to.Collection, key, value) })
		}
		return c.collection(&to.Collection, &vm.PayloadOf[vm.MapData](o.Value()).Collection)
	case *vm.SetData:
		return c.collection(&to.Collection, &vm.PayloadOf[vm.SetData](o.Value()).Collection)
	case *vm.ErrorData:
		return c.cause(copied, o)
	}
	return nil
}

func (c *cloner) collection(to, from *vm.Collection) error {
	// A getter that runs on the way must not change what is copied.
	entries := new(vm.Collection)
	c.r.AddRoot(entries)
	if err := entries.CopyFrom(c.r, from); err != nil {
		return err
	}
	for key, value := range entries.All(c.r) {
		if err := c.entry(to, key, value); err != nil {
			return err
		}
	}
	return nil
}

func (c *cloner) entry(to *vm.Collection, key, value vm.Value) error {
	key, err := c.value(key)
	if err == nil {
		value, err = c.value(value)
	}
	if err != nil {
		return err
	}
	return to.Set(c.r, key, value)
}

// errorShell keeps an error's standard type, its message and its stack.
func (c *cloner) errorShell(o *vm.Object, data *vm.ErrorData) (*vm.Object, error) {
	r := c.r
	name, err := errorText(r, o, vm.KeyName, errorDefaultName)
	if err != nil {
		return nil, err
	}
	proto := &vm.ErrorPrototype
	for _, t := range errorTypes {
		if t.messageAt == 0 && name.Len() == len(t.name) && name.String() == t.name {
			proto = t.prototype
		}
	}
	var message *vm.String
	d, ok, err := o.GetOwnProperty(r, vm.KeyMessage)
	if ok && d.IsData() {
		message, err = r.ToString(d.Value)
	}
	if err != nil {
		return nil, err
	}
	stack, err := r.Get(o, vm.KeyStack)
	if err != nil {
		return nil, err
	}
	copied := r.NewError(r.Intrinsic(proto), message)
	*vm.PayloadOf[vm.ErrorData](copied.Value()) = *data
	if stack.IsString() {
		err = r.Set(copied, vm.KeyStack, stack)
	}
	return copied, err
}

func (c *cloner) cause(copied, o *vm.Object) error {
	d, ok, err := o.GetOwnProperty(c.r, vm.KeyCause)
	if !ok || !d.IsData() {
		return err
	}
	cause, err := c.value(d.Value)
	if err == nil {
		c.r.Add(copied, vm.KeyCause, cause, vm.Hidden)
	}
	return err
}

func (c *cloner) buffer(b *vm.ArrayBuffer) (*vm.Object, error) {
	switch {
	case b.IsShared():
		return b.Alias(c.r).Object(), nil
	case b.IsDetached():
		return nil, cloneError(c.r, "a detached ArrayBuffer could not be cloned")
	}
	copied, err := c.r.NewArrayBuffer(b.Spec())
	if err != nil {
		return nil, err
	}
	return copied.Object(), c.r.CopyBytes(copied.Bytes(), b.Bytes())
}

// view returns the buffer and the length for the copy of v, whose length now is n.
func (c *cloner) view(v *vm.View, n int) (*vm.ArrayBuffer, int, error) {
	if v.OutOfBounds() {
		return nil, 0, cloneError(c.r, "a view that is detached or out of bounds could not be cloned")
	}
	copied, err := c.value(v.Buffer().Object().Value())
	if err != nil {
		return nil, 0, err
	}
	buffer := vm.PayloadOf[vm.ArrayBuffer](copied)
	// A getter may have grown the original since it was copied.
	if len(buffer.Bytes()) < v.Offset()+len(v.Bytes()) {
		return nil, 0, cloneError(c.r, "a buffer grew while it was being cloned")
	}
	if v.TracksLength() {
		n = vm.TrackLength
	}
	return buffer, n, nil
}
