package main

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
	"github.com/pith/pith/internal/lib/langtag"
)

func writeCommon(s cldrgen.Source) {
	var w cldrgen.Writer
	locales, others := s.Parents()
	maps.Copy(locales, others)
	w.Add("locales", locales)
	w.Add("aliases", aliases(s))
	w.Add("likely", pick(s.Supplemental("likelySubtags").At("likelySubtags"), ""))
	w.Add("digits", pick(s.Supplemental("numberingSystems").At("numberingSystems"), "", "_digits"))
	w.Add("regions", regions(s))
	w.Add("rtl", pick(s.Read("cldr-core/scriptMetadata.json").At("scriptMetadata"), "NO UNKNOWN", "rtl"))
	w.Add("plurals", plurals(s))
	w.Save("common.bin")
}

// pick returns the text at path below each key of n, unless it is in the list unwanted.
func pick(n cldrgen.Node, unwanted string, path ...string) cldrgen.Entries {
	e := cldrgen.Entries{}
	for key := range n {
		if text := n.Text(append([]string{key}, path...)...); !slices.Contains(strings.Fields(unwanted), text) {
			e.Set(key, text)
		}
	}
	return e
}

func aliases(s cldrgen.Source) cldrgen.Entries {
	e, all := cldrgen.Entries{}, s.Supplemental("aliases").At("metadata", "alias")
	for prefix, name := range map[string]string{"language": "language", "script": "script", "region": "territory", "variant": "variant", "sd": "subdivision"} {
		for from, to := range pick(all.At(name+"Alias"), "", "_replacement") {
			e[prefix+"/"+from] = to
		}
	}
	for _, file := range []string{"calendar", "collation", "measure", "number", "timezone", "transform", "variant"} {
		extensions := s.Read("cldr-bcp47/bcp47/" + file + ".json").At("keyword")
		for _, singleton := range extensions.Keys() {
			for _, key := range extensions.At(singleton).Keys() {
				addTypeAliases(e, key, extensions.At(singleton, key))
			}
		}
	}
	return e
}

func addTypeAliases(e cldrgen.Entries, key string, types cldrgen.Node) {
	for _, name := range types.Keys() {
		preferred := types.Text(name, "_preferred")
		e.Set(key+"/"+name, preferred)
		for alias := range strings.FieldsSeq(strings.ToLower(types.Text(name, "_alias"))) {
			if langtag.IsType(alias) && types.At(alias) == nil {
				e[key+"/"+alias] = cmp.Or(preferred, name)
			}
		}
	}
}

func regions(s cldrgen.Source) cldrgen.Entries {
	e := cldrgen.Entries{}
	calendars := s.Supplemental("calendarPreferenceData").At("calendarPreferenceData")
	for region := range calendars {
		e["calendars/"+region] = strings.ReplaceAll(strings.Join(calendars.List(region), " "), "gregorian", "gregory")
	}
	hours := s.Supplemental("timeData").At("timeData")
	for region := range hours {
		e["hours/"+region] = hours.Text(region, "_preferred") + " " + hours.Text(region, "_allowed")
	}
	week, days := s.Supplemental("weekData").At("weekData"), strings.Fields("mon tue wed thu fri sat sun")
	for _, name := range []string{"firstDay", "weekendStart", "weekendEnd"} {
		for region, day := range pick(week.At(name), "") {
			if langtag.IsRegion(region) {
				e[name+"/"+region] = strconv.Itoa(slices.Index(days, day) + 1)
			}
		}
	}
	zones := s.Read("cldr-bcp47/bcp47/timezone.json").At("keyword", "u", "tz")
	for id := range zones {
		name, _, _ := strings.Cut(cmp.Or(zones.Text(id, "_iana"), zones.Text(id, "_alias")), " ")
		if strings.Contains(name, "/") && !strings.HasPrefix(name, "Etc/") && zones.Text(id, "_preferred") == "" {
			key := "zones/" + cmp.Or(zones.Text(id, "_region"), strings.ToUpper(id[:2]))
			e[key] = strings.Join(slices.Sorted(strings.FieldsSeq(e[key]+" "+name)), " ")
		}
	}
	return e
}

func plurals(s cldrgen.Source) cldrgen.Entries {
	e := cldrgen.Entries{}
	for kind, file := range map[string]string{"cardinal": "plurals", "ordinal": "ordinals"} {
		languages := s.Supplemental(file).At("plurals-type-" + kind)
		for language := range languages {
			for key, rule := range pick(languages.At(language), "") {
				rule, _, _ = strings.Cut(rule, "@") // samples follow
				e[kind+"/"+language+"/"+strings.TrimPrefix(key, "pluralRule-count-")] = strings.TrimSpace(rule)
			}
		}
	}
	ranges := s.Supplemental("pluralRanges").At("plurals")
	for language := range ranges {
		for key, category := range pick(ranges.At(language), "other") {
			e["range/"+language+"/"+strings.NewReplacer("pluralRange-start-", "", "-end-", "-").Replace(key)] = category
		}
	}
	return e
}
