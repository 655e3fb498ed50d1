// Package cldrgen helps the programs that go generate runs: it reads Unicode's
// cldr-* npm packages, and writes the files that package cldr reads. A failure ends
// the program.
package cldrgen

import (
	"encoding/json"
	"errors"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Version is that of the packages.
const Version = "48.2.0"

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Source is a folder of installed packages.
type Source struct{ modules string }

// Open installs cldr-core and the given packages with npm, unless they are there, in
// the folder that PITH_CLDR names or else in the user's cache.
func Open(packages ...string) Source {
	dir := os.Getenv("PITH_CLDR")
	if dir == "" {
		cache, err := os.UserCacheDir()
		check(err)
		dir = filepath.Join(cache, "pith-cldr-"+Version)
	}
	s := Source{filepath.Join(dir, "node_modules")}
	var missing []string
	for _, name := range append(packages, "cldr-core") {
		if s.Read(name+"/package.json").Text("version") != Version {
			missing = append(missing, name+"@"+Version)
		}
	}
	if len(missing) > 0 {
		check(os.MkdirAll(dir, 0o755))
		npm := exec.Command("npm", append([]string{"install", "--prefix", dir, "--save-exact", "--ignore-scripts", "--no-audit", "--no-fund"}, missing...)...)
		npm.Stdout, npm.Stderr = os.Stderr, os.Stderr
		check(npm.Run())
	}
	return s
}

// Node is a JSON object.
type Node map[string]any

// At returns the object at the end of a path of keys, or nil.
func (n Node) At(path ...string) Node {
	for _, key := range path {
		n, _ = n[key].(map[string]any)
	}
	return n
}

// Text returns the string at the end of a path of keys, or "".
func (n Node) Text(path ...string) string {
	text, _ := n.At(path[:len(path)-1]...)[path[len(path)-1]].(string)
	return text
}

// List returns the strings of an array.
func (n Node) List(key string) (list []string) {
	items, _ := n[key].([]any)
	for _, item := range items {
		list = append(list, item.(string))
	}
	return list
}

// Keys returns the keys in order.
func (n Node) Keys() []string { return slices.Sorted(maps.Keys(n)) }

// Read returns a file such as "cldr-bcp47/bcp47/calendar.json", or nil if there is none.
func (s Source) Read(path string) (n Node) {
	data, err := os.ReadFile(filepath.Join(s.modules, path))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	check(err)
	check(json.Unmarshal(data, &n))
	return n
}

// Supplemental returns the contents of a file of cldr-core, such as "metaZones".
func (s Source) Supplemental(name string) Node {
	return s.Read("cldr-core/supplemental/" + name + ".json").At("supplemental")
}

// Main returns the contents of a locale's file, such as "ca-gregorian" in
// "cldr-dates-full", or nil. They include all that the locale inherits.
func (s Source) Main(pkg, locale, name string) Node {
	return s.Read(pkg+"/main/"+locale+"/"+name+".json").At("main", locale)
}

// Parents returns the parent of each locale of modern coverage, which have files,
// and of each other name for one, such as en-US and zh-TW, which have none.
func (s Source) Parents() (withFiles, without map[string]string) {
	explicit := s.Supplemental("parentLocales").At("parentLocales", "parentLocale")
	levels := s.Read("cldr-core/coverageLevels.json").At("effectiveCoverageLevels")
	withFiles, without = map[string]string{}, map[string]string{}
	for locale := range levels {
		if levels.Text(locale) == "modern" && locale != "und" {
			withFiles[locale] = ""
		}
	}
	for locale := range withFiles {
		parent := explicit.Text(locale)
		if parent == "" {
			parent = truncate(locale)
		}
		for _, ok := withFiles[parent]; !ok && parent != "und"; _, ok = withFiles[parent] {
			parent = truncate(parent)
		}
		withFiles[locale] = parent
	}
	for _, locale := range s.Read("cldr-core/defaultContent.json").List("defaultContent") {
		if parent := truncate(locale); withFiles[locale] == "" && withFiles[parent]+without[parent] != "" {
			without[locale] = parent
		}
	}
	likely := s.Supplemental("likelySubtags").At("likelySubtags")
	for _, locale := range slices.Sorted(maps.Keys(withFiles)) {
		addWithoutScript(locale, likely, withFiles, without)
	}
	for _, locale := range slices.Sorted(maps.Keys(without)) {
		addWithoutScript(locale, likely, withFiles, without)
	}
	return withFiles, without
}

// addWithoutScript makes zh-TW a name for zh-Hant-TW, as ECMA-402 requires.
func addWithoutScript(locale string, likely Node, withFiles, without map[string]string) {
	subtags := strings.Split(locale, "-")
	if len(subtags) != 3 || len(subtags[1]) != 4 {
		return
	}
	short := subtags[0] + "-" + subtags[2]
	full := likely.Text(short)
	if full == "" {
		full = likely.Text(subtags[0])
	}
	if withFiles[short] == "" && (without[short] == "" || strings.Contains(full, subtags[1])) {
		without[short] = locale
	}
}

func truncate(locale string) string {
	if i := strings.LastIndexByte(locale, '-'); i >= 0 {
		return locale[:i]
	}
	return "und"
}
