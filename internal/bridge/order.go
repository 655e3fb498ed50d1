package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// order is the method by which the relational operators compare two values of a type.
type order struct {
	name string
	fn   reflect.Value // takes the pointer as its first argument
	// origin leads to the embedded value that has the method, if it is promoted.
	origin route
	// operand leads to what the method takes, which is of operandType: the other
	// value, or that embedded part of it. byPointer says that it takes the address.
	operand     route
	operandType reflect.Type
	byPointer   bool
}

// Ordered reports whether <, <=, > and >= compare two values of type t, which is
// no pointer, by its Cmp or Compare method. Values that become primitives or
// Dates compare as those do.
func (t *Type) Ordered() bool { return t.order != nil }

func orderOf(t *Type) *order {
	if !t.isWrapped() || t.Kind == KindTime || t.Kind >= KindFunc || t.conversion == convertPrimitive {
		return nil
	}
	for _, method := range comparisonsOf(reflect.PointerTo(t.Go)) {
		declarer, _ := originOf(&embedding{t: t.Go}, method.Name)
		o, parameter := &order{name: method.Name, fn: method.Func, origin: declarer.route}, method.Type.In(1)
		for _, operand := range [...]*embedding{{t: t.Go}, declarer} {
			o.operand, o.operandType, o.byPointer = operand.route, operand.t, !operand.t.AssignableTo(parameter)
			if operand.t.Kind() != reflect.Interface && (!o.byPointer || reflect.PointerTo(operand.t).AssignableTo(parameter)) {
				return o
			}
		}
	}
	return nil
}

// comparisonsOf returns those of Cmp and Compare that a receiver has.
func comparisonsOf(receiver reflect.Type) (methods []reflect.Method) {
	for _, name := range [...]string{"Cmp", "Compare"} {
		if method, ok := receiver.MethodByName(name); ok && comparesTwo(method.Type) {
			methods = append(methods, method)
		}
	}
	return methods
}

// comparesTwo reports whether a method takes one argument, and returns a sign
// and perhaps an error.
func comparesTwo(method reflect.Type) bool {
	return method.NumIn() == 2 && !method.IsVariadic() &&
		(method.NumOut() == 1 || method.NumOut() == 2 && method.Out(1) == errorType) && isSigned(method.Out(0).Kind())
}

// CompareHost implements vm.HostOrdered.
func (w *wrapper) CompareHost(r *vm.Realm, v vm.Value) (sign int, ok bool, err error) {
	c, other := w.class, wrapperOf(v)
	o := c.order
	if o == nil || other == nil || other.class.Go != c.Go {
		return 0, false, nil
	}
	w.sync()
	other.sync()
	p := o.operand.from(other.p)
	if p == nil || o.origin.from(w.p) == nil {
		return 0, true, r.TypeErrorf("cannot compare: %s has its %s from an embedded value that is nil", c.Go, o.name)
	}
	operand := reflect.NewAt(o.operandType, p)
	if !o.byPointer {
		operand = operand.Elem()
	}
	r.RecordSteps(1)
	err = c.b.callOut(func() (err error) {
		results := o.fn.Call([]reflect.Value{reflect.NewAt(c.Go, w.p), operand})
		if sign = int(min(max(results[0].Int(), -1), 1)); len(results) > 1 {
			err, _ = results[1].Interface().(error)
		}
		return err
	})
	return sign, true, err
}

// CompareHost implements vm.HostOrdered.
func (x *instance) CompareHost(r *vm.Realm, v vm.Value) (sign int, ok bool, err error) {
	return x.w.CompareHost(r, v)
}
