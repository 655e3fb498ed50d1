package calendar

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/temporal"
)

func TestKnownDates(t *testing.T) {
	for _, c := range []struct {
		id   string
		date temporal.Date
		era  string
		year int64
		code string
		day  int64
	}{
		{"buddhist", isoDate(2024, 3, 5), "be", 2024 + 543, "M03", 5},
		{"chinese", isoDate(2020, 5, 23), "", 2020, "M04L", 1},
		{"chinese", isoDate(2027, 2, 6), "", 2027, "M01", 1},
		{"chinese", isoDate(2033, 12, 22), "", 2033, "M11L", 1},
		{"coptic", isoDate(2024, 3, 5), "am", 1740, "M06", 26},
		{"dangi", isoDate(2027, 2, 7), "", 2027, "M01", 1},
		{"ethioaa", isoDate(2024, 3, 5), "aa", 7516, "M06", 26},
		{"ethiopic", isoDate(2023, 9, 11), "am", 2015, "M13", 6},
		{"gregory", isoDate(0, 12, 31), "bce", 0, "M12", 31},
		{"hebrew", isoDate(2024, 3, 5), "am", 5784, "M05L", 25},
		{"indian", isoDate(2024, 3, 21), "shaka", 1946, "M01", 1},
		{"islamic-civil", isoDate(2024, 3, 5), "ah", 1445, "M08", 24},
		{"islamic-tbla", isoDate(2024, 3, 5), "ah", 1445, "M08", 25},
		{"islamic-umalqura", isoDate(2024, 3, 11), "ah", 1445, "M09", 1},
		{"japanese", isoDate(2019, 4, 30), "heisei", 2019, "M04", 30},
		{"persian", isoDate(2024, 3, 20), "ap", 1403, "M01", 1},
		{"roc", isoDate(1911, 12, 31), "broc", 0, "M12", 31},
	} {
		got := Find(c.id).Describe(c.date)
		assert.Equal(t, []any{c.era, c.year, c.code, c.day}, []any{got.Era, got.Year, got.MonthCode.String(), got.Day}, c.id)
	}
}

// The search for a year ends only if this holds, above all where a table meets a formula.
func TestEachYearStartsWhereTheLastEnds(t *testing.T) {
	for id, r := range all() {
		for _, first := range []int64{-maxYear, -100, 1200, maxYear - 1200} {
			for n := first; n < first+1200; n++ {
				y, next := r.year(n), r.year(n+1)
				if y.date(14, 1) != next.start || y.monthsBefore+y.months() != next.monthsBefore {
					t.Errorf("%s: %d does not meet %d", id, n, n+1)
				}
			}
		}
	}
}

func TestDatesAndDifferencesGoBothWays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, id := range IDs() {
		r := Find(id)
		for i := range 400 {
			span := []int64{800, 40_000, 100_000_000}[i%3]
			from, to := temporal.Date(random.Int64N(2*span)-span), temporal.Date(random.Int64N(2*span)-span)
			back, err := r.Resolve(temporal.CalendarOf(r).Fields(from, temporal.FullDate), temporal.FullDate, temporal.Reject)
			require.NoError(t, err)
			require.Equal(t, from, back, id)
			for _, unit := range []temporal.Unit{temporal.Year, temporal.Month} {
				sum, err := r.Add(from, r.Until(from, to, unit), temporal.Constrain)
				require.NoError(t, err)
				require.Equal(t, to, sum, id)
			}
		}
	}
}
