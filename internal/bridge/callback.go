package bridge

import (
	"reflect"
	"strconv"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// callback is a script function in the form of a Go func.
type callback struct {
	b         *Bridge
	fn        vm.Value
	t         *Type
	signature *Signature
	mode      access // to its arguments
	// async is the call of the Async function that has it, if any.
	async *host.AsyncCall
	// holding is of the call that was given it, if that may matter later.
	holding *holding
}

// callbackSize is about what a callback and its func cost.
const callbackSize = 160

func (d *decoder) decodeFunc(t *Type, p address, v vm.Value) error {
	if d.async != nil {
		return d.decodeAsyncFunc(t, p, v)
	}
	if _, err := d.hand(v); err != nil {
		return err
	}
	c := &callback{b: d.b, fn: v, t: t, signature: t.Signature(), mode: d.callbacks}
	if closure := c.closure(); closure != nil {
		*at[address](p) = closure
	} else {
		t.value(p).Set(reflect.MakeFunc(t.Go, c.call))
	}
	if d.purpose == toStore {
		d.b.storeCallback(p, c)
	} else if d.purpose == toKeep && d.b.arena == nil { // the host may set it as a global, which no snapshot can share
		d.b.noteCallback(p, c)
	}
	return d.chargeCallback(c)
}

func (d *decoder) chargeCallback(c *callback) error {
	d.passValue(c.fn, c)
	d.made -= callbackSize // it is no data that could come back
	return d.charge(callbackSize)
}

func (c *callback) call(inputs []reflect.Value) []reflect.Value {
	results := make([]reflect.Value, c.t.Go.NumOut())
	err := c.b.host.Enter(c.contextAmong(inputs), func() error { return c.run(inputs, results) })
	if err != nil && !c.signature.fails {
		c.fail(err)
	}
	return c.signature.complete(results, err)
}

// complete puts err among results, and zeros beside one that is not nil.
func (s *Signature) complete(results []reflect.Value, err error) []reflect.Value {
	if err != nil {
		for i, t := range s.Results {
			results[i] = reflect.Zero(t.Go)
		}
	}
	if s.fails {
		results[len(s.Results)] = reflect.ValueOf(new(err)).Elem()
	}
	return results
}

// fail passes on an error that the func has no result for.
func (c *callback) fail(err error) {
	// On another goroutine than the entry's, a panic would end the process.
	if c.b.host.Running() && host.WithinEntry() {
		panic(vm.Unwind{Err: err})
	}
	c.b.host.Report(err)
}

func (c *callback) run(inputs, results []reflect.Value) error {
	v, err := c.invoke(inputs)
	if err == nil && v.IsObject() {
		v, err = c.awaitResult(v)
	}
	if err != nil {
		return err
	}
	return c.decodeResults(v, results)
}

// invoke calls the script function.
func (c *callback) invoke(inputs []reflect.Value) (vm.Value, error) {
	b, s := c.b, c.signature
	var room [6]vm.Value
	args := room[:0]
	add := func(input reflect.Value) error {
		v, err := c.argument(b.toScript("", input.Interface(), c.argumentMode()))
		args = append(args, v)
		return err
	}
	for i, in := range s.inputs {
		var err error
		switch in.source {
		case fromArgument:
			err = add(inputs[i])
		case fromRest:
			for j := 0; j < inputs[i].Len() && err == nil; j++ {
				err = add(inputs[i].Index(j))
			}
		case fromCall:
			if call := at[Call](inputs[i].UnsafePointer()); call != nil && call.Host == b.host {
				args = append(args, call.Args...)
			}
		}
		if err != nil {
			return vm.Undefined, err
		}
	}
	if len(args) > vm.MaxArguments {
		return vm.Undefined, b.r.RangeErrorf("too many arguments: %d, the limit is %d", len(args), vm.MaxArguments)
	}
	return b.r.Call(c.fn, vm.Undefined, args...)
}

// resultDecoder passes c's access on to the functions that it returns.
func (c *callback) resultDecoder() decoder {
	d := c.b.decoder(toKeep)
	if d.callbacks = c.mode; c.async != nil {
		d.purpose, d.async = toDetach, c.async
	}
	return d
}

// decodeResults takes two or more results from an array.
func (c *callback) decodeResults(v vm.Value, results []reflect.Value) error {
	b, types := c.b, c.signature.Results
	if len(types) > 1 {
		if o := v.Object(); o == nil || !o.IsRealArray() || int(o.ArrayLength()) != len(types) {
			return b.r.TypeErrorf("result of %s: cannot use %s as an array of %d results", c.t.Go, describe(v), len(types))
		}
	}
	if c.async != nil { // whose call has returned, and yet may give these back
		defer b.endCall(b.beginCall(&wrapper{}))
		b.passing().holding = c.holding
		defer b.callHolding()
	}
	d := c.resultDecoder()
	for i, t := range types {
		result, subject := v, "result"
		var err error
		if len(types) > 1 {
			result, err = b.r.GetIndex(v.Object(), int64(i))
			subject += " " + strconv.Itoa(i+1)
		}
		p := t.new()
		if err == nil {
			err = d.run(t, p, result)
		}
		if err != nil {
			return b.refuse(err, subject+" of "+c.t.Go.String(), "")
		}
		results[i] = t.value(p)
	}
	return nil
}
