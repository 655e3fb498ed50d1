package temporal

import (
	"slices"
	"strings"
)

// PrimaryZoneIDs returns, in order, the names of the zones that are not aliases.
func PrimaryZoneIDs() (ids []string) {
	for line := range strings.Lines(zoneList) {
		if line[0] != '#' {
			ids = append(ids, strings.Fields(line)[0])
		}
	}
	slices.Sort(ids)
	return ids
}
