package jsoncodec

import "github.com/pith/pith/internal/vm"

// NotData is the error of [MarshalData].
type NotData struct{ Value vm.Value }

func (n NotData) Error() string { return "JSON has no form for " + vm.Describe(n.Value) }

// MarshalData is Marshal, but refuses at any depth what JSON would lose: NaN, a
// function, a symbol, or an object with contents beside its properties, such as a Map.
func MarshalData(r *vm.Realm, v vm.Value) ([]byte, error) {
	text, err := (&encoder{r: r, bigInts: true, finite: true, lossless: true}).marshal(v)
	if number, ok := err.(NotFinite); ok {
		return nil, NotData{number.Number}
	}
	return text, err
}

// isLost reports whether JSON would lose v, to which toJSON has been applied.
func isLost(v vm.Value) bool {
	o := v.Object()
	if o == nil || o.IsCallable() {
		return o != nil || v.IsSymbol()
	}
	switch data := o.Payload().(type) {
	case nil, *Raw, *vm.Boxed:
		return false
	case vm.HostMap:
		_, isMap := data.MapSize()
		return isMap
	case *vm.TypedArray:
		return true
	}
	return !o.IsExotic()
}

// MarshalString returns s as JSON.stringify would, and needs no realm.
func MarshalString(s *vm.String) []byte {
	e := &encoder{out: append(make([]byte, 0, s.Len()+2), '"')}
	if text, ascii := s.ASCII(); ascii {
		e.out = appendEscaped(e.out, text)
	} else {
		e.escapeUnits(s.UTF16(), 0, s.Len())
	}
	return append(e.out, '"')
}
