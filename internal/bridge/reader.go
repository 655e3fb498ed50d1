package bridge

import "github.com/pith/pith/internal/vm"

// Variable is the place of a Go value, from which paths start.
type Variable struct{ p address }

// VariableAt returns the variable *v.
func VariableAt[T any](v *T) Variable { return Variable{addressOf(v)} }

// Reader reads an expression's env for an isolated realm.
type Reader struct {
	*Bridge
	// Env must be of the type that the paths were made for, and stay as it is
	// until [Bridge.Reset].
	Env Variable
	// Paths has the inputs by number. Otherwise answers for one that is nil or
	// leads nowhere.
	Paths     []*Path
	Otherwise func(number int32) (vm.Value, error)
}

// Input implements vm.Inputs. It is Read with the commonest cases in front.
func (rd *Reader) Input(number, index int32) (vm.Value, error) {
	path := rd.Paths[number]
	if path == nil {
		return rd.Otherwise(number)
	}
	start := rd.Env
	if path.list != nil {
		s := at[sliceHeader](path.list.from(start))
		if s == nil || uint(index) >= uint(s.len) { // the program's own code has changed it
			return vm.Undefined, nil
		}
		start.p = offset(s.data, uintptr(index)*path.list.end.Elem.size)
	}
	p := path.from(start)
	switch {
	case p == nil:
		return rd.Otherwise(number)
	case path.manner == readInt:
		if i := *at[int](p); i == int(int32(i)) {
			return vm.Int32(int32(i)), nil
		}
	case path.manner == readFloat:
		return vm.Number(*at[float64](p)), nil
	case path.manner == readString:
		return rd.readText(path, *at[string](p))
	case path.manner == readAnyEntry:
		x, found := path.entryOf(p)
		if text, ok := x.(string); ok {
			return rd.readText(path, text)
		}
		if !found || path.test != nil {
			return rd.Otherwise(number)
		}
		if i, ok := x.(int); ok && i == int(int32(i)) {
			return vm.Int32(int32(i)), nil
		}
		return ToScript(rd.host, path.name, x)
	}
	v, err := rd.readAt(p, path)
	if v.IsEmpty() {
		return rd.Otherwise(number)
	}
	return v, err
}

// from returns where p leads before any map, or nil if a pointer on the way is.
func (p *Path) from(v Variable) address {
	here := v.p
	for _, hop := range p.hops {
		if here = *at[address](offset(here, hop)); here == nil {
			return nil
		}
	}
	return offset(here, p.offset)
}

// entryOf follows p's keys from the map[string]any at m.
func (p *Path) entryOf(m address) (x any, found bool) {
	x = *at[map[string]any](m)
	for _, key := range p.keys {
		entries, _ := x.(map[string]any)
		x, found = entries[key]
	}
	return x, found
}

// Read returns the value at the end of path, which must not go through a
// map[string]any. It is vm.Empty if a pointer on the way is nil or an entry is missing.
func (rd *Reader) Read(path *Path) (vm.Value, error) { return rd.readAt(path.from(rd.Env), path) }

func (rd *Reader) readAt(p address, path *Path) (vm.Value, error) {
	switch {
	case p == nil:
		return vm.Empty, nil
	case path.manner == readLength:
		return vm.Int(at[sliceHeader](p).len), nil
	case path.manner != readEntry:
		return rd.load(path.end, p, accessReadOnly, path.name)
	}
	elem := path.end.Elem
	if p = rd.scratch.lookUp(elem, p, path.name); p == nil {
		return vm.Empty, nil
	}
	defer rd.scratch.clear(elem.layout)
	if path.test != nil {
		return rd.readText(path, *at[string](p))
	}
	return rd.load(elem, p, accessReadOnly|accessTransient, path.name)
}

func (rd *Reader) readText(path *Path, text string) (vm.Value, error) {
	t := path.test
	if t == nil {
		return rd.text(text)
	}
	if rd.r.RecordSteps(t.steps); t.matches != nil {
		rd.r.RecordSteps(len(text) / vm.BytesPerStep)
	}
	return vm.Bool(t.holds(text)), nil
}

// EnvMethod returns a function that calls m on the struct to which receiver
// leads, in whichever evaluation is then in progress. It needs no wrapper of the
// env. before runs at the start of each call.
func (rd *Reader) EnvMethod(m *Method, receiver *Path, before func() error) vm.Value {
	c := rd.classOf(m.owner, accessReadOnly)
	f, w := c.methodObject(m).Payload().(*function), &wrapper{class: c}
	raw := f.signature.IsRaw()
	call := func(_ *vm.Realm, _ vm.Value, args vm.Args) (v vm.Value, err error) {
		if err := before(); err != nil {
			return vm.Undefined, err
		}
		this := vm.Undefined
		if raw {
			this, _ = rd.Read(receiver) // a struct always has a wrapper
		}
		outer := w.p
		w.p = receiver.from(rd.Env)
		v, err = f.callOn(w, accessReadOnly, this, args)
		w.p = outer
		return v, err
	}
	fn := rd.r.NewFunction(vm.Function{Name: m.Name, Length: f.signature.Required, Call: call}, nil)
	rd.r.Share(fn)
	return fn.Value()
}

// Reaches reports whether no pointer on the way of path is nil.
func (rd *Reader) Reaches(path *Path) bool { return path.from(rd.Env) != nil }

// Member returns the Go value v's own property or, bound to v, its Go method. It
// returns vm.Empty if there is neither.
func (b *Bridge) Member(v vm.Value, name string) (vm.Value, error) {
	o, w, k := v.Object(), wrapperOf(v), b.r.TextKey(name)
	if o == nil {
		return vm.Empty, nil
	}
	if w == nil { // an adapter has made it
		if own, ok, err := o.GetOwnProperty(b.r, k); ok && !own.IsAccessor() || err != nil {
			return own.Value, err
		}
		return vm.Empty, nil
	}
	if own, ok, err := w.class.container.get(w, k); ok || err != nil {
		return own, err
	}
	if m := w.class.Method(name); m != nil && m.Allowed(b.host.Methods) {
		return vm.ObjectResult(b.r.Bind(w.class.methodObject(m), v, nil))
	}
	return vm.Empty, nil
}

// StopIterators stops the Go iterators that an evaluation has left open.
func (b *Bridge) StopIterators() {
	if len(b.iterators) > 0 {
		b.stopIterators()
	}
}
