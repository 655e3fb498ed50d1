package main

import (
	"log"
	"regexp"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/lib/collation"
)

var (
	// A token is a comment, a setting, an operator, or text with its quotes and escapes.
	tokenPattern  = regexp.MustCompile(`#.*|\[(?:[^\[\]]|\[[^\]]*\])*\]|[&|/]|(?:<+|=)\*?|(?:'[^']*'|\\.|[^\s#\[&|/<='\\\x{200E}\x{200F}])+`)
	escapePattern = regexp.MustCompile(`\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\.`)
	quotePattern  = regexp.MustCompile(`'[^']*'|\\.[^'\\]*|[^'\\]+`)
)

func unescape(text string) string {
	return escapePattern.ReplaceAllStringFunc(text, func(escape string) string {
		if c, err := strconv.ParseInt(escape[2:], 16, 32); err == nil {
			return string(rune(c))
		}
		return escape[1:]
	})
}

// literal returns the characters of a token. Where there are ranges, a hyphen outside quotes makes one.
func literal(token string, ranges bool) (text string) {
	for _, piece := range quotePattern.FindAllString(token, -1) {
		switch {
		case piece == "''":
			text += "'"
		case piece[0] == '\'':
			text += unescape(piece[1 : len(piece)-1])
		case ranges && piece[0] == '-': // from the quoted character before
			before := []rune(text)
			text = string(before[:len(before)-1]) + string(expandRanges(string(before[len(before)-1])+unescape(piece)))
		case ranges && piece[0] != '\\':
			text += string(expandRanges(piece))
		default:
			text += unescape(piece)
		}
	}
	return text
}

// apply follows rules in the syntax of UTS 35, such as "&a < æ <<< Æ".
func (t *tailoring) apply(rules string) {
	var tokens []string
	for _, token := range tokenPattern.FindAllString(rules, -1) {
		if token[0] != '#' {
			tokens = append(tokens, token)
		}
	}
	take := func(starts string) (token string) {
		if len(tokens) > 0 && strings.Contains(starts, tokens[0][:1]) {
			token, tokens = tokens[0], tokens[1:]
		}
		return token
	}
	text := func(ranges bool) (text string) {
		for len(tokens) > 0 && !strings.Contains("&|/<=[", tokens[0][:1]) {
			text, tokens = text+literal(tokens[0], ranges), tokens[1:]
		}
		return text
	}
	for len(tokens) > 0 {
		switch token := take("&<=["); {
		case token == "":
			log.Fatalf("a rule cannot start with %q", tokens[0])
		case token[0] == '[':
			t.set(strings.Fields(token[1 : len(token)-1]))
		case token == "&":
			before, position := 0, strings.Trim(take("["), "[]")
			if level, ok := strings.CutPrefix(position, "before "); ok {
				before, position = int(level[0]-'0'), strings.Trim(take("["), "[]")
			}
			t.reset(position, collation.Decomposed(text(false)), before)
		case strings.HasSuffix(token, "*"):
			for _, c := range text(true) {
				t.relate(levelOf(token), "", collation.Decomposed(string(c)), "")
			}
		default:
			prefix, subject, extension := "", text(false), ""
			if take("|") != "" {
				prefix, subject = subject, text(false)
			}
			if take("/") != "" {
				extension = text(false)
			}
			t.relate(levelOf(token), collation.Decomposed(prefix), collation.Decomposed(subject), collation.Decomposed(extension))
		}
	}
}

// identical is the level of "=", and of the fourth, which Intl.Collator cannot ask for.
const identical = 3

func levelOf(operator string) int {
	if operator[0] == '=' {
		return identical
	}
	return strings.Count(operator, "<") - 1
}

func (t *tailoring) set(words []string) {
	switch words[0] {
	case "import":
		locale, kind, ok := strings.Cut(words[1], "-u-co-")
		if !ok {
			kind = "standard"
		}
		t.apply(t.rules[locale+"/"+kind])
	case "reorder":
		t.scripts = words[1:]
	case "caseFirst":
		t.upperFirst = words[1] == "upper"
	case "backwards":
		t.backwards = true
	case "alternate":
		t.shifted = words[1] == "shifted"
	case "suppressContractions":
		for _, c := range expandRanges(unescape(strings.Trim(strings.Join(words[1:], ""), "[]"))) {
			t.suppressed[c] = true
		}
	case "normalization", "optimize", "strength", "caseLevel": // always on, a hint, and two that the options decide
	default:
		log.Fatalf("unknown setting %q", words)
	}
}
