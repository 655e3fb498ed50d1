package check

import (
	"strings"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/vm"
)

// intlGlobal returns the type of Intl, if ext/intl is among the libraries.
func (w *World) intlGlobal() (typ, bool) {
	type key struct{}
	if w.Libraries == nil {
		return unknown, false
	}
	if _, ok := w.Libraries.Member(&vm.GlobalObject, "Intl"); !ok {
		return unknown, false
	}
	return vm.Memo(w.Libraries, key{}, func() typ {
		return describeIntl(builtins.NewRealm(vm.Config{Isolated: true, Libraries: w.Libraries}))
	}), true
}

func describeIntl(r *vm.Realm) typ {
	get := func(o *vm.Object, name string) *vm.Object {
		v, _ := r.Get(o, r.TextKey(name))
		return v.Object()
	}
	object, text := get(r.Global(), "Intl"), only(kindString)
	namespace := describe(r, "Intl", object)
	returns := func(owner *builtIn, result typ, names string) {
		for name := range strings.FieldsSeq(names) {
			if _, ok := owner.members[name]; ok { // format and compare may be getters of a function
				method := &builtIn{name: name, callable: true, owner: owner, result: result}
				owner.members[name] = typ{kinds: kindObject, form: formFunction, sort: sortFunction, builtIn: method}
			}
		}
	}
	returns(namespace, arrayOf(text), "getCanonicalLocales supportedValuesOf")
	for _, name := range namespace.names() {
		if name[0] < 'A' || name[0] > 'Z' {
			continue
		}
		constructor := describe(r, "Intl."+name, get(object, name))
		class := describe(r, constructor.name, get(get(object, name), "prototype"))
		constructor.instance = &typ{kinds: kindObject, form: formInstance, builtIn: class}
		returns(constructor, arrayOf(text), "supportedLocalesOf")
		returns(class, text, "format formatRange select selectRange toString")
		returns(class, text.orMissing(), "of")
		returns(class, only(kindNumber), "compare")
		returns(class, *constructor.instance, "maximize minimize")
		namespace.members[name] = typ{kinds: kindObject, form: formGlobal, builtIn: constructor}
	}
	return typ{kinds: kindObject, form: formGlobal, builtIn: namespace}
}
