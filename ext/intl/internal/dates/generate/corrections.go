package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
)

// correct brings the XML files, which are of CLDR 48.0, up to the version of the JSON,
// in the two calendars that cldr-dates-full has.
func correct(s cldrgen.Source, ldml *cldrgen.LDML, calendar string) {
	parents, _ := s.Parents()
	done := map[string]bool{"": true}
	var visit func(locale string)
	visit = func(locale string) {
		if done[locale] {
			return
		}
		done[locale] = true
		visit(parents[locale])
		n := s.Main("cldr-dates-full", locale, "ca-"+calendar).At("dates", "calendars", calendar)
		set := func(path, value string) {
			if path = "calendars/" + calendar + "/" + path; value != "" && ldml.Get(locale, path) != value {
				ldml.Set(locale, path, value)
			}
		}
		for _, path := range []string{"months", "days", "dayPeriods", "eras", "dateTimeFormats/availableFormats", "dateTimeFormats/intervalFormats"} {
			walk(n.At(strings.Split(path, "/")...), path, set)
		}
		for _, style := range styles {
			set("dateFormats/"+style+"/dateFormat/pattern", n.Text("dateFormats", style))
			set("timeFormats/"+style+"/timeFormat/pattern", n.Text("timeFormats", style))
			set("dateTimeFormats/"+style+"/dateTimeFormat/pattern", n.Text("dateTimeFormats", style))
			set("dateTimeFormats/"+style+"/atTime/pattern", n.Text("dateTimeFormats-atTime", "standard", style))
		}
	}
	for _, locale := range slices.Sorted(maps.Keys(parents)) {
		visit(locale)
	}
}

func walk(n cldrgen.Node, path string, set func(path, value string)) {
	for _, key := range n.Keys() {
		if !strings.Contains(key, "-alt-") && !strings.Contains(key, "-count-") {
			set(path+"/"+key, n.Text(key))
			walk(n.At(key), path+"/"+key, set)
		}
	}
}
