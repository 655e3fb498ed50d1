package regexp

import (
	"math"
	"slices"

	"github.com/pith/pith/internal/lib/ucd"
)

// unbounded is the count of a quantifier with no upper bound. No subject is that long.
const unbounded = math.MaxInt32

type nodeKind uint8

const (
	kindSequence nodeKind = iota
	kindAlternation
	kindLiteral
	kindClass   // one character of a set
	kindStrings // the longest of a set of strings, then shorter ones
	kindAssertion
	kindCapture
	kindLook
	kindRepeat
	kindReference
)

// A node is a part of a parsed pattern. Equal classes share one node.
type node struct {
	kind       nodeKind
	assertion  opcode
	lazy       bool
	possessive bool
	negated    bool
	backward   bool
	ignoreCase bool

	// The node matches only where first admits the next code unit, or else, if
	// it is transparent, without moving.
	transparent bool
	first       filter
	consumes    bool // some match is not empty
	minLength   int32

	min, max        int32
	group, endGroup int32 // a capture's or reference's group; the groups inside a repeat
	name            string
	subs            []*node
	literal         []literalUnit
	class           *class
}

// A literalUnit matches the code units c with c|mask == unit. The mask is 0x20
// for an ASCII letter of either case, and otherwise 0.
type literalUnit struct{ unit, mask uint16 }

// A class is the operand of the instructions that match a set.
type class struct {
	set     ucd.Set
	strings [][]rune // sorted; reversed in a lookbehind; canonical if case is ignored
}

// firstBefore returns what can come next at the start of n, if follow can come after it.
func (n *node) firstBefore(follow *filter) filter {
	if n.transparent {
		return n.first.union(follow)
	}
	return n.first
}

// add completes a node with what is derived from its parts. When only
// validating, every node is nil.
func (p *parser) add(template node) *node {
	if p.validating {
		return nil
	}
	p.nodes++
	failIfOver(p.nodes, maxNodes)
	n := new(node)
	*n = template
	n.analyse()
	return n
}

func (n *node) analyse() {
	length := int64(0)
	switch n.kind {
	case kindSequence:
		n.transparent = true
		for _, sub := range n.subs {
			if n.transparent {
				n.first, n.transparent = n.first.union(&sub.first), sub.transparent
			}
			n.consumes = n.consumes || sub.consumes
			length += int64(sub.minLength)
		}
	case kindAlternation:
		length = unbounded
		for _, sub := range n.subs {
			n.first, n.transparent = n.first.union(&sub.first), n.transparent || sub.transparent
			n.consumes = n.consumes || sub.consumes
			length = min(length, int64(sub.minLength))
		}
	case kindLiteral:
		head := n.literal[0]
		n.first.add(slotOf(head.unit))
		n.first.add(slotOf(head.unit &^ head.mask))
		n.consumes, length = true, int64(len(n.literal))
	case kindClass:
		n.first, n.consumes, length = filterOf(n.class.set), true, 1
	case kindStrings:
		n.consumes, length = true, 2
	case kindAssertion:
		n.analyseAssertion()
	case kindCapture:
		sub := n.subs[0]
		n.first, n.transparent, n.consumes, length = sub.first, sub.transparent, sub.consumes, int64(sub.minLength)
	case kindLook:
		if sub := n.subs[0]; n.negated || n.backward || sub.transparent {
			n.transparent = true
		} else {
			n.first = sub.first
		}
	case kindRepeat:
		sub := n.subs[0]
		n.first, n.transparent, n.consumes = sub.first, sub.transparent || n.min == 0, sub.consumes
		length = int64(n.min) * int64(sub.minLength)
	case kindReference:
		n.first, n.transparent, n.consumes = anything, true, true
	}
	n.minLength = int32(min(length, unbounded))
}

func (n *node) analyseAssertion() {
	switch n.assertion {
	case opEnd:
		n.first = onlyEnd
	case opLineEnd:
		n.first = filterOf(lineTerminators)
		n.first.add(endSlot)
	default:
		n.transparent = true
	}
}

func (p *parser) sequenceOf(subs []*node) *node {
	if len(subs) == 1 {
		return subs[0]
	}
	return p.add(node{kind: kindSequence, subs: subs})
}

// alternationOf turns a short choice between characters, such as .|\n, into a
// class, which loops run much faster.
func (p *parser) alternationOf(subs []*node) *node {
	if len(subs) == 1 {
		return subs[0]
	}
	isLonger := func(n *node) bool { return n.kind != kindClass && len(n.literal) != 1 }
	if p.validating || len(subs) > 16 || slices.ContainsFunc(subs, isLonger) {
		return p.add(node{kind: kindAlternation, subs: subs})
	}
	var set ucd.Set
	for _, sub := range subs {
		set = p.combine(set, sub.characters(), ucd.Set.Union)
	}
	return p.classOf(set)
}

// characters returns the set that a class or a literal of one unit matches.
func (n *node) characters() ucd.Set {
	if n.kind == kindClass {
		return n.class.set
	}
	return n.literal[0].set()
}

func (u literalUnit) set() ucd.Set {
	c := rune(u.unit)
	if u.mask == 0 {
		return ucd.Set{c, c + 1}
	}
	upper := c &^ rune(u.mask)
	return ucd.Set{upper, upper + 1, c, c + 1}
}

// classOf returns the node that matches one character of set.
func (p *parser) classOf(set ucd.Set) *node {
	if p.validating {
		return nil
	}
	p.spend(len(set))
	hash := uint32(len(set))
	for _, boundary := range set {
		hash = hash*16777619 ^ uint32(boundary)
	}
	if n := p.classes[hash]; n != nil && slices.Equal(n.class.set, set) {
		return n
	}
	p.retain(48 + 4*cap(set))
	n := p.add(node{kind: kindClass, class: &class{set: set}})
	if p.classes == nil {
		p.classes = map[uint32]*node{}
	}
	p.classes[hash] = n
	return n
}

// stringsOf returns the node that matches one of a sorted list of strings.
func (p *parser) stringsOf(strings [][]rune) *node {
	key := stringsKey{&strings[0], len(strings), p.backward, p.has(IgnoreCase)}
	if n := p.stringSets[key]; n != nil {
		return n
	}
	n := node{kind: kindStrings, ignoreCase: key.ignoreCase, class: &class{strings: slices.Clone(strings)}}
	for i, s := range strings {
		p.retain(24 + 4*len(s))
		n.first.addRange(s[0], s[0]+1)
		if key.ignoreCase {
			for c := ucd.Folding().Next(s[0]); c != s[0]; c = ucd.Folding().Next(c) {
				n.first.addRange(c, c+1)
			}
		}
		if key.backward {
			n.class.strings[i] = slices.Clone(s)
			slices.Reverse(n.class.strings[i])
		}
	}
	if key.backward {
		n.class.strings = p.sortStrings(n.class.strings)
	}
	if p.stringSets == nil {
		p.stringSets = map[stringsKey]*node{}
	}
	p.stringSets[key] = p.add(n)
	return p.stringSets[key]
}

// A stringsKey lets the uses of one property of strings share a node.
type stringsKey struct {
	list                 *[]rune
	length               int
	backward, ignoreCase bool
}
