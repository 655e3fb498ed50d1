package vm

// Date is the payload of a Date.
type Date struct {
	// Time is in milliseconds since 1970, or NaN.
	Time float64
	// Host is set for a Date that came from Go.
	Host DateHost
}

// DateHost ties a Date to the Go value that it came from.
type DateHost interface {
	Tracer
	// SetTime hears of a new time before it is stored, and may refuse it.
	SetTime(r *Realm, t float64) error
}

// Trace implements Tracer.
func (d *Date) Trace(c *Census) {
	if d.Host != nil {
		d.Host.Trace(c)
	}
}

// NewDate returns a Date for the time value t.
func (r *Realm) NewDate(t float64) (*Object, *Date) {
	o, d := NewWith[Date](r, r.Intrinsic(&DatePrototype))
	d.Time = t
	return o, d
}

// Set changes d's time, as every setter must.
func (d *Date) Set(r *Realm, t float64) error {
	if d.Host != nil {
		if err := d.Host.SetTime(r, t); err != nil {
			return err
		}
	}
	d.Time = t
	return nil
}
