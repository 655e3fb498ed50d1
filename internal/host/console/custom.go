package console

import (
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

var customName = vm.StaticString("nodejs.util.inspect.custom")

// maxCustom is how many objects of one value may show themselves.
const maxCustom = 100

// showObject lets the classes of pith's own libraries, such as URL, show their private
// state. Formatting must run no script, so one pass finds them and a second has their texts.
func (m *message) showObject(v vm.Value, depth int) string {
	key := m.r.SymbolFor(customName).Key()
	var found []*vm.Object
	texts := map[*vm.Object]string{}
	options := inspect.Options{Depth: depth, Limit: valueLimit, Text: func(o *vm.Object) (string, bool) {
		text, seen := texts[o]
		if !seen && len(found) < maxCustom && isLibrarys(o, key) {
			found, texts[o] = append(found, o), ""
		}
		return text, text != ""
	}}
	text := inspect.Format(m.r, v, options)
	if len(found) == 0 {
		return text
	}
	defer m.r.DropRoots(m.r.RootMark())
	for _, o := range found {
		m.r.AddRoot(o)
	}
	for _, o := range found {
		view, err := m.r.Invoke(o.Value(), key)
		if m.err = m.r.Aborted(); m.err != nil {
			return ""
		}
		if m.r.AddRoot(view); err != nil || !view.IsObject() || view.Object() == o {
			continue
		}
		if o == v.Object() && !isLibrarys(view.Object(), key) {
			return m.showObject(view, depth)
		}
		texts[o] = inspect.FormatLine(m.r, view, inspect.Options{Depth: 1, Limit: valueLimit / maxCustom})
		m.reserve(int64(len(texts[o])))
	}
	return inspect.Format(m.r, v, options)
}

func isLibrarys(o *vm.Object, key vm.Key) bool {
	method, _ := o.Peek(key)
	return method.IsObject() && method.Object().Compiled() != nil && method.Object().Compiled().Source.Name == "#idl"
}
