package regexp

// run reports whether the program matches at start. On failure the groups are as
// good as unset; on an error, which it leaves in m.err, they mean nothing.
//
// The loop holds only fast paths for ASCII. The rest is in slowpath.go.
func run[T codeUnit](m *Matcher, p *Program, s []T, start int) bool {
	code := p.code
	pos, pc, sp := start, int32(0), 0
	for {
		// An instruction may push one frame without a check of its own.
		if m.work++; m.work >= stepBatch || sp >= len(m.stack) {
			if !m.spend(0) || !m.reserve(sp) {
				return false
			}
		}
		in := &code[pc]
		pc++

		// A case continues on success, and leaves the switch to backtrack.
	dispatch:
		switch in.op {
		case opMatch:
			m.registers[0], m.registers[1] = int32(start), int32(pos)
			return true

		case opUnit:
			if uint(pos) < uint(len(s)) && int32(s[pos])|in.y == in.x {
				pos++
				continue
			}
		case opLiteral:
			if literal := p.literals[in.x:in.y]; len(literal) <= len(s)-pos {
				text := s[pos:][:len(literal)]
				for i, u := range literal {
					if uint16(text[i])|u.mask != u.unit {
						m.work += i
						break dispatch
					}
				}
				m.work += len(literal)
				pos += len(literal)
				continue
			}
		case opLiteralBack:
			if pos = literalBack(m, p.literals[in.x:in.y], s, pos); pos >= 0 {
				continue
			}
		case opClass:
			if slot := slotAt(s, pos); in.first.has(slot) {
				if slot < 128 {
					pos++
					continue
				}
				if pos = stepClass(m, in, s, pos, false); pos >= 0 {
					continue
				}
			}
		case opClassBack:
			if pos = stepClass(m, in, s, pos, true); pos >= 0 {
				continue
			}
		case opStrings:
			sp = offerStrings(m, in, s, pos, pc, sp)
		case opReference:
			if pos = stepReference(m, in, s, pos); pos >= 0 {
				continue
			}

		case opGreedy, opPossessive:
			text := s[pos:]
			text = text[:min(len(text), int(in.max), scanChunk)]
			count := 0
			for count < len(text) && text[count] < 128 && in.first.has(uint8(text[count])) {
				count++
			}
			m.work += count
			floor := pos + min(int(in.min), count)
			pos += count
			if count == scanChunk || count < len(text) && text[count] >= 128 {
				var least int
				if pos, least = extendRun(m, in, s, pos, count); least < 0 {
					break
				}
				if count < int(in.min) {
					floor = least
				}
			} else if count < int(in.min) {
				break
			}
			if in.op == opGreedy && pos > floor {
				m.stack[sp] = frame{pc - 1, int32(pos), int32(floor)}
				sp++
			}
			continue
		case opLazy:
			m.stack[sp] = frame{pc - 1, int32(pos), in.max}
			sp++
			if in.other.has(slotAt(s, pos)) {
				continue
			}

		case opBegin:
			if pos == 0 {
				continue
			}
		case opEnd:
			if pos == len(s) {
				continue
			}
		case opLineBegin:
			if pos == 0 || isLineTerminator(rune(s[pos-1])) {
				continue
			}
		case opLineEnd:
			if pos == len(s) || isLineTerminator(rune(s[pos])) {
				continue
			}
		case opBoundary:
			folded := in.ignoreCase && m.points
			before := pos > 0 && isWordUnit(uint16(s[pos-1]), folded)
			after := pos < len(s) && isWordUnit(uint16(s[pos]), folded)
			if (before != after) != in.negated {
				continue
			}

		case opJump:
			pc = in.x
			continue
		case opLoop:
			if count := m.registers[in.reg]; count < in.min {
				continue
			} else if count == in.max {
				if pc = in.y; in.negated {
					pc = in.x
				}
				continue
			}
			fallthrough
		case opSplit:
			slot := slotAt(s, pos)
			if in.first.has(slot) {
				if in.other.has(slot) {
					m.stack[sp] = frame{in.y, int32(pos), plainChoice}
					sp++
				}
				pc = in.x
				continue
			}
			if in.other.has(slot) {
				pc = in.y
				continue
			}

		case opMark:
			m.registers[in.reg] = int32(pos)
			continue
		case opSave:
			sp = m.assign(in.reg, int32(pos), sp)
			continue
		case opClear:
			sp = m.clearGroups(in, sp)
			continue
		case opResetCount:
			sp = m.assign(in.reg, 0, sp)
			continue
		case opCount:
			if count := m.registers[in.reg]; count < in.max {
				sp = m.assign(in.reg, count+1, sp)
			}
			pc = in.x
			continue
		case opProgress:
			if m.registers[in.reg] != int32(pos) || in.min > 0 && m.registers[in.reg+1] < in.min {
				continue
			}

		case opLook:
			m.registers[in.reg], m.registers[in.reg+1] = int32(sp), int32(pos)
			continue
		case opLookEnd:
			sp, pos = m.forgetChoices(int(m.registers[in.reg]), sp), int(m.registers[in.reg+1])
			continue
		case opRefute:
			if in.first.has(slotAt(s, pos)) {
				m.registers[in.reg] = int32(sp)
				m.stack[sp] = frame{in.y, int32(pos), plainChoice}
				sp++
			} else {
				pc = in.y
			}
			continue
		case opRefuteEnd:
			sp = m.forgetChoices(int(m.registers[in.reg]), sp)
		}

		for {
			if sp == 0 {
				return false
			}
			sp--
			f := &m.stack[sp]
			if f.pc < 0 {
				m.registers[^f.pc] = f.pos
				continue
			}
			if f.limit == plainChoice {
				pc, pos = f.pc, int(f.pos)
				break
			}
			if in = &code[f.pc]; in.op == opGreedy {
				pos = giveBack(m, in, s, f)
			} else {
				pos = takeMore(m, in, s, f)
			}
			if pos >= 0 {
				pc = f.pc + 1
				sp++
				break
			}
			if !m.spend(1) {
				return false
			}
		}
	}
}

// assign sets a register so that backtracking restores it, and returns the new stack height.
func (m *Matcher) assign(reg, value int32, sp int) int {
	m.stack[sp] = frame{pc: ^reg, pos: m.registers[reg]}
	m.registers[reg] = value
	return sp + 1
}

func isWordUnit(c uint16, folded bool) bool {
	const digits, lettersAndUnderscore uint64 = 0x03FF_0000_0000_0000, 0x07FF_FFFE_87FF_FFFE
	switch {
	case c < 64:
		return digits>>c&1 != 0
	case c < 128:
		return lettersAndUnderscore>>(c&63)&1 != 0
	}
	return folded && (c == 0x17F || c == 0x212A)
}
