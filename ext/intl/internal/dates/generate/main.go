// Generate writes the data of package dates, and the English of package datefmt. It needs npm.
package main

import (
	"log"
	"maps"
	"os"
	"slices"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
)

func main() {
	s := cldrgen.Open("cldr-bcp47", "cldr-dates-full")
	g := generator{
		ldml:    s.LDML(),
		eras:    s.Supplemental("calendarData").At("calendarData"),
		periods: s.Supplemental("dayPeriods").At("dayPeriodRuleSet"),
	}
	correct(s, g.ldml, "gregorian")
	correct(s, g.ldml, "generic")
	var w cldrgen.Writer
	w.AddSection(s, "gregory", g.gregorian)
	w.AddSection(s, "calendars", g.otherCalendars)
	w.AddSection(s, "zones", g.zoneNames)
	w.Add("zones", zones(s))
	w.Save("dates.bin")

	english := g.gregorian("en")
	english["decimal"] = "."
	for _, field := range []string{"year", "month", "day", "hour", "minute", "second"} {
		english["field/"+field] = field
	}
	text := "# Made by go generate in ext/intl from CLDR 48: © Unicode, Inc., under the licence in NOTICE.\n"
	for _, key := range slices.Sorted(maps.Keys(english)) {
		if !hasAnyPrefix(key, "interval/", "range", "join/") {
			text += key + "\t" + english[key] + "\n"
		}
	}
	if err := os.WriteFile("../../../../internal/lib/datefmt/english.txt", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}

type generator struct {
	ldml          *cldrgen.LDML
	eras, periods cldrgen.Node
}
