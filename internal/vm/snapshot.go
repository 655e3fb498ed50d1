package vm

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"unsafe"
)

// Image is an immutable picture of a realm's heap, from which any goroutine can
// make realms. It is a graph of blocks, each of which becomes one allocation.
// Strings, symbols and compiled code are no blocks: every copy shares them.
type Image struct {
	// HasHostData is the Imager's.
	HasHostData bool

	blocks []*block // by id
	// eager is what a copy has from the start, beside the roots.
	eager      []*block
	roots      *block // a realmRoots
	plainShape *block
	lexicals   []imagedLexical
	intrinsics map[*Intrinsic]*block
	locals     []*block // each a Tracer, or nil
	names      nameSet
	lessons    lessons
	learner    learner
	// places counts the blocks that copies have needed.
	places    atomic.Int32
	libraries *LibrarySet

	live              int64
	epoch             uint64
	indexedPrototypes bool
}

// realmRoots is the fields of a realm that a copy needs at once.
type realmRoots struct {
	global                 *Object
	plainShape, arrayShape *Shape
	functionShapes         [functionForms]*Shape
	argumentShapes         [2]*Shape
	hostState              Tracer
}

type imagedLexical struct {
	name *String
	lexical
}

type blockKind uint8

const (
	blockData   blockKind = iota // one Go value
	blockSlice                   // the array of a slice
	blockMap                     // a Go map, whose template is a mapEntries
	blockOpaque                  // a Go value that its owner copies
	blockObject
	blockShape
	blockScope
	blockCode
	blockGiven // the realm or its host
)

// block is the picture of one allocation. In its lists of values, one that refers
// to another block has that block for its pointer.
type block struct {
	kind blockKind
	id   int32
	// place is where copies keep the address of theirs, or 0 until one has needed it.
	// Numbering by need keeps the few blocks that requests use close together.
	place atomic.Int32
	// outer is set if the block turned out to lie in another, at offset.
	outer  *block
	offset uintptr

	// template is what the allocation starts as. Its pointers to other blocks are nil.
	template  reflect.Value
	at        unsafe.Pointer // the template's address, once the image is made
	links     []blockLink
	finishers []finisher
	// values are an object's slots or a scope's variables.
	values []Value

	object      *objectImage
	transitions map[property]*block // of a shape
	stubShape   *block              // of a shape: see snapshot_stubs.go
	code        *codeImage
}

// blockLink is a pointer from one block to another.
type blockLink struct {
	offset uintptr
	to     *block
	// store, if set, writes something other than the bare pointer.
	store func(at, target unsafe.Pointer)
}

// finisher is what remains to do to a part of a block once its links are in place.
type finisher struct {
	offset uintptr
	run    func(r *Realm, at unsafe.Pointer)
}

// Imager makes an [Image]. It copies a payload by reflection, which serves for
// values, keys, plain data, and the slices, maps and pointers of those. Any other
// payload must be [Copyable].
type Imager struct {
	// Host is for what the host keeps track of while one image is made.
	Host any
	// HasHostData is for the host to set when it meets an object that stands for Go data.
	HasHostData bool

	r       *Realm
	image   *Image
	found   map[foundKey]*finding
	queue   []*finding // all that was found, in order
	scanned int
	strings map[*String]*String
	props   map[*property][]property

	// current is being scanned, and via leads from it to what is found next.
	current *finding
	via     pathStep
	// shared and sharedKeys are the parts of current that PrepareCopy has named.
	shared, sharedKeys []foundKey
	err                error
}

type foundKey struct {
	at unsafe.Pointer
	t  reflect.Type
	n  int // a slice's capacity
}

// finding is a block, with what is known of it only while the image is made.
type finding struct {
	*block
	source  foundKey
	size    uintptr // 0 unless other blocks may lie in it
	from    *finding
	via     pathStep
	isEager bool
	prepare func(clone unsafe.Pointer) // of a blockOpaque
}

// pathStep is a property's key, or else text.
type pathStep struct {
	key   Key
	isKey bool
	text  string
}

// Copyable is a type that reflection alone cannot copy: it has a func, a channel, a
// cache, or a pointer to a static table or to a type of another module.
type Copyable interface {
	// PrepareCopy is called on a shallow copy, which the image will keep. It may
	// clear or replace fields, but must not change what they point to. Its
	// fields are then copied in turn, each by its own PrepareCopy if it has one.
	PrepareCopy(im *Imager)
}

// CaptureListener is the state of a [Local] that has work to do once for all copies.
type CaptureListener interface {
	// BeforeCapture may make built-ins, but must not run script.
	BeforeCapture()
}

// maxUnusedShapes is how many shapes an image has that no object does. Mostly they are those of a
// request's own objects, which each copy would otherwise make again.
const maxUnusedShapes = 2048

// Capture returns an image of r, in which no script may be running. hostState,
// which may be nil, is copied with it.
func (r *Realm) Capture(hostState Tracer) (*Image, error) {
	image := &Image{libraries: r.Libraries, intrinsics: map[*Intrinsic]*block{}}
	for _, local := range r.locals {
		if l, ok := local.(CaptureListener); ok {
			l.BeforeCapture()
		}
	}
	// The census also takes the entries of dead weak tables off their keys.
	image.live, _ = r.measure(func() error { return nil }, maxUnusedShapes)
	image.epoch, image.indexedPrototypes = r.epoch, r.indexedPrototypes
	im := &Imager{r: r, image: image, found: map[foundKey]*finding{}, strings: map[*String]*String{}, props: map[*property][]property{}}
	im.add(foundKey{at: unsafe.Pointer(r), t: reflect.TypeOf(r)}, blockGiven)
	im.add(foundKey{at: pointerIn(r.Host), t: reflect.TypeOf(r.Host)}, blockGiven)
	image.lessons.current.Store(&frozenNames{captured: &image.names})
	im.scanRoots(hostState)
	if im.err == nil {
		im.deferObjects()
		im.nest()
	}
	if im.err != nil {
		return nil, im.err
	}
	image.HasHostData = im.HasHostData
	for _, f := range im.queue {
		if f.template.IsValid() {
			f.at = f.base()
		}
		if f.isEager {
			image.eager = append(image.eager, f.block)
		}
	}
	return image, nil
}

// scanRoots starts with what script can name, so that an error has the plainest path.
func (im *Imager) scanRoots(hostState Tracer) {
	r, image := im.r, im.image
	for name, l := range r.lexicals {
		image.lexicals = append(image.lexicals, imagedLexical{im.freeze(name), *l})
	}
	slices.SortFunc(image.lexicals, func(a, b imagedLexical) int { return a.name.Compare(b.name) })
	for i := range image.lexicals {
		l := &image.lexicals[i]
		im.via = pathStep{text: l.name.String()}
		l.value = im.Defer(l.value)
	}
	im.via = pathStep{text: "globalThis"}
	im.objectBlock(r.global)
	im.drain()

	builtIns := slices.Clone(r.made)
	for t := r.tables; t != nil; t = t.next {
		builtIns = append(builtIns, t.objects...)
	}
	for _, o := range builtIns {
		if o != nil {
			im.via = pathStep{text: cmp.Or(o.shape.spec.Name, "<a built-in object>")}
			image.intrinsics[o.shape.spec.of] = im.objectBlock(o)
		}
	}
	im.drain()

	im.via, image.locals = pathStep{text: "<the state of a library>"}, make([]*block, localCount)
	for id, local := range r.locals {
		if local != nil {
			image.locals[id] = im.dataBlock(unsafe.Pointer(&r.locals[id]), tracerType)
		}
	}
	roots := &realmRoots{r.global, r.plainShape, r.arrayShape, r.functionShapes, r.argumentShapes, hostState}
	image.plainShape = im.shapeBlock(r.plainShape)
	image.roots = im.dataBlock(unsafe.Pointer(roots), reflect.TypeFor[realmRoots]())
	im.drain()
}

func (im *Imager) add(key foundKey, kind blockKind) *finding {
	f := &finding{block: &block{kind: kind, id: int32(len(im.queue))}, source: key, from: im.current, via: im.via}
	im.found[key], im.queue, im.image.blocks = f, append(im.queue, f), append(im.image.blocks, f.block)
	return f
}

// drain scans breadth first, which needs no recursion and finds the shortest paths.
func (im *Imager) drain() {
	for ; im.scanned < len(im.queue) && im.err == nil; im.scanned++ {
		f := im.queue[im.scanned]
		im.current, im.via, im.shared, im.sharedKeys = f, pathStep{}, im.shared[:0], im.sharedKeys[:0]
		switch f.kind {
		case blockData:
			im.walk(f.source.t, f.base())
		case blockSlice:
			im.walkEach(f.source.t.Elem(), f.base(), f.source.n)
		case blockMap:
			im.scanMap(f)
		case blockOpaque:
			f.prepare(f.base())
		case blockObject:
			im.scanObject(f)
		case blockShape:
			im.scanShape(f)
		case blockScope:
			im.scanScope(f)
		case blockCode:
			im.scanCode(f)
		}
	}
	im.current = nil
}

// base returns the address of b's template.
func (b *block) base() unsafe.Pointer {
	if b.kind == blockSlice {
		return b.template.UnsafePointer()
	}
	return b.template.Addr().UnsafePointer()
}

// nest finds the blocks that are parts of others, such as a struct's field or a
// scope's variable, so that pointers to them stay pointers into the whole.
func (im *Imager) nest() {
	sized := slices.DeleteFunc(slices.Clone(im.queue), func(f *finding) bool { return f.size == 0 })
	slices.SortFunc(sized, func(a, b *finding) int {
		if c := cmp.Or(cmp.Compare(uintptr(a.source.at), uintptr(b.source.at)), cmp.Compare(b.size, a.size)); c != 0 {
			return c
		}
		return cmp.Compare(wrapping(b.source.t), wrapping(a.source.t))
	})
	var outer *finding
	for _, f := range sized {
		if outer == nil || uintptr(f.source.at)-uintptr(outer.source.at) >= outer.size {
			outer = f
			continue
		}
		offset := uintptr(f.source.at) - uintptr(outer.source.at)
		if offset+f.size > outer.size {
			im.current = f
			im.Refuse("memory that overlaps other memory", "")
		}
		*f.block = block{id: f.id, outer: outer.block, offset: offset}
	}
}

// wrapping returns how many structs, arrays and slices start where a t does.
func wrapping(t reflect.Type) (n int) {
	if t.Kind() == reflect.Slice {
		t, n = t.Elem(), 1
	}
	for ; ; n++ {
		switch {
		case t.Kind() == reflect.Array:
			t = t.Elem()
		case t.Kind() == reflect.Struct && t.NumField() > 0:
			t = t.Field(0).Type
		default:
			return n
		}
	}
}

// Refuse fails the image: the part being copied is what, and advice, which may be
// empty, says what to do about it.
func (im *Imager) Refuse(what, advice string) {
	if im.err != nil {
		return
	}
	if advice != "" {
		what += "; " + advice
	}
	im.err = fmt.Errorf("pith: cannot take a snapshot: %s is %s", im.path(), what)
}

// pathEnds is how many steps an error shows at each end of a long path.
const pathEnds = 12

// path spells the way from a root to the block being scanned.
func (im *Imager) path() string {
	var steps []string
	for f := im.current; f != nil; f = f.from {
		step := f.via.String()
		if step != "" && (len(steps) == 0 || f.via.isKey || step != steps[len(steps)-1]) {
			steps = append(steps, step)
		}
		if step != "" && step[0] != '.' && step[0] != '[' {
			break // a root, or a module
		}
	}
	slices.Reverse(steps)
	if len(steps) > 2*pathEnds {
		steps = slices.Concat(steps[:pathEnds], []string{" … "}, steps[len(steps)-pathEnds:])
	}
	return strings.Join(steps, "")
}

func (s pathStep) String() string {
	switch k := s.key; {
	case !s.isKey:
		return s.text
	case k.IsIndex():
		return "[" + k.String() + "]"
	case k.IsSymbol() && k.name.symbol() == weakEntriesName:
		return ".<its value in a WeakMap>"
	case k.IsSymbol() && k.name.symbol().private:
		return "." + k.String()
	case k.IsSymbol() || k.name.n == 0 || k.name.n > 60 || strings.ContainsFunc(k.String(), isNoNameCharacter):
		return "[" + k.Quote() + "]"
	default:
		return "." + k.String()
	}
}

func isNoNameCharacter(c rune) bool {
	return c != '_' && c != '$' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z')
}

// HasScriptJobs is HasJobs, but for the cleanups of finalization registries, which
// a copy finds again for itself.
func (q *jobQueue) HasScriptJobs() bool {
	return slices.ContainsFunc(q.jobs[q.nextJob:], func(t task) bool {
		_, isCleanup := t.job.(cleanupJob)
		return !isCleanup
	})
}
