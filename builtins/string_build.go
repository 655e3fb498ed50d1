package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

// This file has the methods that make a longer string.

func defineStringBuild(lib *vm.Library) {
	lib.Add(&vm.StringPrototype,
		stringMethod("concat", 1, stringConcat),
		stringMethod("padEnd", 1, stringPadEnd),
		stringMethod("padStart", 1, stringPadStart),
		stringMethod("repeat", 1, stringRepeat),
	)
	for _, m := range [...]struct{ name, tag, attribute string }{
		{"anchor", "a", "name"}, {"big", "big", ""}, {"blink", "blink", ""}, {"bold", "b", ""}, {"fixed", "tt", ""},
		{"fontcolor", "font", "color"}, {"fontsize", "font", "size"}, {"italics", "i", ""}, {"link", "a", "href"},
		{"small", "small", ""}, {"strike", "strike", ""}, {"sub", "sub", ""}, {"sup", "sup", ""},
	} {
		lib.Add(&vm.StringPrototype, stringMethod(m.name, min(len(m.attribute), 1), func(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
			return stringCreateHTML(r, s, m.tag, m.attribute, args.At(0))
		}))
	}
}

func stringConcat(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	for _, arg := range args {
		next, err := r.ToString(arg)
		if err == nil {
			s, err = r.Concat(s, next)
		}
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return vm.Undefined, err
		}
	}
	return s.Value(), nil
}

// stringFill appends n units of s, repeated as often as it takes. Unless n is
// 0, s must not be empty.
func stringFill(r *vm.Realm, b *vm.Builder, s *vm.String, n int64) error {
	if n == 0 {
		return nil
	}
	// The first piece settles the builder's width before it grows to full size.
	first := int(min(n, int64(s.Len())))
	b.WriteSlice(s, 0, first)
	if n -= int64(first); !b.Grow(n) {
		return b.Err()
	}
	left := int(n)
	const block = 1024 // long enough that copying outweighs the loop
	if s.Len() < block/8 && left > 4*block {
		wider := r.NewBuilder()
		err := stringFill(r, &wider, s, int64(block/s.Len()*s.Len()))
		if err == nil {
			s, err = wider.Finish()
		}
		if err != nil {
			return err
		}
	}
	for ; left > 0; left -= s.Len() {
		b.WriteSlice(s, 0, min(left, s.Len()))
		if err := r.Step(1 + s.Len()/block); err != nil {
			return err
		}
	}
	return nil
}

func stringRepeat(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	count, err := r.ToInteger(args.At(0))
	switch {
	case err != nil:
		return vm.Undefined, err
	case count < 0 || math.IsInf(count, 1):
		return vm.Undefined, r.RangeErrorf("cannot repeat a string %s times", vm.Describe(vm.Number(count)))
	case count == 1:
		return s.Value(), nil
	}
	b := r.NewBuilder()
	if err := stringFill(r, &b, s, int64(min(count*float64(s.Len()), vm.MaxSafeInteger))); err != nil {
		return vm.Undefined, err
	}
	return b.Value()
}

// stringPadding returns what padStart or padEnd adds to s.
func stringPadding(r *vm.Realm, s *vm.String, args vm.Args) (*vm.String, error) {
	length, err := r.ToLength(args.At(0))
	if err != nil || length <= int64(s.Len()) {
		return vm.EmptyString, err
	}
	filler, err := stringOr(r, args.At(1), r.Char(' '))
	if err != nil || filler.Len() == 0 {
		return vm.EmptyString, err
	}
	missing := length - int64(s.Len())
	if missing <= int64(filler.Len()) {
		return r.Substring(filler, 0, int(missing)), nil
	}
	b := r.NewBuilder()
	if err := stringFill(r, &b, filler, missing); err != nil {
		return nil, err
	}
	return b.Finish()
}

func stringPadStart(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	padding, err := stringPadding(r, s, args)
	if err != nil {
		return vm.Undefined, err
	}
	return vm.StringResult(r.Concat(padding, s))
}

func stringPadEnd(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	padding, err := stringPadding(r, s, args)
	if err != nil {
		return vm.Undefined, err
	}
	return vm.StringResult(r.Concat(s, padding))
}

func stringCreateHTML(r *vm.Realm, s *vm.String, tag, attribute string, value vm.Value) (vm.Value, error) {
	b := r.NewBuilder()
	b.WriteASCII("<" + tag)
	if attribute != "" {
		text, err := r.ToString(value)
		if err != nil {
			return vm.Undefined, err
		}
		escaped, err := stringReplace(r, text, r.Char('"').Value(), r.NewASCII("&quot;").Value(), true)
		if err != nil {
			return vm.Undefined, err
		}
		b.WriteASCII(" " + attribute + `="`)
		b.WriteString(escaped.Str())
		b.WriteUnit('"')
	}
	b.WriteUnit('>')
	b.WriteString(s)
	b.WriteASCII("</" + tag + ">")
	return b.Value()
}
