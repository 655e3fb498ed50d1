package textfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

const jsonSpace = " \t\r\n"

// CheckJSON returns nil if text is one JSON value, and else the place of the
// first fault and its likely cause.
func CheckJSON(name, text string) *syntax.Error {
	// Unlike a Decoder, Unmarshal also refuses text after the value.
	fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage)))
	if !ok {
		return nil
	}
	offset := max(int(fault.Offset)-1, 0)
	message := "invalid JSON: " + jsonCause(text[:offset], text[offset:], fault.Error())
	return &syntax.Error{Position: ast.PositionAt(name, text, offset), Message: message, Offset: offset}
}

// jsonCause improves on what encoding/json said of the first character of rest.
func jsonCause(before, rest, said string) string {
	c, _ := utf8.DecodeRuneInString(rest)
	previous, _ := utf8.DecodeLastRuneInString(strings.TrimRight(before, jsonSpace))
	word := before[len(strings.TrimRightFunc(before, unicode.IsLetter)):] + rest[:len(rest)-len(strings.TrimLeftFunc(rest, unicode.IsLetter))]
	switch {
	case strings.Trim(before+rest, jsonSpace) == "":
		return "there is nothing but white space"
	case strings.Contains(said, "unexpected end"):
		return "it ends before every bracket and quote is closed; was it cut short?"
	case strings.Contains(said, "in string literal"):
		return `a string has a line break or another control character; close the string, or write an escape such as \n`
	case strings.Contains(said, "escape"):
		return `a backslash starts no valid escape; write \\ for the backslash itself`
	case strings.HasPrefix(rest, "```"), strings.HasPrefix(rest, "~~~"):
		return "this is a Markdown code fence; keep only what is between the fences"
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"), c == '#':
		return "JSON has no comments; remove this one"
	case c == '\'', unicode.In(c, unicode.Pi, unicode.Pf), c == '„':
		return fmt.Sprintf(`strings and keys go in straight double quotes ("), not in %c`, c)
	case c >= utf8.RuneSelf && (unicode.IsSpace(c) || unicode.Is(unicode.Cf, c)):
		return fmt.Sprintf("there is an invisible character, %U; remove it", c)
	case strings.Contains(said, "after top-level value"):
		if c == '{' || c == '[' || c == ',' {
			return "a second value follows the first, as in JSON Lines; give only one"
		}
		return "there is more text after the value; remove it"
	case previous == ',' && (c == '}' || c == ']'):
		return fmt.Sprintf("there is a trailing comma before this %c; remove it", c)
	case strings.Contains(said, "object key string") && word != "":
		return fmt.Sprintf("a key needs double quotes, as in %q", word)
	case strings.Contains(said, "beginning of value") && word != "", strings.Contains(said, "literal") && word != "":
		return notAValue(word)
	case strings.Contains(said, "after") && (c == '"' || c == '{' || c == '[') && !strings.HasSuffix(said, "object key"):
		return "a comma is missing before this, or a quote within a string is not escaped"
	case strings.Contains(said, "after") && unicode.IsDigit(c) && strings.HasSuffix(before, "0"):
		return "a number cannot start with 0; drop the zero, or write a string"
	case c >= utf8.RuneSelf:
		return fmt.Sprintf("invalid character %q", c) // encoding/json shows only its first byte
	}
	return said
}

func notAValue(word string) string {
	switch lower := strings.ToLower(word); lower {
	case "nan", "inf", "infinity":
		return fmt.Sprintf("JSON has no %s; write null, or a string", word)
	case "none", "nil", "null", "undefined":
		return fmt.Sprintf("JSON has no %s; write null", word)
	case "true", "false":
		return fmt.Sprintf("JSON has no %s; write %s", word, lower)
	}
	return fmt.Sprintf("%.40q is not a JSON value; text goes in double quotes", word)
}
