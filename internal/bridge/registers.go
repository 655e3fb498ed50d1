//go:build (amd64 || arm64) && gc && goexperiment.regabiargs && !go1.27 && !pithportable

package bridge

import (
	"math"
	"reflect"
	"runtime"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// On these machines Go passes the words of its arguments in the first integer
// and floating-point registers, in order, whatever their types (see
// src/cmd/compile/abi-internal.md). So one call, of a func type that fills all
// the registers, serves every function whose arguments fit: it ignores the
// rest. That costs a twentieth of reflect.Call, and no allocation.
//
// Results keep their real layout, so the collector always knows them. While
// pointers wait as words to be passed, registers.alive holds them too, and all
// point to the heap, which does not move.
//
// The convention is not promised for future releases, hence the build tag:
// raise it for one whose abi-internal.md still says so, and with which
// signatures_test.go passes. Elsewhere reflection makes every call.

const (
	integerRegisters = 9
	floatRegisters   = 4
)

type registers struct {
	ints         [integerRegisters]uintptr
	floats       [floatRegisters]float64
	alive        [integerRegisters]address
	nInt, nFloat int
}

var wordsOf = [...]int{layoutWord: 1, layoutPointer: 1, layoutString: 2, layoutInterface: 2, layoutSlice: 3, layoutHandle: 3}

func fitsRegisters(s *Signature) bool {
	ints, floats := 0, 0
	for _, in := range s.inputs {
		switch in.t.layout {
		case layoutOther:
			return false
		case layoutFloat:
			floats++
		default:
			ints += wordsOf[in.t.layout]
		}
	}
	return ints <= integerRegisters && floats <= floatRegisters &&
		(len(s.Results) == 0 || len(s.Results) == 1 && s.Results[0].layout != layoutOther)
}

func (g *registers) word(w uintptr) {
	g.ints[g.nInt] = w
	g.nInt++
}

func (g *registers) pointer(p address) {
	g.alive[g.nInt] = p
	g.word(numberOf(p))
}

func (g *registers) float(f float64) {
	g.floats[g.nFloat] = f
	g.nFloat++
}

func (g *registers) text(s string) {
	g.pointer(*at[address](addressOf(&s)))
	g.word(uintptr(len(s)))
}

// take moves the value of layout l out of c.
func (g *registers) take(c *cell, l layout) {
	switch l {
	case layoutWord:
		g.word(uintptr(c.word))
	case layoutFloat:
		g.float(math.Float64frombits(c.word))
	case layoutPointer:
		g.pointer(c.pointer)
	case layoutString:
		g.text(c.text)
	case layoutInterface:
		h := at[interfaceHeader](addressOf(&c.face))
		g.pointer(h.typ)
		g.pointer(h.data)
	case layoutSlice:
		g.pointer(c.slice.data)
		g.word(uintptr(c.slice.len))
		g.word(uintptr(c.slice.cap))
	case layoutHandle:
		h := at[handleWords](addressOf(&c.handle))
		g.pointer(h.host)
		g.pointer(h.pointer)
		g.word(h.bits)
	}
	c.clear(l)
}

// handleWords has the layout of a host.Handle.
type handleWords struct {
	host, pointer address
	bits          uintptr
}

func (f *function) callInRegisters(frame *frame, receiver *wrapper, mode access) (vm.Value, error) {
	b, s := f.w.class.b, f.signature
	var g registers
	var d decoder // which most calls do without
	i := 0
	for _, in := range s.inputs {
		if in.source == fromReceiver {
			g.nInt++
			continue
		}
		switch v, t := frame.call.Args.At(i), in.t; {
		case t.plain == reflect.Int && v.IsInt32():
			g.word(uintptr(v.Int32()))
		case t.plain == reflect.Float64 && v.IsNumber():
			g.float(v.Float())
		case t.plain == reflect.String && v.IsString() && !t.unmarshalsText && (v.Str().Len() <= vm.MaxCopiedSlice || s.passesFreely(v.Str())):
			g.text(v.Str().String())
		default:
			if d.b == nil {
				d = f.decoder(toPass, mode)
			}
			err := f.fillInput(&d, in, frame.room(t.layout), &frame.call, i)
			if g.take(&frame.cell, t.layout); err != nil {
				return vm.Undefined, err
			}
		}
		if in.source == fromArgument {
			i++
		}
	}
	if receiver != nil {
		p, err := f.receiverAddress(receiver)
		if err != nil {
			return vm.Undefined, err
		}
		g.alive[0], g.ints[0] = p, numberOf(p)
	}
	l := layoutOther
	if len(s.Results) > 0 {
		l = s.Results[0].layout
	}
	err := b.callOut(func() error { return protected(g.call(f.w.p, l, s.fails, &frame.cell), mode) })
	runtime.KeepAlive(&g)
	result := vm.Undefined
	switch {
	case err != nil || l == layoutOther:
	case s.Results[0].plain != reflect.Invalid:
		result, err = b.loadPlain(s.Results[0].plain, frame.room(l))
	default:
		result, err = b.load(s.Results[0], frame.room(l), f.resultMode(mode)|accessTransient|accessReturned, "")
	}
	frame.clear(l)
	return result, err
}

// call calls the func at fn, and puts its result, of layout l, in c.
func (g *registers) call(fn address, l layout, fails bool, c *cell) (err error) {
	switch l {
	case layoutWord:
		c.word, err = callFor[uint64](g, fn, fails)
	case layoutFloat:
		*at[float64](addressOf(&c.word)), err = callFor[float64](g, fn, fails)
	case layoutPointer:
		c.pointer, err = callFor[address](g, fn, fails)
	case layoutString:
		c.text, err = callFor[string](g, fn, fails)
	case layoutInterface:
		c.face, err = callFor[any](g, fn, fails)
	case layoutSlice:
		c.slice, err = callFor[sliceHeader](g, fn, fails)
	case layoutHandle:
		c.handle, err = callFor[host.Handle](g, fn, fails)
	default:
		_, err = callFor[struct{}](g, fn, fails)
	}
	return err
}

func callFor[R any](g *registers, fn address, fails bool) (R, error) {
	i, f := &g.ints, &g.floats
	if fails {
		call := *at[func(_, _, _, _, _, _, _, _, _ uintptr, _, _, _, _ float64) (R, error)](fn)
		return call(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], f[0], f[1], f[2], f[3])
	}
	call := *at[func(_, _, _, _, _, _, _, _, _ uintptr, _, _, _, _ float64) R](fn)
	return call(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], f[0], f[1], f[2], f[3]), nil
}
