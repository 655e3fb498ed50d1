package vm

import (
	"cmp"

	bc "github.com/pith/pith/internal/bytecode"
)

// This file has the operations that make objects, arrays, regexps and templates.

func addLiteralHandlers() {
	handlers[bc.OpNewObject] = opNewObject
	handlers[bc.OpSetLiteralProto] = func(r *Realm, f *frame, in *bc.Instr) error {
		switch o, proto := f.reg(in.A).object(), *f.reg(in.B); {
		case !proto.IsObject() && !proto.IsNull():
		case o.shape == r.plainShape:
			o.shape = r.ShapeFor(proto.Object())
		default:
			r.setPrototype(o, proto.Object())
		}
		return nil
	}
	handlers[bc.OpCopyProps] = opCopyProps
	handlers[bc.OpNewArray] = func(r *Realm, f *frame, in *bc.Instr) error {
		o := r.allocArray(r.ArrayShape(), int(in.X))
		o.count = uint32(in.X)
		copyRegisters(o.Dense(), f.regs(in.B, int(in.X)))
		return f.store(in, o.Value(), nil)
	}
	handlers[bc.OpEmptyArray] = func(r *Realm, f *frame, in *bc.Instr) error {
		c := f.cache(in.X)
		o := r.NewArrayFor(c.roomAt(0))
		r.sampleSize(c, o, maxInlineSlots-1)
		return f.store(in, o.Value(), nil)
	}
	handlers[bc.OpAppend] = func(r *Realm, f *frame, in *bc.Instr) error {
		for _, v := range f.regs(in.B, int(in.X)) {
			if err := r.Push(f.reg(in.A).object(), v); err != nil {
				return err
			}
		}
		return nil
	}
	handlers[bc.OpSpread] = func(r *Realm, f *frame, in *bc.Instr) error {
		it, err := r.GetIterator(*f.reg(in.B))
		if err != nil {
			return err
		}
		defer r.DropRoots(r.RootMark())
		return it.Drain(r, f.reg(in.A).object())
	}
	handlers[bc.OpRegExp] = func(r *Realm, f *frame, in *bc.Instr) error {
		mark := r.RootMark()
		v, err := ObjectResult(r.Libraries.libraries[0].RegExpLiteral(r, dataOf[*bc.RegExp](f, in.X), f.constant(in.X), in.N, *f.reg(in.B)))
		r.DropRoots(mark)
		return f.store(in, v, err)
	}
	handlers[bc.OpTemplate] = func(r *Realm, f *frame, in *bc.Instr) error {
		site := f.constant(in.X)
		if site.IsUndefined() {
			*site = r.templateObject(dataOf[*bc.Template](f, in.X)).Value()
		}
		return f.store(in, *site, nil)
	}
}

func opNewObject(r *Realm, f *frame, in *bc.Instr) error {
	c := f.cache(in.X)
	if c.own == nil {
		c.own = r.copying.literalShape(f.code, in.X)
	}
	if c.own == nil {
		names := dataOf[*bc.Literal](f, f.code.fn.Caches[in.X]).Names
		keys := make([]Key, 0, 16)
		for _, name := range names {
			keys = append(keys, r.StringKey(r.constantString(name)))
		}
		c.own = r.fixedShape(r.plainShape, keys, Plain)
		r.copying.learnLiteral(f.code, in.X, c.own)
	}
	const usualRoom = 4 // of {}
	n := int(in.C)
	o := r.allocObject(c.own, max(n, c.roomAt(cmp.Or(n, usualRoom))))
	r.sampleSize(c, o, n+maxInlineSlots)
	copyRegisters(o.slots.span(n), f.regs(in.B, n))
	return f.store(in, o.Value(), nil)
}

var keyRaw = StaticKey("raw")

func (r *Realm) templateObject(t *bc.Template) *Object {
	raw, cooked := make([]Value, len(t.Raw)), make([]Value, len(t.Raw))
	for i, text := range t.Raw {
		if raw[i] = r.sourceString(text).Value(); t.Cooked[i] != nil {
			cooked[i] = r.sourceString(*t.Cooked[i]).Value()
		}
	}
	rawStrings, strings := r.NewArray(raw...), r.NewArray(cooked...)
	r.Add(strings, keyRaw, rawStrings.Value(), 0)
	for _, o := range [...]*Object{rawStrings, strings} {
		r.preventExtensions(o)
		r.restrict(o, true)
		r.Share(o)
	}
	return strings
}
