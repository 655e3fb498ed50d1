package regexp

import "bytes"

// maxNeedle keeps bytes.Index on its vectorised paths.
const maxNeedle = 16

// startHints tell where a match can begin.
type startHints struct {
	first     filter
	minLength int
	anchored  bool   // only at the start of the subject
	prefix    string // ASCII that every match begins with
	required  string // ASCII that every match contains
	// The pattern begins with an unbounded loop over a class, and what follows
	// does not depend on where that began. After a failure, starting later in
	// the same run of characters would only try the same ends again.
	leadingLoop *instruction
}

func findStartHints(root *node, references bool) startHints {
	hints := startHints{first: root.firstBefore(&anything), minLength: int(root.minLength), anchored: isAnchored(root)}
	switch head := leadingNode(root); {
	case head.kind == kindLiteral:
		hints.prefix = needleOf(head.literal)
	case head.kind == kindRepeat && head.max == unbounded && head.subs[0].kind == kindClass && !references:
		hints.leadingLoop = &instruction{max: unbounded, class: head.subs[0].class, first: head.first}
	}
	if required := longestNeedle(root); len(required) > len(hints.prefix) {
		hints.required = required
	}
	return hints
}

func leadingNode(n *node) *node {
	for (n.kind == kindSequence || n.kind == kindCapture) && len(n.subs) > 0 {
		n = n.subs[0]
	}
	return n
}

func isAnchored(n *node) bool {
	if n = leadingNode(n); n.kind != kindAlternation {
		return n.kind == kindAssertion && n.assertion == opBegin
	}
	for _, sub := range n.subs {
		if !isAnchored(sub) {
			return false
		}
	}
	return true
}

// needleOf returns the start of a literal, as far as it is plain ASCII.
func needleOf(literal []literalUnit) string {
	needle := make([]byte, 0, maxNeedle)
	for _, u := range literal {
		if u.unit >= 128 || u.mask != 0 || len(needle) == maxNeedle {
			break
		}
		needle = append(needle, byte(u.unit))
	}
	return string(needle)
}

// longestNeedle returns text that every match of n contains.
func longestNeedle(n *node) (longest string) {
	switch {
	case n.kind == kindLiteral:
		return needleOf(n.literal)
	case n.kind == kindSequence, n.kind == kindCapture, n.kind == kindRepeat && n.min > 0:
		for _, sub := range n.subs {
			if needle := longestNeedle(sub); len(needle) > len(longest) {
				longest = needle
			}
		}
	}
	return longest
}

// index finds an ASCII needle from a position on, in pieces that the meter can interrupt.
func index[T codeUnit](m *Matcher, s []T, needle string, from int) int {
	const unitsPerStep, piece = 8, 8 * scanChunk
	for ; from < len(s); from += piece {
		text := s[from:]
		text = text[:min(len(text), piece+len(needle))]
		i := -1
		switch text := any(text).(type) {
		case []byte:
			i = bytes.Index(text, viewBytes(needle))
		case []uint16:
			i = indexUnits(text, needle)
		}
		if i >= 0 {
			m.work += i / unitsPerStep
			return from + i
		}
		if !m.spend(len(text) / unitsPerStep) {
			break
		}
	}
	return -1
}

func indexUnits(text []uint16, needle string) int {
	first := uint16(needle[0])
	for i, c := range text[:max(len(text)-len(needle)+1, 0)] {
		if c != first {
			continue
		}
		n := 1
		for n < len(needle) && text[i+n] == uint16(needle[n]) {
			n++
		}
		if n == len(needle) {
			return i
		}
	}
	return -1
}

func searchByPrefix[T codeUnit](m *Matcher, p *Program, s []T, pos int) bool {
	for ; m.err == nil; pos++ {
		if pos = index(m, s, p.start.prefix, pos); pos < 0 {
			break
		}
		if run(m, p, s, pos) {
			return true
		}
	}
	return false
}

// search runs the program at each position from pos on that the hints allow.
func search[T codeUnit](m *Matcher, p *Program, s []T, pos int, sticky bool) bool {
	hints := &p.start
	last := len(s) - hints.minLength
	if sticky || hints.anchored {
		return pos <= last && hints.first.has(slotAt(s, pos)) && run(m, p, s, pos)
	}
	if pos > last || hints.required != "" && index(m, s, hints.required, pos) < 0 {
		return false
	}
	if hints.prefix != "" {
		return searchByPrefix(m, p, s, pos)
	}
	for ; pos <= last; pos++ {
		from, stop := pos, pos+min(last-pos, scanChunk)
		for pos < stop && !hints.first.has(slotAt(s, pos)) {
			pos++
		}
		if !m.spend(pos - from + 1) {
			break
		}
		if !hints.first.has(slotAt(s, pos)) || m.points && splitsPair(s, pos) {
			continue
		}
		if run(m, p, s, pos) {
			return true
		}
		if hints.leadingLoop != nil {
			pos, _ = extendRun(m, hints.leadingLoop, s, pos, 0)
		}
	}
	return false
}
