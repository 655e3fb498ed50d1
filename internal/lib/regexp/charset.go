package regexp

import (
	"slices"
	"sync"
	"unicode"

	"github.com/pith/pith/internal/lib/ucd"
)

var (
	allCharacters        = ucd.Set{0, unicode.MaxRune + 1}
	lineTerminators      = ucd.Set{'\n', '\n' + 1, '\r', '\r' + 1, 0x2028, 0x202A}
	notLineTerminators   = ucd.Set{0, '\n', '\n' + 1, '\r', '\r' + 1, 0x2028, 0x202A, unicode.MaxRune + 1}
	digitCharacters      = ucd.Set{'0', '9' + 1}
	wordCharacters       = ucd.Set{'0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1}
	foldedWordCharacters = ucd.Set{'0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1, 0x17F, 0x180, 0x212A, 0x212B}
	spaceCharacters      = ucd.Set{
		'\t', '\r' + 1, ' ', ' ' + 1, 0xA0, 0xA1, 0x1680, 0x1681, 0x2000, 0x200B, 0x2028, 0x202A,
		0x202F, 0x2030, 0x205F, 0x2060, 0x3000, 0x3001, 0xFEFF, 0xFF00,
	}
)

// A charSet is the value of a class. Where case is ignored, its points include
// all their equivalents and its strings are canonical. Set operations preserve
// both, so only the leaves of a class need folding.
type charSet struct {
	points         ucd.Set
	strings        [][]rune // sorted, and none of length 1
	mayHaveStrings bool     // as the specification derives it from the syntax
}

func caseMap(points bool) *ucd.CaseMap {
	if points {
		return ucd.Folding()
	}
	return ucd.Upper()
}

func foldString(s []rune) []rune {
	folded := make([]rune, len(s))
	for i, c := range s {
		folded[i] = ucd.Folding().Canonical(c)
	}
	return folded
}

// spend counts work on sets, which the length of the pattern does not bound tightly.
func (p *parser) spend(work int) {
	p.setWork += work
	failIfOver(p.setWork, maxSetWork)
}

// retain counts memory that the program will hold in sets.
func (p *parser) retain(bytes int) {
	p.setBytes += bytes
	failIfOver(p.setBytes, maxSetBytes)
}

func (p *parser) combine(a, b ucd.Set, operation func(a, b ucd.Set) ucd.Set) ucd.Set {
	if p.validating {
		return nil
	}
	p.spend(len(a) + len(b))
	return operation(a, b)
}

func (p *parser) closeOverCase(set ucd.Set) ucd.Set {
	if p.validating || !p.has(IgnoreCase) {
		return set
	}
	const casedCharacters = 3000 // about; Close visits those that are in the set
	visited := 0
	for i := 0; i < len(set); i += 2 {
		visited = min(visited+int(set[i+1]-set[i]), casedCharacters)
	}
	p.spend(4 * visited)
	return caseMap(p.has(EitherUnicode)).Close(set)
}

// stringWork is the cost of sorting or finding a string, in boundaries visited.
const stringWork = 32

func (p *parser) sortStrings(list [][]rune) [][]rune {
	p.spendOnStrings(list)
	slices.SortFunc(list, slices.Compare)
	return slices.CompactFunc(list, slices.Equal)
}

func (p *parser) spendOnStrings(list [][]rune) {
	for _, s := range list {
		p.spend(stringWork + len(s))
	}
}

// selectStrings returns the strings of list whose membership of other is as wanted.
func (p *parser) selectStrings(list, other [][]rune, wanted bool) (selected [][]rune) {
	p.spendOnStrings(list)
	for _, s := range list {
		if _, found := slices.BinarySearchFunc(other, s, slices.Compare); found == wanted {
			selected = append(selected, s)
		}
	}
	return selected
}

func (p *parser) intersect(a, b charSet) charSet {
	points := p.combine(a.points, b.points, ucd.Set.Intersect)
	return charSet{points, p.selectStrings(a.strings, b.strings, true), a.mayHaveStrings && b.mayHaveStrings}
}

func (p *parser) subtract(a, b charSet) charSet {
	points := p.combine(a.points, b.points, ucd.Set.Subtract)
	return charSet{points, p.selectStrings(a.strings, b.strings, false), a.mayHaveStrings}
}

// A unionBuilder collects the members of a class, to sort them once at the end.
type unionBuilder struct {
	p      *parser
	set    charSet
	ranges []ucd.Range
}

// add adds the character c, or else set.
func (u *unionBuilder) add(set charSet, c rune) {
	if c != notCharacter {
		u.addRange(c, c)
		return
	}
	u.p.spendOnStrings(set.strings)
	u.set.points = u.p.combine(u.set.points, set.points, ucd.Set.Union)
	u.set.strings = append(u.set.strings, set.strings...)
	u.set.mayHaveStrings = u.set.mayHaveStrings || set.mayHaveStrings
}

func (u *unionBuilder) addRange(lo, hi rune) {
	switch {
	case lo == notCharacter || hi == notCharacter:
		fail("a range in a character class must be between characters")
	case lo > hi:
		fail("range out of order in character class")
	case !u.p.validating:
		u.ranges = append(u.ranges, ucd.Range{Lo: lo, Hi: hi})
	}
}

func (u *unionBuilder) addString(s []rune) {
	u.set.mayHaveStrings = true
	if !u.p.validating {
		u.p.spend(stringWork)
		u.set.strings = append(u.set.strings, s)
	}
}

func (u *unionBuilder) result() charSet {
	u.set.points = u.p.combine(u.set.points, u.p.closeOverCase(ucd.NewSet(u.ranges)), ucd.Set.Union)
	u.set.strings = u.p.sortStrings(u.set.strings)
	return u.set
}

// nodeOf returns the node that matches a member of set, longest first.
func (p *parser) nodeOf(set charSet) *node {
	single := p.classOf(set.points)
	if len(set.strings) == 0 {
		return single
	}
	subs := []*node{single}
	if len(set.strings[0]) == 0 {
		subs, set.strings = append(subs, p.sequenceOf(nil)), set.strings[1:]
	}
	if len(set.strings) > 0 {
		subs = slices.Insert(subs, 0, p.stringsOf(set.strings))
	}
	return p.add(node{kind: kindAlternation, subs: subs})
}

// A propertyUse is a \p or \P, with the flags that bear on its meaning.
type propertyUse struct {
	property ucd.Property
	negated  bool
	flags    Flags
}

// propertySets maps a propertyUse to its charSet. The keys are finite in number.
var propertySets sync.Map

func (u propertyUse) set() charSet {
	cached, _ := propertySets.Load(u)
	if set, ok := cached.(charSet); ok {
		return set
	}
	set := charSet{u.property.Set(), slices.Clone(u.property.Strings()), u.property.HasStrings()}
	// The flag u negates before it folds, and v after.
	if u.negated && u.flags&UnicodeSets == 0 {
		set.points = set.points.Complement()
	}
	if u.flags&IgnoreCase != 0 {
		set.points = ucd.Folding().Close(set.points)
		for i, s := range set.strings {
			set.strings[i] = foldString(s)
		}
	}
	if u.negated && u.flags&UnicodeSets != 0 {
		set.points = set.points.Complement()
	}
	slices.SortFunc(set.strings, slices.Compare)
	propertySets.Store(u, set)
	return set
}
