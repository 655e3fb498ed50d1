package builtins_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"
	_ "time/tzdata" // so that the tests need nothing of the machine

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestTemporalNowObeysTheHost(t *testing.T) {
	clock := pith.WithClock(func() time.Time { return time.Date(2024, 3, 5, 23, 0, 0, 123456789, time.UTC) })
	for want, location := range map[string]*time.Location{
		"2024-03-05T23:00:00.123456789+00:00[UTC]":        time.UTC,
		"2024-03-06T08:00:00.123456789+09:00[Asia/Tokyo]": pithtest.Must(time.LoadLocation("Japan")),
		"2024-03-05T19:30:00.123456789-03:30[-03:30]":     time.FixedZone("somewhere", -12600),
	} {
		rt := pith.New(clock, pith.WithLocation(location))
		assert.Equal(t, want, pithtest.EvalOK(t, rt, `Temporal.Now.zonedDateTimeISO().toString()`).String())
		assert.Equal(t, "true", pithtest.EvalOK(t, rt, `Temporal.Now.plainTimeISO().hour === new Date().getHours()`).String())
	}
}

func TestTemporalDrawsStepsForText(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"long": "2024-03-05" + strings.Repeat("[a=b]", 10000)}, pith.WithStepLimit(20000))
	_, err := rt.Eval(`try { Temporal.PlainDate.from(long) } catch {}`)
	assert.ErrorIs(t, err, pith.ErrStepLimit)
}

func TestTemporalInRules(t *testing.T) {
	type order struct {
		Created time.Time `json:"created"`
	}
	rule, err := pith.CompileExpr[order, int](`created.toTemporalInstant().toZonedDateTimeISO("Asia/Tokyo").hour`)
	require.NoError(t, err)
	var group sync.WaitGroup
	for hour := range 4 {
		group.Go(func() {
			got, err := rule.Eval(t.Context(), order{time.Date(2024, 3, 5, hour, 0, 0, 0, time.UTC)})
			assert.NoError(t, err)
			assert.Equal(t, hour+9, got)
		})
	}
	group.Wait()

	for _, target := range []string{"Temporal", "Temporal.Now", "Temporal.Instant.prototype", "Temporal.Instant.from"} {
		pithtest.RuleFails[bool](t, fmt.Sprintf(`Reflect.set(%s, "left", 1)`, target), order{}, "read-only")
	}
}

func BenchmarkTemporal(b *testing.B) {
	for name, src := range map[string]string{
		"parse":  `Temporal.ZonedDateTime.from("2024-03-05T14:30:00+09:00[Asia/Tokyo]")`,
		"format": `z.toString()`,
		"add":    `z.add({months: 1, hours: 2})`,
		"until":  `z.until(later, {largestUnit: "years", smallestUnit: "minutes"})`,
		"hour":   `z.withTimeZone("Asia/Tokyo").hour`,
	} {
		b.Run(name, func(b *testing.B) {
			f := pithtest.EvalOK(b, pith.New(), `const z = new Temporal.ZonedDateTime(1709649000n * 10n ** 9n, "America/New_York"),
				later = z.add({hours: 12345}); () => `+src)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := f.Call(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
