package schema

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// atom is a node, taken in one of three ways.
type atom int32

const (
	// holds means that the value is valid by the node.
	holds atom = iota
	// mayHold means that it may be, so the node adds to the properties that it can have.
	mayHold
	// asks means that the node is a question, such as an if: the properties that it
	// names may be there, with any value.
	asks

	ways
)

func (n *node) atom(way atom) atom { return atom(n.id)*ways + way }

func (a atom) taken(way atom) atom { return a - a%ways + max(way, a%ways) }

// formula says what is known of the values at one place in the data. Equal
// formulas are one pointer.
type formula struct {
	// A value is valid by every atom of at least one clause. Each is sorted, and none
	// includes another.
	clauses [][]atom
	// hints are the atoms that rule out no value.
	hints []atom
	shape *shape
}

type formulas struct {
	never, always *formula
	interned      map[string]*formula
}

func newFormulas() formulas {
	never, always := new(formula), &formula{clauses: [][]atom{nil}}
	return formulas{never, always, map[string]*formula{never.key(): never, always.key(): always}}
}

func (f *formula) key() string {
	var key []byte
	for _, atoms := range slices.Concat(f.clauses, [][]atom{f.hints}) {
		key = binary.AppendUvarint(key, uint64(len(atoms)))
		for _, a := range atoms {
			key = binary.AppendUvarint(key, uint64(a))
		}
	}
	return string(key)
}

// formula returns the simplest formula of the clauses and hints, which it may change.
func (r *reader) formula(clauses [][]atom, hints []atom) *formula {
	if len(clauses) == 0 {
		return r.never
	}
	slices.SortFunc(clauses, func(a, b []atom) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	f, shorter := new(formula), 0
	for _, clause := range slices.CompactFunc(clauses, slices.Equal) {
		for shorter < len(f.clauses) && len(f.clauses[shorter]) < len(clause) {
			shorter++
		}
		r.spend(costOfEntry + (shorter+4)*len(clause))
		i := slices.IndexFunc(f.clauses[:shorter], func(other []atom) bool { return includes(clause, other) })
		if i < 0 {
			f.clauses = append(f.clauses, clause)
			continue
		}
		// "A, or A and B" is A, but for the properties that only B lists.
		for _, a := range clause {
			if _, shared := slices.BinarySearch(f.clauses[i], a); !shared {
				hints = append(hints, a.taken(mayHold))
			}
		}
	}
	r.spend(16 * len(hints))
	slices.Sort(hints)
	f.hints = slices.Compact(hints)
	key := f.key()
	if r.interned[key] == nil {
		r.spend(costOfEntry)
		r.interned[key] = f
	}
	return r.interned[key]
}

// includes reports whether all of part is in whole. Both are sorted.
func includes(whole, part []atom) bool {
	for _, a := range whole {
		if len(part) > 0 && part[0] == a {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// exactly returns the formula of one node, where nil is no constraint.
func (r *reader) exactly(n *node) *formula {
	switch {
	case n == nil || n.id == trueID:
		return r.always
	case n.id == falseID:
		return r.never
	}
	return r.formula([][]atom{{n.atom(holds)}}, nil)
}

func (r *reader) and(a, b *formula) *formula {
	switch {
	case a == b || b == r.always:
		return a
	case a == r.always:
		return b
	}
	var clauses [][]atom
	for _, x := range a.clauses {
		for _, y := range b.clauses {
			r.spend(costOfEntry + 4*(len(x)+len(y)))
			clause := slices.Concat(x, y)
			slices.Sort(clause)
			clauses = append(clauses, slices.Compact(clause))
		}
	}
	return r.formula(clauses, slices.Concat(a.hints, b.hints))
}

func (r *reader) or(a, b *formula) *formula {
	switch {
	case a == b || b == r.never:
		return a
	case a == r.never:
		return b
	}
	return r.formula(slices.Concat(a.clauses, b.clauses), slices.Concat(a.hints, b.hints))
}

// asked returns the formula that allows any value, and knows the names that f does.
func (r *reader) asked(f *formula) *formula {
	hints := slices.Concat(slices.Concat(f.clauses...), f.hints)
	for i, a := range hints {
		hints[i] = a.taken(asks)
	}
	return r.formula([][]atom{nil}, hints)
}

// fold combines parts by halves, so that n of them cost n log n and not n².
func fold[T any](parts []T, none T, combine func(a, b T) T) T {
	switch len(parts) {
	case 0:
		return none
	case 1:
		return parts[0]
	}
	half := len(parts) / 2
	return combine(fold(parts[:half], none, combine), fold(parts[half:], none, combine))
}
