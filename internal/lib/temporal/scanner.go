package temporal

import "strings"

// A scanner reads the productions of RFC 9557 and ISO 8601. After one fails, its
// position is of no use.
type scanner struct{ rest string }

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func (s *scanner) peek(anyOf string) bool {
	return s.rest != "" && strings.IndexByte(anyOf, s.rest[0]) >= 0
}

func (s *scanner) take(anyOf string) bool {
	if !s.peek(anyOf) {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) atDigit() bool { return s.rest != "" && isDigit(s.rest[0]) }

func (s *scanner) takeWhile(accept func(c byte) bool) string {
	n := 0
	for n < len(s.rest) && accept(s.rest[n]) {
		n++
	}
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	return taken
}

// sign returns 0 if there is none.
func (s *scanner) sign() int64 {
	switch {
	case s.take("+"):
		return 1
	case s.take("-"):
		return -1
	}
	return 0
}

func (s *scanner) number(digits int, lowest, highest int64) (n int64, ok bool) {
	for range digits {
		if !s.atDigit() {
			return 0, false
		}
		n, s.rest = 10*n+int64(s.rest[0]-'0'), s.rest[1:]
	}
	return n, lowest <= n && n <= highest
}

// fraction reads what follows a decimal separator, in billionths.
func (s *scanner) fraction() (n int64, ok bool) {
	digits := s.takeWhile(isDigit)
	for i := range 9 {
		n *= 10
		if i < len(digits) {
			n += int64(digits[i] - '0')
		}
	}
	return n, digits != "" && len(digits) <= 9
}

func (s *scanner) year() (int64, bool) {
	sign := s.sign()
	if sign == 0 {
		return s.number(4, 0, 9999)
	}
	year, ok := s.number(6, 0, 999999)
	return sign * year, ok && (year != 0 || sign > 0)
}

// date reads Date, DateSpecYearMonth or DateSpecMonthDay.
func (s *scanner) date(kind DateKind) (Date, bool) {
	year, day, extended, ok := int64(ReferenceYear), int64(1), false, true
	if kind == MonthDay {
		s.rest = strings.TrimPrefix(s.rest, "--")
	} else {
		year, ok = s.year()
		extended = s.take("-")
	}
	month, monthOK := s.number(2, 1, 12)
	if ok = ok && monthOK; ok && kind != YearMonth {
		if s.take("-") != extended && kind == FullDate {
			return 0, false
		}
		day, ok = s.number(2, 1, daysInMonth(year, month))
	}
	return dateOf(year, month, day), ok
}

// A clockText is a time of day or an offset, as it was written.
type clockText struct {
	nanoseconds int64
	hasSeconds  bool
}

// clock reads hours and perhaps minutes and seconds. A leap second counts as 59.
func (s *scanner) clock(lastSecond int64) (c clockText, ok bool) {
	hour, ok := s.number(2, 0, 23)
	c.nanoseconds = hour * nsPerHour
	extended := s.peek(":")
	more := func() bool { return extended && s.take(":") || !extended && s.atDigit() }
	if !ok || !more() {
		return c, ok
	}
	minute, ok := s.number(2, 0, 59)
	c.nanoseconds += minute * nsPerMinute
	if !ok || !more() {
		return c, ok
	}
	second, ok := s.number(2, 0, lastSecond)
	var fraction int64
	if ok && s.take(".,") {
		fraction, ok = s.fraction()
	}
	return clockText{c.nanoseconds + min(second, 59)*nsPerSecond + fraction, true}, ok
}

func (s *scanner) offset() (clockText, bool) {
	sign := s.sign()
	c, ok := s.clock(59)
	c.nanoseconds *= sign
	return c, ok && sign != 0
}

// isZoneID reports whether text is a TimeZoneIdentifier.
func isZoneID(text string) bool {
	s := scanner{rest: text}
	if s.peek("+-") {
		offset, ok := s.offset()
		return ok && s.rest == "" && !offset.hasSeconds
	}
	for more := true; more; more = s.take("/") {
		if s.atDigit() || s.peek("+-") || s.takeWhile(isZoneChar) == "" {
			return false
		}
	}
	return s.rest == ""
}

func isZoneChar(c byte) bool { return isAlphanumeric(c) || strings.IndexByte("._+-", c) >= 0 }

func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }

func isAnnotationKey(text string) bool {
	s := scanner{rest: text}
	return !s.atDigit() && !s.peek("-") && s.takeWhile(isKeyChar) != "" && s.rest == ""
}

func isKeyChar(c byte) bool { return 'a' <= c && c <= 'z' || isDigit(c) || c == '_' || c == '-' }

func isAnnotationValue(text string) bool {
	s := scanner{rest: text}
	for more := true; more; more = s.take("-") {
		if s.takeWhile(isAlphanumeric) == "" {
			return false
		}
	}
	return s.rest == ""
}
