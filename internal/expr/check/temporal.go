package check

import (
	"strings"

	"github.com/pith/pith/internal/vm"
)

// addTemporal types the classes of Temporal.
func (lib *library) addTemporal(r *vm.Realm) {
	get := func(o *vm.Object, name string) *vm.Object {
		v, _ := r.Get(o, r.TextKey(name))
		return v.Object()
	}
	namespace, members := get(r.Global(), "Temporal"), lib.global.members["Temporal"].builtIn.members
	instances := map[string]typ{}
	for name := range strings.FieldsSeq("Duration Instant PlainDate PlainDateTime PlainMonthDay PlainTime PlainYearMonth ZonedDateTime") {
		class := describe(r, "Temporal."+name, get(get(namespace, name), "prototype"))
		instances[name] = typ{kinds: kindObject, form: formInstance, sort: sortTemporal, builtIn: class}
		members[name] = typ{kinds: kindObject, form: formGlobal, builtIn: describe(r, class.name, get(namespace, name))}
	}
	now := describe(r, "Temporal.Now", get(namespace, "Now"))
	members["Now"] = typ{kinds: kindObject, form: formGlobal, builtIn: now}

	text, number, truth := only(kindString), only(kindNumber), only(kindBoolean)
	returns := func(owner *builtIn, result typ, names string) {
		for name := range strings.FieldsSeq(names) {
			if method := owner.members[name].builtIn; method != nil {
				method.result = result
			}
		}
	}
	holds := func(class *builtIn, t typ, names string) {
		for name := range strings.FieldsSeq(names) {
			if _, ok := class.members[name]; ok {
				t.origin = "Temporal." + name
				class.members[name] = t
			}
		}
	}
	for name, self := range instances {
		class, constructor := self.builtIn, members[name].builtIn
		constructor.instance = &self
		returns(constructor, self, "from fromEpochMilliseconds fromEpochNanoseconds")
		returns(constructor, number, "compare")
		returns(class, self, "abs add negated round startOfDay subtract with withCalendar withPlainTime withTimeZone")
		returns(class, instances["Duration"], "since until")
		returns(class, truth, "equals")
		returns(class, number, "total")
		returns(class, text, "toJSON toLocaleString toString")
		for other, t := range instances {
			returns(class, t, "to"+other+" to"+other+"ISO")
		}
		holds(class, number, `year month day hour minute second millisecond microsecond nanosecond dayOfWeek dayOfYear daysInWeek daysInMonth
			daysInYear monthsInYear hoursInDay epochMilliseconds offsetNanoseconds sign years months weeks days hours minutes seconds
			milliseconds microseconds nanoseconds`)
		holds(class, text, "calendarId monthCode offset timeZoneId")
		holds(class, truth, "blank inLeapYear")
		holds(class, only(kindBigInt), "epochNanoseconds")
		returns(now, self, strings.ToLower(name[:1])+name[1:]+" "+strings.ToLower(name[:1])+name[1:]+"ISO")
	}
	returns(now, text, "timeZoneId")
	returns(lib.classes["Date"], instances["Instant"], "toTemporalInstant")
}

// isTemporal reports whether t's objects are of one of the classes named.
func (t typ) isTemporal(names ...string) bool {
	for _, name := range names {
		if t.sort == sortTemporal && t.builtIn != nil && t.builtIn.name == "Temporal."+name {
			return true
		}
	}
	return false
}

// temporalOrder returns the source of o, which compares Temporal values, by their class's compare.
func (c *checker) temporalOrder(o operation, x operand) string {
	if x.builtIn == nil || x.isTemporal("PlainMonthDay") {
		return ""
	}
	class := strings.TrimPrefix(x.builtIn.name, "Temporal.")
	left, leftFits := c.asTemporal(o.left, class)
	right, rightFits := c.asTemporal(o.right, class)
	if !leftFits || !rightFits {
		return ""
	}
	return x.builtIn.name + ".compare(" + left + ", " + right + ") " + string(o.operator) + " 0"
}
