package builtins

import (
	"unicode"

	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

var (
	stringConstructor, stringIteratorPrototype vm.Intrinsic

	stringKeyRaw = vm.StaticKey("raw")
)

func defineString(lib *vm.Library) {
	lib.DefineClass(&stringConstructor, &vm.StringPrototype, vm.Class{
		Function:      vm.Function{Name: "String", Length: 1, Call: stringCall, Construct: stringConstruct},
		MakePrototype: func(r *vm.Realm, proto *vm.Object) *vm.Object { return r.NewBoxed(vm.EmptyString.Value(), proto) },
		Statics: []vm.Member{
			vm.Method("fromCharCode", 1, stringFromCharCode),
			vm.Method("fromCodePoint", 1, stringFromCodePoint),
			vm.Method("raw", 1, stringRaw),
		},
		Members: []vm.Member{
			stringValueMethod("toString"),
			stringValueMethod("valueOf"),
			stringMethod("@@iterator", 0, stringIterate),
		},
	})
	lib.Define(&stringIteratorPrototype, vm.Spec{
		Proto:   &vm.IteratorPrototype,
		Members: []vm.Member{vm.NextMethod(stringIteratorStep), vm.Tag("String Iterator")},
	})
}

// stringFunc is a method of String.prototype, given its receiver as a string.
type stringFunc func(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error)

func stringMethod(name string, length int, call stringFunc) vm.Member {
	return vm.Method(name, length, stringNative(name, call))
}

// stringNative is kept out of line: inlining it would copy the closure, and Go
// inlines nothing into such a copy.
//
//go:noinline
func stringNative(name string, call stringFunc) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		if this.IsString() {
			return call(r, this.Str(), args)
		}
		if this.IsNullish() {
			return vm.Undefined, incompatible(r, this, "String.prototype."+name)
		}
		s, err := r.ToString(this)
		if err != nil {
			return vm.Undefined, err
		}
		return call(r, s, args)
	}
}

func stringValueMethod(name string) vm.Member {
	method := "String.prototype." + name
	return vm.Method(name, 0, func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		return thisPrimitive(r, this, vm.KindString, method)
	})
}

// stringOr is ToString, except that undefined gives otherwise.
func stringOr(r *vm.Realm, v vm.Value, otherwise *vm.String) (*vm.String, error) {
	if v.IsUndefined() {
		return otherwise, nil
	}
	return r.ToString(v)
}

// stringWrite appends ToString(v) to b.
func stringWrite(r *vm.Realm, b *vm.Builder, v vm.Value) error {
	s, err := r.ToString(v)
	if err != nil {
		return err
	}
	b.WriteString(s)
	return b.Err()
}

// stringFromWTF8 is Realm.NewString for text that is not the host's own.
func stringFromWTF8(r *vm.Realm, text string) *vm.String {
	if wtf8.IsASCII(text) {
		return r.NewASCII(text)
	}
	return r.NewUTF16(wtf8.Decode(text))
}

// stringPace counts the steps of a loop that does a little for each index i.
func stringPace(r *vm.Realm, i int) error {
	const batch, unitsPerStep = 64, 8
	if i%batch != batch-1 {
		return nil
	}
	return r.Step(batch / unitsPerStep)
}

func stringIsAlphanumeric(c rune) bool {
	return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func stringCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	switch {
	case len(args) == 0:
		return vm.EmptyString.Value(), nil
	case args[0].IsSymbol():
		return vm.StringResult(symbolDescriptiveString(r, args[0].Symbol()))
	}
	return vm.StringResult(r.ToString(args[0]))
}

func stringConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (_ *vm.Object, err error) {
	s := vm.EmptyString
	if len(args) > 0 {
		if s, err = r.ToString(args[0]); err != nil {
			return nil, err
		}
	}
	proto, err := r.PrototypeFor(newTarget, &vm.StringPrototype)
	if err != nil {
		return nil, err
	}
	return r.NewBoxed(s.Value(), proto), nil
}

func stringFromCharCode(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if len(args) == 1 && args[0].IsInt32() {
		return r.Char(uint16(args[0].Int32())).Value(), nil
	}
	b := r.NewBuilder()
	for i, arg := range args {
		c, err := r.ToUint32(arg)
		if err == nil {
			err = stringPace(r, i)
		}
		if err != nil {
			return vm.Undefined, err
		}
		b.WriteUnit(uint16(c))
	}
	return b.Value()
}

func stringFromCodePoint(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	b := r.NewBuilder()
	for i, arg := range args {
		n, err := r.ToNumber(arg)
		if err == nil {
			err = stringPace(r, i)
		}
		if err != nil {
			return vm.Undefined, err
		}
		if n < 0 || n > unicode.MaxRune || n != float64(rune(n)) {
			return vm.Undefined, r.RangeErrorf("%s is not a code point", vm.Describe(vm.Number(n)))
		}
		if len(args) == 1 && n <= 0xFFFF {
			return r.Char(uint16(n)).Value(), nil
		}
		b.WriteRune(rune(n))
	}
	return b.Value()
}

func stringRaw(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	raw, err := r.GetV(args.At(0), stringKeyRaw)
	if err != nil {
		return vm.Undefined, err
	}
	literals, err := r.ToObject(raw)
	if err != nil {
		return vm.Undefined, err
	}
	count, err := r.LengthOfArrayLike(literals)
	if err != nil {
		return vm.Undefined, err
	}
	b := r.NewBuilder()
	for i := range count {
		literal, err := r.GetIndex(literals, i)
		if err == nil {
			err = stringWrite(r, &b, literal)
		}
		if err == nil && i+1 < min(count, int64(len(args))) {
			err = stringWrite(r, &b, args[i+1])
		}
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return vm.Undefined, err
		}
	}
	return b.Value()
}

type stringIterator struct {
	s    *vm.String
	next int
}

// Trace implements vm.Tracer.
func (it *stringIterator) Trace(c *vm.Census) { c.String(it.s) }

func stringIterate(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	o, it := vm.NewWith[stringIterator](r, r.Intrinsic(&stringIteratorPrototype))
	it.s = s
	return o.Value(), nil
}

func stringIteratorStep(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	it, err := thisPayload[stringIterator](r, this, "String Iterator next")
	if err != nil || it.next >= it.s.Len() {
		return vm.Undefined, false, err
	}
	c, size := it.s.CodePointAt(it.next)
	if it.next += size; size == 1 {
		return r.Char(uint16(c)).Value(), true, nil
	}
	return r.Substring(it.s, it.next-size, it.next).Value(), true, nil
}
