package intl

import (
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

type numberFormat struct {
	locale locale.Resolved
	*numlocale.Format
}

var numberFormats class[numberFormat]

// These are about the memory of a numlocale.Format and of a numlocale.Forms.
const (
	numberFormatSize = 2048
	formsSize        = 1024
)

func (f *numberFormat) extraSize() int { return len(f.Abbreviations) * formsSize }

func defineNumberFormat(lib *vm.Library) {
	k := &numberFormats
	k.define(lib, classSpec[numberFormat]{
		name: "NumberFormat", size: numberFormatSize, legacy: true, construct: newNumberFormat, resolvedOptions: (*numberFormat).resolvedOptions,
	},
		k.boundMethod("format", 1, func(c *call, f *numberFormat, args vm.Args) vm.Value {
			return c.FormatNumber(f.Format, args.At(0))
		}),
		k.method("formatToParts", 1, func(c *call, f *numberFormat, args vm.Args) vm.Value {
			o := numlocale.Output{WithParts: true}
			f.Write(&o, f.Prepare(c.Decimal(args.At(0))))
			return c.newNumberParts(&o, "")
		}),
		k.method("formatRange", 2, func(c *call, f *numberFormat, args vm.Args) vm.Value {
			var o numlocale.Output
			f.writeRange(c, &o, args)
			return c.CopyString(o.Text)
		}),
		k.method("formatRangeToParts", 2, func(c *call, f *numberFormat, args vm.Args) vm.Value {
			o := numlocale.Output{WithParts: true}
			f.writeRange(c, &o, args)
			return c.newNumberParts(&o, "")
		}),
	)
}

func addNumberMethods(lib *vm.Library) {
	lib.Add(&vm.NumberPrototype, numberToLocaleString(vm.KindNumber, "Number"))
	lib.Add(&vm.BigIntPrototype, numberToLocaleString(vm.KindBigInt, "BigInt"))
}

func numberToLocaleString(kind vm.Kind, class string) vm.Member {
	return native("toLocaleString", 0, func(c *call, this vm.Value, args vm.Args) vm.Value {
		v := this
		if box := vm.PayloadOf[vm.Boxed](this); box != nil {
			v = box.Primitive
		}
		if v.Kind() != kind {
			c.TypeErrorf("%s.prototype.toLocaleString cannot be called on %s", class, vm.Describe(this))
		}
		if f := newNumberFormat(c, args.At(0), args.At(1)); f != nil {
			return c.FormatNumber(f.Format, v)
		}
		return vm.Undefined
	})
}

// resolveWithDigits reads the options localeMatcher and numberingSystem, and resolves the locale.
func (c *call) resolveWithDigits(locales, options vm.Value, toObject func(vm.Value) *vm.Object) (locale.Resolved, *vm.Object) {
	requested, o := c.locales(locales), toObject(options)
	c.LocaleMatcher(o)
	return c.resolve(requested, locale.NumberingSystemKey(c.TypeOption(o, "numberingSystem"))), o
}

func newNumberFormat(c *call, locales, options vm.Value) *numberFormat {
	resolved, o := c.resolveWithDigits(locales, options, c.CoerceOptions)
	key := numbers.Key{Locale: resolved.Data, System: resolved.Values[0], Options: c.NumberOptions(o)}
	if c.Err != nil {
		return nil
	}
	return &numberFormat{resolved, numbers.Format(key)}
}

func (f *numberFormat) resolvedOptions(o record) {
	o.setText("locale", f.locale.Name)
	o.setText("numberingSystem", numbers.System(f.locale.Data, f.locale.Values[0]))
	o.setText("style", f.Style)
	o.setText("currency", f.Options.Currency)
	o.setText("currencyDisplay", f.CurrencyDisplay)
	o.setText("currencySign", f.CurrencySign)
	o.setText("unit", f.Unit)
	o.setText("unitDisplay", f.UnitDisplay)
	o.setDigits(&f.Rounding)
	if o.setText("useGrouping", f.Grouping); f.Grouping == "" {
		o.set("useGrouping", vm.False)
	}
	o.setText("notation", f.Notation)
	o.setText("compactDisplay", f.CompactDisplay)
	o.setText("signDisplay", f.SignDisplay)
	o.setRounding(&f.Rounding)
}

func (o record) setDigits(r *numlocale.Rounding) {
	o.set("minimumIntegerDigits", vm.Int(r.MinInteger))
	if r.ByFraction {
		o.set("minimumFractionDigits", vm.Int(r.MinFraction))
		o.set("maximumFractionDigits", vm.Int(r.MaxFraction))
	}
	if r.MaxSignificant > 0 {
		o.set("minimumSignificantDigits", vm.Int(r.MinSignificant))
		o.set("maximumSignificantDigits", vm.Int(r.MaxSignificant))
	}
}

func (o record) setRounding(r *numlocale.Rounding) {
	o.set("roundingIncrement", vm.Int(r.Increment))
	o.setText("roundingMode", r.Mode)
	o.setText("roundingPriority", r.Priority)
	o.setText("trailingZeroDisplay", r.TrailingZeros)
}

// numberRange reads the two arguments of a range, and rounds them as f does.
func (c *call) numberRange(f *numlocale.Format, args vm.Args) (start, end numlocale.Rounded) {
	if args.At(0).IsUndefined() || args.At(1).IsUndefined() {
		c.TypeErrorf("a range needs a start and an end")
	}
	if start, end = f.Prepare(c.Decimal(args.At(0))), f.Prepare(c.Decimal(args.At(1))); start.NaN || end.NaN {
		c.RangeErrorf("a range cannot start or end at NaN")
	}
	return start, end
}

func (f *numberFormat) writeRange(c *call, o *numlocale.Output, args vm.Args) {
	start, end := c.numberRange(f.Format, args)
	f.WriteRange(o, start, end)
	c.Step(len(o.Text) / 4)
}

// newNumberParts returns the parts of o. Those of a number get the unit, if there is one.
func (c *call) newNumberParts(o *numlocale.Output, unit string) vm.Value {
	list := c.newList()
	c.pushNumberParts(list, o, unit, false)
	return list.Value()
}

func (c *call) pushNumberParts(list *vm.Object, o *numlocale.Output, unit string, unitOnLiterals bool) {
	start := 0
	for i := 0; i < len(o.Spans) && c.Step(8); i++ {
		span := o.Spans[i]
		part := c.newPart(span.Type, c.CopyString(o.Text[start:span.End]))
		if part.setText("source", span.Source); span.Type != numlocale.Literal || unitOnLiterals {
			part.setText("unit", unit)
		}
		c.push(list, part.Value())
		start = span.End
	}
}
