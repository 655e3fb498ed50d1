package bridge

import (
	"reflect"
	"slices"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// Path leads from an expression's env through fields and map entries to a value,
// which a [Reader] reads with no wrapper for those on the way. It is immutable.
type Path struct {
	// list, if set, leads to a slice, and the rest starts at one of its elements.
	list *Path
	// hops are the offsets of the pointers to follow, and offset is what then remains.
	hops   []uintptr
	offset uintptr
	end    *Type
	// keys go on from end, a map, through as many map[string]any as it holds.
	keys []string
	name string
	// manner is how the value is read. With a test, only the outcome for a string is.
	manner manner
	test   *stringTest
	lookahead
}

type manner uint8

const (
	readAny manner = iota
	readInt
	readFloat
	readString
	readLength   // of a slice
	readAnyEntry // of a map[string]any
	readEntry
)

var plainManners = map[reflect.Kind]manner{reflect.Int: readInt, reflect.Float64: readFloat, reflect.String: readString}

// PathTo returns the path from a t by the given property names, or nil if the
// types do not tell where it goes.
func (t *Type) PathTo(names []string) *Path {
	p := &Path{end: t, manner: plainManners[t.plain]}
	for i, name := range names {
		if !p.deref() {
			return nil
		}
		target, last := p.end, i == len(names)-1
		switch p.name = name; {
		case target.Kind == KindStruct && target.Field(name) != nil:
			f := target.Field(name)
			for _, h := range f.route.hops {
				p.follow(h.offset)
			}
			p.offset, p.end = p.offset+f.route.offset, f.Type
			p.manner = plainManners[f.Type.plain]
		case target.Kind == KindList && target.isSlice && name == "length" && last:
			p.manner = readLength
		case target.Kind == KindMap && target.quickKeys && len(strings.Join(names[i:], "")) <= maxNameLength && (last || target.Elem.isAny):
			p.keys, p.name, p.manner = slices.Clone(names[i:]), names[len(names)-1], readEntry
			if target.Elem.isAny {
				p.manner = readAnyEntry
			}
			return p
		default:
			return nil
		}
	}
	return p
}

// Elements returns the type of the elements of the slice that p leads to; or nil
// if it is no slice, or reading an element twice would give two objects.
func (p *Path) Elements() *Type {
	if p.manner != readAny || p.end.Kind != KindList || !p.end.isSlice {
		return nil
	}
	if target, _ := p.end.Elem.Deref(); target.Kind != KindStruct && target.plain == reflect.Invalid {
		return nil
	}
	return p.end.Elem
}

// Within makes p, which is new, start at an element of the slice that list leads to.
func (p *Path) Within(list *Path) { p.list = list }

// PathToTarget returns the path from a t past its pointers.
func (t *Type) PathToTarget() *Path {
	p := &Path{end: t}
	p.deref()
	return p
}

// deref follows the pointers at p's end, and reports whether they lead to anything else.
func (p *Path) deref() bool {
	target, _ := p.end.Deref()
	for ; p.end != target && target.Kind != KindPointer; p.end = p.end.Elem {
		p.follow(0)
	}
	return target.Kind != KindPointer
}

func (p *Path) follow(offset uintptr) { p.hops, p.offset = append(p.hops, p.offset+offset), 0 }

// IsCertain reports whether p leads somewhere from every t that is not nil.
func (p *Path) IsCertain(t *Type) bool {
	return p.keys == nil && (len(p.hops) == 0 || len(p.hops) == 1 && t.Kind == KindPointer)
}

// Borrows reports whether the value that p gives may refer to the variable's
// own memory.
func (p *Path) Borrows() bool {
	return p.list == nil && len(p.hops) == 0 && p.manner == readAny &&
		(p.end.isWrapped() && p.end.Kind != KindTime || p.end.Kind == KindAdapted && p.end.adapter.byAddress)
}

// stringTest compares a Go string with ASCII text, for which comparing bytes
// gives what comparing code units would.
type stringTest struct {
	// matches is nil for equality with any of the operands.
	matches  func(text, operand string) bool
	operands []string
	negated  bool
	steps    int // of comparing with all the operands
}

func (t *stringTest) holds(text string) bool {
	if t.matches != nil {
		return t.matches(text, t.operands[0])
	}
	return slices.Contains(t.operands, text) != t.negated
}

var stringMethods = map[string]func(text, operand string) bool{
	"startsWith": strings.HasPrefix, "endsWith": strings.HasSuffix, "includes": strings.Contains,
}

// Test makes p, which is new, give the outcome of a test as compiler.Env describes
// it. It reports whether it can: the value must be a string, or of any type.
func (p *Path) Test(operator string, operands []string) bool {
	p.test = &stringTest{stringMethods[operator], operands, operator == "!==", len(strings.Join(operands, " ")) / vm.BytesPerStep}
	if p.test.matches == nil && operator != "===" && operator != "!==" {
		return false
	}
	return p.manner == readString || p.manner == readAnyEntry || p.manner == readEntry && p.end.Elem.plain == reflect.String
}
