package dates

import (
	"cmp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
)

// zoneFacts has, by CLDR's name for a zone:
//
//	alias/Asia/Kolkata    that name
//	region/Europe/Berlin  its region, with ! if the zone may go by the region's name
//	periods/Asia/Tokyo    a list of its metazones, each with the second of its start, that of
//	                      its end and the offset of daylight time, which may be empty; none starts before 1970
//	golden/Japan/001      the zone that stands for a metazone in a region
var zoneFacts = sync.OnceValue(func() cldr.Table { return store.Table("zones") })

// A zoneNamer names zones as "Using Time Zone Names" in UTS 35 says. A name's key is
// the zone or the metazone, a slash, l or s for its length, and g, s or d for generic,
// standard or daylight time. That of a zone's city ends in /c.
type zoneNamer struct {
	locale string
	once   sync.Once
	names  cldr.Bundle
	region string
}

func (n *zoneNamer) ZoneName(id string, t time.Time, symbol datefmt.Symbol) string {
	n.once.Do(func() {
		n.names, n.region = store.Bundle("zones", n.locale), locale.Maximize(locale.Parse(n.locale).ID).Region
	})
	zone := cmp.Or(zoneFacts().Get("alias/"+id), id)
	switch zone {
	case "Etc/GMT": // which ECMA-262 makes an alias
		zone = "Etc/UTC"
	case "+00:00":
		zone = "Etc/GMT"
	}
	metazone, daylight := metazoneAt(zone, t)
	length, kind := "/s", "s"
	if symbol.Width == 4 {
		length = "/l"
	}
	if symbol.Letter == 'v' {
		return n.generic(zone, metazone, length, t)
	}
	if daylight {
		kind = "d"
	}
	return n.name(zone, metazone, length+kind)
}

func (n *zoneNamer) name(zone, metazone, suffix string) string {
	return cmp.Or(n.names.Get(zone+suffix), n.names.Get(metazone+suffix))
}

func metazoneAt(zone string, t time.Time) (metazone string, daylight bool) {
	for period := range strings.SplitSeq(zoneFacts().Get("periods/"+zone), "|") {
		metazone, rest, _ := strings.Cut(period, " ")
		from, rest, _ := strings.Cut(rest, " ")
		to, daylightOffset, _ := strings.Cut(rest, " ")
		if t.Unix() < number(from) || to != "" && t.Unix() >= number(to) {
			continue
		}
		if _, offset := t.Zone(); daylightOffset != "" { // Ireland's law calls summer the standard
			return metazone, int64(offset) == number(daylightOffset)
		}
		return metazone, t.IsDST()
	}
	return "", t.IsDST()
}

func number(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}

func (n *zoneNamer) generic(zone, metazone, length string, t time.Time) string {
	if name := n.names.Get(zone + length + "g"); name != "" {
		return name
	}
	name := n.names.Get(metazone + length + "g")
	if standard := n.name(zone, metazone, length+"s"); metazone != "" && standard != "" && !nearDaylightTime(t) {
		return standard
	}
	region, isMain := strings.CutSuffix(zoneFacts().Get("region/"+zone), "!")
	if name == "" && region == "" {
		return ""
	}
	if name == "" {
		return strings.Replace(n.names.Get("regionFormat"), "{0}", n.place(zone, region, isMain), 1)
	}
	if golden, err := temporal.FindZone(goldenZone(metazone, n.region)); err == nil && offsetOf(t.In(golden.Location())) != offsetOf(t) {
		place := n.place(zone, region, goldenZone(metazone, region) == zone)
		return strings.NewReplacer("{0}", place, "{1}", name).Replace(n.names.Get("fallbackFormat"))
	}
	return name
}

func goldenZone(metazone, region string) string {
	return cmp.Or(zoneFacts().Get("golden/"+metazone+"/"+region), zoneFacts().Get("golden/"+metazone+"/001"))
}

func offsetOf(t time.Time) int {
	_, offset := t.Zone()
	return offset
}

// nearDaylightTime reports whether the zone has that within half a year of t.
func nearDaylightTime(t time.Time) bool {
	const halfYear = 184 * 24 * time.Hour
	start, end := t.ZoneBounds()
	return t.IsDST() || !start.IsZero() && t.Sub(start) < halfYear && start.Add(-time.Second).IsDST() ||
		t.Add(halfYear).IsDST() || !end.IsZero() && end.Sub(t) < halfYear && end.IsDST()
}

func (n *zoneNamer) place(zone, region string, byRegion bool) string {
	if byRegion {
		return cmp.Or(cldr.Text.Bundle("names", n.locale).Get("region/"+region), region)
	}
	return cmp.Or(n.names.Get(zone+"/c"), strings.ReplaceAll(zone[strings.LastIndexByte(zone, '/')+1:], "_", " "))
}
