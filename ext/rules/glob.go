package rules

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith"
)

const (
	maxBraceDepth  = 16
	maxClassRanges = 128
)

// glob reports whether pattern matches all of text. It goes through the pattern once,
// with the set of places in text that it has reached, so no pattern makes it backtrack,
// and a bad one fails for every text. path.Match has neither ** nor a budget.
func glob(b *pith.Budget, pattern, text string) (bool, error) {
	m := globMatcher{budget: b, pattern: pattern, rest: pattern, text: text}
	if err := b.Step(4 + int64(len(pattern))/4); err != nil {
		return false, err
	}
	places, err := m.sequence(append(make([]int, 0, 32), 0), 0)
	return len(places) > 0 && places[len(places)-1] == len(text), err
}

type globMatcher struct {
	budget              *pith.Budget
	pattern, rest, text string
}

func (m *globMatcher) fault(reason string) error {
	return pith.RangeErrorf("glob: the pattern %s %s", describe(m.pattern), reason)
}

// sequence matches up to the end of the pattern or, within braces, of one alternative.
// places is sorted, and is used up.
func (m *globMatcher) sequence(places []int, depth int) (_ []int, err error) {
	for err == nil && m.rest != "" && (depth == 0 || m.rest[0] != ',' && m.rest[0] != '}') {
		if err := m.budget.Step(1 + int64(len(places))/4); err != nil {
			return nil, err
		}
		switch m.rest[0] {
		case '*':
			places, err = m.stars(places)
		case '{':
			places, err = m.alternatives(places, depth+1)
		case '[':
			places, err = m.class(places)
		case '?':
			m.rest, places = m.rest[1:], m.advance(places, func(c rune) bool { return c != '/' })
		default:
			var want rune
			want, err = m.literal()
			places = m.advance(places, func(c rune) bool { return c == want })
		}
	}
	return places, err
}

// advance moves past one character, where that fits.
func (m *globMatcher) advance(places []int, fits func(rune) bool) []int {
	moved := places[:0]
	for _, at := range places {
		if c, size := utf8.DecodeRuneInString(m.text[at:]); size > 0 && fits(c) {
			moved = append(moved, at+size)
		}
	}
	return moved
}

func (m *globMatcher) literal() (rune, error) {
	if m.rest = strings.TrimPrefix(m.rest, `\`); m.rest == "" {
		return 0, m.fault("ends too early")
	}
	c, size := utf8.DecodeRuneInString(m.rest)
	m.rest = m.rest[size:]
	return c, nil
}

func (m *globMatcher) stars(places []int) ([]int, error) {
	before, after := m.pattern[:len(m.pattern)-len(m.rest)], strings.TrimLeft(m.rest, "*")
	crosses := len(m.rest)-len(after) > 1
	// As a segment of its own, ** stands for any number of them, or none.
	segments := crosses && strings.HasPrefix(after, "/") && (before == "" || strings.Contains("/{,", before[len(before)-1:]))
	if m.rest = after; segments {
		m.rest = after[1:]
	}
	var reached []int
	for len(places) > 0 {
		at, end := places[0], len(m.text)
		if slash := strings.IndexByte(m.text[at:], '/'); slash >= 0 && !crosses {
			end = at + slash
		}
		if err := m.grow(&reached, end-at+1); err != nil {
			return nil, err
		}
		for ; at <= end; at++ {
			given := len(places) > 0 && places[0] == at
			if given {
				places = places[1:]
			}
			if given || (at == len(m.text) || utf8.RuneStart(m.text[at])) && (!segments || m.text[at-1] == '/') {
				reached = append(reached, at)
			}
		}
	}
	return reached, nil
}

// grow makes room for n more places, and counts the work of filling them.
func (m *globMatcher) grow(places *[]int, n int) error {
	if len(*places)+n > cap(*places) {
		size := max(len(*places)+n, 2*cap(*places))
		if err := m.budget.Alloc(8 * int64(size)); err != nil {
			return err
		}
		*places = append(make([]int, 0, size), *places...)
	}
	return m.budget.Step(1 + int64(n)/8)
}

func (m *globMatcher) alternatives(places []int, depth int) ([]int, error) {
	if depth > maxBraceDepth {
		return nil, m.fault("has its braces nested too deeply")
	}
	var reached, own []int
	for m.rest != "" && m.rest[0] != '}' {
		m.rest, own = m.rest[1:], own[:0] // past the brace or the comma
		err := m.grow(&own, len(places))
		if err == nil {
			own, err = m.sequence(append(own, places...), depth)
		}
		if err == nil {
			err = m.grow(&reached, len(own))
		}
		if err != nil {
			return nil, err
		}
		reached = append(reached, own...)
	}
	if m.rest == "" {
		return nil, m.fault(`has no } for a {; write \{ for the character`)
	}
	if err := m.budget.Step(int64(len(reached))); err != nil {
		return nil, err
	}
	m.rest = m.rest[1:]
	slices.Sort(reached)
	return slices.Compact(reached), nil
}

func (m *globMatcher) class(places []int) ([]int, error) {
	negated := strings.HasPrefix(m.rest, "[!") || strings.HasPrefix(m.rest, "[^")
	if m.rest = m.rest[1:]; negated {
		m.rest = m.rest[1:]
	}
	var ranges [][2]rune
	for len(ranges) == 0 || !strings.HasPrefix(m.rest, "]") {
		low, err := m.literal()
		high := low
		if err == nil && strings.HasPrefix(m.rest, "-") && !strings.HasPrefix(m.rest, "-]") {
			m.rest = m.rest[1:]
			high, err = m.literal()
		}
		if err != nil {
			return nil, m.fault(`has no ] for a [; write \[ for the character`)
		} else if high < low {
			return nil, m.fault("has a range that runs backwards")
		} else if len(ranges) == maxClassRanges {
			return nil, m.fault("has too much between [ and ]")
		}
		ranges = append(ranges, [2]rune{low, high})
	}
	m.rest = m.rest[1:]
	if err := m.budget.Step(int64(len(ranges)) * int64(len(places)) / 8); err != nil {
		return nil, err
	}
	return m.advance(places, func(c rune) bool {
		return c != '/' && negated != slices.ContainsFunc(ranges, func(r [2]rune) bool { return r[0] <= c && c <= r[1] })
	}), nil
}
