package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// snapshot copies the Go maps and slices in an argument of an Async function.
// Script may go on writing to them, and Go ends the process when it finds a map
// in use by two goroutines. Types stay as they are, which a trip through script
// values would not ensure. Pointers are the host's handles, and are not followed.
// The zero snapshot copies the host's own data, on any goroutine and with no limit.
type snapshot struct {
	d      decoder
	copies map[original]reflect.Value
}

// original identifies a map or a slice, to keep cycles and sharing.
type original struct {
	t    reflect.Type
	data address
	len  int
}

// unshare replaces the maps and slices in the variable v by copies.
func (d *decoder) unshare(v reflect.Value) error {
	s := snapshot{d: d.b.decoder(d.purpose)} // not d, which would move every decoder to the heap
	if err := s.unshare(v); err != nil {
		return err
	}
	return d.charge(s.d.owed)
}

func (s *snapshot) unshare(v reflect.Value) error {
	if v.Kind() <= reflect.Complex128 || v.Kind() == reflect.String {
		return nil
	}
	if b := s.d.b; b != nil {
		if err := b.r.Enter(); err != nil {
			return err
		}
		defer b.r.Leave()
	}
	switch v.Kind() {
	case reflect.Struct:
		return s.unshareFields(v)
	case reflect.Array:
		return s.unshareElements(v)
	case reflect.Interface:
		if !v.IsNil() {
			copied, err := s.copyOf(v.Elem())
			if err != nil {
				return err
			}
			v.Set(copied)
		}
	case reflect.Map, reflect.Slice:
		if !v.IsNil() {
			return s.replace(v)
		}
	}
	return nil
}

func (s *snapshot) copyOf(v reflect.Value) (reflect.Value, error) {
	if err := s.d.charge(int64(v.Type().Size())); err != nil {
		return v, err
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied, s.unshare(copied)
}

// unshareFields leaves out what script cannot reach.
func (s *snapshot) unshareFields(v reflect.Value) error {
	for i := range v.NumField() {
		if f := v.Field(i); f.CanSet() || f.Kind() == reflect.Struct && v.Type().Field(i).Anonymous {
			if err := s.unshare(f); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *snapshot) unshareElements(v reflect.Value) error {
	if isFlat(v.Type().Elem()) {
		return nil
	}
	for i := range v.Len() {
		if err := s.unshare(v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// replace is unshare for a map or a slice that is not nil.
func (s *snapshot) replace(v reflect.Value) error {
	t, n := v.Type(), v.Len()
	id := original{t, v.UnsafePointer(), n}
	if known, ok := s.copies[id]; ok {
		v.Set(known)
		return nil
	}
	if s.copies == nil {
		s.copies = map[original]reflect.Value{}
	}
	each := int64(t.Elem().Size())
	if t.Kind() == reflect.Map && s.d.b != nil {
		each = s.d.b.TypeOf(t).entrySize()
	}
	if err := s.d.charge(2*emptyMapSize + int64(n)*each); err != nil {
		return err
	}
	if t.Kind() == reflect.Slice {
		copied, err := s.copyOfSlice(v)
		if err != nil {
			return err
		}
		s.copies[id] = copied
		v.Set(copied)
		return s.unshareElements(copied)
	}
	// Making room cannot be interrupted, and a map that outgrows this does so in small steps.
	copied := reflect.MakeMapWithSize(t, int(min(int64(n), vm.InterruptibleBytes/max(each, 1))))
	s.copies[id] = copied
	for key, elem := range v.Seq2() {
		elem, err := s.copyOf(elem)
		if b := s.d.b; b != nil && err == nil {
			err = b.r.Step(1 + costOf(key).steps())
		}
		if err != nil {
			return err
		}
		copied.SetMapIndex(key, elem)
	}
	v.Set(copied)
	return nil
}

// copyOfSlice returns a shallow copy, for which the caller has charged.
func (s *snapshot) copyOfSlice(v reflect.Value) (reflect.Value, error) {
	if s.d.b == nil {
		return reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v), nil
	}
	copied, err := makeSlice(s.d.b.r, v.Type(), v.Len())
	if err != nil {
		return copied, err
	}
	return copied, copySlice(s.d.b.r, copied, v)
}
