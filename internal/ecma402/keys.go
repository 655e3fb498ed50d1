package ecma402

import (
	"strings"

	"github.com/pith/pith/internal/vm"
)

type optionKey struct {
	name string
	key  vm.Key
}

// optionKeys is a hash table of the options of the formatters that are made most. They
// read some twenty each, and interning those names was half the time of making one.
var optionKeys = func() (table [256]optionKey) {
	for name := range strings.FieldsSeq(`localeMatcher numberingSystem style currency currencyDisplay currencySign unit
		unitDisplay notation minimumIntegerDigits minimumFractionDigits maximumFractionDigits minimumSignificantDigits
		maximumSignificantDigits roundingIncrement roundingMode roundingPriority trailingZeroDisplay compactDisplay
		useGrouping signDisplay usage collation numeric caseFirst sensitivity ignorePunctuation calendar hour12
		hourCycle timeZone weekday era year month day dayPeriod hour minute second fractionalSecondDigits timeZoneName
		formatMatcher dateStyle timeStyle`) {
		i := placeOf(name)
		for table[i].name != "" {
			i++
		}
		table[i] = optionKey{name, vm.StaticKey(name)}
	}
	return table
}()

func placeOf(name string) byte { return byte(len(name))*16 + name[1] + name[len(name)-1] }

// keyOf is r.TextKey for a name of two or more letters.
func keyOf(r *vm.Realm, name string) vm.Key {
	for i := placeOf(name); optionKeys[i].name != ""; i++ {
		if optionKeys[i].name == name {
			return optionKeys[i].key
		}
	}
	return r.TextKey(name)
}
