package bridge

import (
	"reflect"
	"slices"

	"github.com/pith/pith/internal/vm"
)

// This file has what config expressions need: reads that skip the wrappers on
// the way, and facts for the checker.

// Path leads from a variable through fields and map entries to a value. It is
// immutable.
type Path struct {
	// hops are the offsets of the pointers to follow, and offset is what then remains.
	hops   []uintptr
	offset uintptr
	end    *Type
	// keys go on from end, a map, through as many map[string]any as it holds.
	keys []string
	// length says that end is a slice, of which only the length is read.
	length bool
	name   string
}

// PathTo returns the path from a t by the given property names, or nil if the
// types do not tell where it goes.
func (t *Type) PathTo(names []string) *Path {
	p := &Path{end: t}
	for i, name := range names {
		target, _ := p.end.Deref()
		if target.Kind == KindPointer {
			return nil
		}
		for ; p.end != target; p.end = p.end.Elem {
			p.follow(0)
		}
		last := i == len(names)-1
		switch p.name = name; {
		case target.Kind == KindStruct && target.Field(name) != nil:
			f := target.Field(name)
			for _, h := range f.route.hops {
				p.follow(h.offset)
			}
			p.offset, p.end = p.offset+f.route.offset, f.Type
		case target.Kind == KindList && target.isSlice && name == "length" && last:
			p.length = true
		case target.Kind == KindMap && target.quickKeys && (last || target.Elem.isAny):
			p.keys, p.name = slices.Clone(names[i:]), names[len(names)-1]
			return p
		default:
			return nil
		}
	}
	return p
}

func (p *Path) follow(offset uintptr) { p.hops, p.offset = append(p.hops, p.offset+offset), 0 }

// IsCertain reports whether p leads somewhere from every t that is not nil.
func (p *Path) IsCertain(t *Type) bool {
	return p.keys == nil && (len(p.hops) == 0 || len(p.hops) == 1 && t.Kind == KindPointer)
}

// Borrows reports whether the value that p gives may refer to the variable's
// own memory.
func (p *Path) Borrows() bool {
	return len(p.hops) == 0 && p.keys == nil && !p.length && p.end.isWrapped() && p.end.Kind != KindTime
}

// Variable is the place of a Go value, from which paths start.
type Variable struct{ p address }

// VariableAt returns the variable *v.
func VariableAt[T any](v *T) Variable { return Variable{addressOf(v)} }

// Read returns the value at the end of path, as an isolated realm sees it. v must
// be of the type that path was made for, and stay as it is until [Bridge.Reset].
// The result is vm.Empty if a pointer on the way is nil or an entry is missing.
func (b *Bridge) Read(v Variable, path *Path) (vm.Value, error) {
	p := v.p
	for _, hop := range path.hops {
		if p = *at[address](offset(p, hop)); p == nil {
			return vm.Empty, nil
		}
	}
	p = offset(p, path.offset)
	switch plain := path.end.plain; {
	case plain == reflect.Int:
		return integer(b.r, int64(*at[int](p))), nil
	case plain == reflect.Float64:
		return vm.Number(*at[float64](p)), nil
	case plain == reflect.String:
		return b.text(*at[string](p))
	case plain != reflect.Invalid:
		return b.loadPlain(plain, p)
	case path.keys != nil:
		return b.readEntry(p, path)
	case path.length:
		return vm.Int(at[sliceHeader](p).len), nil
	}
	return b.load(path.end, p, accessReadOnly, path.name)
}

func (b *Bridge) readEntry(m address, path *Path) (vm.Value, error) {
	elem := path.end.Elem
	if !elem.isAny {
		p := b.scratch.lookUp(elem, m, path.name)
		if p == nil {
			return vm.Empty, nil
		}
		v, err := b.load(elem, p, accessReadOnly|accessTransient, path.name)
		b.scratch.clear(elem.layout)
		return v, err
	}
	entries, x, ok := *at[map[string]any](m), any(nil), false
	for _, key := range path.keys {
		if x, ok = entries[key]; !ok {
			return vm.Empty, nil
		}
		entries, _ = x.(map[string]any)
	}
	if text, ok := x.(string); ok {
		return b.text(text)
	}
	return ToScript(b.host, path.name, x)
}

// Member returns the Go value v's own property or, bound to v, its Go method. It
// returns vm.Empty if there is neither.
func (b *Bridge) Member(v vm.Value, name string) (vm.Value, error) {
	w := wrapperOf(v)
	if w == nil {
		return vm.Empty, nil
	}
	k := b.r.TextKey(name)
	if own, ok, err := w.class.container.get(w, k); ok || err != nil {
		return own, err
	}
	if m := w.class.Method(name); m != nil && m.Allowed(b.host.Methods) {
		return vm.ObjectResult(b.r.Bind(w.class.methodObject(m), v, nil))
	}
	return vm.Empty, nil
}

// MayBeAbsent reports whether f is promoted through a pointer, so that script
// sees undefined where that is nil.
func (f *Field) MayBeAbsent() bool { return len(f.route.hops) > 0 }

// Spelling returns one name for f, whichever of its names script uses: the
// lowerCamel one, if the struct t lets it have that.
func (f *Field) Spelling(t *Type) string {
	if f.tagged {
		return f.Name
	}
	if alias := lowerCamel(f.Name); t.Field(alias) == f {
		return alias
	}
	return f.Name
}

// IsRaw reports whether the function takes a *Call, and so any arguments.
func (s *Signature) IsRaw() bool {
	return slices.ContainsFunc(s.inputs, func(in input) bool { return in.source == fromCall })
}

// Target returns the type that decoding fills, past any pointers, and the Kind
// by whose rules it does.
func (t *Type) Target() (*Type, Kind) {
	for i := 0; t.base == KindPointer && i < maxIndirections; i++ {
		t = t.Elem
	}
	return t, t.base
}

// Refusal returns why the primitive v cannot be decoded as a t, which is a type
// of number, or nil. It leaves alone what the program's own code would decide.
func (t *Type) Refusal(v vm.Value) error {
	if v.IsNullish() || t.unmarshalsText && v.IsString() {
		return nil
	}
	return new(decoder).run(t, t.new(), v)
}

// TiedPart returns a part of t that is no plain data, or nil.
func (t *Type) TiedPart() *Type {
	if t.Elem == nil && t.base < KindValue {
		return nil
	}
	return t.tiedPart(map[*Type]bool{})
}

// StopIterators stops the Go iterators that an evaluation has left open.
func (b *Bridge) StopIterators() {
	if len(b.iterators) > 0 {
		b.stopLeftIterators()
	}
}

func (b *Bridge) stopLeftIterators() {
	turn := b.host.Out()
	b.stopIterators()
	_ = b.host.In(turn) // the evaluation has its outcome already
}
