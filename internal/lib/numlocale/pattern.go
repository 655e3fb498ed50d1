package numlocale

import (
	"slices"
	"strings"
	"unicode"
)

// Part is a piece of a formatted number, with its type in formatToParts.
type Part struct{ Type, Text string }

// The types of parts that the code here looks for.
const (
	// Literal is text that has no other type.
	Literal      = "literal"
	typeMinus    = "minusSign"
	typePercent  = "percentSign"
	typeCurrency = "currency"
)

// Affixes are the parts around a number. A sign's or a symbol's has no text, which
// the Symbols give.
type Affixes struct{ Before, After []Part }

// Pattern is a number pattern of UTS 35, less what the options override.
type Pattern struct {
	Positive Affixes
	// Negative is nil if a minus sign just goes first.
	Negative *Affixes
	// FirstGroup and LaterGroups are sizes, counted from the point. Zeros counts the 0s.
	FirstGroup, LaterGroups, Zeros int
	// Numberless says that the number itself is left out, as in "mille".
	Numberless bool
}

// ParsePattern reads a pattern such as "¤#,##0.00;(¤#,##0.00)" or "0 Mio'.'". Its words
// get the type wordType.
func ParsePattern(text, wordType string) *Pattern {
	positive, negative, hasNegative := strings.Cut(text, ";")
	p := &Pattern{}
	var digits string
	p.Positive, digits = parseAffixes(positive, wordType)
	if hasNegative {
		affixes, _ := parseAffixes(negative, wordType)
		p.Negative = &affixes
	}
	whole, _, _ := strings.Cut(digits, ".")
	p.Zeros, p.Numberless = strings.Count(whole, "0"), digits == ""
	if groups := strings.Split(whole, ",")[1:]; len(groups) > 0 {
		p.FirstGroup, p.LaterGroups = len(groups[len(groups)-1]), len(groups[max(len(groups)-2, 0)])
	}
	return p
}

func parseAffixes(text, wordType string) (a Affixes, digits string) {
	side, quoted, word := &a.Before, false, ""
	endWord := func() { *side, word = AppendWord(*side, wordType, word), "" }
	for i, c := range text {
		switch symbol := symbolType(c); {
		case c == '\'':
			if quoted = !quoted; quoted && i > 0 && text[i-1] == '\'' {
				word += "'"
			}
		case !quoted && symbol != "":
			endWord()
			*side = append(*side, Part{Type: symbol})
		case !quoted && strings.ContainsRune("#0,.", c) && len(a.After)+len(word) == 0 || !quoted && digits == "" && (c == '#' || c == '0'):
			endWord()
			side, digits = &a.After, digits+string(c)
		default:
			word += string(c)
		}
	}
	endWord()
	return a, digits
}

func symbolType(c rune) string {
	switch c {
	case '-':
		return typeMinus
	case '%':
		return typePercent
	case '¤':
		return typeCurrency
	}
	return ""
}

// ParseTemplate reads a pattern such as "{0} km", whose words get the type wordType.
func ParseTemplate(text, wordType string) *Pattern {
	before, after, found := strings.Cut(text, "{0}")
	return &Pattern{Positive: Affixes{AppendWord(nil, wordType, before), AppendWord(nil, wordType, after)}, Numberless: !found}
}

// AppendWord appends text as a part, with the spaces and direction marks at its ends as literals.
func AppendWord(parts []Part, kind, text string) []Part {
	before, word, after := splitPadding(text)
	for _, p := range [...]Part{{Literal, before}, {kind, word}, {Literal, after}} {
		if p.Text != "" {
			parts = append(parts, p)
		}
	}
	return parts
}

func splitPadding(text string) (before, word, after string) {
	isPadding := func(c rune) bool { return unicode.In(c, unicode.Zs, unicode.Bidi_Control) }
	rest := strings.TrimLeftFunc(text, isPadding)
	word = strings.TrimRightFunc(rest, isPadding)
	return text[:len(text)-len(rest)], word, rest[len(word):]
}

func (a *Affixes) hasMinus() bool {
	return slices.Contains(a.Before, Part{Type: typeMinus}) || slices.Contains(a.After, Part{Type: typeMinus})
}
