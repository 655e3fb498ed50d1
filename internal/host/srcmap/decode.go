package srcmap

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"sort"
	"strings"
)

// document is the JSON of a map or, if it has sections, of an index map (ECMA-426).
type document struct {
	Mappings       string    `json:"mappings"`
	SourceRoot     string    `json:"sourceRoot"`
	Sources        []string  `json:"sources"` // a null reads as ""
	SourcesContent []string  `json:"sourcesContent"`
	Sections       []section `json:"sections"`
}

type section struct {
	Offset place    `json:"offset"`
	Map    document `json:"map"`
}

// place counts lines and UTF-16 units from 0.
type place struct {
	Line   int32 `json:"line"`
	Column int32 `json:"column"`
}

func (p place) compare(q place) int {
	return cmp.Or(cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// within converts p, in a section that starts at origin. Only a section's first
// line is shifted sideways.
func (p place) within(origin place) (shifted place, ok bool) {
	if p.Line == 0 {
		p.Column += origin.Column
	}
	p.Line += origin.Line
	return p, p.Line >= origin.Line && p.Column >= 0 // unless they overflow
}

type originalFile struct{ root, name, content string }

type mapping struct {
	generated, original place
	file                int32 // or noFile
}

// noFile marks generated code that has no original.
const noFile = -1

// table is a decoded map, with all its sections in one list.
type table struct {
	files    []originalFile
	mappings []mapping // by generated place
}

// decode returns nil for a broken map.
func decode(text string) *table {
	var doc document
	if json.Unmarshal([]byte(text), &doc) != nil {
		return nil
	}
	t := new(table)
	if !t.add(&doc, place{}) {
		return nil
	}
	slices.SortStableFunc(t.mappings, func(a, b mapping) int { return a.generated.compare(b.generated) })
	return t
}

func (t *table) add(doc *document, origin place) bool {
	if doc.Sections == nil {
		return t.addMappings(doc, origin)
	}
	for i := range doc.Sections {
		s := &doc.Sections[i]
		start, ok := s.Offset.within(origin)
		if !ok || s.Offset.Column < 0 || !t.add(&s.Map, start) {
			return false
		}
	}
	return true
}

func (t *table) addMappings(doc *document, origin place) bool {
	firstFile := len(t.files)
	for i, name := range doc.Sources {
		file := originalFile{root: doc.SourceRoot, name: name}
		if i < len(doc.SourcesContent) {
			file.content = doc.SourcesContent[i]
		}
		t.files = append(t.files, file)
	}
	t.mappings = slices.Grow(t.mappings, 1+strings.Count(doc.Mappings, ",")+strings.Count(doc.Mappings, ";"))

	// A segment's fields are differences: generated column, file, line, column and name.
	var fields [5]int64
	var line int32
	for group := range strings.SplitSeq(doc.Mappings, ";") {
		fields[0] = 0
		for segment := range strings.SplitSeq(group, ",") {
			if segment == "" {
				continue
			}
			n := addSegment(&fields, segment)
			generated, ok := place{line, int32(fields[0])}.within(origin)
			if n != 1 && n != 4 && n != 5 || !fits(fields[0]) || !ok {
				return false
			}
			m := mapping{generated: generated, file: noFile}
			if n > 1 && fits(fields[1]) && fields[1] < int64(len(doc.Sources)) && fits(fields[2]) && fits(fields[3]) {
				m.file, m.original = int32(firstFile)+int32(fields[1]), place{int32(fields[2]), int32(fields[3])}
			}
			t.mappings = append(t.mappings, m)
		}
		line++
	}
	return true
}

func fits(n int64) bool { return 0 <= n && n < math.MaxInt32 }

const base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

// addSegment adds the base64 VLQs of segment to fields, and returns how many there
// are, or 0 if it is malformed.
func addSegment(fields *[5]int64, segment string) (n int) {
	const more, bits = 32, 5
	var value int64
	shift := 0
	for i := range len(segment) {
		digit := strings.IndexByte(base64Digits, segment[i])
		if digit < 0 || n == len(fields) || shift > 30 && digit&^more != 0 {
			return 0
		}
		value |= int64(digit&^more) << shift
		if shift += bits; digit&more != 0 {
			continue
		}
		if value&1 != 0 {
			fields[n] -= value >> 1
		} else {
			fields[n] += value >> 1
		}
		n, value, shift = n+1, 0, 0
	}
	if shift > 0 {
		return 0
	}
	return n
}

// find returns the original of the last mapping that is not after p.
func (t *table) find(p place) (file originalFile, original place, ok bool) {
	after := sort.Search(len(t.mappings), func(i int) bool { return t.mappings[i].generated.compare(p) > 0 })
	if after == 0 {
		return file, original, false
	}
	// Several may share that place, and the first counts.
	last := t.mappings[after-1].generated
	m := t.mappings[sort.Search(after, func(i int) bool { return t.mappings[i].generated == last })]
	if m.file == noFile {
		return file, original, false
	}
	return t.files[m.file], m.original, t.files[m.file].name != ""
}

// path returns the file's name from the map's folder.
func (f originalFile) path() string {
	if f.root == "" || isAbsolute(f.name) {
		return f.name
	}
	return strings.TrimSuffix(f.root, "/") + "/" + f.name
}
