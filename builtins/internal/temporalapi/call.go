package temporalapi

import (
	"errors"
	"math"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// A call is one call of a built-in. It keeps its first error. After that its
// methods run no script, and return values that are harmless to compute with, so
// that an algorithm reads as a list of the specification's steps.
type call struct {
	r   *vm.Realm
	err error
}

const (
	// callSteps is what the arithmetic of one call costs.
	callSteps = 64
	// maxText is far longer than any date or name. The parsers cannot be interrupted.
	maxText = 1 << 16
)

func (c *call) check(err error) {
	if c.err != nil || err == nil {
		return
	}
	switch e, ok := errors.AsType[*temporal.Error](err); {
	case !ok:
		c.err = err
	case e.IsTypeError:
		c.typeErrorf("%s", e.Message)
	default:
		c.rangeErrorf("%s", e.Message)
	}
}

func (c *call) rangeErrorf(format string, args ...any) {
	if c.err == nil {
		c.err = c.r.RangeErrorf(format, args...)
	}
}

func (c *call) typeErrorf(format string, args ...any) {
	if c.err == nil {
		c.err = c.r.TypeErrorf(format, args...)
	}
}

func (c *call) finish(result vm.Value) (vm.Value, error) {
	if c.err != nil {
		c.r.RecordSteps(callSteps)
		return vm.Undefined, c.err
	}
	return result, c.r.Step(callSteps)
}

func (c *call) newString(text string) vm.Value { return c.r.NewASCII(text).Value() }

// A name is a property that Temporal reads.
type name struct {
	text string
	key  vm.Key
}

func staticName(text string) *name { return &name{text, vm.StaticKey(text)} }

// get reads a property of o, or returns undefined if o is nil.
func (c *call) get(o *vm.Object, property *name) vm.Value {
	if c.err != nil || o == nil {
		return vm.Undefined
	}
	v, err := c.r.Get(o, property.key)
	if c.err = err; err != nil {
		return vm.Undefined
	}
	return v
}

// text is ToString.
func (c *call) text(v vm.Value) string {
	if c.err != nil {
		return ""
	}
	s, err := c.r.ToString(v)
	if c.err = err; err != nil {
		return ""
	}
	if s.Len() > maxText {
		c.rangeErrorf("a string of %d characters is too long for Temporal", s.Len())
		return ""
	}
	c.err = c.r.Step(s.Len())
	return s.String()
}

// onlyText returns v, which must be a string. what is all that could be given.
func (c *call) onlyText(v vm.Value, what string) string {
	if v.IsString() {
		return c.text(v)
	}
	if c.err == nil {
		c.typeErrorf("expected %s, not %s", what, vm.Describe(v))
	}
	return ""
}

// primitiveText is onlyText for v or what it converts to.
func (c *call) primitiveText(v vm.Value, what string) string {
	if c.err == nil {
		v, c.err = c.r.ToPrimitive(v, vm.HintString)
	}
	return c.onlyText(v, what)
}

// finite is ToNumber for what must be finite. The result is never -0.
func (c *call) finite(v vm.Value, what string) float64 {
	if c.err != nil {
		return 0
	}
	n, err := c.r.ToNumber(v)
	if c.err = err; err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		c.rangeErrorf("%s must be a finite number, not %s", what, vm.Describe(v))
		return 0
	}
	if n == 0 {
		return 0
	}
	return n
}

// whole is ToIntegerIfIntegral.
func (c *call) whole(v vm.Value, what string) float64 {
	n := c.finite(v, what)
	if n != math.Trunc(n) {
		c.rangeErrorf("%s must be a whole number, not %v", what, n)
		return 0
	}
	return n
}

// integer is ToIntegerWithTruncation. It brings a huge number within an int64,
// keeping its place in the cycle of leap years, which PlainMonthDay looks at.
func (c *call) integer(v vm.Value, what string) int64 {
	const huge = 400 * 1e10
	n := c.finite(v, what)
	if math.Abs(n) > huge {
		n = math.Copysign(huge, n) + math.Mod(math.Trunc(n), 400)
	}
	return int64(n)
}

// positive is ToPositiveIntegerWithTruncation.
func (c *call) positive(v vm.Value, what string) int64 {
	n := c.integer(v, what)
	if n < 1 {
		c.rangeErrorf("%s must be at least 1, not %d", what, n)
	}
	return max(n, 1)
}

// parse reads v, which must be a string, given for a value of the named class.
func (c *call) parse(v vm.Value, class string, syntax temporal.Syntax) temporal.Parsed {
	if !v.IsString() {
		c.typeErrorf("cannot make a Temporal.%s of %s", class, vm.Describe(v))
	}
	p, err := temporal.Parse(c.text(v), syntax)
	c.check(err)
	return p
}
