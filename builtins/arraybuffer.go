package builtins

import "github.com/pith/pith/internal/vm"

// bufferClass is ArrayBuffer or SharedArrayBuffer, which differ in little.
type bufferClass struct {
	name                   string
	shared                 bool
	constructor, prototype *vm.Intrinsic
}

var (
	bufferPlain  = &bufferClass{"ArrayBuffer", false, new(vm.Intrinsic), &vm.ArrayBufferPrototype}
	bufferShared = &bufferClass{"SharedArrayBuffer", true, new(vm.Intrinsic), &vm.SharedArrayBufferPrototype}

	bufferKeyMaxByteLength = vm.StaticKey("maxByteLength")
)

func defineArrayBuffer(lib *vm.Library) {
	c := bufferPlain
	c.define(lib,
		c.getter("resizable", bufferIsResizable),
		c.getter("detached", func(b *vm.ArrayBuffer) vm.Value { return vm.Bool(b.IsDetached()) }),
		c.method("resize", 1, c.resize),
		c.method("transfer", 0, bufferTransfer(true)),
		c.method("transferToFixedLength", 0, bufferTransfer(false)),
	)
	lib.Add(c.constructor, vm.Method("isView", 1, bufferIsView))

	c = bufferShared
	c.define(lib, c.getter("growable", bufferIsResizable), c.method("grow", 1, c.resize))
}

func (c *bufferClass) define(lib *vm.Library, own ...vm.Member) {
	lib.DefineClass(c.constructor, c.prototype, vm.Class{
		Function: vm.Function{Name: c.name, Length: 1, Construct: c.construct},
		Statics:  []vm.Member{vm.Species()},
		Members: append([]vm.Member{
			c.getter("byteLength", func(b *vm.ArrayBuffer) vm.Value { return vm.Int(len(b.Bytes())) }),
			c.getter("maxByteLength", bufferMaxByteLength),
			c.method("slice", 2, c.slice),
			vm.Tag(c.name),
		}, own...),
	})
}

// bufferFunc is a method whose receiver has been checked.
type bufferFunc func(r *vm.Realm, b *vm.ArrayBuffer, args vm.Args) (vm.Value, error)

// payload returns v's payload, or nil unless v is a buffer of class c.
func (c *bufferClass) payload(v vm.Value) *vm.ArrayBuffer {
	if b := vm.PayloadOf[vm.ArrayBuffer](v); b != nil && b.IsShared() == c.shared {
		return b
	}
	return nil
}

func (c *bufferClass) checked(name string, f bufferFunc) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		b := c.payload(this)
		if b == nil {
			return vm.Undefined, incompatible(r, this, c.name+".prototype."+name)
		}
		return f(r, b, args)
	}
}

func (c *bufferClass) method(name string, length int, f bufferFunc) vm.Member {
	return vm.Method(name, length, c.checked(name, f))
}

func (c *bufferClass) getter(name string, get func(*vm.ArrayBuffer) vm.Value) vm.Member {
	return vm.Getter(name, c.checked(name, func(_ *vm.Realm, b *vm.ArrayBuffer, _ vm.Args) (vm.Value, error) {
		return get(b), nil
	}))
}

func (c *bufferClass) construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	length, err := r.ToIndex(args.At(0))
	if err != nil {
		return nil, err
	}
	spec := vm.BufferSpec{Length: length, Shared: c.shared}
	if options := args.At(1).Object(); options != nil {
		limit, err := r.Get(options, bufferKeyMaxByteLength)
		if err != nil {
			return nil, err
		}
		spec.Resizable = !limit.IsUndefined()
		if spec.MaxLength, err = r.ToIndex(limit); err != nil {
			return nil, err
		}
		if spec.Resizable && length > spec.MaxLength {
			return nil, bufferTooLong(r, length, spec)
		}
	}
	if spec.Proto, err = r.PrototypeFor(newTarget, c.prototype); err != nil {
		return nil, err
	}
	b, err := r.NewArrayBuffer(spec)
	if err != nil {
		return nil, err
	}
	return b.Object(), nil
}

func bufferTooLong(r *vm.Realm, length int64, spec vm.BufferSpec) error {
	return r.RangeErrorf("the length %d exceeds the buffer's maxByteLength, %d", length, spec.MaxLength)
}

// bufferCheckRange throws unless b has size bytes at offset.
func bufferCheckRange(r *vm.Realm, b *vm.ArrayBuffer, offset, size int64) error {
	if err := b.RequireAttached(r); err != nil {
		return err
	}
	if offset+size > int64(len(b.Bytes())) {
		return bufferBadRange(r, offset, size)
	}
	return nil
}

func bufferBadRange(r *vm.Realm, offset, size int64) error {
	return r.RangeErrorf("a view of %d bytes at offset %d does not fit in the buffer", size, offset)
}

func bufferIsView(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	v := args.At(0)
	return vm.Bool(vm.PayloadOf[vm.TypedArray](v) != nil || vm.PayloadOf[vm.DataView](v) != nil), nil
}

func bufferIsResizable(b *vm.ArrayBuffer) vm.Value { return vm.Bool(b.Spec().Resizable) }

func bufferMaxByteLength(b *vm.ArrayBuffer) vm.Value {
	spec := b.Spec()
	return vm.Int(max(spec.Length, spec.MaxLength))
}

// resize is also grow.
func (c *bufferClass) resize(r *vm.Realm, b *vm.ArrayBuffer, args vm.Args) (vm.Value, error) {
	if !b.Spec().Resizable {
		return vm.Undefined, r.TypeErrorf("the %s has a fixed length: it was made without maxByteLength", c.name)
	}
	length, err := r.ToIndex(args.At(0))
	if err == nil {
		err = b.RequireAttached(r)
	}
	switch spec := b.Spec(); {
	case err != nil:
		return vm.Undefined, err
	case length > spec.MaxLength:
		return vm.Undefined, bufferTooLong(r, length, spec)
	case c.shared && length < spec.Length:
		return vm.Undefined, r.RangeErrorf("a SharedArrayBuffer cannot shrink")
	}
	return vm.Undefined, b.Resize(r, length)
}

// bufferRange reads the start and end arguments of slice and its kin.
func bufferRange(r *vm.Realm, start, end vm.Value, length int) (from, to int, err error) {
	first, err := r.ToRelative(start, int64(length), 0)
	if err != nil {
		return 0, 0, err
	}
	final, err := r.ToRelative(end, int64(length), int64(length))
	return int(first), int(max(first, final)), err
}

// bufferClip returns what is left of data[from:to], now that data may have shrunk.
func bufferClip(data []byte, from, to int) []byte {
	return data[min(from, len(data)):min(to, len(data))]
}

func (c *bufferClass) slice(r *vm.Realm, b *vm.ArrayBuffer, args vm.Args) (vm.Value, error) {
	if err := b.RequireAttached(r); err != nil {
		return vm.Undefined, err
	}
	from, to, err := bufferRange(r, args.At(0), args.At(1), len(b.Bytes()))
	if err != nil {
		return vm.Undefined, err
	}
	species, err := r.SpeciesConstructor(b.Object(), c.constructor)
	if err != nil {
		return vm.Undefined, err
	}
	result, err := r.Construct(species.Value(), nil, vm.Int(to-from))
	if err != nil {
		return vm.Undefined, err
	}
	target := c.payload(result.Value())
	switch {
	case target == nil || target.Original() == b.Original() || target.IsDetached():
		return vm.Undefined, r.TypeErrorf("the species constructor did not return a new %s", c.name)
	case len(target.Bytes()) < to-from:
		return vm.Undefined, r.TypeErrorf("the species constructor returned too short a buffer")
	}
	if err := b.RequireAttached(r); err != nil {
		return vm.Undefined, err
	}
	return result.Value(), r.CopyBytes(target.Bytes(), bufferClip(b.Bytes(), from, to))
}

// bufferTransfer makes ArrayBufferCopyAndDetach a method.
func bufferTransfer(keepResizable bool) bufferFunc {
	return func(r *vm.Realm, b *vm.ArrayBuffer, args vm.Args) (_ vm.Value, err error) {
		length := int64(len(b.Bytes()))
		if !args.At(0).IsUndefined() {
			if length, err = r.ToIndex(args.At(0)); err != nil {
				return vm.Undefined, err
			}
		}
		moved, err := b.Transfer(r, length, keepResizable)
		if err != nil {
			return vm.Undefined, err
		}
		return moved.Object().Value(), nil
	}
}
