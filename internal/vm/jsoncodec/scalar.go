package jsoncodec

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// The short escapes, and the characters that they stand for.
const (
	escapeLetters = `"\/bfnrt`
	escapedChars  = "\"\\/\b\f\n\r\t"
)

// plainBytes marks the ASCII characters that a string holds as they are.
var plainBytes = func() (plain [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

func (p *parser) string() (*vm.String, error) {
	spelling, plain, err := p.scanString()
	if err != nil {
		return nil, err
	}
	return p.decodeString(spelling, plain)
}

// scanString checks the string whose quote is next, and returns what is between
// the quotes. That is plain if it is ASCII without escapes.
func (p *parser) scanString() (spelling string, plain bool, err error) {
	src, start := p.src, p.pos+1
	i, checked := start, start
	for plain = true; ; plain = false {
		if i-checked > scanStride {
			if checked, err = i, p.r.CheckTime(); err != nil {
				return "", false, err
			}
		}
		for i < len(src) && plainBytes[src[i]] {
			i++
		}
		switch p.pos = i; {
		case i == len(src) || src[i] < ' ':
			return "", false, p.unexpected("a closing quote")
		case src[i] == '"':
			p.pos++
			return src[start:i], plain, nil
		case src[i] == '\\':
			_, size := unescape(src[i:])
			if size == 0 {
				p.pos++
				return "", false, p.unexpected("a valid escape")
			}
			i += size
		default:
			i++
		}
	}
}

// unescape reads the escape at the start of s. Its size is 0 if it is invalid.
func unescape(s string) (c rune, size int) {
	if len(s) >= 6 && s[1] == 'u' {
		if unit, err := strconv.ParseUint(s[2:6], 16, 16); err == nil {
			return rune(unit), 6
		}
	} else if len(s) >= 2 {
		if i := strings.IndexByte(escapeLetters, s[1]); i >= 0 {
			return rune(escapedChars[i]), 2
		}
	}
	return 0, 0
}

func (p *parser) decodeString(spelling string, plain bool) (*vm.String, error) {
	if err := p.chargeIfLarge(len(spelling), 1); err != nil {
		return nil, err
	}
	if plain {
		return newString(p.r, spelling, false)
	}
	wide := !wtf8.IsASCII(spelling) || strings.Contains(spelling, `\u`)
	if wide {
		if err := p.chargeIfLarge(len(spelling), 2); err != nil {
			return nil, err
		}
	}
	if len(spelling) < scanStride {
		p.scratch = appendUnescaped(p.scratch[:0], spelling)
		return newString(p.r, p.scratch, wide)
	}
	text, err := vm.RunInterruptibly(p.r, func() []byte { return appendUnescaped(make([]byte, 0, len(spelling)), spelling) })
	if err != nil {
		return nil, err
	}
	return newString(p.r, text, wide)
}

// newString returns a copy of WTF-8 text, which is ASCII unless wide is set. If text
// is long, it must never change.
func newString[T string | []byte](r *vm.Realm, text T, wide bool) (*vm.String, error) {
	switch {
	case len(text) < vm.InterruptibleBytes && wide:
		return r.NewUTF16(wtf8.Decode(text)), nil
	case len(text) < vm.InterruptibleBytes:
		return r.CopyASCII([]byte(text)), nil
	case wide:
		units, err := vm.RunInterruptibly(r, func() []uint16 { return wtf8.Decode(string(text)) })
		return r.NewUTF16(units), err
	}
	defer r.DropRoots(r.RootMark())
	b := r.NewBuilder()
	switch text := any(text).(type) { // converting one to the other would copy it
	case string:
		b.WriteASCII(text)
	case []byte:
		b.WriteBytes(text)
	}
	return b.Finish()
}

// appendUnescaped writes each half of an escaped pair on its own, which
// wtf8.Decode reads as the same two units.
func appendUnescaped(dst []byte, spelling string) []byte {
	for {
		i := strings.IndexByte(spelling, '\\')
		if i < 0 {
			return append(dst, spelling...)
		}
		c, size := unescape(spelling[i:])
		dst, spelling = append(dst, spelling[:i]...), spelling[i+size:]
		if utf16.IsSurrogate(c) {
			dst = append(dst, wtf8.Encode([]uint16{uint16(c)})...)
		} else {
			dst = utf8.AppendRune(dst, c)
		}
	}
}

// numberMode says what becomes of a number that a float64 does not capture.
type numberMode uint8

const (
	nearestFloat numberMode = iota
	exactIntegers
	exactSpelling
)

// exactDigits is how many decimal digits always fit a float64.
const exactDigits = 15

func (p *parser) number() (vm.Value, error) {
	start, sign := p.pos, 1.0
	if p.skipByte('-') {
		sign = -1
	}
	var mantissa int64
	whole, fraction, exponent := 1, 0, 0
	if !p.skipByte('0') {
		if mantissa, whole = p.digits(0); whole == 0 && p.pos == start {
			return vm.Undefined, p.unexpected("a value")
		}
	}
	ok := whole > 0
	if ok && p.skipByte('.') {
		mantissa, fraction = p.digits(mantissa)
		ok = fraction > 0
	}
	if ok && (p.skipByte('e') || p.skipByte('E')) {
		_ = p.skipByte('+') || p.skipByte('-')
		_, exponent = p.digits(0)
		ok = exponent > 0
	}
	if !ok {
		return vm.Undefined, p.unexpected("a digit")
	}
	spelling := p.src[start:p.pos]
	var f float64
	if exponent == 0 && whole+fraction <= exactDigits {
		f = sign * float64(mantissa) / math.Pow10(fraction) // both exact, so rounded once
	} else {
		f = numtext.Parse(spelling)
	}
	switch {
	case p.numbers == exactIntegers && fraction+exponent == 0 && math.Abs(f) > vm.MaxSafeInteger:
		n, err := p.r.ToBigInt(p.r.NewASCII(spelling).Value())
		return vm.BigInt(n), err
	case p.numbers == exactSpelling && numtext.Format(f) != spelling:
		return vm.ObjectResult(newRaw(p.r, p.r.CopyASCII([]byte(spelling)), true))
	}
	return vm.Number(f), nil
}

// digits appends the next digits to value, which may overflow, and counts them.
func (p *parser) digits(value int64) (int64, int) {
	src, i := p.src, p.pos
	for ; i < len(src) && src[i]-'0' < 10; i++ {
		value = value*10 + int64(src[i]-'0')
	}
	count := i - p.pos
	p.pos = i
	return value, count
}

// skipByte is skip where white space is not allowed.
func (p *parser) skipByte(c byte) bool {
	if p.pos == len(p.src) || p.src[p.pos] != c {
		return false
	}
	p.pos++
	return true
}
