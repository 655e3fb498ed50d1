package bridge

import (
	"time"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// decodeTemporal decodes a Temporal object as a time.Time or a time.Duration.
func decodeTemporal(t *Type, p address, v vm.Value, data vm.AnyTemporal) error {
	value := data.TemporalValue()
	switch t.base {
	case KindTime:
		switch value := value.(type) {
		case interface{ Go() time.Time }:
			*at[time.Time](p) = value.Go()
			return nil
		case temporal.PlainDate, temporal.PlainDateTime:
			return mismatch(v, t, "it has no time zone; use toZonedDateTime")
		}
	case KindDuration:
		if d, ok := value.(temporal.Duration); ok {
			length, err := d.Go()
			if err != nil {
				return mismatch(v, t, err.Error())
			}
			*at[time.Duration](p) = length
			return nil
		}
	}
	if t.base == KindString || t.base == KindText || t.unmarshalsText && t.base != KindTime {
		return mismatch(v, t, "use toString()")
	}
	return mismatch(v, t, "")
}

// exportTemporal returns a time.Time or a time.Duration, or nil if neither can hold the value.
func exportTemporal(data vm.AnyTemporal) any {
	switch value := data.TemporalValue().(type) {
	case interface{ Go() time.Time }:
		return value.Go()
	case temporal.Duration:
		if length, err := value.Go(); err == nil {
			return length
		}
	}
	return nil
}

func describeTemporal(data vm.AnyTemporal) string {
	value := data.TemporalValue()
	return temporal.ClassOf(value) + " " + value.String()
}
