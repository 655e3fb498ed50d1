package builtins

import "github.com/pith/pith/internal/vm"

// arrayView is the receiver of an array method, with the length that it had at
// the start. Script may shorten it at any call, so every read checks again.
type arrayView struct {
	o      *vm.Object
	length int64
	typed  *vm.TypedArray // set by the methods of typed arrays
	list   vm.HostList    // set if o stands for a Go slice
}

type (
	arrayOpener    = func(r *vm.Realm, this vm.Value, method string) (arrayView, error)
	arrayAlgorithm = func(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error)
)

// arrayMethod is a method that starts by reading its receiver's length.
func arrayMethod(name string, length int, open arrayOpener, algorithm arrayAlgorithm) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		a, err := open(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return algorithm(r, a, args)
	})
}

// arraySharedMethods returns the methods in which arrays and typed arrays
// differ only by how they open their receiver.
func arraySharedMethods(open arrayOpener) []vm.Member {
	return []vm.Member{
		arrayMethod("at", 1, open, arrayAt),
		arrayMethod("every", 1, open, arrayEvery),
		arrayMethod("find", 1, open, arrayFinder(arrayForwards, iterateValues)),
		arrayMethod("findIndex", 1, open, arrayFinder(arrayForwards, iterateKeys)),
		arrayMethod("findLast", 1, open, arrayFinder(arrayBackwards, iterateValues)),
		arrayMethod("findLastIndex", 1, open, arrayFinder(arrayBackwards, iterateKeys)),
		arrayMethod("forEach", 1, open, arrayForEach),
		arrayMethod("includes", 1, open, arrayIncludes),
		arrayMethod("indexOf", 1, open, arrayIndexOf),
		arrayMethod("join", 1, open, arrayJoin),
		arrayMethod("lastIndexOf", 1, open, arrayLastIndexOf),
		arrayMethod("reduce", 1, open, arrayReducer(arrayForwards)),
		arrayMethod("reduceRight", 1, open, arrayReducer(arrayBackwards)),
		arrayMethod("some", 1, open, arraySome),
		arrayMethod("toLocaleString", 0, open, arrayToLocaleString),
	}
}

// arrayReceiver is ToObject for the receiver of Array.prototype[method].
func arrayReceiver(r *vm.Realm, this vm.Value, method string) (*vm.Object, error) {
	if this.IsNullish() {
		return nil, incompatible(r, this, "Array.prototype."+method)
	}
	return r.ToObject(this)
}

func arrayOpen(r *vm.Realm, this vm.Value, method string) (arrayView, error) {
	if o := this.Object(); o != nil && o.IsRealArray() {
		return arrayView{o: o, length: int64(o.ArrayLength())}, nil
	}
	o, err := arrayReceiver(r, this, method)
	if err != nil {
		return arrayView{}, err
	}
	if list, ok := o.Payload().(vm.HostList); ok {
		return arrayView{o: o, length: int64(list.Len()), list: list}, nil
	}
	length, err := r.LengthOfArrayLike(o)
	return arrayView{o: o, length: length}, err
}

// The directions of a walk, as what it adds to the index.
const (
	arrayForwards  int64 = 1
	arrayBackwards int64 = -1
)

// start returns the first index of a walk in the given direction.
func (a arrayView) start(by int64) int64 {
	if by == arrayBackwards {
		return a.length - 1
	}
	return 0
}

func (a arrayView) covers(i int64) bool { return uint64(i) < uint64(a.length) }

// peek returns the i'th element if it is a dense one, and otherwise Empty.
func (a arrayView) peek(i int64) vm.Value {
	if dense := a.o.Dense(); uint64(i) < uint64(len(dense)) {
		return dense[i]
	}
	return vm.Empty
}

// read is Get. It counts a step.
func (a arrayView) read(r *vm.Realm, i int64) (vm.Value, error) {
	if err := r.Step(1); err != nil {
		return vm.Undefined, err
	}
	if a.typed != nil {
		return a.typed.At(r, i), nil
	}
	return r.GetIndex(a.o, i)
}

// probe is HasProperty and then Get; it returns Empty for a hole. A typed array
// has no holes: what it has lost reads as undefined. It counts a step.
func (a arrayView) probe(r *vm.Realm, i int64) (vm.Value, error) {
	if a.typed != nil {
		return a.read(r, i)
	}
	if a.list != nil && i < int64(a.list.Len()) {
		if err := r.Step(1); err != nil {
			return vm.Undefined, err
		}
		return a.list.At(r, int(i))
	}
	if v, err := a.peek(i), r.Step(1); err != nil || !v.IsEmpty() || r.IsDenseArray(a.o) {
		return v, err
	}
	k := r.IntKey(i)
	if has, err := a.o.HasProperty(r, k); !has || err != nil {
		return vm.Empty, err
	}
	return r.Get(a.o, k)
}

// put is Set, or DeletePropertyOrThrow if v is Empty.
func (a arrayView) put(r *vm.Realm, i int64, v vm.Value) error {
	if v.IsEmpty() {
		return r.Delete(a.o, r.IntKey(i))
	}
	return r.SetIndex(a.o, i, v)
}

// readable returns all the elements, holes included, if reading them runs no
// script and the length is unchanged.
func (a arrayView) readable(r *vm.Realm) ([]vm.Value, bool) {
	dense := a.o.Dense()
	return dense, r.IsDenseArray(a.o) && int64(len(dense)) == a.length
}

// writable is readable for elements that may also be changed in place.
func (a arrayView) writable(r *vm.Realm) ([]vm.Value, bool) {
	dense := a.o.Dense()
	return dense, r.IsMutableArray(a.o) && int64(len(dense)) == a.length
}

// arrayStepBulk counts the steps of moving or scanning n values at once.
func arrayStepBulk(r *vm.Realm, n int) error {
	// A value counts as 16 bytes on every platform, so that steps agree.
	return r.Step(n / (vm.BytesPerStep / 16))
}
