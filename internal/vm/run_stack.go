package vm

import (
	"unsafe"

	"github.com/pith/pith/internal/bytecode"
)

// frame is one call in progress. Frames are linked once and reused.
type frame struct {
	code *Code
	// pc is the instruction in progress: the frame goes on with the one after.
	// While the frame runs it is up to date only outside the interpreter's loop.
	pc         *bytecode.Instr
	base       *Value // register 0
	prev, next *frame
	argc       uint32
	flags      frameFlags
	newTarget  *Object    // if frameConstructs
	coroutine  *Coroutine // if frameResumed
	depth      int
}

type frameFlags uint32

const (
	frameEntered       frameFlags = 1 << iota // called from Go: its return ends the loop
	frameConstructs                           // called by new
	frameMoved                                // it starts a new chunk
	frameResumed                              // it is a coroutine's
	frameAsync                                // of an async function that has yet to await
	frameHidden                               // not to be shown in a stack trace
	frameNeedsClearing                        // it or a callee has allocated much: see run_clear.go
)

// stack holds the registers. It grows by chunks that never move, so pointers
// into it stay valid. A callee's frame starts at the caller's arguments.
type stack struct {
	root     frame
	chunks   []chunk
	chunk    int            // the one in use
	result   Value          // of the frame that has just left the loop
	replaced unsafe.Pointer // what put last had the collector mark
	markedIn unsafe.Pointer // the collection in which markRegisters last ran
}

type chunk struct {
	values []Value
	used   int // values from here on are zero
}

const (
	// A realm starts with room for a line of script, and takes more when it
	// loads code that has functions: a call into another chunk is slow.
	firstChunk = 16
	usualChunk = 48
	maxChunk   = 1 << 16
	// keptFrames and keptChunk bound what an idle realm holds.
	keptFrames = 256
	keptChunk  = 1 << 12
	// slack keeps a pointer just past a frame inside its chunk.
	slack = 1

	regScale = unsafe.Sizeof(Value{}) / bytecode.RegStep
)

// nativeCode stands in the frames of functions written in Go.
var nativeCode = &Code{size: 2}

// reg returns register i of the frame at v. The compiler keeps i within it.
func (v *Value) reg(i bytecode.Reg) *Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(v), uintptr(i)*regScale))
}

// setPlain is *v = x, for an x that has no pointer. Mostly v has none either, which
// spares the store and its write barrier.
func (v *Value) setPlain(x Value) {
	if v.n = x.n; v.p != nil {
		v.p = nil
	}
}

// addr is only compared with other addresses in the same chunk.
func (v *Value) addr() uintptr { return uintptr(unsafe.Pointer(v)) }

// advance returns the instruction that is bytes after in, in the same function.
func advance(in *bytecode.Instr, bytes int32) *bytecode.Instr {
	return (*bytecode.Instr)(unsafe.Add(unsafe.Pointer(in), bytes))
}

// following is advance by one instruction.
func following(in *bytecode.Instr) *bytecode.Instr {
	return (*bytecode.Instr)(unsafe.Add(unsafe.Pointer(in), instrSize))
}

// instrSize is a variable, because Go folds a constant into the addresses of the
// operands, and then needs a second jump after each instruction to move pc.
var instrSize uintptr = bytecode.InstrSize

// args returns the n arguments of the call whose function is v.
func (v *Value) args(n int) []Value { return v.at(2).span(n) }

// before returns the n values that precede v in its chunk.
func (v *Value) before(n uint32) []Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(v), -int(n)*ValueSize)).span(int(n))
}

// cacheAt returns the i'th of the caches that start at first.
func cacheAt(first *cache, i int32) *cache {
	return (*cache)(unsafe.Add(unsafe.Pointer(first), uintptr(i)*unsafe.Sizeof(*first)))
}

// children returns the instances of the functions within code, or nil until it is prepared.
func (code *Code) children() []*Code {
	if code.firstChild == nil {
		return nil
	}
	return unsafe.Slice(code.firstChild, len(code.fn.Functions))
}

func (f *frame) reg(i bytecode.Reg) *Value { return f.base.reg(i) }

// regs returns the n registers from first on.
func (f *frame) regs(first bytecode.Reg, n int) []Value { return f.reg(first).span(n) }

// iterator views two registers as the Iterator that they hold.
func (f *frame) iterator(first bytecode.Reg) *Iterator {
	return (*Iterator)(unsafe.Pointer(f.reg(first)))
}

// current returns the number of the instruction that f is at.
func (f *frame) current() int32 {
	return int32((uintptr(unsafe.Pointer(f.pc)) - uintptr(unsafe.Pointer(f.code.entry))) / bytecode.InstrSize)
}

// jump takes the jump of in.
func (f *frame) jump(in *bytecode.Instr) { link(&f.pc, advance(in, in.X)) }

// top returns the first register past f.
func (f *frame) top() *Value { return f.base.at(max(f.code.size, f.argc+2)) }

// expectCalls replaces the first chunk, if that is small and not in use.
func (r *Realm) expectCalls() {
	if r.frame == &r.root && len(r.chunks[0].values) < usualChunk {
		r.RecordAlloc(usualChunk * ValueSize)
		clear(r.chunks[0].values)
		r.chunks[0].values = make([]Value, usualChunk)
		r.rewind()
	}
}

func (r *Realm) rewind() {
	r.root.base = &r.chunks[0].values[0]
	r.chunks[0].used = 2
	r.useChunk(0)
}

func (r *Realm) useChunk(i int) {
	c := &r.chunks[i]
	r.chunk, r.stackLimit = i, c.values[c.used].addr()
}

func (c *chunk) indexOf(v *Value) int {
	return int((v.addr() - c.values[0].addr()) / uintptr(ValueSize))
}

// push starts a frame for code at base, where have registers are filled
// already. If there is no room it moves those: use the frame's base.
func (r *Realm) push(code *Code, base *Value, have, argc int, flags frameFlags) (*frame, error) {
	f := r.frame.next
	if f == nil {
		if r.frame.depth >= r.Limits.Depth {
			return nil, r.overflow()
		}
		if f = r.borrowFrames(); f == nil {
			r.RecordAlloc(sizeOf(f))
			f = &frame{depth: r.frame.depth + 1}
		}
		r.frame.next, f.prev = f, r.frame
	}
	if code.entry == nil && code != nativeCode {
		if code.dormant {
			code = r.copying.wakeClosure(code)
		}
		if code.entry == nil {
			if err := r.prepare(code); err != nil {
				return nil, err
			}
		}
	}
	size := max(int(code.size), argc+2)
	if !r.hasRoom(base, size) && !r.makeRoom(base, size) {
		moved := r.nextChunk(size)
		copy(moved.span(have), base.span(have))
		base, flags = moved, flags|frameMoved
	}
	r.activate(f, code, base, argc, flags)
	return f, nil
}

func (r *Realm) activate(f *frame, code *Code, base *Value, argc int, flags frameFlags) {
	link(&f.code, code)
	link(&f.pc, code.entry)
	link(&f.base, base)
	link(&r.frame, f)
	f.argc, f.flags = uint32(argc), flags
	r.stepsLeft -= code.cost
}

// hasRoom reports whether the size values from base on are in use already.
func (r *Realm) hasRoom(base *Value, size int) bool {
	return uintptr(size*ValueSize) <= r.stackLimit-base.addr()
}

// makeRoom takes them into use, if the chunk has them.
func (r *Realm) makeRoom(base *Value, size int) bool {
	c := &r.chunks[r.chunk]
	end := c.indexOf(base) + size
	if end+slack > len(c.values) {
		return false
	}
	c.used = max(c.used, end)
	r.useChunk(r.chunk)
	return true
}

// nextChunk moves on to a chunk that has room for size values, and returns its first.
func (r *Realm) nextChunk(size int) *Value {
	i := r.chunk + 1
	if i == len(r.chunks) || len(r.chunks[i].values) < size+slack {
		values := r.borrowRegisters(size + slack)
		if values == nil {
			last := len(r.chunks[r.chunk].values)
			n := max(size+slack, min(max(2*last, min(4*last, 512)), maxChunk))
			r.RecordAlloc(n * ValueSize)
			values = make([]Value, n)
		}
		r.chunks = append(r.chunks[:i], chunk{values: values})
		r.inline.chunks[0] = chunk{}
	}
	r.chunks[i].used = max(r.chunks[i].used, size)
	r.useChunk(i)
	return &r.chunks[i].values[0]
}

// returnChunk blanks values and drops all chunks but the first, if values are the second. It reports whether they were.
func (r *Realm) returnChunk(values []Value) bool {
	if len(r.chunks) < 2 || unsafe.SliceData(r.chunks[1].values) != unsafe.SliceData(values) {
		return false
	}
	clear(values[:r.chunks[1].used])
	clear(r.chunks[1:])
	r.chunks = r.chunks[:1]
	return true
}

// returnFrames gives up the frames after the realm's own, which clearStack has blanked.
func (r *Realm) returnFrames() (first *frame) {
	if first, r.inline.frame.next = r.inline.frame.next, nil; first != nil {
		first.prev = nil
	}
	return first
}

// pop ends the current frame.
func (r *Realm) pop() {
	f := r.frame
	if f.flags&(frameMoved|frameResumed|frameConstructs|frameNeedsClearing) != 0 {
		if f.flags&frameNeedsClearing != 0 {
			r.clearRegisters(f)
		}
		if f.flags&frameMoved != 0 {
			r.useChunk(r.chunk - 1)
		}
		f.newTarget, f.coroutine = nil, nil
	}
	link(&r.frame, f.prev)
}

func (r *Realm) unwindTo(f *frame) {
	for r.frame != f {
		r.pop()
	}
}

// clearStack drops what finished calls left behind, once none is in progress.
// It keeps the largest chunk that is small enough, so that deep calls seldom
// cross from one to the next.
func (r *Realm) clearStack() {
	if r.replaced != nil {
		r.replaced = nil
	}
	for f := r.root.next; f != nil && f.code != nil; f = f.next {
		link(&f.code, nil)
		link(&f.pc, nil)
		link(&f.base, nil)
		if f.depth == keptFrames {
			f.next = nil
		}
	}
	if r.copying != nil {
		r.copying.repay()
	}
	if c := &r.chunks[0]; len(r.chunks) == 1 && c.used <= firstChunk {
		dropPointers(c.values[:c.used]) // and they stay in use, so that the next call finds room
		return
	}
	if len(r.chunks) > 1 {
		clear(r.inline.registers[:])
		for _, c := range r.chunks {
			if len(c.values) <= keptChunk {
				r.chunks[0] = c
			}
		}
		clear(r.chunks[1:])
		r.chunks = r.chunks[:1]
	}
	clear(r.chunks[0].values[:r.chunks[0].used])
	r.rewind()
}

// dropPointers is quicker than clear for a few registers, most of which hold none.
func dropPointers(registers []Value) {
	for i := range registers {
		if registers[i].p != nil {
			registers[i] = Value{}
		}
	}
}

// traceStack counts the live registers, and clears the others.
func (r *Realm) traceStack(c *Census) {
	clear(r.chunks[r.chunk+1:])
	r.chunks = r.chunks[:r.chunk+1]
	last := &r.chunks[r.chunk]
	clear(last.values[min(last.indexOf(r.frame.top()), last.used):last.used])
	for _, chunk := range r.chunks {
		c.Add((len(chunk.values) - chunk.used) * ValueSize)
		Values(chunk.values[:chunk.used]).Trace(c)
	}
	for f := r.frame.next; f != nil; f = f.next {
		c.Add(sizeOf(f))
		f.code, f.pc, f.base = nativeCode, nil, nil
	}
	for f := r.frame; f != nil; f = f.prev {
		c.Add(sizeOf(f))
		c.Object(f.newTarget)
	}
}

// dropSpareFrames drops the frames that are kept for the next calls. No call may be in progress.
func (s *stack) dropSpareFrames() { s.root.next = nil }
