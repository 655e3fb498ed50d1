package intl

import (
	"fmt"
	"math"
	"time"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// A dateValue is a Temporal value, or else a time value.
type dateValue struct {
	temporal fmt.Stringer
	time     float64
}

func (v dateValue) class() string {
	if v.temporal == nil {
		return "Date"
	}
	return temporal.ClassOf(v.temporal)
}

// toDateValue is ToDateTimeFormattable.
func (c *call) toDateValue(v vm.Value) dateValue {
	if o := v.Object(); o != nil {
		if t, ok := o.Payload().(vm.AnyTemporal); ok {
			if _, isDuration := t.TemporalValue().(temporal.Duration); !isDuration {
				return dateValue{temporal: t.TemporalValue()}
			}
		}
	}
	return dateValue{time: c.ToNumber(v)}
}

// kindOf returns the fields that suit a Temporal value.
func kindOf(value fmt.Stringer) ecma402.DateKind {
	const yearMonth, monthDay = ecma402.YearMonthDay &^ (1 << datefmt.Day), ecma402.YearMonthDay &^ (1 << datefmt.Year)
	switch value.(type) {
	case temporal.PlainDate:
		return ecma402.DateOnly
	case temporal.PlainYearMonth:
		return ecma402.DateKind{Required: yearMonth, Defaults: yearMonth}
	case temporal.PlainMonthDay:
		return ecma402.DateKind{Required: monthDay, Defaults: monthDay}
	case temporal.Time:
		return ecma402.TimeOnly
	}
	return ecma402.DateAndTime
}

// handle is HandleDateTimeValue. The format is nil if the call has failed.
func (c *call) handle(f *dateTimeFormat, v dateValue) (*datefmt.Format, datefmt.Moment) {
	var wall temporal.DateTime
	switch t := v.temporal.(type) {
	case nil:
		ms := date.TimeClip(v.time)
		if math.IsNaN(ms) {
			c.RangeErrorf("Invalid time value")
		}
		if c.Err != nil {
			return nil, datefmt.Moment{}
		}
		return f.format, f.options.Zone.At(time.UnixMilli(int64(ms)))
	case temporal.Instant:
		return c.dateFormat(f.options.Spec(f.boxed, f.hour, ecma402.DateAndTime)), f.options.Zone.At(t.Go())
	case temporal.PlainDate:
		wall.Date = t.Date
		c.checkCalendar(f, t.Calendar, true)
	case temporal.PlainYearMonth:
		wall.Date = t.Date
		c.checkCalendar(f, t.Calendar, false)
	case temporal.PlainMonthDay:
		wall.Date = t.Date
		c.checkCalendar(f, t.Calendar, false)
	case temporal.PlainDateTime:
		wall = t.DateTime
		c.checkCalendar(f, t.Calendar, true)
	case temporal.Time:
		wall.Time = t
	default:
		c.TypeErrorf("Intl.DateTimeFormat cannot format a %s: call its toLocaleString, or pass its toInstant()", v.class())
	}
	spec, overlaps := f.options.PlainSpec(f.boxed, f.hour, kindOf(v.temporal))
	if !overlaps {
		c.TypeErrorf("a %s has none of the parts that the options ask for", v.class())
	}
	return c.dateFormat(spec), datefmt.Moment{Time: time.Unix(int64(wall.Date)*24*60*60, int64(wall.Time)).UTC()}
}

// dateFormat returns nil if the call has failed.
func (c *call) dateFormat(spec datefmt.Spec) *datefmt.Format {
	if !c.Step(constructSteps) {
		return nil
	}
	return datefmt.For(spec)
}

func (c *call) checkCalendar(f *dateTimeFormat, calendar temporal.Calendar, isoSuits bool) {
	if calendar.ID() != f.Calendar && (!isoSuits || !calendar.IsISO()) {
		c.RangeErrorf("the value's calendar is %s and the formatter's %s: give the option calendar: %[1]q", calendar.ID(), f.Calendar)
	}
}

// formatDate returns the text, or its parts if parts is not nil.
func (c *call) formatDate(f *dateTimeFormat, v vm.Value, parts *[]datefmt.Part) vm.Value {
	if v.IsUndefined() {
		now := time.Now
		if c.R.Now != nil {
			now = c.R.Now
		}
		v = vm.Number(float64(now().UnixMilli()))
	}
	format, moment := c.handle(f, c.toDateValue(v))
	return c.writeDate(format, moment, parts)
}

func (c *call) writeDate(format *datefmt.Format, moment datefmt.Moment, parts *[]datefmt.Part) vm.Value {
	if format == nil {
		return vm.Undefined
	}
	return c.dateResult(format.Append(c.Buffer[:0], moment, parts), parts, false)
}

func (c *call) formatDateRange(f *dateTimeFormat, args vm.Args, parts *[]datefmt.Part) vm.Value {
	if args.At(0).IsUndefined() || args.At(1).IsUndefined() {
		c.TypeErrorf("a range needs a start and an end")
	}
	from, to := c.toDateValue(args.At(0)), c.toDateValue(args.At(1))
	if from.class() != to.class() {
		c.TypeErrorf("a range cannot go from a %s to a %s", from.class(), to.class())
	}
	format, start := c.handle(f, from)
	_, end := c.handle(f, to)
	if !c.Step(callSteps) {
		return vm.Undefined
	}
	return c.dateResult(format.AppendRange(c.Buffer[:0], start, end, parts), parts, true)
}

func (c *call) dateResult(text []byte, parts *[]datefmt.Part, isRange bool) vm.Value {
	if parts == nil {
		return c.CopyString(text)
	}
	list, start := c.newList(), 0
	for _, p := range *parts {
		part := c.newPart(p.Type, c.CopyString(text[start:p.End]))
		if isRange {
			part.setText("source", [...]string{"shared", "startRange", "endRange"}[p.Source])
		}
		c.push(list, part.Value())
		start = p.End
	}
	return list.Value()
}
