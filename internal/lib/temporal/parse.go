package temporal

import "strings"

// Parsed is an ISO Date-Time Parse Record.
type Parsed struct {
	DateTime
	HasTime bool
	// Zone is the identifier in brackets, or empty.
	Zone string
	// Calendar is an identifier, which is ISO's if the text has none.
	Calendar string

	isUTC, hasOffset bool
	offset           clockText
}

// A Syntax is a kind of string.
type Syntax int

// The kinds of string that Parse reads.
const (
	DateTimeSyntax Syntax = iota
	YearMonthSyntax
	MonthDaySyntax
	TimeSyntax
	InstantSyntax
	ZonedSyntax
	// RelativeSyntax is DateTimeSyntax or ZonedSyntax.
	RelativeSyntax
)

var syntaxExamples = [...]string{
	DateTimeSyntax:  `date, such as "2024-03-05" or "2024-03-05T14:30"`,
	YearMonthSyntax: `month, such as "2024-03"`,
	MonthDaySyntax:  `day of the year, such as "03-05"`,
	TimeSyntax:      `time, such as "14:30" or "14:30:15.5"`,
	InstantSyntax:   `instant, such as "2024-03-05T14:30Z" or "2024-03-05T14:30+09:00"`,
	ZonedSyntax:     `time in a zone, such as "2024-03-05T14:30[Asia/Tokyo]"`,
	RelativeSyntax:  `starting point, such as "2024-03-05" or "2024-03-05T14:30[Asia/Tokyo]"`,
}

// Parse is ParseISODateTime.
func Parse(text string, syntax Syntax) (Parsed, error) {
	p, ok := parseDateTime(text)
	switch {
	case !ok:
		p, ok = parseShort(text, syntax)
	case syntax == InstantSyntax:
		ok = p.isUTC || p.hasOffset
	case syntax == ZonedSyntax, syntax == RelativeSyntax && p.Zone != "":
		ok = p.Zone != ""
	case p.isUTC:
		return Parsed{}, rangeErrorf("%s is an exact time, whose date and time depend on a zone: use Temporal.Instant.from(text).toZonedDateTimeISO(zone)", quote(text))
	case syntax == TimeSyntax:
		ok = p.HasTime
	}
	if !ok {
		return Parsed{}, rangeErrorf("%s is not a valid %s", quote(text), syntaxExamples[syntax])
	}
	return p, nil
}

// parseDateTime reads a whole date and all that may follow it.
func parseDateTime(text string) (p Parsed, ok bool) {
	s := scanner{rest: text}
	if p.Date, ok = s.date(FullDate); ok && s.take("Tt ") {
		ok = p.readTime(&s)
	}
	ok = ok && p.readAnnotations(&s)
	return p, ok
}

// parseShort reads the forms that have no whole date.
func parseShort(text string, syntax Syntax) (p Parsed, ok bool) {
	s := scanner{rest: text}
	switch syntax {
	case TimeSyntax:
		ok = (s.take("Tt") || !isShortDate(text, YearMonth) && !isShortDate(text, MonthDay)) && p.readTime(&s) && !p.isUTC
	case YearMonthSyntax:
		p.Date, ok = s.date(YearMonth)
	case MonthDaySyntax:
		p.Date, ok = s.date(MonthDay)
	}
	// Without a whole date, only the ISO calendar knows which month or day is meant.
	ok = ok && p.readAnnotations(&s) && (syntax == TimeSyntax || strings.EqualFold(p.Calendar, isoID))
	return p, ok
}

func isShortDate(text string, kind DateKind) bool {
	s := scanner{rest: text}
	_, ok := s.date(kind)
	return ok && (s.rest == "" || s.peek("["))
}

// parseAny reads any of the forms, for the sake of its zone or its calendar.
func parseAny(text string) (Parsed, bool) {
	p, ok := parseDateTime(text)
	for syntax := YearMonthSyntax; !ok && syntax <= TimeSyntax; syntax++ {
		p, ok = parseShort(text, syntax)
	}
	return p, ok
}

func (p *Parsed) readTime(s *scanner) bool {
	clock, ok := s.clock(60)
	p.Time, p.HasTime = Time(clock.nanoseconds), true
	p.isUTC = s.take("Zz")
	if ok && !p.isUTC && s.peek("+-") {
		p.offset, ok = s.offset()
		p.hasOffset = true
	}
	return ok
}

// readAnnotations reads to the end of the text.
func (p *Parsed) readAnnotations(s *scanner) bool {
	calendarIsCritical := false
	for first := true; s.take("["); first = false {
		critical := s.take("!")
		inside, rest, closed := strings.Cut(s.rest, "]")
		s.rest = rest
		switch key, value, isPair := strings.Cut(inside, "="); {
		case closed && first && !isPair && isZoneID(inside):
			p.Zone = inside
		case !closed || !isAnnotationKey(key) || !isAnnotationValue(value):
			return false
		case key == "u-ca" && p.Calendar == "":
			p.Calendar, calendarIsCritical = value, critical
		case critical, key == "u-ca" && calendarIsCritical:
			return false
		}
	}
	if p.Calendar == "" {
		p.Calendar = isoID
	}
	return s.rest == ""
}

// Instant returns the time of a string of InstantSyntax.
func (p Parsed) Instant() (Instant, error) { return InstantAt(p.at(p.offset.nanoseconds)) }

// In returns the time of a string of ZonedSyntax, given its zone and its calendar.
func (p Parsed) In(zone Zone, calendar Calendar, use OffsetUse, choice Disambiguation) (ZonedDateTime, error) {
	switch {
	case !p.HasTime:
		return PlainDate{p.Date, calendar}.StartIn(zone)
	case p.isUTC:
		use = OffsetAlways
	case !p.hasOffset:
		use = OffsetIgnore
	}
	hint := OffsetHint{p.offset.nanoseconds, use, !p.offset.hasSeconds}
	return PlainDateTime{p.DateTime, calendar}.InWithOffset(zone, hint, choice)
}

// ParseCalendarID is ParseTemporalCalendarString, but leaves it to
// FindCalendar to refuse what is no identifier.
func ParseCalendarID(text string) string {
	if p, ok := parseAny(text); ok {
		return p.Calendar
	}
	return text
}

// ParseZone is ToTemporalTimeZoneIdentifier for a string.
func ParseZone(text string) (Zone, error) {
	if isZoneID(text) {
		return FindZone(text)
	}
	switch p, ok := parseAny(text); {
	case ok && p.Zone != "":
		return FindZone(p.Zone)
	case ok && p.isUTC:
		return UTC, nil
	case ok && p.hasOffset && !p.offset.hasSeconds:
		return Zone{minutes: p.offset.nanoseconds / nsPerMinute}, nil
	}
	return FindZone(text) // for its error
}

// ParseOffset is ParseDateTimeUTCOffset.
func ParseOffset(text string) (int64, error) {
	s := scanner{rest: text}
	if offset, ok := s.offset(); ok && s.rest == "" {
		return offset.nanoseconds, nil
	}
	return 0, rangeErrorf(`%s is not an offset from UTC, such as "+09:00"`, quote(text))
}
