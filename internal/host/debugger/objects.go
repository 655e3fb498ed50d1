package debugger

import (
	"cmp"
	"math"
	"strconv"

	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// This file lists the members of objects. It runs no script, but for a getter that the client opens.

// maxLength leaves room for the named members of the longest array.
const maxLength = math.MaxInt32 / 2

var typeNames = map[vm.Kind]string{
	vm.KindUndefined: "undefined", vm.KindNull: "null", vm.KindBoolean: "boolean", vm.KindNumber: "number",
	vm.KindBigInt: "bigint", vm.KindString: "string", vm.KindSymbol: "symbol", vm.KindObject: "object",
}

// typeOf returns the name of a Go value's type, or else about what typeof does.
func typeOf(v vm.Value) string {
	if v.IsCallable() {
		return "function"
	}
	if o := v.Object(); o != nil {
		if host, ok := o.Payload().(vm.HostValue); ok {
			return cmp.Or(host.TypeName(), "object")
		}
	}
	return typeNames[v.Kind()]
}

// openObject returns o's members, and how many are indexed. receiver is nil unless o is shown as its prototype.
func openObject(r *vm.Realm, o, receiver *vm.Object) (c *container, indexed int) {
	receiver = cmp.Or(receiver, o)
	if proxy, ok := o.Payload().(inspect.Proxy); ok {
		return &container{named: func() members { return listOf(member{name: "[[Target]]", value: vm.ObjectOr(proxy.Target(), vm.Null)}) }}, 0
	}
	c = new(container)
	if _, isList := lengthOf(o); isList {
		c.indexed = func() members {
			n, _ := lengthOf(o)
			return members{n, func(i int) member { return property(r, o, receiver, vm.IndexKey(uint32(i))) }}
		}
		c.named = func() members { return properties(r, o, receiver, listKeys(o)).then(internals(r, o, receiver)) }
		indexed, _ = lengthOf(o)
		return c, indexed
	}
	if n, each := entriesOf(r, o); each != nil {
		c.indexed, indexed = func() members { return entries(r, each) }, n
	}
	c.named = func() members {
		keys, err := o.OwnKeys(r)
		if err != nil {
			return listOf(failed(r, "[[Keys]]", err))
		}
		return properties(r, o, receiver, keys).then(internals(r, o, receiver))
	}
	return c, indexed
}

func lengthOf(o *vm.Object) (n int, isList bool) {
	switch list := o.Payload().(type) {
	case *vm.TypedArray:
		return min(list.Len(), maxLength), true
	case vm.HostList:
		return min(list.Len(), maxLength), true
	}
	if o.IsRealArray() {
		return int(min(o.ArrayLength(), maxLength)), true
	}
	return 0, false
}

// listKeys returns the keys of a list that are no indices, without making those that are.
func listKeys(o *vm.Object) (keys []vm.Key) {
	if _, typed := o.Payload().(*vm.TypedArray); !typed {
		keys = append(keys, vm.KeyLength)
	}
	for i := range o.Shape().Len() {
		if k, flags, _ := o.Shape().Property(i); flags&vm.Enumerable != 0 {
			keys = append(keys, k)
		}
	}
	return keys
}

func properties(r *vm.Realm, o, receiver *vm.Object, keys []vm.Key) members {
	return members{len(keys), func(i int) member { return property(r, o, receiver, keys[i]) }}
}

func property(r *vm.Realm, o, receiver *vm.Object, k vm.Key) member {
	name := k.String()
	if k.IsSymbol() {
		name = "[" + name + "]"
	}
	d, ok, err := o.GetOwnProperty(r, k)
	m := describe(r, name, d, receiver)
	if err != nil {
		return failed(r, name, err)
	} else if !ok {
		m.text = "<empty>"
	}
	if d.Is(vm.Writable) || d.Set != nil || !ok {
		m.set = func(v vm.Value) error { return r.Set(receiver, k, v) }
	}
	return m
}

func describe(r *vm.Realm, name string, d vm.Descriptor, receiver *vm.Object) member {
	switch {
	case d.Get != nil:
		return member{name: name, text: "[Getter]", lazy: true, inner: &container{named: func() members {
			v, err := r.Call(d.Get.Value(), receiver.Value())
			if err != nil {
				return listOf(failed(r, name, err))
			}
			return listOf(member{name: name, value: v})
		}}}
	case d.Set != nil:
		return member{name: name, text: "[Setter]"}
	}
	return member{name: name, value: d.Value}
}

func failed(r *vm.Realm, name string, err error) member {
	return member{name: name, text: "<" + plain(r, err).Error() + ">"}
}

// internals returns what o has that is no property.
func internals(r *vm.Realm, o, receiver *vm.Object) members {
	var list []member
	for name, k := range o.PrivateFields() {
		d, _, _ := vm.Ordinary{}.GetOwnProperty(r, o, k) // which cannot fail
		list = append(list, describe(r, name, d, receiver))
	}
	switch data := o.Payload().(type) {
	case *vm.Promise:
		if data.State() != vm.Pending {
			list = append(list, member{name: "[[Result]]", value: data.Result()})
		}
	case *vm.WeakRef:
		list = append(list, member{name: "[[Target]]", value: data.Peek()})
	}
	proto := vm.ObjectOr(o.Proto(), vm.Null)
	if proto.IsObject() && !o.IsCallable() && !r.Is(proto, &vm.ObjectPrototype) && !r.Is(proto, &vm.ArrayPrototype) {
		list = append(list, member{name: "[[Prototype]]", value: proto, receiver: receiver})
	}
	return listOf(list...)
}

// eachEntry visits the entries of a Map or a Set; those of a Set have an Empty value.
type eachEntry func(visit func(key, value vm.Value)) error

// entriesOf returns a nil each unless o is a collection.
func entriesOf(r *vm.Realm, o *vm.Object) (n int, each eachEntry) {
	switch data := o.Payload().(type) {
	case *vm.MapData:
		return data.Len(), func(visit func(key, value vm.Value)) error {
			for key, value := range data.All(r) {
				visit(key, value)
			}
			return nil
		}
	case *vm.SetData:
		return data.Len(), func(visit func(key, value vm.Value)) error {
			for key := range data.All(r) {
				visit(key, vm.Empty)
			}
			return nil
		}
	case vm.HostMap:
		if n, ok := data.MapSize(); ok {
			return n, func(visit func(key, value vm.Value)) error {
				return data.EachEntry(func(key, value vm.Value) (bool, error) {
					visit(key, value)
					return true, nil
				})
			}
		}
	}
	return 0, nil
}

func entries(r *vm.Realm, each eachEntry) members {
	var pairs [][2]vm.Value
	if err := each(func(key, value vm.Value) { pairs = append(pairs, [2]vm.Value{key, value}) }); err != nil {
		return listOf(failed(r, "[[Entries]]", err))
	}
	return members{len(pairs), func(i int) member {
		name, key, value := strconv.Itoa(i), pairs[i][0], pairs[i][1]
		if value.IsEmpty() {
			return member{name: name, value: key}
		}
		both := listOf(member{name: "key", value: key}, member{name: "value", value: value})
		return member{name: name, text: preview(r, key) + " => " + preview(r, value), inner: &container{named: func() members { return both }}}
	}}
}
