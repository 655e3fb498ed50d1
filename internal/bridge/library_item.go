package bridge

import (
	"maps"
	"reflect"
	"slices"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// libraryState is what the libraries of Go values keep in a realm.
type libraryState struct {
	// values has those of the items that are not permanent, by *Item or *Lazy.
	values vm.LazyMap[any, vm.Value]
	// newest is the instance that was made last.
	newest *instance
}

var libraryStates = vm.NewLocal[libraryState]()

// Trace implements vm.Tracer.
func (s *libraryState) Trace(c *vm.Census) {
	s.newest = nil
	for _, v := range s.values.All() {
		c.Value(v)
	}
}

// Reset forgets what an evaluation left.
func (s *libraryState) Reset() {
	clear(s.values.All())
	s.newest = nil
}

func bridgeOf(r *vm.Realm) *Bridge { return Of(host.Of(r)) }

// IsFunction reports whether the item is a plain Go function.
func (item *Item) IsFunction() bool {
	t := reflect.TypeOf(item.Go)
	return t != nil && !item.IsLazy && baseKind(t) == KindFunc
}

// permanent returns the value of an item that can be made without fail or
// script, and that serves one evaluation after another.
func (item *Item) permanent(name string) func(r *vm.Realm) vm.Value {
	switch {
	case item.Class != nil:
		return func(r *vm.Realm) vm.Value { return r.Intrinsic(&item.Class.constructor).Value() }
	case item.Members != nil:
		return func(r *vm.Realm) vm.Value { return r.Intrinsic(&item.namespace).Value() }
	case item.IsFunction():
		return func(r *vm.Realm) vm.Value { return bridgeOf(r).libraryFunction(item.Go, name, 0).w.self.Value() }
	}
	switch v := item.Go.(type) {
	case bool:
		return func(*vm.Realm) vm.Value { return vm.Bool(v) }
	case float64:
		return func(*vm.Realm) vm.Value { return vm.Number(v) }
	case int:
		return func(r *vm.Realm) vm.Value { return integer(r, int64(v)) }
	case string:
		if len(v) <= vm.MaxStringLength {
			return func(r *vm.Realm) vm.Value { return r.NewString(v).Value() }
		}
	}
	return nil
}

// libraryFunction makes a function that, unlike one from loadFunction, outlives an evaluation.
func (b *Bridge) libraryFunction(fn any, name string, mode access) *function {
	mode |= b.baseMode()
	return b.classOf(b.TypeOf(reflect.TypeOf(fn)), mode).newFunction(codeOf(fn), mode, name)
}

// codeOf returns the one word that a func is.
func codeOf(fn any) address {
	variable := reflect.New(reflect.TypeOf(fn))
	variable.Elem().Set(reflect.ValueOf(fn))
	return *at[address](variable.UnsafePointer())
}

// member returns item as a property of holder. One that may fail or run script is
// an accessor, since nothing else can as it is read.
func (item *Item) member(holder *vm.Intrinsic, key, name string) vm.Member {
	if value := item.permanent(name); value != nil {
		return vm.Computed(key, value)
	}
	return vm.ComputedAccessor(key, func(r *vm.Realm) (get, set *vm.Object) {
		p := pendingItem{item, holder, r.MemberKey(key), name}
		return r.NewCallable("get "+name, 0, &itemGetter{p}), r.NewCallable("set "+name, 1, &itemSetter{p})
	})
}

// pendingItem is a property whose value is yet to be made.
type pendingItem struct {
	item   *Item
	holder *vm.Intrinsic
	key    vm.Key
	name   string
}

// Trace implements vm.Tracer.
func (p *pendingItem) Trace(c *vm.Census) { c.Key(p.key) }

// itemGetter and itemSetter replace their accessor with a data property.
type (
	itemGetter struct{ pendingItem }
	itemSetter struct{ pendingItem }
)

// Call implements vm.Callable.
func (g *itemGetter) Call(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	v, err := g.item.load(r, g.name)
	holder := r.Intrinsic(g.holder)
	if err != nil || holder.IsLocked() {
		return v, err
	}
	if d, _, _ := holder.GetOwnProperty(r, g.key); d.Get != nil && d.Get.Payload() == g && d.Is(vm.Configurable) {
		err = r.Define(holder, g.key, vm.DataDescriptor(v, vm.Hidden))
	}
	return v, err
}

// Call implements vm.Callable.
func (s *itemSetter) Call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, flags := this.Object(), vm.Plain
	if o == nil || r.Is(this, s.holder) {
		o, flags = r.Intrinsic(s.holder), vm.Hidden
	}
	return vm.Undefined, r.Define(o, s.key, vm.DataDescriptor(args.At(0), flags))
}

func loadItems(r *vm.Realm, items map[string]*Item) (map[string]vm.Value, error) {
	values := make(map[string]vm.Value, len(items))
	for _, name := range slices.Sorted(maps.Keys(items)) {
		v, err := items[name].load(r, name)
		if err != nil {
			return nil, err
		}
		r.AddRoot(v)
		values[name] = v
	}
	return values, nil
}

// load returns item's value in r.
func (item *Item) load(r *vm.Realm, name string) (v vm.Value, err error) {
	if value := item.permanent(name); value != nil {
		return value(r), nil
	}
	var key any = item
	if item.IsLazy {
		key = item.lazy
	}
	state := libraryStates.Of(r)
	if v, ok := state.values.Get(key); ok {
		return v, nil
	}
	switch b := bridgeOf(r); {
	case item.Import != nil:
		v, err = item.importValue(b)
	case item.IsLazy:
		v, err = r.Call(b.libraryFunction(item.Go, name, 0).w.self.Value(), vm.Undefined)
	default:
		mode := accessReadOnly // since runtimes share it
		if marked, ok := item.Go.(Marked); ok && marked.mode >= accessAsync {
			mode = 0
		}
		v, err = b.toScript(name, item.Go, mode)
	}
	if err != nil {
		return vm.Undefined, err
	}
	state.values.Set(key, v)
	return v, nil
}

func (item *Item) importValue(b *Bridge) (vm.Value, error) {
	r, from := b.r, item.Import
	if b.arena != nil {
		// A module has variables, so the realm can serve no other evaluation.
		b.host.Expose()
		r.Modules = new(loader.Loader)
	}
	m, err := item.catalog.Instance(r, from.Module)
	if err != nil {
		return vm.Undefined, err
	}
	evaluated, err := m.Import(r)
	if err != nil || evaluated.Err() != nil {
		item.catalog.ForgetFailed(r)
	}
	if err != nil {
		return vm.Undefined, err
	}
	if evaluated.State() == vm.Pending {
		return vm.Undefined, r.TypeErrorf("cannot use %s yet: its module %q awaits at the top level", from.Export, from.Module)
	}
	if err := evaluated.Err(); err != nil {
		return vm.Undefined, err
	}
	namespace, err := m.Namespace(r)
	if err != nil {
		return vm.Undefined, err
	}
	k := r.TextKey(from.Export)
	if has, _ := namespace.HasProperty(r, k); !has { // a namespace cannot fail to say
		return vm.Undefined, r.SyntaxErrorf("module %q has no export %q", from.Module, from.Export)
	}
	return r.Get(namespace, k)
}
