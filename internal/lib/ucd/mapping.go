package ucd

import "sync"

// A table gives each code point a number, mostly zero, in constant time.
type table struct {
	index  []uint16 // for each block of code points, its place in blocks; 0 is all zeros
	blocks [][blockSize]uint16
}

const blockSize = 64

func (t *table) get(r rune) uint16 {
	if i := uint(r) / blockSize; i < uint(len(t.index)) {
		return t.blocks[t.index[i]][uint(r)%blockSize]
	}
	return 0
}

// set must be called in ascending order of r.
func (t *table) set(r rune, value uint16) {
	if i := int(r / blockSize); i >= len(t.index) {
		t.blocks = append(t.blocks, make([][blockSize]uint16, max(1, 2-len(t.blocks)))...)
		t.index = append(append(t.index, make([]uint16, i-len(t.index))...), uint16(len(t.blocks)-1))
	}
	t.blocks[len(t.blocks)-1][r%blockSize] = value
}

// A Mapping sends some code points to sequences of code points.
type Mapping struct {
	once    sync.Once
	offsets table
	data    []rune // each sequence follows its length
}

// MaxCaseLength is the most code points that a case mapping makes of one.
const MaxCaseLength = 3

var lowercase, uppercase Mapping

// Lowercase returns the full mapping to lower case, without the rules that
// depend on context or language.
func Lowercase() *Mapping { return lowercase.decode(encodedLowercase) }

// Uppercase is [Lowercase] for upper case.
func Uppercase() *Mapping { return uppercase.decode(encodedUppercase) }

// Of returns what r maps to, or nil if it stays as it is.
func (m *Mapping) Of(r rune) []rune {
	at := int(m.offsets.get(r))
	if at == 0 {
		return nil
	}
	return m.data[at:][:m.data[at-1]]
}

func (m *Mapping) decode(text string) *Mapping {
	m.once.Do(func() {
		decodeSequences(text, func(from rune, to []rune) {
			m.offsets.set(from, uint16(len(m.data)+1))
			m.data = append(append(m.data, rune(len(to))), to...)
		})
	})
	return m
}

// decodeSequences reads entries of a code point, a length and that many code
// points. Each code point is a difference from the last one in the same role.
func decodeSequences(text string, each func(from rune, to []rune)) {
	var from, last rune
	for rest := decodeNumbers(text); len(rest) > 0; {
		from += rest[0]
		to := rest[2:][:rest[1]]
		for i := range to {
			last += unzigzag(to[i])
			to[i] = last
		}
		each(from, to)
		rest = rest[2+len(to):]
	}
}
