// Package commonjs reads what can be known of a CommonJS module without running it.
package commonjs

import (
	"maps"
	"slices"
	"strings"
)

// Exports is what a module seems to export. It is found by patterns in the text, so it
// misses computed names, and may take a name from a string or a comment.
type Exports struct {
	Names []string
	// Reexports are the specifiers whose exports are the module's too.
	Reexports []string
}

// FindExports takes time proportional to the length of src.
func FindExports(src string) Exports {
	f := finder{src: src, names: map[string]bool{}, reexports: map[string]bool{}}
	f.each("exports", f.afterExports)
	f.each("__export", func() { // TypeScript's export *
		f.eat("Star")
		if f.eat("(") {
			f.required()
		}
	})
	f.findBabelStars()
	return Exports{slices.Sorted(maps.Keys(f.names)), slices.Sorted(maps.Keys(f.reexports))}
}

type finder struct {
	src              string
	at               int
	names, reexports map[string]bool
}

func isNamePart(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// each calls found just past each word, and goes on from where that has read to.
func (f *finder) each(word string, found func()) {
	for f.at = 0; ; {
		i := strings.Index(f.src[f.at:], word)
		if i < 0 {
			return
		}
		start := f.at + i
		if f.at = start + len(word); start == 0 || !isNamePart(f.src[start-1]) {
			found()
		}
	}
}

// skipTo moves past the next end, or to the end of the source.
func (f *finder) skipTo(end string) {
	_, rest, _ := strings.Cut(f.src[f.at:], end)
	f.at = len(f.src) - len(rest)
}

// peek skips white space and comments, and returns the next byte, or 0.
func (f *finder) peek() byte {
	for f.at < len(f.src) {
		switch rest := f.src[f.at:]; {
		case rest[0] <= ' ':
			f.at++
		case strings.HasPrefix(rest, "//"):
			f.skipTo("\n")
		case strings.HasPrefix(rest, "/*"):
			f.skipTo("*/")
		default:
			return rest[0]
		}
	}
	return 0
}

func (f *finder) eat(text string) bool {
	if f.peek(); !strings.HasPrefix(f.src[f.at:], text) {
		return false
	}
	f.at += len(text)
	return true
}

func (f *finder) assigns() bool { return f.eat("=") && f.peek() != '=' }

func (f *finder) name() string {
	f.peek()
	start := f.at
	for f.at < len(f.src) && isNamePart(f.src[f.at]) {
		f.at++
	}
	return f.src[start:f.at]
}

// quoted reads a string literal. It returns "" if there is none, or it has an escape.
func (f *finder) quoted() string {
	quote := f.peek()
	if quote != '"' && quote != '\'' && quote != '`' {
		return ""
	}
	start, plain := f.at+1, true
	for f.at++; f.at < len(f.src); f.at++ {
		switch c := f.src[f.at]; {
		case c == '\\' && f.at+1 < len(f.src):
			f.at, plain = f.at+1, false
		case c == quote && plain:
			f.at++
			return f.src[start : f.at-1]
		case c == quote || c == '\n' && quote != '`':
			f.at++
			return ""
		}
	}
	return ""
}

func (f *finder) add(name string) {
	if name != "" {
		f.names[name] = true
	}
}

// specifier reads require("…").
func (f *finder) specifier() string {
	if f.eat("require") && f.eat("(") {
		return f.quoted()
	}
	return ""
}

func (f *finder) required() {
	if specifier := f.specifier(); specifier != "" && f.eat(")") && f.peek() != '.' && f.peek() != '(' {
		f.reexports[specifier] = true
	}
}

func (f *finder) afterExports() {
	before := f.src[:f.at-len("exports")]
	switch {
	case f.eat("."):
		if name := f.name(); f.assigns() {
			f.add(name)
		}
	case f.eat("["):
		if name := f.quoted(); f.eat("]") && f.assigns() {
			f.add(name)
		}
	case f.eat(","):
		if strings.HasSuffix(strings.TrimRight(strings.TrimSuffix(before, "module."), " \t\r\n"), "defineProperty(") {
			f.add(f.quoted())
		}
	case strings.HasSuffix(before, "module.") && f.assigns():
		if f.eat("{") {
			f.objectLiteral()
		} else {
			f.required()
		}
	}
}

func (f *finder) objectLiteral() {
	for more := true; more; more = f.skipProperty() {
		if f.eat("...") {
			f.required()
			continue
		}
		name := f.quoted()
		if name == "" {
			f.eat("*")
			name = f.name()
		}
		if (name == "get" || name == "set" || name == "async") && (f.eat("*") || isNamePart(f.peek())) {
			name = f.name()
		}
		f.add(name)
	}
}

// skipProperty moves past the comma that ends a property, and reports whether there was one.
func (f *finder) skipProperty() bool {
	for depth := 0; depth >= 0; {
		switch c := f.peek(); c {
		case 0:
			return false
		case '"', '\'', '`':
			f.quoted()
			continue
		case '\\': // in a regular expression
			f.at = min(f.at+1, len(f.src)-1)
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ',':
			if depth == 0 {
				f.at++
				return true
			}
		}
		f.at++
	}
	return false
}

// findBabelStars finds var _x = require("x"); Object.keys(_x).forEach(function (key) {…}).
func (f *finder) findBabelStars() {
	copied := map[string]bool{}
	f.each("Object.keys(", func() {
		if name := f.name(); f.eat(").forEach(function") {
			copied[name] = true
		}
	})
	if len(copied) == 0 {
		return
	}
	f.each("var ", func() {
		if copied[f.name()] && f.assigns() {
			f.required()
		}
	})
}
