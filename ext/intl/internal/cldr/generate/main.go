// Generate writes the data of package cldr. It needs npm.
package main

import "github.com/pith/pith/ext/intl/internal/cldrgen"

func main() {
	s := cldrgen.Open("cldr-bcp47", "cldr-dates-full", "cldr-localenames-full", "cldr-misc-full", "cldr-numbers-full", "cldr-units-full")
	writeCommon(s)
	writeText(s)
	writeCurrencyDigits(s)
}
