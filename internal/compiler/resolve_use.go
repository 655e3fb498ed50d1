package compiler

import "slices"

// use is a reference to a name.
type use struct {
	name string
	// scope is where the search goes on: at first where the reference stands.
	scope  *scope
	fn     *funcInfo
	offset int32
	write  bool
}

// maxSpareUses bounds what a unit keeps for the next.
const maxSpareUses = 256

func (r *resolver) use(name string, offset int, write bool) {
	r.exertIn(r.scope, name, offset)
	if n := len(r.uses); n == cap(r.uses) {
		r.charge(n * 80)
		r.uses = slices.Grow(r.uses, n+16)
	}
	r.uses = append(r.uses, use{name, r.scope, r.fn, int32(offset), write})
}

// finish resolves the remaining references, and returns the functions declared
// in blocks of the top level. r must not be used afterwards.
func (r *resolver) finish() []blockFunction {
	r.settle(0, 0, nil)
	inBlocks := r.blockFunctions
	if r.uses = r.uses[:0]; cap(r.uses) > maxSpareUses {
		r.uses = nil
	}
	r.scope, r.fn, r.blockFunctions, r.listEnd = nil, nil, nil, 0
	return inBlocks
}

// settle ends a function, whose uses and block functions start at the given
// indexes. It leaves the uses of names that may belong to the scope outside.
func (r *resolver) settle(uses, blockFunctions int, outside *scope) {
	for _, f := range r.blockFunctions[blockFunctions:] {
		r.promote(f)
	}
	left, outerDepth := r.uses[:uses], -1
	if outside != nil {
		outerDepth = outside.depth
	}
	for _, u := range r.uses[uses:] {
		r.exert((u.scope.depth-outerDepth)*(1+len(u.name)/64), int(u.offset))
		if u.resolve(outside) || outside == nil {
			continue
		}
		// From outside, all that matters of a read is that there is one.
		recent := left[max(uses, len(left)-8):]
		if u.write || !slices.ContainsFunc(recent, func(earlier use) bool { return earlier.name == u.name }) {
			u.scope = outside
			left = append(left, u)
		}
	}
	clear(r.uses[len(left):])
	r.uses = left
}

// resolve reports whether a scope within outside has the name.
func (u use) resolve(outside *scope) bool {
	b, objects := u.scope.lookupWithin(u.name, outside)
	for _, object := range objects {
		if object.scope.fn != u.fn && !object.scope.fn.foreign {
			object.captured = true
		}
	}
	if b == nil {
		return false
	}
	if b.scope.fn.foreign {
		if !b.global && !b.inRecord() { // code for it would read past its frame
			panic("compiler: a deferred function uses a variable that is not captured: " + b.name)
		}
		return true
	}
	if b.used = true; u.write {
		b.writes = append(b.writes, int(u.offset))
	}
	switch {
	case b.scope.fn != u.fn:
		b.captured = true
	case b.kind == bindVar && len(objects) > 0:
		b.early = true // its initialiser may set the object's property instead
	case !b.readyAt(u.fn, int(u.offset)) && (b.kind != bindVar || !u.write):
		b.early = true
	}
	return true
}
