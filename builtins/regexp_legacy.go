package builtins

import (
	"strconv"

	"github.com/pith/pith/internal/vm"
)

// This file has the static properties that describe the last match.

func defineRegExpLegacy(lib *vm.Library) {
	for _, name := range [...]string{"input", "$_"} {
		lib.Add(&regexpConstructor, vm.Accessor(name, regexpGetInput, regexpSetInput))
	}
	regexpAddStatic(lib, func(b []int32, _ int32) (int32, int32) { return b[0], b[1] }, "lastMatch", "$&")
	regexpAddStatic(lib, func(b []int32, _ int32) (int32, int32) {
		if len(b) == 2 {
			return 0, 0
		}
		return b[len(b)-2], b[len(b)-1]
	}, "lastParen", "$+")
	regexpAddStatic(lib, func(b []int32, _ int32) (int32, int32) { return 0, b[0] }, "leftContext", "$`")
	regexpAddStatic(lib, func(b []int32, length int32) (int32, int32) { return b[1], length }, "rightContext", "$'")
	for group := 1; group <= 9; group++ {
		regexpAddStatic(lib, func(b []int32, _ int32) (int32, int32) {
			if 2*group >= len(b) {
				return 0, 0
			}
			return b[2*group], b[2*group+1]
		}, "$"+strconv.Itoa(group))
	}
}

// regexpAddStatic defines getters for the part of the last subject that locate picks.
func regexpAddStatic(lib *vm.Library, locate func(bounds []int32, length int32) (start, end int32), names ...string) {
	get := func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		st, err := regexpStatics(r, this)
		if err != nil || st.subject == nil {
			return vm.EmptyString.Value(), err
		}
		start, end := locate(st.bounds, int32(st.subject.Len()))
		return r.Substring(st.subject, max(int(start), 0), max(int(end), 0)).Value(), nil
	}
	for _, name := range names {
		lib.Add(&regexpConstructor, vm.Getter(name, get))
	}
}

func regexpStatics(r *vm.Realm, this vm.Value) (*regexpState, error) {
	if !r.Is(this, &regexpConstructor) {
		return nil, r.TypeErrorf("only RegExp itself describes the last match")
	}
	return regexpStateOf(r), nil
}

func regexpGetInput(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	st, err := regexpStatics(r, this)
	if err != nil || st.input == nil {
		return vm.EmptyString.Value(), err
	}
	return st.input.Value(), nil
}

func regexpSetInput(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	st, err := regexpStatics(r, this)
	if err != nil {
		return vm.Undefined, err
	}
	input, err := r.ToString(args.At(0))
	if err == nil {
		st.input = input
	}
	return vm.Undefined, err
}
