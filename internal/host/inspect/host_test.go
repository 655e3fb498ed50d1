package inspect_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// order stands for a Go struct with one field that converts and one that does not.
type order struct{ vm.Ordinary }

func (*order) Trace(*vm.Census)                      {}
func (*order) TypeName() string                      { return "Order" }
func (*order) MarshalHost(*vm.Realm) ([]byte, error) { return nil, nil }

func (*order) MarshalMember(*vm.Realm, vm.Key) ([]byte, error) { return nil, nil }

func (p *order) JSONKeys(r *vm.Realm, o *vm.Object) ([]vm.Key, error) { return p.OwnKeys(r, o) }

func (*order) OwnKeys(r *vm.Realm, _ *vm.Object) ([]vm.Key, error) {
	return []vm.Key{r.TextKey("total"), r.TextKey("phase")}, nil
}

func (*order) GetOwnProperty(r *vm.Realm, _ *vm.Object, k vm.Key) (vm.Descriptor, bool, error) {
	if k.String() == "phase" {
		return vm.Descriptor{}, false, r.TypeErrorf("cannot convert complex128")
	}
	return vm.DataDescriptor(vm.Int32(5), vm.Plain), k.String() == "total", nil
}

// squares stands for a Go slice that is too long to list.
type squares struct{ order }

func (*squares) Len() int                                { return 1 << 30 }
func (*squares) At(_ *vm.Realm, i int) (vm.Value, error) { return vm.Int(i * i), nil }

func (*squares) Mutate(*vm.Realm, string, vm.Args) (vm.Value, bool, error) {
	return vm.Undefined, false, nil
}

func TestHostValues(t *testing.T) {
	r := builtins.NewRealm(vm.Config{})
	record, _ := vm.NewExotic[order](r, r.NewShape(nil))
	assert.Equal(t, "Order { total: 5, phase: <unreadable> }", inspect.String(r, record.Value()))

	list, _ := vm.NewExotic[squares](r, r.NewShape(nil))
	assert.Regexp(t, `(?s)^\[\n +0, +1, +4,.* 9801,\n  \.\.\. 1073741724 more items\n\]$`, inspect.String(r, list.Value()))
}
