package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

var (
	setSizeSite = vm.NewSite(vm.StaticKey("size"))
	setHasSite  = vm.NewSite(vm.StaticKey("has"))
	setKeysSite = vm.NewSite(vm.StaticKey("keys"))
)

// setRecord is a Set Record: the other operand, which need only be like a set.
type setRecord struct {
	object, has, keys vm.Value
	size              float64
}

// setOperation is a method of Set that takes another set.
func setOperation(name string, operate func(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error)) vm.Member {
	return payloadMethod("Set", name, 1, func(r *vm.Realm, s *vm.SetData, _ vm.Value, args vm.Args) (vm.Value, error) {
		other, err := setGetRecord(r, args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		return operate(r, s, other)
	})
}

// setGetRecord is GetSetRecord.
func setGetRecord(r *vm.Realm, v vm.Value) (setRecord, error) {
	other := setRecord{object: v}
	if !v.IsObject() {
		return other, r.TypeErrorf("%s is not a set", vm.Describe(v))
	}
	size, err := setSizeSite.Get(r, v)
	if err == nil {
		other.size, err = r.ToNumber(size)
	}
	switch other.size = math.Trunc(other.size); {
	case err != nil:
		return other, err
	case math.IsNaN(other.size):
		return other, r.TypeErrorf("%s is not a set: its size is %s", vm.Describe(v), vm.Describe(size))
	case other.size < 0:
		return other, r.RangeErrorf("the size of a set must not be negative")
	}
	method := func(site *vm.Site, name string) (vm.Value, error) {
		f, err := site.GetMethod(r, v)
		if err == nil && f.IsUndefined() {
			err = r.TypeErrorf("%s is not a set: it has no %s method", vm.Describe(v), name)
		}
		return f, err
	}
	if other.has, err = method(setHasSite, "has"); err == nil {
		other.keys, err = method(setKeysSite, "keys")
	}
	return other, err
}

// setVisit hears of a member of one operand, and whether the other has it.
type setVisit = func(member vm.Value, shared bool) (more bool, err error)

// ask walks s, asking other about each member, and reports whether it got to the end.
func (other setRecord) ask(r *vm.Realm, s *vm.SetData, visit setVisit) (bool, error) {
	mark := r.HoldMark()
	for member := range s.All(r) {
		r.DropHeld(mark)
		has, err := r.Call(other.has, other.object, member)
		if err != nil {
			return false, err
		}
		if more, err := visit(member, has.ToBoolean()); !more || err != nil {
			return false, err
		}
	}
	return true, nil
}

// list is ask with the roles reversed: it walks other's keys.
func (other setRecord) list(r *vm.Realm, s *vm.SetData, visit setVisit) (bool, error) {
	keys, err := r.IteratorFromMethod(other.object, other.keys)
	if err != nil {
		return false, err
	}
	return iteratorWhile(r, &keys, func(member vm.Value) (bool, error) { return visit(member, s.Has(r, member)) })
}

// walkSmaller is ask or list, whichever walks the smaller operand.
func (other setRecord) walkSmaller(r *vm.Realm, s *vm.SetData, visit setVisit) (bool, error) {
	if float64(s.Len()) <= other.size {
		return other.ask(r, s, visit)
	}
	return other.list(r, s, visit)
}

// setNewResult returns an empty Set, kept.
func setNewResult(r *vm.Realm) (vm.Value, *vm.SetData) {
	o, result := r.NewSet()
	r.AddRoot(o)
	return o.Value(), result
}

// setEditCopy copies s, and then calls edit with the copy and each of other's keys.
func setEditCopy(r *vm.Realm, s *vm.SetData, other setRecord, edit func(result *vm.SetData, key vm.Value) error) (vm.Value, error) {
	keys, err := r.IteratorFromMethod(other.object, other.keys)
	if err != nil {
		return vm.Undefined, err
	}
	v, result := setNewResult(r)
	if err := result.CopyFrom(r, &s.Collection); err != nil {
		return vm.Undefined, err
	}
	return v, keys.Each(r, func(key vm.Value) error { return edit(result, key) })
}

func setUnion(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	return setEditCopy(r, s, other, func(result *vm.SetData, key vm.Value) error { return result.Add(r, key) })
}

func setSymmetricDifference(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	return setEditCopy(r, s, other, func(result *vm.SetData, key vm.Value) error {
		if !s.Has(r, key) {
			return result.Add(r, key)
		}
		result.Delete(r, key)
		return nil
	})
}

func setIntersection(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	v, result := setNewResult(r)
	_, err := other.walkSmaller(r, s, func(member vm.Value, shared bool) (bool, error) {
		if !shared {
			return true, nil
		}
		return true, result.Add(r, member)
	})
	return v, err
}

func setDifference(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	v, result := setNewResult(r)
	if err := result.CopyFrom(r, &s.Collection); err != nil {
		return vm.Undefined, err
	}
	_, err := other.walkSmaller(r, result, func(member vm.Value, shared bool) (bool, error) {
		if shared {
			result.Delete(r, member)
		}
		return true, nil
	})
	return v, err
}

func setWhileShared(_ vm.Value, shared bool) (bool, error) { return shared, nil }

func setIsSubsetOf(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	if float64(s.Len()) > other.size {
		return vm.False, nil
	}
	all, err := other.ask(r, s, setWhileShared)
	return vm.Bool(all), err
}

func setIsSupersetOf(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	if float64(s.Len()) < other.size {
		return vm.False, nil
	}
	all, err := other.list(r, s, setWhileShared)
	return vm.Bool(all), err
}

func setIsDisjointFrom(r *vm.Realm, s *vm.SetData, other setRecord) (vm.Value, error) {
	none, err := other.walkSmaller(r, s, func(_ vm.Value, shared bool) (bool, error) { return !shared, nil })
	return vm.Bool(none), err
}
