package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// ErrorJSON implements vm.HostErrors.
func (b *Bridge) ErrorJSON(err error) (vm.Value, error) {
	switch e := err.(type) {
	case *Typed: // which only chooses the prototype
		err = e.Err
	case *ConversionError:
		return vm.Undefined, nil
	}
	t := typeFor(typeKey{reflect.TypeOf(err), b.host.Dialect(), spellData})
	// A library's error may hold a request or a connection, which is not for script to read.
	if target, _ := t.Deref(); target.marshalling == marshalsNot && target.jsonTraits()&notData != 0 {
		return vm.Undefined, nil
	}
	p := t.new()
	t.value(p).Set(reflect.ValueOf(err))
	text, failure := b.marshalAt(t, p)
	if failure != nil {
		return vm.Undefined, failure
	}
	if text != nil {
		return jsoncodec.Unmarshal(b.r, text)
	}
	return b.load(t, p, accessReadOnly|accessTransient, "")
}
