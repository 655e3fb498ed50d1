// Package segment finds the boundaries of UAX 29 in the engine's strings. Package uax29
// has the rules. It reads UTF-8 and cannot be interrupted, so it is shown a short
// window at a time. Words of the scripts that have no spaces are found in dictionaries.
package segment

import (
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/graphemes"
	"github.com/clipperhouse/uax29/v2/sentences"
	"github.com/clipperhouse/uax29/v2/words"

	"github.com/pith/pith/internal/vm"
)

const (
	firstWindow = 16
	lastWindow  = 1024
)

// End returns where the segment of s that starts at start ends. granularity is
// "grapheme", "word" or "sentence".
func End(r *vm.Realm, s *vm.String, start int, granularity string) (int, error) {
	if c, _ := s.CodePointAt(start); granularity == "word" {
		if t, ok := dictionaryOf(c); ok {
			return dictionaryEnd(r, s, start, &t)
		}
	}
	text, hangul := make([]byte, 0, 4*firstWindow), isHangul(rune(s.At(start)))
	for size := firstWindow; ; size = min(4*size, lastWindow) {
		end, last := start, s.Len()
		for text = text[:0]; end < last && end < start+size; {
			c, units := s.CodePointAt(end)
			if granularity == "word" && isHangul(c) != hangul && end > start && !unicode.Is(unicode.M, c) { // as in 2024년
				last = end
				break
			}
			text, end = utf8.AppendRune(text, c), end+units
		}
		if err := r.Step(end - start); err != nil {
			return 0, err
		}
		// What the rules look ahead at lies within the next segment.
		first := firstSegment(text, granularity)
		if end == last || first+firstSegment(text[first:], granularity) < len(text) || size == lastWindow && first < len(text)/2 {
			return start + unitsIn(text[:first]), nil
		}
		if size == lastWindow {
			start += unitsIn(text[:restartIn(text[:first])])
		}
	}
}

func isHangul(c rune) bool { return 0xAC00 <= c && c <= 0xD7A3 }

func firstSegment(text []byte, granularity string) int {
	switch granularity {
	case "word":
		return len(words.FromBytes(text).First())
	case "sentence":
		return len(sentences.FromBytes(text).First())
	}
	return len(graphemes.FromBytes(text).First())
}

// restartIn returns a place late in the beginning of a long segment from which the rules
// go on as they would have. That is a letter, if there is one.
func restartIn(text []byte) int {
	i := len(text)
	for i > len(text)/2 {
		c, size := utf8.DecodeLastRune(text[:i])
		if i -= size; unicode.IsLetter(c) {
			break
		}
	}
	return i
}

func unitsIn(text []byte) (n int) {
	for _, c := range string(text) {
		n += utf16.RuneLen(c)
	}
	return n
}

// IsWordLike reports whether a word segment starts as a word or a number does.
func IsWordLike(s *vm.String, start, end int) bool {
	for i := start; i < min(end, start+lastWindow); {
		c, units := s.CodePointAt(i)
		if i += units; unicode.In(c, unicode.L, unicode.Nd, unicode.Nl) {
			return true
		}
	}
	return false
}
