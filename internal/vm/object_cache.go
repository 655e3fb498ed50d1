package vm

// cache is the inline cache of one property access. The interpreter tests the
// first two cases itself; the rest are in a list.
type cache struct {
	// An object of shape own has the data property in slot index.
	own   *Shape
	index uint32
	// misses counts the cases added, so that a site that sees many stops adding.
	misses uint32
	first  cacheCase
	name   *String
}

// cacheCase is what is known of one shape. Unless it is an own property, it
// holds only within one epoch.
type cacheCase struct {
	shape *Shape
	epoch uint64
	// target is the slot of an inherited case, the grown shape of caseAdd, or the field of caseField.
	target caseTarget
	next   *cacheCase
	index  uint32 // caseOwn, caseOwnAccessor, caseAdd
	kind   caseKind
	flags  Flags // of the property, in a keyedCase
	kept   bool  // it has been found to hold for every copy of a snapshot
}

type caseKind uint8

const (
	caseOwn caseKind = iota
	caseOwnAccessor
	caseField
	caseInherited
	caseInheritedAccessor
	caseAdd
)

const (
	maxCases = 8
	// maxCachedDepth is how far up the prototype chain a cache looks.
	maxCachedDepth = 32
)

// absent is the slot of a property that no object on the chain has.
var absent Value

func (c *cache) reset() { *c = cache{name: c.name} }

// match returns the valid case for shape, or nil.
func (c *cache) match(r *Realm, shape *Shape) *cacheCase {
	for e := &c.first; e != nil; e = e.next {
		if e.shape == shape && (e.kind < caseInherited || e.epoch == r.epoch) {
			return e
		}
	}
	return nil
}

// isFull reports whether a miss had better go to the realm's keyed table. Now and then it says
// no, so that a stale case can be replaced.
func (c *cache) isFull() bool {
	if c.misses < maxCases {
		return false
	}
	c.misses = maxCases + (c.misses-maxCases+1)%16
	return c.misses != maxCases
}

// learn records e, in place of a stale case if there is one.
func (c *cache) learn(r *Realm, e cacheCase) {
	e.epoch = r.epoch
	if e.shape.dictionary {
		e.shape.cached = true
	}
	if e.kind == caseOwn && (c.own == nil || c.own.isRetired()) {
		c.own, c.index = e.shape, e.index
		return
	}
	for old := &c.first; old != nil; old = old.next {
		if old.shape == nil || old.kind >= caseInherited && old.epoch != r.epoch || old.shape.isRetired() {
			e.next = old.next
			*old = e
			return
		}
	}
	if c.misses < maxCases {
		c.misses++
		r.RecordAlloc(sizeOf(&e))
		added := e
		added.next = c.first.next
		c.first.next = &added
	}
}

// resolve finds the named property for o's shape, if a cache may rely on the
// answer. The slot of an inherited case is &absent if there is no property.
func (r *Realm) resolve(o *Object, name *String) (e cacheCase, flags Flags, ok bool) {
	holder := o
	for depth := 0; holder != nil; depth++ {
		if depth == maxCachedDepth || name == KeyLength.name && holder.IsRealArray() {
			return e, 0, false
		}
		if holder.IsExotic() {
			field, ordinary := holder.exotic().Cacheable(r, holder, Key{name: name})
			if field != nil && holder == o {
				return cacheCase{shape: o.shape, kind: caseField, target: targetOf(new(field))}, 0, true
			}
			if !ordinary {
				return e, 0, false
			}
		}
		i := r.findSlot(holder, name)
		if i >= 0 && holder.shape.props[i].flags&lazy != 0 {
			r.makeSlot(holder, i)
			// Other objects of a shared shape may not have made theirs.
			if holder.shape.props[i].flags&lazy != 0 && !holder.shape.dictionary {
				return e, 0, false
			}
		}
		if holder != o {
			holder.flags |= flagWatched
		}
		if i >= 0 {
			flags = holder.shape.props[i].flags
			if e = (cacheCase{shape: o.shape, index: uint32(i)}); holder != o {
				e.kind, e.target = caseInherited, targetOf(holder.slot(i))
			}
			if flags&IsAccessor != 0 {
				e.kind++
			}
			return e, flags, true
		}
		holder = holder.shape.proto
	}
	return cacheCase{shape: o.shape, kind: caseInherited, target: targetOf(&absent)}, Plain, true
}

// inherited returns the slot of the data that o inherits, if e knows it, or else nil.
func (e *cacheCase) inherited(o *Object, epoch uint64) *Value {
	if e.shape != o.shape || e.kind != caseInherited || e.epoch != epoch {
		return nil
	}
	return e.slot()
}

// holds returns the value or accessor that e finds for o.
func (e *cacheCase) holds(o *Object) Value {
	if e.kind < caseField {
		return *o.slots.at(e.index)
	}
	return *e.slot()
}

// get returns receiver[c.name].
func (c *cache) get(r *Realm, receiver Value) (Value, error) {
	o := receiver.Object()
	if o == nil {
		if receiver.IsNullish() || c.name == KeyLength.name {
			return r.GetV(receiver, Key{name: c.name})
		}
		o = r.PrimitivePrototype(receiver)
	}
	return c.getFrom(r, o, receiver)
}

// getFrom is o's [[Get]] of c.name.
func (c *cache) getFrom(r *Realm, o *Object, receiver Value) (Value, error) {
	if o.shape == c.own {
		return *o.slots.at(c.index), nil
	}
	e := c.match(r, o.shape)
	if e == nil {
		if c.isFull() {
			return o.Get(r, Key{name: c.name}, receiver)
		}
		found, _, ok := r.resolve(o, c.name)
		if !ok {
			return o.Get(r, Key{name: c.name}, receiver)
		}
		c.learn(r, found)
		e = &found
	}
	switch e.kind {
	case caseOwn, caseInherited:
		return e.holds(o), nil
	case caseField:
		return e.field().Load(r, o)
	}
	return r.callGetter(e.holds(o), receiver)
}

// set assigns o[c.name], and reports whether o allowed it.
func (c *cache) set(r *Realm, o *Object, v Value) (bool, error) {
	if o.shape == c.own {
		*o.slots.at(c.index) = v
		return true, nil
	}
	e := c.match(r, o.shape)
	if e == nil {
		found, flags, ok := r.resolve(o, c.name)
		switch {
		case !ok || o.IsLocked() || found.kind == caseField && isReadOnly(found.field()) || found.kind != caseField && flags&(Writable|IsAccessor) == 0:
			return o.Set(r, Key{name: c.name}, v, o.Value())
		case found.kind == caseInherited:
			return c.add(r, o, v), nil
		}
		c.learn(r, found)
		e = &found
	}
	switch e.kind {
	case caseOwn:
		*o.slots.at(e.index) = v
	case caseAdd:
		e.grow(r, o, v)
	case caseField:
		return true, e.field().Store(r, o, v)
	default:
		return r.setFound(element{e.holds(o), IsAccessor}, Key{name: c.name}, v, o.Value())
	}
	return true, nil
}

func (e *cacheCase) grow(r *Realm, o *Object, v Value) {
	if n := int(e.index); n == o.slotCapacity() {
		r.resizeSlots(o, max(4, 2*n), n)
	}
	*o.slots.at(e.index) = v
	o.shape = e.grown()
}

// add gives o the property, which it lacks, and learns the transition.
func (c *cache) add(r *Realm, o *Object, v Value) bool {
	if o.flags&flagFixed != 0 {
		return false
	}
	before := o.shape
	r.addSlot(o, property{c.name, Plain}, v, maxSharedProps)
	if o.shape.parent == before {
		c.learnAdd(r, o.shape)
	}
	return true
}

// learnAdd records the transition to grown from its parent.
func (c *cache) learnAdd(r *Realm, grown *Shape) {
	c.learn(r, cacheCase{shape: grown.parent, kind: caseAdd, target: targetOf(grown), index: uint32(len(grown.parent.props))})
}

// define is CreateDataPropertyOrThrow, for literals and class fields.
func (c *cache) define(r *Realm, o *Object, v Value) error {
	if e := c.match(r, o.shape); e != nil && e.kind == caseAdd {
		e.grow(r, o, v)
		return nil
	}
	if o.flags&(irregular|flagArray) == 0 {
		switch i := r.findSlot(o, c.name); {
		case i < 0:
			c.add(r, o, v)
			return nil
		case o.shape.props[i].flags == Plain:
			*o.slot(i) = v
			c.learn(r, cacheCase{shape: o.shape, index: uint32(i)})
			return nil
		}
	}
	return r.CreateDataProperty(o, Key{name: c.name}, v)
}

// Site is an inline cache for Go code that often reads one property.
type Site struct {
	id  int
	key Key
}

var siteCount int

// NewSite returns a site for the static key k. It may be called only during
// package initialisation.
func NewSite(k Key) *Site {
	siteCount++
	return &Site{siteCount - 1, k}
}

func (s *Site) cache(r *Realm) *cache {
	if s.id < len(r.sites) && r.sites[s.id] != nil {
		return r.sites[s.id]
	}
	if r.sites == nil {
		r.sites = make([]*cache, siteCount)
	}
	r.sites[s.id] = &cache{name: s.key.name}
	return r.sites[s.id]
}

// known returns the slot of the site's property in v, if that is data and the first case has it.
func (s *Site) known(r *Realm, v Value) *Value {
	if s.id >= len(r.sites) || r.sites[s.id] == nil || v.n != tagObject {
		return nil
	}
	return r.sites[s.id].first.inherited(v.object(), r.epoch)
}

// Get is [Realm.GetV] for the site's key.
func (s *Site) Get(r *Realm, v Value) (Value, error) {
	if slot := s.known(r, v); slot != nil && r.operands == nil {
		return *slot, nil
	}
	v, err := s.cache(r).get(r, v)
	r.Hold(v)
	return v, err
}

// GetMethod is [Realm.GetMethod] for the site's key.
func (s *Site) GetMethod(r *Realm, v Value) (Value, error) {
	f, err := s.Get(r, v)
	return r.checkMethod(s.key, f, err)
}

// Peek returns what Get would, if that runs no script; otherwise ok is false.
// It tells a fast path that a method is still the built-in one.
func (s *Site) Peek(r *Realm, o *Object) (v Value, ok bool) {
	v, ok = s.find(r, o)
	return v, ok && v.n != tagAccessor
}

// PeekGetter returns the getter that Get would call, or nil if there is none or
// it cannot tell.
func (s *Site) PeekGetter(r *Realm, o *Object) *Object {
	if v, ok := s.find(r, o); ok && v.n == tagAccessor {
		return v.accessor().get
	}
	return nil
}

func (s *Site) find(r *Realm, o *Object) (Value, bool) {
	c := s.cache(r)
	if o.shape == c.own {
		return *o.slots.at(c.index), true
	}
	e := c.match(r, o.shape)
	if e == nil {
		found, _, ok := r.resolve(o, c.name)
		if !ok {
			return Undefined, false
		}
		c.learn(r, found)
		e = &found
	}
	if e.kind == caseField {
		return Undefined, false
	}
	return e.holds(o), true
}

// ForgetSites empties the caches that Go code has of properties, for when exotic
// objects are to answer differently.
func (r *Realm) ForgetSites() {
	for _, site := range r.sites {
		if site != nil {
			site.reset()
		}
	}
}
