package vm

import (
	"maps"
	"slices"
)

// Namespace is the payload of a module namespace object. Its one symbol-keyed
// property is ordinary.
type Namespace struct {
	Ordinary
	module  *Module
	keys    []Key // sorted
	exports LazyMap[Key, *namespaceExport]
}

// namespaceExport is one property of a namespace, and its Field for caches.
type namespaceExport struct {
	exportBinding
	key Key
}

const namespaceExportSize = 112

var moduleTag = StaticString("Module")

// Namespace is GetModuleNamespace. m's graph must be loaded.
func (m *Module) Namespace(r *Realm) (*Object, error) {
	if m.namespace != nil {
		return m.namespace, nil
	}
	names, err := m.exportedNames(r)
	if err == nil {
		err = r.RequestAlloc(int64(len(names)) * namespaceExportSize)
	}
	if err != nil {
		return nil, err
	}
	o, ns := NewExotic[Namespace](r, r.NewShape(nil))
	ns.module = m
	var texts []*String
	for _, name := range slices.Sorted(maps.Keys(names)) {
		b, err := m.resolveExport(r, name, nil)
		if err != nil {
			return nil, err
		}
		if b.module != nil {
			text := r.sourceString(name)
			k := r.StringKey(text)
			texts = append(texts, text)
			ns.exports.Set(k, &namespaceExport{b, k})
		}
	}
	slices.SortFunc(texts, (*String).Compare) // by code unit, which is not the order of bytes
	for _, text := range texts {
		ns.keys = append(ns.keys, r.StringKey(text))
	}
	r.Add(o, SymbolToStringTag.Key(), moduleTag.Value(), 0)
	r.preventExtensions(o)
	m.namespace = o
	return o, nil
}

// Load implements Field.
func (e *namespaceExport) Load(r *Realm, _ *Object) (Value, error) {
	if e.slot == namespaceSlot {
		o, err := e.module.Namespace(r)
		return ObjectOr(o, Undefined), err
	}
	if v := r.Variable(e.module.scope.Slot(e.slot)); !v.IsEmpty() {
		return v, nil
	}
	return Undefined, r.ReferenceErrorf("cannot use the export %s before it is initialised", e.key.Quote())
}

// Store implements Field. Caches do not call it: see isReadOnly.
func (e *namespaceExport) Store(r *Realm, o *Object, _ Value) error {
	return r.assignError(o.Value(), e.key)
}

// isReadOnly reports whether assignments to f must take the slow way, where
// only strict code throws.
func isReadOnly(f Field) bool {
	_, ok := f.(*namespaceExport)
	return ok
}

// Trace implements Tracer.
func (ns *Namespace) Trace(c *Census) {
	c.Visit(ns.module)
	c.Add(len(ns.keys) * namespaceExportSize)
	for _, k := range ns.keys {
		c.Key(k)
	}
}

// Cacheable implements Exotic.
func (ns *Namespace) Cacheable(_ *Realm, _ *Object, k Key) (Field, bool) {
	if e, ok := ns.exports.Get(k); ok {
		return e, false
	}
	return nil, false
}

// GetOwnProperty implements Exotic.
func (ns *Namespace) GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error) {
	e, ok := ns.exports.Get(k)
	if !ok {
		return ns.Ordinary.GetOwnProperty(r, o, k)
	}
	v, err := e.Load(r, o)
	return DataDescriptor(v, Writable|Enumerable), err == nil, err
}

// DefineOwnProperty implements Exotic: it allows what would change nothing.
func (ns *Namespace) DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error) {
	current, ok, err := ns.GetOwnProperty(r, o, k)
	if !ok {
		return false, err
	}
	same := d.CompatibleWith(current) && (d.Has&HasValue == 0 || SameValue(d.Value, current.Value))
	return same && (k.IsSymbol() || !d.Denies(Writable)), nil
}

// HasProperty implements Exotic.
func (ns *Namespace) HasProperty(_ *Realm, _ *Object, k Key) (bool, error) { return ns.has(k), nil }

func (ns *Namespace) has(k Key) bool {
	_, ok := ns.exports.Get(k)
	return ok || k == SymbolToStringTag.Key()
}

// Set implements Exotic.
func (*Namespace) Set(*Realm, *Object, Key, Value, Value) (bool, error) { return false, nil }

// Delete implements Exotic.
func (ns *Namespace) Delete(_ *Realm, _ *Object, k Key) (bool, error) { return !ns.has(k), nil }

// OwnKeys implements Exotic.
func (ns *Namespace) OwnKeys(r *Realm, _ *Object) ([]Key, error) {
	if err := r.RequestAlloc(int64(len(ns.keys)+1) * 16); err != nil {
		return nil, err
	}
	return append(slices.Clip(ns.keys), SymbolToStringTag.Key()), nil
}
