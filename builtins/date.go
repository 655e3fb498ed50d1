package builtins

import (
	"math"
	"time"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/vm"
)

var (
	dateConstructor, dateToUTCStringFunction vm.Intrinsic

	dateKeyToISOString = vm.StaticKey("toISOString")
)

// dateTextSteps is what reading or writing a date's text costs.
const dateTextSteps = 16

func defineDate(lib *vm.Library) {
	lib.Define(&dateToUTCStringFunction, vm.Spec{Function: vm.Function{
		Name: "toUTCString",
		Call: dateFormatter("toUTCString", func(t float64, _ *time.Location) string { return date.UTCString(t) }),
	}})
	lib.DefineClass(&dateConstructor, &vm.DatePrototype, vm.Class{
		Function: vm.Function{Name: "Date", Length: 7, Call: dateCall, Construct: dateConstruct},
		Statics: []vm.Member{
			vm.Method("now", 0, dateNow),
			vm.Method("parse", 1, dateParse),
			vm.Method("UTC", 7, dateUTC),
		},
		Members: append([]vm.Member{
			vm.Method("toString", 0, dateFormatter("toString", date.String)),
			vm.Method("toDateString", 0, dateFormatter("toDateString", date.DateString)),
			vm.Method("toTimeString", 0, dateFormatter("toTimeString", date.TimeString)),
			vm.Method("toISOString", 0, dateToISOString),
			vm.Link("toUTCString", &dateToUTCStringFunction),
			vm.Link("toGMTString", &dateToUTCStringFunction),
			dateLocaleMethod("toLocaleString", ecma402.DateAndTime),
			dateLocaleMethod("toLocaleDateString", ecma402.DateOnly),
			dateLocaleMethod("toLocaleTimeString", ecma402.TimeOnly),
			vm.Method("toJSON", 1, dateToJSON),
			vm.Method("@@toPrimitive", 1, dateToPrimitive).With(vm.Configurable),
		}, dateFieldMethods()...),
	})
}

func dateLocation(r *vm.Realm) *time.Location {
	if r.Location == nil {
		return time.Local
	}
	return r.Location
}

func dateCurrentTime(r *vm.Realm) float64 {
	now := r.Now
	if now == nil {
		now = time.Now
	}
	return date.TimeClip(float64(now().UnixMilli()))
}

func dateCall(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return r.NewASCII(date.String(dateCurrentTime(r), dateLocation(r))).Value(), r.Step(dateTextSteps)
}

func dateConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	var t float64
	var err error
	switch len(args) {
	case 0:
		t = dateCurrentTime(r)
	case 1:
		t, err = dateFromValue(r, args[0])
	default:
		t, err = dateFromFields(r, args)
		t = date.UTC(t, dateLocation(r))
	}
	if err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &vm.DatePrototype)
	if err != nil {
		return nil, err
	}
	o, d := vm.NewWith[vm.Date](r, proto)
	d.Time = date.TimeClip(t)
	return o, nil
}

func dateFromValue(r *vm.Realm, v vm.Value) (float64, error) {
	if d := vm.PayloadOf[vm.Date](v); d != nil {
		return d.Time, nil
	}
	v, err := r.ToPrimitive(v, vm.HintDefault)
	switch {
	case err != nil:
		return 0, err
	case v.IsString():
		return dateFromText(r, v.Str())
	}
	return r.ToNumber(v)
}

// dateMaxText is far longer than any date. The parser cannot be interrupted.
const dateMaxText = 1 << 16

func dateFromText(r *vm.Realm, s *vm.String) (float64, error) {
	if s.Len() > dateMaxText {
		return math.NaN(), nil
	}
	return date.Parse(s.String(), dateLocation(r)), r.Step(dateTextSteps + s.Len())
}

func dateFromFields(r *vm.Realm, args vm.Args) (float64, error) {
	fields := date.Fields{date.Day: 1}
	if _, err := dateReadNumbers(r, args, fields[:]); err != nil {
		return 0, err
	}
	fields[date.Year] = date.MakeFullYear(fields[date.Year])
	return fields.Join(), nil
}

// dateReadNumbers converts as many arguments as fit dst, and at least one.
func dateReadNumbers(r *vm.Realm, args vm.Args, dst []float64) (count int, err error) {
	count = min(max(len(args), 1), len(dst))
	for i := 0; i < count && err == nil; i++ {
		dst[i], err = r.ToNumber(args.At(i))
	}
	return count, err
}

func dateNow(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.Number(dateCurrentTime(r)), nil
}

func dateParse(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	t, err := dateFromText(r, s)
	return vm.Number(t), err
}

func dateUTC(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	t, err := dateFromFields(r, args)
	return vm.Number(date.TimeClip(t)), err
}

// dateThis returns the receiver of the method Date.prototype[name].
func dateThis(r *vm.Realm, this vm.Value, name string) (*vm.Date, error) {
	if d := vm.PayloadOf[vm.Date](this); d != nil {
		return d, nil
	}
	return nil, incompatible(r, this, "Date.prototype."+name)
}

func dateFormatter(name string, format func(t float64, loc *time.Location) string) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		d, err := dateThis(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return r.NewASCII(format(d.Time, dateLocation(r))).Value(), r.Step(dateTextSteps)
	}
}

func dateToISOString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	d, err := dateThis(r, this, "toISOString")
	if err != nil {
		return vm.Undefined, err
	}
	if math.IsNaN(d.Time) {
		return vm.Undefined, r.RangeErrorf("Invalid time value")
	}
	return r.NewASCII(date.ISOString(d.Time)).Value(), r.Step(dateTextSteps)
}

func dateToJSON(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := r.ToObject(this)
	if err != nil {
		return vm.Undefined, err
	}
	t, err := r.ToPrimitive(o.Value(), vm.HintNumber)
	if err != nil || t.IsNumber() && !numberIsFinite(t.Float()) {
		return vm.Null, err
	}
	return r.Invoke(o.Value(), dateKeyToISOString)
}

// dateToPrimitive is what makes a Date string-first under + and ==.
func dateToPrimitive(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, err := thisObject(r, this, "Date.prototype[Symbol.toPrimitive]")
	if err != nil {
		return vm.Undefined, err
	}
	if s := args.At(0).Str(); s != nil && s.Len() <= len("default") {
		switch s.String() {
		case "string", "default":
			return r.OrdinaryToPrimitive(o, vm.HintString)
		case "number":
			return r.OrdinaryToPrimitive(o, vm.HintNumber)
		}
	}
	return vm.Undefined, r.TypeErrorf(`the hint must be "default", "number" or "string", not %s`, vm.Describe(args.At(0)))
}
