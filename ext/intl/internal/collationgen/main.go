// Collationgen writes the tables of package collation from CLDR's root order and its
// locales' rules. It needs npm.
package main

import (
	"encoding/xml"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldrgen"
)

//go:generate go run . ../../../../internal/lib/collation

func main() {
	common := cldrgen.Open().XML()
	root, rules := readRoot(common), readRules(common)
	w := writer{places: map[string]int{}}
	w.addRoot(root)
	for _, name := range slices.Sorted(maps.Keys(rules)) {
		if !strings.Contains(name, "/private-") {
			t := newTailoring(root, rules)
			t.apply(rules[name])
			w.addTailoring(name, t)
		}
	}
	w.save(os.Args[1])
}

func read(path ...string) string {
	data, err := os.ReadFile(filepath.Join(path...))
	check(err)
	return string(data)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

var kindNames = map[string]string{"phonebook": "phonebk", "traditional": "trad", "dictionary": "dict"}

// readRules returns the text of each collation, by a name such as "de/phonebk".
func readRules(common string) map[string]string {
	files, err := os.ReadDir(filepath.Join(common, "collation"))
	check(err)
	rules := map[string]string{}
	for _, file := range files {
		var ldml struct {
			Collations []struct {
				Kind  string `xml:"type,attr"`
				Alt   string `xml:"alt,attr"`
				Draft string `xml:"draft,attr"`
				Rules string `xml:"cr"`
			} `xml:"collations>collation"`
		}
		check(xml.Unmarshal([]byte(read(common, "collation", file.Name())), &ldml))
		locale := strings.NewReplacer(".xml", "", "_", "-", "root", "und").Replace(file.Name())
		for _, c := range ldml.Collations {
			if short, ok := kindNames[c.Kind]; ok {
				c.Kind = short
			}
			// The short Chinese rules follow the long ones, and leave out rare ideographs. ICU takes them too.
			if (c.Alt == "" || c.Alt == "short") && (c.Draft == "" || c.Draft == "contributed") && locale != "en-US-POSIX" {
				rules[locale+"/"+c.Kind] = c.Rules
			}
		}
	}
	return rules
}
