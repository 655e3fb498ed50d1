package vm

// Callable is the payload of a function that has state. A Go closure would hide
// that state from whatever walks or copies the heap.
type Callable interface {
	Tracer
	Call(r *Realm, this Value, args Args) (Value, error)
}

// Constructible is a Callable that can serve new.
type Constructible interface {
	Callable
	Construct(r *Realm, args Args, newTarget *Object) (*Object, error)
}

// NewCallable returns a function whose payload c is all its state.
func (r *Realm) NewCallable(name string, length int, c Callable) *Object {
	return r.NewFunction(Function{Name: name, Length: length, Call: c.Call}, c)
}

// NewExoticFunction returns an exotic object that can be called.
func (r *Realm) NewExoticFunction(shape *Shape, e interface {
	Exotic
	Constructible
}, isConstructor bool) *Object {
	def := Function{Call: e.Call}
	if isConstructor {
		def.Construct = e.Construct
	}
	o := r.NewFunction(def, e)
	o.shape, o.native().exotic = shape, e
	o.flags = o.flags&^flagUnbuilt | flagExotic
	return o
}
