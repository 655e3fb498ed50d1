package inspect

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/pith/pith/internal/vm"
)

const (
	// maxQuoted is how many units of a quoted string are shown.
	maxQuoted = 10_000
	// maxName is the same for the name of a function or a class.
	maxName = 200
	// maxBigIntBits keeps the conversion to decimal within a few milliseconds.
	maxBigIntBits = 1 << 18
)

func (f *formatter) primitive(v vm.Value) string {
	switch v.Kind() {
	case vm.KindString:
		return f.string(v.Str())
	case vm.KindSymbol:
		return symbolText(v.Symbol())
	case vm.KindBigInt:
		if bits := v.BigInt().BitLen(); bits > maxBigIntBits {
			return fmt.Sprintf("[BigInt of %d bits]", bits)
		}
		f.work += v.BigInt().BitLen()
		return v.BigInt().String() + "n"
	case vm.KindNumber:
		if n := v.Float(); n == 0 && math.Signbit(n) {
			return "-0"
		}
	}
	return vm.Describe(v)
}

func symbolText(s *vm.Symbol) string {
	if s.Description() == nil {
		return "Symbol()"
	}
	return "Symbol(" + plainText(s.Description(), maxQuoted) + ")"
}

// plainText returns at most about limit units of s, as they are.
func plainText(s *vm.String, limit int) string {
	if s.Len() <= limit {
		return s.String()
	}
	var b strings.Builder
	for i := 0; i < limit; {
		c, size := s.CodePointAt(i)
		b.WriteRune(c)
		i += size
	}
	return b.String() + "…"
}

// string quotes s. One too long for a line is broken at its own line ends.
func (f *formatter) string(s *vm.String) string {
	n := min(s.Len(), maxQuoted)
	var lines []string
	start := 0
	if n > 16 && n > lineWidth-f.indent()-4 {
		for i := range n - 1 {
			if s.At(i) == '\n' {
				lines, start = append(lines, quote(s, start, i+1)), i+1
			}
		}
	}
	text := strings.Join(append(lines, quote(s, start, n)), " +\n"+spaces(f.indent()+2))
	if n < s.Len() {
		text += "... " + plural(int64(s.Len()-n), "more character")
	}
	return text
}

var escapes = map[rune]string{'\b': `\b`, '\t': `\t`, '\n': `\n`, '\f': `\f`, '\r': `\r`, '\\': `\\`}

// quote writes part of s within the quotes that need the fewest escapes.
func quote(s *vm.String, start, end int) string {
	var b strings.Builder
	for i := start; i < end; {
		c, size := s.CodePointAt(i)
		i += size
		switch {
		case escapes[c] != "":
			b.WriteString(escapes[c])
		case c < ' ' || 0x7F <= c && c <= 0x9F:
			fmt.Fprintf(&b, `\x%02X`, c)
		case utf16.IsSurrogate(c):
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteRune(c)
		}
	}
	switch text := b.String(); {
	case !strings.Contains(text, "'"):
		return "'" + text + "'"
	case !strings.Contains(text, `"`):
		return `"` + text + `"`
	case !strings.Contains(text, "`") && !strings.Contains(text, "${"):
		return "`" + text + "`"
	default:
		return "'" + strings.ReplaceAll(text, "'", `\'`) + "'"
	}
}

// keyText shows k as an object literal would have it.
func keyText(r *vm.Realm, k vm.Key) string {
	name := k.Name()
	switch {
	case k.IsIndex():
		return "'" + k.String() + "'"
	case k.IsSymbol():
		return "[" + symbolText(r.KeyValue(k).Symbol()) + "]"
	case name.Len() > maxQuoted:
		return quote(name, 0, maxQuoted) + "…"
	case name.String() == "__proto__":
		return "['__proto__']"
	case isWord(name.String()):
		return name.String()
	}
	return quote(name, 0, name.Len())
}

func isWord(text string) bool {
	for i, c := range text {
		letter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_'
		if !letter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return text != ""
}
