package cldr

import (
	_ "embed"
	"sync"
)

//go:generate go run ./generate

//go:embed common.bin
var commonFile string

var common = Store{File: commonFile}

func commonTable(name string) func() Table {
	return sync.OnceValue(func() Table { return common.Table(name) })
}

// The tables that belong to no locale. Lists are separated by spaces.
var (
	// Locales has each available locale's parent. The root is "und", which is not a key.
	Locales = commonTable("locales")
	// Aliases has replacements: "language/iw", "script/Qaai", "region/SU",
	// "variant/heploc", and for keywords "ca/islamicc" or "sd/cn11".
	Aliases = commonTable("aliases")
	// Likely has the likely subtags of "zh-TW" or "und-Cyrl".
	Likely = commonTable("likely")
	// Digits has the ten digits of each numbering system.
	Digits = commonTable("digits")
	// Regions has "calendars/TH", "hours/US" (the preferred symbol, then the allowed
	// ones; also by locale, as "hours/fr-CA"), "firstDay/US", "weekendStart/IL",
	// "weekendEnd/IL" (1 is Monday) and "zones/DE". The region 001 has the defaults.
	Regions = commonTable("regions")
	// RightToLeft has the scripts that are written so.
	RightToLeft = commonTable("rtl")
	// Plurals has, for a language, "cardinal/en/one", "ordinal/en/two" and "range/en/one-other".
	Plurals = commonTable("plurals")
)

// Parent returns the locale that an available one inherits from, and "" for the root.
func Parent(locale string) string { return Locales().Get(locale) }
