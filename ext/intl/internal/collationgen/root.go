package main

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/lib/collation"
)

const (
	// Weights of the root are this far apart, which leaves room for those of a tailoring.
	primaryGap, lesserGap = 1 << 12, 1 << 10
	// hanRoom is more than there are ideographs.
	hanRoom = 1 << 17
)

// root is the order of FractionalUCA.txt, with its weights numbered afresh.
type root struct {
	// mappings are by text in the form NFD.
	mappings map[string][]element
	// han has the ideographs by radical and strokes.
	han []rune
	// positions has what a rule can name, such as "last regular".
	positions map[string]element
	// starts has, in order, where the primary weights of each script or kind of symbol begin.
	starts []uint32
	// samples has a letter of each script, by its code.
	samples map[string]string
	common  element
}

// An element has a weight for each level, from the primary.
type element struct {
	weights [3]uint32
	casing  uint8
}

// These are the texts that the file gives to boundaries.
const (
	boundary        = "\uFDD1"
	hanStart        = boundary + "字"
	unassignedStart = boundary + "\uFDD0"
)

func (r *root) primary(text string) uint32 { return r.mappings[text][0].weights[0] }

func readRoot(common string) *root {
	r := &root{mappings: map[string][]element{}, positions: map[string]element{}, samples: map[string]string{}}
	written := map[string]string{}
	for line := range strings.Lines(read(common, "uca", "FractionalUCA_SHORT.txt")) {
		line, _, _ = strings.Cut(line, "#")
		if text, elements, ok := strings.Cut(line, ";"); ok {
			written[fromHex(text)] = elements
		} else if fields := strings.Split(line, ":"); strings.HasPrefix(line, "[radical ") && len(fields) == 2 {
			r.han = append(r.han, expandRanges(strings.TrimRight(fields[1], "]\n"))...)
		}
	}
	n := number(written, r.han)
	for text, elements := range written {
		if !hasPrefixRule(text) && collation.Decomposed(text) == text {
			r.mappings[text] = n.parse(elements)
		}
		if strings.HasPrefix(text, boundary) {
			r.mappings[collation.Decomposed(text)] = n.parse(elements)
			r.starts = append(r.starts, n.parse(elements)[0].weights[0])
		}
	}
	for text, elements := range written {
		if before, after, _ := strings.Cut(text, "|"); hasPrefixRule(text) {
			r.mappings[collation.Decomposed(before+after)] = slices.Concat(r.mappings[before], n.parse(elements))
		}
	}
	for _, c := range r.han {
		r.mappings[string(c)] = n.parse("[U+" + strconv.FormatInt(int64(c), 16) + "]")
	}
	slices.Sort(r.starts)
	r.common = n.parse("[, 05, 05]")[0]
	r.positions = map[string]element{
		"last tertiary ignorable": {}, "last regular": r.mappings[hanStart][0],
		"first secondary ignorable": r.mappings["\uFDD0R"][0], "last secondary ignorable": r.mappings["\uFDD0R"][0],
		"first primary ignorable": r.mappings["\u0332"][0], "last primary ignorable": r.mappings["l·"][1],
	}
	for line := range strings.Lines(read(common, "properties", "scriptMetadata.txt")) {
		if fields := strings.Split(line, ";"); line[0] != '#' && len(fields) > 2 {
			r.samples[fields[0]] = fromHex(fields[2])
		}
	}
	return r
}

func fromHex(list string) (text string) {
	for _, field := range strings.Fields(list) {
		if field != "|" {
			c, err := strconv.ParseInt(field, 16, 32)
			check(err)
			field = string(rune(c))
		}
		text += field
	}
	return text
}

// expandRanges spells out each range such as a-z.
func expandRanges(text string) (list []rune) {
	inRange := false
	for _, c := range text {
		switch {
		case c == '-':
			inRange = true
		case inRange:
			for inRange = false; list[len(list)-1] < c; {
				list = append(list, list[len(list)-1]+1)
			}
		default:
			list = append(list, c)
		}
	}
	return list
}

// A numbering has the new weight for each level's bytes, and for "U+4e00".
type numbering [3]map[string]uint32

// split returns the three levels of each element in text such as "[2B, 05, 9C][U+4E00, 10]".
func split(text string) (levels [][3]string, casings []uint8) {
	for _, e := range strings.Split(text, "[")[1:] {
		e, _, _ = strings.Cut(e, "]")
		f := strings.Split(strings.ToLower(strings.ReplaceAll(e, " ", "")), ",")
		for len(f) < 3 { // an ideograph's, whose other weights are the common ones
			f = slices.Insert(f, 1, "05")
		}
		var casing uint8
		if f[2] != "" { // its first two bits are the case
			first, err := strconv.ParseUint(f[2][:2], 16, 8)
			check(err)
			casing, f[2] = uint8(first>>6), strconv.FormatUint(0x100|first&0x3f, 16)[1:]+f[2][2:]
		}
		levels, casings = append(levels, [3]string(f)), append(casings, casing)
	}
	return levels, casings
}

func number(written map[string]string, han []rune) numbering {
	n := numbering{{}, {}, {}}
	for _, text := range written {
		all, _ := split(text)
		for _, levels := range all {
			for level, bytes := range levels {
				if bytes != "" && bytes[0] != 'u' {
					n[level][bytes] = 0
				}
			}
		}
	}
	hanBytes, _ := split(written[hanStart])
	unassignedBytes, _ := split(written[unassignedStart])
	for level, gap := range [3]uint32{primaryGap, lesserGap, lesserGap} {
		next := gap
		for _, bytes := range slices.Sorted(maps.Keys(n[level])) {
			n[level][bytes], next = next, next+gap
			switch {
			case level == 0 && bytes == hanBytes[0][0]: // first a tailoring's ideographs, then the root's
				for i, c := range han {
					n[0]["u+"+strconv.FormatInt(int64(c), 16)] = next + hanRoom + uint32(i)
				}
				next += 2 * hanRoom
			case level == 0 && bytes == unassignedBytes[0][0]:
				next += 1 << 21
			}
		}
	}
	return n
}

func (n numbering) parse(text string) (list []element) {
	all, casings := split(text)
	for i, l := range all {
		if e := (element{[3]uint32{n[0][l[0]], n[1][l[1]], n[2][l[2]]}, casings[i]}); e != (element{}) {
			list = append(list, e)
		}
	}
	return list
}

// hasPrefixRule tells "l|·", which is a dot after an l, from the bar itself.
func hasPrefixRule(text string) bool { return strings.IndexByte(text, '|') > 0 }
