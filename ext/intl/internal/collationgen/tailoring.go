package main

import (
	"log"
	"slices"
	"strings"
	"unicode/utf8"
)

// A weight is one of the root's, or one that a rule has put beside that. Those of a list
// get their values when all the rules have been read.
type weight struct {
	value          uint32
	fixed          bool
	previous, next *weight
}

// A draft is an element whose weights are not yet numbered.
type draft struct {
	weights [3]*weight
	casing  uint8
}

// place names a weight of the root under those of the stronger levels.
type place struct {
	above [2]*weight
	level int
	value uint32
}

type tailoring struct {
	root  *root
	rules map[string]string

	mappings map[string][]draft
	// afterPrefix has the rules that apply only after some text, which become contractions.
	afterPrefix map[[2]string][]draft
	places      map[place]*weight
	position    []draft

	suppressed                     map[rune]bool
	scripts                        []string
	upperFirst, backwards, shifted bool
}

func newTailoring(r *root, rules map[string]string) *tailoring {
	return &tailoring{
		root: r, rules: rules, mappings: map[string][]draft{}, afterPrefix: map[[2]string][]draft{},
		places: map[place]*weight{}, suppressed: map[rune]bool{},
	}
}

// fill gives d the root's weights of e, from a level on.
func (t *tailoring) fill(d draft, from int, e element) draft {
	for level := from; level < len(d.weights); level++ {
		p := place{level: level, value: e.weights[level]}
		copy(p.above[:], d.weights[:level])
		if t.places[p] == nil {
			// Half of the gap before it is for rules that say "before".
			head := &weight{value: p.value - [3]uint32{primaryGap, lesserGap, lesserGap}[level]/2, fixed: true}
			head.next = &weight{value: p.value, fixed: true, previous: head}
			t.places[p] = head.next
		}
		d.weights[level] = t.places[p]
	}
	return d
}

// draftsOf returns the elements of text, by the longest matches.
func (t *tailoring) draftsOf(text string) (list []draft) {
	for end := len(text); text != ""; {
		own, isOwn := t.mappings[text[:end]]
		inherited, isInherited := t.root.mappings[text[:end]]
		_, size := utf8.DecodeLastRuneInString(text[:end])
		first, _ := utf8.DecodeRuneInString(text)
		switch {
		case isOwn:
			list = append(list, own...)
		case isInherited && (size == end || !t.suppressed[first]):
			for _, e := range inherited {
				list = append(list, t.fill(draft{casing: e.casing}, 0, e))
			}
		case size == end:
			log.Fatalf("%+q has no weight", text)
		default:
			end -= size
			continue
		}
		text, end = text[end:], len(text)-end
	}
	return list
}

func (w *weight) isZero() bool { return w.fixed && w.value == 0 }

// lastAt drops the elements at the end of the position that are weaker than level, and returns the last.
func (t *tailoring) lastAt(level int) *draft {
	for len(t.position) > 1 && t.position[len(t.position)-1].weights[level].isZero() {
		t.position = t.position[:len(t.position)-1]
	}
	t.position = slices.Clone(t.position)
	return &t.position[len(t.position)-1]
}

// reset is "&". before is a level counted from 1, or 0.
func (t *tailoring) reset(named, text string, before int) {
	if t.position = t.draftsOf(text); len(t.position) == 0 {
		e, ok := t.root.positions[named]
		if !ok && named != "" {
			log.Fatalf("unknown position %q", named)
		}
		t.position = []draft{t.fill(draft{}, 0, e)}
	}
	if before > 0 {
		last := t.lastAt(before - 1)
		last.weights[before-1] = last.weights[before-1].previous
	}
}

// relate puts text just after the position, with a difference at level.
func (t *tailoring) relate(level int, prefix, text, extension string) {
	if level != identical {
		last := t.lastAt(level)
		if level > 0 && last.weights[level].isZero() { // an accent outweighs whatever a letter has at its level
			*last = t.fill(draft{}, 0, t.root.positions[[]string{1: "first primary ignorable", 2: "first secondary ignorable"}[level]])
			last.weights[level] = last.weights[level].previous
		}
		after := last.weights[level]
		w := &weight{previous: after, next: after.next}
		if after.next != nil {
			after.next.previous = w
		}
		after.next, last.weights[level] = w, w
		*last = t.fill(*last, level+1, t.root.common)
	}
	list := slices.Concat(t.withCase(t.position, text), t.draftsOf(extension))
	if prefix != "" {
		t.afterPrefix[[2]string{prefix, text}] = list
	} else {
		t.mappings[text] = list
	}
}

// withCase gives the letters of list the cases of those of text. If text has more, the last may be mixed.
func (t *tailoring) withCase(list []draft, text string) []draft {
	const mixed = 1
	var cases []uint8
	for _, c := range text {
		for _, e := range t.root.mappings[string(c)] {
			if e.weights[0] != 0 {
				cases = append(cases, e.casing)
			}
		}
	}
	list = slices.Clone(list)
	last := &draft{}
	for i := range list {
		if list[i].casing = 0; !list[i].weights[0].isZero() && len(cases) > 0 {
			last, list[i].casing, cases = &list[i], cases[0], cases[1:]
		}
	}
	if slices.ContainsFunc(cases, func(c uint8) bool { return c != last.casing }) {
		last.casing = mixed
	}
	return list
}

// finish numbers the weights, and returns the mappings for each character that is not as in the root.
func (t *tailoring) finish() map[string][]element {
	for key, list := range t.afterPrefix {
		t.afterPrefix[key] = slices.Concat(t.draftsOf(key[0]), list)
	}
	for key, list := range t.afterPrefix {
		t.mappings[key[0]+key[1]] = list
	}
	for _, w := range t.places {
		w.numberList()
	}
	all, changed := map[string][]element{}, map[rune]bool{}
	for text, list := range t.mappings {
		if !strings.HasPrefix(text, "\uFDD0") { // these are the headings of an index
			all[text], changed[firstOf(text)] = nil, true
			for _, d := range list {
				if !d.weights[2].isZero() {
					all[text] = append(all[text], element{[3]uint32{d.weights[0].value, d.weights[1].value, d.weights[2].value}, d.casing})
				}
			}
		}
	}
	for text, list := range t.root.mappings {
		first := firstOf(text)
		if _, own := all[text]; !own && (text == string(first) && t.suppressed[first] || changed[first] && !t.suppressed[first]) {
			all[text] = list
		}
	}
	return all
}

func (w *weight) numberList() {
	for w.previous != nil {
		w = w.previous
	}
	for ; w.next != nil; w = w.next {
		if !w.next.fixed {
			w.next.value = w.value + 1
		} else if w.next.value <= w.value && !w.next.isZero() {
			log.Fatalf("no room before the weight %d", w.next.value)
		}
	}
}

func firstOf(text string) rune {
	c, _ := utf8.DecodeRuneInString(text)
	return c
}
