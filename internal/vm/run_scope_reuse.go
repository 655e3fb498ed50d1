package vm

// Many a function has a scope only for a closure that it seldom makes. A scope is private until
// a closure or an arguments object has it, and one that is still private at its end serves again.

// maxSpareScope is the most variables that such a scope has. Making a larger one takes steps,
// which must not depend on whether there is a spare.
const maxSpareScope = 4*valuesPerStep - 1

// scopeList is scopes of one size, linked by their parents, whose variables are undefined.
type scopeList struct {
	first *Scope
	count int
}

// share notes that s, which may be nil, and the scopes around it may outlive their blocks.
func (s *Scope) share() {
	for ; s != nil && s.private; s = s.parent {
		s.private = false
	}
}

// privateScope is newScope for a block that is being entered.
func (r *Realm) privateScope(parent *Scope, n, vars int) *Scope {
	if r.spares == nil || n > maxSpareScope || r.spares.scopes[n].first == nil {
		s := r.newScope(parent, n, vars)
		s.private = true
		return s
	}
	r.RecordAlloc((n + 1) * ValueSize)
	list := &r.spares.scopes[n]
	s := list.first
	list.first, list.count = s.parent, list.count-1
	s.parent, s.private = parent, true
	fillHoles(s.variables()[vars:])
	return s
}

// freeScope takes back the scope in reg, if that is private.
func (r *Realm) freeScope(reg *Value) {
	s := reg.scope()
	if reg.n != tagScope || !s.private || s.size > maxSpareScope {
		return
	}
	*reg, s.private = Value{}, false
	if list := &r.spare().scopes[s.size]; list.count < maxSpares {
		for i := range int32(s.size) {
			s.Slot(i).setPlain(Value{})
		}
		s.parent, list.first, list.count = list.first, s, list.count+1
	}
}
