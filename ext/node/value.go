package node

import (
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// valueFunctions tell js/util-types.js and js/inspect.js what script cannot see of a value.
func valueFunctions() []vm.Member {
	return []vm.Member{
		function("kindOf", func(c *call) vm.Value { return c.newText(kindOf(c.args.At(0))) }),
		// inspect(value, depth) is the console's text.
		function("inspect", func(c *call) vm.Value {
			text := inspect.Format(c.r, c.args.At(0), inspect.Options{Depth: c.integer(1, -1, inspect.MaxDepth), Limit: 1 << 20})
			c.step(len(text) / 16)
			return c.newText(text)
		}),
	}
}

// kindOf names an object's internal slots. It is "other" for those that script can only ask the console about.
func kindOf(v vm.Value) string {
	o := v.Object()
	if o == nil {
		return ""
	}
	switch p := o.Payload().(type) {
	case inspect.Proxy:
		return "Proxy"
	case *vm.Promise:
		return "Promise"
	case *vm.Date:
		return "Date"
	case *vm.RegExp:
		return "RegExp"
	case *vm.MapData:
		return "Map"
	case *vm.SetData:
		return "Set"
	case *vm.ErrorData:
		return "Error"
	case *vm.Boxed:
		return "Boxed"
	case *vm.Namespace:
		return "Module"
	case *vm.Generator, *vm.AsyncGenerator:
		return "Generator"
	case *vm.TypedArray:
		return "TypedArray"
	case *vm.DataView:
		return "DataView"
	case *vm.ArrayBuffer:
		if p.IsShared() {
			return "SharedArrayBuffer"
		}
		return "ArrayBuffer"
	}
	switch {
	case o.IsCallable():
		return "Function"
	case o.IsRealArray():
		return "Array"
	case o.IsArguments():
		return "Arguments"
	case o.Payload() == nil:
		return "Object"
	}
	return "other"
}
