package builtins

import (
	"github.com/pith/pith/builtins/internal/temporalapi"
	"github.com/pith/pith/internal/vm"
)

func defineTemporal(lib *vm.Library) {
	lib.Add(&vm.GlobalObject, vm.Computed("Temporal", temporalapi.Namespace))
	lib.Add(&vm.DatePrototype, vm.Method("toTemporalInstant", 0, dateToTemporalInstant))
}

func dateToTemporalInstant(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	d, err := dateThis(r, this, "toTemporalInstant")
	if err != nil {
		return vm.Undefined, err
	}
	return temporalapi.NewInstant(r, d.Time)
}
