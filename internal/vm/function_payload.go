package vm

// Callable is the payload of a function that has state. A Go closure would hide
// that state from whatever walks or copies the heap.
type Callable interface {
	Tracer
	Call(r *Realm, this Value, args Args) (Value, error)
}

// NewCallable returns a function whose payload c is all its state.
func (r *Realm) NewCallable(name string, length int, c Callable) *Object {
	return r.NewFunction(Function{Name: name, Length: length, Call: c.Call}, c)
}
