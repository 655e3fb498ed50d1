package builtins

import (
	"errors"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/pith/pith/internal/vm"
)

// localeMaxText is far longer than any language tag or option.
const localeMaxText = 256

// localeArgument reads a language tag, or the first of a list. With none, or
// one that is well formed but unknown, the locale is en-US on every machine.
func localeArgument(r *vm.Realm, v vm.Value) (language.Tag, error) {
	fallback := language.AmericanEnglish
	if !v.IsString() && !v.IsUndefined() {
		list, err := r.ToObject(v)
		if err == nil {
			v, err = r.GetIndex(list, 0)
		}
		if err != nil {
			return fallback, err
		}
	}
	if v.IsUndefined() {
		return fallback, nil
	}
	s, err := r.ToString(v)
	if err != nil {
		return fallback, err
	}
	if s.Len() <= localeMaxText && !strings.Contains(s.String(), "_") {
		r.RecordSteps(8 + s.Len())
		text, long := withoutLongLanguage(s.String())
		tag, err := language.Parse(text)
		var unknown language.ValueError
		if err == nil && !long {
			return tag, nil
		} else if err == nil || errors.As(err, &unknown) {
			return fallback, nil
		}
	}
	return fallback, r.RangeErrorf("%s is not a language tag", vm.Describe(s.Value()))
}

// withoutLongLanguage replaces a language of five to eight letters, such as "default".
// That is well formed though none is registered, and x/text refuses it.
func withoutLongLanguage(tag string) (text string, replaced bool) {
	name, _, _ := strings.Cut(tag, "-")
	notLetter := func(c rune) bool { return c|0x20 < 'a' || c|0x20 > 'z' }
	if len(name) < 5 || len(name) > 8 || strings.ContainsFunc(name, notLetter) {
		return tag, false
	}
	return "und" + tag[len(name):], true
}

// localeOptions reads the options of a locale-sensitive method. After a
// failure every option reads as absent, and err tells why.
type localeOptions struct {
	r       *vm.Realm
	options vm.Value
	err     error
}

// localeArguments reads the arguments (locales, options).
func localeArguments(r *vm.Realm, args vm.Args) (language.Tag, *localeOptions) {
	tag, err := localeArgument(r, args.At(0))
	return tag, &localeOptions{r, args.At(1), err}
}

func (o *localeOptions) get(name string) vm.Value {
	if o.err != nil || o.options.IsUndefined() {
		return vm.Undefined
	}
	v, err := o.r.GetV(o.options, o.r.TextKey(name))
	if o.err = err; err != nil {
		return vm.Undefined
	}
	return v
}

func (o *localeOptions) rangeErrorf(format string, args ...any) {
	if o.err == nil {
		o.err = o.r.RangeErrorf(format, args...)
	}
}

func (o *localeOptions) typeErrorf(format string, args ...any) {
	if o.err == nil {
		o.err = o.r.TypeErrorf(format, args...)
	}
}

// text returns "" for an absent option.
func (o *localeOptions) text(name string) string {
	v := o.get(name)
	if v.IsUndefined() {
		return ""
	}
	s, err := o.r.ToString(v)
	if o.err = err; err != nil {
		return ""
	}
	if s.Len() == 0 || s.Len() > localeMaxText {
		o.rangeErrorf("option %s cannot be %s", name, vm.Describe(s.Value()))
		return ""
	}
	return s.String()
}

// choice is text for an option with few values.
func (o *localeOptions) choice(name string, choices ...string) string {
	value := o.text(name)
	if value != "" && !slices.Contains(choices, value) {
		o.rangeErrorf("option %s cannot be %q: it takes %s", name, value, strings.Join(choices, ", "))
		return ""
	}
	return value
}

func (o *localeOptions) boolean(name string, absent bool) bool {
	if v := o.get(name); !v.IsUndefined() {
		return v.ToBoolean()
	}
	return absent
}

func (o *localeOptions) integer(name string, lowest, highest, absent int) int {
	v := o.get(name)
	if v.IsUndefined() {
		return absent
	}
	n, err := o.r.ToNumber(v)
	if o.err = err; err != nil || math.IsNaN(n) || n < float64(lowest) || n > float64(highest) {
		o.rangeErrorf("option %s must be between %d and %d", name, lowest, highest)
		return absent
	}
	return int(n)
}
