package vm

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/wtf8"
)

// MaxStringLength is the most code units that a string may have.
const MaxStringLength = 1<<29 - 24

// minSharedSlice is the length from which a substring shares its parent's
// units. Shorter ones are copied, so that they do not keep a long parent alive.
const minSharedSlice = MaxCopiedSlice + 1

// MaxCopiedSlice is the length up to which a string keeps no longer one alive.
const MaxCopiedSlice = 32

// EmptyString is "".
var EmptyString = StaticString("")

var asciiChars = func() (chars [utf8.RuneSelf]*String) {
	for c := range chars {
		chars[c] = StaticString(string(rune(c)))
	}
	return chars
}()

// NewString returns the string for Go text, which is not copied if it is ASCII.
// The caller keeps text within MaxStringLength.
func (r *Realm) NewString(text string) *String {
	if wtf8.IsASCII(text) {
		return r.NewASCII(text)
	}
	s := &originalString{original: text}
	s.form = formOriginal
	s.setUnits(wtf8.Decode(text))
	r.RecordAlloc(stringSize + 16 + len(text) + s.size())
	return &s.String
}

// NewASCII is NewString for text known to be ASCII. The census counts only
// len(text), so use [Realm.Substring] for a part of another string.
func (r *Realm) NewASCII(text string) *String {
	switch len(text) {
	case 0:
		return EmptyString
	case 1:
		return asciiChars[text[0]]
	}
	r.RecordAlloc(stringSize + len(text))
	s := new(String)
	s.setASCII(text)
	return s
}

// InitASCII makes s, whose memory the caller manages, the ASCII string text.
func (s *String) InitASCII(text string) {
	*s = String{}
	s.setASCII(text)
}

// CopyASCII returns a string with a copy of the ASCII bytes b.
func (r *Realm) CopyASCII(b []byte) *String {
	switch len(b) {
	case 0:
		return EmptyString
	case 1:
		return asciiChars[b[0]]
	}
	r.RecordAlloc(stringSize + len(b))
	s, dst := allocASCII(len(b))
	copy(dst, b)
	return s
}

// NewUTF16 returns the string of the units u, which it may keep.
func (r *Realm) NewUTF16(u []uint16) *String {
	if isASCII(u) {
		return r.narrow(u)
	}
	r.RecordAlloc(stringSize + 2*len(u))
	s := new(String)
	s.setUnits(u)
	return s
}

func isASCII(u []uint16) bool {
	for _, c := range u {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func (r *Realm) narrow(u []uint16) *String {
	switch len(u) {
	case 0:
		return EmptyString
	case 1:
		return asciiChars[u[0]]
	}
	r.RecordAlloc(stringSize + len(u))
	s, dst := allocASCII(len(u))
	for i, c := range u {
		dst[i] = byte(c)
	}
	return s
}

// Char returns the string of one code unit.
func (r *Realm) Char(c uint16) *String {
	if c < utf8.RuneSelf {
		return asciiChars[c]
	}
	r.RecordAlloc(stringSize + 8)
	s := new(struct {
		String
		unit [1]uint16
	})
	s.unit[0] = c
	s.setUnits(s.unit[:])
	return &s.String
}

// Adopt returns r's own string with the contents of s, a flat string that may
// belong to another realm. It reads nothing that s's realm writes.
func (r *Realm) Adopt(s *String) *String {
	if s.static && !s.frozen {
		return s
	}
	if s.form == formOriginal {
		return r.NewString(s.original().original)
	}
	r.RecordAlloc(stringSize + s.size())
	return &String{data: s.data, n: s.n, wide: s.wide}
}

// Len returns the number of code units.
func (s *String) Len() int { return int(s.n) }

// size returns the bytes that s's units take when flat.
func (s *String) size() int {
	if s.wide {
		return 2 * int(s.n)
	}
	return int(s.n)
}

// Flat joins the parts of a concatenation, if s is one, and returns s. The
// other methods do this as needed.
func (s *String) Flat() *String {
	if s.form == formRope {
		s.flatten()
	}
	return s
}

// ASCII returns s's bytes, without copying, if it is stored as ASCII.
func (s *String) ASCII() (text string, ok bool) {
	if s.wide {
		return "", false
	}
	return s.Flat().ascii(), true
}

// UTF16 returns s's code units, which must not be changed. It copies, without
// charging, if s is stored as ASCII.
func (s *String) UTF16() []uint16 {
	if s.Flat().wide {
		return s.units()
	}
	u := make([]uint16, s.n)
	s.copyUnits(u)
	return u
}

// copyUnits copies the flat string s into dst.
func (s *String) copyUnits(dst []uint16) {
	if s.wide {
		copy(dst, s.units())
		return
	}
	for i, c := range s.bytes() {
		dst[i] = uint16(c)
	}
}

// At returns the code unit at index i.
func (s *String) At(i int) uint16 {
	if s.Flat().wide {
		return s.units()[i]
	}
	return uint16(s.ascii()[i])
}

// CodePointAt returns the code point at index i and its length in units. A
// lone surrogate is returned as it is.
func (s *String) CodePointAt(i int) (c rune, size int) {
	c = rune(s.At(i))
	if c&0xFC00 == 0xD800 && i+1 < s.Len() {
		if low := rune(s.At(i + 1)); low&0xFC00 == 0xDC00 {
			return (c-0xD800)<<10 + low - 0xDC00 + 0x10000, 2
		}
	}
	return c, 1
}

// String returns s as UTF-8, with U+FFFD for lone surrogates. A string that
// came from Go comes back byte for byte.
func (s *String) String() string {
	switch {
	case !s.Flat().wide:
		return s.Share().ascii()
	case s.form == formOriginal:
		return s.original().original
	}
	return wtf8.EncodeUTF8(s.units())
}

// WTF8 returns s as WTF-8, which keeps lone surrogates: the form of source
// text and regexp patterns.
func (s *String) WTF8() string {
	if !s.Flat().wide {
		return s.Share().ascii()
	}
	return wtf8.Encode(s.units())
}

// Substring returns s's units from start up to end, in constant time.
func (r *Realm) Substring(s *String, start, end int) *String {
	n := end - start
	if n == s.Len() {
		return s
	}
	s.Flat()
	if n < minSharedSlice {
		if !s.wide {
			return r.CopyASCII(s.bytes()[start:end])
		}
		u := s.units()[start:end]
		if isASCII(u) {
			return r.narrow(u)
		}
		r.RecordAlloc(stringSize + 2*n)
		part := allocText(n, true)
		copy(part.units(), u)
		return part
	}
	return r.share(s, start, end)
}

func (r *Realm) share(s *String, start, end int) *String {
	r.RecordAlloc(stringSize + 16)
	part := &linkedString{left: s}
	if s.form == formSlice {
		part.left = s.linked().left
	}
	part.form = formSlice
	if s.wide {
		part.setUnits(s.units()[start:end])
	} else {
		part.setBytes(s.bytes()[start:end])
	}
	return &part.String
}

// Equal reports whether s and t have the same units.
func (s *String) Equal(t *String) bool {
	switch {
	case s == t:
		return true
	case s.n != t.n:
		return false
	case s.wide == t.wide:
		return s.Flat().raw() == t.Flat().raw()
	}
	return s.Compare(t) == 0
}

// Compare orders s and t by code units.
func (s *String) Compare(t *String) int {
	s.Flat()
	t.Flat()
	switch {
	case !s.wide && !t.wide:
		return strings.Compare(s.ascii(), t.ascii())
	case s.wide && t.wide:
		return slices.Compare(s.units(), t.units())
	case t.wide:
		return -t.Compare(s)
	}
	return slices.CompareFunc(s.units(), t.bytes(), func(a uint16, b byte) int { return cmp.Compare(a, uint16(b)) })
}

var hashSeed = maphash.MakeSeed()

func hashText(text string) uint32 { return uint32(maphash.String(hashSeed, text)) | 1<<31 }

// Hash returns a hash of s's contents, the same for either width.
func (s *String) Hash() uint32 {
	if s.Flat().hash == 0 {
		if s.wide && isASCII(s.units()) {
			s.hash = hashText(s.WTF8())
		} else {
			s.hash = hashText(s.raw())
		}
	}
	return s.hash
}

// ownWTF8 is WTF8 for text that is to be kept: it holds no longer string alive.
func (s *String) ownWTF8() string {
	if s.Flat().form == formSlice && !s.wide {
		return strings.Clone(s.ascii())
	}
	return s.WTF8()
}
