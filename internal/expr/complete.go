package expr

import (
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/syntax"
)

// Completion is the root package's.
type Completion struct {
	Name, Type, Kind, Text string
	Start, End             int
}

// cursorMark stands at the offset, so that a name or a string lies there even if
// nothing has been typed.
const cursorMark = "$"

// Complete returns what may stand at offset, best first.
func Complete[E any](src string, offset int, options *Options) []Completion {
	world, err := worldOf[E, any](options)
	if err != nil || offset < 0 || offset > len(src) || !utf8.ValidString(src[:offset]) {
		return nil
	}
	_, typed, _ := mend(src[:offset] + cursorMark)
	if !strings.HasSuffix(typed, cursorMark) {
		return nil
	}
	for _, quote := range [...]string{"", `"`, `'`} {
		if tree, closed := closeSource(typed + quote); tree != nil {
			world.MaxFaults = maxDiagnosed
			place, candidates := check.Candidates(closed, tree, offset, world)
			return completions(src, offset, place, quote, candidates)
		}
	}
	return nil
}

// closers are what an unfinished source may lack. The parser says which fits.
var closers = [...]string{")", "]", "}`", "}", ":0", "=>0", " 0", "{}", "catch{}", "while(0)", ";", "()"}

// maxClosers bounds the parses of one source.
const maxClosers = 64

// closeSource appends to src what it needs to parse. The tree is nil if nothing will do.
func closeSource(src string) (ast.Expression, string) {
	try := func(text string) (tree ast.Expression, viable bool) {
		tree, err := syntax.ParseExpr("", text, nil)
		if err == nil {
			return tree, true
		}
		return nil, err.(*syntax.Error).Offset >= len(text)
	}
	tree, viable := try(src)
	for n := 0; tree == nil && viable && n < maxClosers; n++ {
		for _, closer := range closers {
			if tree, viable = try(src + closer); viable {
				src += closer
				break
			}
		}
	}
	return tree, src
}

// completions picks the candidates that fit what has been typed at place, a name or a string.
func completions(src string, offset int, place ast.Span, quote string, candidates []check.Candidate) []Completion {
	if len(candidates) == 0 {
		return nil
	}
	word, rest := src[place.Start+len(quote):offset], src[offset:]
	end := len(src) - len(strings.TrimLeftFunc(rest, isNamePart))
	if i := strings.IndexAny(rest, quote+"\r\n ()[]&|,"); quote != "" && i >= 0 && rest[i] == quote[0] {
		end = offset + i + 1
	}
	before := strings.TrimRightFunc(src[:place.Start], isSpace)
	afterDot := strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "...")
	var all []Completion
	for _, c := range matching(candidates, word) {
		one := Completion{c.Name, c.Type, c.Kind, c.Name, place.Start, end}
		switch {
		case c.Source != "":
			one.Text = c.Source
		case quote != "":
			one.Text = Quote(c.Name)
		case isName(c.Name) && (afterDot || c.Kind == check.KindKeyword || !syntax.IsReserved(c.Name)):
		case !afterDot:
			continue // a rule has no way to name it
		default:
			if one.Text = "[" + Quote(c.Name) + "]"; !strings.HasSuffix(before, "?.") {
				one.Start = len(before) - 1
			}
		}
		if all == nil {
			all = make([]Completion, 0, len(candidates))
		}
		all = append(all, one)
	}
	return all
}

// matching returns the candidates that start with word, then those that do so in
// another case. If there are none, it returns those that have it further on.
func matching(candidates []check.Candidate, word string) []check.Candidate {
	if word == "" {
		return candidates
	}
	var whole, exact, folded, within []check.Candidate
	for _, c := range candidates {
		switch {
		case c.Name == word:
			whole = append(whole, c)
		case strings.HasPrefix(c.Name, word):
			exact = append(exact, c)
		case len(c.Name) >= len(word) && strings.EqualFold(c.Name[:len(word)], word):
			folded = append(folded, c)
		}
	}
	if found := append(append(whole, exact...), folded...); len(found) > 0 || len(word) < 2 {
		return found
	}
	word = strings.ToLower(word)
	for _, c := range candidates {
		if c.Kind != check.KindGlobal && strings.Contains(strings.ToLower(c.Name), word) {
			within = append(within, c)
		}
	}
	return within
}

// isName reports whether text may follow a dot.
func isName(text string) bool {
	return text != "" && strings.TrimLeftFunc(text, isNamePart) == "" && !strings.Contains(digits, text[:1])
}
