package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// A Go map whose keys cannot be property names poses as a Map. Its prototype
// inherits from Map's, and overrides every method that reads a Map's own table.
var keyedMapPrototype, keyedMapEntries, keyedIteratorPrototype vm.Intrinsic

func defineKeyedMap(lib *vm.Library) {
	lib.Define(&keyedMapEntries, vm.Spec{Function: vm.Function{Name: "entries", Call: keyedIterate("entries")}})
	lib.Define(&keyedMapPrototype, vm.Spec{Proto: &vm.MapPrototype, Members: []vm.Member{
		vm.Method("get", 1, keyedMethod("get", keyedGet)),
		vm.Method("has", 1, keyedMethod("has", keyedHas)),
		vm.Method("set", 2, keyedMutator("set", keyedSet)),
		vm.Method("getOrInsert", 2, keyedMethod("getOrInsert", keyedGetOrInsert)),
		vm.Method("getOrInsertComputed", 2, keyedMethod("getOrInsertComputed", keyedGetOrInsertComputed)),
		vm.Method("delete", 1, keyedMutator("delete", keyedDelete)),
		vm.Method("clear", 0, keyedMutator("clear", keyedClear)),
		vm.Method("forEach", 1, keyedMethod("forEach", keyedForEach)),
		vm.Method("keys", 0, keyedIterate("keys")),
		vm.Method("values", 0, keyedIterate("values")),
		vm.Link("entries", &keyedMapEntries),
		vm.Link("@@iterator", &keyedMapEntries),
		vm.Getter("size", keyedMethod("size", func(w *wrapper, _ vm.Args) (vm.Value, error) {
			n, _ := w.MapSize()
			return vm.Int(n), nil
		})),
	}})
	lib.Define(&keyedIteratorPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.NextMethod(keyedNext), vm.Tag("Map Iterator"),
	}})
}

// receiver returns the wrapper that this is, if it is of the given kind.
func receiver(r *vm.Realm, this vm.Value, kind Kind, method string) (*wrapper, error) {
	if w := wrapperOf(this); w != nil && w.class.Kind == kind {
		return w, nil
	}
	return nil, r.TypeErrorf("%s was called on %s, which is not the Go value that has it", method, vm.Describe(this))
}

func keyedMethod(name string, f func(w *wrapper, args vm.Args) (vm.Value, error)) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		w, err := receiver(r, this, KindKeyedMap, name)
		if err != nil {
			return vm.Undefined, err
		}
		return f(w, args)
	}
}

func keyedMutator(name string, f func(w *wrapper, args vm.Args) (vm.Value, error)) vm.NativeFunc {
	return keyedMethod(name, func(w *wrapper, args vm.Args) (vm.Value, error) {
		if w.class.readOnly {
			return vm.Undefined, w.typeErrorf("cannot call %s: this %s is read-only", name, w.class.Go)
		}
		return f(w, args)
	})
}

// mapKey decodes v as a key of the map type t.
func (d *decoder) mapKey(t *Type, v vm.Value) (reflect.Value, error) {
	p := t.Key.new()
	if err := d.decode(t.Key, p, v); err != nil {
		return reflect.Value{}, err
	}
	key := t.Key.value(p)
	cost := costOf(key)
	if d.b.r.RecordSteps(2 * cost.steps()); cost.parts > maxKeyParts {
		return reflect.Value{}, mismatch(v, t.Key, "it has too many parts for a key")
	}
	// A NaN key could never be found again.
	if key.Kind() == reflect.Interface && key.IsNil() || key.Comparable() && key.Equal(key) {
		return key, nil
	}
	return reflect.Value{}, mismatch(v, t.Key, "it is not comparable")
}

// findKey returns the key of the entry that v names; ok is false if there is none.
func (w *wrapper) findKey(v vm.Value) (key any, ok bool, err error) {
	if a := w.class.Key.adapter; w.class.hasAdaptedKeys() && !a.Decodes && a.shown != nil && a.Shown != a.Go {
		return nil, false, w.typeErrorf("cannot look up a key of %s: the host's WithType for %s converts only to script", w.class.Go, a.Go)
	}
	d := w.class.b.decoder(toFind)
	decoded, err := d.mapKey(w.class.Type, v)
	if err != nil {
		if _, unfit := err.(*ConversionError); unfit {
			err = nil
		}
		return nil, false, err
	}
	if key = decoded.Interface(); w.hasEntry(key) {
		return key, true, nil
	}
	// In a map[any]V, script's 1 also finds Go's int 1.
	if w.class.Key.isAny {
		key = w.integerKey(v)
		return key, key != nil, nil
	}
	return nil, false, nil
}

func keyedGet(w *wrapper, args vm.Args) (vm.Value, error) {
	key, ok, err := w.findKey(args.At(0))
	if !ok {
		return vm.Undefined, err
	}
	v, _, err := w.entry(key, "")
	return v, err
}

func keyedHas(w *wrapper, args vm.Args) (vm.Value, error) {
	_, ok, err := w.findKey(args.At(0))
	return vm.Bool(ok), err
}

func keyedSet(w *wrapper, args vm.Args) (vm.Value, error) {
	key, ok, err := w.findKey(args.At(0))
	if !ok && err == nil {
		d := w.class.b.decoder(toStore)
		var decoded reflect.Value
		if decoded, err = d.mapKey(w.class.Type, args.At(0)); err == nil {
			key, err = decoded.Interface(), d.settle()
			w.added(d.made + d.reused)
		}
	}
	if err != nil {
		return vm.Undefined, w.class.b.refuse(err, argumentOf("set", 0), "")
	}
	return w.self.Value(), w.setEntry(key, args.At(1), "["+vm.Describe(args.At(0))+"]")
}

func keyedGetOrInsert(w *wrapper, args vm.Args) (vm.Value, error) {
	return w.getOrInsert(args.At(0), func() (vm.Value, error) { return args.At(1), nil })
}

func keyedGetOrInsertComputed(w *wrapper, args vm.Args) (vm.Value, error) {
	if !args.At(1).IsCallable() {
		return vm.Undefined, w.typeErrorf("the callback of getOrInsertComputed is %s, not a function", vm.Describe(args.At(1)))
	}
	return w.getOrInsert(args[0], func() (vm.Value, error) { return w.class.b.r.Call(args[1], vm.Undefined, args[0]) })
}

// getOrInsert returns what the map then holds, rather than the script value
// that it is a copy of, so that a write to the result reaches Go.
func (w *wrapper) getOrInsert(key vm.Value, initial func() (vm.Value, error)) (vm.Value, error) {
	_, found, err := w.findKey(key)
	if !found && err == nil {
		if w.class.readOnly {
			return vm.Undefined, w.typeErrorf("cannot insert %s: this %s is read-only", vm.Describe(key), w.class.Go)
		}
		var v vm.Value
		if v, err = initial(); err == nil {
			_, err = keyedSet(w, vm.Args{key, v})
		}
	}
	if err != nil {
		return vm.Undefined, err
	}
	return keyedGet(w, vm.Args{key})
}

func keyedDelete(w *wrapper, args vm.Args) (vm.Value, error) {
	key, ok, err := w.findKey(args.At(0))
	if ok {
		w.removeEntry(key)
	}
	return vm.Bool(ok), err
}

func keyedClear(w *wrapper, _ vm.Args) (vm.Value, error) {
	keys, err := w.mapKeys()
	if err != nil {
		return vm.Undefined, err
	}
	for _, key := range keys {
		if err := w.class.b.r.Step(1); err != nil {
			return vm.Undefined, err
		}
		place{parent: w, key: key.Interface()}.evict()
	}
	w.class.value(w.p).Clear()
	return vm.Undefined, nil
}

// keyedCursor walks the keys that a map had when it began, in order.
type keyedCursor struct {
	w      *wrapper
	keys   []reflect.Value
	yields string
	// size is what keys take, which stay until the last is used.
	size int64
}

// Trace implements vm.Tracer.
func (it *keyedCursor) Trace(c *vm.Census) {
	c.Object(it.w.self)
	host.AddBytes(c, it.size)
	if it.w.holding != nil { // script may have made keys that only this holds
		it.w.holding.measureAll(c, it.keys)
	}
}

func (it *keyedCursor) start(w *wrapper) (err error) {
	it.w = w
	if it.keys, err = w.mapKeys(); err != nil {
		return err
	}
	it.size = int64(len(it.keys)) * int64(32+w.class.Key.size)
	return sortGoKeys(w.class.b.r, it.keys)
}

func (it *keyedCursor) next() (key, v vm.Value, ok bool, err error) {
	b := it.w.class.b
	for len(it.keys) > 0 && !ok && err == nil {
		goKey := it.keys[0].Interface()
		if it.keys = it.keys[1:]; len(it.keys) == 0 {
			it.keys, it.size = nil, 0
		}
		if err = b.r.Step(1); err != nil {
			break
		}
		if v, ok, err = it.w.entry(goKey, ""); ok && err == nil {
			mode := it.w.class.mode()
			if kind := it.w.class.Key.Kind; kind == KindStruct || kind == KindList {
				mode = accessReadOnly // a write to the copy would not reach the map
			}
			key, err = it.w.holding.pass(b.toScript("", goKey, mode))
		}
	}
	return key, v, ok && err == nil, err
}

func keyedForEach(w *wrapper, args vm.Args) (vm.Value, error) {
	r := w.class.b.r
	if !args.At(0).IsCallable() {
		return vm.Undefined, r.TypeErrorf("the callback of forEach is %s, not a function", vm.Describe(args.At(0)))
	}
	return vm.Undefined, w.EachEntry(func(key, v vm.Value) (bool, error) {
		_, err := r.Call(args[0], args.At(1), v, key, w.self.Value())
		return true, err
	})
}

// MapSize implements vm.HostMap.
func (w *wrapper) MapSize() (n int, ok bool) {
	if w.class.Kind != KindKeyedMap {
		return 0, false
	}
	w.sync()
	return w.class.value(w.p).Len(), true
}

// EachEntry implements vm.HostMap.
func (w *wrapper) EachEntry(visit func(key, v vm.Value) (more bool, err error)) error {
	var it keyedCursor
	err := it.start(w)
	for more := true; more && err == nil; {
		var key, v vm.Value
		if key, v, more, err = it.next(); more {
			more, err = visit(key, v)
		}
	}
	return err
}

func keyedIterate(yields string) vm.NativeFunc {
	return keyedMethod(yields, func(w *wrapper, _ vm.Args) (vm.Value, error) {
		r := w.class.b.r
		o, it := vm.NewWith[keyedCursor](r, r.Intrinsic(&keyedIteratorPrototype))
		it.yields = yields
		return o.Value(), it.start(w)
	})
}

func keyedNext(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	it := vm.PayloadOf[keyedCursor](this)
	if it == nil {
		return vm.Undefined, false, r.TypeErrorf("next was called on %s, which is not a Map iterator", vm.Describe(this))
	}
	switch key, v, ok, err := it.next(); {
	case !ok || it.yields == "values":
		return v, ok, err
	case it.yields == "keys":
		return key, true, nil
	default:
		return r.NewArray(key, v).Value(), true, nil
	}
}
