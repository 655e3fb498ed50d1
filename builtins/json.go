package builtins

import (
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

var jsonObject vm.Intrinsic

func defineJSON(lib *vm.Library) {
	lib.Define(&jsonObject, vm.Spec{Members: []vm.Member{
		vm.Method("parse", 2, jsonParse),
		vm.Method("stringify", 3, jsonStringify),
		vm.Method("rawJSON", 1, jsonRawJSON),
		vm.Method("isRawJSON", 1, jsonIsRawJSON),
		vm.Tag("JSON"),
	}})
	lib.Add(&vm.GlobalObject, vm.Link("JSON", &jsonObject))
}

func jsonParse(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	text, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return jsoncodec.Parse(r, text, args.At(1))
}

func jsonStringify(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return jsoncodec.Stringify(r, args.At(0), args.At(1), args.At(2))
}

func jsonRawJSON(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	text, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return vm.ObjectResult(jsoncodec.NewRaw(r, text))
}

func jsonIsRawJSON(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Bool(vm.PayloadOf[jsoncodec.Raw](args.At(0)) != nil), nil
}
