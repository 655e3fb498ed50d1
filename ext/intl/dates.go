package intl

import "github.com/pith/pith/internal/vm"

func addDateMethods(*vm.Library) {}

func defineDateTimeFormat(*vm.Library) {}

// availableCalendars is AvailableCalendars, canonical and in order.
func availableCalendars() []string { return []string{"gregory", "iso8601"} }

// availableTimeZones is AvailablePrimaryTimeZoneIdentifiers.
func availableTimeZones() []string { return []string{"UTC"} }
