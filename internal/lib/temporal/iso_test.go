package temporal

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDatesAgreeWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 5000 {
		d := Date(random.Int64N(2*maxDays) - maxDays)
		if i < 1500 {
			d = Date(10000 + i) // around February 2000
		}
		want := time.Unix(int64(d)*secondsPerDay, 0).UTC()
		year, month, day := d.ISO()
		weekYear, week := d.ISOWeek()
		wantWeekYear, wantWeek := want.ISOWeek()
		require.Equal(t,
			[]int{want.Year(), int(want.Month()), want.Day(), int(want.Weekday()), want.YearDay(), wantWeekYear, wantWeek},
			[]int{int(year), int(month), int(day), int(d.DayOfWeek() % 7), int(isoRules{}.Describe(d).DayOfYear), int(weekYear), int(week)})
		require.Equal(t, d, dateOf(year, month, day))
	}
}

func TestAddingADifferenceLeadsToItsEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	zone := mustZone(t, "Australia/Lord_Howe")
	moment := func() ZonedDateTime {
		return Instant{NanosOf(1.6e18 + random.Int64N(800*nsPerDay))}.In(zone, Calendar{})
	}
	for range 2000 {
		from, to := moment(), moment()
		how := Difference{Unit(random.IntN(int(Second))), Rounding{Unit: Nanosecond, Increment: 1}}
		d, err := from.Until(to, how)
		require.NoError(t, err)
		end, err := from.Add(d, Constrain)
		require.NoError(t, err)
		require.Equal(t, to.String(), end.String(), "%s + %s", from, d)

		d, err = from.Plain().Until(to.Plain(), how)
		require.NoError(t, err)
		plainEnd, err := from.Plain().Add(d, Constrain)
		require.NoError(t, err)
		require.Equal(t, to.Plain(), plainEnd, "%s + %s", from.Plain(), d)
	}
}

func TestRoundingModes(t *testing.T) {
	for mode, want := range map[Mode][]int64{
		Trunc: {-20, -10, 10, 10, 20}, Expand: {-30, -20, 20, 20, 30}, Ceil: {-20, -10, 20, 20, 30}, Floor: {-30, -20, 10, 10, 20},
		HalfTrunc: {-20, -20, 10, 10, 20}, HalfExpand: {-30, -20, 10, 20, 30}, HalfCeil: {-20, -20, 10, 20, 30},
		HalfFloor: {-30, -20, 10, 10, 20}, HalfEven: {-20, -20, 10, 20, 20},
	} {
		for i, n := range []int64{-25, -16, 14, 15, 25} {
			assert.Equal(t, NanosOf(want[i]), mode.round(NanosOf(n), NanosOf(10)), "%s of %d", ModeNames[mode], n)
			assert.Equal(t, NanosOf(-want[i]), mode.Negate().round(NanosOf(-n), NanosOf(10)), "%s of %d", ModeNames[mode], n)
		}
	}
}
