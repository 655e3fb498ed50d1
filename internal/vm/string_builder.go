package vm

import (
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/wtf8"
)

// Builder makes a string piece by piece, charging memory and steps as it
// grows. After a failure it ignores writes, and Err and Finish report why; a
// long loop checks Err.
type Builder struct {
	r     *Realm
	bytes []byte
	units []uint16 // used instead of bytes once wide
	wide  bool
	err   error
}

// scratchSize is the size of the buffer that a finished Builder leaves to the
// next, so that a short string costs one allocation.
const scratchSize = 256

// NewBuilder returns an empty Builder.
func (r *Realm) NewBuilder() Builder { return Builder{r: r} }

// Len returns the number of code units written.
func (b *Builder) Len() int { return len(b.bytes) + len(b.units) }

// Err returns the error that stopped b, if any.
func (b *Builder) Err() error { return b.err }

// Grow makes room for n more units, and reports whether it could.
func (b *Builder) Grow(n int64) bool {
	if int64(cap(b.bytes)+cap(b.units)-b.Len()) >= n {
		return true
	}
	return b.reallocate(n, b.wide)
}

func (b *Builder) reallocate(extra int64, wide bool) bool {
	need := int64(b.Len()) + min(extra, MaxStringLength+1)
	if b.err == nil {
		b.err = b.r.checkStringLength(need, wide)
	}
	if scratch := b.r.scratch; scratch != nil && b.err == nil && !wide && b.bytes == nil && need <= scratchSize {
		b.bytes, b.r.scratch = scratch[:0], nil
		return true
	}
	capacity := max(need, min(2*int64(b.Len()), MaxStringLength), scratchSize)
	if wide && need < scratchSize/4 {
		capacity = scratchSize / 4 // these units are kept as they are
	}
	if b.err == nil {
		size, old := capacity, int64(cap(b.bytes)+2*cap(b.units))
		if wide {
			size *= 2
		}
		b.err = b.r.RequestScratch(max(size-old, 0))
	}
	if b.err == nil && wide {
		b.units, b.err = Regrow(b.r, b.units, int(need), int(capacity))
	} else if b.err == nil {
		b.bytes, b.err = Regrow(b.r, b.bytes, int(need), int(capacity))
	}
	if b.err != nil {
		b.bytes, b.units = nil, nil
		return false
	}
	if wide {
		for _, c := range b.bytes {
			b.units = append(b.units, uint16(c))
		}
		b.bytes, b.wide = nil, true
	}
	return true
}

// WriteASCII appends text, which must be ASCII.
func (b *Builder) WriteASCII(text string) {
	if !b.Grow(int64(len(text))) {
		return
	}
	b.r.RecordSteps(len(text) / BytesPerStep)
	if !b.wide {
		b.bytes = append(b.bytes, text...)
		return
	}
	for i := range len(text) {
		b.units = append(b.units, uint16(text[i]))
	}
}

// WriteBytes appends text, which must be ASCII.
func (b *Builder) WriteBytes(text []byte) { b.WriteASCII(transientString(text)) }

// WriteText appends Go text.
func (b *Builder) WriteText(text string) {
	if wtf8.IsASCII(text) {
		b.WriteASCII(text)
	} else {
		b.WriteUnits(wtf8.Decode(text))
	}
}

// WriteUnit appends one code unit.
func (b *Builder) WriteUnit(c uint16) {
	if c < utf8.RuneSelf && len(b.bytes) < cap(b.bytes) {
		b.bytes = append(b.bytes, byte(c))
		return
	}
	b.WriteUnits([]uint16{c})
}

// WriteRune appends one code point, which may be a surrogate.
func (b *Builder) WriteRune(c rune) {
	if c < 0x10000 {
		b.WriteUnit(uint16(c))
		return
	}
	high, low := utf16.EncodeRune(c)
	b.WriteUnits([]uint16{uint16(high), uint16(low)})
}

// WriteUnits appends code units.
func (b *Builder) WriteUnits(u []uint16) {
	n := int64(len(u))
	if !b.wide && !isASCII(u) && !b.reallocate(n, true) || !b.Grow(n) {
		return
	}
	b.r.RecordSteps(len(u) / BytesPerStep)
	if b.wide {
		b.units = append(b.units, u...)
		return
	}
	for _, c := range u {
		b.bytes = append(b.bytes, byte(c))
	}
}

// WriteString appends s.
func (b *Builder) WriteString(s *String) { b.WriteSlice(s, 0, s.Len()) }

// WriteSlice appends s's units from start up to end.
func (b *Builder) WriteSlice(s *String, start, end int) {
	if b.err != nil {
		return // or a rope would be flattened for nothing
	}
	if s.Flat().wide {
		b.WriteUnits(s.units()[start:end])
	} else {
		b.WriteASCII(s.ascii()[start:end])
	}
}

// Finish returns the string. b must not be used afterwards.
func (b *Builder) Finish() (*String, error) {
	switch {
	case b.err != nil:
		return nil, b.err
	case b.wide && cap(b.units) <= scratchSize && 3*len(b.units) < 2*cap(b.units):
		return b.r.NewUTF16(slices.Clone(b.units)), nil // a census would miss the spare room
	case b.wide:
		return b.r.NewUTF16(b.units), nil
	case cap(b.bytes) <= scratchSize:
		s := b.r.CopyASCII(b.bytes)
		if cap(b.bytes) == scratchSize {
			b.r.scratch, b.bytes = (*[scratchSize]byte)(b.bytes[:scratchSize]), nil
		}
		return s, nil
	}
	b.r.RecordAlloc(stringSize)
	s := new(String)
	s.setBytes(b.bytes)
	return s, nil
}

// Value is Finish for a built-in's return statement.
func (b *Builder) Value() (Value, error) { return StringResult(b.Finish()) }

// StringResult adapts a (string, error) pair to a built-in's results.
func StringResult(s *String, err error) (Value, error) {
	if err != nil {
		return Undefined, err
	}
	return s.Value(), nil
}

// ObjectResult adapts an (object, error) pair to a built-in's results.
func ObjectResult(o *Object, err error) (Value, error) {
	if err != nil {
		return Undefined, err
	}
	return o.Value(), nil
}
