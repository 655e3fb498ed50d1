package host

import (
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// Handle is a value in the hands of the Go program. The zero Handle is undefined.
type Handle struct {
	Host *Host
	Raw  vm.Value
}

// Hand returns v for the program to keep. A primitive's handle may be read from
// any goroutine.
func (h *Host) Hand(v vm.Value) Handle {
	if v.IsNumber() {
		return Handle{h, v}
	}
	return h.hand(v)
}

func (h *Host) hand(v vm.Value) Handle {
	if v.IsObject() || v.IsSymbol() {
		h.Expose()
	}
	if s := v.Str(); s != nil {
		s.Share()
	} else if symbol := v.Symbol(); symbol != nil {
		if origin, ok := symbol.Origin.(Handle); ok {
			return origin
		}
	}
	return Handle{h, v}
}

// Take returns h's own value for x. An object of another realm is a TypeError.
func (h *Host) Take(x Handle) (vm.Value, error) {
	if x.Host == h {
		return x.Raw, nil
	}
	switch x.Raw.Kind() {
	case vm.KindObject:
		return vm.Undefined, h.Realm.TypeErrorf("cannot use an object that belongs to another Runtime; Export it first")
	case vm.KindString:
		return h.Realm.Adopt(x.Raw.Str()).Value(), nil
	case vm.KindSymbol:
		return h.adoptSymbol(x).Value(), nil
	}
	return x.Raw, nil
}

// StrictEquals is === between values that may be of different realms.
func (x Handle) StrictEquals(y Handle) bool {
	if s, t := x.Raw.Symbol(), y.Raw.Symbol(); s != nil && t != nil && s.IsRegistered() && t.IsRegistered() {
		return s.Description().Equal(t.Description())
	}
	// One realm's object may have the address that a discarded one's had.
	return vm.StrictEquals(x.Raw, y.Raw) && (!x.Raw.IsObject() || x.Host == y.Host)
}

// String returns a primitive as the String function would, and an object as a
// console would. It runs no script.
func (x Handle) String() string {
	switch v := x.Raw; v.Kind() {
	case vm.KindString:
		return v.Str().String()
	case vm.KindSymbol:
		return v.Symbol().String()
	case vm.KindBigInt:
		return v.BigInt().String()
	case vm.KindObject:
		text := "[object]" // if the realm is busy
		_ = x.Host.Look(func() error {
			text = inspect.String(x.Host.Realm, v)
			return nil
		})
		return text
	}
	return vm.Describe(x.Raw)
}

// IsCallable reports whether x is a function.
func (x Handle) IsCallable() bool {
	return x.Raw.IsObject() && !x.Host.isDiscarded() && x.Raw.IsCallable()
}

// IsArray is Array.isArray, and false where that would throw.
func (x Handle) IsArray() (is bool) {
	if o := x.Raw.Object(); o == nil || x.Host.isDiscarded() {
		return false
	} else if !o.IsExotic() {
		return o.IsRealArray()
	}
	_ = x.Host.Look(func() (err error) {
		is, err = x.Host.Realm.IsArray(x.Raw)
		return err
	})
	return is
}
