package cldrgen

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// ldmlPackage carries Unicode's XML files of CLDR 48. Unlike the JSON they tell what a
// locale says from what it inherits, and have every calendar.
const ldmlPackage = "cldr@8.0.0"

// LDML is the dates element of the XML files. A path names elements by their type or id
// where they have one: "calendars/gregorian/months/format/wide/1".
type LDML struct {
	dir     string
	parents map[string]string
	files   map[string]Entries
	// aliases are the root's: from a path, to the one that stands in for it.
	aliases Entries
}

// XML installs the XML files with npm, unless they are there, and returns their folder "common".
func (s Source) XML() string {
	prefix := filepath.Join(filepath.Dir(s.modules), "ldml")
	dir := filepath.Join(prefix, "node_modules/cldr/3rdparty/cldr/common")
	if _, err := os.Stat(dir); err != nil {
		check(os.MkdirAll(prefix, 0o755))
		npm := exec.Command("npm", "install", "--prefix", prefix, "--ignore-scripts", "--no-audit", "--no-fund", ldmlPackage)
		npm.Stdout, npm.Stderr = os.Stderr, os.Stderr
		check(npm.Run())
	}
	return dir
}

// LDML opens the XML files.
func (s Source) LDML() *LDML {
	l := &LDML{dir: filepath.Join(s.XML(), "main"), files: map[string]Entries{}, aliases: Entries{}}
	l.parents, _ = s.Parents()
	l.file("und")
	return l
}

// Get returns the value that a locale has or inherits. That of the attribute numbers is
// at the path with "@numbers" added, and comes from the same element.
func (l *LDML) Get(locale, path string) string {
	value, found := l.Find(locale, path)
	if other := l.aliasOf(path); !found && other != "" {
		return l.Get(locale, other)
	}
	return value
}

// Find is Get without following aliases.
func (l *LDML) Find(locale, path string) (value string, found bool) {
	element, _, _ := strings.Cut(path, "@")
	for name := locale; name != ""; name = l.parents[name] {
		if file := l.file(name); file[element] != "" {
			return strings.TrimPrefix(file[path], "∅∅∅"), true // which means no value
		}
	}
	return "", false
}

// Set changes what a locale says.
func (l *LDML) Set(locale, path, value string) { l.file(locale)[path] = value }

func (l *LDML) aliasOf(p string) string {
	for start := p; start != "."; start = path.Dir(start) {
		if target := l.aliases[start]; target != "" {
			return target + p[len(start):]
		}
	}
	return ""
}

// Below returns the rest of each path that continues p.
func (l *LDML) Below(locale, p string) (rests []string) {
	for name := locale; name != ""; name = l.parents[name] {
		for key := range l.file(name) {
			if rest, ok := strings.CutPrefix(key, p); ok && rest != "" && rest[0] == '/' && !strings.Contains(rest, "@") {
				rests = append(rests, rest[1:])
			}
		}
	}
	if other := l.aliasOf(p); other != "" {
		rests = append(rests, l.Below(locale, other)...)
	}
	slices.Sort(rests)
	return slices.Compact(rests)
}

func (l *LDML) file(locale string) Entries {
	if e := l.files[locale]; e != nil {
		return e
	}
	name := strings.ReplaceAll(locale, "-", "_")
	if locale == "und" {
		name = "root"
	}
	data, err := os.ReadFile(filepath.Join(l.dir, name+".xml"))
	if !errors.Is(err, os.ErrNotExist) {
		check(err)
	}
	_, data, _ = bytes.Cut(data, []byte("<dates>"))
	data, _, _ = bytes.Cut(data, []byte("</dates>"))
	l.files[locale] = l.parse(xml.NewDecoder(bytes.NewReader(data)))
	return l.files[locale]
}

func (l *LDML) parse(d *xml.Decoder) Entries {
	e := Entries{}
	var steps []string
	var text, numbers string
	for {
		token, err := d.Token()
		if err == io.EOF {
			return e
		}
		check(err)
		switch t := token.(type) {
		case xml.CharData:
			text += string(t)
		case xml.StartElement:
			attributes := Entries{}
			for _, a := range t.Attr {
				attributes[strings.ToLower(a.Name.Local)] = a.Value
			}
			if t.Name.Local == "alias" {
				l.addAlias(strings.Join(steps, "/"), attributes["path"])
			}
			if draft := attributes["draft"]; t.Name.Local == "alias" || attributes["alt"] != "" || draft == "unconfirmed" || draft == "provisional" {
				check(d.Skip())
				continue
			}
			step := attributes["type"] + attributes["id"] + attributes["request"] + attributes["yeartype"]
			if step == "" || step == "standard" && t.Name.Local == "dateTimeFormat" {
				step = t.Name.Local
			}
			steps, text, numbers = append(steps, step), "", attributes["numbers"]
		case xml.EndElement:
			if strings.TrimSpace(text) != "" {
				e[strings.Join(steps, "/")] = text
				e.Set(strings.Join(steps, "/")+"@numbers", numbers)
			}
			steps, text = steps[:len(steps)-1], ""
		}
	}
}

// addAlias takes a relative XPath, such as ../monthWidth[@type='wide'].
func (l *LDML) addAlias(from, xpath string) {
	steps := strings.Split(strings.ReplaceAll(xpath, "[@type='standard']", ""), "/")
	for i, step := range steps {
		if quoted := strings.Split(step, "'"); len(quoted) == 3 {
			steps[i] = quoted[1]
		}
	}
	l.aliases[from] = path.Join(from, strings.Join(steps, "/"))
}
