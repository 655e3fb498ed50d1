package builtins

import "github.com/pith/pith/internal/vm"

// A realm is the only agent that sees its shared memory, so plain reads and
// writes are atomic.

var atomicsObject vm.Intrinsic

func defineAtomics(lib *vm.Library) {
	lib.Define(&atomicsObject, vm.Spec{Members: []vm.Member{
		atomicsModify("add", func(old, v uint64) uint64 { return old + v }),
		atomicsModify("and", func(old, v uint64) uint64 { return old & v }),
		vm.Method("compareExchange", 4, atomicsCompareExchange),
		atomicsModify("exchange", func(_, v uint64) uint64 { return v }),
		vm.Method("isLockFree", 1, atomicsIsLockFree),
		vm.Method("load", 2, atomicsLoad),
		atomicsModify("or", func(old, v uint64) uint64 { return old | v }),
		vm.Method("pause", 0, func(*vm.Realm, vm.Value, vm.Args) (vm.Value, error) { return vm.Undefined, nil }),
		vm.Method("store", 3, atomicsStore),
		atomicsModify("sub", func(old, v uint64) uint64 { return old - v }),
		atomicsModify("xor", func(old, v uint64) uint64 { return old ^ v }),
		vm.Tag("Atomics"),
	}})
	lib.Add(&vm.GlobalObject, vm.Link("Atomics", &atomicsObject))
}

// atomicsCell is one element of an integer typed array.
type atomicsCell struct {
	array *vm.TypedArray
	index int
}

// atomicsArray is ValidateIntegerTypedArray.
func atomicsArray(r *vm.Realm, v vm.Value) (*vm.TypedArray, error) {
	t := vm.PayloadOf[vm.TypedArray](v)
	if t == nil || t.Type().IsFloat() || t.Type() == vm.ElementUint8Clamped {
		return nil, r.TypeErrorf("%s is not an integer typed array", vm.Describe(v))
	}
	return t, t.RequireInBounds(r)
}

// atomicsCellOf is ValidateAtomicAccess.
func atomicsCellOf(r *vm.Realm, t *vm.TypedArray, indexArg vm.Value) (atomicsCell, error) {
	length := t.Len()
	index, err := r.ToIndex(indexArg)
	if err == nil && index >= int64(length) {
		err = atomicsBadIndex(r, index)
	}
	return atomicsCell{t, int(index)}, err
}

func atomicsBadIndex(r *vm.Realm, index int64) error {
	return r.RangeErrorf("index %d is outside the typed array", index)
}

// atomicsAccess reads an operation's arguments: an array, an index, and as many
// values as operands has room for. It returns the one element that they name.
func atomicsAccess(r *vm.Realm, args vm.Args, operands []vm.Value) (typedSpan, error) {
	t, err := atomicsArray(r, args.At(0))
	if err != nil {
		return typedSpan{}, err
	}
	cell, err := atomicsCellOf(r, t, args.At(1))
	for i := 0; i < len(operands) && err == nil; i++ {
		operands[i], err = atomicsOperand(r, t.Type(), args.At(2+i))
	}
	if err == nil {
		err = t.RequireInBounds(r)
	}
	if err == nil && cell.index >= t.Len() {
		err = atomicsBadIndex(r, int64(cell.index))
	}
	if err != nil {
		return typedSpan{}, err
	}
	return typedSpanOf(t).part(cell.index, cell.index+1), nil
}

func atomicsOperand(r *vm.Realm, e vm.ElementType, v vm.Value) (vm.Value, error) {
	if e.IsBigInt() {
		return r.ToElement(e, v)
	}
	f, err := r.ToInteger(v)
	return vm.Number(f), err
}

// atomicsModify makes AtomicReadModifyWrite a method.
func atomicsModify(name string, modify func(old, v uint64) uint64) vm.Member {
	return vm.Method(name, 3, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		var operand [1]vm.Value
		cell, err := atomicsAccess(r, args, operand[:])
		if err != nil {
			return vm.Undefined, err
		}
		old := cell.read(0)
		cell.write(0, modify(old, cell.element.Encode(operand[0])))
		return cell.element.Decode(r, old), nil
	})
}

func atomicsCompareExchange(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	var operands [2]vm.Value
	cell, err := atomicsAccess(r, args, operands[:])
	if err != nil {
		return vm.Undefined, err
	}
	old := cell.read(0)
	if old == cell.element.Encode(operands[0]) {
		cell.write(0, cell.element.Encode(operands[1]))
	}
	return cell.element.Decode(r, old), nil
}

func atomicsLoad(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	cell, err := atomicsAccess(r, args, nil)
	if err != nil {
		return vm.Undefined, err
	}
	return cell.element.Decode(r, cell.read(0)), nil
}

func atomicsStore(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	var operand [1]vm.Value
	cell, err := atomicsAccess(r, args, operand[:])
	if err != nil {
		return vm.Undefined, err
	}
	cell.write(0, cell.element.Encode(operand[0]))
	return operand[0], nil
}

func atomicsIsLockFree(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	size, err := r.ToInteger(args.At(0))
	return vm.Bool(size == 1 || size == 2 || size == 4 || size == 8), err
}
