package builtins

import "github.com/pith/pith/internal/vm"

var (
	zipKeyMode    = vm.StaticKey("mode")
	zipKeyPadding = vm.StaticKey("padding")
)

const (
	zipShortest = "shortest"
	zipLongest  = "longest"
	zipStrict   = "strict"
)

// zipper is IteratorZip. Each list has an element for each of the helper's sources.
type zipper struct {
	*iteratorHelper
	helper  vm.Value
	mode    string
	padding *vm.Object // empty if every source is padded with undefined
	keys    *vm.Object // empty unless it is keyed
	keyed   bool
}

const zipperSize = 64

func iteratorZip(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	z, padding, err := newZipper(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	// The inputs are closed before the iterator that gives them.
	inputs, err := r.GetIterator(args[0])
	if err != nil {
		return vm.Undefined, err
	}
	err = inputs.Each(r, func(v vm.Value) error {
		if err := z.add(r, v); err != nil {
			return z.end(r, err)
		}
		return nil
	})
	if err == nil && padding != nil {
		err = z.readPadding(r, padding)
	}
	return z.start(r, err)
}

func iteratorZipKeyed(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	z, padding, err := newZipper(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	z.keyed = true
	inputs := args[0].Object()
	keys, err := r.KeptKeys(inputs)
	for i := 0; i < len(keys) && err == nil; i++ {
		err = z.addProperty(r, inputs, keys[i])
	}
	if err == nil && padding != nil {
		err = z.eachKey(r, func(_ int, k vm.Key) error {
			v, err := r.Get(padding, k)
			if err != nil {
				return err
			}
			return r.Push(z.padding, v)
		})
	}
	return z.start(r, err)
}

// newZipper reads the arguments. The padding option is nil unless it applies.
func newZipper(r *vm.Realm, args vm.Args) (z *zipper, padding *vm.Object, err error) {
	inputs, options := args.At(0), args.At(1)
	switch {
	case !inputs.IsObject():
		return nil, nil, r.TypeErrorf("the iterables must be in an object, not %s", vm.Describe(inputs))
	case !options.IsObject() && !options.IsUndefined():
		return nil, nil, r.TypeErrorf("the options must be an object, not %s", vm.Describe(options))
	}
	z = &zipper{mode: zipShortest, padding: r.NewArray(), keys: r.NewArray()}
	z.helper = newIteratorHelper(r, iteratorHelper{zip: z, holds: r.NewArray(z.padding.Value(), z.keys.Value()).Value()})
	z.iteratorHelper = vm.PayloadOf[iteratorHelper](z.helper)
	r.RecordAlloc(zipperSize)
	r.AddRoot(z.helper.Object())
	if options.IsUndefined() {
		return z, nil, nil
	}
	v, err := r.GetV(options, zipKeyMode)
	if err == nil {
		z.mode, err = iteratorChoice(r, v, zipShortest, zipLongest, zipStrict)
	}
	if err != nil || z.mode != zipLongest {
		return z, nil, err
	}
	if v, err = r.GetV(options, zipKeyPadding); err == nil && !v.IsObject() && !v.IsUndefined() {
		err = r.TypeErrorf("the padding must be an object, not %s", vm.Describe(v))
	}
	return z, v.Object(), err
}

func (z *zipper) add(r *vm.Realm, input vm.Value) error {
	source, err := iteratorFlattenable(r, input)
	if err != nil {
		return err
	}
	if len(z.sources) == cap(z.sources) {
		if err := r.RequestAlloc(int64(len(z.sources)) * int64(iteratorRecordSize)); err != nil {
			return err
		}
	}
	z.sources = append(z.sources, source)
	return nil
}

func (z *zipper) addProperty(r *vm.Realm, inputs *vm.Object, k vm.Key) error {
	if err := r.Step(1); err != nil {
		return err
	}
	if enumerable, err := r.IsEnumerable(inputs, k); !enumerable || err != nil {
		return err
	}
	v, err := r.Get(inputs, k)
	if err != nil || v.IsUndefined() {
		return err
	}
	if err := z.add(r, v); err != nil {
		return err
	}
	return r.Push(z.keys, r.KeyValue(k))
}

func (z *zipper) eachKey(r *vm.Realm, visit func(i int, k vm.Key) error) error {
	for i, name := range z.keys.Dense() {
		k, err := r.ToKey(name)
		if err == nil {
			err = r.Step(1)
		}
		if err == nil {
			err = visit(i, k)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (z *zipper) readPadding(r *vm.Realm, padding *vm.Object) error {
	it, err := r.GetIterator(padding.Value())
	if err != nil {
		return err
	}
	for range z.sources {
		v, ok, err := it.Step(r)
		if ok {
			err = r.Push(z.padding, v)
		}
		if !ok || err != nil {
			return err
		}
	}
	return it.Close(r, nil)
}

// start returns the helper, or closes the sources if gathering them failed with err.
func (z *zipper) start(r *vm.Realm, err error) (vm.Value, error) {
	if err != nil {
		return vm.Undefined, z.end(r, err)
	}
	z.advance = iteratorZipNext
	return z.helper, nil
}

func iteratorZipNext(r *vm.Realm, h *iteratorHelper) (vm.Value, bool, error) {
	row, ok, err := h.zip.nextRow(r)
	if !ok || err != nil {
		return vm.Undefined, false, err
	}
	if !h.zip.keyed {
		return row.Value(), true, nil
	}
	o := r.NewObjectWithProto(nil)
	return o.Value(), true, h.zip.eachKey(r, func(i int, k vm.Key) error { return r.CreateDataProperty(o, k, row.Dense()[i]) })
}

// nextRow returns an array with a value for each source.
func (z *zipper) nextRow(r *vm.Realm) (row *vm.Object, ok bool, err error) {
	if row, err = arrayCreateCopy(r, int64(len(z.sources))); err != nil {
		return nil, false, err
	}
	open := false
	for i := range z.sources {
		v, ok, err := z.sources[i].Step(r)
		switch {
		case ok:
			open = true
		case err != nil || z.mode == zipShortest:
			return nil, false, err
		case z.mode == zipStrict:
			return nil, false, z.checkAllEnd(r, i)
		case i < len(z.padding.Dense()):
			v = z.padding.Dense()[i]
		}
		row.Dense()[i] = v
	}
	return row, open, nil
}

// checkAllEnd throws unless every source ends where the i'th just has.
func (z *zipper) checkAllEnd(r *vm.Realm, i int) (err error) {
	longer := i > 0
	for j := 1; j < len(z.sources) && !longer && err == nil; j++ {
		longer, err = z.sources[j].Skip(r)
	}
	if longer {
		return r.TypeErrorf("the iterables differ in length")
	}
	return err
}
