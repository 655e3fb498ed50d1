package builtins

import (
	"cmp"
	"slices"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/collation"
	"github.com/pith/pith/internal/lib/ucd"
	"github.com/pith/pith/internal/vm"
)

func defineStringCompare(lib *vm.Library) {
	lib.Add(&vm.StringPrototype, stringMethod("localeCompare", 1, stringLocaleCompare))
	lib.Owner = ecma402.Normalizer(func(r *vm.Realm, s *vm.String) (*vm.String, error) { return stringNormalized(r, s, ucd.NFC) })
}

func stringLocaleCompare(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	c := ecma402.Call{R: r}
	t := c.ToString(args.At(0))
	if len(args) < 2 && r.Locale == nil {
		return c.Finish(c.Compare(collation.English(), s, t))
	}
	tag, o := c.FirstLocale(args.At(1)), c.CoerceOptions(args.At(2))
	usage, kind, numeric, caseFirst := c.CollatorOptions(o)
	options := collation.Options{Locale: ecma402.TextTag(tag).String(), Usage: usage}
	keyword := func(key string, supported ...string) string {
		if value, ok := tag.Keyword(key); ok && slices.Contains(supported, cmp.Or(value, "true")) {
			return cmp.Or(value, "true")
		}
		return ""
	}
	if kinds := collation.Kinds(options.Locale); slices.Contains(kinds, kind) {
		options.Kind = kind
	} else {
		options.Kind = keyword("co", kinds...)
	}
	options.Numeric = cmp.Or(numeric, keyword("kn", "true")) == "true"
	options.CaseFirst = cmp.Or(caseFirst, keyword("kf", "upper", "lower", "false"))
	return c.Finish(c.Compare(c.CollatorStrength(o).Collator(options), s, t))
}
