package ecma402

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

// NumberOptions reads the options of Intl.NumberFormat that follow numberingSystem.
func (c *Call) NumberOptions(o *vm.Object) (n numlocale.Options) {
	c.unitOptions(o, &n)
	n.Notation = c.Notation(o)
	fewest, most := 0, 3
	if n.Style == "currency" && n.Notation == "standard" {
		fewest = numlocale.CurrencyDigits(n.Currency)
		most = fewest
	} else if n.Style == "percent" {
		most = 0
	}
	n.Rounding = c.Rounding(o, fewest, most, n.Notation)
	if n.CompactDisplay = c.CompactDisplay(o, n.Notation); n.CompactDisplay != "" {
		n.Grouping = c.grouping(o, "min2")
	} else {
		n.Grouping = c.grouping(o, "auto")
	}
	n.SignDisplay = c.Choice(o, "signDisplay", "auto", "auto", "never", "always", "exceptZero", "negative")
	return n
}

// Notation reads that option.
func (c *Call) Notation(o *vm.Object) string {
	return c.Choice(o, "notation", "standard", "standard", "scientific", "engineering", "compact")
}

// CompactDisplay reads that option, and returns "" unless the notation is compact.
func (c *Call) CompactDisplay(o *vm.Object, notation string) string {
	if display := c.Choice(o, "compactDisplay", "short", "short", "long"); notation == "compact" {
		return display
	}
	return ""
}

// unitOptions is SetNumberFormatUnitOptions.
func (c *Call) unitOptions(o *vm.Object, n *numlocale.Options) {
	n.Style = c.Choice(o, "style", "decimal", "decimal", "percent", "currency", "unit")
	currency, given := c.TextOption(o, "currency")
	if !given && n.Style == "currency" {
		c.TypeErrorf("the currency style needs the option currency")
	} else if given && !langtag.IsCurrency(currency) {
		c.RangeErrorf("%q is not a currency code", currency)
	}
	display := c.Choice(o, "currencyDisplay", "symbol", "code", "symbol", "narrowSymbol", "name")
	sign := c.Choice(o, "currencySign", "standard", "standard", "accounting")
	unit, given := c.TextOption(o, "unit")
	if !given && n.Style == "unit" {
		c.TypeErrorf("the unit style needs the option unit")
	} else if given && !numlocale.IsUnit(unit) {
		c.RangeErrorf(`%q is not a unit such as "meter" or "kilometer-per-hour"`, unit)
	}
	unitDisplay := c.Choice(o, "unitDisplay", "short", "short", "narrow", "long")
	switch n.Style {
	case "currency":
		n.Currency, n.CurrencyDisplay, n.CurrencySign = strings.ToUpper(currency), display, sign
	case "unit":
		n.Unit, n.UnitDisplay = unit, unitDisplay
	}
}

func (c *Call) grouping(o *vm.Object, fallback string) string {
	v := c.Get(o, "useGrouping")
	switch {
	case v.IsUndefined():
		return fallback
	case !v.ToBoolean():
		return ""
	case v.IsBool():
		return "always"
	}
	if choice := c.ChoiceOf(v, "useGrouping", fallback, "min2", "auto", "always", "true", "false"); choice != "true" && choice != "false" {
		return choice
	}
	return fallback
}

const (
	maxSignificant = 21
	maxFraction    = 100
)

var increments = []int{1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 2500, 5000}

// Rounding is SetNumberFormatDigitOptions. fewest and most are the default fraction digits.
func (c *Call) Rounding(o *vm.Object, fewest, most int, notation string) (r numlocale.Rounding) {
	r.MinInteger = c.Integer(o, "minimumIntegerDigits", 1, maxSignificant, 1)
	minFraction, maxFraction := c.Get(o, "minimumFractionDigits"), c.Get(o, "maximumFractionDigits")
	minDigits, maxDigits := c.Get(o, "minimumSignificantDigits"), c.Get(o, "maximumSignificantDigits")
	if r.Increment = c.Integer(o, "roundingIncrement", 1, 5000, 1); !slices.Contains(increments, r.Increment) {
		c.RangeErrorf("option roundingIncrement cannot be %d: it takes one of %v", r.Increment, increments)
	}
	r.Mode = c.Choice(o, "roundingMode", "halfExpand",
		"ceil", "floor", "expand", "trunc", "halfCeil", "halfFloor", "halfExpand", "halfTrunc", "halfEven")
	r.Priority = c.Choice(o, "roundingPriority", "auto", "auto", "morePrecision", "lessPrecision")
	r.TrailingZeros = c.Choice(o, "trailingZeroDisplay", "auto", "auto", "stripIfInteger")
	if r.Increment != 1 {
		most = fewest
	}
	hasDigits := !minDigits.IsUndefined() || !maxDigits.IsUndefined()
	hasFraction := !minFraction.IsUndefined() || !maxFraction.IsUndefined()
	if hasDigits || r.Priority != "auto" {
		r.MinSignificant = c.IntegerOf(minDigits, "minimumSignificantDigits", 1, maxSignificant, 1)
		r.MaxSignificant = c.IntegerOf(maxDigits, "maximumSignificantDigits", r.MinSignificant, maxSignificant, maxSignificant)
	}
	switch {
	case r.Priority != "auto" || !hasDigits && (hasFraction || notation != "compact"):
		r.ByFraction = true
		r.MinFraction, r.MaxFraction = c.fractionDigits(minFraction, maxFraction, fewest, most)
	case !hasDigits:
		r.ByFraction, r.MinSignificant, r.MaxSignificant, r.Priority = true, 1, 2, "morePrecision"
	}
	if r.Increment != 1 && r.MaxSignificant > 0 {
		c.TypeErrorf("option roundingIncrement needs rounding by fraction digits alone")
	} else if r.Increment != 1 && r.MinFraction != r.MaxFraction {
		c.RangeErrorf("option roundingIncrement needs minimumFractionDigits and maximumFractionDigits to be equal")
	}
	return r
}

func (c *Call) fractionDigits(minimum, maximum vm.Value, fewest, most int) (low, high int) {
	low = c.IntegerOf(minimum, "minimumFractionDigits", 0, maxFraction, -1)
	if high = c.IntegerOf(maximum, "maximumFractionDigits", max(low, 0), maxFraction, max(low, most)); low < 0 {
		low = min(fewest, high)
	}
	return low, high
}

// Decimal is ToIntlMathematicalValue. It pays for formatting a long one.
func (c *Call) Decimal(v vm.Value) numlocale.Decimal {
	if v.IsObject() && c.Err == nil {
		v = c.numeric(v)
	}
	if !v.IsBigInt() {
		if x := c.ToNumber(v); !v.IsString() || x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return numlocale.FromFloat(x)
		}
	}
	const bytesPerDigit = 16
	s := c.ToString(v)
	if c.Check(c.R.RequestScratch(bytesPerDigit * int64(s.Len()))); !c.Step(s.Len()) {
		return numlocale.Decimal{}
	}
	text := strings.TrimFunc(s.String(), func(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' })
	if strings.ContainsAny(text, "xXoObB") {
		integer, err := c.R.ToBigInt(v)
		if c.Err = err; err != nil {
			return numlocale.Decimal{}
		}
		text = integer.String()
	}
	return numlocale.FromText(text)
}

// numeric is ToPrimitive for a number. A decimal of a host's class gives its text, which has every digit.
func (c *Call) numeric(object vm.Value) (v vm.Value) {
	v, c.Err = c.R.ToPrimitive(object, vm.HintNumber)
	if host, ok := object.Object().Payload().(interface{ MarshalsText() bool }); !ok || !host.MarshalsText() || !v.IsNumber() {
		return v
	}
	text := c.ToString(object).Value()
	if x := c.ToNumber(text); math.Nextafter(x, v.Float()) == v.Float() {
		return text
	}
	return v
}

// FormatNumber converts v, and returns it as f writes it.
func (c *Call) FormatNumber(f *numlocale.Format, v vm.Value) vm.Value {
	digits := c.Buffer[:min(len(c.Buffer), numlocale.FloatDigits)]
	o := numlocale.Output{Text: c.Buffer[len(digits):len(digits)]}
	if v.IsNumber() {
		f.Write(&o, f.PrepareFloat(v.Float(), digits))
	} else {
		f.Write(&o, f.Prepare(c.Decimal(v)))
	}
	c.Step(len(o.Text) / 4)
	return c.CopyString(o.Text)
}
