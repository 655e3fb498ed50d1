package segment

import (
	_ "embed" // for the dictionaries
	"slices"
	"unicode"
	"unicode/utf16"

	"github.com/pith/pith/internal/vm"
)

//go:generate go run ./generate
var (
	//go:embed dictionaries/cj.bin
	chineseAndJapanese string
	//go:embed dictionaries/thai.bin
	thai string
	//go:embed dictionaries/lao.bin
	lao string
	//go:embed dictionaries/burmese.bin
	burmese string
	//go:embed dictionaries/khmer.bin
	khmer string
)

// dictionaryOf returns the words of c's script, if that puts no spaces between them.
func dictionaryOf(c rune) (t trie, ok bool) {
	switch {
	case c < 0x0E00:
	case isKana(c) || c >= 0x3005 && unicode.Is(unicode.Han, c) && !unicode.IsSymbol(c):
		return trie{chineseAndJapanese, 0}, true
	case c >= 0x1800 || !unicode.In(c, unicode.L, unicode.M):
	case c < 0x0E80:
		return trie{thai, 0x0E00}, true
	case c < 0x0F00:
		return trie{lao, 0x0E80}, true
	case 0x1000 <= c && c < 0x10A0:
		return trie{burmese, 0x1000}, true
	case c >= 0x1780:
		return trie{khmer, 0x1780}, true
	}
	return trie{}, false
}

func isKana(c rune) bool {
	return isKatakana(c) || 0x3041 <= c && c <= 0x3096 || 0x309D <= c && c <= 0x309F
}

func isKatakana(c rune) bool {
	return 0x30A1 <= c && c <= 0x30FE && c != '・'
}

// runWindow is how much of a run of one script decides its first word.
const runWindow = 96

// dictionaryEnd is End for a word that t is the dictionary of.
func dictionaryEnd(r *vm.Realm, s *vm.String, start int, t *trie) (int, error) {
	var room [runWindow + 1]uint16
	text := room[:0]
	for len(text) < runWindow && start+len(text) < s.Len() {
		c, _ := s.CodePointAt(start + len(text))
		if other, ok := dictionaryOf(c); !ok || other.base != t.base {
			break
		}
		text = utf16.AppendRune(text, c)
	}
	end, before := start, rune(0)
	if start > 0 {
		before = rune(s.At(start - 1))
	}
	switch other, _ := dictionaryOf(before); {
	case t.base == 0:
		end += cheapestWord(t, text, isKatakana(before))
	case other.base != t.base && (len(text) < 4 || len(text) == 4 && t.base == 0x0E00): // too short for two words
		end += len(text)
	default:
		end += likeliestWord(t, text)
	}
	for err := r.Step(8 + len(text)); ; err = r.Step(1) {
		if err != nil || end == s.Len() {
			return end, err
		}
		c, units := s.CodePointAt(end)
		if !unicode.Is(unicode.M, c) && c != '\u200C' && c != '\u200D' {
			return end, nil
		}
		end += units
	}
}

// katakanaCosts are ICU's, by length, for a whole run of katakana: most likely a foreign word.
var katakanaCosts = [...]int{1: 984, 408, 240, 204, 252, 300, 372, 480}

// cheapestWord returns the length of the first word in the division of text that costs least.
func cheapestWord(t *trie, text []uint16, afterKatakana bool) int {
	const unknownCost = 255
	var best [runWindow + 2]struct{ cost, firstWord int }
	var room [16]match
	// Every division passes a place that no word reaches over, so the search ends there.
	reach := 1
	for i := 0; i < reach; i++ {
		inKatakana := afterKatakana
		if afterKatakana = isKatakana(rune(text[i])); i > 0 && best[i].firstWord == 0 {
			continue
		}
		words, _ := t.matches(room[:0], text[i:])
		size := 1
		if utf16.IsSurrogate(rune(text[i])) {
			size = 2
		}
		if len(words) == 0 || words[0].length != size {
			words = append(words, match{size, unknownCost})
		}
		if n := 0; afterKatakana && !inKatakana {
			for i+n < len(text) && isKatakana(rune(text[i+n])) {
				n++
			}
			if n < len(katakanaCosts) {
				words = append(words, match{n, katakanaCosts[n]})
			}
		}
		for _, w := range words {
			next, cost := &best[i+w.length], best[i].cost+w.cost
			if reach = max(reach, i+w.length); next.firstWord == 0 || cost < next.cost {
				if next.cost, next.firstWord = cost, best[i].firstWord; i == 0 {
					next.firstWord = w.length
				}
			}
		}
	}
	return best[reach].firstWord
}

// likeliestWord returns the length of the first word of text, in a dictionary that has no costs.
func likeliestWord(t *trie, text []uint16) int {
	// A word this short takes in the unknown letters after it, unless as many of those begin a word.
	const short = 3
	end := wellFollowedWord(t, text)
	if end < short && end < len(text) {
		if words, known := t.matches(nil, text[end:]); len(words) == 0 && (end == 0 || min(known+1, len(text)-end) < short) {
			for end++; end < len(text) && (!canPart(text[end-1], text[end]) || !startsWithWord(t, text[end:])); {
				end++
			}
		}
	}
	for end < len(text) && unicode.Is(unicode.M, rune(text[end])) {
		end++
	}
	if end < len(text) && !startsWithWord(t, text[end:]) {
		for _, suffix := range [...]uint16{'ฯ', 'ๆ'} { // Thai's marks for an abbreviation and a repetition
			if end < len(text) && text[end] == suffix && text[end-1] != 'ๆ' && text[end-1] != suffix {
				end++
			}
		}
	}
	return end
}

// wellFollowedWord returns the length of the longest word that two more follow, or one and the
// end; failing that of the shortest that one follows, and then of the longest. It is 0 if there is none.
func wellFollowedWord(t *trie, text []uint16) int {
	var roomFirst, roomSecond [16]match
	firsts, _ := t.matches(roomFirst[:0], text)
	if len(firsts) == 0 {
		return 0
	}
	chosen := firsts[len(firsts)-1].length
	if chosen == len(text) {
		return chosen
	}
	for _, first := range slices.Backward(firsts) {
		rest := text[first.length:]
		seconds, _ := t.matches(roomSecond[:0], rest)
		for _, second := range seconds {
			if chosen = first.length; second.length == len(rest) || startsWithWord(t, rest[second.length:]) {
				return chosen
			}
		}
	}
	return chosen
}

func startsWithWord(t *trie, text []uint16) bool {
	var room [16]match
	words, _ := t.matches(room[:0], text)
	return len(words) > 0
}

// canPart reports whether a word can end with one letter and the next begin with the other.
func canPart(last, next uint16) bool {
	const khmerSubscript = 0x17D2
	if isLeadingVowel(last) || last == '\u0E31' || last == khmerSubscript {
		return false
	}
	return isLeadingVowel(next) || 'ก' <= next && next <= 'ฮ' || 'ກ' <= next && next <= 'ຮ' || next == 'ໜ' || next == 'ໝ' ||
		0x1000 <= next && next <= 0x102A || 0x1780 <= next && next <= 0x17B3
}

func isLeadingVowel(c uint16) bool { return 'เ' <= c && c <= 'ไ' || 'ເ' <= c && c <= 'ໄ' }
