package dts

import (
	"maps"
	"reflect"
	"slices"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/vm"
)

// This file describes values: the globals, exports and members that the host has named.

// binding is what a name stands for.
type binding struct {
	doc string
	// function is set for one that is only that, and value otherwise.
	function *signature
	value    union
	// instance is the type that a constructor makes.
	instance string
}

func (b binding) typeText() string {
	if b.function != nil {
		return b.function.arrow()
	}
	return b.value.String()
}

// member declares b in an object type.
func (b binding) member(name string, readOnly bool) string {
	if b.function != nil {
		return documented(b.doc, name+b.function.member())
	}
	return documented(b.doc, modifier(readOnly)+name+": "+b.value.String()+";")
}

// untyped is what JavaScript has made, which may be a class.
var untyped = binding{value: union{"any"}, instance: "any"}

func (w *writer) item(name string, item *bridge.Item) binding {
	switch {
	case item.Class != nil:
		c := item.Class
		return binding{doc: w.source.Type(c.Go).Doc, value: union{w.constructorType(c)}, instance: w.instanceType(c, false)}
	case item.Members != nil:
		return binding{value: union{block(w.itemMembers(item.Members))}}
	case item.Import != nil:
		return untyped
	case item.IsLazy:
		at := w.siteOfFunction(item.Go, name, false)
		made := w.bridge.TypeOf(reflect.TypeOf(item.Go)).Signature().Results[0]
		// It has no argument by which to find nothing, so it is no more null than a global is.
		return binding{doc: at.source.Doc, value: w.read(made, at).without("null")}
	}
	v, err := item.Value(w.host.Realm, name)
	if w.note(err); err != nil {
		return binding{doc: "Reading it throws: it cannot cross into script."}
	}
	return w.value(name, v)
}

func (w *writer) itemMembers(items map[string]*bridge.Item) (members []string) {
	for _, name := range slices.Sorted(maps.Keys(items)) {
		members = append(members, w.item(name, items[name]).member(memberName(name), true))
	}
	return members
}

// note keeps an abort, for Write to return. What script would see thrown is no fault here.
func (w *writer) note(err error) {
	if w.err == nil && vm.AsThrow(err) == nil {
		w.err = err
	}
}

func (w *writer) value(name string, v vm.Value) binding {
	crossed, ok := w.bridge.Crossed(v)
	if !ok {
		return binding{value: w.scriptValue(name, v)}
	}
	t, at := crossed.Type, site{readOnly: crossed.ReadOnly, hint: name}
	switch {
	case t.Kind == bridge.KindFunc:
		return w.function(crossed, at)
	case t.Kind == bridge.KindMap && t.Go == reflect.TypeFor[map[string]any]():
		return binding{value: w.within(v.Object(), func() union { return w.record(name, v.Object(), at.readOnly) })}
	case t.Kind == bridge.KindAdapted:
		return binding{value: w.read(t, at)}
	}
	return binding{value: w.readValue(t, at)}
}

func (w *writer) function(f bridge.Crossed, at site) binding {
	if at.source = w.source.Function(f.Code, f.Type.Go); at.source.Doc == "" && f.Type.Go.Name() != "" {
		at.source = w.source.Type(f.Type.Go)
	}
	s := f.Type.Signature()
	called := w.signature(s, at, f.Async)
	if f.Type.Yielded() != nil && !f.Async && !f.Constructor {
		return binding{doc: at.source.Doc, value: union{w.iterableFunction(f.Type, at, called)}}
	}
	if !f.Constructor {
		return binding{doc: at.source.Doc, function: &called}
	}
	instance := w.read(s.Results[0], site{hint: at.hint}).without("null").String()
	return binding{doc: at.source.Doc, instance: instance, value: union{block([]string{
		"readonly prototype: " + instance + ";",
		documented(at.source.Doc, "new "+signature{called.params, instance}.member()),
		documented(at.source.Doc, called.member()),
	})}}
}

// These bound what is said of data. Beyond them it is any.
const (
	maxDepth   = 8
	maxMembers = 1000
	maxObjects = 2000
)

// within returns what describe says of o, unless that would be too much or a cycle.
func (w *writer) within(o *vm.Object, describe func() union) union {
	if len(w.path) == 0 {
		w.objects = 0
	}
	if w.objects++; w.objects > maxObjects || len(w.path) == maxDepth || slices.Contains(w.path, o) {
		return union{"any"}
	}
	w.path = append(w.path, o)
	defer func() { w.path = w.path[:len(w.path)-1] }()
	return describe()
}

// scriptValue describes a value that has no Go type, by what it holds now.
func (w *writer) scriptValue(name string, v vm.Value) union {
	o := v.Object()
	switch {
	case v.IsBool():
		return union{"boolean"}
	case v.IsNumber():
		return union{"number"}
	case v.IsBigInt():
		return union{"bigint"}
	case v.IsString():
		return union{"string"}
	case v.IsSymbol():
		return union{"symbol"}
	case o == nil || o.IsExotic() && vm.PayloadOf[vm.TypedArray](v) == nil || o.IsCallable():
		return union{"any"}
	case o.IsRealArray():
		return w.within(o, func() union { return union{arrayOf(w.elements(name, o), false)} })
	}
	switch data := o.Payload().(type) {
	case nil:
		if o.Proto() == nil || o.Proto() == w.host.Realm.Intrinsic(&vm.ObjectPrototype) {
			return w.within(o, func() union { return w.record(name, o, false) })
		}
	case *vm.Date:
		return union{"Date"}
	case *vm.ErrorData:
		return union{"Error"}
	case *vm.RegExp:
		return union{"RegExp"}
	case *vm.Promise:
		return union{"Promise<any>"}
	case *vm.MapData:
		return union{"Map<any, any>"}
	case *vm.SetData:
		return union{"Set<any>"}
	case *vm.TypedArray:
		return union{data.Type().String() + "Array"}
	}
	return union{"any"}
}

// elements returns the type that all the elements of an array have, or any.
func (w *writer) elements(name string, array *vm.Object) (u union) {
	const sampled = 100
	for _, v := range array.Dense()[:min(len(array.Dense()), sampled)] {
		if !v.IsEmpty() {
			u = u.with(w.value(name, v).typeText())
		}
	}
	if len(u) != 1 {
		return union{"any"}
	}
	return u
}

// record describes an object by its properties. One with a function in it is an API, in
// which another name is a mistake. Any other is data, which may gain more.
func (w *writer) record(name string, o *vm.Object, readOnly bool) union {
	keys, err := o.OwnKeys(w.host.Realm)
	if w.note(err); len(keys) > maxMembers {
		keys = nil
	}
	var members []string
	isAPI := false
	for _, k := range keys {
		d, ok, err := o.GetOwnProperty(w.host.Realm, k)
		if w.note(err); !ok || k.IsSymbol() {
			continue
		}
		b := w.property(name+" "+k.String(), d)
		isAPI = isAPI || b.function != nil || b.instance != ""
		isWritable := d.Is(vm.Writable) || d.Set != nil
		members = append(members, b.member(propertyName(k.String()), !isWritable))
	}
	if !isAPI {
		members = append(members, modifier(readOnly)+"[key: string]: any;")
	}
	return union{block(members)}
}

// property describes an accessor by the result of its getter, which it does not call.
func (w *writer) property(name string, d vm.Descriptor) binding {
	if !d.IsAccessor() {
		return w.value(name, d.Value)
	}
	if getter := w.value(name, vm.ObjectOr(d.Get, vm.Undefined)); getter.function != nil {
		return binding{doc: getter.doc, value: union{getter.function.result}}
	}
	return binding{value: union{"any"}}
}
