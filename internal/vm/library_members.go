package vm

// A built-in object starts partial: it has slots only for its enumerable
// members, and gains one for any other when that is first looked up, so a realm
// pays for the members that it uses. The slots of a partial object are in order
// of use. It is completed, and put in the specified order, before its keys are
// listed and before a member is deleted or changes its attributes.

// layOut builds the list of members that all realms search.
func (in *Intrinsic) layOut() {
	s := &in.layout
	members := in.members[:0]
	for _, m := range in.members {
		p := property{m.key.name, m.flags | lazy}
		if i := indexOfName(s.props, p.name); i >= 0 { // a later member overrides
			s.props[i], members[i] = p, m
		} else {
			s.props, members = append(s.props, p), append(members, m)
		}
	}
	in.members = members
	for _, p := range s.props {
		if p.flags&Enumerable != 0 {
			in.enumerable = append(in.enumerable, p.name)
		}
	}
	if len(s.props) > maxScannedProps {
		s.buildTable() // now, so that find never writes
	}
}

// member returns in's member of that name, or nil.
func (in *Intrinsic) member(name *String) *Member {
	if i := in.layout.find(name); i >= 0 {
		return &in.members[i]
	}
	return nil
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
	i := s.spec.layout.find(name)
	if i < 0 {
		return -1
	}
	n := len(s.props)
	if n == o.slotCapacity() {
		r.resizeSlots(o, max(2, 2*n), n)
		if o.flags&flagWatched != 0 && n > 0 {
			r.epoch++ // caches point at the old slots
		}
	}
	*o.slot(n) = Empty
	r.appendProperty(s, s.spec.layout.props[i])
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
	values := make([]Value, len(props), size)
	fillHoles(values)
	for i, p := range s.props {
		if p.name == nil {
			continue
		}
		if member := layout.find(p.name); member >= 0 {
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
