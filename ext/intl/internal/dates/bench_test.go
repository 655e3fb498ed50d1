package dates

import (
	"testing"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/datefmt"
)

// BenchmarkUncachedFormat asks for more formats than the process keeps.
func BenchmarkUncachedFormat(b *testing.B) {
	names, systems := cldr.Locales().Keys(""), cldr.Digits().Keys("")
	fields := datefmt.Skeleton{datefmt.Month: {Letter: 'M', Width: 4}, datefmt.Day: {Letter: 'd', Width: 1}, datefmt.Hour: {Letter: 'h', Width: 1}}
	for i := 0; b.Loop(); i++ {
		datefmt.For(datefmt.Spec{Locale: Locale{names[i%len(names)], "gregory", systems[i/len(names)%len(systems)]}, Fields: fields, Hour: 'H'})
	}
}
