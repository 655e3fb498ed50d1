// Package ecma402 is the part of ECMA-402 that needs no tables of CLDR: reading
// locales and options, and comparing and recasing strings. The core's toLocale…
// methods and ext/intl both stand on it.
package ecma402

import (
	"math"
	"slices"
	"strings"

	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

// Call is one call of a built-in. It keeps its first error. After that its methods
// run no script, and return values that are harmless to compute with, so that an
// algorithm reads as a list of the specification's steps.
type Call struct {
	R   *vm.Realm
	Err error
	// Buffer, if there is one, is room to write a result in, while no script runs.
	Buffer []byte
}

// Check keeps err, if it is the first.
func (c *Call) Check(err error) {
	if c.Err == nil {
		c.Err = err
	}
}

// Step draws n steps, and reports whether the call may go on.
func (c *Call) Step(n int) bool {
	if c.Err == nil {
		c.Err = c.R.Step(n)
	}
	return c.Err == nil
}

// RangeErrorf fails the call, unless it has failed.
func (c *Call) RangeErrorf(format string, args ...any) {
	if c.Err == nil {
		c.Err = c.R.RangeErrorf(format, args...)
	}
}

// TypeErrorf fails the call, unless it has failed.
func (c *Call) TypeErrorf(format string, args ...any) {
	if c.Err == nil {
		c.Err = c.R.TypeErrorf(format, args...)
	}
}

// Finish returns the result or the error.
func (c *Call) Finish(result vm.Value) (vm.Value, error) {
	if c.Err != nil {
		return vm.Undefined, c.Err
	}
	return result, nil
}

// NewString returns a short text as a value.
func (c *Call) NewString(text string) vm.Value { return c.R.NewString(text).Value() }

// CopyString is NewString for text in a buffer.
func (c *Call) CopyString(text []byte) vm.Value { return c.R.CopyText(text).Value() }

// Get reads a property of o, or returns undefined if o is nil.
func (c *Call) Get(o *vm.Object, name string) vm.Value {
	if o == nil || c.Err != nil {
		return vm.Undefined
	}
	v, err := c.R.Get(o, keyOf(c.R, name))
	if c.Err = err; err != nil {
		return vm.Undefined
	}
	return v
}

// ToString converts v, or returns the empty string.
func (c *Call) ToString(v vm.Value) (s *vm.String) {
	if c.Err == nil {
		s, c.Err = c.R.ToString(v)
	}
	if c.Err != nil {
		return c.R.NewASCII("")
	}
	return s
}

// ToNumber converts v, or returns 0.
func (c *Call) ToNumber(v vm.Value) (n float64) {
	if c.Err == nil {
		n, c.Err = c.R.ToNumber(v)
	}
	if c.Err != nil {
		return 0
	}
	return n
}

// Text is ToString for a name or a code, which cannot be long. The result may be
// part of a larger string, so clone what is to be kept.
func (c *Call) Text(v vm.Value, what string) string {
	s := c.ToString(v)
	if s.Len() > langtag.MaxLength {
		c.RangeErrorf("%s cannot be %d characters long", what, s.Len())
	}
	if !c.Step(s.Len() / 4) {
		return ""
	}
	return s.String()
}

// Options is GetOptionsObject. It returns nil for no options.
func (c *Call) Options(v vm.Value) *vm.Object {
	if !v.IsUndefined() && !v.IsObject() {
		c.TypeErrorf("the options must be an object, not %s", vm.Describe(v))
	}
	return v.Object()
}

// CoerceOptions is CoerceOptionsToObject. It returns nil for no options.
func (c *Call) CoerceOptions(v vm.Value) (o *vm.Object) {
	if v.IsNullish() {
		return c.Options(v)
	}
	if c.Err == nil {
		o, c.Err = c.R.ToObject(v)
	}
	return o
}

// TextOption reads an option that may be any short string.
func (c *Call) TextOption(o *vm.Object, name string) (text string, given bool) {
	v := c.Get(o, name)
	if v.IsUndefined() {
		return "", false
	}
	return strings.Clone(c.Text(v, name)), c.Err == nil
}

// Choice reads an option that is one of the choices.
func (c *Call) Choice(o *vm.Object, name, fallback string, choices ...string) string {
	v := c.Get(o, name)
	if v.IsUndefined() {
		return fallback
	}
	return c.ChoiceOf(v, name, fallback, choices...)
}

// ChoiceOf is Choice for a value that has been read. It returns fallback only on failure.
func (c *Call) ChoiceOf(v vm.Value, name, fallback string, choices ...string) string {
	text := c.Text(v, name)
	if i := slices.Index(choices, text); i >= 0 {
		return choices[i]
	}
	c.RangeErrorf("option %s cannot be %q: it takes %s", name, text, strings.Join(choices, ", "))
	return fallback
}

// Flag reads a boolean option.
func (c *Call) Flag(o *vm.Object, name string) (value, given bool) {
	v := c.Get(o, name)
	return v.ToBoolean(), !v.IsUndefined()
}

// Integer is GetNumberOption.
func (c *Call) Integer(o *vm.Object, name string, lowest, highest, fallback int) int {
	return c.IntegerOf(c.Get(o, name), name, lowest, highest, fallback)
}

// IntegerOf is DefaultNumberOption.
func (c *Call) IntegerOf(v vm.Value, name string, lowest, highest, fallback int) int {
	if v.IsUndefined() {
		return fallback
	}
	n := c.ToNumber(v)
	if c.Err != nil || math.IsNaN(n) || n < float64(lowest) || n > float64(highest) {
		c.RangeErrorf("option %s must be between %d and %d", name, lowest, highest)
		return fallback
	}
	return int(n)
}

// TypeOption reads an option that could be the value of a tag's keyword, such as
// calendar. It returns that in lower case, or "" if it is absent.
func (c *Call) TypeOption(o *vm.Object, name string) string {
	text, given := c.TextOption(o, name)
	if given && !langtag.IsType(text) {
		c.RangeErrorf("option %s cannot be %q", name, text)
		return ""
	}
	return strings.ToLower(text)
}

// LocaleMatcher reads that option. Both of its values mean the same here.
func (c *Call) LocaleMatcher(o *vm.Object) { c.Choice(o, "localeMatcher", "", "lookup", "best fit") }
