package regexp

import "strings"

// EscapeSource is EscapeRegExpPattern: it returns the pattern, in WTF-8, as it
// can stand between the slashes of a literal.
func EscapeSource(pattern string) string {
	if pattern == "" {
		return "(?:)"
	}
	var out strings.Builder
	written, escaped, inClass := 0, false, false
	for i, c := range pattern {
		replacement := ""
		switch {
		case isLineTerminator(c):
			replacement = lineTerminatorEscape(c)
		case escaped:
		case c == '/' && !inClass:
			replacement = "/"
		case c == '[' || c == ']':
			inClass = c == '['
		}
		if replacement != "" {
			out.WriteString(pattern[written:i])
			if !escaped {
				out.WriteByte('\\')
			}
			out.WriteString(replacement)
			written = i + len(string(c))
		}
		escaped = c == '\\' && !escaped
	}
	if written == 0 {
		return pattern
	}
	return out.String() + pattern[written:]
}

func lineTerminatorEscape(c rune) string {
	switch c {
	case '\n':
		return "n"
	case '\r':
		return "r"
	case 0x2028:
		return "u2028"
	}
	return "u2029"
}
