package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// errorStruct returns the struct that err is or points to. Its type is nil if there is none.
func (b *Bridge) errorStruct(err error) (*Type, address) {
	v := reflect.ValueOf(err)
	if v.Kind() == reflect.Struct {
		t := b.TypeOf(v.Type())
		p := t.new()
		t.value(p).Set(v)
		return t, p
	}
	if v.Kind() != reflect.Pointer || v.IsNil() || v.Elem().Kind() != reflect.Struct {
		return nil, nil
	}
	return b.TypeOf(v.Type().Elem()), v.UnsafePointer()
}

// noteErrorClass records that the host has a Constructor of made, which may be an error.
func (b *Bridge) noteErrorClass(made *Type) {
	if made.Go.Kind() == reflect.Pointer {
		made = made.Elem
	}
	if made.Go.Kind() == reflect.Struct && reflect.PointerTo(made.Go).Implements(errorType) {
		b.classOf(made, 0).hasConstructor = true
	}
}

// addErrorFields gives the new Error o the fields of err. Any library's error may
// come by, with a request or a connection in it, so only a type that the host has
// made a class shows more than its scalars.
func (b *Bridge) addErrorFields(o *vm.Object, err error) error {
	t, p := b.errorStruct(err)
	if t == nil || len(t.members().fields) == 0 {
		return nil
	}
	r, whole := b.r, b.classOf(t, 0).hasConstructor
	if err := r.Enter(); err != nil {
		return err
	}
	defer r.Leave()
	defer r.DropRoots(r.RootMark())
	r.AddRoot(o)
	for _, f := range t.members().fields {
		at := f.route.from(p)
		if at == nil || f.embedded || !f.Type.showsOnError(whole) {
			continue
		}
		v, err := b.load(f.Type, at, accessReadOnly, f.Name)
		if err != nil {
			return err
		}
		for _, name := range [...]string{f.Name, lowerCamel(f.Name)} {
			// An Error's own name, message and stack stay.
			if k := r.TextKey(name); t.Field(name) == f && k != vm.KeyName && k != vm.KeyMessage && k != vm.KeyStack {
				if err := r.Define(o, k, vm.DataDescriptor(v, vm.Hidden)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (t *Type) showsOnError(whole bool) bool {
	t, _ = t.Deref()
	return t.Kind >= KindBool && t.Kind <= KindDuration || t.Kind == KindTime || whole && t.Kind != KindUnsupported
}
