package main

import (
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
	"github.com/pith/pith/internal/lib/numlocale"
)

var widths = []string{"long", "short", "narrow"}

func writeText(s cldrgen.Source) {
	var w cldrgen.Writer
	section := func(name, pkg, file string, read func(cldrgen.Entries, cldrgen.Node)) {
		w.AddSection(s, name, func(locale string) cldrgen.Entries {
			e := cldrgen.Entries{}
			read(e, s.Main(pkg, locale, file))
			return e
		})
	}
	section("numbers", "cldr-numbers-full", "numbers", readNumbers)
	section("symbols", "cldr-numbers-full", "currencies", readCurrencySymbols)
	section("currencies", "cldr-numbers-full", "currencies", readCurrencyNames)
	section("units", "cldr-units-full", "units", readUnits)
	section("fields", "cldr-dates-full", "dateFields", readFields)
	section("lists", "cldr-misc-full", "listPatterns", readLists)
	w.AddSection(s, "names", func(locale string) cldrgen.Entries { return names(s, locale) })
	w.Save("text.bin")
}

// addPlurals adds the texts that n has under from and a category.
func addPlurals(e cldrgen.Entries, to string, n cldrgen.Node, from string) {
	for _, category := range append(numlocale.CategoryNames[:], "1") {
		if text := n.Text(from + category); category == "other" || text != n.Text(from+"other") {
			e.Set(to+"/"+category, text)
		}
	}
}

func readNumbers(e cldrgen.Entries, n cldrgen.Node) {
	n = n.At("numbers")
	e.Set("numberingSystem", n.Text("defaultNumberingSystem"))
	e.Set("minimumGrouping", n.Text("minimumGroupingDigits"))
	for key := range n {
		system, ok := strings.CutPrefix(key, "symbols-numberSystem-")
		if !ok {
			continue
		}
		for name := range strings.FieldsSeq(`decimal group currencyDecimal currencyGroup percentSign plusSign minusSign
			approximatelySign exponential infinity nan timeSeparator`) {
			e.Set(system+"/"+name, n.Text(key, name))
		}
		of := func(kind string) cldrgen.Node { return n.At(kind + "-numberSystem-" + system) }
		decimal, currency := of("decimalFormats"), of("currencyFormats")
		e.Set(system+"/pattern/decimal", decimal.Text("standard"))
		e.Set(system+"/pattern/percent", of("percentFormats").Text("standard"))
		e.Set(system+"/pattern/standard", currency.Text("standard"))
		e.Set(system+"/pattern/accounting", currency.Text("accounting"))
		e.Set(system+"/pattern/range", of("miscPatterns").Text("range"))
		addPlurals(e, system+"/name", currency, "unitPattern-count-")
		for magnitude := range numlocale.CompactMagnitudes {
			from, to := "1"+strings.Repeat("0", magnitude)+"-count-", "/"+strconv.Itoa(magnitude)
			addPlurals(e, system+"/short"+to, decimal.At("short", "decimalFormat"), from)
			addPlurals(e, system+"/long"+to, decimal.At("long", "decimalFormat"), from)
			addPlurals(e, system+"/currency"+to, currency.At("short", "standard"), from)
		}
	}
}

func readCurrencySymbols(e cldrgen.Entries, n cldrgen.Node) {
	n = n.At("numbers", "currencies")
	for code := range n {
		e.Set(code, n.Text(code, "symbol"))
		e.Set(code+"/narrow", n.Text(code, "symbol-alt-narrow"))
		for _, name := range []string{"pattern", "decimal", "group"} {
			e.Set(code+"/"+name, n.Text(code, name))
		}
	}
}

func readCurrencyNames(e cldrgen.Entries, n cldrgen.Node) {
	n = n.At("numbers", "currencies")
	for code := range n {
		e.Set(code, n.Text(code, "displayName"))
		addPlurals(e, code, n.At(code), "displayName-count-")
	}
}

func readUnits(e cldrgen.Entries, n cldrgen.Node) {
	for _, width := range widths {
		units := n.At("units", width)
		e.Set(width+"/per", units.Text("per", "compoundUnitPattern"))
		for key := range units {
			if _, unit, _ := strings.Cut(key, "-"); numlocale.IsUnit(unit) {
				addPlurals(e, width+"/"+unit, units.At(key), "unitPattern-count-")
				e.Set(width+"/"+unit+"/per", units.Text(key, "perUnitPattern"))
			}
		}
	}
}

func suffixOf(width string) string { return strings.TrimSuffix("-"+width, "-long") }

func readFields(e cldrgen.Entries, n cldrgen.Node) {
	for field := range strings.FieldsSeq("era year quarter month week weekday day dayperiod hour minute second zone") {
		for _, width := range widths {
			texts, to := n.At("dates", "fields", field+suffixOf(width)), width+"/"+field
			e.Set(to, texts.Text("displayName"))
			for key := range texts {
				if offset, ok := strings.CutPrefix(key, "relative-type-"); ok {
					e.Set(to+"/"+offset, texts.Text(key))
				}
			}
			for _, tense := range []string{"past", "future"} {
				addPlurals(e, to+"/"+tense, texts.At("relativeTime-type-"+tense), "relativeTimePattern-count-")
			}
		}
	}
}

func readLists(e cldrgen.Entries, n cldrgen.Node) {
	for kind, name := range map[string]string{"conjunction": "standard", "disjunction": "or", "unit": "unit"} {
		for _, width := range widths {
			for place, pattern := range pick(n.At("listPatterns", "listPattern-type-"+name+suffixOf(width)), "") {
				e[kind+"/"+width+"/"+place] = pattern
			}
		}
	}
}

func names(s cldrgen.Source, locale string) cldrgen.Entries {
	read := func(file string) cldrgen.Node {
		return s.Main("cldr-localenames-full", locale, file).At("localeDisplayNames")
	}
	e, general := cldrgen.Entries{}, read("localeDisplayNames")
	e.Set("pattern", general.Text("localeDisplayPattern", "localePattern"))
	e.Set("separator", general.Text("localeDisplayPattern", "localeSeparator"))
	for kind, n := range map[string]cldrgen.Node{
		"language": read("languages").At("languages"), "script": read("scripts").At("scripts"),
		"region": read("territories").At("territories"), "variant": read("variants").At("variants"),
		"calendar": general.At("types", "calendar"),
	} {
		for code, name := range pick(n, "") {
			code = strings.NewReplacer("-alt-short", "/short", "gregorian", "gregory", "ethiopic-amete-alem", "ethioaa").Replace(code)
			if kind == "variant" {
				code = strings.ToLower(code)
			}
			if !strings.Contains(code, "-alt-") && !strings.Contains(code, "-menu-") && code != "core" {
				e[kind+"/"+code] = name
			}
		}
	}
	return e
}

// writeCurrencyDigits writes the one table that the core needs too.
func writeCurrencyDigits(s cldrgen.Source) {
	var codes [5][]string
	for code, digits := range pick(s.Supplemental("currencyData").At("currencyData", "fractions"), "2", "_digits") {
		codes[digits[0]-'0'] = append(codes[digits[0]-'0'], code)
	}
	text := "// Code generated by go generate in ext/intl from CLDR " + cldrgen.Version + "; DO NOT EDIT.\n\npackage numlocale\n\n" +
		"// currenciesByDigits has the currencies whose number of fraction digits is not two.\nvar currenciesByDigits = [...]string{\n"
	for _, list := range codes {
		slices.Sort(list)
		text += fmt.Sprintf("\t%q,\n", strings.Join(list, " "))
	}
	if err := os.WriteFile("../../../../internal/lib/numlocale/currencies.go", []byte(text+"}\n"), 0o644); err != nil {
		log.Fatal(err)
	}
}
