package temporal

import (
	_ "embed" // for zoneList
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// zoneList has a line for each zone: its primary name, and then its aliases. Go
// can neither list zones, nor find one in any case, nor tell an alias. The list
// also keeps script from naming other files to time.LoadLocation.
//
//go:generate go run generate_zones.go
//go:embed zones.txt
var zoneList string

// A zoneName is one name in zoneList.
type zoneName struct {
	id     string
	family []string // the line that it is on
	loaded atomic.Pointer[namedZone]
}

// zoneNames is keyed by the name in lower case.
var zoneNames struct {
	once  sync.Once
	index map[string]*zoneName
}

func findZoneName(name string) *zoneName {
	zoneNames.once.Do(func() {
		zoneNames.index = make(map[string]*zoneName, 600)
		for line := range strings.Lines(zoneList) {
			if line[0] == '#' {
				continue
			}
			family := strings.Fields(line)
			for _, id := range family {
				zoneNames.index[strings.ToLower(id)] = &zoneName{id: id, family: family}
			}
		}
	})
	var lower [40]byte
	if len(name) > len(lower) {
		return nil
	}
	for i := range len(name) {
		lower[i] = name[i]
		if isLetter(name[i]) {
			lower[i] |= 'a' - 'A'
		}
	}
	return zoneNames.index[string(lower[:len(name)])]
}

// load reads the zone's rules, once for the process if it succeeds.
func (n *zoneName) load(loadLocation func(name string) (*time.Location, error)) (Zone, error) {
	if named := n.loaded.Load(); named != nil {
		return Zone{named: named}, nil
	}
	// Some systems leave out the aliases, and old ones know a zone by its old name.
	for _, name := range n.family {
		if location, err := loadLocation(name); err == nil {
			named := &namedZone{n.id, n.family[0], location}
			n.loaded.Store(named)
			return Zone{named: named}, nil
		}
	}
	return Zone{}, rangeErrorf(`this machine has no data for the time zone %s: install tzdata, or import "time/tzdata" in the Go program`, n.id)
}

// FindZone returns the zone of an identifier: an offset, or a name in any case.
// It may read files, and more of them if it fails.
func FindZone(id string) (Zone, error) {
	s := scanner{rest: id}
	if offset, ok := s.offset(); ok && s.rest == "" && !offset.hasSeconds {
		return Zone{minutes: offset.nanoseconds / nsPerMinute}, nil
	}
	if id == "UTC" {
		return UTC, nil
	}
	if name := findZoneName(id); name != nil {
		return name.load(time.LoadLocation)
	}
	return Zone{}, rangeErrorf(`%s is not a time zone, such as "Asia/Tokyo", "UTC" or "+09:00"`, quote(id))
}

// ZoneOf is SystemTimeZoneIdentifier for a host whose zone is location. One
// that has no IANA name is the offset that it has at the time now.
func ZoneOf(location *time.Location, now time.Time) (Zone, error) {
	if location == time.UTC {
		return UTC, nil
	}
	id := nameInPath(location.String())
	if id == "Local" {
		id = localName()
	}
	now = now.In(location)
	_, offset := now.Zone()
	name := findZoneName(id)
	switch start, end := now.ZoneBounds(); {
	case name == nil:
	case name.family[0] == "UTC":
		if offset == 0 {
			return UTC, nil
		}
	case !start.IsZero() || !end.IsZero() || strings.HasPrefix(name.id, "Etc/"): // and not time.FixedZone("CET", 3600)
		return Zone{named: &namedZone{name.family[0], name.family[0], location}}, nil
	}
	if offset%60 != 0 || offset <= -secondsPerDay || offset >= secondsPerDay {
		return Zone{}, rangeErrorf("the host's time zone has neither an IANA name nor an offset of whole minutes within a day")
	}
	return Zone{minutes: int64(offset / 60)}, nil
}

// nameInPath returns the name of the zone in a file, or else its argument.
func nameInPath(path string) string {
	if _, name, ok := strings.Cut(path, "zoneinfo/"); ok {
		return strings.TrimPrefix(name, "posix/")
	}
	return path
}

var local struct {
	once sync.Once
	name string
}

// localName returns the name of the zone that Go calls Local.
func localName() string {
	local.once.Do(func() {
		link, _ := os.Readlink("/etc/localtime") // either may be missing
		text, _ := os.ReadFile("/etc/timezone")
		names := []string{nameInPath(link), strings.TrimSpace(string(text))}
		if i := slices.IndexFunc(names, describesLocal); i >= 0 {
			local.name = names[i]
		}
	})
	return local.name
}

// describesLocal guards against a name that is left from before another zone
// was copied or mounted over /etc/localtime, as is usual in a container.
func describesLocal(name string) bool {
	zone, err := FindZone(name)
	for month := time.January; err == nil && month <= time.December; month++ {
		t := time.Date(time.Now().Year(), month, 1, 0, 0, 0, 0, time.Local)
		if _, offset := t.Zone(); int64(offset) != zone.offsetAt(t.Unix()) {
			return false
		}
	}
	return err == nil
}
