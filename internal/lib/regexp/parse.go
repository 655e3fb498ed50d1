package regexp

import (
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/pith/pith/internal/lib/ucd"
)

const endOfPattern = -1

type parser struct {
	src        []rune
	pos        int
	flags      Flags // as modified by the enclosing groups
	validating bool  // check the syntax, but build no nodes or sets
	backward   bool
	depth      int

	totalGroups int // in the whole pattern, with group 0
	hasNames    bool
	groups      int // opened so far, with group 0
	names       []NamedGroup
	nameIndex   map[string]int
	usedNames   []string
	references  bool
	// For each open disjunction, the groups in its finished alternatives.
	excluded []groupRange

	nodes, setWork, setBytes int
	classes                  map[uint32]*node
	stringSets               map[stringsKey]*node
}

type groupRange struct{ first, end int }

func (p *parser) parse(pattern, flags string) *node {
	var ok bool
	if p.flags, ok = parseFlags(flags); !ok {
		fail("invalid flags")
	}
	failIfOver(len(pattern), MaxPatternBytes)
	p.src = decodePattern(pattern, p.has(EitherUnicode))
	p.countGroups()
	p.groups = 1
	root := p.disjunction()
	if p.pos < len(p.src) {
		fail("unmatched ')'")
	}
	for _, name := range p.usedNames {
		if _, ok := p.nameIndex[name]; !ok {
			fail("reference to a group name that does not exist")
		}
	}
	return root
}

// countGroups looks ahead, because what \2 and \k mean depends on groups that come later.
func (p *parser) countGroups() {
	p.totalGroups = 1
	for classDepth := 0; p.pos < len(p.src); {
		switch c := p.next(); {
		case c == '\\':
			p.pos++
		case c == '[' && (classDepth == 0 || p.has(UnicodeSets)):
			classDepth++
		case c == ']' && classDepth > 0:
			classDepth--
		case c != '(' || classDepth > 0:
		case p.peek(0) != '?':
			p.totalGroups++
		case p.peek(1) == '<' && p.peek(2) != '=' && p.peek(2) != '!':
			p.totalGroups++
			p.hasNames = true
		}
	}
	p.pos = 0
}

func (p *parser) has(flags Flags) bool { return p.flags&flags != 0 }

func (p *parser) peek(offset int) rune {
	if p.pos+offset < len(p.src) {
		return p.src[p.pos+offset]
	}
	return endOfPattern
}

func (p *parser) next() rune {
	c := p.peek(0)
	p.pos++
	return c
}

// eat consumes text, which is ASCII, if it comes next.
func (p *parser) eat(text string) bool {
	for i := range len(text) {
		if p.peek(i) != rune(text[i]) {
			return false
		}
	}
	p.pos += len(text)
	return true
}

func isOneOf(c rune, ascii string) bool {
	return uint32(c) < 128 && strings.IndexByte(ascii, byte(c)) >= 0
}

func (p *parser) descend() {
	if p.depth++; p.depth > maxNesting {
		fail("pattern is nested too deeply")
	}
}

func (p *parser) disjunction() *node {
	p.descend()
	level := len(p.excluded)
	p.excluded = append(p.excluded, groupRange{p.groups, p.groups})
	var subs []*node
	for more := true; more; more = p.eat("|") {
		p.excluded[level].end = p.groups
		subs = p.push(subs, p.alternative())
	}
	p.excluded = p.excluded[:level]
	p.depth--
	return p.alternationOf(subs)
}

func (p *parser) push(list []*node, n *node) []*node {
	if p.validating {
		return nil
	}
	return append(list, n)
}

// notCharacter is the character of a term that is something else.
const notCharacter = -1

func (p *parser) alternative() *node {
	var subs []*node
	var literal []literalUnit
	flush := func() {
		if len(literal) > 0 {
			subs, literal = append(subs, p.add(node{kind: kindLiteral, literal: literal})), nil
		}
	}
	for c := p.peek(0); c != endOfPattern && c != '|' && c != ')'; c = p.peek(0) {
		firstGroup := p.groups
		n, char, quantifiable := p.term()
		lo, hi, quantified := p.quantifier()
		if quantified && !quantifiable {
			fail("nothing to repeat")
		}
		lazy := quantified && p.eat("?")
		if p.validating {
			continue
		}
		if char != notCharacter {
			if !quantified && p.isLiteral(char) {
				literal = p.appendLiteral(literal, char)
				continue
			}
			n = p.classOf(p.closeOverCase(ucd.Set{char, char + 1}))
		}
		if quantified {
			n = p.add(node{
				kind: kindRepeat, subs: []*node{n}, min: lo, max: hi, lazy: lazy,
				group: int32(firstGroup), endGroup: int32(p.groups),
			})
		}
		flush()
		subs = append(subs, n)
	}
	flush()
	return p.sequenceOf(subs)
}

// isLiteral reports whether comparing code units is enough to match c.
func (p *parser) isLiteral(c rune) bool {
	switch {
	case p.has(EitherUnicode) && utf16.IsSurrogate(c):
		return false // it must not match half of a pair
	case !p.has(IgnoreCase):
		return true
	case c < 128:
		return !p.has(EitherUnicode) || !isOneOf(c, "KkSs") // U+212A and U+017F fold to these
	}
	return caseMap(p.has(EitherUnicode)).Next(c) == c
}

func (p *parser) appendLiteral(literal []literalUnit, c rune) []literalUnit {
	switch {
	case c > 0xFFFF:
		lead, trail := utf16.EncodeRune(c)
		return append(literal, literalUnit{unit: uint16(lead)}, literalUnit{unit: uint16(trail)})
	case p.has(IgnoreCase) && isLetter(c):
		return append(literal, literalUnit{uint16(c | 0x20), 0x20})
	}
	return append(literal, literalUnit{unit: uint16(c)})
}

// term parses an atom or an assertion, and returns either a node or a character.
func (p *parser) term() (n *node, char rune, quantifiable bool) {
	if _, _, ok := p.quantifier(); ok {
		fail("nothing to repeat")
	}
	switch c := p.next(); c {
	case '^':
		return p.anchor(opBegin, opLineBegin), notCharacter, false
	case '$':
		return p.anchor(opEnd, opLineEnd), notCharacter, false
	case '.':
		if p.has(DotAll) {
			return p.classOf(allCharacters), notCharacter, true
		}
		return p.classOf(notLineTerminators), notCharacter, true
	case '(':
		n, quantifiable = p.group()
		return n, notCharacter, quantifiable
	case '[':
		return p.nodeOf(p.bracketedClass()), notCharacter, true
	case '\\':
		if next := p.peek(0); next == 'b' || next == 'B' {
			p.pos++
			boundary := node{kind: kindAssertion, assertion: opBoundary, negated: next == 'B', ignoreCase: p.has(IgnoreCase)}
			return p.add(boundary), notCharacter, false
		}
		n, char = p.atomEscape()
		return n, char, true
	default:
		if p.has(EitherUnicode) && isOneOf(c, "{}]") {
			fail("unescaped '" + string(c) + "'")
		}
		return nil, c, true
	}
}

func (p *parser) anchor(whole, line opcode) *node {
	if p.has(Multiline) {
		return p.add(node{kind: kindAssertion, assertion: line})
	}
	return p.add(node{kind: kindAssertion, assertion: whole})
}

// quantifier consumes a quantifier, without its '?', if one comes next.
func (p *parser) quantifier() (lo, hi int32, ok bool) {
	start := p.pos
	switch p.next() {
	case '*':
		return 0, unbounded, true
	case '+':
		return 1, unbounded, true
	case '?':
		return 0, 1, true
	case '{':
		least := p.digits()
		most := least
		if p.eat(",") {
			most = p.digits()
		}
		if len(least) == 0 || !p.eat("}") {
			break
		}
		if len(most) == 0 {
			return decimalValue(least), unbounded, true
		}
		if len(least) > len(most) || len(least) == len(most) && slices.Compare(least, most) > 0 {
			fail("numbers out of order in {} quantifier")
		}
		return decimalValue(least), decimalValue(most), true
	}
	p.pos = start
	return 0, 0, false
}

// digits consumes a decimal number and returns it without leading zeros.
func (p *parser) digits() []rune {
	for p.peek(0) == '0' && isDigit(p.peek(1)) {
		p.pos++
	}
	start := p.pos
	for isDigit(p.peek(0)) {
		p.pos++
	}
	return p.src[start:p.pos]
}

func decimalValue(digits []rune) int32 {
	value := int64(0)
	for _, d := range digits {
		value = min(value*10+int64(d-'0'), unbounded)
	}
	return int32(value)
}

// group parses what follows a '('.
func (p *parser) group() (n *node, quantifiable bool) {
	switch {
	case !p.eat("?"):
		return p.capture(), true
	case p.eat("="):
		return p.look(false, false), !p.has(EitherUnicode)
	case p.eat("!"):
		return p.look(false, true), !p.has(EitherUnicode)
	case p.eat("<="):
		return p.look(true, false), false
	case p.eat("<!"):
		return p.look(true, true), false
	case p.eat("<"):
		p.declare(p.groupName())
		return p.capture(), true
	}
	outer := p.flags
	p.modifiers()
	n = p.groupBody()
	p.flags = outer
	return n, true
}

func (p *parser) groupBody() *node {
	n := p.disjunction()
	if !p.eat(")") {
		fail("unterminated group")
	}
	return n
}

func (p *parser) capture() *node {
	group := int32(p.groups)
	p.groups++
	return p.add(node{kind: kindCapture, group: group, subs: p.push(nil, p.groupBody())})
}

func (p *parser) look(backward, negated bool) *node {
	outer := p.backward
	p.backward = backward
	body := p.groupBody()
	p.backward = outer
	return p.add(node{kind: kindLook, backward: backward, negated: negated, subs: p.push(nil, body)})
}

// modifiers applies the "ims-ims:" of a non-capturing group.
func (p *parser) modifiers() {
	var seen Flags
	removing := false
	for c := p.next(); c != ':'; c = p.next() {
		if c == '-' && !removing {
			removing = true
			continue
		}
		if !isOneOf(c, "ims") {
			fail("invalid group")
		}
		flag := FlagOf(c)
		if seen&flag != 0 {
			fail("repeated flag in group modifiers")
		}
		seen |= flag
		if p.flags |= flag; removing {
			p.flags &^= flag
		}
	}
	if removing && seen == 0 {
		fail("empty group modifiers")
	}
}

// declare names the group that opens next.
func (p *parser) declare(name string) {
	i, ok := p.nameIndex[name]
	if !ok {
		if p.nameIndex == nil {
			p.nameIndex = map[string]int{}
		}
		p.nameIndex[name] = len(p.names)
		p.names = append(p.names, NamedGroup{name, []int{p.groups}})
		return
	}
	// A group that excludes the latest of its name excludes the earlier ones too.
	named := &p.names[i]
	latest := named.Indices[len(named.Indices)-1]
	if !slices.ContainsFunc(p.excluded, func(r groupRange) bool { return r.first <= latest && latest < r.end }) {
		fail("duplicate group name")
	}
	named.Indices = append(named.Indices, p.groups)
}

// groupName parses what follows a '<'. A name goes by code points whatever the flags.
func (p *parser) groupName() string {
	var name []rune
	for len(name) == 0 || !p.eat(">") {
		c := p.next()
		if c == '\\' && p.eat("u") {
			c = p.unicodeEscape(true)
		} else if isLead(c) && isTrail(p.peek(0)) {
			c = utf16.DecodeRune(c, p.next())
		}
		valid := isLetter(c) || c == '$' || c == '_' || c >= 128 && ucd.IsIDStart(c)
		if !valid && (len(name) == 0 || !ucd.IsIDContinue(c)) {
			fail("invalid group name")
		}
		name = append(name, c)
	}
	return string(name)
}
