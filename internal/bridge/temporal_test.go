package bridge_test

import (
	"testing"
	"time"
	_ "time/tzdata" // so that the tests need nothing of the machine

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestTemporalValuesDecode(t *testing.T) {
	type lease struct {
		Start time.Time     `json:"start"`
		End   *time.Time    `json:"end"`
		TTL   time.Duration `json:"ttl"`
	}
	got := &lease{}
	rt := pithtest.RuntimeWith(t, map[string]any{"lease": got, "twice": func(d time.Duration) string { return (2 * d).String() }})
	pithtest.EvalOK(t, rt, `lease.start = Temporal.Instant.from("1969-12-31T23:59:59.000000001Z")
		lease.end = Temporal.ZonedDateTime.from("2024-03-05T14:30:00.123456789[Asia/Tokyo]")
		lease.ttl = Temporal.Duration.from("-P1DT0.000000001S")`)
	assert.Equal(t, time.Unix(-1, 1).UTC(), got.Start)
	assert.Equal(t, "2024-03-05T14:30:00.123456789+09:00 Asia/Tokyo", got.End.Format(time.RFC3339Nano)+" "+got.End.Location().String())
	assert.Equal(t, -24*time.Hour-1, got.TTL)
	assert.Equal(t, "3h0m0s", pithtest.EvalOK(t, rt, `twice(Temporal.Duration.from({minutes: 90}))`).String())
	assert.Equal(t, "true", pithtest.EvalOK(t, rt, `lease.start instanceof Date`).String())

	for src, want := range map[string]string{
		`{ttl: Temporal.Duration.from("P1M")}`:            "ttl: cannot use Temporal.Duration P1M as time.Duration: months have no fixed length",
		`{ttl: Temporal.Duration.from({hours: 2562048})}`: "longer than 292 years",
		`{ttl: new Temporal.Instant(0n)}`:                 "cannot use Temporal.Instant 1970-01-01T00:00:00Z as time.Duration",
		`{start: Temporal.PlainDate.from("2024-03-05")}`:  "it has no time zone; use toZonedDateTime",
		`new Temporal.Duration()`:                         "cannot use Temporal.Duration PT0S as bridge_test.lease",
	} {
		_, err := pith.As[lease](pithtest.EvalOK(t, rt, "("+src+")"))
		assert.ErrorContains(t, err, want, src)
	}
}

func TestTemporalValuesExport(t *testing.T) {
	got, err := pith.As[[]any](pithtest.EvalOK(t, pith.New(), `[new Temporal.Instant(1n), new Temporal.ZonedDateTime(1n, "+05:30"),
		Temporal.Duration.from("PT1H"), Temporal.Duration.from("P1M"), new Temporal.PlainTime]`))
	require.NoError(t, err)
	assert.Equal(t, []any{time.Unix(0, 1).UTC(), time.Unix(0, 1).In(time.FixedZone("", 19800)), time.Hour}, got[:3])
	assert.IsType(t, pith.Value{}, got[3])
	assert.IsType(t, pith.Value{}, got[4])
}

func TestTemporalValuesAsResultsOfRules(t *testing.T) {
	pithtest.RuleGives(t, `Temporal.Duration.from({minutes: 90})`, struct{}{}, 90*time.Minute)
	pithtest.RuleGives(t, `new Temporal.Duration(0, 0, 0, 0, 1)`, struct{}{}, time.Hour)
	pithtest.RuleGives(t, `Temporal.Instant.from("1970-01-01T00:00:01Z")`, struct{}{}, time.Unix(1, 0).UTC())
	pithtest.RuleGives(t, `new Temporal.Instant(1n)`, struct{}{}, time.Unix(0, 1).UTC())
}
