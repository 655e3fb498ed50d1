package builtins

import "github.com/pith/pith/internal/vm"

var symbolConstructor vm.Intrinsic

func defineSymbol(lib *vm.Library) {
	statics := []vm.Member{vm.Method("for", 1, symbolFor), vm.Method("keyFor", 1, symbolKeyFor)}
	for _, s := range []*vm.Symbol{
		vm.SymbolAsyncDispose, vm.SymbolAsyncIterator, vm.SymbolDispose, vm.SymbolHasInstance,
		vm.SymbolIsConcatSpreadable, vm.SymbolIterator, vm.SymbolMatch, vm.SymbolMatchAll,
		vm.SymbolReplace, vm.SymbolSearch, vm.SymbolSpecies, vm.SymbolSplit,
		vm.SymbolToPrimitive, vm.SymbolToStringTag, vm.SymbolUnscopables,
	} {
		statics = append(statics, vm.Constant(s.Description().String()[len("Symbol."):], s.Value()))
	}
	lib.DefineClass(&symbolConstructor, &vm.SymbolPrototype, vm.Class{
		Function: vm.Function{Name: "Symbol", Call: symbolCall, Construct: symbolConstruct},
		Statics:  statics,
		Members: []vm.Member{
			vm.Getter("description", symbolDescription),
			vm.Method("toString", 0, symbolToString),
			vm.Method("valueOf", 0, symbolValueOf),
			vm.Method("@@toPrimitive", 1, symbolValueOf).With(vm.Configurable),
			vm.Tag("Symbol"),
		},
	})
}

func symbolCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if args.At(0).IsUndefined() {
		return r.NewSymbol(nil).Value(), nil
	}
	description, err := r.ToString(args[0])
	if err != nil {
		return vm.Undefined, err
	}
	return r.NewSymbol(description).Value(), nil
}

// symbolConstruct exists because a class may extend Symbol, though it cannot be made.
func symbolConstruct(r *vm.Realm, _ vm.Args, _ *vm.Object) (*vm.Object, error) {
	return nil, r.TypeErrorf("Symbol is not a constructor")
}

func symbolFor(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	description, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return r.SymbolFor(description).Value(), nil
}

func symbolKeyFor(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s := args.At(0).Symbol()
	switch {
	case s == nil:
		return vm.Undefined, r.TypeErrorf("%s is not a symbol", vm.Describe(args.At(0)))
	case !s.IsRegistered():
		return vm.Undefined, nil
	}
	return s.Description().Value(), nil
}

func symbolDescription(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindSymbol, "Symbol.prototype.description")
	if err != nil || v.Symbol().Description() == nil {
		return vm.Undefined, err
	}
	return v.Symbol().Description().Value(), nil
}

func symbolToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	v, err := thisPrimitive(r, this, vm.KindSymbol, "Symbol.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	return vm.StringResult(symbolDescriptiveString(r, v.Symbol()))
}

// symbolDescriptiveString is SymbolDescriptiveString.
func symbolDescriptiveString(r *vm.Realm, s *vm.Symbol) (*vm.String, error) {
	b := r.NewBuilder()
	b.WriteASCII("Symbol(")
	if description := s.Description(); description != nil {
		b.WriteString(description)
	}
	b.WriteASCII(")")
	return b.Finish()
}

func symbolValueOf(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return thisPrimitive(r, this, vm.KindSymbol, "Symbol.prototype.valueOf")
}
