package vm

import (
	"iter"
	"sort"
)

// The constructors and prototypes of the keyed collections.
var (
	MapConstructor = known()
	MapPrototype   = known()
	SetConstructor = known()
	SetPrototype   = known()
)

// MapData is the payload of a Map.
type MapData struct{ Collection }

// SetData is the payload of a Set. Its members are the keys.
type SetData struct{ Collection }

// NewMap returns an empty Map.
func (r *Realm) NewMap() (*Object, *MapData) { return NewWith[MapData](r, r.Intrinsic(&MapPrototype)) }

// NewSet returns an empty Set.
func (r *Realm) NewSet() (*Object, *SetData) { return NewWith[SetData](r, r.Intrinsic(&SetPrototype)) }

// Collection is a hash table that keeps insertion order and compares keys by
// SameValueZero. It may change while it is walked. The zero Collection is empty.
type Collection struct {
	entries []collectionEntry // in order, with gaps where keys were deleted
	buckets []int32           // links to the heads of chains; as many as entries has room for
	serial  uint64            // of the last entry added
	size    int32
	first   int32 // the gaps at the front, which a queue must not walk each time
}

// collectionEntry is a gap if its key is Empty. A link is a position plus one.
type collectionEntry struct {
	key, value Value
	serial     uint64 // lets a cursor find its place after the gaps are closed
	hash       uint32
	next       int32
}

const (
	collectionEntrySize = 2*ValueSize + 16 + 4
	minCollectionRoom   = 4
	maxCollectionRoom   = 1 << 25
)

// Len returns the number of keys.
func (t *Collection) Len() int { return int(t.size) }

// Trace implements Tracer.
func (t *Collection) Trace(c *Census) {
	c.Add(len(t.buckets) * collectionEntrySize)
	for i := range t.entries {
		c.Value(t.entries[i].key)
		c.Value(t.entries[i].value)
	}
}

// CanonicalKey returns v as a collection stores it: -0 becomes 0.
func CanonicalKey(v Value) Value {
	if v.IsNumber() && !v.IsInt32() {
		return Number(v.Float() + 0)
	}
	return v
}

// find returns key's hash and the link to its entry, or nil if it has none.
func (t *Collection) find(r *Realm, key Value) (link *int32, hash uint32) {
	if key.IsString() || key.IsBigInt() {
		r.RecordSteps(CompareCost(key))
	}
	hash = key.Hash()
	if t.size == 0 {
		return nil, hash
	}
	for link = t.bucket(hash); *link != 0; {
		e := &t.entries[*link-1]
		if e.hash == hash && (e.key == key || SameValueZero(e.key, key)) {
			return link, hash
		}
		link = &e.next
	}
	return nil, hash
}

func (t *Collection) bucket(hash uint32) *int32 { return &t.buckets[hash&uint32(len(t.buckets)-1)] }

// Has reports whether key is present.
func (t *Collection) Has(r *Realm, key Value) bool {
	link, _ := t.find(r, key)
	return link != nil
}

// Get returns key's value, or undefined and false.
func (t *Collection) Get(r *Realm, key Value) (Value, bool) {
	if link, _ := t.find(r, key); link != nil {
		return t.entries[*link-1].value, true
	}
	return Undefined, false
}

// Add is Set for a member of a set.
func (t *Collection) Add(r *Realm, key Value) error { return t.Set(r, key, Undefined) }

// Set gives key a value; a new key goes last. It charges memory, so the caller
// keeps a collection that script cannot reach yet.
func (t *Collection) Set(r *Realm, key, value Value) error {
	link, hash := t.find(r, key)
	if link != nil {
		t.entries[*link-1].value = value
		return nil
	}
	if len(t.entries) == len(t.buckets) {
		if err := t.makeRoom(r); err != nil {
			return err
		}
	}
	t.serial++
	t.size++
	head := t.bucket(hash)
	t.entries = append(t.entries, collectionEntry{CanonicalKey(key), value, t.serial, hash, *head})
	*head = int32(len(t.entries))
	return nil
}

// makeRoom closes the gaps of a full table, and doubles it if they are few.
func (t *Collection) makeRoom(r *Realm) error {
	room := len(t.buckets)
	if t.Len() >= room-room/4 {
		if room == maxCollectionRoom {
			return r.RangeErrorf("a Map or Set has too many entries")
		}
		room = max(2*room, minCollectionRoom)
		if err := r.RequestAlloc(int64(room) * int64(collectionEntrySize)); err != nil {
			return err
		}
	}
	return t.rebuild(r, t.entries, room)
}

// rebuild fills t with the entries of from, which may be its own, without gaps. If
// it fails, t is as it was.
func (t *Collection) rebuild(r *Realm, from []collectionEntry, room int) error {
	entries := t.entries[:0]
	if room == len(t.buckets) {
		clear(t.buckets)
	} else if room == minCollectionRoom {
		first := new(struct {
			entries [minCollectionRoom]collectionEntry
			buckets [minCollectionRoom]int32
		})
		entries, t.buckets = first.entries[:0], first.buckets[:]
	} else {
		fresh, err := Make[collectionEntry](r, min(len(from), room), room)
		if err != nil {
			return err
		}
		buckets, err := Make[int32](r, room, room)
		if err != nil {
			return err
		}
		entries, t.buckets = fresh[:0], buckets
	}
	for _, e := range from {
		if !e.key.IsEmpty() {
			head := t.bucket(e.hash)
			e.next = *head
			entries = append(entries, e)
			*head = int32(len(entries))
		}
	}
	clear(t.entries[min(len(entries), len(t.entries)):])
	t.entries, t.size, t.first = entries, int32(len(entries)), 0
	return nil
}

// Delete removes key, and reports whether it was present.
func (t *Collection) Delete(r *Realm, key Value) bool {
	link, _ := t.find(r, key)
	if link == nil {
		return false
	}
	e := &t.entries[*link-1]
	*link = e.next
	e.key, e.value = Empty, Undefined
	t.size--
	for int(t.first) < len(t.entries) && t.entries[t.first].key.IsEmpty() {
		t.first++
	}
	if room := len(t.buckets); room > 32 && t.Len() < room/8 {
		r.recordCopy(room / 4 * collectionEntrySize)
		_ = t.rebuild(r, t.entries, room/4) // the next step reports an abort
	}
	return true
}

// Clear removes every key.
func (t *Collection) Clear() { *t = Collection{serial: t.serial} }

// CopyFrom gives t, which is new, the entries of other.
func (t *Collection) CopyFrom(r *Realm, other *Collection) error {
	if err := r.RequestAlloc(int64(len(other.buckets)) * int64(collectionEntrySize)); err != nil {
		return err
	}
	t.serial = other.serial
	return t.rebuild(r, other.entries, len(other.buckets))
}

// Cursor is a place in a Collection. The zero Cursor is at the start.
type Cursor struct {
	serial uint64 // of the last entry visited
	next   int    // the position after it, unless entries have moved since
}

// Next returns the entry at the cursor and advances it; ok is false at the end.
// It counts the gaps that it passes, and the caller counts a step.
func (t *Collection) Next(r *Realm, at *Cursor) (key, value Value, ok bool) {
	i := at.next
	if i > 0 && (i > len(t.entries) || t.entries[i-1].serial != at.serial) {
		i = sort.Search(len(t.entries), func(i int) bool { return t.entries[i].serial > at.serial })
	}
	for i = max(i, int(t.first)); i < len(t.entries); i++ {
		if e := &t.entries[i]; !e.key.IsEmpty() {
			*at = Cursor{e.serial, i + 1}
			return e.key, e.value, true
		}
		r.RecordSteps(1)
	}
	return Undefined, Undefined, false
}

// All yields each key and value, those added on the way too. The caller counts
// a step for each.
func (t *Collection) All(r *Realm) iter.Seq2[Value, Value] {
	return func(yield func(key, value Value) bool) {
		for at := (Cursor{}); ; {
			if key, value, ok := t.Next(r, &at); !ok || !yield(key, value) {
				return
			}
		}
	}
}
