package syntax

// This file skips types. It makes no node and declares nothing, so an attempt can undo it.

func (p *parser) skipType() { p.skipTypeWith(true) }

// skipTypeWith skips a type, which may be a conditional one only if conditional is set.
func (p *parser) skipTypeWith(conditional bool) {
	level := p.descend()
	for {
		_ = p.eat(tBitOr) || p.eat(tBitAnd)
		extended := p.skipTypeOperand()
		for p.eat(tBitOr) || p.eat(tBitAnd) {
			p.eat(tBitAnd)
			extended = p.skipTypeOperand()
		}
		// Before "?", the extends of "infer T extends U" proves to be a condition.
		if !conditional || (!extended || p.tok.kind != tQuestion) && (p.tok.newline || !p.skipExtends()) {
			break
		}
		p.expect(tQuestion)
		p.skipType()
		p.expect(tColon)
	}
	p.ascend(level)
}

func (p *parser) skipExtends() bool {
	if !p.eat(tExtends) {
		return false
	}
	p.skipTypeWith(false)
	return true
}

// skipTypeOperand reports whether what it skipped is an infer with an extends.
func (p *parser) skipTypeOperand() (extended bool) {
	for (p.atWord("keyof") || p.atWord("readonly") || p.atWord("unique")) && startsType(p.peek(1).kind) {
		p.next()
	}
	if p.atWord("infer") && p.peek(1).kind.isIdentifier() {
		p.next()
		p.next()
		return p.skipExtends()
	}
	p.skipPrimaryType()
	for !p.tok.newline && p.eat(tLBracket) {
		if p.tok.kind != tRBracket {
			p.skipType()
		}
		p.expect(tRBracket)
	}
	return false
}

func startsType(k kind) bool {
	switch k {
	case tString, tNumber, tBigInt, tBackquote, tMinus, tLParen, tLBracket, tLBrace,
		tVoid, tNull, tThis, tTrue, tFalse, tTypeof, tImport, tNew:
		return true
	}
	return k.isIdentifier()
}

func (p *parser) skipPrimaryType() {
	switch p.tok.kind {
	case tString, tNumber, tBigInt, tVoid, tNull, tThis, tTrue, tFalse, tConst:
		p.next()
	case tMinus:
		if p.next(); !p.eat(tNumber) && !p.eat(tBigInt) {
			p.expected("a number")
		}
	case tBackquote:
		p.skipTemplate(p.skipType)
	case tLBrace:
		p.skipObjectType()
	case tLBracket:
		p.skipTupleType()
	case tLParen:
		if p.atParameterTypes() {
			p.skipFunctionType()
			return
		}
		p.next()
		p.skipType()
		p.expect(tRParen)
	case tLess, tNew:
		p.skipFunctionType()
	case tTypeof:
		if p.next(); p.tok.kind == tImport {
			p.skipImportType()
			return
		}
		p.skipWord()
		p.skipQualifiers()
	case tImport:
		p.skipImportType()
	default:
		p.skipNamedType()
	}
}

func (p *parser) skipWord() {
	if !p.tok.kind.isWord() {
		p.expected("a name")
	}
	p.next()
}

func (p *parser) skipNamedType() {
	if !p.tok.kind.isIdentifier() {
		p.expected("a type")
	}
	name := p.tok.value
	p.next()
	switch name {
	case "any", "unknown", "never", "undefined", "string", "number", "bigint", "boolean", "symbol", "object":
		if p.tok.kind != tDot {
			return // these take no arguments, so in "a as number < b" a comparison follows
		}
	case "abstract":
		if p.tok.kind == tNew {
			p.skipFunctionType()
			return
		}
	}
	p.skipQualifiers()
}

// skipQualifiers skips the .b.c<T> of a.b.c<T>.
func (p *parser) skipQualifiers() {
	for p.eat(tDot) {
		if !p.eat(tPrivateName) {
			p.skipWord()
		}
	}
	if !p.tok.newline {
		p.skipTypeArguments()
	}
}

func (p *parser) skipImportType() {
	p.next()
	p.expect(tLParen)
	p.skipType()
	if p.eat(tComma) && p.tok.kind != tRParen {
		p.skipObjectType()
		p.eat(tComma)
	}
	p.expect(tRParen)
	p.skipQualifiers()
}

// skipTemplate skips a template, and has inner skip each of its substitutions.
func (p *parser) skipTemplate(inner func()) {
	for start := p.tok.start; !p.scanTemplateElement(start, true).Tail; {
		p.next()
		if inner(); p.tok.kind != tRBrace {
			p.expected(`"}" to close "${"`)
		}
	}
	p.next()
}

func (p *parser) skipTupleType() {
	for p.next(); !p.eat(tRBracket); p.separator(tRBracket) {
		p.eat(tEllipsis)
		if p.tok.kind.isWord() {
			if next := p.peek(1).kind; next == tColon || next == tQuestion && p.peek(2).kind == tColon {
				p.next()
				p.eat(tQuestion)
				p.next()
				p.eat(tEllipsis)
			}
		}
		p.skipType()
		p.eat(tQuestion)
	}
}

func (p *parser) skipObjectType() {
	for p.expect(tLBrace); !p.eat(tRBrace); {
		p.skipTypeMember()
		if !p.eat(tComma) {
			p.semicolon()
		}
	}
}

func (p *parser) skipTypeMember() {
	_ = p.eat(tPlus) || p.eat(tMinus)
	if (p.atWord("readonly") || p.atWord("get") || p.atWord("set")) && startsKey(p.peek(1).kind) {
		p.next()
	}
	switch k := p.tok.kind; {
	case k == tLBracket:
		p.skipIndex()
		_ = p.eat(tPlus) || p.eat(tMinus)
	case startsKey(k):
		p.next()
	case k != tLParen && k != tLess:
		p.expected("a property name")
	}
	if p.eat(tQuestion); p.tok.kind == tLParen || p.tok.kind == tLess {
		p.skipSignature()
	} else if p.eat(tColon) {
		p.skipType()
	}
}

// skipIndex skips [key: T], [K in T as U] or [Symbol.name].
func (p *parser) skipIndex() {
	if p.next(); p.tok.kind.isWord() {
		if next := p.peek(1).kind; next == tColon || next == tIn {
			p.next()
			p.next()
		}
	}
	if p.skipType(); p.eatWord("as") {
		p.skipType()
	}
	p.eat(tComma)
	p.expect(tRBracket)
}

// atParameterTypes tells the "(" of a function type from that of a type in parentheses.
func (p *parser) atParameterTypes() bool {
	return p.lookAhead(func() bool {
		if p.next(); p.tok.kind == tRParen || p.tok.kind == tEllipsis {
			return true
		}
		p.skipParameterName()
		k := p.tok.kind
		return k == tColon || k == tComma || k == tQuestion || p.eat(tRParen) && p.tok.kind == tArrow
	})
}

func (p *parser) skipFunctionType() {
	p.eat(tNew)
	p.skipParameterTypes()
	p.expect(tArrow)
	p.skipReturnType()
}

func (p *parser) skipSignature() {
	if p.skipParameterTypes(); p.eat(tColon) {
		p.skipReturnType()
	}
}

func (p *parser) skipParameterTypes() {
	p.skipTypeParameters()
	for p.expect(tLParen); !p.eat(tRParen); p.separator(tRParen) {
		p.eat(tEllipsis)
		p.skipParameterName()
		if p.eat(tQuestion); p.eat(tColon) {
			p.skipType()
		}
	}
}

// skipParameterName skips a name, this, or a pattern without default values.
func (p *parser) skipParameterName() {
	level := p.descend()
	switch {
	case p.eat(tLBracket):
		for ; !p.eat(tRBracket); p.separator(tRBracket) {
			if p.eat(tEllipsis) || p.tok.kind != tComma {
				p.skipParameterName()
			}
		}
	case p.eat(tLBrace):
		for ; !p.eat(tRBrace); p.separator(tRBrace) {
			if p.eat(tEllipsis); !p.eat(tString) && !p.eat(tNumber) {
				p.skipWord()
			}
			if p.eat(tColon) {
				p.skipParameterName()
			}
		}
	case p.tok.kind.isIdentifier() || p.tok.kind == tThis:
		p.next()
	default:
		p.expected("a name")
	}
	p.ascend(level)
}

// skipReturnType skips a type, or a predicate such as "asserts x is T".
func (p *parser) skipReturnType() {
	isSubject := func(k kind) bool { return k.isIdentifier() || k == tThis }
	if isSubject(p.tok.kind) {
		next := p.peek(1)
		asserts := p.atWord("asserts") && isSubject(next.kind) && !next.newline
		if asserts && (next.value != "is" || p.peek(2).value == "is") {
			p.next()
			next = p.peek(1)
		}
		if next.kind == tName && next.value == "is" && !next.newline {
			p.next()
			p.next()
		}
	}
	p.skipType()
}

// skipTypeParameters skips <const T extends U = V>, if that is here.
func (p *parser) skipTypeParameters() {
	if !p.eat(tLess) {
		return
	}
	for more := true; more; more = p.eat(tComma) && !p.atCloser() {
		for p.tok.kind == tConst || p.tok.kind == tIn || p.atWord("out") && p.peek(1).kind.isIdentifier() {
			p.next()
		}
		if !p.tok.kind.isIdentifier() {
			p.expected("a name")
		}
		if p.next(); p.eat(tExtends) {
			p.skipType()
		}
		if p.eat(tAssign) {
			p.skipType()
		}
	}
	p.closeAngle()
}

func (p *parser) atOpener() bool { return p.tok.kind == tLess || p.tok.kind == tShiftLeft }
func (p *parser) atCloser() bool { return p.byteAt(p.tok.start) == '>' }

// skipByte moves past the first byte of a token such as ">>=".
func (p *parser) skipByte() {
	p.emit(p.tok.kind, p.tok.start+1)
	p.next()
}

func (p *parser) closeAngle() {
	if !p.atCloser() {
		p.expected(`">"`)
	}
	p.skipByte()
}

// skipTypeArguments skips <T, U>, if that is here.
func (p *parser) skipTypeArguments() {
	if p.atOpener() {
		p.skipToCloser()
		p.closeAngle()
	}
}

// skipToCloser skips type arguments up to their ">". In a < b < c each "<" is tried, and
// its attempt includes those after it, so what is found for each is remembered.
func (p *parser) skipToCloser() {
	start := p.tok.start
	if p.ts.speculating {
		switch closer, known := p.ts.closers[start]; {
		case closer > 0:
			p.pos = closer
			p.next()
			return
		case known:
			p.abandonAttempt()
		}
		p.ts.closers[start] = 0
	}
	p.skipByte()
	for more := true; more; more = p.eat(tComma) {
		p.skipType()
	}
	if p.ts.speculating && p.atCloser() {
		p.ts.closers[start] = p.tok.start
	}
}

// skipBraces skips a block that has only declarations, and so no regular expression.
func (p *parser) skipBraces() {
	p.expect(tLBrace)
	p.skipToBrace()
	p.next()
}

func (p *parser) skipToBrace() {
	level := p.descend()
	for p.tok.kind != tRBrace {
		switch p.tok.kind {
		case tEOF:
			p.expected(`"}"`)
		case tLBrace:
			p.skipBraces()
		case tBackquote:
			p.skipTemplate(p.skipToBrace)
		default:
			p.next()
		}
	}
	p.ascend(level)
}
