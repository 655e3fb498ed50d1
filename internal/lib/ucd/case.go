package ucd

import (
	"slices"
	"sync"
)

// A CaseMap sends each code point to a canonical one. Code points with the same
// canonical form match each other when case is ignored.
type CaseMap struct {
	once sync.Once
	// The three slices run in parallel, over every code point that has an equivalent.
	members   []rune // ascending
	canonical []rune
	next      []rune // the following member of the cycle of equivalents
}

var folding, upper CaseMap

// Folding returns simple case folding, which is Canonicalize under the flags u and v.
func Folding() *CaseMap {
	folding.once.Do(func() { folding.decode(encodedFolding) })
	return &folding
}

// Upper returns Canonicalize without the flags u and v: the upper case of a
// code unit, if that is one code unit and does not lead into ASCII from outside.
func Upper() *CaseMap {
	upper.once.Do(func() { upper.decode(encodedUpper) })
	return &upper
}

func (m *CaseMap) decode(text string) {
	pairs := decodeNumbers(text)
	var from rune
	for i := 0; i < len(pairs); i += 2 {
		from += pairs[i]
		pairs[i], pairs[i+1] = from, from+unzigzag(pairs[i+1])
	}
	m.members = slices.Clone(pairs)
	slices.Sort(m.members)
	m.members = slices.Compact(m.members)
	m.canonical, m.next = slices.Clone(m.members), slices.Clone(m.members)
	for i := 0; i < len(pairs); i += 2 {
		source, _ := slices.BinarySearch(m.members, pairs[i])
		target, _ := slices.BinarySearch(m.members, pairs[i+1])
		m.canonical[source] = pairs[i+1]
		m.next[source], m.next[target] = m.next[target], m.next[source]
	}
}

// Canonical returns the canonical form of r.
func (m *CaseMap) Canonical(r rune) rune { return m.lookup(m.canonical, r) }

// Next steps through the code points equivalent to r, in a cycle that returns to r.
func (m *CaseMap) Next(r rune) rune { return m.lookup(m.next, r) }

func (m *CaseMap) lookup(column []rune, r rune) rune {
	if i, ok := slices.BinarySearch(m.members, r); ok {
		return column[i]
	}
	return r
}

// Close returns s together with every code point equivalent to one in s.
func (m *CaseMap) Close(s Set) Set {
	var missing []Range
	for i := 0; i < len(s); i += 2 {
		j, _ := slices.BinarySearch(m.members, s[i])
		for ; j < len(m.members) && m.members[j] < s[i+1]; j++ {
			// The walk stops at a member of s, which has a walk of its own.
			for r := m.next[j]; (r < s[i] || r >= s[i+1]) && !s.Contains(r); r = m.Next(r) {
				missing = append(missing, Range{r, r})
			}
		}
	}
	return s.Union(NewSet(missing))
}
