package syntax

import "github.com/pith/pith/ast"

type parser struct {
	workspace
	arena
}

// workspace is the state of one parse.
type workspace struct {
	cursor
	name, src string
	isModule  bool
	ts        *typeScript // nil in JavaScript
	scratch   []byte      // reused to decode escapes

	hook      Hook
	allocated int // bytes that the hook has yet to hear of
	nesting   int
	chain     int // the most links on a path through what this level has parsed

	fn functionState
	scopes
	folder
	privateUses map[string][]int // the offsets of uses that no class has yet resolved
	exports     exports

	// patternOnly is a fault, such as {a = 1}, that stands unless the literal
	// being parsed turns out to be a pattern.
	patternOnly fault
	// notPatterns holds the spans of the nodes that would pass for patterns but for
	// something that the tree omits: parentheses, or a comma after a spread.
	notPatterns map[ast.Span]bool
}

// cursor is the whole state of the lexer.
type cursor struct {
	tok     token
	pos     int // where the search for the next token starts
	prevEnd int // the end of the token before tok
}

// fault is an error that may yet be withdrawn. The zero value is none.
type fault struct {
	offset  int
	message string
}

// functionState is what each function, static block and field initialiser has afresh.
type functionState struct {
	flags  flags
	labels map[string]*labelSet
	// lastLabel is the set of the label parsed last.
	lastLabel *labelSet
	// These are where the last yield or await expression and the last
	// identifier await end. Parameter lists look back at them.
	suspendEnd, awaitNameEnd int
}

// flags say what the code being parsed may contain.
type flags uint16

const (
	strictMode flags = 1 << iota
	allowYield
	allowAwait
	allowReturn
	allowBreak
	allowContinue
	allowNewTarget
	allowSuperProperty
	allowSuperCall
	forbidArguments
	forbidAwait // as operator and as name: in a static block
	// These two tell TypeScript what sort of function comes.
	allowSignature // one without a body
	isConstructor

	// arrowInherits is what an arrow function takes from the code around it.
	arrowInherits = strictMode | allowNewTarget | allowSuperProperty | allowSuperCall | forbidArguments
)

func (f flags) when(condition bool) flags {
	if condition {
		return f
	}
	return 0
}

func (p *parser) in(f flags) bool { return p.fn.flags&f != 0 }

// inMode is the grammar's [In] parameter: in the head of a for, "in" ends an expression.
type inMode uint8

const (
	allowIn inMode = iota
	stopAtIn
	beforeColon // allowIn, in the middle of a conditional
)

// spanFrom returns the span from start through the last token consumed.
func (p *parser) spanFrom(start int) ast.Span { return ast.Span{Start: start, End: p.prevEnd} }

// consume moves past the current token and returns its span.
func (p *parser) consume() ast.Span {
	start := p.tok.start
	p.next()
	return p.spanFrom(start)
}

func (p *parser) eat(k kind) bool {
	if p.tok.kind != k {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(k kind) {
	if p.tok.kind != k {
		p.expected(quote(tokenText[k]))
	}
	p.next()
}

// atWord reports a contextual keyword, such as "of", that has no kind of its own.
func (p *parser) atWord(word string) bool { return p.tok.kind == tName && p.tok.value == word }

func (p *parser) eatWord(word string) bool { return p.atWord(word) && p.eat(tName) }

func (p *parser) expectWord(word string) {
	if !p.eatWord(word) {
		p.expected(quote(word))
	}
}

// separator consumes the comma after an item of a list, unless closer follows.
func (p *parser) separator(closer kind) {
	if p.tok.kind != closer && !p.eat(tComma) {
		p.expected(`"," or ` + quote(tokenText[closer]))
	}
}

// atStatementEnd reports that a semicolon is here or would be inserted.
func (p *parser) atStatementEnd() bool {
	k := p.tok.kind
	return k == tSemicolon || k == tRBrace || k == tEOF || p.tok.newline
}

func (p *parser) semicolon() {
	if !p.eat(tSemicolon) && !p.atStatementEnd() {
		p.expected(`";" or a new line`)
	}
}
