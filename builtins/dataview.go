package builtins

import (
	"math/bits"

	"github.com/pith/pith/internal/vm"
)

var dataViewConstructor vm.Intrinsic

func defineDataView(lib *vm.Library) {
	members := []vm.Member{
		dataViewGetter("buffer", func(_ *vm.Realm, view *vm.View) (vm.Value, error) {
			return view.Buffer().Object().Value(), nil
		}),
		dataViewGetter("byteLength", func(r *vm.Realm, view *vm.View) (vm.Value, error) {
			return vm.Int(len(view.Bytes())), view.RequireInBounds(r)
		}),
		dataViewGetter("byteOffset", func(r *vm.Realm, view *vm.View) (vm.Value, error) {
			return vm.Int(view.Offset()), view.RequireInBounds(r)
		}),
		vm.Tag("DataView"),
	}
	for e := range vm.ElementTypes {
		if e != vm.ElementUint8Clamped {
			members = append(members, dataViewGet(e), dataViewSet(e))
		}
	}
	lib.DefineClass(&dataViewConstructor, &vm.DataViewPrototype, vm.Class{
		Function: vm.Function{Name: "DataView", Length: 1, Construct: dataViewConstruct},
		Members:  members,
	})
}

func dataViewConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	buffer := vm.PayloadOf[vm.ArrayBuffer](args.At(0))
	if buffer == nil {
		return nil, r.TypeErrorf("a DataView needs an ArrayBuffer, not %s", vm.Describe(args.At(0)))
	}
	offset, err := r.ToIndex(args.At(1))
	if err == nil {
		err = bufferCheckRange(r, buffer, offset, 0)
	}
	if err != nil {
		return nil, err
	}
	size := int64(len(buffer.Bytes())) - offset
	switch available := size; {
	case !args.At(2).IsUndefined():
		if size, err = r.ToIndex(args.At(2)); err != nil {
			return nil, err
		}
		if size > available {
			return nil, bufferBadRange(r, offset, size)
		}
	case buffer.Spec().Resizable:
		size = vm.TrackLength
	}
	proto, err := r.PrototypeFor(newTarget, &vm.DataViewPrototype)
	if err == nil {
		err = bufferCheckRange(r, buffer, offset, max(size, 0))
	}
	if err != nil {
		return nil, err
	}
	return r.NewDataView(buffer, int(offset), int(size), proto), nil
}

func dataViewGetter(name string, get func(*vm.Realm, *vm.View) (vm.Value, error)) vm.Member {
	return vm.Getter(name, payloadNative("DataView", name, func(r *vm.Realm, d *vm.DataView, _ vm.Value, _ vm.Args) (vm.Value, error) {
		return get(r, &d.View)
	}))
}

// dataViewElement returns d's memory from index on, which has room for an e.
func dataViewElement(r *vm.Realm, d *vm.DataView, index int64, e vm.ElementType) ([]byte, error) {
	data := d.Bytes()
	if index+int64(e.Size()) <= int64(len(data)) {
		return data[index:], nil
	}
	if err := d.RequireInBounds(r); err != nil {
		return nil, err
	}
	return nil, r.RangeErrorf("offset %d is outside the bounds of the DataView", index)
}

// dataViewOrder converts between memory's byte order and the one asked for.
func dataViewOrder(e vm.ElementType, raw uint64, littleEndian vm.Value) uint64 {
	if littleEndian.ToBoolean() {
		return raw
	}
	return bits.ReverseBytes64(raw) >> (64 - 8*e.Size())
}

// dataViewGet makes GetViewValue a method.
func dataViewGet(e vm.ElementType) vm.Member {
	return payloadMethod("DataView", "get"+e.String(), 1, func(r *vm.Realm, d *vm.DataView, _ vm.Value, args vm.Args) (vm.Value, error) {
		index, err := r.ToIndex(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		data, err := dataViewElement(r, d, index, e)
		if err != nil {
			return vm.Undefined, err
		}
		return e.Decode(r, dataViewOrder(e, e.Read(data), args.At(1))), nil
	})
}

// dataViewSet makes SetViewValue a method.
func dataViewSet(e vm.ElementType) vm.Member {
	return payloadMethod("DataView", "set"+e.String(), 2, func(r *vm.Realm, d *vm.DataView, _ vm.Value, args vm.Args) (vm.Value, error) {
		index, err := r.ToIndex(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		v, err := r.ToElement(e, args.At(1))
		if err != nil {
			return vm.Undefined, err
		}
		data, err := dataViewElement(r, d, index, e)
		if err == nil {
			e.Write(data, dataViewOrder(e, e.Encode(v), args.At(2)))
		}
		return vm.Undefined, err
	})
}
