package datefmt

import (
	"cmp"
	"slices"
	"strings"
)

// AppendRange writes the range from start to end, or one date if they look the same.
func (f *Format) AppendRange(b []byte, start, end Moment, parts *[]Part) []byte {
	from, to := f.read(start), f.read(end)
	l := f.layout
	if field := f.largestDifference(&from, &to); field != fieldCount {
		known := f.ranges[field].Load()
		if known == nil {
			known = new(f.rangeLayout(field))
			f.ranges[field].Store(known)
		}
		l = *known
	}
	return f.appendLayout(b, l, &from, &to, parts)
}

func (f *Format) largestDifference(a, b *reading) Field {
	digits := f.skeleton[Fraction].Width
	differs := [...]bool{
		Era: a.date.Era != b.date.Era, Year: a.date.Year != b.date.Year, Month: a.date.Month != b.date.Month, Day: a.day != b.day,
		DayPeriod: a.hour/12 != b.hour/12, Hour: a.hour != b.hour, Minute: a.minute != b.minute, Second: a.second != b.second,
		Fraction: a.fraction(digits) != b.fraction(digits),
	}
	if i := slices.Index(differs[:], true); i >= 0 {
		return Field(i)
	}
	return fieldCount
}

// shows reports whether s has that field or a smaller one.
func (s Skeleton) shows(f Field) bool {
	if f == Day {
		f = Weekday
	}
	return (s.Fields()&(DateFields|ClockFields))>>f != 0
}

// rangeLayout makes the layout of a range whose largest difference is in a field.
func (f *Format) rangeLayout(differs Field) layout {
	if !f.skeleton.shows(differs) {
		return f.layout
	}
	p := ranger{newMatcher(f.data), f.skeleton}.pattern(differs)
	p.setHourLetter(f.spec.Hour)
	l := f.compile(p, "")
	if !l.divide() {
		return f.layout
	}
	if before, _, _ := strings.Cut(f.data.Get("range"), "{0}"); strings.Contains(before, "{1}") {
		l.swapEnds()
	}
	return l
}

// divide marks the two ends: each reaches over the fields that occur twice.
func (l layout) divide() bool {
	same := func(a item) func(item) bool {
		return func(b item) bool { return a.Letter != 0 && a.partType() == b.partType() }
	}
	first, last, second, final := len(l), -1, len(l), -1
	for i, it := range l {
		if j := slices.IndexFunc(l[:i], same(it)); j >= 0 {
			first, last, second, final = min(first, j), max(last, j), min(second, i), i
		}
	}
	for i := range l {
		l[i].fromEnd = i >= second
		if i >= second && i <= final {
			l[i].source = End
		} else if i >= first && i <= last {
			l[i].source = Start
		}
	}
	return final >= 0
}

func (l layout) swapEnds() {
	for i := range l {
		l[i].fromEnd, l[i].source = !l[i].fromEnd, [...]Source{Start: End, End: Start}[l[i].source]
	}
}

// A ranger finds the patterns of a skeleton's ranges, as "Interval Formats" in UTS 35 says.
type ranger struct {
	*matcher
	want Skeleton
}

var differenceLetters = [...]byte{Era: 'G', Year: 'y', Month: 'M', Day: 'd', DayPeriod: 'a', Hour: 'h', Minute: 'm'}

func (r ranger) pattern(differs Field) pattern {
	date, clock := r.simplified().Only(DateFields), r.simplified().Only(^DateFields)
	hasDate, hasClock := date.Fields() != 0, r.want.Fields()&^DateFields != 0
	switch {
	case !hasClock:
		if p := r.dateInterval(date, differs); p != nil {
			return p
		}
		return r.twice(r.want)
	case differs <= Day:
		whole := r.want
		for _, f := range []Field{Day, Month, Year, Era} {
			if f >= differs || !hasDate && f != Era {
				whole[f] = cmp.Or(whole[f], Symbol{differenceLetters[f], 1})
			}
		}
		return r.twice(whole)
	}
	p := r.clockInterval(clock, differs)
	if p == nil {
		p = r.twice(r.want.Only(^DateFields))
	}
	if !hasDate {
		return p
	}
	return parsePattern(r.data.Get("join/medium"), p, r.best(r.want.Only(DateFields), false))
}

// simplified returns the skeleton in the form that intervals are listed under.
func (r ranger) simplified() Skeleton {
	s := r.want
	for _, f := range []Field{Month, Day, Hour, Minute} {
		if s[f].isNumeric() {
			s[f].Width = 1
		}
	}
	if s[Weekday].Letter != 0 {
		if s[Weekday].Letter = 'E'; s[Weekday].Width <= 3 {
			s[Weekday].Width = 1
		}
	}
	if s[DayPeriod].Letter != 'B' && s[Hour].Letter != 0 {
		s[DayPeriod] = Symbol{}
	}
	return s
}

func (r ranger) twice(s Skeleton) pattern {
	p := r.best(s, false)
	return parsePattern(quoteLetters(r.data.Get("range")), p, p)
}

// quoteLetters makes a pattern of text that has no fields.
func quoteLetters(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func (r ranger) dateInterval(want Skeleton, differs Field) pattern {
	key, has, ok := r.nearestInterval(want)
	// A difference in a field that is not shown brings it in, with those between.
	for _, f := range []Field{Month, Year, Era} {
		if ok && f >= differs && want[f].Letter == 0 && want.shows(f) && r.interval(key, f) == "" {
			want[f] = Symbol{differenceLetters[f], 1}
			key, has, ok = r.nearestInterval(want)
		}
	}
	if !ok {
		return nil
	}
	return widened(r.interval(key, differs), has, want)
}

func (r ranger) clockInterval(want Skeleton, differs Field) pattern {
	key, has, ok := r.nearestInterval(want)
	if !ok || differs > Minute {
		return nil
	}
	text := r.interval(key, differs)
	if text == "" && differs == DayPeriod {
		text = r.interval(key, Hour)
	}
	return widened(text, has, want)
}

func (r ranger) interval(key string, differs Field) string {
	return r.data.Get("interval/" + key + "/" + string(rune(differenceLetters[differs])))
}

// nearestInterval finds the listed skeleton that has want's letters, and the nearest widths.
func (r ranger) nearestInterval(want Skeleton) (key string, has Skeleton, ok bool) {
	for f, symbol := range want {
		if i := strings.IndexByte("Kkz", symbol.Letter); i >= 0 {
			want[f].Letter = "hHv"[i]
		}
	}
	least := missingCost
	for path := range r.data.All("interval/") {
		name, _, _ := strings.Cut(path, "/")
		s, distance := parseSkeleton(name), 0
		for f := range s {
			switch {
			case s[f].Letter != want[f].Letter:
				distance += missingCost
			case s[f].isNumeric() != want[f].isNumeric():
				distance += 256
			default:
				distance += abs(int(s[f].Width) - int(want[f].Width))
			}
		}
		if distance < least {
			key, has, least = name, s, distance
		}
	}
	return key, has, key != ""
}

// widened reads the pattern of the skeleton has, and widens what want has wider.
func widened(text string, has, want Skeleton) pattern {
	p := parsePattern(text)
	for i := range p {
		t, f := &p[i], p[i].field()
		if f == fieldCount || want[f].Letter == 0 {
			continue
		}
		if f == ZoneName {
			t.Letter = want[f].Letter
		}
		if t.Width == has[f].Width && want[f].Width > t.Width {
			t.Width = want[f].Width
		}
	}
	return p
}
