package main

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

const namePattern = `[\pL_$][\pL\pN_$]*`

var (
	identifier = regexp.MustCompile(`^` + namePattern + `$`)
	// dottedPath is a path of names and the start of one more, such as a.b?.c.
	dottedPath = regexp.MustCompile(`(?:^|[^\pL\pN_$.]|\.\.\.)((?:` + namePattern + `\??\.)*)(` + namePattern + `)?$`)
)

// complete returns what Tab inserts after before. If that is nothing because
// several names fit, it lists them.
func (e *editor) complete(before string) string {
	if strings.TrimSpace(before) == "" {
		return "  "
	}
	match := dottedPath.FindStringSubmatch(before)
	if match == nil {
		return ""
	}
	path, prefix := strings.FieldsFunc(match[1], func(r rune) bool { return r == '.' || r == '?' }), match[2]
	var fitting []string
	for _, name := range e.candidates(path) {
		if strings.HasPrefix(name, prefix) && identifier.MatchString(name) {
			fitting = append(fitting, name)
		}
	}
	if len(fitting) == 0 {
		return ""
	}
	common := fitting[0]
	for _, name := range fitting {
		for !strings.HasPrefix(name, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if common == prefix && len(fitting) > 1 {
		width, _ := e.dimensions()
		e.printf("%s", columns(fitting, width))
	}
	return common[len(prefix):]
}

func columns(names []string, width int) string {
	const most = 200
	shown := names[:min(len(names), most)]
	cell := 0
	for _, name := range shown {
		cell = max(cell, utf8.RuneCountInString(name)+2)
	}
	perLine := max(width/cell, 1)
	var b strings.Builder
	for i, name := range shown {
		if (i+1)%perLine == 0 || i == len(shown)-1 {
			b.WriteString(name + "\n")
		} else {
			fmt.Fprintf(&b, "%-*s", cell, name)
		}
	}
	if len(names) > most {
		fmt.Fprintf(&b, "and %d more\n", len(names)-most)
	}
	return b.String()
}
