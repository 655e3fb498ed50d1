package numlocale

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Span is a part of an Output's text, which ends at End.
type Span struct {
	Type string
	// Source is set in a range.
	Source string
	End    int
}

// Output collects formatted text, and its Spans too if WithParts is set.
type Output struct {
	Text      []byte
	Spans     []Span
	WithParts bool
	source    string
}

// Write adds text to the last part if that is of the same type, or else as a new one.
func (o *Output) Write(kind, text string) {
	if o.Text = append(o.Text, text...); o.WithParts && text != "" {
		o.mark(kind)
	}
}

func (o *Output) mark(kind string) {
	if n := len(o.Spans); n > 0 && o.Spans[n-1].Type == kind && o.Spans[n-1].Source == o.source {
		o.Spans = o.Spans[:n-1]
	}
	o.Spans = append(o.Spans, Span{kind, o.source, len(o.Text)})
}

// writeSymbol keeps direction marks out of the symbol's part.
func (o *Output) writeSymbol(kind, text string) {
	if !o.WithParts {
		o.Text = append(o.Text, text...)
		return
	}
	before, word, after := splitPadding(text)
	o.Write(Literal, before)
	o.Write(kind, word)
	o.Write(Literal, after)
}

// A sign is what is shown of a number's: '+', '-' or nothing.
type sign struct {
	mark          byte
	approximately bool
}

func (f *Format) signOf(n *Rounded) (s sign) {
	zero := n.Digits == "" && !n.Infinite
	switch display := f.SignDisplay; {
	case display == "never" || zero && (display == "exceptZero" || display == "negative"):
	case n.Negative:
		s.mark = '-'
	case display == "always" || display == "exceptZero":
		s.mark = '+'
	}
	return s
}

// Write writes a number.
func (f *Format) Write(o *Output, n Rounded) { f.write(o, &n, f.signOf(&n), f.Names) }

// WriteNamed is Write with other Names.
func (f *Format) WriteNamed(o *Output, n Rounded, names *Forms) { f.write(o, &n, f.signOf(&n), names) }

func (f *Format) write(o *Output, n *Rounded, s sign, names *Forms) {
	if names == nil {
		f.writeSigned(o, n, s)
		return
	}
	name := names.Of(f.Plurals.Select(*n))
	f.writeAffix(o, name.Positive.Before, sign{})
	if !name.Numberless {
		f.writeSigned(o, n, s)
	}
	f.writeAffix(o, name.Positive.After, sign{})
}

func (f *Format) writeSigned(o *Output, n *Rounded, s sign) {
	p := f.patternOf(n, f.categoryOfAbbreviation(n))
	affixes := f.writePrefix(o, p, s, n)
	if !p.Numberless {
		f.writeNumber(o, n)
	}
	f.writeSuffix(o, affixes, s, n)
}

func (f *Format) categoryOfAbbreviation(n *Rounded) Category {
	if f.Abbreviations == nil || n.Exponent == 0 {
		return Other
	}
	return f.Plurals.Select(Rounded{Decimal: n.Decimal, Fraction: n.Fraction})
}

func (f *Format) patternOf(n *Rounded, c Category) *Pattern {
	a := f.abbreviation(n.magnitude() + n.Exponent)
	switch {
	case a == nil || a.Exponent == 0 || n.Exponent == 0:
		return f.Pattern
	case a.ExactlyOne != nil && n.Decimal == Decimal{Digits: "1", Point: 1}:
		return a.ExactlyOne
	}
	return a.Forms.Of(c)
}

// affixesOf returns the affixes for a sign, and whether that has to go before them.
func (p *Pattern) affixesOf(s sign) (a *Affixes, signFirst bool) {
	if p.Negative != nil && (s.mark == '-' || s != sign{} && p.Negative.hasMinus()) {
		return p.Negative, false
	}
	return &p.Positive, true
}

func (f *Format) writePrefix(o *Output, p *Pattern, s sign, n *Rounded) *Affixes {
	a, signFirst := p.affixesOf(s)
	if signFirst {
		f.writeSign(o, s)
	}
	f.writeAffix(o, a.Before, s)
	if len(a.Before) > 0 && a.Before[len(a.Before)-1] == (Part{Type: typeCurrency}) {
		last, _ := utf8.DecodeLastRuneInString(f.Symbols.Currency)
		separateCurrency(o, last, n)
	}
	return a
}

func (f *Format) writeSuffix(o *Output, a *Affixes, s sign, n *Rounded) {
	if len(a.After) > 0 && a.After[0] == (Part{Type: typeCurrency}) {
		first, _ := utf8.DecodeRuneInString(f.Symbols.Currency)
		separateCurrency(o, first, n)
	}
	f.writeAffix(o, a.After, s)
}

// separateCurrency puts a space between a currency's letter and a digit.
func separateCurrency(o *Output, nearest rune, n *Rounded) {
	if !n.NaN && !n.Infinite && !unicode.IsSymbol(nearest) && !unicode.IsSpace(nearest) {
		o.Write(Literal, "\u00a0")
	}
}

func (f *Format) writeAffix(o *Output, parts []Part, s sign) {
	for _, p := range parts {
		switch {
		case p.Text != "":
			o.Write(p.Type, p.Text)
		case p.Type == typeMinus:
			f.writeSign(o, s)
		case p.Type == typeCurrency:
			o.writeSymbol(p.Type, f.Symbols.Currency)
		case f.Style == "unit":
			o.writeSymbol("unit", f.Percent)
		default:
			o.writeSymbol(p.Type, f.Percent)
		}
	}
}

func (f *Format) writeSign(o *Output, s sign) {
	if s.approximately {
		o.writeSymbol("approximatelySign", f.Approximately)
	}
	switch s.mark {
	case '-':
		o.writeSymbol(typeMinus, f.Minus)
	case '+':
		o.writeSymbol("plusSign", f.Plus)
	}
}

func (f *Format) hasExponent() bool { return f.Notation == "scientific" || f.Notation == "engineering" }

func (f *Format) writeNumber(o *Output, n *Rounded) {
	switch {
	case n.NaN:
		o.Write("nan", f.NaN)
		return
	case n.Infinite:
		o.Write("infinity", f.Infinity)
		return
	}
	whole := max(n.Point, f.MinInteger)
	for next := f.highestSeparator(whole); next >= f.Pattern.FirstGroup; next -= f.Pattern.LaterGroups {
		f.writeDigits(o, "integer", &n.Decimal, whole, next)
		o.Write("group", f.Group)
		whole = next
	}
	f.writeDigits(o, "integer", &n.Decimal, whole, 0)
	if n.Fraction > 0 {
		o.Write("decimal", f.Decimal)
		f.writeDigits(o, "fraction", &n.Decimal, 0, -n.Fraction)
	}
	if f.hasExponent() {
		f.writeExponent(o, n.Exponent)
	}
}

// writeDigits writes those from below the power high down to low.
func (f *Format) writeDigits(o *Output, kind string, d *Decimal, high, low int) {
	text := o.Text
	for power := high - 1; power >= low; power-- {
		if digit := f.Digits[d.Digit(power)]; len(digit) == 1 {
			text = append(text, digit[0])
		} else {
			text = append(text, digit...)
		}
	}
	if o.Text = text; o.WithParts {
		o.mark(kind)
	}
}

// highestSeparator returns the power of the first digit that a separator follows, or -1.
func (f *Format) highestSeparator(whole int) int {
	fewest := f.MinGrouping
	switch f.Grouping {
	case "":
		return -1
	case "always":
		fewest = 1
	case "min2":
		fewest = 2
	}
	p := f.Pattern
	if p.FirstGroup == 0 || whole < p.FirstGroup+fewest {
		return -1
	}
	return whole - 1 - (whole-1-p.FirstGroup)%p.LaterGroups
}

func (f *Format) writeExponent(o *Output, exponent int) {
	o.Write("exponentSeparator", f.Exponent)
	digits, negative := strings.CutPrefix(strconv.Itoa(exponent), "-")
	if negative {
		o.writeSymbol("exponentMinusSign", f.Minus)
	}
	for _, c := range digits {
		o.Write("exponentInteger", f.Digits[c-'0'])
	}
}
