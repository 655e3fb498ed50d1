package main

import (
	"cmp"
	"fmt"
	"log"
	"strconv"
	"strings"
	"time"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
)

func (g generator) zoneNames(locale string) cldrgen.Entries {
	e := cldrgen.Entries{}
	keys := strings.NewReplacer("/exemplarCity", "/c", "/long/", "/l", "/short/", "/s", "generic", "g", "standard", "s", "daylight", "d")
	for _, path := range g.ldml.Below(locale, "timeZoneNames") {
		if strings.Contains(path, "/") || path == "regionFormat" || path == "fallbackFormat" {
			e.Set(keys.Replace(path), g.ldml.Get(locale, "timeZoneNames/"+path))
		}
	}
	return e
}

// zones makes the table that belongs to no locale.
func zones(s cldrgen.Source) cldrgen.Entries {
	e, count := cldrgen.Entries{}, map[string]int{}
	ids := s.Read("cldr-bcp47/bcp47/timezone.json").At("keyword", "u", "tz")
	regions := cldrgen.Entries{}
	for id := range ids {
		names := strings.Fields(ids.Text(id, "_alias"))
		if len(names) == 0 || ids.Text(id, "_preferred") != "" {
			continue
		}
		for _, alias := range names[1:] {
			e["alias/"+alias] = names[0]
		}
		if strings.Contains(names[0], "/") && !strings.HasPrefix(names[0], "Etc/") {
			regions[names[0]] = cmp.Or(ids.Text(id, "_region"), strings.ToUpper(id[:2]))
			count[regions[names[0]]]++
		}
	}
	primary := s.Supplemental("primaryZones").At("primaryZones")
	for name, region := range regions {
		if e["region/"+name] = region; count[region] == 1 || primary.Text(region) == name {
			e["region/"+name] += "!"
		}
	}
	meta := s.Supplemental("metaZones").At("metaZones")
	addPeriods(e, "periods", meta.At("metazoneInfo", "timezone"))
	for _, item := range meta["metazones"].([]any) {
		n := cldrgen.Node(item.(map[string]any)).At("mapZone")
		e["golden/"+n.Text("_other")+"/"+n.Text("_territory")] = n.Text("_type")
	}
	return e
}

func addPeriods(e cldrgen.Entries, prefix string, n cldrgen.Node) {
	for name, child := range n {
		items, ok := child.([]any)
		if !ok {
			addPeriods(e, prefix+"/"+name, n.At(name))
			continue
		}
		var periods []string
		for _, item := range items {
			p := cldrgen.Node(item.(map[string]any)).At("usesMetazone")
			periods = append(periods, strings.Join([]string{p.Text("_mzone"), seconds(p.Text("_from")), seconds(p.Text("_to")), offset(p.Text("_dstOffset"))}, " "))
		}
		e[prefix+"/"+name] = strings.Join(periods, "|")
	}
}

func seconds(text string) string {
	if text == "" {
		return ""
	}
	t, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		log.Fatal(err)
	}
	return fmt.Sprint(t.Unix())
}

func offset(text string) string {
	if text == "" {
		return ""
	}
	hours, err := strconv.Atoi(text)
	if err != nil {
		log.Fatal(err)
	}
	return fmt.Sprint(hours * 3600)
}
