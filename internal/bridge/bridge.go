package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// Bridge is one realm's side of the crossing.
type Bridge struct {
	r    *vm.Realm
	host *host.Host
	// arena is nil unless the realm is isolated.
	arena *arena
	// scratch holds a value only until it is converted.
	scratch cell
	spare   *frame
	lent    []loan
	// allowsMutators says that a rule may call methods that change their receiver.
	allowsMutators bool

	classes    vm.LazyMap[classKey, *class]
	identities table[identity]
	imaged     imagedWrappers // nil unless the realm is a copy
	iterators  map[*producer]*openIterator
	// entry tells one outermost entry from the next, if it has asked for EndEntry.
	entry uint32

	// calls is how many calls of Go functions are in progress, and passed what they have been given.
	calls  int
	passed []passed
	// clock tells the wrappers that are older than a holding.
	clock uint32
	// storing says that a Dynamic's Set is running.
	storing     bool
	recentGuard recentGuard

	// What script has written into Go memory; hostBlocks is of the write in progress.
	written    *writes
	callbacks  *weakmap.Notes[callback, struct{}]
	hostBlocks []address
	growth     growth

	plain plainCopies

	long          longValues
	decoded       *weakmap.Map[decodedKey, vm.String]
	writableBytes byteRanges

	// Direct-mapped caches in front of the tables.
	recentTypes    [cacheSize]typeEntry
	recentClasses  [cacheSize]*class
	recentWrappers [cacheSize]*wrapper
}

const cacheSize = 32

type typeEntry struct {
	word address
	t    *Type
}

// Of returns h's bridge. Like all that the bridge does, it needs an entry.
func Of(h *host.Host) *Bridge {
	if b, ok := h.Bridge.(*Bridge); ok {
		return b
	}
	return attach(h)
}

func attach(h *host.Host) *Bridge {
	b := &Bridge{r: h.Realm, host: h}
	if h.Realm.Isolated {
		b.arena = newArena()
	}
	h.Bridge = b
	return b
}

// Trace implements vm.Tracer.
func (b *Bridge) Trace(c *vm.Census) {
	clear(b.recentWrappers[:])
	b.identities.trace(b, c)
	b.plain.trace(c)
	b.long, b.recentGuard = longValues{}, recentGuard{}
	for _, class := range b.classes.All() {
		class.trace(c)
	}
	for _, it := range b.iterators {
		c.Add(goroutineSize)
		c.Object(it.sequence.self)
	}
}

// EndEntry implements host.Bridge.
func (b *Bridge) EndEntry() {
	b.stopAbandonedIterators()
	b.dropPassed(-1)
	b.calls, b.storing, b.long, b.recentGuard, b.growth = 0, false, longValues{}, recentGuard{}, growth{}
	if b.arena != nil {
		b.plain.copies = nil
	}
	b.entry++
	b.host.Untidy = len(b.iterators) > 0
}

// TypeOf returns the plan for t under the realm's options.
func (b *Bridge) TypeOf(t reflect.Type) *Type { return TypeOf(t, b.host.Dialect()) }

func hashOf(p address) uint32 { return uint32(uint64(numberOf(p)) * 0x9E3779B97F4A7C15 >> 40) }

type classKey struct {
	t        *Type
	readOnly bool
}

// class is what the wrappers of one type share within a realm.
type class struct {
	*Type
	b        *Bridge
	readOnly bool
	// hasConstructor says that the host has made a class of an error type.
	hasConstructor bool
	container      container
	shape          *vm.Shape
	fields         []*Field
	// methods has the functions made so far, by Method.index.
	methods []*vm.Object
	keys    []vm.Key

	// The fields that the slots of the last decoded shape fill.
	decodedShape  *vm.Shape
	decodedFields []*Field
}

func (b *Bridge) classOf(t *Type, mode access) *class {
	readOnly := mode&accessReadOnly != 0
	recent := &b.recentClasses[(2*t.id+uint32(mode&accessReadOnly))%cacheSize]
	if c := *recent; c == nil || c.Type != t {
		*recent = b.findClass(classKey{t, readOnly})
	}
	return *recent
}

func (b *Bridge) findClass(key classKey) *class {
	if c, ok := b.classes.Get(key); ok {
		return c
	}
	c := &class{Type: key.t, b: b, readOnly: key.readOnly, container: opaque{}, fields: key.t.members().fields}
	proto := &vm.ObjectPrototype
	switch key.t.Kind {
	case KindStruct:
		c.container = structure{}
	case KindList:
		b.writableBytes.all = b.writableBytes.all || key.t.Elem.size == 1 && !key.readOnly
		c.container, proto = elements{}, &vm.ArrayPrototype
	case KindMap:
		c.container = entries{}
	case KindKeyedMap:
		proto = &keyedMapPrototype
		if key.t.hasNamedEntries() {
			c.container = namedEntries{}
		}
	case KindDynamic:
		c.container = computed{}
		if key.t.reflector != nil {
			c.container = reflected{}
		}
	case KindSequence:
		proto = &sequencePrototype
	case KindChannel:
		proto = &channelPrototype
	}
	c.shape = b.r.NewShape(b.r.Intrinsic(proto))
	b.classes.Set(key, c)
	return c
}

func (c *class) trace(census *vm.Census) {
	c.decodedShape = nil
	census.Shape(c.shape)
	for _, f := range c.methods {
		census.Object(f)
	}
	for _, k := range c.keys {
		census.Key(k)
	}
}

func (c *class) mode() access {
	if c.readOnly {
		return accessReadOnly
	}
	return 0
}

// callOut runs the program's own code, and returns its error as script's.
func (b *Bridge) callOut(f func() error) (err error) {
	turn, returned := b.host.Out(), false
	defer func() {
		if !returned {
			err = b.stopUnwinding(turn, recover())
		}
	}()
	if b.r.Tools == nil {
		err = f()
	} else {
		err = b.r.CallGo(f)
	}
	returned = true
	if abort := b.host.In(turn); abort != nil || err == nil {
		return abort
	}
	return b.Raise(err)
}

// stopUnwinding ends the panic by which a callback's throw leaves Go code. Any
// other goes on to the entry.
func (b *Bridge) stopUnwinding(turn host.Turn, p any) error {
	unwind, ok := p.(vm.Unwind)
	if !ok {
		if p != nil {
			panic(p)
		}
		return nil // the goroutine is exiting
	}
	if abort := b.host.In(turn); abort != nil {
		return abort
	}
	return b.Raise(unwind.Err)
}

// hand returns v for Go code to keep.
func (b *Bridge) hand(v vm.Value) host.Handle {
	if b.arena != nil && (v.IsObject() || v.IsString()) {
		b.arena.escaped = true
	}
	if b.host.Adapters != nil {
		b.host.Expose() // decoding v later reads the adapters, which the next rule would replace
	}
	return b.host.Hand(v)
}
