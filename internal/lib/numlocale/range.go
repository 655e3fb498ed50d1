package numlocale

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteRange writes two numbers as a range, or one as approximate if they look alike.
// A name is written once, and so are equal affixes of more than one character.
func (f *Format) WriteRange(o *Output, start, end Rounded) {
	o.source = "shared"
	startSign, endSign := f.signOf(&start), f.signOf(&end)
	if f.looksAlike(start, end) {
		startSign.approximately = true
		f.write(o, &start, startSign, f.Names)
		return
	}
	var name Affixes
	if f.Names != nil {
		name = f.Names.Of(f.Plurals.SelectRange(f.Plurals.Select(start), f.Plurals.Select(end))).Positive
	}
	f.writeAffix(o, name.Before, sign{})
	p, length := f.affixLength(&start, startSign)
	abbreviated := p != f.Pattern || f.patternOf(&end, Other) != f.Pattern
	if length > 1 && startSign == endSign && (!abbreviated || start.Exponent == end.Exponent && !p.Numberless) {
		if abbreviated {
			p = f.patternOf(&end, f.Plurals.SelectRange(f.categoryOfAbbreviation(&start), f.categoryOfAbbreviation(&end)))
		}
		affixes := f.writePrefix(o, p, startSign, &start)
		f.writeEnds(o, f.hasExponent(), &start, &end, func(n *Rounded) { f.writeNumber(o, n) })
		f.writeSuffix(o, affixes, endSign, &end)
	} else {
		f.writeEnds(o, f.hasExponent() || length > 0, &start, &end, func(n *Rounded) { f.writeSigned(o, n, f.signOf(n)) })
	}
	f.writeAffix(o, name.After, sign{})
}

func (f *Format) looksAlike(a, b Rounded) bool {
	sameSign := f.signOf(&a) == f.signOf(&b)
	a.Negative = b.Negative
	return sameSign && a == b
}

// affixLength returns n's pattern, and how many characters that adds to it.
func (f *Format) affixLength(n *Rounded, s sign) (*Pattern, int) {
	var o Output
	p, unspaced := f.patternOf(n, f.categoryOfAbbreviation(n)), &Rounded{Decimal: Decimal{NaN: true}}
	f.writeSuffix(&o, f.writePrefix(&o, p, s, unspaced), s, unspaced)
	return p, utf8.RuneCount(o.Text)
}

func (f *Format) writeEnds(o *Output, spaced bool, start, end *Rounded, write func(*Rounded)) {
	between := f.Range
	if spaced && strings.TrimLeftFunc(between, unicode.IsSpace) == between {
		between = " " + between
	}
	if spaced && strings.TrimRightFunc(between, unicode.IsSpace) == between {
		between += " "
	}
	o.source = "startRange"
	write(start)
	o.source = "shared"
	o.Write(Literal, between)
	o.source = "endRange"
	write(end)
	o.source = "shared"
}
