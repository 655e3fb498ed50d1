package vm

import (
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// This file makes the blocks of objects, shapes, scopes and code, and freezes strings.

// The blocks that a copy is given.
const (
	realmBlock = iota
	hostBlock
)

// objectImage is what a block has if it is an object's. Its template is a native,
// of which a copy takes as much as the flags say.
type objectImage struct {
	head  native
	shape *block
	// elements are the dense ones, and store how many values they and their header have room for.
	elements []Value
	store    int
	capacity uint32
	sparse   *block
	// bind, if set, points a function's own description at its payload.
	bind    func(payload Tracer, def *Function)
	dormant *dormantCode // of a closure
	stub    []Value      // see snapshot_stubs.go
}

// Rebinder is the payload of a function that is no [Callable].
type Rebinder interface {
	// Rebind makes the functions that def has the receiver's.
	Rebind(def *Function)
}

// isBlockTag reports whether a value of that tag points to memory that a copy needs its own of.
func isBlockTag(n uint64) bool {
	const tags = 1<<tagObject | 1<<tagAccessor | 1<<tagScope | 1<<tagReference | 1<<tagInternal
	return n < tagInt && tags>>n&1 != 0
}

// value returns v as an image has it.
func (im *Imager) value(v Value) Value {
	var to *block
	switch v.n {
	case tagObject:
		to = im.objectBlock(v.object())
	case tagScope:
		to = im.scopeBlock(v.scope())
	case tagAccessor:
		to = im.dataBlock(v.p, reflect.TypeFor[accessor]())
	case tagReference:
		to = im.dataBlock(v.p, valueType)
	case tagInternal:
		to = im.dataBlock(v.p, tracerType)
	case tagString, tagSymbol:
		return Value{unsafe.Pointer(im.freeze((*String)(v.p))), v.n}
	case tagBigInt, tagSwitch:
		return v
	case tagArguments: // left in a register by an earlier call
		return Undefined
	}
	return Value{unsafe.Pointer(to), v.n}
}

// Defer returns a stand-in for v, from which [Realm.Wake] gives each copy its own.
func (im *Imager) Defer(v Value) Value {
	if v = im.value(v); isBlockTag(v.n) {
		return dormantValue(v)
	}
	return v
}

// dormantValue is an Empty that points to a value of an image.
func dormantValue(v Value) Value { return Value{unsafe.Pointer(&v), tagEmpty} }

func (v Value) isDormant() bool { return v.n == tagEmpty && v.p != nil }

// reach finds v by a step that an error can show, before reflection finds it by none.
func (im *Imager) reach(step pathStep, v Value) Value {
	outer := im.via
	im.via = step
	v = im.value(v)
	im.via = outer
	return v
}

// freeze returns a string like s, which may be nil or a symbol's name, that every
// copy can share because none writes to it.
func (im *Imager) freeze(s *String) *String {
	if s == nil || s.static && !s.frozen {
		return s
	}
	if frozen := im.strings[s]; frozen != nil {
		return frozen
	}
	if s.Flat().form == formSymbol {
		return im.freezeSymbol(s.symbol())
	}
	frozen := newFrozen(s)
	im.strings[s] = frozen
	if frozen.key = im.freeze(s.key); s.key == s {
		im.image.names.add(frozen)
	}
	return frozen
}

// newFrozen returns a frozen string that has the text of s, which is flat, and no key.
func newFrozen(s *String) *String {
	frozen := new(String)
	if s.form == formOriginal {
		frozen = &(&originalString{String{form: formOriginal}, strings.Clone(s.original().original)}).String
	}
	frozen.data, frozen.n, frozen.wide, frozen.hash, frozen.borrowed = s.data, s.n, s.wide, s.Hash(), s.borrowed
	if s.form == formSlice { // of a parent that nothing else may need
		frozen.allocate(s.n, s.wide)
		frozen.place(s, 0)
	}
	frozen.static, frozen.frozen = true, true
	return frozen
}

// frozenString counts s as the realm's own, so that a copy measures as its original did.
func (c *Census) frozenString(s *String) {
	if !c.Once(s) {
		return
	}
	c.r.names.keepNameOf(c, s)
	if c.Add(stringSize + s.size()); s.key == s {
		c.Add(3 * nameEntrySize)
	}
}

func (im *Imager) freezeSymbol(s *Symbol) *String {
	if s.Origin != nil {
		im.Refuse("something that holds a symbol of another Runtime", "use Symbol.for")
	}
	frozen := &Symbol{description: im.freeze(s.description), private: s.private, registered: s.registered}
	frozen.name = String{form: formSymbol, hash: s.name.hash, static: true, frozen: true}
	im.strings[&s.name] = &frozen.name
	if s.weak != nil {
		im.moveWeakEntries(s, frozen)
	}
	return &frozen.name
}

// moveWeakEntries has each copy's weak tables keep what they had stored on s, since
// none may write to frozen.
func (im *Imager) moveWeakEntries(s, frozen *Symbol) {
	s.weak.each(func(t *WeakTable, value Value) {
		im.dataBlock(unsafe.Pointer(&symbolEntry{t, frozen, value}), reflect.TypeFor[symbolEntry]())
	})
}

// symbolEntry is an entry of a weak table whose key is frozen.
type symbolEntry struct {
	table *WeakTable
	key   *Symbol
	value Value
}

// PrepareCopy implements Copyable.
func (e *symbolEntry) PrepareCopy(im *Imager) {
	im.Share(&e.key)
	im.Eager()
	Finish(im, e, func(_ *Realm, e *symbolEntry) { e.table.permanent.restore(e.key.Value(), e.value) })
}

// find returns the block of what p points to, and whether that is new.
func find[T any](im *Imager, p *T, kind blockKind) (f *finding, isNew bool) {
	key := foundKey{at: unsafe.Pointer(p), t: reflect.TypeFor[T]()}
	if f := im.found[key]; f != nil {
		return f, false
	}
	return im.add(key, kind), true
}

func (im *Imager) objectBlock(o *Object) *block {
	if o == nil {
		return nil
	}
	f, _ := find(im, o, blockObject)
	return f.block
}

func (im *Imager) scanObject(f *finding) {
	o, x := (*Object)(f.source.at), new(objectImage)
	f.object, f.template = x, reflect.ValueOf(&x.head).Elem()
	x.head.Object = Object{count: o.count, flags: o.flags, slotCap: o.slotCap, mark: o.mark & parsedBit}
	if o.flags&flagUnbuilt == 0 {
		im.scanSlots(f, o)
		x.head.slotCap = fittedSlotCap(o)
	}
	if o.elems != nil {
		x.store, x.elements = max(o.capacity(), 1)+1, slices.Clone(o.Dense())
		x.capacity = o.header().capacity
		for i, v := range x.elements {
			x.elements[i] = im.reach(pathStep{key: IndexKey(uint32(i)), isKey: true}, v)
		}
		if sparse := o.header().sparse; sparse != nil {
			sparse.items.root.each(func(i uint32, e element) { im.reach(pathStep{key: IndexKey(i), isKey: true}, e.value) })
			x.sparse = im.dataBlock(unsafe.Pointer(sparse), reflect.TypeFor[sparseElements]())
		}
	}
	x.shape = im.shapeBlock(o.shape)
	if o.flags&flagPayload != 0 {
		x.head.payload = o.Payload()
		im.walk(tracerType, unsafe.Pointer(&x.head.payload))
	}
	if o.IsExotic() {
		x.head.exotic = o.exotic()
		im.walk(reflect.TypeFor[Exotic](), unsafe.Pointer(&x.head.exotic))
	}
	if o.flags&flagClosure != 0 {
		im.scanClosure(f, o.closure())
	} else if o.IsCallable() {
		im.scanNative(x, o.native())
	}
}

// fittedSlotCap leaves out the room that o has for growing, which few copies would use.
func fittedSlotCap(o *Object) uint8 {
	n := len(o.shape.props)
	if o.shape.partial {
		n += firstMembers
	}
	if n > maxExactSlots || !o.shape.dictionary && o.slotCap <= maxInlineSlots {
		return o.slotCap
	}
	return min(o.slotCap, uint8(n))
}

func (im *Imager) scanSlots(f *finding, o *Object) {
	shape := indexed((*Shape)(im.shapeBlock(o.shape).base()))
	f.values = slices.Clone(o.slots.span(len(shape.props)))
	for i, p := range o.shape.props {
		f.values[i] = im.reach(pathStep{key: Key{name: p.name}, isKey: true}, f.values[i])
	}
}

// dormantCode is the code of a closure that a copy has not called yet. The call
// finds it unprepared, and only then copies the real code and the scope.
type dormantCode struct {
	Code
	closure, code, scope *block
}

func (im *Imager) scanClosure(f *finding, c *closure) {
	im.via = pathStep{text: ".<a variable that it uses>"}
	f.object.dormant = &dormantCode{
		Code:    Code{fn: c.code.fn, callBytes: never, flags: c.code.flags, dormant: true},
		closure: f.block, scope: im.scopeBlock(c.scope), code: im.codeBlock(c.code),
	}
}

func (im *Imager) scanNative(x *objectImage, n *native) {
	x.head.call, x.head.def = n.call, n.def
	switch payload := n.Payload().(type) {
	case nil:
		if uintptr(unsafe.Pointer(n.def)) == uintptr(unsafe.Pointer(n))+unsafe.Sizeof(*n) {
			x.head.def = new(*n.def) // or the image would keep n, and its realm
		}
		return
	case resolversTracer:
		x.bind = func(p Tracer, def *Function) { def.Call = p.(resolversTracer).resolve }
		if n == &payload.functions[1] {
			x.bind = func(p Tracer, def *Function) { def.Call = p.(resolversTracer).reject }
		}
	case Rebinder:
		x.bind = func(p Tracer, def *Function) { p.(Rebinder).Rebind(def) }
	case Callable:
		x.bind = bindCallable
	default:
		im.refuseType(reflect.TypeOf(payload))
	}
	x.head.call, x.head.def = nil, &Function{Name: n.def.Name, Length: n.def.Length}
	if n.def.Construct != nil {
		x.head.def.Construct = unboundConstruct
	}
}

// unboundConstruct marks, in an image, a function that serves new.
func unboundConstruct(*Realm, Args, *Object) (*Object, error) {
	panic("vm: a function was not rebound")
}

func bindCallable(payload Tracer, def *Function) {
	if def.Call = payload.(Callable).Call; def.Construct != nil {
		def.Construct = payload.(Constructible).Construct
	}
}

// shapeBlock leaves out the parent and the transitions, which a copy gets as it
// goes from one shape to the next.
func (im *Imager) shapeBlock(s *Shape) *block {
	if s == nil {
		return nil
	}
	f, isNew := find(im, s, blockShape)
	if isNew {
		t := new(*s)
		t.parent, t.next, t.transitions, t.mark, t.imaged = nil, nil, nil, 0, 0
		t.extended = true // so no copy changes the list that they share
		if s.dictionary {
			t.props, t.table, t.cached = im.freezeProps(s.props), cloneTable(s), false
		} else if len(s.props) > 0 {
			all := im.props[&s.props[0]]
			if len(all) < len(s.props) {
				all = im.freezeProps(s.props[:cap(s.props)])
				im.props[&s.props[0]] = all
			}
			t.props = slices.Clip(all[:len(s.props)])
		} else {
			t.props = nil
		}
		f.template = reflect.ValueOf(t).Elem()
	}
	return f.block
}

func cloneTable(s *Shape) *int32 { return unsafe.SliceData(slices.Clone(s.places())) }

func (im *Imager) freezeProps(props []property) []property {
	frozen := make([]property, len(props))
	for i, p := range props {
		frozen[i] = property{im.freeze(p.name), p.flags}
	}
	return frozen
}

func (im *Imager) scanShape(f *finding) {
	s, t := (*Shape)(f.source.at), (*Shape)(f.base())
	im.via = pathStep{text: ".<prototype>"}
	im.walk(reflect.TypeFor[*Object](), unsafe.Pointer(&t.proto))
	im.walk(reflect.TypeFor[*rootShapes](), unsafe.Pointer(&t.roots))
	follow := func(next *Shape) {
		if f.transitions == nil {
			f.transitions, t.imaged = map[property]*block{}, f.id
		}
		p := next.props[len(s.props)]
		f.transitions[property{im.freeze(p.name), p.flags}] = im.shapeBlock(next)
	}
	if s.next != nil {
		follow(s.next)
	}
	for _, next := range s.transitions {
		follow(next)
	}
}

func (im *Imager) scopeBlock(s *Scope) *block {
	if s == nil {
		return nil
	}
	f, _ := find(im, s, blockScope)
	f.size = (uintptr(s.size) + 1) * unsafe.Sizeof(Value{})
	return f.block
}

func (im *Imager) scanScope(f *finding) {
	s := (*Scope)(f.source.at)
	f.values = im.values(s.variables())
	deferVariables(f.block)
	if s.parent != nil {
		f.links = []blockLink{{offset: unsafe.Offsetof(s.parent), to: im.scopeBlock(s.parent)}}
	}
}

func (im *Imager) values(list []Value) []Value {
	imaged := make([]Value, len(list))
	for i, v := range list {
		imaged[i] = im.value(v)
	}
	return imaged
}
