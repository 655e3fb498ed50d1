package vm

import "unsafe"

// String is an immutable sequence of UTF-16 code units, stored as ASCII bytes
// or, if wide, as uint16s. A wide string may happen to hold only ASCII.
type String struct {
	data   unsafe.Pointer // the units; in a rope, the *Realm that pays for flattening
	key    *String        // the interned string with the same contents, once known
	n      int32
	hash   uint32 // 0 until computed; in a rope, its number of nodes
	wide   bool
	form   stringForm
	static bool // shared by all realms, so never written
	mark   uint8
	pinned bool // a slice that other goroutines may read, so no census moves it
	// borrowed marks long Go text, which other strings may share.
	borrowed bool
	// frozen marks a static string that only the copies of one image share.
	frozen bool
}

// stringForm says which struct a String is the head of.
type stringForm uint8

const (
	formPlain     stringForm = iota
	formRope                 // linkedString: left + right
	formFlattened            // linkedString that was a rope and now owns its units
	formSlice                // linkedString: a part of left's units
	formBuffer               // stringBuffer
	formOriginal             // originalString
	formSymbol               // Symbol
)

type linkedString struct {
	String
	left, right *String
}

// stringBuffer owns the units of strings that grow by appending. Its length is
// its capacity; the units below used never change.
type stringBuffer struct {
	String
	used int32
}

// originalString remembers the Go string it came from, so that invalid UTF-8
// leaves as it entered.
type originalString struct {
	String
	original string
}

const stringSize = int(unsafe.Sizeof(String{}))

// Each cast requires the matching form.

func (s *String) linked() *linkedString     { return (*linkedString)(unsafe.Pointer(s)) }
func (s *String) buffer() *stringBuffer     { return (*stringBuffer)(unsafe.Pointer(s)) }
func (s *String) original() *originalString { return (*originalString)(unsafe.Pointer(s)) }
func (s *String) symbol() *Symbol           { return (*Symbol)(unsafe.Pointer(s)) }
func (s *String) payer() *Realm             { return (*Realm)(s.data) }
func (s *String) setPayer(r *Realm)         { s.data = unsafe.Pointer(r) }

// The views below require a flat string of the matching width.

func (s *String) ascii() string   { return unsafe.String((*byte)(s.data), int(s.n)) }
func (s *String) bytes() []byte   { return unsafe.Slice((*byte)(s.data), int(s.n)) }
func (s *String) units() []uint16 { return unsafe.Slice((*uint16)(s.data), int(s.n)) }

// byteAt requires a flat ASCII string and i within it.
func (s *String) byteAt(i int32) byte { return *(*byte)(unsafe.Add(s.data, i)) }

// unitAt is byteAt for either width.
func (s *String) unitAt(i int32) uint16 {
	if s.wide {
		return *(*uint16)(unsafe.Add(s.data, 2*int(i)))
	}
	return uint16(s.byteAt(i))
}

// raw views a flat string's memory, whatever its width.
func (s *String) raw() string { return unsafe.String((*byte)(s.data), s.size()) }

func (s *String) setASCII(text string) {
	s.data, s.n = unsafe.Pointer(unsafe.StringData(text)), int32(len(text))
}

func (s *String) setBytes(b []byte) {
	s.data, s.n = unsafe.Pointer(unsafe.SliceData(b)), int32(len(b))
}

func (s *String) setUnits(u []uint16) {
	s.data, s.n, s.wide = unsafe.Pointer(unsafe.SliceData(u)), int32(len(u)), true
}

// offsetIn returns where the slice s starts within its owner, in units.
func (s *String) offsetIn(owner *String) int32 {
	offset := uintptr(s.data) - uintptr(owner.data)
	if s.wide {
		offset /= 2
	}
	return int32(offset)
}

// transientString views b as a string that must not outlive b's next change.
func transientString(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

type inlinedText[A any] struct {
	String
	text A
}

func allocTextWith[A any]() *String {
	x := new(inlinedText[A])
	x.data = unsafe.Pointer(&x.text)
	return &x.String
}

// maxInlineText is the most bytes that share one allocation with their header.
const maxInlineText = 128

// allocText returns a string of n > 0 units for the caller to fill.
func allocText(n int, wide bool) (s *String) {
	size := n
	if wide {
		size *= 2
	}
	switch (size - 1) / 16 {
	case 0:
		s = allocTextWith[[16]byte]()
	case 1:
		s = allocTextWith[[32]byte]()
	case 2:
		s = allocTextWith[[48]byte]()
	case 3:
		s = allocTextWith[[64]byte]()
	case 4, 5:
		s = allocTextWith[[96]byte]()
	case 6, 7:
		s = allocTextWith[[maxInlineText]byte]()
	default:
		s = new(String)
		s.allocate(int32(n), wide)
	}
	s.n, s.wide = int32(n), wide
	return s
}

// allocASCII is allocText for bytes, which it also returns.
func allocASCII(n int) (*String, []byte) {
	s := allocText(n, false)
	return s, s.bytes()
}

// textKey identifies the memory of a Go string.
type textKey struct {
	data *byte
	n    int
}

func keyOfText(text string) textKey { return textKey{unsafe.StringData(text), len(text)} }
