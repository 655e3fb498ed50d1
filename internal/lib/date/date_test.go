package date

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/suite/nodetest"
)

func location(t testing.TB, name string) *time.Location {
	t.Helper()
	loc, err := time.LoadLocation(name)
	require.NoError(t, err)
	return loc
}

func TestGapsAndOverlaps(t *testing.T) {
	for _, c := range []struct{ zone, local, want string }{
		{"America/New_York", "2017-03-12T02:30", "2017-03-12T07:30:00.000Z"},
		{"America/New_York", "2017-11-05T01:30", "2017-11-05T05:30:00.000Z"},
		{"America/New_York", "2017-11-05T02:00", "2017-11-05T07:00:00.000Z"},
		{"Europe/Berlin", "2024-03-31T02:30", "2024-03-31T01:30:00.000Z"},
		{"Europe/Berlin", "2024-10-27T02:30", "2024-10-27T00:30:00.000Z"},
		{"Australia/Lord_Howe", "2024-04-07T01:45", "2024-04-06T14:45:00.000Z"},
		{"Pacific/Apia", "2011-12-30T12:00", "2011-12-30T22:00:00.000Z"},
		{"Pacific/Apia", "2011-12-31T00:00", "2011-12-30T10:00:00.000Z"},
	} {
		assert.Equal(t, c.want, ISOString(Parse(c.local, location(t, c.zone))), "%v", c)
	}
}

func TestEveryFormReadsBack(t *testing.T) {
	loc := time.FixedZone("", -(3*3600 + 1800))
	rng := rand.New(rand.NewPCG(1, 1))
	times := []float64{0, maxTime, -maxTime}
	for range 2000 {
		times = append(times, float64(rng.Int64N(2*maxTime/1000)-maxTime/1000)*1000,
			Fields{float64(rng.IntN(300) - 150), float64(rng.IntN(12)), float64(rng.IntN(31))}.Join())
	}
	for _, ms := range times {
		require.Equal(t, ms, Split(ms).Join())
		for _, text := range []string{String(ms, loc), UTCString(ms), ISOString(ms)} {
			require.Equal(t, ms, Parse(text, loc), text)
		}
	}
}

func TestLocalTimeAgreesWithNode(t *testing.T) {
	for _, name := range []string{"UTC", "America/New_York", "Europe/Berlin", "Australia/Sydney", "Asia/Kolkata"} {
		loc := location(t, name)
		rng := rand.New(rand.NewPCG(2, 2))
		inputs := make([]Fields, 3000)
		for i := range inputs {
			for field, span := range [...]int{40, 30, 40, 4, 100, 100, 2000} {
				inputs[i][field] = float64(rng.IntN(span) - 1)
			}
			inputs[i][Year] += 1981
		}
		want := nodetest.Map[[]string](t, name, `f => {
			const d = new Date(...f);
			return [d.toISOString(), d.toString(), d.toUTCString()]
		}`, inputs)
		for i, f := range inputs {
			ms := UTC(f.Join(), loc)
			require.Equal(t, want[i], []string{ISOString(ms), String(ms, loc), UTCString(ms)}, "%v in %s", f, name)
		}
	}
}

var (
	dateSamples = []string{
		"", "2024", "2024-03", "2024-03-05", "+002024-03-05", "-000001-03-05", "2024-3-5", "2024-02-30",
		"2024-13-01", "2024-03-32", "2024/03/05", "3/5/2024", "3/5/24", "3/5/50", "13/5/2024", "3.5.2024", "3-5-2024", "3/5", "5",
		"Mar 5 2024", "March 5, 2024", "Tue, 05 Mar 2024", "Tuesday, March 5th, 2024", "5-Mar-2024", "5 march 24", "Mar 2024",
		"2024 Mar 5", "Mar 5", "Sept. 5, 2024", "foo 1", "foo1", "20240305", "+275760-09-13", "1 2 3 4", " 2024-03-05", "Mar",
	}
	clockSamples = []string{
		"", " ", "T", "T15", "T15:04", "t15:04:05", "T15:04:05.6", "T15:04:05.678912345678", "T15:04:05.", "T24:00", "T24:00:01",
		"T25:00", "T5:04", "T15:60", " 15:04", " 15:04:05.078", ", 3:04:05 PM", " 3:04pm", " 12:00 am", " 13:00 pm", " 3 PM",
		" 3:04\u202fPM", " 24:00", " 15:04:60", " 15:", " 15::05", " 15:04:05:678", " at 15:04", " 15:04.5",
	}
	zoneSamples = []string{
		"", "Z", "z", " Z", " UTC", " GMT", " GMT+0530", " GMT-8", " UTC+5:30", "+05:30", "-0800", " -08:00", "+05", "+24:00",
		" EST", " pdt", " CET", " GMT+0100 (Central (European) Time)", " (note", ")", " +", " +12345", " junk",
	}
)

func TestParseAgreesWithNode(t *testing.T) {
	var inputs []string
	for _, day := range dateSamples {
		for _, clock := range clockSamples {
			for _, zone := range zoneSamples {
				inputs = append(inputs, day+clock+zone)
			}
		}
	}
	loc := time.FixedZone("", 5*3600)
	want := nodetest.Map[string](t, "Etc/GMT-5", `s => String(Date.parse(s))`, inputs)
	var differences []string
	for i, s := range inputs {
		if got := numtext.Format(Parse(s, loc)); got != want[i] {
			differences = append(differences, s+": "+got+", not "+want[i]+"\n")
		}
	}
	assert.Empty(t, differences[:min(len(differences), 40)], "%d in all", len(differences))
}

func FuzzParse(f *testing.F) {
	for i, day := range dateSamples {
		f.Add(day + clockSamples[i%len(clockSamples)] + zoneSamples[i%len(zoneSamples)])
	}
	loc := location(f, "America/New_York")
	f.Fuzz(func(t *testing.T, s string) {
		if ms := Parse(s, loc); !math.IsNaN(ms) {
			require.Equal(t, ms, Parse(ISOString(ms), loc))
		}
	})
}

func TestYearZeroHasNoNegativeForm(t *testing.T) {
	assert.True(t, math.IsNaN(Parse("-000000-03-05", time.UTC)))
}
