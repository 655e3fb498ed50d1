package check

import (
	"fmt"
	"strings"

	"github.com/pith/pith/ast"
)

// Level says how much is refused.
type Level uint8

// The levels.
const (
	// Default refuses what cannot mean what it says, and warns of what is wrong for some inputs.
	Default Level = iota
	// Loose has only the checks of the first release, on the types that it knew.
	Loose
	// Strict refuses what Default warns of, and asks for guards.
	Strict
)

// Fault is something wrong with a part of the source.
type Fault struct {
	ast.Span
	Warning bool
	Message string
	// Fix, unless it is empty, is to take the place of that part.
	Fix string
}

func (f *Fault) Error() string { return f.Message }

// enough is the panic that ends a check which has found all the faults that were asked for.
type enough struct{}

func (c *checker) record(f Fault) {
	if n := len(c.faults); n > 0 && c.faults[n-1].Span == f.Span {
		return
	}
	if f.Warning {
		if n := len(c.warnings); n < c.MaxFaults && (n == 0 || c.warnings[n-1].Span != f.Span) {
			c.warnings = append(c.warnings, f)
		}
		return
	}
	c.faults = append(c.faults, f)
	if len(c.faults) >= c.MaxFaults {
		panic(enough{})
	}
}

// failf reports what every level refuses. fix may be empty.
func (c *checker) failf(at ast.Node, fix, format string, args ...any) {
	c.broken = at.Bounds()
	c.record(Fault{Span: at.Bounds(), Message: fmt.Sprintf(format, args...), Fix: fix})
}

// refusef reports what cannot mean what it says. The message ends with the fix, if there is one.
func (c *checker) refusef(at ast.Node, fix, format string, args ...any) {
	// What encloses an unknown name may well be right once that is.
	if span := at.Bounds(); c.Level != Loose && (c.broken.End == 0 || c.broken.Start < span.Start || c.broken.End > span.End) {
		c.record(Fault{Span: span, Message: fmt.Sprintf(format, args...) + toWrite(fix), Fix: fix})
	}
}

// warnf is refusef for what is wrong only for some inputs.
func (c *checker) warnf(at ast.Node, fix, format string, args ...any) {
	if c.Level == Strict {
		c.refusef(at, fix, format, args...)
	} else if c.Level == Default && c.Warnings {
		c.record(Fault{Span: at.Bounds(), Warning: true, Message: fmt.Sprintf(format, args...) + toWrite(fix), Fix: fix})
	}
}

func toWrite(fix string) string {
	if fix == "" {
		return ""
	}
	return "; write " + Shorten(fix, 3*longestQuote)
}

const longestQuote = 60

// Shorten puts source on one line, and cuts it after about longest characters.
func Shorten(source string, longest int) string {
	source = source[:min(len(source), 8*longest)]
	if strings.ContainsAny(source, "\r\n\t") {
		source = strings.Join(strings.Fields(source), " ")
	}
	if text := []rune(source); len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return source
}

// source returns n as it is written.
func (c *checker) source(n ast.Node) string { return c.src[n.Bounds().Start:n.Bounds().End] }

// text returns n's source, on one line and not too long for a message.
func (c *checker) text(n ast.Node) string { return Shorten(c.source(n), longestQuote) }

// receiver returns e's source in a form that a dot may follow, or an operator precede.
func (c *checker) receiver(e ast.Expression) string {
	switch e.(type) {
	case *ast.Identifier, *ast.MemberExpression, *ast.CallExpression, *ast.ChainExpression, *ast.ArrayExpression,
		*ast.StringLiteral, *ast.TemplateLiteral, *ast.RegExpLiteral, *ast.BigIntLiteral:
		return c.source(e)
	case *ast.NewExpression:
		if strings.HasSuffix(c.source(e), ")") {
			return c.source(e)
		}
	}
	return "(" + c.source(e) + ")"
}

// term returns e's source in a form that may stand beside a comparison.
func (c *checker) term(e ast.Expression) string {
	switch n := e.(type) {
	case *ast.NumberLiteral, *ast.BooleanLiteral, *ast.NullLiteral, *ast.UnaryExpression:
		return c.source(e)
	case *ast.BinaryExpression:
		if n.Operator == ast.Add || isArithmetic(n.Operator) {
			return c.source(e)
		}
	}
	return c.receiver(e)
}

// isParenthesised reports whether child, an operand of n, stands in parentheses.
func isParenthesised(n *ast.BinaryExpression, child ast.Expression) bool {
	return child.Bounds().Start != n.Start && child.Bounds().End != n.End
}

// is says what e is, without saying that null is null.
func (c *checker) is(e ast.Expression, t typ) string {
	if text := c.text(e); text != t.String() {
		return text + " is " + t.String()
	}
	return "the other side is " + t.String()
}
