package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
	"github.com/pith/pith/ext/intl/internal/dates/inherit"
)

var styles = []string{"full", "long", "medium", "short"}

var widths = map[string]string{"3": "abbreviated", "4": "wide", "5": "narrow"}

// A reader reads one calendar of one locale.
type reader struct {
	generator
	locale, calendar string
}

func (r reader) get(path string) string {
	return plainSpaces(r.ldml.Get(r.locale, "calendars/"+r.calendar+"/"+path))
}

// plainSpaces replaces narrow no-break spaces, as browsers do: much code that reads
// times breaks on them.
func plainSpaces(text string) string { return strings.ReplaceAll(text, "\u202f", " ") }

func (r reader) below(path string) []string {
	return r.ldml.Below(r.locale, "calendars/"+r.calendar+"/"+path)
}

// list joins those of the items that there are.
func (r reader) list(path string, items ...string) string {
	var names []string
	for _, item := range items {
		if name := r.get(path + "/" + item); name != "" {
			names = append(names, name)
		}
	}
	return strings.Join(names, "|")
}

func upTo(last int) (numbers []string) {
	for n := range last {
		numbers = append(numbers, strconv.Itoa(n+1))
	}
	return numbers
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(text, p) })
}

func (g generator) gregorian(locale string) cldrgen.Entries {
	r := reader{g, locale, "gregorian"}
	e := r.entries()
	for n, width := range widths {
		days := strings.Fields("sun mon tue wed thu fri sat")
		e["E"+n], e["c"+n] = r.list("days/format/"+width, days...), r.list("days/stand-alone/"+width, days...)
		e["a"+n], e["B"+n] = r.list("dayPeriods/format/"+width, "am", "pm"), r.dayPeriods(width)
	}
	e["gmt"], e["gmtHours"] = g.ldml.Get(locale, "timeZoneNames/gmtFormat"), g.ldml.Get(locale, "timeZoneNames/hourFormat")
	return e
}

// otherCalendars leaves out what each has in common with those that it inherits from.
func (g generator) otherCalendars(locale string) cldrgen.Entries {
	all := map[string]cldrgen.Entries{"gregorian": reader{g, locale, "gregorian"}.entries()}
	e := cldrgen.Entries{}
	for _, name := range inherit.Calendars {
		own := reader{g, locale, name}.entries()
		all[name] = own
		for key, value := range own {
			var inherited string
			for _, parent := range inherit.Chain(name)[1:] {
				inherited = cmp.Or(inherited, all[parent][key])
			}
			if inherited == "" && !inherit.IsPattern(key) {
				inherited = all["gregorian"][key]
			}
			if value != inherited {
				e[name+"/"+key] = value
			}
		}
	}
	return e
}

func (r reader) entries() cldrgen.Entries {
	e := r.patterns()
	if r.calendar == "generic" {
		return e
	}
	for n, width := range widths {
		for letter, context := range map[string]string{"M": "format", "L": "stand-alone"} {
			e.Set(letter+n, r.list("months/"+context+"/"+width, append(upTo(13), "7leap")...))
			e.Set("leap/"+letter+n, r.get("monthPatterns/"+context+"/"+width+"/leap"))
		}
	}
	for n, width := range map[string]string{"3": "eraAbbr", "4": "eraNames", "5": "eraNarrow"} {
		e.Set("G"+n, r.eraNames(width))
	}
	e.Set("U3", r.list("cyclicNameSets/years/format/abbreviated", upTo(60)...))
	e.Set("leap/M1", r.get("monthPatterns/numeric/all/leap"))
	return e
}

func (r reader) patterns() cldrgen.Entries {
	e := cldrgen.Entries{}
	for _, style := range styles {
		e.Set("date/"+style, r.get("dateFormats/"+style+"/dateFormat/pattern"))
		e.Set("numerals/"+style, r.get("dateFormats/"+style+"/dateFormat/pattern@numbers"))
		e.Set("time/"+style, r.get("timeFormats/"+style+"/timeFormat/pattern"))
		e.Set("at/"+style, r.atTime(style))
	}
	e.Set("join/medium", r.get("dateTimeFormats/medium/dateTimeFormat/pattern"))
	for _, id := range r.below("dateTimeFormats/availableFormats") {
		if isSupported(id) {
			e.Set("skeleton/"+id, r.get("dateTimeFormats/availableFormats/"+id))
		}
	}
	for _, path := range r.below("dateTimeFormats/intervalFormats") {
		if id, differs, ok := strings.Cut(path, "/"); ok && isSupported(id) {
			e.Set("interval/"+id+"/"+strings.NewReplacer("H", "h", "B", "a").Replace(differs), r.get("dateTimeFormats/intervalFormats/"+path))
		}
	}
	e.Set("range", r.get("dateTimeFormats/intervalFormats/intervalFormatFallback"))
	for field, request := range map[string]string{"era": "Era", "year": "Year", "month": "Month", "weekday": "Day-Of-Week",
		"day": "Day", "hour": "Hour", "minute": "Minute", "second": "Second", "timeZoneName": "Timezone"} {
		e.Set("append/"+field, r.get("dateTimeFormats/appendItems/"+request))
	}
	return e
}

// atTime prefers the Gregorian calendar's wording to the generic one's, as ICU does.
func (r reader) atTime(style string) string {
	for _, calendar := range []string{r.calendar, "gregorian"} {
		if text, found := r.ldml.Find(r.locale, "calendars/"+calendar+"/dateTimeFormats/"+style+"/atTime/pattern"); found {
			return plainSpaces(text)
		}
	}
	return r.get("dateTimeFormats/" + style + "/dateTimeFormat/pattern")
}

// isSupported reports whether options can ask for each of a skeleton's fields.
func isSupported(skeleton string) bool { return !strings.ContainsAny(skeleton, "QwWZ") }

func (r reader) eraNames(width string) string {
	var list []string
	eras := r.eras.At(r.calendar, "eras")
	for _, number := range slices.Sorted(maps.Keys(eras)) {
		if code := eras.Text(number, "_code"); code != "" {
			list = append(list, code, r.get("eras/"+width+"/"+number))
		}
	}
	if r.calendar == "japanese" || r.calendar == "iso8601" {
		list = append(list, reader{r.generator, r.locale, "gregorian"}.eraNames(width))
	}
	return strings.Join(list, "|")
}

func (r reader) dayPeriods(width string) string {
	name := r.locale
	for r.periods.At(name) == nil && strings.Contains(name, "-") {
		name = name[:strings.LastIndexByte(name, '-')]
	}
	rules := r.periods.At(name)
	get := func(period string) string { return r.get("dayPeriods/format/" + width + "/" + period) }
	var names [25]string
	for hour := range 24 {
		names[hour] = get([]string{"am", "pm"}[hour/12])
		clock := fmt.Sprintf("%02d:00", hour)
		for period := range rules {
			from, before := rules.Text(period, "_from"), rules.Text(period, "_before")
			if from <= clock && clock < before || before < from && (from <= clock || clock < before) {
				names[hour] = cmp.Or(get(period), names[hour])
			}
		}
	}
	if names[24] = names[12]; rules.At("noon") != nil {
		names[24] = cmp.Or(get("noon"), names[12])
	}
	return strings.Join(names[:], "|")
}
