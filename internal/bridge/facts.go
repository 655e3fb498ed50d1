package bridge

import (
	"slices"

	"github.com/pith/pith/internal/vm"
)

// This file has what only the checker of expressions asks of a type.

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
	return slices.ContainsFunc(s.inputs, func(in input) bool { return in.source == fromCall && in.t.Go.Elem() == public.Call })
}

// Target returns the type that decoding fills, past any pointers, and the Kind
// by whose rules it does.
func (t *Type) Target() (*Type, Kind) {
	for range maxIndirections {
		if t.base == KindPointer {
			t = t.Elem
		} else if t.base == KindAdapted && t.adapter.Decodes {
			t = t.adapter.shown
		} else {
			break
		}
	}
	if t.unmarshalsJSON && t.base >= KindTime || t.base == KindStruct && t.members().isOpen() {
		return t, KindRawJSON // only the value can tell what fits
	}
	return t, t.base
}

// Refusal returns why the primitive v cannot be decoded as a t, which is a type
// of number, or nil. It leaves alone what the program's own code would decide.
func (t *Type) Refusal(v vm.Value) error {
	if v.IsNullish() || t.adapter != nil || t.unmarshalsText && v.IsString() || t.unmarshalsJSON && !v.IsNumber() && !v.IsBigInt() {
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
