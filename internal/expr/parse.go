package expr

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// parse is syntax.ParseExpr, with messages for what people who do not write
// JavaScript every day are likely to type.
func parse(src string) (ast.Expression, error) {
	tree, err := syntax.ParseExpr("", src, nil)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		if offset, message := advise(src, fault); message != "" {
			fault.Offset, fault.Position, fault.Message = offset, ast.PositionAt("", src, offset), message
		}
	}
	return tree, err
}

// operatorWords has what to write for the operators of other languages.
var operatorWords = map[string]string{
	"and": `"&&"`, "or": `"||"`, "not": `"!"`, "is": `"==="`, "eq": `"==="`, "ne": `"!=="`,
	"contains": "a.includes(b)", "matches": "/pattern/.test(a)", "like": "/pattern/.test(a)",
	"startswith": "a.startsWith(b)", "endswith": "a.endsWith(b)", "between": "a >= low && a <= high",
}

var operatorSigns = [...]struct{ typed, meant string }{{"≥", ">="}, {"≤", "<="}, {"≠", "!=="}, {"×", "*"}, {"÷", "/"}}

// advise returns a better message than the parser's and its place, if it has one.
func advise(src string, fault *syntax.Error) (offset int, message string) {
	offset = min(fault.Offset, len(src))
	before, rest := strings.TrimRightFunc(src[:offset], isSpace), src[offset:]
	word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNamePart))]
	previous := before[len(strings.TrimRightFunc(before, isNamePart)):]
	notAnOperator := func(typed, meant string) string {
		return fmt.Sprintf("%q is not an operator in JavaScript; write %s", typed, meant)
	}
	switch {
	case rest == "" && isBlank(src):
		return 0, "the expression is empty; write one, such as true"
	case strings.EqualFold(previous, "not") && !strings.HasSuffix(before, "."+previous):
		return len(before) - len(previous), notAnOperator(previous, `"!"`)
	case strings.EqualFold(word, "not"):
		return offset, notAnOperator(word, `"!" before the test, as in !list.includes(x)`)
	case operatorWords[strings.ToLower(word)] != "":
		return offset, notAnOperator(word, operatorWords[strings.ToLower(word)])
	case strings.HasPrefix(rest, ">") && strings.HasSuffix(before, "<"):
		return len(before) - 1, notAnOperator("<>", `"!=="`)
	case strings.HasPrefix(rest, "#"):
		return offset, fault.Message + `; a comment starts with "//"`
	case word == "if" || word == "else":
		return offset, fault.Message + "; write a choice as test ? yes : no"
	case isBlank(before) && (word == "return" || word == "const" || word == "let" || word == "var"):
		return offset, fault.Message + "; for statements, write (() => { ... })()"
	case strings.HasPrefix(fault.Message, "invalid assignment target"), strings.HasSuffix(fault.Message, "cannot be assigned to"):
		return offset, fault.Message + `; to compare, write "==="`
	}
	for _, sign := range operatorSigns {
		if strings.HasPrefix(rest, sign.typed) {
			return offset, notAnOperator(sign.typed, `"`+sign.meant+`"`)
		}
	}
	return 0, ""
}

// isBlank reports whether src has only white space and comments.
func isBlank(src string) bool {
	program, err := syntax.ParseScript("", src, nil)
	return err == nil && len(program.Body) == 0
}

func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

func isNamePart(c rune) bool {
	return c == '_' || c == '$' || unicode.IsLetter(c) || unicode.IsDigit(c)
}
