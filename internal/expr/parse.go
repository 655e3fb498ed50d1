package expr

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/syntax"
)

// parse is syntax.ParseExpr, with messages for what people who do not write
// JavaScript every day are likely to type.
func parse(src string) (ast.Expression, error) {
	tree, err := syntax.ParseExpr("", src, nil)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		explain(src, fault)
	}
	return tree, err
}

// explain gives fault the place and the message of syntaxFault.
func explain(src string, fault *syntax.Error) {
	f := syntaxFault(src, fault)
	fault.Offset, fault.Position, fault.Message = f.Start, ast.PositionAt("", src, f.Start), f.Message
}

// operatorWords has what to write for the operators of other languages.
var operatorWords = map[string]string{
	"and": `"&&"`, "or": `"||"`, "not": `"!"`, "is": `"==="`, "eq": `"==="`, "ne": `"!=="`,
	"gt": `">"`, "ge": `">="`, "lt": `"<"`, "le": `"<="`, "mod": `"%"`, "in": "list.includes(x)",
	"contains": "a.includes(b)", "matches": "/pattern/.test(a)", "like": "/pattern/.test(a)",
	"startswith": "a.startsWith(b)", "endswith": "a.endsWith(b)", "between": "a >= low && a <= high",
}

var operatorSigns = [...]struct{ typed, meant string }{
	{"≥", `">="`}, {"≤", `"<="`}, {"≠", `"!=="`}, {"×", `"*"`}, {"÷", `"/"`}, {"<>", `"!=="`}, {"=<", `"<="`}, {"=>", `">="`},
	{"!~", "!/pattern/.test(a)"}, {"~=", "/pattern/.test(a)"}, {"..", "a >= low && a <= high"},
}

// syntaxFault returns the extent of the parser's fault, with a better message and a fix if it has those.
func syntaxFault(src string, fault *syntax.Error) check.Fault {
	offset := min(fault.Offset, len(src))
	before, rest := strings.TrimRightFunc(src[:offset], isSpace), src[offset:]
	word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNamePart))]
	previous := before[len(strings.TrimRightFunc(before, isNamePart)):]
	first, size := utf8.DecodeRuneInString(rest)
	f := check.Fault{Span: ast.Span{Start: offset, End: offset + max(len(word), size)}, Message: fault.Message}
	notAnOperator := func(start int, typed, meant string) check.Fault {
		fix, _ := strconv.Unquote(meant)
		message := fmt.Sprintf("%q is not an operator in JavaScript; write %s", typed, meant)
		return check.Fault{Span: ast.Span{Start: start, End: start + len(typed)}, Message: message, Fix: fix}
	}
	switch {
	case rest == "" && isBlank(src):
		return check.Fault{Span: ast.Span{End: len(src)}, Message: "the expression is empty; write one, such as true"}
	case strings.EqualFold(previous, "not") && !strings.HasSuffix(before, "."+previous):
		return notAnOperator(len(before)-len(previous), previous, `"!"`)
	case strings.EqualFold(word, "not"):
		return notAnOperator(offset, word, `"!" before the test, as in !list.includes(x)`)
	case operatorWords[strings.ToLower(word)] != "" && word != "in":
		return notAnOperator(offset, word, operatorWords[strings.ToLower(word)])
	case len(word) == 3 && word[0] == '0' && strings.Trim(word, digits) == "" && offset > 1 && src[offset-1] == ',' && strings.Contains(digits, src[offset-2:offset-1]):
		return check.Fault{Span: ast.Span{Start: offset - 1, End: offset}, Message: "a number has no comma; write 1000 or 1_000", Fix: "_"}
	case strings.HasPrefix(word, "0") && strings.HasSuffix(before, "-") && len(before) > 4 && strings.Trim(before[len(before)-3:], digits+"-") == "":
		f.Message += `; write a date as new Date("2027-01-31")`
	case first == '“' || first == '”' || first == '‘' || first == '’':
		quoted := rest[size:]
		if end := strings.IndexAny(quoted, "“”‘’\"'\n"); end >= 0 && quoted[end] != '\n' {
			_, closing := utf8.DecodeRuneInString(quoted[end:])
			f.End, f.Fix = offset+size+end+closing, `"`+quoted[:end]+`"`
		}
	case first == '{' && strings.HasSuffix(before, "$"):
		f.Message += "; an expression stands by itself, with no ${{ }} around it"
	case first == '.' && (isBlank(before) || strings.HasSuffix(before, syntax.HoleOpener)):
		f.Message += "; a name has no dot before it"
	case strings.HasPrefix(rest, "}}") && strings.HasSuffix(before, syntax.HoleOpener):
		f.Message += `; for the text itself, write ${{ "${{" }}`
	case first == '#':
		f.Message += `; a comment starts with "//"`
	case word == "if" || word == "else":
		f.Message += "; write a choice as test ? yes : no"
	case isBlank(before) && (word == "return" || word == "const" || word == "let" || word == "var"):
		f.Message += "; for statements, write (() => { ... })()"
	case strings.HasPrefix(fault.Message, "invalid assignment target"), strings.HasSuffix(fault.Message, "cannot be assigned to"):
		if f.Message += `; to compare, write "==="`; strings.Contains(rest, "=~") {
			f.Message += ", and to match a regular expression, /pattern/.test(text)"
		}
	case strings.Contains(fault.Message, "arrow") && strings.Contains(rest, "=>") && !strings.HasPrefix(rest, "=>"):
		f.Message += `; to compare, write ">="`
	case previous != "" && strings.Trim(previous, digits) == "" && len(before) == offset && word != "":
		if d, err := time.ParseDuration(previous + word); err == nil {
			f.Start, f.Fix = offset-len(previous), numtext.Format(float64(d)/float64(time.Millisecond))
			f.Message = "a number has no unit, and a duration counts milliseconds; write " + f.Fix
		}
	}
	for _, sign := range operatorSigns {
		for _, start := range [...]int{offset, offset - 1} { // the parser may have taken its first half
			if start >= 0 && strings.HasPrefix(src[start:], sign.typed) && f.Message == fault.Message && !strings.HasPrefix(rest, "...") {
				return notAnOperator(start, sign.typed, sign.meant)
			}
		}
	}
	return f
}

const digits = "0123456789"

// isBlank reports whether src has only white space and comments.
func isBlank(src string) bool {
	program, err := syntax.ParseScript("", src, nil)
	return err == nil && len(program.Body) == 0
}

func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

func isNamePart(c rune) bool {
	return c == '_' || c == '$' || unicode.IsLetter(c) || unicode.IsDigit(c)
}
