package builtins

import (
	"cmp"
	"math"
	"time"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/vm"
)

// dateLocaleSteps pays for finding a pattern and writing by it.
const dateLocaleSteps = 200

// dateLocaleMethod writes American English whatever the locale: the data of the others
// is in ext/intl, which replaces these methods.
func dateLocaleMethod(name string, kind ecma402.DateKind) vm.Member {
	return vm.Method(name, 0, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		d, err := dateThis(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		t := d.Time
		if math.IsNaN(t) {
			return r.NewASCII(date.Invalid).Value(), nil
		}
		c := ecma402.Call{R: r}
		cycle, _ := c.FirstLocale(args.At(0)).Keyword("hc")
		o := c.DateOptions(args.At(1), kind, ecma402.Zone{})
		if !c.Step(dateLocaleSteps) {
			return vm.Undefined, c.Err
		}
		format := datefmt.For(o.Spec(datefmt.English, o.HourLetter(cmp.Or(o.HourCycle, cycle), 'h', 'h'), kind))
		return c.NewString(string(format.Append(make([]byte, 0, 96), o.Zone.At(time.UnixMilli(int64(t))), nil))), nil
	})
}
