package limits

import (
	_ "embed" // for the table
	"strings"
)

//go:embed hostile.txt
var hostileTable string

// Prelude defines the helpers that the hostile scripts use.
const Prelude = `
	const big = (tag, n = 2e7) => (tag + '-').padEnd(64, 'x').repeat(n / 64);
	const rope = (tag, doublings = 19) => { let s = String(tag).padEnd(64, 'x'); while (doublings--) s += s; return s };
	const times = (n, f) => Array.from({length: n}, (_, i) => f(i));
	const nest = (n, f, x) => { for (let i = 0; i < n; i++) x = f(x, i); return x };
	const endless = (f = i => i) => ({[Symbol.iterator]() { let i = 0; return {next: () => ({value: f(i++)})} }});
	const vast = {length: 2 ** 53 - 1};
	const held = [];
`

// Script is a line of hostile.txt, whose head explains the fields.
type Script struct {
	Section, Name string
	Outcomes      []string
	Setup, Source string
}

// Hostile returns the scripts of hostile.txt.
func Hostile() (scripts []Script) {
	section := ""
	for line := range strings.Lines(hostileTable) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			section = strings.TrimPrefix(line, "# ")
			continue
		}
		fields := strings.SplitN(line, " | ", 3)
		s := Script{Section: section, Outcomes: strings.Split(fields[0], " or "), Name: fields[1], Source: fields[2]}
		if setup, source, ok := strings.Cut(s.Source, " ▸ "); ok {
			s.Setup, s.Source = setup, source
		}
		scripts = append(scripts, s)
	}
	return scripts
}
