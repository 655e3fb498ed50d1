package bridge

import (
	"context"
	"reflect"
	"runtime"
	"strings"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// function is the payload of a Go func or method.
type function struct {
	// w has the func in its inline data. A method's class is its receiver's.
	w         wrapper
	method    *Method
	signature *Signature
	name      string
	mode      access
	// mutates marks a method that a rule may call only if the host says so.
	mutates bool
}

// functionModes are the parts of an access that make a different function.
const functionModes = accessReadOnly | accessAsync | accessConstructor

func (f *function) is(c *class, mode access, name string) bool {
	return f.w.class == c && f.mode == mode&functionModes && (f.name == name || name == "")
}

func (b *Bridge) loadFunction(t *Type, fn address, mode access, name string) (vm.Value, error) {
	if fn == nil {
		return vm.Null, nil
	}
	if mode >= accessAsync {
		if err := b.checkRole(t, mode); err != nil {
			return vm.Undefined, err
		}
	}
	mode = funcMode(fn, mode)
	c := b.classOf(t, mode)
	if b.arena != nil {
		if f := b.arena.function(c, fn, mode, name); f != nil {
			return f.w.self.Value(), nil
		}
	}
	if w := b.recall(c, fn); w != nil && w.self.Payload().(*function).is(c, mode, name) {
		return w.self.Value(), nil
	}
	f := c.newFunction(fn, mode, name)
	b.remember(&f.w)
	return f.w.self.Value(), nil
}

func (c *class) newFunction(fn address, mode access, name string) *function {
	f := &function{signature: c.Signature(), name: name, mode: mode & functionModes}
	f.init(c, fn)
	return f
}

func (f *function) init(c *class, fn address) {
	r := c.b.r
	f.w.class, f.w.born = c, c.b.clock
	f.w.identify(nil, sliceHeader{data: fn}, 0)
	def := vm.Function{Name: f.name, Length: f.signature.Required, Call: f.call}
	if f.mode&accessAsync != 0 {
		def.Call = f.start
	}
	if f.mode&accessConstructor != 0 {
		def.Construct = f.construct
	}
	r.RecordAlloc(wrapperSize)
	f.w.self = r.NewFunction(def, f)
	if def.Construct != nil {
		f.defineClass()
	}
	if f.method == nil && hasSequenceShape(c.Go) {
		// Only the name iter.Seq says that it is not meant to be called, so it is both.
		iterator := vm.DataDescriptor(r.Intrinsic(&sequenceIteratorFunction).Value(), vm.Hidden)
		_ = r.Define(f.w.self, vm.SymbolIterator.Key(), iterator) // a new function takes any property
	}
	r.Share(f.w.self)
}

func (c *class) methodObject(m *Method) *vm.Object {
	if c.methods == nil {
		c.methods = make([]*vm.Object, len(c.members().methods))
	}
	if c.methods[m.index] == nil {
		f := &function{method: m, signature: m.Signature(), name: m.Name, mode: c.mode() | m.mode, mutates: c.b.arena != nil && m.Mutates()}
		f.init(c, codeOf(m.fn.Interface()))
		c.methods[m.index] = f.w.self
	}
	return c.methods[m.index]
}

// title names f in an error.
func (f *function) title() string {
	if class := f.w.class.class; class != nil {
		return class.Name + "." + f.name
	}
	if f.method != nil {
		return f.w.class.Go.Name() + "." + f.name
	}
	if f.name != "" {
		return f.name
	}
	if code := runtime.FuncForPC(f.value().Pointer()); code != nil {
		return code.Name()[strings.LastIndex(code.Name(), "/")+1:]
	}
	return f.w.class.Go.String()
}

func (f *function) value() reflect.Value {
	if f.method != nil {
		return f.method.fn
	}
	return f.w.class.value(f.w.p)
}

// Call is a call in progress, as the raw form of a host function sees it.
type Call struct {
	Host *host.Host
	This vm.Value
	Args vm.Args
}

// Hand returns v, which belongs to the call, for the function to keep.
func (c *Call) Hand(v vm.Value) host.Handle { return Of(c.Host).hand(v) }

// frame is the memory that a call needs on the heap. A bridge keeps one spare.
type frame struct {
	cell
	call Call
}

func (b *Bridge) takeFrame() *frame {
	f := b.spare
	if f == nil {
		return &frame{call: Call{Host: b.host}}
	}
	b.spare = nil
	return f
}

func (f *function) call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	mode := f.mode & accessReadOnly
	var receiver *wrapper
	if f.method != nil {
		receiver = vm.PayloadOf[wrapper](this)
		if receiver == nil || receiver.class != f.w.class {
			// A method of the writable class may meet a read-only view, or the reverse.
			if receiver = inheritedWrapper(this); receiver == nil || receiver.class.Go != f.w.class.Go {
				return vm.Undefined, r.TypeErrorf("%s was called on %s; call it as a method, or bind it", f.title(), describe(this))
			}
			mode = receiver.class.mode() | f.method.mode
		}
	}
	return f.callOn(receiver, mode, this, args)
}

// callOn makes a call whose receiver, which is nil for a func, has been checked.
func (f *function) callOn(receiver *wrapper, mode access, this vm.Value, args vm.Args) (result vm.Value, err error) {
	b, s := f.w.class.b, f.signature
	if f.mutates && !b.allowsMutators {
		return vm.Undefined, b.r.TypeErrorf("%s", f.method.MutationFault())
	}
	if len(args) < s.Required {
		return vm.Undefined, f.missing(len(args))
	}
	if s.lends || receiver != nil && (receiver.home != nil || !f.method.ofValue && receiver.isBareReference()) {
		defer b.reclaim(len(b.lent), &err)
	}
	source := receiver
	if source == nil {
		source = &f.w
	}
	frame, outer := b.takeFrame(), b.beginCall(source)
	frame.call.This, frame.call.Args = this, args
	if s.inRegisters {
		result, err = f.callInRegisters(frame, receiver, mode)
	} else {
		result, err = f.callByReflection(frame, receiver, mode)
	}
	frame.call.This, frame.call.Args, b.spare = vm.Undefined, nil, frame
	if len(b.passed) > 0 {
		if err != nil {
			err = b.thrown(err)
		} else if s.inRegisters {
			result, err = b.given(result, nil)
		}
		if len(s.Results) == 1 {
			b.dropUnheldValues(result)
		}
		b.dropPassed(outer)
	}
	b.calls = outer
	return result, err
}

func (f *function) missing(given int) error {
	i := given
	for f.signature.Params[i].isOptional() {
		i++
	}
	return f.w.typeErrorf("%s is missing: it must be %s", argumentOf(f.title(), i), f.signature.Params[i].Go)
}

// receiverAddress returns the pointer on which to call f's method. It comes
// after the arguments, whose decoding may run script that moves the value.
func (f *function) receiverAddress(w *wrapper) (address, error) {
	p := w.p
	if w.home != nil || w.boxed || w.isBareReference() {
		if f.method.ofValue {
			w.sync()
			p = w.p
		} else {
			p = w.lend()
		}
	}
	if f.method.origin.from(p) == nil {
		return nil, f.method.nilOrigin(w.class.b.r)
	}
	return p, nil
}

func (m *Method) nilOrigin(r *vm.Realm) error {
	return r.TypeErrorf("cannot call %s: %s has it from an embedded value that is nil", m.Name, m.owner.Go)
}

// fillInput stores at p the parameter in, for which args[i] is the next argument.
func (f *function) fillInput(d *decoder, in input, p address, call *Call, i int) error {
	var err error
	switch in.source {
	case fromContext:
		*at[context.Context](p) = call.Host.Context()
	case fromCall:
		*at[*Call](p) = call
	case fromArgument:
		if v := call.Args.At(i); !v.IsUndefined() || !in.t.nilable {
			err = d.decode(in.t, p, v)
		}
	case fromRest:
		rest := call.Args.From(i)
		if len(rest) == 0 {
			break
		}
		if err = d.charge(int64(len(rest)) * int64(in.t.Elem.size)); err != nil {
			break
		}
		items := reflect.MakeSlice(in.t.Go, len(rest), len(rest))
		for j := 0; j < len(rest) && err == nil; j++ {
			if err = d.decode(in.t.Elem, items.Index(j).Addr().UnsafePointer(), rest[j]); err != nil {
				i += j
			}
		}
		in.t.value(p).Set(items)
	}
	if err != nil {
		return d.b.refuse(err, argumentOf(f.title(), i), "")
	}
	if d.made >= minHeld {
		if in.t.isSlice && wrapperOf(call.Args.At(i)) == nil {
			s := at[sliceHeader](p)
			d.passSpan(s.data, uintptr(s.cap)*in.t.Elem.size, d.made+d.b.passedToCall().callbackBytes())
		}
		d.reportMade()
	}
	return nil
}

// decoder is for the arguments of a call. Whatever f passes to a callback among
// them is as writable as its results.
func (f *function) decoder(why purpose, mode access) decoder {
	d := f.w.class.b.decoder(why)
	d.callbacks = f.resultMode(mode)
	return d
}

// inputs returns the Go arguments of a call, but for a receiver.
func (f *function) inputs(call *Call, d decoder) ([]reflect.Value, error) {
	values, i := make([]reflect.Value, len(f.signature.inputs)), 0
	for n, in := range f.signature.inputs {
		if in.source == fromReceiver || in.source == fromContext && d.purpose == toDetach {
			continue
		}
		p := in.t.new()
		if err := f.fillInput(&d, in, p, call, i); err != nil {
			return nil, err
		}
		if values[n] = in.t.value(p); in.source == fromArgument {
			i++
		}
	}
	return values, nil
}

// invoke calls fn, and takes a trailing error off its results.
func (s *Signature) invoke(fn reflect.Value, inputs []reflect.Value) (results []reflect.Value, err error) {
	if s.Variadic {
		results = fn.CallSlice(inputs)
	} else {
		results = fn.Call(inputs)
	}
	if s.fails {
		err, _ = results[len(s.Results)].Interface().(error)
	}
	return results[:len(s.Results)], err
}

func (f *function) callByReflection(frame *frame, receiver *wrapper, mode access) (vm.Value, error) {
	b := f.w.class.b
	inputs, err := f.inputs(&frame.call, f.decoder(toPass, mode))
	if err != nil {
		return vm.Undefined, err
	}
	if receiver != nil {
		p, err := f.receiverAddress(receiver)
		if err != nil {
			return vm.Undefined, err
		}
		inputs[0] = reflect.NewAt(f.w.class.Go, p) // which may be an ancestor of the receiver's class
	}
	var results []reflect.Value
	err = b.callOut(func() (err error) {
		results, err = f.signature.invoke(f.value(), inputs)
		return protected(err, mode)
	})
	if err != nil {
		return vm.Undefined, err
	}
	return f.results(results, mode)
}

func (f *function) results(results []reflect.Value, mode access) (vm.Value, error) {
	b := f.w.class.b
	values := make([]vm.Value, len(results))
	for i, result := range results {
		var err error
		if values[i], err = b.given(b.toScript("", result.Interface(), f.resultMode(mode)|accessReturned)); err != nil {
			return vm.Undefined, err
		}
	}
	if len(values) > 1 {
		return b.r.NewArray(values...).Value(), nil
	}
	return vm.Args(values).At(0), nil
}

// resultMode makes what a read-only view returns read-only too, since it may be
// a part of the view. What a constructor returns is new.
func (f *function) resultMode(mode access) access {
	if f.mode&accessConstructor != 0 && f.w.class.b.arena == nil {
		return 0
	}
	return mode
}
