package compiler

import (
	"math"
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// generator emits the code of one function.
type generator struct {
	*unit
	fn     *funcInfo
	out    *bc.Function
	scope  *scope
	strict bool // unlike fn.strict, also within a class

	top bc.Reg // the first free register
	// pinned is the variable that an expression is being evaluated into. It may
	// be written only by the last instruction, where a temporary is free to use.
	pinned bc.Reg

	labels     []int32
	jumps      []int32 // the instructions whose X is still a label
	switches   []*bc.Switch
	strings    map[string]int32
	readCaches []sharedCache
	position   bc.Position
	// spare is the room in which out's tables grow. Meanwhile it has the room that
	// out came with, which is mostly none.
	spare struct {
		Code      []bc.Instr
		Positions []bc.Position
		Constants []bc.Constant
		Caches    []int32
	}
	// latest saves looking up again a name that has just been looked up in latestIn.
	latest   variable
	latestIn *scope

	controls []*control
	chainEnd label  // where an optional chain short-circuits to
	result   bc.Reg // holds the completion value of a script, or none
	disposer bc.Reg // the resources of the innermost block that has some
	// A derived constructor puts what it returns in returned, and jumps to epilogue.
	epilogue label
	returned bc.Reg
	// thisBound says that a derived constructor has certainly called super.
	thisBound       bool
	regExpUse       regExpUse
	argumentsManner uint8 // the N of the function's OpArguments
}

// none is no register. It is odd, so no register has its number.
const none bc.Reg = 1

type label int32

func (u *unit) newGenerator(fn *funcInfo, name string, span ast.Span) *generator {
	return u.generatorInto(new(bc.Function), fn, name, span)
}

// generatorInto is newGenerator for an empty function whose tables may have capacity.
func (u *unit) generatorInto(out *bc.Function, fn *funcInfo, name string, span ast.Span) *generator {
	out.Name, out.Source, out.Start, out.End, out.Kind, out.Strict = name, u.source, int32(span.Start), int32(span.End), bc.Method, fn.strict
	var g *generator
	if last := len(u.generators) - 1; last >= 0 {
		g, u.generators[last] = u.generators[last], nil
		u.generators = u.generators[:last]
	} else {
		g = new(generator)
	}
	g.unit, g.fn, g.out, g.scope, g.strict, g.pinned, g.result = u, fn, out, fn.scope.parent, fn.strict, none, none
	out.Code, g.spare.Code = g.spare.Code, out.Code
	out.Positions, g.spare.Positions = g.spare.Positions, out.Positions
	out.Constants, g.spare.Constants = g.spare.Constants, out.Constants
	out.Caches, g.spare.Caches = g.spare.Caches, out.Caches
	g.position = bc.Position{Offset: out.Start, Subject: out.Start}
	g.emit(bc.Instr{})
	g.temps(int(bc.FirstParam / bc.RegStep))
	return g
}

// finish resolves the jumps and returns the function. g must not be used afterwards.
func (g *generator) finish() *bc.Function {
	out := g.out
	g.emit(bc.Instr{Op: bc.OpReturnTag}) // for labels at the very end
	g.resolveJumps()
	for _, table := range g.switches {
		table.Default = g.labels[table.Default]
		for i, l := range table.Dense {
			table.Dense[i] = g.labels[l]
		}
	}
	if len(out.Constants) > 0 && len(out.Source.Text) >= minSharedSource && !out.Source.Dynamic {
		out.Shared = new(bc.Shared)
	}
	g.countInstructions(len(out.Code)%chargeInterval, int(out.Start))
	g.charge(out.Size())
	detach(&out.Code, &g.spare.Code)
	detach(&out.Positions, &g.spare.Positions)
	detach(&out.Constants, &g.spare.Constants)
	detach(&out.Caches, &g.spare.Caches)
	clear(g.spare.Constants[:len(out.Constants)])
	clear(g.controls[:cap(g.controls)])
	clear(g.readCaches)
	if u := g.unit; len(out.Code) <= maxSpareCode && len(u.generators) < maxSpareGenerators {
		*g = generator{labels: g.labels[:0], jumps: g.jumps[:0], controls: g.controls[:0], readCaches: g.readCaches[:0], spare: g.spare}
		u.generators = append(u.generators, g)
	}
	return out
}

// minSharedSource is the size from which sharing the constants of a source is worth an allocation for each function.
const minSharedSource = 1 << 10

// These bound what a unit keeps to save growing every function's tables from nothing.
const (
	maxSpareCode       = 1 << 14
	maxSpareGenerators = 16
)

// detach moves a table to room, or to memory of its exact size if that is too
// small, and leaves in room the memory that the table had.
func detach[T any](table, room *[]T) {
	old, home := *table, *room
	if cap(home) < len(old) {
		home = make([]T, len(old))
	}
	*table, *room = home[:len(old)], old[:0]
	copy(*table, old)
}

// temps allocates n consecutive registers.
func (g *generator) temps(n int) bc.Reg {
	first := g.top
	count := int(first/bc.RegStep) + n
	if count > bc.MaxRegisters {
		g.fail(int(g.position.Offset), "the function is too large")
	}
	g.top = bc.Reg(count * bc.RegStep)
	g.out.Registers = max(g.out.Registers, uint16(count))
	return first
}

func (g *generator) temp() bc.Reg { return g.temps(1) }

// after returns the n'th register after r.
func after(r bc.Reg, n int) bc.Reg { return r + bc.Reg(n*bc.RegStep) }

// scratch returns a register for partial results on the way to dst.
func (g *generator) scratch(dst bc.Reg) bc.Reg {
	if dst == g.pinned || dst == none {
		return g.temp()
	}
	return dst
}

// topmost is scratch for the first of several consecutive registers.
func (g *generator) topmost(dst bc.Reg) bc.Reg {
	if dst != g.pinned && after(dst, 1) == g.top {
		return dst
	}
	return g.temp()
}

func (g *generator) pc() int32 { return int32(len(g.out.Code)) }

const (
	chargeInterval  = 1024
	maxInstructions = 1 << 26
)

func (g *generator) emit(in bc.Instr) {
	if g.debug != nil {
		g.beforeEmitting(in)
	}
	g.out.Code = append(g.out.Code, in)
	if n := len(g.out.Code); n%chargeInterval == 0 {
		if n > maxInstructions {
			g.fail(int(g.position.Offset), "the function is too large")
		}
		g.countInstructions(chargeInterval, int(g.position.Offset))
		g.charge(chargeInterval * 4 * bc.InstrSize)
		if cap(g.out.Code)-n < chargeInterval { // append's smaller steps would copy twice as much
			g.out.Code = slices.Grow(g.out.Code, n)
		}
	}
}

func (g *generator) op(op bc.Op, a, b, c bc.Reg) { g.emit(bc.Instr{Op: op, A: a, B: b, C: c}) }

func (g *generator) opX(op bc.Op, a, b bc.Reg, x int32) { g.emit(bc.Instr{Op: op, A: a, B: b, X: x}) }

func (g *generator) move(dst, src bc.Reg) {
	if dst != src && dst != none {
		g.op(bc.OpMove, dst, src, 0)
	}
}

func (g *generator) loadTag(dst bc.Reg, tag uint8) {
	g.emit(bc.Instr{Op: bc.OpLoadTag, A: dst, N: tag})
}

func (g *generator) loadInt(dst bc.Reg, i int32) { g.opX(bc.OpLoadInt, dst, 0, i) }

func (g *generator) loadString(dst bc.Reg, text string) { g.opX(bc.OpLoadConst, dst, 0, g.text(text)) }

func (g *generator) loadNumber(dst bc.Reg, f float64) {
	if i, ok := exactInt(f); ok {
		g.loadInt(dst, i)
	} else {
		g.opX(bc.OpLoadConst, dst, 0, g.data(bc.Number(f)))
	}
}

func exactInt(f float64) (int32, bool) {
	i := int32(f)
	return i, math.Float64bits(float64(i)) == math.Float64bits(f)
}

func (g *generator) throwError(kind uint8, message string) {
	g.emit(bc.Instr{Op: bc.OpThrowError, N: kind, X: g.text(message)})
}

func flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// at sets the position of the instructions that follow.
func (g *generator) at(offset int) { g.atSubject(offset, offset) }

func (g *generator) atSubject(subject, offset int) {
	p := bc.Position{PC: g.pc(), Offset: int32(offset), Subject: int32(subject)}
	if p.Offset == g.position.Offset && p.Subject == g.position.Subject {
		return
	}
	g.position = p
	if last := len(g.out.Positions) - 1; last >= 0 && g.out.Positions[last].PC == p.PC {
		g.out.Positions[last] = p
	} else {
		g.out.Positions = append(g.out.Positions, p)
	}
}

func (g *generator) newLabel() label {
	g.labels = append(g.labels, -1)
	return label(len(g.labels) - 1)
}

func (g *generator) bind(l label) { g.labels[l] = g.pc() }

// here returns a label for the next instruction.
func (g *generator) here() label {
	l := g.newLabel()
	g.bind(l)
	return l
}

// branch emits an instruction that may jump to target.
func (g *generator) branch(in bc.Instr, target label) {
	in.X = int32(target)
	g.jumps = append(g.jumps, g.pc())
	g.emit(in)
}

func (g *generator) jump(target label) { g.branch(bc.Instr{Op: bc.OpJump}, target) }

// jumpIf jumps if the test op of r comes out as sense.
func (g *generator) jumpIf(op bc.Op, r bc.Reg, sense bool, target label) {
	g.branch(bc.Instr{Op: op, A: r, N: flag(sense)}, target)
}

func (g *generator) jumpIfTag(r bc.Reg, tag uint8, sense bool, target label) {
	op := bc.OpJumpNotTag
	if sense {
		op = bc.OpJumpTag
	}
	g.branch(bc.Instr{Op: op, A: r, N: tag}, target)
}

func (g *generator) jumpIfInt(r bc.Reg, i int32, sense bool, target label) {
	g.branch(bc.Instr{Op: bc.OpJumpSameInt, A: r, N: flag(sense)}.WithImm(i), target)
}

// catchHere makes the next instruction the handler of those from start up to end.
func (g *generator) catchHere(start, end int32, into bc.Reg, rethrows bool) {
	g.out.Handlers = append(g.out.Handlers, bc.Handler{Start: start, End: end, Target: g.pc(), Register: into, Rethrows: rethrows})
}

func (g *generator) constant(c bc.Constant) int32 {
	g.out.Constants = append(g.out.Constants, c)
	return int32(len(g.out.Constants) - 1)
}

func (g *generator) data(d bc.Data) int32 {
	g.out.DataBytes += bc.DataSize(d)
	return g.constant(bc.Constant{Data: d})
}

// text returns the constant for a string.
func (g *generator) text(s string) int32 {
	const maxScanned = 16
	constants := g.out.Constants
	for i := range min(len(constants), maxScanned) {
		if c := &constants[i]; c.Text == s && c.Data == nil {
			return int32(i)
		}
	}
	i, ok := g.strings[s]
	if !ok {
		if i = g.constant(bc.Constant{Text: s}); i >= maxScanned {
			if g.strings == nil {
				g.strings = map[string]int32{}
			}
			g.strings[s] = i
		}
	}
	return i
}

// cache returns a new inline cache for a name that is no array index.
func (g *generator) cache(name string) int32 { return g.cacheFor(g.text(name)) }

// readKey is what a read is of: a property of a variable, or else a global.
type readKey struct {
	of   *binding
	name string
}

type sharedCache struct {
	readKey
	number int32
}

// maxSharedCaches bounds the search for one.
const maxSharedCaches = 48

// readCache is cache for a read. Reads of the same thing mostly see the same shapes, and share one.
func (g *generator) readCache(key readKey) int32 {
	for _, c := range g.readCaches[max(len(g.readCaches)-maxSharedCaches, 0):] {
		if c.of == key.of && c.name == key.name {
			return c.number
		}
	}
	number := g.cache(key.name)
	g.readCaches = append(g.readCaches, sharedCache{key, number})
	return number
}

func (g *generator) cacheFor(constant int32) int32 {
	g.out.Caches = append(g.out.Caches, constant)
	return int32(len(g.out.Caches) - 1)
}
