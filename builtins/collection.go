package builtins

import (
	"iter"

	"github.com/pith/pith/internal/vm"
)

// This file has what the keyed collections share.

// payloadFunc is a method's body once its receiver's payload is known.
type payloadFunc[P any] = func(r *vm.Realm, data P, this vm.Value, args vm.Args) (vm.Value, error)

// payloadMethod is a method of class's prototype that requires a *T as payload.
func payloadMethod[T any](class, name string, length int, body payloadFunc[*T]) vm.Member {
	return vm.Method(name, length, payloadNative(class, name, body))
}

func payloadNative[T any](class, name string, body payloadFunc[*T]) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		data := vm.PayloadOf[T](this)
		if data == nil {
			return vm.Undefined, incompatible(r, this, class+".prototype."+name)
		}
		return body(r, data, this, args)
	}
}

// collectionAdder returns the method with which a constructor fills o, and keeps o.
func collectionAdder(r *vm.Realm, o *vm.Object, site *vm.Site) (vm.Value, error) {
	r.AddRoot(o)
	adder, err := site.Get(r, o.Value())
	if err != nil {
		return vm.Undefined, err
	}
	return adder, requireCallable(r, adder)
}

// collectionForEach calls args[0] on each entry; first says what its first argument is.
func collectionForEach(r *vm.Realm, t *vm.Collection, first iterationKind, this vm.Value, args vm.Args) error {
	callback, thisArg := args.At(0), args.At(1)
	if err := requireCallable(r, callback); err != nil {
		return err
	}
	mark := r.HoldMark()
	for key, value := range t.All(r) {
		r.DropHeld(mark)
		if _, err := r.Call(callback, thisArg, first.pick(r, key, value), key, this); err != nil {
			return err
		}
	}
	return nil
}

// collectionIterator is the state of an iterator over a Map or a Set.
type collectionIterator struct {
	owner *vm.Object
	table *vm.Collection // nil once done
	at    vm.Cursor
	kind  iterationKind
}

// Trace implements vm.Tracer.
func (it *collectionIterator) Trace(c *vm.Census) { c.Object(it.owner) }

func (it *collectionIterator) next(r *vm.Realm) (key, value vm.Value, ok bool) {
	if it.table != nil {
		if key, value, ok = it.table.Next(r, &it.at); !ok {
			it.owner, it.table = nil, nil
		}
	}
	return key, value, ok
}

// preview returns what it has yet to give, for console.table, and does not advance it.
func (it *collectionIterator) preview(r *vm.Realm, valuesOnly bool) iter.Seq2[vm.Value, vm.Value] {
	return func(yield func(key, value vm.Value) bool) {
		for rest := *it; ; {
			key, value, ok := rest.next(r)
			if valuesOnly {
				key = value
			}
			if !ok || !yield(key, value) {
				return
			}
		}
	}
}

// Preview implements the console's view of an iterator.
func (it *mapIterator) Preview(r *vm.Realm) (entries iter.Seq2[vm.Value, vm.Value], keyed bool) {
	return it.preview(r, it.kind == iterateValues), it.kind == iterateEntries
}

// Preview implements the console's view of an iterator.
func (it *setIterator) Preview(r *vm.Realm) (entries iter.Seq2[vm.Value, vm.Value], keyed bool) {
	return it.preview(r, false), false
}

// addEntriesFromIterable is AddEntriesFromIterable.
func addEntriesFromIterable(r *vm.Realm, iterable vm.Value, add func(key, value vm.Value) error) error {
	return r.Iterate(iterable, func(v vm.Value) error {
		entry := v.Object()
		if entry == nil {
			return r.TypeErrorf("an entry must be an object, not %s", vm.Describe(v))
		}
		key, err := r.GetIndex(entry, 0)
		if err != nil {
			return err
		}
		value, err := r.GetIndex(entry, 1)
		if err != nil {
			return err
		}
		return add(key, value)
	})
}

// groupBy is GroupBy, for the items args[0] and the callback args[1].
func groupBy(r *vm.Realm, method string, args vm.Args, add func(key, v vm.Value) error) error {
	items, callback := args.At(0), args.At(1)
	if items.IsNullish() {
		return incompatible(r, items, method)
	}
	if err := requireCallable(r, callback); err != nil {
		return err
	}
	var index int64
	return r.Iterate(items, func(v vm.Value) error {
		key, err := r.Call(callback, vm.Undefined, v, vm.Int(index))
		if err != nil {
			return err
		}
		index++
		return add(key, v)
	})
}
