package inspect

import (
	"strings"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// temporalText gives any subclass, the class and the ISO 8601 text.
func temporalText(data vm.AnyTemporal, c class) string {
	value := data.TemporalValue()
	name := temporal.ClassOf(value)
	return joinWords(c.unless(strings.TrimPrefix(name, "Temporal.")), name+" "+value.String())
}
