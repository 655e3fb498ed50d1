package vm

import (
	"bytes"
	"fmt"
	"slices"
	"weak"
)

// This file has the engine's payloads that reflection alone cannot copy, or that
// can say more of a path than it.

// PrepareCopy implements Copyable.
func (s *Seen) PrepareCopy(*Imager) { *s = 0 }

// PrepareCopy implements Copyable. Objects and symbols hash by their addresses.
func (t *Collection) PrepareCopy(im *Imager) {
	rehash := false
	for _, e := range t.entries {
		rehash = rehash || e.key.IsObject() || e.key.IsSymbol()
		im.reach(pathStep{text: ".<one of its keys>"}, e.key)
		if e.value.IsObject() {
			im.reach(pathStep{text: ".get(" + Describe(e.key) + ")"}, e.value)
		}
	}
	if rehash {
		Finish(im, t, func(_ *Realm, t *Collection) { t.rehash() })
	}
}

// rehash leaves each entry in its place, for the cursors.
func (t *Collection) rehash() {
	clear(t.buckets)
	for i := range t.entries {
		if e := &t.entries[i]; !e.key.IsEmpty() {
			e.hash = e.key.Hash()
			head := t.bucket(e.hash)
			e.next, *head = *head, int32(i+1)
		}
	}
}

// restore is Set for a new key that an image has counted already.
func (t *Collection) restore(key, value Value) {
	if len(t.entries) == len(t.buckets) {
		room := max(2*len(t.buckets), minCollectionRoom)
		t.entries, t.buckets = append(make([]collectionEntry, 0, room), t.entries...), make([]int32, room)
		t.rehash()
	}
	t.serial++
	t.size++
	hash := key.Hash()
	head := t.bucket(hash)
	t.entries = append(t.entries, collectionEntry{key, value, t.serial, hash, *head})
	*head = int32(len(t.entries))
}

// PrepareCopy implements Copyable. The bytes of a plain buffer are shared until a
// copy writes to them.
func (b *ArrayBuffer) PrepareCopy(im *Imager) {
	switch {
	case b.host:
		im.Refuse("a writable Go []byte", "give script a pith.ReadOnly view, or set it in each copy")
	case b.shared || b.resizable || len(b.data) == 0:
	case b.payer != nil:
		im.Share(&b.data)
	default:
		b.data, b.payer = bytes.Clone(b.data), im.r
		im.Share(&b.data)
	}
}

// PrepareCopy implements Copyable.
func (t *Temporal[T]) PrepareCopy(im *Imager) { im.Share(&t.Value) }

// PrepareCopy implements Copyable. What the Go error holds is shared, and not counted.
func (e *ErrorData) PrepareCopy(*Imager) { e.Holds = nil }

// PrepareCopy implements Copyable. A copy allocates each function by itself.
func (x *resolvers) PrepareCopy(im *Imager) {
	*x = resolvers{promise: x.promise}
	im.Share(&x.functions)
}

// PrepareCopy implements Copyable.
func (*reactionFunc) PrepareCopy(im *Imager) {
	im.Refuse("a promise that Go code is waiting for", "call Wait first")
}

// PrepareCopy implements Copyable.
func (m *mappedArguments) PrepareCopy(im *Imager) {
	if !m.owned {
		im.Share(&m.slots)
	}
	Finish(im, m, func(r *Realm, m *mappedArguments) { r.wakeScope(m.scope) })
}

// PrepareCopy implements Copyable.
func (m *Module) PrepareCopy(im *Imager) {
	im.Share(&m.exports)
	name := m.compiled.Source.Name
	for _, e := range m.compiled.Exports {
		if e.Slot >= 0 {
			im.reach(pathStep{text: fmt.Sprintf("import(%q).%s", name, e.Name)}, *m.scope.Slot(e.Slot))
		}
	}
	im.reach(pathStep{text: fmt.Sprintf("import(%q).<a variable>", name)}, m.scope.value())
	if m.status == moduleEvaluated && m.failure == nil && len(m.requested) > 0 { // or a copy of one module would be a copy of all that it imports
		var requests LazyMap[int, *Module]
		for i, required := range m.requested {
			requests.Set(i, required)
		}
		m.requested, m.imaged = nil, &requests
	}
}

// PrepareCopy implements Copyable.
func (ns *Namespace) PrepareCopy(im *Imager) {
	keys := make([]Key, len(ns.keys))
	for i, k := range ns.keys {
		keys[i] = Key{im.freeze(k.name), k.index}
	}
	ns.keys = keys
	im.Share(&ns.keys)
}

// PrepareCopy implements Copyable. The realm must know each registry, to poll it.
func (f *FinalizationRegistry) PrepareCopy(im *Imager) {
	cells := map[weakValue][]finalizationCell{}
	for token, list := range f.cells {
		if !im.isLive(token.value()) {
			token = weakValue{}
		}
		cells[token] = slices.Concat(cells[token], list)
	}
	f.cells = cells
	im.Eager()
	Finish(im, f, func(r *Realm, f *FinalizationRegistry) {
		w := r.weakState()
		w.registries = append(w.registries, weak.Make(f))
	})
}

// PrepareCopy implements Copyable. Top-level code may lie in a [Snippet], which
// would keep its realm alive.
func (f *StackFrame) PrepareCopy(*Imager) {
	if fn := f.Function; fn != nil && fn.Name == "" && fn.Start == 0 {
		f.Function = new(*fn)
	}
}
