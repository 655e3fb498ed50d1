package vm

import "weak"

// WeakMapData is the payload of a WeakMap.
type WeakMapData struct{ WeakTable }

// WeakSetData is the payload of a WeakSet. Its members are the keys.
type WeakSetData struct{ WeakTable }

// WeakTable maps keys to values that live only while both table and key do.
//
// Go has no ephemerons, so a value is stored on its key, under a weak pointer
// to the table: it cannot keep the key alive. The entries of a dead table leave
// a living key in two ways. A key that many tables use sweeps them after each
// collection. And a census parks, in any table that it does not reach, that
// table's entries, so that they go with it even if they refer to it.
type WeakTable struct {
	self weak.Pointer[WeakTable]
	// permanent has the keys that never die and may not be written to.
	permanent Collection
	// parked entries go back at the next use: the host may have held the table.
	parked []parkedEntry
	seen   Seen
}

type parkedEntry struct {
	home  *weakEntries
	value Value
}

const (
	weakEntriesSize = 80
	weakEntrySize   = 48
	// weakSweepStride spaces a key's looks at the count of collections.
	weakSweepStride = 8
)

// weakEntriesName is the private name under which an object has its weakEntries.
var weakEntriesName = func() *Symbol {
	s := newSymbol(StaticString("#weak"))
	s.private, s.name.static = true, true
	return s
}()

// CanBeHeldWeakly reports whether v is an object or a symbol that is not registered.
func CanBeHeldWeakly(v Value) bool { return v.IsObject() || v.IsSymbol() && !v.Symbol().registered }

// isPermanent reports whether the weak key v is shared between evaluations or realms.
func isPermanent(v Value) bool {
	return v.IsObject() && v.object().IsLocked() || v.IsSymbol() && v.Symbol().name.static
}

// entriesOn returns what is stored on key, or nil.
func entriesOn(key Value) *weakEntries {
	if s := key.Symbol(); s != nil {
		return s.weak
	}
	if o := key.Object(); o != nil {
		if v, ok := o.GetPrivate(weakEntriesName); ok {
			return v.internal().(*weakEntries)
		}
	}
	return nil
}

// Get returns key's value, or undefined and false.
func (t *WeakTable) Get(r *Realm, key Value) (Value, bool) {
	if isPermanent(key) {
		return t.permanent.Get(r, key)
	}
	e := entriesOn(key)
	if e == nil || t.self == (weak.Pointer[WeakTable]{}) {
		return Undefined, false
	}
	t.unpark(nil)
	return e.get(t.self)
}

// Set gives a value to key, which must satisfy CanBeHeldWeakly.
func (t *WeakTable) Set(r *Realm, key, value Value) error {
	if isPermanent(key) {
		return t.permanent.Set(r, key, value)
	}
	if t.self == (weak.Pointer[WeakTable]{}) {
		t.self = weak.Make(t)
	}
	t.unpark(nil)
	e := entriesOn(key)
	if e == nil {
		r.RecordAlloc(weakEntriesSize)
		e = new(weakEntries)
		if s := key.Symbol(); s != nil {
			s.weak = e
		} else {
			r.SetPrivate(key.object(), weakEntriesName, internalValue(e))
		}
	}
	before := e.others()
	if e.put(t.self, value); e.others() > before {
		r.RecordAlloc(weakEntrySize)
		if e.others()%weakSweepStride == 0 {
			e.sweep()
		}
	}
	return nil
}

// Delete removes key, and reports whether it was present.
func (t *WeakTable) Delete(r *Realm, key Value) bool {
	if isPermanent(key) {
		return t.permanent.Delete(r, key)
	}
	_, ok := t.Get(r, key)
	if ok {
		entriesOn(key).remove(t.self)
	}
	return ok
}

// unpark returns the parked entries to their keys. During a census, it counts
// those whose keys have been passed.
func (t *WeakTable) unpark(c *Census) {
	if t.parked == nil {
		return
	}
	for _, p := range t.parked {
		p.home.put(t.self, p.value)
		if c != nil && p.home.seen == Seen(c.mark) {
			c.weakEntry(p.value)
		}
	}
	t.parked = nil
}

// Trace implements Tracer.
func (t *WeakTable) Trace(c *Census) {
	t.seen = Seen(c.mark)
	t.permanent.Trace(c)
	t.unpark(c)
}

func (c *Census) weakEntry(value Value) {
	c.Add(weakEntrySize)
	c.Value(value)
}
