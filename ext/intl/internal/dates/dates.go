// Package dates gives package datefmt the locales of CLDR.
package dates

import (
	_ "embed" // for file
	"iter"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/calendar"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/dates/inherit"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
)

// file has three sections for each locale. "gregory" has the keys of datefmt.Data,
// "calendars" has them after another calendar's name, and "zones" has names of zones.
//
//go:generate go run ./generate
//go:embed dates.bin
var file string

var store = cldr.Store{File: file}

// Locale implements datefmt.Locale. Its fields must be available and canonical.
type Locale struct{ Name, Calendar, NumberingSystem string }

// Open implements datefmt.Locale.
func (l Locale) Open() datefmt.Data {
	d := &data{Locale: l, gregorian: store.Bundle("gregory", l.Name), zoneNamer: zoneNamer{locale: l.Name}}
	name := l.Calendar
	switch {
	case name == "gregory":
		return d
	case name == "ethioaa":
		name = "ethiopic-amete-alem"
	case strings.HasPrefix(name, "islamic"):
		name = "islamic"
	}
	d.others, d.chain = store.Bundle("calendars", l.Name), inherit.Chain(name)
	return d
}

type data struct {
	Locale
	zoneNamer
	gregorian, others cldr.Bundle
	// chain is nil for the Gregorian calendar.
	chain []string
}

func (d *data) Calendar() temporal.CalendarRules {
	if id := d.Locale.Calendar; id != "gregory" && id != "iso8601" {
		return calendar.Find(id)
	}
	return datefmt.Gregorian
}

func (d *data) Get(key string) string {
	switch kind, rest, _ := strings.Cut(key, "/"); kind {
	case "digits":
		return cldr.Digits().Get(d.NumberingSystem)
	case "decimal":
		return numbers.DecimalSeparator(d.Name, d.NumberingSystem)
	case "field":
		return cldr.Text.Bundle("fields", d.Name).Get("long/" + rest)
	}
	for _, name := range d.chain {
		if value := d.others.Get(name + "/" + key); value != "" {
			return value
		}
	}
	if d.chain != nil && inherit.IsPattern(key) {
		return ""
	}
	return d.gregorian.Get(key)
}

func (d *data) All(prefix string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		if d.chain == nil {
			yieldAll(d.gregorian, prefix, yield)
		}
		for _, name := range d.chain {
			if !yieldAll(d.others, name+"/"+prefix, yield) {
				return
			}
		}
	}
}

func hides(nearer cldr.Bundle, prefix, key string) bool {
	return slices.ContainsFunc(nearer, func(t cldr.Table) bool {
		_, found := t.Find(prefix + key)
		return found
	})
}

// yieldAll gives a locale's own entries before those that it inherits.
func yieldAll(b cldr.Bundle, prefix string, yield func(string, string) bool) bool {
	for i, table := range b {
		for key, value := range table.All(prefix) {
			if value != "" && !hides(b[:i], prefix, key) && !yield(key, value) {
				return false
			}
		}
	}
	return true
}
