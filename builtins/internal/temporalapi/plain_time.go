package temporalapi

import (
	"cmp"
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func definePlainTime(lib *vm.Library) {
	type time = temporal.Time
	times.define(lib, classSpec[time]{
		construct: func(c *call, args vm.Args) time { return c.regulate(c.clock(args), temporal.Reject) },
		convert:   toPlainTime,
		compare:   cmp.Compare[time],
		equal:     func(a, b time) bool { return a == b },
		members: slices.Concat(
			clockMembers(func(t time) time { return t }),
			times.addMembers(false, func(t time, d temporal.Duration, _ temporal.Overflow) (time, error) { return t.Add(d), nil }),
			differ[time]{toPlainTime, time.Until, timeUnits, temporal.Hour, nil}.members(),
			[]vm.Member{
				method("with", 1, func(c *call, t time, args vm.Args) vm.Value {
					f := c.changes(args.At(0), temporal.Calendar{}, temporal.Fields{Clock: t.Clock()}, temporal.TimeFields)
					return times.new(c, c.regulate(f.Clock, c.onlyOverflow(args.At(1))))
				}),
				method("round", 1, func(c *call, t time, args vm.Args) vm.Value {
					return times.new(c, temporal.DateTime{Time: t}.Round(c.clockRounding(args.At(0), temporal.Hour)).Time)
				}),
				method("toString", 0, func(c *call, t time, args vm.Args) vm.Value {
					return c.newString(t.Format(c.format(c.options(args.At(0)), temporal.Minute)))
				}),
			},
		),
	})
}

func toPlainTime(c *call, item, options vm.Value) temporal.Time {
	var t temporal.Time
	if own := times.of(item); own != nil {
		t = *own
	} else if p, ok := dateTimeIn(item); ok {
		t = p.Time
	} else if o := item.Object(); o != nil {
		f := c.fields(o, temporal.Calendar{}, temporal.TimeFields)
		if f.Has == 0 {
			c.typeErrorf("a time needs at least one of hour, minute, second, millisecond, microsecond and nanosecond")
		}
		return c.regulate(f.Clock, c.onlyOverflow(options))
	} else {
		t = c.parse(item, "PlainTime", temporal.TimeSyntax).Time
	}
	c.onlyOverflow(options)
	return t
}
