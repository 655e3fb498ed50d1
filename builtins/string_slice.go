package builtins

import (
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// This file has the methods that return a part of a string.

var stringTrimStartFunction, stringTrimEndFunction vm.Intrinsic

func defineStringSlice(lib *vm.Library) {
	lib.Define(&stringTrimStartFunction, vm.Spec{Function: vm.Function{Name: "trimStart", Call: stringNative("trimStart", stringTrimStart)}})
	lib.Define(&stringTrimEndFunction, vm.Spec{Function: vm.Function{Name: "trimEnd", Call: stringNative("trimEnd", stringTrimEnd)}})
	lib.Add(&vm.StringPrototype,
		stringMethod("at", 1, stringAt),
		stringMethod("charAt", 1, stringCharAt),
		stringMethod("charCodeAt", 1, stringCharCodeAt).Shortcut(vm.ShortcutCharCodeAt),
		stringMethod("codePointAt", 1, stringCodePointAt),
		stringMethod("slice", 2, stringSlice),
		stringMethod("substr", 2, stringSubstr),
		stringMethod("substring", 2, stringSubstring),
		stringMethod("trim", 0, stringTrim),
		vm.Link("trimStart", &stringTrimStartFunction),
		vm.Link("trimLeft", &stringTrimStartFunction),
		vm.Link("trimEnd", &stringTrimEndFunction),
		vm.Link("trimRight", &stringTrimEndFunction),
	)
}

// stringPosition reads an index of s, and returns -1 if it is out of range or fails.
func stringPosition(r *vm.Realm, s *vm.String, v vm.Value) (int, error) {
	if v.IsInt32() && uint32(v.Int32()) < uint32(s.Len()) {
		return int(v.Int32()), nil
	}
	i, err := r.ToClamped(v, -1, int64(s.Len()))
	if err != nil || i == int64(s.Len()) {
		return -1, err
	}
	return int(i), nil
}

// stringClamp reads a position from 0 to limit. Undefined gives otherwise.
func stringClamp(r *vm.Realm, v vm.Value, limit, otherwise int) (int, error) {
	if v.IsUndefined() {
		return otherwise, nil
	}
	i, err := r.ToClamped(v, 0, int64(limit))
	return int(i), err
}

func stringAt(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	length := int64(s.Len())
	i, err := r.ToClamped(args.At(0), -length-1, length)
	if i < 0 {
		i += length
	}
	if err != nil || i < 0 || i == length {
		return vm.Undefined, err
	}
	return r.Char(s.At(int(i))).Value(), nil
}

func stringCharAt(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	i, err := stringPosition(r, s, args.At(0))
	if i < 0 {
		return vm.EmptyString.Value(), err
	}
	return r.Char(s.At(i)).Value(), nil
}

func stringCharCodeAt(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	i, err := stringPosition(r, s, args.At(0))
	if i < 0 {
		return vm.NaN, err
	}
	return vm.Int32(int32(s.At(i))), nil
}

func stringCodePointAt(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	i, err := stringPosition(r, s, args.At(0))
	if i < 0 {
		return vm.Undefined, err
	}
	c, _ := s.CodePointAt(i)
	return vm.Int32(c), nil
}

func stringSlice(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	length := int64(s.Len())
	start, err := r.ToRelative(args.At(0), length, 0)
	if err != nil {
		return vm.Undefined, err
	}
	end, err := r.ToRelative(args.At(1), length, length)
	if err != nil {
		return vm.Undefined, err
	}
	return r.Substring(s, int(start), int(max(start, end))).Value(), nil
}

func stringSubstr(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	start, err := r.ToRelative(args.At(0), int64(s.Len()), 0)
	if err != nil {
		return vm.Undefined, err
	}
	rest := s.Len() - int(start)
	count, err := stringClamp(r, args.At(1), rest, rest)
	if err != nil {
		return vm.Undefined, err
	}
	return r.Substring(s, int(start), int(start)+count).Value(), nil
}

func stringSubstring(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	start, err := stringClamp(r, args.At(0), s.Len(), 0)
	if err != nil {
		return vm.Undefined, err
	}
	end, err := stringClamp(r, args.At(1), s.Len(), s.Len())
	if err != nil {
		return vm.Undefined, err
	}
	return r.Substring(s, min(start, end), max(start, end)).Value(), nil
}

func stringTrim(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	return stringTrimSides(r, s, true, true)
}

func stringTrimStart(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	return stringTrimSides(r, s, true, false)
}

func stringTrimEnd(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	return stringTrimSides(r, s, false, true)
}

func stringTrimSides(r *vm.Realm, s *vm.String, left, right bool) (_ vm.Value, err error) {
	start, end := 0, s.Len()
	for ; left && err == nil && start < end && numtext.IsSpace(rune(s.At(start))); start++ {
		err = stringPace(r, start)
	}
	for ; right && err == nil && start < end && numtext.IsSpace(rune(s.At(end-1))); end-- {
		err = stringPace(r, s.Len()-end)
	}
	return r.Substring(s, start, end).Value(), err
}
