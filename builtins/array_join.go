package builtins

import (
	"slices"
	"strconv"

	"github.com/pith/pith/internal/vm"
)

var (
	arrayComma             = vm.StaticString(",")
	arrayJoinSite          = vm.NewSite(vm.StaticKey("join"))
	arrayKeyToLocaleString = vm.StaticKey("toLocaleString")
	arrayJoins             = vm.NewLocal[arrayJoinStack]()
)

// arrayJoinStack holds the arrays that are being joined. Engines agree, though
// the specification is silent, that one met again inside itself joins to "".
type arrayJoinStack struct{ open []*vm.Object }

// Trace implements vm.Tracer.
func (s *arrayJoinStack) Trace(c *vm.Census) {
	for _, o := range s.open {
		c.Object(o)
	}
}

func (s *arrayJoinStack) pop() {
	last := len(s.open) - 1
	s.open[last], s.open = nil, s.open[:last]
}

// join writes the elements, each first replaced by convert's result if that is given.
func (a arrayView) join(r *vm.Realm, separator *vm.String, convert func(v vm.Value) (vm.Value, error)) (vm.Value, error) {
	stack := arrayJoins.Of(r)
	r.RecordSteps(len(stack.open) / 8)
	if a.length == 0 || slices.Contains(stack.open, a.o) {
		return vm.EmptyString.Value(), nil
	}
	stack.open = append(stack.open, a.o)
	defer stack.pop()

	b := r.NewBuilder()
	b.Grow(min(a.length-1, vm.MaxStringLength+1) * int64(separator.Len()))
	mark := r.HoldMark()
	for i := int64(0); i < a.length && b.Err() == nil; i++ {
		r.DropHeld(mark)
		if i > 0 {
			b.WriteString(separator)
		}
		v, err := a.read(r, i)
		if err != nil {
			return vm.Undefined, err
		}
		if v.IsNullish() {
			continue
		}
		if convert != nil {
			if v, err = convert(v); err != nil {
				return vm.Undefined, err
			}
		}
		if v.IsInt32() {
			var digits [11]byte
			b.WriteBytes(strconv.AppendInt(digits[:0], int64(v.Int32()), 10))
			continue
		}
		s, err := r.ToString(v)
		if err != nil {
			return vm.Undefined, err
		}
		b.WriteString(s)
	}
	return b.Value()
}

func arrayJoin(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	if args.At(0).IsUndefined() {
		return a.join(r, arrayComma, nil)
	}
	separator, err := r.ToString(args[0])
	if err != nil {
		return vm.Undefined, err
	}
	return a.join(r, separator, nil)
}

func arrayToLocaleString(r *vm.Realm, a arrayView, args vm.Args) (vm.Value, error) {
	_, hasIntl := r.Libraries.Member(&vm.GlobalObject, "Intl")
	return a.join(r, arrayComma, func(v vm.Value) (vm.Value, error) {
		if hasIntl {
			return r.Invoke(v, arrayKeyToLocaleString, args.At(0), args.At(1))
		}
		// Without Intl an element gets no arguments. Numbers and dates are the
		// exception, since their own methods here take a locale and options.
		if v.IsNumber() || v.IsBigInt() || vm.PayloadOf[vm.Date](v) != nil {
			return r.Invoke(v, arrayKeyToLocaleString, args[:min(len(args), 2)]...)
		}
		return r.Invoke(v, arrayKeyToLocaleString)
	})
}

func arrayToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := arrayReceiver(r, this, "toString")
	if err != nil {
		return vm.Undefined, err
	}
	join, err := arrayJoinSite.Get(r, o.Value())
	switch {
	case err != nil:
		return vm.Undefined, err
	case !join.IsCallable():
		return objectToString(r, o.Value(), nil)
	}
	return r.Call(join, o.Value())
}
