package dts

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pith/pith/internal/lib/strlit"
)

// This file has TypeScript's syntax.

// union is a type, as its alternatives. One that starts with a parenthesis is a function.
type union []string

func (u union) with(more ...string) union {
	u = slices.Clip(u)
	for _, member := range more {
		if !slices.Contains(u, member) {
			u = append(u, member)
		}
	}
	return u
}

func (u union) without(members ...string) union {
	return slices.DeleteFunc(slices.Clone(u), func(member string) bool { return slices.Contains(members, member) })
}

func (u union) String() string {
	for _, all := range [...]string{"any", "unknown"} {
		if slices.Contains(u, all) {
			return all
		}
	}
	switch len(u) {
	case 0:
		return "never"
	case 1:
		return u[0]
	}
	members := slices.Clone(u)
	for i, member := range members {
		if strings.HasPrefix(member, "(") {
			members[i] = "(" + member + ")"
		}
	}
	return strings.Join(members, " | ")
}

var plainType = regexp.MustCompile(`^[\w.]+(\[\])*$`)

func arrayOf(elem union, readOnly bool) string {
	switch text := elem.String(); {
	case !plainType.MatchString(text) && readOnly:
		return "ReadonlyArray<" + text + ">"
	case !plainType.MatchString(text):
		return "Array<" + text + ">"
	default:
		return modifier(readOnly) + text + "[]"
	}
}

func tupleOf(elems []string, readOnly bool) string {
	return modifier(readOnly) + "[" + strings.Join(elems, ", ") + "]"
}

func recordOf(key string, value union, readOnly bool) string {
	return "{ " + modifier(readOnly) + "[key: " + key + "]: " + value.String() + " }"
}

func modifier(readOnly bool) string {
	if readOnly {
		return "readonly "
	}
	return ""
}

// block puts members or statements between braces, a line each.
func block(lines []string) string {
	if len(lines) == 0 {
		return "{}"
	}
	return "{\n\t" + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n\t") + "\n}"
}

// isNamePart leaves out the few letters that some release or target of TypeScript does not know.
func isNamePart(r rune) bool {
	return r == '_' || r == '$' || r >= '0' && r <= '9' ||
		unicode.IsLetter(r) && (r < 0x250 || r >= 0x391 && r <= 0x3CE || r >= 0x400 && r <= 0x481 || r >= 0x5D0 && r <= 0x5EA ||
			r >= 0x621 && r <= 0x64A || r >= 0x3041 && r <= 0x30FF || r >= 0x4E00 && r <= 0x9FA5 || r >= 0xAC00 && r <= 0xD7A3)
}

func isName(name string) bool {
	return name != "" && (name[0] < '0' || name[0] > '9') && !strings.ContainsFunc(name, func(r rune) bool { return !isNamePart(r) })
}

var reservedWords = strings.Fields(`arguments await break case catch class const continue debugger default delete do else enum
	eval export extends false finally for function if implements import in instanceof interface let new null package private
	protected public return static super switch this throw true try typeof undefined var void while with yield`)

// isVariable reports whether a variable or a parameter can have the name.
func isVariable(name string) bool { return isName(name) && !slices.Contains(reservedWords, name) }

// propertyName quotes new too, which before a parenthesis would be a constructor.
func propertyName(name string) string {
	if isName(name) && name != "new" {
		return name
	}
	return strlit.Quote(name)
}

// memberName is propertyName for a library, which can name a symbol.
func memberName(name string) string {
	if strings.HasPrefix(name, "[Symbol.") {
		return name
	}
	return propertyName(name)
}

var (
	tag        = regexp.MustCompile(`(?m)(^|[\s*/])@`)
	deprecated = regexp.MustCompile(`(?m)^Deprecated:`)
	lineEnds   = strings.NewReplacer("\r", "", "\u2028", "\n", "\u2029", "\n", "*/", `*\/`)
)

// documented puts a Go comment in front of a declaration. Nothing in it may end the
// comment or be taken for a tag, such as @ts-expect-error.
func documented(doc, declaration string) string {
	doc = tag.ReplaceAllString(lineEnds.Replace(strings.TrimSpace(doc)), `$1\@`)
	doc = deprecated.ReplaceAllString(doc, "@deprecated")
	switch {
	case doc == "":
		return declaration
	case !strings.Contains(doc, "\n"):
		return "/** " + doc + " */\n" + declaration
	}
	return strings.ReplaceAll("/**\n * "+strings.ReplaceAll(doc, "\n", "\n * "), " * \n", " *\n") + "\n */\n" + declaration
}
