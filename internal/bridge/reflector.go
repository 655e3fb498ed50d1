package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/lib/datatype"
	"github.com/pith/pith/internal/vm"
)

// Reflector shows a family of Go types that describe themselves better than Go's
// reflection does, as protobuf's messages do. It must be comparable and have no
// state. A target is a pointer to a value of a type that it handles.
type Reflector interface {
	// Handles reports whether t is of the family.
	Handles(t reflect.Type) bool
	// Describe returns what script sees of a t, or nil if only a value can tell.
	// isAdapted reports whether the host shows some other type its own way.
	Describe(t reflect.Type, isAdapted func(reflect.Type) bool) *datatype.Type
	// Load returns what script sees of target, or vm.Empty for a wrapper whose
	// properties are those of Get, Keys and Set.
	Load(b *Bridge, target any, readOnly bool) (vm.Value, error)
	// Decode fills target from v.
	Decode(d *Decoder, target any, v vm.Value) error

	// Get returns a property; ok is false if there is none.
	Get(b *Bridge, target any, name string, readOnly bool) (v vm.Value, ok bool, err error)
	// Has reports whether Get would find a property, and whether Keys lists it.
	Has(target any, name string) (ok, enumerable bool)
	// Keys returns the names that enumerate.
	Keys(target any) []string
	// Set writes a property. Undefined clears it.
	Set(d *Decoder, target any, name string, v vm.Value) error
	// MarshalMember returns the JSON of a property, or nil if that is as script sees it.
	MarshalMember(b *Bridge, target any, name string) ([]byte, error)
	// Name returns the name of the target's type, for showing it.
	Name(target any) string
	// Missing returns the message for a name that Get does not find.
	Missing(target any, name string) string
}

// ReflectorOption returns the pith.Option by which r shows its types.
func ReflectorOption(r Reflector) any {
	return public.Option(host.AdapterTypes{Reflector: r}, host.Adapter{})
}

// Described returns what script sees of a t, which is no pointer, if the Go type
// says too little, as with a protobuf message. It is nil for other types.
func (t *Type) Described() *datatype.Type {
	if t.Kind != KindAdapted || t.adapter.Reflector == nil {
		return nil
	}
	t.describedOnce.Do(func() {
		isAdapted := func(g reflect.Type) bool { return isAdaptedByHost(g, t.dialect) }
		t.described = t.adapter.Reflector.(Reflector).Describe(t.Go, isAdapted)
	})
	return t.described
}

func isAdaptedByHost(g reflect.Type, dialect host.Dialect) bool {
	t, _ := TypeOf(g, dialect).Deref()
	return t.Kind == KindAdapted && t.adapter.Reflector == nil
}

// IsAdapted reports whether WithType applies to g, or to what it points to.
func (b *Bridge) IsAdapted(g reflect.Type) bool { return isAdaptedByHost(g, b.host.Dialect()) }

// Realm returns b's realm.
func (b *Bridge) Realm() *vm.Realm { return b.r }

// Show returns the Go value v as script sees it.
func (b *Bridge) Show(v any, readOnly bool) (vm.Value, error) {
	return b.toScript("", v, modeOf(readOnly))
}

// ShowText is Show for a string, and ShowInt and ShowUint for integers. No adapter applies.
func (b *Bridge) ShowText(text string) (vm.Value, error) { return b.text(text) }

// ShowInt returns a number, or a BigInt if i is large.
func (b *Bridge) ShowInt(i int64) vm.Value { return integer(b.r, i) }

// ShowUint returns a number, or a BigInt if u is large.
func (b *Bridge) ShowUint(u uint64) vm.Value { return unsigned(b.r, u) }

// ShowUnadapted is Show for a value to which no adapter applies.
func ShowUnadapted[T any](b *Bridge, v T, readOnly bool) (vm.Value, error) {
	return b.load(TypeOf(reflect.TypeFor[T](), host.Dialect{}), addressOf(&v), b.baseMode()|modeOf(readOnly)|accessTransient, "")
}

func modeOf(readOnly bool) access {
	if readOnly {
		return accessReadOnly
	}
	return 0
}

func (b *Bridge) loadReflected(t *Type, p address, mode access) (vm.Value, error) {
	if mode&(accessTransient|accessBoxed) != 0 {
		p = t.clone(p)
	}
	if mode&accessPointedTo == 0 {
		mode |= accessReadOnly // it is a copy, or lies in memory that may move
	}
	v, err := t.adapter.Reflector.(Reflector).Load(b, t.pointer(p), mode&accessReadOnly != 0)
	if err != nil || !v.IsEmpty() {
		return v, err
	}
	return b.wrap(t.adapter.natural, p, mode&accessReadOnly|accessPointedTo), nil
}

// Reflected returns the target of v, if that is the wrapper that a Reflector asked for.
func Reflected(v vm.Value) any {
	if w := wrapperOf(v); w != nil && w.class.reflector != nil {
		return w.class.pointer(w.p)
	}
	return nil
}

// IsReadOnly reports whether v is a read-only wrapper.
func IsReadOnly(v vm.Value) bool {
	w := wrapperOf(v)
	return w != nil && w.class.readOnly
}

// Part is embedded in the payload of an object by which a Reflector shows a part of
// a target. It makes what script has put there count while script holds the object.
type Part struct{ holding *holding }

func (p *Part) hold(h *holding) {
	if p.holding == nil {
		p.holding = h
	}
}

// Pass returns v, which has been read from the part, for script.
func (p *Part) Pass(v vm.Value, err error) (vm.Value, error) { return p.holding.pass(v, err) }

// TraceTarget counts for the target that the part keeps alive.
func (p *Part) TraceTarget(c *vm.Census, target any) {
	if p.holding != nil {
		p.holding.measure(c, reflect.ValueOf(target))
	}
}

// reflected is the container of a wrapper that has a Reflector.
type reflected struct{}

func (reflected) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	c := w.class
	v, ok, err := c.reflector.Get(c.b, c.pointer(w.p), keyText(c.b.r, k), c.readOnly)
	v, err = w.holding.pass(v, err)
	return v, ok, err
}

func (reflected) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	c := w.class
	ok, enumerable := c.reflector.Has(c.pointer(w.p), keyText(c.b.r, k))
	if !enumerable {
		return vm.Plain &^ vm.Enumerable, ok, nil
	}
	return vm.Plain, ok, nil
}

func (reflected) set(w *wrapper, k vm.Key, v vm.Value) error {
	c := w.class
	return c.b.Store(func(d *Decoder) error { return c.reflector.Set(d, c.pointer(w.p), keyText(c.b.r, k), v) })
}

func (c reflected) remove(w *wrapper, k vm.Key) error {
	if _, ok, _ := c.has(w, k); !ok {
		return nil
	}
	return c.set(w, k, vm.Undefined)
}

func (reflected) keys(w *wrapper) ([]vm.Key, error) {
	return internAll(w.class.b.r, w.class.reflector.Keys(w.class.pointer(w.p)))
}

func (w *wrapper) marshalReflected(k vm.Key) ([]byte, error) {
	c := w.class
	return c.reflector.MarshalMember(c.b, c.pointer(w.p), k.String())
}

// refuseMissing makes it an error for a rule to read k, which w lacks. The checker
// cannot see every such name, since one Go type may stand for many messages.
func (w *wrapper) refuseMissing(k vm.Key) error {
	c := w.class
	if c.b.arena == nil || k.IsSymbol() || k == vm.KeyThen || k.String() == "toJSON" {
		return nil
	}
	if inherited, err := w.self.Proto().HasProperty(c.b.r, k); inherited || err != nil {
		return err
	}
	return w.typeErrorf("%s", c.reflector.Missing(c.pointer(w.p), k.String()))
}

// Decoder is what a Reflector fills Go memory with. Its errors are *ConversionErrors,
// but for those of script and of the limits.
type Decoder struct{ d decoder }

// Store runs a write to Go memory, and returns its error as script's.
func (b *Bridge) Store(write func(*Decoder) error) error {
	defer b.r.DropRoots(b.r.RootMark())
	d := &Decoder{b.decoder(toStore)}
	if err := write(d); err != nil {
		return b.refuse(err, "", "")
	}
	return d.d.settle()
}

func (d *decoder) decodeReflected(t *Type, p address, v vm.Value) error {
	outer := &Decoder{*d} // not d, which would move every decoder to the heap
	err := t.adapter.Reflector.(Reflector).Decode(outer, t.pointer(p), v)
	*d = outer.d
	return err
}

// Bridge returns the bridge, which is nil if the value is a primitive.
func (d *Decoder) Bridge() *Bridge { return d.d.b }

// Charge counts memory that is about to be allocated.
func (d *Decoder) Charge(bytes int64) error { return d.d.charge(bytes) }

// Decode stores v in *ptr, with the host's adapters.
func (d *Decoder) Decode(ptr any, v vm.Value) error {
	target := reflect.ValueOf(ptr)
	return d.d.decode(TypeOf(target.Type().Elem(), d.d.host.Dialect()), target.UnsafePointer(), v)
}

// IsAdapted is [Bridge.IsAdapted].
func (d *Decoder) IsAdapted(g reflect.Type) bool { return isAdaptedByHost(g, d.d.host.Dialect()) }

// DecodeUnadapted returns v as a T. Bytes may be given as base64.
func DecodeUnadapted[T any](d *Decoder, v vm.Value) (result T, err error) {
	key := typeKey{t: reflect.TypeFor[T]()}
	if _, isBytes := any(result).([]byte); isBytes {
		key.spelling = spellBase64
	}
	err = d.d.decode(typeFor(key), addressOf(&result), v)
	return result, err
}

// EachElement visits the elements of v, and reports whether that is an iterable object.
func (d *Decoder) EachElement(v vm.Value, visit func(vm.Value) error) (ok bool, err error) {
	if !v.IsObject() {
		return false, nil
	}
	r := d.d.b.r
	method, err := r.IteratorMethod(v)
	if err != nil || method.IsUndefined() {
		return false, err
	}
	it, err := r.IteratorFromMethod(v, method)
	if err != nil {
		return true, err
	}
	if err := r.Enter(); err != nil {
		return true, err
	}
	defer r.Leave()
	n := -1
	return true, it.Each(r, func(item vm.Value) error {
		n++
		if err := visit(item); err != nil {
			return within(err, index(n))
		}
		return nil
	})
}

// EachEntry visits the properties of v, and reports whether that is a record or a Map.
func (d *Decoder) EachEntry(v vm.Value, visit func(name string, v vm.Value) error) (ok bool, err error) {
	if !v.IsObject() {
		return false, nil
	}
	r := d.d.b.r
	if isArray, err := r.IsArray(v); isArray || err != nil {
		return false, err
	}
	if err := r.Enter(); err != nil {
		return true, err
	}
	defer r.Leave()
	named := func(name string, v vm.Value) error {
		if err := visit(name, v); err != nil {
			return within(err, property(name))
		}
		return nil
	}
	if w := wrapperOf(v); vm.PayloadOf[vm.MapData](v) != nil || w != nil && w.class.Kind == KindKeyedMap {
		return true, d.d.eachEntry(v, func(key, v vm.Value) error {
			if key.IsObject() || key.IsSymbol() || key.IsNullish() {
				return Mismatch(key, "a key", "")
			}
			name, err := r.ToString(key)
			if err != nil {
				return err
			}
			return named(name.String(), v)
		})
	}
	if !isRecord(v.Object()) {
		return false, nil
	}
	return true, d.d.eachProperty(v.Object(), func(k vm.Key, v vm.Value) error { return named(keyText(r, k), v) })
}

// Mismatch says that v does not fit what is wanted. reason may be empty.
func Mismatch(v vm.Value, wanted, reason string) error {
	if reason != "" {
		wanted += ": " + reason
	}
	return Refused("cannot use " + describe(v) + " as " + wanted)
}

// Refused returns a ConversionError with the given message.
func Refused(message string) error { return &ConversionError{message: message} }

// Within adds a property to the path of a ConversionError, and passes on any other error.
func Within(err error, name string) error { return within(err, property(name)) }
