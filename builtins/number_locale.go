package builtins

import (
	"strings"

	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

// numberLocaleSteps is what looking up a locale's symbols costs.
const numberLocaleSteps = 200

func numberToLocaleString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindNumber, "Number.prototype.toLocaleString")
	if err != nil {
		return vm.Undefined, err
	}
	format, err := numberFormat(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	return r.NewString(format.Float(v.Float())).Value(), nil
}

func bigIntToLocaleString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindBigInt, "BigInt.prototype.toLocaleString")
	if err != nil {
		return vm.Undefined, err
	}
	format, err := numberFormat(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	digits, err := r.ToString(v)
	if err != nil {
		return vm.Undefined, err
	}
	return r.NewString(format.Integer(digits.String())).Value(), r.Step(digits.Len() / 2)
}

// numberFormat reads the arguments of Intl.NumberFormat. An option that asks
// for what x/text has no data for throws, rather than give another text.
func numberFormat(r *vm.Realm, args vm.Args) (*numlocale.Format, error) {
	const maxSignificant = 21
	locale, options := localeArguments(r, args)
	f := &numlocale.Format{Locale: locale, MaxFraction: 3}
	switch options.choice("style", "decimal", "percent", "currency") {
	case "percent":
		f.Percent, f.MaxFraction = true, 0
	case "currency":
		numberCurrencyOptions(options, f)
	}
	options.choice("notation", "standard")
	options.choice("roundingMode", "halfExpand")
	f.MinInteger = options.integer("minimumIntegerDigits", 1, maxSignificant, 1)

	fewest := options.integer("minimumFractionDigits", 0, numberMaxDigits, -1)
	f.MaxFraction = options.integer("maximumFractionDigits", max(fewest, 0), numberMaxDigits, max(fewest, f.MaxFraction))
	if f.MinFraction = min(f.MinFraction, f.MaxFraction); fewest >= 0 {
		f.MinFraction = fewest
	}
	if f.MinSignificant = options.integer("minimumSignificantDigits", 1, maxSignificant, 0); f.MinSignificant > 0 {
		f.MaxSignificant = maxSignificant
	}
	f.MaxSignificant = options.integer("maximumSignificantDigits", max(f.MinSignificant, 1), maxSignificant, f.MaxSignificant)

	f.Grouping = options.boolean("useGrouping", true)
	f.Sign = options.choice("signDisplay", "auto", "always", "exceptZero", "negative", "never")
	if options.err != nil {
		return nil, options.err
	}
	return f, r.Step(numberLocaleSteps)
}

func numberCurrencyOptions(options *localeOptions, f *numlocale.Format) {
	code := options.text("currency")
	display := options.choice("currencyDisplay", "symbol", "narrowSymbol", "code")
	options.choice("currencySign", "standard")
	switch {
	case code == "":
		options.typeErrorf("the currency style needs the option currency")
	case len(code) != 3 || strings.ContainsFunc(code, func(c rune) bool { return c|0x20 < 'a' || c|0x20 > 'z' }):
		options.rangeErrorf("%q is not a currency code", code)
	default:
		f.Currency, f.MaxFraction = numlocale.Currency(f.Locale, code, display)
		f.MinFraction = f.MaxFraction
	}
}
