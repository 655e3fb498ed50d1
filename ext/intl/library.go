package intl

import (
	"sync"

	"github.com/pith/pith/internal/vm"
)

// library has what Intl adds to the standard objects.
var library = vm.NewLibrary(addNamespace, addNumberMethods, addStringMethods, addDateMethods)

var (
	namespace vm.Intrinsic
	defined   sync.Once
)

func addNamespace(lib *vm.Library) {
	lib.Add(&vm.GlobalObject, vm.Computed("Intl", func(r *vm.Realm) vm.Value {
		define()
		return r.Intrinsic(&namespace).Value()
	}))
}

// define makes the tables of Intl's own objects when a realm first needs them, so
// that a process does not pay for them as it starts.
func define() {
	defined.Do(func() {
		vm.NewLateLibrary(defineNamespace, defineLegacy, defineCollator, defineDateTimeFormat, defineDisplayNames,
			defineDurationFormat, defineListFormat, defineLocale, defineNumberFormat, definePluralRules,
			defineRelativeTimeFormat, defineSegmenter)
	})
}

func tag(lib *vm.Library, text string) vm.Member {
	return lib.Text("@@toStringTag", text).With(vm.Configurable)
}

func defineNamespace(lib *vm.Library) {
	lib.Define(&namespace, vm.Spec{Members: []vm.Member{
		tag(lib, "Intl"),
		function("getCanonicalLocales", 1, func(c *call, args vm.Args) vm.Value {
			return c.newTagList(c.locales(args.At(0)))
		}),
		function("supportedValuesOf", 1, supportedValuesOf),
	}})
}
