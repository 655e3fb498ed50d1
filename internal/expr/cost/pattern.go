package cost

import (
	"math"
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
)

// This file bounds a backtracking search by the number of ways through a pattern.
// A repeated group, a lookaround or a back reference may have any number.

// work is a + b*rest, where rest is the work of all that follows a part of a pattern.
type work struct{ a, b float64 }

func (c *counter) pattern(n *ast.RegExpLiteral) value {
	if strings.ContainsAny(n.Flags, "v") || strings.Contains(n.Flags, "i") && strings.Contains(n.Flags, "u") {
		c.giveUp() // its classes may be of any size
	}
	size := float64(len(n.Pattern))
	c.steps += 8 + 3*size
	search := func(length float64) float64 {
		p := patternReader{rest: n.Pattern, length: length}
		w, anchored := p.alternatives()
		starts := length + 1
		if anchored && !strings.Contains(n.Flags, "m") {
			return 2 + per(w.a+w.b+size+4*starts, 4)
		}
		return 2 + per(starts*(w.a+w.b+4)+size, 4)*1.01
	}
	search(0) // which gives up where it must
	return value{class: pattern, size: size, search: search}
}

// patternReader reads a pattern that is known to be valid.
type patternReader struct {
	rest   string
	length float64 // of the text
}

func (p *patternReader) eat(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

// alternatives reads up to a closing parenthesis. anchored says that each starts with ^.
func (p *patternReader) alternatives() (all work, anchored bool) {
	for anchored = true; ; {
		anchored = anchored && strings.HasPrefix(p.rest, "^")
		sequence := work{2, 1}
		for p.rest != "" && p.rest[0] != '|' && p.rest[0] != ')' {
			next := p.term()
			sequence = work{sequence.a + sequence.b*next.a, sequence.b * next.b}
		}
		if all = (work{all.a + sequence.a, all.b + sequence.b}); !p.eat("|") {
			return all, anchored
		}
	}
}

func (p *patternReader) term() work {
	const instruction = 2 // with the unit that it looks at
	if p.eat("(") {
		if p.eat("?") && !p.eat(":") {
			panic(unbounded{})
		}
		group, _ := p.alternatives()
		p.eat(")")
		least, most := p.quantifier()
		if most > 1 {
			panic(unbounded{})
		}
		return work{group.a + 4*instruction, group.b + 1 - least}
	}
	p.atom()
	least, most := p.quantifier()
	if least == 1 && most == 1 {
		return work{instruction, 1}
	}
	most = min(most, p.length)
	ways := max(most-least, 0) + 1
	return work{instruction + most + ways*instruction, ways}
}

// atom reads what matches one character, or none. The rest of a longer escape passes for more.
func (p *patternReader) atom() {
	inClass := p.rest[0] == '['
	for {
		c := p.rest[0]
		if p.rest = p.rest[1:]; c == '\\' {
			if strings.Contains("123456789kpP", p.rest[:1]) || strings.HasPrefix(p.rest, "u{") {
				panic(unbounded{})
			}
			p.rest = p.rest[1:]
		} else if c == ']' {
			inClass = false
		}
		if !inClass {
			return
		}
	}
}

func (p *patternReader) quantifier() (least, most float64) {
	switch {
	case p.eat("*"):
		least, most = 0, math.Inf(1)
	case p.eat("+"):
		least, most = 1, math.Inf(1)
	case p.eat("?"):
		least, most = 0, 1
	case p.eat("{"):
		var bounds string
		bounds, p.rest, _ = strings.Cut(p.rest, "}")
		low, high, isRange := strings.Cut(bounds, ",")
		from, err := strconv.ParseUint(low, 10, 31)
		to, highErr := strconv.ParseUint(high, 10, 31)
		if least, most = float64(from), float64(to); err != nil || high != "" && highErr != nil {
			panic(unbounded{})
		} else if !isRange {
			most = least
		} else if high == "" {
			most = math.Inf(1)
		}
	default:
		return 1, 1
	}
	p.eat("?")
	return least, most
}
