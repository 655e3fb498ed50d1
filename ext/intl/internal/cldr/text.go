package cldr

import _ "embed"

//go:embed text.bin
var textFile string

// Text has each locale's words and patterns, in these sections. A plural category
// whose text is that of "other" is left out.
//
//	numbers     numberingSystem, minimumGrouping, latn/decimal, latn/pattern/percent,
//	            latn/short/6/one, latn/long/6/one, latn/currency/6/one, latn/name/one
//	symbols     EUR, EUR/narrow, EUR/pattern, EUR/decimal, EUR/group
//	currencies  EUR, EUR/one
//	units       long/meter/one, long/meter/per, long/per
//	fields      long/year, long/year/-1, long/year/past/one
//	lists       conjunction/long/start
//	names       language/de, language/en-GB/short, script/Latn, region/DE, variant/1996,
//	            calendar/roc, pattern, separator
var Text = Store{File: textFile}
