package ucd

import (
	"cmp"
	"slices"
	"unicode"
)

// A Set of code points is an inversion list: it holds s[0] up to but excluding
// s[1], s[2] up to s[3], and so on, in strictly ascending order. Operations
// never modify a set, and may return one of their operands.
type Set []rune

// A Range is the code points from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// NewSet returns the union of ranges, which it sorts in place.
func NewSet(ranges []Range) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	s := make(Set, 0, 2*len(ranges))
	for _, r := range ranges {
		if last := len(s) - 1; last > 0 && r.Lo <= s[last] {
			s[last] = max(s[last], r.Hi+1)
		} else {
			s = append(s, r.Lo, r.Hi+1)
		}
	}
	return s
}

// Contains reports whether r is in the set.
func (s Set) Contains(r rune) bool { return s.rank(r)&1 == 1 }

// rank counts the boundaries at or below r.
func (s Set) rank(r rune) int {
	lo, hi := 0, len(s)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); s[mid] <= r {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// Union returns the code points in s or t.
func (s Set) Union(t Set) Set {
	switch {
	case len(s) == 0:
		return t
	case len(t) == 0:
		return s
	}
	return merge(s, t, 0b1110)
}

// Intersect returns the code points in both s and t.
func (s Set) Intersect(t Set) Set { return merge(s, t, 0b1000) }

// Subtract returns the code points in s but not in t.
func (s Set) Subtract(t Set) Set { return merge(s, t, 0b0010) }

// Complement returns the code points that are not in s.
func (s Set) Complement() Set { return Set{0, unicode.MaxRune + 1}.Subtract(s) }

// merge combines two sets by a truth table, whose bits are indexed by
// membership of s (1) plus membership of t (2).
func merge(s, t Set, table uint) Set {
	out := make(Set, 0, len(s)+len(t))
	for i, j := 0, 0; i < len(s) || j < len(t); {
		var at rune
		switch {
		case j == len(t) || i < len(s) && s[i] < t[j]:
			at = s[i]
			i++
		case i == len(s) || t[j] < s[i]:
			at = t[j]
			j++
		default:
			at = s[i]
			i++
			j++
		}
		if int(table>>(i&1|j&1<<1))&1 != len(out)&1 {
			out = append(out, at)
		}
	}
	return out
}
