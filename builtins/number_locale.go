package builtins

import (
	"cmp"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

// numberLocaleSteps is what looking up a locale's symbols costs.
const numberLocaleSteps = 200

func numberToLocaleString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindNumber, "Number.prototype.toLocaleString")
	return numberInLocale(ecma402.Call{R: r, Err: err}, v, args)
}

func bigIntToLocaleString(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindBigInt, "BigInt.prototype.toLocaleString")
	return numberInLocale(ecma402.Call{R: r, Err: err}, v, args)
}

// numberInLocale throws for an option that x/text has no data for, rather than give another text.
func numberInLocale(c ecma402.Call, v vm.Value, args vm.Args) (vm.Value, error) {
	tag, o := c.FirstLocale(args.At(0)), c.CoerceOptions(args.At(1))
	c.LocaleMatcher(o)
	inTag, _ := tag.Keyword("nu")
	locale := ecma402.TextTag(tag)
	if system := cmp.Or(c.TypeOption(o, "numberingSystem"), inTag); system != "" {
		if changed, err := locale.SetTypeForKey("nu", system); err == nil {
			locale = changed
		}
	}
	options := c.NumberOptions(o)
	switch {
	case options.Notation == "compact":
		c.RangeErrorf(`notation "compact" needs ext/intl`)
	case options.Style == "unit":
		c.RangeErrorf(`style "unit" needs ext/intl`)
	case options.CurrencyDisplay == "name":
		c.RangeErrorf(`currencyDisplay "name" needs ext/intl`)
	case options.CurrencySign == "accounting":
		c.RangeErrorf(`currencySign "accounting" needs ext/intl`)
	}
	if !c.Step(numberLocaleSteps) {
		return vm.Undefined, c.Err
	}
	return c.Finish(c.FormatNumber(numlocale.Basic(locale, options), v))
}
