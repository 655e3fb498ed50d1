package bridge

import (
	"math/big"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// boxSize is what a small value costs in an interface.
const boxSize = 16

// export returns v as encoding/json would have decoded it, where that has a form for it.
func (d *decoder) export(v vm.Value) (any, error) {
	switch v.Kind() {
	case vm.KindUndefined, vm.KindNull:
		return nil, nil
	case vm.KindBoolean:
		return v.ToBoolean(), nil
	case vm.KindNumber:
		return v.Float(), nil
	case vm.KindString:
		return d.text(v.Str())
	case vm.KindBigInt:
		return new(big.Int).Set(v.BigInt()), d.charge(int64(32 + v.BigInt().BitLen()/8))
	case vm.KindSymbol:
		return d.exportHandle(v)
	}
	if known, ok := d.exported[v.Object()]; ok {
		return known, nil
	}
	if err := d.b.r.Enter(); err != nil {
		return nil, err
	}
	exported, err := d.exportObject(v)
	d.b.r.Leave()
	return exported, err
}

func (d *decoder) exportHandle(v vm.Value) (any, error) {
	handle, err := d.hand(v)
	if err != nil {
		return nil, err
	}
	return reflect.NewAt(public.Value, addressOf(&handle)).Elem().Interface(), nil
}

// note records what o is exported as, before its contents are, to keep cycles and sharing.
func (d *decoder) note(o *vm.Object, exported any) {
	if d.exported == nil {
		d.exported = map[*vm.Object]any{}
	}
	d.exported[o] = exported
	d.b.r.AddRoot(o)
}

func (d *decoder) exportObject(v vm.Value) (any, error) {
	r, o := d.b.r, v.Object()
	if w := wrapperOf(v); w != nil && w.class.Kind != KindTime {
		var original any
		_, err := d.unwrap(&anyType, addressOf(&original), w)
		return original, err
	}
	switch data := o.Payload().(type) {
	case *vm.Date:
		if moment, valid := timeOf(r, data); valid {
			return moment, d.charge(2 * boxSize)
		}
	case vm.AnyTemporal:
		if exported := exportTemporal(data); exported != nil {
			return exported, d.charge(2 * boxSize)
		}
	case *vm.ErrorData:
		exported := d.exportError(v, data)
		d.note(o, exported)
		return exported, d.charge(int64(4*recordEntrySize + len(vm.ErrorSummary(o))))
	case *vm.TypedArray:
		return d.exportTypedArray(v, data)
	case *vm.ArrayBuffer, *vm.DataView:
		contents, _ := vm.BytesOf(v)
		return d.bytes(v, contents)
	case *vm.SetData:
		if err := r.RequestScratch(int64(data.Len()) * int64(vm.ValueSize)); err != nil {
			return nil, err
		}
		members := make([]vm.Value, 0, data.Len())
		for member := range data.All(r) {
			members = append(members, member)
		}
		r.AddRoot(vm.Values(members))
		return d.exportList(o, int64(len(members)), func(i int64) (vm.Value, error) { return members[i], nil })
	case *vm.MapData:
		return d.exportMap(v, data)
	}
	switch isArray, err := r.IsArray(v); {
	case err != nil:
		return nil, err
	case isArray:
		n, err := r.LengthOfArrayLike(o)
		if err != nil {
			return nil, err
		}
		return d.exportList(o, n, func(i int64) (vm.Value, error) { return r.GetIndex(o, i) })
	case !isRecord(o):
		return d.exportHandle(v)
	case d.isInstance(o):
		if exported, done, err := d.exportInstance(o); done {
			return exported, err
		}
	}
	record, err := d.newRecord(o)
	if err == nil {
		err = d.eachProperty(o, func(k vm.Key, v vm.Value) error { return d.exportEntry(record, keyText(r, k), v) })
	}
	return record, err
}

func (d *decoder) exportError(v vm.Value, data *vm.ErrorData) error {
	if data.Cause != nil {
		d.reuseHeld(v, data.Holds)
		return data.Cause
	}
	if d.purpose == toDetach {
		return d.host.Front.Publish(&host.Thrown{Message: vm.ErrorSummary(v.Object()), Stack: data.Stack})
	}
	_, _ = d.hand(v) // the error holds the value; only detaching refuses
	return d.host.Publish(d.b.r.Throw(v))
}

func (d *decoder) exportList(o *vm.Object, n int64, element func(i int64) (vm.Value, error)) (any, error) {
	if err := d.charge(2*boxSize + min(n, 1<<40)*2*boxSize); err != nil {
		return nil, err
	}
	items, err := vm.Make[any](d.b.r, int(n), int(n))
	if err != nil {
		return nil, err
	}
	d.note(o, items)
	for i := range items {
		v, err := element(int64(i))
		if err == nil {
			err = d.b.r.Step(1)
		}
		if err == nil {
			items[i], err = d.export(v)
		}
		if err != nil {
			return nil, within(err, index(i))
		}
	}
	return items, nil
}

// recordEntrySize is about what an entry of a map[string]any costs.
const recordEntrySize = 80

func (d *decoder) newRecord(o *vm.Object) (map[string]any, error) {
	record := map[string]any{}
	d.note(o, record)
	return record, d.charge(emptyMapSize + 3*recordEntrySize)
}

func (d *decoder) exportEntry(record map[string]any, name string, v vm.Value) error {
	err := d.charge(recordEntrySize + int64(len(name)))
	if err == nil {
		record[name], err = d.export(v)
	}
	if err != nil {
		return within(err, property(name))
	}
	return nil
}

func (d *decoder) exportMap(m vm.Value, data *vm.MapData) (any, error) {
	d.b.r.RecordSteps(data.Len())
	for key := range data.All(d.b.r) {
		if !key.IsString() {
			return d.exportHandle(m)
		}
	}
	record, err := d.newRecord(m.Object())
	if err != nil {
		return nil, err
	}
	return record, d.eachEntry(m, func(key, v vm.Value) error {
		if !key.IsString() { // a getter has added it
			return &ConversionError{message: "cannot use " + describe(key) + " as a key of map[string]any"}
		}
		name, err := d.text(key.Str())
		if err != nil {
			return err
		}
		return d.exportEntry(record, name, v)
	})
}

var typedArraySlices = map[vm.ElementType]reflect.Type{
	vm.ElementInt8: reflect.TypeFor[[]int8](), vm.ElementInt16: reflect.TypeFor[[]int16](),
	vm.ElementUint16: reflect.TypeFor[[]uint16](), vm.ElementInt32: reflect.TypeFor[[]int32](),
	vm.ElementUint32: reflect.TypeFor[[]uint32](), vm.ElementFloat16: reflect.TypeFor[[]float32](),
	vm.ElementFloat32: reflect.TypeFor[[]float32](), vm.ElementFloat64: reflect.TypeFor[[]float64](),
	vm.ElementBigInt64: reflect.TypeFor[[]int64](), vm.ElementBigUint64: reflect.TypeFor[[]uint64](),
}

func (d *decoder) exportTypedArray(v vm.Value, array *vm.TypedArray) (any, error) {
	sliceType, wide := typedArraySlices[array.Type()]
	if !wide {
		data, err := d.bytes(v, array.Bytes())
		d.note(v.Object(), data)
		return data, err
	}
	r, n, elem := d.b.r, array.Len(), d.b.TypeOf(sliceType.Elem()).unadapted()
	if err := d.charge(int64(n) * int64(elem.size)); err != nil {
		return nil, err
	}
	items, err := makeSlice(r, sliceType, n)
	if err != nil {
		return nil, err
	}
	for i := range n {
		err := r.Step(1)
		if err == nil {
			err = d.decode(elem, offset(items.UnsafePointer(), uintptr(i)*elem.size), array.At(r, int64(i)))
		}
		if err != nil {
			return nil, err
		}
	}
	d.note(v.Object(), items.Interface())
	return items.Interface(), nil
}
