package vm

import (
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

// globals is a realm's global scope.
type globals struct {
	global   *Object
	lexicals map[*String]*lexical
}

// Global returns the global object.
func (g *globals) Global() *Object { return g.global }

// lexical is a global let, const or class binding.
type lexical struct {
	value    Value // Empty until initialised
	constant bool
}

// GetGlobal returns the global variable k, as script reads it.
func (r *Realm) GetGlobal(k Key) (Value, error) { return r.getGlobal(k, nil, false) }

// SetGlobal assigns the global variable k, making it if it is not declared.
func (r *Realm) SetGlobal(k Key, v Value) error {
	if l := r.lexicals[k.name]; l != nil {
		return r.setLexical(k, l, v)
	}
	return r.Set(r.global, k, v)
}

// LexicalNames returns the names of the global let, const and class bindings.
func (g *globals) LexicalNames() []string {
	var names []string
	for name := range g.lexicals {
		names = append(names, name.String())
	}
	slices.Sort(names)
	return names
}

// globalSlot returns where the global object keeps its data property k, if it
// has the given attributes. The place is good for this epoch.
func (r *Realm) globalSlot(k Key, flags Flags) *Value {
	if k.IsIndex() {
		return nil
	}
	i := r.findSlot(r.global, k.name)
	if i < 0 || r.global.shape.props[i].flags&(flags|IsAccessor) != flags {
		return nil
	}
	r.makeSlot(r.global, i)
	r.global.flags |= flagWatched
	return r.global.slot(i)
}

// getGlobal fills c unless it is nil. If lenient, an unknown name is undefined.
func (r *Realm) getGlobal(k Key, c *cache, lenient bool) (Value, error) {
	var slot *Value
	if l := r.lexicals[k.name]; l == nil {
		slot = r.globalSlot(k, 0)
	} else if slot = &l.value; slot.isDormant() {
		*slot = r.Wake(*slot)
	} else if slot.IsEmpty() {
		return Undefined, r.uninitialisedGlobal(k)
	}
	if slot != nil {
		if c != nil {
			c.first.target, c.first.epoch = targetOf(slot), r.epoch
		}
		return *slot, nil
	}
	switch has, err := r.global.HasProperty(r, k); {
	case has:
		return r.Get(r.global, k)
	case err != nil || lenient:
		return Undefined, err
	}
	return Undefined, r.notDefined(k)
}

func (r *Realm) notDefined(k Key) error {
	return r.ReferenceErrorf("%s is not defined", abbreviate(r.KeyValue(k).str(), 200))
}

func (r *Realm) uninitialisedGlobal(k Key) error {
	return r.ReferenceErrorf("cannot access %s before it is initialised", k.Quote())
}

func (r *Realm) setLexical(k Key, l *lexical, v Value) error {
	switch {
	case l.value.IsEmpty() && !l.value.isDormant():
		return r.uninitialisedGlobal(k)
	case l.constant:
		return r.TypeErrorf("cannot assign to the constant %s", k.Quote())
	}
	l.value = v
	return nil
}

func opSetGlobal(r *Realm, f *frame, in *bc.Instr) error {
	c, v := f.cache(in.X), *f.reg(in.A)
	k := Key{name: c.name}
	var slot *Value
	if l := r.lexicals[k.name]; l != nil {
		if err := r.setLexical(k, l, v); err != nil {
			return err
		}
		slot = &l.value
	} else if slot = r.globalSlot(k, Writable); slot == nil || r.global.IsLocked() {
		return r.setBinding(r.global, k, v, in.N != 0)
	}
	*slot, c.first.target, c.first.epoch = v, targetOf(slot), r.epoch
	return nil
}

// setBinding assigns a variable that is a property of o.
func (r *Realm) setBinding(o *Object, k Key, v Value, strict bool) error {
	if has, err := o.HasProperty(r, k); err != nil {
		return err
	} else if !has && strict {
		return r.notDefined(k)
	}
	ok, err := o.Set(r, k, v, o.Value())
	return r.assigned(ok, err, o.Value(), k, strict)
}

// assigned turns a refused assignment into an error, in strict code.
func (r *Realm) assigned(ok bool, err error, target Value, k Key, strict bool) error {
	if !ok && err == nil && strict {
		return r.assignError(target, k)
	}
	return err
}

func (r *Realm) sourceKeys(names []string) []Key {
	keys := make([]Key, len(names))
	for i, name := range names {
		keys[i] = r.StringKey(r.constantString(name))
	}
	r.RecordSteps(len(names))
	return keys
}

// opDeclareGlobals checks every declaration before it makes any.
func opDeclareGlobals(r *Realm, f *frame, in *bc.Instr) error {
	d, global := dataOf[*bc.Globals](f, in.X), r.global
	lexicals := r.sourceKeys(slices.Concat(d.Consts, d.Lets))
	vars, functions := r.sourceKeys(d.Vars), r.sourceKeys(d.Functions)
	for i, k := range slices.Concat(lexicals, vars) {
		e, exists := r.own(global, k)
		if r.lexicals[k.name] != nil || i < len(lexicals) && exists && e.flags&Configurable == 0 {
			return r.SyntaxErrorf("%s is already declared", k.Quote())
		}
	}
	extensible := global.flags&flagFixed == 0
	for i, k := range slices.Concat(functions, vars) {
		e, exists := r.own(global, k)
		replaceable := e.flags&Configurable != 0 || e.flags&(Writable|Enumerable) == Writable|Enumerable
		if !exists && !extensible || exists && i < len(functions) && !replaceable {
			return r.TypeErrorf("cannot declare the global %s", k.Quote())
		}
	}

	for _, k := range slices.Concat(r.sourceKeys(d.BlockFunctions), functions, vars) {
		if _, exists := r.own(global, k); !exists && extensible && r.lexicals[k.name] == nil {
			if err := r.Define(global, k, DataDescriptor(Undefined, globalFlags(d.Deletable))); err != nil {
				return err
			}
		}
	}
	for i, k := range lexicals {
		if r.lexicals == nil {
			r.lexicals = map[*String]*lexical{}
		}
		r.RecordAlloc(64)
		r.lexicals[k.name] = &lexical{value: Empty, constant: i < len(d.Consts)}
		r.epoch++ // it may hide a property that a cache knows
	}
	return nil
}

func globalFlags(deletable bool) Flags {
	if deletable {
		return Plain
	}
	return Writable | Enumerable
}

func addGlobalHandlers() {
	handlers[bc.OpSetGlobal] = opSetGlobal
	handlers[bc.OpDeclareGlobals] = opDeclareGlobals
	handlers[bc.OpGetGlobal] = func(r *Realm, f *frame, in *bc.Instr) error {
		c := f.cache(in.X)
		v, err := r.getGlobal(Key{name: c.name}, c, in.N != 0)
		return f.store(in, v, err)
	}
	handlers[bc.OpHasGlobal] = func(r *Realm, f *frame, in *bc.Instr) error {
		k := Key{name: f.cache(in.X).name}
		has, err := r.global.HasProperty(r, k)
		return f.store(in, Bool(has || r.lexicals[k.name] != nil), err)
	}
	handlers[bc.OpDeleteGlobal] = func(r *Realm, f *frame, in *bc.Instr) error {
		k := r.name(f, in.X)
		if r.lexicals[k.name] != nil {
			return f.store(in, False, nil)
		}
		ok, err := r.global.Delete(r, k)
		return f.store(in, Bool(ok), err)
	}
	handlers[bc.OpInitGlobal] = func(r *Realm, f *frame, in *bc.Instr) error {
		r.lexicals[r.name(f, in.X).name].value = *f.reg(in.A)
		return nil
	}
	handlers[bc.OpInitGlobalFunction] = func(r *Realm, f *frame, in *bc.Instr) error {
		k, d := r.name(f, in.X), DataDescriptor(*f.reg(in.A), globalFlags(in.N != 0))
		if e, exists := r.own(r.global, k); exists && e.flags&Configurable == 0 {
			d.Has = HasValue
		}
		return r.Define(r.global, k, d)
	}
	handlers[bc.OpSetGlobalVar] = func(r *Realm, f *frame, in *bc.Instr) error {
		if k := r.name(f, in.X); r.lexicals[k.name] == nil {
			return r.setBinding(r.global, k, *f.reg(in.A), false)
		}
		return nil
	}
}
