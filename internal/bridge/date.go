package bridge

import (
	"math"
	"time"

	"github.com/pith/pith/internal/vm"
)

// date ties a Date to a time.Time. Its wrapper's object is the Date.
type date struct {
	w wrapper
	// time is what the Date shows, with its nanoseconds and zone.
	time time.Time
}

// maxDateSeconds is how far from 1970 a Date reaches.
const maxDateSeconds = 8.64e12

func (c *class) newDate(p address) *wrapper {
	d := &date{w: wrapper{class: c, p: p}, time: *at[time.Time](p)}
	ms := math.NaN()
	if seconds := d.time.Unix(); seconds >= -maxDateSeconds && seconds <= maxDateSeconds {
		ms = float64(d.time.UnixMilli())
	}
	o, data := c.b.r.NewDate(ms)
	d.w.self, data.Host = o, d
	return &d.w
}

func dateOf(w *wrapper) *date { return w.self.Payload().(*vm.Date).Host.(*date) }

// shows reports whether the time at p is still the one that d was made for.
func (d *date) shows(p address) bool {
	return d.w.class.same(p, addressOf(&d.time))
}

// Trace implements vm.Tracer. A Date keeps alive the Go value in which its time lies.
func (d *date) Trace(c *vm.Census) {
	c.Add(wrapperSize)
	d.w.Trace(c)
}

// SetTime implements vm.DateHost.
func (d *date) SetTime(r *vm.Realm, ms float64) error {
	w := &d.w
	switch {
	case w.class.readOnly:
		return r.TypeErrorf("cannot change a read-only Date; copy it with new Date(date)")
	case math.IsNaN(ms):
		return r.RangeErrorf("cannot make a time.Time an invalid date")
	}
	d.time = time.UnixMilli(int64(ms)).In(d.time.Location())
	w.sync()
	*at[time.Time](w.p) = d.time
	w.commit()
	return nil
}

// timeOf returns the time of a Date, or false if it is invalid.
func timeOf(r *vm.Realm, data *vm.Date) (time.Time, bool) {
	if d, ok := data.Host.(*date); ok {
		return d.time, true
	}
	if math.IsNaN(data.Time) {
		return time.Time{}, false
	}
	t := time.UnixMilli(int64(data.Time))
	if r.Location != nil {
		t = t.In(r.Location)
	}
	return t, true
}
