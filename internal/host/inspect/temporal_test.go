package inspect_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
)

func TestTemporalValues(t *testing.T) {
	rt := pith.New()
	for src, want := range map[string]string{
		`new Temporal.ZonedDateTime(1n, "UTC")`:                   "Temporal.ZonedDateTime 1970-01-01T00:00:00.000000001+00:00[UTC]",
		`({ttl: Temporal.Duration.from({hours: 1})})`:             "{ ttl: Temporal.Duration PT1H }",
		`new (class Alarm extends Temporal.PlainTime {})(7)`:      "Alarm Temporal.PlainTime 07:00:00",
		`Object.assign(new Temporal.PlainMonthDay(3, 5), {a: 1})`: "Temporal.PlainMonthDay 03-05 { a: 1 }",
	} {
		assert.Equal(t, want, show(t, rt, src), src)
	}
}
