package builtins

import (
	"strings"

	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

var (
	regexpIteratorPrototype vm.Intrinsic

	regexpIndexSite = vm.NewSite(vm.StaticKey("index"))
)

func defineRegExpMatch(lib *vm.Library) {
	lib.Define(&regexpIteratorPrototype, vm.Spec{
		Proto:   &vm.IteratorPrototype,
		Members: []vm.Member{vm.NextMethod(regexpIteratorStep), vm.Tag("RegExp String Iterator")},
	})
}

// regexpMethod defines a symbol-named method, which takes any object as its
// receiver and a subject as its first argument. extra is the second.
func regexpMethod(name string, length int, call func(r *vm.Realm, o *vm.Object, s *vm.String, extra vm.Value) (vm.Value, error)) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		if !this.IsObject() {
			return vm.Undefined, incompatible(r, this, "RegExp.prototype[Symbol."+strings.TrimPrefix(name, "@@")+"]")
		}
		s, err := r.ToString(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		return call(r, this.Object(), s, args.At(1))
	})
}

func regexpReadLastIndex(r *vm.Realm, o *vm.Object) (int64, error) {
	v, err := r.Get(o, vm.KeyLastIndex)
	if err != nil {
		return 0, err
	}
	return r.ToLength(v)
}

// regexpMatchedText returns ToString(result[0]).
func regexpMatchedText(r *vm.Realm, result *vm.Object) (*vm.String, error) {
	v, err := r.GetIndex(result, 0)
	if err != nil {
		return nil, err
	}
	return r.ToString(v)
}

// regexpNext is one turn of a global search: it calls exec, and moves lastIndex
// past an empty match. The result is nil at the end and on an error.
func regexpNext(r *vm.Realm, o *vm.Object, s *vm.String, flags regexp.Flags) (result *vm.Object, matched *vm.String, err error) {
	if result, err = regexpExec(r, o, s); result == nil {
		return nil, nil, err
	}
	if matched, err = regexpMatchedText(r, result); err == nil && matched.Len() == 0 {
		var at int64
		if at, err = regexpReadLastIndex(r, o); err == nil {
			err = r.Set(o, vm.KeyLastIndex, vm.Int(regexpAdvance(s, at, flags)))
		}
	}
	if err != nil {
		return nil, nil, err
	}
	return result, matched, nil
}

// regexpEach is eachMatch for any object, with the flags that it reported.
// matched is nil unless the search is global.
func regexpEach(r *vm.Realm, o *vm.Object, s *vm.String, flags regexp.Flags, visit func(result *vm.Object, matched *vm.String) error) error {
	if flags&regexp.Global == 0 {
		result, err := regexpExec(r, o, s)
		if result == nil {
			return err
		}
		return visit(result, nil)
	}
	err := r.Set(o, vm.KeyLastIndex, vm.Int32(0))
	for err == nil {
		result, matched, failure := regexpNext(r, o, s, flags)
		if result == nil {
			return failure
		}
		err = visit(result, matched)
	}
	return err
}

func regexpMatch(r *vm.Realm, o *vm.Object, s *vm.String, _ vm.Value) (_ vm.Value, err error) {
	st := regexpStateOf(r)
	var flags regexp.Flags
	pattern := st.unmodified(o)
	if pattern != nil {
		flags = pattern.Program.Flags()
	} else if _, flags, err = regexpReadFlags(r, o); err != nil {
		return vm.Undefined, err
	}
	if flags&regexp.Global == 0 {
		return regexpResult(regexpExec(r, o, s))
	}
	list := r.NewArrayFor(3)
	r.AddRoot(list)
	if pattern != nil {
		err = st.eachMatch(o, s, func(bounds []int32) error { return r.Push(list, regexpCapture(r, s, bounds, 0)) })
	} else {
		err = regexpEach(r, o, s, flags, func(_ *vm.Object, matched *vm.String) error { return r.Push(list, matched.Value()) })
	}
	if list.ArrayLength() == 0 {
		return vm.Null, err
	}
	return list.Value(), err
}

func regexpSearch(r *vm.Realm, o *vm.Object, s *vm.String, _ vm.Value) (vm.Value, error) {
	st := regexpStateOf(r)
	if pattern := st.unmodified(o); pattern != nil {
		bounds, err := st.find(pattern, s, 0, pattern.Program.Flags()&regexp.Sticky != 0)
		if bounds == nil {
			return vm.Int32(-1), err
		}
		st.remember(s, bounds)
		return vm.Int32(bounds[0]), nil
	}
	previous, err := regexpExchangeLastIndex(r, o, vm.Int32(0))
	if err != nil {
		return vm.Undefined, err
	}
	result, err := regexpExec(r, o, s)
	if err == nil {
		_, err = regexpExchangeLastIndex(r, o, previous)
	}
	if err != nil || result == nil {
		return vm.Int32(-1), err
	}
	return regexpIndexSite.Get(r, result.Value())
}

// regexpExchangeLastIndex assigns lastIndex unless it has that value, and returns the old one.
func regexpExchangeLastIndex(r *vm.Realm, o *vm.Object, v vm.Value) (vm.Value, error) {
	old, err := r.Get(o, vm.KeyLastIndex)
	if err == nil && !vm.SameValue(old, v) {
		err = r.Set(o, vm.KeyLastIndex, v)
	}
	return old, err
}

type regexpIterator struct {
	matcher *vm.Object // nil once done
	subject *vm.String
	flags   regexp.Flags
}

// Trace implements vm.Tracer.
func (it *regexpIterator) Trace(c *vm.Census) {
	c.Object(it.matcher)
	c.String(it.subject)
}

func regexpMatchAll(r *vm.Realm, o *vm.Object, s *vm.String, _ vm.Value) (vm.Value, error) {
	constructor, err := r.SpeciesConstructor(o, &regexpConstructor)
	if err != nil {
		return vm.Undefined, err
	}
	letters, flags, err := regexpReadFlags(r, o)
	if err != nil {
		return vm.Undefined, err
	}
	matcher, err := r.Construct(constructor.Value(), nil, o.Value(), letters.Value())
	if err != nil {
		return vm.Undefined, err
	}
	start, err := regexpReadLastIndex(r, o)
	if err != nil {
		return vm.Undefined, err
	}
	iterator, state := vm.NewWith[regexpIterator](r, r.Intrinsic(&regexpIteratorPrototype))
	*state = regexpIterator{matcher, s, flags}
	return iterator.Value(), r.Set(matcher, vm.KeyLastIndex, vm.Int(start))
}

func regexpIteratorStep(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	it, err := thisPayload[regexpIterator](r, this, "RegExp String Iterator next")
	if err != nil || it.matcher == nil {
		return vm.Undefined, false, err
	}
	var result *vm.Object
	global := it.flags&regexp.Global != 0
	if global {
		result, _, err = regexpNext(r, it.matcher, it.subject, it.flags)
	} else {
		result, err = regexpExec(r, it.matcher, it.subject)
	}
	if err == nil && (result == nil || !global) {
		it.matcher, it.subject = nil, nil
	}
	return vm.ObjectOr(result, vm.Undefined), result != nil, err
}
