package bridge

import (
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/pith/pith/internal/vm"
)

// Go's memory has no place to say that a value is read-only. So data that script
// stores is copied, and a func is replaced by one that every runtime knows.

// readOnlyView returns the read-only wrapper of w's value.
func (w *wrapper) readOnlyView() (vm.Value, error) {
	b := w.class.b
	if f, ok := w.self.Payload().(*function); ok {
		return b.loadFunction(w.class.Type, w.inline.data, f.mode|accessReadOnly, f.name)
	}
	mode := accessReadOnly | accessTransient
	if w.sync(); w.shared && w.p != addressOf(&w.inline) {
		mode = accessReadOnly | accessPointedTo
	}
	return b.wrap(w.class.Type, w.p, mode), nil
}

// mustCopy reports whether storing w as it is would let script write to what
// it may only read.
func (d *decoder) mustCopy(w *wrapper) bool {
	switch {
	case d.b.arena != nil || d.purpose == toFind:
		return false
	case d.purpose == toStore || d.purpose == toKeep && d.b.storing:
		return w.class.readOnly || w.holdsGuarded()
	}
	return d.purpose != toKeep && w.class.readOnly && w.class.Go.Kind() == reflect.Func && w.class.Kind >= KindFunc
}

// readOnlyFuncs has the funcs that stand for read-only ones, by address.
var readOnlyFuncs struct {
	count atomic.Int64
	all   sync.Map // uintptr to weak.Pointer[byte]
}

// funcMode adds what the func fn itself says of its access to mode.
func funcMode(fn address, mode access) access {
	if readOnlyFuncs.count.Load() == 0 || mode&accessReadOnly != 0 {
		return mode
	}
	if known, ok := readOnlyFuncs.all.Load(numberOf(fn)); ok && known.(weak.Pointer[byte]).Value() != nil {
		return mode | accessReadOnly
	}
	return mode
}

// readOnlyFuncSize is about what a func that stands for a read-only one costs.
const readOnlyFuncSize = 320

// copyFunc returns a func that does what w's does, and is read-only wherever it goes.
func (d *decoder) copyFunc(w *wrapper) (address, error) {
	c := w.class
	p := c.clone(w.p)
	if fn := *at[address](p); fn == nil || funcMode(fn, 0) != 0 || !givesMemory(c.Go) {
		return p, nil
	}
	original := c.value(c.clone(p))
	call := original.Call
	if c.Go.IsVariadic() {
		call = original.CallSlice
	}
	c.value(p).Set(reflect.MakeFunc(c.Go, call))
	fn := *at[address](p)
	key, ref := numberOf(fn), weak.Make(at[byte](fn))
	readOnlyFuncs.count.Add(1)
	readOnlyFuncs.all.Store(key, ref)
	runtime.AddCleanup(at[byte](fn), func(ref weak.Pointer[byte]) {
		readOnlyFuncs.all.CompareAndDelete(key, ref)
		readOnlyFuncs.count.Add(-1)
	}, ref)
	return p, d.charge(readOnlyFuncSize)
}

// givesMemory reports whether a func of type t can give script more than copies.
func givesMemory(t reflect.Type) bool {
	for out := range t.Outs() {
		if !isFlat(out) {
			return true
		}
	}
	for in := range t.Ins() {
		if !isFlat(in) && in != contextType {
			return true
		}
	}
	return false
}

// copyChannel returns w's channel, unless that would lose its protection.
func copyChannel(w *wrapper) (address, error) {
	if c := w.class; !c.Elem.flat {
		return nil, &ConversionError{message: "cannot store a read-only " + c.Go.String() + ": what it receives would be writable"}
	}
	return w.class.clone(w.p), nil
}

// protected returns err, which Go code has returned under mode, such that what it
// throws has that mode too.
func protected(err error, mode access) error {
	if thrown, ok := err.(*Thrown); ok && mode&accessReadOnly != 0 {
		return &Thrown{ReadOnly(thrown.Value)}
	}
	return err
}

// viewFields are the fields of one struct that have been filled from read-only views,
// to which they may now point.
type viewFields []*Field

// overlaps reports whether filling f could write through one of them: a field has two
// names, and an embedded one has those of its own fields too.
func (filled viewFields) overlaps(f *Field) bool {
	for _, other := range filled {
		n := min(len(f.order), len(other.order))
		if slices.Equal(f.order[:n], other.order[:n]) {
			return true
		}
	}
	return false
}

func errFilledTwice() error {
	return &ConversionError{message: "another property has filled the field with a read-only value"}
}
