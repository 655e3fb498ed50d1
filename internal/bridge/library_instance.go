package bridge

import (
	"math"
	"reflect"
	"slices"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// instance is the payload of an object of a library's class. The object is
// ordinary, so it has a real prototype, properties of its own and inline caches.
type instance struct {
	w wrapper
	// kept has the instance that each getter gave last. The table of identities is
	// weak, and would lose what script has added to one.
	kept []keptResult
	// In an isolated realm all Go values are read-only, but for an instance that is
	// the evaluation's own. If that is also sealed, nothing of the host's can have
	// got into it, so the instances that it returns are the evaluation's too.
	own, sealed bool
}

// MarshalsText reports whether x's Go value has a text that stands for all of it.
func (x *instance) MarshalsText() bool { return x.w.class.conversion == convertText }

type keptResult struct {
	getter *instanceMethod
	result *vm.Object
}

// strongInstances is how many instances an evaluation holds without weak pointers.
const strongInstances = 64

func (c *class) newInstance(p address) *wrapper {
	r := c.b.r
	o, x := vm.NewWith[instance](r, r.Intrinsic(&c.class.prototype))
	x.w.class, x.w.self, x.w.p, x.w.born = c, o, p, c.b.clock
	libraryStates.Of(r).newest = x
	return &x.w
}

// shareInstance is class.share for an instance.
func (c *class) shareInstance(p address, mode access) *wrapper {
	if w := c.b.identities.get(identity{numberOf(p), c}); w != nil {
		return w
	}
	return c.newSharedInstance(p, mode)
}

// newSharedInstance makes the instance that p gives from now on, also as a pointer
// to one of its ancestors.
func (c *class) newSharedInstance(p address, mode access) *wrapper {
	b, w, strong := c.b, c.newInstance(p), 0
	w.identify(p, sliceHeader{data: p}, mode)
	if b.arena != nil {
		strong = strongInstances
	}
	b.r.RecordAlloc(int(c.size))
	b.identities.put(identity{numberOf(p), c}, w, strong)
	for parent := c.class.Parent; parent != nil; parent = parent.Parent {
		b.identities.put(identity{numberOf(p), b.classOf(b.TypeOf(parent.Go), c.mode())}, w, strong)
	}
	return w
}

// asAncestor returns w as the class that t is or points to, if w's descends from that.
func (d *decoder) asAncestor(t *Type, w *wrapper) *wrapper {
	if t.base == KindPointer {
		t = t.Elem
	}
	if w.class.Kind != KindInstance || !w.class.class.Parent.descendsFrom(t.Go) {
		return w
	}
	return &wrapper{class: d.b.classOf(t, w.class.mode()), self: w.self, p: d.pointerTo(w), shared: true, pointedTo: true}
}

// Trace implements vm.Tracer.
func (x *instance) Trace(c *vm.Census) {
	x.w.Trace(c)
	for _, k := range x.kept {
		c.Object(k.result)
	}
	if x.w.shared {
		c.Add(int(x.w.class.size))
	}
	held{x.w.class.b, x.w.class.class, x.w.p}.Trace(c)
}

// held is a Go value of a class, whether or not it has an object.
type held struct {
	b     *Bridge
	class *Class
	p     address
}

// Trace implements vm.Tracer.
func (h held) Trace(c *vm.Census) {
	for class := h.class; class != nil; class = class.Parent {
		if class.holds == nil || !c.Once(held{class: class, p: h.p}) {
			continue
		}
		const most = min(math.MaxInt, 1<<40) // so that no sum overflows
		bytes := class.holds(reflect.NewAt(class.Go, h.p).Interface(), func(v any) { h.hold(c, v) })
		c.Add(int(min(max(bytes, 0), most)))
	}
}

func (h held) hold(c *vm.Census, v any) {
	if handle, ok := v.(host.Handle); ok {
		if handle.Host == h.b.host { // another realm's marks are its own
			c.Value(handle.Raw)
		}
		return
	}
	pointer := reflect.ValueOf(v)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return
	}
	if t := h.b.TypeOf(pointer.Type().Elem()); t.class != nil && c.Once(v) {
		c.Add(int(t.size))
		c.Visit(held{h.b, t.class, pointer.UnsafePointer()})
	}
}

// bringsNothing reports whether args can give a function nothing of the host's.
func bringsNothing(args vm.Args) bool {
	return !slices.ContainsFunc(args, func(v vm.Value) bool {
		x := vm.PayloadOf[instance](v)
		return v.IsObject() && (x == nil || !x.sealed)
	})
}

// constructors has the function of each class's New.
var constructors = vm.NewLocal[constructorTable]()

type constructorTable map[*Class]*function

// Trace implements vm.Tracer.
func (*constructorTable) Trace(*vm.Census) {}

func (c *Class) construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	if c.New == nil {
		return nil, r.TypeErrorf("script cannot construct a %s", c.Name)
	}
	proto, err := r.PrototypeFor(newTarget, &c.prototype)
	if err != nil {
		return nil, err
	}
	r.AddRoot(proto)
	table, state := constructors.Of(r), libraryStates.Of(r)
	if (*table)[c] == nil {
		if *table == nil {
			*table = constructorTable{}
		}
		(*table)[c] = bridgeOf(r).libraryFunction(c.New, c.Name, 0)
	}
	state.newest = nil
	v, err := (*table)[c].call(r, vm.Undefined, args)
	x := vm.PayloadOf[instance](v)
	switch {
	case err != nil:
		return nil, err
	case x == nil:
		return nil, r.TypeErrorf("the constructor %s returned %s, not an object", c.Name, vm.Describe(v))
	case x != state.newest && x.w.class.size > 0:
		return nil, r.TypeErrorf("the constructor %s returned a value that is already in use", c.Name)
	case x != state.newest: // all values of no size have one address
		x = vm.PayloadOf[instance](x.w.class.newSharedInstance(x.w.p, accessPointedTo).self.Value())
	}
	x.own, x.sealed = true, x.w.class.b.arena != nil && bringsNothing(args)
	r.InitPrototype(x.w.self, proto)
	return x.w.self, nil
}

// instanceMethod is the payload of a method, getter or setter of a class.
type instanceMethod struct {
	f                 function
	owner             *Class
	mutates, isGetter bool
}

// newMethod returns the function for fn, or nil if that is.
func (c *Class) newMethod(r *vm.Realm, fn any, role instanceMethod, prefix, name string) *vm.Object {
	if fn == nil {
		return nil
	}
	b, m := bridgeOf(r), &role
	t := b.TypeOf(c.Go)
	method := &Method{Name: name, owner: t, fn: reflect.ValueOf(fn)}
	m.owner, m.f = c, function{method: method, signature: method.Signature(), name: name, mode: b.baseMode()}
	m.f.w.class = b.classOf(t, b.baseMode())
	m.f.w.identify(nil, sliceHeader{data: codeOf(fn)}, 0)
	return r.NewCallable(prefix+name, m.f.signature.Required, m)
}

// Trace implements vm.Tracer.
func (*instanceMethod) Trace(*vm.Census) {}

// Call implements vm.Callable.
func (m *instanceMethod) Call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	x := vm.PayloadOf[instance](this)
	if x == nil || !x.w.class.class.descendsFrom(m.owner.Go) {
		return vm.Undefined, r.TypeErrorf("%s needs a %s as this, not %s", m.f.title(), m.owner.Name, describe(this))
	}
	if m.mutates && x.w.class.readOnly && !x.own {
		return vm.Undefined, r.TypeErrorf("%s cannot change this %s: it is read-only", m.f.title(), x.w.class.class.Name)
	}
	if x.sealed = x.sealed && bringsNothing(args); x.sealed {
		libraryStates.Of(r).newest = nil
	}
	v, err := m.f.callOn(&x.w, x.w.class.mode(), this, args)
	if err != nil || !v.IsObject() {
		return v, err
	}
	if result := vm.PayloadOf[instance](v); result != nil {
		return m.adopt(r, x, result).w.self.Value(), nil
	}
	switch w := wrapperOf(v); {
	case w == nil || m.isGetter:
	case w.class.Kind == KindSequence || m.f.name == "[Symbol.iterator]" && hasSequenceShape(w.class.Go):
		return sequenceIterator(r, v, nil)
	case w.class.Kind == KindChannel && m.f.name == "[Symbol.asyncIterator]":
		return channelIterator(r, v, nil)
	}
	return v, nil
}

// adopt relates an instance to the receiver x that returned it.
func (m *instanceMethod) adopt(r *vm.Realm, x, result *instance) *instance {
	if result.w.p == x.w.p && x.w.class.size > 0 && x.w.class.class.descendsFrom(result.w.class.Go) {
		return x // which, if it came by value, the table of identities does not have
	}
	if declared, _ := m.f.signature.Results[0].Deref(); x.sealed && declared.Kind == KindInstance && result == libraryStates.Of(r).newest {
		result.own, result.sealed = true, true
	}
	if m.isGetter && result.w.shared {
		i := slices.IndexFunc(x.kept, func(k keptResult) bool { return k.getter == m })
		if i < 0 {
			i, x.kept = len(x.kept), append(x.kept, keptResult{getter: m})
		}
		x.kept[i].result = result.w.self
	}
	return result
}
