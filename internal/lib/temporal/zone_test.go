package temporal

import (
	"archive/zip"
	"errors"
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // so that the tests need nothing of the machine

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustZone(t *testing.T, id string) Zone {
	zone, err := FindZone(id)
	require.NoError(t, err)
	return zone
}

func TestFindZone(t *testing.T) {
	assert.Equal(t, "Asia/Calcutta", mustZone(t, "aSIA/calcuttA").ID())
	assert.Equal(t, "-09:30", mustZone(t, "-0930").ID())
	assert.True(t, mustZone(t, "Asia/Calcutta").Equal(mustZone(t, "Asia/Kolkata")))
	assert.True(t, mustZone(t, "Etc/GMT").Equal(UTC))
	assert.False(t, mustZone(t, "Europe/Oslo").Equal(mustZone(t, "Europe/Berlin")))
	assert.False(t, mustZone(t, "+00:00").Equal(UTC))
	for _, id := range []string{"", "Local", "localtime", "posix/Asia/Tokyo", "Asia", "zone.tab", "../zoneinfo/UTC", "Asia/To\u212ayo", "+01:00:00"} {
		_, err := FindZone(id)
		assert.ErrorContains(t, err, "is not a time zone", id)
	}
}

func TestMissingZoneData(t *testing.T) {
	only := func(present string) func(string) (*time.Location, error) {
		return func(name string) (*time.Location, error) {
			if name == present {
				return time.FixedZone(name, 7200), nil
			}
			return nil, errors.New("unknown time zone")
		}
	}
	name := &zoneName{id: "Europe/Kyiv", family: findZoneName("Europe/Kyiv").family}
	_, err := name.load(only(""))
	assert.ErrorContains(t, err, `no data for the time zone Europe/Kyiv: install tzdata, or import "time/tzdata"`)
	zone, err := name.load(only("Europe/Kiev"))
	require.NoError(t, err)
	assert.Equal(t, "Europe/Kyiv", zone.ID())
}

func TestZoneOf(t *testing.T) {
	for want, location := range map[string]*time.Location{
		"UTC":          time.FixedZone("GMT", 0),
		"Asia/Kolkata": mustZone(t, "Asia/Calcutta").Location(),
		"Etc/GMT+5":    mustZone(t, "Etc/GMT+5").Location(),
		"+01:00":       time.FixedZone("CET", 3600),
		"-03:30":       time.FixedZone("UTC", -12600),
	} {
		zone, err := ZoneOf(location, time.Unix(1.7e9, 0))
		require.NoError(t, err)
		assert.Equal(t, want, zone.ID())
	}
	_, err := ZoneOf(time.FixedZone("", 61), time.Unix(0, 0))
	assert.ErrorContains(t, err, "whole minutes")
}

// goZones returns Go's own data, which leaves to a rule what the machine's lists.
func goZones(t *testing.T) fs.FS {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	require.NoError(t, err)
	files, err := zip.OpenReader(filepath.Join(strings.TrimSpace(string(root)), "lib", "time", "zoneinfo.zip"))
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { assert.NoError(t, files.Close()) })
	return files
}

func TestChangesAgreeWithASearchOfEachDay(t *testing.T) {
	files := goZones(t)
	for _, id := range []string{"America/New_York", "America/Ciudad_Juarez", "America/Nuuk", "Pacific/Apia", "Africa/Casablanca", "Australia/Sydney", "Europe/Dublin"} {
		data, err := fs.ReadFile(files, id)
		require.NoError(t, err)
		location, err := time.LoadLocationFromTZData(id, data)
		require.NoError(t, err)
		for _, zone := range []Zone{{named: &namedZone{id, id, location}}, mustZone(t, id)} {
			checkChanges(t, zone, dateOf(2005, 1, 1), dateOf(2042, 1, 1))
			checkChanges(t, zone, dateOf(275755, 1, 1), maxDays)
		}
	}
}

func checkChanges(t *testing.T, zone Zone, from, to Date) {
	var last int64
	for day := int64(from) * secondsPerDay; day < int64(to)*secondsPerDay; day += secondsPerDay {
		next, found := zone.nextChange(day, day+secondsPerDay)
		if found != (zone.offsetAt(day) != zone.offsetAt(day+secondsPerDay)) {
			require.Fail(t, "a change is missed or invented", "%s, %v", zone.ID(), time.Unix(day, 0))
		}
		if !found {
			continue
		}
		if last != 0 {
			forwards, _ := zone.nextChange(last, maxSeconds)
			backwards, _ := zone.lastChange(next - 1)
			require.Equal(t, [2]int64{next, last}, [2]int64{forwards, backwards}, zone.ID())
		}
		last = next
	}
}
