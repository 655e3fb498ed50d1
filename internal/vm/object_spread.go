package vm

import (
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

// This file has object spread and rest: CopyDataProperties.

func opCopyProps(r *Realm, f *frame, in *bc.Instr) error {
	target, source := f.reg(in.A).object(), *f.reg(in.B)
	if source.IsNullish() {
		return nil
	}
	from, _ := r.ToObject(source)
	excluded := make([]Key, 0, 8)
	for _, key := range f.regs(in.C, int(in.X)) {
		k, err := r.ToKey(key)
		if err != nil {
			return err
		}
		excluded = append(excluded, k)
	}
	s := r.SimpleShape(from)
	if s == nil || slices.ContainsFunc(s.props, isUnusual) {
		return r.copyProperties(target, from, excluded)
	}
	n := len(s.props)
	r.RecordSteps(n * (1 + len(excluded)/8))
	if len(excluded) == 0 && target.shape == r.plainShape && s.proto == r.plainShape.proto && from.flags&flagFixed == 0 {
		r.takeProperties(target, from)
		return nil
	}
	for i, p := range s.props {
		if k := (Key{name: p.name}); !slices.Contains(excluded, k) {
			if err := r.CreateDataProperty(target, k, *from.slot(i)); err != nil {
				return err
			}
		}
	}
	return nil
}

// AssignToEmpty is Object.assign(target, from) in one step, if target is {} and nothing could tell.
func (r *Realm) AssignToEmpty(target, from *Object) bool {
	s := r.SimpleShape(from)
	if s == nil || target.shape != r.plainShape || s.proto != r.plainShape.proto || from.flags&flagFixed != 0 || target.flags != 0 {
		return false
	}
	for _, p := range s.props {
		if e := r.keyedCase(target, Key{name: p.name}); isUnusual(p) || e == nil || e.slot() != &absent {
			return false
		}
	}
	r.RecordSteps(len(s.props))
	r.takeProperties(target, from)
	return true
}

// takeProperties gives target, which has none, the shape and the values of from.
func (r *Realm) takeProperties(target, from *Object) {
	n := len(from.shape.props)
	if n > target.slotCapacity() {
		r.resizeSlots(target, n+2, 0)
	}
	copyValues(target.slots.span(n), from.slots.span(n))
	target.shape = from.shape
}

// isUnusual reports whether p is anything but a plain property with a string for its name.
func isUnusual(p property) bool { return p.flags != Plain || p.name.form == formSymbol }

func (r *Realm) copyProperties(target, from *Object, excluded []Key) error {
	defer r.DropRoots(r.RootMark())
	keys, err := r.KeptKeys(from)
	for _, k := range keys {
		if err := r.Step(1 + len(excluded)/8); err != nil {
			return err
		}
		if slices.Contains(excluded, k) {
			continue
		}
		if ok, err := r.IsEnumerable(from, k); err != nil {
			return err
		} else if !ok {
			continue
		}
		v, err := r.Get(from, k)
		if err == nil {
			err = r.CreateDataProperty(target, k, v)
		}
		if err != nil {
			return err
		}
	}
	return err
}
