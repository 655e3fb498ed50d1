package schema

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pith/pith/internal/lib/datatype"
)

// sorts is a set of sorts of JSON value.
type sorts uint8

const (
	null sorts = 1 << iota
	boolean
	integer
	bigInteger // script sees a BigInt, or a number if the host has a float64
	fraction
	text
	list
	object

	everySort sorts = math.MaxUint8
)

// stances is a set of what the alternatives of a schema say of properties that they
// do not list. Where two schemas both apply, the later stance wins.
type stances uint8

const (
	silent stances = 1 << iota // it lists none, and so allows any
	closed                     // it lists some, or forbids others
	open                       // it allows others in so many words
)

func (s stances) allowOthers() bool { return s&^closed != 0 }

func (s stances) and(t stances) stances {
	if s == 0 || t == 0 {
		return 0
	}
	return (s | t) &^ (max(s&-s, t&-t) - 1)
}

// shape is the outermost layer of a type. It never changes once it is made.
type shape struct {
	// free has the sorts of which any value is allowed.
	free sorts
	// values has the other strings, float64s and bools that are.
	values map[any]bool
	// nullable is OpenAPI's, which allows null whatever else applies.
	nullable bool

	elem *formula // if free has list

	// The rest is set if free has object.
	fields  map[string]field
	other   *formula // holds for the properties that are not listed
	stances stances
}

type field struct {
	// listed covers the alternatives that list the field; unlisted has the stances of the rest.
	listed   *formula
	unlisted stances
	required bool
}

func (s *shape) field(name string, never *formula) field {
	if f, ok := s.fields[name]; ok {
		return f
	}
	return field{listed: never, unlisted: s.stances}
}

func (r *reader) only(free sorts) *shape {
	r.spend(costOfEntry)
	return &shape{free: free, elem: r.always, other: r.always, stances: silent}
}

func (s *shape) isAnything() bool {
	trivial := func(f *formula) bool { return len(f.clauses) == 1 && len(f.clauses[0])+len(f.hints) == 0 }
	return s.free == everySort && len(s.fields) == 0 && s.stances.allowOthers() && trivial(s.elem) && trivial(s.other)
}

func sortOf(value any) sorts {
	switch value := value.(type) {
	case bool:
		return boolean
	case float64:
		if value == math.Trunc(value) {
			return integer
		}
		return fraction
	}
	return text
}

func (s *shape) sorts() sorts {
	all := s.free
	if s.nullable {
		all |= null
	}
	for value := range s.values {
		all |= sortOf(value)
	}
	return all
}

// both returns the shape of the values that fit a and b.
func (r *reader) both(a, b *shape) *shape {
	r.spend(costOfEntry * (1 + len(a.values) + len(b.values) + len(a.fields) + len(b.fields)))
	s := &shape{free: a.free & b.free, values: map[any]bool{}, nullable: a.nullable || b.nullable}
	for _, pair := range [][2]*shape{{a, b}, {b, a}} {
		for value := range pair[0].values {
			if pair[1].values[value] || pair[1].free&sortOf(value) != 0 {
				s.values[value] = true
			}
		}
	}
	if s.free&list != 0 {
		s.elem = r.and(a.elem, b.elem)
	}
	if s.free&object == 0 {
		return s
	}
	s.other, s.stances = r.and(a.other, b.other), a.stances.and(b.stances)
	// onlyIn covers a field that one side lists and the other does not. People extend
	// a schema that forbids other properties, and mean their additions to count.
	onlyIn := func(f field, rest *shape, there field) *formula {
		switch {
		case there.unlisted == 0:
			return r.never
		case rest.other == r.never:
			return f.listed
		}
		return r.and(f.listed, rest.other)
	}
	s.fields = r.combineFields(a, b, func(x, y field) field {
		listed := r.or(r.and(x.listed, y.listed), r.or(onlyIn(x, b, y), onlyIn(y, a, x)))
		return field{listed, x.unlisted.and(y.unlisted), x.required || y.required}
	})
	return s
}

// either returns the shape of the values that fit a or b.
func (r *reader) either(a, b *shape) *shape {
	r.spend(costOfEntry * (1 + len(a.values) + len(b.values) + len(a.fields) + len(b.fields)))
	s := &shape{free: a.free | b.free, values: map[any]bool{}, nullable: a.nullable || b.nullable, elem: r.never}
	for _, side := range []*shape{a, b} {
		maps.Copy(s.values, side.values)
		if side.free&list != 0 {
			s.elem = r.or(s.elem, side.elem)
		}
		if side.free&object != 0 {
			s.fields, s.other, s.stances = side.fields, side.other, side.stances
		}
	}
	if a.free&b.free&object != 0 {
		s.other, s.stances = r.or(a.other, b.other), a.stances|b.stances
		s.fields = r.combineFields(a, b, func(x, y field) field {
			return field{r.or(x.listed, y.listed), x.unlisted | y.unlisted, x.required && y.required}
		})
	}
	return s
}

func (r *reader) combineFields(a, b *shape, combine func(x, y field) field) map[string]field {
	fields := make(map[string]field, max(len(a.fields), len(b.fields)))
	for _, side := range []*shape{a, b} {
		for name := range side.fields {
			if _, done := fields[name]; !done {
				r.spend(len(name) / 8)
				fields[name] = combine(a.field(name, r.never), b.field(name, r.never))
			}
		}
	}
	return fields
}

func (r *reader) all(parts []*shape) *shape { return fold(parts, r.only(everySort), r.both) }

func (r *reader) some(parts []*shape) *shape { return fold(parts, r.only(0), r.either) }

// question returns the shape that allows any value, and knows the names that s does.
func (r *reader) question(s *shape) *shape {
	q := r.only(everySort)
	if s.free&list != 0 {
		q.elem = r.asked(s.elem)
	}
	if s.free&object != 0 {
		q.other, q.fields = r.asked(s.other), make(map[string]field, len(s.fields))
		for name, f := range s.fields {
			q.fields[name] = field{listed: r.asked(f.listed)}
		}
	}
	return q
}

func (r *reader) shapeOf(f *formula) *shape {
	if f.shape == nil {
		allOf := func(atoms []atom) *shape {
			parts := make([]*shape, len(atoms))
			for i, a := range atoms {
				parts[i] = r.shapeOfAtom(a)
			}
			return r.all(parts)
		}
		alternatives := make([]*shape, len(f.clauses))
		for i, clause := range f.clauses {
			alternatives[i] = allOf(clause)
		}
		if f.shape = r.some(alternatives); len(f.hints) > 0 {
			f.shape = r.both(f.shape, allOf(f.hints))
		}
	}
	r.spend(len(f.shape.values)) // callers go through them
	return f.shape
}

func (r *reader) shapeOfAtom(a atom) *shape {
	n := r.nodes[a/ways]
	s, known := r.shapes[a]
	switch {
	case s != nil:
		return s
	case known:
		n.at.failf("the schema refers to itself in a circle, with no property or item in between")
	case r.depth > maxDepth:
		n.at.failf("the schema is too large: more than %d references lead from one to the next", maxDepth)
	}
	r.shapes[a] = nil
	r.depth++
	switch a % ways {
	case holds:
		s = r.shapeOfNode(n)
	case mayHold:
		s = r.either(r.only(everySort), r.shapeOfAtom(n.atom(holds)))
	default:
		s = r.question(r.shapeOfAtom(n.atom(holds)))
	}
	r.depth--
	r.shapes[a] = s
	return s
}

var kindsOfSorts = map[sorts]datatype.Kinds{
	null: datatype.Null, boolean: datatype.Boolean, integer: datatype.Number, fraction: datatype.Number,
	bigInteger: datatype.Number | datatype.BigInt, text: datatype.String, list: datatype.List, object: datatype.Object,
}

// describeScalars sets all of t that refers to no other type.
func (s *shape) describeScalars(t *datatype.Type) {
	all := s.sorts()
	for sort, kinds := range kindsOfSorts {
		if all&sort != 0 {
			t.Kinds |= kinds
		}
	}
	t.Integer = t.Kinds&datatype.Number != 0 && all&fraction == 0
	if len(s.values) == 0 || s.free&^(null|boolean) != 0 {
		return
	}
	values := maps.Clone(s.values)
	if s.free&boolean != 0 {
		values[false], values[true] = true, true
	}
	t.Enum = slices.SortedFunc(maps.Keys(values), func(a, b any) int {
		x, _ := a.(float64)
		y, _ := b.(float64)
		if order := cmp.Compare(x, y); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(sortOf(a), sortOf(b)), cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)))
	})
}
