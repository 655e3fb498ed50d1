package temporal

// An origin is the point from which a difference is rounded or totalled, since
// the length of a month or a day depends on which one it is.
type origin struct {
	DateTime
	epoch    Nanos
	calendar Calendar
	zone     *Zone // nil where every day has 24 hours
}

func plainOrigin(dt DateTime, calendar Calendar) origin {
	return origin{DateTime: dt, epoch: dt.utc(), calendar: calendar}
}

// on returns the moment at o's time of day on the date d.
func (o origin) on(d Date) (Nanos, error) {
	if o.zone == nil {
		return DateTime{d, o.Time}.utc(), nil
	}
	return o.zone.epochFor(DateTime{d, o.Time}, Compatible)
}

func (o origin) after(by DateDuration) (Nanos, error) {
	d, err := o.calendar.add(o.Date, by, Constrain)
	if err != nil {
		return Nanos{}, err
	}
	return o.on(d)
}

func (o origin) isIrregular(u Unit) bool { return u.isCalendar() || u == Day && o.zone != nil }

// direction is the sign of s, counting none as forwards.
func (s span) direction() int64 {
	if s.sign() < 0 {
		return -1
	}
	return 1
}

// upTo returns d with count of the unit, and nothing smaller.
func (d DateDuration) upTo(unit Unit, count int64) DateDuration {
	switch unit {
	case Year:
		return DateDuration{Years: count}
	case Month:
		return DateDuration{Years: d.Years, Months: count}
	case Week:
		return DateDuration{Years: d.Years, Months: d.Months, Weeks: count}
	}
	return DateDuration{d.Years, d.Months, d.Weeks, count}
}

func (d DateDuration) count(unit Unit) int64 {
	return [...]int64{d.Years, d.Months, d.Weeks, d.Days}[unit]
}

// A window is the two multiples of an increment between which a difference ends.
type window struct {
	count       int64 // of units at near
	near, far   DateDuration
	start, end  Nanos
	part, whole Nanos // the distances from start to the destination and to end
	shifted     bool
}

// window is ComputeNudgeWindow, shifted if need be to hold dest.
func (o origin) window(s span, dest Nanos, unit Unit, increment int64) (w window, err error) {
	count, sign := s.date.count(unit), s.direction()
	if unit == Week {
		count += s.date.Days / 7
	}
	w.count = count - count%increment
	for range 2 {
		w.near, w.far = s.date.upTo(unit, w.count), s.date.upTo(unit, w.count+sign*increment)
		w.start = o.epoch // which the wall clock may show twice
		if w.near != (DateDuration{}) {
			if w.start, err = o.after(w.near); err != nil {
				return w, err
			}
		}
		if w.end, err = o.after(w.far); err != nil {
			return w, err
		}
		w.part, w.whole = dest.Sub(w.start).Mul(sign), w.end.Sub(w.start).Mul(sign)
		if w.part.sign() >= 0 && w.whole.sign() > 0 && w.part.Compare(w.whole) <= 0 {
			return w, nil
		}
		// A month after 31 January is 29 February, though the days between are not a month.
		w.count, w.shifted = w.count+sign*increment, true
	}
	return w, rangeErrorf("the time zone's changes leave no %s to round to", unit)
}

// A nudge is a Duration Nudge Result Record.
type nudge struct {
	span
	epoch    Nanos
	expanded bool
}

func (o origin) nudgeToCalendarUnit(s span, dest Nanos, r Rounding) (nudge, error) {
	w, err := o.window(s, dest, r.Unit, r.Increment)
	if err != nil {
		return nudge{}, err
	}
	if r.Mode.expands(w.part, w.whole, s.sign() < 0, w.count/r.Increment%2 != 0) {
		return nudge{span{date: w.far}, w.end, true}, nil
	}
	return nudge{span{date: w.near}, w.start, w.shifted}, nil
}

func (o origin) nudgeToZonedTime(s span, r Rounding) (nudge, error) {
	sign := s.direction()
	day, err := o.calendar.add(o.Date, s.date, Constrain)
	if err != nil {
		return nudge{}, err
	}
	start, err := o.on(day)
	if err != nil {
		return nudge{}, err
	}
	days := sign
	end, err := o.on(day + Date(days))
	if err == nil && end == start { // the zone skipped that day, which the specification does not foresee
		days += sign
		end, err = o.on(day + Date(days))
	}
	if err != nil {
		return nudge{}, err
	}
	s.time = r.round(s.time)
	beyond := start.Add(s.time).Sub(end)
	if beyond.Mul(sign).sign() < 0 {
		return nudge{s, start.Add(s.time), false}, nil
	}
	s.date.Days += days
	s.time = r.round(beyond)
	return nudge{s, end.Add(s.time), true}, nil
}

func nudgeToDayOrTime(s span, dest Nanos, how Difference) nudge {
	s = s.withDaysAsTime()
	exact, rounded := s.time, how.round(s.time)
	exactDays, _ := exact.truncDiv(nsPerDay)
	days, rest := rounded.truncDiv(nsPerDay)
	s.time = rounded
	if how.Largest.isDate() {
		s.date.Days, s.time = days, NanosOf(rest)
	}
	return nudge{s, dest.Add(rounded).Sub(exact), NanosOf(days-exactDays).sign() == exact.sign()}
}

// bubble is BubbleRelativeDuration: it carries into the units above smallest.
func (o origin) bubble(n nudge, sign int64, largest, smallest Unit) (span, error) {
	s := n.span
	for unit := smallest - 1; unit >= largest; unit-- {
		if unit == Week && largest != Week {
			continue
		}
		next := s.date.upTo(unit, s.date.count(unit)+sign)
		end, err := o.after(next)
		if err != nil {
			return span{}, err
		}
		if n.epoch.Sub(end).Mul(sign).sign() < 0 {
			break
		}
		s = span{date: next}
	}
	return s, nil
}

// round is RoundRelativeDuration, for s that leads from o to dest.
func (o origin) round(s span, dest Nanos, how Difference) (span, error) {
	var n nudge
	var err error
	switch {
	case o.isIrregular(how.Unit):
		n, err = o.nudgeToCalendarUnit(s, dest, how.Rounding)
	case o.zone != nil:
		n, err = o.nudgeToZonedTime(s, how.Rounding)
	default:
		n = nudgeToDayOrTime(s, dest, how)
	}
	if err != nil || !n.expanded || how.Unit == Week {
		return n.span, err
	}
	return o.bubble(n, s.direction(), how.Largest, min(how.Unit, Day))
}

// duration rounds s unless how asks for every one of the exact unit, which is
// the smallest that s can have. Its time is balanced up to the unit largest.
func (o origin) duration(s span, dest Nanos, how Difference, exact, largest Unit) (Duration, error) {
	if how.Unit != exact || how.Increment != 1 {
		var err error
		if s, err = o.round(s, dest, how); err != nil {
			return Duration{}, err
		}
	}
	return s.duration(largest)
}

// total is TotalRelativeDuration.
func (o origin) total(s span, dest Nanos, unit Unit) (float64, error) {
	if !o.isIrregular(unit) {
		return s.withDaysAsTime().time.in(unit), nil
	}
	w, err := o.window(s, dest, unit, 1)
	if err != nil {
		return 0, err
	}
	return w.whole.Mul(w.count).Add(w.part.Mul(s.direction())).ratio(w.whole), nil
}
