package temporalapi

import (
	"fmt"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// This file has the members that several classes share.

// A dateGetter reads one property of a date.
type dateGetter struct {
	name string
	// inMonth and inDay say whether PlainYearMonth and PlainMonthDay have it.
	inMonth, inDay bool
	read           func(r *vm.Realm, p temporal.PlainDate) vm.Value
}

func describe(p temporal.PlainDate) temporal.CalendarDate { return p.Calendar.Rules().Describe(p.Date) }

var dateGetters = [...]dateGetter{
	{"calendarId", true, true, func(r *vm.Realm, p temporal.PlainDate) vm.Value { return r.NewASCII(p.Calendar.ID()).Value() }},
	{"era", true, false, func(r *vm.Realm, p temporal.PlainDate) vm.Value {
		if era := describe(p).Era; era != "" {
			return r.NewASCII(era).Value()
		}
		return vm.Undefined
	}},
	{"eraYear", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value {
		date := describe(p)
		return intIf(date.Era != "", date.EraYear)
	}},
	{"year", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).Year) }},
	{"month", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).Month) }},
	{"monthCode", true, true, func(r *vm.Realm, p temporal.PlainDate) vm.Value {
		return r.NewASCII(describe(p).MonthCode.String()).Value()
	}},
	{"day", false, true, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).Day) }},
	{"dayOfWeek", false, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(p.Date.DayOfWeek()) }},
	{"dayOfYear", false, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).DayOfYear) }},
	{"weekOfYear", false, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value {
		_, week := p.Date.ISOWeek()
		return intIf(p.Calendar.IsISO(), week)
	}},
	{"yearOfWeek", false, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value {
		year, _ := p.Date.ISOWeek()
		return intIf(p.Calendar.IsISO(), year)
	}},
	{"daysInWeek", false, false, func(*vm.Realm, temporal.PlainDate) vm.Value { return vm.Int(7) }},
	{"daysInMonth", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).DaysInMonth) }},
	{"daysInYear", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).DaysInYear) }},
	{"monthsInYear", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Int(describe(p).MonthsInYear) }},
	{"inLeapYear", true, false, func(_ *vm.Realm, p temporal.PlainDate) vm.Value { return vm.Bool(describe(p).InLeapYear) }},
}

func intIf(defined bool, n int64) vm.Value {
	if defined {
		return vm.Int(n)
	}
	return vm.Undefined
}

func dateMembers[T fmt.Stringer](kind temporal.DateKind, dateOf func(T) temporal.PlainDate) (members []vm.Member) {
	for _, g := range dateGetters {
		if kind == temporal.FullDate || kind == temporal.YearMonth && g.inMonth || kind == temporal.MonthDay && g.inDay {
			members = append(members, getter(g.name, func(r *vm.Realm, this T) vm.Value { return g.read(r, dateOf(this)) }))
		}
	}
	return members
}

// dateToString is toString for a class that has a date and no time.
func dateToString[T fmt.Stringer](kind temporal.DateKind, dateOf func(T) temporal.PlainDate) vm.Member {
	return method("toString", 0, func(c *call, this T, args vm.Args) vm.Value {
		return c.newString(dateOf(this).Format(kind, c.showCalendar(c.options(args.At(0)))))
	})
}

func clockMembers[T fmt.Stringer](timeOf func(T) temporal.Time) (members []vm.Member) {
	for unit := temporal.Hour; unit <= temporal.Nanosecond; unit++ {
		members = append(members, getter(unit.String(), func(_ *vm.Realm, this T) vm.Value { return vm.Int(timeOf(this).Field(unit)) }))
	}
	return members
}

func epochMembers[T fmt.Stringer](instantOf func(T) temporal.Instant) []vm.Member {
	return []vm.Member{
		getter("epochMilliseconds", func(_ *vm.Realm, this T) vm.Value { return vm.Int(instantOf(this).Milliseconds()) }),
		checkedGetter("epochNanoseconds", func(r *vm.Realm, this T) (vm.Value, error) {
			return r.NewBigInt(instantOf(this).Epoch.Big())
		}),
	}
}

// addMembers returns add and subtract, which take the option overflow if hasOptions.
func (k *class[T]) addMembers(hasOptions bool, add func(T, temporal.Duration, temporal.Overflow) (T, error)) (members []vm.Member) {
	for _, name := range [...]string{"add", "subtract"} {
		members = append(members, method(name, 1, func(c *call, this T, args vm.Args) vm.Value {
			d, overflow := c.duration(args.At(0)), temporal.Constrain
			if name == "subtract" {
				d = d.Negated()
			}
			if hasOptions {
				overflow = c.onlyOverflow(args.At(1))
			}
			sum, err := add(this, d, overflow)
			c.check(err)
			return k.new(c, sum)
		}))
	}
	return members
}

// A differ says how a class takes differences.
type differ[T fmt.Stringer] struct {
	convert      func(c *call, item, options vm.Value) T
	until        func(from, to T, how temporal.Difference) (temporal.Duration, error)
	units        units
	usualLargest temporal.Unit
	// calendar is nil for a class that has none.
	calendar func(T) temporal.Calendar
}

// members returns until and since.
func (d differ[T]) members() (members []vm.Member) {
	for _, name := range [...]string{"until", "since"} {
		members = append(members, method(name, 1, func(c *call, this T, args vm.Args) vm.Value {
			return durations.new(c, d.take(c, this, args, name == "since"))
		}))
	}
	return members
}

func (d differ[T]) take(c *call, this T, args vm.Args, negate bool) temporal.Duration {
	other := d.convert(c, args.At(0), vm.Undefined)
	if d.calendar != nil {
		c.check(d.calendar(this).CheckSame(d.calendar(other)))
	}
	how := c.difference(args.At(1), d.units, d.usualLargest)
	if c.err != nil {
		return temporal.Duration{}
	}
	if negate {
		how.Mode = how.Mode.Negate()
	}
	result, err := d.until(this, other, how)
	if c.check(err); negate {
		return result.Negated()
	}
	return result
}

// difference is GetDifferenceSettings for until.
func (c *call) difference(options vm.Value, allowed units, usualLargest temporal.Unit) temporal.Difference {
	o := c.options(options)
	how := temporal.Difference{Largest: c.unit(o, nameLargestUnit)}
	how.Increment, how.Mode, how.Unit = c.increment(o), c.mode(o, temporal.Trunc), c.unit(o, nameSmallestUnit)
	return c.settle(how, allowed, usualLargest)
}
