package bridge

import (
	"reflect"
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// Leaving the interpreter's loop costs several times what reading a field does. So the
// loop is told where a struct's ints and floats lie. When a rule asks for any other
// scalar, the Reader also reads those that come next, and puts them where the loop finds
// them, as often as it likes: see vm.Evaluation.

// lookahead is a path's part in that.
type lookahead struct {
	// next starts with the path itself.
	next []*Path
	// slot is where the value goes. Equal paths share one.
	slot uint8
	// A costly path is read early only if no jump lies between, so that it is sure to be
	// needed. Such paths have the same block.
	costly bool
	block  int32
}

const (
	maxAhead     = 12
	maxAheadText = 64
)

// PlanInputs marks the inputs of fn, which is new, that have a place or may be read early.
// first is the first of the latter, if fn is sure to need it.
func PlanInputs(fn *bc.Function, paths []*Path) (places []vm.Place, first *Path) {
	p := aheadPlan{paths: paths}
	p.add(fn)
	for i := range fn.Code {
		if in := &fn.Code[i]; in.Op == bc.OpInput && in.N%vm.ReadySlots != 0 {
			if first = paths[in.Imm()]; first.block == 0 {
				return p.places, first
			}
			break
		}
	}
	return p.places, nil
}

type aheadPlan struct {
	paths  []*Path
	places []vm.Place
	slots  []*Path // one for each
}

func (p *aheadPlan) add(fn *bc.Function) {
	var order []*Path
	block := int32(0)
	for i := 0; i < len(fn.Code); i++ {
		in := &fn.Code[i]
		if in.Op != bc.OpInput {
			if in.Op >= bc.OpJump && in.Op <= bc.OpSwitch {
				block++
			}
			continue
		}
		i += max(int(in.X)/bc.InstrSize, 0) // past what happens if it is missing
		path := p.paths[in.Imm()]
		if path != nil && p.locate(path, in.Imm()) {
			in.N = vm.InPlace
			continue
		}
		if path == nil || path.next != nil || !path.isScalar(fn.Code[i+1].Op) {
			continue
		}
		if in.N = p.slotOf(path); in.N != 0 {
			path.slot, path.block = in.N, block
			path.costly = path.manner == readString || path.manner == readAnyEntry
			order = append(order, path)
		}
	}
	for i, path := range order {
		path.next = order[i:min(i+maxAhead, len(order))]
	}
	for _, inner := range fn.Functions {
		p.add(inner)
	}
}

// locate gives the input a place, if it can have one.
func (p *aheadPlan) locate(path *Path, number int32) bool {
	place := vm.Place{Offset: path.offset, Float: path.manner == readFloat}
	switch {
	case path.manner == readLength:
		place.Offset += wordSize
	case path.manner != readInt && path.manner != readFloat && (path.manner != readAny || path.end.plain != reflect.Int64 || wordSize != 8):
		return false
	}
	follow := func(offsets []uintptr) {
		for _, offset := range offsets {
			place.Hops = append(place.Hops, vm.Hop{Offset: offset})
		}
	}
	if list := path.list; list != nil {
		follow(list.hops)
		place.Hops = append(place.Hops, vm.Hop{Offset: list.offset, Stride: list.end.Elem.size})
	}
	follow(path.hops)
	if p.places == nil {
		p.places = make([]vm.Place, len(p.paths))
	}
	p.places[number] = place
	return true
}

// EnvPointer returns what the realm needs to find Env, wherever that moves.
func (rd *Reader) EnvPointer() vm.EnvPointer { return &rd.Env.p }

// isScalar reports whether p's value is, or is likely to be, one that ReadAhead takes.
// The instruction that follows tells of an any.
func (p *Path) isScalar(following bc.Op) bool {
	switch {
	case p.list != nil || p.manner == readEntry:
		return false
	case p.test != nil:
		return p.test.matches == nil && p.test.steps == 0
	case p.manner == readAnyEntry:
		return following <= bc.OpLoadConst && following != bc.OpMove || following == bc.OpInput || following == bc.OpGuard ||
			following >= bc.OpAdd && following <= bc.OpNot || following > bc.OpJumpNullish && following <= bc.OpJumpSameString
	}
	return p.manner != readAny || p.end.plain != reflect.Invalid
}

// slotOf returns 0 if there is none left.
func (p *aheadPlan) slotOf(path *Path) uint8 {
	i := slices.IndexFunc(p.slots, func(q *Path) bool {
		return q.test == nil && path.test == nil && q.end == path.end && q.manner == path.manner && q.offset == path.offset &&
			slices.Equal(q.hops, path.hops) && slices.Equal(q.keys, path.keys)
	})
	if i < 0 {
		if i = len(p.slots); i+1 == vm.ReadySlots {
			return 0
		}
		p.slots = append(p.slots, path)
	}
	return uint8(i + 1)
}

// ReadAhead implements vm.Inputs.
func (rd *Reader) ReadAhead(number int32) { rd.ReadFrom(rd.Paths[number]) }

// ReadFrom makes ready what it can of first and the paths after it. It leaves to
// Input whatever could fail, allocate, take steps or call the host.
func (rd *Reader) ReadFrom(first *Path) {
	e := rd.r.Evaluation
	for _, path := range first.next {
		if path.costly && path.block != first.block || e.IsReady(path.slot) {
			continue
		}
		p := path.from(rd.Env)
		if p == nil {
			continue
		}
		var v vm.Value
		switch path.manner {
		case readString:
			v = rd.shortText(path, *at[string](p))
		case readAnyEntry:
			var x any
			if len(path.keys) == 1 {
				x = (*at[map[string]any](p))[path.name]
			} else {
				x, _ = path.entryOf(p)
			}
			if i, ok := x.(int); ok && i == int(int32(i)) && path.test == nil && rd.host.Adapters == nil {
				v = vm.Int32(int32(i))
			} else if text, ok := x.(string); ok {
				v = rd.shortText(path, text)
			} else if path.test == nil && rd.host.Adapters == nil {
				v = scalarOf(x)
			}
		default:
			v = scalarAt(path.end.plain, p)
		}
		if !v.IsUndefined() {
			e.SetReady(path.slot, v)
		}
	}
}

func (rd *Reader) shortText(path *Path, text string) vm.Value {
	if path.test != nil {
		return vm.Bool(path.test.holds(text))
	}
	if len(text) <= maxAheadText {
		if s := rd.arena.text(text); s != nil {
			return s.Value()
		}
	}
	return vm.Undefined
}

func scalarAt(kind reflect.Kind, p address) vm.Value {
	if kind == reflect.Bool {
		return vm.Bool(*at[bool](p))
	}
	if x, ok := numberAt(kind, p); ok {
		return vm.Number(x)
	}
	return vm.Undefined
}

func scalarOf(x any) vm.Value {
	switch x := x.(type) {
	case int:
		return safeInteger(int64(x))
	case float64:
		return vm.Number(x)
	case bool:
		return vm.Bool(x)
	case int64:
		return safeInteger(x)
	}
	return vm.Undefined
}

func safeInteger(i int64) vm.Value {
	if i < -vm.MaxSafeInteger || i > vm.MaxSafeInteger {
		return vm.Undefined
	}
	return vm.Number(float64(i))
}
