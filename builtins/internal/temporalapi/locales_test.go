package temporalapi_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/builtins/internal/temporalapi"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// buddhist is ISO's calendar, 543 years on.
type buddhist struct{ temporal.CalendarRules }

func (buddhist) ID() string { return "buddhist" }

func (b buddhist) Describe(d temporal.Date) temporal.CalendarDate {
	date := b.CalendarRules.Describe(d)
	date.Year += 543
	return date
}

type locales struct{}

func (locales) TemporalCalendar(id string) temporal.CalendarRules {
	if id == "buddhist" {
		return buddhist{temporal.Calendar{}.Rules()}
	}
	return nil
}

func (locales) TemporalToLocaleString(r *vm.Realm, value fmt.Stringer, _ vm.Args) (vm.Value, error) {
	return r.NewString("on " + value.String()).Value(), nil
}

func TestALibraryBringsCalendarsAndLocales(t *testing.T) {
	lib := vm.NewLateLibrary()
	lib.Owner = temporalapi.Locales(locales{})
	r := builtins.NewRealm(vm.Config{Libraries: builtins.Libraries().With(lib)})
	defer r.End(r.Begin(t.Context()))
	must := func(v vm.Value, err error) vm.Value {
		require.NoError(t, err)
		return v
	}

	class := must(r.GetV(temporalapi.Namespace(r), r.TextKey("PlainDate")))
	date := must(r.Invoke(class, r.TextKey("from"), r.NewString("2024-03-05[u-ca=Buddhist]").Value()))
	assert.Equal(t, 2567.0, must(r.GetV(date, r.TextKey("year"))).Float())
	assert.Equal(t, "on 2024-03-05[u-ca=buddhist]", must(r.Invoke(date, r.TextKey("toLocaleString"))).Str().String())
	_, err := r.Invoke(date, r.TextKey("until"), r.NewString("2024-03-05").Value())
	assert.ErrorContains(t, err, "between the calendars buddhist and iso8601")
}
