package regexp

import "github.com/pith/pith/internal/lib/ucd"

// A filter is a bitmap of what may come next in the subject. It is exact for
// ASCII, which has the first two words. Other code units share the third by
// their low six bits, and the fourth stands for the end of the subject.
type filter [4]uint64

const (
	allBits = ^uint64(0)
	endSlot = 192
)

var (
	anything = filter{allBits, allBits, allBits, 1}
	onlyEnd  = filter{3: 1}
)

// codeUnit is the element type of a subject. A byte is always ASCII.
type codeUnit interface{ byte | uint16 }

func slotOf(c uint16) uint8 {
	if c < 128 {
		return uint8(c)
	}
	return 128 | uint8(c&63)
}

// slotAt returns the filter bit for what comes at pos.
func slotAt[T codeUnit](s []T, pos int) uint8 {
	if uint(pos) >= uint(len(s)) {
		return endSlot
	}
	return slotOf(uint16(s[pos]))
}

func (f *filter) has(slot uint8) bool { return f[slot>>6]&(1<<(slot&63)) != 0 }

func (f *filter) add(slot uint8) { f[slot>>6] |= 1 << (slot & 63) }

// addRange admits the first code unit of each code point in [lo, end).
func (f *filter) addRange(lo, end rune) {
	for ; lo < min(end, 128); lo++ {
		f.add(uint8(lo))
	}
	if end-lo >= 64 || end > 0x10000 {
		f[2] = allBits
	}
	for ; lo < end && f[2] != allBits; lo++ {
		f.add(slotOf(uint16(lo)))
	}
}

func filterOf(set ucd.Set) (f filter) {
	for i := 0; i < len(set) && f[2] != allBits; i += 2 {
		f.addRange(set[i], set[i+1])
	}
	return f
}

func (f *filter) union(g *filter) filter {
	return filter{f[0] | g[0], f[1] | g[1], f[2] | g[2], f[3] | g[3]}
}

func (f *filter) overlaps(g *filter) bool {
	return f[0]&g[0]|f[1]&g[1]|f[2]&g[2]|f[3]&g[3] != 0
}
