package vm

import (
	"math"
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

// maxEagerName is the longest name that a bound function copies. A longer one
// is shared with the target, so that a chain of them takes linear memory.
const maxEagerName = 128

var boundPrefix = StaticString("bound ")

// Bind is Function.prototype.bind for the callable target. It copies args.
func (r *Realm) Bind(target *Object, this Value, args []Value) (*Object, error) {
	proto, err := target.GetPrototypeOf(r)
	if err != nil {
		return nil, err
	}
	length, name, err := r.lengthAndName(target)
	if err != nil {
		return nil, err
	}
	if err := r.RequestAlloc(int64(64 + len(args)*ValueSize)); err != nil {
		return nil, err
	}
	b := &Bound{Target: target, This: this, Args: slices.Clone(args)}
	def := Function{Call: b.Call}
	if target.IsConstructor() {
		def.Construct = b.Construct
	}
	length = max(length-float64(len(args)), 0)
	usual := length <= math.MaxInt32 && name.Len() <= maxEagerName
	if usual {
		def.Length, def.Name = int(length), "bound "+name.WTF8()
	}
	f := r.NewFunction(def, b)
	b.self = f
	r.setPrototype(f, proto)
	if !usual {
		if name, err = r.Concat(boundPrefix, name); err != nil {
			return nil, err
		}
		r.ownShape(f)
		*f.slot(0), *f.slot(1) = Number(length), name.Value()
	}
	return f, nil
}

// lengthAndName reads the properties of target from which a bound function's derive.
func (r *Realm) lengthAndName(target *Object) (length float64, name *String, err error) {
	if fn := target.Compiled(); fn != nil && target.flags&flagUnbuilt != 0 {
		r.RecordSteps(len(fn.Name) / BytesPerStep)
		return float64(fn.Length), r.constantString(fn.Name), nil
	}
	has, err := r.HasOwnProperty(target, KeyLength)
	if err != nil {
		return 0, nil, err
	}
	if has {
		v, err := r.Get(target, KeyLength)
		if err == nil && v.IsNumber() {
			length, err = r.ToInteger(v)
		}
		if err != nil {
			return 0, nil, err
		}
	}
	v, err := r.Get(target, KeyName)
	if !v.IsString() {
		return length, EmptyString, err
	}
	return length, v.str(), err
}

// arguments returns the bound arguments and then rest, in buffer if they fit.
func (b *Bound) arguments(r *Realm, buffer, rest []Value) ([]Value, error) {
	switch n := len(b.Args) + len(rest); {
	case len(b.Args) == 0:
		return rest, nil
	case n > MaxArguments:
		return nil, r.RangeErrorf("too many arguments: %d, the limit is %d", n, MaxArguments)
	case n > cap(buffer):
		if err := r.RequestScratch(int64(n * ValueSize)); err != nil {
			return nil, err
		}
		buffer = make([]Value, 0, n)
	}
	return append(append(buffer, b.Args...), rest...), nil
}

// Call implements Callable.
func (b *Bound) Call(r *Realm, _ Value, rest Args) (Value, error) {
	var buffer [8]Value
	args, err := b.arguments(r, buffer[:0], rest)
	if err != nil {
		return Undefined, err
	}
	return r.Call(b.Target.Value(), b.This, args...)
}

// callFrom is Call for the instruction in, and a target that is written in script.
func (b *Bound) callFrom(r *Realm, f *frame, in *bc.Instr, rest Args) error {
	var buffer [8]Value
	mark := r.RootMark()
	args, err := b.arguments(r, buffer[:0], rest)
	if err == nil {
		err = r.callFrom(f, in, b.Target, b.This, args, nil)
	}
	r.DropRoots(mark)
	return err
}

// Construct implements Constructible.
func (b *Bound) Construct(r *Realm, rest Args, newTarget *Object) (*Object, error) {
	args, err := b.arguments(r, nil, rest)
	if err != nil {
		return nil, err
	}
	if newTarget == b.self {
		newTarget = b.Target
	}
	return r.Construct(b.Target.Value(), newTarget, args...)
}
