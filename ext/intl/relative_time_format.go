package intl

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

var relativeUnits = [...]string{"year", "quarter", "month", "week", "day", "hour", "minute", "second"}

type relativeTimeOptions struct {
	locale         locale.Resolved
	style, numeric string
}

type relativeTimeFormat struct {
	relativeTimeOptions
	number *numlocale.Format
	units  [len(relativeUnits)]relativeUnit
}

type relativeUnit struct {
	past, future *numlocale.Forms
	// words has "yesterday" for -1.
	words map[float64]string
}

var (
	relativeTimeFormats class[relativeTimeFormat]
	relativeTimeCache   cache.Cache[relativeTimeOptions, *relativeTimeFormat]
)

func defineRelativeTimeFormat(lib *vm.Library) {
	k := &relativeTimeFormats
	k.define(lib, classSpec[relativeTimeFormat]{
		name: "RelativeTimeFormat", size: numberFormatSize + 2*len(relativeUnits)*formsSize, construct: newRelativeTimeFormat,
		resolvedOptions: func(f *relativeTimeFormat, o record) {
			o.setText("locale", f.locale.Name)
			o.setText("style", f.style)
			o.setText("numeric", f.numeric)
			o.setText("numberingSystem", numbers.System(f.locale.Data, f.locale.Values[0]))
		},
	},
		k.method("format", 2, func(c *call, f *relativeTimeFormat, args vm.Args) vm.Value {
			o := numlocale.Output{Text: c.Buffer[:0]}
			f.write(c, &o, args)
			return c.CopyString(o.Text)
		}),
		k.method("formatToParts", 2, func(c *call, f *relativeTimeFormat, args vm.Args) vm.Value {
			o := numlocale.Output{WithParts: true}
			unit := f.write(c, &o, args)
			return c.newNumberParts(&o, unit)
		}),
	)
}

func newRelativeTimeFormat(c *call, locales, options vm.Value) *relativeTimeFormat {
	resolved, o := c.resolveWithDigits(locales, options, c.CoerceOptions)
	key := relativeTimeOptions{resolved, c.width(o), c.Choice(o, "numeric", "always", "always", "auto")}
	return relativeTimeCache.Get(key, key.load)
}

// width reads the usual style option.
func (c *call) width(o *vm.Object) string {
	return c.Choice(o, "style", "long", "long", "short", "narrow")
}

func (o relativeTimeOptions) load() *relativeTimeFormat {
	f := &relativeTimeFormat{relativeTimeOptions: o}
	f.number = numbers.Format(numbers.Key{Locale: o.locale.Data, System: o.locale.Values[0], Options: numbers.Defaults()})
	fields := cldr.Text.Bundle("fields", o.locale.Data)
	for i, name := range relativeUnits {
		texts := fields.Map(o.style + "/" + name + "/")
		forms := func(tense string) *numlocale.Forms {
			return numbers.Forms(func(category string) string { return texts[tense+"/"+category] },
				func(text string) *numlocale.Pattern { return numlocale.ParseTemplate(text, numlocale.Literal) })
		}
		f.units[i] = relativeUnit{forms("past"), forms("future"), map[float64]string{}}
		for key, text := range texts {
			if offset, err := strconv.Atoi(key); err == nil && o.numeric == "auto" {
				f.units[i].words[float64(offset)] = text
			}
		}
	}
	return f
}

func (f *relativeTimeFormat) write(c *call, o *numlocale.Output, args vm.Args) (unit string) {
	x, name := c.ToNumber(args.At(0)), c.Text(args.At(1), "a unit")
	i := slices.Index(relativeUnits[:], strings.TrimSuffix(name, "s"))
	if math.IsNaN(x) || math.IsInf(x, 0) {
		c.RangeErrorf("a relative time must be finite, not %s", vm.Describe(vm.Number(x)))
	} else if i < 0 {
		c.RangeErrorf("the unit cannot be %q: it takes %s", name, strings.Join(relativeUnits[:], ", "))
	}
	if c.Err != nil {
		return ""
	}
	if word := f.units[i].words[x]; word != "" {
		o.Write(numlocale.Literal, word)
		return ""
	}
	forms := f.units[i].future
	if math.Signbit(x) {
		forms = f.units[i].past
	}
	f.number.WriteNamed(o, f.number.Prepare(numlocale.FromFloat(math.Abs(x))), forms)
	return relativeUnits[i]
}
