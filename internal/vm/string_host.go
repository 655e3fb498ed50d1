package vm

import "github.com/pith/pith/internal/lib/wtf8"

// minSharedText is the length from which a census counts the same Go text once.
// Keeping track of shorter text would take as much memory as the text.
const minSharedText = 64

// HostString is NewString for text that is the Go program's. It counts the steps, and
// however many strings it makes of the same memory, a census counts that once.
func (r *Realm) HostString(text string) (*String, error) {
	if len(text) < minSharedText {
		return r.NewString(text), nil
	}
	if len(text) > MaxStringLength {
		return nil, r.RangeErrorf("a Go string of %d bytes is too long for script", len(text))
	}
	r.RecordSteps(len(text) / BytesPerStep)
	if wtf8.IsASCII(text) {
		s := r.NewASCII(text)
		s.borrowed = true
		return s, nil
	}
	r.RecordSteps(len(text) / bytesPerDecodingStep)
	if len(text) < InterruptibleBytes/2 {
		return r.NewString(text), nil
	}
	// Units take from two thirds of the text's bytes to twice as many.
	least := len(text) / 3 * 2
	if err := r.RequestAlloc(int64(least)); err != nil {
		return nil, err
	}
	units, err := RunInterruptibly(r, func() []uint16 { return wtf8.Decode(text) })
	if err != nil {
		return nil, err
	}
	s := &originalString{original: text}
	s.form = formOriginal
	s.setUnits(units)
	r.RecordAlloc(stringSize + len(text) + s.size() - least)
	return &s.String, nil
}

const bytesPerDecodingStep = 16

// RecordHostString counts what HostString did to make s, for a caller that has found
// s again by luck: steps must not depend on the collector.
func (r *Realm) RecordHostString(s *String) {
	n := len(s.String())
	r.RecordSteps(n/BytesPerStep + n/bytesPerDecodingStep)
	if least := n / 3 * 2; n >= InterruptibleBytes/2 {
		r.RecordSteps(least / BytesPerStep)
	}
	r.RecordAlloc(stringSize + n + s.size())
}

// TextSize returns the bytes of Go text, or 0 if this census has met them before.
func (c *Census) TextSize(text string) int {
	if len(text) >= minSharedText && !c.Once(keyOfText(text)) {
		return 0
	}
	return len(text)
}

// IsGoText reports whether s may lie in memory that it got from [Realm.NewString].
func (s *String) IsGoText() bool { return s.form == formOriginal || s.form == formPlain && !s.wide }

// TextMemory returns the Go text whose memory s.String() lies in, if that makes no copy.
func (s *String) TextMemory() (text string, shared bool) {
	if s.Flat().wide && s.form != formOriginal {
		return "", false
	}
	if s.form == formSlice {
		s = s.linked().left
	}
	return s.String(), true
}
