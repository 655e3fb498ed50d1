package temporalapi

import (
	"math"
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func defineInstant(lib *vm.Library) {
	type instant = temporal.Instant
	instants.define(lib, classSpec[instant]{
		length:    1,
		construct: func(c *call, args vm.Args) instant { return c.instantAtNanoseconds(args.At(0)) },
		convert:   toInstant,
		compare:   func(a, b instant) int { return a.Epoch.Compare(b.Epoch) },
		equal:     func(a, b instant) bool { return a == b },
		members: slices.Concat(
			epochMembers(func(i instant) instant { return i }),
			instants.addMembers(false, func(i instant, d temporal.Duration, _ temporal.Overflow) (instant, error) { return i.Add(d) }),
			differ[instant]{toInstant, instant.Until, timeUnits, temporal.Second, nil}.members(),
			[]vm.Member{
				method("round", 1, instantRound),
				method("toZonedDateTimeISO", 1, func(c *call, i instant, args vm.Args) vm.Value {
					return zonedTimes.new(c, i.In(c.zone(args.At(0)), temporal.Calendar{}))
				}),
				method("toString", 0, instantToString),
			},
		),
	})
	lib.Add(&instants.constructor,
		function("fromEpochMilliseconds", 1, func(c *call, args vm.Args) vm.Value {
			return instants.new(c, c.instantAtMilliseconds(args.At(0)))
		}),
		function("fromEpochNanoseconds", 1, func(c *call, args vm.Args) vm.Value {
			return instants.new(c, c.instantAtNanoseconds(args.At(0)))
		}),
	)
}

// beyondInstants is a number of milliseconds that fits an int64, and no instant.
const beyondInstants = 1 << 60

func (c *call) instantAtMilliseconds(v vm.Value) temporal.Instant {
	ms := math.Min(math.Max(c.whole(v, "the time in milliseconds"), -beyondInstants), beyondInstants)
	return c.instantAt(temporal.NanosOf(int64(ms)).Mul(1e6))
}

func (c *call) instantAtNanoseconds(v vm.Value) temporal.Instant {
	b, err := c.r.ToBigInt(v)
	if c.check(err); err != nil || b.BitLen() > 80 {
		return c.instantAtMilliseconds(vm.Number(beyondInstants))
	}
	return c.instantAt(temporal.NanosOfBig(b))
}

func (c *call) instantAt(epoch temporal.Nanos) temporal.Instant {
	i, err := temporal.InstantAt(epoch)
	c.check(err)
	return i
}

func toInstant(c *call, item, _ vm.Value) temporal.Instant {
	if i := instants.of(item); i != nil {
		return *i
	}
	if z := zonedTimes.of(item); z != nil {
		return z.Instant
	}
	text := c.primitiveText(item, "a Temporal.Instant or its string")
	p, err := temporal.Parse(text, temporal.InstantSyntax)
	if err != nil && vm.PayloadOf[vm.Date](item) != nil {
		c.rangeErrorf("a Date is not a Temporal.Instant: use date.toTemporalInstant()")
	}
	c.check(err)
	i, err := p.Instant()
	c.check(err)
	return i
}

func instantRound(c *call, i temporal.Instant, args vm.Args) vm.Value {
	i, err := i.Round(c.rounding(args.At(0), temporal.Hour))
	c.check(err)
	return instants.new(c, i)
}

func instantToString(c *call, i temporal.Instant, args vm.Args) vm.Value {
	o := c.options(args.At(0))
	digits, mode, unit := c.digits(o), c.mode(o, temporal.Trunc), c.unit(o, nameSmallestUnit)
	zone := c.get(o, nameTimeZone)
	f := temporal.Format{Precision: c.precision(digits, unit, temporal.Minute), Mode: mode}
	if zone.IsUndefined() {
		return c.newString(i.Format(f, nil))
	}
	return c.newString(i.Format(f, new(c.zone(zone))))
}
