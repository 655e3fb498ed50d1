package reduce

import (
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
)

// The text of a piece is marked with bytes that UTF-8 never has.
const (
	faultMark   = "\xfd" // on both sides of the number of a fault
	literalMark = "\xfe" // on both sides of a literal that was put in
)

func markFault(i int) string { return faultMark + strconv.Itoa(i) + faultMark }

func faultIn(text string) (i int, ok bool) {
	_, rest, ok := strings.Cut(text, faultMark)
	number, _, _ := strings.Cut(rest, faultMark)
	i, _ = strconv.Atoi(number)
	return i, ok
}

// hide returns source for the same value, whose type the checker does not follow.
func hide(literal string) string {
	if strings.HasSuffix(literal, "]") || strings.HasSuffix(literal, "}") || strings.HasSuffix(literal, ")") {
		return "((...v) => v[0])(" + literal + ")" // it follows an object through a plain parameter
	}
	return "(v => v)(" + literal + ")"
}

func (p piece) hidden() piece {
	p.text, p.precedence, p.value = hide(p.value.text), member, nil
	return p
}

// Draft is what is left of a rule, before it is checked.
type Draft struct {
	// Deferred says that it has known parts which might have called the host.
	Deferred bool
	// parts has the literals at the odd places.
	parts  []string
	hidden map[int]bool
	tries  int
}

func newDraft(text string, deferred bool) *Draft {
	return &Draft{Deferred: deferred, parts: strings.Split(text, literalMark), hidden: map[int]bool{}}
}

// Source returns the draft as an expression.
func (d *Draft) Source() string { return strings.Join(d.parts, "") }

// Hide answers a refusal at span. The checks take a literal for what an author
// meant, and so refuse x > 7 && x < 5, though some data makes just that of a sound
// rule. Hide reports whether there was a literal left to hide from them.
func (d *Draft) Hide(span ast.Span) bool {
	const maxTries = 16
	d.tries++
	return d.tries < maxTries && d.hideWithin(span) || d.hideWithin(ast.Span{End: len(d.Source())})
}

func (d *Draft) hideWithin(span ast.Span) (some bool) {
	start := 0
	for i, part := range d.parts {
		if i%2 == 1 && !d.hidden[i] && start < span.End && start+len(part) > span.Start {
			d.parts[i], d.hidden[i], some = hide(part), true, true
		}
		start += len(part)
	}
	return some
}
