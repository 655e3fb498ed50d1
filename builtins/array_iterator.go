package builtins

import "github.com/pith/pith/internal/vm"

// iterationKind says what an iterator over keys and values gives.
type iterationKind uint8

const (
	iterateKeys iterationKind = iota
	iterateValues
	iterateEntries
)

func (kind iterationKind) pick(r *vm.Realm, key, value vm.Value) vm.Value {
	switch kind {
	case iterateKeys:
		return key
	case iterateValues:
		return value
	}
	return r.NewArray(key, value).Value()
}

func defineArrayIterator(lib *vm.Library) {
	lib.Define(&vm.ArrayValues, vm.Spec{Function: vm.Function{Name: "values", Call: arrayIteratorMaker("values", iterateValues)}})
	lib.Define(&vm.ArrayIteratorNext, vm.Spec{Function: vm.Function{Name: "next", Step: arrayIteratorStep}})
	lib.Define(&vm.ArrayIteratorPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.Link("next", &vm.ArrayIteratorNext),
		vm.Tag("Array Iterator"),
	}})
}

type arrayIterator struct {
	o     *vm.Object // nil once done
	typed *vm.TypedArray
	next  int64
	kind  iterationKind
}

// Trace implements vm.Tracer.
func (it *arrayIterator) Trace(c *vm.Census) { c.Object(it.o) }

// newArrayIterator is CreateArrayIterator.
func newArrayIterator(r *vm.Realm, o *vm.Object, kind iterationKind) vm.Value {
	object, it := vm.NewWith[arrayIterator](r, r.Intrinsic(&vm.ArrayIteratorPrototype))
	it.o, it.typed, it.kind = o, vm.PayloadOf[vm.TypedArray](o.Value()), kind
	return object.Value()
}

func arrayIteratorMethod(name string, kind iterationKind) vm.Member {
	return vm.Method(name, 0, arrayIteratorMaker(name, kind))
}

func arrayIteratorMaker(name string, kind iterationKind) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		o, err := arrayReceiver(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return newArrayIterator(r, o, kind), nil
	}
}

func arrayIteratorStep(r *vm.Realm, this vm.Value) (v vm.Value, ok bool, err error) {
	it, err := thisPayload[arrayIterator](r, this, "Array Iterator.prototype.next")
	if err != nil || it.o == nil {
		return v, false, err
	}
	a, i := arrayView{o: it.o, typed: it.typed}, it.next
	switch {
	case a.typed == nil:
		if a.length, err = r.LengthOfArrayLike(a.o); err != nil {
			return v, false, err
		}
	case a.typed.OutOfBounds():
		return v, false, a.typed.RequireInBounds(r)
	default:
		a.length = int64(a.typed.Len())
	}
	if i >= a.length {
		it.o, it.typed = nil, nil
		return v, false, nil
	}
	it.next = i + 1
	if it.kind != iterateKeys {
		if v, err = a.read(r, i); err != nil {
			return v, false, err
		}
	}
	return it.kind.pick(r, vm.Int(i), v), true, nil
}
