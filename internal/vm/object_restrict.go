package vm

import "slices"

// This file changes the shapes of objects that become fixed, sealed or frozen. Objects that
// shared a shape go on sharing one, or every cache would miss on each of them. No
// extensible object ever has such a shape, so no cache that adds a property knows it.

type restriction struct {
	of   *Shape
	lost Flags
}

const maxRestrictions = 256

func (r *Realm) preventExtensions(o *Object) {
	if o.flags&flagFixed == 0 && !r.shareRestricted(o, 0) {
		r.ownShape(o)
	}
	o.flags |= flagFixed
}

// restrict seals or freezes o, which is not extensible, exotic or sparse.
func (r *Realm) restrict(o *Object, freeze bool) {
	if o.IsRestricted(freeze) {
		return
	}
	lost := Configurable
	o.flags |= flagSealed
	if freeze {
		lost |= Writable
		o.flags |= flagFrozen
		if o.IsRealArray() {
			o.flags |= flagFixedLength
		}
	}
	r.RecordSteps(len(o.shape.props))
	if !r.shareRestricted(o, lost) {
		r.complete(o)
		r.editShape(o).lose(lost)
	}
}

// IsRestricted reports whether o is known to be sealed or, if frozen is set, frozen.
func (o *Object) IsRestricted(frozen bool) bool {
	return o.flags&flagFrozen != 0 || !frozen && o.flags&flagSealed != 0
}

func (s *Shape) lose(lost Flags) {
	for i := range s.props {
		if _, _, visible := s.Property(i); visible {
			s.props[i].flags &^= lost
		}
	}
}

// shareRestricted gives o the shared shape that lacks the given attributes, if its own is shared.
func (r *Realm) shareRestricted(o *Object, lost Flags) bool {
	if o.shape.dictionary || o.flags&(flagUnbuilt|flagExotic) != 0 {
		return false
	}
	sp, key := r.spare(), restriction{o.shape, lost}
	s := sp.restricted[key]
	if s == nil {
		if sp.restricted == nil || len(sp.restricted) == maxRestrictions {
			sp.restricted = map[restriction]*Shape{}
		}
		r.RecordAlloc(shapeSize + len(o.shape.props)*propertySize)
		s = &Shape{proto: o.shape.proto, props: slices.Clone(o.shape.props)}
		s.lose(lost)
		sp.restricted[key] = s
	}
	o.shape = s
	return true
}
