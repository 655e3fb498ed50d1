package intl

import (
	"strings"
	"unicode"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

type listOptions struct{ locale, kind, style string }

type listFormat struct {
	listOptions
	pair, start, middle, end listPattern
}

// A listPattern is the text around {0} and {1}.
type listPattern struct{ before, between, after string }

var (
	listFormats class[listFormat]
	listCache   cache.Cache[listOptions, *listFormat]
)

func defineListFormat(lib *vm.Library) {
	k := &listFormats
	k.define(lib, classSpec[listFormat]{
		name: "ListFormat", size: 256, construct: newListFormat,
		resolvedOptions: func(f *listFormat, o record) {
			o.setText("locale", f.locale)
			o.setText("type", f.kind)
			o.setText("style", f.style)
		},
	},
		k.method("format", 1, func(c *call, f *listFormat, args vm.Args) vm.Value {
			items, b := c.stringList(args.At(0)), c.R.NewBuilder()
			f.join(c, len(items), func(i int) string { return beginningOf(c, items[i]) }, b.WriteText, func(i int) { b.WriteString(items[i].Str()) })
			v, err := b.Value()
			c.Check(err)
			return v
		}),
		k.method("formatToParts", 1, func(c *call, f *listFormat, args vm.Args) vm.Value {
			items, parts := c.stringList(args.At(0)), c.newList()
			f.join(c, len(items), func(i int) string { return beginningOf(c, items[i]) },
				func(text string) { c.pushLiteral(parts, text) }, func(i int) { c.push(parts, c.newPart("element", items[i]).Value()) })
			return parts.Value()
		}),
	)
}

func (c *call) pushLiteral(parts *vm.Object, text string) {
	c.push(parts, c.newPart(numlocale.Literal, c.NewString(text)).Value())
}

// resolvePlain reads the option localeMatcher, and resolves a locale that has no keywords.
func (c *call) resolvePlain(locales, options vm.Value) (locale.Resolved, *vm.Object) {
	requested, o := c.locales(locales), c.Options(options)
	c.LocaleMatcher(o)
	return c.resolve(requested), o
}

func newListFormat(c *call, locales, options vm.Value) *listFormat {
	resolved, o := c.resolvePlain(locales, options)
	return listOptions{resolved.Data, c.Choice(o, "type", "conjunction", "conjunction", "disjunction", "unit"), c.width(o)}.format()
}

func (o listOptions) format() *listFormat {
	return listCache.Get(o, func() *listFormat {
		lists := cldr.Text.Bundle("lists", o.locale)
		read := func(place string) (p listPattern) {
			p.before, p.between, _ = strings.Cut(lists.Get(o.kind+"/"+o.style+"/"+place), "{0}")
			p.between, p.after, _ = strings.Cut(p.between, "{1}")
			return p
		}
		return &listFormat{o, read("2"), read("start"), read("middle"), read("end")}
	})
}

// stringList is StringListFromIterable.
func (c *call) stringList(iterable vm.Value) []vm.Value {
	list := c.newList()
	if c.Err == nil && !iterable.IsUndefined() {
		c.Check(c.R.Iterate(iterable, func(v vm.Value) error {
			if !v.IsString() {
				c.TypeErrorf("a list to format holds only strings, not %s", vm.Describe(v))
			}
			c.push(list, v)
			return c.Err
		}))
	}
	return list.Dense()
}

// beginningOf returns as much of an item as a conjunction can depend on.
func beginningOf(c *call, item vm.Value) string {
	return c.R.Substring(item.Str(), 0, min(item.Str().Len(), 3)).String()
}

// join calls literal and item for the pieces of a list of n items, in order.
func (f *listFormat) join(c *call, n int, text func(i int) string, literal func(string), item func(i int)) {
	if c.Err != nil || n == 0 {
		return
	}
	// pattern joins the item at i to the rest.
	pattern := func(i int) *listPattern {
		switch {
		case n == 2:
			return &f.pair
		case i == 0:
			return &f.start
		case i == n-2:
			return &f.end
		}
		return &f.middle
	}
	write := func(text string) {
		if text != "" {
			literal(text)
		}
	}
	for i := 0; i < n-1 && c.Step(4); i++ {
		p := pattern(i)
		write(p.before)
		if item(i); i < n-2 {
			write(p.between)
		} else {
			write(f.conjunction(p.between, text, n-1))
		}
	}
	item(n - 1)
	for i := n - 2; i >= 0 && c.Step(1); i-- {
		write(pattern(i).after)
	}
}

// conjunction adapts the word before the last item, in Spanish and Hebrew.
func (f *listFormat) conjunction(word string, text func(i int) string, last int) string {
	switch language, _, _ := strings.Cut(f.locale, "-"); {
	case language == "es":
		next := strings.ToLower(text(last))
		starts := func(prefix string) bool { return strings.HasPrefix(next, prefix) }
		if word == " y " && (starts("i") || starts("hi") && !starts("hia") && !starts("hie")) {
			return " e "
		}
		if word == " o " && (starts("o") || starts("ho") || starts("8") || next == "11" || starts("11 ")) {
			return " u "
		}
	case language == "he" && word == " ו":
		if strings.IndexFunc(text(last), func(c rune) bool { return !unicode.Is(unicode.Hebrew, c) }) == 0 {
			return word + "-"
		}
	}
	return word
}
