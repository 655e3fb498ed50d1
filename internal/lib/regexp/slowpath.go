package regexp

import (
	"sort"

	"github.com/pith/pith/internal/lib/ucd"
)

// The functions here do the longer work of instructions. Those that return a
// position return -1 for failure, which includes an error from the meter.

// stepClass passes one character of the instruction's class.
func stepClass[T codeUnit](m *Matcher, in *instruction, s []T, pos int, backward bool) int {
	c, next := read(s, pos, m.points, backward)
	if uint32(c) < 128 && in.first.has(uint8(c)) || c >= 128 && in.class.set.Contains(c) {
		return next
	}
	return -1
}

// extendRun continues a run of the instruction's class, which has count
// characters up to pos, to at most in.max. It returns the end, and the position
// after in.min characters, which is pos if the run was already that long.
func extendRun[T codeUnit](m *Matcher, in *instruction, s []T, pos, count int) (end, least int) {
	least = -1
	if count >= int(in.min) {
		least = pos
	}
	for count < int(in.max) && pos < len(s) {
		next := pos + 1
		if c := s[pos]; c >= 128 {
			if next = stepClass(m, in, s, pos, false); next < 0 {
				break
			}
		} else if !in.first.has(uint8(c)) {
			break
		}
		if !m.spend(1) {
			return pos, -1
		}
		if pos, count = next, count+1; count == int(in.min) {
			least = pos
		}
	}
	return pos, least
}

// giveBack shortens a greedy run to the next end where what follows could match.
func giveBack[T codeUnit](m *Matcher, in *instruction, s []T, f *frame) int {
	for pos, floor := int(f.pos)-1, int(f.limit); pos >= floor; pos-- {
		from, stop := pos, max(floor, pos-scanChunk)
		for pos > stop && !in.other.has(slotAt(s, pos)) {
			pos--
		}
		if !m.spend(from - pos + 1) {
			break
		}
		if in.other.has(slotAt(s, pos)) && (!m.points || !splitsPair(s, pos)) {
			f.pos = int32(pos)
			return pos
		}
	}
	return -1
}

// takeMore lengthens a lazy run to the next end where what follows could match.
func takeMore[T codeUnit](m *Matcher, in *instruction, s []T, f *frame) int {
	for pos, left := int(f.pos), int(f.limit); left > 0; {
		from := pos
		if pos = stepClass(m, in, s, pos, false); pos < 0 {
			break
		}
		text, count := s[pos:], 0
		text = text[:min(len(text), left-1, scanChunk)]
		skip := filter{in.first[0] &^ in.other[0], in.first[1] &^ in.other[1]}
		for count < len(text) && skip.has(slotOf(uint16(text[count]))) {
			count++
		}
		pos, left = pos+count, left-1-count
		if !m.spend(pos - from) {
			break
		}
		if in.other.has(slotAt(s, pos)) {
			f.pos, f.limit = int32(pos), int32(left)
			return pos
		}
	}
	return -1
}

func literalBack[T codeUnit](m *Matcher, literal []literalUnit, s []T, pos int) int {
	if pos -= len(literal); pos < 0 {
		return -1
	}
	for i, u := range literal {
		if m.work++; uint16(s[pos+i])|u.mask != u.unit {
			return -1
		}
	}
	return pos
}

// stepReference passes the text of a group once more. A group that is unset or
// still open matches nothing.
func stepReference[T codeUnit](m *Matcher, in *instruction, s []T, pos int) int {
	from, to := int(m.registers[in.reg]), int(m.registers[in.reg+1])
	if from < 0 || to < 0 {
		return pos
	}
	if in.backward {
		from, to = to, from
	}
	for from != to {
		var want, got rune
		want, from = read(s, from, m.points, in.backward)
		got, pos = read(s, pos, m.points, in.backward)
		if want != got && (!in.ignoreCase || !equalIgnoringCase(want, got, m.points)) || !m.spend(2) {
			return -1
		}
	}
	return pos
}

func equalIgnoringCase(a, b rune, points bool) bool {
	if a < 128 && b < 128 {
		return a|0x20 == b|0x20 && isLetter(a)
	}
	cases := caseMap(points)
	return cases.Canonical(a) == cases.Canonical(b)
}

// offerStrings pushes a choice to resume at pc for each of the instruction's
// strings that is at pos, with the longest on top, and returns the stack height.
func offerStrings[T codeUnit](m *Matcher, in *instruction, s []T, pos int, pc int32, sp int) int {
	const searchWork = 8
	candidates := in.class.strings
	for depth := 0; len(candidates) > 0 && m.spend(searchWork); depth++ {
		var c rune
		if c, pos = read(s, pos, true, in.backward); in.ignoreCase {
			c = ucd.Folding().Canonical(c)
		}
		candidates = candidates[sort.Search(len(candidates), func(i int) bool { return candidates[i][depth] >= c }):]
		candidates = candidates[:sort.Search(len(candidates), func(i int) bool { return candidates[i][depth] > c })]
		if len(candidates) > 0 && len(candidates[0]) == depth+1 {
			if !m.reserve(sp) {
				break
			}
			m.stack[sp] = frame{pc, int32(pos), plainChoice}
			sp, candidates = sp+1, candidates[1:]
		}
	}
	return sp
}

// clearGroups unsets the groups of a loop's body, and returns the stack height.
func (m *Matcher) clearGroups(in *instruction, sp int) int {
	m.work += int(in.y - in.x)
	for reg := in.x; reg < in.y; reg++ {
		if m.registers[reg] >= 0 {
			if !m.reserve(sp) {
				break
			}
			sp = m.assign(reg, -1, sp)
		}
	}
	return sp
}

// forgetChoices drops the choices between two stack heights, keeps the frames
// that restore registers, and returns the new height.
func (m *Matcher) forgetChoices(base, sp int) int {
	m.work += sp - base
	for _, f := range m.stack[base:sp] {
		if f.pc < 0 {
			m.stack[base] = f
			base++
		}
	}
	return base
}
