//go:build (amd64 || arm64) && gc && goexperiment.regabiargs && !go1.27 && !pithportable

package bridge

import (
	"context"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// A callback of up to two parameters and one result is a plain closure, which
// costs a quarter of what reflect.MakeFunc does. Its parameters have exactly the
// layouts of the func type's, since the caller reserves stack for just those.
// Its results are always a value, an error and a float: they come back in
// registers, and the caller ignores those that it does not expect.

// closure returns c as a func value, or nil if its signature needs reflection.
func (c *callback) closure() address {
	s := c.signature
	if len(s.inputs) > 2 || len(s.Results) > 1 || s.Variadic {
		return nil
	}
	for _, in := range s.inputs {
		if in.source == fromCall || in.t.layout == layoutWord && in.t.size != wordSize {
			return nil
		}
	}
	if len(s.Results) == 0 {
		return closureFor[struct{}](c, layoutOther)
	}
	switch l := s.Results[0].layout; l {
	case layoutFloat:
		return closureFor[struct{}](c, l)
	case layoutWord:
		return closureFor[uint64](c, l)
	case layoutPointer:
		return closureFor[address](c, l)
	case layoutString:
		return closureFor[string](c, l)
	case layoutInterface:
		return closureFor[any](c, l)
	}
	return nil
}

// inputLayout is layoutOther for a parameter that s lacks.
func (s *Signature) inputLayout(i int) (l layout, exists bool) {
	if i < len(s.inputs) {
		return s.inputs[i].t.layout, true
	}
	return layoutOther, false
}

func closureFor[R any](c *callback, result layout) address {
	switch l, exists := c.signature.inputLayout(0); {
	case !exists:
		return closureOf[R, struct{}, struct{}](c, result)
	case l == layoutWord:
		return closureAfter[R, uint64](c, result)
	case l == layoutFloat:
		return closureAfter[R, float64](c, result)
	case l == layoutPointer:
		return closureAfter[R, address](c, result)
	case l == layoutString:
		return closureAfter[R, string](c, result)
	case l == layoutInterface:
		return closureAfter[R, any](c, result)
	}
	return nil
}

func closureAfter[R, A any](c *callback, result layout) address {
	switch l, exists := c.signature.inputLayout(1); {
	case !exists:
		return closureOf[R, A, struct{}](c, result)
	case l == layoutWord:
		return closureOf[R, A, uint64](c, result)
	case l == layoutFloat:
		return closureOf[R, A, float64](c, result)
	case l == layoutPointer:
		return closureOf[R, A, address](c, result)
	case l == layoutString:
		return closureOf[R, A, string](c, result)
	case l == layoutInterface:
		return closureOf[R, A, any](c, result)
	}
	return nil
}

// operands are the two inputs and the result of a closure.
type operands [3]cell

//go:noinline
func closureOf[R, A, B any](c *callback, result layout) address {
	first, _ := c.signature.inputLayout(0)
	second, _ := c.signature.inputLayout(1)
	fn := func(a A, b B) (R, error, float64) { //nolint:staticcheck // the order is the registers'
		var cells operands
		*at[A](cells[0].room(first)), *at[B](cells[1].room(second)) = a, b
		err := c.callWith(&cells)
		return *at[R](cells[2].room(result)), err, *at[float64](addressOf(&cells[2].word))
	}
	return *at[address](addressOf(&fn))
}

func (c *callback) callWith(cells *operands) error {
	s, ctx := c.signature, host.Inherit
	if len(s.inputs) > 0 && s.inputs[0].source == fromContext {
		ctx = *at[context.Context](addressOf(&cells[0].face))
	}
	err := c.b.host.Enter(ctx, func() error { return c.runWith(cells) })
	if err != nil {
		if cells[2] = (cell{}); !s.fails {
			c.fail(err)
		}
	}
	return err
}

func (c *callback) runWith(cells *operands) (err error) {
	b, s := c.b, c.signature
	var args [2]vm.Value
	n := 0
	for i, in := range s.inputs {
		switch t := in.t; {
		case in.source == fromContext:
			continue
		case t.plain == reflect.Int:
			args[n] = integer(b.r, int64(cells[i].word))
		default:
			b.scratch = cells[i] // what load is given must be on the heap
			args[n], err = c.argument(b.load(t, b.scratch.room(t.layout), b.baseMode()|c.argumentMode()|accessTransient, ""))
			if b.scratch.clear(t.layout); err != nil {
				return err
			}
		}
		n++
	}
	v, err := b.r.Call(c.fn, vm.Undefined, args[:n]...)
	if err == nil && v.IsObject() {
		v, err = c.awaitResult(v)
	}
	if err != nil || len(s.Results) == 0 {
		return err
	}
	t := s.Results[0]
	if t.plain == reflect.Int && v.IsInt32() {
		cells[2].word = uint64(v.Int32())
		return nil
	}
	d, frame := c.resultDecoder(), b.takeFrame()
	err = d.run(t, frame.room(t.layout), v)
	cells[2] = frame.cell
	frame.clear(t.layout)
	if b.spare = frame; err != nil {
		return b.refuse(err, "result of "+c.t.Go.String(), "")
	}
	return nil
}
