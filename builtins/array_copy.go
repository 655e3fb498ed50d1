package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

func arraySlice(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	start, n, err := a.span(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	return a.slice(r, start, n)
}

// slice returns a new array of a's species with the n elements at start.
func (a arrayView) slice(r *vm.Realm, start, n int64) (vm.Value, error) {
	species, err := arraySpecies(r, a.o)
	if err != nil {
		return vm.Undefined, err
	}
	if dense, ok := a.readable(r); ok && species == nil {
		return vm.ObjectResult(arrayCopyOf(r, dense[start:start+n]))
	}
	result, err := arrayCreateWith(r, species, a.o, n)
	if err != nil {
		return vm.Undefined, err
	}
	return arrayFinish(r, result, n, a.copyPresent(r, result, 0, start, n))
}

// copyPresent defines on target, from to on, those of the n elements at start
// that are present.
func (a arrayView) copyPresent(r *vm.Realm, target *vm.Object, to, start, n int64) error {
	for i := range n {
		v, err := a.probe(r, start+i)
		if err == nil && !v.IsEmpty() {
			err = arrayDefine(r, target, to+i, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var arraySpreadableSite = vm.NewSite(vm.SymbolIsConcatSpreadable.Key())

func arrayIsConcatSpreadable(r *vm.Realm, v vm.Value) (bool, error) {
	if !v.IsObject() {
		return false, nil
	}
	spreadable, err := arraySpreadableSite.Get(r, v)
	if err != nil || !spreadable.IsUndefined() {
		return spreadable.ToBoolean(), err
	}
	return r.IsArray(v)
}

func arrayConcat(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, err := arrayReceiver(r, this, "concat")
	if err != nil {
		return vm.Undefined, err
	}
	species, err := arraySpecies(r, o)
	if err != nil {
		return vm.Undefined, err
	}
	var result *vm.Object
	if species == nil {
		size := arrayConcatEstimate(o, args)
		result = r.NewArrayFor(size)
		r.AddRoot(result)
		err = r.ReserveElements(result, size)
	} else {
		result, err = arrayCreateWith(r, species, o, 0)
	}
	if err != nil {
		return vm.Undefined, err
	}
	n, err := arrayConcatItem(r, result, 0, o.Value())
	for i := 0; i < len(args) && err == nil; i++ {
		n, err = arrayConcatItem(r, result, n, args[i])
	}
	return arrayFinish(r, result, n, err)
}

// arrayConcatEstimate returns the likely length of a concatenation.
func arrayConcatEstimate(first *vm.Object, rest vm.Args) int {
	n := int64(len(first.Dense()))
	for _, v := range rest {
		if o := v.Object(); o != nil && o.IsRealArray() {
			n += int64(len(o.Dense()))
		} else {
			n++
		}
	}
	return int(min(n, math.MaxInt32))
}

// arrayConcatItem adds item or its elements to result at index n, and returns the next index.
func arrayConcatItem(r *vm.Realm, result *vm.Object, n int64, item vm.Value) (int64, error) {
	spread, err := arrayIsConcatSpreadable(r, item)
	a := arrayView{length: 1}
	if spread && err == nil {
		a, err = arrayOpen(r, item, "concat")
	}
	if err == nil {
		err = arrayCheckLength(r, n+a.length)
	}
	if err == nil {
		err = r.Step(1)
	}
	switch {
	case err != nil:
		return 0, err
	case !spread:
		return n + 1, arrayDefine(r, result, n, item)
	}
	if dense, ok := a.readable(r); ok && r.IsMutableArray(result) && int64(result.ArrayLength()) == n && result != a.o {
		return n + a.length, arrayAppend(r, result, dense)
	}
	return n + a.length, a.copyPresent(r, result, n, 0, a.length)
}

func arrayFlat(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	var err error
	depth := int64(1)
	if !args.At(0).IsUndefined() {
		if depth, err = r.ToClamped(args[0], 0, math.MaxInt32); err != nil {
			return vm.Undefined, err
		}
	}
	target, err := arraySpeciesCreate(r, a.o, 0)
	if err != nil {
		return vm.Undefined, err
	}
	f := arrayFlattener{target: target}
	return target.Value(), f.addAll(r, a, depth)
}

// arrayFlattener is FlattenIntoArray.
type arrayFlattener struct {
	target *vm.Object
	next   int64
}

func (f *arrayFlattener) addAll(r *vm.Realm, a arrayView, depth int64) error {
	if err := r.Enter(); err != nil {
		return err
	}
	defer r.Leave()
	for i := range a.length {
		v, err := a.probe(r, i)
		if err == nil && !v.IsEmpty() {
			err = f.add(r, v, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// add appends v, or its elements if it is an array and depth is left.
func (f *arrayFlattener) add(r *vm.Realm, v vm.Value, depth int64) error {
	if depth > 0 && v.IsObject() {
		if nested, err := r.IsArray(v); err != nil {
			return err
		} else if nested {
			a, err := arrayOpen(r, v, "flat")
			if err != nil {
				return err
			}
			defer r.DropRoots(r.RootMark())
			r.AddRoot(a.o) // a callback's result has no other holder
			return f.addAll(r, a, depth-1)
		}
	}
	f.next++
	return arrayDefine(r, f.target, f.next-1, v)
}

// arrayCreateCopy returns a kept array for a method that fills every element
// of its Dense.
func arrayCreateCopy(r *vm.Realm, length int64) (*vm.Object, error) {
	if length > math.MaxInt32 {
		return nil, r.RangeErrorf("invalid array length")
	}
	o, err := arrayCreateFull(r, length)
	if err == nil {
		r.AddRoot(o)
	}
	return o, err
}

// readInto fills dst with the elements from i on, reading holes too.
func (a arrayView) readInto(r *vm.Realm, dst []vm.Value, i, by int64) (err error) {
	for j := range dst {
		v := a.peek(i)
		if v.IsEmpty() {
			if v, err = a.read(r, i); err != nil {
				return err
			}
		}
		dst[j] = v
		i += by
	}
	return nil
}

func arrayToReversed(r *vm.Realm, a arrayView, _ vm.Args) (vm.Value, error) {
	result, err := arrayCreateCopy(r, a.length)
	if err != nil {
		return vm.Undefined, err
	}
	return result.Value(), a.readInto(r, result.Dense(), a.length-1, arrayBackwards)
}

func arrayToSpliced(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	start, n, err := a.spliceRange(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	return a.replaced(r, start, n, args.From(2))
}

func arrayWith(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	i, err := a.index(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	if !a.covers(i) {
		return vm.Undefined, r.RangeErrorf("index %s is out of range for length %d", vm.Describe(args.At(0)), a.length)
	}
	return a.replaced(r, i, 1, []vm.Value{args.At(1)})
}

// replaced returns a copy that has items in place of the n elements at start.
func (a arrayView) replaced(r *vm.Realm, start, n int64, items []vm.Value) (vm.Value, error) {
	result, err := arrayCreateCopy(r, a.length-n+int64(len(items)))
	if err != nil {
		return vm.Undefined, err
	}
	head, rest := result.Dense()[:start], result.Dense()[start:]
	if err := a.readInto(r, head, 0, arrayForwards); err != nil {
		return vm.Undefined, err
	}
	return result.Value(), a.readInto(r, rest[copy(rest, items):], start+n, arrayForwards)
}
