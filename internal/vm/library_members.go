package vm

import "sync"

// A built-in object starts partial: it has slots only for its enumerable
// members, and gains one for any other when that is first looked up, so a realm
// pays for the members that it uses. The slots of a partial object are in order
// of use. It is completed, and put in the specified order, before its keys are
// listed and before a member is deleted or changes its attributes.

// definition is what an intrinsic is under one set of libraries.
type definition struct {
	*Spec
	of       *Intrinsic
	declared []Member

	once    sync.Once
	members []Member // each name once
	// layout has a property for each member. One whose name is not static has none
	// there, and is in late.
	layout     Shape
	late       map[string]int
	longest    int // of the names in late
	enumerable []int
}

// layOut builds the list of members that all realms search.
func (d *definition) layOut() {
	s := &d.layout
	for _, m := range d.declared {
		if m.key.name == nil {
			m.key.name = findStatic(m.name)
		}
		i, exists := d.late[m.name]
		if m.key.name != nil {
			i = indexOfName(s.props, m.key.name)
			exists = i >= 0
		}
		if !exists { // else the later member overrides
			i, s.props, d.members = len(s.props), append(s.props, property{}), append(d.members, m)
		}
		s.props[i], d.members[i] = property{m.key.name, m.flags | lazy}, m
		if m.key.name == nil {
			if d.late == nil {
				d.late = map[string]int{}
			}
			d.late[m.name], d.longest = i, max(d.longest, len(m.name))
		}
	}
	for i, p := range s.props {
		if p.flags&Enumerable != 0 {
			d.enumerable = append(d.enumerable, i)
		}
	}
	if len(s.props) > maxScannedProps {
		s.buildTable() // now, so that find never writes
	}
}

// find returns the index of the member of that name, or -1.
func (d *definition) find(name *String) int {
	i := d.layout.find(name)
	if i >= 0 || d.late == nil || name.form == formSymbol || name.Len() > d.longest {
		return i
	}
	text := name.raw()
	if name.wide {
		text = name.String()
	}
	if i, ok := d.late[text]; ok {
		return i
	}
	return -1
}

// member returns the member of that name, or nil.
func (d *definition) member(name *String) *Member {
	if i := d.find(name); i >= 0 {
		return &d.members[i]
	}
	return nil
}

// nameIn returns m's name as r has interned it.
func (m *Member) nameIn(r *Realm) *String {
	if m.key.name != nil {
		return m.key.name
	}
	return r.TextKey(m.name).name
}

// findSlot returns the slot of o's own property name, or -1.
func (r *Realm) findSlot(o *Object, name *String) int {
	i := o.shape.find(name)
	if i < 0 && o.shape.partial {
		return r.findMember(o, name)
	}
	return i
}

// findMember is findSlot for a name that has no slot in the partial object o.
// The shape may change in place: a cache that knew of the name would have come
// here first.
func (r *Realm) findMember(o *Object, name *String) int {
	s := o.shape
	i := s.spec.find(name)
	if i < 0 {
		return -1
	}
	if s.extended {
		s.ownProps()
	}
	n := len(s.props)
	if n == o.slotCapacity() {
		r.resizeSlots(o, max(2, 2*n), n)
		if o.flags&flagWatched != 0 && n > 0 {
			r.epoch++ // caches point at the old slots
		}
	}
	*o.slot(n) = Empty
	r.appendProperty(s, property{name, s.spec.layout.props[i].flags})
	return n
}

// completeIfMember completes o if name is one of its members.
func (r *Realm) completeIfMember(o *Object, name *String) {
	if o.shape.partial && o.shape.spec.member(name) != nil {
		r.complete(o)
	}
}

// complete gives o, if it is partial, a slot for every member. What script has
// added comes after those.
func (r *Realm) complete(o *Object) {
	if !o.shape.partial {
		return
	}
	s := r.editShape(o)
	layout := &s.spec.layout
	size := len(layout.props) + len(s.props)
	r.RecordAlloc(size * propertySize)
	props := append(make([]property, 0, size), layout.props...)
	for i := range props {
		props[i].name = s.spec.members[i].nameIn(r)
	}
	values := make([]Value, len(props), size)
	fillHoles(values)
	for i, p := range s.props {
		if p.name == nil {
			continue
		}
		if member := s.spec.find(p.name); member >= 0 {
			values[member] = *o.slot(i)
		} else {
			props, values = append(props, p), append(values, *o.slot(i))
		}
	}
	r.resizeSlots(o, len(values), 0)
	copy(o.slots.span(len(values)), values)
	s.replaceProps(props)
	s.table, s.deleted, s.partial = nil, 0, false
}
