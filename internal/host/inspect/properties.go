package inspect

import (
	"slices"

	"github.com/pith/pith/internal/vm"
)

// property is an own property to show.
type property struct {
	vm.Descriptor
	key vm.Key
	// label, if set, stands in place of the key.
	label string
	// unreadable says that an exotic object refused to give it.
	unreadable bool
}

// stored returns the property that o stores under k, without asking an exotic object.
func (f *formatter) stored(o *vm.Object, k vm.Key) (vm.Descriptor, bool) {
	f.work++
	d, ok, _ := vm.Ordinary{}.GetOwnProperty(f.r, o, k)
	return d, ok
}

// peek returns o's data property k, own or inherited, or else undefined.
func (f *formatter) peek(o *vm.Object, k vm.Key) vm.Value {
	for depth := 0; o != nil && depth < maxChain; o, depth = o.Proto(), depth+1 {
		if d, ok := f.stored(o, k); ok {
			return d.Value
		}
	}
	return vm.Undefined
}

// peekText is peek for a string; anything else gives "".
func (f *formatter) peekText(o *vm.Object, k vm.Key, limit int) string {
	if s := f.peek(o, k).Str(); s != nil {
		return plainText(s, limit)
	}
	return ""
}

// indices calls visit with the indices that o stores, in order, until it returns false.
func (f *formatter) indices(o *vm.Object, visit func(i uint32) bool) {
	sparse, _ := o.SparseIndices()
	f.work += 8 * len(sparse)
	for _, i := range sparse {
		if !visit(i) {
			return
		}
	}
	for i, v := range o.Dense() {
		if f.work++; !v.IsEmpty() && !visit(uint32(i)) {
			return
		}
	}
}

// properties returns o's enumerable own properties, but for those that form
// shows itself, and the number of others for which there is no room.
func (f *formatter) properties(o *vm.Object, form form) (list []property, unlisted int) {
	most := max(f.room/8, 1)
	if len(f.open) > f.depth {
		most = 1 // it only matters whether there are any
	}
	exotic := o.IsExotic() && !form.stored
	add := func(k vm.Key) bool {
		p, ok := property{key: k}, false
		switch {
		case slices.Contains(form.omitted, k):
		case len(list) == most || exotic && len(list) > 0 && f.exhausted():
			unlisted++
		case exotic:
			var err error
			p.Descriptor, ok, err = o.GetOwnProperty(f.r, k)
			p.unreadable = err != nil
		default:
			p.Descriptor, ok = f.stored(o, k)
		}
		if p.unreadable || ok && p.Is(vm.Enumerable) {
			if len(list) == cap(list) {
				list = slices.Grow(list, len(list)) // append's smaller steps would copy five times as much
			}
			list = append(list, p)
		}
		f.pay()
		return !f.aborted
	}
	if exotic {
		keys, err := o.OwnKeys(f.r)
		if err != nil {
			return []property{{label: "[keys]", unreadable: true}}, 0
		}
		f.work += len(keys)
		for _, k := range keys {
			if !add(k) {
				break
			}
		}
		return list, unlisted
	}
	if !form.square {
		f.indices(o, func(i uint32) bool { return add(vm.IndexKey(i)) })
	}
	f.work += o.Shape().Len()
	for _, symbols := range [...]bool{false, true} {
		for i := range o.Shape().Len() {
			if k, flags, _ := o.Shape().Property(i); flags&vm.Enumerable != 0 && k.IsSymbol() == symbols && !add(k) {
				return list, unlisted
			}
		}
	}
	return list, unlisted
}

func (f *formatter) property(p property) string {
	if p.label == "" {
		p.label = keyText(f.r, p.key)
	}
	f.room -= len(p.label)
	if p.unreadable {
		return p.label + ": " + f.spend("<unreadable>")
	}
	return p.label + ": " + f.content(p.Descriptor)
}

func (f *formatter) content(d vm.Descriptor) string {
	switch {
	case d.Get != nil && d.Set != nil:
		return f.spend("[Getter/Setter]")
	case d.Get != nil:
		return f.spend("[Getter]")
	case d.Set != nil:
		return f.spend("[Setter]")
	}
	return f.value(d.Value)
}
